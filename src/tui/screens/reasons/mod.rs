//! The screens that give reasons: why a row is in a set, which sets have a configuration, and the
//! whole proof. One leads to another, so they lie on top of each other.

mod known;
mod probe;
mod proof;
mod why;

use std::sync::Arc;

use known::{KnownSteps, ReasonScreen};
use probe::ProbeScreen;
use proof::ProofScreen;
use why::WhyScreen;

use super::steps::StepsScreen;
use crate::analysis::why::Topic;
use crate::tui::component::{Asked, Context, ProtocolScreen};
use crate::tui::document::Document;
use crate::tui::worker::{InquiryReply, StepId, StepsRequest};

/// The reasons that the user has opened since they left the steps, the latest last.
#[derive(Debug)]
pub struct Reasons {
    earlier: Vec<Box<dyn ReasonScreen>>,
    top: Box<dyn ReasonScreen>,
}

impl Reasons {
    /// Opens a reason on top of the parked ones, which stay parked if there is none to give.
    pub fn open(
        parked: &mut Option<Self>,
        asked: Asked,
        (document, steps): (&Arc<Document>, &StepsScreen),
        context: &mut Context<'_>,
    ) -> Option<Self> {
        if let Asked::Earlier(depth) = asked {
            let mut own = parked.take()?;
            own.earlier.truncate(depth + 1);
            if own.earlier.len() > depth {
                own.top = own.earlier.pop()?;
            }
            return Some(own);
        }
        let is_probe = |asked: &Asked| matches!(asked, Asked::Probe(..));
        let replaces_top =
            is_probe(&asked) && parked.as_ref().is_some_and(|it| is_probe(&it.top.asked()));
        let Some(top) = screen_for(asked, KnownSteps::new(document, steps)) else {
            context.warn("This protocol has no steps with sets to look into.");
            return None;
        };
        let Some(mut own) = parked.take() else { return Some(Self { earlier: Vec::new(), top }) };
        let covered = std::mem::replace(&mut own.top, top);
        own.earlier.extend((!replaces_top).then_some(covered));
        Some(own)
    }

    /// The same reasons for a new version of the protocol, if that has their steps and states.
    pub fn resume(self, document: &Arc<Document>, steps: &StepsScreen) -> Option<Self> {
        let resumed = |screen: &dyn ReasonScreen| {
            let asked = translated(screen.asked(), &screen.known().document, document)?;
            screen_for(asked, KnownSteps::new(document, steps))
        };
        let earlier = self.earlier.iter().map(|screen| resumed(&**screen));
        Some(Self { earlier: earlier.collect::<Option<_>>()?, top: resumed(&*self.top)? })
    }

    /// What leads back to the reason that is shown.
    pub fn here(&self) -> Asked {
        Asked::Earlier(self.earlier.len())
    }

    pub fn shown(&self) -> &dyn ProtocolScreen {
        &*self.top
    }

    pub fn shown_mut(&mut self) -> &mut dyn ProtocolScreen {
        &mut *self.top
    }

    /// Takes note of how far the steps have come.
    pub fn follow(&mut self, steps: &StepsScreen) {
        self.top.known_mut().follow(steps);
    }

    pub fn wanted(&self) -> Option<StepsRequest> {
        self.top.wanted()
    }

    pub fn take(&mut self, step: StepId, reply: &InquiryReply) {
        if let InquiryReply::Membership(found) = reply {
            self.top.take(step, found);
        }
    }

    /// Asks no more about a step whose work has run into a limit.
    pub fn give_up(&mut self, step: StepId) {
        self.top.known_mut().give_up(step);
    }
}

fn screen_for(asked: Asked, known: KnownSteps) -> Option<Box<dyn ReasonScreen>> {
    Some(match asked {
        Asked::Why { step, topic, is_listed } => {
            Box::new(WhyScreen::new(known, &step, topic, is_listed)?)
        }
        Asked::Probe(at, step) => Box::new(ProbeScreen::new(known, at, step.as_deref())?),
        Asked::Proof(step) => Box::new(ProofScreen::new(known, step.as_deref())?),
        Asked::Earlier(_) => return None,
    })
}

/// The same question about another version of the protocol. Agents go by the names of their states.
fn translated(asked: Asked, old: &Document, new: &Document) -> Option<Asked> {
    let has_same_states = old.protocol.states == new.protocol.states;
    Some(match asked {
        Asked::Why { step, topic, .. } => {
            let topic = match topic {
                Topic::Configuration(at) => Topic::Configuration(new.configuration_from(old, &at)?),
                Topic::Row(row) => has_same_states.then_some(Topic::Row(row))?,
            };
            Asked::Why { step, topic, is_listed: false }
        }
        Asked::Probe(at, step) => Asked::Probe(new.configuration_from(old, &at)?, step),
        Asked::Proof(_) | Asked::Earlier(_) => asked,
    })
}
