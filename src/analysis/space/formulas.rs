//! From a formula to its set.

use std::collections::BTreeMap;

use super::{Space, counter};
use crate::budget::Stop;
use crate::protocol::{
    ByOutput, Claim, Comparison, Direction, Formula, NamedSet, Output, Predicate, Relation, Rule,
    SetAtom, SetFormula, Shape, StateId, Threshold,
};
use crate::sets::{Counter, Engine, Interval, Minterm, intersection_of, restrict, union_of};

impl<E: Engine> Space<'_, E> {
    /// The configurations that satisfy a counting formula.
    pub fn set(&mut self, formula: &SetFormula) -> Result<E::Set, Stop> {
        self.combine(formula, &Self::atom)
    }

    /// The values of the input variables that satisfy a counting predicate.
    pub fn satisfying(&mut self, predicate: &Predicate) -> Result<E::Set, Stop> {
        self.combine(predicate, &|space, comparison| {
            space.comparison(comparison, |space, variable| {
                Some(space.layout.variables[variable.index()])
            })
        })
    }

    /// For each output, the values of the input variables for which a counting claim demands it.
    pub fn demanding(&mut self, claim: &Claim) -> Result<ByOutput<E::Set>, Stop> {
        let mut demanded = self.demanded_by(claim)?;
        let of_output = |output| demanded.remove(&output).unwrap_or_else(|| self.engine.empty());
        Ok(self.protocol.output_ids().map(of_output).collect())
    }

    /// The same for the outputs that a claim names, which need not be those of the protocol.
    pub fn demanded_by(&mut self, claim: &Claim) -> Result<BTreeMap<Output, E::Set>, Stop> {
        let (mut demanded, mut unmatched) = (BTreeMap::new(), self.engine.full());
        for case in &claim.cases {
            let matching = self.satisfying(&case.condition)?;
            let first = self.engine.intersection(&matching, &unmatched)?;
            let known = demanded.entry(case.output).or_insert_with(|| self.engine.empty());
            *known = self.engine.union(known, &first)?;
            unmatched = self.engine.difference(&unmatched, &first)?;
        }
        Ok(demanded)
    }

    /// For each output, the values of the input variables for which a counting claim demands
    /// another.
    pub fn denying(&mut self, claim: &Claim) -> Result<ByOutput<E::Set>, Stop> {
        let demanded = self.demanding(claim)?;
        let each = demanded.iter().map(|(_, set)| set.clone()).collect();
        let matched = union_of(&mut self.engine, each)?;
        demanded.iter().map(|(_, set)| self.engine.difference(&matched, set)).collect()
    }

    /// Records the set of an atom that was computed elsewhere.
    pub fn remember(&mut self, atom: SetAtom, set: E::Set) {
        if self.known.iter().all(|(known, _)| *known != atom) {
            self.known.push((atom, set));
        }
    }

    /// Lets go of the remembered sets, except for the atoms that `keep` accepts.
    pub fn retain(&mut self, keep: impl Fn(&SetAtom) -> bool) {
        self.known.retain(|(atom, _)| keep(atom));
    }

    /// The configurations in which every agent has this output. The one without agents is left out
    /// if rules change their number, and else is no population.
    pub fn consensus(&mut self, output: Output) -> Result<E::Set, Stop> {
        let dissenting = self.protocol.state_ids().filter(|&state| {
            self.considered[state.index()] && self.protocol.output(state) != Some(output)
        });
        let minterm = dissenting.map(|state| (counter(state), Interval::exactly(0))).collect();
        let agreeing = self.engine.minterm(&minterm)?;
        if self.is_immediate_observation || !self.protocol.changes_population() {
            return Ok(agreeing);
        }
        let everyone: Vec<_> = self.protocol.state_ids().map(|state| (counter(state), 1)).collect();
        let somebody = self.engine.at_least(&everyone, 1)?;
        self.engine.intersection(&agreeing, &somebody)
    }

    /// Whether some rule lets agents that all have this output give one of them another.
    pub fn can_break_consensus(&self, output: Output) -> bool {
        let agrees = |at: Counter| self.protocol.output(StateId::new(at.0)) == Some(output);
        let mut moves = self.moves.iter();
        moves.any(|(_, by)| {
            agrees(by.source) && by.observed.is_none_or(agrees) && !agrees(by.destination)
        })
    }

    /// The members of `set` in which no rule can change anything.
    pub fn silent_among(&mut self, set: &E::Set) -> Result<E::Set, Stop> {
        // A rule needs agents in two counters. The rules are filed under the lower one, so that
        // "it is empty, or all its partners are" disables many rules with one set.
        let mut partners = BTreeMap::<Counter, BTreeMap<Counter, Interval>>::new();
        for (_, by) in &self.moves {
            let other = by.observed.unwrap_or(by.source);
            let most = u64::from(by.observed == Some(by.source));
            let caps = partners.entry(by.source.min(other)).or_default();
            let cap = caps.entry(by.source.max(other)).or_insert(Interval::at_most(most));
            *cap = (*cap).min(Interval::at_most(most));
        }
        let mut quiet = Vec::new();
        for (own, caps) in partners {
            let absent = restrict(
                &mut self.engine,
                set,
                &Minterm::from_iter([(own, Interval::exactly(0))]),
            )?;
            let alone = restrict(&mut self.engine, set, &caps.into_iter().collect())?;
            quiet.push(self.engine.union(&absent, &alone)?);
        }
        for rule in self.protocol.rules.iter().filter(|rule| rule.shape() == Shape::General) {
            let needs = rule.left.iter().map(|(q, count)| (counter(q), Interval::at_least(count)));
            let enabled = self.engine.minterm(&needs.collect())?;
            quiet.push(self.engine.difference(set, &enabled)?);
        }
        quiet.push(set.clone());
        intersection_of(&mut self.engine, quiet)
    }

    fn combine<A>(
        &mut self,
        formula: &Formula<A>,
        atom: &impl Fn(&mut Self, &A) -> Result<E::Set, Stop>,
    ) -> Result<E::Set, Stop> {
        let mut each = |parts: &[Formula<A>]| -> Result<Vec<_>, Stop> {
            parts.iter().map(|part| self.combine(part, atom)).collect()
        };
        match formula {
            Formula::Atom(inner) => atom(self, inner),
            Formula::Not(inner) => {
                self.combine(inner, atom).and_then(|set| self.engine.complement(&set))
            }
            Formula::And(parts) => {
                each(parts).and_then(|sets| intersection_of(&mut self.engine, sets))
            }
            Formula::Or(parts) => each(parts).and_then(|sets| union_of(&mut self.engine, sets)),
        }
    }

    fn atom(&mut self, atom: &SetAtom) -> Result<E::Set, Stop> {
        if let Some((_, set)) = self.known.iter().find(|(known, _)| known == atom) {
            return Ok(set.clone());
        }
        let set = match atom {
            SetAtom::Counts(comparison) => {
                let if_considered =
                    |space: &Self, q: StateId| space.considered[q.index()].then(|| counter(q));
                return self.comparison(comparison, if_considered);
            }
            SetAtom::Named(NamedSet::Initial) => self.initial()?,
            SetAtom::Named(NamedSet::Silent) => self.silent_among(&self.engine.full())?,
            SetAtom::Named(NamedSet::Consensus(output)) => self.consensus(*output)?,
            SetAtom::Named(NamedSet::Stable(output)) => self.set(&SetFormula::stable(*output))?,
            SetAtom::Step(direction, inner) => {
                self.set(inner).and_then(|inner| self.step(*direction, &inner))?
            }
            SetAtom::Closure(direction, inner) => {
                self.set(inner).and_then(|inner| self.closure(*direction, &inner))?
            }
        };
        self.remember(atom.clone(), set.clone());
        Ok(set)
    }

    /// What exactly one interaction that changes something leads to, or comes from.
    fn step(&mut self, direction: Direction, set: &E::Set) -> Result<E::Set, Stop> {
        let mut all = self.engine.empty();
        for rule in self.protocol.rules.iter().filter(|rule| rule.left != rule.right) {
            let moved = self.step_by(rule, direction, set)?;
            all = self.engine.union(&all, &moved)?;
        }
        Ok(all)
    }

    /// What one firing of a rule leads to, or comes from.
    pub fn step_by(
        &mut self,
        rule: &Rule,
        direction: Direction,
        set: &E::Set,
    ) -> Result<E::Set, Stop> {
        let (taken, given) = match direction {
            Direction::Forward => (&rule.left, &rule.right),
            Direction::Backward => (&rule.right, &rule.left),
        };
        let mut moved = set.clone();
        for (state, count) in taken.iter() {
            moved = self.engine.remove(&moved, counter(state), count)?;
        }
        for (state, count) in given.iter() {
            moved = self.engine.add(&moved, counter(state), count)?;
        }
        Ok(moved)
    }

    /// The set of a counting comparison. With the values of a huge input put in, its numbers may
    /// have outgrown a counting constraint. What has no counter counts as 0.
    fn comparison<V: Copy + Ord>(
        &mut self,
        comparison: &Comparison<V>,
        counter_of: impl Fn(&Self, V) -> Option<Counter>,
    ) -> Result<E::Set, Stop> {
        let thresholds = comparison.thresholds().ok_or(Stop::Overflow)?;
        self.combine(&thresholds, &|space, Threshold { weights, relation, bound }| {
            let weights = weights.iter().filter_map(|&(v, w)| Some((counter_of(space, v)?, w)));
            let weights: Vec<_> = weights.collect();
            space.threshold(&weights, *relation, *bound)
        })
    }

    pub(super) fn threshold(
        &mut self,
        weights: &[(Counter, u64)],
        relation: Relation,
        bound: i64,
    ) -> Result<E::Set, Stop> {
        let engine = &mut self.engine;
        let mut at_least = |excess: i128| {
            engine.at_least(weights, u64::try_from(i128::from(bound) + excess).unwrap_or(0))
        };
        let (least, beyond) = match relation {
            Relation::AtLeast | Relation::Less => (at_least(0)?, None),
            Relation::Greater | Relation::AtMost => (at_least(1)?, None),
            Relation::Equal | Relation::NotEqual => (at_least(0)?, Some(at_least(1)?)),
        };
        let set = match beyond {
            Some(beyond) => engine.difference(&least, &beyond)?,
            None => least,
        };
        match relation {
            Relation::AtLeast | Relation::Greater | Relation::Equal => Ok(set),
            Relation::Less | Relation::AtMost | Relation::NotEqual => engine.complement(&set),
        }
    }
}
