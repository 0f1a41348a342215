//! A linear proof as lines of sentences.
//!
//! The proof is a tree, but most of its cases end at once. Those that only clash with what has been
//! said are left out, so that a step with one real case reads as a conclusion, and only true case
//! distinctions are set in.

use super::facts::Wording;
use super::reasons;
use super::sums::RuleNames;
use crate::analysis::{Findings, Question};
use crate::linear::view::{
    Argument, CaseId, FactId, Invariant, Leg, Order, Place, Refutation, Unknown,
};
use crate::protocol::{Modality, Output, Protocol, print};
use crate::report::page::{Block, Page, Tone};
use crate::report::words;

/// Cases that are nested deeper are not set in any further.
const DEEPEST_INDENT: usize = 12;
const INDENT: &str = "  ";

/// The refutations of a proof, one after the other.
pub fn page(
    protocol: &Protocol,
    findings: &Findings,
    question: Question,
    refutations: &[Refutation],
) -> Page {
    let mut page = Page::new();
    let modality = question.assertion().map(|id| protocol.assertion(id).modality);
    if modality.is_none_or(Modality::is_long_run) {
        page.push(Tone::Faint.paragraph(
            "In the end a fair run stays in a bottom component, where every step can be undone. \
             C and D are members of it.",
        ));
    }
    for refutation in refutations {
        let wording = Wording { protocol, refutation, rules: RuleNames::new(protocol) };
        page.extend((refutations.len() > 1).then_some(Block::Gap));
        page.push(Tone::Plain.paragraph(supposition(&wording, findings, question)));
        let order = refutation.order.as_ref().map(|order| least(&wording, order));
        page.extend(order.map(|text| Tone::Plain.paragraph(text)));
        for (depth, sentence) in sentences(&wording) {
            page.push(Tone::Plain.paragraph(INDENT.repeat(depth.min(DEEPEST_INDENT)) + &sentence));
        }
    }
    page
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
        return format!("Suppose that {premise}, but not all agents of D output {output}.");
    };
    let assertion = protocol.assertion(id);
    let set = words::set_formula(protocol, &assertion.set);
    match assertion.modality {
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

/// The sentences of a refutation, each with how far it is set in.
fn sentences(wording: &Wording<'_>) -> Vec<(usize, String)> {
    let cases = &wording.refutation.cases;
    let mut sentences = Vec::new();
    // The facts of the current case. Each pending case has the number of those that it inherits.
    let mut known: Vec<FactId> = Vec::new();
    let mut pending = vec![(CaseId(0), 0, 1, Opening::Conclusion)];
    while let Some((id, inherited, mut depth, opening)) = pending.pop() {
        let case = &cases[id.0];
        known.truncate(inherited);
        known.extend(&case.assumes);
        match (opening, wording.facts(case.assumes.iter().copied())) {
            (Opening::Conclusion, facts) => {
                sentences.extend(facts.map(|facts| (depth, format!("So {facts}."))));
            }
            (Opening::Case, facts) => {
                sentences
                    .push((depth, facts.map_or("In one case:".into(), |it| format!("If {it}:"))));
                depth += 1;
            }
        }
        let inner = match &case.argument {
            Argument::Contradiction { invariants, facts } => {
                let facts: Vec<FactId> = facts.iter().map(|&(id, _)| id).collect();
                let each = contradiction(wording, invariants, facts).into_iter();
                sentences.extend(each.map(|sentence| (depth, sentence)));
                continue;
            }
            Argument::Step { step, cases } => {
                let each = reasons::of(wording, step, &known).into_iter();
                sentences.extend(each.map(|sentence| (depth, sentence)));
                cases
            }
        };
        let invariants = |id: &CaseId| match &cases[id.0].argument {
            Argument::Contradiction { invariants, .. } => Some(invariants.len()),
            Argument::Step { .. } => None,
        };
        let mut real: Vec<CaseId> =
            inner.iter().copied().filter(|id| invariants(id) != Some(0)).collect();
        // A case that goes on comes last, where it needs no indent.
        real.sort_by_key(|id| invariants(id).is_none());
        match real.pop() {
            Some(last) => pending.push((last, known.len(), depth, Opening::Conclusion)),
            None => sentences.push((depth, "Every possibility contradicts what is known.".into())),
        }
        pending.extend(real.into_iter().rev().map(|id| (id, known.len(), depth, Opening::Case)));
    }
    sentences
}

/// The invariants that close a case, and the facts that they contradict.
fn contradiction(
    wording: &Wording<'_>,
    invariants: &[Invariant],
    mut facts: Vec<FactId>,
) -> Vec<String> {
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
    let mut sentences: Vec<_> = needed.map(|it| wording.invariant(it, &facts)).collect();
    // The invariants have said which rules do not fire.
    if !sentences.is_empty() {
        facts.retain(|&id| mentions(id, |term| !matches!(term, (Unknown::Firings(..), ..0))));
    }
    sentences.push(
        wording
            .facts(facts)
            .map_or("That is impossible.".into(), |facts| format!("But {facts}: a contradiction.")),
    );
    sentences
}
