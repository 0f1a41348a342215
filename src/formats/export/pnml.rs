//! A place/transition net in PNML.

use super::Exported;
use crate::diagnostic::is_unprintable;
use crate::protocol::{Configuration, Input, Protocol, StateId, print};

/// Writes the protocol as a net, with a place for each state. The marking holds the leaders, and
/// the agents of `input` if there is one.
pub fn pnml(protocol: &Protocol, input: Option<&Input>) -> Exported {
    let nobody = Input(vec![0; protocol.inputs.variables.len()]);
    let marking = protocol.initial(input.unwrap_or(&nobody));
    let mut net = Exported::default();
    net.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
    net.line(r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#);
    net.line(r#"  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">"#);
    net.line(format!("    {}", name(&protocol.title)));
    net.line(r#"    <page id="page">"#);
    places(protocol, &marking, &mut net);
    transitions(protocol, &mut net);
    net.line("    </page>\n  </net>\n</pnml>");

    let rule_names = protocol.rules.iter().filter_map(|rule| rule.name.as_ref());
    let mut names = protocol.states.iter().chain(rule_names).chain([&protocol.title]);
    let is_altered =
        |name: &String| name.is_empty() || name.trim() != name || name.contains(is_beyond_xml);
    let first = protocol.inputs.variables.first().map_or("x", |variable| &variable.name);
    let inputs = format!(
        "inputs; the marking has no agents but leaders, unless you give some, as in `{}=3`",
        print::name(first)
    );
    let parts = [
        (input.is_none(), &*inputs),
        (protocol.outputs.is_some(), "outputs; they are left out"),
        (protocol.predicate().is_some(), "the predicate; it is left out"),
        (
            protocol.claim.is_some() && protocol.predicate().is_none(),
            "the cases of `computes`; they are left out",
        ),
        (!protocol.assertions.is_empty(), "assertions; they are left out"),
        (
            names.any(is_altered),
            "names that are empty, or have control characters or outer spaces; they change",
        ),
    ];
    net.leave_out("PNML", &parts);
    net.leave_out_odds("PNML", protocol);
    net
}

fn places(protocol: &Protocol, marking: &Configuration, net: &mut Exported) {
    for state in protocol.state_ids() {
        let tokens = match marking[state] {
            0 => String::new(),
            count => format!("<initialMarking><text>{count}</text></initialMarking>"),
        };
        let (id, name) = (state.index(), name(protocol.state_name(state)));
        net.line(format!(r#"      <place id="p{id}">{name}{tokens}</place>"#));
    }
}

fn transitions(protocol: &Protocol, net: &mut Exported) {
    for (id, rule) in protocol.rules.iter().enumerate() {
        let name = rule.name.as_deref().map(name).unwrap_or_default();
        net.line(format!(r#"      <transition id="t{id}">{name}</transition>"#));
        let place = |state: StateId| format!("p{}", state.index());
        let incoming =
            rule.left.iter().map(|(state, count)| (place(state), format!("t{id}"), count));
        let outgoing =
            rule.right.iter().map(|(state, count)| (format!("t{id}"), place(state), count));
        for (source, target, count) in incoming.chain(outgoing) {
            let end = match count {
                1 => "/>".into(),
                _ => format!("><inscription><text>{count}</text></inscription></arc>"),
            };
            net.line(format!(
                r#"      <arc id="{source}-{target}" source="{source}" target="{target}"{end}"#
            ));
        }
    }
}

fn is_beyond_xml(character: char) -> bool {
    is_unprintable(character) || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn name(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            _ if is_beyond_xml(character) => escaped.extend(character.escape_unicode()),
            _ => escaped.push(character),
        }
    }
    format!("<name><text>{escaped}</text></name>")
}
