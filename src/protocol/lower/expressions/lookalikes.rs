//! Comparisons that parse, but not as their writer meant.

use crate::diagnostic::Problem;
use crate::syntax::CONGRUENCE_HELP;
use crate::syntax::tree::{ChainLink, Expression, ExpressionKind, Operator, Precedence};

/// Refuses a comparison that would silently mean something else: `x = 1 mod 2` would be `x = 1`,
/// and `x >= 1 y >= 2` the chain `x >= 1*y >= 2`.
pub fn refuse_lookalikes<'a>(links: &[ChainLink<'a>], at: &'a str) -> Result<(), Problem<'a>> {
    if let [(Operator::Equal | Operator::NotEqual, right)] = links
        && let ExpressionKind::Chain(Precedence::Product, residue, modulus) = &right.kind
        && let (ExpressionKind::Number(_), [(Operator::Remainder, _)]) =
            (&residue.kind, &modulus[..])
    {
        let problem = Problem::error(at, "this takes the remainder of the right side only");
        return Err(problem.help(CONGRUENCE_HELP));
    }
    let mut middles = links.iter().rev().skip(1).map(|(_, operand)| operand);
    middles.find(|middle| has_gap(middle)).map_or(Ok(()), |middle| {
        let help = "put `and` between two comparisons, or `*` between a number and a name";
        Err(Problem::error(middle.at, "an operator is missing here").help(help))
    })
}

/// Whether a term has a multiplication that is written as a space.
fn has_gap(term: &Expression<'_>) -> bool {
    match &term.kind {
        ExpressionKind::Minus(inner) => has_gap(inner),
        ExpressionKind::Chain(_, first, links) => {
            has_gap(first)
                || links
                    .iter()
                    .any(|(operator, part)| *operator == Operator::Beside || has_gap(part))
        }
        _ => false,
    }
}
