//! Carries out the effects that need no terminal, each off the drawing thread.

use std::path::Path;
use std::sync::mpsc::Sender;

use super::{Message, files};
use crate::budget::MEGABYTE;
use crate::tui::app::{Effect, Event, Ticket};
use crate::tui::worker::{Activity, Crew, Settings};

pub struct Services {
    settings: Settings,
    messages: Sender<Message>,
    crew: Option<(Ticket, Crew)>,
    watch: Option<Sender<()>>,
}

impl Services {
    pub fn new(settings: Settings, messages: Sender<Message>) -> Self {
        Self { settings, messages, crew: None, watch: None }
    }

    /// Hands back an effect that is the terminal's business.
    pub fn perform(&mut self, effect: Effect) -> Option<Effect> {
        match effect {
            Effect::Load(ticket, subject) => {
                self.spawn(move || Event::Loaded(ticket, files::load(subject)))
            }
            Effect::Watch(path) => {
                let send = self.sender();
                self.watch = path.map(|path| files::watch(path, move || send(Event::FileChanged)));
            }
            Effect::Hire(ticket, document) => {
                let send = self.sender();
                let deliver = move |reply| send(Event::Reply(ticket, Box::new(reply)));
                self.crew = Some((ticket, Crew::hire(&document, self.settings, deliver)));
            }
            Effect::Dismiss => self.crew = None,
            Effect::Start(task) => self.crew.as_mut()?.1.start(task),
            Effect::Cancel(lane) => self.crew.as_ref()?.1.cancel(lane),
            Effect::ListFiles => self.spawn(|| Event::Listed(files::list())),
            Effect::Write { path, export, replaces } => self.spawn(move || {
                let result = files::write(Path::new(&path), &export.render_for(&path), replaces);
                Event::Written(path, result)
            }),
            Effect::Copy { path, text } => self.spawn(move || {
                let result = files::write(&path, &text, false);
                Event::Copied(path, result)
            }),
            Effect::Edit { .. } | Effect::Redraw | Effect::Suspend | Effect::Quit => {
                return Some(effect);
            }
        }
        None
    }

    /// Takes note of an event on its way to the app.
    pub fn observe(&mut self, event: &Event) {
        if let (Event::Reply(ticket, reply), Some((hired_for, crew))) = (event, &mut self.crew)
            && ticket == hired_for
        {
            crew.mark_idle(reply.task.lane());
        }
    }

    pub fn activity(&self) -> Option<Activity> {
        self.crew.as_ref()?.1.activity()
    }

    fn sender(&self) -> impl Fn(Event) + Clone + Send + use<> {
        let messages = self.messages.clone();
        // Nobody listens once the user has quit.
        move |event| drop(messages.send(Message::App(event)))
    }

    fn spawn(&self, work: impl FnOnce() -> Event + Send + 'static) {
        let send = self.sender();
        // As deep as a main thread's, which is what the parser's limit on nesting counts on.
        let thread = std::thread::Builder::new().stack_size(8 * MEGABYTE);
        if let Err(error) = thread.spawn(move || send(work())) {
            self.sender()(Event::Failed(format!("Cannot start a thread: {error}")));
        }
    }
}
