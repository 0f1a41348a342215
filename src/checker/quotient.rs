//! The smaller protocol that classes of states behave as.
//!
//! Every step of the protocol is a step of the quotient, or changes no class. And every step of the
//! quotient can be taken whichever members of their classes the agents are in. So a fair run of the
//! protocol is a fair run of the quotient with some configurations repeated.

use std::collections::{BTreeMap, BTreeSet};

use super::fault::{Fault, Watch, item, require};
use super::model::{
    Factor, Formula, MOST_DEPTH, Multiset, NamedSet, Property, Protocol, Rule, Term,
};
use super::net::Net;
use super::numbers::summed;

/// Classes of states that have been found to behave as a protocol of their own.
pub struct Quotient<'c> {
    /// Its states are the classes, and its rules are in ascending order. It has outputs if the members
    /// of each class have the same.
    pub protocol: Protocol,
    classes: Classes<'c>,
}

/// Lists of states, none of them empty and no state twice.
struct Classes<'c> {
    members: &'c [Vec<usize>],
    /// For each state. One without a class must never have an agent.
    class_of: Vec<Option<usize>>,
}

impl<'c> Quotient<'c> {
    pub fn new(net: &Net, members: &'c [Vec<usize>], watch: &mut Watch) -> Result<Self, Fault> {
        net.require_constant_population()?;
        watch.hold(4 * net.size)?;
        let (whole, classes) = (net.protocol, Classes::new(net, members)?);
        let variables = whole.variables.iter().map(|&state| classes.class_of[state]);
        let outputs = whole.outputs.as_ref().and_then(|outputs| {
            members.iter().map(|class| the_same(class.iter().map(|&it| outputs[it]))).collect()
        });
        let protocol = Protocol {
            states: members.len(),
            rules: classes.rules(whole)?,
            variables: variables.collect::<Option<_>>().ok_or(Fault::NoClass)?,
            leaders: classes.image(&whole.leaders)?.ok_or(Fault::NoClass)?,
            fewest_agents: whole.fewest_agents,
            conditions: whole.conditions.clone(),
            outputs,
        };
        Ok(Self { protocol, classes })
    }

    /// The class of a state that exists.
    pub fn class_of(&self, state: usize) -> Option<usize> {
        self.classes.class_of[state]
    }

    /// The same property of the quotient. Fails if it tells the members of a class apart.
    pub fn property(&self, property: &Property, watch: &mut Watch) -> Result<Property, Fault> {
        let mut over_classes = |formula| self.classes.formula(formula, watch, 0);
        Ok(match property {
            Property::Computes(_) | Property::NoInput => property.clone(),
            Property::Always(set) => Property::Always(over_classes(set)?),
            Property::Never(set) => Property::Never(over_classes(set)?),
            Property::EventuallyAlways(set) => Property::EventuallyAlways(over_classes(set)?),
            Property::AlwaysEventually(set) => Property::AlwaysEventually(over_classes(set)?),
            Property::Eventually(set) => Property::Eventually(over_classes(set)?),
            Property::LeadsTo(one, other) => {
                Property::LeadsTo(over_classes(one)?, over_classes(other)?)
            }
            Property::Until(one, other) => {
                Property::Until(over_classes(one)?, over_classes(other)?)
            }
        })
    }
}

impl<'c> Classes<'c> {
    fn new(net: &Net, members: &'c [Vec<usize>]) -> Result<Self, Fault> {
        let mut class_of = vec![None; net.protocol.states];
        for (class, states) in members.iter().enumerate() {
            require(!states.is_empty(), Fault::Malformed)?;
            for &state in states {
                let own = class_of.get_mut(state).ok_or(Fault::NoSuchItem)?;
                require(own.replace(class).is_none(), Fault::Malformed)?;
            }
        }
        Ok(Self { members, class_of })
    }

    /// Some agents by their classes, if each has one.
    fn image(&self, agents: &Multiset) -> Result<Option<Multiset>, Fault> {
        let each = agents.iter().map(|&(state, count)| Some((self.class_of[state]?, count)));
        each.collect::<Option<_>>().map(summed).transpose()
    }

    /// The images of the rules that can fire and change a class. Fails unless each is that of a rule
    /// for every choice of members on its left side.
    fn rules(&self, protocol: &Protocol) -> Result<Vec<Rule>, Fault> {
        let mut left_sides = BTreeMap::<(Multiset, Multiset), BTreeSet<&Multiset>>::new();
        for rule in &protocol.rules {
            let Some(left) = self.image(&rule.left)? else { continue };
            let right = self.image(&rule.right)?.ok_or(Fault::NoClass)?;
            if left != right {
                left_sides.entry((left, right)).or_default().insert(&rule.left);
            }
        }
        let size = |class: usize| self.members[class].len() as u64;
        let mut rules = Vec::new();
        for ((left, right), found) in left_sides {
            // A net has too few states for these to overflow.
            let choices = match left[..] {
                [(class, 1)] => size(class),
                [(class, 2)] => size(class) * (size(class) + 1) / 2,
                [(one, 1), (other, 1)] => size(one) * size(other),
                _ => return Err(Fault::NotExact),
            };
            require(found.len() as u64 == choices, Fault::NotExact)?;
            rules.push(Rule { left, right });
        }
        Ok(rules)
    }

    fn formula(
        &self,
        formula: &Formula,
        watch: &mut Watch,
        depth: usize,
    ) -> Result<Formula, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        watch.hold(4)?;
        let depth = depth + 1;
        let mut each = |parts: &[Formula]| -> Result<Vec<_>, Fault> {
            parts.iter().map(|part| self.formula(part, watch, depth)).collect()
        };
        Ok(match formula {
            Formula::And(parts) => Formula::And(each(parts)?),
            Formula::Or(parts) => Formula::Or(each(parts)?),
            Formula::Not(inner) => Formula::Not(Box::new(self.formula(inner, watch, depth)?)),
            Formula::AtMost(left, right) => {
                Formula::AtMost(self.term(left, watch, depth)?, self.term(right, watch, depth)?)
            }
            Formula::Equal(left, right) => {
                Formula::Equal(self.term(left, watch, depth)?, self.term(right, watch, depth)?)
            }
            Formula::Named(NamedSet::Consensus(_) | NamedSet::Stable(_)) => formula.clone(),
            Formula::Named(NamedSet::Initial | NamedSet::Silent) => return Err(Fault::SplitsClass),
        })
    }

    /// The term with the counts of its classes first, in ascending order, and then its other factors.
    fn term(&self, term: &Term, watch: &mut Watch, depth: usize) -> Result<Term, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        watch.hold(4 * (1 + term.multiples.len()))?;
        let mut inner = |term: &Term| self.term(term, watch, depth + 1);
        let (mut counts, mut others) = (Vec::new(), Vec::new());
        for (coefficient, factor) in &term.multiples {
            let factor = match factor {
                Factor::Count(state) => {
                    counts.push((*state, *coefficient));
                    continue;
                }
                Factor::Input(variable) => Factor::Input(*variable),
                Factor::Quotient(term, by) => Factor::Quotient(inner(term)?, *by),
                Factor::Remainder(term, by) => Factor::Remainder(inner(term)?, *by),
                Factor::Min(all) => {
                    Factor::Min(all.iter().map(&mut inner).collect::<Result<_, _>>()?)
                }
                Factor::Max(all) => {
                    Factor::Max(all.iter().map(&mut inner).collect::<Result<_, _>>()?)
                }
                Factor::Abs(term) => Factor::Abs(inner(term)?),
            };
            others.push((*coefficient, factor));
        }
        let mut weights = BTreeMap::<usize, Vec<i64>>::new();
        for (state, weight) in summed(counts)? {
            if let Some(class) = *item(&self.class_of, state)? {
                weights.entry(class).or_default().push(weight);
            }
        }
        let mut multiples = Vec::new();
        for (class, weights) in weights {
            require(weights.len() == self.members[class].len(), Fault::SplitsClass)?;
            let weight = the_same(weights.into_iter()).ok_or(Fault::SplitsClass)?;
            multiples.push((weight, Factor::Count(class)));
        }
        multiples.extend(others);
        Ok(Term { multiples, constant: term.constant })
    }
}

/// The one value that all of some values have.
fn the_same<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    values.next().filter(|first| values.all(|other| other == *first))
}
