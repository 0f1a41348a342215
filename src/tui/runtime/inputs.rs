//! The thread that sleeps until the terminal has something to say.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use crossterm::event::{self, Event, MouseEventKind};

use super::Message;
use crate::machine::{self, SMALL_STACK};

/// A flood of input still leaves room for frames.
const MOST_IN_A_BATCH: usize = 32;

pub fn forward_terminal(messages: Sender<Message>) -> io::Result<()> {
    machine::thread(SMALL_STACK)?.spawn(move || {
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
    })?;
    Ok(())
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
