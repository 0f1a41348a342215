//! Finds the evidence for one answer: which kinds are tried, in which order, and how hard.

mod failure;
mod finder;
mod proof;
mod quotients;

pub use finder::Finder;

use super::fixpoints::Extent;
use crate::analysis::{self, Answer, MethodKind};
use crate::budget::{Budget, Stop};
use crate::checker::certificate::{Claim, Evidence};
use crate::checker::model::Property;
use crate::sets::diagram::Closing;
use crate::{checker, linear};
use finder::Kind;

/// The work for each kind of evidence in the first round, and by how much it grows in each round.
const FIRST_WORK: u64 = 16_000_000;
const GROWTH: u64 = 4;
/// The work of the last round, unless the user has set a time limit.
const LAST_WORK: u64 = 1_024_000_000;
/// Checking may take so many times the work of finding, since the checker's sets are plainer.
const CHECKING_FACTOR: u64 = 8;
/// Configurations up to which a listing is the first choice, being the easiest to follow.
const SHORT_LISTING: usize = 2_000;

const BY_SETS: [Kind; 3] = [
    Kind::Sets(Extent::Fillable, Closing::Saturation),
    Kind::Sets(Extent::Reachable, Closing::Saturation),
    Kind::Sets(Extent::Fillable, Closing::Sweeps),
];

impl Finder<'_> {
    /// Evidence that the checker has accepted for the answer to a question, if any is found.
    pub fn evidence(
        &self,
        question: analysis::Question,
        property: &Property,
    ) -> Result<Option<Evidence>, Stop> {
        match self.findings.answer(question) {
            None | Some(Answer::Undecided(_)) => Ok(Some(Evidence::Undecided)),
            Some(Answer::NoWitness(proof)) => {
                self.first_accepted(property, self.kinds_of_proof(), |kind, budget| {
                    self.holds(question, property, proof, kind, budget)
                })
            }
            Some(Answer::Witness(witness)) => {
                let kinds = self.kinds(&[Kind::Listing(SHORT_LISTING)]);
                self.first_accepted(property, kinds, |kind, budget| {
                    self.fails(question, property, witness, kind, budget)
                })
            }
        }
    }

    /// The plainest kinds, and then the others.
    fn kinds(&self, plainest: &[Kind]) -> Vec<Kind> {
        let safe = Kind::Sets(Extent::Safe, Closing::Saturation);
        let safe = Vec::from_iter(self.protocol.changes_population().then_some(safe));
        [plainest, &safe, &BY_SETS, &[Kind::Listing(usize::MAX)]].concat()
    }

    /// The kinds of proof, the plainest first. Which method gave the answer has no say in this.
    fn kinds_of_proof(&self) -> Vec<Kind> {
        let mut plainest = vec![Kind::Listing(SHORT_LISTING), Kind::Linear];
        plainest.extend(analysis::may_have_large_sets(self.protocol).then_some(Kind::Quotients));
        let mut kinds = self.kinds(&plainest);
        kinds.sort_by_key(|kind| {
            let own = match kind {
                Kind::Linear => MethodKind::Linear,
                Kind::Sets(..) | Kind::Quotients => MethodKind::Sets,
                Kind::Listing(_) => MethodKind::Search,
            };
            Some(own) != self.method
        });
        kinds
    }

    /// Tries the kinds in turn, with more work in each round. A kind drops out once more work
    /// cannot help it.
    fn first_accepted(
        &self,
        property: &Property,
        mut kinds: Vec<Kind>,
        find: impl Fn(Kind, &Budget) -> Result<Option<Evidence>, Stop>,
    ) -> Result<Option<Evidence>, Stop> {
        let attempt = |kind, work: u64| -> Result<Option<Evidence>, Stop> {
            let Some(evidence) = find(kind, &self.budget.with_work(work))? else { return Ok(None) };
            let claim = Claim { name: None, property: property.clone(), evidence };
            let checking = self.budget.with_work(work.saturating_mul(CHECKING_FACTOR));
            let checked =
                linear::watched(&checking, |watch| checker::check_claim(self.net, &claim, watch))?;
            Ok(checked.ok().map(|()| claim.evidence))
        };
        let (mut work, mut limit) = (FIRST_WORK, None);
        while !kinds.is_empty() {
            if work > LAST_WORK && !self.budget.deadline.has_time_limit() {
                return Err(Stop::Work);
            }
            for kind in std::mem::take(&mut kinds) {
                match attempt(kind, work) {
                    Ok(Some(evidence)) => return Ok(Some(evidence)),
                    Ok(None) => {}
                    Err(Stop::Work) => kinds.push(kind),
                    Err(stop @ (Stop::Memory | Stop::Overflow)) => limit = Some(stop),
                    Err(stop @ (Stop::Cancelled | Stop::Time | Stop::Threads)) => return Err(stop),
                }
            }
            work = work.saturating_mul(GROWTH);
        }
        limit.map_or(Ok(None), Err)
    }
}
