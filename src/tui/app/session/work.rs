//! Keeps each worker on the task that is wanted now, and takes in the replies.

use std::sync::Arc;

use super::{Session, Verdict};
use crate::analysis::Answer;
use crate::budget::Stop;
use crate::report::words;
use crate::tui::app::Effect;
use crate::tui::app::steps::Chapter;
use crate::tui::keymap::Screen;
use crate::tui::worker::{Lane, Outcome, Reply, Task};

impl Session {
    pub fn is_busy(&self) -> bool {
        self.running.iter().any(Option::is_some)
    }

    pub(super) fn schedule(&mut self, effects: &mut Vec<Effect>) {
        for lane in Lane::ALL {
            let wanted = self.wanted(lane);
            let running = &mut self.running[lane as usize];
            match (&running, wanted) {
                (None, None) => {}
                (None, Some(task)) => effects.push(Effect::Start(running.insert(task).clone())),
                // Most of this lane's work serves every configuration, so it is never wasted.
                (Some(_), Some(_)) if lane == Lane::Prospects => {}
                (Some(task), Some(wanted)) if *task == wanted => {}
                (Some(_), _) => effects.push(Effect::Cancel(lane)),
            }
        }
    }

    fn wanted(&self, lane: Lane) -> Option<Task> {
        let awaits_verdict = matches!(self.verdict, Verdict::Wanted);
        match (lane, self.screen) {
            (Lane::Verdict, _) => awaits_verdict.then_some(Task::Verdict),
            (Lane::Steps, screen) => self.steps.wanted(!awaits_verdict && screen == Screen::Steps),
            _ if self.are_prospects_halted => None,
            (_, Screen::Map) => self.map.as_ref()?.wanted(&self.document.protocol),
            (_, Screen::Sandbox) => self.sandbox.as_ref()?.wanted(),
            _ => None,
        }
    }

    /// Stops all work, and tells whether there was any.
    pub(super) fn halt(&mut self) -> bool {
        let was_busy = Lane::ALL.into_iter().any(|lane| self.wanted(lane).is_some());
        if was_busy {
            self.steps.halt();
            if matches!(self.verdict, Verdict::Wanted) {
                self.verdict = Verdict::Unasked;
            }
        }
        was_busy
    }

    pub fn take(&mut self, reply: Reply) {
        let lane = reply.task.lane();
        self.running[lane as usize] = None;
        if let Some((stop, stage)) = reply.stop.as_ref().filter(|(s, _)| *s != Stop::Cancelled) {
            let advice = match stop {
                Stop::Time => " --timeout raises it.",
                Stop::Memory => " --max-memory raises it.",
                _ => "",
            };
            self.warn(words::sentence(&words::stopped(*stop, stage)) + advice);
            self.are_prospects_halted |= lane == Lane::Prospects;
        }
        if lane == Lane::Steps {
            let brings_rows = matches!(reply.task, Task::List { .. });
            self.steps.take(reply);
            if brings_rows {
                self.follow_row();
            }
            return self.adopt_failures();
        }
        match (reply.task, reply.outcome, &mut self.map, &mut self.sandbox) {
            (_, Outcome::Findings(findings), ..) => {
                self.verdict = Verdict::Known(Arc::new(findings));
                self.adopt_failures();
                self.load_player();
            }
            (Task::Survey(asked), Outcome::Survey(seen), Some(map), _) => {
                map.take(&self.document.protocol, asked, seen);
            }
            (Task::Assess(at), Outcome::Assessment(assessment), _, Some(sandbox)) => {
                sandbox.take(at, assessment);
            }
            _ => {}
        }
    }

    /// Stepping through the sizes can go further than the check did, and what it finds is real.
    fn adopt_failures(&mut self) {
        let Verdict::Known(findings) = &mut self.verdict else { return };
        for chapter in &self.steps.chapters {
            let Chapter::Sizes(sizes) = chapter else { continue };
            for (question, found) in &sizes.found {
                let own = findings.answers(&self.document.protocol).nth(*question);
                if matches!((own, found), (Some((_, Answer::Undecided(_))), Answer::Found(_))) {
                    let findings = Arc::make_mut(findings);
                    let outputs = findings.outputs.iter_mut().map(|outputs| &mut outputs.answer);
                    if let Some(own) = outputs.chain(&mut findings.assertions).nth(*question) {
                        *own = found.clone();
                    }
                }
            }
        }
    }
}
