//! The simple tests and assignments that can be written over the fields of some agents.

use std::collections::BTreeSet;

use crate::protocol::{Fields, Protocol};

/// A field with more values than this is tested and set only to its first and last.
const FEW_VALUES: usize = 6;

/// What a field can be set to: a value that it takes, or that of an agent.
pub fn values(protocol: &Protocol, field: &str, agents: &[&str]) -> Vec<String> {
    let mut values = constants(protocol, field);
    values.extend(agents.iter().map(|agent| format!("{agent}.{field}")));
    values
}

/// Such as `u.leader = false`, for each of the `changed` agents.
pub fn assignments(protocol: &Protocol, changed: &[&str], agents: &[&str]) -> Vec<String> {
    let mut all = Vec::new();
    for (agent, field) in
        changed.iter().flat_map(|agent| names(protocol).map(move |it| (agent, it)))
    {
        let target = format!("{agent}.{field}");
        let others = values(protocol, field, agents).into_iter().filter(|value| *value != target);
        all.extend(others.map(|value| format!("{target} = {value}")));
    }
    all
}

/// Such as `not v.leader` and `u.level < v.level`.
pub fn tests(protocol: &Protocol, agents: &[&str]) -> Vec<String> {
    let mut all = Vec::new();
    for field in names(protocol) {
        let constants = constants(protocol, field);
        if is_truth(&constants) {
            all.extend(
                agents.iter().flat_map(|it| [format!("{it}.{field}"), format!("not {it}.{field}")]),
            );
            continue;
        }
        for (agent, sign) in agents.iter().flat_map(|agent| [(agent, "=="), (agent, "!=")]) {
            all.extend(constants.iter().map(|value| format!("{agent}.{field} {sign} {value}")));
        }
        if let [one, other] = agents {
            all.extend(
                ["<", "==", "!=", ">"].map(|sign| format!("{one}.{field} {sign} {other}.{field}")),
            );
        }
    }
    all
}

/// The names of values that fields take, such as `true` and `red`.
pub fn named_values(protocol: &Protocol) -> impl Iterator<Item = &str> {
    let names = protocol.fields.iter().flat_map(|fields| fields.names.iter().map(String::as_str));
    names.chain(protocol.fields.iter().flat_map(|_| ["true", "false"]))
}

fn names(protocol: &Protocol) -> impl Iterator<Item = &str> {
    protocol.fields.iter().flat_map(|fields| &fields.declared).map(|field| field.name.as_str())
}

fn is_truth(constants: &[String]) -> bool {
    constants == ["false", "true"]
}

/// The values that a field takes in some state, ascending, and both truth values.
fn constants(protocol: &Protocol, field: &str) -> Vec<String> {
    let (Some(fields), Some(position)) =
        (&protocol.fields, names(protocol).position(|it| it == field))
    else {
        return Vec::new();
    };
    let spell = |value| Fields::spell(fields, fields.declared[position].kind, value);
    let taken: BTreeSet<i64> =
        protocol.state_ids().map(|state| fields.value(state, position)).collect();
    let mut taken = Vec::from_iter(taken);
    if fields.declared[position].kind == crate::protocol::FieldKind::Truth {
        taken = vec![0, 1];
    } else if taken.len() > FEW_VALUES {
        taken.drain(1..taken.len() - 1);
    }
    taken.into_iter().map(spell).collect()
}
