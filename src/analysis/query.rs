//! The set that a query stands for.

use super::activity::Activity;
use super::method::{Methods, Obstacle};
use super::plan::query_steps;
use super::proof_step::ProofStep;
use super::race::Race;
use super::space::{EngineKind, Space, Strategy, with_engine};
use super::stepper::SetView;
use super::threads::{on_deep_stack, stack_size};
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{Protocol, Query};

/// Why a query has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueryError {
    Stopped(Stop),
    /// Its set is no counting set, or has a fixpoint that did not end.
    Obstacle(Obstacle),
}

/// Up to `wanted` minterms of a query's set. An inclusion's set is its counterexamples.
pub fn evaluate(
    protocol: &Protocol,
    query: &Query,
    wanted: usize,
    engine: EngineKind,
    budget: &Budget,
    progress: &Progress<Activity>,
) -> Result<SetView, QueryError> {
    let (methods, formula) = (Methods::new(protocol), query.set());
    methods.query_set(&formula).map_err(QueryError::Obstacle)?;
    let step = query_steps(query).pop().unwrap_or_else(|| ProofStep::Query(query.clone()));
    let race = || {
        with_engine!(engine, E => {
            let mut strategies = Strategy::for_queries::<E>();
            if methods.fixpoints().is_err() {
                // They differ only in how they close a set under observations.
                strategies.truncate(1);
            }
            Race { strategies: &strategies, stack_size: stack_size(protocol), budget, progress }.run(
                |lane| {
                    let mut space = match methods.fixpoints() {
                        Ok(io) => lane.strategy.space::<E>(io, &lane.budget, &lane.progress)?,
                        Err(_) => Space::general(protocol, &lane.budget, &lane.progress),
                    };
                    space.progress.set(Activity::Round(step.clone(), 0));
                    let set = space.set(&formula)?;
                    Ok((space, set))
                },
                |(mut space, set)| {
                    space.progress.set(Activity::Listing(step.clone()));
                    SetView::of(&mut space, set, wanted)
                },
            )
        })
    };
    on_deep_stack(protocol, race).flatten().map_err(|stop| match (stop, methods.fixpoints()) {
        (Stop::Work, Err(obstacle)) => QueryError::Obstacle(obstacle),
        _ => QueryError::Stopped(stop),
    })
}
