//! What can still become of one configuration, for the map and the sandbox.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::activity::Activity;
use super::effort;
use super::endings::Endings;
use super::evidence::{Goal, Navigator};
use super::fate::Fate;
use super::lead::unless_spent;
use super::method::{Method, Methods};
use super::question::Question;
use super::space::{ForProtocol, Space};
use crate::budget::{Budget, Deadline, Progress, Stop};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::protocol::{Assertion, AssertionId, Configuration, Input, SetFormula};

/// So many configurations that reach too much to search are remembered.
const MOST_TOO_LARGE: usize = 256;

/// The answers to a protocol's questions, for the runs from one configuration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalAnswers {
    /// If the protocol has outputs, and the runs have an end.
    pub fate: Option<Fate>,
    /// For each assertion, whether a run can still reach its witness set. An assertion is missing
    /// if its formula is not counting and the population is large, or if it lacks its input.
    pub reaches_witness: BTreeMap<AssertionId, bool>,
    /// Whether it is known which input the run began with, as `input.x` needs.
    pub has_input: bool,
    /// Whether the population can grow without end. Only the witnesses nearby are known then.
    pub is_endless: bool,
}

/// Tells the fate of any configuration: by search if it reaches few others, and else by counting
/// sets if the protocol has them. It keeps both between calls, so that neighbours are cheap.
pub struct FateOracle<'p, E: ForProtocol> {
    methods: Methods<'p>,
    budget: Budget,
    progress: Progress<Activity>,
    rules: RuleIndex<'p>,
    /// There is none if the protocol has no counting sets.
    space: Option<Space<'p, E>>,
    endings: Option<Endings<E::Set>>,
    /// The witnesses for each path form that was tried, unless its fixpoint has not ended.
    path_witnesses: BTreeMap<AssertionId, Option<E::Set>>,
    explored: Option<Explored<'p>>,
    /// These reach too many configurations, and so does each with more agents added.
    too_large: Vec<Configuration>,
}

impl<'p, E: ForProtocol> FateOracle<'p, E> {
    pub fn new(methods: Methods<'p>, budget: &Budget, progress: &Progress<Activity>) -> Self {
        Self {
            methods,
            budget: budget.clone(),
            progress: progress.clone(),
            rules: RuleIndex::new(methods.protocol),
            space: methods.counting_sets().ok().map(|io| Space::new(io, budget, progress)),
            endings: None,
            path_witnesses: BTreeMap::new(),
            explored: None,
            too_large: Vec::new(),
        }
    }

    /// Later calls stop at this deadline.
    pub fn set_deadline(&mut self, deadline: &Deadline) {
        self.budget.deadline = deadline.clone();
        if let Some(space) = &mut self.space {
            space.engine.set_deadline(deadline.clone());
        }
        if let Some(explored) = &mut self.explored {
            explored.meter.set_deadline(deadline.clone());
        }
    }

    /// The answers from `at` in a run of `input`, or `None` if neither method can tell.
    pub fn answers(
        &mut self,
        at: &Configuration,
        input: Option<&Input>,
    ) -> Result<Option<LocalAnswers>, Stop> {
        let can_grow = self.rules.can_grow;
        match self.explore(at)? {
            Some(explored) => by_search(explored, at, input).map(Some),
            None if can_grow => self.if_endless(at, input),
            None => self.by_sets(at, input),
        }
    }

    /// What the configurations near `at` show, if they show that there is no end of them.
    fn if_endless(
        &self,
        at: &Configuration,
        input: Option<&Input>,
    ) -> Result<Option<LocalAnswers>, Stop> {
        let graph = Graph::up_to(&self.rules, at, effort::AROUND_ENDLESS, &self.budget)?;
        if graph.growth(&mut self.budget.meter())?.is_none() {
            return Ok(None);
        }
        let mut near = Explored::of_graph(self.methods.protocol, graph, &self.budget)?;
        let mut answers = by_search(&mut near, at, input)?;
        answers.reaches_witness.retain(|_, reaches| *reaches);
        Ok(Some(LocalAnswers { fate: None, is_endless: true, ..answers }))
    }

    /// Whether `at` is a consensus that no run leaves, or `None` if neither method can tell.
    pub fn is_stable(&mut self, at: &Configuration) -> Result<Option<bool>, Stop> {
        let protocol = self.methods.protocol;
        let Some(output) = protocol.consensus(at) else { return Ok(Some(false)) };
        if protocol.is_plainly_stable(at) {
            return Ok(Some(true));
        }
        if let Some(explored) = self.explore(at)? {
            return Ok(Some(!explored.can_reach(at, Goal::Dissent(output))?));
        }
        let stable = SetFormula::stable(output);
        self.space.as_mut().map(|space| is_in(space, &stable, at)).transpose()
    }

    /// A whole graph that holds `at`, unless that would be too large.
    fn explore(&mut self, at: &Configuration) -> Result<Option<&mut Explored<'p>>, Stop> {
        self.explored.take_if(|explored| explored.graph.find(at).is_none());
        let covers = |other: &Configuration| other.0.iter().zip(&at.0).all(|(a, b)| a <= b);
        if self.explored.is_none() && !self.too_large.iter().any(covers) {
            let lacks_sets = |it| !self.methods.of(it).contains(&Method::CountingSets);
            let needs_search = self.methods.questions_for(Method::SizeBySize).any(lacks_sets);
            let most =
                if needs_search { effort::SEARCH_WITHOUT_SETS } else { effort::SEARCH_BEFORE_SETS };
            self.progress.set(Activity::SearchingPopulation(at.agents()));
            self.explored = Explored::if_small(&self.rules, at, most, &self.budget)?;
            if self.explored.is_none() {
                self.too_large.insert(0, at.clone());
                self.too_large.truncate(MOST_TOO_LARGE);
            }
        }
        Ok(self.explored.as_mut())
    }

    fn by_sets(
        &mut self,
        at: &Configuration,
        input: Option<&Input>,
    ) -> Result<Option<LocalAnswers>, Stop> {
        let Some(space) = &mut self.space else { return Ok(None) };
        let protocol = self.methods.protocol;
        if protocol.outputs.is_some() && self.endings.is_none() {
            self.endings = Some(Endings::new(space)?);
        }
        let fate = self.endings.as_ref().map(|it| it.fate.fate(|set| space.contains(set, at)));
        let mut reaches_witness = BTreeMap::new();
        for id in self.methods.questions_for(Method::CountingSets).filter_map(Question::assertion) {
            let Some(assertion) = instance(protocol.assertion(id), input) else { continue };
            let within = space.universe();
            let witnesses = match self.path_witnesses.get(&id) {
                Some(known) => known.clone(),
                None => unless_spent(space.witness_starts(&assertion, &within).map(Some))?,
            };
            reaches_witness.extend(witnesses.as_ref().map(|set| (id, space.contains(set, at))));
            // With `input.x` the set is another for each input, and only a failure is kept.
            let is_lasting = witnesses.is_none() || !protocol.assertion(id).mentions_input();
            if assertion.modality.is_path_form() && is_lasting {
                self.path_witnesses.insert(id, witnesses);
            }
        }
        Ok(Some(LocalAnswers {
            fate,
            reaches_witness,
            has_input: input.is_some(),
            is_endless: false,
        }))
    }
}

fn is_in<E: ForProtocol>(
    space: &mut Space<'_, E>,
    formula: &SetFormula,
    at: &Configuration,
) -> Result<bool, Stop> {
    let set = space.set(formula)?;
    Ok(space.contains(&set, at))
}

/// What an assertion says of a run, unless that depends on an input which is not known.
fn instance<'a>(assertion: &'a Assertion, input: Option<&Input>) -> Option<Cow<'a, Assertion>> {
    match input {
        Some(input) => Some(assertion.for_input(input)),
        None => (!assertion.mentions_input()).then_some(Cow::Borrowed(assertion)),
    }
}

fn by_search(
    explored: &mut Explored<'_>,
    at: &Configuration,
    input: Option<&Input>,
) -> Result<LocalAnswers, Stop> {
    let protocol = explored.protocol;
    let fate = protocol.outputs.as_ref().map(|_| explored.fate(at)).transpose()?;
    let mut reaches_witness = BTreeMap::new();
    for (id, assertion) in protocol.assertions_by_id() {
        let Some(assertion) = instance(assertion, input) else { continue };
        reaches_witness.insert(id, explored.can_reach(at, Goal::Witness(&assertion))?);
    }
    Ok(LocalAnswers { fate, reaches_witness, has_input: input.is_some(), is_endless: false })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples;
    use crate::load::parsed;
    use crate::sets::diagram::Diagrams;

    #[test]
    fn the_sets_and_the_search_agree_on_the_examples() {
        let protocols = examples::ALL.iter().map(|example| parsed(example.text));
        for protocol in protocols.filter(|it| Methods::new(it).counting_sets().is_ok()) {
            let (budget, progress) = (Budget::unlimited(), Progress::default());
            let mut oracle =
                FateOracle::<Diagrams>::new(Methods::new(&protocol), &budget, &progress);
            let states = protocol.states.len();
            for code in 0..states.pow(3).min(200) {
                let mut at = Configuration::empty(states);
                (0..3).for_each(|place| at.0[code / states.pow(place) % states] += 1);
                let searched = by_search(oracle.explore(&at).unwrap().unwrap(), &at, None);
                assert_eq!(
                    oracle.by_sets(&at, None),
                    searched.map(Some),
                    "{} at {at:?}",
                    protocol.title
                );
                if let Some(output) = protocol.consensus(&at) {
                    let space = oracle.space.as_mut().unwrap();
                    let in_set = is_in(space, &SetFormula::stable(output), &at);
                    assert_eq!(oracle.is_stable(&at), in_set.map(Some));
                }
            }
        }
    }
}
