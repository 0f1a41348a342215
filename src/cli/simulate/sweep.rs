//! `--sweep`: one experiment for each value of a variable.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;

use anyhow::{Context, bail, ensure};

use super::args::Args;
use super::values::SweptVariable;
use super::{loading, measure, output, prepare};
use crate::budget::Deadline;
use crate::cli::Exit;
use crate::cli::source::{self, NotLoaded, OpenFile};
use crate::explicit::markov::Unsolved;
use crate::load::Overrides;
use crate::protocol::{Protocol, print};
use crate::report::simulation::{Sweep, quotients};
use crate::simulate::Experiment;
use crate::syntax::spelling::{continues_word, starts_word};

pub fn run(
    args: &Args,
    variable: &SweptVariable,
    file: OpenFile,
    protocol: Protocol,
    deadline: &Deadline,
) -> anyhow::Result<Exit> {
    let (name, overrides) = (&variable.name, args.source.reading.overrides()?);
    ensure!(
        overrides.parameters.iter().all(|(set, _)| set != name),
        "`{name}` is both swept and set with -p"
    );
    let mut sweep = Sweep::new(name, &protocol, &overrides.parameters);
    let population = population(args, name, &protocol)?;
    let mut series = Series { args, variable, population, file, overrides, protocol, deadline };

    // A slip at the last value is to show before the work on the others.
    if let Some(failure) = series.each(|_, _| Ok(ControlFlow::Continue(())))? {
        return loading::give_up(args, &failure);
    }
    let (mut notes, mut unfinished) = (Vec::new(), None);
    let failure = series.each(|value, experiment| {
        let place = format!("{name} = {value}: ");
        output::note_if_ruled_out(experiment, &place)?;
        output::write_notes(quotients(experiment).filter(|_| value == variable.values[0]))?;
        let report = measure::measure(args, experiment, deadline, &place);
        sweep.add(value, &report);
        let remarks = report.cut_notes().into_iter().chain(report.contradiction());
        notes.extend(remarks.map(|remark| format!("{place}{remark}")));
        unfinished = report.unfinished();
        Ok(if unfinished.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    match failure {
        Some(NotLoaded::Refused(_)) => return Ok(Exit::BadInput),
        Some(NotLoaded::Stopped(stop)) => unfinished = Some(Unsolved::Stopped(stop)),
        None => {}
    }
    sweep.reason = unfinished.map(|reason| reason.to_string());

    let mut out = BufWriter::new(io::stdout());
    match (args.json, args.csv) {
        (true, _) => sweep.write_json(&mut out)?,
        (_, true) => sweep.write_csv(&mut out)?,
        _ => sweep.write_text(&mut out)?,
    }
    out.flush()?;
    output::write_figure(args, || sweep.svg())?;
    Ok(output::finish(args, notes, unfinished)?)
}

/// The experiments of a sweep. Only one exists at a time.
struct Series<'a> {
    args: &'a Args,
    variable: &'a SweptVariable,
    population: String,
    file: OpenFile,
    overrides: Overrides,
    /// At the latest value, if the variable is one of its parameters.
    protocol: Protocol,
    deadline: &'a Deadline,
}

impl Series<'_> {
    /// Sets up each experiment in turn. Returns why one could not be, after printing its errors.
    fn each(
        &mut self,
        mut visit: impl FnMut(i64, &Experiment) -> io::Result<ControlFlow<()>>,
    ) -> anyhow::Result<Option<NotLoaded>> {
        let SweptVariable { name, values } = self.variable;
        let reloads = self.protocol.has_parameter(name);
        for &value in values {
            let place = || format!("at {name} = {value}");
            let failed = |failure| {
                if matches!(failure, NotLoaded::Refused(_)) && (reloads || value != values[0]) {
                    writeln!(io::stderr(), "note: that is {}", place())?;
                }
                anyhow::Ok(Some(failure))
            };
            if reloads {
                let mut overrides = self.overrides.clone();
                overrides.parameters.push((name.clone(), value));
                match loading::load(&mut self.file, &overrides, self.deadline)? {
                    Ok(protocol) => self.protocol = protocol,
                    Err(failure) => return failed(failure),
                }
            }
            let swept = Some((name.as_str(), value));
            let experiment =
                prepare::experiment(self.args, &self.protocol, &self.population, swept);
            match experiment.with_context(place)? {
                Ok(experiment) if visit(value, &experiment)?.is_break() => break,
                Ok(_) => {}
                Err(diagnostics) => {
                    source::print_diagnostics(&diagnostics)?;
                    return failed(NotLoaded::Refused(String::new()));
                }
            }
        }
        Ok(None)
    }
}

/// The population as it is given. Where that leaves no doubt, the variable is an input's agents.
fn population(args: &Args, name: &str, protocol: &Protocol) -> anyhow::Result<String> {
    let (given, variables) = (args.input.join(" "), &protocol.inputs.variables);
    if protocol.has_parameter(name) || mentions(&given, name) {
        return Ok(given);
    } else if variables.iter().any(|variable| variable.name == name) {
        return Ok(format!("{given} {}={name}", print::name(name)));
    } else if let ([only], "", None) = (&variables[..], &given[..], protocol.inputs.only()) {
        return Ok(format!("{}={name}", print::name(&only.name)));
    } else if args.until.iter().chain(&args.watches).any(|text| mentions(text, name)) {
        return Ok(given);
    }
    let first = variables.first().map(|variable| print::name(&variable.name));
    let advice = first.map(|first| format!("; use it in the population, as in `{first}={name}`"));
    bail!(
        "nothing depends on `{name}`, and the file has no such parameter{}",
        advice.unwrap_or_default()
    )
}

/// Whether a name stands in a text, perhaps after a coefficient.
fn mentions(text: &str, name: &str) -> bool {
    let mut words = text.split(|next| !continues_word(next));
    words.any(|word| word.trim_start_matches(|next| !starts_word(next)) == name)
}
