//! What a screen is: the traits that it implements, and how it talks to the rest of the explorer.
//!
//! A screen changes only its own state. For anything else it sends an [`Intent`], and the work that
//! it needs follows from its state: the session asks it, and keeps the workers on that.

mod any;
mod context;
mod destination;
mod export;
mod focus;
pub mod keys;
mod screen;

pub use any::{AnyScreen, ProtocolScreen};
pub use context::{Context, Intent, Notice, Purpose, VerdictState};
pub use destination::{Asked, Destination, GivenRun, GraphOf, StepPlace};
pub use export::{Export, ExportFormat};
pub use focus::Focus;
pub use screen::{Guide, KeyBinding, KeyLabel, Screen};
