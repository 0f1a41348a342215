//! Makes certificates, reads and writes their files, and has them checked.
//!
//! Making one starts from the answers, which do not depend on who won a race, and finds their
//! evidence again in a fixed order with fixed amounts of work. So the bytes are the same on every
//! run. None of this is trusted: `checker` has the last word on every claim.

mod evidence;
mod file;
mod fixpoints;
mod listing;
mod references;
mod rule_groups;
mod statement;
#[cfg(test)]
mod tests;
mod verify;

pub use file::{NotRead, read};
pub use verify::{Mismatch, Rejection, mismatch, verify};

use crate::analysis::{self, Findings, MethodKind, Question};
use crate::budget::{Budget, Stop};
use crate::checker;
use crate::checker::certificate::{Certificate, Claim, LATEST_FORMAT};
use crate::linear;
use crate::protocol::Protocol;
use crate::syntax::limits;
use evidence::Finder;

/// Why there is no certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotMade {
    /// No question has an answer.
    NothingDecided,
    /// No kind of evidence was found for the answer to this question, or a limit struck first.
    NoEvidence(Question, Option<Stop>),
    Stopped(Stop),
    /// The file would be larger than `verify` reads.
    TooLarge,
}

impl From<Stop> for NotMade {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The text of a certificate for a protocol's findings, which the checker has accepted. With a
/// `method`, its kind of evidence is tried first.
pub fn make(
    protocol: &Protocol,
    findings: &Findings,
    method: Option<MethodKind>,
    budget: &Budget,
) -> Result<String, NotMade> {
    if findings.answers().all(|(_, answer)| answer.undecided().is_some()) {
        return Err(NotMade::NothingDecided);
    }
    let make_text = || {
        let certificate = gather(protocol, findings, method, budget)?;
        file::text(&certificate, limits::FILE.most as usize, budget)?.ok_or(NotMade::TooLarge)
    };
    analysis::on_deep_stack(protocol, make_text)?
}

fn gather(
    protocol: &Protocol,
    findings: &Findings,
    method: Option<MethodKind>,
    budget: &Budget,
) -> Result<Certificate, NotMade> {
    let mut memory = budget.reservation();
    memory.resize(statement::COPIES * protocol.bytes())?;
    let mut certificate = statement::without_evidence(protocol, budget)?;
    // The evidence is for the protocol as `verify` will read it.
    let model = certificate.protocol.numbered().map_err(|_| Stop::Overflow)?;
    certificate.weights = linear::bounding_weights(protocol, budget)?.unwrap_or_default();
    let net = linear::watched(budget, |watch| checker::net_of(&certificate, &model, watch))?
        .map_err(|_| Stop::Overflow)?;
    let finder = Finder { protocol, findings, net: &net, method, budget };
    for (question, Claim { property, evidence, .. }) in
        Question::all(protocol).zip(&mut certificate.claims)
    {
        *evidence = match finder.evidence(question, property) {
            Ok(Some(evidence)) => evidence,
            Ok(None) => return Err(NotMade::NoEvidence(question, None)),
            Err(stop) => return Err(NotMade::NoEvidence(question, Some(stop))),
        };
    }
    if file::later_field(&certificate).is_some() {
        certificate.format = LATEST_FORMAT;
    }
    Ok(certificate)
}
