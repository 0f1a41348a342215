//! What a simulation has found, as text, JSON, CSV and SVG.

mod chart;
mod csv;
mod curves;
mod estimates;
mod experiment;
mod json;
mod notes;
mod numbers;
mod phrases;
mod plot;
pub mod progress;
mod sweep;
mod table;
mod text;

pub use experiment::{Found, Report};
pub use json::Unstarted;
pub use notes::quotients;
pub use sweep::Sweep;
