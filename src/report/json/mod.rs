//! JSON for programs. Fields may be added; none may change its meaning.

mod check;
mod eval;
mod evidence;
mod repair;

pub use check::{Check, Refusal, Unloaded};
pub use eval::Eval;
pub use repair::Repairs;

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::diagnostic::printable_json;
use crate::protocol::{Configuration, Count, Input, Output, OutputValue, Protocol};
use crate::sets::Interval;

/// The version of the objects of `check` and `repair`.
const SCHEMA: u32 = 1;

/// Writes one object on one line. Characters that could command a terminal are escaped, also
/// where JSON would allow them bare.
pub fn write_line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    object.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Printable))?;
    writeln!(out)
}

struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        out.write_all(printable_json(text).as_bytes())
    }
}

/// An object whose keys are names from the file, in the file's order.
pub struct Named<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Named<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

type MintermJson<'a> = Named<'a, (u64, Option<u64>)>;

fn minterm<'a>(bounds: impl Iterator<Item = (&'a str, Interval)>) -> MintermJson<'a> {
    Named(bounds.map(|(name, interval)| (name, (interval.least, interval.most))).collect())
}

fn counts<'a>(protocol: &'a Protocol, configuration: &Configuration) -> Named<'a, Count> {
    Named(
        configuration
            .occupied()
            .map(|(state, count)| (protocol.state_name(state), count))
            .collect(),
    )
}

/// The value of every input variable.
fn input<'a>(protocol: &'a Protocol, input: &Input) -> Named<'a, Count> {
    let names = protocol.inputs.variables.iter().map(|variable| &*variable.name);
    Named(names.zip(input.0.iter().copied()).collect())
}

/// An output is a number or a string.
fn output_value(protocol: &Protocol, output: Output) -> serde_json::Value {
    match protocol.output_value(output) {
        OutputValue::Number(number) => number.into(),
        OutputValue::Name(name) => name.into(),
    }
}
