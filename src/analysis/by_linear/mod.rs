//! The method of linear proofs, which works for any protocol but may fail.
//!
//! A case that the prover cannot close is a lead: its input is often a real witness, far larger
//! than a search by size can reach.

mod fit;
mod prover;

use super::activity::Activity;
use super::answer::{Answer, LinearAttempt, Proof, Reason, Undecided};
use super::describe::describe;
use super::effort;
use super::findings::{Computes, Findings};
use super::lead::Leads;
use super::method::{Method, Methods};
use super::question::Question;
use super::space::Space;
use super::task::Task;
use crate::budget::Stop;
use crate::explicit::RuleIndex;
use crate::linear::Statement;
use crate::protocol::{Case, Claim, Output, Predicate, Protocol};
use crate::sets::Engine;
use crate::sets::diagram::Diagrams;
use fit::{FitEnd, Fitting};
use prover::{Outcome, Prover};

/// Tries each question by [`Method::Linear`] or [`Method::LinearUntilTimeout`].
pub fn decide(task: Task<'_>, method: Method, questions: &[Question]) -> Findings {
    let protocol = task.methods.protocol;
    let rules = &RuleIndex::new(protocol);
    let size = (protocol.rules.len() + protocol.states.len()) as u64;
    let work = effort::LINEAR_PROOF + effort::LINEAR_PROOF_PER_RULE * size;
    let mut findings = Findings::default();
    for &question in questions {
        let leads = Leads { task, rules, question };
        let prover = Prover::new(leads, (method == Method::Linear).then_some(work));
        let answer = match answer(&prover, &mut findings) {
            Ok(answer) => answer,
            Err(Stop::Work) => unproved(&prover, LinearAttempt::OutOfWork),
            Err(Stop::Overflow) => unproved(&prover, LinearAttempt::TooLarge),
            Err(stop) => task.stopped(stop, None).into(),
        };
        findings.record(question, answer);
    }
    findings
}

/// Tries each question by [`Method::EarlyLinear`]. One that stays open gets no answer, since counting
/// sets will decide it.
pub fn decide_early(task: Task<'_>, questions: &[Question]) -> Findings {
    let budget = task.budget.until(task.budget.deadline.with_ceiling(effort::EARLY_LINEAR_PROOF));
    let mut findings = Findings::default();
    for &question in questions {
        let found = decide(Task { budget: &budget, ..task }, Method::Linear, &[question]);
        if found.holds(task.methods.protocol, question).is_some() {
            findings.merge(found);
        }
    }
    findings
}

/// What a protocol computes in place of its refuted claim, if a fixed amount of work finds a
/// predicate and proves it.
pub fn describe_refuted(task: Task<'_>) -> Findings {
    let unclaimed = Protocol { claim: None, ..task.methods.protocol.clone() };
    let task = Task { methods: Methods::new(&unclaimed), ..task };
    let leads = Leads { task, rules: &RuleIndex::new(&unclaimed), question: Question::Outputs };
    let prover = Prover::new(leads, Some(effort::PREDICATE_OF_REFUTED));
    let mut findings = Findings::default();
    if let Ok(Some((Statement::Computes(predicate), Outcome::Proved(_)))) =
        attempt_fitted(&prover, effort::PREDICATE_OF_REFUTED)
    {
        findings.computes = computes(task, predicate);
    }
    findings
}

/// The answer to the prover's question. What the protocol computes goes into the findings.
fn answer(prover: &Prover<'_>, findings: &mut Findings) -> Result<Answer, Stop> {
    let Leads { task, question, .. } = prover.leads;
    task.budget.deadline.poll()?;
    if prover.proves_vacuous()? {
        if question == Question::Outputs {
            findings.computes = computes(task, any_claim(task.methods.protocol));
        }
        return Ok(Answer::NoWitness(Proof::Vacuous));
    }
    let (statement, outcome) = match (question, &task.methods.protocol.claim) {
        (Question::Assertion(id), _) => attempt(prover, Statement::Assertion(id))?,
        (Question::Outputs, Some(claim)) => attempt_claimed(prover, claim)?,
        (Question::Outputs, None) => match attempt_fitted(prover, effort::FITTING)? {
            Some(attempted) => attempted,
            None => return Ok(unproved(prover, LinearAttempt::NoPredicate)),
        },
    };
    Ok(match outcome {
        Outcome::Proved(proof) => {
            if let Statement::Computes(predicate) = statement {
                findings.computes = computes(task, predicate);
            }
            Answer::NoWitness(Proof::Linear(proof))
        }
        Outcome::Witness(witness) => prover.answer_with_smallest(&statement, witness),
        Outcome::Open(case) => {
            let fitted = match statement {
                Statement::Computes(guess)
                    if task.methods.protocol.claim.as_ref() != Some(&guess) =>
                {
                    Some(guess)
                }
                Statement::Computes(_) | Statement::Assertion(_) | Statement::NoInput => None,
            };
            unproved(prover, LinearAttempt::Open { case: Box::new(case), fitted })
        }
        Outcome::Unbounded => Undecided::new(Reason::Unbounded, None).into(),
        Outcome::Rejected => Undecided::new(Reason::FailedCheck, None).into(),
    })
}

type Attempted<'a> = (Statement, Outcome<'a>);

fn attempt<'a>(prover: &Prover<'a>, statement: Statement) -> Result<Attempted<'a>, Stop> {
    prover.attempt(&statement).map(|outcome| (statement, outcome))
}

/// Tries to prove the claim. If some input matches none of its cases, that input must still settle
/// on one output, which is proved by fitting further cases.
fn attempt_claimed<'a>(prover: &Prover<'a>, claim: &Claim) -> Result<Attempted<'a>, Stop> {
    let attempted = attempt(prover, Statement::Computes(claim.clone()))?;
    match &attempted.1 {
        Outcome::Open(case) if claim.output(&case.input).is_none() => {
            Ok(attempt_fitted(prover, effort::FITTING)?.unwrap_or(attempted))
        }
        _ => Ok(attempted),
    }
}

/// Fits cases to the outputs with so much work, and tries to prove them. An open case whose
/// input has another output shows the guess to be wrong, and helps to fit the next.
fn attempt_fitted<'a>(prover: &Prover<'a>, work: u64) -> Result<Option<Attempted<'a>>, Stop> {
    let any_statement = || Statement::Computes(any_claim(prover.leads.rules.protocol));
    if !prover.is_bounded()? {
        return Ok(Some((any_statement(), Outcome::Unbounded)));
    }
    let mut fitting = Fitting::new(&prover.leads, work);
    let mut refuting = None;
    for _ in 0..effort::FITTED_PREDICATES {
        let guess = match fitting.next_claim(refuting.take()) {
            Ok(guess) => guess,
            Err(FitEnd::NoPredicate | FitEnd::Stopped(Stop::Work)) => return Ok(None),
            Err(FitEnd::Stopped(stop)) => return Err(stop),
            Err(FitEnd::Witness(witness)) => {
                return Ok(Some((any_statement(), Outcome::Witness(*witness))));
            }
        };
        let (statement, outcome) = attempt(prover, Statement::Computes(guess.clone()))?;
        match outcome {
            Outcome::Open(case) if fitting.refutes(&case.input, &guess)? => {
                refuting = Some(case.input);
            }
            _ => return Ok(Some((statement, outcome))),
        }
    }
    Ok(None)
}

/// Some output for every input, in line with any cases that the file lists. Any such claim serves to
/// rule out small witnesses where it can be proved of them, and all are true if there is no input.
fn any_claim(protocol: &Protocol) -> Claim {
    match &protocol.claim {
        Some(claim) if protocol.as_predicate(claim).is_none() => {
            let mut claim = claim.clone();
            claim.cases.extend((!claim.has_otherwise()).then(|| Case::otherwise(Output::new(0))));
            claim
        }
        _ if protocol.is_binary() => Predicate::constant(false).into(),
        _ => Claim::constant(Output::new(0)),
    }
}

fn unproved(prover: &Prover<'_>, attempt: LinearAttempt) -> Answer {
    let Leads { task, question, .. } = prover.leads;
    Undecided { linear: Some(attempt), ..task.unanswered(question, None) }.into()
}

/// A proved predicate, with its minterms if it is counting and they are quickly listed.
fn computes(task: Task<'_>, formula: Claim) -> Computes {
    let with_minterms = formula.is_counting().then(|| described(task, &formula).ok()).flatten();
    match with_minterms {
        Some(computes @ Computes::Predicate(_)) => computes,
        _ => Computes::Predicate(formula.into()),
    }
}

fn described(task: Task<'_>, formula: &Claim) -> Result<Computes, Stop> {
    task.progress.set(Activity::Describing);
    let budget = task.budget.with_work(effort::LISTING_INPUTS);
    let mut space = Space::<Diagrams>::general(task.methods.protocol, &budget, task.progress);
    let admitted = space.admitted()?;
    space.engine.set_deadline(task.budget.deadline.with_work(effort::MINTERMS_OF_PROVED));
    let demanded = space.demanding(formula)?;
    let by_output = demanded.iter().map(|(_, set)| space.engine.intersection(&admitted, set));
    let by_output = by_output.collect::<Result<_, _>>()?;
    describe(&mut space, &by_output)
}
