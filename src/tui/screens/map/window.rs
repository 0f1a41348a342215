//! A window on the plane of two input variables, with a cursor in it.

use std::ops::Range;

use super::boundary::Boundary;
use crate::protocol::{Count, Input, Protocol, VariableId, print};
use crate::report::words;
use crate::syntax::limits;

/// A place on the map: the counts across and down.
pub type Cell = [Count; 2];

/// One of the two directions of the map. As a number it is its position in a [`Cell`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Across,
    Down,
}

/// The counts of a single variable are laid out in rows of so many.
pub const FOLD: Count = 10;

const AXES: [Axis; 2] = [Axis::Across, Axis::Down];

/// The part of the plane that is in view, and which variables span it.
#[derive(Clone, Debug)]
pub struct Window {
    /// The variables across and down. A protocol with one variable has none down, and its counts go
    /// on from row to row.
    variables: [Option<VariableId>; 2],
    /// The selected input. The variables that are on no axis keep its values on the whole map.
    pub input: Input,
    /// The cell at the top left.
    pub origin: Cell,
    /// How many cells the screen has room for. Before the first frame it has none.
    pub size: Cell,
}

impl Window {
    /// The protocol must have a variable.
    pub fn new(input: Input) -> Self {
        let variables = [0, 1].map(|at| (at < input.0.len()).then(|| VariableId::new(at)));
        Self { variables, input, origin: [0; 2], size: [0; 2] }
    }

    /// A window whose axes are the variables that decide the boundary, as far as those go.
    pub fn at_boundary(Boundary { input, deciding }: Boundary) -> Self {
        let mut window = Self::new(input);
        let mut chosen = deciding;
        let spare = window.variables.into_iter().flatten().filter(|it| !chosen.contains(it));
        chosen.extend(spare.collect::<Vec<_>>());
        chosen.truncate(AXES.len());
        chosen.sort();
        window.variables = [0, 1].map(|axis| chosen.get(axis).copied());
        window
    }

    /// Whether it shows a single variable, in rows.
    pub fn is_folded(&self) -> bool {
        self.variables[Axis::Down as usize].is_none()
    }

    pub fn cursor(&self) -> Cell {
        let [x, y] = self.variables.map(|it| it.map_or(0, |it| self.input.0[it.index()]));
        if self.is_folded() { [x % FOLD, x / FOLD] } else { [x, y] }
    }

    /// The count that heads a column or a row. In a folded map the two add up to that of a cell.
    pub fn label(&self, axis: Axis, place: Count) -> String {
        match (self.is_folded(), axis) {
            (false, _) => place.to_string(),
            (true, Axis::Across) => format!("+{place}"),
            (true, Axis::Down) => (place * FOLD).to_string(),
        }
    }

    pub fn input_at(&self, [x, y]: Cell) -> Input {
        let counts = if self.is_folded() { [y * FOLD + x, 0] } else { [x, y] };
        let mut input = self.input.clone();
        for (variable, count) in self.variables.into_iter().zip(counts) {
            if let Some(variable) = variable {
                input.0[variable.index()] = count;
            }
        }
        input
    }

    pub fn select(&mut self, cell: Cell) {
        let counts = self.input_at(cell).0.into_iter();
        self.go_to(Input(counts.map(|count| count.min(limits::POPULATION.most)).collect()));
    }

    pub fn shift(&mut self, axis: Axis, by: i64) {
        let mut cell = self.cursor();
        if self.is_folded() && axis == Axis::Across {
            cell = [self.input.0[0], 0];
        }
        cell[axis as usize] = cell[axis as usize].saturating_add_signed(by);
        self.select(cell);
    }

    pub fn go_to(&mut self, input: Input) {
        self.input = input;
        self.reveal_cursor();
    }

    /// Puts the next variable on an axis, and tells whether the axis exists. If the only other
    /// variable is on the other axis, the two trade places.
    pub fn turn(&mut self, axis: Axis) -> bool {
        let Some(own) = self.variables[axis as usize] else { return false };
        let count = self.input.0.len();
        let mut others =
            (1..count).map(|ahead| Some(VariableId::new((own.index() + ahead) % count)));
        match others.find(|next| !self.variables.contains(next)) {
            Some(next) => self.variables[axis as usize] = next,
            None if count > 1 => self.variables.reverse(),
            None => {}
        }
        self.origin = [0; 2];
        self.reveal_cursor();
        true
    }

    /// Tells whether the size has changed.
    pub fn resize(&mut self, size: Cell) -> bool {
        let is_new = self.size != size;
        if self.size.contains(&0) {
            // The first frame shows both sides of the cursor.
            let cursor = self.cursor();
            let is_near = |axis: usize| cursor[axis] < size[axis] * 3 / 4;
            let centred =
                |axis| if is_near(axis) { 0 } else { cursor[axis].saturating_sub(size[axis] / 2) };
            self.origin = [0, 1].map(centred);
        }
        self.size = size;
        self.reveal_cursor();
        is_new
    }

    /// The counts that the window shows on one axis.
    pub fn span(&self, axis: Axis) -> Range<Count> {
        self.origin[axis as usize]..self.origin[axis as usize] + self.size[axis as usize]
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.span(Axis::Down).flat_map(|y| self.span(Axis::Across).map(move |x| [x, y]))
    }

    pub fn contains(&self, cell: Cell) -> bool {
        AXES.into_iter().all(|axis| self.span(axis).contains(&cell[axis as usize]))
    }

    /// The cell at the bottom right.
    pub fn last_cell(&self) -> Cell {
        AXES.map(|axis| self.span(axis).end.saturating_sub(1))
    }

    /// `x across, y down, z = 2`.
    pub fn caption(&self, protocol: &Protocol) -> String {
        let name = |variable| print::name(&protocol.inputs.variable(variable).name);
        let across = if self.is_folded() { "in rows of ten" } else { "across" };
        let axes = self.variables.into_iter().zip([across, "down"]);
        let axes = axes.filter_map(|(variable, way)| Some(format!("{} {way}", name(variable?))));
        let others = protocol.inputs.variable_ids().zip(&self.input.0);
        let fixed = others.filter(|&(variable, &count)| {
            !self.variables.contains(&Some(variable)) && words::is_worth_naming(&self.input, count)
        });
        let fixed = fixed.map(|(variable, count)| format!("{} = {count}", name(variable)));
        axes.chain(fixed).collect::<Vec<_>>().join(", ")
    }

    /// Scrolls as little as brings the cursor into view. One that has jumped far lands in the
    /// middle.
    fn reveal_cursor(&mut self) {
        if self.size.contains(&0) {
            return;
        }
        for (axis, at) in self.cursor().into_iter().enumerate() {
            let size = self.size[axis];
            let is_far = at.abs_diff(self.origin[axis]) > 2 * size;
            let origin = if is_far { at.saturating_sub(size / 2) } else { self.origin[axis] };
            self.origin[axis] = origin.clamp((at + 1).saturating_sub(size), at);
        }
        if self.is_folded() {
            self.origin[0] = self.origin[0].min(FOLD.saturating_sub(self.size[0]));
        }
    }
}
