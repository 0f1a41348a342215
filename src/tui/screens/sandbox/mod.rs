//! The sandbox: one population to play with, by hand or at random.

mod chart;
mod draw;
mod history;
mod start;

use std::collections::BTreeMap;
use std::sync::Arc;

use ratatui::layout::Rect;

pub use history::History;
pub use start::Start;

use crate::protocol::{Configuration, Count, RuleId, Step};
use crate::report::local::Knowledge;
use crate::report::page::Block;
use crate::report::words;
use crate::tui::component::keys::{self, on};
use crate::tui::component::{
    Context, Export, Focus, Guide, Intent, KeyBinding, ProtocolScreen, Purpose, Screen,
    VerdictState,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::widgets::autoplay::Autoplay;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::Pane;
use crate::tui::worker::{ConfigurationStatus, FateReply, FateRequest};

/// The population that is first offered has so many agents of each kind.
const AGENTS_OFFERED: Count = 3;
/// Random play starts at a speed at which there are as many firings as agents in so many seconds.
const SECONDS_PER_SWEEP: Count = 3;
/// Bounds the firings of one tick times the size of the protocol, so that keys stay quick.
const WORK_A_TICK: usize = 200_000;

/// One run that the user builds, with what can become of its present configuration.
#[derive(Debug)]
pub struct SandboxScreen {
    document: Arc<Document>,
    start: Start,
    pub history: History,
    /// The rules that can fire and change something, and the selection among them.
    enabled: Vec<RuleId>,
    list: List,
    /// How likely each is to be the next at random. Empty unless the file speaks of odds.
    odds: BTreeMap<RuleId, f64>,
    autoplay: Autoplay,
    /// The latest that the worker has told. It may be of an earlier configuration.
    status: Option<ConfigurationStatus>,
    focus: Focus<SandboxPane>,
    /// The first state shown among the bars of agents, and in the chart.
    agents_top: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SandboxPane {
    Agents,
    Enabled,
    Chart,
}

impl Pane for SandboxPane {
    const ALL: &[Self] = &[Self::Agents, Self::Enabled, Self::Chart];
    const MAIN: Self = Self::Enabled;
}

impl SandboxScreen {
    /// The sandbox as it was left. If there is none yet, it asks for a population first, unless
    /// the file fixes one.
    pub fn open(
        parked: Option<Self>,
        document: &Arc<Document>,
        context: &mut Context<'_>,
    ) -> Option<Self> {
        let protocol = &document.protocol;
        if parked.is_some() {
            return parked;
        }
        if let Some(fixed) = protocol.inputs.only() {
            return Some(Self::after(None, document, Start::Input(fixed), Vec::new()));
        }
        let offered = protocol.inputs.example(AGENTS_OFFERED);
        if protocol.inputs.variables.is_empty() {
            return Some(Self::after(None, document, Start::Input(offered), Vec::new()));
        }
        context
            .send(Intent::Prompt(Purpose::Population, words::input_as_typed(protocol, &offered)));
        None
    }

    /// Takes these steps from the start, as far as they can be taken. Of the sandbox
    /// that it replaces, it keeps the focus.
    pub fn after(
        replaced: Option<Self>,
        document: &Arc<Document>,
        start: Start,
        steps: Vec<Step>,
    ) -> Self {
        let at = start.configuration(&document.protocol);
        let speed = usize::try_from(at.agents() / SECONDS_PER_SWEEP).unwrap_or(usize::MAX);
        let mut sandbox = Self {
            document: Arc::clone(document),
            start,
            history: History::new(&document.protocol, at, steps),
            enabled: Vec::new(),
            list: List::default(),
            odds: BTreeMap::new(),
            autoplay: Autoplay::new(speed),
            status: None,
            focus: replaced.map(|it| it.focus).unwrap_or_default(),
            agents_top: 0,
        };
        sandbox.refresh_enabled();
        sandbox
    }

    /// The same run in a new version of the protocol, if that has its start.
    pub fn resume(self, document: &Arc<Document>) -> Option<Self> {
        let start = self.start.in_version(&self.document, document)?;
        let steps = self.history.steps_in(&self.document, document);
        Some(Self::after(Some(self), document, start, steps))
    }

    /// What is known of the present configuration.
    fn current_status(&self) -> Option<&ConfigurationStatus> {
        self.status.as_ref().filter(|status| {
            status.at == self.history.at && status.input.as_ref() == self.start.input()
        })
    }

    fn knowledge(&self) -> Knowledge<'_> {
        self.current_status().map_or(Knowledge::Pending, ConfigurationStatus::knowledge)
    }

    /// Lists the rules that can fire now. The selection stays on its rule, or moves on to the next
    /// that is enabled.
    fn refresh_enabled(&mut self) {
        let selected = self.enabled.get(self.list.cursor).copied();
        self.enabled = self.document.protocol.enabled(&self.history.at).collect();
        self.list.cursor = self.enabled.partition_point(|&rule| Some(rule) < selected);
        let (document, enabled) = (&self.document, &self.enabled);
        self.list.refresh(enabled.len(), |item, words| document.rule_matches(enabled[item], words));
        let protocol = &document.protocol;
        let work = self.history.at.occupied().count().pow(2) + protocol.rules.len();
        self.odds = match work <= WORK_A_TICK && protocol.mentions_odds() {
            true => self.history.next_rule_odds(protocol),
            false => BTreeMap::new(),
        };
    }

    /// Pauses the random play, and tells whether a rule can fire. If none can, it says so.
    fn pause_to_fire(&mut self, context: &mut Context<'_>) -> bool {
        self.autoplay.is_on = false;
        if self.enabled.is_empty() {
            context.warn("No rule can fire here.");
        }
        !self.enabled.is_empty()
    }

    fn fire_selected(&mut self, context: &mut Context<'_>) {
        if self.pause_to_fire(context)
            && let Some(rule) = self.rule_in_view()
        {
            self.history.fire(&self.document.protocol, rule);
            self.refresh_enabled();
        }
    }

    fn fire_one_at_random(&mut self, context: &mut Context<'_>) {
        if self.pause_to_fire(context) {
            self.fire_at_random(1, context);
        }
    }

    fn play_or_pause(&mut self, context: &mut Context<'_>) {
        let was_playing = self.autoplay.is_on;
        if self.pause_to_fire(context) && !was_playing {
            self.autoplay.toggle();
        }
    }

    /// Lets the scheduler fire so many rules. If it cannot, play pauses and the user is told why.
    fn fire_at_random(&mut self, firings: usize, context: &mut Context<'_>) {
        let protocol = &self.document.protocol;
        let affordable = WORK_A_TICK / (protocol.states.len() + protocol.rules.len() + 1);
        let firings = firings.min(affordable.max(1));
        let fired = (0..firings).try_for_each(|_| self.history.fire_at_random(protocol));
        self.refresh_enabled();
        if fired.is_err() || self.enabled.is_empty() {
            self.autoplay.is_on = false;
        }
        if let Err(error) = fired {
            context.warn(error.to_string());
        }
    }

    fn undo(&mut self, _: &mut Context<'_>) {
        self.autoplay.is_on = false;
        self.history.undo(&self.document.protocol);
        self.refresh_enabled();
    }

    fn restart(&mut self, _: &mut Context<'_>) {
        self.autoplay.is_on = false;
        self.history.restart();
        self.list = List::default();
        self.enabled.clear();
        self.refresh_enabled();
    }

    fn ask_for_population(&mut self, context: &mut Context<'_>) {
        let typed = self.start.as_typed(&self.document.protocol);
        context.send(Intent::Prompt(Purpose::Population, typed));
    }
}

impl Screen for SandboxScreen {
    type Pane = SandboxPane;

    const GUIDE: Guide = Guide {
        name: "the sandbox",
        how_to_read: "A consensus is stable if no run can leave it. The chart runs over the \
            firings, and each strip is scaled to its own peak. Time is interactions per agent, or \
            continuous in a reaction network. A percentage is the chance of a rule to fire next.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let play = if self.autoplay.is_on { "pause" } else { "play" };
        let mut table = vec![
            on(Action::Enter, "fire", "fire the selected rule", Self::fire_selected),
            on(Action::Fire, "", "fire the selected rule", Self::fire_selected),
            on(Action::Next, "random", "fire one rule at random", Self::fire_one_at_random),
            on(Action::Play, play, "run at random, or pause", Self::play_or_pause),
            on(Action::Back, "undo", "undo one firing", Self::undo),
            on(Action::Input, "population", "type another population", Self::ask_for_population),
            on(Action::Run, "restart", "back to the start", Self::restart),
            keys::close(),
            on(Action::Faster, "", "play faster", |sandbox, _| sandbox.autoplay.faster()),
            on(Action::Slower, "", "play slower", |sandbox, _| sandbox.autoplay.slower()),
            keys::counterexample(),
            keys::map().hinted_if(false),
            keys::probe().hinted_if(false),
            keys::graph().hinted_if(false),
            keys::query().hinted_if(false),
            keys::edit(),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_panes());
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<SandboxPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<SandboxPane> {
        &mut self.focus
    }

    fn list(&self, pane: SandboxPane) -> Option<&List> {
        (pane == SandboxPane::Enabled).then_some(&self.list)
    }

    fn filter(&mut self, _: SandboxPane, words: &str) {
        self.list.filter = words.into();
        self.refresh_enabled();
        self.list.go(Motion::By(0));
    }

    fn go(&mut self, pane: SandboxPane, motion: Motion, context: &Context<'_>) {
        match pane {
            SandboxPane::Enabled => self.list.go(motion),
            SandboxPane::Agents | SandboxPane::Chart => {
                self.agents_top = motion.apply(self.agents_top, context.regions.len(pane.id()));
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        draw::panes(canvas, area, self);
    }
}

impl ProtocolScreen for SandboxScreen {
    fn place(&self) -> String {
        "sandbox".into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        let run = self.history.run();
        Some(Export::new(&self.document, |_| vec![Block::Run(run)]))
    }

    fn export_name(&self) -> String {
        "run".into()
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        Some(self.history.at.clone())
    }

    fn rule_in_view(&self) -> Option<RuleId> {
        self.list.selected().map(|item| self.enabled[item])
    }

    fn wanted_fates(&self) -> Option<FateRequest> {
        let request = || FateRequest {
            configurations: vec![(self.history.at.clone(), self.start.input().cloned())],
            with_stability: true,
        };
        self.current_status().is_none().then(request)
    }

    fn take_fates(&mut self, mut reply: FateReply) {
        if reply.with_stability {
            self.status = reply.statuses.pop();
        }
    }

    fn is_playing(&self) -> bool {
        self.autoplay.is_on
    }

    fn tick(&mut self, context: &mut Context<'_>) {
        let due = self.autoplay.tick();
        if due > 0 {
            self.fire_at_random(due, context);
        }
    }
}
