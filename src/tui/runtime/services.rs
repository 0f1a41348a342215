//! Carries out the effects that need no terminal, each off the drawing thread if there is another.

use std::io;
use std::sync::mpsc::Sender;

use super::{Message, files};
use crate::budget::{Budget, Deadline, MEGABYTE};
use crate::load::{rewrite, write_whole};
use crate::tui::app::{Event, ServiceEffect};
use crate::tui::session::WorkerCommand;
use crate::tui::worker::{Settings, WorkStatus, Workers};
use crate::{certificate, machine, report};

/// The stack of a thread that loads a file: as deep as a main thread's, which is what the parser's
/// limit on nesting counts on.
const STACK: usize = 8 * MEGABYTE;

/// The threads that work for the app. Their results go to the event loop.
pub struct Services {
    settings: Settings,
    messages: Sender<Message>,
    workers: Option<Workers>,
    /// The file is watched for as long as this lives.
    watch: Option<Sender<()>>,
}

impl Services {
    pub fn new(settings: Settings, messages: Sender<Message>) -> Self {
        Self { settings, messages, workers: None, watch: None }
    }

    pub fn perform(&mut self, effect: ServiceEffect) {
        match effect {
            ServiceEffect::Load(generation, subject) => {
                let deadline = Deadline::after(self.settings.timeout);
                self.spawn(move || Event::Loaded(generation, files::load(subject, &deadline)));
            }
            ServiceEffect::Watch(path) => {
                let send = self.sender();
                let watch = path.map(|path| files::watch(path, move || send(Event::FileChanged)));
                self.watch = watch.transpose().unwrap_or_else(|error| {
                    let text = format!("Saves are not noticed, for want of a thread: {error}.");
                    self.sender()(Event::Failed(text));
                    None
                });
            }
            ServiceEffect::SpawnWorkers(generation, document) => {
                let send = self.sender();
                let deliver = move |reply| send(Event::Reply(generation, Box::new(reply)));
                self.workers = Some(Workers::spawn(&document, self.settings, deliver));
            }
            ServiceEffect::StopWorkers => self.workers = None,
            ServiceEffect::Work(command) => match (&mut self.workers, command) {
                (Some(workers), WorkerCommand::Start(request)) => workers.start(request),
                (Some(workers), WorkerCommand::Cancel(worker)) => workers.cancel(worker),
                (None, _) => {}
            },
            ServiceEffect::ListFiles => self.spawn(|| Event::Listed(files::list())),
            ServiceEffect::Write { path, export, replaces } => self.spawn(move || {
                let result = write_whole(
                    &files::typed_path(path.as_ref()),
                    &export.render_for(&path),
                    replaces,
                );
                Event::Written(path, result)
            }),
            ServiceEffect::Certify { path, document, findings, replaces } => {
                let budget = Budget::new(self.settings.timeout, self.settings.pool_size());
                self.spawn(move || {
                    let made = certificate::make(&document.protocol, &findings, None, &budget);
                    let text = made.map_err(|reason| {
                        io::Error::other(report::certificate::not_made(&document.protocol, reason))
                    });
                    let result = text.and_then(|text| {
                        write_whole(&files::typed_path(path.as_ref()), &text, replaces)
                    });
                    Event::Written(path, result)
                });
            }
            ServiceEffect::Rewrite { path, document, text } => self.spawn(move || {
                let result = rewrite(&path, &document.source, &text);
                Event::Rewritten(path, result)
            }),
            ServiceEffect::Copy { path, text } => self.spawn(move || {
                let path = files::typed_path(&path);
                let result = write_whole(&path, &text, false);
                Event::Copied(path, result)
            }),
        }
    }

    pub fn status(&self) -> Option<WorkStatus> {
        self.workers.as_ref()?.status()
    }

    fn sender(&self) -> impl Fn(Event) + Send + Sync + use<> {
        let messages = self.messages.clone();
        // Nobody listens once the user has quit.
        move |event| drop(messages.send(Message::App(event)))
    }

    fn spawn(&self, work: impl FnOnce() -> Event + Send + 'static) {
        let send = self.sender();
        machine::spawn_or_run(STACK, Box::new(move || send(work())));
    }
}
