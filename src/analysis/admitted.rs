//! The admitted inputs one after another, as far as a fixed amount of work lists them.

use super::activity::Activity;
use super::effort;
use super::space::Space;
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{Count, Input, Protocol};
use crate::sets::Engine;
use crate::sets::diagram::Diagrams;

/// Up to so many admitted inputs, those with the fewest agents first.
pub fn smallest_inputs(
    protocol: &Protocol,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Input>, Stop> {
    let mut inputs = Vec::new();
    visit_inputs(protocol, 0, budget, |input| {
        inputs.push(input);
        Ok(inputs.len() < most)
    })?;
    Ok(inputs)
}

/// Shows `visit` the admitted inputs of so many agents or more, the smaller ones first, for as long
/// as it returns true. The result is false if the work has run out before.
pub fn visit_inputs(
    protocol: &Protocol,
    agents: Count,
    budget: &Budget,
    mut visit: impl FnMut(Input) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let budget = budget.with_work(effort::LISTING_INPUTS);
    let mut space = Space::<Diagrams>::general(protocol, &budget, &Progress::<Activity>::default());
    let mut list = || {
        let everyone: Vec<_> = space.layout.variables.iter().map(|&counter| (counter, 1)).collect();
        let (admitted, large) = (space.admitted()?, space.engine.at_least(&everyone, agents)?);
        let mut rest = space.engine.intersection(&admitted, &large)?;
        while let Some(input) = space.first_input(&rest)? {
            let single = space.single_input(&input)?;
            rest = space.engine.difference(&rest, &single)?;
            if protocol.inputs.admits(&input) && !visit(input)? {
                break;
            }
        }
        Ok(())
    };
    match list() {
        Ok(()) => Ok(true),
        Err(Stop::Work) => Ok(false),
        Err(stop) => Err(stop),
    }
}
