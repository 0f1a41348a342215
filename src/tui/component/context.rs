//! What a screen is told of its surroundings, and what it can ask of them.

use std::sync::Arc;

use super::destination::Destination;
use crate::analysis::Findings;
use crate::protocol::{AssertionId, Protocol, RuleId};
use crate::report::page::Tone;
use crate::tui::document::Location;
use crate::tui::keymap::Keymap;
use crate::tui::widgets::regions::{PaneId, Regions};

/// What a screen is given along with a key, a click or a reply.
pub struct Context<'a> {
    pub verdict: VerdictState,
    pub keymap: &'a Keymap,
    /// Those of the last frame.
    pub regions: &'a Regions,
    /// What the screen has asked for, to be done once it returns.
    pub intents: &'a mut Vec<Intent>,
}

/// How far the check of the open protocol has come. It runs only once something needs it.
#[derive(Clone, Debug, Default)]
pub enum VerdictState {
    #[default]
    Unasked,
    Wanted,
    Known(Arc<Findings>),
}

/// Something that a screen wants done outside itself.
#[derive(Debug)]
pub enum Intent {
    Quit,
    ToggleHelp,
    /// Leaves the screen for the one under it.
    Close,
    Show(Destination),
    Tell(Notice),
    /// Opens the prompt, with this text in it.
    Prompt(Purpose, String),
    /// Asks which configuration to probe, and offers the one in view.
    AskForProbe,
    /// Stops the verdict and the steps until they are asked for again.
    StopWork,
    /// Forgets all that is computed, and goes to the first step.
    Restart,
    ListFiles,
    Open(Location),
    EditFile,
    WriteView,
    ShowWarnings,
    /// Takes back the selected assertion if it was typed, and else says what can be removed.
    RemoveAssertion(Option<AssertionId>),
    /// Switches the selected rule off or on, and else says that none is selected.
    SwitchRule(Option<RuleId>),
    /// Puts this text in the place of the file, and loads it.
    Rewrite(String),
}

/// What the line on the prompt is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    Query,
    Filter(PaneId),
    /// The input or the configuration to start the sandbox from.
    Population,
    /// An input to select on the map, or to draw the graph of.
    GoTo,
    /// The configuration to probe.
    Probe,
    /// The file to write the view to. The user has been told that `replaces` exists.
    Write {
        replaces: Option<String>,
    },
    /// The file to copy a bundled example to, so that it can be edited.
    Copy,
}

/// A message that stays until the next key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
}

impl Context<'_> {
    pub fn send(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    pub fn show(&mut self, destination: Destination) {
        self.send(Intent::Show(destination));
    }

    pub fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        self.send(Intent::Tell(Notice { tone, text: text.into() }));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.tell(Tone::Warning, text);
    }
}

impl VerdictState {
    pub fn findings(&self) -> Option<&Arc<Findings>> {
        match self {
            Self::Known(findings) => Some(findings),
            Self::Unasked | Self::Wanted => None,
        }
    }

    pub fn is_wanted(&self) -> bool {
        matches!(self, Self::Wanted)
    }

    /// Whether something is known to fail.
    pub fn fails(&self, protocol: &Protocol) -> bool {
        self.findings().is_some_and(|findings| findings.all_hold(protocol) == Some(false))
    }

    /// Whether a counterexample or a witness is known.
    pub fn has_runs(&self) -> bool {
        self.findings().is_some_and(|it| it.answers().any(|(_, it)| it.evidence().is_some()))
    }
}
