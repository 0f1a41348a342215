//! The ways in which a statement could be false, each as a system of facts.
//!
//! If weights bound the population, an input reaches finitely many configurations. A fair run
//! then ends up in a *bottom component*: a set of configurations that all reach each other and
//! nothing else. It visits every member again and again. So a property of fair runs fails only if
//! some input reaches a bottom component with a bad member, D.
//!
//! Let C be a least member, in whatever order the proof names. The first leg is a run from the
//! input to C. The second, the *tour*, goes from C to D. Since all members reach each other, the
//! tour can be chosen to fire every rule that is enabled at any member. It can fire no other.

use super::encode::{Encoder, Subject};
use super::form::{Condition, Fact, Form};
use super::system::{C, D, START, System};
use crate::checker::fault::{Fault, Watch};
use crate::checker::model::{Case, Formula, Property, Statement};
use crate::checker::net::Net;

/// Something that an admitted input does if the statement is false.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'s> {
    /// It matches the case and none of the earlier ones, and reaches a bottom component where some
    /// member is no consensus on the case's output.
    WrongOutput { earlier: &'s [Case], case: &'s Case },
    /// It matches none of the cases. That is no failure, but the other goals say nothing of it.
    Unmatched(&'s [Case]),
    /// It reaches a configuration at which the formula has this value.
    Reaches { formula: &'s Formula, value: bool },
    /// It starts in a configuration that violates both formulas.
    StartsInNeither { before: &'s Formula, goal: &'s Formula },
    /// It starts outside `goal`, and reaches a configuration that is in `before` and outside `goal`.
    /// One firing leads from there to one that violates both.
    StepsToNeither { before: &'s Formula, goal: &'s Formula },
    /// It is outside `goal` at the start or, with a `cause`, at a configuration that satisfies the
    /// cause. From there it reaches a bottom component in which every member is outside `goal`.
    Waits { cause: Option<&'s Formula>, goal: &'s Formula },
    /// It reaches a bottom component in which some member violates the formula.
    SomeMemberViolates(&'s Formula),
    /// It reaches a bottom component in which every member violates the formula.
    EveryMemberViolates(&'s Formula),
    /// It exists.
    Exists,
}

impl<'s> Goal<'s> {
    /// The goals of a statement. It is true if all of them are refuted.
    pub fn all(statement: &'s Statement) -> Vec<Self> {
        match &statement.property {
            Property::Computes(cases) => {
                let mut by_output: Vec<_> = cases.iter().enumerate().collect();
                by_output.sort_by_key(|(_, case)| case.output);
                let wrong = by_output
                    .into_iter()
                    .map(|(at, case)| Self::WrongOutput { earlier: &cases[..at], case });
                let is_total = cases.last().is_some_and(|last| last.condition == Formula::TRUE);
                wrong.chain((!is_total).then_some(Self::Unmatched(cases))).collect()
            }
            Property::Always(formula) => vec![Self::Reaches { formula, value: false }],
            Property::Never(formula) => vec![Self::Reaches { formula, value: true }],
            Property::EventuallyAlways(formula) => vec![Self::SomeMemberViolates(formula)],
            Property::AlwaysEventually(formula) => vec![Self::EveryMemberViolates(formula)],
            // A fair run that is never in the goal from some point on is outside it at that point,
            // and at every member of the bottom component that it ends up in.
            Property::Eventually(goal) => vec![Self::Waits { cause: None, goal }],
            Property::LeadsTo(cause, goal) => vec![Self::Waits { cause: Some(cause), goal }],
            // A run that does get to the goal fails only if it is outside `before` earlier. The first
            // such point is its start, or comes after one that is in `before` and outside the goal.
            Property::Until(before, goal) => vec![
                Self::Waits { cause: None, goal },
                Self::StartsInNeither { before, goal },
                Self::StepsToNeither { before, goal },
            ],
            Property::NoInput => vec![Self::Exists],
        }
    }

    /// The facts that hold if an input does this, and has `at_most` so many agents.
    pub fn system<'n>(
        self,
        net: &'n Net<'n>,
        at_most: Option<i64>,
        watch: &mut Watch,
    ) -> Result<System<'n>, Fault> {
        let mut system = System::new(net, watch)?;
        match self {
            Self::Exists | Self::Unmatched(_) | Self::StartsInNeither { .. } => {}
            Self::Reaches { .. } | Self::StepsToNeither { .. } => {
                system.add_leg(START, watch)?;
            }
            Self::WrongOutput { .. }
            | Self::SomeMemberViolates(_)
            | Self::EveryMemberViolates(_)
            | Self::Waits { .. } => {
                net.require_bounded()?;
                system.add_leg(START, watch)?;
                system.add_leg(C, watch)?;
                system.has_bottom = true;
            }
        }

        let variables = 0..net.protocol.variables.len();
        let input: Vec<Form> = variables.clone().map(|variable| Form::total([variable])).collect();
        let mut encoder = Encoder { system: &mut system, watch };
        let mut conditions = vec![encoder.admitted(&input, true, 0)?];
        let mut throughout = None;
        let failure = match self {
            Self::Exists => Condition::TRUE,
            Self::Reaches { formula, value } => {
                encoder.formula(formula, value, Subject::Place(C), 0)?
            }
            Self::StartsInNeither { before, goal } => {
                in_neither(&mut encoder, [before, goal], START)?
            }
            Self::StepsToNeither { before, goal } => {
                let next = encoder.system.add_leg(C, encoder.watch)?;
                let firings = encoder.system.firings(next - 1, 0..net.effects.len());
                conditions.extend([
                    firings.at_least(1)?,
                    firings.at_most(1)?,
                    encoder.formula(goal, false, Subject::Place(START), 0)?,
                    encoder.formula(before, true, Subject::Place(C), 0)?,
                    encoder.formula(goal, false, Subject::Place(C), 0)?,
                ]);
                in_neither(&mut encoder, [before, goal], next)?
            }
            Self::Waits { cause, goal } => {
                let mut since = START;
                if let Some(cause) = cause {
                    since = encoder.system.add_leg(START, encoder.watch)?;
                    let end = encoder.system.add_leg(since, encoder.watch)?;
                    conditions.push(are_equal(encoder.system, end, C)?);
                    conditions.push(encoder.formula(cause, true, Subject::Place(since), 0)?);
                }
                conditions.push(encoder.formula(goal, false, Subject::Place(since), 0)?);
                throughout.insert(encoder.formula(goal, false, Subject::Place(C), 0)?).clone()
            }
            Self::Unmatched(cases) => matches_none(&mut encoder, cases, &input)?,
            Self::WrongOutput { earlier, case } => {
                conditions.push(matches_none(&mut encoder, earlier, &input)?);
                conditions.push(encoder.formula(
                    &case.condition,
                    true,
                    Subject::Input(&input),
                    0,
                )?);
                encoder.consensus(case.output, false, D)?
            }
            Self::SomeMemberViolates(formula) => {
                encoder.formula(formula, false, Subject::Place(D), 0)?
            }
            Self::EveryMemberViolates(formula) => {
                throughout.insert(encoder.formula(formula, false, Subject::Place(C), 0)?).clone()
            }
        };
        conditions.push(failure.clone());
        if let Some(agents) = at_most {
            conditions.push(Form::total(variables).at_most(agents)?);
        }
        Condition::All(conditions).add_to(&mut system.facts);
        Ok(System { failure, throughout, ..system })
    }
}

/// That a place violates both formulas.
fn in_neither(
    encoder: &mut Encoder,
    both: [&Formula; 2],
    place: usize,
) -> Result<Condition, Fault> {
    let each = both.into_iter().map(|it| encoder.formula(it, false, Subject::Place(place), 0));
    Ok(Condition::All(each.collect::<Result<_, _>>()?))
}

/// That two places have the same agents, as an equation for each state.
fn are_equal(system: &System, one: usize, other: usize) -> Result<Condition, Fault> {
    let equations = system.places[one].iter().zip(&system.places[other]).map(|(own, others)| {
        Ok(Condition::Fact(Fact::Equation(Form::sum([(1, own), (-1, others)], 0)?.into())))
    });
    Ok(Condition::All(equations.collect::<Result<_, Fault>>()?))
}

/// That the input matches none of the cases.
fn matches_none(encoder: &mut Encoder, cases: &[Case], input: &[Form]) -> Result<Condition, Fault> {
    let fails = |case: &Case| encoder.formula(&case.condition, false, Subject::Input(input), 0);
    Ok(Condition::All(cases.iter().map(fails).collect::<Result<_, _>>()?))
}
