//! Each step as a formula over earlier steps. The query line reads these formulas back.

use std::slice::from_ref;

use super::gloss::gloss;
use crate::analysis::{Operand, ProofStep, Statement, StepIndex, StepReference, is_about_counts};
use crate::protocol::{Direction, Formula, NamedSet, Output, Protocol, SetAtom, SetFormula, print};
use crate::report::{steps, words};

/// The formulas of a plan's steps. It is kept, since long ones are too slow to print for each frame.
#[derive(Debug)]
pub struct Outline {
    index: StepIndex,
    titles: Vec<String>,
    glosses: Vec<String>,
    pub steps: Vec<OutlinedStep>,
    /// The positions of the tests, which the verdict rests on.
    pub tests: Vec<usize>,
}

/// One step of an [`Outline`].
#[derive(Debug)]
pub struct OutlinedStep {
    /// `#2 ⊆ #5 ∪ #6`.
    pub by_number: String,
    /// `post*(I) ⊆ pre*(stable 0) ∪ pre*(stable 1)`.
    pub in_full: String,
    /// The positions of the steps that it is made of, in order.
    pub operands: Vec<usize>,
}

/// How a formula names the set of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    ByNumber,
    InFull,
}

/// What the step at a position is called in a formula.
pub fn number(position: usize) -> String {
    format!("#{}", position + 1)
}

impl Outline {
    pub fn new(protocol: &Protocol, plan: &[ProofStep]) -> Self {
        let mut outline = Self {
            index: StepIndex::new(protocol, plan),
            titles: plan.iter().map(|step| steps::title(protocol, step)).collect(),
            glosses: plan.iter().map(|step| gloss(protocol, step, None, None)).collect(),
            steps: Vec::new(),
            tests: (0..plan.len()).filter(|&at| plan[at].obligation().is_some()).collect(),
        };
        outline.steps = plan.iter().map(|step| outline.outlined(protocol, plan, step)).collect();
        outline
    }

    /// The position of the step whose set is just this operand.
    pub fn position_of(&self, operand: &Operand) -> Option<usize> {
        self.index.find_operand(operand).filter(|it| !it.is_complement).map(|it| it.position)
    }

    /// What the members of a step are, in a few words.
    pub fn gloss(&self, position: usize) -> &str {
        &self.glosses[position]
    }

    fn outlined(&self, protocol: &Protocol, plan: &[ProofStep], step: &ProofStep) -> OutlinedStep {
        let statement = step.statement(protocol);
        let printed = |naming| Printer { outline: self, protocol, naming }.statement(&statement);
        let operands = step.operands(protocol).into_iter();
        let operands = operands.filter_map(|it| Some(self.index.find_operand(&it)?.position));
        let mut operands: Vec<usize> = operands.collect();
        if let Statement::ByInput(id) = statement {
            // No formula names them, but it builds on the fixpoints of its assertion too.
            let is_own =
                |&at: &usize| matches!(plan[at], ProofStep::ForAssertion(own, _) if own == id);
            operands.extend((0..plan.len()).filter(is_own));
        }
        operands.sort_unstable();
        operands.dedup();
        let (by_number, in_full) = (printed(Naming::ByNumber), printed(Naming::InFull));
        OutlinedStep { by_number, in_full, operands }
    }

    /// The intersection of some sets, with steps by their numbers.
    pub fn by_number(&self, protocol: &Protocol, sets: &[SetFormula]) -> String {
        Printer { outline: self, protocol, naming: Naming::ByNumber }.joined(sets, " ∩ ")
    }

    /// An operand in as few signs as can be: `#5`, or its formula if it is no step.
    pub fn operand_by_number(&self, protocol: &Protocol, operand: &Operand) -> String {
        self.position_of(operand).map_or_else(|| self.operand_in_full(protocol, operand), number)
    }

    pub fn operand_in_full(&self, protocol: &Protocol, operand: &Operand) -> String {
        Printer { outline: self, protocol, naming: Naming::InFull }.operand(operand)
    }
}

struct Printer<'a> {
    outline: &'a Outline,
    protocol: &'a Protocol,
    naming: Naming,
}

impl Printer<'_> {
    fn statement(&self, statement: &Statement) -> String {
        let initial = || self.set(&SetFormula::named(NamedSet::Initial));
        let settling = |output| {
            self.set(&SetFormula::named(NamedSet::Stable(output)).closure(Direction::Backward))
        };
        let all_settling = || {
            let ends = [self.protocol.output_ids().next(), self.protocol.output_ids().last()];
            ends.into_iter().flatten().map(settling).collect::<Vec<_>>().join("..")
        };
        let any_settling = |output: &str| format!("pre*(stable {output})");
        let (zero, one, is_binary) = (Output::ZERO, Output::ONE, self.protocol.is_binary());
        match statement {
            Statement::Set(Formula::Atom(atom)) => self.atom(atom),
            Statement::Set(set) => self.set(set),
            Statement::Covered(whole, covers) => {
                format!("{} ⊆ {}", self.part(whole), self.joined(covers, " ∪ "))
            }
            Statement::Meets(whole, other) => {
                let others =
                    if let Formula::And(parts) = other { &parts[..] } else { from_ref(other) };
                format!("{} ≠ ∅", self.joined(&[from_ref(whole), others].concat(), " ∩ "))
            }
            Statement::ByInput(id) => {
                let assertion = self.protocol.assertion(*id);
                let text = words::assertion(self.protocol, assertion);
                let label = print::label(assertion.name.as_deref());
                text.strip_prefix(&label).unwrap_or(&text).into()
            }
            Statement::OneOutcome if is_binary => {
                format!("{} ∩ {} ∩ {} = ∅", initial(), settling(zero), settling(one))
            }
            Statement::OneOutcome if self.naming == Naming::ByNumber => {
                format!("{} ∩ two of {} = ∅", initial(), all_settling())
            }
            Statement::OneOutcome => {
                format!(
                    "{} ∩ {} ∩ {} = ∅ if a ≠ b",
                    initial(),
                    any_settling("a"),
                    any_settling("b")
                )
            }
            Statement::AsClaimed if self.protocol.predicate().is_some() => {
                format!("{} ∩ {} ⊆ claim ⊆ ¬{}", initial(), settling(one), settling(zero))
            }
            Statement::AsClaimed if self.naming == Naming::ByNumber => {
                format!("{} ∩ each of {} ⊆ its claim", initial(), all_settling())
            }
            Statement::AsClaimed => {
                format!("{} ∩ {} ⊆ claim allows b", initial(), any_settling("b"))
            }
        }
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Set(set) => self.set(set),
            Operand::Denied(output) => {
                format!("claim denies {}", print::output(self.protocol, *output))
            }
        }
    }

    fn set(&self, set: &SetFormula) -> String {
        let step = self.outline.index.find(set);
        match (set, step) {
            (_, Some(StepReference { position, is_complement }))
                if self.naming == Naming::ByNumber =>
            {
                format!("{}{}", if is_complement { "¬" } else { "" }, number(position))
            }
            _ if is_about_counts(set) => words::set_formula(self.protocol, set),
            (Formula::Atom(_), Some(StepReference { position, is_complement: false })) => {
                self.outline.titles[position].clone()
            }
            (Formula::Atom(atom), _) => self.atom(atom),
            (Formula::Not(inner), _) => format!("¬{}", self.part(inner)),
            (Formula::And(parts), _) => self.joined(parts, " ∩ "),
            (Formula::Or(parts), _) => self.joined(parts, " ∪ "),
        }
    }

    fn atom(&self, atom: &SetAtom) -> String {
        let output = |output| print::output(self.protocol, output);
        let call = |direction, star, set| {
            let word = if direction == Direction::Forward { "post" } else { "pre" };
            format!("{word}{star}({})", self.set(set))
        };
        match atom {
            SetAtom::Named(NamedSet::Initial) => "I".into(),
            SetAtom::Named(NamedSet::Consensus(own)) => format!("consensus {}", output(*own)),
            SetAtom::Named(NamedSet::Stable(own)) => format!("stable {}", output(*own)),
            SetAtom::Step(direction, set) => call(*direction, "", set),
            SetAtom::Closure(direction, set) => call(*direction, "*", set),
            other => words::set_formula(self.protocol, &Formula::Atom(other.clone())),
        }
    }

    fn joined(&self, sets: &[SetFormula], sign: &str) -> String {
        match sets {
            [only] => self.set(only),
            _ => sets.iter().map(|set| self.part(set)).collect::<Vec<_>>().join(sign),
        }
    }

    /// A set beside a sign, in parentheses if it has signs of its own.
    fn part(&self, set: &SetFormula) -> String {
        let text = self.set(set);
        let is_compound = is_about_counts(set) || matches!(set, Formula::And(_) | Formula::Or(_));
        if is_compound && text.contains(' ') { format!("({text})") } else { text }
    }
}
