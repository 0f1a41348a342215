//! The runs that are played, and a position in them.

use std::sync::Arc;

use crate::analysis::{Evidence, Findings, Question, Route};
use crate::protocol::{Configuration, Count, Protocol, Run, StateId, Step};
use crate::report::page::{Phrase, Tone};
use crate::report::{witness, words};
use crate::tui::component::GivenRun;
use crate::tui::document::Document;
use crate::tui::filter::Filter;
use crate::tui::widgets::autoplay::Autoplay;
use crate::tui::widgets::list::{List, Motion};

/// A longer run is played a whole step at a time, and not an interaction at a time.
const MOST_SINGLE_INTERACTIONS: Count = 200_000;
/// So many configurations of a run are kept. The others are replayed from the one before them.
const MOST_CHECKPOINTS: usize = 256;
/// Autoplay starts at a speed that takes a long run about so many seconds.
const PLAYING_TIME: usize = 20;

/// One run with its loop, cut into the steps that a key takes. Position `n` is the configuration
/// after `n` of them.
#[derive(Debug)]
pub struct Track {
    pub steps: Vec<Step>,
    /// Where the run proper ends. Any steps after it are the loop.
    pub end: usize,
    /// The position from which no other kind of ending is possible.
    pub sealed: Option<usize>,
    /// The states that hold an agent at some time.
    pub visited: Vec<StateId>,
    /// The configuration after every `stride` steps, and the last one.
    checkpoints: Vec<Configuration>,
    stride: usize,
}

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
}

/// One run or two, being played. Two runs move in step with each other.
#[derive(Debug)]
pub struct Playback {
    pub played: Played,
    /// One for each run.
    pub tracks: Vec<Track>,
    /// The last position that two tracks share.
    pub fork: Option<usize>,
    /// The rows of the Run pane. Its cursor is the position.
    pub list: List,
    /// Whether those rows were last drawn with their configurations.
    pub is_table: bool,
    pub autoplay: Autoplay,
}

impl Track {
    fn new(protocol: &Protocol, route: &Route) -> Self {
        let total = route.run.interactions().saturating_add(route.cycle.interactions());
        let longest = if total <= MOST_SINGLE_INTERACTIONS { 1 } else { Count::MAX };
        let (mut steps, sealed) = cut_run(route, longest);
        let end = steps.len();
        for &Step { rule, times } in &route.cycle.steps {
            let taken = times.min(longest);
            steps.extend((0..times / taken).map(|_| Step { rule, times: taken }));
        }
        let stride = steps.len() / MOST_CHECKPOINTS + 1;
        let mut at = route.run.start.clone();
        let mut checkpoints = Vec::new();
        let mut is_visited: Vec<bool> = at.0.iter().map(|&count| count > 0).collect();
        for chunk in steps.chunks(stride) {
            checkpoints.push(at.clone());
            replay(protocol, &mut at, chunk);
            let filled = chunk.iter().flat_map(|step| protocol.rule(step.rule).right.iter());
            filled.for_each(|(state, _)| is_visited[state.index()] = true);
        }
        checkpoints.push(at);
        let visited = protocol.state_ids().filter(|state| is_visited[state.index()]).collect();
        Self { steps, end, sealed, visited, checkpoints, stride }
    }

    /// The configuration at a position. One beyond the last is the last.
    pub fn configuration(&self, protocol: &Protocol, position: usize) -> Configuration {
        let position = position.min(self.steps.len());
        let mut at = self.checkpoints[position / self.stride].clone();
        replay(protocol, &mut at, &self.steps[position - position % self.stride..position]);
        at
    }

    pub fn step_into(&self, position: usize) -> Option<Step> {
        self.steps.get(position.checked_sub(1)?).copied()
    }

    /// The step into a position, as the Run pane writes it.
    pub fn step_text(&self, document: &Document, position: usize) -> String {
        match self.step_into(position) {
            None => "start".into(),
            Some(Step { rule, times: 1 }) => document.rule_text(rule).into(),
            Some(Step { rule, times }) => format!("{times} × {}", document.rule_text(rule)),
        }
    }

    pub fn has_loop(&self) -> bool {
        self.end < self.steps.len()
    }
}

/// A route's run in steps of at most `longest` interactions, and the position at which its fate is
/// sealed. A step that would pass over that place is cut there.
fn cut_run(route: &Route, longest: Count) -> (Vec<Step>, Option<usize>) {
    let (mut steps, mut done) = (Vec::new(), 0);
    let mut sealed = (route.sealed_after == Some(0)).then_some(0);
    for &Step { rule, mut times } in &route.run.steps {
        while times > 0 {
            let until_sealed = route.sealed_after.filter(|&after| after > done).map(|it| it - done);
            let taken = times.min(longest).min(until_sealed.unwrap_or(times));
            steps.push(Step { rule, times: taken });
            (times, done) = (times - taken, done + taken);
            if route.sealed_after == Some(done) {
                sealed = Some(steps.len());
            }
        }
    }
    (steps, sealed)
}

fn replay(protocol: &Protocol, at: &mut Configuration, steps: &[Step]) {
    for step in steps {
        let fired = protocol.rule(step.rule).fire(at, step.times);
        debug_assert!(fired, "a run is replayed before it is handed out");
    }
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
        Some(Self::new(Played::Witness(Witness { findings, question, evidence }), tracks, position))
    }

    pub fn of_run(protocol: &Protocol, given: Arc<GivenRun>) -> Self {
        let (run, cycle) = (given.run.clone(), Run::new(given.run.start.clone()));
        let track = Track::new(protocol, &Route { run, output: None, cycle, sealed_after: None });
        Self::new(Played::Given(given), vec![track], 0)
    }

    fn new(played: Played, tracks: Vec<Track>, position: usize) -> Self {
        let fork = match &tracks[..] {
            [a, b] => Some(a.steps.iter().zip(&b.steps).take_while(|(a, b)| a == b).count()),
            _ => None,
        };
        let last = tracks.iter().map(|track| track.steps.len()).max().unwrap_or(0);
        let mut list = List::new(last + 1);
        list.cursor = position.min(last);
        let autoplay = Autoplay::new(last / PLAYING_TIME);
        Self { played, tracks, fork, list, is_table: false, autoplay }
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

    /// The latest step, or at the start the first.
    pub fn current_step(&self) -> Option<Step> {
        self.tracks.iter().find_map(|track| track.step_into(self.position().max(1)))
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

    /// To the next place where the runs part, a fate is sealed or a run ends; then to the start.
    pub fn next_mark(&mut self) {
        let marks = self.tracks.iter().flat_map(|track| [track.sealed, Some(track.end)]);
        let ahead = marks.chain([self.fork]).flatten().filter(|&mark| mark > self.position());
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

    /// What is special about a position of a track, each mark after a space.
    pub fn marks(&self, track: &Track, position: usize) -> Phrase {
        let marks = [
            (self.fork == Some(position), Tone::Warning, " fork"),
            (track.sealed == Some(position), Tone::Bad, " ◆ sealed"),
            (track.has_loop() && position == track.end, Tone::Warning, " ↺ loop"),
            (track.has_loop() && position > track.end, Tone::Warning, " ↺"),
        ];
        let marks = marks.into_iter().filter(|&(applies, ..)| applies);
        marks.map(|(_, tone, text)| tone.text(text)).collect()
    }

    /// Keeps the rows that show these words or whose rule has them, and moves to one of them.
    pub fn filter(&mut self, document: &Document, words: &str) {
        let mut is_found = vec![false; self.last() + 1];
        if let Some(filter) = Filter::new(words) {
            for track in &self.tracks {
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
        track: &Track,
        filter: &Filter,
    ) -> impl Iterator<Item = usize> {
        let protocol = &document.protocol;
        let mut at = track.configuration(protocol, 0);
        (0..=track.steps.len()).filter(move |&position| {
            let step = track.step_into(position);
            replay(protocol, &mut at, step.as_slice());
            step.is_some_and(|step| document.rule_matches(step.rule, filter))
                || filter.matches(&track.step_text(document, position))
                || self.marks(track, position).iter().any(|mark| filter.matches(&mark.text))
                || self.is_table && filter.matches(&words::configuration(protocol, &at))
        })
    }
}
