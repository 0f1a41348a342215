//! What each property comes to, in terms of which configurations can reach which.
//!
//! A question about fair runs may be asked only where each configuration reaches finitely many
//! others. A fair run then ends up in a *bottom component*, whose members all reach each other and
//! nothing else, and it visits each of them again and again. Every run so far can be continued to a
//! fair one.
//!
//! All sets here are parts of one region. No rule leads out of it, so what its members can reach
//! depends on nothing outside.

use std::collections::{BTreeMap, BTreeSet};

use super::fault::{Fault, require};
use super::model::{Case, Formula, MOST_DEPTH, NamedSet, Property};
use super::net::Net;

/// A way to make one set of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Union,
    Intersection,
    Difference,
}

impl Operation {
    /// Whether something is in the result, given whether it is in each of the two.
    pub fn apply(self, in_first: bool, in_second: bool) -> bool {
        match self {
            Self::Union => in_first || in_second,
            Self::Intersection => in_first && in_second,
            Self::Difference => in_first && !in_second,
        }
    }
}

/// The parts of a region, in some representation. Every answer is exact, or a fault.
pub trait Parts {
    type Set: Clone;

    fn region(&mut self) -> Result<Self::Set, Fault>;

    fn is_empty(&self, set: &Self::Set) -> bool;

    fn combine(
        &mut self,
        operation: Operation,
        first: &Self::Set,
        second: &Self::Set,
    ) -> Result<Self::Set, Fault>;

    /// Where a comparison holds, or the members of a named set other than a stable one.
    fn atom(&mut self, atom: &Formula) -> Result<Self::Set, Fault>;

    /// Where the runs in question begin, if their input satisfies the condition. All such
    /// configurations are in the region.
    fn start(&mut self, condition: &Formula) -> Result<Self::Set, Fault>;

    /// Where a run begins that gets to `target`, and stays in `through` until then.
    fn can_reach(&mut self, through: &Self::Set, target: &Self::Set) -> Result<Self::Set, Fault>;
}

/// Something that is true or false of a configuration where runs begin.
#[derive(Clone, Copy, Debug)]
pub enum Question<'p> {
    /// The runs from there have the property.
    Has(&'p Property),
    /// It is a stable consensus on this output.
    IsStable(usize),
    /// It can reach no stable consensus.
    HasDiverged,
}

impl Question<'_> {
    /// Whether the answer depends on fair runs, and not only on what is reachable.
    pub fn is_about_fair_runs(self) -> bool {
        match self {
            Self::Has(property) => property.is_about_fair_runs(),
            Self::IsStable(_) => false,
            Self::HasDiverged => true,
        }
    }
}

/// Whether the answer is yes wherever the runs in question begin.
pub fn answer(net: &Net, parts: &mut impl Parts, question: Question) -> Result<bool, Fault> {
    let region = parts.region()?;
    let mut meaning = Meaning { net, parts, region, stable: BTreeMap::new() };
    let against = match question {
        Question::Has(Property::Computes(cases)) => return meaning.computes(cases),
        Question::Has(property) => meaning.can_violate(property)?,
        Question::IsStable(output) => {
            let stable = meaning.stable(output)?;
            meaning.not(&stable)?
        }
        Question::HasDiverged => {
            let stable = meaning.for_some_output(Meaning::stable)?;
            meaning.can_reach(&stable)?
        }
    };
    meaning.never_starts_in(&against, &Formula::TRUE)
}

struct Meaning<'a, P: Parts> {
    net: &'a Net<'a>,
    parts: &'a mut P,
    region: P::Set,
    /// The stable set of each output, once it has been asked for.
    stable: BTreeMap<usize, P::Set>,
}

impl<P: Parts> Meaning<'_, P> {
    /// Where a fair run begins that violates a property of single runs.
    fn can_violate(&mut self, property: &Property) -> Result<P::Set, Fault> {
        match property {
            Property::Never(formula) => {
                let inside = self.set(formula, 0)?;
                self.can_reach(&inside)
            }
            Property::Always(formula) => {
                let inside = self.set(formula, 0)?;
                self.can_leave(&inside)
            }
            Property::AlwaysEventually(formula) => {
                let inside = self.set(formula, 0)?;
                self.can_lose(&inside)
            }
            // A run stays in a set from some point on if it gets to where it cannot leave the set.
            Property::EventuallyAlways(formula) => {
                let inside = self.set(formula, 0)?;
                let for_ever = self.cannot_leave(&inside)?;
                self.can_lose(&for_ever)
            }
            Property::Eventually(goal) => self.can_miss(&Formula::TRUE, goal),
            Property::Until(before, goal) => self.can_miss(before, goal),
            Property::LeadsTo(cause, goal) => {
                let (cause, missing) = (self.set(cause, 0)?, self.can_miss(&Formula::TRUE, goal)?);
                let both = self.parts.combine(Operation::Intersection, &cause, &missing)?;
                self.can_reach(&both)
            }
            Property::NoInput => Ok(self.region.clone()),
            Property::Computes(_) => Err(Fault::Malformed),
        }
    }

    /// Whether each input is sure to settle on the output of the first case that it matches, and
    /// on some one output if it matches none.
    fn computes(&mut self, cases: &[Case]) -> Result<bool, Fault> {
        let mut settled = BTreeMap::new();
        let mut sure_to_settle = |this: &mut Self, output| -> Result<P::Set, Fault> {
            if let Some(known) = settled.get(&output) {
                return Ok(P::Set::clone(known));
            }
            let stable = this.stable(output)?;
            let can_lose = this.can_lose(&stable)?;
            let sure = this.not(&can_lose)?;
            settled.insert(output, sure.clone());
            Ok(sure)
        };
        let mut unmatched = Vec::new();
        let mut is_right = true;
        for Case { output, condition } in cases {
            let sure = sure_to_settle(self, *output)?;
            let unsure = self.not(&sure)?;
            let matches = Formula::And([&unmatched[..], std::slice::from_ref(condition)].concat());
            is_right &= self.never_starts_in(&unsure, &matches)?;
            unmatched.push(Formula::Not(Box::new(condition.clone())));
        }
        let sure = self.for_some_output(sure_to_settle)?;
        let unsure = self.not(&sure)?;
        Ok(is_right && self.never_starts_in(&unsure, &Formula::And(unmatched))?)
    }

    /// Where a fair run begins that never gets to `goal`, or leaves `before` first. It avoids the
    /// goal until it is outside `before`, or until the goal is out of reach.
    fn can_miss(&mut self, before: &Formula, goal: &Formula) -> Result<P::Set, Fault> {
        let (before, goal) = (self.set(before, 0)?, self.set(goal, 0)?);
        let in_reach = self.can_reach(&goal)?;
        let on_course = self.parts.combine(Operation::Intersection, &before, &in_reach)?;
        let elsewhere = self.not(&goal)?;
        let failed = self.parts.combine(Operation::Difference, &elsewhere, &on_course)?;
        self.parts.can_reach(&elsewhere, &failed)
    }

    /// Where a run begins that gets to where `set` is out of reach. From anywhere else, the set
    /// stays in reach, so every fair run visits it again and again.
    fn can_lose(&mut self, set: &P::Set) -> Result<P::Set, Fault> {
        let in_reach = self.can_reach(set)?;
        self.can_leave(&in_reach)
    }

    fn stable(&mut self, output: usize) -> Result<P::Set, Fault> {
        if let Some(known) = self.stable.get(&output) {
            return Ok(known.clone());
        }
        let consensus = self.parts.atom(&Formula::Named(NamedSet::Consensus(output)))?;
        let stable = self.cannot_leave(&consensus)?;
        self.stable.insert(output, stable.clone());
        Ok(stable)
    }

    /// The union of a set for each output that some state has, in ascending order.
    fn for_some_output(
        &mut self,
        mut set_for: impl FnMut(&mut Self, usize) -> Result<P::Set, Fault>,
    ) -> Result<P::Set, Fault> {
        let mut union = self.nothing()?;
        for &output in BTreeSet::from_iter(self.net.outputs()?) {
            let set = set_for(self, output)?;
            union = self.parts.combine(Operation::Union, &union, &set)?;
        }
        Ok(union)
    }

    /// Where a formula holds. `depth` is 0 at the outside.
    fn set(&mut self, formula: &Formula, depth: usize) -> Result<P::Set, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        let (operation, mut whole, parts) = match formula {
            Formula::And(parts) => (Operation::Intersection, self.region.clone(), &parts[..]),
            Formula::Or(parts) => (Operation::Union, self.nothing()?, &parts[..]),
            Formula::Not(inner) => {
                (Operation::Difference, self.region.clone(), std::slice::from_ref(&**inner))
            }
            Formula::Named(NamedSet::Stable(output)) => return self.stable(*output),
            Formula::Named(_) | Formula::AtMost(..) | Formula::Equal(..) => {
                return self.parts.atom(formula);
            }
        };
        for part in parts {
            let part = self.set(part, depth + 1)?;
            whole = self.parts.combine(operation, &whole, &part)?;
        }
        Ok(whole)
    }

    fn never_starts_in(&mut self, set: &P::Set, condition: &Formula) -> Result<bool, Fault> {
        let start = self.parts.start(condition)?;
        let both = self.parts.combine(Operation::Intersection, &start, set)?;
        Ok(self.parts.is_empty(&both))
    }

    fn cannot_leave(&mut self, set: &P::Set) -> Result<P::Set, Fault> {
        let can_leave = self.can_leave(set)?;
        self.not(&can_leave)
    }

    fn can_leave(&mut self, set: &P::Set) -> Result<P::Set, Fault> {
        let outside = self.not(set)?;
        self.can_reach(&outside)
    }

    fn can_reach(&mut self, target: &P::Set) -> Result<P::Set, Fault> {
        self.parts.can_reach(&self.region, target)
    }

    fn not(&mut self, set: &P::Set) -> Result<P::Set, Fault> {
        self.parts.combine(Operation::Difference, &self.region, set)
    }

    fn nothing(&mut self) -> Result<P::Set, Fault> {
        self.parts.combine(Operation::Difference, &self.region, &self.region)
    }
}
