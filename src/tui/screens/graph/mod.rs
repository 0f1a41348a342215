//! The graphs: the diagram of the protocol, and the configurations that one input reaches.

mod draw;
mod inputs;
mod keys;
mod layout;
mod paint;
mod picture;
mod sketch;
mod views;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use crate::analysis::graphs::{ConfigurationGraph, Vertex};
use crate::protocol::{Configuration, Input, RuleId};
use crate::report::graphs::{configurations, states};
use crate::report::page::Phrase;
use crate::tui::component::{
    Context, Export, Focus, GraphOf, Guide, KeyBinding, ProtocolScreen, Screen, VerdictState,
};
use crate::tui::document::Document;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::{Pane, PaneRegion, Regions};
use crate::tui::worker::{FateReply, FateRequest, ViewReply, ViewRequest};
use inputs::InputList;
use layout::DOWN;
use views::{Diagram, InputGraph, View};

/// About so many rows lie between two layers of a picture.
const ROWS_OF_A_LAYER: usize = 4;

/// Both graphs, the inputs to choose from, and what the selection means.
#[derive(Debug)]
pub struct GraphScreen {
    document: Arc<Document>,
    diagram: Option<Diagram>,
    /// The graph of the selected input, once it has come.
    input_graph: Option<InputGraph>,
    inputs: InputList,
    focus: Focus<GraphPane>,
    /// The pane to give the focus to once the screen is shown.
    opens_on: Option<GraphPane>,
    /// The picture whose selection Meaning tells of: the one that last had the focus.
    explained: GraphPane,
    /// What is selected, and the paragraphs about it.
    meaning: (String, Vec<Phrase>),
    meaning_top: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphPane {
    Configurations,
    Protocol,
    Inputs,
    Meaning,
}

impl Pane for GraphPane {
    const ALL: &[Self] = &[Self::Configurations, Self::Inputs, Self::Protocol, Self::Meaning];
    const MAIN: Self = Self::Configurations;
}

impl GraphScreen {
    /// The graphs of an input or a size, or else as they were left. New ones show the first
    /// counterexample if that is known, and else an input that the worker chooses.
    pub fn open(
        parked: Option<Self>,
        document: &Arc<Document>,
        subject: Option<GraphOf>,
        context: &Context<'_>,
    ) -> Self {
        let protocol = &document.protocol;
        let witnesses = context.verdict.findings().map(|it| it.witnesses(protocol));
        let witness = witnesses.and_then(|all| Some(all.first()?.1.input.clone()));
        let first = witness.filter(|_| parked.is_none()).map(GraphOf::Input);
        let mut screen = parked.unwrap_or_else(|| Self::new(document));
        match subject.or(first) {
            Some(GraphOf::Input(input)) => screen.inputs.select(input),
            Some(GraphOf::Size(agents)) => {
                screen.inputs.select_size(agents);
                screen.opens_on = Some(GraphPane::Inputs);
            }
            None => {}
        }
        screen
    }

    fn new(document: &Arc<Document>) -> Self {
        Self {
            document: Arc::clone(document),
            diagram: None,
            input_graph: None,
            inputs: InputList::default(),
            focus: Focus::default(),
            opens_on: None,
            explained: GraphPane::MAIN,
            meaning: Default::default(),
            meaning_top: 0,
        }
    }

    /// The graphs of a new version of the protocol, for the same input if it has the same variables.
    pub fn resume(self, document: &Arc<Document>) -> Self {
        let mut screen = Self { focus: self.focus, ..Self::new(document) };
        if let Some(input) = self.input().filter(|_| document.has_variables_of(&self.document)) {
            screen.inputs.select(input.clone());
        }
        screen
    }

    fn input(&self) -> Option<&Input> {
        self.inputs.selected()
    }

    /// The graph in a pane, if it has one.
    fn view(&mut self, pane: GraphPane) -> Option<&mut dyn View> {
        match pane {
            GraphPane::Configurations => Some(self.input_graph.as_mut()?),
            GraphPane::Protocol => Some(self.diagram.as_mut()?),
            GraphPane::Inputs | GraphPane::Meaning => None,
        }
    }

    fn visit(&mut self, pane: GraphPane, id: Option<usize>) {
        let document = Arc::clone(&self.document);
        if let Some((view, id)) = self.view(pane).zip(id) {
            view.visit(&document.protocol, id);
        }
    }

    /// The first or the last node of a pane's graph: the start or the last ending, or a state.
    fn extreme(&self, pane: GraphPane, is_first: bool) -> Option<usize> {
        if pane == GraphPane::Protocol {
            let last = self.document.protocol.states.len().checked_sub(1)?;
            return Some(if is_first { 0 } else { last });
        }
        let last = self.input_graph.as_ref()?.drawn.endings.last().map(|ending| ending.members[0]);
        let node = if is_first { ConfigurationGraph::START } else { last? };
        Some(node.index())
    }

    fn explain(&self) -> Option<(String, Vec<Phrase>)> {
        let protocol = &self.document.protocol;
        if self.explained == GraphPane::Protocol {
            let diagram = self.diagram.as_ref()?;
            return Some(states::in_full(protocol, &diagram.graph, diagram.picture.selected_id()?));
        }
        let view = self.input_graph.as_ref()?;
        Some(configurations::in_full(protocol, &view.drawn, view.node(), view.last_rule()))
    }
}

impl Screen for GraphScreen {
    type Pane = GraphPane;

    const GUIDE: Guide = Guide {
        name: "the graphs",
        how_to_read: "Protocol draws each state as (name/output), and on an arrow what an agent \
            sees to take it. Rules that move several agents are [boxes]. Graph draws all that one \
            input reaches. A frame is an ending, or bottom component: no step leads out, and a \
            fair run visits all of it for ever. A node with … has arrows that are not drawn.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        keys::table(self)
    }

    fn focus(&self) -> Focus<GraphPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<GraphPane> {
        &mut self.focus
    }

    fn go(&mut self, pane: GraphPane, motion: Motion, context: &Context<'_>) {
        match (pane, motion) {
            (GraphPane::Inputs, _) => self.inputs.go(motion),
            (GraphPane::Meaning, _) => {
                self.meaning_top = motion.apply(self.meaning_top, context.regions.len(pane.id()));
            }
            (_, Motion::To(row)) => self.visit(pane, self.extreme(pane, row == 0)),
            (_, Motion::By(rows)) => {
                for _ in 0..rows.unsigned_abs().div_ceil(ROWS_OF_A_LAYER) {
                    let next =
                        self.view(pane).and_then(|view| view.picture().beside(DOWN, rows > 0));
                    self.visit(pane, next);
                }
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        draw::panes(canvas, area, self);
    }

    fn click(&mut self, pane: GraphPane, region: &PaneRegion, point: Position, _: &Context<'_>) {
        let Some(row) = region.position_at(point) else { return };
        if pane == GraphPane::Inputs {
            return self.inputs.go(Motion::To(row));
        }
        let cell = [usize::from(point.x - region.rows.x), row];
        let id = self.view(pane).and_then(|view| view.picture().node_at(cell));
        self.visit(pane, id);
    }
}

impl ProtocolScreen for GraphScreen {
    fn place(&self) -> String {
        "graph".into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        let drawn = Arc::clone(&self.input_graph.as_ref()?.drawn);
        Some(Export::new(&self.document, move |protocol| configurations::page(protocol, &drawn)))
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        self.input_graph.as_ref().map(|view| view.drawn.graph.configuration(view.node()))
    }

    /// In the diagram the selected rule, and in the graph that of the last step or of the next.
    fn rule_in_view(&self) -> Option<RuleId> {
        if self.explained == GraphPane::Protocol {
            let diagram = self.diagram.as_ref()?;
            let vertex = diagram.graph.vertices[diagram.picture.selected_id()?];
            return if let Vertex::Rule(rule) = vertex { Some(rule) } else { None };
        }
        let view = self.input_graph.as_ref()?;
        let next = || view.drawn.graph.successors(view.node()).first().map(|edge| edge.rule);
        view.last_rule().or_else(next)
    }

    fn wanted_view(&self) -> Option<ViewRequest> {
        match (self.input(), self.inputs.agents()) {
            _ if self.diagram.is_none() => Some(ViewRequest::StateGraph),
            (_, None) => Some(ViewRequest::TellingInput),
            (Some(input), _) if self.input_graph.is_none() => {
                Some(ViewRequest::ConfigurationGraph(input.clone()))
            }
            (_, Some(_)) if self.inputs.is_listed() => None,
            (_, Some(agents)) => Some(ViewRequest::InputsOfSize(agents)),
        }
    }

    fn take_view(&mut self, reply: ViewReply) {
        let protocol = &self.document.protocol;
        match reply {
            ViewReply::StateGraph(graph) => self.diagram = Some(Diagram::new(protocol, graph)),
            ViewReply::TellingInput(input) if self.inputs.agents().is_none() => {
                self.inputs.select(input);
            }
            ViewReply::InputsOfSize(listed) => self.inputs.take(listed),
            ViewReply::ConfigurationGraph(drawn) if self.input() == Some(&drawn.input) => {
                self.input_graph = Some(InputGraph::new(protocol, drawn));
            }
            ViewReply::TellingInput(_)
            | ViewReply::ConfigurationGraph(_)
            | ViewReply::Causes(..)
            | ViewReply::Repairs(..)
            | ViewReply::Walk(_) => {}
        }
    }

    fn wanted_fates(&self) -> Option<FateRequest> {
        let request =
            FateRequest::of_inputs(&self.document.protocol, self.inputs.unmarked().cloned());
        request.filter(|_| self.document.asks_something())
    }

    fn take_fates(&mut self, reply: FateReply) {
        self.inputs.take_fates(&self.document.protocol, reply);
    }

    fn refresh(&mut self, _: &mut Context<'_>) {
        self.input_graph.take_if(|view| Some(&view.drawn.input) != self.inputs.selected());
        self.focus.pane = self.opens_on.take().unwrap_or(self.focus.pane);
        self.explained = match self.focus.pane {
            GraphPane::Protocol => GraphPane::Protocol,
            GraphPane::Configurations | GraphPane::Inputs => GraphPane::Configurations,
            GraphPane::Meaning => self.explained,
        };
        let meaning = self.explain().unwrap_or_default();
        if meaning != self.meaning {
            (self.meaning, self.meaning_top) = (meaning, 0);
        }
    }

    fn fit(&mut self, regions: &Regions) -> bool {
        let mut is_outdated = false;
        for pane in [GraphPane::Configurations, GraphPane::Protocol] {
            if let Some((region, view)) = regions.of(pane.id()).zip(self.view(pane)) {
                is_outdated |= view.picture().resize(region.rows);
            }
        }
        is_outdated
    }
}
