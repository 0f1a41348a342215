//! The report on a sweep: one experiment for each value of a variable, and how their time grows.

mod chart;
mod data;
mod law;
mod rows;
mod text;

use std::io::{self, Write};

pub use rows::Sweep;

impl Sweep {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        text::write(out, self)
    }

    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        data::write_json(out, self)
    }

    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        data::write_csv(out, self)
    }

    /// `None` if nothing has been measured.
    pub fn svg(&self) -> Option<String> {
        (!self.rows.is_empty()).then(|| chart::of(self).svg())
    }
}
