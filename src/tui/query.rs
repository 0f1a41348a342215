//! The query line in the screen's own words: `post*(I)`, `pre*(stable 1)`, `#5`, `3 q[3]`.
//!
//! They are respelled in the protocol language, and only if the line is an error there. So no query
//! that `iotui eval` takes changes its meaning.

use std::ops::Range;

use super::document::Document;
use crate::diagnostic::Diagnostic;
use crate::protocol::{
    Comparison, Configuration, Formula, NamedSet, Protocol, Query, Relation, SetAtom, SetFormula,
    lower, print,
};
use crate::syntax;
use crate::syntax::spelling::continues_word;
use crate::syntax::token::{after, quoted};
use crate::syntax::tree::{Expression, ExpressionKind, Function, Precedence};

/// How a test ends on the screen, and the query that has the same answer or the same set.
const ENDINGS: [(&str, &str); 4] =
    [("= ∅", " subset false"), ("= {}", " subset false"), ("≠ ∅", ""), ("!= {}", "")];

/// A part of the line, and what stands for it in the language.
#[derive(Debug)]
struct Edit {
    range: Range<usize>,
    text: String,
    /// What stands there while the line is parsed to find the other edits. It is repeated to fill
    /// the range, so that every place stays where it is.
    stand_in: char,
}

/// Reads a set or an inclusion, in the language or in the screen's words.
pub fn read(document: &Document, line: &str) -> Result<Query, Vec<Diagnostic>> {
    let protocol = &document.protocol;
    lower::query(protocol, line).or_else(|_| {
        // The words that cannot be parsed are masked, so that the parser can find the operands.
        let mut edits = edits_of_words(document, line)?;
        let masked = apply(line, &edits, |it| it.stand_in.to_string().repeat(it.range.len()));
        if let Ok(tree) = syntax::whole(&masked, syntax::formula) {
            add_operands(protocol, &masked, &tree, &mut edits);
        }
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let respelled = apply(line, &edits, |edit| edit.text.clone());
        lower::query(protocol, &respelled).map_err(|mut errors| {
            for place in errors.iter_mut().filter_map(|error| error.place.as_mut()) {
                place.column = column_as_typed(line, &edits, place.column);
            }
            errors
        })
    })
}

/// The text of an assertion in the language. It may have been typed in the screen's words.
pub fn assertion(document: &Document, line: &str) -> Result<String, Vec<Diagnostic>> {
    let checked =
        |text: &str| lower::assertion(&document.protocol, text).map(|_| text.trim().into());
    checked(line).or_else(|errors| {
        let respelled =
            edits_of_words(document, line).map(|edits| apply(line, &edits, |it| it.text.clone()));
        respelled.and_then(|text| checked(&text)).or(Err(errors))
    })
}

/// The agents that a text lists, as a sum: `a = 2` is a query. A name alone is more likely a
/// condition that lacks its bound.
pub fn configuration(protocol: &Protocol, text: &str) -> Option<Configuration> {
    let is_counted = text.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let at = lower::configuration(protocol, text).ok()?;
    if text.contains('=') {
        return None;
    }
    (at.agents() > 1 || at.agents() == 1 && is_counted).then_some(at)
}

/// The edits for what the language cannot even parse, from left to right.
fn edits_of_words(document: &Document, line: &str) -> Result<Vec<Edit>, Vec<Diagnostic>> {
    let mut edits = Vec::new();
    // For each open bracket, whether it is that of a pre* or post*, and what to put before its end.
    let mut open: Vec<(bool, &str)> = Vec::new();
    let mut at = 0;
    while let Some(next) = line[at..].chars().next() {
        let (before, rest) = line.split_at(at);
        let is_word_start = !before.ends_with(continues_word);
        let mut edit = |length: usize, text: &str, stand_in| {
            edits.push(Edit { range: at..at + length, text: text.into(), stand_in });
            length
        };
        at += if let Ok((after_name, _)) = quoted(rest) {
            rest.len() - after_name.len()
        } else if let Some((_, text)) = ENDINGS.iter().find(|(end, _)| rest.trim_end() == *end) {
            edit(rest.len(), text, ' ')
        } else if is_word_start && let Some((after_name, set)) = named_set(document, rest)? {
            let text = print::set_formula(&document.protocol, &set);
            edit(rest.len() - after_name.len(), &format!("({text})"), 'x')
        } else if before.trim_end().ends_with("*(")
            && rest.starts_with("always ")
            && let Some((_, closing)) = open.last_mut()
        {
            *closing = "))";
            edit("always".len(), "not pre*(not (", ' ')
        } else {
            match next {
                '(' | '[' | '{' => open.push((before.ends_with('*'), "")),
                ')' | ']' | '}' => _ = edit(0, open.pop().map_or("", |(_, closing)| closing), ' '),
                ',' if open.last().is_none_or(|&(is_call, _)| is_call) => _ = edit(1, " and ", '&'),
                _ => {}
            }
            next.len_utf8()
        };
    }
    Ok(edits)
}

/// Reads `stable 1`, `consensus 0`, `#5` or `step 5` at the start of a text, and returns the rest.
fn named_set<'t>(
    document: &Document,
    text: &'t str,
) -> Result<Option<(&'t str, SetFormula)>, Vec<Diagnostic>> {
    let protocol = &document.protocol;
    let after_word = |word| after(text, word)?.strip_prefix(' ').map(str::trim_start);
    for (word, set) in
        [("stable", NamedSet::Stable as fn(_) -> _), ("consensus", NamedSet::Consensus)]
    {
        let Some(rest) = after_word(word) else { continue };
        for output in protocol.output_ids() {
            let rest = rest.strip_prefix(&*print::output(protocol, output));
            if let Some(rest) = rest.filter(|rest| !rest.starts_with(continues_word)) {
                return Ok(Some((rest, SetFormula::named(set(output)))));
            }
        }
    }
    let Some(numbered) = text.strip_prefix('#').or(after_word("step")) else { return Ok(None) };
    let rest = numbered.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let (digits, steps) =
        (&numbered[..numbered.len() - rest.len()], document.plan.numbered_steps());
    let step = digits.parse::<usize>().ok().and_then(|number| steps.get(number.checked_sub(1)?));
    let message = match step.map(|step| step.formula(protocol)) {
        _ if digits.is_empty() => return Ok(None),
        Some(Some(set)) => return Ok(Some((rest, set))),
        Some(None) => format!("step {digits} speaks of input variables, which a query cannot"),
        None => format!("no step {digits} has a set; those from 1 to {} do", steps.len()),
    };
    Err(vec![Diagnostic::error(&message)])
}

/// Adds the edits for `I` and for a configuration, wherever one stands in place of a set.
fn add_operands(protocol: &Protocol, line: &str, tree: &Expression<'_>, edits: &mut Vec<Edit>) {
    use Precedence::{And, Implies, Or, Subset};
    let mut inner: Vec<&Expression<'_>> = Vec::new();
    if let ExpressionKind::Not(negated) = &tree.kind {
        inner.push(negated);
    } else if let ExpressionKind::Chain(Subset | Implies | Or | And, first, links) = &tree.kind {
        inner.extend([&**first].into_iter().chain(links.iter().map(|(_, operand)| operand)));
    } else if let ExpressionKind::Call(
        Function::Pre | Function::Post | Function::PreStar | Function::PostStar,
        items,
    ) = &tree.kind
    {
        inner.extend(items.iter().map(|it| &it.item));
    } else if let Some(set) = operand(protocol, tree) {
        let start = tree.at.as_ptr().addr() - line.as_ptr().addr();
        let range = start..start + tree.at.len();
        edits.retain(|edit| !range.contains(&edit.range.start));
        let text = format!("({})", print::set_formula(protocol, &set));
        edits.push(Edit { range, text, stand_in: 'x' });
    }
    inner.into_iter().for_each(|tree| add_operands(protocol, line, tree, edits));
}

/// The set that `I` or a configuration stands for, if the expression is one of those.
fn operand(protocol: &Protocol, tree: &Expression<'_>) -> Option<SetFormula> {
    let text = tree.at.trim_matches(['(', ')', ' ']);
    if text == "I" && !protocol.states.iter().any(|name| name == text) {
        return Some(SetFormula::named(NamedSet::Initial));
    }
    let at = configuration(protocol, text)?;
    let exactly = protocol.state_ids().map(|state| {
        let count = i64::try_from(at[state]).ok()?;
        Some(Formula::Atom(SetAtom::Counts(Comparison::simple(state, Relation::Equal, count))))
    });
    Some(Formula::And(exactly.collect::<Option<_>>()?))
}

/// The line with each edit's range replaced. The edits are in order.
fn apply(line: &str, edits: &[Edit], replacement: impl Fn(&Edit) -> String) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for edit in edits {
        text.extend([&line[done..edit.range.start], &replacement(edit)]);
        done = edit.range.end;
    }
    text + &line[done..]
}

/// The column of the typed line for one of the respelled line. Both count from 1.
fn column_as_typed(line: &str, edits: &[Edit], mut column: usize) -> usize {
    let length = |text: &str| text.chars().count();
    for Edit { range, text, .. } in edits {
        let start = 1 + length(&line[..range.start]);
        if column >= start + length(text) {
            column = column - length(text) + length(&line[range.clone()]);
        } else {
            return column.min(start);
        }
    }
    column
}
