//! The sums of whole multiples of some vectors, by a modulus.
//!
//! The basis is kept in Hermite normal form: it is triangular, and each entry is less than the
//! first entry of its row's vector. So numbers stay small, and vectors mostly stay short.

use crate::checker::{Form, gcd};
use crate::linear::work::{Halt, Work};

/// The largest modulus. Products of two entries must fit an `i64`, with room to add them up.
pub const LARGEST_MODULUS: i64 = 1 << 30;

/// A lattice. Its vectors are forms without a constant, whose unknowns are the rows.
#[derive(Clone, Debug)]
pub struct Lattice {
    modulus: i64,
    /// For each row, the vector of the basis whose first entry is there. That divides the modulus.
    basis: Vec<Form>,
}

/// A multiplier for each row, under which each vector of a lattice sums to a multiple of the modulus.
#[derive(Debug)]
pub struct Residue {
    pub multipliers: Vec<i64>,
    pub modulus: i64,
}

impl Lattice {
    /// The lattice of all vectors whose entries are multiples of the modulus.
    pub fn new(rows: usize, modulus: i64) -> Self {
        let multiple = |row| Form { terms: vec![(row, modulus)], constant: 0 };
        Self { modulus, basis: (0..rows).map(multiple).collect() }
    }

    /// How many entries the basis has.
    pub fn size(&self) -> usize {
        self.basis.iter().map(|vector| vector.terms.len()).sum()
    }

    fn first_entry(&self, row: usize) -> i64 {
        self.basis[row].terms[0].1
    }

    /// Runs Euclid's algorithm on the first entries of the vector and the basis, until it is 0.
    pub fn add(&mut self, vector: &Form, work: &mut Work) -> Result<(), Halt> {
        let mut vector = vector.clone();
        self.wrap(&mut vector, 0);
        vector = self.reduced(vector, 0, work)?;
        let mut changed = None;
        while let Some(&(row, _)) = vector.terms.first() {
            let replaced = std::mem::replace(&mut self.basis[row], vector);
            vector = self.reduced(replaced, 0, work)?;
            changed = Some(row);
        }
        for row in (0..changed.unwrap_or(0)).rev() {
            let vector = std::mem::take(&mut self.basis[row]);
            self.basis[row] = self.reduced(vector, 1, work)?;
        }
        Ok(())
    }

    /// Takes vectors of the basis off a vector, until its entries after the first `kept` are small.
    fn reduced(&self, mut vector: Form, kept: usize, work: &mut Work) -> Result<Form, Halt> {
        let mut position = kept;
        work.visit(vector.terms.len())?;
        while let Some(&(row, entry)) = vector.terms.get(position) {
            if entry < self.first_entry(row) {
                position += 1;
                continue;
            }
            work.visit(24 + 4 * (vector.terms.len() + self.basis[row].terms.len()))?;
            let times = entry / self.first_entry(row);
            vector = Form::sum([(1, &vector), (-times, &self.basis[row])], 0)?;
            self.wrap(&mut vector, position);
        }
        Ok(vector)
    }

    /// Replaces the entries after the first `kept` by their remainders.
    fn wrap(&self, vector: &mut Form, kept: usize) {
        vector.terms[kept..].iter_mut().for_each(|term| term.1 = term.1.rem_euclid(self.modulus));
        vector.terms.retain(|&(_, entry)| entry != 0);
    }

    /// A residue for each vector of the basis whose first entry is not 1.
    pub fn residues(&self) -> impl Iterator<Item = Residue> {
        (0..self.basis.len()).filter(|&row| self.first_entry(row) > 1).map(|row| self.residue(row))
    }

    /// Solves for the multipliers from a row backwards. Those of later rows are 0.
    fn residue(&self, last: usize) -> Residue {
        let mut multipliers = vec![0; self.basis.len()];
        multipliers[last] = self.modulus / self.first_entry(last);
        for row in (0..last).rev() {
            let later = self.basis[row].terms[1..].iter();
            let rest =
                later.fold(0, |sum, &(at, entry)| (sum + multipliers[at] * entry) % self.modulus);
            // The first entry divides this, since the lattice has all multiples of the modulus.
            multipliers[row] = (self.modulus - rest) % self.modulus / self.first_entry(row);
        }
        let divisors = multipliers.iter().map(|multiplier| multiplier.unsigned_abs());
        let common = divisors.fold(self.modulus.unsigned_abs(), gcd) as i64;
        multipliers.iter_mut().for_each(|multiplier| *multiplier /= common);
        Residue { multipliers, modulus: self.modulus / common }
    }
}
