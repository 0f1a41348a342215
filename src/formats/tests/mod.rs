//! Each format against a small file of its kind, and exports read back.

mod detection;
mod exports;
mod imports;
mod pnml;
mod prism;

pub const PEREGRINE_TEXT: &str = r#"// One agent tells all.
population protocol "Café" {
    states { fine "ill" }
    transitions { catch, heal }
    arcs {
        { fine, ill } -> catch -> { ill, ill }
        ill ->[2] heal -> { fine ill } /* by weight */
    }
    initial { fine ill }
    true { ill }
    false { fine }
}
"#;

pub const PEREGRINE_JSON: &str = r#"{"protocol": {
  "title": "Café", "description": "Parity", "statesStyle": {"0": {"size": 1.0}},
  "states": ["(0, -1)", "fine", 2],
  "transitions": [{"name": "flip", "pre": ["fine", "(0, -1)"], "post": ["2", "2"]}],
  "initialStates": ["(0, -1)", "fine"], "trueStates": [2],
  "predicate": "-1*C[(0, -1)] + 2*C[fine] %=_3 -1 && !(C[fine] + C[2] != 4)"
}}
"#;

pub const PNML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
 <net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
  <name><text>Café</text></name>
  <page id="outer">
   <place id="p 0"><name><text>fine</text></name><initialMarking><text> 3 </text></initialMarking></place>
   <place id="ill"><graphics><position x="1" y="2"/></graphics></place>
   <page id="inner">
    <referencePlace id="again" ref="p 0"/>
    <transition id="t"><toolspecific tool="x" version="1"><anything/></toolspecific></transition>
    <arc id="a" source="again" target="t"><inscription><text>2</text></inscription></arc>
    <arc id="b" source="t" target="p 0" type="normal"/>
    <arc id="c" source="t" target="ill"/>
   </page>
  </page>
 </net>
</pnml>
"#;

pub const LOLA: &str = "/* a { comment */ { and {one} more }
PLACE fine, 1; SAFE 4: é.x;
MARKING fine: 2, 1, fine;
TRANSITION fine WEAK FAIR CONSUME fine, 1; PRODUCE 1, é.x;
TRANSITION */* CONSUME é.x: 2; PRODUCE fine, fine;
";

pub const MIST: &str = "# Café
vars fine ill free
rules
  fine >= 1, ill >= 1 -> fine' = fine - 1, ill' = ill + 1;
  true -> ill' = ill-2, free' = free+2;
init fine >= 1, ill in [1, 2]
target ill >= 3, fine = 0
  free >= 9
invariants fine=1, ill=1, free=1
";

pub const REILICH: &str = "fine, 1, é;
fine, 1;
1;
fine, 1 -> fine, fine;
1, fine -> 1, é;
fine, 1 -> 1, 1;
";
