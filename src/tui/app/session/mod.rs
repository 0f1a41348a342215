//! Everything about one loaded protocol. A reload makes a new one that resumes the old.

mod actions;
mod panes;
mod work;

use std::sync::Arc;

use super::list::List;
use super::map::Map;
use super::player::{self, Player};
use super::regions::Pane;
use super::sandbox::{Sandbox, some_input};
use super::steps::Steps;
use super::{Effect, Notice};
use crate::analysis::Findings;
use crate::analysis::walk::Topic;
use crate::protocol::{Input, Step, lower};
use crate::tui::document::Document;
use crate::tui::keymap::Screen;
use crate::tui::theme::Tone;
use crate::tui::worker::{Lane, Task};

#[derive(Clone, Debug)]
pub enum Verdict {
    Unasked,
    Wanted,
    Known(Arc<Findings>),
}

#[derive(Debug)]
pub struct Session {
    pub document: Arc<Document>,
    /// One of the screens that show a protocol.
    pub screen: Screen,
    pub steps: Steps,
    pub verdict: Verdict,
    pub player: Option<Player>,
    pub map: Option<Map>,
    pub sandbox: Option<Sandbox>,
    pub focus: Pane,
    pub is_zoomed: bool,
    pub states: List,
    pub transitions: List,
    pub trace: List,
    /// The first line shown of the verdict's page.
    pub verdict_top: usize,
    /// The first state shown among the bars of agents, and in the chart.
    pub agents_top: usize,
    /// For the app to show.
    pub notice: Option<Notice>,
    /// The question and the position that the player opens at, once there are findings.
    player_wish: (Option<usize>, usize),
    /// The screen that the sandbox was opened from.
    sandbox_parent: Screen,
    /// After a stop the map and the sandbox ask for nothing until the next key.
    are_prospects_halted: bool,
    running: [Option<Task>; Lane::ALL.len()],
}

impl Session {
    pub fn new(document: Arc<Document>) -> Self {
        let steps = Steps::new(&document);
        Self {
            screen: Screen::Steps,
            verdict: Verdict::Unasked,
            player: None,
            map: None,
            sandbox: None,
            focus: Pane::Constraint,
            is_zoomed: false,
            states: List::new(document.protocol.states.len()),
            transitions: List::new(document.protocol.rules.len()),
            trace: List::new(steps.chapters.len()),
            verdict_top: 0,
            agents_top: 0,
            notice: None,
            player_wish: (None, 0),
            sandbox_parent: Screen::Steps,
            are_prospects_halted: false,
            running: Default::default(),
            steps,
            document,
        }
    }

    /// Goes to where the user was in an earlier version of the protocol, as far as that exists.
    pub fn resume(&mut self, old: Self) {
        let document = Arc::clone(&self.document);
        for text in old.steps.queries() {
            match lower::query(&document.protocol, text) {
                Ok(query) if document.is_walkable => self.steps.ask(&document, text, &query),
                _ => self.warn(format!("The query {text} no longer fits, and is dropped.")),
            }
        }
        self.steps.resume(&old.steps);
        if !matches!(old.verdict, Verdict::Unasked) {
            self.ask_verdict();
        }
        let names = |document: &Document| -> Vec<String> {
            document.protocol.inputs.variables.iter().map(|each| each.name.clone()).collect()
        };
        if names(&document) == names(&old.document) {
            self.map = old.map;
            self.map.iter_mut().for_each(Map::forget);
            self.sandbox = old.sandbox.map(|sandbox| {
                let steps = sandbox.steps_in(&old.document, &document);
                Sandbox::new(&document, sandbox.input, steps)
            });
        }
        let at = |player: Player| (Some(player.question), player.position());
        self.player_wish = old.player.map_or(old.player_wish, at);
        (self.states, self.transitions, self.trace) = (old.states, old.transitions, old.trace);
        self.steps.rows.filter = old.steps.rows.filter;
        [Pane::States, Pane::Transitions].into_iter().for_each(|pane| self.refresh(pane));
        self.sandbox_parent = old.sandbox_parent;
        if self.can_show(old.screen) {
            (self.screen, self.focus, self.is_zoomed) = (old.screen, old.focus, old.is_zoomed);
        }
    }

    pub fn findings(&self) -> Option<&Arc<Findings>> {
        if let Verdict::Known(findings) = &self.verdict { Some(findings) } else { None }
    }

    /// Whether a counterexample or a witness is known.
    pub fn has_runs(&self) -> bool {
        self.findings()
            .is_some_and(|it| player::first_evidence(&self.document.protocol, it).is_some())
    }

    /// The position of the question that the selected step belongs to.
    pub fn question_at_place(&self) -> Option<usize> {
        let outputs = usize::from(self.document.protocol.outputs.is_some());
        match self.steps.chapter().topic()? {
            Topic::Outputs => Some(0),
            Topic::Assertion(assertion) => Some(outputs + assertion),
            Topic::Common | Topic::Query => None,
        }
    }

    pub fn is_playing(&self) -> bool {
        match self.screen {
            Screen::Counterexample => self.player.iter().any(|player| player.autoplay.is_on),
            Screen::Sandbox => self.sandbox.iter().any(|sandbox| sandbox.autoplay.is_on),
            _ => false,
        }
    }

    pub fn show(&mut self, screen: Screen) {
        if screen != self.screen {
            (self.screen, self.is_zoomed, self.agents_top) = (screen, false, 0);
            self.focus = panes::default_focus(screen);
        }
        self.are_prospects_halted = false;
    }

    pub fn open_sandbox(&mut self, input: Input, steps: Vec<Step>) {
        self.sandbox = Some(Sandbox::new(&self.document, input, steps));
        self.show_sandbox();
    }

    fn show_sandbox(&mut self) {
        if self.screen != Screen::Sandbox {
            self.sandbox_parent = self.screen;
        }
        self.show(Screen::Sandbox);
    }

    fn can_show(&self, screen: Screen) -> bool {
        match screen {
            Screen::Counterexample => !matches!(self.verdict, Verdict::Unasked),
            Screen::Map => self.map.is_some() && self.document.asks_something(),
            Screen::Sandbox => self.sandbox.is_some(),
            _ => true,
        }
    }

    fn ask_verdict(&mut self) {
        if matches!(self.verdict, Verdict::Unasked) && self.document.asks_something() {
            self.verdict = Verdict::Wanted;
        }
    }

    fn open_counterexample(&mut self) {
        if !self.document.asks_something() {
            return self.warn("The file has no outputs and no assertions, so nothing can fail.");
        }
        let here = self.question_at_place().filter(|_| self.screen == Screen::Steps);
        self.player.take_if(|player| here.is_some_and(|question| question != player.question));
        self.player_wish = (here, 0);
        self.ask_verdict();
        self.show(Screen::Counterexample);
        self.load_player();
    }

    /// Fills the counterexample screen once there are findings, or leaves it if they have no run.
    fn load_player(&mut self) {
        let (protocol, (wish, position)) = (&self.document.protocol, self.player_wish);
        let (Some(findings), Screen::Counterexample, None) =
            (self.findings().cloned(), self.screen, &self.player)
        else {
            return;
        };
        let playable = player::playable(protocol, &findings);
        let question = wish.filter(|wish| playable.contains(wish)).or(playable.first().copied());
        self.player = question.and_then(|question| Player::new(protocol, &findings, question));
        if let Some(player) = &mut self.player {
            player.list.cursor = position.min(player.last());
            return;
        }
        let text = format!("No run to show. The verdict is {}.", findings.verdict(protocol).word());
        self.notice = Some(Notice { tone: Tone::of_truth(findings.all_hold(protocol)), text });
        self.show(Screen::Steps);
        self.steps.run_to_verdict();
    }

    fn open_map(&mut self) {
        let protocol = &self.document.protocol;
        if protocol.inputs.variables.is_empty() {
            return self.warn("The protocol has no input variables to map.");
        }
        if !self.document.asks_something() {
            return self.warn("The file has no outputs and no assertions, so a map shows nothing.");
        }
        // The first counterexample is what one would look for on the map.
        let failing =
            self.findings().and_then(|findings| player::first_evidence(protocol, findings));
        let failing = failing.map(|(_, evidence)| evidence.input.clone());
        self.map
            .get_or_insert_with(|| Map::new(failing.unwrap_or_else(|| some_input(protocol, 0))));
        self.show(Screen::Map);
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { tone: Tone::Warning, text: text.into() });
    }

    /// Brings what follows from the state in line with it, and tells the workers.
    pub fn settle(&mut self, effects: &mut Vec<Effect>) {
        if self.steps.calls_for_verdict() {
            self.ask_verdict();
        }
        self.trace.cursor = self.steps.place.chapter;
        self.refresh(Pane::Trace);
        self.schedule(effects);
    }
}
