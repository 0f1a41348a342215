//! The explorer.
//!
//! Events go into `app`, which is pure and returns effects; `runtime` carries those out. What the
//! user sees is one of the `screens`, each of which owns its state, keys, work and drawing, as
//! `component` lays down. Sets are computed on the threads of `worker`, and come back as plain
//! data.

// With no catch-all arms, the compiler lists every place that a new screen or request concerns.
#![deny(clippy::wildcard_enum_match_arm)]

mod app;
mod component;
mod config;
mod document;
mod filter;
mod keymap;
mod query;
mod runtime;
mod screens;
mod session;
mod switch;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod worker;

pub use config::Config;
pub use document::{Location, Subject};
pub use runtime::run;
pub use theme::Palette;
pub use worker::Settings;
