//! The map of inputs: a window on the plane of two input variables.

use rustc_hash::FxHashMap;

use super::list::Motion;
use crate::analysis::walk::Prospects;
use crate::protocol::{Configuration, Count, Input, Modality, Output, Protocol, print};
use crate::syntax::limits;
use crate::tui::worker::{Cell, Task};

/// Cells are asked for in small batches, so that the map fills in as they come.
const BATCH: usize = 24;
const MOST_REMEMBERED: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Map {
    /// The variables across and down. A protocol with one variable has none down.
    pub axes: [Option<usize>; 2],
    /// The selected input. The variables that are no axis keep its values on the whole map.
    pub input: Input,
    /// The cell at the top left.
    pub origin: Cell,
    /// How many cells the screen has room for.
    pub size: Cell,
    /// Nothing for a population that is too large to search.
    cells: FxHashMap<Cell, Option<Prospects>>,
}

/// What is known of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight<'a> {
    NoInput,
    Pending,
    TooLarge,
    Seen(&'a Prospects),
}

/// What a cell shows, in the order of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Settles(Output),
    /// It settles, but not on what is claimed.
    Contradicts(Output),
    IllSpecified,
    Holds,
    /// An assertion fails. The outputs, if any, are fine and settle on this.
    Fails(Option<Output>),
    NoInput,
    TooLarge,
    Pending,
}

impl Mark {
    pub fn text(self) -> String {
        match self {
            Self::Settles(output) => output.to_string(),
            Self::Contradicts(output) => format!("{output}✗"),
            Self::IllSpecified => "?".into(),
            Self::Holds => "✓".into(),
            Self::Fails(None) => "✗".into(),
            Self::Fails(Some(output)) => format!("{output}!"),
            Self::NoInput => "·".into(),
            Self::TooLarge => "…".into(),
            Self::Pending => String::new(),
        }
    }

    pub fn meaning(self) -> String {
        match self {
            Self::Settles(output) => format!("settles on {output}"),
            Self::Contradicts(_) => "against the claim".into(),
            Self::IllSpecified => "ill-specified".into(),
            Self::Holds => "no assertion fails".into(),
            Self::Fails(_) => "an assertion fails".into(),
            Self::NoInput => "no input".into(),
            Self::TooLarge => "too large to search".into(),
            Self::Pending => String::new(),
        }
    }
}

impl Map {
    /// The protocol must have a variable.
    pub fn new(input: Input) -> Self {
        let axes = [Some(0), (input.0.len() > 1).then_some(1)];
        Self { axes, input, origin: [0; 2], size: [0; 2], cells: FxHashMap::default() }
    }

    pub fn cursor(&self) -> Cell {
        self.axes.map(|axis| axis.map_or(0, |variable| self.input.0[variable]))
    }

    pub fn input_at(&self, cell: Cell) -> Input {
        let mut input = self.input.clone();
        for (axis, count) in self.axes.into_iter().zip(cell) {
            if let Some(variable) = axis {
                input.0[variable] = count;
            }
        }
        input
    }

    pub fn select(&mut self, cell: Cell) {
        self.input = self.input_at(cell.map(|count| count.min(limits::POPULATION.most)));
        self.reveal_cursor();
    }

    pub fn shift(&mut self, by: [i64; 2]) {
        let cursor = self.cursor();
        self.select([0, 1].map(|axis| cursor[axis].saturating_add_signed(by[axis])));
    }

    /// Up and down, or to a corner: the first input, or the last one in the window.
    pub fn go(&mut self, motion: Motion) {
        match motion {
            Motion::By(rows) => self.shift([0, rows as i64]),
            Motion::To(0) => self.select([0, 0]),
            Motion::To(_) => self.select([0, 1].map(|axis| self.span(axis).end.saturating_sub(1))),
        }
    }

    pub fn go_to(&mut self, input: Input) {
        self.input = input;
        self.forget();
    }

    /// Puts the next variable on an axis. If the other axis has that one, the two trade places.
    pub fn turn(&mut self, axis: usize) {
        let Some(own) = self.axes[axis] else { return };
        let variables = self.input.0.len();
        let mut others = (1..variables).map(|ahead| Some((own + ahead) % variables));
        match others.find(|&next| next != self.axes[1 - axis]) {
            Some(next) => self.axes[axis] = next,
            None if variables > 1 => self.axes.swap(0, 1),
            None => {}
        }
        self.origin = [0; 2];
        self.forget();
    }

    /// Tells whether the window has changed.
    pub fn resize(&mut self, size: Cell) -> bool {
        let is_new = std::mem::replace(&mut self.size, size) != size;
        self.reveal_cursor();
        is_new
    }

    /// Drops all that is known, as when the plane or the protocol has changed.
    pub fn forget(&mut self) {
        self.cells.clear();
        self.reveal_cursor();
    }

    /// The counts that the window shows on one axis.
    pub fn span(&self, axis: usize) -> std::ops::Range<Count> {
        let size = if self.axes[axis].is_some() { self.size[axis] } else { 1 };
        self.origin[axis]..self.origin[axis] + size
    }

    pub fn sight(&self, protocol: &Protocol, cell: Cell) -> Sight<'_> {
        match self.cells.get(&cell) {
            Some(seen) => seen.as_ref().map_or(Sight::TooLarge, Sight::Seen),
            None if protocol.inputs.admits(&self.input_at(cell)) => Sight::Pending,
            None => Sight::NoInput,
        }
    }

    pub fn mark(&self, protocol: &Protocol, cell: Cell) -> Mark {
        let prospects = match self.sight(protocol, cell) {
            Sight::NoInput => return Mark::NoInput,
            Sight::Pending => return Mark::Pending,
            Sight::TooLarge => return Mark::TooLarge,
            Sight::Seen(prospects) => prospects,
        };
        let demands = protocol.assertions.iter().zip(&prospects.telltales);
        let demands = demands.filter(|(assertion, _)| assertion.modality != Modality::Reachable);
        let is_any = |wanted| demands.clone().any(|(_, &broken)| broken == wanted);
        let claim = protocol.predicate.as_ref().map(|claim| self.input_at(cell).satisfies(claim));
        match prospects.outcomes.map(|outcomes| outcomes.certain()) {
            Some(None) => Mark::IllSpecified,
            Some(Some(output)) if claim == Some(output == Output::Zero) => {
                Mark::Contradicts(output)
            }
            output if is_any(Some(true)) => Mark::Fails(output.flatten()),
            Some(Some(output)) => Mark::Settles(output),
            None if is_any(None) => Mark::TooLarge,
            None => Mark::Holds,
        }
    }

    /// The marks that occur in the window.
    pub fn legend(&self, protocol: &Protocol) -> Vec<Mark> {
        let mut marks: Vec<_> = self.window().map(|cell| self.mark(protocol, cell)).collect();
        marks.retain(|&mark| mark != Mark::Pending);
        marks.sort();
        marks.dedup();
        marks
    }

    /// `x across, y down, z = 2`.
    pub fn caption(&self, protocol: &Protocol) -> String {
        let variables = protocol.inputs.variables.iter().zip(&self.input.0).enumerate();
        let parts = variables.filter_map(|(at, (variable, count))| {
            let name = print::name(&variable.name);
            match self.axes.iter().position(|&axis| axis == Some(at)) {
                Some(axis) => Some((axis, format!("{name} {}", ["across", "down"][axis]))),
                None if *count > 0 || self.input.0.len() <= 4 => {
                    Some((2, format!("{name} = {count}")))
                }
                None => None,
            }
        });
        let mut parts: Vec<_> = parts.collect();
        parts.sort_by_key(|&(rank, _)| rank);
        parts.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", ")
    }

    fn window(&self) -> impl Iterator<Item = Cell> {
        self.span(1).flat_map(|y| self.span(0).map(move |x| [x, y]))
    }

    /// The smallest inputs in the window that are not known yet.
    pub fn wanted(&self, protocol: &Protocol) -> Option<Task> {
        let mut cells: Vec<Cell> =
            self.window().filter(|cell| !self.cells.contains_key(cell)).collect();
        cells.sort_by_key(|[x, y]| x + y);
        let pending =
            cells.into_iter().filter(|&cell| self.sight(protocol, cell) == Sight::Pending);
        let starts = pending.take(BATCH).map(|cell| (cell, protocol.initial(&self.input_at(cell))));
        let starts: Vec<_> = starts.collect();
        (!starts.is_empty()).then_some(Task::Survey(starts))
    }

    pub fn take(
        &mut self,
        protocol: &Protocol,
        asked: Vec<(Cell, Configuration)>,
        seen: Vec<Option<Prospects>>,
    ) {
        if self.cells.len() > MOST_REMEMBERED {
            let spans = [self.span(0), self.span(1)];
            self.cells.retain(|[x, y], _| spans[0].contains(x) && spans[1].contains(y));
        }
        for ((cell, start), prospects) in asked.into_iter().zip(seen) {
            // The plane may have changed since it was asked for.
            let input = self.input_at(cell);
            if protocol.initial(&input) == start && protocol.inputs.admits(&input) {
                self.cells.insert(cell, prospects);
            }
        }
    }

    fn reveal_cursor(&mut self) {
        // Before the first frame the window has no size.
        if self.size.contains(&0) {
            return;
        }
        for (axis, at) in self.cursor().into_iter().enumerate() {
            let size = self.size[axis];
            // A cursor that has jumped far lands in the middle.
            let is_far = at.abs_diff(self.origin[axis]) > 2 * size;
            let origin = if is_far { at.saturating_sub(size / 2) } else { self.origin[axis] };
            self.origin[axis] = origin.clamp((at + 1).saturating_sub(size), at);
        }
    }
}
