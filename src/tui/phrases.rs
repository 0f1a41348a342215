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

/// `q[1] ≥ 2, q[2]…q[99] = 0`, or `a ≥ 2, b any, all others 0` if that has fewer parts. The bounds
/// that ask for agents come first.
pub fn minterm(document: &Document, minterm: &Minterm) -> String {
    let mut bounds = vec![Interval::ANY; document.protocol.states.len()];
    minterm.bounds().iter().for_each(|&(counter, bound)| bounds[counter.0] = bound);
    let states: Vec<StateId> = document.protocol.state_ids().collect();
    let mut runs = Vec::new();
    for run in states.chunk_by(|a, b| bounds[a.index()] == bounds[b.index()]) {
        let length = if run.len() >= SHORTEST_RANGE { run.len() } else { 1 };
        runs.extend(run.chunks(length).map(|run| (bounds[run[0].index()], run)));
    }
    let count = |wanted| runs.iter().filter(|&&(bound, _)| bound == wanted).count();
    let omits_zeros = count(Interval::exactly(0)) > count(Interval::ANY) + 1;
    runs.retain(|&(bound, _)| {
        bound != if omits_zeros { Interval::exactly(0) } else { Interval::ANY }
    });
    runs.sort_by_key(|(bound, _)| bound.least == 0);
    let parts = runs.into_iter().map(|(bound, run)| match run {
        [first, .., last] => {
            (bound, format!("{}…{}", document.state_name(*first), document.state_name(*last)))
        }
        _ => (bound, document.state_name(run[0])),
    });
    let parts = parts.map(|(Interval { least, most }, name)| match most {
        None if least == 0 => format!("{name} any"),
        None => format!("{name} ≥ {least}"),
        Some(most) if most == least => format!("{name} = {most}"),
        Some(most) if least == 0 => format!("{name} ≤ {most}"),
        Some(most) => format!("{least} ≤ {name} ≤ {most}"),
    });
    let parts = parts.chain(omits_zeros.then(|| "all others 0".into()));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::{Overrides, Source};
    use crate::sets::Counter;

    #[test]
    fn a_minterm_is_written_in_few_parts() {
        let source = Source::new("test", "states a, b, c, d, e, f\ninput a");
        let document = Document::new(source, &Overrides::default()).unwrap();
        let (any, none, some) = (Interval::ANY, Interval::exactly(0), Interval::at_least(1));
        for (bounds, text) in [
            ([any; 6], "every configuration"),
            ([none, none, none, any, some, some], "e ≥ 1, f ≥ 1, a…c = 0"),
            ([none, any, none, some, none, none], "d ≥ 1, b any, all others 0"),
        ] {
            let bounds = bounds.into_iter().enumerate().map(|(at, bound)| (Counter(at), bound));
            assert_eq!(minterm(&document, &bounds.collect()), text);
        }
    }
}
