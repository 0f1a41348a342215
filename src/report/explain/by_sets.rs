//! A proof by counting sets: the paper's steps, each with its finished set.

use crate::analysis::{Findings, Obligation, ProofStep, SetView, ShownStep};
use crate::budget::Stop;
use crate::protocol::Protocol;
use crate::report::page::{Page, Tone};
use crate::report::{sets, steps, words};

/// What the lines of a step are set in by.
const INDENT: &str = "   ";

/// The steps of a question that has no witness, so that the set of each test is empty.
pub fn page(protocol: &Protocol, findings: &Findings, shown: Vec<ShownStep>) -> Page {
    let mut page = vec![Tone::Plain.paragraph(
        "A fair run reaches whatever stays within its reach, so it is enough to know what can \
         reach what.",
    )];
    for (number, (step, view)) in (1..).zip(shown) {
        let (title, meaning) =
            (steps::title(protocol, &step), steps::meaning(protocol, &step, Some(true)));
        page.push(Tone::Strong.paragraph(format!("{number}. {title}")));
        page.push(Tone::Plain.paragraph(format!("{INDENT}{meaning}")));
        let lines = match (step.obligation(), findings.computes.predicate(), view) {
            (Some(obligation), ..) => vec![conclusion(protocol, obligation).into()],
            (None, Some(computed), _) if step == ProofStep::Predicate => {
                vec![format!("{INDENT}{}", words::claim(protocol, &computed.formula))]
            }
            (None, _, Ok(view)) => set(protocol, &view),
            (None, _, Err(Stop::Work)) => vec!["This set is too large to show.".into()],
            (None, _, Err(stop)) => vec![format!("This set is not shown, as {stop}.")],
        };
        page.extend(lines.into_iter().map(|line| Tone::Plain.paragraph(format!("{INDENT}{line}"))));
    }
    page
}

fn conclusion(protocol: &Protocol, obligation: Obligation) -> &'static str {
    if obligation.question().wants_witness(protocol) {
        "There is none, so no run gets there."
    } else {
        "There is none."
    }
}

fn set(protocol: &Protocol, view: &SetView) -> Vec<String> {
    let mut lines = sets::minterm_lines(protocol, view);
    if lines.is_empty() {
        lines.push("There is none.".into());
    }
    lines.extend((!view.is_complete).then(|| "or ...".into()));
    lines
}
