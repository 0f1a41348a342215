//! The unknowns that describe a failure, and the equations that hold among them.
//!
//! A *place* is a configuration on the way to the failure. Place 0 is where the input starts. A
//! *leg* is a run from one place to a new one: leg 0 ends in place 1, leg 1 in place 2, and so on.
//! The unknowns are numbered in the order in which they are made, the input variables first.

use std::sync::Arc;

use super::form::{Condition, Fact, Form};
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::net::Net;
use crate::checker::numbers::multiply;

/// The place where the input starts.
pub const START: usize = 0;
/// The place where the first leg ends. In a bottom component, it is a least member.
pub const C: usize = 1;
/// With a bottom component, the place where the second leg ends.
pub const D: usize = 2;
/// With a bottom component, the leg that fires exactly the rules that are enabled somewhere in it.
pub const TOUR: usize = 1;

/// Where the unknowns and equations of a leg are.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// The place where it begins.
    pub from: usize,
    /// The first of the unknowns that count the agents of each state at its end.
    pub counts: usize,
    /// The first of the unknowns that say how often each rule fires.
    pub firings: usize,
    /// The first of the facts that are its marking equation, one for each state.
    pub equations: usize,
}

/// Two unknowns, defined by `dividend = modulus · quotient + rest` and `rest < modulus`.
#[derive(Clone, Debug)]
pub struct Division {
    pub dividend: Form,
    pub modulus: i64,
    pub quotient: usize,
    pub rest: usize,
}

/// An unknown and the next one, defined by `form = above − next`, and by one of them being 0. So
/// `above` is the larger of the form and 0.
#[derive(Clone, Debug)]
pub struct Excess {
    pub form: Form,
    pub above: usize,
}

/// Facts that have a solution in natural numbers if a goal's failure exists.
#[derive(Debug)]
pub struct System<'n> {
    pub net: &'n Net<'n>,
    /// How many unknowns there are.
    pub unknowns: usize,
    pub facts: Vec<Fact>,
    /// For each place, the number of agents in each state.
    pub places: Vec<Vec<Form>>,
    pub legs: Vec<Leg>,
    pub divisions: Vec<Division>,
    pub excesses: Vec<Excess>,
    /// Whether `C` and `D` lie in a bottom component, and `TOUR` goes through it.
    pub has_bottom: bool,
    /// What is wrong with the last place that the goal speaks of. It is among the facts.
    pub failure: Condition,
    /// A condition on `C` that would be true with any member of the bottom component in its stead.
    pub throughout: Option<Condition>,
}

impl<'n> System<'n> {
    /// A system with the input variables, the place where they start, and no facts.
    pub(super) fn new(net: &'n Net<'n>, watch: &mut Watch) -> Result<Self, Fault> {
        let protocol = net.protocol;
        watch.hold(2 * protocol.states + protocol.variables.len())?;
        let leaders = net.weights(&protocol.leaders)?;
        let mut start: Vec<Form> = leaders.into_iter().map(Form::constant).collect();
        for (variable, &state) in protocol.variables.iter().enumerate() {
            start[state].terms.push((variable, 1));
        }
        Ok(Self {
            net,
            unknowns: protocol.variables.len(),
            facts: Vec::new(),
            places: vec![start],
            legs: Vec::new(),
            divisions: Vec::new(),
            excesses: Vec::new(),
            has_bottom: false,
            failure: Condition::TRUE,
            throughout: None,
        })
    }

    /// Whether a place is known to be a member of a bottom component.
    pub(super) fn is_in_bottom(&self, place: usize) -> bool {
        self.has_bottom && (place == C || place == D)
    }

    /// Makes `count` unknowns, and returns the first.
    pub(super) fn add_unknowns(&mut self, count: usize) -> usize {
        self.unknowns += count;
        self.unknowns - count
    }

    /// Adds a leg that begins at `from`, and returns the place where it ends.
    ///
    /// Every run meets the marking equation: in each state, the agents at the beginning plus the
    /// effects of all firings, less the agents at the end, are 0.
    pub(super) fn add_leg(&mut self, from: usize, watch: &mut Watch) -> Result<usize, Fault> {
        let states = self.net.protocol.states;
        watch.hold(self.net.size + 8 * states)?;
        let counts = self.add_unknowns(states);
        let firings = self.add_unknowns(self.net.effects.len());
        self.legs.push(Leg { from, counts, firings, equations: self.facts.len() });
        let mut equations = self.places[from].clone();
        for (state, equation) in equations.iter_mut().enumerate() {
            equation.terms.push((counts + state, -1));
        }
        for (rule, effect) in self.net.effects.iter().enumerate() {
            watch.visit(effect.len())?;
            for &(state, gain) in effect {
                equations[state].terms.push((firings + rule, gain));
            }
        }
        self.facts.extend(equations.into_iter().map(|form| Fact::Equation(Arc::new(form))));
        self.places.push((0..states).map(|state| Form::total([counts + state])).collect());
        Ok(self.legs.len())
    }

    /// The Euclidean quotient and remainder of a form, as forms.
    ///
    /// The form may be negative, and unknowns may not. So it is first written as
    /// `modulus · whole + dividend`, where the dividend's coefficients and constant are from 0 to
    /// `modulus − 1`. The dividend is never negative, and its quotient is a natural number.
    pub(super) fn divide(
        &mut self,
        form: &Form,
        divisor: i64,
        watch: &mut Watch,
    ) -> Result<(Form, Form), Fault> {
        require(divisor != 0, Fault::Malformed)?;
        watch.hold(2 * form.terms.len() + 16)?;
        watch.visit(self.divisions.len())?;
        let modulus = multiply(divisor, divisor.signum())?;
        let part = |of: fn(i64, i64) -> i64| {
            let terms = form.terms.iter().map(|&(unknown, factor)| (unknown, of(factor, modulus)));
            Form::new(terms.collect(), of(form.constant, modulus))
        };
        let (whole, dividend) = (part(i64::div_euclid)?, part(i64::rem_euclid)?);
        let known =
            self.divisions.iter().find(|it| it.modulus == modulus && it.dividend == dividend);
        let (quotient, rest) = match known {
            Some(division) => (division.quotient, division.rest),
            None => self.add_division(dividend, modulus)?,
        };
        let sign = divisor.signum();
        Ok((Form::sum([(sign, &whole), (sign, &Form::total([quotient]))], 0)?, Form::total([rest])))
    }

    fn add_division(&mut self, dividend: Form, modulus: i64) -> Result<(usize, usize), Fault> {
        let (quotient, rest) = (self.add_unknowns(1), self.add_unknowns(1));
        let mut equation = dividend.clone();
        equation.terms.extend([(quotient, -modulus), (rest, -1)]);
        self.facts.push(Fact::Equation(Arc::new(equation)));
        Form::total([rest]).at_most(modulus - 1)?.add_to(&mut self.facts);
        self.divisions.push(Division { dividend, modulus, quotient, rest });
        Ok((quotient, rest))
    }

    /// The larger of a form and 0, as a form.
    pub(super) fn excess(&mut self, form: Form, watch: &mut Watch) -> Result<Form, Fault> {
        watch.hold(2 * form.terms.len() + 32)?;
        watch.visit(self.excesses.len())?;
        if let Some(known) = self.excesses.iter().find(|excess| excess.form == form) {
            return Ok(Form::total([known.above]));
        }
        let (above, below) = (self.add_unknowns(1), self.add_unknowns(1));
        let mut equation = form.clone();
        equation.terms.extend([(above, -1), (below, 1)]);
        self.facts.push(Fact::Equation(Arc::new(equation)));
        let is_zero = |unknown| Form::total([unknown]).at_most(0);
        Condition::any(vec![is_zero(above)?, is_zero(below)?]).add_to(&mut self.facts);
        self.excesses.push(Excess { form, above });
        Ok(Form::total([above]))
    }

    /// The weight of the configuration at a place.
    pub fn weight_at(
        &self,
        place: usize,
        weights: impl IntoIterator<Item = (usize, i64)>,
    ) -> Result<Form, Fault> {
        let counts = item(&self.places, place)?;
        let multiples =
            weights.into_iter().map(|(state, weight)| Ok((weight, item(counts, state)?)));
        Form::sum(multiples.collect::<Result<Vec<_>, Fault>>()?, 0)
    }

    /// How often some rules fire in a leg, together.
    pub(super) fn firings(&self, leg: usize, rules: impl IntoIterator<Item = usize>) -> Form {
        Form::total(rules.into_iter().map(|rule| self.legs[leg].firings + rule))
    }

    /// One alternative for each state of a multiset: that the place has too few agents there.
    pub(super) fn shortages(
        &self,
        place: usize,
        multiset: &[(usize, i64)],
    ) -> Result<Vec<Condition>, Fault> {
        let counts = &self.places[place];
        multiset.iter().map(|&(state, agents)| counts[state].at_most(agents - 1)).collect()
    }
}
