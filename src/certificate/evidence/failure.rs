//! Evidence that a claim fails: the runs of a witness, with a region around the end of each.

use super::finder::{Finder, Kind};
use crate::analysis::{self, PathFailure, Route};
use crate::budget::{Budget, Stop};
use crate::certificate::{fixpoints, listing};
use crate::checker::certificate::{Evidence, Input, Region, Run};
use crate::checker::meaning::Question;
use crate::checker::model::{Multiset, Property};
use crate::checker::sets::Start;
use crate::linear::{self, number_of};
use crate::protocol::{self, NamedSet, SetAtom};

impl Finder<'_> {
    /// A witness whose runs have regions of one kind, where they need any.
    pub(super) fn fails(
        &self,
        question: analysis::Question,
        property: &Property,
        witness: &analysis::Evidence,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        let input = linear::input_of(&witness.input)?;
        let mut runs = Vec::new();
        for route in &witness.routes {
            if let Some(failure) = route.path_failure.filter(|_| self.gives_run_in_full(question)) {
                let run = self.waiting(property, &input, (route, failure), kind, budget)?;
                return Ok(run.map(|run| Evidence::Fails { input, runs: vec![run] }));
            }
            let run = needed_part(property, route);
            let end = run.end(self.protocol).expect("a witness's runs have been replayed");
            let mut region = None;
            if let Some(asked) = self.asked_of_end(question, property, route, &end) {
                region = self.region(&input, &multiset(&end)?, asked, kind, budget)?;
                if region.is_none() {
                    return Ok(None);
                }
            }
            let settles_on =
                route.output.filter(|_| question.assertion().is_none()).map(|it| it.index());
            runs.push(Run { steps: steps(&run)?, waiting: None, settles_on, region });
        }
        Ok(Some(Evidence::Fails { input, runs }))
    }

    /// Whether the run against a path form is given in full, since its start may reach too much for
    /// a region. The checker cannot follow a stable set along it.
    fn gives_run_in_full(&self, question: analysis::Question) -> bool {
        let assertion = question.assertion().map(|id| self.protocol.assertion(id));
        let mut atoms =
            assertion.into_iter().flat_map(|it| it.formulas()).flat_map(|it| it.atoms());
        !self.net.is_bounded()
            && !atoms.any(|atom| matches!(atom, SetAtom::Named(NamedSet::Stable(_))))
    }

    /// A run against a path form in full, with a region of one kind around its end if it needs one.
    fn waiting(
        &self,
        property: &Property,
        input: &Input,
        (route, failure): (&Route, PathFailure),
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Run>, Stop> {
        // Without a bound no sets serve here, so the region is a listing, and fits any question.
        let (mut since, mut region) = (0, None);
        if let PathFailure::Waits { since: first } = failure {
            let end = multiset(&route.cycle.start)?;
            (since, region) =
                (first, self.region(input, &end, Question::Has(property), kind, budget)?);
            if region.is_none() {
                return Ok(None);
            }
        }
        let before = route.run.prefix(since);
        let mut waiting = steps(&route.run)?.split_off(before.steps.len().saturating_sub(1));
        // The wait may begin in the middle of a step.
        if let (Some(step), Some(taken)) = (waiting.first_mut(), before.steps.last()) {
            step.1 -= number_of(taken.times)?;
        }
        waiting.retain(|&(_, times)| times > 0);
        Ok(Some(Run { steps: steps(&before)?, waiting: Some(waiting), settles_on: None, region }))
    }

    /// What the checker will ask of the end of a run, if a look at it is not enough.
    fn asked_of_end<'p>(
        &self,
        question: analysis::Question,
        property: &'p Property,
        route: &Route,
        end: &protocol::Configuration,
    ) -> Option<Question<'p>> {
        let Some(id) = question.assertion() else {
            return Some(
                route.output.map_or(Question::HasDiverged, |it| Question::IsStable(it.index())),
            );
        };
        if !matches!(property, Property::Always(_) | Property::Never(_)) {
            return Some(Question::Has(property));
        }
        let output = self.protocol.consensus(end)?;
        let atoms = self.protocol.assertion(id).set.atoms();
        atoms
            .contains(&&SetAtom::Named(NamedSet::Stable(output)))
            .then_some(Question::IsStable(output.index()))
    }

    fn region(
        &self,
        input: &Input,
        at: &Multiset,
        asked: Question,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Region>, Stop> {
        Ok(match kind {
            Kind::Linear | Kind::Quotients => None,
            Kind::Listing(most) => {
                listing::reachable(self.net, at, most, budget)?.map(Region::Listing)
            }
            Kind::Sets(extent, closing) => fixpoints::region(
                (self.protocol, self.net),
                Start::At(input, at),
                asked,
                (extent, closing),
                budget,
            )?
            .map(Region::Sets),
        })
    }
}

/// The part of a route that goes into the certificate. Where the way matters as much as the end,
/// the region around the start tells of both.
fn needed_part(property: &Property, route: &Route) -> protocol::Run {
    match property {
        Property::Eventually(_) | Property::Until(..) | Property::LeadsTo(..) => {
            route.run.prefix(0)
        }
        _ => route.run.clone(),
    }
}

fn steps(run: &protocol::Run) -> Result<Vec<(usize, i64)>, Stop> {
    run.steps.iter().map(|step| Ok((step.rule.index(), number_of(step.times)?))).collect()
}

fn multiset(configuration: &protocol::Configuration) -> Result<Multiset, Stop> {
    configuration
        .occupied()
        .map(|(state, agents)| Ok((state.index(), number_of(agents)?)))
        .collect()
}
