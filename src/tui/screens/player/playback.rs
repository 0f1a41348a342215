//! The runs that are played, and a position in them.

use std::sync::Arc;

use super::groups::Groups;
use super::track::{Track, replay};
use crate::analysis::{Evidence, Findings, Place, Question, Route, RunCause};
use crate::protocol::{Protocol, RuleId, Run, Step};
use crate::report::page::Tone;
use crate::report::{witness, words};
use crate::tui::component::GivenRun;
use crate::tui::document::Document;
use crate::tui::filter::Filter;
use crate::tui::widgets::autoplay::Autoplay;
use crate::tui::widgets::list::{List, Motion};

/// Autoplay starts at a speed that takes a long run about so many seconds.
const PLAYING_TIME: usize = 20;

/// Where the runs come from.
#[derive(Debug)]
pub enum Played {
    Witness(Witness),
    Given(Arc<GivenRun>),
}

/// The evidence for one question of the findings.
#[derive(Debug)]
pub struct Witness {
    pub findings: Arc<Findings>,
    pub question: Question,
    pub evidence: Arc<Evidence>,
    /// Why its runs end as they do, once a worker has told.
    pub causes: Option<Vec<RunCause>>,
}

/// What is special about a position. The sign always has room, and the word may not.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub tone: Tone,
    pub sign: &'static str,
    pub word: &'static str,
}

/// One run or two, being played. Two runs move in step with each other.
#[derive(Debug)]
pub struct Playback {
    pub played: Played,
    /// One for each run.
    pub tracks: Vec<Track>,
    /// The last position that two tracks share.
    pub fork: Option<usize>,
    /// The track and the position of each step that is a cause.
    blamed: Vec<(usize, usize)>,
    /// The groups of a long run.
    groups: Option<Groups>,
    /// The rows of the Run pane while it has no groups. Its cursor is the position.
    pub list: List,
    /// Whether those rows were last drawn with their configurations.
    pub shows_configurations: bool,
    pub autoplay: Autoplay,
}

impl Witness {
    /// The question after this one among those that have runs, unless this is the last.
    pub fn next_question(&self, protocol: &Protocol) -> Option<Question> {
        let questions = self.findings.witnesses(protocol).into_iter().map(|(question, _)| question);
        questions.skip_while(|&other| other != self.question).nth(1)
    }
}

impl Playback {
    /// The runs for the wanted question, or else for the first that has any.
    pub fn of_witness(
        protocol: &Protocol,
        findings: &Arc<Findings>,
        wanted: Option<Question>,
        position: usize,
    ) -> Option<Self> {
        let (question, evidence) = witness::chosen(protocol, findings, wanted)?;
        let tracks = evidence.routes.iter().map(|it| Track::new(protocol, it)).collect();
        let (findings, evidence) = (Arc::clone(findings), Arc::new(evidence.clone()));
        let causes = question.wants_witness(protocol).then(Vec::new);
        let witness = Witness { findings, question, evidence, causes };
        Some(Self::new(protocol, Played::Witness(witness), tracks, position))
    }

    pub fn of_run(protocol: &Protocol, given: Arc<GivenRun>) -> Self {
        let (run, cycle) = (given.run.clone(), Run::new(given.run.start.clone()));
        let track = Track::new(
            protocol,
            &Route { run, output: None, cycle, sealed_after: None, path_failure: None },
        );
        Self::new(protocol, Played::Given(given), vec![track], 0)
    }

    fn new(protocol: &Protocol, played: Played, tracks: Vec<Track>, position: usize) -> Self {
        let fork = match &tracks[..] {
            [a, b] => Some(a.steps.iter().zip(&b.steps).take_while(|(a, b)| a == b).count()),
            _ => None,
        };
        let last = tracks.iter().map(|track| track.steps.len()).max().unwrap_or(0);
        let mut list = List::new(last + 1);
        list.cursor = position.min(last);
        let autoplay = Autoplay::new(last / PLAYING_TIME);
        let (blamed, groups) = (Vec::new(), None);
        let mut playback = Self {
            played,
            tracks,
            fork,
            blamed,
            groups,
            list,
            shows_configurations: false,
            autoplay,
        };
        playback.fold(protocol);
        playback
    }

    pub fn take_causes(&mut self, protocol: &Protocol, causes: Vec<RunCause>) {
        let Played::Witness(witness) = &mut self.played else { return };
        let places = causes.iter().filter_map(|cause| cause.firing()?.place);
        let position = |it: Place| (it.route, self.tracks[it.route].position_of(it.interaction));
        self.blamed = places.map(position).collect();
        witness.causes = Some(causes);
        self.fold(protocol);
    }

    pub fn causes(&self) -> &[RunCause] {
        self.witness().and_then(|witness| witness.causes.as_deref()).unwrap_or_default()
    }

    /// The groups of the run, unless it is short or filtered.
    pub fn groups(&self) -> Option<&Groups> {
        self.groups.as_ref().filter(|_| self.list.filter.is_empty())
    }

    fn fold(&mut self, protocol: &Protocol) {
        self.groups = Groups::new(protocol, &self.tracks, &self.turning_points());
    }

    /// The positions after a cause or a sealing step, and that at which two runs part.
    fn turning_points(&self) -> Vec<usize> {
        let sealed = self.tracks.iter().map(|track| track.sealed).chain([self.fork]).flatten();
        sealed.chain(self.blamed.iter().map(|&(_, position)| position)).collect()
    }

    pub fn witness(&self) -> Option<&Witness> {
        if let Played::Witness(witness) = &self.played { Some(witness) } else { None }
    }

    pub fn position(&self) -> usize {
        self.list.cursor
    }

    pub fn last(&self) -> usize {
        self.tracks.iter().map(|track| track.steps.len()).max().unwrap_or(0)
    }

    /// The rule that has just fired. At the start it is that of the cause, or else the first.
    pub fn current_rule(&self) -> Option<RuleId> {
        let fired = |at| Some(self.tracks.iter().find_map(|track| track.step_into(at))?.rule);
        fired(self.position()).or_else(|| self.rule_of_cause()).or_else(|| fired(1))
    }

    pub fn rule_of_cause(&self) -> Option<RuleId> {
        self.causes().iter().find_map(RunCause::rule)
    }

    /// Moves among the rows of the Run pane.
    pub fn go(&mut self, motion: Motion) {
        match self.groups().map(|groups| groups.rows(self.position())) {
            Some(rows) => self.list.cursor = rows.row(motion.apply(rows.cursor, rows.len())).end,
            None => self.list.go(motion),
        }
    }

    /// The steps of the first run up to the position.
    pub fn steps_so_far(&self) -> Vec<Step> {
        self.tracks[0].steps.iter().take(self.position()).copied().collect()
    }

    /// One step on. After the last step of a loop comes its first.
    pub fn forward(&mut self) {
        match &self.tracks[..] {
            _ if self.position() < self.last() => self.list.cursor += 1,
            [track] if track.has_loop() => self.list.cursor = track.end + 1,
            _ => self.autoplay.is_on = false,
        }
    }

    pub fn back(&mut self) {
        self.list.cursor = self.position().saturating_sub(1);
    }

    /// To the next turning point or end of a run; then to the start.
    pub fn next_mark(&mut self) {
        let ends = self.tracks.iter().map(|track| track.end);
        let ahead = ends.chain(self.turning_points()).filter(|&mark| mark > self.position());
        self.list.cursor = ahead.min().unwrap_or(0);
    }

    /// Plays or pauses. At the end, it plays from the start.
    pub fn toggle(&mut self) {
        self.autoplay.toggle();
        if self.autoplay.is_on && self.position() == self.last() {
            self.list.cursor = 0;
        }
    }

    pub fn tick(&mut self) {
        (0..self.autoplay.tick()).for_each(|_| self.forward());
    }

    /// What is special about a position of a track, the most important first. A fate that is sealed
    /// from the start has no step to point at.
    pub fn marks(&self, at: usize, position: usize) -> Vec<Mark> {
        let track = &self.tracks[at];
        let marks = [
            (self.blamed.contains(&(at, position)), Tone::Bad, "✗", "cause"),
            (position > 0 && track.sealed == Some(position), Tone::Bad, "◆", "sealed"),
            (self.fork == Some(position), Tone::Warning, "<", "fork"),
            (track.has_loop() && position == track.end, Tone::Warning, "↺", "loop"),
            (track.has_loop() && position > track.end, Tone::Warning, "↺", ""),
        ];
        let marks = marks.into_iter().filter(|&(applies, ..)| applies);
        marks.map(|(_, tone, sign, word)| Mark { tone, sign, word }).collect()
    }

    /// Keeps the rows that show these words or whose rule has them, and moves to one of them.
    pub fn filter(&mut self, document: &Document, words: &str) {
        let mut is_found = vec![false; self.last() + 1];
        if let Some(filter) = Filter::new(words) {
            for track in 0..self.tracks.len() {
                self.matches(document, track, &filter).for_each(|at| is_found[at] = true);
            }
        }
        self.list.filter = words.into();
        self.list.refresh(is_found.len(), |position, _| is_found[position]);
        self.list.go(Motion::By(0));
    }

    /// The positions of a track that a filter finds, in one pass over the run.
    fn matches(
        &self,
        document: &Document,
        number: usize,
        filter: &Filter,
    ) -> impl Iterator<Item = usize> {
        let (protocol, track) = (&document.protocol, &self.tracks[number]);
        let mut at = track.configuration(protocol, 0);
        let is_found = |mark: &Mark| filter.matches(mark.sign) || filter.matches(mark.word);
        (0..=track.steps.len()).filter(move |&position| {
            let step = track.step_into(position);
            replay(protocol, &mut at, step.as_slice());
            step.is_some_and(|step| document.rule_matches(step.rule, filter))
                || position == 0 && filter.matches("start")
                || self.marks(number, position).iter().any(is_found)
                || self.shows_configurations && filter.matches(&words::configuration(protocol, &at))
        })
    }
}
