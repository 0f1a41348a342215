//! A minterm and its bounds in words, for each place that shows one.

use super::words;
use crate::protocol::{Protocol, StateId, print};
use crate::sets::{Interval, Minterm};

/// So many neighbouring states with one bound are written as a range.
const SHORTEST_RANGE: usize = 3;

/// The signs that bounds are written with.
pub struct Signs {
    at_least: &'static str,
    at_most: &'static str,
    equal: &'static str,
    and: &'static str,
    /// For a minterm without bounds.
    everything: &'static str,
}

/// Those of the protocol language, so that the result can be read back.
const LANGUAGE: Signs =
    Signs { at_least: ">=", at_most: "<=", equal: "==", and: " and ", everything: "true" };
const SCREEN: Signs =
    Signs {
        at_least: "≥", at_most: "≤", equal: "=", and: ", ", everything: "every configuration"
    };
pub const LATEX: Signs = Signs {
    at_least: "\\geq",
    at_most: "\\leq",
    equal: "=",
    and: " \\wedge ",
    everything: "\\mathit{true}",
};

/// One bound on a count: `a >= 1`, `a == 0` or `1 <= a <= 3`.
fn bound(name: &str, Interval { least, most }: Interval, signs: &Signs) -> String {
    let Signs { at_least, at_most, equal, .. } = signs;
    match most {
        None => format!("{name} {at_least} {least}"),
        Some(most) if most == least => format!("{name} {equal} {most}"),
        Some(most) if least == 0 => format!("{name} {at_most} {most}"),
        Some(most) => format!("{least} {at_most} {name} {at_most} {most}"),
    }
}

/// The same for a state of a protocol.
pub fn of_state(protocol: &Protocol, state: StateId, interval: Interval) -> String {
    on_screen(&print::count_name(protocol, protocol.state_name(state)), interval)
}

/// All bounds of a minterm over states.
pub fn conjunction(minterm: &Minterm, name: impl Fn(StateId) -> String, signs: &Signs) -> String {
    let each = minterm.bounds().iter();
    let each =
        each.map(|&(counter, interval)| bound(&name(StateId::new(counter.0)), interval, signs));
    words::joined_or(each.collect(), signs.and, signs.everything)
}

/// A minterm as a formula of the language: `a >= 1 and b == 0`.
pub fn formula(protocol: &Protocol, minterm: &Minterm) -> String {
    let name = |state| print::count_name(protocol, protocol.state_name(state)).into_owned();
    conjunction(minterm, name, &LANGUAGE)
}

/// A bound as a cell of a table: `≥2`, `0`, `≤1`, `1..3`, or a dot for any number.
pub fn cell(Interval { least, most }: Interval) -> String {
    match (least, most) {
        (0, None) => "·".into(),
        (_, None) => format!("≥{least}"),
        (_, Some(most)) if most == least => least.to_string(),
        (0, Some(most)) => format!("≤{most}"),
        (_, Some(most)) => format!("{least}..{most}"),
    }
}

/// One bound as the screen writes it: `a ≥ 2`, or `a any`.
pub fn on_screen(name: &str, interval: Interval) -> String {
    if interval == Interval::ANY { format!("{name} any") } else { bound(name, interval, &SCREEN) }
}

/// A bound that has changed, as a cell of a table: `0→·`.
pub fn change(before: Interval, after: Interval) -> String {
    format!("{}→{}", cell(before), cell(after))
}

/// A minterm in few parts, for a narrow screen: `q[1] ≥ 2, q[2]..q[99] = 0`, or
/// `a ≥ 2, b any, all others 0` if that is shorter. The bounds that ask for agents come first.
pub fn compact(protocol: &Protocol, minterm: &Minterm) -> String {
    let mut bounds = vec![Interval::ANY; protocol.states.len()];
    minterm.bounds().iter().for_each(|&(counter, interval)| bounds[counter.0] = interval);
    let states: Vec<StateId> = protocol.state_ids().collect();
    let mut ranges = Vec::new();
    for alike in states.chunk_by(|a, b| bounds[a.index()] == bounds[b.index()]) {
        let length = if alike.len() >= SHORTEST_RANGE { alike.len() } else { 1 };
        ranges.extend(alike.chunks(length).map(|range| (bounds[range[0].index()], range)));
    }
    let count = |wanted| ranges.iter().filter(|&&(interval, _)| interval == wanted).count();
    let omits_zeros = count(Interval::exactly(0)) > count(Interval::ANY) + 1;
    let omitted = if omits_zeros { Interval::exactly(0) } else { Interval::ANY };
    ranges.retain(|&(interval, _)| interval != omitted);
    ranges.sort_by_key(|(interval, _)| interval.least == 0);
    let name = |state: &StateId| print::state(protocol, *state);
    let parts = ranges.into_iter().map(|(interval, range)| {
        let name = match range {
            [first, .., last] => format!("{}..{}", name(first), name(last)),
            _ => name(&range[0]).into_owned(),
        };
        on_screen(&name, interval)
    });
    let parts = parts.chain(omits_zeros.then(|| "all others 0".into()));
    words::joined_or(parts.collect(), SCREEN.and, SCREEN.everything)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;
    use crate::sets::Counter;

    #[test]
    fn a_minterm_is_written_in_few_parts() {
        let protocol = parsed("states a, b, c, d, e, f\ninput a");
        let (any, none, some) = (Interval::ANY, Interval::exactly(0), Interval::at_least(1));
        for (bounds, text) in [
            ([any; 6], "every configuration"),
            ([none, none, none, any, some, some], "e ≥ 1, f ≥ 1, a..c = 0"),
            ([none, any, none, some, none, none], "d ≥ 1, b any, all others 0"),
        ] {
            let bounds = bounds.into_iter().enumerate().map(|(at, bound)| (Counter(at), bound));
            assert_eq!(compact(&protocol, &bounds.collect()), text);
        }
    }
}
