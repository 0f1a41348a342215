//! What the figures alone would not tell, such as that runs were cut.

use super::numbers::{EXACT_DIGITS, grouped, rounded};
use super::phrases;
use crate::diagnostic::printable;
use crate::explicit::markov::Solution;
use crate::protocol::Output;
use crate::simulate::{Ending, Ensemble, Experiment};

/// One note for each limit that has cut a run.
pub fn cuts(experiment: &Experiment, ensemble: &Ensemble) -> Vec<String> {
    let time = rounded(experiment.max_time(), EXACT_DIGITS);
    let at_time = format!("at {} {time}", phrases::clock(experiment.protocol));
    let at_size = format!("on growing beyond {} agents", grouped(experiment.max_agents()));
    let limits =
        [(Ending::Cut, at_time, "--max-time"), (Ending::Exploded, at_size, "--max-agents")];
    let note = |(ending, when, flag)| {
        let cut = Some(ensemble.ending(ending)).filter(|&cut| cut > 0)?;
        let (which, verb) = (some_runs(cut, ensemble), if cut == 1 { "was" } else { "were" });
        Some(format!(
            "{which} {verb} cut {when}, so outcomes may still change and times are lower bounds; \
             {flag} sets the limit"
        ))
    };
    limits.into_iter().filter_map(note).collect()
}

/// A note for each watched term that looks like a fraction, and is none.
pub fn quotients(experiment: &Experiment) -> impl Iterator<Item = String> {
    let quotients = experiment.watches.iter().filter(|watch| watch.is_quotient());
    quotients.map(|it| format!("`{}` is rounded down to a whole number", printable(&it.text)))
}

pub fn contradicting_runs(experiment: &Experiment, ensemble: &Ensemble) -> Option<String> {
    let claimed = experiment.claimed()?;
    let mut wrong = (1..).zip(&ensemble.runs).filter(|(_, run)| run.contradicts(claimed));
    let (first, _) = wrong.next()?;
    let count = 1 + wrong.count();
    let (which, verb) =
        (some_runs(count, ensemble), if count == 1 { "contradicts" } else { "contradict" });
    let example = match count {
        _ if count == ensemble.runs.len() => String::new(),
        1 => format!(" (run {first})"),
        _ => format!(" (the first is run {first})"),
    };
    Some(format!("{which} {verb} {}{example}", claim(experiment, claimed)))
}

pub fn contradicting_odds(experiment: &Experiment, solution: &Solution) -> Option<String> {
    let claimed = experiment.claimed()?;
    let odds = Some(solution.odds_against(claimed)).filter(|&odds| odds > 0.0)?;
    let odds = rounded(odds, EXACT_DIGITS);
    Some(format!("with probability {odds}, a run contradicts {}", claim(experiment, claimed)))
}

fn claim(experiment: &Experiment, claimed: Output) -> String {
    let output = phrases::outcome(experiment.protocol, Some(claimed));
    format!("the claim, which is {output} for this input")
}

fn some_runs(count: usize, ensemble: &Ensemble) -> String {
    match ensemble.runs.len() {
        1 => "the run".into(),
        runs => format!("{} of {} runs", grouped(count), grouped(runs)),
    }
}
