//! What can still become of one configuration.

use super::is_walkable;
use crate::analysis::decide::Endings;
use crate::analysis::{Goal, Navigator, Space};
use crate::budget::Stop;
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::{Configuration, Direction, Output, SetFormula};
use crate::sets::Engine;

/// Up to so many configurations, a search is likely to be cheaper than the sets.
const MOST_BEFORE_SETS: usize = 2_000;
/// Where a search is the only method.
const MOST_SEARCHED: usize = 100_000;
const MOST_REMEMBERED_GIANTS: usize = 256;

/// The ways in which fair runs can end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcomes {
    /// By output.
    pub can_settle: [bool; 2],
    pub can_stay_unsettled: bool,
}

impl Outcomes {
    /// The output that every fair run settles on.
    pub fn certain(self) -> Option<Output> {
        let [zero, one] = self.can_settle;
        (zero != one && !self.can_stay_unsettled).then(|| Output::from(one))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prospects {
    /// If the protocol has outputs.
    pub outcomes: Option<Outcomes>,
    /// For each assertion, whether a run can still refute it, or prove `reachable`. It is not known
    /// for a large population and a formula that is not counting.
    pub telltales: Vec<Option<bool>>,
}

/// Answers by search for small populations, and by sets for any size if the protocol allows.
/// Where neither works, there is no answer.
pub struct Prospector<'p, E: Engine> {
    pub space: Space<'p, E>,
    rules: RuleIndex<'p>,
    has_sets: bool,
    endings: Option<Endings<E::Set>>,
    explored: Option<Explored<'p>>,
    /// These reach too many configurations, and so does each with more agents added.
    giants: Vec<Configuration>,
}

impl<'p, E: Engine> Prospector<'p, E> {
    pub fn new(space: Space<'p, E>) -> Self {
        let (rules, has_sets) = (RuleIndex::new(space.protocol), is_walkable(space.protocol));
        Self { space, rules, has_sets, endings: None, explored: None, giants: Vec::new() }
    }

    pub fn prospects(&mut self, at: &Configuration) -> Result<Option<Prospects>, Stop> {
        if let Some(explored) = self.explore(at)? {
            return by_search(explored, at).map(Some);
        }
        self.has_sets.then(|| self.by_sets(at)).transpose()
    }

    /// Whether it is a consensus that no run leaves.
    pub fn is_stable(&mut self, at: &Configuration) -> Result<Option<bool>, Stop> {
        let protocol = self.space.protocol;
        let Some(output) = protocol.consensus(at) else { return Ok(Some(false)) };
        let fillable = protocol.fillable_from(at.occupied().map(|(state, _)| state));
        if protocol.state_ids().all(|q| !fillable[q.index()] || protocol.output(q) == Some(output))
        {
            return Ok(Some(true));
        }
        if let Some(explored) = self.explore(at)? {
            return Ok(Some(!explored.can_reach(at, Goal::Holding(output.opposite()))?));
        }
        self.has_sets.then(|| self.is_in(&SetFormula::stable(output), at)).transpose()
    }

    fn explore(&mut self, at: &Configuration) -> Result<Option<&mut Explored<'p>>, Stop> {
        let budget = self.space.budget();
        self.explored.take_if(|explored| explored.graph.find(at).is_none());
        if let Some(explored) = &mut self.explored {
            explored.meter = budget.meter();
        } else if !self.giants.iter().any(|giant| giant.0.iter().zip(&at.0).all(|(a, b)| a <= b)) {
            let assertions = &self.space.protocol.assertions;
            let sets_do = self.has_sets && assertions.iter().all(|each| each.set.is_counting());
            let most = if sets_do { MOST_BEFORE_SETS } else { MOST_SEARCHED };
            budget.set_stage(format!("searching a population of {}", at.agents()));
            match Explored::new(&self.rules, [at.clone()], most, budget) {
                Ok(explored) => self.explored = Some(explored),
                Err(Stop::Work) => {
                    self.giants.insert(0, at.clone());
                    self.giants.truncate(MOST_REMEMBERED_GIANTS);
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(self.explored.as_mut())
    }

    fn by_sets(&mut self, at: &Configuration) -> Result<Prospects, Stop> {
        let protocol = self.space.protocol;
        if protocol.outputs.is_some() && self.endings.is_none() {
            self.endings = Some(Endings::new(&mut self.space)?);
        }
        let outcomes = self.endings.as_ref().map(|endings| Outcomes {
            can_settle: endings.can_settle.each_ref().map(|set| self.space.contains(set, at)),
            can_stay_unsettled: self.space.contains(&endings.can_go_unsettled, at),
        });
        let telltales = protocol.assertions.iter().map(|assertion| {
            let leading = assertion.telltale().closure(Direction::Backward);
            leading.is_counting().then(|| self.is_in(&leading, at)).transpose()
        });
        Ok(Prospects { outcomes, telltales: telltales.collect::<Result<_, _>>()? })
    }

    fn is_in(&mut self, formula: &SetFormula, at: &Configuration) -> Result<bool, Stop> {
        let set = self.space.set(formula)?;
        Ok(self.space.contains(&set, at))
    }
}

fn by_search(explored: &mut Explored<'_>, at: &Configuration) -> Result<Prospects, Stop> {
    let protocol = explored.protocol;
    let mut reaches = |goal| explored.can_reach(at, goal);
    let outcomes = match protocol.outputs {
        None => None,
        Some(_) => Some(Outcomes {
            can_settle: [
                reaches(Goal::Settled(Output::Zero))?,
                reaches(Goal::Settled(Output::One))?,
            ],
            can_stay_unsettled: reaches(Goal::Unsettled)?,
        }),
    };
    let telltales = protocol.assertions.iter().map(|each| reaches(Goal::Telltale(each)).map(Some));
    Ok(Prospects { outcomes, telltales: telltales.collect::<Result<_, _>>()? })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::strategy::plain_diagrams;
    use crate::budget::Budget;
    use crate::examples;
    use crate::load::parsed;

    #[test]
    fn the_sets_and_the_search_agree_on_the_examples() {
        let protocols = examples::ALL.iter().map(|example| parsed(example.text));
        for protocol in protocols.filter(is_walkable) {
            let mut prospector = Prospector::new(plain_diagrams(&protocol, &Budget::unlimited()));
            let states = protocol.states.len();
            for code in 0..states.pow(3).min(200) {
                let mut at = Configuration::empty(states);
                (0..3).for_each(|place| at.0[code / states.pow(place) % states] += 1);
                let searched = by_search(prospector.explore(&at).unwrap().unwrap(), &at);
                assert_eq!(prospector.by_sets(&at), searched, "{} at {at:?}", protocol.title);
                if let Some(output) = protocol.consensus(&at) {
                    let in_set = prospector.is_in(&SetFormula::stable(output), &at);
                    assert_eq!(prospector.is_stable(&at), in_set.map(Some));
                }
            }
        }
    }
}
