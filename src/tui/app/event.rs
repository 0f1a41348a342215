//! What goes into the app, and what it asks the runtime to do.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::Findings;
use crate::tui::component::Export;
use crate::tui::document::{Document, FileDiagnostics, Subject};
use crate::tui::session::WorkerCommand;
use crate::tui::widgets::regions::Regions;
use crate::tui::worker::{Reply, WorkStatus};

/// The number of one loading of a protocol. Results carry it, so that stale ones are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Generation(pub(super) u64);

/// Something that has happened.
#[derive(Debug)]
pub enum Event {
    /// Opens a protocol, or else the picker.
    Launched(Option<Subject>),
    Terminal(crossterm::event::Event),
    /// A frame was drawn with these regions.
    Drawn(Regions),
    /// Comes at a steady rate while the app [wants it](super::App::wants_ticks).
    Tick(Option<WorkStatus>),
    Loaded(Generation, Result<Arc<Document>, FileDiagnostics>),
    Reply(Generation, Box<Reply>),
    FileChanged,
    /// The protocols in the current folder, each with the start of its text.
    Listed(Vec<(PathBuf, String)>),
    Written(String, io::Result<()>),
    Rewritten(PathBuf, io::Result<()>),
    Copied(PathBuf, io::Result<()>),
    Failed(String),
}

/// Something that the app wants done in the world.
#[derive(Debug)]
pub enum Effect {
    Service(ServiceEffect),
    Terminal(TerminalEffect),
}

/// An effect that is carried out off the drawing thread. Its result comes back as an event.
#[derive(Debug)]
pub enum ServiceEffect {
    Load(Generation, Subject),
    Watch(Option<PathBuf>),
    /// Replaces the workers by ones for this document.
    SpawnWorkers(Generation, Arc<Document>),
    StopWorkers,
    Work(WorkerCommand),
    ListFiles,
    Write {
        path: String,
        export: Export,
        replaces: bool,
    },
    /// Writes the certificate of these findings.
    Certify {
        path: String,
        document: Arc<Document>,
        findings: Arc<Findings>,
        replaces: bool,
    },
    /// Puts a text in the place of the file that the document came from, unless that has changed.
    Rewrite {
        path: PathBuf,
        document: Arc<Document>,
        text: String,
    },
    Copy {
        path: PathBuf,
        text: String,
    },
}

/// An effect that needs the terminal or the event loop.
#[derive(Debug)]
pub enum TerminalEffect {
    Edit {
        path: PathBuf,
        line: Option<usize>,
    },
    /// The frame that was just drawn is out of date.
    Redraw,
    Suspend,
    Quit,
}

impl From<ServiceEffect> for Effect {
    fn from(effect: ServiceEffect) -> Self {
        Self::Service(effect)
    }
}

impl From<TerminalEffect> for Effect {
    fn from(effect: TerminalEffect) -> Self {
        Self::Terminal(effect)
    }
}
