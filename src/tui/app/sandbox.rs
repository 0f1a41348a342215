//! One population to play with.

use rustc_hash::FxHashMap;

use super::autoplay::Autoplay;
use super::list::List;
use crate::protocol::{Configuration, Count, Input, Protocol, RuleId, Run, StateId, Step};
use crate::simulate::Scheduler;
use crate::tui::document::Document;
use crate::tui::worker::{Assessment, Task};

const MOST_SAMPLES: usize = 512;
/// Every firing is kept for undo, so random play has to pause somewhere.
const MOST_FIRINGS: usize = 4_000_000;
/// A longer history is not replayed after a reload.
const MOST_REPLAYED: usize = 100_000;
/// Bounds the firings of one tick times the size of the protocol, so that keys stay quick.
const WORK_A_TICK: usize = 200_000;
const MOST_TRIED: Count = 64;
const SEED: u64 = 1;

#[derive(Debug)]
pub struct Sandbox {
    pub input: Input,
    pub at: Configuration,
    /// The rules that can fire and change something, and the selection among them.
    pub enabled: Vec<RuleId>,
    pub list: List,
    pub autoplay: Autoplay,
    /// The configuration after every `stride` firings, from the start on.
    pub samples: Vec<Configuration>,
    stride: usize,
    /// Each firing, with the parallel time after it. Firing by hand takes no time.
    history: Vec<(Step, f64)>,
    scheduler: Option<Scheduler>,
    assessed: Option<(Configuration, Assessment)>,
}

/// A small input with `each` agents in the first variables, bent to fit `start` and `assume`.
pub fn some_input(protocol: &Protocol, each: Count) -> Input {
    let counts = protocol.inputs.variable_ids().map(|at| if at.index() < 4 { each } else { 0 });
    let mut input = Input(counts.collect());
    let atoms = protocol.inputs.conditions().flat_map(|condition| condition.atoms());
    for threshold in atoms.filter_map(|comparison| comparison.threshold()) {
        let ([(variable, 1)], Ok(bound)) =
            (&threshold.weights[..], Count::try_from(threshold.bound))
        else {
            continue;
        };
        let count = &mut input.0[variable.index()];
        let mut near = [*count, bound, bound + 1, bound.saturating_sub(1)].into_iter();
        *count = near.find(|&count| threshold.relation.holds(count, bound)).unwrap_or(*count);
    }
    // That does not see to sums, so the first variable is tried with other counts too.
    let varied = (0..=MOST_TRIED).flat_map(|first| {
        let mut kept = input.clone();
        kept.0.iter_mut().take(1).for_each(|count| *count = first);
        let alone = kept.0.iter().enumerate().map(|(at, &count)| if at == 0 { count } else { 0 });
        [Input(alone.collect()), kept]
    });
    let mut candidates = std::iter::once(input.clone()).chain(varied);
    candidates.find(|candidate| protocol.inputs.admits(candidate)).unwrap_or(input.clone())
}

impl Sandbox {
    /// Starts from an input, and takes these steps as far as they can be taken.
    pub fn new(document: &Document, input: Input, steps: impl IntoIterator<Item = Step>) -> Self {
        let at = document.protocol.initial(&input);
        let speed = usize::try_from(at.agents() / 3).unwrap_or(usize::MAX);
        let mut sandbox = Self {
            input,
            samples: vec![at.clone()],
            at,
            enabled: Vec::new(),
            list: List::default(),
            autoplay: Autoplay::new(speed),
            stride: 1,
            history: Vec::new(),
            scheduler: None,
            assessed: None,
        };
        steps.into_iter().all(|step| sandbox.record(&document.protocol, step, 0.0));
        sandbox.refresh(document);
        sandbox
    }

    /// The firings so far, in terms of another version of the protocol, up to one that it lacks.
    pub fn steps_in(&self, old: &Document, new: &Document) -> Vec<Step> {
        if self.history.len() > MOST_REPLAYED {
            return Vec::new();
        }
        let used = self.history.iter().map(|(step, _)| (old.rule_text(step.rule), None));
        let mut twins: FxHashMap<&str, Option<RuleId>> = used.collect();
        for (rule, _) in new.protocol.rules_by_id() {
            twins.entry(new.rule_text(rule)).and_modify(|twin| *twin = Some(rule));
        }
        let translated = self.history.iter().map_while(|&(Step { rule, times }, _)| {
            Some(Step { rule: twins[old.rule_text(rule)]?, times })
        });
        translated.collect()
    }

    pub fn firings(&self) -> usize {
        self.history.len()
    }

    pub fn time(&self) -> f64 {
        self.history.last().map_or(0.0, |&(_, time)| time)
    }

    pub fn last_step(&self) -> Option<Step> {
        self.history.last().map(|&(step, _)| step)
    }

    pub fn selected_rule(&self) -> Option<RuleId> {
        self.list.selected().map(|item| self.enabled[item])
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
        self.history.iter().for_each(|(step, _)| run.push(step.rule, step.times));
        run
    }

    /// What is known of the present configuration.
    pub fn assessment(&self) -> Option<&Assessment> {
        self.assessed.as_ref().filter(|(at, _)| *at == self.at).map(|(_, assessment)| assessment)
    }

    pub fn wanted(&self) -> Option<Task> {
        self.assessment().is_none().then(|| Task::Assess(self.at.clone()))
    }

    pub fn take(&mut self, at: Configuration, assessment: Assessment) {
        self.assessed = Some((at, assessment));
    }

    pub fn fire_selected(&mut self, document: &Document) {
        if let Some(rule) = self.selected_rule() {
            self.record(&document.protocol, Step { rule, times: 1 }, 0.0);
            self.refresh(document);
        }
    }

    /// Lets the scheduler fire so many rules. If it cannot, play pauses and the error says why.
    pub fn fire_at_random(&mut self, document: &Document, firings: usize) -> Result<(), String> {
        let protocol = &document.protocol;
        let affordable = WORK_A_TICK / (protocol.states.len() + protocol.rules.len() + 1);
        let result = (0..firings.min(affordable.max(1))).try_for_each(|_| self.draw(protocol));
        self.refresh(document);
        self.autoplay.is_on &= result.is_ok() && !self.enabled.is_empty();
        result
    }

    pub fn undo(&mut self, document: &Document) {
        let Some((step, _)) = self.history.pop() else { return };
        let undone = document.protocol.rule(step.rule).unfire(&mut self.at, step.times);
        debug_assert!(undone, "it was the last to fire");
        self.samples.truncate(self.history.len() / self.stride + 1);
        self.refresh(document);
    }

    /// The scheduler goes on where it was, so the next random run is another one.
    pub fn restart(&mut self, document: &Document) {
        let (scheduler, speed) = (self.scheduler.take(), self.autoplay.speed);
        *self = Self { scheduler, ..Self::new(document, self.input.clone(), []) };
        self.autoplay.speed = speed;
    }

    /// The selection stays on its rule, or moves on to the next that is enabled.
    pub fn refresh(&mut self, document: &Document) {
        let selected = self.enabled.get(self.list.cursor).copied();
        self.enabled = document.protocol.enabled(&self.at).collect();
        self.list.cursor = self.enabled.partition_point(|&rule| Some(rule) < selected);
        let enabled = &self.enabled;
        self.list.refresh(enabled.len(), |item, words| document.rule_matches(enabled[item], words));
    }

    fn draw(&mut self, protocol: &Protocol) -> Result<(), String> {
        if self.history.len() >= MOST_FIRINGS {
            return Err("The history is full. `iotui simulate` takes longer runs.".into());
        }
        let scheduler = match &mut self.scheduler {
            Some(scheduler) => scheduler,
            unmade => unmade.insert(Scheduler::new(protocol, SEED).map_err(|e| e.to_string())?),
        };
        match scheduler.draw(&self.at) {
            Some(firing) => {
                let time = firing.interactions as f64 / self.at.agents() as f64;
                self.record(protocol, Step { rule: firing.rule, times: 1 }, time);
                Ok(())
            }
            None if self.at.agents() < 2 => Err("The scheduler needs two agents to meet.".into()),
            None => Ok(()),
        }
    }

    fn record(&mut self, protocol: &Protocol, step: Step, time: f64) -> bool {
        if !protocol.rule(step.rule).fire(&mut self.at, step.times) {
            return false;
        }
        self.history.push((step, self.time() + time));
        if self.history.len().is_multiple_of(self.stride) {
            self.samples.push(self.at.clone());
        }
        if self.samples.len() > MOST_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        true
    }
}
