//! Ways to set up a space.

use super::order::flow_order;
use super::space::{Layout, Space};
use crate::budget::{Budget, Stop};
use crate::protocol::Protocol;
use crate::sets::Engine;
use crate::sets::conf::Conf;
use crate::sets::diagram::{Closing, Diagrams};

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
/// The thread needs a deep stack: see [`on_deep_stack`](super::on_deep_stack).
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
    pub engine: EngineKind,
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

    /// The thread needs a deep stack: see [`on_deep_stack`](super::on_deep_stack).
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
