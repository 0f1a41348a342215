//! The chain of the random scheduler, in which a step is one interaction.

use std::collections::BTreeMap;

use super::spelling::{PrismNotation, real, sum};
use crate::formats::export::{ExportError, Exported};
use crate::protocol::print::{self, Notation};
use crate::protocol::{Configuration, Contenders, Matching, Protocol, Rule, StateId};

/// Writes the formulas and the module.
pub fn chain(
    notation: PrismNotation<'_>,
    start: &Configuration,
    model: &mut Exported,
) -> Result<(), ExportError> {
    let (protocol, pairs) = (notation.0, Pairs::new(notation)?);
    model.line(
        "// Each step draws an ordered pair of agents, and fires one of the rules that match it.",
    );
    model.line(format!("dtmc\n\nconst int N = {};\n", start.agents()));
    notation.formulas('p', |rule| pairs.probability(rule), model);
    notation.variables(start, true, model);
    // PRISM checks a command for all values of the variables, reachable or not. So the guard admits
    // only populations of the right size.
    let counts: Vec<_> = protocol.state_ids().map(|state| notation.state(state)).collect();
    model.line(format!("\n  [] {} = N ->", sum(&counts, "0")));
    for (id, rule) in notation.rules() {
        model.line(format!("    p{id} : {} +", notation.update(rule, true)));
    }
    model.line("    max(0.0, 1-busy) : true;\nendmodule\n");
    Ok(())
}

/// The rules that compete for each ordered pair.
struct Pairs<'a> {
    notation: PrismNotation<'a>,
    /// For each state, its plain moves.
    alone: Vec<Contenders>,
    /// With the plain moves of the first state.
    paired: BTreeMap<[StateId; 2], Contenders>,
}

impl<'a> Pairs<'a> {
    fn new(notation: PrismNotation<'a>) -> Result<Self, ExportError> {
        let protocol: &Protocol = notation.0;
        let mut alone = vec![Contenders::default(); protocol.states.len()];
        for (id, rule) in protocol.rules_by_id() {
            match protocol.matching(rule) {
                Matching::First(state) => {
                    alone[state.index()] = alone[state.index()].and([rule.probability()]);
                }
                Matching::NoPair if rule.left != rule.right => {
                    let rule = print::rule_label(protocol, id);
                    return Err(ExportError::RuleNotPairwise { rule });
                }
                _ => {}
            }
        }
        let mut paired = BTreeMap::new();
        for rule in &protocol.rules {
            for pair in protocol.matching(rule).pairs() {
                let contenders = paired.entry(pair).or_insert(alone[pair[0].index()]);
                *contenders = contenders.and([rule.probability()]);
            }
        }
        Ok(Self { notation, alone, paired })
    }

    /// Spells the probability that the next interaction fires a rule.
    fn probability(&self, rule: &Rule) -> String {
        let with = |pair @ [first, second]: [StateId; 2]| {
            self.chance(rule, first, &self.others(first, second), self.paired[&pair])
        };
        let terms: Vec<_> = match self.notation.0.matching(rule) {
            Matching::First(first) if rule.probability().is_some() => {
                vec![self.chance(rule, first, "(N-1)", Contenders::default())]
            }
            // Such a move shares some of its pairs with other rules.
            Matching::First(first) => {
                let pairs = self.paired.range([first, StateId::new(0)]..).map(|(&pair, _)| pair);
                let shared = pairs.take_while(|pair| pair[0] == first);
                let others = |[_, second]: [StateId; 2]| format!("-{}", self.others(first, second));
                let rest = format!("(N-1{})", shared.clone().map(others).collect::<String>());
                let alone = self.chance(rule, first, &rest, self.alone[first.index()]);
                std::iter::once(alone).chain(shared.map(with)).collect()
            }
            matching => matching.pairs().map(with).collect(),
        };
        sum(&terms, "0.0")
    }

    /// How many agents in `second` there are besides the one drawn from `first`.
    fn others(&self, first: StateId, second: StateId) -> String {
        let count = self.notation.state(second);
        if first == second { format!("({count}-1)") } else { count }
    }

    /// Spells the probability that an agent in `first` is drawn with one of so many partners, and
    /// that the rule fires then.
    fn chance(&self, rule: &Rule, first: StateId, partners: &str, among: Contenders) -> String {
        let probability = rule.probability().unwrap_or(among.share());
        let divisor = probability.recip().round() as u16;
        let factor = match divisor {
            _ if f64::from(divisor).recip() != probability => format!("*{}", real(probability)),
            1 => String::new(),
            _ => format!("/{divisor}"),
        };
        format!("({}/N)*({partners}/(N-1)){factor}", self.notation.state(first))
    }
}
