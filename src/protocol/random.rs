//! Seeded random protocols for property tests.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// An immediate observation protocol with outputs, of 2 to `most_states` states.
///
/// Rules tend to lead upwards to a last state that converts the others, which makes every verdict
/// common. Some have leaders, plain moves, variables that share a state, or an assumption.
pub fn protocol(rng: &mut ChaCha8Rng, most_states: usize) -> Protocol {
    let size = rng.random_range(2..=most_states);
    let top = size - 1;
    let mut moves: Vec<_> =
        (0..top).filter(|_| rng.random_bool(0.6)).map(|q| (q, Some(q), q + 1)).collect();
    for _ in 0..rng.random_range(0..size + 2) {
        let source = rng.random_range(0..size);
        let destination = (source + rng.random_range(1..size)) % size;
        let observed = rng.random_bool(0.9).then(|| rng.random_range(0..size));
        moves.push((source, observed, destination));
    }
    let converts = rng.random_bool(0.6);
    if converts {
        moves.retain(|&(source, ..)| source != top);
        moves.extend((0..top).filter(|_| rng.random_bool(0.95)).map(|q| (q, Some(top), top)));
    }
    let outputs = (0..size).map(|q| if converts { q == top } else { rng.random_bool(0.5) });
    let outputs = Some(Outputs::binary(outputs.map(Output::from)));
    let rules = moves.into_iter().map(|(source, observed, destination)| Observation {
        source: StateId::new(source),
        observed: observed.map(StateId::new),
        destination: StateId::new(destination),
    });
    let inputs = inputs(rng, size);
    Protocol {
        title: "Random".into(),
        states: (0..size).map(|q| format!("s{q}")).collect(),
        rules: rules.map(Rule::from).collect(),
        outputs,
        claim: rng.random_bool(0.5).then(|| predicate(rng, inputs.variables.len(), 3).into()),
        inputs,
        ..Protocol::default()
    }
}

/// A protocol that is not immediate observation: a random one that is, with a few rules added in
/// which two agents change, or three meet.
pub fn general(rng: &mut ChaCha8Rng, most_states: usize) -> Protocol {
    let mut protocol = protocol(rng, most_states);
    let states = protocol.states.len();
    while protocol.is_immediate_observation() || rng.random_bool(0.3) {
        let agents = if rng.random_bool(0.8) { 2 } else { 3 };
        let mut side =
            || Multiset::of((0..agents).map(|_| StateId::new(rng.random_range(0..states))));
        protocol.rules.push(Rule::new(side(), side()));
    }
    protocol
}

/// A Petri net with outputs and three assertions. A third of the nets only lose agents, a third gain
/// some but are bounded by weights, and in the others any rule may turn up, with any side empty.
pub fn net(rng: &mut ChaCha8Rng) -> Protocol {
    let mut net = with_any_start(rng, |rng| protocol(rng, 4));
    net.rules.retain(|_| rng.random_bool(0.6));
    let (states, kind) = (net.states.len(), rng.random_range(0..3));
    let mut weights: Vec<Count> = (0..states).map(|_| rng.random_range(1..=3)).collect();
    (weights[0], weights[states - 1]) = (3, 1);
    let is_of_kind = |rule: &Rule| {
        let weigh =
            |side: &Multiset| side.iter().map(|(q, n)| n * weights[q.index()]).sum::<Count>();
        [rule.gain() <= 0, weigh(&rule.right) <= weigh(&rule.left), true][kind]
    };
    net.rules.retain(is_of_kind);
    let is_done =
        |net: &Protocol| if kind == 0 { net.changes_population() } else { net.can_grow() };
    while !is_done(&net) || rng.random_bool(0.4) {
        let mut side = || {
            let agents = [0, 1, 1, 1, 2, 2, 2, 3][rng.random_range(0..8)];
            Multiset::of((0..agents).map(|_| StateId::new(rng.random_range(0..states))))
        };
        let rule = Rule::new(side(), side());
        net.rules.extend((rule.left != rule.right && is_of_kind(&rule)).then_some(rule));
    }
    net.decide_on_empty_start();
    net.scheduling = Scheduling::Reactions;
    net.assertions = vec![assertion(rng, &net), assertion(rng, &net), path_assertion(rng, &net)];
    net
}

/// A protocol of `generate`, which at times gets a `start` or `start any` in place of its inputs.
/// Half of the formulas after `start` admit finitely many populations.
pub fn with_any_start(
    rng: &mut ChaCha8Rng,
    generate: impl Fn(&mut ChaCha8Rng) -> Protocol,
) -> Protocol {
    let mut protocol = generate(rng);
    let (variables, origin) = match rng.random_range(0..10) {
        0 => (protocol.states.len(), Origin::StartAny),
        1 => (2, Origin::Start(predicate(rng, 2, 3))),
        2 => {
            let few =
                |at| Formula::Atom(Comparison::simple(VariableId::new(at), Relation::AtMost, 2));
            (2, Origin::Start(Formula::And(vec![few(0), few(1), predicate(rng, 2, 2)])))
        }
        _ => return protocol,
    };
    let variable = |state| Variable { name: protocol.state_name(state).into(), state };
    let named = protocol.state_ids().take(variables).map(variable).collect();
    protocol.inputs = Inputs { variables: named, origin, ..Inputs::default() };
    protocol.claim = protocol.claim.map(|_| predicate(rng, variables, 3).into());
    protocol
}

fn inputs(rng: &mut ChaCha8Rng, states: usize) -> Inputs {
    let state = |rng: &mut ChaCha8Rng| StateId::new(rng.random_range(0..(states - 1).max(2)));
    let names = &["x", "y", "z"][..rng.random_range(1..=3)];
    let variables = names.iter().map(|&name| Variable { name: name.into(), state: state(rng) });
    let variables = variables.collect();
    let leaders = if rng.random_bool(0.2) { rng.random_range(1..=2) } else { 0 };
    Inputs {
        variables,
        leaders: Multiset::of((0..leaders).map(|_| state(rng))),
        origin: Origin::Input,
        assumption: rng.random_bool(0.15).then(|| predicate(rng, names.len(), 3)),
        may_be_empty: false,
    }
}

/// A counting predicate over the first `variables` variables, with bounds up to `largest`.
pub fn predicate(rng: &mut ChaCha8Rng, variables: usize, largest: i64) -> Predicate {
    formula(rng, 2, &mut |rng| comparison(rng, largest, variables, VariableId::new))
}

/// An assertion about `protocol`, which must have outputs.
pub fn assertion(rng: &mut ChaCha8Rng, protocol: &Protocol) -> Assertion {
    use Modality::*;
    let set = set_formula(rng, protocol);
    let modality = [Always, Reachable, EventuallyAlways, AlwaysEventually][rng.random_range(0..4)];
    Assertion { name: None, modality, set, condition: None, written: Default::default() }
}

/// The same with `eventually`, `leads to` or `until`.
pub fn path_assertion(rng: &mut ChaCha8Rng, protocol: &Protocol) -> Assertion {
    use Modality::*;
    let modality = [Eventually, LeadsTo, Until][rng.random_range(0..3)];
    let condition = (modality != Eventually).then(|| set_formula(rng, protocol));
    Assertion {
        name: None,
        modality,
        set: set_formula(rng, protocol),
        condition,
        written: Default::default(),
    }
}

fn set_formula(rng: &mut ChaCha8Rng, protocol: &Protocol) -> SetFormula {
    formula(rng, 1, &mut |rng| {
        let output = Output::from(rng.random_bool(0.5));
        match rng.random_range(0..12) {
            0 => SetAtom::Named(NamedSet::Initial),
            1 => SetAtom::Named(NamedSet::Silent),
            2 => SetAtom::Named(NamedSet::Consensus(output)),
            3 => SetAtom::Named(NamedSet::Stable(output)),
            _ => SetAtom::Counts(comparison(rng, 3, protocol.states.len(), StateId::new)),
        }
    })
}

fn formula<A>(
    rng: &mut ChaCha8Rng,
    depth: usize,
    atom: &mut impl FnMut(&mut ChaCha8Rng) -> A,
) -> Formula<A> {
    match if depth == 0 { 0 } else { rng.random_range(0..7) } {
        0..2 => Formula::Atom(atom(rng)),
        2 => formula(rng, depth - 1, atom).negated(),
        kind => {
            let parts = (0..2).map(|_| formula(rng, depth - 1, atom)).collect();
            if kind < 5 { Formula::And(parts) } else { Formula::Or(parts) }
        }
    }
}

fn comparison<V: Copy + Ord>(
    rng: &mut ChaCha8Rng,
    largest: i64,
    variables: usize,
    id: fn(usize) -> V,
) -> Comparison<V> {
    use Relation::*;
    let relation =
        [AtLeast, AtLeast, Greater, Less, AtMost, Equal, NotEqual][rng.random_range(0..7)];
    let first = rng.random_range(0..variables);
    let mut comparison = Comparison::simple(id(first), relation, rng.random_range(0..=largest));
    if variables > 1 && rng.random_bool(0.3) {
        let second = (first + rng.random_range(1..variables)) % variables;
        comparison.left.multiples.push((rng.random_range(1..=2), Factor::Variable(id(second))));
    }
    comparison
}
