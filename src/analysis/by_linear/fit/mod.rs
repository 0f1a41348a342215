//! A guess at what a protocol computes, from the outputs of some inputs.
//!
//! If the protocol is well-specified, any one run tells the output of an input, even a large one.
//! Nothing here needs to be right, since the guess counts only once it is proved.

mod combination;
mod condition;
mod outputs;
mod remainder;
mod terms;
mod threshold;

use std::collections::BTreeSet;

use crate::analysis::lead::Leads;
use crate::budget::Stop;
use crate::protocol::{Case, Claim, Input, Output, Predicate};
use condition::Condition;
pub use outputs::FitEnd;
use outputs::Outputs;

/// The guesses for one protocol. They go on from the cases that its file claims, if there are any.
pub struct Fitting<'l, 'a> {
    outputs: Outputs<'l, 'a>,
    /// The outputs in the order of their cases. The last one needs no condition.
    order: Vec<(Output, Condition)>,
    /// Whether an output has been moved to the end, since no condition fitted it.
    has_moved: bool,
}

impl<'l, 'a> Fitting<'l, 'a> {
    pub fn new(leads: &'l Leads<'a>, work: u64) -> Self {
        let protocol = leads.rules.protocol;
        let outputs = if protocol.is_binary() {
            vec![Output::ONE, Output::ZERO]
        } else {
            let of_states = protocol.state_ids().filter_map(|state| protocol.output(state));
            of_states.collect::<BTreeSet<_>>().into_iter().collect()
        };
        Self {
            outputs: Outputs::new(leads, work),
            order: outputs.into_iter().map(|output| (output, Condition::new())).collect(),
            // A predicate has the same forms as its opposite.
            has_moved: protocol.is_binary(),
        }
    }

    /// Cases that fit every input tried so far, `refuting` among them.
    pub fn next_claim(&mut self, refuting: Option<Input>) -> Result<Claim, FitEnd<'a>> {
        let protocol = self.outputs.leads.rules.protocol;
        self.outputs.earlier = protocol.claim.clone().unwrap_or_default();
        let mut position = 0;
        while position + 1 < self.order.len() && !self.outputs.earlier.has_otherwise() {
            let (output, guesses) = &mut self.order[position];
            self.outputs.wanted = *output;
            match guesses.next(&mut self.outputs, refuting.clone()) {
                Ok(condition) if protocol.is_binary() && protocol.claim.is_none() => {
                    return Ok(condition.into());
                }
                Ok(condition) if condition == Predicate::constant(false) => position += 1,
                Ok(condition) => {
                    self.outputs.earlier.cases.push(Case { output: *output, condition });
                    position += 1;
                }
                Err(FitEnd::NoPredicate) if !self.has_moved => {
                    self.order[position..].rotate_left(1);
                    self.has_moved = true;
                }
                Err(end) => return Err(end),
            }
        }
        let mut claim = std::mem::take(&mut self.outputs.earlier);
        let last = self.order.last().filter(|_| !claim.has_otherwise());
        claim.cases.extend(last.map(|(output, _)| Case::otherwise(*output)));
        Ok(claim)
    }

    /// Whether an input is known to have another output than a guess says.
    pub fn refutes(&mut self, input: &Input, guess: &Claim) -> Result<bool, Stop> {
        match self.outputs.settled(input) {
            Ok(output) => Ok(output.is_some() && output != guess.output(input)),
            Err(FitEnd::Witness(_) | FitEnd::NoPredicate | FitEnd::Stopped(Stop::Work)) => {
                Ok(false)
            }
            Err(FitEnd::Stopped(stop)) => Err(stop),
        }
    }
}
