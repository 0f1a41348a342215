//! Finds sums that the equations make a multiple of some modulus.
//!
//! The columns of the unknowns that have no bound span a lattice. In a triangular basis of it, each
//! diagonal entry above 1 gives multipliers under which all those columns vanish by a modulus. What
//! is left is a congruence on the other unknowns.

use super::situation::Situation;
use crate::checker::proof::{Multipliers, Step};
use crate::checker::system::System;
use crate::checker::{Fact, Fault, Form, gcd};
use crate::linear::case::UNBOUNDED;
use crate::linear::solution::{EPSILON, Solution};
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// A form that is always a multiple of the modulus, and the equations that show it.
#[derive(Clone, Debug)]
struct Congruence {
    form: Form,
    modulus: i64,
    equations: Multipliers,
}

/// The congruences that hold in every case. They are found when they are first asked for.
#[derive(Debug, Default)]
pub struct Congruences(Option<Vec<Congruence>>);

impl Congruences {
    /// A step that rules the solution out, by a congruence on the counts of a place.
    pub fn against(
        &mut self,
        system: &System,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        if self.0.is_none() {
            let mut all = Vec::new();
            for leg in &system.legs {
                let mut is_free = vec![true; system.unknowns];
                is_free[leg.counts..leg.firings].fill(false);
                system.divisions.iter().for_each(|division| is_free[division.rest] = false);
                all.extend(congruences(system, &is_free, work)?);
            }
            self.0 = Some(all);
        }
        Ok(self.0.iter().flatten().find_map(|congruence| congruence.against(solution)))
    }
}

/// A step that rules the solution out, by a congruence on the unknowns that this case bounds.
pub fn in_case(at: Situation, solution: &Solution, work: &mut Work) -> Result<Option<Step>, Halt> {
    let is_free: Vec<bool> =
        (0..at.system.unknowns).map(|it| at.case.high(it) == UNBOUNDED).collect();
    Ok(congruences(at.system, &is_free, work)?.iter().find_map(|it| it.against(solution)))
}

impl Congruence {
    fn against(&self, solution: &Solution) -> Option<Step> {
        let multiple = solution.value(&self.form) / self.modulus as f64;
        if (multiple - multiple.round()).abs() * self.modulus as f64 <= 100.0 * EPSILON {
            return None;
        }
        let below = (multiple.floor() as i64).checked_mul(self.modulus)?;
        let form = Form { constant: self.form.constant.checked_sub(below)?, ..self.form.clone() };
        Some(Step::Congruence { form, modulus: self.modulus, equations: self.equations.clone() })
    }
}

/// The congruences in which no free unknown appears. Where numbers overflow, there are none.
fn congruences(
    system: &System,
    is_free: &[bool],
    work: &mut Work,
) -> Result<Vec<Congruence>, Halt> {
    let found = Lattice::of(system, is_free, work).and_then(|lattice| {
        let rows =
            (0..lattice.basis.len()).filter(|&row| lattice.diagonal(row).is_some_and(|it| it > 1));
        rows.map(|row| lattice.congruence(system, row, work)).collect()
    });
    if matches!(found, Err(Halt::Stuck)) { Ok(Vec::new()) } else { found }
}

/// A triangular basis. A vector is a form whose unknowns are the positions of facts.
struct Lattice {
    /// For each fact, the vector whose first entry is there.
    basis: Vec<Option<Form>>,
}

impl Lattice {
    fn of(system: &System, is_free: &[bool], work: &mut Work) -> Result<Self, Halt> {
        let _memory = work.reserve((system.legs.len() + 1) * system.net.size * 4 * TERM_BYTES)?;
        let mut columns = vec![Form::default(); system.unknowns];
        for (row, fact) in system.facts.iter().enumerate() {
            let Fact::Equation(form) = fact else { continue };
            work.visit(4 * form.terms.len())?;
            for &(unknown, coefficient) in form.terms.iter().filter(|term| is_free[term.0]) {
                columns[unknown].terms.push((row, coefficient));
            }
        }
        columns.sort_by_key(|column| column.terms.len());
        let mut lattice = Self { basis: vec![None; system.facts.len()] };
        for column in columns {
            lattice.add(column, work)?;
        }
        Ok(lattice)
    }

    /// Runs Euclid's algorithm on the first entries, until the vector is 0 or has a row to itself.
    fn add(&mut self, mut vector: Form, work: &mut Work) -> Result<(), Halt> {
        while let Some(&(row, entry)) = vector.terms.first() {
            let Some(known) = &mut self.basis[row] else {
                self.basis[row] = Some(vector);
                break;
            };
            work.visit(24 + 4 * (vector.terms.len() + known.terms.len()))?;
            match entry
                .checked_div(known.terms[0].1)
                .and_then(i64::checked_neg)
                .ok_or(Halt::Stuck)?
            {
                0 => std::mem::swap(known, &mut vector),
                times => vector = Form::sum([(1, &vector), (times, &*known)], 0)?,
            }
        }
        Ok(())
    }

    fn diagonal(&self, row: usize) -> Option<u64> {
        self.basis[row].as_ref().map(|vector| vector.terms[0].1.unsigned_abs())
    }

    /// Multipliers under which the vector of a row sums to the modulus, and all others to 0.
    fn multipliers(&self, last: usize) -> Option<(Vec<i64>, i64)> {
        let mut multipliers = vec![0_i64; self.basis.len()];
        multipliers[last] = 1;
        let mut modulus = i64::try_from(self.diagonal(last)?).ok()?;
        for (row, vector) in self.basis[..last].iter().enumerate().rev() {
            let Some(vector) = vector else { continue };
            let mut terms = vector.terms[1..].iter();
            let rest = terms.try_fold(0_i64, |sum, &(at, entry)| {
                sum.checked_add(multipliers[at].checked_mul(entry)?)
            })? % modulus;
            let diagonal = vector.terms[0].1;
            let common = gcd(rest.unsigned_abs(), diagonal.unsigned_abs()) as i64;
            let scale = diagonal.checked_abs()? / common;
            if scale > 1 {
                modulus = modulus.checked_mul(scale)?;
                multipliers.iter_mut().for_each(|multiplier| *multiplier *= scale);
            }
            multipliers[row] = -rest / common * diagonal.signum() % modulus;
        }
        Some((multipliers, modulus))
    }

    fn congruence(&self, system: &System, row: usize, work: &mut Work) -> Result<Congruence, Halt> {
        work.visit(8 * system.net.size * system.legs.len())?;
        let (multipliers, modulus) = self.multipliers(row).ok_or(Halt::Stuck)?;
        let sum_for = |factor: i64| -> Result<(Form, Multipliers), Fault> {
            let scaled = |multiplier: i64| {
                (i128::from(multiplier) * i128::from(factor)).rem_euclid(modulus.into()) as i64
            };
            let equations = multipliers.iter().copied().map(scaled).enumerate();
            let equations: Multipliers = equations.filter(|&(_, it)| it != 0).collect();
            let multiples = equations.iter().filter_map(|&(fact, it)| match &system.facts[fact] {
                Fact::Equation(form) => Some((-it, &**form)),
                _ => None,
            });
            let sum = Form::sum(multiples, 0)?;
            let terms = sum.terms.iter().map(|&(unknown, it)| (unknown, it.rem_euclid(modulus)));
            let negated = equations.into_iter().map(|(fact, it)| (fact, -it)).collect();
            Ok((Form::new(terms.collect(), sum.constant.rem_euclid(modulus))?, negated))
        };
        // The split is strongest where the form says "some counts, less the remainder".
        let is_rest = |unknown: usize| system.divisions.iter().any(|it| it.rest == unknown);
        let (form, _) = sum_for(1)?;
        let leading = form.terms.iter().find(|term| is_rest(term.0)).map(|term| modulus - term.1);
        let factor = leading.or(form.terms.first().map(|term| term.1));
        let (mut form, equations) =
            sum_for(factor.and_then(|it| inverse(it, modulus)).unwrap_or(1))?;
        form.terms.iter_mut().filter(|term| is_rest(term.0)).for_each(|term| term.1 -= modulus);
        Ok(Congruence { form, modulus, equations })
    }
}

/// The number whose product with this one is 1 by the modulus, if there is one.
fn inverse(number: i64, modulus: i64) -> Option<i64> {
    let (mut previous, mut current) = ((modulus, 0), (number, 1));
    while current.0 != 0 {
        let times = previous.0 / current.0;
        (previous, current) = (current, (previous.0 % current.0, previous.1 - times * current.1));
    }
    (previous.0 == 1).then_some(previous.1)
}
