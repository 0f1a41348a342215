//! A short formula that tells the inputs with output 1 from those with output 0, or a short list of
//! cases for other outputs.
//!
//! All other values of the variables are don't-cares. Every choice here depends on the sets alone,
//! so the formula is the same whichever strategy computed them.

mod cover;
mod formula;

use super::activity::Activity;
use super::effort;
use super::findings::{Computed, Computes};
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::lower::{all_of, any_of};
use crate::protocol::{ByOutput, Case, Claim, Output, Predicate, Relation};
use crate::sets::Engine;
use cover::{Bounds, cover};
use formula::{inside, outside, weighted_sum};

/// A minterm takes many passes over all variables, so with more than these fewer are listed.
const MANY_VARIABLES: usize = 1000;
/// What a well-specified protocol computes. `by_output` are the disjoint sets of inputs that settle
/// on each output.
pub fn describe<E: Engine>(
    space: &mut Space<'_, E>,
    by_output: &ByOutput<E::Set>,
) -> Result<Computes, Stop> {
    space.progress.set(Activity::Describing);
    let thousands = space.layout.variables.len().div_ceil(MANY_VARIABLES).max(1);
    let most = effort::MINTERMS_OF_PREDICATE / thousands.pow(2);
    let computed = if space.protocol.is_binary() {
        let claim = space.protocol.predicate().filter(|it| it.is_counting()).cloned();
        let (ones, zeros) = (&by_output[Output::ONE], &by_output[Output::ZERO]);
        separate(space, ones, zeros, claim, most)?.map(|found| Computed {
            formula: found.formula.into(),
            minterms: found.minterms,
            complete: found.complete,
        })
    } else {
        cases(space, by_output, most)?.map(Computed::from)
    };
    Ok(computed.map_or(Computes::NoShortFormula, Computes::Predicate))
}

/// The claim if it is right of every input, and else the shorter of two lists of cases: with the
/// outputs in their order, and in reverse, which suits a maximum.
fn cases<E: Engine>(
    space: &mut Space<'_, E>,
    by_output: &ByOutput<E::Set>,
    most: usize,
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
    let in_order = cases_in_order(space, &sets, most)?;
    sets.reverse();
    let in_reverse = cases_in_order(space, &sets, most)?;
    let length =
        |claim: &Claim| claim.cases.iter().map(|it| mentions(&it.condition)).sum::<usize>();
    Ok(in_order.into_iter().chain(in_reverse).min_by_key(length))
}

/// A case for each set, with `most` minterms in all. It only has to keep out the later sets.
fn cases_in_order<E: Engine>(
    space: &mut Space<'_, E>,
    sets: &[(Output, &E::Set)],
    mut most: usize,
) -> Result<Option<Claim>, Stop> {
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

/// A formula that holds in one set and not in another, and the minterms that cover the first.
struct Separation {
    formula: Predicate,
    minterms: Vec<Bounds>,
    /// False if only some of the minterms are listed.
    complete: bool,
}

/// The shortest formula that was found with up to `most` minterms. `hint` is one to try.
fn separate<E: Engine>(
    space: &mut Space<'_, E>,
    ones: &E::Set,
    zeros: &E::Set,
    hint: Option<Predicate>,
    most: usize,
) -> Result<Option<Separation>, Stop> {
    let hint = match hint {
        Some(hint) if separates(space, &hint, ones, zeros)? => Some(hint),
        _ => None,
    };
    // With a formula at hand, a long list that cannot be finished is of no use.
    let is_hopeless = hint.is_some() && needs_more_minterms(space, ones, zeros, most)?;
    let most = if is_hopeless { most.min(effort::MINTERMS_AS_A_SAMPLE) } else { most };
    let (minterms, complete) = cover(space, ones, zeros, most)?;
    // The other side's cover only matters if it is about as short.
    let most = if is_hopeless { 0 } else { minterms.len().min(effort::MINTERMS_OF_NEGATION) + 1 };
    let (of_zeros, zeros_complete) = cover(space, zeros, ones, most)?;

    let sums =
        [weighted_sum(&minterms, Relation::AtLeast), weighted_sum(&of_zeros, Relation::Less)];
    let mut candidates = Vec::from_iter(hint);
    for guess in sums.into_iter().flatten() {
        if separates(space, &guess, ones, zeros)? {
            candidates.push(guess);
        }
    }
    candidates.extend(complete.then(|| any_of(minterms.iter().map(inside).collect())));
    candidates.extend(zeros_complete.then(|| all_of(of_zeros.iter().map(outside).collect())));
    let shortest = candidates.into_iter().min_by_key(mentions);
    Ok(shortest.map(|formula| Separation { formula, minterms, complete }))
}

/// Whether a formula holds in one set and not in another.
fn separates<E: Engine>(
    space: &mut Space<'_, E>,
    formula: &Predicate,
    ones: &E::Set,
    zeros: &E::Set,
) -> Result<bool, Stop> {
    let said = space.satisfying(formula)?;
    let wrongly_said = space.engine.intersection(&said, zeros)?;
    Ok(space.engine.is_empty(&wrongly_said) && space.engine.is_subset(ones, &said)?)
}

/// Whether the smallest and the largest set that separate two others both take more than `most` minterms.
fn needs_more_minterms<E: Engine>(
    space: &mut Space<'_, E>,
    ones: &E::Set,
    zeros: &E::Set,
    most: usize,
) -> Result<bool, Stop> {
    let engine = &mut space.engine;
    let allowed = engine.complement(zeros)?;
    Ok(engine.minimal_members(ones)?.count > most as f64
        && engine.minimal_members(&allowed)?.count > most as f64)
}

/// How often a formula names a variable.
fn mentions(formula: &Predicate) -> usize {
    formula.atoms().iter().map(|atom| atom.left.multiples.len() + atom.right.multiples.len()).sum()
}
