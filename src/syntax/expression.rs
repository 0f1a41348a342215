//! Arithmetic, formulas and queries in one grammar, with the names inside them.
//!
//! Helpers are kept from being inlined so that the recursive functions have small stack frames.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, digit1};
use nom::combinator::{not, opt};
use nom::multi::{separated_list0, separated_list1};
use nom::sequence::{preceded, terminated};

use super::arrow::starts_arrow;
use super::decimal::{decimal, real};
use super::limits;
use super::spelling::starts_word;
use super::token::{
    ParseFailure, Parsed, after, any_symbol, between, expect, failure, identifier, located, number,
    one_of, quoted, skip_blanks, spaced, symbol, unexpected, with_probability, word,
};
use super::tree::{Expression, ExpressionKind, FieldValue, Function, Name, Operator, Precedence};
use crate::diagnostic::{Problem, quote};

/// Where one spelling starts another, the longer comes first.
const OPERATORS: &[(Operator, &[&str])] = &[
    (Operator::Subset, &["subset", "⊆", "\\subseteq"]),
    (Operator::Implies, &["implies", "\\implies"]),
    (Operator::Or, &["or", "||", "|", "∨", "∪", "\\vee", "\\lor", "\\cup"]),
    (Operator::And, &["and", "&&", "&", "∧", "∩", "\\wedge", "\\land", "\\cap"]),
    (Operator::AtMost, &["<=", "≤", "⩽", "\\leq", "\\le"]),
    (Operator::AtLeast, &[">=", "≥", "⩾", "\\geq", "\\ge"]),
    (Operator::NotEqual, &["!=", "<>", "≠", "\\neq", "\\ne"]),
    (Operator::Equal, &["==", "="]),
    (Operator::Less, &["<"]),
    (Operator::Greater, &[">"]),
    (Operator::Plus, &["+"]),
    (Operator::Minus, MINUS),
    (Operator::Times, &["*", "·", "×", "∗", "\\cdot", "\\times"]),
    (Operator::Quotient, &["/"]),
    (Operator::Remainder, &["%", "mod", "\\bmod", "\\mod"]),
    (Operator::Power, &["^"]),
    (Operator::Without, &["\\setminus", "∖", "\\"]),
];
const MINUS: &[&str] = &["-", "−", "–"];
const NOT: &[&str] = &["not", "!", "¬", "\\neg", "\\lnot"];
const FUNCTIONS: &[(Function, &[&str])] = &[
    (Function::Min, &["min", "\\min"]),
    (Function::Max, &["max", "\\max"]),
    (Function::Abs, &["abs"]),
    (Function::Log2, &["log2", "\\log_2"]),
    (Function::Count, &["count"]),
    (Function::Sum, &["sum"]),
    (Function::All, &["all"]),
    (Function::Any, &["any"]),
    (Function::PreStar, &["pre*", "pre^*", "pre∗"]),
    (Function::PostStar, &["post*", "post^*", "post∗"]),
    (Function::Pre, &["pre"]),
    (Function::Post, &["post"]),
];
/// Words that may follow a number without being multiplied by it.
const WORDS_AFTER_A_NUMBER: &[&str] =
    &["and", "or", "implies", "subset", "mod", "for", "if", "until"];
/// Words that end a term before an operand, and are names anywhere else: `0..8 by 2` has a step,
/// and `0..8 by` ends at eight times `by`.
const SOFT_KEYWORDS: &[&str] = &["by", "where", "in"];
/// After `if -`, a `then` within so many bytes tells a conditional from a name called `if`.
const REACH_OF_THEN: usize = 256;

const CONDITIONAL_HELP: &str = "a conditional has three parts, as in `if i < n then i + 1 else 0`";
const TEMPORAL_HELP: &str = "an assertion is `P leads to Q`, `P until Q`, or one set after `always`, \
    `reachable`, `eventually`, `eventually always` or `always eventually`; these forms do not nest";
pub const CONGRUENCE_HELP: &str = "a congruence compares the remainder of the whole left side with \
    a number below the modulus, as in `x % 2 == 1` or `(x + y) % 3 != 2`";
pub const EQUIVALENCE_HELP: &str =
    "\"A if and only if B\" is written `(A implies B) and (B implies A)`";

/// Parses a formula that must reach to a comma or to the end. If something else follows, the error
/// guesses what was meant.
pub fn formula(input: &str) -> Parsed<'_, Expression<'_>> {
    formula_at(TOP, input)
}

/// The same as [`formula`] for the body of a `let`, which may be meant as a probability or a rate.
pub fn definition_body(input: &str) -> Parsed<'_, Expression<'_>> {
    formula_at(Context { numbers: Numbers::WithPoint, ..TOP }, input)
}

fn formula_at(context: Context, input: &str) -> Parsed<'_, Expression<'_>> {
    let (rest, formula) = context.expression(input, None)?;
    if rest.is_empty() || rest.starts_with(',') {
        return Ok((rest, formula));
    }
    // In `x > 0 iff y > 0`, the unknown word has been read as a factor of the number before it.
    let last_word = formula.at.rsplit(char::is_whitespace).next().unwrap_or_default();
    let follows =
        |words: &[&str]| words.iter().any(|&word| word == last_word || after(rest, word).is_some());
    let help = if follows(&["until", "U", "W", "R", "unless", "release", "leads", "leadsto", "~>"])
    {
        TEMPORAL_HELP
    } else if follows(&["iff", "\\iff", "\\Leftrightarrow", "⇔", "↔", "⟺"]) {
        EQUIVALENCE_HELP
    } else if follows(&["xor", "⊕", "\\oplus"]) {
        "\"either A or B, but not both\" is written `(A or B) and not (A and B)`"
    } else if follows(&["≡", "(mod", "\\pmod"]) {
        CONGRUENCE_HELP
    } else if rest.starts_with('.') {
        "numbers are whole"
    } else {
        "the connectives are `and`, `or`, `implies` and `not`"
    };
    Err(failure(unexpected(rest, "an operator").help(help)))
}

/// Where the parser stands: how deeply nested, what ends an expression there, and how numbers may
/// be written. The recursive parsers are its methods, so that they can refuse a text before it
/// exhausts the stack.
#[derive(Clone, Copy)]
pub struct Context {
    depth: u16,
    /// Whether `then` and `else` are keywords.
    in_conditional: bool,
    /// Whether `otherwise` and `else` are keywords.
    in_cases: bool,
    /// Whether an arrow may follow, as it does the guard of a rule.
    before_arrow: bool,
    /// Whether the items of the list are `x = a`, so that such an entry is no part of a `where`.
    pub in_assignments: bool,
    numbers: Numbers,
}

/// How numbers may be written.
#[derive(Clone, Copy)]
enum Numbers {
    Whole,
    /// Also as `0.25` or `1.5e-3`. `1e3` stays the product of 1 and `e3`.
    WithPoint,
    /// Also as `1e3` or `25%`, and of any size.
    Real,
}

/// The context at the start of a statement.
pub const TOP: Context = Context {
    depth: 0,
    in_conditional: false,
    in_cases: false,
    before_arrow: false,
    in_assignments: false,
    numbers: Numbers::Whole,
};
/// The context at the start of a probability or a rate.
pub const REAL: Context = Context { numbers: Numbers::Real, ..TOP };
/// The context at the start of the cases of `computes`.
pub const CASES: Context = Context { in_cases: true, ..TOP };
/// The context at the start of a rule's guard.
pub const GUARD: Context = Context { before_arrow: true, ..TOP };
/// The context at the start of a list such as `x = a, y = b`.
pub const ASSIGNMENTS: Context = Context { in_assignments: true, ..TOP };

impl Context {
    /// The context one level of nesting further in, unless that is over the limit.
    pub fn deeper(self, at: &str) -> Result<Self, nom::Err<ParseFailure<'_>>> {
        limits::NESTING.check(self.depth + 1, at).map_err(failure)?;
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// Parses an expression by precedence climbing. It stops before any operator that binds no
    /// tighter than `floor`.
    pub fn expression(self, input: &str, floor: Option<Precedence>) -> Parsed<'_, Expression<'_>> {
        let (mut rest, mut left) = self.operand(input)?;
        let mut may_be_member = floor < Some(Precedence::Comparison);
        loop {
            let next = self.operator(rest).map(|(_, next)| next.precedence());
            if let Some(precedence) = next.filter(|&next| Some(next) > floor) {
                let mut links = Vec::new();
                while let Some((after, next)) =
                    self.operator(rest).filter(|(_, next)| next.precedence() == precedence)
                {
                    let (after, right) = self.expression(after, Some(precedence))?;
                    links.push((next, right));
                    rest = after;
                }
                let kind = ExpressionKind::Chain(precedence, Box::new(left), links);
                left = Expression { at: between(input, rest), kind };
                may_be_member &= precedence > Precedence::Comparison;
            } else if may_be_member && membership(rest).is_some() {
                (rest, left) = self.among(input, rest, left)?;
                may_be_member = false;
            } else {
                return Ok((rest, left));
            }
        }
    }

    fn operator(self, input: &str) -> Option<(&str, Operator)> {
        operator(input).filter(|_| !(self.before_arrow && starts_arrow(input)))
    }

    /// Parses `in {1, 3}` or `not in {1, 3}` at `rest`, after a value that starts at `input`.
    #[inline(never)]
    fn among<'a>(
        self,
        input: &'a str,
        rest: &'a str,
        value: Expression<'a>,
    ) -> Parsed<'a, Expression<'a>> {
        let Some((rest, is_negated)) = membership(rest) else { return Ok((rest, value)) };
        let (rest, members) = self.deeper(rest)?.members(rest, Some(Precedence::Comparison))?;
        let at = between(input, rest);
        let mut whole = Expression { at, kind: ExpressionKind::Among(Box::new(value), members) };
        if is_negated {
            whole = Expression { at, kind: ExpressionKind::Not(Box::new(whole)) };
        }
        Ok((rest, whole))
    }

    fn operand(self, input: &str) -> Parsed<'_, Expression<'_>> {
        let (rest, kind) = if let Some(rest) = input.strip_prefix('(') {
            let (rest, inner) = self.deeper(input)?.expression(skip_blanks(rest), None)?;
            (closing(rest)?.0, inner.kind)
        } else if let Some(rest) = negation(input) {
            let (rest, inner) = self.deeper(input)?.expression(rest, Some(Precedence::And))?;
            (rest, ExpressionKind::Not(Box::new(inner)))
        } else if let Ok((rest, ())) = any_symbol(MINUS).parse(input) {
            let (rest, inner) = self.deeper(input)?.expression(rest, Some(Precedence::Product))?;
            (rest, ExpressionKind::Minus(Box::new(inner)))
        } else if let Ok((rest, function)) = terminated(one_of(FUNCTIONS), symbol("(")).parse(input)
        {
            self.deeper(input)?.arguments(rest, function)?
        } else if let Some((rest, digits)) = self.decimal(input) {
            (rest, ExpressionKind::Decimal(digits))
        } else if input.starts_with(|first: char| first.is_ascii_digit()) {
            self.multiple(input)?
        } else if let Some(rest) = self.after_opening_if(input) {
            self.deeper(input)?.conditional(rest)?
        } else {
            self.mention(input)?
        };
        Ok((rest, Expression { at: between(input, rest), kind }))
    }

    /// Returns what follows the `if` that opens a conditional. In `if - 1 > 0` the word is a name.
    #[inline(never)]
    fn after_opening_if(self, input: &str) -> Option<&str> {
        let rest = skip_blanks(after(input, "if")?);
        let ends_in_then = || {
            let near = &rest[..rest.floor_char_boundary(REACH_OF_THEN)];
            let test = &rest[..near.find("then")?];
            matches!(self.deeper(input).ok()?.expression(test, None), Ok(("", _))).then_some(())
        };
        let is_negative = any_symbol(MINUS).parse(rest).is_ok();
        (starts_operand(rest) || is_negative && ends_in_then().is_some()).then_some(rest)
    }

    /// Parses `c then a else b`.
    #[inline(never)]
    fn conditional(self, input: &str) -> Parsed<'_, ExpressionKind<'_>> {
        let keyword = |rest, word| match after(rest, word) {
            Some(rest) => Ok(skip_blanks(rest)),
            None => Err(failure(unexpected(rest, &quote(word)).help(CONDITIONAL_HELP))),
        };
        let inside = Self { in_conditional: true, ..self };
        let (rest, test) = inside.expression(input, None)?;
        let (rest, then) = inside.expression(keyword(rest, "then")?, None)?;
        let (rest, otherwise) = self.expression(keyword(rest, "else")?, None)?;
        Ok((rest, ExpressionKind::Conditional(Box::new([test, then, otherwise]))))
    }

    #[inline(never)]
    fn arguments(self, input: &str, function: Function) -> Parsed<'_, ExpressionKind<'_>> {
        let argument = self.comprehension(move |input| self.expression(input, None));
        let (rest, arguments) = separated_list1(symbol(","), argument).parse(input)?;
        Ok((closing(rest)?.0, ExpressionKind::Call(function, arguments)))
    }

    /// Parses a number that is not a whole constant, where one may stand.
    #[inline(never)]
    fn decimal(self, input: &str) -> Option<(&str, &str)> {
        let (rest, digits) = match self.numbers {
            Numbers::Whole => return None,
            Numbers::WithPoint => decimal(input).ok()?,
            Numbers::Real => real(input).ok()?,
        };
        let is_remainder = |after| starts_operand(after) && !self.starts_keyword(after);
        match rest.trim_start_matches(' ').strip_prefix('%') {
            Some(after) if !is_remainder(skip_blanks(after)) => {
                Some((skip_blanks(after), &input[..input.len() - after.len()]))
            }
            _ if digits.parse().is_ok_and(limits::is_constant) => None,
            _ => Some((skip_blanks(rest), digits)),
        }
    }

    /// A number, or a coefficient and a name.
    #[inline(never)]
    fn multiple(self, input: &str) -> Parsed<'_, ExpressionKind<'_>> {
        let (rest, (at, value)) = located(spaced(number)).parse(input)?;
        let multiplies = (not(any_symbol(WORDS_AFTER_A_NUMBER)), alt((word, quoted)));
        let is_factor = opt(multiplies).parse(rest)?.1.is_some() || rest.starts_with('{');
        if !is_factor || self.starts_keyword(rest) {
            return Ok((rest, ExpressionKind::Number(value)));
        }
        let operator =
            if at.len() + rest.len() < input.len() { Operator::Beside } else { Operator::Times };
        let (rest, factor) = self.expression(rest, Some(Precedence::Product))?;
        let coefficient = Box::new(Expression { at, kind: ExpressionKind::Number(value) });
        Ok((
            rest,
            ExpressionKind::Chain(Precedence::Product, coefficient, vec![(operator, factor)]),
        ))
    }

    /// Whether the word at the start of the text ends an expression here, and so is no name.
    fn starts_keyword(self, text: &str) -> bool {
        let is_branch = || after(text, "then").or(after(text, "else")).is_some();
        starts_soft_keyword(text)
            || leads_to(text).is_ok()
            || with_probability(text).is_ok()
            || self.in_conditional && is_branch()
            || self.in_cases && after(text, "otherwise").or(after(text, "else")).is_some()
            || matches!(membership(text), Some((_, true)))
    }

    /// Parses an operand that starts with a name, and refuses a temporal operator in its place.
    #[inline(never)]
    fn mention(self, input: &str) -> Parsed<'_, ExpressionKind<'_>> {
        if let Ok((rest, owner)) = terminated(identifier, char('.')).parse(input)
            && rest.starts_with(|next| starts_word(next) || next == '"')
        {
            let (rest, name) = self.name(rest)?;
            return Ok((rest, ExpressionKind::Member(Box::new(owner), Box::new(name))));
        }
        let (rest, name) = expect("a number, a name or `(`", |i| self.state(i)).parse(input)?;
        let is_applied = name.bare().is_some() && input[name.at.len()..].starts_with('(');
        // `next(i)` may be a function of the file.
        let temporal = ["always", "eventually", "reachable", "never", "next"];
        let is_temporal = temporal.iter().any(|word| word.eq_ignore_ascii_case(name.at))
            && !(is_applied && name.at == "next");
        if is_temporal && starts_operand(rest) && !self.starts_keyword(rest) {
            return Err(failure(temporal_operator(name.at)));
        } else if is_applied {
            let deeper = self.deeper(rest)?;
            let arguments = separated_list1(symbol(","), |input| deeper.expression(input, None));
            let (rest, arguments) = preceded(symbol("("), arguments).parse(rest)?;
            return Ok((closing(rest)?.0, ExpressionKind::Apply(Box::new(name), arguments)));
        }
        Ok((rest, ExpressionKind::Name(Box::new(name))))
    }

    /// Parses a name, or a state by its fields such as `{leader: true, level: 3}`.
    pub fn state(self, input: &str) -> Parsed<'_, Name<'_>> {
        if input.starts_with('{') { self.deeper(input)?.fields(input) } else { self.name(input) }
    }

    #[inline(never)]
    fn fields(self, input: &str) -> Parsed<'_, Name<'_>> {
        let value = preceded(any_symbol(&[":", "="]), |input| self.expression(input, None));
        let entry = (identifier, opt(value)).map(|(field, value)| FieldValue { field, value });
        let (rest, fields) =
            preceded(symbol("{"), separated_list0(symbol(","), entry)).parse(input)?;
        let Ok((rest, _)) = (opt(symbol(",")), symbol("}")).parse(rest) else {
            let help = "a state with fields is written `{leader: true, level: 3}`";
            return Err(failure(unexpected(rest, "a field or `}`").help(help)));
        };
        let (at, fields) = (between(input, rest), Some(fields));
        Ok((rest, Name { at, word: "".into(), quoted: true, indices: Vec::new(), fields }))
    }

    pub fn name(self, input: &str) -> Parsed<'_, Name<'_>> {
        let plain = alt((word, digit1.map(Cow::from))).map(|word| (word, false));
        let (mut rest, (word, quoted)) =
            alt((plain, quoted.map(|word| (word, true)))).parse(input)?;
        let mut indices = Vec::new();
        // A rate such as `[k = 2]` is no index, even where it touches a name.
        let rate = (spaced(self::word), char('='));
        if let Ok((inside, ())) = terminated(symbol("["), not(rate)).parse(rest) {
            let deeper = self.deeper(rest)?;
            let ranges = separated_list1(symbol(","), |input| deeper.index_range(input, None));
            (rest, indices) = terminated(ranges, expect("`]`", symbol("]"))).parse(inside)?;
        }
        let at = between(input, rest);
        Ok((skip_blanks(rest), Name { at, word, quoted, indices, fields: None }))
    }
}

/// Parses `leads to`. Either word alone is a name.
pub fn leads_to(input: &str) -> Parsed<'_, ()> {
    (symbol("leads"), symbol("to")).map(drop).parse(input)
}

/// The error for a word such as `always` inside a formula.
pub fn temporal_operator(word: &str) -> Problem<'_> {
    let message = format!("{} cannot be decided inside a formula", quote(word));
    Problem::error(word, message).help(TEMPORAL_HELP)
}

/// Whether the word is a built-in function, such as `min`.
pub fn is_function(word: &str) -> bool {
    matches!(one_of(FUNCTIONS).parse(word), Ok(("", _)))
}

/// Whether the text starts with one of the [`SOFT_KEYWORDS`] and an operand.
pub fn starts_soft_keyword(text: &str) -> bool {
    let after_soft_word = |text| Some(any_symbol(SOFT_KEYWORDS).parse(text).ok()?.0);
    // In `2 by where t = 1`, the first word is a name. In `2 where by = 1`, the second is.
    let starts_clause = |text| after_soft_word(text).is_some_and(starts_operand);
    after_soft_word(text).is_some_and(|rest| starts_operand(rest) && !starts_clause(rest))
}

/// Whether an operand starts here that could not go on from a name before it, as `-1` could.
fn starts_operand(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphanumeric() || "_({\"“!¬".contains(first))
        && operator(text).is_none()
        && any_symbol(WORDS_AFTER_A_NUMBER).parse(text).is_err()
}

/// Returns what follows `in` or `not in`, and whether it is the latter.
fn membership(input: &str) -> Option<(&str, bool)> {
    let negated = (symbol("not"), symbol("in")).map(|_| true);
    alt((one_of(&[(false, &["in", "∈"]), (true, &["∉"])]), negated)).parse(input).ok()
}

fn operator(input: &str) -> Option<(&str, Operator)> {
    if input.is_empty() || input.starts_with([',', ')', ']', '.']) {
        return None;
    }
    one_of(OPERATORS).parse(input).ok()
}

/// Returns what follows a leading `not`. In `not >= 1` the word is a state's name, which gives
/// `None`.
fn negation(input: &str) -> Option<&str> {
    let (rest, ()) = any_symbol(NOT).parse(input).ok()?;
    let is_name = operator(rest).is_some_and(|(_, next)| {
        next.precedence() >= Precedence::Comparison && next != Operator::Minus
    });
    (!is_name).then_some(rest)
}

fn closing(input: &str) -> Parsed<'_, ()> {
    expect("`)`", symbol(")")).parse(input)
}
