//! The chain of a reaction network, in continuous time.

use super::spelling::{PrismNotation, real};
use crate::formats::export::{ExportError, Exported};
use crate::protocol::print::{self, Notation};
use crate::protocol::{Configuration, Rule};

/// The most agents on the left of a rule, since its rate has a factor for each.
const MOST_REACTANTS: u64 = 100;

/// Writes the formulas and the module.
pub fn chain(
    notation: PrismNotation<'_>,
    start: &Configuration,
    volume: f64,
    model: &mut Exported,
) -> Result<(), ExportError> {
    let protocol = notation.0;
    if let Some((id, _)) = protocol.rules_by_id().find(|(_, it)| it.left.agents() > MOST_REACTANTS)
    {
        let rule = print::rule_label(protocol, id);
        return Err(ExportError::RuleTooLarge { rule, most: MOST_REACTANTS });
    }
    // Any bound on a population that grows would change its odds.
    let is_bounded = !protocol.can_grow();
    model.line("// Each rule fires at its rate by mass action, in the volume V.");
    model.line("// Storm reads this with the flag -pc.\nctmc\n");
    if is_bounded {
        model.line(format!("const int N = {};", start.agents().max(1)));
    } else {
        model.losses.push(
            "the population can grow, so the counts have no bounds; such a model needs an explicit \
             engine, or simulation if it is infinite"
                .into(),
        );
    }
    model.line(format!("const double V = {};\n", real(volume)));
    notation.formulas('r', |rule| propensity(notation, rule), model);
    notation.variables(start, is_bounded, model);
    model.line("");
    for (id, rule) in notation.rules() {
        model.line(format!("  [] r{id}>0 -> r{id} : {};", notation.update(rule, is_bounded)));
    }
    model.line("  [] busy=0 -> 1 : true;\nendmodule\n");
    Ok(())
}

/// Spells [`Rule::propensity`]. The rate comes first, so that no product is one of integers.
fn propensity(notation: PrismNotation<'_>, rule: &Rule) -> String {
    let agents = rule.left.iter().flat_map(|(state, needed)| {
        let count = notation.state(state);
        (0..needed).map(move |taken| match taken {
            0 => format!("*{count}"),
            _ => format!("*({count}-{taken})/{}", taken + 1),
        })
    });
    let factors = agents.reduce(|earlier, next| earlier + &next + "/V");
    real(rule.rate()) + factors.as_deref().unwrap_or("*V")
}
