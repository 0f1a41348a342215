//! Ways to set up a space: which engine, which scope, and how it closes sets.

use super::Space;
use super::layout::Layout;
use super::order::level_order;
use crate::analysis::activity::Activity;
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{IoProtocol, Protocol};
use crate::sets::Engine;
use crate::sets::conf::Conf;
use crate::sets::diagram::{Closing, Diagrams};

/// How sets are represented, as the user chooses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineKind {
    #[default]
    Diagram,
    /// The paper's own representation.
    Conf,
}

/// Evaluates an expression with `$engine` standing for the type that an [`EngineKind`] names.
/// It is the one bridge from the user's choice to code that is generic over [`ForProtocol`].
macro_rules! with_engine {
    ($kind:expr, $engine:ident => $body:expr) => {
        match $kind {
            $crate::analysis::EngineKind::Diagram => {
                type $engine = $crate::sets::diagram::Diagrams;
                $body
            }
            $crate::analysis::EngineKind::Conf => {
                type $engine = $crate::sets::conf::Conf;
                $body
            }
        }
    };
}
pub(crate) use with_engine;

/// An engine that can be set up for the counters of a protocol.
pub trait ForProtocol: Engine {
    /// The ways in which it can compute a closure, the usual one first.
    const CLOSINGS: &'static [Closing];

    fn for_protocol(protocol: &Protocol, layout: &Layout, by: Closing, budget: &Budget) -> Self;
}

impl ForProtocol for Diagrams {
    const CLOSINGS: &'static [Closing] = &[Closing::Saturation, Closing::Sweeps];

    fn for_protocol(protocol: &Protocol, layout: &Layout, by: Closing, budget: &Budget) -> Self {
        let mut engine = Self::new(layout.levels(&level_order(protocol)), budget.clone());
        engine.closing = by;
        engine
    }
}

impl ForProtocol for Conf {
    const CLOSINGS: &'static [Closing] = &[Closing::Sweeps];

    fn for_protocol(_: &Protocol, layout: &Layout, _: Closing, budget: &Budget) -> Self {
        Self::new(layout.counters(), budget.clone())
    }
}

/// The configurations on which sets have to be exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exactness {
    Everywhere,
    /// Those with agents only in states that some input can fill, and with the right number of leaders
    /// in states that only those visit. It needs no post\*(I).
    Fillable,
    /// post\*(I), which keeps every absurd configuration out.
    Reachable,
}

/// One way to compute. None is always the fastest, and all give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    exactness: Exactness,
    closing: Closing,
}

impl Strategy {
    /// For questions about what the inputs can reach, the most promising first.
    pub fn for_verdicts<E: ForProtocol>(protocol: &Protocol) -> Vec<Self> {
        let mut all = Self::by_each_closing::<E>(Exactness::Fillable);
        // post*(I) seldom repays its cost, unless leaders or conditions make it small.
        let inputs = &protocol.inputs;
        let is_promising = !inputs.leaders.is_empty() || inputs.conditions().next().is_some();
        let position = if is_promising { 1 } else { all.len() };
        all.insert(position, Self { exactness: Exactness::Reachable, closing: E::CLOSINGS[0] });
        all
    }

    /// For sets that are shown to people, where nothing may be pruned.
    pub fn for_queries<E: ForProtocol>() -> Vec<Self> {
        Self::by_each_closing::<E>(Exactness::Everywhere)
    }

    fn by_each_closing<E: ForProtocol>(exactness: Exactness) -> Vec<Self> {
        E::CLOSINGS.iter().map(|&closing| Self { exactness, closing }).collect()
    }

    /// A space that computes in this way. The thread needs a deep stack: see
    /// [`on_deep_stack`](crate::analysis::on_deep_stack).
    pub fn space<'p, E: ForProtocol>(
        self,
        io: IoProtocol<'p>,
        budget: &Budget,
        progress: &Progress<Activity>,
    ) -> Result<Space<'p, E>, Stop> {
        let mut space = Space::build(io.protocol(), self.closing, budget, progress);
        space.is_immediate_observation = true;
        if self.exactness != Exactness::Everywhere {
            space.drop_unfillable();
        }
        match self.exactness {
            Exactness::Everywhere => {}
            Exactness::Fillable => space.confine_leaders()?,
            Exactness::Reachable => space.confine_to_reachable()?,
        }
        Ok(space)
    }
}
