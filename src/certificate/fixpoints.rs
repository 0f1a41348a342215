//! Regions that are counting sets, with the layers of the fixpoints that the checker will ask for.
//!
//! The checker's own [`answer`] is run on the engine's sets, and each fixpoint is noted down as it
//! is computed. So the two cannot disagree on which fixpoints there are.

use rustc_hash::FxHashMap;

use super::rule_groups::{RuleGroup, rule_groups};
use crate::analysis::Space;
use crate::budget::{Budget, Progress, Stop};
use crate::checker::certificate::{Layer, Node, Sets};
use crate::checker::meaning::{Operation, Parts, Question, answer};
use crate::checker::model::Formula;
use crate::checker::sets::{self, CountingSets, Start};
use crate::checker::{Fault, Net, Order};
use crate::linear;
use crate::protocol::{Direction, IoProtocol, Protocol, StateId};
use crate::sets::diagram::{Closing, Diagram, Diagrams};
use crate::sets::{Counter, Engine, Interval, Segments};

/// Which configurations a region holds. Any one can be exponentially cheaper than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Just those that are reachable.
    Reachable,
    /// All that have agents only in states that can be filled.
    Fillable,
    /// All that can reach no violation of `always`, `never` or stability. Such a region needs no
    /// layer, and so serves a population without a bound.
    Safe,
}

/// A region around the start, with the fixpoints that answer a question. There is none if the
/// formulas are no counting sets, or the checker would take no such region for the question.
pub fn region(
    (protocol, net): (&Protocol, &Net),
    start: Start,
    question: Question,
    (extent, closing): (Extent, Closing),
    budget: &Budget,
) -> Result<Option<Sets>, Stop> {
    if question.is_about_fair_runs() && (extent == Extent::Safe || !net.is_bounded()) {
        return Ok(None);
    }
    let progress = Progress::default();
    let mut space: Space<Diagrams> = match IoProtocol::new(protocol) {
        Ok(io) => Space::new(io, budget, &progress),
        Err(_) => Space::general(protocol, budget, &progress),
    };
    space.engine.closing = closing;
    let counters = space.engine.order().iter().map(|counter| counter.0);
    let levels: Vec<usize> = counters.filter(|&counter| counter < protocol.states.len()).collect();
    linear::watched(budget, |watch| {
        let (Ok(groups), Ok(formulas)) =
            (rule_groups(net, &levels), CountingSets::new(net, &levels, watch))
        else {
            return Ok(None);
        };
        let engine = &space.engine;
        let copies =
            [(sets::EMPTY, engine.empty()), (sets::FULL, engine.full())].into_iter().collect();
        let (region, fixpoints) = (engine.full(), Vec::new());
        let mut recorder = Recorder {
            net,
            start,
            levels: &levels,
            formulas,
            copies,
            space,
            region,
            groups: &groups,
            fixpoints,
            is_recording: true,
            unrecorded: None,
            stop: None,
        };
        match recorder.confine(extent, question).and_then(|()| answer(net, &mut recorder, question))
        {
            Ok(_) => recorder.finish().map(Some),
            Err(_) => recorder.stop.map_or(Ok(None), Err),
        }
    })?
}

/// The region that holds nothing.
pub fn empty_region(protocol: &Protocol) -> Sets {
    let levels = (0..protocol.states.len()).collect();
    Sets { levels, nodes: Vec::new(), region: sets::EMPTY, fixpoints: Vec::new() }
}

/// The parts of a region on the engine, and the fixpoints among them so far.
struct Recorder<'a, 'w> {
    net: &'a Net<'a>,
    start: Start<'a>,
    levels: &'a [usize],
    /// The checker's sets of formulas, and those that have been copied to the engine.
    formulas: CountingSets<'a, 'w>,
    copies: FxHashMap<sets::Set, Diagram>,
    space: Space<'a, Diagrams>,
    region: Diagram,
    groups: &'a [RuleGroup],
    fixpoints: Vec<Vec<(Diagram, &'a Order)>>,
    /// It is false while the question is asked a first time, only to find a safe region.
    is_recording: bool,
    /// The last fixpoint of that first time.
    unrecorded: Option<Diagram>,
    /// What has stopped the engine. The checker's faults have no room for it.
    stop: Option<Stop>,
}

impl Recorder<'_, '_> {
    /// Runs work on the engine, and keeps its stop.
    fn compute<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Fault> {
        work(self).map_err(|stop| {
            self.stop = Some(stop);
            Fault::Stopped
        })
    }

    /// Sets the region, which until now holds everything.
    fn confine(&mut self, extent: Extent, question: Question) -> Result<(), Fault> {
        let protocol = self.space.protocol;
        if extent == Extent::Safe {
            // The last fixpoint that such a question asks for holds whatever can reach a violation.
            self.is_recording = false;
            answer(self.net, self, question)?;
            self.is_recording = true;
        }
        let start = self.start(&Formula::TRUE)?;
        self.region = self.compute(|this| match extent {
            Extent::Reachable => this.space.closure(Direction::Forward, &start),
            Extent::Safe => {
                let violating = this.unrecorded.take().unwrap_or_else(|| this.space.engine.empty());
                this.space.engine.complement(&violating)
            }
            Extent::Fillable => {
                let fillable = match this.start {
                    Start::AllInputs | Start::Group(_) => protocol.fillable(),
                    Start::At(_, at) => {
                        protocol.fillable_from(at.iter().map(|it| StateId::new(it.0)))
                    }
                };
                let others = (0..fillable.len()).filter(|&state| !fillable[state]);
                this.space
                    .engine
                    .minterm(&others.map(|state| (Counter(state), Interval::exactly(0))).collect())
            }
        })?;
        Ok(())
    }

    /// The set with more members of `through`, which get to it by the rules of a group.
    ///
    /// Observations are repeated without bound: all at once where a run may go anywhere in the
    /// region, and else one after the other. Other rules are undone once, since repeating them need
    /// not give a counting set.
    fn grown(
        &mut self,
        set: &Diagram,
        group: &RuleGroup,
        through: &Diagram,
    ) -> Result<Diagram, Stop> {
        let is_free = self.space.engine.is_subset(&self.region, through)?;
        let (mut moves, mut others) = (Vec::new(), Vec::new());
        for &rule in &group.rules {
            match self.space.move_of(rule).filter(|_| is_free) {
                Some(by) => moves.push(by.reversed()),
                None => others.push(rule),
            }
        }
        let mut set = self.space.engine.close(set, &moves, &self.region)?;
        // Files tend to list rules in the order in which they fire.
        for rule in others.into_iter().rev() {
            if let Some(by) = self.space.move_of(rule) {
                let engine = &mut self.space.engine;
                set = Segments::new(engine, through, by.reversed())?.fire(engine, &set)?;
                continue;
            }
            let before =
                self.space.step_by(self.space.protocol.rule(rule), Direction::Backward, &set)?;
            let before = self.space.engine.intersection(&before, through)?;
            set = self.space.engine.union(&set, &before)?;
        }
        Ok(set)
    }

    /// One of the checker's sets of configurations, on the engine.
    fn copied(&mut self, set: sets::Set) -> Result<Diagram, Stop> {
        if let Some(copy) = self.copies.get(&set) {
            return Ok(copy.clone());
        }
        let level = self.formulas.diagrams.level(set);
        let mut branches = Vec::new();
        for &(least, below) in self.formulas.diagrams.branches(set, level).iter() {
            branches.push((least.unsigned_abs(), self.copied(below)?));
        }
        let copy = self.space.engine.branching(Counter(self.levels[level]), &branches)?;
        self.copies.insert(set, copy.clone());
        Ok(copy)
    }

    fn finish(mut self) -> Result<Sets, Stop> {
        let layers = self.fixpoints.iter().flatten().map(|(set, _)| set.clone());
        let all: Vec<Diagram> = std::iter::once(self.region).chain(layers).collect();
        let (table, numbers) = self.space.engine.table(&all)?;
        let nodes = table.rows.into_iter().map(|(counter, branches)| Node {
            state: counter.0,
            branches: branches.into_iter().map(|(least, set)| (least.cast_signed(), set)).collect(),
        });
        let mut of_layers = numbers[1..].iter();
        let fixpoints = self.fixpoints.iter().map(|layers| {
            let numbered = layers.iter().zip(of_layers.by_ref());
            numbered.map(|(&(_, order), &set)| Layer { set, order: order.clone() }).collect()
        });
        Ok(Sets {
            levels: self.levels.to_vec(),
            nodes: nodes.collect(),
            region: numbers[0],
            fixpoints: fixpoints.collect(),
        })
    }
}

impl Parts for Recorder<'_, '_> {
    type Set = Diagram;

    fn region(&mut self) -> Result<Diagram, Fault> {
        Ok(self.region.clone())
    }

    fn is_empty(&self, set: &Diagram) -> bool {
        self.space.engine.is_empty(set)
    }

    fn combine(
        &mut self,
        operation: Operation,
        first: &Diagram,
        second: &Diagram,
    ) -> Result<Diagram, Fault> {
        self.compute(|this| match operation {
            Operation::Union => this.space.engine.union(first, second),
            Operation::Intersection => this.space.engine.intersection(first, second),
            Operation::Difference => this.space.engine.difference(first, second),
        })
    }

    fn atom(&mut self, atom: &Formula) -> Result<Diagram, Fault> {
        let set = self.start.atom(&mut self.formulas, atom)?;
        self.compute(|this| {
            let everywhere = this.copied(set)?;
            this.space.engine.intersection(&everywhere, &this.region)
        })
    }

    fn start(&mut self, condition: &Formula) -> Result<Diagram, Fault> {
        let set = self.start.set(self.net, &mut self.formulas, condition)?;
        self.compute(|this| this.copied(set))
    }

    fn can_reach(&mut self, through: &Diagram, target: &Diagram) -> Result<Diagram, Fault> {
        self.compute(|this| {
            if !this.is_recording {
                let reaching = this.space.closure(Direction::Backward, target)?;
                return Ok(this.unrecorded.insert(reaching).clone());
            }
            let (mut set, mut layers, mut idle_in_a_row) = (target.clone(), Vec::new(), 0);
            for group in this.groups.iter().cycle() {
                if idle_in_a_row == this.groups.len()
                    || this.space.engine.is_subset(through, &set)?
                {
                    break;
                }
                let grown = this.grown(&set, group, through)?;
                if this.space.engine.is_subset(&grown, &set)? {
                    idle_in_a_row += 1;
                } else {
                    layers.push((grown.clone(), &group.order));
                    (set, idle_in_a_row) = (grown, 0);
                }
            }
            this.fixpoints.push(layers);
            Ok(set)
        })
    }
}
