//! What goes into a layout, and what comes out.

/// A cell of the grid: its column and its row.
pub type Point = [usize; 2];

/// The two axes, as positions in a [`Point`].
pub const ACROSS: usize = 0;
pub const DOWN: usize = 1;

/// The room that a node needs.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The columns at its left where no line may touch it, and the columns after those.
    pub inset: usize,
    pub width: usize,
    pub height: usize,
    /// The frame that it is in.
    pub frame: Option<usize>,
}

/// An arrow between the positions of two different nodes.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    /// The width of its label, which is 0 without one.
    pub label: usize,
    /// Whether it has a head at both ends.
    pub is_two_way: bool,
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub corner: Point,
    pub size: Point,
}

/// The place of each part, in the order in which the parts were given.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub size: Point,
    /// Without their insets. A node is made wider if its lines need that.
    pub nodes: Vec<Area>,
    /// The cells of each link's line, from under its upper node to above its lower one.
    pub lines: Vec<Vec<Point>>,
    /// Where each link's label begins. It touches its line, on either side.
    pub labels: Vec<Option<Point>>,
    /// With their borders.
    pub frames: Vec<Area>,
}

impl Link {
    pub fn upper(&self) -> usize {
        self.from.min(self.to)
    }

    pub fn lower(&self) -> usize {
        self.from.max(self.to)
    }

    pub fn points_down(&self) -> bool {
        self.is_two_way || self.from < self.to
    }

    pub fn points_up(&self) -> bool {
        self.is_two_way || self.from > self.to
    }
}

impl Area {
    /// The first column or row beyond it, on one axis.
    pub fn end(&self, axis: usize) -> usize {
        self.corner[axis] + self.size[axis]
    }

    pub fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| (self.corner[axis]..self.end(axis)).contains(&point[axis]))
    }
}
