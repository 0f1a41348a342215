//! Threads that sleep until the terminal or a signal has something to say.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use crossterm::event::{self, Event, MouseEventKind};

use super::Message;

/// A flood of input still leaves room for frames.
const MOST_IN_A_BATCH: usize = 32;

pub fn forward_terminal(messages: Sender<Message>) {
    std::thread::spawn(move || {
        loop {
            let (until_handled, handled) = mpsc::channel();
            let message = match read_batch() {
                Ok(events) => Message::Input(events, until_handled),
                Err(error) => return drop(messages.send(Message::InputLost(error))),
            };
            if messages.send(message).is_err() {
                return;
            }
            let _ = handled.recv();
        }
    });
}

fn read_batch() -> io::Result<Vec<Event>> {
    let mut events = Vec::new();
    while events.is_empty() || events.len() < MOST_IN_A_BATCH && event::poll(Duration::ZERO)? {
        let event = event::read()?;
        if !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved) {
            events.push(event);
        }
    }
    Ok(events)
}

/// The handle of the thread that turns signals into messages.
#[derive(Default)]
pub struct Signals {
    is_lent: Arc<AtomicBool>,
}

impl Signals {
    #[cfg(unix)]
    pub fn forward(messages: Sender<Message>) -> io::Result<Self> {
        use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
        let handled = [SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT];
        let mut signals = signal_hook::iterator::Signals::new(handled)?;
        let own = Self::default();
        let is_lent = Arc::clone(&own.is_lent);
        std::thread::spawn(move || {
            for signal in &mut signals {
                let message = match (signal, is_lent.load(Relaxed)) {
                    (SIGINT | SIGQUIT | SIGCONT, true) => continue,
                    // The editor has stopped, and the shell waits for this process to do the same.
                    (SIGTSTP, true) => {
                        stop_process();
                        continue;
                    }
                    (SIGTSTP, false) => Message::Suspend,
                    (SIGCONT, false) => Message::Resumed,
                    _ => Message::Terminate(signal),
                };
                let _ = messages.send(message);
            }
        });
        Ok(own)
    }

    #[cfg(not(unix))]
    pub fn forward(_: Sender<Message>) -> io::Result<Self> {
        Ok(Self::default())
    }

    /// While another program has the terminal, the signals that its keys raise are meant for it.
    pub fn ignoring_interrupts<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, Relaxed);
        let result = work();
        self.is_lent.store(false, Relaxed);
        result
    }
}

/// Returns when the shell lets the process go on.
pub fn stop_process() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

/// Ends the process as the signal would have, so that its parent sees the cause.
pub fn die_of(signal: i32) {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}
