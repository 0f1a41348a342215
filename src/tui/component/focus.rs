//! Which pane of a screen the keys go to.

use ratatui::layout::Rect;

use crate::tui::widgets::regions::Pane;

/// With fewer columns or rows than these, only the pane that has the focus is shown.
const COLUMNS_FOR_PANES: u16 = 60;
const ROWS_FOR_PANES: u16 = 16;

/// The pane that has the focus, and whether it fills the screen.
#[derive(Clone, Copy, Debug)]
pub struct Focus<P> {
    pub pane: P,
    pub is_zoomed: bool,
}

impl<P: Pane> Default for Focus<P> {
    fn default() -> Self {
        Self { pane: P::MAIN, is_zoomed: false }
    }
}

impl<P: Pane> Focus<P> {
    /// Moves to the next pane or the previous one, and from the last round to the first.
    pub fn cycle(&mut self, is_forward: bool) {
        let panes = P::FOCUSABLE;
        let at = panes.iter().position(|&pane| pane == self.pane).unwrap_or(0);
        let ahead = if is_forward { 1 } else { panes.len() - 1 };
        self.pane = panes[(at + ahead) % panes.len()];
    }

    /// Whether the pane that has the focus is the only one drawn in this area.
    pub fn fills(&self, area: Rect) -> bool {
        self.is_zoomed || area.width < COLUMNS_FOR_PANES || area.height < ROWS_FOR_PANES
    }
}
