//! A selection among rows, which a filter may thin out.

use crate::tui::keymap::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    By(isize),
    /// To a position among the rows that the filter leaves.
    To(usize),
}

impl Motion {
    pub fn of(action: Action, page: usize) -> Option<Self> {
        let page = page.saturating_sub(1).max(1).cast_signed();
        match action {
            Action::Up => Some(Self::By(-1)),
            Action::Down => Some(Self::By(1)),
            Action::PageUp => Some(Self::By(-page)),
            Action::PageDown => Some(Self::By(page)),
            Action::First => Some(Self::To(0)),
            Action::Last => Some(Self::To(usize::MAX)),
            _ => None,
        }
    }

    /// Where it leads among `len` rows.
    pub fn from(self, position: usize, len: usize) -> usize {
        let wanted = match self {
            Self::By(rows) => position.saturating_add_signed(rows),
            Self::To(position) => position,
        };
        wanted.min(len.saturating_sub(1))
    }
}

/// An *item* is an index into the caller's rows, and a *position* one among those that are shown.
#[derive(Clone, Debug, Default)]
pub struct List {
    /// The selected item. The filter may hide it.
    pub cursor: usize,
    pub filter: String,
    items: usize,
    /// Sorted. There are none without a filter.
    matches: Option<Vec<usize>>,
}

impl List {
    pub fn new(items: usize) -> Self {
        Self { items, ..Self::default() }
    }

    /// Takes in new rows or a new filter. `matches` is given an item and the filter.
    pub fn refresh(&mut self, items: usize, matches: impl Fn(usize, &str) -> bool) {
        self.items = items;
        self.cursor = self.cursor.min(items.saturating_sub(1));
        let filter = self.filter.trim();
        self.matches = (!filter.is_empty())
            .then(|| (0..items).filter(|&item| matches(item, filter)).collect());
    }

    pub fn len(&self) -> usize {
        self.matches.as_ref().map_or(self.items, Vec::len)
    }

    pub fn item(&self, position: usize) -> usize {
        self.matches.as_ref().map_or(position, |matches| matches[position])
    }

    /// That of the cursor, or of the next row that is shown.
    pub fn position(&self) -> usize {
        let among = |matches: &Vec<usize>| matches.partition_point(|&item| item < self.cursor);
        self.matches.as_ref().map_or(self.cursor, among).min(self.len().saturating_sub(1))
    }

    pub fn selected(&self) -> Option<usize> {
        (self.len() > 0).then(|| self.item(self.position()))
    }

    pub fn go(&mut self, motion: Motion) {
        if self.len() > 0 {
            self.cursor = self.item(motion.from(self.position(), self.len()));
        }
    }
}
