//! Finding the way among too many configurations to list, with sets as the map.
//!
//! Every choice depends on what the sets mean and not on how they are stored, so the runs are the
//! same whichever strategy found the failure.

use super::paths::{path, single, wander};
use super::{Goal, Navigator};
use crate::analysis::decide::Endings;
use crate::analysis::space::Space;
use crate::budget::{Budget, Stop};
use crate::protocol::Direction::{Backward, Forward};
use crate::protocol::{Configuration, Output, Protocol, Run};
use crate::sets::Engine;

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
                let Endings { settled, can_settle, .. } = self.endings()?;
                return Ok([settled, can_settle].map(|sets| sets[output.index()].clone()));
            }
            Goal::Unsettled => {
                let Endings { unsettled, can_go_unsettled, .. } = self.endings()?;
                return Ok([unsettled.clone(), can_go_unsettled.clone()]);
            }
            Goal::Telltale(assertion) => {
                let leading = self.space.set(&assertion.telltale().closure(Backward))?;
                return Ok([self.space.set(&assertion.telltale())?, leading]);
            }
            Goal::Holding(output) => {
                let nobody = self.space.consensus(output.opposite())?;
                self.space.engine.complement(&nobody)?
            }
            Goal::Outside(set) => self.space.set(&set.clone().negated())?,
            Goal::At(configuration) => single(self.space, configuration)?,
        };
        let ahead = self.ahead_of(from)?;
        let leading = self.space.closure_within(Backward, &nearby, &ahead)?;
        Ok([nearby, leading])
    }

    fn ahead_of(&mut self, from: &Configuration) -> Result<E::Set, Stop> {
        let start = single(self.space, from)?;
        self.space.closure(Forward, &start)
    }

    /// A run from `from` that ends as soon as it is in a bottom component.
    fn descend(&mut self, from: &Configuration) -> Result<Option<Run>, Stop> {
        let protocol = self.space.protocol;
        let mut run = Run::new(from.clone());
        loop {
            let Ok(mut at) = run.end(protocol) else { return Ok(None) };
            // Each pass costs two fixpoints, and chance gets past many components for nothing.
            run.extend(&wander(protocol, &mut at, self.budget())?);
            if protocol.is_silent(&at) {
                return Ok(Some(run));
            }
            let (here, ahead) = (single(self.space, &at)?, self.ahead_of(&at)?);
            let returning = self.space.closure_within(Backward, &here, &ahead)?;
            let beyond = self.space.engine.difference(&ahead, &returning)?;
            if self.space.engine.is_empty(&beyond) {
                let mut outside = usize::from(!self.space.contains(&ahead, from));
                let count = |_, at: &_| outside += usize::from(!self.space.contains(&ahead, at));
                let replayed = run.replay(protocol, count);
                run.steps.truncate(outside);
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

    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        if let Goal::Telltale(assertion) = goal {
            let sealed = self.space.set(&assertion.telltale().closure(Backward).for_ever())?;
            return Ok(self.space.contains(&sealed, at));
        }
        let mut endings = 0;
        for ending in Output::BOTH.map(Goal::Settled).into_iter().chain([Goal::Unsettled]) {
            endings += usize::from(self.can_reach(at, ending)?);
        }
        Ok(endings == 1 && self.can_reach(at, goal)?)
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        let [target, leading] = self.target(from, goal)?;
        let Some(mut run) = path(self.space, from, &target, &leading)? else { return Ok(None) };
        let needs_bottom = match goal {
            Goal::Unsettled => true,
            Goal::Telltale(assertion) => assertion.modality.is_long_run(),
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
