//! A linear proof as lines of sentences.
//!
//! The proof is a tree, but most of its cases end at once. Those that only clash with what has been
//! said are left out, so that a step with one real case reads as a conclusion, and only true case
//! distinctions are set in.

use std::convert::Infallible;

use super::facts::Wording;
use super::{reasons, sums};
use crate::analysis::{Answer, Findings, Proof, Question};
use crate::linear::view::{
    Argument, Broken, CaseId, FactId, Invariant, Leg, Order, Place, Refutation, Step, Unknown,
};
use crate::protocol::{Modality, Output, Protocol, print};
use crate::report::page::{Block, Page, Tone};
use crate::report::{paths, words};

/// Cases that are nested deeper are not set in any further.
const DEEPEST_INDENT: usize = 12;
const INDENT: &str = "  ";

/// One sentence of a refutation.
pub struct Line<'a> {
    /// How far it is set in.
    pub depth: usize,
    pub text: String,
    pub role: Role<'a>,
    /// The facts of its case.
    pub known: &'a [FactId],
}

/// What a sentence does in the proof.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Supposition,
    /// It chooses C.
    Order(&'a Order),
    /// It opens one of several cases.
    Case,
    /// It follows from what has been said: from the supposition alone, if it `is_given`.
    Conclusion {
        is_given: bool,
    },
    /// Why a step may be taken. The `clashing` cases of the step get no lines of their own.
    Reason {
        step: &'a Step,
        clashing: &'a [CaseId],
    },
    Invariant(&'a Invariant),
    /// An invariant by this modulus.
    Residue(&'a Invariant, i64),
    /// It closes a case.
    Contradiction,
}

/// The refutations of a proof, one after the other.
pub fn page(
    protocol: &Protocol,
    findings: &Findings,
    question: Question,
    refutations: &[Refutation],
) -> Page {
    let mut page =
        Page::from_iter(setting(protocol, findings, question).map(|it| Tone::Faint.paragraph(it)));
    for refutation in refutations {
        let wording = Wording::new(protocol, refutation);
        page.extend((refutations.len() > 1).then_some(Block::Gap));
        let Ok(()) = visit_lines::<Infallible>(&wording, findings, question, |line| {
            page.push(Tone::Plain.paragraph(indented(line.depth, &line.text)));
            Ok(())
        });
    }
    page
}

/// What C and D are, if the question is about the long run.
pub fn setting(protocol: &Protocol, findings: &Findings, question: Question) -> Option<String> {
    let weights = match findings.answer(question) {
        Some(Answer::NoWitness(Proof::Linear(proof))) => proof.bound(),
        _ => Vec::new(),
    };
    let bound = (!weights.is_empty()).then(|| {
        let sum = sums::sum(sums::of_states(protocol, &weights), 0);
        format!("No rule can raise {sum}, so each input reaches finitely many configurations. ")
    });
    question.is_about_fair_runs(protocol).then(|| {
        bound.unwrap_or_default()
            + "In the end a fair run stays in a bottom component, where every step can be undone. \
               C and D are members of it."
    })
}

pub fn indented(depth: usize, text: &str) -> String {
    INDENT.repeat(depth.min(DEEPEST_INDENT)) + text
}

/// The failure that a refutation rules out, with the letters of its configurations.
fn supposition(wording: &Wording<'_>, findings: &Findings, question: Question) -> String {
    let protocol = wording.protocol;
    let Some(id) = question.assertion() else {
        let claim = protocol.claim.as_ref().or(findings.computes.predicate().map(|it| &it.formula));
        let Some(claimed) = wording.refutation.claimed else {
            return "Suppose that an input matches none of the cases.".into();
        };
        let output = print::output(protocol, claimed);
        let premise = match claim.and_then(|claim| protocol.as_predicate(claim)) {
            Some(it) => format!("{} is {}", words::predicate(protocol, it), claimed == Output::ONE),
            None => format!("the input should give {output}"),
        };
        let or_none = if protocol.can_be_empty() { ", or D has none" } else { "" };
        return format!(
            "Suppose that {premise}, but not all agents of D output {output}{or_none}."
        );
    };
    let assertion = protocol.assertion(id);
    let (condition, set) = paths::sides(protocol, assertion);
    match assertion.modality {
        Modality::LeadsTo => format!(
            "Suppose that {condition} is true at E, and that a run goes on from there to E2, which \
             is C. Let {set} be false at E, and in all of the component."
        ),
        Modality::Eventually | Modality::Until => match wording.refutation.broken {
            None => {
                format!("Suppose that {set} is false at the start, and in all of the component.")
            }
            Some(Broken::AtStart) => {
                format!("Suppose that at the start {condition} is false, and so is {set}.")
            }
            Some(Broken::AfterStep) => format!(
                "Suppose that a run gets to C, now any configuration where {condition} is true, and \
                 by one more firing to E, where it is false. Let {set} be false at the start, at C \
                 and at E."
            ),
        },
        Modality::Always => format!("Suppose that a run gets to C, where {set} is false."),
        Modality::Reachable => format!("Suppose that a run gets to C, where {set} is true."),
        Modality::EventuallyAlways => {
            format!("Suppose that {set} is false at D.")
        }
        Modality::AlwaysEventually => {
            format!("Suppose that {set} is false in all of the component.")
        }
    }
}

fn least(wording: &Wording<'_>, order: &Order) -> String {
    let first = order.preferred.first().map(|&state| wording.total([state]));
    let tie = first.map(|state| format!("the most agents in {state}, and so on"));
    let weight = (!order.weights.is_empty())
        .then(|| format!("the least {}", wording.weights(&order.weights)));
    let keys: Vec<String> = weight.into_iter().chain(tie).collect();
    format!("Let C be the least member: that with {}.", keys.join(", then "))
}

/// How a case's assumptions are brought in.
enum Opening {
    /// They follow from what has been said.
    Conclusion,
    /// They are one of several cases.
    Case,
}

/// Shows `visit` the sentences of a refutation in turn, up to its first error.
pub fn visit_lines<E>(
    wording: &Wording<'_>,
    findings: &Findings,
    question: Question,
    mut visit: impl FnMut(Line<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let Refutation { cases, order, .. } = wording.refutation;
    let text = supposition(wording, findings, question);
    visit(Line { depth: 0, text, role: Role::Supposition, known: &[] })?;
    if let Some(order) = order {
        visit(Line {
            depth: 0,
            text: least(wording, order),
            role: Role::Order(order),
            known: &[],
        })?;
    }
    // The facts of the current case. Each pending case has the number of those that it inherits.
    let mut known: Vec<FactId> = Vec::new();
    let mut pending = vec![(CaseId(0), 0, 1, Opening::Conclusion)];
    while let Some((id, inherited, mut depth, opening)) = pending.pop() {
        let case = &cases[id.0];
        known.truncate(inherited);
        known.extend(&case.assumes);
        let mut say =
            |depth, role: Role<'_>, text| visit(Line { depth, text, role, known: &known });
        match (opening, wording.facts(case.assumes.iter().copied())) {
            (Opening::Conclusion, None) => {}
            (Opening::Conclusion, Some(facts)) => {
                say(depth, Role::Conclusion { is_given: id.0 == 0 }, format!("So {facts}."))?;
            }
            (Opening::Case, facts) => {
                say(
                    depth,
                    Role::Case,
                    facts.map_or("In one case:".into(), |it| format!("If {it}:")),
                )?;
                depth += 1;
            }
        }
        let (step, inner) = match &case.argument {
            Argument::Contradiction { invariants, facts } => {
                let facts: Vec<FactId> = facts.iter().map(|&(id, _)| id).collect();
                let mut each = contradiction(wording, invariants, facts).into_iter();
                each.try_for_each(|(role, text)| say(depth, role, text))?;
                continue;
            }
            Argument::Step { step, cases } => (step, cases),
        };
        let invariants = |id: &CaseId| match &cases[id.0].argument {
            Argument::Contradiction { invariants, .. } => Some(invariants.len()),
            Argument::Step { .. } => None,
        };
        let (clashing, mut real): (Vec<CaseId>, Vec<CaseId>) =
            inner.iter().partition(|id| invariants(id) == Some(0));
        if let Step::Congruence { modulus, invariants, .. } = step {
            for it in invariants {
                say(depth, Role::Residue(it, *modulus), wording.modular_invariant(it, *modulus))?;
            }
        }
        if let Some(reason) = reasons::of(wording, step, &known) {
            say(depth, Role::Reason { step, clashing: &clashing }, reason)?;
        }
        // A case that goes on comes last, where it needs no indent.
        real.sort_by_key(|id| invariants(id).is_none());
        match real.pop() {
            Some(last) => pending.push((last, known.len(), depth, Opening::Conclusion)),
            None => {
                say(
                    depth,
                    Role::Contradiction,
                    "Every possibility contradicts what is known.".into(),
                )?;
            }
        }
        pending.extend(real.into_iter().rev().map(|id| (id, known.len(), depth, Opening::Case)));
    }
    Ok(())
}

/// The invariants that close a case, and the facts that they contradict.
fn contradiction<'a>(
    wording: &Wording<'_>,
    invariants: &'a [Invariant],
    mut facts: Vec<FactId>,
) -> Vec<(Role<'a>, String)> {
    let mentions =
        |id: FactId, test: fn(&(Unknown, i64)) -> bool| wording.terms(id).iter().any(test);
    // The tour adds nothing to a contradiction that is neither about D nor about a rule that fires.
    let needs_tour = facts.iter().any(|&id| {
        mentions(id, |term| {
            matches!(
                term,
                (Unknown::Agents(Place::Failing, _), _) | (Unknown::Firings(Leg::Tour, _), 1..)
            )
        })
    });
    let needed = invariants.iter().filter(|invariant| needs_tour || invariant.leg != Leg::Tour);
    let mut sentences: Vec<_> =
        needed.map(|it| (Role::Invariant(it), wording.invariant(it, &facts))).collect();
    // The invariants have said which rules do not fire.
    if !sentences.is_empty() {
        facts.retain(|&id| mentions(id, |term| !matches!(term, (Unknown::Firings(..), ..0))));
    }
    let clash = wording.facts(facts).map(|facts| format!("But {facts}: a contradiction."));
    sentences.push((Role::Contradiction, clash.unwrap_or_else(|| "That is impossible.".into())));
    sentences
}
