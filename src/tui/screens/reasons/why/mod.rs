//! Why: a row unfolded to round 0 or, for a step that is no fixpoint, into the step's operands.

mod draw;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::known::{self, KnownStep, KnownSteps, ReasonScreen};
use crate::analysis::why::{Derivation, Detail, Membership, Topic};
use crate::analysis::{ProofStep, StepIndex};
use crate::protocol::{Configuration, Direction, RuleId};
use crate::report::page::{Block, Tone, plain};
use crate::report::why;
use crate::tui::component::keys::{self, ScrollsSideways, on};
use crate::tui::component::{
    Asked, Context, Destination, Export, Focus, Guide, KeyBinding, ProtocolScreen, Screen,
    StepPlace, VerdictState,
};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::{Pane, Regions};
use crate::tui::widgets::table::{Columns, Sideways};
use crate::tui::worker::{FoundMembership, Inquiry, StepId, StepsRequest};

/// The reason why one row or configuration is in one step's set.
#[derive(Debug)]
pub struct WhyScreen {
    known: KnownSteps,
    /// The position of the step among the known ones.
    position: usize,
    topic: Topic,
    /// Whether the topic is a row of a round that exists, so that the step need not be finished.
    is_listed: bool,
    membership: Option<Arc<Membership>>,
    columns: Columns,
    /// The links in the order of the run, or the operands.
    list: List,
    sideways: Sideways,
    detail_top: usize,
    focus: Focus<WhyPane>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhyPane {
    Links,
    Detail,
    Example,
}

impl Pane for WhyPane {
    const ALL: &[Self] = &[Self::Links, Self::Detail, Self::Example];
    const FOCUSABLE: &[Self] = &[Self::Links, Self::Detail];
    const MAIN: Self = Self::Links;
}

impl WhyScreen {
    pub fn new(known: KnownSteps, step: &ProofStep, topic: Topic, is_listed: bool) -> Option<Self> {
        Some(Self {
            position: known.position(step)?,
            known,
            topic,
            is_listed,
            membership: None,
            columns: Columns::default(),
            list: List::default(),
            sideways: Sideways::default(),
            detail_top: 0,
            focus: Focus::default(),
        })
    }

    fn step(&self) -> &KnownStep {
        &self.known.steps[self.position]
    }

    fn derivation(&self) -> Option<&Derivation> {
        self.membership.as_ref()?.derivation.as_ref()
    }

    /// The position among the links of the selected line.
    fn selected_link(&self) -> Option<usize> {
        Some(link_at(self.derivation()?, self.list.selected()?))
    }

    fn refresh_list(&mut self) {
        let Some(membership) = &self.membership else { return };
        let (document, step) = (&self.known.document, &self.known.steps[self.position].step);
        let protocol = &document.protocol;
        match &membership.derivation {
            Some(derivation) => self.list.refresh(derivation.links.len(), |line, filter| {
                let link = &derivation.links[link_at(derivation, line)];
                let mut rules = link.firing.iter().map(|firing| firing.step.rule);
                filter.matches(&why::rule_of_link(protocol, step, link))
                    || rules.any(|rule| document.rule_matches(rule, filter))
            }),
            None => self.list.refresh(membership.operands.len(), |line, filter| {
                let operand = why::operand(protocol, &document.outline, &membership.operands[line]);
                filter.matches(&plain(&operand))
            }),
        }
    }

    /// Goes to the round of the selected link, or asks the same of the selected operand.
    fn open(&mut self, context: &mut Context<'_>) {
        if let (Some(derivation), Some(at)) = (self.derivation(), self.selected_link()) {
            let (link, place) = (&derivation.links[at], self.step().place());
            let place = StepPlace { round: Some(link.round), row: Some(link.row.clone()), ..place };
            return context.show(Destination::Step(place));
        }
        let Some(membership) = &self.membership else { return };
        let Some(overlap) = self.list.selected().map(|at| &membership.operands[at]) else {
            return context.show(Destination::Step(self.step().place()));
        };
        let (protocol, steps) = (&self.known.document.protocol, &self.known.steps);
        let index = StepIndex::new(protocol, steps.iter().map(|own| &*own.step));
        let Some(found) = index.find_operand(&overlap.operand) else {
            return context.warn("This operand is no step, so there is nothing to open.");
        };
        let (step, example) = (Arc::clone(&steps[found.position].step), membership.example.clone());
        context.show(Destination::Reason(if overlap.has_example == found.is_complement {
            Asked::Probe(example, Some(step))
        } else {
            Asked::Why { step, topic: Topic::Configuration(example), is_listed: false }
        }));
    }

    fn play(&mut self, context: &mut Context<'_>) {
        let (Some(membership), Some(derivation)) = (&self.membership, self.derivation()) else {
            return context.warn("Only a row of a pre* or a post* has a run.");
        };
        let (protocol, input) = (&self.known.document.protocol, membership.input.as_ref());
        known::play(
            why::summary(protocol, &self.step().step, derivation, input),
            &derivation.run,
            context,
        );
    }

    fn go_on_in_sandbox(&mut self, context: &mut Context<'_>) {
        let Some(membership) = &self.membership else { return };
        let (start, steps) = match (self.derivation(), self.selected_link()) {
            (Some(own), Some(at)) => (own.run.start.clone(), own.steps_to(at).to_vec()),
            _ => (membership.example.clone(), Vec::new()),
        };
        match membership.input.clone() {
            _ if start.agents() == 0 => context.warn("A population needs an agent."),
            Some(input) => context.show(Destination::SandboxFrom(input, steps)),
            None => context.show(Destination::SandboxAt(start, steps)),
        }
    }
}

/// The link on a line. The lines follow the run, so those of a pre\* end with round 0.
fn link_at(derivation: &Derivation, line: usize) -> usize {
    match derivation.direction {
        Direction::Forward => line,
        Direction::Backward => derivation.links.len() - 1 - line,
    }
}

impl Screen for WhyScreen {
    type Pane = WhyPane;

    const GUIDE: Guide = Guide {
        name: "why",
        how_to_read: "Each line is a row of one round, and one rule, repeated, links it to the \
            next. The examples form a run, from top to bottom. A step that is no fixpoint lists \
            the sets that it is made of: ∈ has the row, and ∉ lacks it.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let has_run = self.derivation().is_some_and(|it| !it.run.steps.is_empty());
        let opens = if self.derivation().is_some() { "to its round" } else { "open" };
        let mut table = vec![
            on(Action::Play, "play", "play the example", Self::play).hinted_if(has_run),
            on(Action::Enter, opens, "to the round, or the operand", Self::open),
            on(Action::Sandbox, "sandbox", "go on from this example", Self::go_on_in_sandbox),
            keys::probe(),
            keys::close(),
            known::try_again(),
            keys::query().hinted_if(false),
            keys::edit().called("", "edit the file at this rule"),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_panes());
        table.extend(Self::sideways_keys());
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<WhyPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<WhyPane> {
        &mut self.focus
    }

    fn list(&self, pane: WhyPane) -> Option<&List> {
        (pane == WhyPane::Links).then_some(&self.list)
    }

    fn filter(&mut self, _: WhyPane, words: &str) {
        self.list.filter = words.into();
        self.refresh_list();
        self.list.go(Motion::By(0));
    }

    fn go(&mut self, pane: WhyPane, motion: Motion, context: &Context<'_>) {
        match pane {
            WhyPane::Links | WhyPane::Example => {
                self.list.go(motion);
                self.detail_top = 0;
            }
            WhyPane::Detail => {
                self.detail_top = motion.apply(self.detail_top, context.regions.len(pane.id()));
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        draw::panes(canvas, area, self);
    }
}

impl ScrollsSideways for WhyScreen {
    fn scroll(&mut self, direction: isize, regions: &Regions) -> bool {
        self.sideways.scroll(direction, regions.of(WhyPane::Links.id()))
    }
}

impl ProtocolScreen for WhyScreen {
    fn place(&self) -> String {
        "why".into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        let (membership, topic) = (Arc::clone(self.membership.as_ref()?), self.topic.clone());
        let (document, step) = (Arc::clone(&self.known.document), Arc::clone(&self.step().step));
        Some(Export::new(&self.known.document, move |protocol| {
            let heading = why::heading(protocol, &step, &topic, Some(membership.is_inside()));
            let mut page = vec![Tone::Strong.paragraph(format!("Why {heading}")), Block::Gap];
            page.extend(match &membership.derivation {
                Some(it) => why::whole_derivation(protocol, &step, it, membership.input.as_ref()),
                None => why::in_full(protocol, &document.outline, &step, &membership),
            });
            page
        }))
    }

    fn rule_in_view(&self) -> Option<RuleId> {
        Some(self.derivation()?.links[self.selected_link()?].firing.as_ref()?.step.rule)
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        let link = self.derivation().zip(self.selected_link()).map(|(own, at)| &own.links[at]);
        let of_link = link.map(|link| link.example(&self.known.document.protocol));
        of_link.or_else(|| Some(self.membership.as_ref()?.example.clone()))
    }

    fn step_in_view(&self) -> Option<Arc<ProofStep>> {
        Some(Arc::clone(&self.step().step))
    }
}

impl ReasonScreen for WhyScreen {
    fn asked(&self) -> Asked {
        let (step, topic) = (Arc::clone(&self.step().step), self.topic.clone());
        Asked::Why { step, topic, is_listed: self.is_listed }
    }

    fn known(&self) -> &KnownSteps {
        &self.known
    }

    fn known_mut(&mut self) -> &mut KnownSteps {
        &mut self.known
    }

    fn wanted(&self) -> Option<StepsRequest> {
        let step = Some(self.step()).filter(|it| self.membership.is_none() && !it.is_stopped)?;
        let inquiry = Inquiry::Membership(self.topic.clone(), Detail::Full);
        Some(if step.is_finished || self.is_listed { step.inquire(inquiry) } else { step.finish() })
    }

    fn take(&mut self, step: StepId, found: &FoundMembership) {
        if step != self.step().id || (&found.topic, found.detail) != (&self.topic, Detail::Full) {
            return;
        }
        if let Some(derivation) = &found.membership.derivation {
            // The selection starts on the row that was asked about.
            self.list.cursor = link_at(derivation, derivation.links.len() - 1);
        }
        (self.membership, self.columns) =
            (Some(Arc::clone(&found.membership)), found.columns.clone());
        self.refresh_list();
    }
}
