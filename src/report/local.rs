//! What can become of one input or one configuration, in words: for the map and the sandbox.

use super::page::{Phrase, Tone, Toned};
use super::{output_signs, words};
use crate::analysis::{Failure, Fate, LocalAnswers, Question};
use crate::protocol::{AssertionId, Configuration, Input, Output, Protocol, print};

/// A longer claim is not quoted beside an input.
const LONGEST_CLAIM: usize = 40;

const ENDLESS: &str = "the population can grow without end";

/// How much is known of the runs from somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knowledge<'a> {
    Pending,
    /// There are too many configurations to search, and no counting sets.
    TooLarge,
    Known(&'a LocalAnswers),
}

/// An input in a sign or two, in the order of a legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Settles(Output),
    /// It settles, but not on what is claimed.
    Contradicts(Output),
    IllSpecified,
    Holds,
    /// An assertion fails. The outputs, if any, are fine and settle on this.
    Fails(Option<Output>),
    /// It can grow without end, and no assertion is seen to fail.
    Endless,
    /// It is too small, or outside `start` or `assume`.
    NotAdmitted,
    TooLarge,
    Pending,
}

impl Mark {
    /// The gravest thing that is known of an input.
    pub fn of(protocol: &Protocol, input: &Input, known: Knowledge<'_>) -> Self {
        let answers = match known {
            Knowledge::Known(answers) => answers,
            Knowledge::TooLarge => return Self::TooLarge,
            Knowledge::Pending if protocol.inputs.admits(input) => return Self::Pending,
            Knowledge::Pending => return Self::NotAdmitted,
        };
        let output = answers.fate.as_ref().and_then(|fate| fate.certain());
        let failure =
            answers.fate.as_ref().and_then(|fate| fate.failure(protocol.claimed_output(input)));
        let refuted: Vec<_> = refutable(protocol).map(|id| reaches_witness(answers, id)).collect();
        match (failure, output) {
            (Some(Failure::WrongOutput), Some(output)) => Self::Contradicts(output),
            (Some(_), _) => Self::IllSpecified,
            (None, _) if refuted.contains(&Some(true)) => Self::Fails(output),
            (None, _) if answers.is_endless => Self::Endless,
            (None, Some(output)) => Self::Settles(output),
            (None, None) if refuted.contains(&None) => Self::TooLarge,
            (None, None) => Self::Holds,
        }
    }

    pub fn sign(self, protocol: &Protocol) -> Toned {
        let name = |output| output_signs::sign(protocol, output);
        match self {
            Self::Settles(output) => Tone::Opinion(output).text(name(output)),
            Self::Contradicts(output) => Tone::Bad.text(name(output) + "✗"),
            Self::IllSpecified => Tone::Bad.text("?"),
            Self::Holds => Tone::Good.text("✓"),
            Self::Fails(None) => Tone::Bad.text("✗"),
            Self::Fails(Some(output)) => Tone::Bad.text(name(output) + "!"),
            Self::Endless => Tone::Warning.text("∞"),
            Self::NotAdmitted => Tone::Faint.text("·"),
            Self::TooLarge => Tone::Faint.text("…"),
            Self::Pending => Tone::Faint.text(""),
        }
    }

    /// The marks that a legend explains, of those that occur. With named or many outputs, one mark
    /// of each kind stands for the others, except where a name has been shortened.
    pub fn for_legend(mut marks: Vec<Self>, protocol: &Protocol) -> Vec<Self> {
        marks.retain(|&mark| mark != Self::Pending);
        marks.sort();
        marks.dedup();
        if !protocol.is_binary() {
            marks.dedup_by(|next, kept| match *next {
                Self::Settles(output) if output_signs::is_shortened(protocol, output) => false,
                _ => std::mem::discriminant(next) == std::mem::discriminant(kept),
            });
        }
        marks
    }

    /// The sign with its meaning, for a legend.
    pub fn explained(self, protocol: &Protocol) -> Phrase {
        let meaning = match self {
            Self::Settles(output) => format!("settles on {}", print::output(protocol, output)),
            Self::Contradicts(_) => "against the claim".into(),
            Self::IllSpecified => "ill-specified".into(),
            Self::Holds => "no assertion fails".into(),
            Self::Fails(_) => "an assertion fails".into(),
            Self::Endless => "can grow without end".into(),
            Self::NotAdmitted => "no input".into(),
            Self::TooLarge => "too large to search".into(),
            Self::Pending => String::new(),
        };
        vec![self.sign(protocol), Tone::Faint.text(format!(" {meaning}"))]
    }
}

/// The question whose failure an input is marked for, if it is marked for one.
pub fn failing_question(
    protocol: &Protocol,
    input: &Input,
    known: Knowledge<'_>,
) -> Option<Question> {
    let Knowledge::Known(answers) = known else { return None };
    if answers
        .fate
        .as_ref()
        .is_some_and(|fate| fate.failure(protocol.claimed_output(input)).is_some())
    {
        return Some(Question::Outputs);
    }
    refutable(protocol)
        .find(|&id| reaches_witness(answers, id) == Some(true))
        .map(Question::Assertion)
}

/// The assertions that one input can refute. That it has no witness for a `reachable` shows nothing.
fn refutable(protocol: &Protocol) -> impl Iterator<Item = AssertionId> {
    let all = protocol.assertions_by_id().map(|(id, _)| id);
    all.filter(|&id| !Question::Assertion(id).wants_witness(protocol))
}

fn reaches_witness(answers: &LocalAnswers, assertion: AssertionId) -> Option<bool> {
    answers.reaches_witness.get(&assertion).copied()
}

/// What the fair runs from somewhere do.
pub fn fate(protocol: &Protocol, fate: &Fate) -> String {
    let on = |&output: &Output| format!("on {}", print::output(protocol, output));
    if let Some(output) = fate.certain() {
        return format!("every fair run settles {}", on(&output));
    }
    let outputs: Vec<String> = fate.can_settle.iter().map(on).collect();
    if outputs.is_empty() {
        "no run ever settles".into()
    } else if fate.can_diverge {
        format!("it can settle {}, or never", outputs.join(", "))
    } else {
        format!("it can settle {}", outputs.join(", and it can settle "))
    }
}

/// All that is known of one input, as a sentence that starts with the input.
pub fn input_in_full(protocol: &Protocol, input: &Input, known: Knowledge<'_>) -> Phrase {
    let parts = match known {
        Knowledge::Pending if input.agents() < protocol.inputs.fewest_agents() => {
            vec!["too few agents for a population".into()]
        }
        Knowledge::Pending if !protocol.inputs.admits(input) => {
            vec![format!("outside {}", words::scope(protocol))]
        }
        Knowledge::Pending => vec!["computing…".into()],
        Knowledge::TooLarge => vec!["too many configurations to search".into()],
        Knowledge::Known(answers) => answers_of_input(protocol, input, answers),
    };
    let answers = Tone::Plain.text(format!(": {}.", parts.join("; ")));
    vec![Tone::Strong.text(words::input(protocol, input)), answers]
}

fn answers_of_input(protocol: &Protocol, input: &Input, answers: &LocalAnswers) -> Vec<String> {
    let mut parts = Vec::from_iter(answers.fate.as_ref().map(|it| fate(protocol, it)));
    parts.extend(answers.is_endless.then(|| ENDLESS.into()));
    if let Some(claim) = protocol.predicate() {
        let text = words::predicate(protocol, claim) + " ";
        let quoted = if text.len() <= LONGEST_CLAIM { text.as_str() } else { "" };
        parts.push(format!("the claim {quoted}is {}", input.satisfies(claim)));
    } else if protocol.claim.is_some() {
        let claimed = protocol.claimed_output(input).map(|it| print::output(protocol, it));
        parts.push(format!("the claim says {}", claimed.as_deref().unwrap_or("nothing of it")));
    }
    for (id, assertion) in protocol.assertions_by_id() {
        let wants_witness = Question::Assertion(id).wants_witness(protocol);
        let word = match (reaches_witness(answers, id), wants_witness) {
            (None, _) => "is undecided",
            (Some(true), true) | (Some(false), false) => "holds",
            (Some(true), false) => "fails",
            (Some(false), true) => "is out of reach",
        };
        parts.push(format!("{} {word}", words::assertion_name(protocol, assertion)));
    }
    parts
}

/// The input that a run started from, and what the claim says of it.
pub fn start_of_run(protocol: &Protocol, input: &Input) -> Phrase {
    let mut phrase = vec![Tone::Faint.text(format!("From {}", words::input(protocol, input)))];
    if !protocol.inputs.admits(input) {
        phrase.push(Tone::Warning.text(", which is no input"));
    } else if let Some(claimed) = protocol.claimed_output(input) {
        let claimed = print::output(protocol, claimed);
        phrase.push(Tone::Faint.text(format!(", for which the claim says {claimed}")));
    }
    phrase
}

/// The configuration that a run started from, where no input was given.
pub fn start_at(protocol: &Protocol, at: &Configuration) -> Phrase {
    vec![Tone::Faint.text(format!("From {}", words::configuration(protocol, at)))]
}

/// Whether a configuration is a consensus, and a stable one if that is known.
pub fn consensus(protocol: &Protocol, at: &Configuration, is_stable: Option<bool>) -> Toned {
    let consensus = protocol.consensus(at);
    Tone::of_output(consensus).text(
        match (consensus.map(|it| print::output(protocol, it)), is_stable) {
            (None, _) => "No consensus".into(),
            (Some(output), Some(true)) => format!("Stable consensus on {output}"),
            (Some(output), Some(false)) => format!("Consensus on {output}, but not stable"),
            (Some(output), None) => format!("Consensus on {output}"),
        },
    )
}

/// How the runs from a configuration can end.
pub fn fate_ahead(protocol: &Protocol, known: Knowledge<'_>) -> String {
    match known {
        Knowledge::Pending => "…".into(),
        Knowledge::Known(LocalAnswers { fate: Some(known), .. }) => fate(protocol, known),
        Knowledge::Known(answers) if answers.is_endless => ENDLESS.into(),
        Knowledge::Known(_) | Knowledge::TooLarge => "too large to tell what can follow".into(),
    }
}

/// What can still become of each assertion from a configuration.
pub fn assertions_ahead(protocol: &Protocol, known: Knowledge<'_>) -> Phrase {
    let lacks_input = matches!(known, Knowledge::Known(answers) if !answers.has_input);
    let mut phrase = Phrase::new();
    for (id, assertion) in protocol.assertions_by_id() {
        let reaches = match known {
            Knowledge::Known(answers) => reaches_witness(answers, id),
            Knowledge::Pending | Knowledge::TooLarge => None,
        };
        let is_path_form = assertion.modality.is_path_form();
        let outlook = match (reaches, Question::Assertion(id).wants_witness(protocol)) {
            (None, _) if known == Knowledge::Pending => Tone::Faint.text("…"),
            (None, _) if lacks_input && assertion.mentions_input() => {
                Tone::Faint.text("depends on the input")
            }
            (None, _) => Tone::Faint.text("is too large to tell"),
            (Some(true), true) => Tone::Good.text("is in reach"),
            (Some(false), true) => Tone::Warning.text("is out of reach"),
            // The run so far is not looked at, and it may have settled a path form already.
            (Some(true), false) if is_path_form => Tone::Bad.text("can fail in a run begun here"),
            (Some(false), false) if is_path_form => Tone::Good.text("holds in runs begun here"),
            (Some(true), false) => Tone::Bad.text("can fail"),
            (Some(false), false) => Tone::Good.text("holds from here"),
        };
        phrase.extend((!phrase.is_empty()).then(|| Tone::Faint.text(" · ")));
        let name = words::assertion_name(protocol, assertion);
        phrase.extend([Tone::Plain.text(name), Tone::Plain.text(" "), outlook]);
    }
    phrase
}
