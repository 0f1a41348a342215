//! The way of a row from round 0 of its fixpoint, link by link, with a run as its example.
//!
//! The example leads: it is taken back, one rule at a time, into ever earlier rounds. The rows of
//! the links are those around it.

use super::firing::Firing;
use super::regroup::regrouped;
use crate::analysis::activity::Activity;
use crate::analysis::evidence::path_along;
use crate::analysis::space::{Space, counter};
use crate::analysis::stepper::{RoundKind, Stepper};
use crate::budget::{Stop, cost};
use crate::protocol::{Configuration, Count, Direction, Multiset, Protocol, Rule, Run, Step};
use crate::sets::{Engine, Interval, Listing, Minterm, restrict};

/// Up to so many firings in a row are tried one by one.
const FEW_FIRINGS: Count = 64;

/// How a row of a fixpoint comes from round 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub direction: Direction,
    /// From a row of round 0 to the row itself.
    pub links: Vec<Link>,
    /// Through the links' examples: from the first to the last for post\*, and back for pre\*.
    pub run: Run,
    /// The round that took all remaining ones at once, if any link is in it.
    pub saturated_round: Option<usize>,
}

/// One row on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub round: usize,
    pub row: Minterm,
    /// What the rule makes of the row before. It holds the example, and the row may be wider.
    pub firing: Option<Firing>,
    /// It is sparse, since there can be thousands of links over thousands of states.
    example: Multiset,
}

impl Link {
    pub(super) fn new(round: usize, row: Minterm, example: &Configuration) -> Self {
        Self { round, row, firing: None, example: example.occupied().collect() }
    }

    /// A member of the row, which no earlier round has.
    pub fn example(&self, protocol: &Protocol) -> Configuration {
        Configuration::of(protocol.states.len(), self.example.iter())
    }
}

impl Derivation {
    /// The steps of the run that lead to the example of a link.
    pub fn steps_to(&self, link: usize) -> &[Step] {
        let steps = &self.run.steps;
        match self.direction {
            Direction::Forward => &steps[..link],
            Direction::Backward => &steps[..steps.len() - link],
        }
    }

    /// A link's row, but with the bounds that the states of its rule had in the row before.
    pub fn before_firing(&self, link: usize) -> Minterm {
        let Link { row, firing, .. } = &self.links[link];
        let counters = firing.iter().flat_map(|it| &it.bounds).map(|&(state, _)| counter(state));
        counters.fold(row.clone(), |row, at| row.with(at, self.links[link - 1].row.interval(at)))
    }

    /// Whether the firing of a link gives all of its row, and not only a part.
    pub fn gives_whole_row(&self, link: usize) -> bool {
        let Link { row, firing: Some(firing), .. } = &self.links[link] else { return true };
        firing.result(&self.links[link - 1].row).includes(row)
    }

    /// Takes the run again with the concrete step. It must pass through every example, each example
    /// must lie in its row and in the fired bounds, and the least of those must fire as well.
    fn is_confirmed(&self, protocol: &Protocol) -> bool {
        let mut visited = vec![self.run.start.occupied().collect::<Multiset>()];
        let replayed = self.run.replay(protocol, |_, at| visited.push(at.occupied().collect()));
        if self.direction == Direction::Backward {
            visited.reverse();
        }
        let is_link_sound = |pair: &[Link]| {
            let [before, link @ Link { firing: Some(firing), .. }] = pair else { return false };
            let fired = firing.result(&before.row);
            let least = protocol.state_ids().map(|state| fired.interval(counter(state)).least);
            let mut corner = Configuration(least.collect());
            let rule = protocol.rule(firing.step.rule).along(self.direction);
            fired.contains(&link.example(protocol).0)
                && rule.unfire(&mut corner, firing.times)
                && before.row.contains(&corner.0)
        };
        replayed.is_ok()
            && visited.iter().eq(self.links.iter().map(|link| &link.example))
            && self.links.iter().all(|link| link.row.contains(&link.example(protocol).0))
            && self.links.windows(2).all(is_link_sound)
    }
}

impl<S: Clone> Stepper<S> {
    /// The derivation that ends in this link, unless it fails its replay.
    pub(super) fn derivation<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        direction: Direction,
        last: Link,
    ) -> Result<Option<Derivation>, Stop> {
        let protocol = space.protocol;
        let Some(back) = self.way_back(space, direction, &last)? else { return Ok(None) };
        let mut at = last.example(protocol);
        let steps = back.steps.iter().rev();
        if !back
            .steps
            .iter()
            .all(|it| protocol.rule(it.rule).along(direction).unfire(&mut at, it.times))
        {
            return Ok(None);
        }
        let run = match direction {
            Direction::Forward => {
                Run { start: at.clone(), steps: steps.clone().copied().collect() }
            }
            Direction::Backward => back.clone(),
        };
        let mut memory = space.budget().reservation();
        let mut meter = space.budget().meter();
        let (mut links, mut bytes) = (Vec::<Link>::new(), 0);
        for step in std::iter::once(None).chain(steps.map(Some)) {
            meter.spend(1 + cost::computing(protocol.states.len()))?;
            let mut fired = None;
            if let (Some(&step), Some(before)) = (step, links.last()) {
                let rule = protocol.rule(step.rule);
                let has_fired = rule.along(direction).fire(&mut at, step.times);
                let firing = Firing::new(rule, direction, step, &before.row).filter(|_| has_fired);
                let Some(firing) = firing else { return Ok(None) };
                fired = Some((firing.result(&before.row), firing));
            }
            let round = self.first_round_with(space, &at);
            let Some(own) = self.rounds.get(round) else { return Ok(None) };
            let row = match &fired {
                _ if links.len() == back.steps.len() => last.row.clone(),
                // A round of many firings has no rows of its own for those in between.
                Some((result, _)) if own.kind == RoundKind::Saturation => result.clone(),
                _ => space.minterm_around(&own.set, &at)?,
            };
            bytes += 2 * (size_of::<Link>() + size_of_val(row.bounds()));
            memory.resize(bytes)?;
            links.push(Link {
                firing: fired.map(|(_, firing)| firing),
                ..Link::new(round, row, &at)
            });
        }
        let is_saturated = self.rounds[last.round].kind == RoundKind::Saturation;
        let saturated_round = is_saturated.then_some(last.round);
        let derivation = Derivation { direction, links, run, saturated_round };
        Ok(derivation.is_confirmed(protocol).then_some(derivation))
    }

    /// The steps that take a link's example into round 0, against the fixpoint's direction.
    fn way_back<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        direction: Direction,
        last: &Link,
    ) -> Result<Option<Run>, Stop> {
        let protocol = space.protocol;
        let mut at = last.example(protocol);
        let mut back = Run::new(at.clone());
        space.progress.set(Activity::FindingRun(at.agents()));
        while let Some(before) = self.first_round_with(space, &at).checked_sub(1) {
            let Some([before, own]) = self.rounds[before..].first_chunk() else { return Ok(None) };
            let steps = if own.kind == RoundKind::Saturation {
                let path = path_along(space, direction.reversed(), &at, &before.set, &own.set)?;
                let mut meter = space.budget().meter();
                let path =
                    path.map(|run| regrouped(protocol, direction.reversed(), run, &mut meter));
                path.transpose()?.map(|run| run.steps)
            } else {
                step_into(space, direction.reversed(), own.kind, &at, &before.set)?
                    .map(|it| vec![it])
            };
            let Some(steps) = steps else { return Ok(None) };
            for step in steps {
                if !protocol.rule(step.rule).along(direction).unfire(&mut at, step.times) {
                    return Ok(None);
                }
                back.steps.push(step);
                if space.contains(&before.set, &at) {
                    break;
                }
            }
        }
        Ok(Some(back))
    }
}

/// The first rule of a round that, repeated, takes a configuration into a set.
fn step_into<E: Engine>(
    space: &mut Space<'_, E>,
    direction: Direction,
    kind: RoundKind,
    from: &Configuration,
    target: &E::Set,
) -> Result<Option<Step>, Stop> {
    let mut meter = space.budget().meter();
    for (id, rule) in space.protocol.rules_by_id().filter(|&(id, _)| kind.fires(id)) {
        meter.tick()?;
        let rule = rule.along(direction);
        let most = if rule.left == rule.right { 0 } else { rule.most_firings(from) };
        let tried = if most <= FEW_FIRINGS {
            (1..=most).collect()
        } else {
            firings_to_try(space, &rule, from, target)?
        };
        for times in tried {
            meter.spend(1 + cost::computing(from.0.len()))?;
            let mut at = from.clone();
            if rule.fire(&mut at, times) && space.contains(target, &at) {
                return Ok(Some(Step { rule: id, times }));
            }
        }
    }
    Ok(None)
}

/// The numbers of firings at which a count first meets a bound of the target, in order. A
/// configuration can enter the target at no other, however many agents it has.
fn firings_to_try<E: Engine>(
    space: &mut Space<'_, E>,
    rule: &Rule,
    from: &Configuration,
    target: &E::Set,
) -> Result<Vec<Count>, Stop> {
    let unchanged =
        space.protocol.state_ids().filter(|&q| rule.left.count(q) == rule.right.count(q));
    let fixed = unchanged.map(|state| (counter(state), Interval::exactly(from[state]))).collect();
    let mut listing = Listing::new(restrict(&mut space.engine, target, &fixed)?);
    listing.extend(&mut space.engine, usize::MAX)?;
    let mut tried = vec![1];
    for minterm in listing.minterms() {
        for (state, _) in rule.left.iter().chain(rule.right.iter()) {
            let bound = minterm.interval(counter(state));
            let (taken, given) = (rule.left.count(state), rule.right.count(state));
            if given > taken {
                tried.push(bound.least.saturating_sub(from[state]).div_ceil(given - taken));
            } else if let Some(most) = bound.most.filter(|_| taken > given) {
                tried.push(from[state].saturating_sub(most).div_ceil(taken - given));
            }
        }
    }
    tried.retain(|&times| times > 0);
    tried.sort_unstable();
    tried.dedup();
    Ok(tried)
}
