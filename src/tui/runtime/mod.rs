//! The event loop, and everything in the explorer that touches the world.

mod editor;
mod files;
mod inputs;
mod services;
mod signals;
mod terminal;
mod writes;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::Context;

pub(super) use services::Services;

use super::app::{self, App, Effect, Event, TerminalEffect};
use super::config::Config;
use super::document::Subject;
use super::widgets::autoplay::TICKS_A_SECOND;
use super::worker::Settings;
use signals::Signals;
use terminal::Terminal;
use writes::Writes;

const TICK: Duration = Duration::from_millis(1000 / TICKS_A_SECOND as u64);
/// A frame waits so long for results, so that quick work shows no half-done state.
const PATIENCE: Duration = Duration::from_millis(10);
/// How often an idle explorer makes sure that it still has a terminal.
const BETWEEN_TERMINAL_CHECKS: Duration = Duration::from_millis(500);

/// What wakes the event loop.
pub enum Message {
    App(Event),
    /// The terminal is not read again until the sender is dropped, so an editor can have it.
    Input(Vec<crossterm::event::Event>, mpsc::Sender<()>),
    Suspend,
    /// The process goes on after something else stopped it.
    Resumed,
    /// A signal that ends the process.
    Terminate(i32),
    InputLost(std::io::Error),
}

/// Runs the explorer until the user quits.
pub fn run(subject: Option<Subject>, config: Config, settings: Settings) -> anyhow::Result<()> {
    let (sender, messages) = mpsc::channel();
    let signals = Signals::forward(sender.clone())
        .context("cannot start the explorer's thread for signals")?;
    let terminal = Terminal::enter(config.mouse).context("cannot use the terminal")?;
    inputs::forward_terminal(sender.clone())
        .context("cannot start the explorer's thread for keys")?;
    let mut runtime = Runtime {
        app: App::new(config.theme, config.keymap),
        services: Services::new(settings, sender),
        terminal,
        signals,
        messages,
        is_stale: false,
        has_quit: false,
        fatal_signal: None,
        writes: Writes::default(),
    };
    let outcome = runtime.update(Event::Launched(subject)).and_then(|()| runtime.run());
    runtime.end(outcome)
}

/// The event loop, with all that it owns.
struct Runtime {
    app: App,
    services: Services,
    terminal: Terminal,
    signals: Signals,
    messages: Receiver<Message>,
    /// Whether the next frame is to be drawn without waiting for a message.
    is_stale: bool,
    has_quit: bool,
    /// The signal that has ended the loop, and is to end the process.
    fatal_signal: Option<i32>,
    writes: Writes,
}

impl Runtime {
    fn run(&mut self) -> anyhow::Result<()> {
        let mut next_tick = Instant::now() + TICK;
        while !self.has_quit {
            self.gather()?;
            if terminal::is_gone() {
                return self.take(Message::Terminate(signals::HANGUP));
            }
            self.draw()?;
            let message = if self.has_quit || std::mem::take(&mut self.is_stale) {
                None
            } else if self.app.wants_ticks() {
                self.messages.recv_timeout(next_tick.saturating_duration_since(Instant::now())).ok()
            } else {
                self.wait()
            };
            message.map(|message| self.take(message)).transpose()?;
            if Instant::now() >= next_tick {
                next_tick = Instant::now() + TICK;
                self.update(Event::Tick(self.services.status()))?;
            }
        }
        Ok(())
    }

    /// Gives the terminal back, and waits for the files that are being written.
    fn end(self, outcome: anyhow::Result<()>) -> anyhow::Result<()> {
        let Self { services, terminal, messages, mut fatal_signal, mut writes, .. } = self;
        drop((services, terminal));
        if outcome.is_err() && terminal::is_gone() {
            fatal_signal.get_or_insert(signals::HANGUP);
        }
        let written = writes.finish(&messages, &mut fatal_signal);
        match fatal_signal {
            Some(signal) => signals::die_of(signal),
            None => outcome.and(written),
        }
    }

    /// The next message, or none if the terminal is gone before one comes.
    fn wait(&self) -> Option<Message> {
        loop {
            match self.messages.recv_timeout(BETWEEN_TERMINAL_CHECKS) {
                Err(RecvTimeoutError::Timeout) if !terminal::is_gone() => {}
                received => return received.ok(),
            }
        }
    }

    /// Takes what has piled up, and what is about to come, so that one frame shows it all.
    fn gather(&mut self) -> anyhow::Result<()> {
        let deadline = Instant::now() + PATIENCE;
        while !self.has_quit
            && let Some(left) = deadline.checked_duration_since(Instant::now())
        {
            let may_be_quick = self.app.is_busy() && self.app.status.is_none();
            match self.messages.recv_timeout(if may_be_quick { left } else { Duration::ZERO }) {
                Ok(message) => self.take(message)?,
                Err(_) => break,
            }
        }
        Ok(())
    }

    fn draw(&mut self) -> anyhow::Result<()> {
        let drawn = self.terminal.draw(|frame| app::draw(frame, &self.app))?;
        self.update(drawn)
    }

    fn take(&mut self, message: Message) -> anyhow::Result<()> {
        match message {
            Message::App(event) => {
                self.writes.note_event(&event);
                self.update(event)?;
            }
            Message::Input(events, _until_handled) => {
                events.into_iter().try_for_each(|event| self.update(Event::Terminal(event)))?;
            }
            Message::Suspend => self.terminal.lend(signals::stop_process)?,
            Message::Resumed => self.terminal.lend(|| ())?,
            Message::Terminate(signal) => (self.fatal_signal, self.has_quit) = (Some(signal), true),
            Message::InputLost(error) => return Err(error).context("cannot read the terminal"),
        }
        Ok(())
    }

    fn update(&mut self, event: Event) -> anyhow::Result<()> {
        if self.has_quit {
            return Ok(());
        }
        // Work starts first, or it would wait for as long as the editor is open.
        let mut for_terminal = Vec::new();
        for effect in self.app.update(event) {
            match effect {
                Effect::Service(effect) => {
                    self.writes.note_effect(&effect);
                    self.services.perform(effect);
                }
                Effect::Terminal(effect) => for_terminal.push(effect),
            }
        }
        for effect in for_terminal {
            match effect {
                TerminalEffect::Suspend if signals::can_stop() => {
                    self.terminal.lend(|| self.signals.stop_group())?;
                }
                TerminalEffect::Suspend => {
                    self.update(Event::Failed("There is no shell to suspend to.".into()))?;
                }
                TerminalEffect::Edit { path, line } => {
                    let edit = || self.signals.ignoring_interrupts(|| editor::edit(&path, line));
                    if let Err(error) = self.terminal.lend(edit)? {
                        self.update(Event::Failed(format!("{error:#}")))?;
                    }
                }
                TerminalEffect::Redraw => self.is_stale = true,
                TerminalEffect::Quit => self.has_quit = true,
            }
        }
        Ok(())
    }
}
