//! The names of outcomes, endings and clocks, for people and for programs.

use super::numbers::{EXACT_DIGITS, grouped, rounded};
use crate::diagnostic::printable;
use crate::explicit::markov::Outcome;
use crate::protocol::{Output, OutputValue, Protocol, print};
use crate::report::words::{self, counted};
use crate::simulate::{Ending, Experiment};

/// Every outcome, in the order in which reports list them. Without outputs, 0 and 1 are listed.
pub fn outcomes(protocol: &Protocol) -> impl Iterator<Item = Outcome> + use<> {
    let outputs = protocol.outputs.as_ref().map_or(2, |outputs| outputs.values.len());
    (0..outputs).map(|index| Some(Output::new(index))).chain([None])
}

/// An outcome in JSON and CSV. An output that is called `none` gets quotes, to tell it apart.
pub fn outcome_key(protocol: &Protocol, outcome: Outcome) -> String {
    match outcome.map(|output| protocol.output_value(output)) {
        None => "none".into(),
        Some(OutputValue::Number(number)) => number.to_string(),
        Some(OutputValue::Name(name)) if name.trim_matches('"') == "none" => format!("\"{name}\""),
        Some(OutputValue::Name(name)) => name,
    }
}

pub fn outcome(protocol: &Protocol, outcome: Outcome) -> String {
    let output = outcome.map(|output| print::output(protocol, output));
    output.map_or_else(|| "no consensus".into(), |output| format!("output {output}"))
}

/// The ways in which a run of this experiment may end.
pub fn endings(experiment: &Experiment) -> impl Iterator<Item = Ending> + use<> {
    let reached = experiment.goal.is_some().then_some(Ending::Reached);
    let exploded = experiment.protocol.can_grow().then_some(Ending::Exploded);
    reached.into_iter().chain([Ending::Silent, Ending::Stable, Ending::Cut]).chain(exploded)
}

pub fn ending_key(ending: Ending) -> &'static str {
    match ending {
        Ending::Reached => "reached",
        Ending::Silent => "silent",
        Ending::Stable => "stable",
        Ending::Cut => "cut",
        Ending::Exploded => "exploded",
    }
}

/// What a run did, as in "it fell silent".
pub fn ending(experiment: &Experiment, ending: Ending) -> String {
    match ending {
        Ending::Reached => format!("reached {}", goal(experiment).unwrap_or_default()),
        Ending::Silent => "fell silent".into(),
        Ending::Stable => "reached a stable consensus".into(),
        Ending::Cut => "hit the time limit".into(),
        Ending::Exploded => {
            format!("grew beyond {}", counted(grouped(experiment.max_agents()), "agent"))
        }
    }
}

pub fn goal(experiment: &Experiment) -> Option<String> {
    experiment.goal.as_ref().map(|goal| format!("`{}`", printable(&goal.text)))
}

pub fn clock(protocol: &Protocol) -> &'static str {
    if protocol.is_reaction_network() { "time" } else { "parallel time" }
}

/// `Epidemic: 1,000 agents`.
pub fn subject(experiment: &Experiment) -> String {
    let agents = counted(grouped(experiment.start.agents()), "agent");
    let volume = experiment.volume().map(|volume| {
        let is_size = volume == experiment.start.agents() as f64;
        format!(
            " in volume {}",
            if is_size { grouped(volume) } else { rounded(volume, EXACT_DIGITS) }
        )
    });
    format!("{}: {agents}{}", words::title(experiment.protocol), volume.unwrap_or_default())
}
