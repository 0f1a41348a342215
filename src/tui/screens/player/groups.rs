//! A long run folded into groups: by the line of the file, and inside a line by the rule.
//!
//! A row stands for the position at its end. Only the groups that the current position lies inside
//! are unfolded, so moving down goes from group to group, and a single step opens the next one.

use std::ops::Range;

use super::track::Track;
use crate::protocol::{Protocol, RuleId};

/// A run of at most so many steps has a row for each.
const LONGEST_UNFOLDED: usize = 24;

/// The positions at which the groups end, in order. Each list starts with position 0.
#[derive(Debug)]
pub struct Groups {
    by_line: Vec<usize>,
    by_rule: Vec<usize>,
}

/// The steps after position `after`, up to position `end`. The row of the start has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub after: usize,
    pub end: usize,
}

/// The rows as they are while one position is the current one.
pub struct Rows<'a> {
    /// Their ends, in order, in five parts: whole lines, whole rules, single steps, and back.
    before: [&'a [usize]; 2],
    singles: Range<usize>,
    beyond: [&'a [usize]; 2],
    /// The row that ends at the current position.
    pub cursor: usize,
}

impl Groups {
    /// The groups of runs that are played side by side, unless they are short. The step into each
    /// of the `marked` positions keeps a row of its own.
    pub fn new(protocol: &Protocol, tracks: &[Track], marked: &[usize]) -> Option<Self> {
        let last = tracks.iter().map(|track| track.steps.len()).max()?;
        let ends = |is_same: &dyn Fn(RuleId, RuleId) -> bool| {
            let goes_on = |track: &Track, at| match (track.step_into(at), track.step_into(at + 1)) {
                (Some(step), Some(next)) => at != track.end && is_same(step.rule, next.rule),
                (step, next) => step.is_none() && next.is_none(),
            };
            let is_marked = |at| marked.contains(&at) || marked.contains(&(at + 1));
            (0..=last)
                .filter(|&at| is_marked(at) || !tracks.iter().all(|it| goes_on(it, at)))
                .collect()
        };
        let line = |rule| protocol.rule(rule).line;
        (last > LONGEST_UNFOLDED).then(|| Self {
            by_line: ends(&|a, b| a == b || line(a).is_some() && line(a) == line(b)),
            by_rule: ends(&|a, b| a == b),
        })
    }

    pub fn rows(&self, position: usize) -> Rows<'_> {
        let (lines_before, lines_beyond, inside) = split(&self.by_line, position);
        let first = self.by_rule.partition_point(|&end| end < inside.start);
        let rules = &self.by_rule[first..self.by_rule.partition_point(|&end| end < inside.end)];
        let at = rules.partition_point(|&end| end < position);
        let singles = if inside.is_empty() { 0..0 } else { split(&self.by_rule, position).2 };
        let singles_before = if singles.is_empty() { 0 } else { position - singles.start };
        Rows {
            before: [lines_before, &rules[..at]],
            cursor: lines_before.len() + at + singles_before,
            singles,
            beyond: [&rules[at..], lines_beyond],
        }
    }
}

/// The ends before a position and those from it on. Between them are the positions inside the group
/// that it lies in, which are none if it is an end itself.
fn split(ends: &[usize], position: usize) -> (&[usize], &[usize], Range<usize>) {
    let (before, beyond) = ends.split_at(ends.partition_point(|&end| end < position));
    let inside = match (before.last(), beyond.first()) {
        (Some(&after), Some(&end)) if end != position => after + 1..end,
        _ => 0..0,
    };
    (before, beyond, inside)
}

impl Rows<'_> {
    pub fn len(&self) -> usize {
        self.before.iter().chain(&self.beyond).map(|ends| ends.len()).sum::<usize>()
            + self.singles.len()
    }

    pub fn row(&self, index: usize) -> Row {
        Row { after: self.end(index.saturating_sub(1)), end: self.end(index) }
    }

    fn end(&self, index: usize) -> usize {
        let ([a, b], [c, d]) = (self.before, self.beyond);
        let (before, beyond) = (a.iter().chain(b).copied(), c.iter().chain(d).copied());
        before.chain(self.singles.clone()).chain(beyond).nth(index).unwrap_or_default()
    }
}

impl Row {
    /// The row of one step, or of the start.
    pub fn single(position: usize) -> Self {
        Self { after: position.saturating_sub(1), end: position }
    }

    pub fn is_group(self) -> bool {
        self.end - self.after > 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_groups_around_the_position_are_unfolded() {
        let groups = Groups { by_line: vec![0, 7, 10], by_rule: vec![0, 3, 4, 7, 10] };
        for (position, ends) in [
            (0, &[0, 7, 10][..]),
            (1, &[0, 1, 2, 3, 4, 7, 10]),
            (3, &[0, 3, 4, 7, 10]),
            (6, &[0, 3, 4, 5, 6, 7, 10]),
            (7, &[0, 7, 10]),
            (8, &[0, 7, 8, 9, 10]),
            (10, &[0, 7, 10]),
        ] {
            let rows = groups.rows(position);
            assert_eq!((0..rows.len()).map(|at| rows.row(at).end).collect::<Vec<_>>(), ends);
            assert_eq!(rows.row(rows.cursor).end, position);
        }
    }
}
