//! The player: a counterexample, a witness or any other run, one interaction at a time.

mod draw;
mod groups;
mod playback;
mod track;

use std::sync::Arc;

use ratatui::layout::{Margin, Rect};

use crate::analysis::Question;
use crate::protocol::{Configuration, RuleId};
use crate::report::page::{Block, Tone};
use crate::report::{altered, cause, evidence, witness};
use crate::tui::component::keys::{self, on};
use crate::tui::component::{
    Context, Destination, Export, Focus, GivenRun, Guide, Intent, KeyBinding, ProtocolScreen,
    Screen, VerdictState,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::{Pane, Regions};
use crate::tui::worker::{ViewReply, ViewRequest};
use playback::{Playback, Played};

/// The screen that plays the runs of the findings. It can be opened before those are there.
#[derive(Debug)]
pub struct PlayerScreen {
    document: Arc<Document>,
    state: PlayerState,
    focus: Focus<PlayerPane>,
    /// The first state shown among the bars of agents.
    agents_top: usize,
    cause_top: usize,
    /// The line of the file that the user has scrolled to, until the run moves on.
    scrolled_to: Option<usize>,
}

#[derive(Debug)]
enum PlayerState {
    /// The findings are not there yet. It will open at this question, if that has a run.
    Waiting {
        question: Option<Question>,
        position: usize,
    },
    Playing(Box<Playback>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlayerPane {
    Agents,
    Cause,
    Source,
    Run,
}

impl Pane for PlayerPane {
    const ALL: &[Self] = &[Self::Agents, Self::Cause, Self::Source, Self::Run];
    const MAIN: Self = Self::Run;
}

impl PlayerScreen {
    /// The player as it was left, unless another question is asked for.
    pub fn open(
        parked: Option<Self>,
        document: &Arc<Document>,
        question: Option<Question>,
        context: &mut Context<'_>,
    ) -> Option<Self> {
        if !document.asks_something() {
            context.warn("The file has no outputs and no assertions, so nothing can fail.");
            return None;
        }
        let fits = |player: &Self| question.is_none() || player.bookmark().0 == question;
        let waiting = || Self::new(document, PlayerState::Waiting { question, position: 0 });
        Some(parked.filter(fits).unwrap_or_else(waiting))
    }

    fn new(document: &Arc<Document>, state: PlayerState) -> Self {
        let (document, focus) = (Arc::clone(document), Focus::default());
        Self { document, state, focus, agents_top: 0, cause_top: 0, scrolled_to: None }
    }

    /// The player for a run that another screen has found, as it was left if that is the same run.
    pub fn of_run(parked: Option<Self>, document: &Arc<Document>, given: Arc<GivenRun>) -> Self {
        let same = Destination::Run(Arc::clone(&given));
        parked.filter(|player| player.destination() == same).unwrap_or_else(|| {
            Self::new(
                document,
                PlayerState::Playing(Box::new(Playback::of_run(&document.protocol, given))),
            )
        })
    }

    /// The destination that leads back to this player.
    pub fn destination(&self) -> Destination {
        self.given().map_or(Destination::Player(None), |it| Destination::Run(Arc::clone(it)))
    }

    fn given(&self) -> Option<&Arc<GivenRun>> {
        if let Played::Given(given) = &self.playback()?.played { Some(given) } else { None }
    }

    /// The player for a new version of the protocol, waiting to go on where it was.
    pub fn resume(self, document: &Arc<Document>) -> Option<Self> {
        let (question, position) = self.bookmark();
        let state = PlayerState::Waiting { question, position };
        document.asks_something().then(|| Self { document: Arc::clone(document), state, ..self })
    }

    /// The question and the position that it is at, or will open at.
    fn bookmark(&self) -> (Option<Question>, usize) {
        match &self.state {
            PlayerState::Waiting { question, position } => (*question, *position),
            PlayerState::Playing(playback) => {
                (playback.witness().map(|it| it.question), playback.position())
            }
        }
    }

    fn playback(&self) -> Option<&Playback> {
        if let PlayerState::Playing(playback) = &self.state { Some(playback) } else { None }
    }

    /// Changes the playback, once there is one.
    fn with(&mut self, change: impl FnOnce(&mut Playback)) {
        if let PlayerState::Playing(playback) = &mut self.state {
            change(playback);
            self.scrolled_to = None;
        }
    }

    /// Moves by hand, which pauses the playing.
    fn by_hand(&mut self, change: impl FnOnce(&mut Playback)) {
        self.with(|playback| {
            playback.autoplay.is_on = false;
            change(playback);
        });
    }

    fn play_next_question(&mut self, context: &mut Context<'_>) {
        if let Some(witness) = self.playback().and_then(Playback::witness) {
            let question = witness.next_question(&self.document.protocol);
            self.state = PlayerState::Waiting { question, position: 0 };
        } else if self.given().is_some() {
            context.show(Destination::Player(None));
        }
    }

    /// The row of the Source pane that has the cursor.
    fn source_line(&self) -> usize {
        let of_rule = || self.document.line_of(self.rule_in_view()?).map(|(line, _)| line - 1);
        self.scrolled_to.or_else(of_rule).unwrap_or(0)
    }

    /// Switches the selected rule off. Whatever run is found then is shown from its start.
    fn switch_rule(&mut self, context: &mut Context<'_>) {
        context.send(Intent::SwitchRule(self.rule_in_view()));
        self.by_hand(|playback| playback.list.cursor = 0);
    }

    fn go_on_in_sandbox(&mut self, context: &mut Context<'_>) {
        self.by_hand(|playback| {
            let steps = playback.steps_so_far();
            context.show(match &playback.played {
                Played::Witness(it) => Destination::SandboxFrom(it.evidence.input.clone(), steps),
                Played::Given(it) => Destination::SandboxAt(it.run.start.clone(), steps),
            });
        });
    }
}

impl Screen for PlayerScreen {
    type Pane = PlayerPane;

    const GUIDE: Guide = Guide {
        name: "the run",
        how_to_read: "A state is ○ with output 0 and ● with output 1. ✗ marks the step that Cause \
            speaks of. From the step marked ◆ on, the run cannot end in any other way. Steps marked \
            ↺ repeat for ever. + is a group of steps, which opens when you step into it.",
    };

    fn keys(&self, verdict: &VerdictState) -> Vec<KeyBinding<Self>> {
        let on = on::<Self>;
        let forward = |player: &mut Self, _: &mut Context<'_>| player.by_hand(Playback::forward);
        let back = |player: &mut Self, _: &mut Context<'_>| player.by_hand(Playback::back);
        let cancel = match self.state {
            PlayerState::Playing(_) => keys::close(),
            PlayerState::Waiting { .. } => on(Action::Cancel, "", "", |_, context| {
                context.send(Intent::StopWork);
                context.send(Intent::Close);
            }),
        };
        let play = if self.is_playing() { "pause" } else { "play" };
        let mut table = vec![
            on(Action::Next, "forward", "one interaction forward", forward),
            on(Action::Back, "back", "one interaction back", back),
            on(Action::Play, play, "play or pause", |player, _| player.with(Playback::toggle)),
            on(Action::Enter, "next mark", "to the next marked step", |player, _| {
                player.by_hand(Playback::next_mark);
            }),
            keys::repair().hinted_if(verdict.fails(&self.document.protocol)),
            keys::edit().called("edit rule", "edit the file at this rule"),
            cancel.called("close", "back to the steps"),
            on(Action::Sandbox, "sandbox", "go on by hand from here", Self::go_on_in_sandbox),
            on(Action::Switch, "", "check without this rule", Self::switch_rule),
            on(Action::Counterexample, "", "the next run, if any", Self::play_next_question),
            on(Action::Faster, "", "play faster", |player, _| {
                player.with(|playback| playback.autoplay.faster());
            }),
            on(Action::Slower, "", "play slower", |player, _| {
                player.with(|playback| playback.autoplay.slower());
            }),
            keys::map().hinted_if(false),
            keys::probe().hinted_if(false),
            keys::graph().hinted_if(false),
            keys::query().hinted_if(false),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_panes());
        table.extend(keys::for_all([
            on(Action::Left, "", "left", back),
            on(Action::Right, "", "right", forward),
        ]));
        table
    }

    fn focus(&self) -> Focus<PlayerPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<PlayerPane> {
        &mut self.focus
    }

    fn list(&self, pane: PlayerPane) -> Option<&List> {
        match pane {
            PlayerPane::Agents | PlayerPane::Cause | PlayerPane::Source => None,
            PlayerPane::Run => self.playback().map(|playback| &playback.list),
        }
    }

    fn filter(&mut self, _: PlayerPane, words: &str) {
        let document = Arc::clone(&self.document);
        self.by_hand(|playback| playback.filter(&document, words));
    }

    fn go(&mut self, pane: PlayerPane, motion: Motion, context: &Context<'_>) {
        match pane {
            PlayerPane::Agents => {
                self.agents_top = motion.apply(self.agents_top, context.regions.len(pane.id()));
            }
            PlayerPane::Cause => {
                self.cause_top = motion.apply(self.cause_top, context.regions.len(pane.id()));
            }
            PlayerPane::Source => {
                self.scrolled_to =
                    Some(motion.apply(self.source_line(), self.document.line_count()));
            }
            PlayerPane::Run => self.by_hand(|playback| playback.go(motion)),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        match &self.state {
            PlayerState::Playing(playback) => draw::runs(canvas, area, self, playback),
            PlayerState::Waiting { .. } => {
                canvas.note(
                    area.inner(Margin::new(1, 1)),
                    format!("Looking for a {}…", self.place()),
                );
            }
        }
    }
}

impl ProtocolScreen for PlayerScreen {
    fn place(&self) -> String {
        if self.given().is_some() {
            return "run".into();
        }
        witness::name(&self.document.protocol, self.bookmark().0).into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        Some(match &self.playback()?.played {
            Played::Witness(witness) => {
                let (question, found) = (witness.question, Arc::clone(&witness.evidence));
                let causes = witness.causes.clone().unwrap_or_default();
                Export::new(&self.document, move |protocol| {
                    let run = evidence::in_full(protocol, question, &found);
                    [run, cause::in_full(protocol, question, &causes)].concat()
                })
            }
            Played::Given(given) => {
                let GivenRun { heading, run } = GivenRun::clone(given);
                Export::new(&self.document, |_| {
                    vec![Tone::Plain.paragraph(heading), Block::Run(run)]
                })
            }
        })
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        let playback = self.playback()?;
        Some(playback.tracks.first()?.configuration(&self.document.protocol, playback.position()))
    }

    fn rule_in_view(&self) -> Option<RuleId> {
        let playback = self.playback()?;
        let of_cause = playback.rule_of_cause().filter(|_| self.focus.pane == PlayerPane::Cause);
        of_cause.or_else(|| playback.current_rule())
    }

    fn wanted_view(&self) -> Option<ViewRequest> {
        let witness = self.playback()?.witness().filter(|witness| witness.causes.is_none())?;
        Some(ViewRequest::Causes(witness.question, Arc::clone(&witness.evidence)))
    }

    fn take_view(&mut self, reply: ViewReply) {
        let ViewReply::Causes(question, evidence, causes) = reply else { return };
        if self.wanted_view() == Some(ViewRequest::Causes(question, evidence)) {
            let document = Arc::clone(&self.document);
            self.with(|playback| playback.take_causes(&document.protocol, causes));
        }
    }

    fn needs_verdict(&self) -> bool {
        self.playback().is_none()
    }

    /// Starts to play once there are findings, or leaves for the verdict if they have no run.
    fn refresh(&mut self, context: &mut Context<'_>) {
        let PlayerState::Waiting { question, position } = self.state else { return };
        let Some(findings) = context.verdict.findings().cloned() else { return };
        let protocol = &self.document.protocol;
        if let Some(playback) = Playback::of_witness(protocol, &findings, question, position) {
            self.state = PlayerState::Playing(Box::new(playback));
            return;
        }
        let mut text = witness::why_no_run(protocol, &findings);
        if let Some(without) = altered::without(&self.document.labels_switched_off()) {
            let key = context.keymap.name(Action::Query);
            text += &format!(" This is {without}; {key}reset undoes that.");
        }
        context.tell(Tone::of_truth(findings.all_hold(protocol)), text);
        context.show(Destination::Verdict);
    }

    fn fit(&mut self, regions: &Regions) -> bool {
        let (PlayerState::Playing(playback), Some(region)) =
            (&mut self.state, regions.of(PlayerPane::Run.id()))
        else {
            return false;
        };
        let words = playback.list.filter.clone();
        let is_outdated =
            playback.shows_configurations != region.is_in_second_form && !words.is_empty();
        playback.shows_configurations = region.is_in_second_form;
        if is_outdated {
            playback.filter(&self.document, &words);
        }
        is_outdated
    }

    fn is_playing(&self) -> bool {
        self.playback().is_some_and(|playback| playback.autoplay.is_on)
    }

    fn tick(&mut self, _: &mut Context<'_>) {
        self.with(Playback::tick);
    }
}
