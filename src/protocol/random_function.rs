//! Seeded random protocols with up to four outputs, claims by cases, and assertions with `input.x`,
//! `min`, `max` and `abs`.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::*;

/// A random protocol of up to four states, a third of them not immediate observation. Half of them
/// spread their highest state, so that many settle.
pub fn protocol(rng: &mut ChaCha8Rng) -> Protocol {
    let generate = if rng.random_bool(0.33) { random::general } else { random::protocol };
    let mut protocol = random::with_any_start(rng, |rng| generate(rng, 4));
    if rng.random_bool(0.5) {
        spread_highest(rng, &mut protocol);
    }
    let values = [
        OutputValue::Number(-1),
        OutputValue::Number(1),
        OutputValue::Name("tie".into()),
        OutputValue::Name("too close".into()),
    ];
    let values = match rng.random_range(0..5) {
        0 => Outputs::binary([]).values,
        1 => values[1..].to_vec(),
        _ => values.to_vec(),
    };
    let output = |at: usize| if rng.random_bool(0.7) { at } else { rng.random_range(0..4) };
    let of_state = (0..protocol.states.len()).map(output).map(|it| Output::new(it % values.len()));
    protocol.outputs = Some(Outputs { of_state: of_state.collect(), values });
    protocol.claim = rng.random_bool(0.6).then(|| claim(rng, &protocol));
    protocol.assertions = (0..3).map(|_| assertion(rng, &protocol)).collect();
    protocol
}

/// Keeps a few of the rules, and lets each agent copy any higher state that it sees. At times it
/// copies the lower ones too, and then any output can win.
fn spread_highest(rng: &mut ChaCha8Rng, protocol: &mut Protocol) {
    let highest = |side: &Multiset| side.iter().map(|(state, _)| state).max();
    protocol.rules.retain(|it| highest(&it.left) < highest(&it.right) || rng.random_bool(0.2));
    let copies_all = rng.random_bool(0.3);
    for source in protocol.state_ids() {
        for seen in protocol.state_ids().filter(|&it| it > source || copies_all && it < source) {
            let copy = Observation { source, observed: Some(seen), destination: seen };
            protocol.rules.push(copy.into());
        }
    }
}

/// Often the cases say that the highest state of the input wins.
fn claim(rng: &mut ChaCha8Rng, protocol: &Protocol) -> Claim {
    let outputs = protocol.output_ids().len();
    let mut variables: Vec<_> = protocol.inputs.variable_ids().collect();
    variables.sort_by_key(|&it| std::cmp::Reverse(protocol.inputs.variable(it).state));
    let counted: Vec<_> = variables.iter().copied().map(Factor::Variable).collect();
    let mut cases = Vec::new();
    for &variable in &variables[..rng.random_range(1..=variables.len())] {
        let output = protocol.output(protocol.inputs.variable(variable).state).unwrap();
        let comparison = if rng.random_bool(0.6) {
            Comparison::simple(variable, Relation::AtLeast, rng.random_range(1..=2))
        } else {
            comparison(rng, &counted)
        };
        cases.push(Case { output, condition: Formula::Atom(comparison) });
    }
    if rng.random_bool(0.4) {
        cases.push(Case::otherwise(Output::new(rng.random_range(0..outputs))));
    }
    Claim { cases }
}

fn assertion(rng: &mut ChaCha8Rng, protocol: &Protocol) -> Assertion {
    let inputs: Vec<_> = protocol.inputs.variable_ids().map(Factor::Input).collect();
    let states: Vec<_> = protocol.state_ids().map(Factor::Variable).collect();
    let both = [&inputs[..], &states].concat();
    let atom = |rng: &mut ChaCha8Rng| {
        let output = Output::new(rng.random_range(0..protocol.output_ids().len()));
        Formula::Atom(match rng.random_range(0..10) {
            0 => SetAtom::Named(NamedSet::Consensus(output)),
            1 => SetAtom::Named(NamedSet::Stable(output)),
            2..4 => SetAtom::Counts(comparison(rng, &inputs)),
            4..6 => SetAtom::Counts(comparison(rng, &states)),
            _ => SetAtom::Counts(comparison(rng, &both)),
        })
    };
    let set = match rng.random_range(0..4) {
        0 => atom(rng),
        1 => Formula::And(vec![atom(rng), atom(rng)]),
        _ => Formula::Or(vec![atom(rng).negated(), atom(rng)]),
    };
    if rng.random_bool(0.75) {
        return Assertion { set, ..random::assertion(rng, protocol) };
    }
    let form = random::path_assertion(rng, protocol);
    Assertion { set, condition: form.condition.as_ref().map(|_| atom(rng)), ..form }
}

/// Mostly a term and a constant, which is a counting constraint unless the term subtracts.
pub fn comparison<V: Copy>(rng: &mut ChaCha8Rng, counted: &[Factor<V>]) -> Comparison<V> {
    use Relation::*;
    let relation = [AtLeast, Greater, Less, AtMost, Equal, NotEqual][rng.random_range(0..6)];
    let right = if rng.random_bool(0.75) {
        Term::constant(rng.random_range(0..4))
    } else {
        term(rng, counted, 1)
    };
    Comparison { left: term(rng, counted, 2), relation, right }
}

fn term<V: Copy>(rng: &mut ChaCha8Rng, counted: &[Factor<V>], depth: usize) -> Term<V> {
    let multiple = |rng: &mut ChaCha8Rng| {
        let kind = if depth == 0 { 0 } else { rng.random_range(0..20) };
        let mut inner = || term(rng, counted, depth - 1);
        let factor = match kind {
            13..15 => Factor::Min(vec![inner(), inner()]),
            15..17 => Factor::Max(vec![inner(), inner()]),
            17..19 => Factor::Abs(Box::new(inner())),
            19 => Factor::Remainder(Box::new(inner()), 2),
            _ => counted[rng.random_range(0..counted.len())].clone(),
        };
        ([1, 1, 1, 1, 1, 1, 2, -1][rng.random_range(0..8)], factor)
    };
    let length = if rng.random_bool(0.7) { 1 } else { 2 };
    let multiples = (0..length).map(|_| multiple(rng)).collect();
    Term { multiples, constant: if rng.random_bool(0.2) { rng.random_range(-2..3) } else { 0 } }
}
