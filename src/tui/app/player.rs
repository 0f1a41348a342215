//! The counterexample player.

use std::sync::Arc;

use super::autoplay::Autoplay;
use super::list::List;
use crate::analysis::{Evidence, Findings, Question, Route};
use crate::protocol::{Configuration, Count, Protocol, StateId, Step};
use crate::report::words;
use crate::tui::document::Document;

/// A longer run is played a whole step at a time, and not an interaction at a time.
const MOST_SINGLE_INTERACTIONS: Count = 200_000;
const MOST_CHECKPOINTS: usize = 256;
/// Autoplay starts at a speed that takes a long run about so many seconds.
const PLAYING_TIME: usize = 20;

/// One run, with its loop. Position `n` is the configuration after `n` moves.
#[derive(Debug)]
pub struct Track {
    pub moves: Vec<Step>,
    /// Where the run proper ends. Any moves after it are the loop.
    pub end: usize,
    pub sealed: Option<usize>,
    /// What is special about the end.
    pub ending: String,
    /// The states that hold an agent at some time.
    pub visited: Vec<StateId>,
    checkpoints: Vec<Configuration>,
    stride: usize,
}

#[derive(Debug)]
pub struct Player {
    pub findings: Arc<Findings>,
    /// The position of the question among all questions.
    pub question: usize,
    pub tracks: Vec<Track>,
    /// The last position that two tracks share.
    pub parting: Option<usize>,
    /// Its cursor is the position.
    pub list: List,
    pub autoplay: Autoplay,
}

impl Track {
    fn new(protocol: &Protocol, question: Question<'_>, route: &Route) -> Self {
        let total = route.run.interactions().saturating_add(route.cycle.interactions());
        let longest = if total <= MOST_SINGLE_INTERACTIONS { 1 } else { Count::MAX };
        let (mut moves, mut sealed, mut done) = (Vec::new(), None, 0);
        for &Step { rule, mut times } in &route.run.steps {
            while times > 0 {
                let to_seal = route.sealed_after.and_then(|after| after.checked_sub(done));
                sealed = sealed.or((to_seal == Some(0)).then_some(moves.len()));
                let taken = times.min(longest).min(to_seal.filter(|&n| n > 0).unwrap_or(times));
                moves.push(Step { rule, times: taken });
                (times, done) = (times - taken, done + taken);
            }
        }
        let end = moves.len();
        let sealed = sealed.or(route.sealed_after.map(|_| end));
        for &Step { rule, times } in &route.cycle.steps {
            let taken = times.min(longest);
            moves.extend((0..times / taken).map(|_| Step { rule, times: taken }));
        }
        let stride = moves.len() / MOST_CHECKPOINTS + 1;
        let mut at = route.run.start.clone();
        let mut checkpoints = Vec::new();
        let mut is_visited: Vec<bool> = at.0.iter().map(|&count| count > 0).collect();
        for chunk in moves.chunks(stride) {
            checkpoints.push(at.clone());
            replay(protocol, &mut at, chunk);
            let filled = chunk.iter().flat_map(|step| protocol.rule(step.rule).right.iter());
            filled.for_each(|(state, _)| is_visited[state.index()] = true);
        }
        checkpoints.push(at);
        let visited = protocol.state_ids().filter(|state| is_visited[state.index()]).collect();
        let ending = words::ending(protocol, question, route);
        Self { moves, end, sealed, ending, visited, checkpoints, stride }
    }

    /// A position beyond the last one is the last one.
    pub fn configuration(&self, protocol: &Protocol, position: usize) -> Configuration {
        let position = position.min(self.moves.len());
        let mut at = self.checkpoints[position / self.stride].clone();
        replay(protocol, &mut at, &self.moves[position - position % self.stride..position]);
        at
    }

    pub fn move_into(&self, position: usize) -> Option<Step> {
        self.moves.get(position.checked_sub(1)?).copied()
    }

    pub fn has_loop(&self) -> bool {
        self.end < self.moves.len()
    }
}

fn replay(protocol: &Protocol, at: &mut Configuration, moves: &[Step]) {
    for step in moves {
        let fired = protocol.rule(step.rule).fire(at, step.times);
        debug_assert!(fired, "evidence is replayed before it is handed out");
    }
}

/// The questions that have runs to show, those that fail first.
pub fn playable(protocol: &Protocol, findings: &Findings) -> Vec<usize> {
    let answers = findings.answers(protocol).enumerate();
    let mut found: Vec<_> =
        answers.filter(|(_, (_, answer))| answer.evidence().is_some()).collect();
    found.sort_by_key(|(_, (question, answer))| answer.holds(*question));
    found.into_iter().map(|(position, _)| position).collect()
}

pub fn evidence<'a>(
    protocol: &'a Protocol,
    findings: &'a Findings,
    question: usize,
) -> Option<(Question<'a>, &'a Evidence)> {
    let (question, answer) = findings.answers(protocol).nth(question)?;
    Some((question, answer.evidence()?))
}

/// The one that the player opens with.
pub fn first_evidence<'a>(
    protocol: &'a Protocol,
    findings: &'a Findings,
) -> Option<(Question<'a>, &'a Evidence)> {
    evidence(protocol, findings, *playable(protocol, findings).first()?)
}

impl Player {
    pub fn new(protocol: &Protocol, findings: &Arc<Findings>, question: usize) -> Option<Self> {
        let (asked, evidence) = evidence(protocol, findings, question)?;
        let tracks: Vec<_> =
            evidence.routes.iter().map(|route| Track::new(protocol, asked, route)).collect();
        let parting = match &tracks[..] {
            [a, b] => Some(a.moves.iter().zip(&b.moves).take_while(|(a, b)| a == b).count()),
            _ => None,
        };
        let last = tracks.iter().map(|track| track.moves.len()).max()?;
        let (list, autoplay) = (List::new(last + 1), Autoplay::new(last / PLAYING_TIME));
        Some(Self { findings: Arc::clone(findings), question, tracks, parting, list, autoplay })
    }

    pub fn position(&self) -> usize {
        self.list.cursor
    }

    pub fn last(&self) -> usize {
        self.tracks.iter().map(|track| track.moves.len()).max().unwrap_or(0)
    }

    /// The latest move, or at the start the first.
    pub fn current_move(&self) -> Option<Step> {
        self.tracks.iter().find_map(|track| track.move_into(self.position().max(1)))
    }

    /// After the last move of a loop comes its first.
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
        let ahead = marks.chain([self.parting]).flatten().filter(|&mark| mark > self.position());
        self.list.cursor = ahead.min().unwrap_or(0);
    }

    pub fn toggle(&mut self) {
        self.autoplay.toggle();
        if self.autoplay.is_on && self.position() == self.last() {
            self.list.cursor = 0;
        }
    }

    pub fn tick(&mut self) {
        (0..self.autoplay.tick()).for_each(|_| self.forward());
    }

    pub fn refresh(&mut self, document: &Document) {
        let (last, tracks) = (self.last(), &self.tracks);
        self.list.refresh(last + 1, |position, words| {
            let mut moves = tracks.iter().filter_map(|track| track.move_into(position));
            moves.any(|step| document.rule_matches(step.rule, words))
        });
    }
}
