//! The report on one experiment, in each format.

use std::io::{self, Write};

use super::estimates::Estimates;
use super::{csv, curves, json, notes, text};
use crate::explicit::markov::{Solution, Unsolved};
use crate::report::json::write_line;
use crate::simulate::{Ensemble, Experiment};

/// What has come of one experiment.
pub struct Report<'a> {
    pub experiment: &'a Experiment<'a>,
    pub found: Found,
}

pub enum Found {
    /// Runs drawn at random.
    Runs { seed: u64, ensemble: Ensemble },
    /// The Markov chain.
    Chain(Result<Solution, Unsolved>),
}

impl Report<'_> {
    /// Why the work has ended early, if it has.
    pub fn unfinished(&self) -> Option<Unsolved> {
        match &self.found {
            Found::Runs { ensemble, .. } => ensemble.stop.map(Unsolved::Stopped),
            Found::Chain(solved) => solved.as_ref().err().copied(),
        }
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        match &self.found {
            Found::Runs { seed, ensemble } => {
                text::write_runs(out, self.experiment, *seed, ensemble)
            }
            Found::Chain(Ok(solution)) => text::write_solution(out, self.experiment, solution),
            Found::Chain(Err(_)) => Ok(()),
        }
    }

    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        write_line(out, &self.json())
    }

    /// The counts along the first run.
    pub fn write_counts_csv(&self, out: &mut impl Write) -> io::Result<()> {
        self.ensemble().map_or(Ok(()), |it| csv::write_counts(out, self.experiment, &it.samples))
    }

    /// A row for each run.
    pub fn write_runs_csv(&self, out: &mut impl Write) -> io::Result<()> {
        self.ensemble().map_or(Ok(()), |it| csv::write_runs(out, self.experiment, it))
    }

    /// The curves of the first run as SVG, if it has begun.
    pub fn svg(&self) -> Option<String> {
        let ensemble = self.ensemble().filter(|ensemble| !ensemble.samples.is_empty())?;
        Some(curves::chart(self.experiment, ensemble).svg())
    }

    /// What a reader must know about the runs that were cut.
    pub fn cut_notes(&self) -> Vec<String> {
        self.ensemble().map(|it| notes::cuts(self.experiment, it)).unwrap_or_default()
    }

    /// A sentence on the runs that contradict the claim, if there are any. The text has it too.
    pub fn contradiction(&self) -> Option<String> {
        match &self.found {
            Found::Runs { ensemble, .. } => notes::contradicting_runs(self.experiment, ensemble),
            Found::Chain(solved) => {
                notes::contradicting_odds(self.experiment, solved.as_ref().ok()?)
            }
        }
    }

    pub(super) fn ensemble(&self) -> Option<&Ensemble> {
        match &self.found {
            Found::Runs { ensemble, .. } => Some(ensemble),
            Found::Chain(_) => None,
        }
    }

    pub(super) fn estimates(&self) -> Option<Estimates> {
        match &self.found {
            Found::Runs { ensemble, .. } => Estimates::of_runs(self.experiment, ensemble),
            Found::Chain(solved) => {
                Some(Estimates::of_chain(self.experiment, solved.as_ref().ok()?))
            }
        }
    }

    pub(super) fn json(&self) -> json::ExperimentJson {
        let details = match &self.found {
            Found::Runs { seed, ensemble } => {
                json::Details::of_runs(self.experiment, *seed, ensemble)
            }
            Found::Chain(solved) => json::Details::of_chain(solved.as_ref().ok()),
        };
        json::ExperimentJson::new(self.experiment, self.estimates(), details, self.unfinished())
    }
}
