//! Where the last frame put things, for the mouse, for paging and for scrolling.

use ratatui::layout::{Position, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    States,
    Transitions,
    Constraint,
    Trace,
    Agents,
    Run,
    Enabled,
    Chart,
    Map,
    Files,
    /// The help, or the file's errors.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub pane: Pane,
    /// With its border.
    pub frame: Rect,
    pub rows: Rect,
    /// The position of the first row that is drawn.
    pub top: usize,
    /// How many positions there are.
    pub len: usize,
    /// False for text, whose positions are the lines that can come first.
    pub is_selectable: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions(pub Vec<Region>);

impl Regions {
    pub fn of(&self, pane: Pane) -> Option<&Region> {
        self.0.iter().find(|region| region.pane == pane)
    }

    pub fn at(&self, point: Position) -> Option<&Region> {
        self.0.iter().rev().find(|region| region.frame.contains(point))
    }

    pub fn page(&self, pane: Pane) -> usize {
        self.of(pane).map_or(1, |region| region.rows.height.into())
    }
}

impl Region {
    pub fn position_at(&self, point: Position) -> Option<usize> {
        let position = self.top + usize::from(point.y.checked_sub(self.rows.y)?);
        (self.rows.contains(point) && position < self.len).then_some(position)
    }
}
