//! Turns a formula into a condition on the unknowns.
//!
//! The promise of every function here: if the formula has the wanted truth value, then the
//! condition holds, for suitable values of the unknowns that were made for it. The converse is not
//! needed, since a condition that says too little only makes a failure harder to refute. New
//! unknowns never restrict the old ones: the facts that define them can always be met.

use super::form::{Condition, Form};
use super::system::{System, TOUR};
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::model::{Factor, Formula, MOST_DEPTH, NamedSet, Term};
use crate::checker::numbers::subtract;

/// What a formula is evaluated on.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// An input, with a form for each variable.
    Input(&'a [Form]),
    /// The configuration at a place.
    Place(usize),
}

/// Adds to a system what its formulas need.
pub struct Encoder<'a, 'n, 'w> {
    pub system: &'a mut System<'n>,
    pub watch: &'a mut Watch<'w>,
}

/// The conjunction of the parts if `is_all`, and else their disjunction.
fn join(is_all: bool, parts: Vec<Condition>) -> Condition {
    if is_all { Condition::all(parts) } else { Condition::any(parts) }
}

/// That a form is at most `bound` if `wanted`, and else that it is more.
fn at_most(form: &Form, bound: i64, wanted: bool) -> Result<Condition, Fault> {
    let condition = form.at_most(bound)?;
    if wanted { Ok(condition) } else { condition.opposite() }
}

/// That a form is 0 if `wanted`, and else that it is not.
fn is_zero(form: &Form, wanted: bool) -> Result<Condition, Fault> {
    Ok(join(wanted, vec![at_most(form, -1, !wanted)?, at_most(form, 0, wanted)?]))
}

impl Encoder<'_, '_, '_> {
    /// That the formula has the truth value `wanted`. `depth` is 0 at the outside.
    pub fn formula(
        &mut self,
        formula: &Formula,
        wanted: bool,
        subject: Subject,
        depth: usize,
    ) -> Result<Condition, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        self.watch.hold(1)?;
        match formula {
            Formula::Not(inner) => self.formula(inner, !wanted, subject, depth + 1),
            Formula::And(parts) | Formula::Or(parts) => {
                let mut conditions = Vec::new();
                for part in parts {
                    conditions.push(self.formula(part, wanted, subject, depth + 1)?);
                }
                Ok(join(matches!(formula, Formula::And(_)) == wanted, conditions))
            }
            Formula::AtMost(left, right) => {
                at_most(&self.difference(left, right, subject, depth)?, 0, wanted)
            }
            Formula::Equal(left, right) => {
                is_zero(&self.difference(left, right, subject, depth)?, wanted)
            }
            Formula::Named(set) => match subject {
                Subject::Input(_) => Err(Fault::Malformed),
                Subject::Place(place) => self.named(*set, wanted, place, depth),
            },
        }
    }

    /// That an input is admitted if `wanted`, and else that it is not.
    pub fn admitted(
        &mut self,
        input: &[Form],
        wanted: bool,
        depth: usize,
    ) -> Result<Condition, Fault> {
        let protocol = self.system.net.protocol;
        let agents =
            Form::sum(input.iter().map(|variable| (-1, variable)), protocol.fewest_agents)?;
        let mut parts = vec![at_most(&agents, 0, wanted)?];
        for condition in &protocol.conditions {
            parts.push(self.formula(condition, wanted, Subject::Input(input), depth + 1)?);
        }
        Ok(join(wanted, parts))
    }

    fn difference(
        &mut self,
        left: &Term,
        right: &Term,
        subject: Subject,
        depth: usize,
    ) -> Result<Form, Fault> {
        let (left, right) = (self.term(left, subject, depth)?, self.term(right, subject, depth)?);
        Form::sum([(1, &left), (-1, &right)], 0)
    }

    fn term(&mut self, term: &Term, subject: Subject, depth: usize) -> Result<Form, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        let mut multiples = Vec::new();
        for (coefficient, factor) in &term.multiples {
            let form = match (factor, subject) {
                (Factor::Input(at), Subject::Input(input)) => item(input, *at)?.clone(),
                (Factor::Input(at), Subject::Place(_)) => {
                    item(&self.system.net.protocol.variables, *at)?;
                    Form::total([*at])
                }
                (Factor::Count(_), Subject::Input(_)) => return Err(Fault::Malformed),
                (Factor::Count(at), Subject::Place(place)) => {
                    item(&self.system.places[place], *at)?.clone()
                }
                (Factor::Quotient(inner, divisor) | Factor::Remainder(inner, divisor), _) => {
                    let inner = self.term(inner, subject, depth + 1)?;
                    let (quotient, rest) = self.system.divide(&inner, *divisor, self.watch)?;
                    if matches!(factor, Factor::Quotient(..)) { quotient } else { rest }
                }
                (Factor::Max(terms), _) => self.extreme(terms, 1, subject, depth + 1)?,
                (Factor::Min(terms), _) => self.extreme(terms, -1, subject, depth + 1)?,
                (Factor::Abs(inner), _) => {
                    let inner = self.term(inner, subject, depth + 1)?;
                    let excess = self.system.excess(inner.clone(), self.watch)?;
                    Form::sum([(2, &excess), (-1, &inner)], 0)?
                }
            };
            self.watch.hold(2 * form.terms.len() + 8)?;
            multiples.push((*coefficient, form));
        }
        Form::sum(multiples.iter().map(|(coefficient, form)| (*coefficient, form)), term.constant)
    }

    /// The largest of the terms if `sign` is 1, and the smallest if it is −1. Each term in turn
    /// moves the result by as much as it goes beyond it.
    fn extreme(
        &mut self,
        terms: &[Term],
        sign: i64,
        subject: Subject,
        depth: usize,
    ) -> Result<Form, Fault> {
        let (first, others) = terms.split_first().ok_or(Fault::Malformed)?;
        let mut result = self.term(first, subject, depth)?;
        for term in others {
            let next = self.term(term, subject, depth)?;
            let beyond = Form::sum([(sign, &next), (-sign, &result)], 0)?;
            let excess = self.system.excess(beyond, self.watch)?;
            result = Form::sum([(1, &result), (sign, &excess)], 0)?;
        }
        Ok(result)
    }

    fn named(
        &mut self,
        set: NamedSet,
        wanted: bool,
        place: usize,
        depth: usize,
    ) -> Result<Condition, Fault> {
        let net = self.system.net;
        self.watch.visit(net.size)?;
        let condition = match set {
            NamedSet::Initial => self.initial(wanted, place, depth)?,
            NamedSet::Silent => {
                let changing = (0..net.effects.len()).filter(|&rule| !net.effects[rule].is_empty());
                self.disabled(changing.collect(), wanted, place)?
            }
            NamedSet::Consensus(output) => self.consensus(output, wanted, place)?,
            NamedSet::Stable(output) => self.stable(output, wanted, place)?,
        };
        self.watch.hold(condition.size())?;
        Ok(condition)
    }

    /// Whether no agent at the place has another output, and there are agents.
    pub fn consensus(&self, output: usize, wanted: bool, place: usize) -> Result<Condition, Fault> {
        let outputs = self.system.net.outputs()?;
        let others = (0..outputs.len()).filter(|&state| outputs[state] != output);
        let others = self.system.weight_at(place, others.map(|state| (state, 1)))?;
        let mut parts = vec![at_most(&others, 0, wanted)?];
        if self.system.net.can_be_empty {
            let agents =
                self.system.weight_at(place, (0..outputs.len()).map(|state| (state, 1)))?;
            parts.push(at_most(&agents, 0, !wanted)?);
        }
        Ok(join(wanted, parts))
    }

    /// Whether none of the rules is enabled. At a member of a bottom component, this speaks of all
    /// its members at once, and else of the place.
    ///
    /// That suits `Silent`: a silent member is the only one, so all members are silent or none is.
    fn disabled(
        &mut self,
        rules: Vec<usize>,
        wanted: bool,
        place: usize,
    ) -> Result<Condition, Fault> {
        if self.system.is_in_bottom(place) {
            return at_most(&self.system.firings(TOUR, rules), 0, wanted);
        }
        let mut parts = Vec::new();
        for rule in rules {
            let left = &self.system.net.protocol.rules[rule].left;
            self.watch.hold(8 * left.len())?;
            let mut shortages = self.system.shortages(place, left)?;
            if !wanted {
                shortages = shortages.iter().map(Condition::opposite).collect::<Result<_, _>>()?;
            }
            parts.push(join(!wanted, shortages));
        }
        Ok(join(wanted, parts))
    }

    /// Whether the place is a stable consensus.
    ///
    /// A stable place is a consensus, and enables no rule that brings in another output. In a
    /// bottom component no member does, since all are reachable.
    ///
    /// An unstable member of a bottom component is no consensus, or the tour fires a rule that ends
    /// one. That rule brings in another output, or it takes the last agents away. A rule of the
    /// second kind may also fire where all is stable, so it counts only in this direction.
    ///
    /// Any other unstable place has a run to one that is no consensus. That run is a new leg. If
    /// the place is stable after all, the empty run meets its equations.
    fn stable(&mut self, output: usize, wanted: bool, place: usize) -> Result<Condition, Fault> {
        if !wanted && !self.system.is_in_bottom(place) {
            let end = self.system.add_leg(place, self.watch)?;
            return self.consensus(output, false, end);
        }
        let protocol = self.system.net.protocol;
        let outputs = self.system.net.outputs()?;
        let dissents = |side: &[(usize, i64)]| side.iter().any(|&(at, _)| outputs[at] != output);
        let spoiling = (0..protocol.rules.len()).filter(|&rule| {
            let rule = &protocol.rules[rule];
            !dissents(&rule.left) && (dissents(&rule.right) || !wanted && rule.may_leave_nobody())
        });
        let unspoilt = self.disabled(spoiling.collect(), wanted, place)?;
        Ok(join(wanted, vec![self.consensus(output, wanted, place)?, unspoilt]))
    }

    /// A place is initial if, with the leaders taken away, its agents can be shared out among the
    /// variables of their states so that the input is admitted.
    ///
    /// The first variable of a state gets what the others leave. To say that there is such an
    /// input, the others are new unknowns. To say that there is none, it is enough to say so of
    /// the one in which they are 0.
    fn initial(&mut self, wanted: bool, place: usize, depth: usize) -> Result<Condition, Fault> {
        let protocol = self.system.net.protocol;
        self.watch.hold(4 * (protocol.states + protocol.variables.len()))?;
        let mut left_over = self.system.places[place].clone();
        for &(state, leaders) in &protocol.leaders {
            left_over[state].constant = subtract(left_over[state].constant, leaders)?;
        }
        let mut input = vec![Form::default(); protocol.variables.len()];
        let mut first_variable = vec![None; protocol.states];
        for (variable, &state) in protocol.variables.iter().enumerate() {
            if first_variable[state].is_none() {
                first_variable[state] = Some(variable);
            } else if wanted {
                let share = self.system.add_unknowns(1);
                input[variable] = Form::total([share]);
                left_over[state].terms.push((share, -1));
            }
        }
        let mut parts = Vec::new();
        for (agents, first) in left_over.into_iter().zip(first_variable) {
            if let Some(variable) = first {
                parts.push(at_most(&agents, -1, !wanted)?);
                input[variable] = agents;
            } else {
                parts.push(is_zero(&agents, wanted)?);
            }
        }
        parts.push(self.admitted(&input, wanted, depth)?);
        Ok(join(wanted, parts))
    }
}
