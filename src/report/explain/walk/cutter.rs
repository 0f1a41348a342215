//! Where one move of a walk ends and the next begins.

use super::margin::Margin;
use super::moves::{Move, Part, Sentence};
use super::notes;
use crate::linear::view;
use crate::report::explain::facts::Wording;
use crate::report::explain::linear::{Line, Role};
use crate::report::page::Tone;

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
