//! A protocol seen as a product: several small quotients that together tell each agent's output.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::partition::{Partition, Refiner};
use super::quotient::{self, Quotient};
use crate::budget::{Meter, Stop};
use crate::protocol::{Output, OutputValue, Outputs, Protocol, StateId};

/// After so many guesses that lead to no small quotient, the protocol is taken to be no product.
const MOST_WRONG_GUESSES: usize = 8;
const MOST_FACTORS: usize = 24;
/// Each output of a factor takes fixpoints of its own.
const MOST_OUTPUTS_OF_A_FACTOR: usize = 1 << 10;

/// Two or more factors, each a quotient with outputs of its own.
pub struct Product {
    pub factors: Vec<Quotient>,
    /// The output of an agent, for each list of outputs that it can have in the factors.
    pub output_of: BTreeMap<Vec<Output>, Output>,
}

/// For each state that can be filled, a number for each factor: its class there, or its output.
type Coordinates = BTreeMap<StateId, Vec<usize>>;

impl Product {
    /// Looks for factors of at most `most` states each.
    pub fn find(
        refiner: &Refiner<'_>,
        outputs: &Outputs,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let Some(mut coordinates) = classes_in_factors(refiner, outputs, most, meter)? else {
            return Ok(None);
        };
        let count = coordinates.values().next().map_or(0, Vec::len);
        // The last factors were the least likely guesses, so they get the first chance to be of no use.
        // Those are dropped before any classes are merged, or the others would come to rely on them.
        for factor in (0..count).rev() {
            let mut without = coordinates.clone();
            without.values_mut().for_each(|own| own[factor] = 0);
            if tell_outputs(&without, outputs) {
                coordinates = without;
            }
        }
        let mut needed = Vec::new();
        for factor in (0..count).rev() {
            match merge_classes(&mut coordinates, factor, outputs, meter)? {
                1 => {}
                2..=MOST_OUTPUTS_OF_A_FACTOR => needed.insert(0, factor),
                _ => return Ok(None),
            }
        }
        let mut factors = Vec::new();
        for &factor in &needed {
            let own = outputs_of_factor(refiner.protocol, &coordinates, factor);
            factors.extend(quotient::for_outputs(refiner, &own, most, meter)?);
        }
        let output_of = coordinates.iter().map(|(&state, own)| {
            (needed.iter().map(|&factor| Output::new(own[factor])).collect(), outputs.of(state))
        });
        let is_product = factors.len() == needed.len() && factors.len() > 1;
        Ok(is_product.then(|| Self { factors, output_of: output_of.collect() }))
    }
}

/// The classes of the states in some exact partitions, if those are enough to tell every output.
fn classes_in_factors(
    refiner: &Refiner<'_>,
    outputs: &Outputs,
    most: usize,
    meter: &mut Meter,
) -> Result<Option<Coordinates>, Stop> {
    let mut coordinates: Coordinates = refiner.states.iter().map(|&it| (it, Vec::new())).collect();
    let (mut partitions, mut wrong_guesses) = (Vec::<Partition>::new(), 0);
    for guess in guesses(refiner) {
        meter.spend(guess.len() as u64)?;
        if partitions.iter().any(|partition| partition.respects(&guess)) {
            continue;
        }
        match refiner.coarsest(|state| guess.contains(&state), most, meter)? {
            Some(partition) => {
                for (&state, own) in &mut coordinates {
                    own.extend(partition.class_of(state).map(StateId::index));
                }
                if tell_outputs(&coordinates, outputs) {
                    return Ok(Some(coordinates));
                }
                partitions.push(partition);
            }
            None => wrong_guesses += 1,
        }
        if wrong_guesses == MOST_WRONG_GUESSES || partitions.len() == MOST_FACTORS {
            break;
        }
    }
    Ok(None)
}

/// Sets of states that may be made of whole classes of a factor: those in which a field has its first
/// or its last value, and those that some step of an agent may observe. Among the latter, the sets
/// that most rules observe come first, as they say the least about the other factors.
fn guesses(refiner: &Refiner<'_>) -> Vec<BTreeSet<StateId>> {
    let mut all: Vec<BTreeSet<StateId>> = Vec::new();
    if let Some(fields) = &refiner.protocol.fields {
        for position in 0..fields.declared.len() {
            let value = |state: &StateId| fields.of_state[state.index()][position];
            let values = refiner.states.iter().map(value);
            for end in [values.clone().min(), values.max()] {
                all.push(
                    refiner.states.iter().copied().filter(|it| Some(value(it)) == end).collect(),
                );
            }
        }
    }

    let steps =
        refiner.observations().filter_map(|it| Some((it.destination, it.source, it.observed?)));
    let mut steps: Vec<_> = steps.collect();
    steps.sort_unstable();
    let alike = steps.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1));
    let mut rules_observing = BTreeMap::<Vec<StateId>, usize>::new();
    for rules in alike.filter(|rules| rules.len() > 1) {
        *rules_observing.entry(rules.iter().map(|it| it.2).collect()).or_default() += rules.len();
    }
    let mut observed: Vec<_> = rules_observing.into_iter().collect();
    observed.sort_by_key(|&(_, rules)| Reverse(rules));

    all.extend(observed.into_iter().map(|(states, _)| BTreeSet::from_iter(states)));
    all.retain(|states| states.len() < refiner.states.len());
    all
}

/// Whether states with the same coordinates have the same output.
fn tell_outputs(coordinates: &Coordinates, outputs: &Outputs) -> bool {
    let mut told = BTreeMap::new();
    coordinates
        .iter()
        .all(|(&state, own)| *told.entry(own).or_insert(outputs.of(state)) == outputs.of(state))
}

/// Gives one number to classes of a factor wherever the coordinates still tell every output, and
/// returns how many numbers are left. They are the factor's outputs.
fn merge_classes(
    coordinates: &mut Coordinates,
    factor: usize,
    outputs: &Outputs,
    meter: &mut Meter,
) -> Result<usize, Stop> {
    /// The output of each member of a class, by its coordinates in the other factors.
    type Row = BTreeMap<Vec<usize>, Output>;
    let mut rows = BTreeMap::<usize, Row>::new();
    for (&state, own) in coordinates.iter() {
        let mut others = own.clone();
        rows.entry(others.remove(factor)).or_default().insert(others, outputs.of(state));
    }
    // A class with few members may agree with several others. So it comes late, and joins those
    // whose outputs depend least on the other factors.
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|(_, row)| Reverse(row.len()));
    let variety = |row: &Row| BTreeSet::from_iter(row.values()).len();
    let (mut merged, mut number_of) = (Vec::<Row>::new(), BTreeMap::new());
    for (class, row) in rows {
        meter.spend((merged.len() + row.len()) as u64)?;
        let agrees =
            |known: &Row| row.iter().all(|(at, own)| known.get(at).is_none_or(|it| it == own));
        let agreeing = (0..merged.len()).filter(|&number| agrees(&merged[number]));
        let number = agreeing.min_by_key(|&it| variety(&merged[it])).unwrap_or(merged.len());
        merged.resize_with(merged.len().max(number + 1), Row::new);
        merged[number].extend(row);
        number_of.insert(class, number);
    }
    coordinates.values_mut().for_each(|own| own[factor] = number_of[&own[factor]]);
    Ok(merged.len())
}

/// The coordinates in one factor as outputs. It does not matter which a state has that stays empty.
fn outputs_of_factor(protocol: &Protocol, coordinates: &Coordinates, factor: usize) -> Outputs {
    let number = |state| coordinates.get(&state).map_or(0, |own| own[factor]);
    let of_state: Vec<_> = protocol.state_ids().map(|state| Output::new(number(state))).collect();
    let last = of_state.iter().max().map_or(0, |output| output.index());
    Outputs { values: (0..=last as i64).map(OutputValue::Number).collect(), of_state }
}
