//! What a screen is: the traits that it implements, and how it talks to the rest of the explorer.
//!
//! A screen changes only its own state. For anything else it sends an [`Intent`], and the work that
//! it needs follows from its state: the session asks it, and keeps the workers on that.

mod any;
mod asked;
mod context;
mod export;
mod focus;
pub mod keys;
mod screen;

pub use any::{AnyScreen, ProtocolScreen};
pub use asked::{Asked, StepPlace};
pub use context::{Context, Destination, GivenRun, GraphOf, Intent, Notice, Purpose, VerdictState};
pub use export::{Export, ExportFormat};
pub use focus::Focus;
pub use screen::{Guide, KeyBinding, Meaning, Screen};
