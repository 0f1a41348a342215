//! The screens, one file or folder each, and which of those of a protocol is shown.

pub mod diagnostics;
pub mod graph;
pub mod help;
pub mod map;
pub mod picker;
pub mod player;
mod reasons;
mod repair;
pub mod sandbox;
pub mod steps;

use std::sync::Arc;

use super::component::{Context, Destination, ProtocolScreen};
use super::document::Document;
use super::worker::{InquiryReply, StepId, StepsRequest};
use graph::GraphScreen;
use map::MapScreen;
use player::PlayerScreen;
use reasons::Reasons;
use repair::RepairScreen;
use sandbox::{SandboxScreen, Start};
use steps::StepsScreen;

/// The screens of one protocol. The steps are always there, and another screen may cover them.
#[derive(Debug)]
pub struct Screens {
    document: Arc<Document>,
    pub steps: StepsScreen,
    cover: Option<Cover>,
    parked: Parked,
    /// Where closing leads, the next stop last. After all of them come the steps.
    way_back: Vec<Destination>,
}

/// A screen that covers the steps.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
pub enum Cover {
    Player(PlayerScreen),
    Map(MapScreen),
    Graph(Box<GraphScreen>),
    Sandbox(SandboxScreen),
    Reasons(Reasons),
    Repair(RepairScreen),
}

/// The screens that were left, kept so that the user finds them as they were.
#[derive(Debug, Default)]
struct Parked {
    player: Option<PlayerScreen>,
    given_run: Option<PlayerScreen>,
    map: Option<MapScreen>,
    graph: Option<GraphScreen>,
    sandbox: Option<SandboxScreen>,
    reasons: Option<Reasons>,
    repair: Option<RepairScreen>,
}

impl Screens {
    pub fn new(document: &Arc<Document>) -> Self {
        Self {
            document: Arc::clone(document),
            steps: StepsScreen::new(document),
            cover: None,
            parked: Parked::default(),
            way_back: Vec::new(),
        }
    }

    pub fn cover(&self) -> Option<&Cover> {
        self.cover.as_ref()
    }

    pub fn shown(&self) -> &dyn ProtocolScreen {
        match &self.cover {
            None => &self.steps,
            Some(Cover::Player(player)) => player,
            Some(Cover::Map(map)) => map,
            Some(Cover::Graph(graph)) => &**graph,
            Some(Cover::Sandbox(sandbox)) => sandbox,
            Some(Cover::Repair(repair)) => repair,
            Some(Cover::Reasons(reasons)) => reasons.shown(),
        }
    }

    pub fn shown_mut(&mut self) -> &mut dyn ProtocolScreen {
        match &mut self.cover {
            None => &mut self.steps,
            Some(Cover::Player(player)) => player,
            Some(Cover::Map(map)) => map,
            Some(Cover::Graph(graph)) => &mut **graph,
            Some(Cover::Sandbox(sandbox)) => sandbox,
            Some(Cover::Repair(repair)) => repair,
            Some(Cover::Reasons(reasons)) => reasons.shown_mut(),
        }
    }

    /// What the worker of the steps is to do next. Their backlog has to wait unless `may_catch_up`.
    pub fn wanted_steps(&self, may_catch_up: bool) -> Option<StepsRequest> {
        let (steps, trace) = (&self.steps, &self.steps.trace);
        match &self.cover {
            Some(Cover::Reasons(reasons)) => reasons.wanted(),
            Some(_) => trace.wanted(may_catch_up),
            // An empty test shows its parts in place of rows, so the user waits for those.
            None if steps.empty_test().is_some() => {
                steps.wanted_parts().or_else(|| trace.wanted(may_catch_up))
            }
            None => {
                trace.wanted(may_catch_up).or_else(|| steps.wanted_parts().filter(|_| may_catch_up))
            }
        }
    }

    /// Takes in the answer to an inquiry about a step.
    pub fn take_inquiry_reply(&mut self, step: StepId, reply: &InquiryReply) {
        self.steps.parts.take(&self.document, step, reply);
        if let Some(Cover::Reasons(reasons)) = &mut self.cover {
            reasons.take(step, reply);
        }
    }

    /// Asks no more about a step whose work has run into a limit.
    pub fn give_up(&mut self, step: StepId) {
        self.steps.parts.give_up(step);
        if let Some(Cover::Reasons(reasons)) = &mut self.cover {
            reasons.give_up(step);
        }
    }

    /// Lets a reason that is shown know how far the steps have come.
    pub fn follow_steps(&mut self) {
        if let Some(Cover::Reasons(reasons)) = &mut self.cover {
            reasons.follow(&self.steps);
        }
    }

    /// Goes to a screen. One that cannot open says why, and the user stays where they are.
    pub fn show(&mut self, destination: Destination, context: &mut Context<'_>) {
        self.steps.forget_witness();
        let came_from = self.park();
        if !self.open(destination, context) {
            self.open(came_from, context);
            return;
        }
        if self.here() == came_from {
            return;
        }
        let here = self.here();
        // A reason that the user comes back to is as they left it.
        if !matches!(here, Destination::Reason(_)) {
            self.shown_mut().reset_focus();
        }
        if let Some(earlier) = self.way_back.iter().position(|stop| *stop == here) {
            self.way_back.truncate(earlier);
        } else if matches!(
            here,
            Destination::Sandbox
                | Destination::Graph(_)
                | Destination::Run(_)
                | Destination::Reason(_)
                | Destination::Repair
        ) {
            // These try out something that another screen shows, and so lead back there.
            self.way_back.push(came_from);
        } else {
            self.way_back.clear();
        }
        if self.way_back.is_empty() {
            self.parked.reasons = None;
        }
    }

    /// Goes back to where the screen that is shown was opened from.
    pub fn close(&mut self, context: &mut Context<'_>) {
        self.show(self.way_back.last().cloned().unwrap_or(Destination::Steps), context);
    }

    /// Goes to where the user was in an earlier version of the protocol, as far as that exists.
    pub fn resume(&mut self, mut old: Self, context: &mut Context<'_>) {
        let (document, was_at) = (&self.document, old.park());
        self.steps.resume(old.steps, context);
        self.parked = Parked {
            player: old.parked.player.and_then(|player| player.resume(document)),
            given_run: None,
            repair: None,
            reasons: old.parked.reasons.and_then(|reasons| reasons.resume(document, &self.steps)),
            map: old.parked.map.and_then(|map| map.resume(document)),
            graph: old.parked.graph.map(|graph| graph.resume(document)),
            sandbox: old.parked.sandbox.and_then(|sandbox| sandbox.resume(document)),
        };
        if !self.parked.has(&was_at) {
            return self.shown_mut().reset_focus();
        }
        self.open(was_at, context);
        self.way_back = old.way_back.into_iter().filter(|stop| self.parked.has(stop)).collect();
    }

    /// The destination that leads to the screen that is shown, as it is.
    fn here(&self) -> Destination {
        match &self.cover {
            None => Destination::Steps,
            Some(Cover::Player(player)) => player.destination(),
            Some(Cover::Map(_)) => Destination::Map(None),
            Some(Cover::Graph(_)) => Destination::Graph(None),
            Some(Cover::Sandbox(_)) => Destination::Sandbox,
            Some(Cover::Repair(_)) => Destination::Repair,
            Some(Cover::Reasons(reasons)) => Destination::Reason(reasons.here()),
        }
    }

    /// Uncovers the steps, and returns the way back to the screen that was shown.
    fn park(&mut self) -> Destination {
        let here = self.here();
        match self.cover.take() {
            None => {}
            Some(Cover::Player(player)) if matches!(here, Destination::Run(_)) => {
                self.parked.given_run = Some(player);
            }
            Some(Cover::Player(player)) => self.parked.player = Some(player),
            Some(Cover::Map(map)) => self.parked.map = Some(map),
            Some(Cover::Graph(graph)) => self.parked.graph = Some(*graph),
            Some(Cover::Sandbox(sandbox)) => self.parked.sandbox = Some(sandbox),
            Some(Cover::Repair(repair)) => self.parked.repair = Some(repair),
            Some(Cover::Reasons(reasons)) => self.parked.reasons = Some(reasons),
        }
        here
    }

    /// Opens a screen while none covers the steps, and tells whether that worked.
    fn open(&mut self, destination: Destination, context: &mut Context<'_>) -> bool {
        let (document, parked) = (&self.document, &mut self.parked);
        self.cover = match destination {
            Destination::Steps => return true,
            Destination::Step(place) => {
                self.steps.go_to(place);
                return true;
            }
            Destination::Reason(asked) => {
                Reasons::open(&mut parked.reasons, asked, (document, &self.steps), context)
                    .map(Cover::Reasons)
            }
            Destination::Verdict => {
                self.steps.trace.run_to_verdict();
                return true;
            }
            Destination::Player(question) => {
                PlayerScreen::open(parked.player.take(), document, question, context)
                    .map(Cover::Player)
            }
            Destination::Map(input) => {
                MapScreen::open(parked.map.take(), document, input, context).map(Cover::Map)
            }
            Destination::Graph(subject) => {
                let graph = GraphScreen::open(parked.graph.take(), document, subject, context);
                Some(Cover::Graph(Box::new(graph)))
            }
            Destination::Repair => {
                RepairScreen::open(parked.repair.take(), document, context).map(Cover::Repair)
            }
            Destination::Sandbox => {
                SandboxScreen::open(parked.sandbox.take(), document, context).map(Cover::Sandbox)
            }
            Destination::SandboxFrom(input, steps) => {
                let (replaced, start) = (parked.sandbox.take(), Start::Input(input));
                Some(Cover::Sandbox(SandboxScreen::after(replaced, document, start, steps)))
            }
            Destination::SandboxAt(at, steps) => {
                let (replaced, start) = (parked.sandbox.take(), Start::Configuration(at));
                Some(Cover::Sandbox(SandboxScreen::after(replaced, document, start, steps)))
            }
            Destination::Run(given) => {
                Some(Cover::Player(PlayerScreen::of_run(parked.given_run.take(), document, given)))
            }
        };
        self.cover.is_some()
    }
}

impl Parked {
    /// Whether the destination's screen is there to go back to.
    fn has(&self, destination: &Destination) -> bool {
        match destination {
            Destination::Steps | Destination::Step(_) | Destination::Verdict => true,
            Destination::Reason(_) => self.reasons.is_some(),
            Destination::Player(_) => self.player.is_some(),
            Destination::Map(_) => self.map.is_some(),
            Destination::Repair => self.repair.is_some(),
            Destination::Graph(_) => self.graph.is_some(),
            Destination::Run(_) => self.given_run.is_some(),
            Destination::Sandbox | Destination::SandboxFrom(..) | Destination::SandboxAt(..) => {
                self.sandbox.is_some()
            }
        }
    }
}
