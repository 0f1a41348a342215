//! The moves of a walk.

use super::margin::Margin;
use crate::protocol::{Configuration, Input, Step};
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
