//! One run, cut into the steps that a key takes.

use crate::analysis::Route;
use crate::protocol::{Configuration, Count, Protocol, StateId, Step};

/// A longer run is played a whole step at a time, and not an interaction at a time.
const MOST_SINGLE_INTERACTIONS: Count = 200_000;
/// So many configurations of a run are kept. The others are replayed from the one before them.
const MOST_CHECKPOINTS: usize = 256;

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

impl Track {
    pub fn new(protocol: &Protocol, route: &Route) -> Self {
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

    /// The position after the step that has this interaction, counted from 1.
    pub fn position_of(&self, interaction: Count) -> usize {
        let done = self.steps.iter().scan(0, |done, step| {
            *done += step.times;
            Some(*done)
        });
        done.take_while(|&done| done < interaction).count() + 1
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

pub fn replay(protocol: &Protocol, at: &mut Configuration, steps: &[Step]) {
    for step in steps {
        let fired = protocol.rule(step.rule).fire(at, step.times);
        assert!(fired, "a run is replayed before it is handed out");
    }
}
