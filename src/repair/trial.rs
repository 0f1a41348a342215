//! Tells whether an edited text is a repair: quickly on a few inputs, and then by proof.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::File;
use super::vacuity::Occasions;
use crate::analysis::{self, Findings, Patience, Question, Reason};
use crate::budget::{Budget, Stop};
use crate::diagnostic::Severity;
use crate::explicit::RuleIndex;
use crate::protocol::{Input, Protocol, lower};

/// The smallest inputs that every edit is tried on, beside those that have failed.
const SMALL_INPUTS: usize = 12;
/// Beyond so many inputs, a new failure is no longer remembered.
const MOST_INPUTS: usize = 64;
/// How far a repair is tried beside each parameter's value, and for how many parameters.
const NEIGHBOURS: [i64; 3] = [-1, 1, 2];
const MOST_PARAMETERS: usize = 3;

/// The tests for the edits of one file.
pub struct Trial<'a> {
    file: File<'a>,
    budget: &'a Budget,
    /// The latest failure comes first, as it is the likeliest to fail again.
    inputs: Vec<Input>,
    /// They are worked out once an edit needs them.
    occasions: OnceLock<Occasions>,
    /// The other values of parameters with which the file loads.
    pub neighbours: Vec<(String, i64)>,
    pub patience: Patience,
    has_left_open: AtomicBool,
}

/// An edited text that loads.
pub struct Edited {
    pub protocol: Protocol,
    pub warnings: usize,
}

impl<'a> Trial<'a> {
    pub fn new(file: File<'a>, findings: &Findings, budget: &'a Budget) -> Result<Self, Stop> {
        let inputs = analysis::smallest_inputs(file.protocol, SMALL_INPUTS, budget)?;
        let mut trial = Self {
            file,
            budget,
            inputs,
            occasions: OnceLock::new(),
            neighbours: Vec::new(),
            patience: Patience::Brief,
            has_left_open: AtomicBool::new(false),
        };
        trial.learn(failing_inputs(file.protocol, findings));
        let free = file.protocol.parameters.iter().filter(|(name, _)| trial.is_free(name));
        let free: Vec<_> = free.take(MOST_PARAMETERS).collect();
        for (name, value) in free {
            for neighbour in NEIGHBOURS.map(|by| (name.clone(), value + by)) {
                if trial.load_with(file.text, Some(&neighbour))?.is_some() {
                    trial.neighbours.push(neighbour);
                }
            }
        }
        Ok(trial)
    }

    /// Whether a parameter is given by a number, and not computed from others.
    fn is_free(&self, parameter: &str) -> bool {
        use crate::syntax::{self, Keyword, StatementKind, tree::ExpressionKind};
        let bodies =
            syntax::statements(self.file.text).filter_map(|it| match syntax::classify(it) {
                StatementKind::Keyword(Keyword::Param, body) => {
                    syntax::whole(body, syntax::parameters).ok()
                }
                _ => None,
            });
        let mut definitions = bodies.flatten();
        self.file.parameters.iter().any(|(name, _)| name == parameter)
            || definitions.any(|(_, name, value)| {
                name == parameter && matches!(value.kind, ExpressionKind::Number(_))
            })
    }

    /// Whether some edit has been neither proved nor refuted, so that more work may help.
    pub fn has_left_open(&self) -> bool {
        self.has_left_open.load(Ordering::Relaxed)
    }

    /// Remembers inputs on which some edit has failed.
    pub fn learn(&mut self, failing: Vec<Input>) {
        for input in failing.into_iter().rev() {
            self.inputs.retain(|known| *known != input);
            self.inputs.insert(0, input);
        }
        self.inputs.truncate(MOST_INPUTS);
    }

    /// The protocol of an edited text, if that loads and still asks the same of the same inputs.
    pub fn load(&self, text: &str) -> Result<Option<Edited>, Stop> {
        let edited = self.load_with(text, None)?;
        Ok(edited.filter(|edited| asks_the_same(self.file.protocol, &edited.protocol)))
    }

    fn load_with(&self, text: &str, other: Option<&(String, i64)>) -> Result<Option<Edited>, Stop> {
        self.budget.deadline.poll()?;
        let kept =
            self.file.parameters.iter().filter(|(name, _)| other.is_none_or(|it| it.0 != *name));
        let parameters: Vec<_> = kept.chain(other).cloned().collect();
        let loaded = lower::file(text, "", &parameters, &self.budget.deadline);
        if let Some(stop) = loaded.stop {
            return Err(stop);
        }
        let warnings =
            loaded.diagnostics.iter().filter(|it| it.severity == Severity::Warning).count();
        let mut protocol = loaded.protocol;
        for assertion in self.file.assertions {
            protocol = protocol.and_then(|mut protocol| {
                let lowered = lower::assertion(&protocol, assertion).ok()?;
                protocol.assertions.push(lowered);
                Some(protocol)
            });
        }
        Ok(protocol.map(|protocol| Edited { protocol, warnings }))
    }

    /// On how many of the remembered inputs a protocol is seen to fail, counting up to `most`.
    pub fn failures(&self, protocol: &Protocol, most: usize) -> Result<usize, Stop> {
        let (rules, mut failures) = (RuleIndex::new(protocol), 0);
        for input in &self.inputs {
            failures += analysis::failures_of_input(&rules, input, self.budget)?;
            if failures >= most {
                break;
            }
        }
        Ok(failures)
    }

    /// Whether every question is proved and none has become vacuous. If not, the error has the
    /// inputs that fail.
    pub fn prove(&self, protocol: Protocol) -> Result<Result<(), Vec<Input>>, Stop> {
        let occasions =
            self.occasions.get_or_init(|| Occasions::of(self.file.protocol, self.budget));
        let protocol = occasions.demanded_of(protocol);
        let findings = self.findings(&protocol)?;
        let holds = findings.all_hold(&protocol);
        self.has_left_open.fetch_or(holds.is_none(), Ordering::Relaxed);
        Ok(match holds {
            Some(true) => Ok(()),
            Some(false) | None => Err(failing_inputs(&protocol, &findings)),
        })
    }

    /// The neighbouring values of parameters for which a text is proved too.
    pub fn neighbours_of(&self, text: &str) -> Result<Vec<(String, i64)>, Stop> {
        let mut proved = Vec::new();
        for neighbour in &self.neighbours {
            if let Some(Edited { protocol, .. }) = self.load_with(text, Some(neighbour))?
                && self.findings(&protocol)?.all_hold(&protocol) == Some(true)
            {
                proved.push(neighbour.clone());
            }
        }
        Ok(proved)
    }

    /// The answers up to the first failure. A limit of the user's ends the whole search, since the
    /// result would else depend on which edit met it.
    pub fn findings(&self, protocol: &Protocol) -> Result<Findings, Stop> {
        let questions = Vec::from_iter(Question::all(protocol));
        let findings = analysis::try_to_prove(protocol, &questions, self.patience, self.budget);
        self.budget.deadline.poll()?;
        let reasons = findings.answers().filter_map(|(_, answer)| answer.undecided());
        let is_out_of_memory =
            reasons.into_iter().any(|it| matches!(it.reason, Reason::Stopped(Stop::Memory, _)));
        if is_out_of_memory { Err(Stop::Memory) } else { Ok(findings) }
    }
}

fn failing_inputs(protocol: &Protocol, findings: &Findings) -> Vec<Input> {
    let witnesses = findings.witnesses(protocol).into_iter();
    witnesses
        .filter(|(question, _)| !question.wants_witness(protocol))
        .map(|it| it.1.input.clone())
        .collect()
}

/// No edit touches a claim or an input, but a file without an `input` line has every state for one.
fn asks_the_same(one: &Protocol, other: &Protocol) -> bool {
    let starts = |protocol: &Protocol| -> Vec<(String, String)> {
        let variables = protocol.inputs.variables.iter();
        variables.map(|it| (it.name.clone(), protocol.state_name(it.state).into())).collect()
    };
    starts(one) == starts(other) && one.assertions.len() == other.assertions.len()
}
