//! Counting sets on smaller protocols that give the same answer.
//!
//! Where the states fall into classes that behave as a protocol of their own, a question that does
//! not tell the members of a class apart has the same witnesses in that *quotient*. Where several
//! quotients together tell each agent's output, the protocol is their *product*, and an input settles
//! on the output that those of its factors give.

mod partition;
mod product;
mod quotient;
#[cfg(test)]
mod tests;

use super::activity::Activity;
use super::answer::{Answer, Evidence, Undecided};
use super::by_sets::{self, OfProduct};
use super::effort;
use super::findings::Findings;
use super::lead::{Leads, unless_spent};
use super::method::{Method, Methods};
use super::question::Question;
use super::task::{Options, Purpose, Task};
use crate::budget::{Budget, Meter, Progress, Stop};
use crate::explicit::RuleIndex;
use crate::machine;
use crate::protocol::{Input, Protocol};
use partition::Refiner;
use product::Product;
pub use quotient::Quotient;

/// Tries each question by [`Method::Quotients`]. One that it cannot help gets no answer.
pub fn decide(task: Task<'_>, questions: &[Question]) -> Findings {
    Quotients::if_large(task).map(|it| it.decide(questions)).unwrap_or_default()
}

/// What a protocol computes in place of its refuted claim, as far as a fixed amount of work on its
/// quotients tells. There are no findings if it has no quotient.
pub fn describe_refuted(task: Task<'_>) -> Option<Findings> {
    let found = Quotients::if_large(task)?.findings(Question::Outputs, Aim::Predicate).ok()??;
    Some(what_is_computed(found))
}

/// The smaller protocols that a question comes to.
pub enum Reduction {
    Quotient(Box<Quotient>),
    /// Each factor claims what it has been found to compute.
    Product(Vec<Quotient>),
}

/// The smaller protocols from which a proof for a question can be made, if there are any.
pub fn reduction(
    protocol: &Protocol,
    question: Question,
    budget: &Budget,
) -> Result<Option<Reduction>, Stop> {
    let (methods, progress) = (Methods::new(protocol), &Progress::default());
    let task = Task { methods, options: Options::default(), budget, progress };
    Quotients::new(task).map_or(Ok(None), |it| it.reduction(question))
}

/// What the smaller protocols are asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Answer,
    /// Only what the protocol computes, within a fixed amount of work.
    Predicate,
}

/// The method, set up for one protocol.
struct Quotients<'a> {
    task: Task<'a>,
    refiner: Refiner<'a>,
    /// The most states of a quotient that is worth having.
    most_states: usize,
}

impl<'a> Quotients<'a> {
    fn new(task: Task<'a>) -> Option<Self> {
        let io = task.methods.counting_sets().ok()?;
        // Its tables take less memory than the rules.
        machine::ensure_room(io.protocol().bytes()).ok()?;
        let refiner = Refiner::new(io);
        Some(Self { task, most_states: refiner.states.len() * 2 / 3, refiner })
    }

    /// The sets of a small protocol are small anyway, and give better runs.
    fn if_large(task: Task<'a>) -> Option<Self> {
        effort::may_have_large_sets(task.methods.protocol).then(|| Self::new(task))?
    }

    fn decide(&self, questions: &[Question]) -> Findings {
        let mut findings = Findings::default();
        for &question in questions {
            match self.answer(question) {
                Ok(Some(found)) => findings.merge(found),
                Ok(None) | Err(Stop::Work) => {}
                Err(stop) => findings.record(question, self.task.stopped(stop, None).into()),
            }
        }
        findings
    }

    fn answer(&self, question: Question) -> Result<Option<Findings>, Stop> {
        let Some(found) = self.findings(question, Aim::Answer)? else { return Ok(None) };
        // There is one answer. A quotient's witness has no runs, and so comes as an unconfirmed input.
        let answer = match found.answers().next() {
            Some((_, decided @ (Answer::NoWitness(_) | Answer::Witness(_)))) => decided.clone(),
            Some((_, Answer::Undecided(Undecided { unconfirmed: Some(input), .. }))) => {
                self.with_runs(question, input)?
            }
            _ => return Ok(None),
        };
        let mut findings = what_is_computed(found);
        findings.record(question, answer);
        Ok(Some(findings))
    }

    /// The findings on a question: from the factors if the protocol is a product, and else from
    /// one quotient.
    fn findings(&self, question: Question, aim: Aim) -> Result<Option<Findings>, Stop> {
        if let Some(product) = self.product(question)?
            && let Some(findings) = self.by_factors(&product, aim)?
        {
            return Ok(Some(findings));
        }
        let solve = match aim {
            Aim::Answer => only_question,
            Aim::Predicate => by_sets::describe_refuted,
        };
        self.quotient(question)?.map(|it| self.ask(&it.protocol, solve)).transpose()
    }

    /// The protocol as a product. Its factors tell only of the outputs.
    fn product(&self, question: Question) -> Result<Option<Product>, Stop> {
        let (Question::Outputs, Some(outputs)) = (question, &self.refiner.protocol.outputs) else {
            return Ok(None);
        };
        let meter = &mut self.begin_search();
        unless_spent(Product::find(&self.refiner, outputs, self.most_states, meter))
    }

    /// The smallest quotient that can be asked a question, with that question as its last one.
    fn quotient(&self, question: Question) -> Result<Option<Quotient>, Stop> {
        let (refiner, most, meter) = (&self.refiner, self.most_states, &mut self.begin_search());
        let protocol = refiner.protocol;
        unless_spent(match (question, &protocol.outputs) {
            (Question::Assertion(id), _) => {
                quotient::for_assertion(refiner, protocol.assertion(id), most, meter)
            }
            (Question::Outputs, Some(outputs)) => {
                let found = quotient::for_outputs(refiner, outputs, most, meter);
                found.map(|found| found.map(|it| it.claiming(protocol.claim.clone())))
            }
            (Question::Outputs, None) => Ok(None),
        })
    }

    /// The findings on the outputs of a product, if its factors settle them, or runs confirm the first
    /// input that they leave open.
    fn by_factors(&self, product: &Product, aim: Aim) -> Result<Option<Findings>, Stop> {
        let work = (aim == Aim::Predicate).then_some(effort::PREDICATE_OF_REFUTED);
        let (mut factors, mut findings) = (Vec::new(), Findings::default());
        for factor in &product.factors {
            let found = self.ask(&factor.protocol, |task| by_sets::settling(task, work))?;
            let Ok(Some((settling, sizes))) = found else { return Ok(None) };
            factors.push(settling);
            findings.merge(sizes);
        }
        let task = Task { options: self.for_witnesses(), ..self.task };
        match by_sets::decide_product(task, &factors, &product.output_of)? {
            OfProduct::Decided(decided) => findings.merge(decided),
            OfProduct::Lead(_) if aim == Aim::Predicate => return Ok(None),
            OfProduct::Lead(input) => match self.confirmed(Question::Outputs, &input)? {
                Some(witness @ Answer::Witness(_)) => findings.record(Question::Outputs, witness),
                _ => return Ok(None),
            },
        }
        Ok(Some(findings))
    }

    fn reduction(&self, question: Question) -> Result<Option<Reduction>, Stop> {
        if let Some(product) = self.product(question)? {
            let claimed = product.factors.into_iter().map(|factor| {
                let computes = self.ask(&factor.protocol, only_question)?.computes;
                Ok(computes.predicate().map(|it| factor.claiming(Some(it.formula.clone()))))
            });
            if let Some(factors) = claimed.collect::<Result<_, Stop>>()? {
                return Ok(Some(Reduction::Product(factors)));
            }
        }
        Ok(self.quotient(question)?.map(|it| Reduction::Quotient(Box::new(it))))
    }

    /// What `solve` finds in a quotient. A witness is only named.
    fn ask<T>(&self, quotient: &Protocol, solve: impl Fn(Task<'_>) -> T) -> Result<T, Stop> {
        self.task.progress.set(Activity::OnQuotient(quotient.states.len()));
        // The steps on the way would name outputs that the user's protocol need not have.
        let (methods, progress) = (Methods::new(quotient), &Progress::default());
        let found = solve(Task { methods, options: self.for_witnesses(), progress, ..self.task });
        self.task.budget.deadline.poll().map(|()| found)
    }

    /// The answer that a smallest witness gives, with runs of the protocol itself. If random runs do
    /// not show it, the question stays undecided.
    fn with_runs(&self, question: Question, input: &Input) -> Result<Answer, Stop> {
        let is_wanted = self.task.options.purpose.wants_runs(self.refiner.protocol, question);
        let confirmed = if is_wanted { self.confirmed(question, input)? } else { None };
        Ok(confirmed.unwrap_or_else(|| {
            let stopped = self.task.stopped(Stop::Work, input.agents().checked_sub(1));
            Undecided { unconfirmed: Some(input.clone()), ..stopped }.into()
        }))
    }

    /// The answer that an input gives, if random runs show it to be a witness. None may come before it.
    fn confirmed(&self, question: Question, input: &Input) -> Result<Option<Answer>, Stop> {
        let rules = &RuleIndex::new(self.refiner.protocol);
        let leads = Leads { task: self.task, rules, question };
        Ok(leads.confirm(input, &[])?.map(|witness| match leads.answer(witness) {
            Answer::Witness(evidence) => Answer::Witness(Evidence { smallest: true, ..evidence }),
            undecided => undecided,
        }))
    }

    /// The user's options, but with witnesses only named.
    fn for_witnesses(&self) -> Options {
        Options { purpose: Purpose::Witnesses, ..self.task.options }
    }

    /// Says that a search for quotients begins, and gives it its work.
    fn begin_search(&self) -> Meter {
        self.task.progress.set(Activity::FindingQuotient);
        let rules = self.refiner.protocol.rules.len() as u64;
        self.task.budget.with_work(effort::QUOTIENTS + effort::QUOTIENTS_PER_RULE * rules).meter()
    }
}

/// Decides what a quotient was made for: its assertion if it has one, and else its outputs.
fn only_question(task: Task<'_>) -> Findings {
    let question = Question::all(task.methods.protocol).last();
    by_sets::decide(task, Method::CountingSets, question.as_slice())
}

/// The findings without their answers.
fn what_is_computed(found: Findings) -> Findings {
    let mut findings = Findings::default();
    (findings.computes, findings.largest_set) = (found.computes, found.largest_set);
    findings
}
