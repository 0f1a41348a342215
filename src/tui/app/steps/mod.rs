//! Stepping through the verification.
//!
//! Keys only move the *place*, the round that the user wants to see. What the worker is to do
//! follows from the place and from what is computed so far: see [`Steps::wanted`].

mod chapter;
mod work;

use std::collections::VecDeque;
use std::sync::Arc;

pub use chapter::{Chapter, Place, SetChapter, Sizes, Stage};
pub use work::Listing;

use super::list::List;
use crate::analysis::walk::{self, Role, Step, Topic};
use crate::protocol::{Query, RuleId};
use crate::tui::document::Document;

/// A key that is held down during slow work does not run on for ever.
const MOST_QUEUED: usize = 64;

/// A move that has to wait until the place is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Next,
    Finish,
    Fire(RuleId),
}

#[derive(Debug)]
pub struct Steps {
    pub chapters: Vec<Chapter>,
    pub place: Place,
    /// The minterms of the place, or of an earlier place until those arrive.
    pub listing: Option<Listing>,
    /// The selection among the minterms.
    pub rows: List,
    /// After a stop nothing is computed until the next move.
    pub is_halted: bool,
    /// Why a move had no effect.
    pub remark: Option<Remark>,
    queue: VecDeque<Move>,
    /// The rule to fire at the place.
    firing: Option<RuleId>,
    /// Chapters to finish when the place needs nothing.
    backlog: VecDeque<usize>,
    /// Steps whose sets the worker can free.
    dropped: Vec<Arc<Step>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    AtTheEnd,
    NoFixpoint,
    FixpointIsComplete,
    AddsNothing(RuleId),
}

impl Steps {
    pub fn new(document: &Document) -> Self {
        let chapters = Chapter::plan(document);
        Self {
            place: Place { chapter: 0, stage: chapters[0].first() },
            chapters,
            listing: None,
            rows: List::default(),
            is_halted: false,
            remark: None,
            queue: VecDeque::new(),
            firing: None,
            backlog: VecDeque::new(),
            dropped: Vec::new(),
        }
    }

    /// Goes to where `old` was, and finishes again what it had finished.
    pub fn resume(&mut self, old: &Self) {
        let twin = |old: &Chapter| {
            let is_query = old.query().is_some();
            self.find(|new| new.title() == old.title() && new.query().is_some() == is_query)
        };
        let finished = old.chapters.iter().enumerate();
        let finished = finished
            .filter(|(at, old_chapter)| old_chapter.has(Stage::End) || old.backlog.contains(at));
        let backlog = finished.filter_map(|(_, chapter)| twin(chapter)).collect();
        let chapter = twin(old.chapter()).unwrap_or(old.place.chapter.min(self.verdict_chapter()));
        self.backlog = backlog;
        self.go(chapter, old.place.stage);
    }

    pub fn chapter(&self) -> &Chapter {
        &self.chapters[self.place.chapter]
    }

    /// `post*(I), round 2`.
    pub fn heading(&self) -> String {
        match (self.chapter(), self.place.stage) {
            (Chapter::Set(set), Stage::Round(round)) => {
                format!("{}, round {round}", set.step.title)
            }
            (chapter, _) => chapter.title().into(),
        }
    }

    /// Its position, which is also the number of steps before it.
    pub fn verdict_chapter(&self) -> usize {
        self.find(|chapter| matches!(chapter, Chapter::Verdict)).unwrap_or_default()
    }

    /// Whether what is shown would be incomplete without the findings.
    pub fn calls_for_verdict(&self) -> bool {
        !self.is_halted
            && match self.chapter() {
                Chapter::Verdict => true,
                Chapter::Sizes(sizes) => !sizes.found.is_empty(),
                Chapter::Set(SetChapter { query: Some(_), .. }) => false,
                Chapter::Set(SetChapter { step, progress, .. }) => match step.role {
                    Role::Set => false,
                    Role::Predicate => true,
                    Role::MustBeEmpty => progress.passed == Some(false),
                    Role::MustHaveMember => progress.passed.is_some(),
                },
            }
    }

    pub fn push(&mut self, next: Move) {
        // After a stop, Space first tries again what was stopped.
        let is_retry = std::mem::take(&mut self.is_halted) && !self.is_ready();
        if self.queue.len() < MOST_QUEUED && !is_retry {
            self.queue.push_back(next);
        }
        self.drain();
    }

    pub fn back(&mut self) {
        if self.queue.pop_back().is_some() || self.firing.take().is_some() {
            return;
        }
        let Place { chapter, stage } = self.place;
        self.backlog.retain(|&other| other != chapter);
        match (self.chapter().before(stage), chapter.checked_sub(1)) {
            (Some(stage), _) => self.go(chapter, stage),
            (None, Some(previous)) => self.select(previous),
            (None, None) => {}
        }
    }

    /// To the next or the previous stage of this chapter, among those that are computed.
    pub fn browse(&mut self, forward: bool) {
        let (chapter, Place { chapter: at, stage }) = (self.chapter(), self.place);
        let wanted = match stage {
            _ if !forward => chapter.before(stage),
            Stage::Round(round) if chapter.has(Stage::Round(round + 1)) => {
                Some(Stage::Round(round + 1))
            }
            _ => Some(chapter.latest()),
        };
        if let Some(stage) = wanted {
            self.go(at, stage);
        }
    }

    pub fn select(&mut self, chapter: usize) {
        self.go(chapter, self.chapters[chapter].latest());
    }

    pub fn go(&mut self, chapter: usize, stage: Stage) {
        self.place = Place { chapter, stage: self.chapters[chapter].at_most(stage) };
        self.queue.clear();
        (self.firing, self.is_halted) = (None, false);
    }

    /// To the end of the selected query, or else to the verdict.
    pub fn run(&mut self) {
        let query = self.chapter().query().map(String::from);
        self.finish_all(|chapter| chapter.query() == query.as_deref());
    }

    pub fn run_to_verdict(&mut self) {
        self.finish_all(|chapter| chapter.query().is_none());
    }

    /// To the test of an assertion, or to the verdict if it has none.
    pub fn run_assertion(&mut self, assertion: usize) {
        self.run_to_verdict();
        self.finish_all(|chapter| chapter.topic() == Some(Topic::Assertion(assertion)));
    }

    pub fn halt(&mut self) {
        let Place { chapter, stage } = self.place;
        let reached = if self.chapter().has(stage) { stage } else { self.chapter().latest() };
        self.go(chapter, reached);
        self.backlog.clear();
        self.is_halted = true;
    }

    /// Adds the steps of a query that are not there yet, and goes to the first that is unfinished.
    pub fn ask(&mut self, document: &Document, text: &str, query: &Query) {
        let mut own = Vec::new();
        for step in walk::query_steps(&document.protocol, query) {
            let known = self.find(|chapter| chapter.set().is_some_and(|set| *set.step == step));
            own.push(known.unwrap_or_else(|| {
                self.chapters.push(Chapter::of_step(step, Some(text.into())));
                self.chapters.len() - 1
            }));
        }
        let unfinished = own.iter().find(|&&at| !self.chapters[at].is_finished());
        if let Some(&chapter) = unfinished.or(own.last()) {
            self.select(chapter);
        }
    }

    /// The queries as they were typed, the oldest first.
    pub fn queries(&self) -> Vec<&str> {
        let mut queries: Vec<_> = self.chapters.iter().filter_map(Chapter::query).collect();
        queries.dedup();
        queries
    }

    /// Removes the query that the place is in, if it is in one.
    pub fn remove_query(&mut self) -> bool {
        let Some(query) = self.chapter().query().map(String::from) else { return false };
        let is_own = |chapter: &Chapter| chapter.query() == Some(&query);
        let first = self.find(is_own).unwrap_or_default();
        let removed = self.chapters.extract_if(.., |chapter| is_own(chapter));
        self.dropped.extend(removed.filter_map(|chapter| Some(Arc::clone(&chapter.set()?.step))));
        self.backlog.retain(|&chapter| chapter < first);
        self.listing = None;
        self.select(first.min(self.chapters.len() - 1));
        true
    }

    fn find(&self, is_it: impl Fn(&Chapter) -> bool) -> Option<usize> {
        self.chapters.iter().position(is_it)
    }

    /// Goes to the end of the last of these chapters, and finishes the others in the background.
    fn finish_all(&mut self, belongs: impl Fn(&Chapter) -> bool) {
        let own = self.chapters.iter().enumerate().filter(|(_, chapter)| belongs(chapter));
        let own: Vec<usize> = own.map(|(at, _)| at).collect();
        self.backlog.retain(|chapter| !own.contains(chapter));
        own.iter().rev().for_each(|&chapter| self.backlog.push_front(chapter));
        if let Some(&last) = own.last() {
            self.go(last, Stage::End);
        }
    }

    fn is_ready(&self) -> bool {
        self.firing.is_none() && self.chapter().has(self.place.stage)
    }

    fn drain(&mut self) {
        while self.is_ready()
            && let Some(next) = self.queue.pop_front()
        {
            self.make(next);
        }
    }

    fn make(&mut self, next: Move) {
        let Place { chapter, stage } = self.place;
        let is_fixpoint = self.chapter().set().is_some() && self.chapter().has_rounds();
        let (chapter, stage) = match (next, stage) {
            (Move::Fire(_), _) if !is_fixpoint => return self.remark = Some(Remark::NoFixpoint),
            (Move::Fire(_), Stage::End) => return self.remark = Some(Remark::FixpointIsComplete),
            (Move::Fire(rule), _) => return self.firing = Some(rule),
            (Move::Next, Stage::Round(round)) => (chapter, Stage::Round(round + 1)),
            (Move::Finish, Stage::Round(_)) => (chapter, Stage::End),
            _ if chapter + 1 == self.chapters.len() => return self.remark = Some(Remark::AtTheEnd),
            (Move::Next, Stage::End) => (chapter + 1, Stage::Round(0)),
            (Move::Finish, Stage::End) => (chapter + 1, Stage::End),
        };
        if next == Move::Finish {
            // It goes on if the user looks elsewhere meanwhile.
            self.backlog.retain(|&other| other != chapter);
            self.backlog.push_front(chapter);
        }
        self.place = Place { chapter, stage: self.chapters[chapter].at_most(stage) };
    }
}
