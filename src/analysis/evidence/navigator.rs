//! What it takes to build a run: a goal, and something that knows the way there.

use crate::analysis::fate::Fate;
use crate::budget::{Budget, Stop};
use crate::protocol::{Assertion, Configuration, Output, Protocol, Run, SetFormula};

/// Where a run is to end.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    /// In a stable consensus.
    Settled(Output),
    /// In a bottom component that has no stable consensus.
    Diverged,
    /// In the assertion's witness set and, if it speaks of the long run, in a bottom component.
    /// For a path form it is the whole run that has to refute the assertion.
    Witness(&'a Assertion),
    /// Where some agent has another output than this.
    Dissent(Output),
    Outside(&'a SetFormula),
    At(&'a Configuration),
}

impl<'a> Goal<'a> {
    /// Its assertion, if that is a path form.
    pub fn path_form(self) -> Option<&'a Assertion> {
        let Self::Witness(assertion) = self else { return None };
        assertion.modality.is_path_form().then_some(assertion)
    }
}

/// A source of runs among the configurations that some start reaches. There is one for a graph
/// that is listed, one for counting sets and one for random runs, and evidence is built alike from
/// each.
pub trait Navigator {
    fn protocol(&self) -> &Protocol;

    fn budget(&self) -> &Budget;

    /// Whether it has listed every configuration that its starts reach.
    fn is_exhaustive(&self) -> bool;

    /// Whether it knows a run to the goal.
    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop>;

    /// Whether the goal stays in reach whatever happens, if it can tell. For a path form, whether
    /// its set is out of reach.
    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<Option<bool>, Stop>;

    /// Whether it is sure that no run to the goal is shorter than this one, which it has found.
    fn is_shortest(&mut self, run: &Run, goal: Goal<'_>) -> Result<bool, Stop>;

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop>;

    /// How the fair runs from a configuration can end. The protocol must have outputs.
    fn fate(&mut self, from: &Configuration) -> Result<Fate, Stop> {
        let mut can_settle = Vec::new();
        for output in self.protocol().output_ids() {
            can_settle.extend(self.can_reach(from, Goal::Settled(output))?.then_some(output));
        }
        Ok(Fate { can_settle, can_diverge: self.can_reach(from, Goal::Diverged)? })
    }
}
