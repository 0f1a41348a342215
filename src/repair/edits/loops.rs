//! The loops that a missing rule may have, and the states that it may name.

use std::collections::{BTreeMap, BTreeSet};

use super::survey::{Body, Survey, variables};
use crate::syntax::tree::{IndexRange, Name};

/// Each further state multiplies the rules of a loop.
const MOST_STATES: usize = 8;

/// The loops that some rule has, and those over the range of some states.
pub struct Loops {
    /// The text of each loop, with the states that vary in it.
    pub varying: BTreeMap<String, BTreeSet<String>>,
    /// Some states that vary in none.
    pub fixed: BTreeSet<String>,
}

/// States that are written as `word[first..last by step]`.
struct StateRange<'a> {
    word: &'a str,
    first: &'a str,
    last: &'a str,
    step: i64,
}

impl Loops {
    pub fn of(survey: &Survey) -> Self {
        let spellings = survey.spellings();
        let fixed = spellings.iter().filter(|it| it.1.is_empty()).map(|it| it.0.into()).collect();
        let mut loops = Self { varying: BTreeMap::new(), fixed };
        let ranges: Vec<_> =
            survey.declared.iter().filter_map(|it| StateRange::of(&it.item)).collect();
        loops.add_those_of_rules(survey, &ranges);

        let names = survey.parameters().chain(survey.protocol.states.iter().map(String::as_str));
        let taken: BTreeSet<&str> = names.collect();
        let mut unused = ["i", "j", "k", "l"].into_iter().filter(|it| !taken.contains(it));
        let [index, other] = ["index", "other"].map(|long| unused.next().unwrap_or(long));
        for declared in &ranges {
            loops.add_over_range(survey, declared, index);
            let (word, all) = (declared.word, declared.between(declared.first, declared.last));
            let any_two = loops.varying.entry(format!("for {index} in {all}, {other} in {all}"));
            any_two.or_default().extend([index, other].map(|it| format!("{word}[{it}]")));
        }
        loops.varying.entry(format!("for {index} in states")).or_default().insert(index.into());

        for states in loops.varying.values_mut().chain([&mut loops.fixed]) {
            *states = std::mem::take(states).into_iter().take(MOST_STATES).collect();
        }
        loops
    }

    /// Adds each loop of a rule, with that rule's states and each range at each of its variables.
    fn add_those_of_rules(&mut self, survey: &Survey, ranges: &[StateRange]) {
        for statement in &survey.statements {
            let Body::Rule(rule) = &statement.body else { continue };
            let Some(start) = rule.at.rfind(" for ").filter(|_| !rule.at.contains('\n')) else {
                continue;
            };
            let states = rule.item.left.iter().chain(&rule.item.right).map(|it| it.state.at);
            let varying = states.filter(|state| !self.fixed.contains(*state)).map(String::from);
            let indexed = variables(&rule.clauses).into_iter().flat_map(|variable| {
                ranges.iter().map(move |range| format!("{}[{variable}]", range.word))
            });
            self.varying
                .entry(rule.at[start + 1..].into())
                .or_default()
                .extend(varying.chain(indexed));
        }
    }

    /// Adds loops over a declared range with or without its ends, over each part of it that has an
    /// output, and over what such a part leaves on either side.
    fn add_over_range(&mut self, survey: &Survey, declared: &StateRange, index: &str) {
        let StateRange { word, first, last, step } = *declared;
        self.fixed.extend([format!("{word}[{first}]"), format!("{word}[{last}]")]);
        let mut bounds = Vec::new();
        for from in [first.into(), shifted(first, step)] {
            bounds.extend([last.into(), shifted(last, -step)].map(|to| (from.clone(), to)));
        }
        let outputs = survey.statements.iter().flat_map(|statement| match &statement.body {
            Body::Output(states) => &states[..],
            _ => &[],
        });
        for part in outputs.filter_map(|it| StateRange::of(&it.item)).filter(|it| it.word == word) {
            bounds.push((part.first.into(), part.last.into()));
            bounds
                .extend((part.first != first).then(|| (first.into(), shifted(part.first, -step))));
            bounds.extend((part.last != last).then(|| (shifted(part.last, step), last.into())));
        }
        for (from, to) in bounds {
            let offsets = [Some(0), (to != last).then_some(step), (from != first).then_some(-step)];
            let states =
                offsets.into_iter().flatten().map(|it| format!("{word}[{}]", shifted(index, it)));
            let clause = format!("for {index} in {}", declared.between(&from, &to));
            self.varying.entry(clause).or_default().extend(states);
        }
    }
}

impl<'a> StateRange<'a> {
    fn of(name: &'a Name<'a>) -> Option<Self> {
        let [IndexRange { first, last: Some(last), step }] = &name.indices[..] else { return None };
        let step = step.as_ref().map_or(Some(1), |step| step.at.parse().ok())?;
        Some(Self { word: &name.word, first: first.at, last: last.at, step })
    }

    /// The text of a range with this step and other bounds.
    fn between(&self, first: &str, last: &str) -> String {
        let by = if self.step == 1 { String::new() } else { format!(" by {}", self.step) };
        format!("{first}..{last}{by}")
    }
}

/// The text of an index with a number added.
fn shifted(index: &str, by: i64) -> String {
    match index.parse::<i64>() {
        Ok(number) => number.saturating_add(by).to_string(),
        Err(_) if by == 0 => index.into(),
        Err(_) => format!("{index}{by:+}"),
    }
}
