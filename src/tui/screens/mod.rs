//! The screens, one file or folder each, and which of those of a protocol is shown.

pub mod diagnostics;
pub mod help;
pub mod map;
pub mod picker;
pub mod player;
pub mod sandbox;
pub mod steps;

use std::sync::Arc;

use super::component::{Context, Destination, ProtocolScreen};
use super::document::Document;
use map::MapScreen;
use player::PlayerScreen;
use sandbox::SandboxScreen;
use steps::StepsScreen;

/// The screens of one protocol. The steps are always there, and another screen may cover them.
#[derive(Debug)]
pub struct Screens {
    document: Arc<Document>,
    pub steps: StepsScreen,
    cover: Option<Cover>,
    parked: Parked,
    /// Where closing the cover leads.
    way_back: Destination,
}

/// A screen that covers the steps.
#[derive(Debug)]
pub enum Cover {
    Player(PlayerScreen),
    Map(MapScreen),
    Sandbox(SandboxScreen),
}

/// The screens that were left, kept so that the user finds them as they were.
#[derive(Debug, Default)]
struct Parked {
    player: Option<PlayerScreen>,
    map: Option<MapScreen>,
    sandbox: Option<SandboxScreen>,
}

impl Screens {
    pub fn new(document: &Arc<Document>) -> Self {
        Self {
            document: Arc::clone(document),
            steps: StepsScreen::new(document),
            cover: None,
            parked: Parked::default(),
            way_back: Destination::Steps,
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
            Some(Cover::Sandbox(sandbox)) => sandbox,
        }
    }

    pub fn shown_mut(&mut self) -> &mut dyn ProtocolScreen {
        match &mut self.cover {
            None => &mut self.steps,
            Some(Cover::Player(player)) => player,
            Some(Cover::Map(map)) => map,
            Some(Cover::Sandbox(sandbox)) => sandbox,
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
        self.shown_mut().reset_focus();
        // The sandbox tries out something that another screen shows, and so leads back there.
        let is_sandbox = self.here() == Destination::Sandbox;
        self.way_back = if is_sandbox { came_from } else { Destination::Steps };
    }

    /// Goes back to where the screen that is shown was opened from.
    pub fn close(&mut self, context: &mut Context<'_>) {
        self.show(self.way_back.clone(), context);
    }

    /// Goes to where the user was in an earlier version of the protocol, as far as that exists.
    pub fn resume(&mut self, mut old: Self, context: &mut Context<'_>) {
        let (document, was_at) = (&self.document, old.park());
        self.steps.resume(old.steps, context);
        self.parked = Parked {
            player: old.parked.player.and_then(|player| player.resume(document)),
            map: old.parked.map.and_then(|map| map.resume(document)),
            sandbox: old.parked.sandbox.and_then(|sandbox| sandbox.resume(document)),
        };
        if !self.parked.has(&was_at) {
            return self.shown_mut().reset_focus();
        }
        self.open(was_at, context);
        if self.parked.has(&old.way_back) {
            self.way_back = old.way_back;
        }
    }

    /// The destination that leads to the screen that is shown, as it is.
    fn here(&self) -> Destination {
        match self.cover {
            None => Destination::Steps,
            Some(Cover::Player(_)) => Destination::Player(None),
            Some(Cover::Map(_)) => Destination::Map(None),
            Some(Cover::Sandbox(_)) => Destination::Sandbox,
        }
    }

    /// Uncovers the steps, and returns the way back to the screen that was shown.
    fn park(&mut self) -> Destination {
        let here = self.here();
        match self.cover.take() {
            None => {}
            Some(Cover::Player(player)) => self.parked.player = Some(player),
            Some(Cover::Map(map)) => self.parked.map = Some(map),
            Some(Cover::Sandbox(sandbox)) => self.parked.sandbox = Some(sandbox),
        }
        here
    }

    /// Opens a screen while none covers the steps, and tells whether that worked.
    fn open(&mut self, destination: Destination, context: &mut Context<'_>) -> bool {
        let (document, parked) = (&self.document, &mut self.parked);
        self.cover = match destination {
            Destination::Steps => return true,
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
            Destination::Sandbox => {
                SandboxScreen::open(parked.sandbox.take(), document, context).map(Cover::Sandbox)
            }
            Destination::SandboxFrom(input, steps) => {
                let sandbox = SandboxScreen::after(parked.sandbox.take(), document, input, steps);
                Some(Cover::Sandbox(sandbox))
            }
        };
        self.cover.is_some()
    }
}

impl Parked {
    /// Whether the destination's screen is there to go back to.
    fn has(&self, destination: &Destination) -> bool {
        match destination {
            Destination::Steps | Destination::Verdict => true,
            Destination::Player(_) => self.player.is_some(),
            Destination::Map(_) => self.map.is_some(),
            Destination::Sandbox | Destination::SandboxFrom(..) => self.sandbox.is_some(),
        }
    }
}
