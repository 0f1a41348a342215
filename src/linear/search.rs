//! The depth-first search for a refutation of one goal.
//!
//! It solves each case in rational numbers. If there is no solution, the case is closed. Otherwise
//! it takes a step that rules the solution out, and goes through that step's cases. If no step
//! does, the case is open.

use std::collections::BTreeSet;

use super::case::Case;
use super::solution::{Relaxation, Solution};
use super::steps::Steps;
use super::strategy::Strategy;
use super::tree::Tree;
use super::work::{Halt, TERM_BYTES, Work};
use crate::budget::Reservation;
use crate::checker::proof::{Multipliers, Node, Order, Refutation, Step};
use crate::checker::system::System;
use crate::checker::{self, Condition, Ranking};

/// The most steps on the way to a case, beyond one for each state. Splits on fractions can go on
/// for ever where the unknowns have no bounds.
const MOST_DEPTH: usize = 1000;

/// How a search ends.
#[derive(Debug)]
pub enum Conclusion {
    Refuted(Refutation),
    /// No step rules out this solution in integers.
    Open(Solution),
}

/// A step whose cases are not all closed.
struct OpenStep {
    alternatives: Vec<Condition>,
    /// How many of its cases have been entered.
    entered: usize,
    /// Where the step's node is, and the first node of the current case.
    node: usize,
    case_node: usize,
    /// How many facts there are before the step, before the current alternative, and with it.
    facts: usize,
    facts_before_alternative: usize,
    facts_in_case: usize,
    /// The facts from before the step that it and its closed cases cite.
    cited: BTreeSet<usize>,
    /// The basis from which each of its cases is solved.
    basis: Vec<usize>,
    _memory: Reservation,
}

/// A search that can be advanced one node at a time.
pub struct Search<'s> {
    system: &'s System<'s>,
    order: Order,
    ranking: Ranking,
    relaxation: Relaxation,
    steps: Steps<'s>,
    case: Case,
    basis: Vec<usize>,
    open: Vec<OpenStep>,
    tree: Tree,
    tree_memory: Reservation,
    _memory: Reservation,
    /// The latest solution that was in integers and met all disjunctions.
    lead: Option<Solution>,
}

impl<'s> Search<'s> {
    pub fn new(system: &'s System<'s>, strategy: Strategy, work: &mut Work) -> Result<Self, Halt> {
        let memory = work.reserve(system.unknowns * (Case::BYTES_PER_UNKNOWN + 4 * TERM_BYTES))?;
        work.visit(4 * system.unknowns + system.facts.len())?;
        let order = strategy.order(system, work)?;
        let ranking = Ranking::new(system.net, &order)?;
        Ok(Self {
            system,
            steps: Steps::new(system, &order, strategy, work)?,
            order,
            ranking,
            relaxation: Relaxation::new(system),
            case: Case::new(system),
            basis: Relaxation::first_basis(system),
            open: Vec::new(),
            tree: Tree::default(),
            tree_memory: work.reserve(0)?,
            _memory: memory,
            lead: None,
        })
    }

    pub fn lead(&self) -> Option<&Solution> {
        self.lead.as_ref()
    }

    /// Closes the current case or divides it. It must not be called again after an ending.
    pub fn advance(&mut self, work: &mut Work) -> Result<Option<Conclusion>, Halt> {
        self.tree_memory.resize(self.tree.bytes())?;
        if let Some(contradiction) = self.case.conflict(work)? {
            return self.close(contradiction, work);
        }
        if let Some(step) = self.steps.forced(&self.case, work)? {
            return self.divide(step, work);
        }
        let solution = match self.relaxation.solve(&self.case, &mut self.basis, work)? {
            Ok(solution) => solution,
            Err(contradiction) => return self.close(contradiction, work),
        };
        let step = self.steps.against(&self.case, &solution, work)?;
        let Some(step) = step else { return Ok(Some(Conclusion::Open(solution))) };
        if !matches!(step, Step::Or { .. }) && solution.fractional().next().is_none() {
            self.lead = Some(solution);
        }
        self.divide(step, work)
    }

    fn divide(&mut self, step: Step, work: &mut Work) -> Result<Option<Conclusion>, Halt> {
        if self.open.len() > MOST_DEPTH + self.system.net.protocol.states {
            return Err(Halt::Stuck);
        }
        let mut memory = work.reserve(0)?;
        let alternatives = work.watch(&mut memory, |watch| {
            checker::alternatives(self.system, &self.ranking, self.case.facts(), &step, watch)
        })?;
        let terms: usize = alternatives.iter().map(Condition::size).sum();
        memory.resize((2 * terms + self.basis.len()) * TERM_BYTES)?;
        work.visit(8 * terms)?;
        let (node, facts) = (self.tree.len(), self.case.facts().len());
        self.open.push(OpenStep {
            alternatives,
            entered: 0,
            node,
            case_node: node,
            facts,
            facts_before_alternative: facts,
            facts_in_case: facts,
            cited: self.tree.push(Node::Step(step)),
            basis: self.basis.clone(),
            _memory: memory,
        });
        match self.enter_next_case()? {
            Some(cited) => self.leave(cited, work),
            None => Ok(None),
        }
    }

    fn close(
        &mut self,
        contradiction: Multipliers,
        work: &mut Work,
    ) -> Result<Option<Conclusion>, Halt> {
        let cited = self.tree.push(Node::Contradiction(contradiction));
        self.leave(cited, work)
    }

    /// Leaves a case that has been refuted with the `cited` facts, for the next one that is not.
    fn leave(
        &mut self,
        mut cited: BTreeSet<usize>,
        work: &mut Work,
    ) -> Result<Option<Conclusion>, Halt> {
        while let Some(step) = self.open.last_mut() {
            work.spend(1 + cited.len() as u64)?;
            if cited.split_off(&step.facts).is_empty() {
                // The refutation did not use the step, so it serves for the other cases too.
                work.spend((self.tree.len() - step.node) as u64)?;
                self.tree.skip(step.node..step.case_node, step.facts..step.facts_in_case);
                self.open.pop();
                continue;
            }
            step.cited.append(&mut cited);
            match self.enter_next_case()? {
                Some(of_step) => cited = of_step,
                None => return Ok(None),
            }
        }
        let nodes = std::mem::take(&mut self.tree).into_nodes();
        Ok(Some(Conclusion::Refuted(Refutation { order: self.order.clone(), nodes })))
    }

    /// Enters the next case of the latest step. If it has no more, the step is done, and the facts
    /// that it cites are returned.
    fn enter_next_case(&mut self) -> Result<Option<BTreeSet<usize>>, Halt> {
        let Some(step) = self.open.last_mut().filter(|step| step.entered < step.alternatives.len())
        else {
            return Ok(self.open.pop().map(|step| step.cited));
        };
        self.case.truncate(step.facts_before_alternative);
        if let Some(previous) = step.alternatives[..step.entered].last() {
            self.case.assume(&previous.opposite()?);
        }
        step.facts_before_alternative = self.case.facts().len();
        self.case.assume(&step.alternatives[step.entered]);
        step.facts_in_case = self.case.facts().len();
        step.case_node = self.tree.len();
        step.entered += 1;
        self.basis.clone_from(&step.basis);
        Ok(None)
    }
}
