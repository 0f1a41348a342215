//! An input at which a claim changes its output, so that the map can open there.

use crate::protocol::{Claim, Count, Input, Protocol, VariableId};

/// So many variables are raised alone, beside raising all at once.
const RAISED_ALONE: usize = 4;
/// Each count up to this one is tried, and then only parameters and powers of two.
const EVERY_COUNT_UP_TO: Count = 64;
const LARGEST_POWER: u32 = 31;
/// The claim is evaluated so often at most, divided by its size. The search is only a convenience.
const WORK: usize = 500_000;

/// An input whose claimed output differs from that of a smaller one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Boundary {
    pub input: Input,
    /// The variables in which one agent fewer changes the output.
    pub deciding: Vec<VariableId>,
}

/// Looks for a small input with another output than that of no agents. It may find none.
pub fn boundary(protocol: &Protocol, claim: &Claim) -> Option<Boundary> {
    let variables = protocol.inputs.variables.len();
    let atoms: usize = claim.cases.iter().map(|case| case.condition.atoms().len()).sum();
    let mut tries = WORK / (1 + variables * (1 + atoms));
    let nobody = Input(vec![0; variables]);
    let usual = claim.output(&nobody);
    let mut differs = |input: &Input| {
        tries = tries.saturating_sub(1);
        tries > 0 && claim.output(input) != usual
    };
    let parameters = protocol.parameters.iter().filter_map(|&(_, it)| Count::try_from(it).ok());
    let counts = (1..=EVERY_COUNT_UP_TO).chain((0..=LARGEST_POWER).map(|power| 1 << power));
    let mut counts: Vec<Count> = counts.chain(parameters.take(RAISED_ALONE)).collect();
    counts.sort_unstable();
    let mut candidates = counts.into_iter().flat_map(|count| {
        let alone = (0..variables.min(RAISED_ALONE)).map(|at| with(&nobody, at, count));
        alone.chain([Input(vec![count; variables])]).collect::<Vec<_>>()
    });
    let mut input = candidates.find(|input| differs(input))?;
    let mut deciding = Vec::new();
    for at in (0..variables).rev() {
        if input.0[at] == 0 || differs(&with(&input, at, 0)) {
            input.0[at] = 0;
            continue;
        }
        let mut too_few = 0;
        while too_few + 1 < input.0[at] {
            let middle = input.0[at].midpoint(too_few);
            if differs(&with(&input, at, middle)) {
                input.0[at] = middle;
            } else {
                too_few = middle;
            }
        }
        deciding.insert(0, VariableId::new(at));
    }
    (tries > 0).then_some(Boundary { input, deciding })
}

fn with(input: &Input, variable: usize, count: Count) -> Input {
    let mut changed = input.clone();
    changed.0[variable] = count;
    changed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;

    #[test]
    fn the_boundary_is_where_the_claim_first_changes() {
        for (claim, expected) in [
            ("y >= 1000", Some([0, 1000, 0])),
            ("x >= 2 and y >= 70 and z >= 1", Some([2, 70, 1])),
            ("z == n", Some([0, 0, 500])),
            ("x >= y", Some([0, 1, 0])),
            ("x >= 0", None),
        ] {
            let protocol =
                parsed(&format!("param n = 500\ninput x, y, z\noutput 1: x\npredicate {claim}"));
            let found = boundary(&protocol, protocol.claim.as_ref().unwrap());
            assert_eq!(found.map(|it| it.input.0), expected.map(Vec::from), "{claim}");
        }
    }
}
