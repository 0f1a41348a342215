//! For each kind of step, a proof that is right, and forgeries of it that are refused.
//!
//! With s states, facts 0 to s − 1 are the first marking equation, and with a bottom component the
//! next s are that of the tour. Then come `x >= 2`, the failure, and the facts of the steps.

use super::{at_most, constant, count, input, multiset, protocol, unwatched};
use crate::checker::linear::proof::{Group, Node, Order, Proof, Refutation, Step, Way};
use crate::checker::linear::system::{C, D};
use crate::checker::model::{Factor, Formula, NamedSet, Property, Protocol, Statement, Term};
use crate::checker::{Fault, Form, Net, Part, Watch, check};

const FORWARDS: Way = Way { leg: 0, backwards: false };

/// A statement with a proof.
#[derive(Clone)]
struct Claim {
    protocol: Protocol,
    property: Property,
    order: Order,
    nodes: Vec<Node>,
}

impl Claim {
    /// A claim that the checker must accept.
    #[track_caller]
    fn proved(protocol: Protocol, property: Property, order: Order, nodes: Vec<Node>) -> Self {
        let claim = Self { protocol, property, order, nodes };
        assert_eq!(claim.clone().check(), Ok(()));
        claim
    }

    fn check(self) -> Result<(), Fault> {
        let proof =
            Proof { refutations: vec![Refutation { order: self.order, nodes: self.nodes }] };
        let statement = Statement { property: self.property, at_most: None };
        unwatched(|watch| check(&Net::new(&self.protocol, watch)?, &statement, &proof, watch))
    }

    /// The fault that the checker finds after a change.
    #[track_caller]
    fn forged(&self, change: impl FnOnce(&mut Self)) -> Fault {
        let mut forgery = self.clone();
        change(&mut forgery);
        forgery.check().unwrap_err()
    }

    #[track_caller]
    fn with_step(&self, step: Step) -> Fault {
        self.forged(|claim| claim.nodes[0] = Node::Step(step))
    }

    #[track_caller]
    fn with_rule(&self, left: &[usize], right: &[usize]) -> Fault {
        self.forged(|claim| claim.protocol.rules.extend(protocol(0, &[(left, right)]).rules))
    }
}

fn sum(multipliers: &[(usize, i64)]) -> Node {
    Node::Contradiction(multipliers.to_vec())
}

/// Nothing gives state 1 an agent.
fn by_invariant() -> Claim {
    let (protocol, never_filled) = (protocol(3, &[(&[0], &[2])]), Property::Always(at_most(1, 0)));
    Claim::proved(protocol, never_filled, Order::default(), vec![sum(&[(1, 1), (4, 1)])])
}

#[test]
fn a_contradiction_must_add_up() {
    let claim = by_invariant();
    let with_sum = |multipliers| claim.forged(|claim| claim.nodes = vec![sum(multipliers)]);
    assert_eq!(with_sum(&[(4, 1)]), Fault::NoContradiction);
    assert_eq!(with_sum(&[(1, 1)]), Fault::NoContradiction);
    assert_eq!(with_sum(&[]), Fault::NoContradiction);
    assert_eq!(with_sum(&[(3, -1)]), Fault::MisusedFact);
    assert_eq!(with_sum(&[(5, 1)]), Fault::NoSuchItem);
    assert_eq!(claim.with_rule(&[2], &[1]), Fault::NoContradiction);
}

#[test]
fn every_case_needs_exactly_one_node() {
    let claim = by_invariant();
    let split = Node::Step(Step::Split(Form::total([0])));
    assert_eq!(claim.forged(|claim| claim.nodes.clear()), Fault::WrongShape);
    assert_eq!(claim.forged(|claim| claim.nodes.insert(0, split)), Fault::WrongShape);
    assert_eq!(claim.forged(|claim| claim.nodes.push(sum(&[]))), Fault::WrongShape);
    let two_goals = Property::Until(at_most(0, 0), at_most(1, 0));
    assert_eq!(claim.forged(|it| it.property = two_goals), Fault::WrongShape);
}

#[test]
fn a_split_covers_all_integers_and_only_known_unknowns() {
    // 2x = 2y + 1 has rational solutions only, once it is hidden behind a third variable.
    let term = |multiples: &[(i64, usize)], constant| Term {
        multiples: multiples.iter().map(|&(factor, at)| (factor, Factor::Input(at))).collect(),
        constant,
    };
    let conditions = vec![
        Formula::Equal(term(&[(2, 0)], 0), term(&[(2, 1), (1, 2)], 0)),
        Formula::Equal(input(2), constant(1)),
    ];
    let protocol = Protocol { variables: vec![0; 3], conditions, ..protocol(1, &[]) };
    let split = |constant| Step::Split(Form { terms: vec![(0, 1), (1, -1)], constant });
    let nodes =
        vec![Node::Step(split(-1)), sum(&[(2, 1), (4, 1), (5, 2)]), sum(&[(1, 1), (3, 1), (5, 2)])];
    let claim = Claim::proved(protocol, Property::NoInput, Order::default(), nodes);
    assert_eq!(claim.with_step(split(0)), Fault::NoContradiction);
    assert_eq!(claim.with_step(split(-2)), Fault::NoContradiction);
    assert_eq!(claim.with_step(Step::Split(Form::total([3]))), Fault::NoSuchItem);
}

#[test]
fn each_part_of_a_disjunction_is_a_case() {
    let both_empty = Property::Always(Formula::And(vec![at_most(1, 0), at_most(2, 0)]));
    let nodes =
        vec![Node::Step(Step::Or { fact: 4 }), sum(&[(1, 1), (5, 1)]), sum(&[(2, 1), (6, 1)])];
    let claim = Claim::proved(protocol(3, &[]), both_empty, Order::default(), nodes);
    assert_eq!(claim.with_step(Step::Or { fact: 3 }), Fault::MisusedFact);
    assert_eq!(claim.with_rule(&[0], &[2]), Fault::NoContradiction);
    assert_eq!(claim.forged(|claim| claim.nodes[2] = sum(&[(4, 1)])), Fault::MisusedFact);
    // A case does not inherit the alternative of the one before it.
    assert_eq!(claim.forged(|it| it.nodes[2] = it.nodes[1].clone()), Fault::NoContradiction);
}

#[test]
fn a_congruence_must_follow_from_equations() {
    let step = |modulus, equations: &[(usize, i64)]| Step::Congruence {
        form: Form::total([2]),
        modulus,
        equations: equations.to_vec(),
    };
    let not_one = Property::Never(Formula::Equal(count(1), constant(1)));
    let nodes =
        vec![Node::Step(step(2, &[(1, 1)])), sum(&[(3, 1), (5, 1)]), sum(&[(4, 1), (6, 1)])];
    let claim = Claim::proved(protocol(2, &[(&[0, 0], &[1, 1])]), not_one, Order::default(), nodes);
    assert_eq!(claim.with_rule(&[0], &[1]), Fault::NotCongruent);
    assert_eq!(claim.forged(|claim| claim.protocol.leaders = multiset(&[1])), Fault::NotCongruent);
    assert_eq!(claim.with_step(step(3, &[(1, 1)])), Fault::NotCongruent);
    assert_eq!(claim.with_step(step(0, &[(1, 1)])), Fault::Malformed);
    // Facts 3 and 4 are the two halves of an equation. Fact 2 is a lone inequality.
    assert_eq!(claim.with_step(step(2, &[(3, 1)])), Fault::NotCongruent);
    assert_eq!(claim.with_step(step(2, &[(2, 1)])), Fault::MisusedFact);
}

fn exclusion(place: usize, groups: &[(&[usize], i64)], runs: [&[&[usize]]; 2]) -> Step {
    let groups = groups.iter().map(|&(states, agents)| Group { states: states.to_vec(), agents });
    let [disabled, lesser] = runs.map(|runs| runs.iter().map(|run| run.to_vec()).collect());
    Step::Exclusion { place, groups: groups.collect(), disabled, lesser }
}

/// Leader election: in the end, state 0 has at most one agent.
fn by_dead_rule() -> Claim {
    let nodes = vec![
        Node::Step(Step::Dead(vec![(0, 1)])),
        sum(&[(6, 1)]),
        Node::Step(exclusion(D, &[(&[0], 2)], [&[&[0]], &[]])),
        sum(&[(7, 1), (8, 1)]),
        sum(&[(5, 1), (9, 1)]),
    ];
    let one_leader = Property::EventuallyAlways(at_most(0, 1));
    Claim::proved(protocol(2, &[(&[0, 0], &[0, 1])]), one_leader, Order::default(), nodes)
}

#[test]
fn a_rule_is_not_dead_if_another_undoes_it() {
    let claim = by_dead_rule();
    assert_eq!(claim.with_rule(&[1], &[0]), Fault::NoContradiction);
    assert_eq!(claim.with_step(Step::Dead(vec![(0, -1)])), Fault::NoContradiction);
    assert_eq!(claim.with_step(Step::Dead(vec![(0, 1), (0, 1)])), Fault::Malformed);
    assert_eq!(claim.with_step(Step::Dead(vec![(2, 1)])), Fault::NoSuchItem);
}

#[test]
fn an_exclusion_needs_a_run_for_every_way_to_fill_its_groups() {
    let claim = by_dead_rule();
    let with = |place, groups, disabled| {
        claim.forged(|it| it.nodes[2] = Node::Step(exclusion(place, groups, [disabled, &[]])))
    };
    assert_eq!(with(D, &[(&[0], 1)], &[&[0]]), Fault::GroupsNotCovered);
    assert_eq!(with(D, &[(&[0], 2)], &[]), Fault::GroupsNotCovered);
    assert_eq!(with(D, &[(&[0], 2)], &[&[0, 0]]), Fault::GroupsNotCovered);
    assert_eq!(with(D, &[(&[0, 1], 2)], &[&[0], &[0], &[0]]), Fault::GroupsNotCovered);
    assert_eq!(with(D, &[(&[0], 1), (&[0], 1)], &[&[0]]), Fault::Malformed);
    assert_eq!(with(D, &[], &[&[]]), Fault::Malformed);
    assert_eq!(with(0, &[(&[0], 2)], &[&[0]]), Fault::Malformed);
}

/// Agents go back and forth, so again and again state 0 is empty.
fn by_least_member() -> Claim {
    let step = exclusion(C, &[(&[0], 1)], [&[], &[&[0]]]);
    let nodes = vec![Node::Step(step), sum(&[(6, 1)]), sum(&[(5, 1), (7, 1)])];
    let order = Order { weights: vec![(0, 1)], preferred: Vec::new() };
    let protocol = protocol(2, &[(&[0], &[1]), (&[1], &[0])]);
    Claim::proved(protocol, Property::AlwaysEventually(at_most(0, 0)), order, nodes)
}

#[test]
fn only_the_least_member_has_no_run_to_something_less() {
    let claim = by_least_member();
    let with_order = |weights: &[(usize, i64)], preferred: &[usize]| {
        let order = Order { weights: weights.to_vec(), preferred: preferred.to_vec() };
        Claim { order, ..claim.clone() }.check()
    };
    assert_eq!(with_order(&[], &[1, 0]), Ok(()));
    assert_eq!(with_order(&[], &[0, 1]), Err(Fault::NotLesser));
    assert_eq!(with_order(&[(1, 1)], &[1]), Err(Fault::NotLesser));
    assert_eq!(with_order(&[], &[]), Err(Fault::NotLesser));
    assert_eq!(with_order(&[], &[1, 1]), Err(Fault::Malformed));
    assert_eq!(claim.with_step(exclusion(C, &[(&[0], 1)], [&[], &[&[0, 1]]])), Fault::NotLesser);
    assert_eq!(claim.with_step(exclusion(D, &[(&[0], 1)], [&[], &[&[0]]])), Fault::Malformed);
    let for_good = Property::EventuallyAlways(at_most(0, 0));
    assert_eq!(claim.forged(|claim| claim.property = for_good), Fault::NoContradiction);
}

/// A rule that takes two agents back to state 0 can always fire, once state 0 is empty.
fn by_reaching() -> Claim {
    let nodes = vec![
        Node::Step(Step::Reach(vec![0])),
        sum(&[(0, -1), (1, -1), (4, 1), (5, 1), (6, 1)]),
        sum(&[(7, 1)]),
    ];
    let occupied = Property::AlwaysEventually(Formula::Not(Box::new(at_most(0, 0))));
    Claim::proved(protocol(2, &[(&[1, 1], &[0, 0])]), occupied, Order::default(), nodes)
}

#[test]
fn a_run_counts_only_from_where_it_can_fire() {
    let claim = by_reaching();
    assert_eq!(claim.with_step(Step::Reach(vec![0, 0])), Fault::NoContradiction);
    assert_eq!(claim.with_step(Step::Reach(vec![1])), Fault::NoSuchItem);
    let for_good = Property::EventuallyAlways(Formula::Not(Box::new(at_most(0, 0))));
    assert_eq!(claim.forged(|claim| claim.property = for_good), Fault::NoBottomComponent);
}

#[test]
fn steps_about_a_bottom_component_are_refused_without_one() {
    let disabled = exclusion(C, &[(&[0], 1)], [&[&[0]], &[]]);
    let least = exclusion(C, &[(&[0], 1)], [&[], &[&[0]]]);
    // The second has a side leg, which must not pass for a tour.
    let unstable = Formula::Named(NamedSet::Stable(1));
    let properties = [
        Property::Always(at_most(0, 0)),
        Property::Always(unstable),
        Property::Never(at_most(0, 0)),
        Property::NoInput,
    ];
    for property in properties {
        let mut claim = Claim { property, ..by_least_member() };
        claim.protocol.outputs = Some(vec![1, 0]);
        for step in
            [Step::Dead(vec![(0, 1)]), disabled.clone(), least.clone(), Step::Reach(vec![0])]
        {
            assert_eq!(claim.with_step(step), Fault::NoBottomComponent);
        }
    }
}

#[test]
fn a_population_that_grows_may_have_no_bottom_component() {
    assert_eq!(by_dead_rule().with_rule(&[0], &[0, 1]), Fault::Unbounded);
    assert_eq!(by_least_member().with_rule(&[], &[0]), Fault::Unbounded);
}

#[test]
fn scarce_states_must_begin_scarce_and_stay_so() {
    let step = |way, caps: &[(usize, i64)]| Step::Scarce { way, caps: caps.to_vec() };
    let nodes =
        vec![Node::Step(step(FORWARDS, &[(1, 0)])), sum(&[(4, 1)]), sum(&[(1, 1), (3, 1), (5, 1)])];
    let epidemic = protocol(2, &[(&[0, 1], &[1, 1])]);
    let claim = Claim::proved(epidemic, Property::Always(at_most(1, 0)), Order::default(), nodes);
    assert_eq!(claim.with_rule(&[0, 0], &[0, 1]), Fault::NoContradiction);
    assert_eq!(
        claim.forged(|claim| claim.protocol.leaders = multiset(&[1])),
        Fault::NoContradiction
    );
    assert_eq!(
        claim.with_step(step(Way { backwards: true, ..FORWARDS }, &[(1, 0)])),
        Fault::NoContradiction
    );
    assert_eq!(claim.with_step(step(FORWARDS, &[(1, -1)])), Fault::Malformed);
    assert_eq!(claim.with_step(step(Way { leg: 1, ..FORWARDS }, &[(1, 0)])), Fault::NoSuchItem);
}

/// One leader in state 1 is too few for a rule that needs two there.
fn lonely_leader(step: Step, cases: &[Node]) -> Claim {
    let protocol = Protocol { leaders: multiset(&[1]), ..protocol(2, &[(&[0, 1, 1], &[1, 1, 1])]) };
    let nodes = [&[Node::Step(step)], cases].concat();
    Claim::proved(protocol, Property::Always(at_most(1, 1)), Order::default(), nodes)
}

#[test]
fn a_potential_must_begin_low_and_have_no_negative_weight() {
    let step = |weights: &[(usize, i64)], bound| Step::Potential {
        way: FORWARDS,
        weights: weights.to_vec(),
        bound,
    };
    let cases = [sum(&[(4, 1)]), sum(&[(5, 1)]), sum(&[(1, 1), (3, 1), (6, 1)])];
    let claim = lonely_leader(step(&[(1, 1)], 2), &cases);
    assert_eq!(claim.with_rule(&[0, 1], &[1, 1]), Fault::NoContradiction);
    assert_eq!(claim.with_step(step(&[(1, 1)], 1)), Fault::NoContradiction);
    assert_eq!(claim.with_step(step(&[(1, 1)], 3)), Fault::NoContradiction);
    assert_eq!(claim.with_step(step(&[(0, -1), (1, 2)], 3)), Fault::Malformed);
}

#[test]
fn an_enumeration_must_be_closed() {
    let step = |all: &[&[usize]]| Step::Enumeration {
        leg: 0,
        configurations: all.iter().map(|states| multiset(states)).collect(),
    };
    // Two agents are too few for the rule.
    let protocol = Protocol {
        conditions: vec![Formula::AtMost(input(0), constant(2))],
        ..protocol(2, &[(&[0, 0, 0], &[0, 0, 1])])
    };
    let nodes = vec![
        Node::Step(step(&[&[0, 0]])),
        sum(&[(3, 1), (5, 1)]),
        sum(&[(2, 1), (6, 1)]),
        sum(&[(1, 1), (4, 1), (7, 1)]),
    ];
    let claim = Claim::proved(protocol, Property::Always(at_most(1, 0)), Order::default(), nodes);
    assert_eq!(claim.with_rule(&[0, 0], &[0, 1]), Fault::NotClosed);
    assert_eq!(claim.with_step(step(&[&[0, 0, 0]])), Fault::NotClosed);
    assert_eq!(claim.with_step(step(&[&[0, 0, 0], &[0, 0, 1]])), Fault::NoContradiction);
    assert_eq!(claim.with_step(step(&[])), Fault::NoSuchItem);
}

#[test]
fn a_malformed_protocol_or_formula_is_refused() {
    let claim = by_invariant();
    let always = |formula| claim.forged(|claim| claim.property = Property::Always(formula));
    let divided = |by| Term { multiples: vec![(1, Factor::Quotient(count(0), by))], constant: 0 };
    assert_eq!(claim.with_rule(&[0], &[3]), Fault::NoSuchItem);
    assert_eq!(claim.forged(|claim| claim.protocol.variables = vec![3]), Fault::NoSuchItem);
    assert_eq!(claim.forged(|claim| claim.protocol.leaders = vec![(1, -1)]), Fault::Malformed);
    assert_eq!(claim.forged(|it| it.protocol.leaders = vec![(2, 1), (0, 1)]), Fault::Malformed);
    assert_eq!(claim.forged(|claim| claim.protocol.states = usize::MAX), Fault::Malformed);
    assert_eq!(claim.forged(|claim| claim.protocol.outputs = Some(vec![1])), Fault::Malformed);
    assert_eq!(always(at_most(3, 0)), Fault::NoSuchItem);
    assert_eq!(always(Formula::Named(NamedSet::Consensus(1))), Fault::NoSuchItem);
    assert_eq!(always(Formula::AtMost(divided(0), constant(0))), Fault::Malformed);
    assert_eq!(always(Formula::AtMost(divided(i64::MIN), constant(0))), Fault::Overflow);
    assert_eq!(always(at_most(1, i64::MIN)), Fault::Overflow);
    let deep = (0..2000).fold(at_most(1, 0), |inner, _| Formula::Not(Box::new(inner)));
    assert_eq!(always(deep), Fault::TooDeep);
}

#[test]
fn the_caller_can_stop_the_check_at_any_point() {
    let Claim { protocol, property, order, nodes } = by_dead_rule();
    let statement = Statement { property, at_most: None };
    let proof = Proof { refutations: vec![Refutation { order, nodes }] };
    let net = unwatched(|watch| Net::new(&protocol, watch)).unwrap();
    let with_questions = |mut left: usize| {
        let keep_going = &mut |_| left.checked_sub(1).map(|it| left = it).is_some();
        let watch = &mut Watch::new(keep_going);
        check(&net, &statement, &proof, watch).err().map(|fault| (fault, watch.path().to_vec()))
    };
    let faults: Vec<_> = (0..).map_while(with_questions).collect();
    assert!(faults.iter().all(|(fault, _)| *fault == Fault::Stopped));
    assert_eq!(faults.last().unwrap().1, [(Part::Refutation, 0), (Part::Node, 4)]);
}
