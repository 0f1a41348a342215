//! The map: what each input does, on the plane of two input variables.

mod boundary;
mod draw;
mod opening;
mod window;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashMap;

pub use window::{Axis, Cell, Window};

use crate::analysis::LocalAnswers;
use crate::diagnostic::printable;
use crate::protocol::{Configuration, Input};
use crate::report::local::{self, Knowledge, Mark};
use crate::report::page::{Block, Tone, plain};
use crate::report::words;
use crate::tui::component::keys::{self, on};
use crate::tui::component::{
    Context, Destination, Export, Focus, GraphOf, Guide, Intent, KeyBinding, ProtocolScreen,
    Purpose, Screen, VerdictState,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::{Pane, PaneRegion, Regions};
use crate::tui::worker::{ConfigurationStatus, FateReply, FateRequest};

/// Cells are asked for in small batches, so that the map fills in as they come.
const BATCH: usize = 24;
/// With more cells than these, the ones outside the window are forgotten.
const MOST_REMEMBERED: usize = 20_000;

/// A window on the inputs, and the answers that have come for its cells.
#[derive(Debug)]
pub struct MapScreen {
    document: Arc<Document>,
    pub window: Window,
    /// The cells that have been answered. `None` stands for one that is too large to search.
    cells: FxHashMap<Cell, Option<LocalAnswers>>,
    /// The window's input while the map is waiting for the verdict to show a better one.
    provisional: Option<Input>,
    focus: Focus<MapPane>,
}

/// Its only pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MapPane;

impl Pane for MapPane {
    const ALL: &[Self] = &[Self];
    const MAIN: Self = Self;
}

impl MapScreen {
    /// The map at an input, or else as it was left. A new one opens where something happens.
    pub fn open(
        parked: Option<Self>,
        document: &Arc<Document>,
        input: Option<Input>,
        context: &mut Context<'_>,
    ) -> Option<Self> {
        let protocol = &document.protocol;
        if protocol.inputs.variables.is_empty() {
            context.warn("The protocol has no input variables to map.");
            return None;
        }
        if !document.asks_something() {
            context.warn("The file has no outputs and no assertions, so a map shows nothing.");
            return None;
        }
        let mut map = parked.unwrap_or_else(|| {
            let window = opening::window(protocol, context.verdict.findings().map(Arc::as_ref));
            let is_provisional = window.is_none() && opening::needs_verdict(document);
            let window = window.unwrap_or_else(|| Window::new(protocol.inputs.example(0)));
            Self {
                document: Arc::clone(document),
                provisional: is_provisional.then(|| window.input.clone()),
                window,
                cells: FxHashMap::default(),
                focus: Focus::default(),
            }
        });
        if let Some(input) = input {
            map.window.go_to(input);
            map.cells.clear();
        }
        Some(map)
    }

    /// The same window on a new version of the protocol, if that has the same variables.
    pub fn resume(self, document: &Arc<Document>) -> Option<Self> {
        let fits = document.has_variables_of(&self.document) && document.asks_something();
        fits.then(|| Self { document: Arc::clone(document), cells: FxHashMap::default(), ..self })
    }

    pub fn mark(&self, cell: Cell) -> Mark {
        Mark::of(&self.document.protocol, &self.window.input_at(cell), self.knowledge(cell))
    }

    fn knowledge(&self, cell: Cell) -> Knowledge<'_> {
        match self.cells.get(&cell) {
            None => Knowledge::Pending,
            Some(None) => Knowledge::TooLarge,
            Some(Some(answers)) => Knowledge::Known(answers),
        }
    }

    /// The marks that occur in the window.
    fn legend(&self) -> Vec<Mark> {
        let marks = self.window.cells().map(|cell| self.mark(cell));
        Mark::for_legend(marks.collect(), &self.document.protocol)
    }

    /// The smallest inputs in the window that are not known yet, each after its cell.
    fn next_batch(&self) -> Vec<(Cell, Input)> {
        let protocol = &self.document.protocol;
        let mut cells: Vec<Cell> =
            self.window.cells().filter(|cell| !self.cells.contains_key(cell)).collect();
        cells.sort_by_key(|[x, y]| x + y);
        let inputs = cells.into_iter().map(|cell| (cell, self.window.input_at(cell)));
        let admitted = inputs.filter(|(_, input)| protocol.inputs.admits(input));
        admitted.take(BATCH).collect()
    }

    fn turn(&mut self, axis: Axis) {
        if self.window.turn(axis) {
            self.cells.clear();
        }
    }

    fn open_sandbox(&mut self, context: &mut Context<'_>) {
        context.show(Destination::SandboxFrom(self.window.input.clone(), Vec::new()));
    }

    /// Plays the run for the question that the selected input fails, if it fails one.
    fn play_failure(&mut self, context: &mut Context<'_>) {
        let (protocol, known) = (&self.document.protocol, self.knowledge(self.window.cursor()));
        let question = local::failing_question(protocol, &self.window.input, known);
        context.show(Destination::Player(question));
    }

    fn ask_for_input(&mut self, context: &mut Context<'_>) {
        let typed = words::input_as_typed(&self.document.protocol, &self.window.input);
        context.send(Intent::Prompt(Purpose::GoTo, typed));
    }
}

impl Screen for MapScreen {
    type Pane = MapPane;

    const GUIDE: Guide = Guide {
        name: "the map",
        how_to_read: "Each cell is one input, and shows what all of its fair runs settle on. ? \
            means that they disagree, or that one never settles. ✗ marks an answer that the claim \
            denies.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let mut table = vec![
            on(Action::Enter, "sandbox", "open this cell in the sandbox", Self::open_sandbox),
            on(Action::AxisAcross, "across", "another input across", |map, _| {
                map.turn(Axis::Across)
            }),
            on(Action::AxisDown, "down", "another input down", |map, _| map.turn(Axis::Down)),
            on(Action::Input, "go to input", "go to an input", Self::ask_for_input),
            on(Action::Sandbox, "", "open this cell in the sandbox", Self::open_sandbox),
            keys::close(),
            KeyBinding { act: Self::play_failure, ..keys::counterexample() },
            on(Action::Graph, "graph", "the graph of this input", |map, context| {
                context.show(Destination::Graph(Some(GraphOf::Input(map.window.input.clone()))));
            }),
            keys::probe().hinted_if(false),
            keys::query().hinted_if(false),
            keys::edit(),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_all([
            on(Action::Left, "", "left", |map, _| map.window.shift(Axis::Across, -1)),
            on(Action::Right, "", "right", |map, _| map.window.shift(Axis::Across, 1)),
        ]));
        table
    }

    fn focus(&self) -> Focus<MapPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<MapPane> {
        &mut self.focus
    }

    /// Up and down, or to a corner: the first input, or the last one in the window.
    fn go(&mut self, _: MapPane, motion: Motion, _: &Context<'_>) {
        match motion {
            Motion::By(rows) => self.window.shift(Axis::Down, rows as i64),
            Motion::FIRST => self.window.select([0, 0]),
            Motion::To(_) => self.window.select(self.window.last_cell()),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        draw::grid(canvas, area, self);
    }

    fn click(&mut self, _: MapPane, region: &PaneRegion, point: Position, _: &Context<'_>) {
        let Some(row) = region.position_at(point) else { return };
        let [columns, _] = self.window.size;
        let column = u64::from(point.x - region.rows.x) * columns / u64::from(region.rows.width);
        let [left, top] = self.window.origin;
        self.window.select([left + column, top + row as u64]);
    }
}

impl ProtocolScreen for MapScreen {
    fn place(&self) -> String {
        "map".into()
    }

    /// A caption with the legend, and the cells under a row of counts.
    fn export(&self, _: &VerdictState) -> Option<Export> {
        let (window, across) = (&self.window, || self.window.span(Axis::Across));
        let head = [String::new()]
            .into_iter()
            .chain(across().map(|x| window.label(Axis::Across, x)))
            .collect();
        let rows = window.span(Axis::Down).map(|y| {
            let cells = across().map(move |x| self.mark([x, y]).sign(&self.document.protocol).text);
            [window.label(Axis::Down, y)].into_iter().chain(cells).collect()
        });
        let grid = Block::Grid([head].into_iter().chain(rows).collect());
        let legend: Vec<_> = self
            .legend()
            .iter()
            .map(|mark| plain(&mark.explained(&self.document.protocol)))
            .collect();
        let caption = window.caption(&self.document.protocol);
        let caption =
            Tone::Plain.paragraph(format!("{}: {}.", printable(&caption), legend.join(", ")));
        Some(Export::new(&self.document, |_| vec![caption, Block::Gap, grid]))
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        Some(self.document.protocol.initial(&self.window.input))
    }

    fn needs_verdict(&self) -> bool {
        self.provisional.is_some()
    }

    /// Moves to where the verdict shows that something happens, unless the user has moved.
    fn refresh(&mut self, context: &mut Context<'_>) {
        self.provisional.take_if(|input| *input != self.window.input);
        let Some(findings) = context.verdict.findings() else { return };
        if self.provisional.take().is_some()
            && let Some(window) = opening::window(&self.document.protocol, Some(findings))
        {
            self.window = window;
            self.cells.clear();
        }
    }

    fn wanted_fates(&self) -> Option<FateRequest> {
        let inputs = self.next_batch().into_iter().map(|(_, input)| input);
        FateRequest::of_inputs(&self.document.protocol, inputs)
    }

    /// Fills the cells that are still wanted. The window may have moved since they were asked for.
    fn take_fates(&mut self, reply: FateReply) {
        if self.cells.len() > MOST_REMEMBERED {
            self.cells.retain(|&cell, _| self.window.contains(cell));
        }
        for (cell, input) in self.next_batch() {
            let start = self.document.protocol.initial(&input);
            let is_of_cell =
                |it: &&ConfigurationStatus| it.at == start && it.input.as_ref() == Some(&input);
            if let Some(status) = reply.statuses.iter().find(is_of_cell) {
                self.cells.insert(cell, status.answers.clone());
            }
        }
    }

    fn fit(&mut self, regions: &Regions) -> bool {
        let Some(region) = regions.of(MapPane.id()) else { return false };
        self.window
            .resize(draw::GridLayout::new(region.frame, &self.window, &self.document.protocol).size)
    }
}
