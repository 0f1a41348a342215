//! The texts of formulas, which reports show in place of their expansions.

use crate::protocol::WrittenAssertion;
use crate::syntax::tree::{Assertion, Expression, ExpressionKind, Modality, Precedence};
use crate::syntax::{self, on_one_line};

pub fn assertion(assertion: &Assertion<'_>) -> WrittenAssertion {
    let set = match (assertion.modality, formula(&assertion.set)) {
        (Modality::Never, set) if set.contains(' ') => format!("not ({set})"),
        (Modality::Never, set) => format!("not {set}"),
        (_, set) => set,
    };
    let formulas = [set].into_iter().chain(assertion.condition.iter().map(formula));
    WrittenAssertion { whole: Some(on_one_line(assertion.at)), formulas: formulas.collect() }
}

/// The parts of `start` or `assume`, joined by `and`.
pub fn conjunction(parts: &[Expression<'_>]) -> String {
    let each = parts.iter().map(|part| match part.kind {
        _ if parts.len() == 1 => formula(part),
        ExpressionKind::Chain(Precedence::Implies | Precedence::Or, ..)
        | ExpressionKind::Conditional(_) => format!("({})", formula(part)),
        _ => formula(part),
    });
    each.collect::<Vec<_>>().join(" and ")
}

/// A formula on one line, without parentheses around all of it.
pub fn formula(formula: &Expression<'_>) -> String {
    let text = on_one_line(formula.at);
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    match inner.filter(|inner| syntax::whole(inner, syntax::formula).is_ok()) {
        Some(inner) => inner.trim().into(),
        None => text,
    }
}
