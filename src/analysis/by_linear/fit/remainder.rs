//! A remainder predicate, read off the outputs along one variable.
//!
//! If the outputs depend only on a weighted sum modulo m, and some variable's weight has no divisor
//! in common with m, then they repeat along that variable with period m. Call its weight 1. One
//! agent of any other variable shifts that sequence by the other variable's weight.

use super::outputs::{FitEnd, Outputs};
use super::terms::remainder_in;
use crate::protocol::{Input, Predicate};

/// Every input here has so many agents more, so that it is a population.
const FEWEST_AGENTS: usize = 2;
/// Periods are looked for up to the number of states, but at least and at most up to these.
const PERIODS: (usize, usize) = (16, 256);
/// So many variables are tried as the one with weight 1.
const MOST_TRIED: usize = 4;
/// A shift is judged by so many outputs of each kind.
const PROBES: usize = 3;

/// The predicate that the outputs suggest, if they look periodic.
pub fn find<'a>(outputs: &mut Outputs<'_, 'a>) -> Result<Option<Predicate>, FitEnd<'a>> {
    let variables = outputs.inputs().variables.len();
    for unit in 0..variables.min(MOST_TRIED) {
        let mut line = Line { outputs, variables, unit };
        let Some(pattern) = line.pattern()? else { continue };
        let mut weights = Vec::new();
        while weights.len() < variables {
            let Some(weight) = line.shift(weights.len(), &pattern)? else { break };
            weights.push(weight as i64);
        }
        if weights.len() == variables {
            return Ok(Some(remainder_in(&weights, &pattern)));
        }
    }
    Ok(None)
}

/// The inputs that have agents in one variable, `unit`, and at most one more agent.
struct Line<'o, 'l, 'a> {
    outputs: &'o mut Outputs<'l, 'a>,
    variables: usize,
    unit: usize,
}

impl<'a> Line<'_, '_, 'a> {
    fn output(&mut self, agents: usize, extra: Option<usize>) -> Result<Option<bool>, FitEnd<'a>> {
        let mut input = Input(vec![0; self.variables]);
        input.0[self.unit] = agents as u64;
        extra.into_iter().for_each(|variable| input.0[variable] += 1);
        self.outputs.of(&input)
    }

    /// The output for each remainder, if the outputs repeat and are not all the same.
    fn pattern(&mut self) -> Result<Option<Vec<bool>>, FitEnd<'a>> {
        let longest = self.outputs.leads.rules.protocol.states.len().clamp(PERIODS.0, PERIODS.1);
        let mut sequence = Vec::new();
        for agents in FEWEST_AGENTS..FEWEST_AGENTS + 2 * longest {
            let Some(output) = self.output(agents, None)? else { return Ok(None) };
            sequence.push(output);
        }
        let repeats =
            |&period: &usize| sequence[period..].iter().zip(&sequence).all(|(a, b)| a == b);
        let period = (1..=longest).find(repeats).filter(|&period| period > 1);
        Ok(period.map(|period| {
            sequence.truncate(period);
            sequence.rotate_right(FEWEST_AGENTS % period);
            sequence
        }))
    }

    /// By how much one agent of a variable shifts the pattern.
    fn shift(&mut self, variable: usize, pattern: &[bool]) -> Result<Option<usize>, FitEnd<'a>> {
        let period = pattern.len();
        // The rarer output rules out most shifts at the first try.
        let mut kinds: [Vec<usize>; 2] =
            [false, true].map(|it| (0..period).filter(|&rest| pattern[rest] == it).collect());
        kinds.sort_by_key(Vec::len);
        'shifts: for shift in 0..period {
            for &rest in kinds.iter().flat_map(|rests| rests.iter().take(PROBES)) {
                let agents = period + (period + rest - shift) % period;
                if self.output(agents, Some(variable))? != Some(pattern[rest]) {
                    continue 'shifts;
                }
            }
            return Ok(Some(shift));
        }
        Ok(None)
    }
}
