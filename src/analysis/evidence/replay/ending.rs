//! What can still happen after a run has ended.

use super::closed_set::ClosedSets;
use super::listing::Listing;
use crate::analysis::effort;
use crate::analysis::evidence::error::EvidenceError;
use crate::budget::{Budget, Stop};
use crate::explicit::is_initial;
use crate::protocol::{
    Configuration, Formula, IoProtocol, NamedSet, Output, Protocol, SetAtom, SetFormula,
};

/// The end of a run, which answers questions about everything that it reaches: from a [`Listing`]
/// if that is short, and else from [`ClosedSets`].
pub struct RunEnd<'a> {
    protocol: &'a Protocol,
    budget: &'a Budget,
    end: Configuration,
    most_listed: usize,
    listing: Listing<'a>,
    /// They are set up when first needed.
    sets: Option<ClosedSets<'a>>,
}

impl<'a> RunEnd<'a> {
    /// Beyond `most_listed` configurations it turns to counting sets, where those apply.
    pub fn new(
        protocol: &'a Protocol,
        end: Configuration,
        most_listed: usize,
        budget: &'a Budget,
    ) -> Self {
        let listing = Listing::new(protocol, &end, budget);
        Self { protocol, budget, end, most_listed, listing, sets: None }
    }

    /// Whether every agent has this output, whatever happens from the end on.
    pub fn is_stable(&mut self, output: Output) -> Result<bool, EvidenceError> {
        let protocol = self.protocol;
        if protocol.consensus(&self.end) != Some(output) {
            return Ok(false);
        }
        if protocol.is_plainly_stable(&self.end) {
            return Ok(true);
        }
        let dissent = SetFormula::named(NamedSet::Consensus(output)).negated();
        match self.sets_if_large(&dissent)? {
            Some(sets) => sets.is_stable(output),
            None if protocol.can_grow() => self.never_meets_if_finite(&dissent),
            None => self.never_meets(&dissent),
        }
    }

    /// Like [`Self::never_meets`], where the end may reach infinitely much. It gives up in time.
    fn never_meets_if_finite(&mut self, set: &SetFormula) -> Result<bool, EvidenceError> {
        let (protocol, budget, mut left) =
            (self.protocol, self.budget, effort::GROWING_ENDING_TO_LIST);
        Ok(!self.listing.any(|at| {
            left = left.checked_sub(1).ok_or(Stop::Work)?;
            satisfies(protocol, set, at, budget)
        })?)
    }

    /// Whether everything that the end reaches leads back to it.
    pub fn is_in_bottom_component(&mut self) -> Result<bool, EvidenceError> {
        match self.sets_if_large(&SetFormula::constant(true))? {
            Some(sets) => sets.all_lead_back(),
            None => Ok(self.listing.all_lead_back()?),
        }
    }

    /// Whether no run from the end enters a set, which must not name the stable sets.
    pub fn never_meets(&mut self, set: &SetFormula) -> Result<bool, EvidenceError> {
        if let Some(sets) = self.sets_if_large(set)? {
            return sets.never_meets(set);
        }
        let (protocol, budget) = (self.protocol, self.budget);
        Ok(!self.listing.any(|at| satisfies(protocol, set, at, budget))?)
    }

    /// Whether a configuration is in a set, which must not name the stable sets.
    pub fn satisfies(&self, set: &SetFormula, at: &Configuration) -> Result<bool, EvidenceError> {
        satisfies(self.protocol, set, at, self.budget)
    }

    /// The formula with each stable set replaced by whether the end is in it.
    pub fn with_stability_decided(
        &mut self,
        formula: &SetFormula,
    ) -> Result<SetFormula, EvidenceError> {
        let mut each = |parts: &[SetFormula]| -> Result<Vec<_>, EvidenceError> {
            parts.iter().map(|part| self.with_stability_decided(part)).collect()
        };
        Ok(match formula {
            Formula::And(parts) => Formula::And(each(parts)?),
            Formula::Or(parts) => Formula::Or(each(parts)?),
            Formula::Not(inner) => self.with_stability_decided(inner)?.negated(),
            Formula::Atom(SetAtom::Named(NamedSet::Stable(output))) => {
                Formula::constant(self.is_stable(*output)?)
            }
            Formula::Atom(_) => formula.clone(),
        })
    }

    /// The counting sets, if the listing is too long and they can tell of this formula.
    fn sets_if_large(
        &mut self,
        formula: &SetFormula,
    ) -> Result<Option<&mut ClosedSets<'a>>, EvidenceError> {
        let Ok(io) = IoProtocol::new(self.protocol) else { return Ok(None) };
        let names_initial = formula.atoms().contains(&&SetAtom::Named(NamedSet::Initial));
        let is_counting =
            formula.is_counting() && (!names_initial || self.protocol.inputs.is_counting());
        if !is_counting || self.listing.ends_within(self.most_listed)? {
            return Ok(None);
        }
        Ok(Some(self.sets.get_or_insert_with(|| ClosedSets::new(io, &self.end, self.budget))))
    }
}

/// Whether a configuration is in a set, which must not name the stable sets.
pub fn satisfies(
    protocol: &Protocol,
    formula: &SetFormula,
    at: &Configuration,
    budget: &Budget,
) -> Result<bool, EvidenceError> {
    formula.try_holds(&mut |atom| match atom {
        SetAtom::Counts(comparison) => Ok(comparison.holds(|state| at[state])),
        SetAtom::Named(NamedSet::Silent) => Ok(protocol.is_silent(at)),
        SetAtom::Named(NamedSet::Consensus(output)) => Ok(protocol.consensus(at) == Some(*output)),
        SetAtom::Named(NamedSet::Initial) => {
            Ok(is_initial(&protocol.inputs, at.clone(), &mut budget.meter())?)
        }
        SetAtom::Named(NamedSet::Stable(_)) | SetAtom::Step(..) | SetAtom::Closure(..) => {
            Err(EvidenceError::Inconsistent)
        }
    })
}
