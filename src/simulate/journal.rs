//! What has happened in a batch, and in which order.
//!
//! A batch knows when each collision was, but only counts the other interactions. Those are
//! interchangeable, so their order can be drawn afterwards: a postponed pair that a collision
//! reveals met at any free position before it, and the rest fill what is left in any order.

use std::collections::BTreeMap;

use rand::RngExt;

use super::Random;
use super::sum_tree::SumTree;
use crate::protocol::{Count, StateId};

/// The states of two agents before and after their interaction.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub before: [StateId; 2],
    pub after: [StateId; 2],
}

/// An interaction that was carried out on its own.
#[derive(Clone, Copy, Debug)]
struct Single {
    change: Change,
    /// The position of the collision that it is, or that has revealed it.
    position: Count,
    was_postponed: bool,
}

/// The record of one batch.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    /// The position of the interaction that is being seated, counting from 0.
    pub position: Count,
    singles: Vec<Single>,
    /// The interactions that were carried out together at the end. Idle ones are left out.
    bulk: Vec<(Change, Count)>,
}

impl Journal {
    pub fn clear(&mut self) {
        self.singles.clear();
        self.bulk.clear();
    }

    pub fn note_collision(&mut self, before: [StateId; 2], after: [StateId; 2]) {
        let change = Change { before, after };
        self.singles.push(Single { change, position: self.position, was_postponed: false });
    }

    pub fn note_revealed(&mut self, before: [StateId; 2], after: [StateId; 2]) {
        let change = Change { before, after };
        self.singles.push(Single { change, position: self.position, was_postponed: true });
    }

    pub fn note_bulk(&mut self, before: [StateId; 2], after: [StateId; 2], times: Count) {
        if before != after && times > 0 {
            self.bulk.push((Change { before, after }, times));
        }
    }

    /// Every change with how often it has happened, in no order.
    pub fn changes(&self) -> impl Iterator<Item = (Change, Count)> + '_ {
        self.singles.iter().map(|single| (single.change, 1)).chain(self.bulk.iter().copied())
    }

    /// Draws an order for a batch of `length` interactions, given all that the batch has drawn.
    /// Each change comes with its position.
    pub fn in_order<'a>(
        &'a self,
        length: Count,
        random: &'a mut Random,
    ) -> impl Iterator<Item = (Count, Change)> + 'a {
        let mut placed = BTreeMap::new();
        for single in &self.singles {
            let mut position = single.position;
            while single.was_postponed
                && (position == single.position || placed.contains_key(&position))
            {
                position = random.random_range(0..single.position);
            }
            placed.insert(position, single.change);
        }
        let mut free = length - placed.len() as Count;
        let mut placed = placed.into_iter().peekable();
        // The counts of a batch are far below 2⁵³, so floats hold them exactly.
        let mut left = SumTree::new(self.bulk.iter().map(|&(_, times)| times as f64).collect());
        (0..length).filter_map(move |position| {
            placed.next_if(|&(own, _)| own == position).or_else(|| {
                let ticket = random.random_range(0..free) as f64;
                free -= 1;
                let kind = (ticket < left.total()).then(|| left.holder(ticket))?;
                left.set([(kind, left.weight(kind) - 1.0)]);
                Some((position, self.bulk[kind].0))
            })
        })
    }
}
