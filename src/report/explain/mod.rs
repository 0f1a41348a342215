//! Proofs in sentences, for `check --explain`.

mod by_sets;
mod facts;
mod linear;
mod reasons;
mod sums;

use super::page::{Block, Page, Tone};
use super::words;
use crate::analysis::{Explanation, Findings, Question};
use crate::protocol::Protocol;

/// Each proof under a heading, and after a gap.
pub fn proofs(
    protocol: &Protocol,
    findings: &Findings,
    explanations: Vec<(Question, Explanation)>,
) -> Page {
    let mut page = Page::new();
    for (question, explanation) in explanations {
        page.extend([Block::Gap, Tone::Strong.paragraph(heading(protocol, findings, question))]);
        let only = |text: &str| vec![Tone::Plain.paragraph(text)];
        page.extend(match explanation {
            Explanation::Vacuous => only("There is no input, so none can fail."),
            Explanation::Exhausted => only(
                "There are finitely many inputs. All that they reach was listed, and every \
                 configuration and bottom component was looked at.",
            ),
            Explanation::CountingSets(steps) => by_sets::page(protocol, findings, steps),
            Explanation::Linear(Ok(refutations)) => {
                linear::page(protocol, findings, question, &refutations)
            }
            Explanation::Linear(Err(stop)) => only(&format!("The proof is not shown, as {stop}.")),
        });
    }
    page
}

fn heading(protocol: &Protocol, findings: &Findings, question: Question) -> String {
    let Some(id) = question.assertion() else {
        return match findings.computes.predicate() {
            Some(computed) => {
                format!("Why it computes {}:", words::predicate(protocol, &computed.formula))
            }
            None => "Why all runs agree on one output:".into(),
        };
    };
    let verb = if question.wants_witness(protocol) { "fails" } else { "holds" };
    format!("Why assert {} {verb}:", words::assertion(protocol, protocol.assertion(id)))
}
