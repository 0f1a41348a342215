//! The probe: one configuration, in or out of the set of every step.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::known::{self, KnownSteps, ReasonScreen};
use crate::analysis::ProofStep;
use crate::analysis::why::{Detail, Membership, Topic};
use crate::protocol::{Configuration, RuleId};
use crate::report::page::{Block, Tone};
use crate::report::{proof, why, words};
use crate::tui::component::keys::{self, on};
use crate::tui::component::{
    Asked, Context, Destination, Export, Focus, Guide, KeyBinding, ProtocolScreen, Screen,
    VerdictState,
};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, take_top};
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::page;
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::gap;
use crate::tui::worker::{FoundMembership, Inquiry, StepId, StepsRequest};

/// The rows that the words on one step keep, with their border.
const DETAIL_ROWS: usize = 7;

/// Where one configuration stands in each step.
#[derive(Debug)]
pub struct ProbeScreen {
    known: KnownSteps,
    at: Configuration,
    /// One for each known step, once it has answered.
    answers: Vec<Option<Answer>>,
    list: List,
    detail_top: usize,
    focus: Focus<ProbePane>,
}

#[derive(Clone, Debug)]
struct Answer {
    membership: Arc<Membership>,
    in_brief: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProbePane {
    Steps,
    Detail,
}

impl Pane for ProbePane {
    const ALL: &[Self] = &[Self::Steps, Self::Detail];
    const MAIN: Self = Self::Steps;
}

impl ProbeScreen {
    /// There is none without a step to ask.
    pub fn new(known: KnownSteps, at: Configuration, step: Option<&ProofStep>) -> Option<Self> {
        let mut list = List::new(known.steps.len());
        list.cursor = step.and_then(|step| known.position(step)).unwrap_or(0);
        let (answers, focus) = (vec![None; known.steps.len()], Focus::default());
        (!answers.is_empty()).then_some(Self { known, at, answers, list, detail_top: 0, focus })
    }

    fn selected(&self) -> Option<(&Arc<ProofStep>, &Membership)> {
        let at = self.list.selected()?;
        Some((&self.known.steps[at].step, &self.answers[at].as_ref()?.membership))
    }

    fn refresh_list(&mut self) {
        self.list.refresh(self.answers.len(), |at, filter| {
            let answer = self.answers[at]
                .as_ref()
                .map(|it| (why::sign(it.membership.is_inside()), &*it.in_brief));
            let (sign, reason) =
                answer.map(|(sign, reason)| (sign.text, reason)).unwrap_or_default();
            filter.matches(&format!("{sign} {} {reason}", self.known.steps[at].title))
        });
    }

    /// Unfolds the reason for the selected step or, if its set lacks the configuration, shows the set.
    fn open(&mut self, context: &mut Context<'_>) {
        let Some(at) = self.list.selected() else { return };
        let known = &self.known.steps[at];
        context.show(match self.selected() {
            Some((step, membership))
                if membership.is_inside() || !membership.operands.is_empty() =>
            {
                let topic = Topic::Configuration(self.at.clone());
                Destination::Reason(Asked::Why { step: Arc::clone(step), topic, is_listed: false })
            }
            Some(_) | None => Destination::Step(known.place()),
        });
    }

    fn play(&mut self, context: &mut Context<'_>) {
        let Some((step, Membership { derivation: Some(derivation), input, .. })) = self.selected()
        else {
            return context.warn("This step has no run for it. Select a pre* or a post* with ∈.");
        };
        let summary = why::summary(&self.known.document.protocol, step, derivation, input.as_ref());
        known::play(summary, &derivation.run, context);
    }

    fn draw_steps(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, document, steps) = (canvas.theme, &self.known.document, &self.known.steps);
        let name = words::configuration(&document.protocol, &self.at);
        let framed = canvas.frame(ProbePane::Steps, area, "Probe", &name);
        let planned = document.plan.numbered_steps().len();
        let digits = proof::number(planned.saturating_sub(1)).len();
        let longest = steps.iter().map(|step| theme.width(&step.title)).max().unwrap_or(0);
        let (title_width, sign_width) = (longest.min(framed.row_width() / 3), theme.width("∉"));
        let pending: Vec<String> = steps.iter().map(|step| step.pending(canvas)).collect();
        canvas.list(&framed, framed.inner, &self.list, |at| {
            let answer = self.answers[at].as_ref();
            let is_inside = answer.is_some_and(|it| it.membership.is_inside());
            let sign = answer.map_or(Tone::Faint.text(""), |_| why::sign(is_inside));
            let tone = if is_inside { Tone::Plain } else { Tone::Faint };
            let number = if at < planned { proof::number(at) } else { ":".into() };
            let reason = answer.map_or(&pending[at], |it| &it.in_brief);
            let parts = [
                theme.left(sign.tone, sign.text, sign_width + 1),
                theme.left(Tone::Faint, number, digits + 1),
                theme.left(
                    if is_inside { Tone::Strong } else { Tone::Plain },
                    &steps[at].title,
                    title_width,
                ),
                vec![gap(2), theme.span(tone, reason)],
            ];
            parts.concat()
        });
    }

    fn draw_detail(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let document = &self.known.document;
        let Some(known) = self.list.selected().map(|at| &self.known.steps[at]) else {
            canvas.frame(ProbePane::Detail, area, "Reason", "");
            return;
        };
        let framed = canvas.frame(ProbePane::Detail, area, "Reason", &known.title);
        let Some((step, membership)) = self.selected() else {
            return canvas.note(framed.inner, known.pending(canvas));
        };
        let page = why::in_full(&document.protocol, &document.outline, step, membership);
        let lines = page::lines(canvas.theme, document, &page, framed.inner.width);
        canvas.text(&framed, framed.inner, self.detail_top, &lines);
    }
}

impl Screen for ProbeScreen {
    type Pane = ProbePane;

    const GUIDE: Guide = Guide {
        name: "the probe",
        how_to_read: "∈ marks the sets that have the configuration, with the first round that did, \
            and ∉ those that lack it. The set of a test holds what would make it fail, or for \
            `reachable` pass. #5 is the set of step 5.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let derivation = self.selected().and_then(|(_, it)| it.derivation.as_ref());
        let has_run = derivation.is_some_and(|it| !it.run.steps.is_empty());
        let mut table = vec![
            on(Action::Enter, "open", "why, or else the set", Self::open),
            on(Action::Why, "", "why, or else the set", Self::open),
            on(Action::Play, "play", "play the run", Self::play).hinted_if(has_run),
            on(Action::Sandbox, "sandbox", "the sandbox from here", |probe, context| {
                context.show(Destination::SandboxAt(probe.at.clone(), Vec::new()));
            }),
            keys::probe().called("another", "probe another configuration"),
            keys::close(),
            known::try_again(),
            keys::query().hinted_if(false),
            keys::edit().hinted_if(false),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_panes());
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<ProbePane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<ProbePane> {
        &mut self.focus
    }

    fn list(&self, pane: ProbePane) -> Option<&List> {
        (pane == ProbePane::Steps).then_some(&self.list)
    }

    fn filter(&mut self, _: ProbePane, words: &str) {
        self.list.filter = words.into();
        self.refresh_list();
        self.list.go(Motion::By(0));
    }

    fn go(&mut self, pane: ProbePane, motion: Motion, context: &Context<'_>) {
        match pane {
            ProbePane::Steps => {
                self.list.go(motion);
                self.detail_top = 0;
            }
            ProbePane::Detail => {
                self.detail_top = motion.apply(self.detail_top, context.regions.len(pane.id()));
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, mut area: Rect, _: &VerdictState) {
        match (self.focus.fills(area), self.focus.pane) {
            (true, ProbePane::Steps) => self.draw_steps(canvas, area),
            (true, ProbePane::Detail) => self.draw_detail(canvas, area),
            (false, _) => {
                let most = usize::from(area.height).saturating_sub(DETAIL_ROWS);
                let top = take_top(&mut area, most.min(self.answers.len() + BORDER_ROWS));
                self.draw_steps(canvas, top);
                self.draw_detail(canvas, area);
            }
        }
    }
}

impl ProtocolScreen for ProbeScreen {
    fn place(&self) -> String {
        "probe".into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        let answered = self.known.steps.iter().zip(&self.answers).filter(|(it, _)| !it.is_stopped);
        let answered = answered.map(|(it, answer)| Some((Arc::clone(&it.step), answer.clone()?)));
        let answered: Vec<_> = answered.collect::<Option<_>>()?;
        let (document, topic) =
            (Arc::clone(&self.known.document), Topic::Configuration(self.at.clone()));
        Some(Export::new(&self.known.document, move |protocol| {
            let each = answered.iter().flat_map(|(step, Answer { membership, .. })| {
                let heading = why::heading(protocol, step, &topic, Some(membership.is_inside()));
                let reason = why::in_full(protocol, &document.outline, step, membership);
                [vec![Block::Gap, Tone::Strong.paragraph(heading)], reason].concat()
            });
            each.collect()
        }))
    }

    fn rule_in_view(&self) -> Option<RuleId> {
        Some(self.selected()?.1.derivation.as_ref()?.run.steps.first()?.rule)
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        Some(self.at.clone())
    }

    fn step_in_view(&self) -> Option<Arc<ProofStep>> {
        Some(Arc::clone(&self.known.steps[self.list.selected()?].step))
    }
}

impl ReasonScreen for ProbeScreen {
    fn asked(&self) -> Asked {
        Asked::Probe(self.at.clone(), self.step_in_view())
    }

    fn known(&self) -> &KnownSteps {
        &self.known
    }

    fn known_mut(&mut self) -> &mut KnownSteps {
        &mut self.known
    }

    fn wanted(&self) -> Option<StepsRequest> {
        let open = (0..self.answers.len()).filter(|&at| self.answers[at].is_none());
        let topic = || Topic::Configuration(self.at.clone());
        self.known.wanted_of(open, || Inquiry::Membership(topic(), Detail::Brief))
    }

    fn take(&mut self, step: StepId, found: &FoundMembership) {
        let FoundMembership { topic, membership, .. } = found;
        let at = self.known.steps.iter().position(|own| own.id == step && own.is_finished);
        let Some(at) = at.filter(|_| matches!(topic, Topic::Configuration(it) if *it == self.at))
        else {
            return;
        };
        let (document, step) = (&self.known.document, &self.known.steps[at].step);
        let in_brief = why::in_brief(&document.protocol, &document.outline, step, membership);
        self.answers[at] = Some(Answer { membership: Arc::clone(membership), in_brief });
        self.refresh_list();
    }
}
