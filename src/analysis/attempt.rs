//! A brief attempt to prove a protocol, for a caller that has many and wants only the good ones.

use super::answer::Reason;
use super::check::check;
use super::effort;
use super::findings::Findings;
use super::known_failure::KnownFailure;
use super::task::{Options, Purpose};
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::Protocol;

/// How much work goes to each part of a method that may not end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// Enough for most proofs of small protocols.
    Brief,
    Longer,
}

/// How an attempt has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Attempt {
    /// Every question holds.
    Proved,
    /// There is no known failure if all that fails is a `reachable`.
    Refuted(Vec<KnownFailure>),
    /// More patience may help.
    Open,
}

impl Patience {
    /// The findings for some purpose. A limit of the user's is an error, since the result would
    /// else depend on which protocol met it.
    pub fn findings(
        self,
        protocol: &Protocol,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Findings, Stop> {
        let work = match self {
            Self::Brief => effort::BRIEF_PROOF,
            Self::Longer => effort::LONGER_PROOF,
        };
        let work = work + effort::LINEAR_PROOF_PER_RULE * protocol.rules.len() as u64;
        let capped = budget.until(budget.deadline.with_ceiling(work));
        let options = Options { purpose, ..Options::default() };
        let findings = check(protocol, options, &capped, &Progress::default());
        budget.deadline.poll()?;
        let is_out_of_memory = findings
            .answers()
            .filter_map(|(_, answer)| answer.undecided())
            .any(|it| matches!(it.reason, Reason::Stopped(Stop::Memory, _)));
        if is_out_of_memory { Err(Stop::Memory) } else { Ok(findings) }
    }

    /// Tries to prove every question of a protocol.
    pub fn attempt(self, protocol: &Protocol, budget: &Budget) -> Result<Attempt, Stop> {
        let findings = self.findings(protocol, Purpose::Proof, budget)?;
        let known_failures = KnownFailure::all(protocol, &findings);
        Ok(match findings.all_hold(protocol) {
            Some(true) => Attempt::Proved,
            None if known_failures.is_empty() => Attempt::Open,
            Some(false) | None => Attempt::Refuted(known_failures),
        })
    }
}
