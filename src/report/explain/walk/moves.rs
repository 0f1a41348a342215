//! The moves of a walk, and where one ends and the next begins.

use super::margin::Margin;
use super::notes;
use crate::linear::view;
use crate::protocol::{Configuration, Input, Step};
use crate::report::explain::facts::Wording;
use crate::report::explain::linear::{Line, Role};
use crate::report::page::Tone;

/// What one key brings.
#[derive(Clone, Debug, Default)]
pub struct Move {
    pub sentences: Vec<Sentence>,
    /// Why the move is allowed, or what it is for.
    pub note: String,
    pub margin: Margin,
    /// Where it can be tried out.
    pub start: Option<Start>,
}

/// A sentence, and how far it is set in. Those of a refutation begin at 1, and each case adds 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub depth: usize,
    pub part: Part,
    pub tone: Tone,
    pub text: String,
}

/// The part that a sentence has in the tree of cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// It begins a refutation, or stands outside all of them.
    Heading,
    /// It opens a case.
    Case,
    Reason,
    /// It holds until its case is closed.
    Conclusion,
    /// It closes a case.
    Contradiction,
}

/// A place to try things out from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Start {
    /// After these steps from an input.
    Run(Input, Vec<Step>),
    At(Configuration),
}

impl Move {
    /// A move of one sentence, outside all cases.
    pub fn of(tone: Tone, text: impl Into<String>) -> Self {
        let part = if tone == Tone::Strong { Part::Heading } else { Part::Reason };
        let sentence = Sentence { depth: 0, part, tone, text: text.into() };
        Self { sentences: vec![sentence], ..Self::default() }
    }

    pub fn noted(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

/// Cuts the lines of one refutation into moves. A move has one margin, so it has one reason.
pub struct Cutter<'a> {
    wording: &'a Wording<'a>,
    moves: &'a mut Vec<Move>,
    /// What the latest move can still take.
    awaits: Awaited,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    Nothing,
    Reason,
    Consequence,
}

impl<'a> Cutter<'a> {
    pub fn new(wording: &'a Wording<'a>, moves: &'a mut Vec<Move>) -> Self {
        Self { wording, moves, awaits: Awaited::Nothing }
    }

    pub fn take(&mut self, line: Line<'_>) {
        use Awaited::{Consequence, Nothing, Reason};
        let (part, tone) = match line.role {
            Role::Supposition => (Part::Heading, Tone::Strong),
            Role::Case => (Part::Case, Tone::Accent),
            Role::Order(_) => (Part::Conclusion, Tone::Plain),
            Role::Reason { .. } | Role::Invariant(_) | Role::Residue(..) => {
                (Part::Reason, Tone::Plain)
            }
            Role::Conclusion { .. } => (Part::Conclusion, Tone::New),
            Role::Contradiction => (Part::Contradiction, Tone::Good),
        };
        let (goes_on, awaits) = match line.role {
            Role::Supposition => (false, Consequence),
            Role::Order(_) => (false, Nothing),
            Role::Case => (false, Reason),
            Role::Reason { step: view::Step::Congruence { .. }, .. } => {
                (self.awaits != Nothing, Consequence)
            }
            Role::Reason { .. } | Role::Invariant(_) | Role::Residue(..) => {
                (self.awaits == Reason, Consequence)
            }
            Role::Conclusion { .. } => (self.awaits != Nothing, self.awaits),
            Role::Contradiction => (self.awaits != Nothing, Nothing),
        };
        if !goes_on {
            self.moves.push(Move::default());
        }
        self.awaits = awaits;
        let Some(latest) = self.moves.last_mut() else { return };
        if let Some(margin) = Margin::of(self.wording, &line) {
            latest.margin = margin;
        }
        // What follows from a reason needs no note of its own, while a reason outranks its case.
        if latest.note.is_empty()
            || !matches!(line.role, Role::Conclusion { .. } | Role::Contradiction)
        {
            latest.note = notes::of(self.wording, &line.role);
        }
        latest.sentences.push(Sentence { depth: line.depth, part, tone, text: line.text });
    }
}
