//! Repairs in words, and as changes to the text.

use similar::TextDiff;

use super::page::{Block, Page, Phrase, Tone};
use super::words::{self, counted, sentence};
use crate::analysis::{Findings, Question, RepairPhase};
use crate::diagnostic::{printable, quote};
use crate::protocol::{Claim, Protocol};
use crate::repair::{Action, Edit, Options, Outcome, Place, Repair};
use crate::syntax::on_one_line;

/// What a repair does, such as "let spread start at 0".
pub fn summary(repair: &Repair) -> String {
    printable(&repair.edits.iter().map(edit).collect::<Vec<_>>().join(", and ")).into()
}

fn edit(edit: &Edit) -> String {
    let code = |text: &str| quote(&on_one_line(text));
    let place = match &edit.place {
        Place::Named(name) => name.clone(),
        Place::Rule(line) => format!("the rule on line {line}"),
        Place::Output(line) => format!("the output on line {line}"),
        Place::NewLine => "the file".into(),
    };
    match &edit.action {
        Action::StartAt(first) => format!("let {place} start at {first}"),
        Action::EndAt(last) => format!("let {place} end at {last}"),
        Action::Replace { old, new } => format!("write {} for {} in {place}", code(new), code(old)),
        Action::Exchange(one, other) => {
            format!("exchange {} and {} in {place}", code(one), code(other))
        }
        Action::Remove(part) => format!("remove {} from {place}", code(part)),
        Action::Add(rule) if edit.place == Place::NewLine => format!("add the rule `{rule}`"),
        Action::Add(part) => format!("add {} to {place}", code(part)),
        Action::Move(state) => format!("move {} to {place}", code(state)),
        Action::RemoveStatement => format!("remove {place}"),
    }
}

/// For which values of the parameters a repair is proved, and whether the protocol changes its kind.
pub fn scope(protocol: &Protocol, repair: &Repair) -> String {
    let values = |settings: &[(String, i64)], with_own: bool| -> Vec<String> {
        let each = protocol.parameters.iter().filter_map(|(name, own)| {
            let mut values: Vec<i64> =
                settings.iter().filter(|it| it.0 == *name).map(|it| it.1).collect();
            values.extend(with_own.then_some(*own));
            values.sort_unstable();
            let values: Vec<_> = values.iter().map(i64::to_string).collect();
            (!values.is_empty()).then(|| format!("{} = {}", printable(name), values.join(", ")))
        });
        each.collect()
    };
    let mut text = String::from("Proved for every population");
    match protocol.parameters.len() {
        0 => {}
        1 => text += &format!(", with {}", values(&repair.also_proved, true).concat()),
        _ => {
            text += &format!(", with {}", words::parameters(&protocol.parameters));
            if !repair.also_proved.is_empty() {
                text += &format!(
                    ", and with one of them changed: {}",
                    values(&repair.also_proved, false).join("; ")
                );
            }
        }
    }
    if !repair.not_proved.is_empty() {
        text += &format!(", but not with {}", values(&repair.not_proved, false).join("; "));
    }
    if protocol.is_immediate_observation() && !repair.is_immediate_observation {
        text += ". The protocol is then no longer immediate observation";
    }
    text + "."
}

/// The change from one text to another, as `patch` takes it.
pub fn diff(name: &str, old: &str, new: &str) -> String {
    TextDiff::from_lines(old, new).unified_diff().context_radius(1).header(name, name).to_string()
}

/// The lines of a diff, each in its tone and safe to show.
pub fn diff_lines(diff: &str) -> Vec<Phrase> {
    let lines = diff.lines().enumerate().map(|(number, line)| {
        let tone = match line.chars().next() {
            _ if number < 2 => Tone::Faint,
            Some('+') => Tone::Good,
            Some('-') => Tone::Bad,
            Some(' ') => Tone::Plain,
            _ => Tone::Faint,
        };
        let pieces: Vec<_> = line.split('\t').map(printable).collect();
        vec![tone.text(pieces.join("\t"))]
    });
    lines.collect()
}

/// Each repair with its diff, or else what was tried.
pub fn page(
    protocol: &Protocol,
    (name, text): (&str, &str),
    outcome: &Outcome,
    options: Options,
) -> Page {
    let mut page = Page::new();
    for (number, repair) in (1..).zip(&outcome.repairs) {
        page.push(Block::Gap);
        let heading = Tone::Strong.text(format!("{number}. {}", sentence(&summary(repair))));
        page.push(Block::Paragraph(vec![
            heading,
            Tone::Plain.text(format!(" {}", scope(protocol, repair))),
        ]));
        page.extend(diff_lines(&diff(name, text, &repair.text)).into_iter().map(Block::Paragraph));
    }
    if let Some(line) = shortfall(outcome, options) {
        page.extend([Block::Gap, Tone::Warning.paragraph(line)]);
    }
    page
}

/// What was tried if nothing was found, or that a limit has ended the search.
pub fn shortfall(outcome: &Outcome, options: Options) -> Option<String> {
    let tried = outcome.tried;
    if !outcome.repairs.is_empty() {
        return outcome
            .stop
            .map(|stop| format!("There may be better repairs: the search ended because {stop}."));
    }
    if let Some(stop) = outcome.stop {
        return Some(format!("No repair was found before {stop}."));
    }
    let mut text = format!(
        "No repair was found among {}: a number off by one, another state, name or operator, a line or part too many, and a missing rule.",
        counted(tried.single, "single edit")
    );
    if tried.pairs > 0 {
        let (pairs, firsts) = (counted(tried.pairs, "pair"), counted(tried.first_edits, "edit"));
        text += &format!(
            " Nor among {pairs} of edits, which begin with the {firsts} after which the least fails."
        );
    }
    if tried.is_cut && options.edits > 1 && tried.pairs > 0 {
        text += " With a --timeout, it goes on to more pairs.";
    } else if tried.is_cut {
        text += " The file has more edits than these.";
    }
    Some(text)
}

/// What a protocol computes in place of a claim that an input refutes.
pub fn computed_instead(findings: &Findings) -> Option<&Claim> {
    findings.evidence(Question::Outputs)?;
    findings.computes.predicate().map(|computed| &computed.formula)
}

/// That it may be the claim which is wrong, where the protocol computes something else.
pub fn other_claim(protocol: &Protocol, findings: &Findings) -> Option<String> {
    let computed = computed_instead(findings)?;
    Some(format!(
        "As it stands it computes {}. If that is meant, change the claim instead.",
        words::claim(protocol, computed)
    ))
}

/// The line with which a failing `check` points to the command.
pub fn hint(file: &str, parameters: &[(String, i64)]) -> String {
    let flags: String =
        parameters.iter().map(|(name, value)| format!(" -p {name}={value}")).collect();
    printable(&format!("`iotui repair {file}{flags}` looks for a small edit that mends it.")).into()
}

/// A line for the progress of a search.
pub fn activity(phase: RepairPhase, [done, all]: [usize; 2]) -> String {
    match phase {
        RepairPhase::Testing(None) => format!("testing edit {done} of {all}"),
        RepairPhase::Testing(Some(first)) => {
            format!("testing pairs: first edit {first}, second {done} of {all}")
        }
        RepairPhase::Proving => {
            format!("proving edit {} of the {all} that pass the tests", done + 1)
        }
        RepairPhase::Choosing => format!("choosing edits to pair, {done} of {all}"),
    }
}

/// Why there is no search: everything is proved, or else no failure is known.
pub fn needless(is_proved: bool) -> &'static str {
    if is_proved {
        "Nothing fails, so there is nothing to repair."
    } else {
        "No failure is known, so there is nothing to go by."
    }
}
