//! The explorer.
//!
//! Events go into `app`, which is pure and returns effects. `runtime` carries those out, with the
//! sets on the threads of `worker`. `views` draws the app's plain data.

mod app;
mod config;
mod document;
mod export;
mod keymap;
mod phrases;
mod runtime;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod worker;

pub use config::Config;
pub use document::{Location, Subject};
pub use runtime::run;
pub use theme::Palette;
pub use worker::Settings;
