//! Tells whether an edited text is a repair: quickly on a few failures, and then by proof.

use std::sync::OnceLock;

use super::change::{Behaviour, Change};
use super::file::{Edited, File};
use super::vacuity::Occasions;
use crate::analysis::{self, Attempt, Findings, KnownFailure, Patience};
use crate::budget::{Budget, Stop};
use crate::explicit::RuleIndex;
use crate::protocol::Protocol;

/// The smallest inputs that every edit is tried on, beside those that have failed.
const SMALL_INPUTS: usize = 12;
/// Beyond so many tests, the oldest is forgotten.
const MOST_TESTS: usize = 64;

/// The tests for the edits of one file, with one set of values for its parameters.
pub struct Trial<'a> {
    pub file: File<'a>,
    pub findings: &'a Findings,
    budget: &'a Budget,
    original: Behaviour,
    /// The latest failure comes first, as it is the likeliest to fail again.
    tests: Vec<KnownFailure>,
    /// They are worked out once an edit needs them.
    occasions: OnceLock<Result<Occasions, Stop>>,
}

impl<'a> Trial<'a> {
    pub fn new(file: File<'a>, findings: &'a Findings, budget: &'a Budget) -> Result<Self, Stop> {
        let inputs = analysis::smallest_inputs(file.protocol, SMALL_INPUTS, budget)?;
        let mut trial = Self {
            file,
            findings,
            budget,
            original: Behaviour::of(file.protocol),
            tests: inputs.into_iter().map(KnownFailure::from).collect(),
            occasions: OnceLock::new(),
        };
        trial.learn(KnownFailure::all(file.protocol, findings));
        Ok(trial)
    }

    /// Remembers how some edit has failed.
    pub fn learn(&mut self, known_failures: Vec<KnownFailure>) {
        for known_failure in known_failures.into_iter().rev() {
            self.tests.retain(|known| *known != known_failure);
            self.tests.insert(0, known_failure);
        }
        self.tests.truncate(MOST_TESTS);
    }

    /// The protocol of an edited text, if that loads and still asks the same of the same inputs.
    pub fn load(&self, text: &str) -> Result<Option<Edited>, Stop> {
        let edited = self.file.load(text, &[], self.budget)?;
        Ok(edited.filter(|edited| asks_the_same(self.file.protocol, &edited.protocol)))
    }

    pub fn change_to(&self, edited: &Protocol) -> Change {
        self.original.change_to(&Behaviour::of(edited))
    }

    /// Whether a protocol is seen to fail in a remembered run, or else on a remembered input.
    pub fn fails(&self, protocol: &Protocol) -> Result<bool, Stop> {
        let rules = RuleIndex::new(protocol);
        for test in &self.tests {
            if test.recurs_in(&rules, self.budget)? {
                return Ok(true);
            }
        }
        Ok(self.failures_up_to(&rules, 1)? > 0)
    }

    /// How often a protocol is seen to fail on the remembered inputs.
    pub fn failures(&self, protocol: &Protocol) -> Result<usize, Stop> {
        self.failures_up_to(&RuleIndex::new(protocol), usize::MAX)
    }

    fn failures_up_to(&self, rules: &RuleIndex<'_>, most: usize) -> Result<usize, Stop> {
        let mut failures = 0;
        for (position, KnownFailure { input, .. }) in self.tests.iter().enumerate() {
            if failures >= most {
                break;
            } else if self.tests[..position].iter().all(|earlier| earlier.input != *input) {
                failures += analysis::failures_of_input(rules, input, self.budget)?;
            }
        }
        Ok(failures)
    }

    /// Tries to prove every question, and that none has become vacuous.
    pub fn prove(&self, protocol: Protocol, patience: Patience) -> Result<Attempt, Stop> {
        let occasions =
            self.occasions.get_or_init(|| Occasions::of(self.file.protocol, self.budget));
        let demanding = occasions.as_ref().map_err(|stop| *stop)?.demanded_of(protocol);
        patience.attempt(&demanding, self.budget)
    }
}

/// No edit touches a claim or an input, but a file without an `input` line has every state for one,
/// and a `start` admits the empty population only while some rule needs no agent.
fn asks_the_same(one: &Protocol, other: &Protocol) -> bool {
    let starts = |protocol: &Protocol| -> Vec<(String, String)> {
        let variables = protocol.inputs.variables.iter();
        variables.map(|it| (it.name.clone(), protocol.state_name(it.state).into())).collect()
    };
    starts(one) == starts(other)
        && one.inputs.may_be_empty == other.inputs.may_be_empty
        && one.assertions.len() == other.assertions.len()
}
