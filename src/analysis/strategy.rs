//! Ways to set up a space, and the race between them.

use std::sync::mpsc;
use std::thread;

use super::order::flow_order;
use super::space::{Layout, Space};
use crate::budget::{Budget, Stop};
use crate::protocol::Protocol;
use crate::sets::Engine;
use crate::sets::conf::Conf;
use crate::sets::diagram::{self, Closing, Diagrams};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineKind {
    #[default]
    Diagram,
    /// The paper's own representation.
    Conf,
}

/// Work that is written once for both engines.
pub trait Job<'p> {
    type Output;

    fn run<E: Engine>(self, space: Space<'p, E>) -> Self::Output;
}

/// Runs a job on a space with nothing pruned, whose sets are exact for all configurations.
///
/// The thread needs a deep stack: see [`on_deep_stack`].
pub fn with_plain_space<'p, J: Job<'p>>(
    protocol: &'p Protocol,
    engine: EngineKind,
    budget: &Budget,
    job: J,
) -> J::Output {
    match engine {
        EngineKind::Diagram => job.run(plain_diagrams(protocol, budget)),
        EngineKind::Conf => {
            let layout = Layout::new(protocol);
            let engine = Conf::new(layout.counters(), budget.clone());
            job.run(Space::new(protocol, layout, engine))
        }
    }
}

pub fn plain_diagrams<'p>(protocol: &'p Protocol, budget: &Budget) -> Space<'p, Diagrams> {
    let layout = Layout::new(protocol);
    let engine = Diagrams::new(layout.levels(&flow_order(protocol)), budget.clone());
    Space::new(protocol, layout, engine)
}

/// Runs `work` on a thread whose stack has room for this protocol's sets, and waits for it.
pub fn on_deep_stack<T: Send>(
    protocol: &Protocol,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Stop> {
    thread::scope(|scope| {
        let worker = deep_thread(protocol).spawn_scoped(scope, work).map_err(|_| Stop::Memory)?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn deep_thread(protocol: &Protocol) -> thread::Builder {
    let counters = protocol.states.len() + protocol.inputs.variables.len();
    thread::Builder::new().stack_size(diagram::stack_size(counters))
}

/// The configurations on which sets have to be exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scope {
    Everything,
    /// Those with agents only in states that some input can fill. It needs no post\*(I).
    Fillable,
    /// post\*(I), which keeps absurd configurations out, such as those with two leaders.
    Reachable,
}

/// One way to compute. None is always the fastest, and all give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    engine: EngineKind,
    scope: Scope,
    closing: Closing,
}

impl Strategy {
    /// For questions about what the inputs can reach.
    pub fn for_verdicts(engine: EngineKind) -> Vec<Self> {
        Self::with_scopes(engine, &[Scope::Fillable, Scope::Reachable])
    }

    /// For sets that are shown to people, where nothing may be pruned.
    pub fn for_queries(engine: EngineKind) -> Vec<Self> {
        Self::with_scopes(engine, &[Scope::Everything])
    }

    fn with_scopes(engine: EngineKind, scopes: &[Scope]) -> Vec<Self> {
        let saturating =
            scopes.iter().map(|&scope| Self { engine, scope, closing: Closing::Saturation });
        let sweeping = Self { engine, scope: scopes[0], closing: Closing::Sweeps };
        saturating.chain((engine == EngineKind::Diagram).then_some(sweeping)).collect()
    }

    /// The thread needs a deep stack: see [`on_deep_stack`].
    pub fn run<'p, T, J>(self, protocol: &'p Protocol, budget: &Budget, job: J) -> Result<T, Stop>
    where
        J: Job<'p, Output = Result<T, Stop>>,
    {
        let job = Scoped { scope: self.scope, job };
        if self.engine == EngineKind::Conf {
            return with_plain_space(protocol, self.engine, budget, job);
        }
        let mut space = plain_diagrams(protocol, budget);
        space.engine.closing = self.closing;
        job.run(space)
    }
}

struct Scoped<J> {
    scope: Scope,
    job: J,
}

impl<'p, T, J: Job<'p, Output = Result<T, Stop>>> Job<'p> for Scoped<J> {
    type Output = Result<T, Stop>;

    fn run<E: Engine>(self, mut space: Space<'p, E>) -> Self::Output {
        if self.scope != Scope::Everything {
            space.drop_unfillable();
        }
        if self.scope == Scope::Reachable {
            space.confine_to_reachable()?;
        }
        self.job.run(space)
    }
}

/// Tries each strategy on a thread of its own. The first to finish stops the others, so `attempt`
/// must give the same answer for all of them.
pub fn race<T: Send>(
    protocol: &Protocol,
    strategies: &[Strategy],
    budget: &Budget,
    attempt: impl Fn(Strategy, &Budget) -> Result<T, Stop> + Sync,
) -> Result<T, Stop> {
    let rivals = budget.part();
    let mut finishers: Vec<(Strategy, Result<T, Stop>)> = thread::scope(|scope| {
        let (finish, finished) = mpsc::channel();
        for &strategy in strategies {
            let (finish_line, rivals, attempt) = (finish.clone(), &rivals, &attempt);
            let started = deep_thread(protocol).spawn_scoped(scope, move || {
                let result = attempt(strategy, rivals);
                let won = result.is_ok();
                let _ = finish_line.send((strategy, result));
                if won {
                    rivals.cancel();
                }
            });
            if started.is_err() {
                let _ = finish.send((strategy, Err(Stop::Memory)));
            }
        }
        drop(finish);
        finished.iter().collect()
    });
    if let Some(winner) = finishers.iter().position(|(_, result)| result.is_ok()) {
        return finishers.swap_remove(winner).1;
    }
    // The last to give up had all the memory to itself; the others may have been crowded out.
    let last = finishers.pop().map_or(Err(Stop::Work), |(_, result)| result);
    let crowded_out = finishers.iter().filter(|(_, result)| matches!(result, Err(Stop::Memory)));
    let crowded_out: Vec<Strategy> = crowded_out.map(|&(strategy, _)| strategy).collect();
    if crowded_out.is_empty() { last } else { race(protocol, &crowded_out, budget, attempt) }
}
