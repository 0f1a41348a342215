//! A linear proof cut into moves, for the explorer to show one at a time.
//!
//! A move is a reason with what follows from it, or a case with its end. Its sentences are those of
//! `check --explain`. To them it adds why the move is allowed, and its numbers for each state and
//! rule.

mod cutter;
mod margin;
mod moves;
mod notes;
mod open_case;
#[cfg(test)]
mod tests;

pub use margin::Margin;
pub use moves::{Move, Part, Sentence, Start};

use super::facts::Wording;
use super::linear;
use crate::analysis::{Answer, Findings, Proof, Question};
use crate::budget::{Budget, DEFAULT_MEGABYTES, MEGABYTE, Stop};
use crate::protocol::Protocol;
use crate::report::page::{Block, Page, Tone};
use crate::report::{evidence, undecided, words};

/// All that there is to say of one question's linear proof.
#[derive(Debug)]
pub struct Walk {
    pub question: Question,
    pub end: WalkEnd,
    /// There is at least one.
    pub moves: Vec<Move>,
}

/// What a walk comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEnd {
    /// Every case is closed. For `reachable`, that refutes it.
    Proved,
    OpenCase,
    /// A run decides the question, so there is nothing to prove.
    Witness,
    /// Another method has shown that there is no witness.
    NotNeeded,
    NotFound,
}

impl WalkEnd {
    pub fn of(findings: &Findings, question: Question) -> Self {
        match findings.answer(question) {
            Some(Answer::NoWitness(Proof::Linear(_))) => Self::Proved,
            Some(Answer::NoWitness(_)) => Self::NotNeeded,
            Some(Answer::Witness(_)) => Self::Witness,
            Some(Answer::Undecided(it)) if it.open_case().is_some() => Self::OpenCase,
            Some(Answer::Undecided(_)) | None => Self::NotFound,
        }
    }

    /// Whether that is good news, unless it is unknown, and a word on it.
    pub fn result(self, protocol: &Protocol, question: Question) -> (Option<bool>, &'static str) {
        let holds = |has_witness| Some(question.holds_if(protocol, has_witness));
        match (self, question.wants_witness(protocol)) {
            (Self::Proved, false) => (holds(false), "proved"),
            (Self::NotNeeded, false) => (holds(false), "holds"),
            (Self::Proved | Self::NotNeeded, true) => (holds(false), "fails"),
            (Self::Witness, false) => (holds(true), "fails"),
            (Self::Witness, true) => (holds(true), "reached"),
            (Self::OpenCase, _) => (None, "open"),
            (Self::NotFound, _) => (None, "no proof"),
        }
    }
}

/// What a question's walk is about: a claim, or the name of an assertion.
pub fn subject(protocol: &Protocol, question: Question) -> String {
    match (question.assertion(), &protocol.claim) {
        (Some(id), _) => words::assertion_name(protocol, protocol.assertion(id)),
        (None, Some(claim)) => words::claim(protocol, claim),
        (None, None) => "what it computes".into(),
    }
}

pub fn title(protocol: &Protocol, question: Question) -> String {
    format!("Proof of {}", subject(protocol, question))
}

/// Every linear proof among the findings, for a file.
pub fn proofs(protocol: &Protocol, findings: &Findings) -> Page {
    let budget = Budget::new(None, DEFAULT_MEGABYTES * MEGABYTE);
    let questions = findings.answers().map(|(question, _)| question);
    let proved = questions.filter(|&question| WalkEnd::of(findings, question) == WalkEnd::Proved);
    let each = proved.map(|question| match Walk::new(protocol, findings, question, &budget) {
        Ok(walk) => walk.page(protocol),
        Err(stop) => vec![Tone::Plain.paragraph(format!("A proof is not shown, as {stop}."))],
    });
    each.flat_map(|page| [Block::Gap].into_iter().chain(page)).collect()
}

impl Walk {
    /// The walk of a question that the findings have an answer for.
    pub fn new(
        protocol: &Protocol,
        findings: &Findings,
        question: Question,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let only = |text: String| vec![Move::of(Tone::Plain, text)];
        let moves = match findings.answer(question) {
            Some(Answer::NoWitness(Proof::Linear(proof))) => {
                let refutations = proof.view(budget)?;
                let mut moves = vec![notes::plan(protocol, findings, question, refutations.len())];
                for refutation in &refutations {
                    let wording = Wording::new(protocol, refutation);
                    let mut cutter = cutter::Cutter::new(&wording, &mut moves);
                    linear::visit_lines(&wording, findings, question, |line| {
                        cutter.take(line);
                        budget.deadline.poll()
                    })?;
                }
                moves.push(notes::conclusion(protocol, findings, question));
                moves
            }
            Some(Answer::NoWitness(proof)) => only(notes::not_needed(proof)),
            Some(Answer::Witness(found)) => {
                let reason = evidence::reason(protocol, question, found);
                only(format!("There are no cases, since a run decides it: {reason}."))
            }
            Some(Answer::Undecided(undecided)) => match undecided.open_case() {
                Some(case) => open_case::moves(protocol, question, undecided, case, budget)?,
                None => {
                    let why = words::sentence(&undecided::why_undecided(protocol, undecided));
                    only(format!("There is no proof to show. {why}"))
                }
            },
            None => only("There is no proof to show.".into()),
        };
        Ok(Self { question, end: WalkEnd::of(findings, question), moves })
    }

    /// All its sentences, for a file.
    pub fn page(&self, protocol: &Protocol) -> Page {
        let mut page = vec![Tone::Strong.paragraph(title(protocol, self.question))];
        for sentence in self.moves.iter().flat_map(|it| &it.sentences) {
            page.extend((sentence.part == Part::Heading).then_some(Block::Gap));
            page.push(Tone::Plain.paragraph(linear::indented(sentence.depth, &sentence.text)));
        }
        page
    }
}
