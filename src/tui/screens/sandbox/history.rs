//! The run that the sandbox has taken so far.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::protocol::{Configuration, Count, Protocol, RuleId, Run, StateId, Step};
use crate::simulate::{ScheduledRule, Scheduler, TooManyAgents};
use crate::tui::document::Document;

/// The chart keeps at most so many configurations. With more, it drops every other one.
const MOST_SAMPLES: usize = 512;
/// Every firing is kept for undo, so random play has to pause somewhere.
const MOST_FIRINGS: usize = 4_000_000;
/// A longer history is not replayed after a reload.
const MOST_REPLAYED: usize = 100_000;
const SEED: u64 = 1;

/// A start and every firing since, so that each can be undone.
#[derive(Debug)]
pub struct History {
    /// The present configuration.
    pub at: Configuration,
    /// The configuration after every `stride` firings, from the start on.
    pub samples: Vec<Configuration>,
    stride: usize,
    /// Each firing, with the time after it. Firing by hand takes no time.
    firings: Vec<(Step, f64)>,
    /// It is made when it is first needed, which takes long for many rules.
    scheduler: Option<Box<Scheduler>>,
}

/// Why the scheduler cannot fire a rule.
#[derive(Debug, thiserror::Error)]
pub enum RandomPlayError {
    #[error("The history is full. `iotui simulate` takes longer runs.")]
    HistoryIsFull,
    #[error("The scheduler needs two agents to meet.")]
    LoneAgent,
    #[error("The population has grown too large.")]
    TooLarge,
    #[error("A rule needs three or more agents. Add the line `reactions` to play at random.")]
    Rule(#[from] TooManyAgents),
}

impl History {
    /// Takes these steps from the start, as far as they can be taken.
    pub fn new(protocol: &Protocol, start: Configuration, steps: Vec<Step>) -> Self {
        let samples = vec![start.clone()];
        let mut history =
            Self { at: start, samples, stride: 1, firings: Vec::new(), scheduler: None };
        for step in steps {
            if !history.record(protocol, step, 0.0) {
                break;
            }
        }
        history
    }

    /// The firings so far, in terms of another version of the protocol, up to one that it lacks.
    pub fn steps_in(&self, old: &Document, new: &Document) -> Vec<Step> {
        if self.firings.len() > MOST_REPLAYED {
            return Vec::new();
        }
        let used = self.firings.iter().map(|(step, _)| (old.rule_text(step.rule), None));
        let mut by_text: FxHashMap<&str, Option<RuleId>> = used.collect();
        for (rule, _) in new.protocol.rules_by_id() {
            by_text.entry(new.rule_text(rule)).and_modify(|same| *same = Some(rule));
        }
        let translated = self.firings.iter().map_while(|&(Step { rule, times }, _)| {
            Some(Step { rule: by_text[old.rule_text(rule)]?, times })
        });
        translated.collect()
    }

    pub fn firings(&self) -> usize {
        self.firings.len()
    }

    /// The time that the scheduler's firings have taken.
    pub fn time(&self) -> f64 {
        self.firings.last().map_or(0.0, |&(_, time)| time)
    }

    pub fn last_step(&self) -> Option<Step> {
        self.firings.last().map(|&(step, _)| step)
    }

    /// Each state that the chart has seen an agent in, with the most it has seen.
    pub fn peaks(&self) -> Vec<(StateId, Count)> {
        let mut peaks = self.at.clone();
        for sample in &self.samples {
            peaks.0.iter_mut().zip(&sample.0).for_each(|(peak, &count)| *peak = count.max(*peak));
        }
        peaks.occupied().collect()
    }

    pub fn run(&self) -> Run {
        let mut run = Run::new(self.samples[0].clone());
        self.firings.iter().for_each(|(step, _)| run.push(step.rule, step.times));
        run
    }

    /// Fires a rule by hand, if it is enabled.
    pub fn fire(&mut self, protocol: &Protocol, rule: RuleId) {
        self.record(protocol, Step { rule, times: 1 }, 0.0);
    }

    /// Lets the scheduler fire one rule, unless the configuration is silent.
    pub fn fire_at_random(&mut self, protocol: &Protocol) -> Result<(), RandomPlayError> {
        if self.firings.len() >= MOST_FIRINGS {
            return Err(RandomPlayError::HistoryIsFull);
        }
        let at = self.at.clone();
        match self.scheduler(protocol)?.draw(protocol, &at) {
            Some(ScheduledRule { rule, wait }) => {
                let has_fired = self.record(protocol, Step { rule, times: 1 }, wait);
                has_fired.then_some(()).ok_or(RandomPlayError::TooLarge)
            }
            None if protocol.is_silent(&at) => Ok(()),
            None => Err(RandomPlayError::LoneAgent),
        }
    }

    /// The probability of each rule to be the one that the scheduler fires next, if it can fire any.
    pub fn next_rule_odds(&mut self, protocol: &Protocol) -> BTreeMap<RuleId, f64> {
        let at = self.at.clone();
        self.scheduler(protocol).map(|it| it.next_rule_odds(protocol, &at)).unwrap_or_default()
    }

    fn scheduler(&mut self, protocol: &Protocol) -> Result<&mut Scheduler, TooManyAgents> {
        let scheduler = match self.scheduler.take() {
            Some(scheduler) => scheduler,
            None => Box::new(Scheduler::new(protocol, &self.samples[0], SEED)?),
        };
        Ok(self.scheduler.insert(scheduler))
    }

    pub fn undo(&mut self, protocol: &Protocol) {
        let Some((step, _)) = self.firings.pop() else { return };
        let undone = protocol.rule(step.rule).unfire(&mut self.at, step.times);
        assert!(undone, "it was the last to fire");
        self.samples.truncate(self.firings.len() / self.stride + 1);
    }

    /// Goes back to the start. The scheduler goes on where it was, so the next run is another one.
    pub fn restart(&mut self) {
        self.samples.truncate(1);
        self.at = self.samples[0].clone();
        self.firings.clear();
        self.stride = 1;
    }

    /// Takes a step that took so much time, and tells whether it could be taken.
    fn record(&mut self, protocol: &Protocol, step: Step, time: f64) -> bool {
        if !protocol.rule(step.rule).fire(&mut self.at, step.times) {
            return false;
        }
        self.firings.push((step, self.time() + time));
        if self.firings.len().is_multiple_of(self.stride) {
            self.samples.push(self.at.clone());
        }
        if self.samples.len() > MOST_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        true
    }
}
