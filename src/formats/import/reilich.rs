//! The files of Simon Reilich's simulator: states; initial states; states with output 1; rules.

use rustc_hash::FxHashMap;

use super::common::{Word, add_rule, set_initial_states, set_outputs};
use crate::diagnostic::Problem;
use crate::protocol::lower::Draft;
use crate::syntax::token::start_in;
use crate::syntax::typography::is_blank;
use crate::syntax::{self, limits};

/// A damaged file is judged by this many of its first statements.
const STATEMENTS_TO_JUDGE: usize = 100;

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

/// Whether a text that is no `.pp` file has a list of names before its rules, and semicolons after
/// most statements. A title may come first, and commas may be missing.
pub fn resembles(text: &str) -> bool {
    let is_list = |line: &str| !line.contains([':', '=', '{', '<', '(']);
    let is_closed = |line: &str| {
        let end = start_in(text, line) + line.len();
        text[end..].trim_start_matches(is_blank).starts_with(';')
    };
    let start: Vec<_> = syntax::statements(text).take(STATEMENTS_TO_JUDGE).collect();
    let closed = start.iter().filter(|statement| is_closed(statement.text)).count();
    let lists = start.iter().take_while(|statement| !statement.has_arrow).map(|list| list.text);
    let lists: Vec<_> = lists.filter(|list| is_list(list) && is_closed(list)).collect();
    // One list alone must be clean, since `stats a, b;` is a misspelt statement of `.pp`.
    let is_clean = |list: &&str| {
        list.contains(',') && list.split(',').all(|name| !name.trim().contains(is_blank))
    };
    let has_lists = lists.len() >= 2 || lists.iter().any(is_clean);
    has_lists && 2 * closed >= start.len()
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Result<(), Problem<'a>> {
    refuse_comments(text)?;
    let mut pieces = text.split(';').map(|piece| piece.trim_matches(is_blank));
    let [states, initial, ones] = std::array::from_fn(|_| pieces.next().unwrap_or_default());
    check_list(states, "all states")?;
    check_list(initial, "the initial states")?;
    check_list(ones, "the states with output 1")?;
    for state in names(states)? {
        draft.declare(&state.text, state.at);
    }
    set_initial_states(draft, &names(initial)?, initial);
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

/// The simulator knows no comments, and would take one for a part of the next name.
fn refuse_comments(text: &str) -> Result<(), Problem<'_>> {
    let mut words = text.split(|character| character == ';' || is_blank(character));
    match words.find(|word| ["#", "//", "/*"].iter().any(|mark| word.starts_with(mark))) {
        Some(mark) => Err(Problem::error(mark, "this format has no comments")),
        None => Ok(()),
    }
}

/// Checks that one of the three lists at the start is a list, and ends where it should.
fn check_list<'a>(list: &'a str, what: &str) -> Result<(), Problem<'a>> {
    let mut lines = list.lines().map(str::trim).filter(|line| !line.is_empty()).peekable();
    while let Some(line) = lines.next() {
        if line.contains("->") {
            let help = "three lists come first: all states, the initial ones, those with output 1";
            return Err(Problem::error(line, format!("expected {what}, found a rule")).help(help));
        } else if !line.ends_with(',') && lines.peek().is_some_and(|next| !next.starts_with(',')) {
            return Err(Problem::error(line, "expected `;` or `,` at the end of this line"));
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

/// Splits a list into names. Blanks are dropped, even inside a name, and so is a comma at the end.
fn names<'a>(list: &'a str) -> Result<Vec<Word<'a>>, Problem<'a>> {
    limits::STATEMENT.check(list.len(), list)?;
    let list = list.trim_end_matches(|character| character == ',' || is_blank(character));
    let items =
        list.split(',').filter(|_| !list.is_empty()).map(|item| item.trim_matches(is_blank));
    let word = |at: &'a str| Word {
        at,
        text: if at.contains(is_blank) { at.replace(is_blank, "").into() } else { at.into() },
    };
    Ok(items.map(word).collect())
}
