//! Proofs in sentences, for `check --explain` and the explorer.

mod by_sets;
mod facts;
mod invariants;
mod linear;
mod places;
mod reasons;
mod sums;
pub mod walk;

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
            Explanation::GeneralFixpoints => only(&format!(
                "{} Going backwards rule by rule found all configurations that can, since a \
                     whole turn of the rules added nothing. No input starts in one of them.",
                super::paths::how_runs_fail(protocol, question)
            )),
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
                format!("Why it computes {}:", words::claim(protocol, &computed.formula))
            }
            None => "Why all runs agree on one output:".into(),
        };
    };
    let verb = if question.wants_witness(protocol) { "fails" } else { "holds" };
    format!("Why assert {} {verb}:", words::assertion(protocol, protocol.assertion(id)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{EngineKind, MethodKind, Options, check, explain};
    use crate::budget::{Budget, Progress};
    use crate::diagnostic::is_unprintable;
    use crate::protocol::random;
    use crate::report::render::{self, Style};

    #[test]
    fn every_linear_proof_ends_in_a_contradiction_and_is_safe_to_show() {
        let (budget, mut proofs_shown) = (Budget::unlimited(), 0);
        let options = Options { method: Some(MethodKind::Linear), ..Options::default() };
        for seed in 0..300 {
            let mut protocol = random::general(&mut random::seeded(seed), 4);
            protocol.states[0] = "q[\u{1b}[2J,1]".into();
            protocol.rules[0].name = Some("\u{9b}[0]".into());
            let findings = check(&protocol, options, &budget, &Progress::default());
            for explained in explain(&protocol, &findings, EngineKind::Diagram, &budget) {
                let is_linear = matches!(explained.1, Explanation::Linear(_));
                let page = proofs(&protocol, &findings, vec![explained]);
                let text = render::text(&protocol, &page, Style::default());
                assert!(!text.replace('\n', "").contains(is_unprintable), "seed {seed}: {text:?}");
                let last = text.lines().last().unwrap();
                let is_closed = last.contains("contradict") || last.contains("impossible");
                assert_eq!(is_closed, is_linear, "seed {seed}: {text}");
                proofs_shown += usize::from(is_linear);
            }
        }
        assert!(proofs_shown >= 50, "{proofs_shown}");
    }
}
