//! What every method is given.

use super::activity::Activity;
use super::answer::{Reason, Undecided};
use super::method::{MethodKind, Methods};
use super::question::Question;
use super::space::EngineKind;
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{Count, Protocol};

/// The caller's choices for a check.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub engine: EngineKind,
    /// The largest input that a search by size looks at.
    pub up_to: Option<Count>,
    /// The one kind of method to use. By default each question gets all that can help.
    pub method: Option<MethodKind>,
    pub purpose: Purpose,
}

/// What a check is for, which decides how much is found out about a failure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// Every question gets its best answer.
    #[default]
    Report,
    /// Once a question fails, no long search is made for a smaller input or for other failures.
    OneFailure,
    /// Only a proof of all questions is of use. The check ends at the first input that fails, and
    /// need not find its runs.
    Proof,
    /// Witnesses are only named, as the protocol stands in for another whose runs are wanted.
    Witnesses,
}

impl Purpose {
    /// Whether a witness for a question is of use only with its runs.
    pub fn wants_runs(self, protocol: &Protocol, question: Question) -> bool {
        match self {
            Self::Report | Self::OneFailure => true,
            Self::Proof => question.wants_witness(protocol),
            Self::Witnesses => false,
        }
    }
}

/// One check of one protocol, as its methods see it.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub methods: Methods<'a>,
    pub options: Options,
    pub budget: &'a Budget,
    pub progress: &'a Progress<Activity>,
}

impl Task<'_> {
    /// What is known of a question whose method has just run into a limit.
    pub fn stopped(&self, stop: Stop, checked_up_to: Option<Count>) -> Undecided {
        Undecided::new(Reason::Stopped(stop, self.progress.current().map(Box::new)), checked_up_to)
    }

    /// What is known of a question whose method has ended without an answer.
    pub fn unanswered(&self, question: Question, checked_up_to: Option<Count>) -> Undecided {
        let reason = match (self.methods.only, self.methods.obstacle(question)) {
            (Some(only), obstacle) => Reason::Restricted(only, obstacle),
            (None, Some(obstacle)) => Reason::SearchOnly(obstacle),
            (None, None) => return self.stopped(Stop::Work, checked_up_to),
        };
        Undecided::new(reason, checked_up_to)
    }
}
