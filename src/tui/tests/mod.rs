//! The explorer without a terminal: the real app, screens and workers, with keys in and text out.

mod captions;
mod cases;
mod causes;
mod filtering;
mod fitting;
mod fuzz;
mod graphs;
mod jobs;
mod outputs;
mod playing;
mod reasons;
mod repairing;
mod screens;
mod stepping;
mod tables;

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use unicode_width::UnicodeWidthStr;

use super::app::{self, App, Effect, Event, ServiceEffect, TerminalEffect};
use super::keymap::Key;
use super::runtime::{Message, Services};
use super::screens::steps::Trace;
use super::screens::{Cover, map, sandbox};
use super::session::Session;
use super::widgets::canvas::inside;
use super::widgets::regions::Regions;
use super::worker::Reply;
use super::{Location, Settings, Subject};
use crate::analysis::Options;
use crate::budget::{DEFAULT_MEGABYTES, MEGABYTE};
use crate::load::{Overrides, Source};

const PATIENCE: Duration = Duration::from_secs(120);

const FLOCK: &str = "\
protocol \"Flock of birds\"
param n = 3
states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n
climb:  q[i], q[i] -> q[i], q[i+1]   for i in 1..n-1
spread: q[i] sees q[n] -> q[n]       for i in 0..n-1
";

const SLIP: &str = "\
states q0, q1, q2, q3, q4, q5
input x = q1, y = q0
output 1: q5
predicate x >= 5
q1 sees q1 -> q2
q2 sees q2 -> q3
q3 sees q3 -> q5
q4 sees q4 -> q5
q0 sees q5 -> q5
q1 sees q5 -> q5
q2 sees q5 -> q5
q3 sees q5 -> q5
q4 sees q5 -> q5
";

const RACE: &str = "input x = a, y = b\noutput 1: a\nb sees a -> a\na sees b -> b\n";
const LOOP: &str =
    "input x = a\nleaders k\noutput 1: a, k\na sees k -> b\nb sees k -> c\nc sees k -> a\n";
const ELECTION: &str = "input x = leader\nresign: leader sees leader -> follower\n";

/// Not immediate observation, and wrong on a tie.
const MAJORITY: &str = "\
input x = A, y = B
output 1: A, a
predicate x >= y
assume x + y >= 3
A, B -> a, b
b sees A -> a
a sees B -> b
";

/// Those of a user who gives no flags.
fn settings() -> Settings {
    Settings { options: Options::default(), timeout: None, memory: DEFAULT_MEGABYTES * MEGABYTE }
}

fn text(text: &str) -> Option<Location> {
    Some(Location::Text(Source::new("test", text)))
}

fn example_text(name: &str) -> &'static str {
    crate::examples::find(name).unwrap().text
}

/// The explorer on a bundled example.
fn example(name: &str) -> Explorer {
    Explorer::open(example_text(name))
}

/// The app with its services, and a terminal that is only a buffer.
struct Explorer {
    app: App,
    services: Services,
    messages: Receiver<Message>,
    terminal: Terminal<TestBackend>,
    /// Those of the last frame.
    regions: Regions,
    /// Files that are being listed or written.
    errands: usize,
    /// The effects that need a real terminal.
    handed_back: Vec<TerminalEffect>,
}

impl Explorer {
    fn open(protocol: &str) -> Self {
        Self::launch(text(protocol), settings())
    }

    fn open_file(path: &Path) -> Self {
        Self::launch(Some(Location::File(path.into())), settings())
    }

    fn launch(location: Option<Location>, settings: Settings) -> Self {
        let (sender, messages) = mpsc::channel();
        let mut explorer = Self {
            app: App::default(),
            services: Services::new(settings, sender),
            messages,
            terminal: Terminal::new(TestBackend::new(80, 24)).unwrap(),
            regions: Regions::default(),
            errands: 0,
            handed_back: Vec::new(),
        };
        let subject = location.map(|location| Subject::new(location, Overrides::default()));
        explorer.send(Event::Launched(subject)).settle();
        explorer
    }

    /// Waits for nothing.
    fn send(&mut self, event: Event) -> &mut Self {
        self.errands -= usize::from(matches!(
            event,
            Event::Listed(_) | Event::Written(..) | Event::Rewritten(..) | Event::Copied(..)
        ));
        for effect in self.app.update(event) {
            match effect {
                // A test draws, and says that a file has changed, by itself.
                Effect::Service(ServiceEffect::Watch(_))
                | Effect::Terminal(TerminalEffect::Redraw) => {}
                Effect::Service(effect) => {
                    use ServiceEffect::{Certify, Copy, ListFiles, Rewrite, Write};
                    self.errands += usize::from(matches!(
                        effect,
                        ListFiles | Write { .. } | Certify { .. } | Rewrite { .. } | Copy { .. }
                    ));
                    self.services.perform(effect);
                }
                Effect::Terminal(effect) => self.handed_back.push(effect),
            }
        }
        self
    }

    fn draw(&mut self) {
        let mut drawn = None;
        self.terminal.draw(|frame| drawn = Some(app::draw(frame, &self.app))).unwrap();
        if let Some(Event::Drawn(regions)) = &drawn {
            self.regions = regions.clone();
        }
        self.send(drawn.unwrap());
    }

    fn is_busy(&self) -> bool {
        self.app.is_busy() || self.errands > 0
    }

    fn receive(&mut self) {
        let Ok(Message::App(event)) = self.messages.recv_timeout(PATIENCE) else {
            panic!("no reply came:\n{}", self.screen());
        };
        self.send(event);
    }

    /// Waits for the next reply of a worker, and gives the app another in its place.
    fn swap_reply(&mut self, other: Reply) -> &mut Self {
        let message = self.messages.recv_timeout(PATIENCE);
        let Ok(Message::App(Event::Reply(generation, reply))) = message else { panic!("no reply") };
        assert_eq!(reply.outcome.worker(), other.outcome.worker());
        self.send(Event::Reply(generation, Box::new(other)))
    }

    /// Waits until all work is done and drawn.
    fn settle(&mut self) -> &mut Self {
        loop {
            while self.is_busy() {
                self.receive();
            }
            self.draw();
            if !self.is_busy() {
                self.draw();
                return self;
            }
        }
    }

    /// Presses keys before any reply comes in.
    fn rush(&mut self, keys: &str) -> &mut Self {
        for name in keys.split_whitespace() {
            self.send(Event::Terminal(event::Event::Key(name.parse::<Key>().unwrap().into())));
        }
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        keys.split_whitespace().fold(self, |explorer, key| explorer.rush(key).settle())
    }

    fn write(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            self.send(Event::Terminal(event::Event::Key(KeyEvent::from(KeyCode::Char(character)))));
        }
        self.settle()
    }

    /// Opens a prompt with `key`, and enters `line` in place of what it offers.
    fn enter(&mut self, key: &str, line: &str) -> &mut Self {
        self.press(key).rush("Ctrl-u").write(line).press("Enter")
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        let mouse = MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE };
        self.send(Event::Terminal(event::Event::Mouse(mouse)))
    }

    fn click_on(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        let mut lines = screen.lines().enumerate();
        let (row, column) =
            lines.find_map(|(row, line)| Some((row, line[..line.find(words)?].width()))).unwrap();
        self.mouse(MouseEventKind::Down(event::MouseButton::Left), column as u16, row as u16)
            .settle()
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.backend_mut().resize(columns, rows);
        self.draw();
        self
    }

    fn session(&self) -> &Session {
        self.app.session.as_ref().unwrap()
    }

    fn trace(&self) -> &Trace {
        &self.session().screens.steps.trace
    }

    fn map(&self) -> &map::MapScreen {
        let Some(Cover::Map(map)) = self.session().screens.cover() else { panic!("no map") };
        map
    }

    fn sandbox(&self) -> &sandbox::History {
        let Some(Cover::Sandbox(it)) = self.session().screens.cover() else { panic!("no sandbox") };
        &it.history
    }

    /// What `w` would write to a file of this name.
    fn exported(&self, name: &str) -> String {
        let session = self.session();
        session.screens.shown().export(&session.verdict).unwrap().render_for(name)
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(buffer.area.width.max(1).into());
        let rows = rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
        rows.map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    /// Whether the words are on one line of the screen, or wrapped over several in one pane.
    fn has(&self, words: &str) -> bool {
        let buffer = self.terminal.backend().buffer();
        let has_them = |area: ratatui::layout::Rect| {
            let text = |row: ratatui::layout::Rect| {
                row.positions().map(|at| buffer[at].symbol()).collect::<String>().trim().to_owned()
            };
            area.intersection(buffer.area)
                .rows()
                .map(text)
                .collect::<Vec<_>>()
                .join(" ")
                .contains(words)
        };
        self.screen().contains(words)
            || self.regions.panes.iter().any(|pane| has_them(inside(pane.frame)))
    }

    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Self {
        assert!(self.has(words), "{words:?} is not on\n{}", self.screen());
        self
    }

    #[track_caller]
    fn lacks(&mut self, words: &str) -> &mut Self {
        assert!(!self.has(words), "{words:?} is on\n{}", self.screen());
        self
    }
}
