//! The files of Simon Reilich's simulator: states; initial states; states with output 1; rules.

use rustc_hash::FxHashMap;

use super::common::{Word, add_rule, set_initial_states, set_outputs};
use crate::diagnostic::Problem;
use crate::protocol::lower::Draft;
use crate::syntax::typography::is_blank;
use crate::syntax::{self, limits};

/// Whether it starts with two lists of names, which no `.pp` statement is.
pub fn recognises(text: &str) -> bool {
    let is_name = |item: &str| {
        let name = item.trim_matches(is_blank);
        let is_foreign = |character| is_blank(character) || "#:=\"".contains(character);
        !name.is_empty() && !name.contains(is_foreign)
    };
    let mut pieces = text.split(';');
    let mut is_list = || pieces.next().is_some_and(|piece| piece.split(',').all(is_name));
    is_list()
        && is_list()
        && pieces.next().is_some()
        && !syntax::statements(text).take(2).any(|line| line.has_arrow)
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Result<(), Problem<'a>> {
    let mut pieces = text.split(';').map(|piece| piece.trim_matches(is_blank));
    let [states, initial, ones] = std::array::from_fn(|_| pieces.next().unwrap_or_default());
    for state in names(states)? {
        draft.declare(&state.text, state.at);
    }
    set_initial_states(draft, &names(initial)?, initial);
    if ones.contains("->") {
        let problem = Problem::error(ones, "expected the states with output 1, found a rule");
        return Err(problem
            .help("three lists come first: all states, the initial ones, those with output 1"));
    }
    set_outputs(draft, &names(ones)?, None, ones);

    // The simulator keeps one rule for each ordered pair: the last.
    let rules = pieces.filter(|piece| !piece.is_empty());
    let pair = |left: &[Word<'a>; 2]| left.clone().map(|name| name.text);
    let mut last = FxHashMap::default();
    for (position, rule) in rules.clone().enumerate() {
        limits::RULES.check(position + 1, rule)?;
        if let Some([left, _]) = draft.check(sides(rule)) {
            last.insert(pair(&left), position);
        } else if draft.has_given_up() {
            return Ok(());
        }
    }
    for (position, rule) in rules.enumerate() {
        let Ok([left, right]) = sides(rule) else { continue };
        if last[&pair(&left)] == position {
            add_rule(draft, None, [&left, &right], rule);
        } else {
            draft
                .problems
                .add(Problem::warning(rule, "a later rule for the same pair replaces this one"));
        }
    }
    Ok(())
}

fn sides(rule: &str) -> Result<[[Word<'_>; 2]; 2], Problem<'_>> {
    let malformed = || Problem::error(rule, "expected one rule of the form `p, q -> r, s;`");
    let (left, right) = rule.split_once("->").ok_or_else(malformed)?;
    let pair = |side| names(side)?.try_into().map_err(|_| malformed());
    Ok([pair(left)?, pair(right)?])
}

/// Splits a list into names. Blanks are dropped, even inside a name.
fn names<'a>(list: &'a str) -> Result<Vec<Word<'a>>, Problem<'a>> {
    limits::STATEMENT.check(list.len(), list)?;
    let items =
        list.split(',').filter(|_| !list.is_empty()).map(|item| item.trim_matches(is_blank));
    let word = |at: &'a str| Word {
        at,
        text: if at.contains(is_blank) { at.replace(is_blank, "").into() } else { at.into() },
    };
    Ok(items.map(word).collect())
}
