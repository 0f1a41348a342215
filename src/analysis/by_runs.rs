//! The method that tries random runs of random inputs, larger than a search by size can reach.
//!
//! It can find a witness, and never proves that there is none.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::effort;
use super::evidence::Sampled;
use super::findings::Findings;
use super::lead::{Leads, random_input, unless_spent};
use super::question::Question;
use super::task::Task;
use crate::budget::{Stop, cost};
use crate::explicit::RuleIndex;

/// The variables of a random input go up to a bound that doubles from one input to the next, from
/// 2 to the power of the first of these to that of the last, and then begins again.
const POWERS: std::ops::RangeInclusive<u32> = 2..=14;

/// Two runs can show two outcomes.
const RUNS_OF_AN_INPUT: u64 = 2;

/// Looks for a witness for each question, with a fixed amount of work.
pub fn search(task: Task<'_>, questions: &[Question]) -> Findings {
    let rules = &RuleIndex::new(task.methods.protocol);
    let mut findings = Findings::default();
    for &question in questions {
        let leads = Leads { task, rules, question };
        match unless_spent(first_witness(&leads)) {
            Ok(Some(witness)) => findings.record(question, leads.answer(leads.shrunk(witness))),
            Ok(None) => {}
            Err(stop) => findings.record(question, task.stopped(stop, None).into()),
        }
    }
    findings
}

fn first_witness<'a>(leads: &Leads<'a>) -> Result<Option<Sampled<'a>>, Stop> {
    let (inputs, mut rng) = (&leads.rules.protocol.inputs, ChaCha8Rng::seed_from_u64(0));
    let budget = leads.task.budget.with_work(effort::RANDOM_RUNS);
    for power in POWERS.cycle().take(effort::RANDOM_INPUTS) {
        budget.meter().spend(1 + cost::following(inputs.variables.len()))?;
        let input = random_input(inputs, 1 << power, &mut rng);
        let found = leads.sample(&input, &[], RUNS_OF_AN_INPUT, &budget)?;
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}
