//! Finds the evidence for one answer: which kinds are tried, in which order, and how hard.

use super::fixpoints::{self, Extent};
use super::listing;
use crate::analysis::{self, Answer, Findings, MethodKind, PathFailure, Route, Space};
use crate::budget::{Budget, Progress, Stop};
use crate::checker::certificate::{
    Claim, Evidence, Group, Input, Proof, Region, Run, SearchedInput,
};
use crate::checker::meaning::Question;
use crate::checker::model::{Multiset, Property};
use crate::checker::sets::Start;
use crate::checker::{self, Net};
use crate::linear::{self, Statement};
use crate::protocol::{self, Count, NamedSet, Protocol, SetAtom};
use crate::sets::Engine;
use crate::sets::diagram::{Closing, Diagrams};

/// The work for each kind of evidence in the first round, and by how much it grows in each round.
const FIRST_WORK: u64 = 16_000_000;
const GROWTH: u64 = 4;
/// The work of the last round, unless the user has set a time limit.
const LAST_WORK: u64 = 1_024_000_000;
/// Checking may take so many times the work of finding, since the checker's sets are plainer.
const CHECKING_FACTOR: u64 = 8;
/// Configurations up to which a listing is the first choice, being the easiest to follow.
const SHORT_LISTING: usize = 2_000;

/// A way to give evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Linear,
    Sets(Extent, Closing),
    /// Listings of at most so many configurations in all.
    Listing(usize),
}

const BY_SETS: [Kind; 3] = [
    Kind::Sets(Extent::Fillable, Closing::Saturation),
    Kind::Sets(Extent::Reachable, Closing::Saturation),
    Kind::Sets(Extent::Fillable, Closing::Sweeps),
];

/// The search for evidence about one protocol.
pub struct Finder<'a> {
    pub protocol: &'a Protocol,
    pub findings: &'a Findings,
    /// The same protocol, as the checker has it.
    pub net: &'a Net<'a>,
    /// The kind of method whose evidence the user prefers.
    pub method: Option<MethodKind>,
    pub budget: &'a Budget,
}

impl Finder<'_> {
    /// Evidence that the checker has accepted for the answer to a question, if any is found.
    pub fn evidence(
        &self,
        question: analysis::Question,
        property: &Property,
    ) -> Result<Option<Evidence>, Stop> {
        match self.findings.answer(question) {
            None | Some(Answer::Undecided(_)) => Ok(Some(Evidence::Undecided)),
            Some(Answer::NoWitness(proof)) => {
                self.first_accepted(property, self.kinds_of_proof(), |kind, budget| {
                    self.holds(question, property, proof, kind, budget)
                })
            }
            Some(Answer::Witness(witness)) => {
                let kinds = self.kinds(&[Kind::Listing(SHORT_LISTING)]);
                self.first_accepted(property, kinds, |kind, budget| {
                    self.fails(question, property, witness, kind, budget)
                })
            }
        }
    }

    /// The plainest kinds, and then the others.
    fn kinds(&self, plainest: &[Kind]) -> Vec<Kind> {
        let safe = Kind::Sets(Extent::Safe, Closing::Saturation);
        let safe = Vec::from_iter(self.protocol.changes_population().then_some(safe));
        [plainest, &safe, &BY_SETS, &[Kind::Listing(usize::MAX)]].concat()
    }

    /// The kinds of proof, the plainest first. Which method gave the answer has no say in this.
    fn kinds_of_proof(&self) -> Vec<Kind> {
        let mut kinds = self.kinds(&[Kind::Listing(SHORT_LISTING), Kind::Linear]);
        kinds.sort_by_key(|kind| {
            let own = match kind {
                Kind::Linear => MethodKind::Linear,
                Kind::Sets(..) => MethodKind::Sets,
                Kind::Listing(_) => MethodKind::Search,
            };
            Some(own) != self.method
        });
        kinds
    }

    /// Tries the kinds in turn, with more work in each round. A kind drops out once more work
    /// cannot help it.
    fn first_accepted(
        &self,
        property: &Property,
        mut kinds: Vec<Kind>,
        find: impl Fn(Kind, &Budget) -> Result<Option<Evidence>, Stop>,
    ) -> Result<Option<Evidence>, Stop> {
        let attempt = |kind, work: u64| -> Result<Option<Evidence>, Stop> {
            let Some(evidence) = find(kind, &self.budget.with_work(work))? else { return Ok(None) };
            let claim = Claim { name: None, property: property.clone(), evidence };
            let checking = self.budget.with_work(work.saturating_mul(CHECKING_FACTOR));
            let checked =
                linear::watched(&checking, |watch| checker::check_claim(self.net, &claim, watch))?;
            Ok(checked.ok().map(|()| claim.evidence))
        };
        let (mut work, mut limit) = (FIRST_WORK, None);
        while !kinds.is_empty() {
            if work > LAST_WORK && !self.budget.deadline.has_time_limit() {
                return Err(Stop::Work);
            }
            for kind in std::mem::take(&mut kinds) {
                match attempt(kind, work) {
                    Ok(Some(evidence)) => return Ok(Some(evidence)),
                    Ok(None) => {}
                    Err(Stop::Work) => kinds.push(kind),
                    Err(stop @ (Stop::Memory | Stop::Overflow)) => limit = Some(stop),
                    Err(stop @ (Stop::Cancelled | Stop::Time | Stop::Threads)) => return Err(stop),
                }
            }
            work = work.saturating_mul(GROWTH);
        }
        limit.map_or(Ok(None), Err)
    }

    /// A proof of one kind. Where the file leaves outputs open, it shows those that were found too.
    fn holds(
        &self,
        question: analysis::Question,
        property: &Property,
        known: &analysis::Proof,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        let mut further_cases = Vec::new();
        let mut property = property.clone();
        if let (Property::Computes(cases), Some(computed)) =
            (&mut property, self.findings.computes.predicate())
            && !self
                .protocol
                .claim
                .as_ref()
                .and_then(|it| it.cases.last())
                .is_some_and(|last| last.is_otherwise())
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
            (Kind::Linear, _) => linear::search(self.net, &property, budget)?.map(Proof::Linear),
            (Kind::Sets(extent, closing), _) => {
                self.sets(question, &property, (extent, closing), budget)?
            }
            (Kind::Listing(most), _) => self.search(most, budget)?,
        };
        Ok(proof.map(|proof| Evidence::Holds { further_cases, proof }))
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
                let input = numbers(&input.0)?;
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

    /// A witness whose runs have regions of one kind, where they need any.
    fn fails(
        &self,
        question: analysis::Question,
        property: &Property,
        witness: &analysis::Evidence,
        kind: Kind,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        let input = numbers(&witness.input.0)?;
        let mut runs = Vec::new();
        for route in &witness.routes {
            if let Some(failure) = route.path_failure.filter(|_| self.has_no_bound(question)) {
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
    fn has_no_bound(&self, question: analysis::Question) -> bool {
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
            step.1 -= number(taken.times)?;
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
            Kind::Linear => None,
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
    run.steps.iter().map(|step| Ok((step.rule.index(), number(step.times)?))).collect()
}

fn number(count: Count) -> Result<i64, Stop> {
    i64::try_from(count).map_err(|_| Stop::Overflow)
}

fn numbers(counts: &[Count]) -> Result<Vec<i64>, Stop> {
    counts.iter().copied().map(number).collect()
}

fn multiset(configuration: &protocol::Configuration) -> Result<Multiset, Stop> {
    configuration.occupied().map(|(state, agents)| Ok((state.index(), number(agents)?))).collect()
}
