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

/// A sentence, and how many cases it is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub depth: usize,
    pub tone: Tone,
    pub text: String,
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
        Self { sentences: vec![Sentence { depth: 0, tone, text: text.into() }], ..Self::default() }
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
        let (goes_on, awaits, tone) = match line.role {
            Role::Supposition => (false, Consequence, Tone::Strong),
            Role::Order(_) => (false, Nothing, Tone::Plain),
            Role::Case => (false, Reason, Tone::Accent),
            Role::Reason { step: view::Step::Congruence { .. }, .. } => {
                (self.awaits != Nothing, Consequence, Tone::Plain)
            }
            Role::Reason { .. } | Role::Invariant(_) | Role::Residue(..) => {
                (self.awaits == Reason, Consequence, Tone::Plain)
            }
            Role::Conclusion { .. } if self.awaits == Nothing => (false, Nothing, Tone::New),
            Role::Conclusion { .. } => (true, self.awaits, Tone::New),
            Role::Contradiction => (self.awaits != Nothing, Nothing, Tone::Good),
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
        latest.sentences.push(Sentence { depth: line.depth, tone, text: line.text });
    }
}
