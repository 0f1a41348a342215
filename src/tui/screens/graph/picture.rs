//! A sketch that is laid out, with a selected node and a window that follows it.

use ratatui::layout::Rect;
use rustc_hash::FxHashMap;

use super::layout::{self, Area, DOWN, Layout, Link, Point, Shape};
use super::sketch::{Sketch, SketchArrow, SketchNode, Version};
use crate::report::page::{Tone, Toned};
use crate::tui::theme::Theme;

/// The mark after a node whose arrows are not all drawn.
pub const MORE: &str = "…";

/// One cell of a line.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub glyph: char,
    /// The arrow that it belongs to, and the other one at a crossing.
    pub arrows: [usize; 2],
}

/// One version of a sketch, laid out.
#[derive(Debug)]
pub struct Drawing {
    pub version: Version,
    pub layout: Layout,
    pub strokes: FxHashMap<Point, Stroke>,
}

/// A graph in a pane, which may be too small for it.
#[derive(Debug)]
pub struct Picture {
    pub sketch: Sketch,
    /// One for each version, and the position of the one that suits the window.
    drawings: Vec<Drawing>,
    chosen: usize,
    /// A position among the sketch's nodes.
    pub selected: usize,
    /// The part that is in view. Before the first frame it has no size.
    pub window: Area,
}

impl Picture {
    /// The drawing with one of its nodes selected, in a window of this size.
    pub fn new(sketch: Sketch, selected_id: usize, size: Point) -> Self {
        let shape = |(node, entry): (&SketchNode, &String)| Shape {
            inset: width(&[Tone::Plain.text(entry)]),
            width: node.lines.iter().map(|line| width(line)).max().unwrap_or(0)
                + node.brackets.concat().len()
                + usize::from(node.has_more),
            height: node.lines.len(),
            frame: node.frame,
        };
        let captions: Vec<_> = sketch.frames.iter().map(|caption| width(caption)).collect();
        let drawings = sketch.versions.iter().map(|version| {
            let shapes: Vec<_> = sketch.nodes.iter().zip(&version.entries).map(shape).collect();
            let link = |&SketchArrow { from, to, ref label, is_two_way }: &_| Link {
                from,
                to,
                label: width(&[Tone::Plain.text(label)]),
                is_two_way,
            };
            let links: Vec<_> = version.arrows.iter().map(link).collect();
            let layout = layout::lay_out(&shapes, &links, &captions);
            Drawing { version: version.clone(), strokes: strokes(&layout, &links), layout }
        });
        let (drawings, window) = (drawings.collect(), Area { corner: [0, 0], size });
        let mut picture = Self { sketch, drawings, chosen: 0, selected: 0, window };
        picture.select(selected_id);
        picture.fit_window();
        picture
    }

    pub fn drawing(&self) -> &Drawing {
        &self.drawings[self.chosen]
    }

    fn layout(&self) -> &Layout {
        &self.drawing().layout
    }

    /// The size of the drawing that it would choose for a window of this size.
    pub fn size_within(&self, window: Point) -> Point {
        self.drawings[self.best_for(window)].layout.size
    }

    /// The version with the most text among those that fit. If none does, it is enough that it fits
    /// sideways, with each frame in view at once. If all are too wide, it is about the narrowest.
    fn best_for(&self, [columns, rows]: Point) -> usize {
        /// The columns that more text is worth, once the window has to move sideways anyway.
        const WORTH: usize = 6;
        let narrowest = self.drawings.iter().map(|it| it.layout.size[0]).min().unwrap_or(0);
        let columns = if narrowest > columns { narrowest + WORTH } else { columns };
        let rank = |at: &usize| {
            let Layout { size, frames, .. } = &self.drawings[*at].layout;
            let is_frame_cut = frames.iter().any(|frame| frame.size[1] > rows);
            (size[0] > columns, is_frame_cut, size[1] > rows)
        };
        (0..self.drawings.len()).min_by_key(rank).unwrap_or(0)
    }

    /// The number that the selected node has in its graph.
    pub fn selected_id(&self) -> Option<usize> {
        self.sketch.nodes.get(self.selected).map(|node| node.id)
    }

    /// Selects the node with this number, if it is drawn.
    pub fn select(&mut self, id: usize) {
        let position = self.sketch.nodes.iter().position(|node| node.id == id);
        self.selected = position.unwrap_or(self.selected);
        self.reveal();
    }

    /// The number of the nearest node in a direction. Up and down, one that an arrow joins to the
    /// selected node goes before others in its row. Sideways, those in the same row go first.
    pub fn beside(&self, axis: usize, is_forward: bool) -> Option<usize> {
        let place = |at: usize| {
            let area = self.layout().nodes[at];
            [area.corner[0] + area.size[0] / 2, area.corner[1]]
        };
        let own = self.selected_id().map(|_| place(self.selected))?;
        let is_ahead = |&at: &usize| {
            if is_forward { place(at)[axis] > own[axis] } else { place(at)[axis] < own[axis] }
        };
        let is_joined = |at: usize| {
            let mut ends = self.drawing().version.arrows.iter().map(|arrow| [arrow.from, arrow.to]);
            ends.any(|ends| ends.contains(&at) && ends.contains(&self.selected))
        };
        let nearest = (0..self.layout().nodes.len()).filter(is_ahead).min_by_key(|&at| {
            let [x, y] = place(at);
            (y.abs_diff(own[1]), axis == DOWN && !is_joined(at), x.abs_diff(own[0]))
        });
        nearest.map(|at| self.sketch.nodes[at].id)
    }

    /// The number of the node under a cell of the window.
    pub fn node_at(&self, cell: Point) -> Option<usize> {
        let point =
            [0, 1].map(|it| (cell[it] + self.window.corner[it]).checked_sub(self.margin()[it]));
        let point = [point[0]?, point[1]?];
        let position = self.layout().nodes.iter().position(|area| area.contains(point))?;
        Some(self.sketch.nodes[position].id)
    }

    /// The blank columns and rows that put a drawing in the middle of a larger window.
    pub fn margin(&self) -> Point {
        [0, 1].map(|axis| self.window.size[axis].saturating_sub(self.layout().size[axis]) / 2)
    }

    /// The part of the drawing that is in the window.
    pub fn visible(&self) -> Area {
        let size = [0, 1].map(|axis| self.window.size[axis].min(self.layout().size[axis]));
        Area { size, ..self.window }
    }

    /// Tells whether the size has changed.
    pub fn resize(&mut self, room: Rect) -> bool {
        let size = [room.width.into(), room.height.into()];
        let is_new = std::mem::replace(&mut self.window.size, size) != size;
        if is_new {
            self.fit_window();
        }
        is_new
    }

    /// Moves the window by half its width.
    pub fn scroll_sideways(&mut self, direction: isize) {
        let by = direction * (self.window.size[0] / 2).cast_signed();
        self.window.corner[0] = self.window.corner[0].saturating_add_signed(by);
        self.keep_inside();
    }

    /// Chooses the drawing, and puts the selected node in the middle.
    fn fit_window(&mut self) {
        self.chosen = self.best_for(self.window.size);
        if let Some(&node) = self.layout().nodes.get(self.selected) {
            let middle = [0, 1].map(|axis| node.corner[axis] + node.size[axis] / 2);
            self.window.corner =
                [0, 1].map(|it| middle[it].saturating_sub(self.window.size[it] / 2));
        }
        self.reveal();
    }

    /// Scrolls as little as shows the selected node, and with it as much as fits of its frame, or
    /// else of what is next to it.
    fn reveal(&mut self) {
        /// The columns and rows that are kept in view around a node.
        const AROUND: Point = [8, 4];
        let Some(&node) = self.layout().nodes.get(self.selected) else { return };
        let corner = [0, 1].map(|axis| node.corner[axis].saturating_sub(AROUND[axis]));
        let around = Area { corner, size: [0, 1].map(|it| node.end(it) + AROUND[it] - corner[it]) };
        let frame = self.sketch.nodes[self.selected].frame.map(|it| self.layout().frames[it]);
        for area in [frame.unwrap_or(around), node] {
            for axis in 0..2 {
                let last = area.end(axis).saturating_sub(self.window.size[axis]);
                let (least, most) = (last.min(area.corner[axis]), last.max(area.corner[axis]));
                self.window.corner[axis] = self.window.corner[axis].clamp(least, most);
            }
        }
        self.keep_inside();
    }

    fn keep_inside(&mut self) {
        for axis in 0..2 {
            let last = self.layout().size[axis].saturating_sub(self.window.size[axis]);
            self.window.corner[axis] = self.window.corner[axis].min(last);
        }
    }
}

/// The columns that a phrase takes in ASCII, which are enough for any theme.
fn width(phrase: &[Toned]) -> usize {
    let theme = Theme { ascii: true, ..Theme::default() };
    phrase.iter().map(|piece| theme.width(&piece.text)).sum()
}

/// The glyph in each cell of each line.
fn strokes(layout: &Layout, links: &[Link]) -> FxHashMap<Point, Stroke> {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let mut strokes = FxHashMap::<Point, Stroke>::default();
    for (arrow, (line, link)) in layout.lines.iter().zip(links).enumerate() {
        for (at, &point) in line.iter().enumerate() {
            let side = |other: Option<&Point>| other.map_or(Equal, |it| it[0].cmp(&point[0]));
            let glyph = match (side(line[..at].last()), side(line.get(at + 1))) {
                _ if at == 0 && link.points_up() => '↑',
                _ if at + 1 == line.len() && link.points_down() => '↓',
                (Equal, Equal) => '│',
                (Equal, Less) => '╯',
                (Equal, Greater) => '╰',
                (Less, Equal) => '╮',
                (Greater, Equal) => '╭',
                (Less | Greater, Less | Greater) => '─',
            };
            strokes
                .entry(point)
                .and_modify(|it| *it = Stroke { glyph: '┼', arrows: [it.arrows[0], arrow] })
                .or_insert(Stroke { glyph, arrows: [arrow; 2] });
        }
    }
    strokes
}
