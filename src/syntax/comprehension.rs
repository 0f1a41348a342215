//! Ranges, sets, and the `for`, `if` and `where` clauses that may follow an item.

use std::borrow::Cow;

use nom::Parser;
use nom::character::complete::char;
use nom::combinator::{not, opt};
use nom::multi::separated_list0;
use nom::sequence::{preceded, terminated};

use super::expression::{Context, TOP};
use super::token::{
    Parsed, TextParser, any_symbol, between, expect, failure, identifier, located, one_of, spaced,
    start_in, symbol, unexpected, whole, word,
};
use super::tree::{
    Clause, Comprehension, Expression, ExpressionKind, IndexRange, Members, Operator, Precedence,
    Word, operands,
};

impl Context {
    /// Parses `3`, `0..n` or `0..n by 2`, with operands that bind tighter than `floor`.
    pub fn index_range(self, input: &str, floor: Option<Precedence>) -> Parsed<'_, IndexRange<'_>> {
        let bound = |input| self.expression(input, floor);
        let (rest, first) = bound(input)?;
        let dots = any_symbol(&["...", "..=", "..", "…"]);
        let (rest, Some(last)) = opt(preceded(dots, bound)).parse(rest)? else {
            return Ok((rest, IndexRange { first, last: None, step: None }));
        };
        let (rest, step) = opt(preceded(symbol("by"), bound)).parse(rest)?;
        Ok((rest, IndexRange { first, last: Some(last), step: step.map(Box::new) }))
    }

    /// Parses a set in braces, or a range.
    pub fn members(self, input: &str, floor: Option<Precedence>) -> Parsed<'_, Members<'_>> {
        let Ok((rest, ())) = symbol("{").parse(input) else {
            let (rest, item) = self.index_range(input, floor)?;
            if item.last.is_none() {
                let help = "write a range such as `0..n`, a set such as `{a, b}`, or in a loop \
                            `states`";
                return Err(failure(unexpected(rest, "`..`").help(help)));
            }
            let only = Comprehension { at: between(input, rest), item, clauses: Vec::new() };
            return Ok((rest, vec![only]));
        };
        let closing = || symbol("}");
        let deeper = self.deeper(input)?;
        let member = deeper.comprehension(move |input| deeper.index_range(input, None));
        let members = separated_list0(symbol(","), preceded(not(closing()), member));
        terminated(members, expect("`,` or `}`", closing())).parse(rest)
    }

    /// Parses `item`, and then any clauses.
    pub fn comprehension<'a, T>(
        self,
        mut item: impl TextParser<'a, T>,
    ) -> impl TextParser<'a, Comprehension<'a, T>> {
        move |input: &'a str| {
            let (rest, item) = item.parse(input)?;
            let (rest, clauses) = self.clauses(rest)?;
            Ok((rest, Comprehension { at: between(input, rest), item, clauses }))
        }
    }

    #[inline(never)]
    fn clauses(mut self, mut input: &str) -> Parsed<'_, Vec<Clause<'_>>> {
        let mut clauses = Vec::new();
        while let Some((rest, opening)) = self.opening(input, clauses.last()) {
            self = self.deeper(input)?;
            let (rest, clause) = match opening {
                Opening::For => self.domain(rest)?,
                Opening::If => {
                    self.expression(rest, None).map(|(r, test)| (r, Clause::If(test)))?
                }
                Opening::Where => self.binding(rest)?,
            };
            clauses.push(clause);
            input = rest;
        }
        Ok((input, clauses))
    }

    /// Tells which clause starts here. After the first, a comma may stand for `for` or `where`.
    #[inline(never)]
    fn opening<'a>(self, input: &'a str, last: Option<&Clause<'a>>) -> Option<(&'a str, Opening)> {
        let Ok((rest, ())) = symbol(",").parse(input) else {
            return one_of(OPENINGS).parse(input).ok();
        };
        match last? {
            _ if loop_variable(rest).is_ok() => Some((rest, Opening::For)),
            Clause::Where(..) if !self.in_assignments && bound_name(rest).is_ok() => {
                Some((rest, Opening::Where))
            }
            _ => None,
        }
    }

    fn domain(self, input: &str) -> Parsed<'_, Clause<'_>> {
        let (rest, variable) = expect("a loop such as `i in 0..n`", loop_variable).parse(input)?;
        if let Ok((rest, (at, ()))) =
            located(terminated(symbol("states"), not(char('.')))).parse(rest)
        {
            return Ok((rest, Clause::ForStates(variable, at)));
        }
        self.members(rest, None).map(|(rest, members)| (rest, Clause::For(variable, members)))
    }

    /// Parses `t = i + 1`. Anything else after `where` is a condition, as after `if`.
    fn binding(self, input: &str) -> Parsed<'_, Clause<'_>> {
        let (rest, name) = opt(bound_name).parse(input)?;
        let (rest, value) = self.expression(rest, None)?;
        match name {
            Some(name) => Ok((rest, Clause::Where(name, value))),
            None => Ok((rest, Clause::If(value))),
        }
    }
}

/// The word that opens a clause.
#[derive(Clone, Copy)]
enum Opening {
    For,
    If,
    Where,
}

const OPENINGS: &[(Opening, &[&str])] =
    &[(Opening::For, &["for"]), (Opening::If, &["if"]), (Opening::Where, &["where"])];

/// Whether the text starts as `for i in 0..n` does.
pub fn starts_loop(text: &str) -> bool {
    (symbol("for"), loop_variable).parse(text).is_ok()
}

fn loop_variable(input: &str) -> Parsed<'_, Cow<'_, str>> {
    terminated(spaced(word), any_symbol(&["in", "∈", "\\in"])).parse(input)
}

/// Parses a name and the `=` or `:=` that defines it.
fn bound_name(input: &str) -> Parsed<'_, Word<'_>> {
    terminated(identifier, defines).parse(input)
}

/// Parses the `=` or `:=` of a definition.
pub fn defines(input: &str) -> Parsed<'_, ()> {
    preceded(not(symbol("==")), any_symbol(&["=", ":="])).parse(input)
}

/// Reads the end of the range `9..0 by -1` again, as the end `0` and the step `-1`. The parser has
/// read it as `0*by - 1`, which is what it means where `by` is a parameter.
pub fn with_negative_step<'a>(last: &Expression<'a>) -> Option<[Expression<'a>; 2]> {
    let ExpressionKind::Chain(Precedence::Sum, first, links) = &last.kind else { return None };
    let before_minus =
        operands(first, links).zip(links).filter(|(_, (next, _))| *next == Operator::Minus);
    let by = before_minus.map(|(operand, _)| last_word(operand)).find(|&word| word == "by")?;
    let (end, step) = last.at.split_at(start_in(last.at, by));
    let read = |text| whole(text, |input| TOP.expression(input, None)).ok();
    Some([read(end)?, read(&step[by.len()..])?])
}

/// The text of the rightmost operand.
fn last_word<'a>(term: &Expression<'a>) -> &'a str {
    match &term.kind {
        ExpressionKind::Name(name) => name.at,
        ExpressionKind::Minus(inner) => last_word(inner),
        ExpressionKind::Chain(_, _, links) => links.last().map_or("", |(_, it)| last_word(it)),
        _ => "",
    }
}
