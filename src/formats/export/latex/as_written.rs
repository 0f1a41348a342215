//! Statements as a file has them, word for word in LaTeX's math mode.

use crate::syntax::ONE_WAY_ARROWS;
use crate::syntax::token::{after, quoted, with_probability, word};

/// Where one spelling starts another, the longer comes first.
const SYMBOLS: &[(&str, &[&str])] = &[
    (ARROW, ONE_WAY_ARROWS),
    ("\\leq ", &["<=", "⩽"]),
    ("\\geq ", &[">=", "⩾"]),
    ("\\neq ", &["!=", "<>"]),
    ("=", &["=="]),
    ("\\wedge ", &["and", "&&", "&"]),
    ("\\vee ", &["or", "||", "|"]),
    ("\\neg ", &["not", "!"]),
    ("\\Rightarrow ", &["implies", "\\implies"]),
    ("\\textbf{ leads to }", &["~>", "⇝", "↝"]),
    ("\\bmod ", &["mod", "%", "\\mod"]),
    ("\\mathbin{\\textrm{div}}", &["/"]),
    ("\\cdot ", &["*", "∗"]),
    ("\\mathbin{\\hat{}}", &["^"]),
    ("\\in ", &["in"]),
    ("\\notin ", &["∉"]),
    ("\\mathbin{..}", &["...", "..=", "..", "…"]),
    ("\\mathrel{+}=", &["+="]),
    ("\\mathrel{-}=", &["-="]),
    ("\\leftarrow ", &["←"]),
    ("-", &["−", "–"]),
    ("\\{", &["{"]),
    ("\\}", &["}"]),
    ("\\colon ", &[": "]),
];
const ARROW: &str = "\\mapsto ";
const KEYWORDS: &str = "sees meets if then else for where by otherwise always eventually never \
    reachable leads to until";
/// Ends a line of a rule, and indents the next.
const NEXT_LINE: &str = "$\\\\\n  \\quad $";

/// Typesets a formula, or a rule with a line for each assignment and each clause. `name` spells a
/// name for math mode.
pub fn typeset(text: &str, name: fn(&str) -> String) -> String {
    let (mut math, mut rest) = (String::new(), text);
    let (mut depth, mut is_after_arrow, mut awaits_assignment) = (0, false, false);
    // In a probability or a rate, `/` does not round.
    let mut is_in_odds = false;
    while let Some(next) = rest.chars().next() {
        let is_outermost = is_after_arrow && depth == 0;
        is_in_odds |= is_outermost && rest.starts_with(" [");
        let is_field = text[..text.len() - rest.len()].trim_end_matches("..").ends_with('.');
        let assigns = ["=", ":=", "<-"].iter().find_map(|sign| rest.strip_prefix(sign));
        let mut symbols =
            SYMBOLS.iter().flat_map(|(own, all)| all.iter().map(move |it| (*own, it)));
        let symbol = symbols.find_map(|(own, spelling)| Some((after(rest, spelling)?, own)));
        let (after, piece) = if let Ok((after, ())) = with_probability(rest) {
            is_in_odds = true;
            (after, format!("{NEXT_LINE}\\textbf{{with probability }}"))
        } else if is_in_odds && (next == '/' || next == '%' && is_percentage(rest)) {
            (&rest[1..], if next == '/' { "/" } else { "\\%" }.into())
        } else if let Some(after) = assigns.filter(|_| awaits_assignment) {
            (after, "\\leftarrow ".into())
        } else if let Some((after, own)) = symbol.filter(|_| !is_field) {
            (after, own.to_owned())
        } else if let Ok((after, word)) = word(rest) {
            let is_keyword = !is_field && KEYWORDS.split(' ').any(|it| it == word);
            (after, if is_keyword { format!("\\textbf{{ {word} }}") } else { name(&word) })
        } else if let Ok((after, own)) = quoted(rest) {
            (after, name(&own))
        } else {
            other(rest, next, name)
        };
        awaits_assignment &= !piece.contains('=') && !piece.contains("\\leftarrow");
        depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
        if is_outermost && ["\\textbf{ where }", "\\textbf{ for }"].contains(&piece.as_str()) {
            math += NEXT_LINE;
            is_in_odds = false;
        }
        math += &piece;
        if piece == ARROW || is_outermost && next == ',' {
            math += NEXT_LINE;
            let owner = word(after.trim_start());
            awaits_assignment = owner.is_ok_and(|(after, _)| after.starts_with('.'));
            is_after_arrow = true;
        }
        rest = after;
    }
    math.replace("} \\textbf{ ", "}\\textbf{")
}

/// Whether the `%` at the start of the text has no operand after it.
fn is_percentage(text: &str) -> bool {
    let rest = text[1..].trim_start();
    let is_clause = ["for", "if", "where"].iter().any(|word| after(rest, word).is_some());
    is_clause || !rest.starts_with(|it: char| it.is_alphanumeric() || it == '(')
}

/// Typesets what is no word and no known symbol, and returns what follows it.
fn other(text: &str, first: char, name: fn(&str) -> String) -> (&str, String) {
    let rest = &text[first.len_utf8()..];
    match first {
        // The parser has accepted it, so it is a basic command such as `\leq`.
        '\\' => match rest.trim_start_matches(|it: char| it.is_ascii_alphabetic()) {
            after if after.len() == rest.len() => (rest, "\\setminus ".into()),
            after => (after, format!("{} ", &text[..text.len() - after.len()])),
        },
        _ if first.is_ascii_digit() || " +-=<>()[],.:".contains(first) => (rest, first.into()),
        _ => (rest, name(&first.to_string())),
    }
}
