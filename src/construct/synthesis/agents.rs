//! What an agent of a synthesized protocol remembers, and what it does on seeing another.
//!
//! Each tower counts its agents: of two on one level, one climbs. An agent that gets to a cut, a
//! level that matters to the predicate, becomes a *head*, until it sees a higher one in its tower.
//! Heads pass what is left of the predicate from each tower to the next, and the last head's
//! opinion spreads back to everyone.

use std::collections::BTreeSet;

use super::diagram::{ResidualDiagram, ResidualId};

/// A state of the synthesized protocol, before it is given a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Agent {
    pub tower: usize,
    pub level: u64,
    pub head: Option<Head>,
    pub opinion: bool,
}

/// What an agent remembers while it is a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Head {
    /// The nearest earlier tower in which it has seen a head. This only grows, or stale residuals
    /// could circulate for ever.
    pub after: Option<usize>,
    /// The residual predicate, as far as this agent knows, with its own level as its tower's count.
    pub residual: ResidualId,
}

/// The transition function of the synthesized protocol.
pub struct Behaviour<'a> {
    diagram: &'a ResidualDiagram,
    cuts: Vec<BTreeSet<u64>>,
    /// The opinion of a population with every tower empty.
    default: bool,
    /// The tower and the level of the cut, if the predicate is a lone threshold. Then the top level
    /// can stand for the other opinion, and nobody has to remember anything but a level.
    only_cut: Option<(usize, u64)>,
}

impl<'a> Behaviour<'a> {
    pub fn new(diagram: &'a ResidualDiagram, towers: usize) -> Self {
        let cuts: Vec<_> = (0..towers).map(|tower| diagram.cuts(tower)).collect();
        let mut all =
            cuts.iter().zip(0..).flat_map(|(cuts, at)| cuts.iter().map(move |&c| (at, c)));
        let only_cut = all.next().filter(|_| all.next().is_none());
        Self {
            diagram,
            cuts,
            default: diagram.residual(ResidualDiagram::WHOLE).holds_at_zero(),
            only_cut,
        }
    }

    pub fn is_lone_threshold(&self) -> bool {
        self.only_cut.is_some()
    }

    /// The highest level of a tower.
    pub fn height(&self, tower: usize) -> u64 {
        self.cuts[tower].last().copied().unwrap_or(1)
    }

    pub fn initial(&self, tower: usize) -> Agent {
        self.arriving(tower, 1, self.default)
    }

    /// What `me` becomes on seeing `other`.
    pub fn seeing(&self, me: Agent, other: Agent) -> Agent {
        let same_tower = me.tower == other.tower;
        if same_tower && me.level == other.level && me.level < self.height(me.tower) {
            return self.arriving(me.tower, me.level + 1, me.opinion);
        }
        let Some(theirs) = other.head else { return me };
        let convinced = Agent { opinion: other.opinion, ..me };
        match me.head {
            _ if self.is_lone_threshold() => other,
            None => convinced,
            Some(_) if same_tower && other.level > me.level => Agent { head: None, ..convinced },
            Some(_) if other.tower > me.tower => convinced,
            Some(mine) if !same_tower && Some(other.tower) >= mine.after => {
                let informed = self.head(me.tower, me.level, Some(other.tower), theirs.residual);
                // With no news, it keeps the opinion that a later head may have given it.
                if informed.head == me.head { me } else { informed }
            }
            Some(_) => me,
        }
    }

    fn arriving(&self, tower: usize, level: u64, opinion: bool) -> Agent {
        if self.cuts[tower].contains(&level) {
            self.head(tower, level, None, ResidualDiagram::WHOLE)
        } else {
            Agent { tower, level, head: None, opinion }
        }
    }

    fn head(&self, tower: usize, level: u64, after: Option<usize>, before: ResidualId) -> Agent {
        let residual = self.diagram.given(before, tower, level);
        let opinion = self.diagram.residual(residual).holds_at_zero();
        Agent { tower, level, head: Some(Head { after, residual }), opinion }
    }
}
