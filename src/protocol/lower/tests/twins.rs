//! Random files with fields, held to flat files that say the same with loops.
//!
//! The twin has every combination of values as a state and tries every pair, and its conditions go
//! through the evaluation of constants. So it shares neither the compiled expressions nor the
//! search for partners.

use std::collections::{BTreeMap, BTreeSet};

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use crate::load::parsed;
use crate::protocol::arbitrary::{scaled, seeds};
use crate::protocol::{Factor, Formula, Multiset, Protocol, SetAtom, StateId, print, random};

const COLOURS: [&str; 3] = ["red", "green", "blue"];

/// One text in both spellings: with fields, and flat.
#[derive(Clone)]
struct Both(String, String);

/// Puts the parts into the gaps `$0`, `$1` and so on of a template for each spelling.
fn fill([fields, flat]: [&str; 2], parts: &[Both]) -> Both {
    parts.iter().enumerate().fold(Both(fields.into(), flat.into()), |whole, (position, part)| {
        let gap = format!("${position}");
        Both(whole.0.replace(&gap, &part.0), whole.1.replace(&gap, &part.1))
    })
}

fn same(text: impl ToString) -> Both {
    Both(text.to_string(), text.to_string())
}

/// Writes expressions over the fields `on: bool`, `n: -2..3` and `c: {red, green, blue}`.
struct Writer<'r> {
    rng: &'r mut ChaCha8Rng,
    /// The agents that may be mentioned.
    agents: Vec<Both>,
}

impl Writer<'_> {
    fn one_of(&mut self, templates: &[[&str; 2]], parts: &[Both]) -> Both {
        fill(*templates.choose(self.rng).unwrap(), parts)
    }

    fn agent(&mut self) -> Both {
        self.agents.choose(self.rng).unwrap().clone()
    }

    fn number(&mut self, depth: u32) -> Both {
        if depth == 0 || self.rng.random_bool(0.3) {
            let parts = [self.agent(), same(self.rng.random_range(-3..5))];
            return self.one_of(&[["$0n"; 2], ["$0n"; 2], ["$0on"; 2], ["($1)"; 2]], &parts);
        }
        let parts = [self.number(depth - 1), self.number(depth - 1), self.condition(depth - 1)];
        let templates = [
            ["($0 + $1)"; 2],
            ["($0 - $1)"; 2],
            ["($0 * $1)"; 2],
            ["($0 / 2)"; 2],
            // A bare number before `%` would be refused after `==`, as a misspelt congruence.
            ["(($0 + 0) % -3)"; 2],
            ["($0 ^ 2)"; 2],
            ["(if $1 != 0 then $0 % $1 else -1)"; 2],
            ["(if $2 then $0 else $1)"; 2],
            ["min($0, $1)"; 2],
            ["max($0, $1, 0)"; 2],
            ["abs($0)"; 2],
            ["log2(1 + abs($0))"; 2],
            ["clamp($0)", "max(-1, min(2, $0))"],
            ["sum(i for i in 1..2 if $0 > i)"; 2],
            ["($2)", "(if $2 then 1 else 0)"],
        ];
        self.one_of(&templates, &parts)
    }

    fn condition(&mut self, depth: u32) -> Both {
        if depth == 0 || self.rng.random_bool(0.3) {
            let relation = same(["==", "!=", "<", "<=", ">", ">="].choose(self.rng).unwrap());
            let (numbers, colours) = ([0; 2].map(|_| self.number(depth.min(1))), self.colour());
            let parts = [[self.agent(), relation, colours].as_slice(), &numbers].concat();
            let templates = [
                ["$0on", "$0on == 1"],
                ["$0c $1 $2"; 2],
                ["$3 $1 $4"; 2],
                ["$3 $1 $4"; 2],
                ["$3 in {-2..2 by 2, 3}"; 2],
            ];
            return self.one_of(&templates, &parts);
        }
        let parts = [self.condition(depth - 1), self.condition(depth - 1)];
        let templates =
            [["($0 and $1)"; 2], ["($0 or $1)"; 2], ["($0 implies $1)"; 2], ["(not $0)"; 2]];
        self.one_of(&templates, &parts)
    }

    fn colour(&mut self) -> Both {
        let position = self.rng.random_range(0..COLOURS.len());
        let parts = [self.agent(), Both(COLOURS[position].into(), position.to_string())];
        self.one_of(&[["$0c"; 2], ["$1"; 2]], &parts)
    }

    /// Some assignments to the fields of an agent, and its state after them.
    fn update(&mut self, agent: &str) -> Both {
        let parts = [same(agent), self.condition(1), self.number(2), self.colour()];
        let each = [
            (["$0.on = ($1)", "if $1 then 1 else 0"], "$0on"),
            (["$0.n = $2 % 6 - 2", "$2 % 6 - 2"], "$0n"),
            (["$0.c = $3", "$3"], "$0c"),
        ];
        let surely = self.rng.random_range(0..each.len());
        let (mut assignments, mut indices) = (Vec::new(), Vec::new());
        for (position, (assigned, kept)) in each.into_iter().enumerate() {
            let is_assigned = position == surely || self.rng.random_bool(0.3);
            let Both(assignment, index) =
                fill(if is_assigned { assigned } else { ["", kept] }, &parts);
            assignments.extend(is_assigned.then_some(assignment));
            indices.push(index);
        }
        Both(assignments.join(", "), format!("s[{}]", indices.join(", ")))
    }

    fn rule(&mut self) -> Both {
        let kind = self.rng.random_range(0..5);
        let agents = if kind == 0 { &["u"][..] } else { &["u", "v"] };
        self.agents = agents.iter().map(|it| Both(format!("{it}."), it.to_string())).collect();
        let loops: Vec<_> = agents.iter().map(|agent| loops(agent)).collect();
        let parts = [self.condition(2), self.update("u"), self.update("v"), same(loops.join(", "))];
        let template = match kind {
            0 => ["u if $0 -> $1", "s[uon, un, uc] -> $1 for $3 if $0"],
            1 | 2 => {
                ["u sees v if $0 -> $1", "s[uon, un, uc] sees s[von, vn, vc] -> $1 for $3 if $0"]
            }
            _ => [
                "u meets v if $0 -> $1, $2",
                "s[uon, un, uc], s[von, vn, vc] -> $1, $2 for $3 if $0",
            ],
        };
        fill(template, &parts)
    }

    fn state(&mut self) -> Both {
        let [on, n, c] = [0..2, -2..4, 0..3].map(|values| self.rng.random_range(values));
        let colour = COLOURS[c as usize];
        Both(format!("{{on: {}, n: {n}, c: {colour}}}", on == 1), format!("s[{on}, {n}, {c}]"))
    }

    fn file(&mut self) -> Both {
        self.agents = vec![same("")];
        let mut parts = vec![self.state(), self.state(), self.state()];
        parts.extend([self.condition(2), self.condition(2), self.number(2), same(loops(""))]);
        let head = [
            "agent on: bool, n: -2..3, c: {red, green, blue}\nlet clamp(x) = max(-1, min(2, x))\n\
             input x = $0, y = $1\nleaders $2\noutput $3\nassert always count($4) >= sum($5)\n",
            "states s[0..1, -2..3, 0..2]\n\n\
             input x = $0, y = $1\nleaders $2\noutput 1: s[on, n, c] for $6 if $3\n\
             assert always sum(s[on, n, c] for $6 if $4) >= sum($5 * s[on, n, c] for $6)\n",
        ];
        let mut file = fill(head, &parts);
        for _ in 0..self.rng.random_range(1..4) {
            file = fill(["$0$1\n"; 2], &[file, self.rule()]);
        }
        file
    }
}

fn loops(agent: &str) -> String {
    format!("{agent}on in 0..1, {agent}n in -2..3, {agent}c in 0..2")
}

/// All that a protocol says of the states that can be filled, which go by their flat names.
#[derive(Debug, PartialEq)]
struct Meaning {
    inputs: Vec<String>,
    /// For each state, its output and its weights on the two sides of the assertion.
    states: BTreeMap<String, (usize, [i64; 2])>,
    /// The line and the sides of each rule that changes something.
    rules: BTreeSet<(Option<u32>, [Vec<String>; 2])>,
}

fn meaning(protocol: &Protocol) -> Meaning {
    let name = |state: StateId| match &protocol.fields {
        Some(it) => {
            format!("s[{},{},{}]", it.value(state, 0), it.value(state, 1), it.value(state, 2))
        }
        None => protocol.state_name(state).into(),
    };
    let names = |side: &Multiset| {
        let mut names: Vec<_> = side.iter().flat_map(|(q, n)| vec![name(q); n as usize]).collect();
        names.sort();
        names
    };
    let Formula::Atom(SetAtom::Counts(asserted)) = &protocol.assertions[0].set else { panic!() };
    let weights = |state| {
        [&asserted.left, &asserted.right].map(|side| {
            let own = side.multiples.iter().filter(|it| it.1 == Factor::Variable(state));
            own.map(|(weight, _)| weight).sum()
        })
    };
    let fillable = protocol.fillable();
    let states = protocol.state_ids().filter(|state| fillable[state.index()]);
    let rules = protocol.rules.iter().filter(|rule| {
        rule.left != rule.right && rule.left.iter().all(|(state, _)| fillable[state.index()])
    });
    let variables = protocol.inputs.variables.iter().map(|variable| name(variable.state));
    Meaning {
        inputs: variables.chain(names(&protocol.inputs.leaders)).collect(),
        states: states
            .map(|q| (name(q), (protocol.output(q).unwrap().index(), weights(q))))
            .collect(),
        rules: rules.map(|rule| (rule.line, [names(&rule.left), names(&rule.right)])).collect(),
    }
}

#[test]
fn a_file_with_fields_means_what_its_flat_twin_does() {
    let mut large = 0;
    for seed in seeds(75) {
        let Both(text, flat) = Writer { rng: &mut random::seeded(seed), agents: Vec::new() }.file();
        let (protocol, twin) = (parsed(&text), meaning(&parsed(&flat)));
        assert_eq!(meaning(&protocol), twin, "{text}\n{flat}");
        // Nothing else is built, and nothing twice.
        let built = (protocol.states.len(), protocol.rules.len());
        assert_eq!(built, (twin.states.len(), twin.rules.len()), "{text}");
        let converted = print::protocol(&protocol);
        assert_eq!(print::protocol(&parsed(&converted)), converted);
        large += u32::from(protocol.states.len() >= 16);
    }
    assert!(
        large >= scaled(15),
        "only {large} files had enough states for the search to halve them"
    );
}
