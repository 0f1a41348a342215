//! Evidence that a claim holds: a linear proof, counting sets, or a search of every input.

use super::finder::{Finder, Kind};
use crate::analysis::{self, Space};
use crate::budget::{Budget, Progress, Stop};
use crate::certificate::fixpoints::{self, Extent};
use crate::certificate::listing;
use crate::checker::certificate::{Evidence, Group, Proof, Region, SearchedInput};
use crate::checker::meaning::Question;
use crate::checker::model::Property;
use crate::checker::sets::Start;
use crate::checker::{self, Net};
use crate::linear::{self, Statement};
use crate::sets::Engine;
use crate::sets::diagram::{Closing, Diagrams};

impl Finder<'_> {
    /// A proof of one kind. Where the file leaves outputs open, it shows those that were found too.
    pub(super) fn holds(
        &self,
        question: analysis::Question,
        property: &Property,
        known: &analysis::Proof,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        let mut further_cases = Vec::new();
        let mut property = property.clone();
        let last_case = self.protocol.claim.as_ref().and_then(|claim| claim.cases.last());
        let leaves_outputs_open = !last_case.is_some_and(|last| last.is_otherwise());
        if leaves_outputs_open
            && let Property::Computes(cases) = &mut property
            && let Some(computed) = self.findings.computes.predicate()
            && let Property::Computes(found) =
                linear::property_of(self.protocol, &Statement::Computes(computed.formula.clone()))?
        {
            cases.extend(found.iter().cloned());
            further_cases = found;
        }
        let proof = match (kind, known) {
            (Kind::Linear, analysis::Proof::Linear(known))
                if known.checked().statement.property == property =>
            {
                Some(Proof::Linear(known.checked().proof.clone()))
            }
            _ => self.proof(question, &property, kind, budget)?,
        };
        Ok(proof.map(|proof| Evidence::Holds { further_cases, proof }))
    }

    /// Searches for a proof of one kind.
    pub(super) fn proof(
        &self,
        question: analysis::Question,
        property: &Property,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Proof>, Stop> {
        match kind {
            Kind::Linear => Ok(linear::search(self.net, property, budget)?.map(Proof::Linear)),
            Kind::Sets(extent, closing) => self.sets(question, property, (extent, closing), budget),
            Kind::Listing(most) => self.search(most, budget),
            Kind::Quotients => self.by_quotients(question, property),
        }
    }

    /// One region for all inputs or, if the assertion speaks of the input, one for each group of
    /// inputs in which it means the same.
    fn sets(
        &self,
        question: analysis::Question,
        property: &Property,
        how: (Extent, Closing),
        budget: &Budget,
    ) -> Result<Option<Proof>, Stop> {
        let (protocol, asked) = (self.protocol, Question::Has(property));
        let region =
            |start: Start| fixpoints::region((protocol, self.net), start, asked, how, budget);
        let assertion = question.assertion().map(|id| protocol.assertion(id));
        let Some(assertion) = assertion.filter(|it| it.mentions_input()) else {
            return Ok(region(Start::AllInputs)?.map(Proof::Sets));
        };
        let mut space = Space::<Diagrams>::general(protocol, budget, &Progress::default());
        let Some(found) = space.input_groups(assertion)? else { return Ok(None) };
        let mut groups = Vec::new();
        for (_, condition) in found {
            let condition = linear::formula_of(&condition);
            let Some(sets) = region(Start::Group(&condition))? else { return Ok(None) };
            groups.push(Group { condition, sets });
        }
        Ok(Some(Proof::Groups(groups)))
    }

    /// Every input with all that it reaches, unless that is more than `most` configurations.
    fn search(&self, mut most: usize, budget: &Budget) -> Result<Option<Proof>, Stop> {
        let mut space = Space::<Diagrams>::general(self.protocol, budget, &Progress::default());
        let mut left = space.admitted()?;
        if !space.is_finite(&left, space.layout.variables.clone())? {
            return Ok(None);
        }
        let (mut inputs, mut memory, mut listed) = (Vec::new(), budget.reservation(), 0);
        while !space.engine.is_empty(&left) {
            for input in space.take_smallest_inputs(&mut left)? {
                if !self.protocol.inputs.admits(&input) {
                    continue;
                }
                let input = linear::input_of(&input)?;
                let start = self.net.initial(&input).map_err(|_| Stop::Overflow)?;
                let Some(all) = listing::reachable(self.net, &start, most, budget)? else {
                    return Ok(None);
                };
                most -= all.len();
                listed +=
                    all.iter().map(|it| 2 * size_of_val(it) + size_of_val(&it[..])).sum::<usize>();
                memory.resize(listed)?;
                inputs.push(SearchedInput { input, region: Region::Listing(all) });
            }
        }
        let no_others = self.no_others(&inputs, budget)?;
        Ok(no_others.map(|proof| Proof::Search { inputs, no_others: Box::new(proof) }))
    }

    /// A proof that only these inputs are admitted. Where the conditions are counting constraints,
    /// the checker sees that for itself, from an empty region.
    fn no_others(&self, inputs: &[SearchedInput], budget: &Budget) -> Result<Option<Proof>, Stop> {
        if self.protocol.inputs.is_counting() {
            return Ok(Some(Proof::Sets(fixpoints::empty_region(self.protocol))));
        }
        let others =
            checker::other_inputs(self.net.protocol, inputs.iter().map(|it| &it.input[..]));
        let Ok(net) = linear::watched(budget, |watch| Net::new(&others, watch))? else {
            return Ok(None);
        };
        Ok(linear::search(&net, &Property::NoInput, budget)?.map(Proof::Linear))
    }
}
