//! From the arguments to an experiment.

use anyhow::{anyhow, bail, ensure};

use super::args::Args;
use crate::diagnostic::{Diagnostic, listed};
use crate::protocol::lower::ExperimentReader;
use crate::protocol::{Input, Protocol, Watch, print};
use crate::simulate::{Dynamics, Experiment, TooManyAgents};

/// The errors in a population, a formula or a term are shown as those in a file are.
pub type Prepared<T> = anyhow::Result<Result<T, Vec<Diagnostic>>>;

/// Sets up the experiment for a population, which is the file's own if the text is empty.
pub fn experiment<'a>(
    args: &Args,
    protocol: &'a Protocol,
    population: &str,
    swept: Option<(&str, i64)>,
) -> Prepared<Experiment<'a>> {
    let is_network = protocol.is_reaction_network();
    ensure!(
        args.volume.is_none() || is_network,
        "only a reaction network has a volume; --reactions reads the file as one"
    );
    ensure!(
        !args.until_stable || protocol.outputs.is_some(),
        "--until-stable needs a protocol with an `output` line"
    );
    let reader = ExperimentReader { protocol, swept };
    let read = input(reader, population)?.and_then(|input| {
        let goal = args.until.as_ref().map(|text| reader.goal(text, &input)).transpose()?;
        Ok((goal, watches(reader, &args.watches, &input)?, input))
    });
    let (goal, watches, input) = match read {
        Ok(read) => read,
        Err(diagnostics) => return Ok(Err(diagnostics)),
    };
    let start = protocol.initial(&input);
    let dynamics =
        Dynamics::new(protocol, &start, args.volume).map_err(|error| no_pair(protocol, error))?;
    ensure!(
        is_network || start.agents() >= 2,
        "an interaction takes two agents, and this population has {}",
        start.agents()
    );
    let (limits, spacing) = (args.run_limits(), args.spacing());
    Ok(Ok(Experiment { protocol, input, start, dynamics, goal, watches, limits, spacing }))
}

fn input(reader: ExperimentReader, population: &str) -> Prepared<Input> {
    let inputs = &reader.protocol.inputs;
    if population.is_empty() {
        if let Some(fixed) = inputs.only() {
            return Ok(Ok(fixed));
        } else if let Some(first) = inputs.variables.first() {
            let names = listed(inputs.variables.iter().map(|variable| variable.name.as_str()));
            let agents = reader.swept.map_or("100", |(name, _)| name);
            let first = print::name(&first.name);
            bail!("give a population, as in `{first}={agents}`; the inputs are {names}");
        }
    }
    Ok(reader.input(population))
}

/// A term that is given twice is watched once.
fn watches(
    reader: ExperimentReader,
    texts: &[String],
    input: &Input,
) -> Result<Vec<Watch>, Vec<Diagnostic>> {
    let mut watches = Vec::<Watch>::new();
    for text in texts {
        let watch = reader.watch(text, input)?;
        if watches.iter().all(|known| known.text != watch.text) {
            watches.push(watch);
        }
    }
    Ok(watches)
}

fn no_pair(protocol: &Protocol, error: TooManyAgents) -> anyhow::Error {
    let place = protocol.rule(error.rule).line.map(|line| format!(" on line {line}"));
    anyhow!(
        "{error}: `{}`{}; --reactions simulates such rules by mass action",
        print::rule_label(protocol, error.rule),
        place.unwrap_or_default()
    )
}
