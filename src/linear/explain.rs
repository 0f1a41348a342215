//! Makes the view of a proof, by following the checker through its cases.

use std::collections::BTreeMap;

use super::Checked;
use super::view::{self, Argument, CaseId, FactId, Invariant, Leg, Place, Sum, Unknown};
use crate::checker::proof::{Multipliers, Node, Refutation, Run, Step};
use crate::checker::system::System;
use crate::checker::{Cases, Fact, Fault, Form, Goal, Net, Watch};
use crate::protocol::{Output, RuleId, StateId, VariableId};

/// The view of each refutation of a proof that has been checked.
pub fn refutations(checked: &Checked, watch: &mut Watch) -> Result<Vec<view::Refutation>, Fault> {
    let net = Net::new(&checked.protocol, watch)?.bounded_by(&checked.weights)?;
    let goals = Goal::all(&checked.statement).into_iter();
    let views = goals.zip(&checked.proof.refutations).map(|(goal, refutation)| {
        let system = goal.system(&net, checked.statement.at_most, watch)?;
        let claimed = match goal {
            Goal::WrongOutput { case, .. } => Some(Output::new(case.output)),
            _ => None,
        };
        let broken = match goal {
            Goal::StartsInNeither { .. } => Some(view::Broken::AtStart),
            Goal::StepsToNeither { .. } => Some(view::Broken::AfterStep),
            _ => None,
        };
        Explainer::new(&system, claimed, broken).explain(refutation, watch)
    });
    views.collect()
}

/// A case on the way to the current one, with what it takes to name the facts that it added.
struct Ancestor {
    case: CaseId,
    /// How many facts it has, and the ids of those among its own that have been cited.
    facts: usize,
    ids: BTreeMap<usize, FactId>,
}

struct Explainer<'s> {
    system: &'s System<'s>,
    view: view::Refutation,
    path: Vec<Ancestor>,
}

impl<'s> Explainer<'s> {
    fn new(system: &'s System<'s>, claimed: Option<Output>, broken: Option<view::Broken>) -> Self {
        let divisions = system.divisions.iter().map(|division| view::Division {
            dividend: sum(system, &division.dividend),
            modulus: division.modulus,
        });
        let (facts, cases) = (Vec::new(), Vec::new());
        let divisions = divisions.collect();
        let differences = system.excesses.iter().map(|it| sum(system, &it.form)).collect();
        let view =
            view::Refutation { claimed, broken, order: None, divisions, differences, facts, cases };
        Self { system, view, path: Vec::new() }
    }

    fn explain(mut self, proof: &Refutation, watch: &mut Watch) -> Result<view::Refutation, Fault> {
        let mut cases = Cases::new(self.system, &proof.order)?;
        for node in &proof.nodes {
            self.leave_until(cases.depth());
            let case = CaseId(self.view.cases.len());
            if let Some(parent) = self.path.last()
                && let Argument::Step { cases, .. } = &mut self.view.cases[parent.case.0].argument
            {
                cases.push(case);
            }
            self.path.push(Ancestor { case, facts: cases.facts().len(), ids: BTreeMap::new() });
            let argument = self.argument(node, cases.facts(), watch)?;
            self.view.cases.push(view::Case { assumes: Vec::new(), argument });
            if matches!(node, Node::Step(Step::Exclusion { lesser, .. }) if !lesser.is_empty()) {
                let preferred = proof.order.preferred.iter().copied().map(StateId::new).collect();
                self.view.order =
                    Some(view::Order { weights: weights(&proof.order.weights), preferred });
            }
            cases.apply(node, watch)?;
        }
        self.leave_until(0);
        Ok(self.view)
    }

    fn leave_until(&mut self, depth: usize) {
        for ancestor in self.path.drain(depth..) {
            self.view.cases[ancestor.case.0].assumes = ancestor.ids.into_values().collect();
        }
    }

    /// The id of a fact of the current case. It gets one when it is first cited.
    fn cite(&mut self, facts: &[Fact], fact: usize, watch: &mut Watch) -> Result<FactId, Fault> {
        let owner = self.path.partition_point(|ancestor| ancestor.facts <= fact);
        let next = FactId(self.view.facts.len());
        let id = *self.path[owner].ids.entry(fact).or_insert(next);
        if id == next {
            if let Fact::Equation(form) | Fact::Inequality(form) = &facts[fact] {
                watch.keep(2 * form.terms.len())?;
            }
            self.view.facts.push(match &facts[fact] {
                Fact::Equation(form) => view::Fact::Zero(sum(self.system, form)),
                Fact::Inequality(form) => view::Fact::NotNegative(sum(self.system, form)),
                Fact::Disjunction(_) => view::Fact::Disjunction,
            });
        }
        Ok(id)
    }

    fn argument(
        &mut self,
        node: &Node,
        facts: &[Fact],
        watch: &mut Watch,
    ) -> Result<Argument, Fault> {
        let system = self.system;
        let step = match node {
            Node::Contradiction(multipliers) => {
                let (invariants, others) = invariants(system, multipliers);
                let cite = |(fact, multiplier)| Ok((self.cite(facts, fact, watch)?, multiplier));
                let facts = others.into_iter().map(cite).collect::<Result<_, Fault>>()?;
                return Ok(Argument::Contradiction { invariants, facts });
            }
            Node::Step(Step::Or { fact }) => view::Step::Or(self.cite(facts, *fact, watch)?),
            Node::Step(Step::Split(form)) => view::Step::Split(sum(system, form)),
            Node::Step(Step::Congruence { form, modulus, equations }) => view::Step::Congruence {
                sum: sum(system, form),
                modulus: *modulus,
                invariants: invariants(system, equations).0,
            },
            Node::Step(Step::Dead(dead)) => view::Step::Dead { weights: weights(dead) },
            Node::Step(Step::Exclusion { place: at, groups, disabled, lesser }) => {
                let groups = groups.iter().map(|group| view::Group {
                    states: group.states.iter().copied().map(StateId::new).collect(),
                    agents: group.agents.unsigned_abs(),
                });
                view::Step::Exclusion {
                    place: place(system, at - 1),
                    groups: groups.collect(),
                    disabled: disabled.iter().map(run).collect(),
                    lesser: lesser.iter().map(run).collect(),
                }
            }
            Node::Step(Step::Reach(rules)) => view::Step::Reach { run: run(rules) },
            Node::Step(Step::Scarce { way, caps }) => view::Step::Scarce {
                leg: leg(system, way.leg),
                backwards: way.backwards,
                caps: caps
                    .iter()
                    .map(|&(at, cap)| (StateId::new(at), cap.unsigned_abs()))
                    .collect(),
            },
            Node::Step(Step::Potential { way, weights: of_states, bound }) => {
                view::Step::Potential {
                    leg: leg(system, way.leg),
                    backwards: way.backwards,
                    weights: weights(of_states),
                    bound: *bound,
                }
            }
            Node::Step(Step::Enumeration { leg: number, configurations }) => {
                let agents =
                    |&(at, agents): &(usize, i64)| (StateId::new(at), agents.unsigned_abs());
                let configurations =
                    configurations.iter().map(|it| it.iter().map(agents).collect());
                view::Step::Enumeration {
                    leg: leg(system, *number),
                    configurations: configurations.collect(),
                }
            }
        };
        Ok(Argument::Step { step, cases: Vec::new() })
    }
}

/// The multipliers of each marking equation as weights, and the other multipliers.
fn invariants(system: &System, multipliers: &Multipliers) -> (Vec<Invariant>, Multipliers) {
    let mut others = multipliers.clone();
    let invariants = system.legs.iter().enumerate().filter_map(|(number, of_leg)| {
        let equations = of_leg.equations..of_leg.equations + system.net.protocol.states;
        let own = others.extract_if(.., |(fact, _)| equations.contains(fact));
        let weights: Vec<_> =
            own.map(|(fact, it)| (StateId::new(fact - equations.start), it)).collect();
        (!weights.is_empty()).then(|| Invariant { leg: leg(system, number), weights })
    });
    (invariants.collect(), others)
}

fn weights(weights: &[(usize, i64)]) -> view::Weights {
    weights.iter().map(|&(state, weight)| (StateId::new(state), weight)).collect()
}

fn run(run: &Run) -> Vec<RuleId> {
    run.iter().copied().map(RuleId::new).collect()
}

fn leg(system: &System, leg: usize) -> Leg {
    match leg {
        0 => Leg::First,
        1 if system.has_bottom => Leg::Tour,
        _ => {
            let from = system.legs[leg].from.checked_sub(1).map(|end_of| place(system, end_of));
            Leg::Side(leg - 1 - usize::from(system.has_bottom), from)
        }
    }
}

/// The place where a leg ends.
fn place(system: &System, end_of: usize) -> Place {
    match leg(system, end_of) {
        Leg::First => Place::Reached,
        Leg::Tour => Place::Failing,
        Leg::Side(side, _) => Place::Beyond(side),
    }
}

fn sum(system: &System, form: &Form) -> Sum {
    let terms = form.terms.iter().map(|&(at, coefficient)| (unknown(system, at), coefficient));
    Sum { terms: terms.collect(), constant: form.constant }
}

fn unknown(system: &System, unknown: usize) -> Unknown {
    if unknown < system.net.protocol.variables.len() {
        return Unknown::Input(VariableId::new(unknown));
    }
    for (number, at) in system.legs.iter().enumerate() {
        if (at.counts..at.firings).contains(&unknown) {
            return Unknown::Agents(place(system, number), StateId::new(unknown - at.counts));
        } else if (at.firings..at.firings + system.net.effects.len()).contains(&unknown) {
            return Unknown::Firings(leg(system, number), RuleId::new(unknown - at.firings));
        }
    }
    let excess = system.excesses.partition_point(|excess| excess.above + 1 < unknown);
    match system.excesses.get(excess) {
        Some(found) if found.above == unknown => return Unknown::Above(excess),
        Some(found) if found.above + 1 == unknown => return Unknown::Below(excess),
        _ => {}
    }
    let division = system.divisions.partition_point(|division| division.rest < unknown);
    match system.divisions.get(division) {
        Some(found) if found.quotient == unknown => Unknown::Quotient(division),
        Some(found) if found.rest == unknown => Unknown::Remainder(division),
        _ => Unknown::Share(unknown),
    }
}
