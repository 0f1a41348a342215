//! A short formula that tells the inputs with output 1 from those with output 0, or a short list of
//! cases for other outputs.
//!
//! All other values of the variables are don't-cares. Every choice here depends on the sets alone,
//! so the formula is the same whichever strategy computed them.

use super::activity::Activity;
use super::effort;
use super::findings::{Computed, Computes};
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::lower::{all_of, any_of};
use crate::protocol::{
    ByOutput, Case, Claim, Comparison, Factor, Formula, Output, Predicate, Relation, Term,
    VariableId,
};
use crate::sets::{Counter, Engine, Interval, Minterm, drop_redundant};

/// A minterm takes many passes over all variables, so with more than these fewer are listed.
const MANY_VARIABLES: usize = 1000;
/// No set in a diagram tells larger counts apart.
const LARGEST_BOUND: u64 = u32::MAX as u64 - 1;

/// A weighted sum up to a bound has many minterms. A cover with fewer than one for so many units of
/// the bound is no such sum.
const BOUND_PER_MINTERM: usize = 16;

/// A minterm over the input variables.
type Bounds = Vec<(VariableId, Interval)>;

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

/// Up to `most` maximal minterms that avoid `forbidden`, and whether they cover `needed`.
fn cover<E: Engine>(
    space: &mut Space<'_, E>,
    needed: &E::Set,
    forbidden: &E::Set,
    most: usize,
) -> Result<(Vec<Bounds>, bool), Stop> {
    let (engine, variables) = (&mut space.engine, &space.layout.variables);
    let (mut minterms, mut uncovered) = (Vec::new(), needed.clone());
    let allowed = engine.complement(forbidden)?;
    while minterms.len() < most {
        let Some(point) = engine.smallest(&uncovered)? else { break };
        let minterm = variables.iter().map(|&at| (at, Interval::exactly(point[at.0]))).collect();
        let minterm = Widening { engine, allowed: &allowed, minterm }.run(variables)?;
        let covered = engine.minterm(&minterm)?;
        uncovered = engine.difference(&uncovered, &covered)?;
        minterms.push(minterm);
    }
    let complete = engine.is_empty(&uncovered);
    if complete {
        minterms = drop_redundant(engine, &minterms, needed)?;
    }
    let by_variable = |minterm: &Minterm| -> Bounds {
        let all =
            variables.iter().enumerate().map(|(v, &at)| (VariableId::new(v), minterm.interval(at)));
        all.filter(|&(_, interval)| interval != Interval::ANY).collect()
    };
    let mut bounds: Vec<Bounds> = minterms.iter().map(by_variable).collect();
    bounds.sort();
    Ok((bounds, complete))
}

/// Grows a minterm as far as it can go inside a set.
struct Widening<'a, E: Engine> {
    engine: &'a mut E,
    allowed: &'a E::Set,
    minterm: Minterm,
}

impl<E: Engine> Widening<'_, E> {
    /// The grown minterm. Variables are freed whole before any bound is moved, the empty ones
    /// first, since each saves a comparison in the formula.
    fn run(mut self, variables: &[Counter]) -> Result<Minterm, Stop> {
        let (empty, occupied): (Vec<_>, Vec<_>) =
            variables.iter().partition(|&&at| self.minterm.interval(at).least == 0);
        self.free(&empty)?;
        self.free(&occupied)?;
        for &at in variables {
            let Interval { least, most: Some(most) } = self.minterm.interval(at) else { continue };
            if !self.accept(self.minterm.with(at, Interval::at_least(least)))? {
                self.stretch(at, LARGEST_BOUND - most, |by| Interval {
                    least,
                    most: Some(most + by),
                })?;
            }
            let most = self.minterm.interval(at).most;
            self.stretch(at, least, |by| Interval { least: least - by, most })?;
        }
        Ok(self.minterm)
    }

    /// Frees each of these counters in turn if it can be, trying many at once.
    fn free(&mut self, counters: &[Counter]) -> Result<(), Stop> {
        let mut sorted = counters.to_vec();
        sorted.sort_unstable();
        let kept = self.minterm.bounds().iter().filter(|(at, _)| sorted.binary_search(at).is_err());
        if !self.accept(kept.copied().collect())? && counters.len() > 1 {
            let (first, second) = counters.split_at(counters.len() / 2);
            self.free(first)?;
            self.free(second)?;
        }
        Ok(())
    }

    /// Moves one bound by the largest amount up to `limit` that is allowed.
    fn stretch(
        &mut self,
        at: Counter,
        mut limit: u64,
        moved: impl Fn(u64) -> Interval,
    ) -> Result<(), Stop> {
        let mut allowed = 0;
        while allowed < limit {
            let tried = (2 * allowed + 1).min(allowed + (limit - allowed).div_ceil(2));
            if self.accept(self.minterm.with(at, moved(tried)))? {
                allowed = tried;
            } else {
                limit = tried - 1;
            }
        }
        Ok(())
    }

    /// Takes the wider minterm if it lies in the allowed set, and tells whether it does.
    fn accept(&mut self, wider: Minterm) -> Result<bool, Stop> {
        let members = self.engine.minterm(&wider)?;
        let allowed = self.engine.is_subset(&members, self.allowed)?;
        if allowed {
            self.minterm = wider;
        }
        Ok(allowed)
    }
}

/// Guesses that the minterms spell out one weighted sum, from what each variable needs on its own.
fn weighted_sum(minterms: &[Bounds], relation: Relation) -> Option<Predicate> {
    let mut variables: Vec<VariableId> = minterms.iter().flatten().map(|&(v, _)| v).collect();
    variables.sort_unstable();
    variables.dedup();
    let alone = |variable| {
        let own = minterms.iter().find(|bounds| matches!(bounds[..], [(v, _)] if v == variable));
        own.map(|bounds| bounds[0].1.least).filter(|&least| least > 0)
    };
    let sums = minterms.iter().map(|bounds| bounds.iter().map(|(_, at)| at.least).sum::<u64>());
    let bound = sums.max().filter(|&bound| bound as usize <= BOUND_PER_MINTERM * minterms.len())?;
    let weight = |variable| alone(variable).map_or(1, |least| bound.div_ceil(least)) as i64;
    let multiples: Vec<_> =
        variables.into_iter().map(|v| (weight(v), Factor::Variable(v))).collect();
    let is_a_sum = multiples.len() > 1 && bound > 1;
    let (left, right) = (Term { multiples, constant: 0 }, Term::constant(bound as i64));
    is_a_sum.then_some(Formula::Atom(Comparison { left, relation, right }))
}

fn inside(bounds: &Bounds) -> Predicate {
    use Relation::{AtLeast, AtMost, Equal};
    all_of(comparisons(bounds, [Equal, AtLeast, AtMost]))
}

fn outside(bounds: &Bounds) -> Predicate {
    use Relation::{Greater, Less, NotEqual};
    any_of(comparisons(bounds, [NotEqual, Less, Greater]))
}

fn comparisons(bounds: &Bounds, [exact, lower, upper]: [Relation; 3]) -> Vec<Predicate> {
    let each = bounds.iter().flat_map(|&(variable, Interval { least, most })| {
        let compare = |relation, bound: u64| {
            Formula::Atom(match (relation, bound) {
                (Relation::Less, 1) => Comparison::simple(variable, Relation::Equal, 0),
                (Relation::NotEqual, 0) => Comparison::simple(variable, Relation::AtLeast, 1),
                _ => Comparison::simple(variable, relation, bound as i64),
            })
        };
        if most == Some(least) {
            [Some(compare(exact, least)), None]
        } else {
            [(least > 0).then(|| compare(lower, least)), most.map(|most| compare(upper, most))]
        }
    });
    each.flatten().collect()
}
