//! Finds sums of bounded unknowns that the equations make a multiple of some modulus.
//!
//! The other unknowns are *free*, and their columns in the equations span a lattice. Under each of
//! its residues they vanish, which leaves a congruence on the bounded ones. Splits on a congruence
//! with an unbounded unknown could go on for ever.

use super::lattice::{LARGEST_MODULUS, Lattice, Residue};
use super::situation::Situation;
use crate::budget::Reservation;
use crate::checker::proof::{Multipliers, Step};
use crate::checker::system::System;
use crate::checker::{Form, equation_at};
use crate::linear::case::UNBOUNDED;
use crate::linear::solution::{EPSILON, Solution};
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// How many of the formulas' moduli are tried.
const MOST_MODULI: usize = 4;
/// The modulus for formulas without a division. Rules of few agents have small divisors.
const SMALL_DIVISORS: i64 = 12;

/// The equations of a system by column, and the lattices that all its cases have in common.
#[derive(Debug)]
pub struct Congruences<'s> {
    system: &'s System<'s>,
    /// The position among the facts and the constant of each equation.
    equations: Vec<(usize, i64)>,
    columns: Vec<Form>,
    /// For each modulus, the lattice of the unknowns that are neither counts nor remainders.
    lattices: Vec<(i64, Lattice)>,
    _memory: Reservation,
}

impl<'s> Congruences<'s> {
    pub fn new(system: &'s System<'s>, work: &mut Work) -> Result<Self, Halt> {
        let terms = system.legs.len() * system.net.size + 2 * system.unknowns;
        let mut all = Self {
            system,
            _memory: work.reserve(2 * terms * TERM_BYTES)?,
            equations: Vec::new(),
            columns: vec![Form::default(); system.unknowns],
            lattices: Vec::new(),
        };
        for position in 0..system.facts.len() {
            let Some(form) = equation_at(&system.facts, position) else { continue };
            work.visit(4 * form.terms.len())?;
            for &(unknown, coefficient) in &form.terms {
                all.columns[unknown].terms.push((all.equations.len(), coefficient));
            }
            all.equations.push((position, form.constant));
        }
        let mut is_free = vec![true; system.unknowns];
        system.legs.iter().for_each(|leg| is_free[leg.counts..leg.firings].fill(false));
        system.divisions.iter().for_each(|division| is_free[division.rest] = false);
        for modulus in moduli(system) {
            let free = (0..system.unknowns).filter(|&unknown| is_free[unknown]);
            let lattice = all.widened(Lattice::new(all.equations.len(), modulus), free, work)?;
            all.lattices.push((modulus, lattice));
        }
        Ok(all)
    }

    /// A step that rules the solution out, by a congruence on remainders and the bounded counts of
    /// one place. It holds whichever rules fire.
    pub fn on_counts(
        &self,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let legs = &self.system.legs;
        for (_, common) in &self.lattices {
            // Without legs there are no counts, but there may still be remainders.
            for place in 0..legs.len().max(1) {
                work.visit(8 * common.size())?;
                let counts = legs.iter().flat_map(|leg| leg.counts..leg.firings);
                let (mut bounded, free): (Vec<usize>, Vec<usize>) = counts.partition(|count| {
                    (legs[place].counts..legs[place].firings).contains(count)
                        && at.case.high(*count) != UNBOUNDED
                });
                bounded.extend(self.system.divisions.iter().map(|division| division.rest));
                let lattice = self.widened(common.clone(), free.into_iter(), work)?;
                if let Some(step) = self.against(&lattice, &bounded, solution, work)? {
                    return Ok(Some(step));
                }
            }
        }
        Ok(None)
    }

    /// A step that rules the solution out, by a congruence on all that the case bounds.
    pub fn in_case(
        &self,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let (free, bounded): (Vec<usize>, Vec<usize>) =
            (0..self.system.unknowns).partition(|&unknown| at.case.high(unknown) == UNBOUNDED);
        for &(modulus, _) in &self.lattices {
            let multiples = Lattice::new(self.equations.len(), modulus);
            let lattice = self.widened(multiples, free.iter().copied(), work)?;
            if let Some(step) = self.against(&lattice, &bounded, solution, work)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// A lattice with the columns of some unknowns. Short ones go first, which keeps it sparse.
    fn widened(
        &self,
        mut lattice: Lattice,
        unknowns: impl Iterator<Item = usize>,
        work: &mut Work,
    ) -> Result<Lattice, Halt> {
        let mut columns: Vec<&Form> = unknowns.map(|unknown| &self.columns[unknown]).collect();
        columns.sort_by_key(|column| column.terms.len());
        columns.into_iter().try_for_each(|column| lattice.add(column, work))?;
        Ok(lattice)
    }

    /// The step for the first residue whose congruence the solution violates.
    fn against(
        &self,
        lattice: &Lattice,
        bounded: &[usize],
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        for mut residue in lattice.residues() {
            work.visit(4 * lattice.size() + 24 * bounded.len())?;
            let mut form = self.strongest_form(&mut residue, bounded);
            let (modulus, value) = (residue.modulus, solution.value(&form));
            let multiple = value / modulus as f64;
            if (value - multiple.round() * modulus as f64).abs() > 100.0 * EPSILON {
                let below = (multiple.floor() as i64).checked_mul(modulus);
                form.constant =
                    below.and_then(|it| form.constant.checked_sub(it)).ok_or(Halt::Stuck)?;
                let facts = self.equations.iter().map(|&(fact, _)| fact).zip(residue.multipliers);
                let equations: Multipliers = facts.filter(|&(_, it)| it != 0).collect();
                return Ok(Some(Step::Congruence { form, modulus, equations }));
            }
        }
        Ok(None)
    }

    /// Scales a residue, and returns the form that it then makes a multiple of its modulus.
    ///
    /// The split settles most where the form says "some counts, less the remainder", since that has
    /// few values to take.
    fn strongest_form(&self, residue: &mut Residue, bounded: &[usize]) -> Form {
        let (modulus, divisions) = (residue.modulus, &self.system.divisions);
        let is_rest = |unknown| divisions.binary_search_by_key(&unknown, |it| it.rest).is_ok();
        let terms = self.form(residue, bounded).terms;
        let of_rest = terms.iter().find(|term| is_rest(term.0)).map(|term| modulus - term.1);
        let leading = of_rest.or(terms.first().map(|term| term.1));
        let factor = leading.and_then(|leading| inverse(leading, modulus)).unwrap_or(1);
        residue.multipliers.iter_mut().for_each(|it| *it = (*it * factor).rem_euclid(modulus));
        let mut form = self.form(residue, bounded);
        form.terms.iter_mut().filter(|term| is_rest(term.0)).for_each(|term| term.1 -= modulus);
        form
    }

    /// The sum of the equations under a residue, with its numbers reduced by the modulus.
    fn form(&self, residue: &Residue, bounded: &[usize]) -> Form {
        let Residue { multipliers, modulus } = residue;
        let add = |sum: i64, (row, entry): (usize, i64)| {
            (sum + multipliers[row] * entry.rem_euclid(*modulus)) % modulus
        };
        let coefficient = |unknown: usize| self.columns[unknown].terms.iter().copied().fold(0, add);
        let terms = bounded.iter().map(|&unknown| (unknown, coefficient(unknown)));
        let constant =
            self.equations.iter().map(|&(_, constant)| constant).enumerate().fold(0, add);
        Form { terms: terms.filter(|&(_, coefficient)| coefficient != 0).collect(), constant }
    }
}

fn moduli(system: &System) -> Vec<i64> {
    let mut moduli: Vec<i64> = system.divisions.iter().map(|division| division.modulus).collect();
    moduli.retain(|modulus| (2..=LARGEST_MODULUS).contains(modulus));
    moduli.sort_unstable();
    moduli.dedup();
    moduli.truncate(MOST_MODULI);
    if moduli.is_empty() { vec![SMALL_DIVISORS] } else { moduli }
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
