//! The explorer's state, and how events change it. Nothing here does I/O or computes a set:
//! [`App::update`] returns effects, whose results come back as events.

mod commands;
mod draw;
mod event;
mod files;
mod input;
mod intents;
mod loading;
mod prompt;
mod submit;

pub use draw::draw;
pub use event::{Effect, Event, Generation, ServiceEffect, TerminalEffect};

use super::component::{AnyScreen, Context, Intent, Notice, ProtocolScreen, VerdictState};
use super::document::Subject;
use super::keymap::Keymap;
use super::screens::diagnostics::DiagnosticsScreen;
use super::screens::help::HelpScreen;
use super::screens::picker::PickerScreen;
use super::session::Session;
use super::theme::Theme;
use super::widgets::regions::Regions;
use super::worker::WorkStatus;
use crate::protocol::Protocol;
use crate::report::page::Tone;
use loading::PendingLoad;
use prompt::Prompt;

/// All that the explorer knows. The topmost of its screens gets the keys and is drawn: the help,
/// then the picker, then the file's diagnostics, then the screens of the session.
#[derive(Debug, Default)]
pub struct App {
    pub theme: Theme,
    keymap: Keymap,
    help: Option<HelpScreen>,
    pub picker: Option<PickerScreen>,
    diagnostics: DiagnosticsScreen,
    /// The last version of the subject that had no errors.
    pub session: Option<Session>,
    /// What is open, whether or not it loads.
    subject: Option<Subject>,
    pub prompt: Option<Prompt>,
    notice: Option<Notice>,
    /// What the workers are at, once that has taken long enough to show.
    pub status: Option<WorkStatus>,
    regions: Regions,
    /// The lines typed after `:`, the oldest first.
    history: Vec<String>,
    pending_load: Option<PendingLoad>,
    last_generation: Generation,
    session_generation: Generation,
    intents: Vec<Intent>,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(theme: Theme, keymap: Keymap) -> Self {
        Self { theme, keymap, ..Self::default() }
    }

    /// Takes in one event, and returns what is to be done about it.
    pub fn update(&mut self, event: Event) -> Vec<Effect> {
        match event {
            Event::Launched(Some(subject)) => self.choose(subject),
            Event::Launched(None) => self.request(ServiceEffect::ListFiles),
            Event::Terminal(event) => self.take_input(event),
            Event::Drawn(regions) => {
                let session = self.session.as_mut();
                if session.is_some_and(|session| session.screens.shown_mut().fit(&regions)) {
                    self.request(TerminalEffect::Redraw);
                }
                self.regions = regions;
            }
            Event::Tick(status) => {
                self.status = status;
                if self.is_playing() {
                    self.with_session(|session, context| session.screens.shown_mut().tick(context));
                }
            }
            Event::Loaded(generation, result) => self.loaded(generation, result),
            Event::Reply(generation, reply) if generation == self.session_generation => {
                self.with_session(|session, context| session.take(*reply, context));
            }
            Event::Reply(..) => {}
            Event::FileChanged => self.reload_saved(),
            Event::Listed(files) => {
                self.picker = Some(PickerScreen::new(files, self.subject.is_some()));
            }
            Event::Written(path, result) => self.written(&path, result),
            Event::Rewritten(_, result) => self.rewritten(result),
            Event::Copied(path, result) => self.copied(path, result),
            Event::Failed(text) => self.tell(Tone::Bad, text),
        }
        self.follow_up();
        std::mem::take(&mut self.effects)
    }

    /// Whether a result is on its way.
    pub fn is_busy(&self) -> bool {
        self.pending_load.is_some() || self.session.as_ref().is_some_and(Session::is_busy)
    }

    pub fn wants_ticks(&self) -> bool {
        self.is_busy() || self.is_playing()
    }

    fn is_playing(&self) -> bool {
        self.uncovered_session().is_some_and(|session| session.screens.shown().is_playing())
    }

    fn protocol(&self) -> Option<&Protocol> {
        self.session.as_ref().map(|session| &session.document.protocol)
    }

    fn verdict(&self) -> VerdictState {
        self.session.as_ref().map(|session| session.verdict.clone()).unwrap_or_default()
    }

    /// The session, if one of its screens is the topmost.
    fn uncovered_session(&self) -> Option<&Session> {
        let is_covered =
            self.help.is_some() || self.picker.is_some() || self.diagnostics.shown().is_some();
        self.session.as_ref().filter(|_| !is_covered)
    }

    /// The topmost screen.
    fn screen(&self) -> &dyn AnyScreen {
        match (&self.help, &self.picker, self.uncovered_session()) {
            (Some(help), ..) => help,
            (None, Some(picker), _) => picker,
            (None, None, Some(session)) => session.screens.shown(),
            (None, None, None) => &self.diagnostics,
        }
    }

    /// Lets the topmost screen act.
    fn with_screen(&mut self, act: impl FnOnce(&mut dyn AnyScreen, &mut Context<'_>)) {
        let (verdict, is_uncovered) = (self.verdict(), self.uncovered_session().is_some());
        let session = self.session.as_mut().filter(|_| is_uncovered);
        let screen: &mut dyn AnyScreen = match (&mut self.help, &mut self.picker, session) {
            (Some(help), ..) => help,
            (None, Some(picker), _) => picker,
            (None, None, Some(session)) => session.screens.shown_mut() as &mut dyn ProtocolScreen,
            (None, None, None) => &mut self.diagnostics,
        };
        let (keymap, regions, intents) = (&self.keymap, &self.regions, &mut self.intents);
        act(screen, &mut Context { verdict, keymap, regions, intents });
    }

    /// Lets the session act, if there is one.
    fn with_session(&mut self, act: impl FnOnce(&mut Session, &mut Context<'_>)) {
        let Some(session) = &mut self.session else { return };
        let (keymap, regions, intents) = (&self.keymap, &self.regions, &mut self.intents);
        let verdict = session.verdict.clone();
        act(session, &mut Context { verdict, keymap, regions, intents });
    }

    fn request(&mut self, effect: impl Into<Effect>) {
        self.effects.push(effect.into());
    }

    fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        self.notice = Some(Notice { tone, text: text.into() });
    }

    /// Does what the screens have asked for and lets them follow that, until they ask for nothing
    /// more. Then it tells the workers what is wanted now.
    fn follow_up(&mut self) {
        loop {
            for intent in std::mem::take(&mut self.intents) {
                self.carry_out(intent);
            }
            self.with_session(Session::refresh);
            if self.intents.is_empty() {
                break;
            }
        }
        let Some(session) = &mut self.session else { return };
        let commands = session.schedule().into_iter();
        self.effects.extend(commands.map(|command| ServiceEffect::Work(command).into()));
        self.status.take_if(|_| !session.is_busy());
    }
}
