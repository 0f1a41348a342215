//! The shortest formula that was found to tell two sets of inputs apart.

use super::cover::{Bounds, cover};
use super::formula::{inside, mentions, outside, weighted_sum};
use super::shared_states::SharedStates;
use crate::analysis::effort;
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::lower::{all_of, any_of};
use crate::protocol::{Predicate, Relation};
use crate::sets::Engine;

/// A formula that holds in one set and not in another, and the minterms that cover the first.
pub struct Separation {
    pub formula: Predicate,
    pub minterms: Vec<Bounds>,
    /// False if only some of the minterms are listed.
    pub complete: bool,
}

/// Separates two sets with up to `most` minterms. `hint` is a formula to try.
pub fn separate<E: Engine>(
    space: &mut Space<'_, E>,
    ones: &E::Set,
    zeros: &E::Set,
    hint: Option<Predicate>,
    most: usize,
) -> Result<Option<Separation>, Stop> {
    let known = match hint {
        Some(hint) if separates(space, &hint, ones, zeros)? => Some(hint),
        _ => None,
    };
    // With a formula at hand, a long list that cannot be finished is of no use.
    let formula = match known {
        Some(known) if needs_more_minterms(space, ones, zeros, most)? => known,
        known => match in_place_of_many_minterms(space, ones, zeros, most)? {
            Some(with_sums) => known.unwrap_or(with_sums),
            None => return by_minterms(space, ones, zeros, known, most),
        },
    };
    // A minterm that bounds every variable takes a pass over all of them for each one.
    let affordable = effort::SAMPLING_MINTERMS / space.layout.variables.len().max(1).pow(2);
    let sample = most.min(effort::MINTERMS_AS_A_SAMPLE).min(affordable);
    let (minterms, complete) = cover(space, ones, zeros, sample)?;
    Ok(Some(Separation { formula, minterms, complete }))
}

/// The shortest of a `known` formula and those that the minterms of either set give.
fn by_minterms<E: Engine>(
    space: &mut Space<'_, E>,
    ones: &E::Set,
    zeros: &E::Set,
    known: Option<Predicate>,
    most: usize,
) -> Result<Option<Separation>, Stop> {
    let (minterms, complete) = cover(space, ones, zeros, most)?;
    // The other side's cover only matters if it is about as short.
    let most = minterms.len().min(effort::MINTERMS_OF_NEGATION) + 1;
    let (of_zeros, zeros_complete) = cover(space, zeros, ones, most)?;

    let sums =
        [weighted_sum(&minterms, Relation::AtLeast), weighted_sum(&of_zeros, Relation::Less)];
    let mut candidates = Vec::from_iter(known);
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

/// A separating formula over the sums of the variables that share a state, if it stands for more than
/// `most` minterms. It is found from the few minterms that one variable for each state needs.
fn in_place_of_many_minterms<E: Engine>(
    space: &mut Space<'_, E>,
    ones: &E::Set,
    zeros: &E::Set,
    most: usize,
) -> Result<Option<Predicate>, Stop> {
    if space.layout.spares.len() < effort::VARIABLES_WORTH_ADDING_UP {
        return Ok(None);
    }
    let (merged_ones, merged_zeros) = (space.merged(ones)?, space.merged(zeros)?);
    let Some(merged) = by_minterms(space, &merged_ones, &merged_zeros, None, most)? else {
        return Ok(None);
    };
    let shared = SharedStates::new(&space.protocol.inputs);
    let minterms: f64 = merged.minterms.iter().map(|it| shared.minterms_behind(it)).sum();
    let formula = shared.with_sums(&merged.formula);
    Ok((minterms > most as f64 && separates(space, &formula, ones, zeros)?).then_some(formula))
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
