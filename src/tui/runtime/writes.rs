//! The files that are still being written, which the program waits for before it ends.

use std::io::{self, Write};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use anyhow::Context;

use super::Message;
use crate::diagnostic::printable;
use crate::tui::app::{Event, ServiceEffect};

/// A longer wait is announced, or after a signal given up. Only a pipe that nobody reads, or a disk
/// that hangs, should take so long.
const PATIENCE: Duration = Duration::from_secs(3);

/// Counts the writes that have begun and whose result has not come.
#[derive(Default)]
pub struct Writes {
    unfinished: usize,
}

impl Writes {
    pub fn note_effect(&mut self, effect: &ServiceEffect) {
        if matches!(
            effect,
            ServiceEffect::Write { .. }
                | ServiceEffect::Certify { .. }
                | ServiceEffect::Rewrite { .. }
                | ServiceEffect::Copy { .. }
        ) {
            self.unfinished += 1;
        }
    }

    pub fn note_event(&mut self, event: &Event) {
        if matches!(event, Event::Written(..) | Event::Rewritten(..) | Event::Copied(..)) {
            self.unfinished -= 1;
        }
    }

    /// Waits for the writes, once the screen is gone. The error is that of a write that failed.
    /// `signal` is the signal that is to end the process, if one has come or comes meanwhile.
    pub fn finish(
        &mut self,
        messages: &Receiver<Message>,
        signal: &mut Option<i32>,
    ) -> anyhow::Result<()> {
        let (mut outcome, mut is_announced) = (Ok(()), false);
        while self.unfinished > 0 {
            match messages.recv_timeout(PATIENCE) {
                Ok(Message::App(event)) => {
                    self.note_event(&event);
                    outcome = outcome.and(outcome_of(event));
                }
                Ok(Message::Terminate(received)) => *signal = Some(received),
                Ok(_) => {}
                Err(_) if signal.is_some() => break,
                Err(_) if is_announced => {}
                Err(_) => {
                    let _ =
                        writeln!(io::stderr(), "A file is still being written. Ctrl-C gives up.");
                    is_announced = true;
                }
            }
        }
        outcome
    }
}

fn outcome_of(event: Event) -> anyhow::Result<()> {
    let (path, result) = if let Event::Written(path, result) = event {
        (path, result)
    } else if let Event::Copied(path, result) | Event::Rewritten(path, result) = event {
        (path.display().to_string(), result)
    } else {
        return Ok(());
    };
    result.with_context(|| format!("{} was not written", printable(&path)))
}
