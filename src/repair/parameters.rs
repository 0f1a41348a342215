//! A file with other values for its parameters.

use super::file::{File, Setting};
use crate::analysis::{Findings, Patience, Purpose};
use crate::budget::{Budget, Stop};
use crate::protocol::Protocol;
use crate::syntax::tree::ExpressionKind;
use crate::syntax::{self, Keyword, StatementKind};

/// How far a repair is tried beside each parameter's value, and for how many parameters.
const NEIGHBOURS: [i64; 3] = [-1, 1, 2];
const MOST_PARAMETERS: usize = 3;

/// The values that are tried in place of large ones. With less than 5, too many indices coincide,
/// as `2` and `n-1` do.
const SMALL_VALUES: [i64; 6] = [5, 6, 7, 4, 3, 2];
/// A protocol of up to so many states is searched as it is.
const FEW_STATES: usize = 12;

/// A file with smaller values for its parameters, with which it still fails.
pub struct Smaller {
    pub parameters: Vec<Setting>,
    pub protocol: Protocol,
    pub findings: Findings,
}

impl File<'_> {
    /// The settings next to the file's own with which it loads.
    pub fn neighbours(self, budget: &Budget) -> Result<Vec<Setting>, Stop> {
        let mut neighbours = Vec::new();
        for (name, value) in self.free_parameters().into_iter().take(MOST_PARAMETERS) {
            for neighbour in NEIGHBOURS.map(|by| [(name.clone(), value.saturating_add(by))]) {
                if self.load(self.text, &neighbour, budget)?.is_some() {
                    neighbours.extend(neighbour);
                }
            }
        }
        Ok(neighbours)
    }

    /// The same failing file with at most two thirds of the states, if its parameters allow that.
    /// A slip in the text seldom depends on them, and is found far sooner in a small protocol.
    pub fn smaller(self, budget: &Budget) -> Result<Option<Smaller>, Stop> {
        let (free, states) = (self.free_parameters(), self.protocol.states.len());
        for value in SMALL_VALUES.into_iter().filter(|_| states > FEW_STATES) {
            let lowered = lowered_to(&free, value);
            let Some(edited) = self.load(self.text, &lowered, budget)? else { continue };
            let protocol = edited.protocol;
            if 3 * protocol.states.len() > 2 * states {
                continue;
            }
            let findings = Patience::Brief.findings(&protocol, Purpose::OneFailure, budget)?;
            if findings.all_hold(&protocol) == Some(false) {
                return Ok(Some(Smaller { parameters: self.with(&lowered), protocol, findings }));
            }
        }
        Ok(None)
    }

    /// The parameters that are given by a number, and not computed from others.
    fn free_parameters(self) -> Vec<Setting> {
        let bodies = syntax::statements(self.text).filter_map(|it| match syntax::classify(it) {
            StatementKind::Keyword(Keyword::Param, body) => {
                syntax::whole(body, syntax::parameters).ok()
            }
            _ => None,
        });
        let numbers: Vec<_> = bodies
            .flatten()
            .filter(|(_, _, value)| matches!(value.kind, ExpressionKind::Number(_)))
            .map(|(_, name, _)| name)
            .collect();
        let is_free = |(name, _): &&Setting| {
            self.parameters.iter().any(|given| given.0 == *name)
                || numbers.iter().any(|number| number == name)
        };
        self.protocol.parameters.iter().filter(is_free).cloned().collect()
    }
}

/// The values above `least` replaced by it and the next numbers, so that they keep their order.
fn lowered_to(settings: &[Setting], least: i64) -> Vec<Setting> {
    let mut large: Vec<i64> = settings.iter().map(|it| it.1).filter(|&it| it >= least).collect();
    large.sort_unstable();
    large.dedup();
    let lowered = |(name, value): &Setting| {
        Some((name.clone(), least + large.binary_search(value).ok()? as i64))
    };
    settings.iter().filter_map(lowered).collect()
}
