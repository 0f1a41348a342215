//! Finds small edits to a file's text after which every one of its questions is proved.
//!
//! `edits/` proposes, from the text and from the `clues` in a counterexample. `trial.rs` loads each
//! edited text, and throws out most on the failures seen so far. Only the survivors go on to
//! `proving.rs`, in the order that `search.rs` sets.

mod change;
mod clues;
mod edit;
mod edits;
mod file;
mod parallel;
mod parameters;
mod proving;
mod rank;
mod search;
#[cfg(test)]
mod tests;
mod trial;
mod vacuity;

pub use edit::{Action, Edit, Place};
pub use file::File;

use crate::analysis::{self, Activity, Findings};
use crate::budget::{Budget, Progress, Stop};
use proving::Trials;
use search::Search;
use trial::Trial;

/// How far to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The most edits in one repair: 1 or 2.
    pub edits: usize,
    /// The most repairs that are wanted.
    pub limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { edits: 2, limit: 3 }
    }
}

/// An edited file in which every question is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// The second is made to the text that the first gives.
    pub edits: Vec<Edit>,
    pub text: String,
    /// The neighbouring values of parameters for which it is proved too, and the others.
    pub also_proved: Vec<(String, i64)>,
    pub not_proved: Vec<(String, i64)>,
    pub is_immediate_observation: bool,
}

/// How many edited texts were loaded and tested.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tried {
    pub single: usize,
    /// The edits that were given a second one, and the pairs that came of it.
    pub first_edits: usize,
    pub pairs: usize,
    /// Whether there were more edits or pairs than the search takes on.
    pub is_cut: bool,
}

/// What a search has found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The best first.
    pub repairs: Vec<Repair>,
    pub tried: Tried,
    /// The limit that ended the search early. The repairs are proved all the same.
    pub stop: Option<Stop>,
}

/// Searches for repairs of a file in whose findings something fails.
pub fn search(
    file: File<'_>,
    findings: &Findings,
    options: Options,
    budget: &Budget,
    progress: &Progress<Activity>,
) -> Outcome {
    let run = || {
        let smaller = file.smaller(budget)?;
        let smaller = smaller.as_ref().map(|it| {
            let file = File { parameters: &it.parameters, protocol: &it.protocol, ..file };
            Trial::new(file, &it.findings, budget)
        });
        let trials =
            Trials::new(Trial::new(file, findings, budget)?, smaller.transpose()?, budget)?;
        let mut search = Search::new(trials, options, budget, progress);
        let stop = search.run().err();
        let mut ranked: Vec<_> = search.found.into_values().collect();
        let stays = |repair: &Repair| repair.is_immediate_observation;
        if file.protocol.is_immediate_observation() && ranked.iter().any(|it| stays(&it.1)) {
            ranked.retain(|it| stays(&it.1));
        }
        ranked.sort_by_key(|it| it.0);
        let repairs = ranked.into_iter().take(options.limit).map(|it| it.1).collect();
        Ok(Outcome { repairs, tried: search.tried, stop })
    };
    let outcome = analysis::on_deep_stack(file.protocol, run).flatten();
    outcome.unwrap_or_else(|stop| Outcome { stop: Some(stop), ..Outcome::default() })
}
