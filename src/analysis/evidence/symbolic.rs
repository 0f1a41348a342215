//! Finding the way among too many configurations to list, with sets as the map.
//!
//! Every choice depends on what the sets mean and not on how they are stored, so the runs are the
//! same whichever strategy found the failure.

use super::navigator::{Goal, Navigator};
use super::paths::{path, random_steps};
use crate::analysis::endings::Endings;
use crate::analysis::space::Space;
use crate::budget::{Budget, Stop, cost};
use crate::protocol::Direction::{Backward, Forward};
use crate::protocol::{Assertion, Configuration, Protocol, Run};
use crate::sets::Engine;

/// The navigator for populations of any size. It follows steps that stay in pre\* of the goal.
pub struct Symbolic<'s, 'p, E: Engine> {
    space: &'s mut Space<'p, E>,
    endings: Option<Endings<E::Set>>,
}

impl<'s, 'p, E: Engine> Symbolic<'s, 'p, E> {
    /// If the endings are not given, they are computed when first needed.
    pub fn new(space: &'s mut Space<'p, E>, endings: Option<Endings<E::Set>>) -> Self {
        Self { space, endings }
    }

    fn endings(&mut self) -> Result<&Endings<E::Set>, Stop> {
        let endings = self.endings.take().map_or_else(|| Endings::new(self.space), Ok)?;
        Ok(self.endings.insert(endings))
    }

    /// The set that a run has to enter, and the configurations that lead there.
    fn target(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<[E::Set; 2], Stop> {
        let nearby = match goal {
            Goal::Settled(output) => {
                let Endings { settled, fate, .. } = self.endings()?;
                return Ok([settled[output].clone(), fate.can_settle[output].clone()]);
            }
            Goal::Diverged => {
                let Endings { diverged, fate, .. } = self.endings()?;
                return Ok([diverged.clone(), fate.can_diverge.clone()]);
            }
            Goal::Witness(assertion) => {
                let leading = self.space.witness_starts(assertion, &self.space.universe())?;
                return Ok([self.space.set(&assertion.witness_set())?, leading]);
            }
            Goal::Dissent(output) => {
                let consensus = self.space.consensus(output)?;
                self.space.engine.complement(&consensus)?
            }
            Goal::Outside(set) => self.space.set(&set.clone().negated())?,
            Goal::At(configuration) => self.space.single(configuration)?,
        };
        let ahead = self.ahead_of(from)?;
        let leading = self.space.closure_within(Backward, &nearby, &ahead)?;
        Ok([nearby, leading])
    }

    /// post\* of one configuration.
    fn ahead_of(&mut self, from: &Configuration) -> Result<E::Set, Stop> {
        let start = self.space.single(from)?;
        self.space.closure(Forward, &start)
    }

    /// A run that refutes a path form. With `until` it may go on after it has done so.
    fn against_path_form(
        &mut self,
        from: &Configuration,
        assertion: &Assertion,
    ) -> Result<Option<Run>, Stop> {
        let space = &mut *self.space;
        let within = space.around_inputs()?;
        let waiting = space.waiting(assertion, &within)?;
        let mut run = Run::new(from.clone());
        if let Some(trigger) = assertion.trigger() {
            let trigger = space.set(trigger)?;
            let triggered = space.engine.intersection(&trigger, &waiting.all)?;
            let leading = space.closure_within(Backward, &triggered, &within)?;
            let Some(first) = path(space, from, &triggered, &leading)? else { return Ok(None) };
            run = first;
        }
        let (Ok(mut at), mut meter) = (run.end(space.protocol), space.budget().meter()) else {
            return Ok(None);
        };
        for (rule, before) in waiting.layers.iter().rev() {
            while !space.contains(before, &at) {
                meter.spend(1 + cost::computing(at.0.len()))?;
                if !space.protocol.rule(*rule).fire(&mut at, 1) {
                    return Ok(None);
                }
                run.push(*rule, 1);
            }
        }
        let out_of_reach = space.set(&assertion.recurring().witness_set())?;
        if space.contains(&out_of_reach, &at) {
            let Some(descent) = self.descend(&at)? else { return Ok(None) };
            run.extend(&descent);
        }
        Ok(Some(run))
    }

    /// A run from `from` that ends as soon as it is in a bottom component.
    fn descend(&mut self, from: &Configuration) -> Result<Option<Run>, Stop> {
        let protocol = self.space.protocol;
        let mut run = Run::new(from.clone());
        loop {
            let Ok(mut at) = run.end(protocol) else { return Ok(None) };
            // Each pass costs two fixpoints, while random steps get past many components cheaply.
            run.extend(&random_steps(protocol, &mut at, self.budget())?);
            if protocol.is_silent(&at) {
                return Ok(Some(run));
            }
            let (here, ahead) = (self.space.single(&at)?, self.ahead_of(&at)?);
            let returning = self.space.closure_within(Backward, &here, &ahead)?;
            let beyond = self.space.engine.difference(&ahead, &returning)?;
            if self.space.engine.is_empty(&beyond) {
                // `ahead` is a bottom component. Only the steps that start outside it are needed.
                let is_outside = |at: &Configuration| !self.space.contains(&ahead, at);
                let mut needed = usize::from(is_outside(from));
                let replayed = run.replay(protocol, |_, at| needed += usize::from(is_outside(at)));
                run.steps.truncate(needed);
                return Ok(replayed.ok().map(|_| run));
            }
            let Some(onwards) = path(self.space, &at, &beyond, &ahead)? else { return Ok(None) };
            run.extend(&onwards);
        }
    }
}

impl<E: Engine> Navigator for Symbolic<'_, '_, E> {
    fn protocol(&self) -> &Protocol {
        self.space.protocol
    }

    fn budget(&self) -> &Budget {
        self.space.budget()
    }

    fn is_exhaustive(&self) -> bool {
        false
    }

    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        let [_, leading] = self.target(from, goal)?;
        Ok(self.space.contains(&leading, from))
    }

    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<Option<bool>, Stop> {
        if let Some(assertion) = goal.path_form() {
            let out_of_reach = self.space.set(&assertion.recurring().witness_set())?;
            return Ok(Some(self.space.contains(&out_of_reach, at)));
        }
        if let Goal::Witness(assertion) = goal {
            let sealed = self.space.set(&assertion.witness_set().closure(Backward).for_ever())?;
            return Ok(Some(self.space.contains(&sealed, at)));
        }
        let fate = self.fate(at)?;
        let endings = fate.can_settle.len() + usize::from(fate.can_diverge);
        Ok(Some(endings == 1 && self.can_reach(at, goal)?))
    }

    fn is_shortest(&mut self, _: &Run, _: Goal<'_>) -> Result<bool, Stop> {
        Ok(false)
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        if let Some(assertion) = goal.path_form() {
            return self.against_path_form(from, assertion);
        }
        let [target, leading] = self.target(from, goal)?;
        let Some(mut run) = path(self.space, from, &target, &leading)? else { return Ok(None) };
        let needs_bottom = match goal {
            Goal::Diverged => true,
            Goal::Witness(assertion) => assertion.modality.is_long_run(),
            _ => false,
        };
        if needs_bottom {
            let Ok(end) = run.end(self.space.protocol) else { return Ok(None) };
            let Some(descent) = self.descend(&end)? else { return Ok(None) };
            run.extend(&descent);
        }
        Ok(Some(run))
    }
}
