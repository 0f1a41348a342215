//! The state diagram for Graphviz.

use std::collections::BTreeMap;

use super::Exported;
use crate::diagnostic::printable;
use crate::protocol::{Output, Protocol, Rule, Shape, StateId, print};

/// Graphviz refuses a very long string, unless it comes in pieces.
const LONGEST_PIECE: usize = 1000;
const NAMES_IN_A_LINE: usize = 4;

/// Writes the state diagram. An observation is an edge, labelled with the observed states, and any
/// other rule is a box. States that start with agents are grey. Of the outputs 0 and 1, a double
/// border stands for 1, and other outputs are written out.
pub fn dot(protocol: &Protocol) -> Exported {
    let mut graph = Exported::default();
    let statements: Vec<_> =
        print::input_lines(protocol).into_iter().chain(print::claims(protocol)).collect();
    let caption = std::iter::once(protocol.title.as_str())
        .chain(print::scheduling_statement(protocol.scheduling))
        .chain(statements.iter().flat_map(|text| text.lines()));
    graph.line("digraph protocol {");
    graph.line(format!("  label={};\n  labelloc=t;\n  rankdir=LR;", label(caption)));
    states(protocol, &mut graph);
    let mut causes: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (id, rule) in protocol.rules.iter().enumerate() {
        match rule.shape() {
            Shape::Observation(step) => causes
                .entry((step.source, step.destination))
                .or_default()
                .push((step.observed, rule)),
            Shape::Idle | Shape::General => meeting(protocol, id, rule, &mut graph),
        }
    }
    for ((source, destination), observed) in causes {
        let ends = format!("{} -> {}", node(source), node(destination));
        let moves = observed.iter().filter(|(seen, _)| seen.is_none());
        let moves: Vec<_> = moves.map(|(_, rule)| odds(protocol, rule)).collect();
        if moves.iter().any(Option::is_none) {
            graph.line(format!("  {ends} [style=dashed];"));
        }
        for odds in moves.iter().flatten() {
            graph.line(format!("  {ends} [style=dashed, label={}];", label([odds.as_str()])));
        }
        let names = observed.into_iter().filter_map(|(seen, rule)| {
            let odds = odds(protocol, rule).map(|odds| format!(" ({odds})"));
            Some(protocol.state_name(seen?).to_owned() + &odds.unwrap_or_default())
        });
        let names: Vec<_> = names.collect();
        let lines: Vec<_> = names.chunks(NAMES_IN_A_LINE).map(|names| names.join(", ")).collect();
        if !lines.is_empty() {
            graph.line(format!("  {ends} [label={}];", label(lines.iter().map(String::as_str))));
        }
    }
    graph.line("}");
    graph
}

fn states(protocol: &Protocol, graph: &mut Exported) {
    let mut is_initial = vec![false; protocol.states.len()];
    for state in protocol.inputs.states() {
        is_initial[state.index()] = true;
    }
    for state in protocol.state_ids() {
        let output = protocol.output(state);
        let is_true = protocol.is_binary() && output == Some(Output::ONE);
        let border = if is_true { ", peripheries=2" } else { "" };
        let fill = if is_initial[state.index()] { ", style=filled, fillcolor=gray90" } else { "" };
        let output = output.filter(|_| !protocol.is_binary());
        let output = output.map(|output| format!("output {}", print::output(protocol, output)));
        let label = label([protocol.state_name(state)].into_iter().chain(output.as_deref()));
        graph.line(format!("  {} [label={label}{border}{fill}];", node(state)));
    }
}

/// `p = 0.25` or `k = 3`, if the rule names its probability or its rate.
fn odds(protocol: &Protocol, rule: &Rule) -> Option<String> {
    let letter = if protocol.is_reaction_network() { 'k' } else { 'p' };
    Some(format!("{letter} = {}", print::number(rule.chance.weight?.get())))
}

fn meeting(protocol: &Protocol, id: usize, rule: &Rule, graph: &mut Exported) {
    let label = label(rule.name.as_deref().into_iter().chain(odds(protocol, rule).as_deref()));
    graph.line(format!("  r{id} [label={label}, shape=box, width=0.2, height=0.2];"));
    let weight = |count| if count > 1 { format!(" [label=\"{count}\"]") } else { String::new() };
    for (state, count) in rule.left.iter() {
        graph.line(format!("  {} -> r{id}{};", node(state), weight(count)));
    }
    for (state, count) in rule.right.iter() {
        graph.line(format!("  r{id} -> {}{};", node(state), weight(count)));
    }
}

fn node(state: StateId) -> String {
    format!("s{}", state.index())
}

/// Quotes lines as a Graphviz label, in which a backslash starts an escape and an ampersand an
/// entity.
fn label<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines.into_iter().map(printable).collect();
    let mut quoted = String::from('"');
    for (position, character) in (1..).zip(lines.join("\n").chars()) {
        match character {
            '\n' => quoted.push_str("\\n"),
            '&' => quoted.push_str("&amp;"),
            '"' | '\\' => quoted.extend(['\\', character]),
            _ => quoted.push(character),
        }
        if position % LONGEST_PIECE == 0 {
            quoted.push_str("\" + \"");
        }
    }
    quoted + "\""
}
