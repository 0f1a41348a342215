//! Finds weights that some rules lower and none raises. Those rules are dead in a bottom component.

use rustc_hash::FxHashMap;

use super::scarce::Blockage;
use super::situation::{Situation, covers, sparse};
use crate::budget::Reservation;
use crate::checker::proof::{Step, Way};
use crate::checker::system::{C, D, TOUR};
use crate::checker::{Form, Net, gcd, weigh};
use crate::linear::simplex::{self, Column, Outcome, Row, whole_numbers};
use crate::linear::solution::Solution;
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// The bytes of answers that are remembered, beyond which all are forgotten.
const MOST_REMEMBERED: usize = 16 << 20;

/// Remembers the answer for each set of rules, since many cases allow the same ones.
pub struct DeadRules<'s> {
    net: &'s Net<'s>,
    known: FxHashMap<Vec<u64>, Option<Vec<i64>>>,
    bytes: usize,
    memory: Reservation,
}

impl<'s> DeadRules<'s> {
    pub fn new(net: &'s Net<'s>, work: &mut Work) -> Result<Self, Halt> {
        Ok(Self { net, known: FxHashMap::default(), bytes: 0, memory: work.reserve(0)? })
    }

    /// A step by which some of the rules that the tour may still fire are dead.
    pub fn step(&mut self, at: Situation, work: &mut Work) -> Result<Option<Step>, Halt> {
        Ok(self.weights(&at.allowed(TOUR), work)?.map(|weights| Step::Dead(sparse(&weights))))
    }

    /// A `Scarce` step on the states that the solution leaves scarce at C. It is taken if, without
    /// the rules that they block, a rule is dead that the solution fires or enables. Protocols that
    /// work in stages need this.
    pub fn after_scarcity(
        &mut self,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let way = Way { leg: TOUR, backwards: false };
        let [least, failing] = [C, D].map(|place| solution.rounded_up(&at.system.places[place]));
        let (mut rules, fired) = (at.allowed(TOUR), at.fired(TOUR, solution));
        work.visit(self.net.size)?;
        let is_needed = |rule: &usize| {
            let need = at.need(way, *rule);
            fired.binary_search(rule).is_ok() || covers(&least, need) || covers(&failing, need)
        };
        if !rules.iter().any(is_needed) {
            return Ok(None);
        }
        let blockage = Blockage::new(at, way, least.clone(), &rules, work)?;
        rules.retain(|rule| blockage.blocked.binary_search(rule).is_err());
        while let Some(weights) = self.weights(&rules, work)? {
            let lowers = |rule: &mut usize| weigh(&weights, &self.net.effects[*rule]) != Ok(0);
            if rules.extract_if(.., lowers).filter(is_needed).count() > 0 {
                return Ok(Some(Step::Scarce { way, caps: blockage.caps(at, way) }));
            }
        }
        Ok(None)
    }

    /// A weight for each state, such that some of the rules lower them and none raises them.
    fn weights(&mut self, rules: &[usize], work: &mut Work) -> Result<Option<Vec<i64>>, Halt> {
        work.visit(2 * self.net.effects.len())?;
        let mut set = vec![0_u64; self.net.effects.len().div_ceil(64)];
        rules.iter().for_each(|rule| set[rule / 64] |= 1 << (rule % 64));
        if let Some(known) = self.known.get(&set) {
            return Ok(known.clone());
        }
        let weights = match self.of_one_state(rules, work)? {
            Some(weights) => Some(weights),
            None => self.by_program(rules, work)?,
        };
        if self.bytes > MOST_REMEMBERED {
            (self.known, self.bytes) = (FxHashMap::default(), 0);
        }
        self.bytes += 8 * (set.len() + self.net.protocol.states + 16);
        self.memory.resize(self.bytes)?;
        self.known.insert(set, weights.clone());
        Ok(weights)
    }

    /// The count of a state that only falls, or only rises. Of these, it takes the one that most
    /// rules change.
    fn of_one_state(&self, rules: &[usize], work: &mut Work) -> Result<Option<Vec<i64>>, Halt> {
        let states = self.net.protocol.states;
        work.visit(states + 4 * rules.len())?;
        let (mut taking, mut adding) = (vec![0_usize; states], vec![0_usize; states]);
        for &(state, gain) in rules.iter().flat_map(|&rule| &self.net.effects[rule]) {
            *if gain < 0 { &mut taking[state] } else { &mut adding[state] } += 1;
        }
        let monotone =
            (0..states).rev().filter(|&state| (taking[state] == 0) != (adding[state] == 0));
        Ok(monotone.max_by_key(|&state| taking[state] + adding[state]).map(|state| {
            let mut weights = vec![0; states];
            weights[state] = if taking[state] > 0 { 1 } else { -1 };
            weights
        }))
    }

    /// Asks for firings of all the rules whose effects cancel. If there are none, the multipliers
    /// that show it are the weights. This way round, the program has only a row for each state.
    fn by_program(&self, rules: &[usize], work: &mut Work) -> Result<Option<Vec<i64>>, Halt> {
        let _memory = work.reserve(2 * self.net.size * TERM_BYTES)?;
        work.visit(8 * rules.len())?;
        let mut forms = vec![Form::default(); self.net.protocol.states];
        for (column, &rule) in rules.iter().enumerate() {
            for &(state, gain) in &self.net.effects[rule] {
                forms[state].terms.push((column, gain));
            }
        }
        let rows: Vec<Row> = forms.iter().map(|form| Row { form, is_equation: true }).collect();
        let columns: Vec<Column> = (0..rules.len()).map(|_| Column::at_least(1.0, 1.0)).collect();
        let Outcome::Infeasible(multipliers) =
            simplex::solve(&columns, &rows, &mut Vec::new(), work)?
        else {
            return Ok(None);
        };
        let Some(mut weights) = whole_numbers(&multipliers) else { return Ok(None) };
        let involved: Vec<usize> =
            (0..forms.len()).filter(|&at| !forms[at].terms.is_empty()).collect();
        let gain = |rule: usize| self.net.effects[rule].iter().map(|it| i128::from(it.1)).sum();
        if rules.iter().all(|&rule| matches!(gain(rule), 0_i128)) {
            simplify(&mut weights, &involved);
        }
        let changes = rules.iter().map(|&rule| weigh(&weights, &self.net.effects[rule]));
        let changes = changes.collect::<Result<Vec<i64>, _>>()?;
        let is_right = changes.iter().all(|&it| it <= 0) && changes.iter().any(|&it| it < 0);
        Ok(is_right.then_some(weights))
    }
}

/// Shifts the weights of the states that rules involve so that most are 0, and scales them down.
/// The rules must keep the number of agents, so that a shift changes nothing for them.
fn simplify(weights: &mut [i64], involved: &[usize]) {
    let mut sorted: Vec<i64> = involved.iter().map(|&state| weights[state]).collect();
    sorted.sort_unstable_by(|one, other| other.cmp(one));
    let commonest = sorted.chunk_by(i64::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0]);
    involved.iter().for_each(|&state| weights[state] -= commonest);
    let divisor = weights.iter().fold(0, |divisor, weight| gcd(divisor, weight.unsigned_abs()));
    weights.iter_mut().for_each(|weight| *weight /= divisor.max(1) as i64);
}
