//! The set that a query stands for.

use super::race::race;
use super::space::Space;
use super::strategy::{EngineKind, Job, Strategy};
use super::walk::{SetView, Step, Walk, query_steps};
use crate::budget::{Budget, Stop};
use crate::protocol::{NamedSet, Protocol, Query, RuleId, SetAtom, SetFormula};
use crate::sets::Engine;

/// Why a query has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Stopped(Stop),
    /// It needs a fixpoint, and this rule is not immediate observation.
    GeneralRule(RuleId),
    /// It needs the initial set, and the assumption is not a counting constraint.
    Assumption,
}

/// Up to `wanted` minterms of a query's set. An inclusion's set is its counterexamples.
pub fn evaluate(
    protocol: &Protocol,
    query: &Query,
    wanted: usize,
    engine: EngineKind,
    budget: &Budget,
) -> Result<SetView, Obstacle> {
    let steps = query_steps(protocol, query);
    if let Some(obstacle) = steps.iter().find_map(|step| obstacle(protocol, &step.set)) {
        return Err(obstacle);
    }
    let evaluated = race(protocol, &Strategy::for_queries(engine), budget, |lane| {
        let job = Evaluation { steps: steps.clone(), wanted, take_lead: &|| lane.take_lead() };
        lane.strategy.run(protocol, lane.budget(), job)
    });
    evaluated.map_err(Obstacle::Stopped)
}

fn obstacle(protocol: &Protocol, set: &SetFormula) -> Option<Obstacle> {
    let general_rule = || protocol.first_general_rule().map(Obstacle::GeneralRule);
    set.atoms().into_iter().find_map(|atom| match atom {
        SetAtom::Named(NamedSet::Initial) => {
            (!protocol.inputs.is_counting()).then_some(Obstacle::Assumption)
        }
        SetAtom::Named(NamedSet::Stable(_)) => general_rule(),
        SetAtom::Counts(_) | SetAtom::Named(_) => None,
        SetAtom::Step(_, inner) => obstacle(protocol, inner),
        SetAtom::Closure(_, inner) => general_rule().or_else(|| obstacle(protocol, inner)),
    })
}

struct Evaluation<'a> {
    take_lead: &'a dyn Fn(),
    steps: Vec<Step>,
    wanted: usize,
}

impl<'p> Job<'p> for Evaluation<'_> {
    type Output = Result<SetView, Stop>;

    fn run<E: Engine>(mut self, space: Space<'p, E>) -> Self::Output {
        // Wrapped in a conjunction, a fixpoint is one set instead of a series of rounds.
        let whole =
            self.steps.pop().map(|step| Step { set: SetFormula::And(vec![step.set]), ..step });
        let mut walk = Walk::new(space, Vec::from_iter(whole));
        walk.saturate(0)?;
        (self.take_lead)();
        walk.view(0, 0, self.wanted)
    }
}
