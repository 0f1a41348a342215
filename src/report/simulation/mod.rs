//! What a simulation has found, as text, JSON, CSV and SVG.
//!
//! `experiment` is the report on one population, and `sweep/` that on many. Both show the figures
//! of `estimates`. `curves` chooses what to show of one run: `plot` draws that in characters, and
//! `chart/` as SVG.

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
