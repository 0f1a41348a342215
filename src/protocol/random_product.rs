//! Random products of two protocols, for tests.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::{
    Counted, Factor, Formula, Multiset, Observation, Output, Outputs, Protocol, Rule, SetAtom,
    Shape, StateId, random,
};

/// Two random protocols in one agent, on the same variables, with any function of their outputs.
/// At times it has a further rule, after which it is a product no longer.
pub fn protocol(rng: &mut ChaCha8Rng) -> Protocol {
    let (mut product, other) = (random::protocol(rng, 3), random::protocol(rng, 3));
    let first = product.clone();
    let pair =
        |one: StateId, two: StateId| StateId::new(one.index() * other.states.len() + two.index());
    let pairs: Vec<_> =
        first.state_ids().flat_map(|one| other.state_ids().map(move |two| (one, two))).collect();
    product.states = pairs.iter().map(|it| format!("p{}", pair(it.0, it.1).index())).collect();
    product.rules.clear();
    for (moving, resting, is_first) in [(&first, &other, true), (&other, &first, false)] {
        let with = |own, rest| if is_first { pair(own, rest) } else { pair(rest, own) };
        for rule in &moving.rules {
            let Shape::Observation(rule) = rule.shape() else { continue };
            for (rest, seen) in
                resting.state_ids().flat_map(|a| resting.state_ids().map(move |b| (a, b)))
            {
                product.rules.push(Rule::from(Observation {
                    source: with(rule.source, rest),
                    observed: rule.observed.map(|it| with(it, seen)),
                    destination: with(rule.destination, rest),
                }));
            }
        }
    }
    let any = |rng: &mut ChaCha8Rng, states| StateId::new(rng.random_range(0..states));
    if rng.random_bool(0.2) {
        let [source, observed, destination] = [(); 3].map(|()| any(rng, pairs.len()));
        product.rules.push(Observation { source, observed: Some(observed), destination }.into());
    }
    for variable in &mut product.inputs.variables {
        variable.state = pair(variable.state, any(rng, other.states.len()));
    }
    let leaders = first.inputs.leaders.iter().map(|(it, _)| pair(it, StateId::new(0)));
    product.inputs.leaders = Multiset::of(leaders);
    let table: [[bool; 2]; 2] = rng.random();
    let side = |it: &Protocol, state| it.output(state).map_or(0, Output::index);
    let outputs = pairs.iter().map(|it| table[side(&first, it.0)][side(&other, it.1)].into());
    product.outputs = Some(Outputs::binary(outputs));

    // The assertion speaks of the first protocol, and at times of one state alone.
    let mut assertion = if rng.random_bool(0.85) {
        random::assertion(rng, &first)
    } else {
        random::path_assertion(rng, &first)
    };
    let members = if rng.random_bool(0.85) { other.states.len() } else { 1 };
    for formula in [&mut assertion.set].into_iter().chain(&mut assertion.condition) {
        *formula = formula.replaced(&mut |atom| {
            let SetAtom::Counts(comparison) = atom else { return Formula::Atom(atom.clone()) };
            Formula::Atom(SetAtom::Counts(comparison.replaced(|counted| {
                match counted {
                    Counted::Variable(one) => other
                        .state_ids()
                        .take(members)
                        .map(|it| Factor::Variable(pair(one, it)))
                        .collect(),
                    Counted::Input(variable) => vec![Factor::Input(variable)],
                }
            })))
        });
    }
    product.assertions = vec![assertion];
    product
}
