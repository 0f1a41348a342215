//! What is true of one input, or of one configuration that an input has reached.

use super::fault::{Fault, Watch, item, require};
use super::model::{Factor, Formula, MOST_DEPTH, Multiset, NamedSet, Term};
use super::net::{Net, count};
use super::numbers::{add, subtract};

/// The most inputs that are tried to see whether one configuration is initial.
const MOST_SHARES: usize = 1 << 20;

/// Tells whether the configuration is a stable consensus on an output, which takes more than a look
/// at it. It is asked only of the output that all agents have.
pub type IsStable<'a> = &'a mut dyn FnMut(usize, &mut Watch) -> Result<bool, Fault>;

/// What the formulas are evaluated on.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub net: &'a Net<'a>,
    pub input: &'a [i64],
    /// There is none for a formula over the input variables.
    pub configuration: Option<&'a Multiset>,
}

impl<'a> Point<'a> {
    pub fn of_input(net: &'a Net<'a>, input: &'a [i64]) -> Self {
        Self { net, input, configuration: None }
    }

    /// Whether the input has enough agents, and meets the protocol's conditions.
    pub fn is_admitted(self, watch: &mut Watch) -> Result<bool, Fault> {
        let protocol = self.net.protocol;
        let agents = self.input.iter().try_fold(0, |sum, &agents| add(sum, agents))?;
        let mut is_admitted = agents >= protocol.fewest_agents;
        for condition in &protocol.conditions {
            is_admitted &= Self::of_input(self.net, self.input).satisfies(condition, watch)?;
        }
        Ok(is_admitted)
    }

    /// The truth of a formula that does not ask what is stable.
    pub fn satisfies(self, formula: &Formula, watch: &mut Watch) -> Result<bool, Fault> {
        self.evaluate(formula, &mut |_, _| Err(Fault::Malformed), watch, 0)
    }

    /// The truth of any formula. `depth` is 0 at the outside.
    pub fn evaluate(
        self,
        formula: &Formula,
        is_stable: IsStable,
        watch: &mut Watch,
        depth: usize,
    ) -> Result<bool, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        watch.visit(1)?;
        Ok(match formula {
            Formula::Not(inner) => !self.evaluate(inner, is_stable, watch, depth + 1)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let mut true_parts = 0;
                for part in parts {
                    true_parts += usize::from(self.evaluate(part, is_stable, watch, depth + 1)?);
                }
                if matches!(formula, Formula::And(_)) {
                    true_parts == parts.len()
                } else {
                    true_parts > 0
                }
            }
            Formula::AtMost(left, right) => {
                self.value(left, watch, depth)? <= self.value(right, watch, depth)?
            }
            Formula::Equal(left, right) => {
                self.value(left, watch, depth)? == self.value(right, watch, depth)?
            }
            Formula::Named(set) => {
                let at = self.configuration.ok_or(Fault::Malformed)?;
                match *set {
                    NamedSet::Initial => is_initial(self.net, at, watch)?,
                    NamedSet::Silent => {
                        let enabled = self.net.enabled(at, watch)?;
                        enabled.into_iter().all(|rule| self.net.effects[rule].is_empty())
                    }
                    NamedSet::Consensus(output) => is_consensus(self.net, at, output, watch)?,
                    NamedSet::Stable(output) => {
                        is_consensus(self.net, at, output, watch)? && is_stable(output, watch)?
                    }
                }
            }
        })
    }

    fn value(self, term: &Term, watch: &mut Watch, depth: usize) -> Result<i128, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        watch.visit(1 + term.multiples.len())?;
        let mut sum = i128::from(term.constant);
        for (coefficient, factor) in &term.multiples {
            let multiple =
                self.factor(factor, watch, depth + 1)?.checked_mul((*coefficient).into());
            sum = multiple.and_then(|multiple| sum.checked_add(multiple)).ok_or(Fault::Overflow)?;
        }
        Ok(sum)
    }

    fn factor(self, factor: &Factor, watch: &mut Watch, depth: usize) -> Result<i128, Fault> {
        let mut value = |term| self.value(term, watch, depth);
        match factor {
            Factor::Count(state) => {
                require(*state < self.net.protocol.states, Fault::NoSuchItem)?;
                Ok(count(self.configuration.ok_or(Fault::Malformed)?, *state).into())
            }
            Factor::Input(variable) => Ok((*item(self.input, *variable)?).into()),
            Factor::Quotient(term, by) => {
                value(term)?.checked_div_euclid((*by).into()).ok_or(Fault::Malformed)
            }
            Factor::Remainder(term, by) => {
                value(term)?.checked_rem_euclid((*by).into()).ok_or(Fault::Malformed)
            }
            Factor::Abs(term) => value(term)?.checked_abs().ok_or(Fault::Overflow),
            Factor::Min(terms) | Factor::Max(terms) => {
                let values = terms.iter().map(value).collect::<Result<Vec<_>, _>>()?.into_iter();
                let is_min = matches!(factor, Factor::Min(_));
                if is_min { values.min() } else { values.max() }.ok_or(Fault::Malformed)
            }
        }
    }
}

fn is_consensus(net: &Net, at: &Multiset, output: usize, watch: &mut Watch) -> Result<bool, Fault> {
    watch.visit(at.len())?;
    let outputs = net.outputs()?;
    Ok(!at.is_empty() && at.iter().all(|&(state, _)| outputs[state] == output))
}

/// Whether some admitted input starts in a configuration.
///
/// Several variables may share a state. The last of them gets the agents that the others and the
/// leaders leave, and the others count through all values like the digits of a number.
fn is_initial(net: &Net, at: &Multiset, watch: &mut Watch) -> Result<bool, Fault> {
    let protocol = net.protocol;
    let variables = &protocol.variables;
    watch.visit(protocol.states + variables.len())?;
    // For each state, the agents that no leader and no variable has taken yet.
    let mut left = net.weights(at)?;
    for &(state, leaders) in &protocol.leaders {
        left[state] = subtract(left[state], leaders)?;
    }
    let mut last = vec![None; protocol.states];
    for (variable, &state) in variables.iter().enumerate() {
        last[state] = Some(variable);
    }
    if left.iter().zip(&last).any(|(&agents, last)| agents < 0 || agents > 0 && last.is_none()) {
        return Ok(false);
    }
    let mut input = vec![0; variables.len()];
    let (lasts, others): (Vec<_>, Vec<_>) =
        (0..variables.len()).partition(|&it| last[variables[it]] == Some(it));
    for _ in 0..MOST_SHARES {
        watch.visit(1 + variables.len())?;
        lasts.iter().for_each(|&variable| input[variable] = left[variables[variable]]);
        if Point::of_input(net, &input).is_admitted(watch)? {
            return Ok(true);
        }
        let mut digits = others.iter();
        loop {
            let Some(&variable) = digits.next() else { return Ok(false) };
            let left = &mut left[variables[variable]];
            if *left > 0 {
                (input[variable], *left) = (input[variable] + 1, *left - 1);
                break;
            }
            (input[variable], *left) = (0, input[variable]);
        }
    }
    Err(Fault::TooLarge)
}
