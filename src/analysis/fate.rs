//! How the fair runs of an input can end, and when that is a failure.
//!
//! [`Failure::cases`] is the only definition of a failure. The search evaluates it on one input,
//! and the counting sets and the paper's steps evaluate it on all inputs at once.

use crate::protocol::{ByOutput, Output};

/// The ways in which fair runs can end. For one configuration each field is a truth value; for all
/// at once, it is the set of those that can end in this way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fate<T = bool> {
    /// Some run reaches a stable consensus on this output.
    pub can_settle: ByOutput<T>,
    /// Some run reaches a configuration from which no stable consensus is in reach.
    pub can_diverge: T,
}

/// A way in which an input shows that a protocol does not compute what it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    NoConsensus,
    TwoOutcomes,
    WrongOutput,
}

/// One thing that is true or false of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    CanSettle(Output),
    CanDiverge,
    /// The claim demands another output than this.
    ClaimDenies(Output),
}

impl Failure {
    /// The failures that need no claim. A protocol without them computes some predicate.
    pub const ILL_SPECIFIED: [Self; 2] = [Self::NoConsensus, Self::TwoOutcomes];

    /// An input that fails in several ways is reported under the first of these.
    const BY_PRECEDENCE: [Self; 3] = [Self::TwoOutcomes, Self::NoConsensus, Self::WrongOutput];

    /// The definition: an input fails in this way if all facts of one case are true of it.
    pub fn cases(self) -> Vec<Vec<Fact>> {
        let outputs = Output::ALL.into_iter();
        match self {
            Self::NoConsensus => vec![vec![Fact::CanDiverge]],
            Self::TwoOutcomes => {
                let pairs = outputs.flat_map(|a| a.others().map(move |b| (a, b)));
                let pairs = pairs.filter(|(a, b)| a < b);
                pairs.map(|(a, b)| vec![Fact::CanSettle(a), Fact::CanSettle(b)]).collect()
            }
            Self::WrongOutput => {
                outputs.map(|b| vec![Fact::CanSettle(b), Fact::ClaimDenies(b)]).collect()
            }
        }
    }
}

impl<T> Fate<T> {
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Fate<U> {
        Fate {
            can_settle: ByOutput::from_fn(|output| change(&self.can_settle[output])),
            can_diverge: change(&self.can_diverge),
        }
    }
}

impl Fate {
    /// How an input with this fate fails, if it does, and the facts that make it so.
    pub fn failing_case(&self, claimed: Option<Output>) -> Option<(Failure, Vec<Fact>)> {
        let is_true = |fact: &Fact| match *fact {
            Fact::CanSettle(output) => self.can_settle[output],
            Fact::CanDiverge => self.can_diverge,
            Fact::ClaimDenies(output) => claimed.is_some_and(|claimed| claimed != output),
        };
        Failure::BY_PRECEDENCE.into_iter().find_map(|failure| {
            let case = failure.cases().into_iter().find(|case| case.iter().all(is_true))?;
            Some((failure, case))
        })
    }

    /// How an input with this fate fails, if it does. `claimed` is what the claim demands of it.
    pub fn failure(&self, claimed: Option<Output>) -> Option<Failure> {
        self.failing_case(claimed).map(|(failure, _)| failure)
    }

    /// The outputs that some run settles on.
    pub fn outputs(&self) -> impl Iterator<Item = Output> {
        self.can_settle.iter().filter(|&(_, &can)| can).map(|(output, _)| output)
    }

    /// The output that every fair run settles on, if there is one.
    pub fn certain(&self) -> Option<Output> {
        self.outputs().next().filter(|_| self.failure(None).is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Output::{One, Zero};

    fn fate(settles_on: &[Output], can_diverge: bool) -> Fate {
        Fate { can_settle: ByOutput::from_fn(|output| settles_on.contains(&output)), can_diverge }
    }

    #[test]
    fn each_fate_has_one_failure_or_one_output() {
        for (fate, claimed, failure, certain) in [
            (fate(&[One], false), None, None, Some(One)),
            (fate(&[One], false), Some(One), None, Some(One)),
            (fate(&[One], false), Some(Zero), Some(Failure::WrongOutput), Some(One)),
            (fate(&[Zero], true), Some(One), Some(Failure::NoConsensus), None),
            (fate(&[], true), None, Some(Failure::NoConsensus), None),
            (fate(&[Zero, One], true), Some(One), Some(Failure::TwoOutcomes), None),
        ] {
            assert_eq!((fate.failure(claimed), fate.certain()), (failure, certain), "{fate:?}");
        }
    }
}
