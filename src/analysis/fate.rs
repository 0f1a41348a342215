//! How the fair runs of an input can end, and when that is a failure.
//!
//! [`Fate::failure`] defines a failure for one input, and [`FateSets::failing`] says the same of all
//! inputs at once, for the counting sets and the paper's steps.

use crate::budget::Stop;
use crate::protocol::{ByOutput, Output};
use crate::sets::{Engine, union_of};

/// The ways in which the fair runs from one configuration can end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fate {
    /// The outputs on which some run reaches a stable consensus, in order.
    pub can_settle: Vec<Output>,
    /// Some run reaches a configuration from which no stable consensus is in reach.
    pub can_diverge: bool,
}

/// For each way to end, the set of all configurations or inputs that can end in it.
pub struct FateSets<S> {
    pub can_settle: ByOutput<S>,
    pub can_diverge: S,
}

/// A way in which an input shows that a protocol does not compute what it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    NoConsensus,
    TwoOutcomes,
    WrongOutput,
}

impl Failure {
    /// The failures that need no claim. A protocol without them computes some function.
    pub const ILL_SPECIFIED: [Self; 2] = [Self::NoConsensus, Self::TwoOutcomes];
}

impl Fate {
    /// How an input with this fate fails, if it does. `claimed` is what the claim demands of it.
    /// One that fails in several ways is reported under the first that is tested here.
    pub fn failure(&self, claimed: Option<Output>) -> Option<Failure> {
        match self.can_settle[..] {
            [_, _, ..] => Some(Failure::TwoOutcomes),
            _ if self.can_diverge => Some(Failure::NoConsensus),
            [output] if claimed.is_some_and(|it| it != output) => Some(Failure::WrongOutput),
            _ => None,
        }
    }

    /// The output that every fair run settles on, if there is one.
    pub fn certain(&self) -> Option<Output> {
        self.can_settle.first().copied().filter(|_| self.failure(None).is_none())
    }
}

impl<S: Clone> FateSets<S> {
    /// The fate of whatever lies in just the sets that `is_member` accepts.
    pub fn fate(&self, is_member: impl Fn(&S) -> bool) -> Fate {
        let settling = self.can_settle.iter().filter(|(_, set)| is_member(set));
        Fate {
            can_settle: settling.map(|(output, _)| output).collect(),
            can_diverge: is_member(&self.can_diverge),
        }
    }

    /// What fails in one way. `denied` has, for each output, where the claim demands another.
    pub fn failing<E: Engine<Set = S>>(
        &self,
        engine: &mut E,
        failure: Failure,
        denied: Option<&ByOutput<S>>,
    ) -> Result<S, Stop> {
        let mut failing = Vec::new();
        match (failure, denied) {
            (Failure::NoConsensus, _) => failing.push(self.can_diverge.clone()),
            (Failure::TwoOutcomes, _) => {
                let mut earlier = engine.empty();
                for (_, set) in self.can_settle.iter() {
                    failing.push(engine.intersection(&earlier, set)?);
                    earlier = engine.union(&earlier, set)?;
                }
            }
            (Failure::WrongOutput, Some(denied)) => {
                for (output, set) in self.can_settle.iter() {
                    failing.push(engine.intersection(set, &denied[output])?);
                }
            }
            (Failure::WrongOutput, None) => {}
        }
        union_of(engine, failing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fate(settles_on: &[Output], can_diverge: bool) -> Fate {
        Fate { can_settle: settles_on.into(), can_diverge }
    }

    #[test]
    fn each_fate_has_one_failure_or_one_output() {
        let (zero, one) = (Output::ZERO, Output::ONE);
        for (fate, claimed, failure, certain) in [
            (fate(&[one], false), None, None, Some(one)),
            (fate(&[one], false), Some(one), None, Some(one)),
            (fate(&[one], false), Some(zero), Some(Failure::WrongOutput), Some(one)),
            (fate(&[zero], true), Some(one), Some(Failure::NoConsensus), None),
            (fate(&[], true), None, Some(Failure::NoConsensus), None),
            (fate(&[zero, one], true), Some(one), Some(Failure::TwoOutcomes), None),
        ] {
            assert_eq!((fate.failure(claimed), fate.certain()), (failure, certain), "{fate:?}");
        }
    }
}
