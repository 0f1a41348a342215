//! Whether a protocol computes a predicate at all, from its verdict and its steps together.

use crate::analysis::fate::Failure;
use crate::analysis::findings::Computes;
use crate::analysis::proof_step::ProofStep;
use crate::analysis::question::Obligation;

/// Whether the step is one of the tests that a well-specified protocol passes.
pub fn tests_specification(step: &ProofStep) -> bool {
    let failure = step.obligation().and_then(Obligation::failure);
    failure.is_some_and(|failure| Failure::ILL_SPECIFIED.contains(&failure))
}

/// Whether the protocol is well-specified, if that is known. `tests` are the finished tests, each
/// with whether it passed. They can know more than a check, which stops at a wrong output.
pub fn is_well_specified<'a>(
    computes: Option<&Computes>,
    tests: impl IntoIterator<Item = (&'a ProofStep, bool)>,
) -> Option<bool> {
    match computes {
        Some(Computes::Nothing) => return Some(false),
        Some(Computes::Predicate(_) | Computes::NoShortFormula | Computes::Unfinished(_)) => {
            return Some(true);
        }
        Some(Computes::Unknown) | None => {}
    }
    let own = tests.into_iter().filter(|(step, _)| tests_specification(step));
    let results: Vec<bool> = own.map(|(_, passed)| passed).collect();
    if results.contains(&false) {
        return Some(false);
    }
    (results.len() == Failure::ILL_SPECIFIED.len()).then_some(true)
}
