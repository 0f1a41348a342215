//! Regions that list their configurations.

use std::collections::BTreeSet;

use crate::budget::{Budget, Stop};
use crate::checker::model::Multiset;
use crate::checker::{Fault, Net, Watch};
use crate::linear;

/// Everything that a configuration reaches, nearest first, unless that is more than `most`.
pub fn reachable(
    net: &Net,
    start: &Multiset,
    most: usize,
    budget: &Budget,
) -> Result<Option<Vec<Multiset>>, Stop> {
    let list = |watch: &mut Watch| -> Result<Option<Vec<Multiset>>, Fault> {
        let (mut all, mut seen) = (vec![start.clone()], BTreeSet::from([start.clone()]));
        let mut done = 0;
        while let Some(from) = all.get(done).cloned() {
            for rule in net.enabled(&from, watch)? {
                let to = net.fire(rule, 1, &from)?;
                watch.visit(64 + 8 * to.len())?;
                if seen.insert(to.clone()) {
                    watch.keep(8 + 3 * to.len())?;
                    all.push(to);
                }
            }
            if all.len() > most {
                return Ok(None);
            }
            done += 1;
        }
        Ok(Some(all))
    };
    linear::watched(budget, list)?.map_err(|_| Stop::Overflow)
}
