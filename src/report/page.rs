//! Words and tables, before it is decided how they look.

use std::sync::Arc;

use crate::analysis::{SetView, SizeSummary};
use crate::protocol::{Output, Run};

/// The part that a piece of text plays. Each output decides how that looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    /// Something to act on, such as a key or a piece of advice.
    Accent,
    /// What the last step brought, and the rule behind it.
    New,
    Good,
    Bad,
    Warning,
    /// A state or a number of agents that has this output.
    Opinion(Output),
}

/// A piece of text in one tone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Toned {
    pub tone: Tone,
    pub text: String,
}

/// Text that belongs together, such as a sentence, without line breaks.
pub type Phrase = Vec<Toned>;

/// One part of a [`Page`].
#[derive(Clone, Debug)]
pub enum Block {
    Paragraph(Phrase),
    /// Room between two parts.
    Gap,
    /// A run that has been replayed, step by step.
    Run(Run),
    /// A set as a union of minterms, and what to do if their list is cut.
    Set {
        view: Arc<SetView>,
        how_to_see_more: &'static str,
    },
    Sizes(Vec<SizeSummary>),
    /// Rows of short cells. The first row and the first column are labels.
    Grid(Vec<Vec<String>>),
}

/// A small document about one protocol.
pub type Page = Vec<Block>;

impl Tone {
    pub fn of_output(output: Option<Output>) -> Self {
        output.map_or(Self::Plain, Self::Opinion)
    }

    /// For something that holds, fails or is not known.
    pub fn of_truth(holds: Option<bool>) -> Self {
        holds.map_or(Self::Warning, |holds| if holds { Self::Good } else { Self::Bad })
    }

    pub fn text(self, text: impl Into<String>) -> Toned {
        Toned { tone: self, text: text.into() }
    }

    /// A paragraph that is all in this tone.
    pub fn paragraph(self, text: impl Into<String>) -> Block {
        Block::Paragraph(vec![self.text(text)])
    }
}

/// A phrase without its tones.
pub fn plain(phrase: &[Toned]) -> String {
    phrase.iter().map(|piece| piece.text.as_str()).collect()
}
