//! The short forms that only the explorer uses. What it shares with `check` is in `report::words`.

use super::document::Document;
use crate::analysis::walk::Outcomes;
use crate::protocol::{Assertion, Input, Protocol, StateId, print};
use crate::report::words;
use crate::sets::{Interval, Minterm};

/// So many neighbouring states with one bound are written as a range.
const SHORTEST_RANGE: usize = 3;

/// `≥2`, `0`, `≤1`, `1..3`, or a dot for any number.
pub fn interval(Interval { least, most }: Interval) -> String {
    match (least, most) {
        (0, None) => "·".into(),
        (_, None) => format!("≥{least}"),
        (_, Some(most)) if most == least => least.to_string(),
        (0, Some(most)) => format!("≤{most}"),
        (_, Some(most)) => format!("{least}..{most}"),
    }
}

/// `q[1] ≥ 2, q[2]…q[99] = 0`: the bounds that ask for agents first.
pub fn minterm(document: &Document, minterm: &Minterm) -> String {
    let name = |counter: usize| document.state_name(StateId::new(counter));
    let mut parts = Vec::new();
    for run in minterm.bounds().chunk_by(|a, b| a.0.0 + 1 == b.0.0 && a.1 == b.1) {
        let ((first, bound), (last, _)) = (run[0], run[run.len() - 1]);
        if run.len() >= SHORTEST_RANGE {
            parts.push((bound, format!("{}…{}", name(first.0), name(last.0))));
        } else {
            parts.extend(run.iter().map(|(counter, _)| (bound, name(counter.0))));
        }
    }
    parts.sort_by_key(|(bound, _)| bound.least == 0);
    let parts = parts.into_iter().map(|(Interval { least, most }, name)| match most {
        None => format!("{name} ≥ {least}"),
        Some(most) if most == least => format!("{name} = {most}"),
        Some(most) if least == 0 => format!("{name} ≤ {most}"),
        Some(most) => format!("{least} ≤ {name} ≤ {most}"),
    });
    words::joined_or(parts.collect(), ", ", "every configuration")
}

/// `x=3 y=1`, as one types it. Among many variables, those without agents are left out.
pub fn population(protocol: &Protocol, input: &Input) -> String {
    let values = protocol.inputs.variables.iter().zip(&input.0);
    let shown = values.filter(|&(_, &count)| count > 0 || input.0.len() <= 4);
    let each = shown.map(|(variable, count)| format!("{}={count}", print::name(&variable.name)));
    each.collect::<Vec<_>>().join(" ")
}

/// Its name, or else its text.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    assertion.name.clone().unwrap_or_else(|| print::assertion(protocol, assertion))
}

/// What the fair runs from somewhere do.
pub fn outcomes(outcomes: Outcomes) -> String {
    match (outcomes.certain(), outcomes.can_settle, outcomes.can_stay_unsettled) {
        (Some(output), ..) => format!("every fair run settles on {output}"),
        (_, [true, true], false) => "it can settle on 0, and it can settle on 1".into(),
        (_, [true, true], true) => "it can settle on 0, on 1, or never".into(),
        (_, [false, false], _) => "no run ever settles".into(),
        (_, [_, one], _) => format!("it can settle on {}, or never", u8::from(one)),
    }
}
