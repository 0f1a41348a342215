//! `iotui examples`.

use std::io::{self, Write};

use anyhow::anyhow;

use super::Exit;
use crate::diagnostic::{did_you_mean, printable};
use crate::examples::{self, ALL};

const EXAMPLES: &str = "\
Examples:
  iotui examples                        list them
  iotui examples flock > flock.pp       save one to edit
  iotui examples voter | iotui check -  check one";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The protocol to print
    name: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    match args.name {
        Some(name) => {
            let example = examples::find(&name).ok_or_else(|| unknown(&name))?;
            write!(io::stdout(), "{}", example.text)?;
        }
        None => {
            let width = ALL.iter().map(|example| example.name.len()).max().unwrap_or_default();
            for example in ALL {
                writeln!(io::stdout(), "{:width$}  {}", example.name, example.summary())?;
            }
        }
    }
    Ok(Exit::Holds)
}

fn unknown(name: &str) -> anyhow::Error {
    let hint = did_you_mean(name, ALL.iter().map(|example| example.name));
    let hint = hint.unwrap_or_else(|| "`iotui examples` lists them".into());
    anyhow!("there is no example called `{}`; {hint}", printable(name))
}
