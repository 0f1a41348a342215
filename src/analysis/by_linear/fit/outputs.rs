//! The outputs of single inputs, each told by one random run.

use std::collections::BTreeMap;

use crate::analysis::evidence::Sampled;
use crate::analysis::lead::Leads;
use crate::budget::{Budget, Stop};
use crate::protocol::{Claim, Input, Inputs, Output};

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
    /// The output whose condition is being fitted.
    pub wanted: Output,
    /// The cases before that one. The inputs that they match do not matter for it.
    pub earlier: Claim,
    known: BTreeMap<Input, Option<Output>>,
}

impl<'l, 'a> Outputs<'l, 'a> {
    pub fn new(leads: &'l Leads<'a>, work: u64) -> Self {
        let budget = leads.task.budget.with_work(work);
        let (wanted, earlier) = (Output::new(0), Claim::default());
        Self { leads, budget, wanted, earlier, known: BTreeMap::new() }
    }

    pub fn inputs(&self) -> &'a Inputs {
        &self.leads.rules.protocol.inputs
    }

    /// What a run of the input settles on. There is no answer if the input is not admitted, or the
    /// run is not seen to settle.
    pub fn settled(&mut self, input: &Input) -> Result<Option<Output>, FitEnd<'a>> {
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
        let output = sampled.output()?;
        self.known.insert(input.clone(), output);
        Ok(output)
    }

    /// Whether a run of the input settles on the wanted output, if that matters and is seen.
    pub fn of(&mut self, input: &Input) -> Result<Option<bool>, FitEnd<'a>> {
        self.budget.meter().spend(self.earlier.cases.len() as u64)?;
        if self.earlier.output(input).is_some() {
            return Ok(None);
        }
        Ok(self.settled(input)?.map(|output| output == self.wanted))
    }

    /// The inputs for which [`Self::of`] has an answer that takes no further run.
    pub fn known(&self) -> Result<impl Iterator<Item = (&Input, bool)>, Stop> {
        self.budget.meter().spend((self.known.len() * self.earlier.cases.len()) as u64)?;
        let open = self.known.iter().filter(|(input, _)| self.earlier.output(input).is_none());
        Ok(open.filter_map(|(input, output)| Some((input, (*output)? == self.wanted))))
    }
}
