//! A short formula that tells the inputs with output 1 from those with output 0, or a short list of
//! cases for other outputs.
//!
//! All other values of the variables are don't-cares. Every choice here depends on the sets alone,
//! so the formula is the same whichever strategy computed them.

mod cover;
mod formula;
mod separation;
mod shared_states;

use super::activity::Activity;
use super::effort;
use super::findings::{Computed, Computes};
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::{ByOutput, Case, Claim, Output};
use crate::sets::Engine;
use formula::mentions;
use separation::separate;

/// A minterm takes many passes over all variables, so with more than these fewer are listed.
const MANY_VARIABLES: usize = 1000;

/// What a well-specified protocol computes. `by_output` are the disjoint sets of inputs that settle
/// on each output.
pub fn describe<E: Engine>(
    space: &mut Space<'_, E>,
    by_output: &ByOutput<E::Set>,
) -> Result<Computes, Stop> {
    space.progress.set(Activity::Describing);
    let computed = if space.protocol.is_binary() {
        let claim = space.protocol.predicate().filter(|it| it.is_counting()).cloned();
        let (ones, zeros) = (&by_output[Output::ONE], &by_output[Output::ZERO]);
        separate(space, ones, zeros, claim, most_minterms(space))?.map(|found| Computed {
            formula: found.formula.into(),
            minterms: found.minterms,
            complete: found.complete,
        })
    } else {
        cases(space, by_output)?.map(Computed::from)
    };
    Ok(computed.map_or(Computes::NoShortFormula, Computes::Predicate))
}

fn most_minterms<E: Engine>(space: &Space<'_, E>) -> usize {
    let thousands = space.layout.variables.len().div_ceil(MANY_VARIABLES).max(1);
    effort::MINTERMS_OF_PREDICATE / thousands.pow(2)
}

/// The claim if it is right of every input, and else the shorter of two lists of cases: with the
/// outputs in their order, and in reverse, which suits a maximum.
pub fn cases<E: Engine>(
    space: &mut Space<'_, E>,
    by_output: &ByOutput<E::Set>,
) -> Result<Option<Claim>, Stop> {
    if let Some(claim) = space.protocol.claim.as_ref().filter(|it| it.is_counting()) {
        let (demanded, mut is_right) = (space.demanding(claim)?, true);
        for (output, inputs) in by_output.iter() {
            is_right = is_right && space.engine.is_subset(inputs, &demanded[output])?;
        }
        if is_right {
            return Ok(Some(claim.clone()));
        }
    }
    let mut sets: Vec<_> =
        by_output.iter().filter(|(_, set)| !space.engine.is_empty(set)).collect();
    let in_order = cases_in_order(space, &sets)?;
    sets.reverse();
    let in_reverse = cases_in_order(space, &sets)?;
    let length =
        |claim: &Claim| claim.cases.iter().map(|it| mentions(&it.condition)).sum::<usize>();
    Ok(in_order.into_iter().chain(in_reverse).min_by_key(length))
}

/// A case for each set, unless that takes too many minterms. It only has to keep out the later sets.
fn cases_in_order<E: Engine>(
    space: &mut Space<'_, E>,
    sets: &[(Output, &E::Set)],
) -> Result<Option<Claim>, Stop> {
    let mut most = most_minterms(space);
    let Some((&(last, last_inputs), earlier)) = sets.split_last() else {
        return Ok(Some(Claim::constant(Output::new(0))));
    };
    let (mut cases, mut later) = (vec![Case::otherwise(last)], last_inputs.clone());
    for &(output, inputs) in earlier.iter().rev() {
        let Some(found) = separate(space, inputs, &later, None, most)? else { return Ok(None) };
        most -= found.minterms.len();
        cases.push(Case { output, condition: found.formula });
        later = space.engine.union(&later, inputs)?;
    }
    cases.reverse();
    Ok(Some(Claim { cases }))
}
