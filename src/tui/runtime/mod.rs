//! The event loop, and everything in the explorer that touches the world.

mod editor;
mod files;
mod inputs;
mod services;
mod terminal;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::Context;

pub(super) use services::Services;

use super::app::{self, App, Effect, Event, TerminalEffect};
use super::config::Config;
use super::document::Subject;
use super::widgets::autoplay::TICKS_A_SECOND;
use super::worker::Settings;
use terminal::Terminal;

const TICK: Duration = Duration::from_millis(1000 / TICKS_A_SECOND as u64);
/// A frame waits so long for results, so that quick work shows no half-done state.
const PATIENCE: Duration = Duration::from_millis(10);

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
    let signals = inputs::Signals::forward(sender.clone()).context("cannot handle signals")?;
    let terminal = Terminal::enter(config.mouse).context("cannot use the terminal")?;
    inputs::forward_terminal(sender.clone());
    let mut runtime = Runtime {
        app: App::new(config.theme, config.keymap),
        services: Services::new(settings, sender),
        terminal,
        signals,
        messages,
        is_stale: false,
        has_quit: false,
    };
    runtime.update(Event::Launched(subject))?;
    runtime.run()
}

/// The event loop, with all that it owns.
struct Runtime {
    app: App,
    services: Services,
    terminal: Terminal,
    signals: inputs::Signals,
    messages: Receiver<Message>,
    /// Whether the next frame is to be drawn without waiting for a message.
    is_stale: bool,
    has_quit: bool,
}

impl Runtime {
    fn run(&mut self) -> anyhow::Result<()> {
        let mut next_tick = Instant::now() + TICK;
        while !self.has_quit {
            self.gather()?;
            self.draw()?;
            let message = if self.has_quit || std::mem::take(&mut self.is_stale) {
                None
            } else if self.app.wants_ticks() {
                self.messages.recv_timeout(next_tick.saturating_duration_since(Instant::now())).ok()
            } else {
                self.messages.recv().ok()
            };
            message.map(|message| self.take(message)).transpose()?;
            if Instant::now() >= next_tick {
                next_tick = Instant::now() + TICK;
                self.update(Event::Tick(self.services.status()))?;
            }
        }
        Ok(())
    }

    /// Takes what has piled up, and what is about to come, so that one frame shows it all.
    fn gather(&mut self) -> anyhow::Result<()> {
        let deadline = Instant::now() + PATIENCE;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            let may_be_quick = self.app.is_busy() && self.app.status.is_none();
            match self.messages.recv_timeout(if may_be_quick { left } else { Duration::ZERO }) {
                Ok(message) if !self.has_quit => self.take(message)?,
                Ok(_) | Err(_) => break,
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
            Message::App(event) => self.update(event)?,
            Message::Input(events, _until_handled) => {
                events.into_iter().try_for_each(|event| self.update(Event::Terminal(event)))?;
            }
            Message::Suspend => self.terminal.lend(inputs::stop_process)?,
            Message::Resumed => self.terminal.lend(|| ())?,
            Message::Terminate(signal) => self.terminal.lend(|| inputs::die_of(signal))?,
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
                Effect::Service(effect) => self.services.perform(effect),
                Effect::Terminal(effect) => for_terminal.push(effect),
            }
        }
        for effect in for_terminal {
            match effect {
                TerminalEffect::Suspend => self.terminal.lend(inputs::stop_process)?,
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
