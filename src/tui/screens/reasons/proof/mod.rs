//! The proof: every step as a formula over earlier ones, and the sets that bear each out.

mod draw;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::known::{self, KnownStep, KnownSteps, ReasonScreen};
use crate::analysis::ProofStep;
use crate::analysis::why::{Topic, small_member};
use crate::protocol::Configuration;
use crate::report::proof::{PartKind, StepState};
use crate::sets::Minterm;
use crate::tui::component::keys::{self, ScrollsSideways, on};
use crate::tui::component::{
    Asked, Context, Destination, Export, Focus, Guide, KeyBinding, ProtocolScreen, Screen,
    StepPlace, VerdictState,
};
use crate::tui::keymap::Action;
use crate::tui::screens::steps::whole_derivation;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::proof::PartLine;
use crate::tui::widgets::regions::{Pane, Regions};
use crate::tui::widgets::table::Sideways;
use crate::tui::worker::{Inquiry, StepsRequest};

/// The derivation of the verdict.
#[derive(Debug)]
pub struct ProofScreen {
    known: KnownSteps,
    /// The selected step of the plan. After the last one comes the verdict.
    cursor: usize,
    /// The selected line among that step's parts.
    line: usize,
    sideways: Sideways,
    focus: Focus<ProofPane>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofPane {
    Outline,
    Parts,
}

impl Pane for ProofPane {
    const ALL: &[Self] = &[Self::Outline, Self::Parts];
    const MAIN: Self = Self::Outline;
}

impl ProofScreen {
    /// There is none unless the plan has a test.
    pub fn new(mut known: KnownSteps, step: Option<&ProofStep>) -> Option<Self> {
        known.steps.truncate(known.document.plan.steps.len());
        let cursor = step.and_then(|step| known.position(step)).unwrap_or(known.steps.len());
        let (sideways, focus) = Default::default();
        (!known.document.outline.tests.is_empty()).then_some(Self {
            known,
            cursor,
            line: 0,
            sideways,
            focus,
        })
    }

    /// The selected step, unless it is the verdict.
    fn step(&self) -> Option<&KnownStep> {
        self.known.steps.get(self.cursor)
    }

    /// The positions of the steps that feed the selected one.
    fn operands(&self) -> &[usize] {
        let outline = &self.known.document.outline;
        outline.steps.get(self.cursor).map_or(&outline.tests, |step| &step.operands)
    }

    fn select(&mut self, step: usize) {
        (self.cursor, self.line, self.sideways) = (step, 0, Sideways::default());
    }

    /// The step that holds the selected line, and the line's row. Outside the parts, that is the
    /// selected step itself.
    fn selection(&self) -> Option<(&KnownStep, Option<&Minterm>)> {
        let own = self.step()?;
        let parts = own.parts.as_ref().filter(|_| self.focus.pane == ProofPane::Parts);
        let Some(parts) = parts else { return Some((own, None)) };
        let line @ PartLine { part, .. } = parts.lines(usize::MAX).nth(self.line)?;
        match parts.parts[part].kind {
            PartKind::Within(step) => Some((&self.known.steps[step], parts.minterm(line))),
            PartKind::Own => Some((own, parts.minterm(line))),
            PartKind::Other => None,
        }
    }

    fn open(&mut self, context: &mut Context<'_>) {
        context.show(match self.selection() {
            Some((step, row)) => Destination::Step(StepPlace { row: row.cloned(), ..step.place() }),
            None => Destination::Verdict,
        });
    }

    /// Goes one level down: from a step to its rows, and from a row to the reason for it.
    fn ask_why(&mut self, context: &mut Context<'_>) {
        if let Some((known, Some(row))) = self.selection() {
            let (step, topic) = (Arc::clone(&known.step), Topic::Row(row.clone()));
            return context.show(Destination::Reason(Asked::Why { step, topic, is_listed: false }));
        }
        let Some(step) = self.step() else {
            let tests = self.operands();
            let failed = tests.iter().find(|&&at| self.known.steps[at].passed == Some(false));
            return self.select(failed.or(tests.first()).copied().unwrap_or(0));
        };
        // Of a test that fails, the rows that make it fail matter most.
        let starts_at_own = step.passed == Some(false) && self.line == 0;
        let row = step.parts.as_ref().and_then(|table| {
            let rows =
                || table.lines(usize::MAX).enumerate().filter(|(_, line)| line.row.is_some());
            let is_own = |line: &PartLine| table.parts[line.part].kind == PartKind::Own;
            let own = rows().find(|(_, line)| starts_at_own && is_own(line));
            own.or_else(|| rows().find(|&(at, _)| at >= self.line))
        });
        match row.map(|(at, _)| at) {
            Some(at) => (self.line, self.focus.pane) = (at, ProofPane::Parts),
            None => context.warn("There is no row to ask about."),
        }
    }

    fn go_forward(&mut self, context: &mut Context<'_>) {
        self.go(ProofPane::Outline, Motion::By(1), context);
    }

    fn go_back(&mut self, context: &mut Context<'_>) {
        self.go(ProofPane::Outline, Motion::By(-1), context);
    }
}

impl Screen for ProofScreen {
    type Pane = ProofPane;

    const GUIDE: Guide = Guide {
        name: "the proof",
        how_to_read: "#5 is the set of step 5, also on the query line. The lines at the left lead \
            from the steps that the selected one is made of. A test is borne out by its parts: \
            where the members of its first set lie, and what is left over.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let is_on_row = self.selection().is_some_and(|(_, row)| row.is_some());
        let why = if is_on_row || self.step().is_none() { "why" } else { "its rows" };
        let mut table = vec![
            on(Action::Next, "next", "the next step", Self::go_forward)
                .hinted_if(self.step().is_some()),
            on(Action::Back, "back", "the step before", Self::go_back),
            on(Action::Why, why, "to the rows, and why one is there", Self::ask_why),
            on(Action::Enter, "open", "open the step or the operand", Self::open),
            keys::close(),
        ];
        table.extend(keys::for_protocols());
        table.extend([keys::probe(), keys::query(), keys::counterexample(), known::try_again()]);
        table.extend(keys::for_panes());
        table.extend(Self::sideways_keys());
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<ProofPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<ProofPane> {
        &mut self.focus
    }

    fn go(&mut self, pane: ProofPane, motion: Motion, context: &Context<'_>) {
        let parts = self.step().and_then(|step| step.parts.as_ref());
        match (pane, parts) {
            (ProofPane::Outline, _) => {
                self.select(motion.apply(self.cursor, self.known.steps.len() + 1))
            }
            (ProofPane::Parts, Some(parts)) => {
                self.line = motion.apply(self.line, parts.lines(usize::MAX).count());
            }
            (ProofPane::Parts, None) => {
                self.line = motion.apply(self.line, context.regions.len(pane.id()))
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, verdict: &VerdictState) {
        draw::panes(canvas, area, self, verdict.findings().map(AsRef::as_ref));
    }
}

impl ScrollsSideways for ProofScreen {
    fn scroll(&mut self, direction: isize, regions: &Regions) -> bool {
        self.sideways.scroll(direction, regions.of(ProofPane::Parts.id()))
    }
}

impl ProtocolScreen for ProofScreen {
    fn place(&self) -> String {
        "proof".into()
    }

    fn export(&self, verdict: &VerdictState) -> Option<Export> {
        let states = self.known.steps.iter().map(|step| StepState {
            passed: step.passed,
            parts: step.parts.as_ref().map(|table| Arc::clone(&table.parts)),
        });
        Some(whole_derivation(&self.known.document, verdict.findings()?, states.collect()))
    }

    fn needs_verdict(&self) -> bool {
        true
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        Some(small_member(self.selection()?.1?, self.known.document.protocol.states.len()))
    }

    fn step_in_view(&self) -> Option<Arc<ProofStep>> {
        Some(Arc::clone(&self.selection()?.0.step))
    }
}

impl ReasonScreen for ProofScreen {
    fn asked(&self) -> Asked {
        Asked::Proof(self.step().map(|known| Arc::clone(&known.step)))
    }

    fn known(&self) -> &KnownSteps {
        &self.known
    }

    fn known_mut(&mut self) -> &mut KnownSteps {
        &mut self.known
    }

    fn wanted(&self) -> Option<StepsRequest> {
        let steps = &self.known.steps;
        let selected = self.step().filter(|step| step.is_finished).map(|_| self.cursor);
        let open =
            selected.into_iter().chain(0..steps.len()).filter(|&at| steps[at].parts.is_none());
        self.known.wanted_of(open, || Inquiry::Parts)
    }
}
