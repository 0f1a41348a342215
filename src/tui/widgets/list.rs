//! A selection among rows, which a filter may thin out.

use crate::tui::filter::Filter;

/// A move of a selection, or of the first line shown of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    By(isize),
    /// To a position among the rows that the filter leaves.
    To(usize),
}

impl Motion {
    pub const FIRST: Self = Self::To(0);
    pub const LAST: Self = Self::To(usize::MAX);

    /// Where it leads from a position, among `len` rows.
    pub fn apply(self, position: usize, len: usize) -> usize {
        let wanted = match self {
            Self::By(rows) => position.saturating_add_signed(rows),
            Self::To(position) => position,
        };
        wanted.min(len.saturating_sub(1))
    }
}

/// The selection and the filter of a list whose rows the caller keeps. An *item* is an index into
/// those rows, and a *position* one among the rows that the filter leaves.
#[derive(Clone, Debug, Default)]
pub struct List {
    /// The selected item. The filter may hide it.
    pub cursor: usize,
    pub filter: String,
    items: usize,
    /// The items that the filter leaves, in order, if there is a filter.
    matches: Option<Vec<usize>>,
}

impl List {
    pub fn new(items: usize) -> Self {
        Self { items, ..Self::default() }
    }

    /// Takes in new rows or a new filter. `matches` is given an item and the filter.
    pub fn refresh(&mut self, items: usize, matches: impl Fn(usize, &Filter) -> bool) {
        self.items = items;
        self.cursor = self.cursor.min(items.saturating_sub(1));
        self.matches = Filter::new(&self.filter)
            .map(|filter| (0..items).filter(|&item| matches(item, &filter)).collect());
    }

    pub fn len(&self) -> usize {
        self.matches.as_ref().map_or(self.items, Vec::len)
    }

    pub fn item(&self, position: usize) -> usize {
        self.matches.as_ref().map_or(position, |matches| matches[position])
    }

    /// The position of the cursor, or of the next row that is shown.
    pub fn position(&self) -> usize {
        let among = |matches: &Vec<usize>| matches.partition_point(|&item| item < self.cursor);
        self.matches.as_ref().map_or(self.cursor, among).min(self.len().saturating_sub(1))
    }

    pub fn selected(&self) -> Option<usize> {
        (self.len() > 0).then(|| self.item(self.position()))
    }

    pub fn go(&mut self, motion: Motion) {
        if self.len() > 0 {
            self.cursor = self.item(motion.apply(self.position(), self.len()));
        }
    }
}
