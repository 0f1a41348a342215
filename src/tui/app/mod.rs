//! The explorer's state, and how events change it. Nothing here does I/O or computes a set:
//! [`App::update`] returns effects, whose results come back as events.

pub mod autoplay;
mod input;
pub mod list;
pub mod map;
mod opening;
pub mod picker;
pub mod player;
pub mod prompt;
pub mod regions;
pub mod sandbox;
pub mod session;
pub mod steps;
mod submit;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::document::{Document, Report, Subject};
use super::export::Export;
use super::keymap::{Action, Keymap, Screen};
use super::theme::{Theme, Tone};
use super::worker::{Activity, Cell, Lane, Reply, Task};
use crate::protocol::Protocol;
use opening::{Cause, Opening};
use picker::Picker;
use prompt::Prompt;
use regions::Regions;
use session::Session;
use steps::Remark;

/// Tells one loading of a protocol from the next, so that stale results are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ticket(u64);

#[derive(Debug)]
pub enum Event {
    /// Opens a protocol, or else the picker.
    Launched(Option<Subject>),
    Terminal(crossterm::event::Event),
    /// A frame was drawn with these regions, and with room for so many cells of the map.
    Drawn(Regions, Option<Cell>),
    /// Comes at a steady rate while the app [wants it](App::wants_ticks).
    Tick(Option<Activity>),
    Loaded(Ticket, Result<Arc<Document>, Report>),
    Reply(Ticket, Box<Reply>),
    FileChanged,
    /// The protocols in the current folder, each with the start of its text.
    Listed(Vec<(PathBuf, String)>),
    Written(String, io::Result<()>),
    Copied(PathBuf, io::Result<()>),
    Failed(String),
}

#[derive(Debug)]
pub enum Effect {
    Load(Ticket, Subject),
    Watch(Option<PathBuf>),
    /// Replaces the workers.
    Hire(Ticket, Arc<Document>),
    Dismiss,
    Start(Task),
    Cancel(Lane),
    ListFiles,
    Write {
        path: String,
        export: Export,
        replaces: bool,
    },
    Copy {
        path: PathBuf,
        text: String,
    },
    Edit {
        path: PathBuf,
        line: Option<usize>,
    },
    /// The frame that was just drawn is out of date.
    Redraw,
    Suspend,
    Quit,
}

/// A message that stays until the next key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
}

#[derive(Debug, Default)]
pub struct App {
    pub theme: Theme,
    pub keymap: Keymap,
    pub subject: Option<Subject>,
    /// The last version of the subject that had no errors.
    pub session: Option<Session>,
    pub errors: Option<Report>,
    pub picker: Option<Picker>,
    pub shows_help: bool,
    pub prompt: Option<Prompt>,
    pub notice: Option<Notice>,
    pub activity: Option<Activity>,
    pub regions: Regions,
    /// The first line shown of the help or the diagnostics.
    pub text_top: usize,
    shows_warnings: bool,
    /// The lines typed after `:`, the oldest first.
    history: Vec<String>,
    opening: Option<Opening>,
    last_ticket: Ticket,
    session_ticket: Ticket,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(theme: Theme, keymap: Keymap) -> Self {
        Self { theme, keymap, ..Self::default() }
    }

    pub fn update(&mut self, event: Event) -> Vec<Effect> {
        match event {
            Event::Launched(Some(subject)) => self.choose(subject),
            Event::Launched(None) => self.effects.push(Effect::ListFiles),
            Event::Terminal(event) => self.take_input(event),
            Event::Drawn(regions, map_size) => {
                self.regions = regions;
                let map = self.session.as_mut().and_then(|session| session.map.as_mut());
                if map.zip(map_size).is_some_and(|(map, size)| map.resize(size)) {
                    self.effects.push(Effect::Redraw);
                }
            }
            Event::Tick(activity) => {
                self.activity = activity;
                if self.is_playing()
                    && let Some(session) = &mut self.session
                {
                    session.tick();
                }
            }
            Event::Loaded(ticket, result) => self.opened(ticket, result),
            Event::Reply(ticket, reply) => {
                if let Some(session) =
                    self.session.as_mut().filter(|_| ticket == self.session_ticket)
                {
                    session.take(*reply);
                }
            }
            Event::FileChanged => self.reopen(self.overrides(), Cause::Saved),
            Event::Listed(files) => self.picker = Some(Picker::new(files)),
            Event::Written(path, result) => self.written(&path, result),
            Event::Copied(path, result) => self.copied(path, result),
            Event::Failed(text) => self.tell(Tone::Bad, text),
        }
        self.settle();
        std::mem::take(&mut self.effects)
    }

    pub fn screen(&self) -> Screen {
        if self.shows_help { Screen::Help } else { self.screen_under_help() }
    }

    pub fn screen_under_help(&self) -> Screen {
        match &self.session {
            _ if self.picker.is_some() => Screen::Picker,
            Some(session) if self.report().is_none() => session.screen,
            _ => Screen::Diagnostics,
        }
    }

    /// The errors, or the warnings if they were asked for.
    pub fn report(&self) -> Option<&Report> {
        let asked = self.session.as_ref().filter(|_| self.shows_warnings);
        self.errors.as_ref().or(asked.map(|session| &session.document.warnings))
    }

    pub fn protocol(&self) -> Option<&Protocol> {
        self.session.as_ref().map(|session| &session.document.protocol)
    }

    pub fn is_loading(&self) -> bool {
        self.opening.is_some()
    }

    /// Whether a result is on its way.
    pub fn is_busy(&self) -> bool {
        self.is_loading() || self.session.as_ref().is_some_and(Session::is_busy)
    }

    pub fn wants_ticks(&self) -> bool {
        self.is_busy() || self.is_playing()
    }

    pub fn is_playing(&self) -> bool {
        let plays = |session: &Session| session.screen == self.screen() && session.is_playing();
        self.session.as_ref().is_some_and(plays)
    }

    fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        self.notice = Some(Notice { tone, text: text.into() });
    }

    fn settle(&mut self) {
        let Some(session) = &mut self.session else { return };
        session.settle(&mut self.effects);
        self.activity.take_if(|_| !session.is_busy());
        self.notice = session.notice.take().or(self.notice.take());
        let key = |action| self.keymap.name(action);
        let text = match session.steps.remark.take() {
            None => return,
            Some(Remark::AtTheEnd) if session.has_runs() => format!(
                "This is the last step. {} plays the run, {} edits the file, {} goes back.",
                key(Action::Counterexample),
                key(Action::Edit),
                key(Action::Back)
            ),
            Some(Remark::AtTheEnd) => format!(
                "This is the last step. {} goes back, {} maps the inputs, {} asks a query.",
                key(Action::Back),
                key(Action::Map),
                key(Action::Query)
            ),
            Some(Remark::NoFixpoint) => "Only a pre* or a post* fires rules.".into(),
            Some(Remark::FixpointIsComplete) => format!(
                "This fixpoint is complete. {} goes back to a round to fire in.",
                key(Action::Back)
            ),
            Some(Remark::AddsNothing(rule)) => {
                format!("{} adds nothing to this round.", session.document.rule_label(rule))
            }
        };
        self.tell(Tone::Plain, text);
    }
}
