//! Lists all that a small configuration reaches. With few agents, the marking equation often has
//! solutions that no run matches, and nothing more general rules them out.

use rustc_hash::FxHashSet;

use super::situation::{Situation, covers, sparse};
use crate::checker::Form;
use crate::checker::model::Multiset;
use crate::checker::proof::Step;
use crate::linear::solution::Solution;
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// The most configurations in one list.
const MOST_CONFIGURATIONS: usize = 1000;
/// The most lists in one search. Each rules out one beginning only, and there may be no end of those.
const MOST_LISTS: usize = 40;

/// Counts the lists that a search has made.
#[derive(Debug, Default)]
pub struct Enumerations(usize);

impl Enumerations {
    /// A step that rules out a solution in integers, since one of its legs is no run.
    pub fn against(
        &mut self,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        if self.0 == MOST_LISTS {
            return Ok(None);
        }
        let _memory = work.reserve(2 * MOST_CONFIGURATIONS * at.states() * TERM_BYTES)?;
        let agents = |place: usize| sparse(&solution.rounded_up(&at.system.places[place]));
        for (leg, of_leg) in at.system.legs.iter().enumerate() {
            let Some((configurations, is_enabled)) = reached(at, agents(of_leg.from), work)? else {
                continue;
            };
            let can_fire = at.fired(leg, solution).into_iter().all(|rule| is_enabled[rule]);
            if !can_fire || !configurations.contains(&agents(leg + 1)) {
                self.0 += 1;
                return Ok(Some(Step::Enumeration { leg, configurations }));
            }
        }
        Ok(None)
    }
}

/// All that a configuration reaches, and for each rule whether one of those enables it.
type Reached = (Vec<Multiset>, Vec<bool>);

/// What a configuration reaches, if that is little enough.
fn reached(at: Situation, first: Multiset, work: &mut Work) -> Result<Option<Reached>, Halt> {
    let net = at.system.net;
    let mut seen = FxHashSet::from_iter([first.clone()]);
    let (mut configurations, mut is_enabled) = (vec![first], vec![false; net.effects.len()]);
    let mut done = 0;
    while let Some(current) = configurations.get(done).cloned() {
        work.visit(2 * net.effects.len() + at.states())?;
        let agents = net.weights(&current)?;
        let rules = net.protocol.rules.iter().enumerate();
        for (rule, _) in rules.filter(|(_, rule)| covers(&agents, &rule.left)) {
            work.visit(32 + 4 * current.len())?;
            is_enabled[rule] = true;
            let next = Form::new([&current[..], &net.effects[rule]].concat(), 0)?.terms;
            if seen.insert(next.clone()) {
                configurations.push(next);
            }
            if configurations.len() > MOST_CONFIGURATIONS {
                return Ok(None);
            }
        }
        done += 1;
    }
    Ok(Some((configurations, is_enabled)))
}
