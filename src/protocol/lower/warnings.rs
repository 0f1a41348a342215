//! What is legal in a protocol, but probably not meant.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, Problems, quote};
use crate::protocol::{Protocol, print};

/// How many warnings of one kind are shown. A generated file may have hundreds, which would bury
/// everything else.
const MOST_PLACES: usize = 3;

/// Adds the warnings about states and rules. The two lists of places give the text of each, by id.
pub fn find<'a>(
    protocol: &Protocol,
    state_places: &[&'a str],
    rule_places: &[&'a str],
    problems: &mut Problems<'a>,
) {
    // Rules over fields are built only where they apply, and may well overlap.
    if protocol.fields.is_some() {
        return;
    }
    let fillable = protocol.fillable();
    let [mut empty, mut idle, mut dead, mut repeated] =
        std::array::from_fn(|_| WarningGroup::default());
    for (state, &at) in protocol.state_ids().zip(state_places).filter(|(q, _)| !fillable[q.index()])
    {
        empty.add(at, || {
            format!("no input can put an agent in {}", quote(protocol.state_name(state)))
        });
    }
    let mut first_lines = FxHashMap::default();
    for (rule, &at) in protocol.rules.iter().zip(rule_places) {
        let text = || quote(&print::rule(protocol, rule));
        // Probabilities and rates add up, and an idle rule keeps its probability from the others.
        let has_probability = rule.probability().is_some() && !protocol.is_reaction_network();
        let (key, may_repeat) =
            ((&rule.left, &rule.right, rule.chance.order), rule.chance.weight.is_some());
        if rule.left == rule.right && !has_probability {
            idle.add(at, || format!("{} does nothing, since its sides are equal", text()));
        } else if let Some((state, _)) = rule.left.iter().find(|(q, _)| !fillable[q.index()]) {
            let state = protocol.state_name(state);
            dead.add(at, || format!("{} can never fire: {} stays empty", text(), quote(state)));
        } else if let Some(line) = first_lines.get(&key).filter(|_| !may_repeat) {
            repeated.add(at, || format!("{} repeats a rule of line {line}", text()));
        } else if !may_repeat {
            first_lines.insert(key, rule.line.unwrap_or_default());
        }
    }
    empty.report("states", problems);
    [idle, dead, repeated].into_iter().for_each(|group| group.report("rules", problems));
}

/// The warnings of one kind: one for each of the first few places, and the number of the others.
#[derive(Default)]
struct WarningGroup<'a> {
    shown: Vec<Problem<'a>>,
    others: usize,
}

impl<'a> WarningGroup<'a> {
    fn add(&mut self, at: &'a str, message: impl FnOnce() -> String) {
        let is_new_place = self.shown.last().is_none_or(|last| !std::ptr::eq(last.at(), at));
        if is_new_place && self.shown.len() < MOST_PLACES {
            self.shown.push(Problem::warning(at, message()));
        } else {
            self.others += 1;
        }
    }

    fn report(mut self, plural: &str, problems: &mut Problems<'a>) {
        let others = format!("the same goes for {} more of the {plural}", self.others);
        let last =
            self.shown.pop().map(|last| last.maybe_help((self.others > 0).then_some(others)));
        self.shown.into_iter().chain(last).for_each(|problem| problems.add(problem));
    }
}
