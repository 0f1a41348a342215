//! What every method is given.

use super::activity::Activity;
use super::findings::{Reason, Undecided};
use super::method::Methods;
use super::space::EngineKind;
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::Count;

/// The user's choices for a check.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub engine: EngineKind,
    /// The largest input for the questions that can only be searched size by size.
    pub up_to: Option<Count>,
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
        Undecided::new(Reason::Stopped(stop, self.progress.current()), checked_up_to)
    }
}
