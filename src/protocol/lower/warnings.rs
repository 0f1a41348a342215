//! What is legal in a protocol, but probably not meant.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, Problems, listed, quote};
use crate::protocol::{Protocol, Rule, print};

/// Warns once of each kind for each place, however many states or rules came from it.
pub fn find<'a>(
    protocol: &Protocol,
    state_places: &[&'a str],
    rule_places: &[&'a str],
    problems: &mut Problems<'a>,
) {
    let fillable = protocol.fillable();
    for (at, states) in by_place(state_places) {
        let empty = states.filter(|&state| !fillable[state]);
        let empty = listed(empty.map(|state| protocol.states[state].as_str()));
        if !empty.is_empty() {
            problems.add(Problem::warning(at, format!("no input can put an agent in {empty}")));
        }
    }
    let mut first_lines = FxHashMap::default();
    for (at, rules) in by_place(rule_places) {
        let mut flaws = [const { Flaw { first: None, count: 0 } }; 3];
        let [idle, dead, repeated] = &mut flaws;
        for rule in &protocol.rules[rules] {
            if rule.left == rule.right {
                idle.add(protocol, rule, || "does nothing, since its sides are equal".into());
            } else if let Some((state, _)) = rule.left.iter().find(|(q, _)| !fillable[q.index()]) {
                let state = protocol.state_name(state);
                dead.add(protocol, rule, || {
                    format!("can never fire: {} stays empty", quote(state))
                });
            } else if let Some(&line) = first_lines.get(&(&rule.left, &rule.right)) {
                repeated.add(protocol, rule, || format!("repeats a rule of line {line}"));
            } else {
                first_lines.insert((&rule.left, &rule.right), rule.line.unwrap_or_default());
            }
        }
        flaws.into_iter().filter_map(|flaw| flaw.into_problem(at)).for_each(|p| problems.add(p));
    }
}

/// The runs of positions that share a place.
fn by_place<'a>(places: &[&'a str]) -> impl Iterator<Item = (&'a str, std::ops::Range<usize>)> {
    let mut end = 0;
    places.chunk_by(|one, other| std::ptr::eq(*one, *other)).map(move |run| {
        end += run.len();
        (run[0], end - run.len()..end)
    })
}

/// The rules of one statement that are wrong in one way.
struct Flaw {
    first: Option<String>,
    count: usize,
}

impl Flaw {
    fn add(&mut self, protocol: &Protocol, rule: &Rule, what: impl FnOnce() -> String) {
        self.first
            .get_or_insert_with(|| format!("{} {}", quote(&print::rule(protocol, rule)), what()));
        self.count += 1;
    }

    fn into_problem(self, at: &str) -> Option<Problem<'_>> {
        let others =
            format!("the same goes for {} more from this statement", self.count.checked_sub(1)?);
        Some(Problem::warning(at, self.first?).maybe_help((self.count > 1).then_some(others)))
    }
}
