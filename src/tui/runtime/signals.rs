//! The signals that the explorer takes, and those by which it stops and ends.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Sender;

use super::Message;

/// `SIGHUP`, which has this number on every Unix.
pub const HANGUP: i32 = 1;

/// The handle of the thread that turns signals into messages.
#[derive(Default)]
pub struct Signals {
    is_lent: Arc<AtomicBool>,
    /// Whether the next `SIGTSTP` is the one that this process has sent to its own group.
    expects_own_stop: Arc<AtomicBool>,
}

impl Signals {
    #[cfg(unix)]
    pub fn forward(messages: Sender<Message>) -> io::Result<Self> {
        use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};

        use crate::machine::{self, SMALL_STACK};

        let handled = [SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT, SIGXFSZ];
        let mut signals = signal_hook::iterator::Signals::new(handled)?;
        let own = Self::default();
        let (is_lent, expects_own_stop) =
            (Arc::clone(&own.is_lent), Arc::clone(&own.expects_own_stop));
        machine::thread(SMALL_STACK)?.spawn(move || {
            for signal in &mut signals {
                let message = match (signal, is_lent.load(SeqCst)) {
                    // A file is over `ulimit -f`. The write fails too, and that is reported.
                    (SIGXFSZ, _) => continue,
                    (SIGINT | SIGQUIT | SIGCONT, true) => continue,
                    (SIGTSTP, _) if expects_own_stop.swap(false, SeqCst) => continue,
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
        })?;
        Ok(own)
    }

    #[cfg(not(unix))]
    pub fn forward(_: Sender<Message>) -> io::Result<Self> {
        Ok(Self::default())
    }

    /// While another program has the terminal, the signals that its keys raise are meant for it.
    pub fn ignoring_interrupts<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, SeqCst);
        let result = work();
        self.is_lent.store(false, SeqCst);
        result
    }

    /// Stops the whole process group, as Ctrl-Z does outside raw mode. A shell gives its prompt
    /// back only once the script or the pipeline around this process has stopped too.
    pub fn stop_group(&self) {
        self.expects_own_stop.store(true, SeqCst);
        #[cfg(unix)]
        let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
        stop_process();
    }
}

/// Whether anyone would see the process stop, and could let it go on. Nobody would if it runs below
/// a script that leads the session, since no shell is above that.
pub fn can_stop() -> bool {
    #[cfg(unix)]
    if let Ok(session) = rustix::process::getsid(None) {
        return session != rustix::process::getpgrp() || session == rustix::process::getpid();
    }
    true
}

/// Returns when the shell lets the process go on.
pub fn stop_process() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

/// Ends the process as the signal would have, so that its parent sees the cause.
pub fn die_of(signal: i32) -> ! {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}
