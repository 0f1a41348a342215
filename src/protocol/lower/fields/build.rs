//! Builds the states that the inputs can lead to, and the rules between them.
//!
//! Each state is taken up once, and meets itself and those that were taken up before it. So a pair
//! counts as possible if each of its states is, as in `Protocol::fillable`.

use rustc_hash::FxHashMap;

use super::partners::{self, Partners};
use super::rule::{CompiledRule, RuleStatement};
use crate::diagnostic::Problem;
use crate::machine;
use crate::protocol::lower::code::{Agent, Failure};
use crate::protocol::lower::names::Names;
use crate::protocol::lower::scope::Scope;
use crate::protocol::{Chance, Multiset, Order, Rule, Scheduling, StateId};
use crate::syntax::limits;

/// The states of the agents before and after a rule. Each pair is sorted, and a single agent stands
/// twice.
type Transition = [[usize; 2]; 2];

/// The transitions of a compiled rule. Each tells whether it comes from its pair as it is sorted,
/// and whether from the reverse.
type Transitions = FxHashMap<Transition, [bool; 2]>;

/// What a rule does to a pair of states.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// Its guard does not hold.
    Excluded,
    /// Its guard holds, but the states stay as they are, or are swapped.
    Idle,
    Changes,
}

/// What has been found so far. A state is a position in `states`.
#[derive(Default)]
struct Found {
    states: Vec<Vec<i64>>,
    positions: FxHashMap<Vec<i64>, usize>,
    /// For each compiled rule.
    transitions: Vec<Transitions>,
    transition_count: usize,
}

impl<'a> Scope<'a> {
    /// Adds all states and rules to a draft that has the states of the inputs.
    pub fn build(&mut self, statements: &[RuleStatement<'a>]) -> Option<()> {
        let rules: Vec<_> = statements.iter().flat_map(|it| &it.instances).collect();
        // The probability of a written rule is for its agents as it names them.
        if self.odds.has_probability && self.draft.protocol.scheduling == Scheduling::Unstated {
            self.draft.protocol.scheduling = Scheduling::Ordered;
        }
        let mut found = self.explore(&rules)?;
        if !self.draft.protocol.is_reaction_network() {
            self.add_idle_matches(&mut found, &rules)?;
        }
        let ids =
            self.declare_in_order(&found.states, statements.first().map_or("", |it| it.at))?;
        let mut transitions = found.transitions.into_iter();
        for RuleStatement { at, label, instances } in statements {
            let first = self.draft.protocol.rules.len();
            for (rule, transitions) in instances.iter().zip(&mut transitions) {
                self.add_rules(rule, transitions, &ids)?;
            }
            if !instances.is_empty() && self.draft.protocol.rules.len() == first {
                let message = "this rule changes no agent in any state that the inputs lead to";
                self.draft.problems.add(Problem::warning(at, message));
            }
            self.draft.keep_written(*label, at, first)?;
        }
        Some(())
    }

    fn explore(&mut self, rules: &[&CompiledRule<'a>]) -> Option<Found> {
        let states: Vec<_> =
            self.draft.states.all().iter().map(|it| self.field_values[it].clone()).collect();
        let mut found = Found {
            positions: states.iter().cloned().zip(0..).collect(),
            states,
            transitions: vec![Transitions::default(); rules.len()],
            transition_count: 0,
        };
        let (mut lists, list_of_rule) = self.partner_lists(rules);
        let mut next = 0;
        while next < found.states.len() {
            self.draft.has_room(machine::ensure_room(2 * lists.len() * size_of::<usize>()))?;
            lists.iter_mut().for_each(|list| list.insert(next, &found.states));
            for (position, rule) in rules.iter().enumerate() {
                if rule.agents.len() == 1 {
                    self.try_rule(&mut found, (position, rule), [next, next])?;
                    continue;
                }
                for partner in [Agent::Second, Agent::First] {
                    self.code.place(partner.other(), &found.states[next]);
                    let list = &lists[list_of_rule[position][partner as usize]];
                    for other in
                        list.candidates(&mut self.code, rule.applies, partner, &found.states)
                    {
                        let pair =
                            if partner == Agent::Second { [next, other] } else { [other, next] };
                        self.try_rule(&mut found, (position, rule), pair)?;
                    }
                    self.count_operations(rule.at)?;
                }
            }
            next += 1;
        }
        Some(found)
    }

    /// Makes a list of partners for each order of fields that a rule needs. It also returns, for
    /// each rule and each of its agents, the position of that list.
    fn partner_lists(&self, rules: &[&CompiledRule<'a>]) -> (Vec<Partners>, Vec<[usize; 2]>) {
        let fields = &self.fields().declared;
        let (mut lists, mut positions) = (Vec::new(), FxHashMap::default());
        let of_rules = rules.iter().map(|rule| {
            [Agent::First, Agent::Second].map(|agent| {
                let order = partners::order(&self.code, [rule.guard, rule.applies], agent, fields);
                *positions.entry(order).or_insert_with_key(|order| {
                    lists.push(Partners::new(order.clone(), fields));
                    lists.len() - 1
                })
            })
        });
        let of_rules = of_rules.collect();
        (lists, of_rules)
    }

    /// Records what a rule makes of a pair of states, if it changes them.
    fn try_rule(
        &mut self,
        found: &mut Found,
        (position, rule): (usize, &CompiledRule<'a>),
        pair: [usize; 2],
    ) -> Option<()> {
        let outcome = self.apply_rule(rule, pair.map(|state| &found.states[state][..]));
        let outcome = self.draft.check(outcome)?;
        self.count_operations(rule.at)?;
        let Some(new_values) = outcome else { return Some(()) };
        // Each of the two may be a new state, which is held twice.
        self.draft.has_room(machine::ensure_room(4 * size_of_val(&new_values[0][..])))?;
        let mut transition = [pair, pair];
        for (state, values) in transition[1].iter_mut().zip(new_values) {
            *state = *found.positions.entry(values).or_insert_with_key(|values| {
                found.states.push(values.clone());
                found.states.len() - 1
            });
        }
        if rule.agents.len() == 1 {
            transition[1][1] = transition[1][0];
        }
        self.draft.check_limit(limits::STATES, found.states.len(), rule.at)?;
        let [[a, b], after] = transition;
        if after == [a, b] || after == [b, a] {
            return Some(());
        }
        self.record(found, (position, rule), transition)
    }

    /// Records a transition whose pairs are in the order of the rule's agents.
    fn record(
        &mut self,
        found: &mut Found,
        (position, rule): (usize, &CompiledRule<'a>),
        mut transition: Transition,
    ) -> Option<()> {
        let known = &mut found.transitions[position];
        if known.len() == known.capacity() {
            // A full table doubles, and keeps some of its places free.
            let bytes = 3 * known.len() * size_of::<(Transition, [bool; 2])>();
            self.draft.has_room(machine::ensure_room(bytes))?;
        }
        let is_reversed = !transition[0].is_sorted();
        transition.iter_mut().for_each(|side| side.sort_unstable());
        let orders = known.entry(transition).or_default();
        found.transition_count += usize::from(*orders == [false; 2]);
        orders[usize::from(is_reversed)] = true;
        self.draft.check_limit(limits::RULES, found.transition_count, rule.at)
    }

    /// A rule with a probability takes it wherever its guard holds, even if it changes nothing there.
    /// This records such matches as idle rules, for the pairs that a rule without one changes, which
    /// would else get too much.
    fn add_idle_matches(&mut self, found: &mut Found, rules: &[&CompiledRule<'a>]) -> Option<()> {
        if rules.iter().all(|rule| rule.weight.is_none()) {
            return Some(());
        }
        self.draft
            .has_room(machine::ensure_room(found.transition_count * size_of::<Transition>()))?;
        let is_symmetric = self.draft.protocol.scheduling == Scheduling::Symmetric;
        let (mut pairs, mut alone) = (Vec::new(), Vec::new());
        let others = rules.iter().zip(&found.transitions).filter(|(it, _)| it.weight.is_none());
        for (rule, transitions) in others {
            for (&[[a, b], _], orders) in transitions {
                if rule.agents.len() == 1 {
                    alone.push(a);
                    continue;
                }
                let both = [[a, b], [b, a]].into_iter().zip(orders);
                pairs.extend(both.filter(|&(_, &it)| it || is_symmetric).map(|(pair, _)| pair));
            }
        }
        alone.sort_unstable();
        alone.dedup();
        let states = 0..found.states.len();
        for (position, rule) in rules.iter().enumerate().filter(|(_, it)| it.weight.is_some()) {
            let with_anyone = alone.iter().flat_map(|&a| states.clone().map(move |b| [a, b]));
            let reversed = with_anyone.clone().filter(|_| is_symmetric).map(|[a, b]| [b, a]);
            for [a, b] in pairs.iter().copied().chain(with_anyone).chain(reversed) {
                let pair = if rule.agents.len() == 1 { [a, a] } else { [a, b] };
                let reverse = [pair[1], pair[0]];
                let is_idle = self.effect(rule, pair, &found.states)? == Effect::Idle;
                // Under `scheduler symmetric`, the rule has its probability once for both orders.
                let changes_reverse =
                    is_symmetric && self.effect(rule, reverse, &found.states)? == Effect::Changes;
                if is_idle && !changes_reverse {
                    self.record(found, (position, rule), [pair, pair])?;
                }
            }
        }
        Some(())
    }

    fn effect(
        &mut self,
        rule: &CompiledRule<'a>,
        pair: [usize; 2],
        states: &[Vec<i64>],
    ) -> Option<Effect> {
        let [a, b] = pair.map(|state| &states[state][..]);
        let outcome = self.apply_rule(rule, [a, b]);
        let outcome = self.draft.check(outcome)?;
        let is_matched = self.code.value(rule.guard).is_ok_and(|holds| holds != 0);
        self.count_operations(rule.at)?;
        let is_swap = |[c, d]: [Vec<i64>; 2]| rule.agents.len() == 2 && c == b && d == a;
        Some(if !is_matched {
            Effect::Excluded
        } else if outcome.is_none_or(is_swap) {
            Effect::Idle
        } else {
            Effect::Changes
        })
    }

    /// Returns the new values of the two agents, or `None` if the rule does not apply to them.
    fn apply_rule(
        &mut self,
        rule: &CompiledRule<'a>,
        old: [&[i64]; 2],
    ) -> Result<Option<[Vec<i64>; 2]>, Problem<'a>> {
        self.code.place(Agent::First, old[0]);
        self.code.place(Agent::Second, old[1]);
        let shown = |scope: &Self| {
            let each = rule.agents.iter().zip(old);
            let each =
                each.map(|(agent, it)| format!("{agent} is {}", scope.fields().state_name(it)));
            format!("this happens when {}", each.collect::<Vec<_>>().join(" and "))
        };
        let value = |scope: &mut Self, node| {
            scope.code.value(node).map_err(|failure| scope.no_value(failure).help(shown(scope)))
        };
        if value(self, rule.applies)? == 0 {
            return Ok(None);
        }
        let mut new = old.map(<[i64]>::to_vec);
        for assignment in &rule.assignments {
            let value = value(self, assignment.value)?;
            if let Some(message) = self.out_of_range(assignment.at, assignment.field, value) {
                return Err(Problem::error(assignment.at, message).help(shown(self)));
            }
            new[assignment.agent as usize][assignment.field] = value;
        }
        Ok(Some(new))
    }

    /// The error for an expression that has no value.
    pub fn no_value(&self, (node, fault): Failure) -> Problem<'a> {
        Problem::error(self.code.node(node).at, fault.message())
    }

    /// Counts the evaluations since the last call against their limit, and heeds the deadline.
    pub fn count_operations(&mut self, at: &'a str) -> Option<()> {
        let operations = self.code.take_operations();
        self.draft.count_operations(operations, at)
    }

    /// Declares the states anew, sorted by their values, and returns the id of each. The first of
    /// them are those that the inputs have declared, whose ids change.
    fn declare_in_order(&mut self, states: &[Vec<i64>], at: &'a str) -> Option<Vec<StateId>> {
        let mut order: Vec<_> = (0..states.len()).collect();
        order.sort_by_key(|&state| &states[state]);
        self.draft.states = Names::states([]);
        let mut ids = vec![StateId::new(0); states.len()];
        for state in order {
            ids[state] = self.draft.declare(&self.fields().state_name(&states[state]), at)?;
            self.fields_mut().of_state.push(states[state].clone());
        }
        let inputs = &mut self.draft.protocol.inputs;
        inputs.variables.iter_mut().for_each(|it| it.state = ids[it.state.index()]);
        inputs.leaders = inputs.leaders.iter().map(|(q, count)| (ids[q.index()], count)).collect();
        Some(ids)
    }

    /// Adds the transitions of a compiled rule. If there are several, a last index numbers them.
    fn add_rules(
        &mut self,
        rule: &CompiledRule<'a>,
        transitions: Transitions,
        ids: &[StateId],
    ) -> Option<()> {
        let bytes = transitions.len() * size_of::<(Transition, Order)>();
        self.draft.has_room(machine::ensure_room(bytes))?;
        let renamed = |side: [usize; 2]| {
            let [one, other] = side.map(|state| ids[state]);
            [one.min(other), one.max(other)]
        };
        let order = |[a, b]: [usize; 2], orders: [bool; 2]| match orders {
            [true, true] => Order::Either,
            [true, false] => Order::First(ids[a]),
            [false, _] => Order::First(ids[b]),
        };
        let transitions = transitions.into_iter();
        let mut transitions: Vec<_> =
            transitions.map(|(it, orders)| (it.map(renamed), order(it[0], orders))).collect();
        transitions.sort_unstable_by_key(|&(sides, _)| sides);
        let has_order = self.draft.protocol.scheduling == Scheduling::Ordered;
        for (&(sides, order), number) in transitions.iter().zip(1..) {
            let name = rule.name.as_ref().map(|name| match name.strip_suffix(']') {
                _ if transitions.len() == 1 => name.clone(),
                Some(open) => format!("{open},{number}]"),
                None => format!("{name}[{number}]"),
            });
            let [left, right] =
                sides.map(|side| Multiset::of(side.into_iter().take(rule.agents.len())));
            let plain = Rule::new(left, right);
            let order = Some(order).filter(|&it| has_order && it != Order::by_shape(&plain));
            let chance = Chance { weight: rule.weight, order };
            self.add_rule(name, (plain.left, plain.right), chance, rule.at)?;
        }
        Some(())
    }
}
