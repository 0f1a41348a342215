//! Where the last frame put things, for the mouse, for paging and for scrolling.

use std::any::TypeId;

use ratatui::layout::{Position, Rect};

use crate::tui::keymap::Action;

/// The panes of one screen. Each screen has an enum of its own, so that it can match on all of
/// them.
pub trait Pane: Copy + Eq + 'static {
    const ALL: &'static [Self];
    /// Those that Tab goes through, in order.
    const FOCUSABLE: &'static [Self] = Self::ALL;
    /// The one that has the focus when the screen opens.
    const MAIN: Self;

    fn id(self) -> PaneId {
        let position = Self::ALL.iter().position(|&pane| pane == self);
        PaneId { screen: TypeId::of::<Self>(), position }
    }

    /// The pane with this id, unless it belongs to another screen.
    fn of_id(id: PaneId) -> Option<Self> {
        Self::ALL.iter().copied().find(|pane| pane.id() == id)
    }
}

/// A pane of any screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaneId {
    screen: TypeId,
    position: Option<usize>,
}

/// The columns in view of a table that scrolls sideways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColumnsInView {
    pub first: usize,
    pub shown: usize,
    /// The column that comes first when it is scrolled to its end.
    pub last_first: usize,
}

/// One pane as it was drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PaneRegion {
    pub pane: PaneId,
    /// With its border.
    pub frame: Rect,
    pub rows: Rect,
    /// The position of the first row that is drawn.
    pub top: usize,
    /// How many positions there are.
    pub len: usize,
    /// False for text, whose positions are the lines that can come first.
    pub is_selectable: bool,
    /// Whether a pane with two forms drew the second: a run with its configurations, or statements
    /// in place of their rules. A filter or a click goes by what was shown.
    pub is_in_second_form: bool,
    pub columns: Option<ColumnsInView>,
    /// The position that each row belongs to, if some positions take several rows.
    pub owners: Vec<usize>,
}

/// What one frame has put where.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    /// In the order in which they were drawn.
    pub panes: Vec<PaneRegion>,
    /// The hints of the bottom line, each with the action that a click on it stands for.
    pub hints: Vec<(Rect, Action)>,
}

impl Regions {
    pub fn of(&self, pane: PaneId) -> Option<&PaneRegion> {
        self.panes.iter().find(|region| region.pane == pane)
    }

    pub fn at(&self, point: Position) -> Option<&PaneRegion> {
        self.panes.iter().rev().find(|region| region.frame.contains(point))
    }

    pub fn hint_at(&self, point: Position) -> Option<Action> {
        self.hints.iter().find(|(area, _)| area.contains(point)).map(|&(_, action)| action)
    }

    /// How many positions a pane shows at once.
    pub fn positions_in_view(&self, pane: PaneId) -> usize {
        self.of(pane).map_or(1, |region| match region.owners.last() {
            Some(last) => last + 1 - region.top,
            None => region.rows.height.into(),
        })
    }

    /// How many positions a pane has.
    pub fn len(&self, pane: PaneId) -> usize {
        self.of(pane).map_or(0, |region| region.len)
    }
}

impl PaneRegion {
    /// The position of the row under a point of the screen.
    pub fn position_at(&self, point: Position) -> Option<usize> {
        let row = usize::from(point.y.checked_sub(self.rows.y)?);
        let position =
            if self.owners.is_empty() { self.top + row } else { *self.owners.get(row)? };
        (self.rows.contains(point) && position < self.len).then_some(position)
    }
}
