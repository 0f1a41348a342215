//! The sets that bear a step out, each under a heading, and the whole derivation as a page.

use std::sync::Arc;

use super::argument::{argument, conclusion};
use super::outline::{Outline, number};
use crate::analysis::why::Parts;
use crate::analysis::{Findings, Operand, ProofStep, SetView, Statement};
use crate::protocol::{NamedSet, Protocol, SetFormula, print};
use crate::report::page::{Block, Page, Tone, Toned};
use crate::report::steps;
use crate::report::words::{counted, mark};

/// One of a step's [`Parts`], with its words.
#[derive(Clone, Debug)]
pub struct ShownPart {
    pub kind: PartKind,
    /// `#2 ∩ #5`.
    pub formula: String,
    /// `can settle on 0`.
    pub gloss: String,
    /// `4 rows`, or `none`. For a test's own set, it is good or bad news.
    pub size: Toned,
    pub view: Arc<SetView>,
}

/// What is known of one step of the plan.
#[derive(Clone, Debug)]
pub struct StepState {
    /// For a finished test, whether it passed.
    pub passed: Option<bool>,
    pub parts: Option<Arc<[ShownPart]>>,
}

/// Which step has the reason why a row is in a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    /// It lies in the set of the step at this position.
    Within(usize),
    /// It is the step's own set.
    Own,
    /// No step holds it.
    Other,
}

/// The parts of a finished step, which comes with whether it passed if it is a test.
pub fn shown_parts(
    protocol: &Protocol,
    outline: &Outline,
    plan: &[ProofStep],
    (step, passed): (&ProofStep, Option<bool>),
    parts: &Parts,
) -> Vec<ShownPart> {
    let part = |kind, formula: String, gloss: String, view: &Arc<SetView>| {
        let size = match (view.rows.len(), view.is_complete) {
            (0, _) => "none".into(),
            (rows, true) => counted(rows, "row"),
            (rows, false) => format!("over {}", counted(rows, "row")),
        };
        let size = match passed.filter(|_| kind == PartKind::Own) {
            Some(passed) => {
                Tone::of_truth(Some(passed)).text(format!("{size} {}", mark(Some(passed))))
            }
            None => Tone::Faint.text(size),
        };
        ShownPart { kind, formula, gloss, size, view: Arc::clone(view) }
    };
    let statement = step.statement(protocol);
    let whole = match &statement {
        Statement::Covered(whole, _) => whole.clone(),
        _ => SetFormula::named(NamedSet::Initial),
    };
    let position_of = |set: &SetFormula| outline.position_of(&Operand::Set(set.clone()));
    let mut shown = Vec::new();
    for (other, view) in &parts.shared {
        let own = position_of(other);
        let gloss = own.map(|at| outline.gloss(at).into()).unwrap_or_default();
        let kind = own.or(position_of(&whole)).map_or(PartKind::Other, PartKind::Within);
        shown.push(part(
            kind,
            outline.by_number(protocol, &[whole.clone(), other.clone()]),
            gloss,
            view,
        ));
    }
    let formula = match &statement {
        Statement::Set(_) => steps::title(protocol, step),
        Statement::Covered(..) => {
            format!("the rest of {}", outline.by_number(protocol, std::slice::from_ref(&whole)))
        }
        Statement::Meets(whole, other) => {
            outline.by_number(protocol, &[whole.clone(), other.clone()])
        }
        Statement::ByInput(_) if step.passes_if(protocol, true) == Some(true) => {
            "the inputs that bear it out".into()
        }
        Statement::ByInput(_) => "the inputs that break it".into(),
        Statement::OneOutcome => "in two of these".into(),
        Statement::AsClaimed => "against the claim".into(),
    };
    shown.push(part(PartKind::Own, formula, String::new(), &parts.own));
    if let (ProofStep::Unstable(output), Some(rest)) = (step, &parts.rest) {
        let stable = format!("stable {}", print::output(protocol, *output));
        let settling = plan.iter().position(|it| *it == ProofStep::CanSettle(*output));
        let gloss = settling.map(|at| format!("the rest, and round 0 of {}", number(at)));
        let kind = settling.map_or(PartKind::Other, PartKind::Within);
        shown.push(part(kind, stable, gloss.unwrap_or_default(), rest));
    }
    shown
}

/// Every step with its formula, its argument and its sets, and then what the verdict rests on.
pub fn derivation(
    protocol: &Protocol,
    outline: &Outline,
    plan: &[ProofStep],
    states: &[StepState],
    findings: Option<&Findings>,
) -> Page {
    let mut page = vec![
        Block::Gap,
        Tone::Strong.paragraph("The derivation"),
        Tone::Plain.paragraph(
            "#n is the set of step n. post*(S) is all that S can reach, and pre*(S) all that can \
             reach S.",
        ),
    ];
    for (at, (state, outlined)) in states.iter().zip(&outline.steps).enumerate() {
        let (step, title) = (&plan[at], steps::title(protocol, &plan[at]));
        page.extend([Block::Gap, Tone::Strong.paragraph(format!("{}. {title}", at + 1))]);
        let mut formulas = vec![outlined.in_full.as_str(), &outlined.by_number];
        formulas.dedup();
        formulas.retain(|formula| *formula != title);
        page.extend(
            (!formulas.is_empty()).then(|| Tone::Plain.paragraph(formulas.join(", that is "))),
        );
        page.push(Tone::Plain.paragraph(argument(protocol, step, state.passed)));
        let Some(parts) = &state.parts else {
            page.push(Tone::Warning.paragraph("Its sets were not computed when this was written."));
            continue;
        };
        let has_headings = parts.len() > 1 || state.passed.is_some();
        for ShownPart { formula, gloss, size, view, .. } in parts.iter().cloned() {
            let gloss = if gloss.is_empty() { gloss } else { format!(" ({gloss})") };
            let heading = Tone::Plain.paragraph(format!("{formula}{gloss}: {}", size.text));
            page.extend([Block::Gap].into_iter().chain(has_headings.then_some(heading)));
            if !view.rows.is_empty() || !has_headings {
                page.push(Block::Set { view, how_to_see_more: "`iotui eval` lists more" });
            }
        }
        if let Some(passed) = state.passed {
            page.push(Block::Paragraph(
                steps::test_result(protocol, step, passed, findings).sentence,
            ));
        }
    }
    let passed: Vec<_> = states.iter().map(|state| state.passed).collect();
    page.extend([Block::Gap, Tone::Plain.paragraph(conclusion(protocol, outline, plan, &passed))]);
    page
}
