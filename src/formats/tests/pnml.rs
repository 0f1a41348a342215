//! PNML as the editors write it.

use super::imports::assert_means;
use crate::load::tests::{assert_refused, messages};

/// One token that `t` moves from `p` to `q`. The tests put their parts in place of the words in
/// capitals, and the others are dropped.
const NET: &str = r#"<pnml><net id="n">
<place id="p"><initialMarking><text>1</text></initialMarking></place>
<place id="q">PLACE</place>
<transition id="t">TRANSITION</transition>
<arc id="a" source="p" target="t">ARC</arc>
<arc id="b" source="t" target="q"/>
NET</net></pnml>"#;
const MOVE: &str = "start p == 1\nt: p -> q";

fn net(slot: &str, part: &str) -> String {
    let filled = |text: String, each| text.replace(each, if each == slot { part } else { "" });
    ["PLACE", "TRANSITION", "ARC", "NET"].into_iter().fold(NET.into(), filled)
}

#[test]
fn a_place_needs_the_larger_of_what_is_taken_and_what_is_tested() {
    for (arcs, rule) in [
        (&[("p", "t", "test", 1)][..], "p -> q"),
        (&[("p", "t", "read", 2)], "2p -> p, q"),
        (&[("t", "p", "Test", 2)], "2p -> p, q"),
        (&[("p", "t", "test", 3), ("p", "t", "test", 2)], "3p -> 2p, q"),
        (&[("q", "t", "test", 1)], "p, q -> 2q"),
        (&[("p", "t", "normal", 2), ("t", "q", "normal", 2)], "3p -> 3q"),
        (&[("p", "t", "normal", 1), ("t", "p", "normal", 1), ("p", "t", "test", 2)], "2p -> p, q"),
        (&[("q", "t", "test", 0)], "p -> q"),
    ] {
        let arc = |(source, target, kind, weight): &(&str, &str, &str, u32)| {
            format!(
                "<arc source='{source}' target='{target}'><type value='{kind}'/>\
                 <inscription><text>{weight}</text></inscription></arc>"
            )
        };
        let text = net("NET", &arcs.iter().map(arc).collect::<String>());
        assert_means(&text, &format!("start p == 1\nt: {rule}"));
    }
}

#[test]
fn what_changes_no_step_is_accepted() {
    let unbounded = "<delay><interval><cn>0</cn><ci>infty</ci></interval></delay>";
    for (slot, part) in [
        ("PLACE", "<initialMarking><graphics/><value></value></initialMarking>"),
        ("PLACE", "<initialMarking/><capacity><value/></capacity>"),
        ("PLACE", "<initialMarking><value>Default,0,Red,0</value></initialMarking>"),
        ("PLACE", "<finalMarking><text>1</text></finalMarking>"),
        ("TRANSITION", unbounded),
        ("TRANSITION", "<label><text>go</text></label>"),
        ("ARC", "<arctype><text>normal</text></arctype>"),
        ("ARC", "<inscription><value>Red,0,Default,1</value></inscription>"),
        ("ARC", "<inscription/>"),
        ("NET", "<finalmarkings><marking><place idref='q'/></marking></finalmarkings><variables/>"),
        ("NET", "<definition id='fast' expression='2'/><stategroup id='g'/>"),
    ] {
        assert_means(&net(slot, part), MOVE);
    }
    assert_means(&format!("<!DOCTYPE pnml SYSTEM 'pnml.dtd'>{}", net("", "")), MOVE);
    assert!(messages(&net("NET", "<finalmarkings/>"))[0].contains("final marking is not used"));
    let priority = "<toolspecific><property key='priority'>2</property></toolspecific>";
    let second =
        "<transition id='u'/><arc source='q' target='u'/><arc source='u' target='p'/></net>";
    let text = net("TRANSITION", priority).replace("</net>", second);
    assert!(messages(&text)[0].contains("priorities are ignored"));
}

#[test]
fn what_could_change_a_step_is_refused() {
    for (slot, part, error) in [
        ("ARC", "<arctype><text>reset</text></arctype>", "of type `reset`"),
        ("ARC", "<type value='test'/><arctype><text>inhibitor</text></arctype>", "for absence"),
        ("ARC", "<toolspecific><inhibitor/></toolspecific>", "for absence"),
        ("ARC", "<inscription><value>Red,1</value></inscription>", "two colours"),
        ("ARC", "<inscription><text>1,000</text></inscription>", "expected a number"),
        ("PLACE", "<initialMarking><token>2</token></initialMarking>", "found an element"),
        ("PLACE", "<type><text>Id</text></type>", "gives tokens colours"),
        (
            "TRANSITION",
            "<delay><interval><cn>1</cn><cn>2</cn></interval></delay>",
            "time constraint",
        ),
        ("NET", "<page id='sub'><net/></page>", "a net within a net"),
    ] {
        assert_refused(&net(slot, part), error);
    }
}

const TAPAAL: &str = r#"<pnml>
<constant name="PAIR" value="2"/>
<net active="true" id="main" type="P/T net">
<place id="p0" name="idle" initialMarking="5" invariant="&lt; inf" positionX="1" positionY="2">
 <type><text>dot</text></type>
</place>
<place id="p1" name="busy" initialMarking="0" invariant="&lt; inf"/>
<transition id="t0" name="wake" priority="0" urgent="false" player="0" angle="0"/>
<arc id="a" source="p0" target="t0" type="timed" inscription="[0,inf)" weight="PAIR"/>
<arc id="b" source="t0" target="p1" type="normal" inscription="1" weight="2"/>
</net>
<query name="any"/><k-bound bound="3"/><feature isColored="false" isTimed="false"/>
</pnml>"#;

#[test]
fn tapaal_keeps_its_net_in_attributes() {
    assert_means(TAPAAL, "start idle == 5\nwake: 2 idle -> 2 busy");
    for (from, to, error) in [
        ("[0,inf)", "[1,4]", "the time constraint `[1,4]`"),
        ("\"0\" invariant=\"&lt; inf", "\"0\" invariant=\"&lt;= 3", "the time constraint `<= 3`"),
        ("isColored=\"false\"", "isColored=\"true\"", "gives tokens colours"),
        ("<arc id=\"a\"", "<inhibitorArc id=\"a\"", "tests for absence"),
    ] {
        assert_refused(&TAPAAL.replace(from, to), error);
    }
}
