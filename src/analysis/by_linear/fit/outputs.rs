//! The outputs of single inputs, each told by one random run.

use std::collections::BTreeMap;

use crate::analysis::evidence::Sampled;
use crate::analysis::lead::Leads;
use crate::budget::{Budget, Stop};
use crate::protocol::{Input, Inputs, Output};

/// Inputs that a guess has to fit, each with its truth value.
pub type Examples = BTreeMap<Input, bool>;

/// Why there is no guess.
pub enum FitEnd<'a> {
    /// An input does not settle on one output.
    Witness(Box<Sampled<'a>>),
    /// The outputs fit none of the known forms.
    NoPredicate,
    Stopped(Stop),
}

impl From<Stop> for FitEnd<'_> {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Tells the output of any input, and remembers it.
pub struct Outputs<'l, 'a> {
    pub leads: &'l Leads<'a>,
    /// All of the fitting shares its work.
    pub budget: Budget,
    known: BTreeMap<Input, Option<bool>>,
}

impl<'l, 'a> Outputs<'l, 'a> {
    pub fn new(leads: &'l Leads<'a>, work: u64) -> Self {
        Self { leads, budget: leads.task.budget.with_work(work), known: BTreeMap::new() }
    }

    pub fn inputs(&self) -> &'a Inputs {
        &self.leads.rules.protocol.inputs
    }

    /// Whether a run of the input settles on 1. There is no answer if the input is not admitted, or
    /// the run is not seen to settle.
    pub fn of(&mut self, input: &Input) -> Result<Option<bool>, FitEnd<'a>> {
        self.budget.meter().spend(1 + input.0.len() as u64)?;
        if let Some(&known) = self.known.get(input) {
            return Ok(known);
        }
        if !self.inputs().admits(input) {
            return Ok(None);
        }
        let mut sampled = Sampled::new(self.leads.rules, input.clone(), &self.budget);
        if sampled.try_runs(self.leads.question, &[], 1)? {
            return Err(FitEnd::Witness(Box::new(sampled)));
        }
        let output = sampled.output()?.map(|output| output == Output::from(true));
        self.known.insert(input.clone(), output);
        Ok(output)
    }

    /// The inputs whose outputs have been told.
    pub fn known(&self) -> impl Iterator<Item = (&Input, bool)> {
        self.known.iter().filter_map(|(input, output)| Some((input, (*output)?)))
    }
}
