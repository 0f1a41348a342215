//! What `check` prints for people.

use super::page::{Block, Page, Phrase, Tone};
use super::words::{self, counted, sentence};
use super::{evidence, open_case, undecided, verdict};
use crate::analysis::{Answer, Computes, Findings, Question, Reason, Undecided};
use crate::protocol::Protocol;

/// The protocol's title, size and class.
pub fn header(protocol: &Protocol) -> Page {
    let (states, rules) =
        (counted(protocol.states.len(), "state"), counted(protocol.rules.len(), "rule"));
    let head = format!("{}: {states}, {rules}", words::title(protocol));
    let lines = match protocol.first_general_rule() {
        None => vec![format!("{head}, immediate observation")],
        Some(rule) => {
            let cause = words::general_rule(protocol, rule);
            vec![head, format!("Not immediate observation: {cause}.")]
        }
    };
    lines.into_iter().map(|line| Tone::Plain.paragraph(line)).collect()
}

/// The verdict and every assertion's answer, each with its evidence. It starts with a gap.
pub fn findings(protocol: &Protocol, findings: &Findings) -> Page {
    let mut verdict = verdict_line(protocol, findings);
    verdict.push(Tone::Plain.text("."));
    let mut page = Page::new();
    let mut follows_long_answer = true;
    for (question, answer) in findings.answers() {
        let head = match question {
            Question::Outputs => verdict.clone(),
            Question::Assertion(id) => {
                let assertion = words::assertion(protocol, protocol.assertion(id));
                let holds = answer.holds(protocol, question);
                let word = holds.map_or("unknown", |holds| if holds { "holds" } else { "fails" });
                let assertion = Tone::Plain.text(format!("assert {assertion}  ...  "));
                vec![assertion, Tone::of_truth(holds).text(word)]
            }
        };
        // Only an answer that takes more than a line stands apart from its neighbours.
        let details = details(protocol, question, answer);
        if follows_long_answer || !details.is_empty() {
            page.push(Block::Gap);
        }
        follows_long_answer = !details.is_empty();
        page.push(Block::Paragraph(head));
        page.extend(details);
    }
    if protocol.outputs.is_none() {
        page.extend([Block::Gap, Block::Paragraph(verdict)]);
    }
    page.extend(reasons(protocol, findings));
    page
}

/// Everything on one line, for a list of many files.
pub fn summary(protocol: &Protocol, findings: &Findings) -> Phrase {
    let mut line = verdict_line(protocol, findings);
    for (question, answer) in findings.answers() {
        let subject = match question {
            Question::Outputs => "it".into(),
            Question::Assertion(id) => words::assertion(protocol, protocol.assertion(id)),
        };
        let state = match (answer.holds(protocol, question), answer) {
            (Some(false), Answer::Witness(evidence)) => {
                format!("fails with {}", words::input(protocol, &evidence.input))
            }
            (Some(false), _) => "fails".into(),
            (_, Answer::Undecided(Undecided { reason: Reason::Stopped(stop, _), .. })) => {
                format!("is undecided, as {stop}")
            }
            (None, _) if question != Question::Outputs => "is undecided".into(),
            _ => continue,
        };
        line.push(Tone::Plain.text(format!("; {subject} {state}")));
    }
    line
}

fn verdict_line(protocol: &Protocol, findings: &Findings) -> Phrase {
    let summary = format!(": {}", verdict::summary(protocol, findings));
    vec![verdict::word(protocol, findings), Tone::Plain.text(summary)]
}

/// What stands under the line of an answer.
fn details(protocol: &Protocol, question: Question, answer: &Answer) -> Page {
    match answer {
        Answer::Witness(found) => evidence::in_full(protocol, question, found),
        Answer::NoWitness(_) if question.wants_witness(protocol) => {
            vec![Tone::Plain.paragraph("No run of any input gets there.")]
        }
        Answer::NoWitness(_) => Page::new(),
        Answer::Undecided(undecided) => undecided_details(protocol, question, undecided),
    }
}

/// How far an assertion was searched, and the open case of any question.
fn undecided_details(protocol: &Protocol, question: Question, undecided: &Undecided) -> Page {
    let sought = match (question.wants_witness(protocol), &undecided.unconfirmed) {
        (false, _) => "failure",
        (true, None) => "such run",
        (true, Some(_)) => "witness",
    };
    // For the outputs, the verdict's line has said this.
    let searched = (question != Question::Outputs)
        .then(|| format!("There is {}.", undecided::searched(protocol, sought, undecided)));
    let lines = searched.into_iter().chain(open_case::sentences(protocol, question, undecided));
    lines.map(|line| Tone::Plain.paragraph(line)).collect()
}

/// Each reason for an unknown answer once, with what would help, and what else a limit has cost.
fn reasons(protocol: &Protocol, findings: &Findings) -> Page {
    let mut lines: Vec<String> = Vec::new();
    for undecided in findings.answers().filter_map(|(_, answer)| answer.undecided()) {
        let why = undecided::causes_of_undecided(protocol, undecided).into_iter();
        for line in why.map(|it| sentence(&it)).chain(undecided::advice(undecided)) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    if let Computes::Unfinished(stop) = findings.computes {
        let result = words::kind_of_result(protocol);
        lines.push(format!("The {result} that it computes is not written down, as {stop}."));
    }
    let gap = (!lines.is_empty()).then_some(Block::Gap);
    gap.into_iter().chain(lines.into_iter().map(|line| Tone::Plain.paragraph(line))).collect()
}
