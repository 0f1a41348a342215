//! Whether a configuration is one that an input starts in.

use crate::budget::{Meter, Stop};
use crate::protocol::{Configuration, Input, Inputs};

/// Whether some admitted input starts in `at`.
pub fn is_initial(inputs: &Inputs, mut at: Configuration, meter: &mut Meter) -> Result<bool, Stop> {
    for (state, leaders) in inputs.leaders.iter() {
        let Some(others) = at[state].checked_sub(leaders) else { return Ok(false) };
        at[state] = others;
    }
    // Variables that share a state can split its agents in many ways. Start with all in the first.
    let take = |state| std::mem::take(&mut at[state]);
    let mut input =
        Input(inputs.variables.iter().map(|variable| variable.state).map(take).collect());
    if at.agents() > 0 {
        return Ok(false);
    }
    let mut sharing = vec![Vec::new(); at.0.len()];
    for (index, variable) in inputs.variables.iter().enumerate() {
        sharing[variable.state.index()].push(index);
    }
    sharing.retain(|variables| variables.len() > 1);
    while !inputs.admits(&input) {
        meter.tick()?;
        if !sharing.iter().any(|variables| next_split(&mut input, variables)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Steps to the next way to split the sum of these variables. After the last it goes back to the
/// first, like a wheel of an odometer, and returns false.
fn next_split(input: &mut Input, variables: &[usize]) -> bool {
    let Some(first) = variables.iter().position(|&variable| input.0[variable] > 0) else {
        return false;
    };
    let agents = std::mem::take(&mut input.0[variables[first]]);
    let next = variables.get(first + 1);
    input.0[variables[0]] = agents - u64::from(next.is_some());
    if let Some(&next) = next {
        input.0[next] += 1;
    }
    next.is_some()
}
