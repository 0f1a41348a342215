//! What a pane asks of the layout.

/// The widths that a pane can do with, and that it would like.
#[derive(Clone, Copy)]
pub struct Widths {
    pub least: usize,
    pub comfortable: usize,
}
