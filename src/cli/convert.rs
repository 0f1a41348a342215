//! `iotui convert`.

use std::io::{self, Write};

use anyhow::{Context, anyhow, bail, ensure};

use super::Exit;
use super::source::{FileArgs, NotLoaded, print_diagnostics};
use super::volume::volume;
use crate::budget::Deadline;
use crate::construct;
use crate::diagnostic::{Diagnostic, Severity};
use crate::formats::export::{self, Exported};
use crate::machine;
use crate::protocol::{Input, Protocol, lower, print};

const EXAMPLES: &str = "\
Examples:
  iotui convert net.pnml --to pp                     any format that iotui reads, as .pp
  iotui convert flock.pp --to dot | dot -Tsvg        the state diagram
  iotui convert flock.pp --to prism sick=3 healthy=1 one population as a Markov chain

What a format cannot hold is reported on standard error.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: FileArgs,
    /// The format to print
    #[arg(long, value_name = "FORMAT", default_value = "pp", ignore_case = true)]
    to: Format,
    /// The volume of a reaction network, for PRISM [default: the population]
    #[arg(long, value_name = "V", value_parser = volume, allow_negative_numbers = true)]
    volume: Option<f64>,
    /// A population such as x=3 y=1: the start of a PRISM model, or the marking of a PNML net
    input: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The protocol language, with everything expanded
    Pp,
    /// An equivalent protocol in which no agent observes its own state
    NormalForm,
    /// Peregrine's JSON
    Peregrine,
    /// A place/transition net
    Pnml,
    /// The state diagram, for Graphviz
    Dot,
    /// A LaTeX document
    Latex,
    /// The Markov chain of one population, for PRISM or Storm
    Prism,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let takes_input = matches!(args.to, Format::Pnml | Format::Prism);
    ensure!(
        takes_input || args.input.is_empty(),
        "only `--to prism` and `--to pnml` take a population"
    );
    let protocol = match args.source.load(&Deadline::after(None))? {
        Ok(protocol) => protocol,
        Err(NotLoaded::Refused(_)) => return Ok(Exit::BadInput),
        Err(NotLoaded::Stopped(stop)) => bail!("the file was not loaded, because {stop}"),
    };
    ensure!(
        args.volume.is_none() || args.to == Format::Prism && protocol.is_reaction_network(),
        "only `--to prism` takes a volume, and only for a reaction network"
    );
    let typed = (!args.input.is_empty()).then(|| lower::input(&protocol, &args.input.join(" ")));
    let input = match typed.transpose() {
        Ok(input) => input,
        Err(errors) => return Ok(print_diagnostics(&errors).map(|()| Exit::BadInput)?),
    };
    let exported = export(&protocol, args.to, input, args.volume)?;
    if let Some(error) = exported.shortage {
        return Err(error.into());
    }
    let warning = |loss: &String| Diagnostic::new(Severity::Warning, loss);
    print_diagnostics(&exported.losses.iter().map(warning).collect::<Vec<_>>())?;
    io::stdout().write_all(exported.text.as_bytes())?;
    Ok(Exit::Holds)
}

fn export(
    protocol: &Protocol,
    format: Format,
    input: Option<Input>,
    volume: Option<f64>,
) -> anyhow::Result<Exported> {
    // For the tables that a format makes of the rules.
    machine::ensure_room(protocol.bytes())?;
    ensure!(
        input.as_ref().is_none_or(|input| protocol.inputs.admits(input)),
        "this population is no input of the protocol: it is too small, or outside `start` or `assume`"
    );
    let input = input.or_else(|| protocol.inputs.only());
    Ok(match format {
        Format::Pp => export::pp(protocol),
        Format::NormalForm => {
            let normal = construct::normal_form(protocol)?;
            let mut file = export::pp(&normal);
            if normal != *protocol {
                file.leave_out_odds("the normal form", protocol);
            }
            file
        }
        Format::Peregrine => export::peregrine(protocol).map_err(|reason| anyhow!(reason))?,
        Format::Pnml => export::pnml(protocol, input.as_ref()),
        Format::Dot => export::dot(protocol),
        Format::Latex => export::latex(protocol),
        Format::Prism => {
            let input = input.with_context(|| {
                let first =
                    protocol.inputs.variables.first().map_or("x", |variable| &variable.name);
                format!(
                    "a PRISM model is of one population; add one, as in `{}=3`",
                    print::name(first)
                )
            })?;
            export::prism(protocol, &input, volume).map_err(|reason| anyhow!(reason))?
        }
    })
}
