//! One loaded protocol: its screens, its verdict, and the work that they need.

use std::sync::Arc;

use super::component::{Context, Destination, ProtocolScreen, VerdictState};
use super::document::Document;
use super::screens::Screens;
use super::worker::{Outcome, Reply, Request, Stopped, WorkerKind};
use crate::budget::Stop;
use crate::report::stop;

/// Everything about one version of a protocol. A reload makes a new session that resumes the old.
#[derive(Debug)]
pub struct Session {
    pub document: Arc<Document>,
    pub screens: Screens,
    pub verdict: VerdictState,
    /// After a limit, no fates or views are asked for until the next key.
    are_fates_and_views_halted: bool,
    /// The request that each worker is on. This is the only record of which are busy.
    running: [Option<Request>; WorkerKind::ALL.len()],
}

/// What the session tells a worker.
#[derive(Debug)]
pub enum WorkerCommand {
    Start(Request),
    Cancel(WorkerKind),
}

impl Session {
    pub fn new(document: Arc<Document>) -> Self {
        Self {
            screens: Screens::new(&document),
            verdict: VerdictState::Unasked,
            are_fates_and_views_halted: false,
            running: Default::default(),
            document,
        }
    }

    /// Goes to where the user was in an earlier version of the protocol, as far as that exists.
    pub fn resume(&mut self, old: Self, context: &mut Context<'_>) {
        if !matches!(old.verdict, VerdictState::Unasked) {
            self.ask_verdict();
        }
        self.screens.resume(old.screens, context);
    }

    pub fn show(&mut self, destination: Destination, context: &mut Context<'_>) {
        self.screens.show(destination, context);
        self.allow_fates_and_views();
    }

    /// Lets the screens ask for fates and views again after a limit.
    pub fn allow_fates_and_views(&mut self) {
        self.are_fates_and_views_halted = false;
    }

    /// Whether a result is on its way.
    pub fn is_busy(&self) -> bool {
        self.running.iter().any(Option::is_some)
    }

    /// Stops the steps and the verdict, until the user asks for them again.
    pub fn stop_work(&mut self) {
        self.screens.steps.trace.halt();
        if self.verdict.is_wanted() {
            self.verdict = VerdictState::Unasked;
        }
    }

    /// Lets the screens follow what has changed. The steps do so also while they are covered.
    pub fn refresh(&mut self, context: &mut Context<'_>) {
        self.screens.steps.refresh(context);
        if self.screens.cover().is_some() {
            self.screens.follow_steps();
            self.screens.shown_mut().refresh(context);
        }
    }

    /// What it takes to keep each worker on the request that is wanted now.
    pub fn schedule(&mut self) -> Vec<WorkerCommand> {
        if self.screens.steps.needs_verdict() || self.screens.shown().needs_verdict() {
            self.ask_verdict();
        }
        let mut commands = Vec::new();
        for worker in WorkerKind::ALL {
            let wanted = self.wanted(worker);
            let running = &mut self.running[worker as usize];
            match (&running, wanted) {
                (None, None) => {}
                (None, Some(request)) => {
                    *running = Some(request.clone());
                    commands.push(WorkerCommand::Start(request));
                }
                // Most of the work on one fate serves all others, so it is never wasted.
                (Some(_), Some(_)) if worker == WorkerKind::Fates => {}
                (Some(request), Some(wanted)) if *request == wanted => {}
                (Some(_), _) => commands.push(WorkerCommand::Cancel(worker)),
            }
        }
        commands
    }

    /// Hands a worker's reply to whoever needs it, and tells the user of a limit that struck.
    pub fn take(&mut self, Reply { outcome, stop }: Reply, context: &mut Context<'_>) {
        let request = self.running[outcome.worker() as usize].take();
        let limit = stop.as_ref().filter(|stopped| stopped.stop != Stop::Cancelled);
        if let Some(Stopped { stop, at }) = limit {
            context.warn(stop::stop_notice(&self.document.protocol, *stop, at.as_ref()));
        }
        if let Some(step) = request.filter(|_| limit.is_some()).and_then(|it| it.step()) {
            self.screens.give_up(step);
        }
        match outcome {
            Outcome::Inquiry(step, Some(reply)) => self.screens.take_inquiry_reply(step, &reply),
            Outcome::Inquiry(_, None) => {}
            Outcome::Verdict(Some(findings)) => {
                self.screens.steps.trace.take_verdict(&findings);
                self.verdict = VerdictState::Known(Arc::new(findings));
                self.extend_verdict();
            }
            Outcome::Verdict(None) if limit.is_some() => self.stop_work(),
            Outcome::Verdict(None) => {}
            Outcome::Steps(reply) => {
                self.screens.steps.take(reply, stop.as_ref());
                self.extend_verdict();
            }
            Outcome::Fates(reply) => {
                self.are_fates_and_views_halted |= limit.is_some();
                if let Some(reply) = reply {
                    self.screens.shown_mut().take_fates(reply);
                }
            }
            Outcome::Views(Some(reply)) => self.screens.shown_mut().take_view(reply),
            Outcome::Views(None) => self.are_fates_and_views_halted |= limit.is_some(),
        }
    }

    pub fn ask_verdict(&mut self) {
        if matches!(self.verdict, VerdictState::Unasked) && self.document.asks_something() {
            self.verdict = VerdictState::Wanted;
        }
    }

    fn wanted(&self, worker: WorkerKind) -> Option<Request> {
        match worker {
            WorkerKind::Verdict => self.verdict.is_wanted().then_some(Request::Verdict),
            WorkerKind::Steps => {
                // Steps that nobody is looking at wait for more urgent work.
                let may_catch_up = !self.verdict.is_wanted() && self.screens.cover().is_none();
                self.screens.wanted_steps(may_catch_up).map(Request::Steps)
            }
            WorkerKind::Fates | WorkerKind::Views if self.are_fates_and_views_halted => None,
            WorkerKind::Fates => self.screens.shown().wanted_fates().map(Request::Fates),
            WorkerKind::Views => self.screens.shown().wanted_view().map(Request::Views),
        }
    }

    /// Adds to the findings what stepping through the sizes has found beyond them.
    fn extend_verdict(&mut self) {
        if let VerdictState::Known(findings) = &mut self.verdict {
            self.screens.steps.trace.extend_verdict(findings);
        }
    }
}
