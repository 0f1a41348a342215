//! Taking the terminal, and always giving it back.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

/// The status that a panic gives a Rust program.
const PANIC_STATUS: i32 = 101;

/// The terminal in raw mode on its alternate screen. Dropping it restores the terminal.
pub struct Terminal {
    /// It is never dropped, since that panics if the terminal is gone.
    inner: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    takes_mouse: bool,
}

impl Terminal {
    pub fn enter(takes_mouse: bool) -> io::Result<Self> {
        // The theme has weighed NO_COLOR already. Left to crossterm, it also costs bold and
        // reverse.
        style::force_color_output(true);
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            // A panic on any thread ends the program. The lock keeps a last frame off the screen.
            let _no_more_frames = io::stdout().lock();
            give_back();
            report(panic);
            std::process::exit(PANIC_STATUS);
        }));
        let inner = ratatui::Terminal::new(CrosstermBackend::new(BufWriter::new(io::stdout())))?;
        let mut terminal = Self { inner: ManuallyDrop::new(inner), takes_mouse };
        terminal.take()?;
        Ok(terminal)
    }

    pub fn draw<T>(&mut self, draw: impl FnOnce(&mut Frame<'_>) -> T) -> io::Result<T> {
        let mut result = None;
        self.inner.draw(|frame| result = Some(draw(frame)))?;
        result.ok_or_else(|| io::Error::other("no frame was drawn"))
    }

    /// Gives the terminal back for the time of `work`. The next frame is drawn whole.
    pub fn lend<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let result = work();
        self.take()?;
        Ok(result)
    }

    fn take(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        let mut out = io::stdout();
        execute!(out, EnterAlternateScreen, Clear(ClearType::All))?;
        // A terminal that lacks either is still of use.
        let _ = execute!(out, EnableBracketedPaste);
        if self.takes_mouse {
            let _ = execute!(out, EnableMouseCapture);
        }
        // Both buffers become blank, as the screen is.
        self.inner.swap_buffers();
        self.inner.swap_buffers();
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

/// Whether the terminal has been closed, or can no longer be read. No signal need tell of either,
/// and crossterm then tries to read it for ever.
#[cfg(unix)]
pub fn is_gone() -> bool {
    use std::io::IsTerminal;

    use rustix::io::Errno;

    let is_in_background = rustix::termios::tcgetpgrp(io::stdout())
        .is_ok_and(|foreground| foreground != rustix::process::getpgrp());
    // In the background, a read fails if no shell is left to bring the process forward.
    let is_orphaned = || {
        let terminal = std::fs::File::open("/dev/tty");
        terminal.is_ok_and(|it| rustix::io::read(it, &mut [0_u8; 0]) == Err(Errno::IO))
    };
    !io::stdout().is_terminal() || is_in_background && is_orphaned()
}

#[cfg(not(unix))]
pub fn is_gone() -> bool {
    false
}

/// Each part is tried whatever became of the others.
fn give_back() {
    let mut out = io::stdout();
    let _ = execute!(out, DisableMouseCapture);
    let _ = execute!(out, DisableBracketedPaste);
    let _ = execute!(out, style::ResetColor, LeaveAlternateScreen, cursor::Show);
    let _ = out.flush();
    let _ = terminal::disable_raw_mode();
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    const IS_CHILD: &str = "IOTUI_TEST_PANICS";

    /// The hook ends its process, so the test starts itself again in a terminal of its own.
    #[test]
    fn a_panic_in_a_worker_restores_the_terminal_and_ends_the_program() {
        if std::env::var_os(IS_CHILD).is_some() {
            let _terminal = Terminal::enter(true).unwrap();
            let _ = std::thread::spawn(|| panic!("on purpose")).join();
            std::process::exit(0);
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_in_a_worker_restores", "--nocapture"]);
        command.env(IS_CHILD, "1");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        // Some systems report the end of a terminal as an error.
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
        assert_eq!(child.wait().unwrap().exit_code(), PANIC_STATUS.cast_unsigned());
        // The message comes after the alternate screen is left, and in cooked mode.
        let output = String::from_utf8_lossy(&output);
        let (_, after) = output.split_once("\x1b[?1049l").unwrap();
        assert!(after.contains("on purpose\r\n"), "{output:?}");
    }
}
