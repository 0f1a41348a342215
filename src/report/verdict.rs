//! The verdict in words, and each answer behind it.

use super::evidence;
use super::page::{Phrase, Tone, Toned};
use super::words::{self, mark, sentence};
use super::{open_case, undecided};
use crate::analysis::{Answer, Findings, Question, Verdict};
use crate::protocol::{Protocol, print};

/// The verdict's word, in the tone of good or bad news.
pub fn word(protocol: &Protocol, findings: &Findings) -> Toned {
    let verdict = findings.verdict(protocol);
    Tone::of_truth(verdict.holds()).text(verdict.word())
}

/// The same after its sign: `✓ correct`.
pub fn marked_word(protocol: &Protocol, findings: &Findings) -> Toned {
    let verdict = findings.verdict(protocol);
    Tone::of_truth(verdict.holds()).text(format!("{} {}", mark(verdict.holds()), verdict.word()))
}

/// The verdict for a status line, with a warning if it hides an assertion that fails.
pub fn status(protocol: &Protocol, findings: &Findings) -> Phrase {
    let is_hidden = findings.verdict(protocol).holds() != Some(false)
        && findings.all_hold(protocol) == Some(false);
    let warning = is_hidden.then(|| Tone::Bad.text(", an assertion fails"));
    [marked_word(protocol, findings)].into_iter().chain(warning).collect()
}

/// What follows the verdict word: what was found, and for which populations.
pub fn summary(protocol: &Protocol, findings: &Findings) -> String {
    if findings.is_vacuous() {
        return "but only because no population is large enough and satisfies `start` and `assume`"
            .into();
    }
    let Some(answer) = findings.answer(Question::Outputs) else {
        return assertions_summary(protocol, findings);
    };
    let claim = protocol.claim.as_ref().map(|claim| words::claim(protocol, claim));
    let computes = findings.computes.predicate().map(|it| words::claim(protocol, &it.formula));
    match (answer, claim, computes) {
        (Answer::NoWitness(_), Some(predicate), _)
        | (Answer::NoWitness(_), None, Some(predicate)) => {
            format!("it computes {predicate}, for {}", words::scope(protocol))
        }
        (Answer::NoWitness(_), None, None) => {
            format!("all runs agree on one output, for {}", words::scope(protocol))
        }
        (Answer::Witness(_), Some(claim), Some(computes)) => {
            format!("it claims {claim}, but it computes {computes}")
        }
        (Answer::Witness(_), Some(claim), None) => format!("it does not compute {claim}"),
        (Answer::Witness(_), None, _) => {
            format!("it computes no {}", words::kind_of_result(protocol))
        }
        (Answer::Undecided(undecided), claim, _) => {
            let of_claim = claim.map(|claim| format!(" of {claim}")).unwrap_or_default();
            undecided::searched(protocol, &format!("failure{of_claim}"), undecided)
        }
    }
}

fn assertions_summary(protocol: &Protocol, findings: &Findings) -> String {
    let (total, scope) = (protocol.assertions.len(), words::scope(protocol));
    let (wanted, singular, plural) = match findings.verdict(protocol) {
        Verdict::Fails => (Some(false), "fails", "fail"),
        Verdict::Unknown => (None, "is undecided", "are undecided"),
        _ if total == 1 => return format!("the assertion holds, for {scope}"),
        _ if total == 2 => return format!("both assertions hold, for {scope}"),
        _ => return format!("all {total} assertions hold, for {scope}"),
    };
    let questions = Question::all(protocol);
    match (questions.filter(|&it| findings.holds(protocol, it) == wanted).count(), total) {
        (_, 1) => format!("the assertion {singular}"),
        (1, _) => format!("1 of {total} assertions {singular}"),
        (several, _) => format!("{several} of {total} assertions {plural}"),
    }
}

/// The verdict and each assertion's answer, a paragraph each, with their reasons and no runs.
pub fn answers_in_brief(protocol: &Protocol, findings: &Findings) -> Vec<Phrase> {
    let summary = Tone::Strong.text(format!(": {}.", summary(protocol, findings)));
    let mut paragraphs = vec![vec![marked_word(protocol, findings), summary]];
    for (question, answer) in findings.answers() {
        if let Question::Assertion(id) = question {
            let (assertion, holds) = (protocol.assertion(id), answer.holds(protocol, question));
            let name = print::label(assertion.name.as_deref());
            paragraphs.push(vec![
                Tone::of_truth(holds).text(format!("{} {name}", mark(holds))),
                Tone::Plain.text(words::assertion_text(protocol, assertion)),
            ]);
        }
        let reasons = match answer {
            Answer::NoWitness(_) => continue,
            Answer::Witness(found) => vec![evidence::reason(protocol, question, found)],
            Answer::Undecided(undecided) => undecided::causes_of_undecided(protocol, undecided),
        };
        for reason in reasons {
            let reason = vec![Tone::Plain.text(sentence(&reason))];
            if !paragraphs.contains(&reason) {
                paragraphs.push(reason);
            }
        }
        let open_case = answer.undecided().map(|it| open_case::sentences(protocol, question, it));
        paragraphs.extend(open_case.into_iter().flatten().map(|it| vec![Tone::Faint.text(it)]));
    }
    paragraphs
}

/// What has been shown of the outputs if all their obligations are met, and where to read a linear
/// proof if there is one.
pub fn what_is_proved(protocol: &Protocol, findings: &Findings) -> Option<String> {
    let claim = if protocol.claim.is_some() { ", the one that is claimed" } else { "" };
    let of_outputs = (findings.holds(protocol, Question::Outputs) == Some(true)).then(|| {
        format!(
            "Every fair run settles, and all runs from one input settle on the same output{claim}."
        )
    });
    let of_method = findings
        .has_linear_proof()
        .then(|| "A linear proof covers every size, and the Trace has its moves.".to_owned());
    let sentences: Vec<String> = of_outputs.into_iter().chain(of_method).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// The question that some evidence answers, as a sentence.
pub fn question(protocol: &Protocol, findings: &Findings, question: Question) -> String {
    match question {
        Question::Outputs => sentence(&summary(protocol, findings)),
        Question::Assertion(id) => {
            format!("assert {}.", words::assertion(protocol, protocol.assertion(id)))
        }
    }
}
