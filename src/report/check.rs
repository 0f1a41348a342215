//! The findings of `check`, as text for people.

use unicode_width::UnicodeWidthStr;

use super::words::{self, counted, sentence};
use crate::analysis::{Answer, Evidence, Findings, Question, Reason, Route, Undecided};
use crate::budget::Stop;
use crate::protocol::{Assertion, Modality, Protocol, Run, print};

/// A longer run is shown by its two ends, unless all of it is asked for.
const MOST_STEPS: usize = 60;

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Whether verdicts are coloured, with ANSI escapes.
    pub colour: bool,
    pub whole_runs: bool,
}

impl Style {
    fn verdict(self, word: &str, holds: Option<bool>) -> String {
        let code = holds.map_or(33, |holds| if holds { 32 } else { 31 });
        if self.colour { format!("\x1b[1;{code}m{word}\x1b[0m") } else { word.into() }
    }
}

/// The protocol's title, size and class.
pub fn header(protocol: &Protocol) -> String {
    let (states, rules) =
        (counted(protocol.states.len(), "state"), counted(protocol.rules.len(), "rule"));
    let head = format!("{}: {states}, {rules}", words::title(protocol));
    match protocol.first_general_rule() {
        None => format!("{head}, immediate observation\n"),
        Some(rule) => {
            format!("{head}\nNot immediate observation: {}.\n", words::general_rule(protocol, rule))
        }
    }
}

/// The verdict and every assertion's answer, each with its evidence.
pub fn findings(protocol: &Protocol, findings: &Findings, style: Style) -> String {
    let mut paragraphs = Vec::new();
    for (question, answer) in findings.answers(protocol) {
        let head = match question {
            Question::Outputs => verdict(protocol, findings, style) + ".",
            Question::Assertion(assertion) => assertion_line(protocol, assertion, answer, style),
        };
        paragraphs.push(head + "\n" + &details(protocol, question, answer, style));
    }
    if findings.outputs.is_none() {
        paragraphs.push(verdict(protocol, findings, style) + ".\n");
    }
    // Only an answer that takes more than a line stands apart from the next.
    let spaced = paragraphs.iter().enumerate().map(|(index, paragraph)| {
        let is_long = |index: usize| paragraphs[index].lines().count() > 1;
        let is_verdict = findings.outputs.is_none() && index + 1 == paragraphs.len();
        let apart = index == 0 || is_long(index) || is_long(index - 1) || is_verdict;
        format!("{}{paragraph}", if apart { "\n" } else { "" })
    });
    spaced.chain([reasons(protocol, findings)]).collect()
}

/// Everything on one line, for a list of many files.
pub fn summary(protocol: &Protocol, findings: &Findings, style: Style) -> String {
    let mut parts = vec![verdict(protocol, findings, style)];
    for (question, answer) in findings.answers(protocol) {
        let subject = match question {
            Question::Outputs => String::new(),
            Question::Assertion(assertion) => words::assertion(protocol, assertion) + " ",
        };
        match (answer.holds(question), answer) {
            (Some(false), Answer::Found(evidence)) => {
                parts.push(format!(
                    "{subject}fails with {}",
                    words::input(protocol, &evidence.input)
                ));
            }
            (Some(false), _) => parts.push(format!("{subject}fails")),
            (_, Answer::Undecided(Undecided { reason: Reason::Stopped(stop, _), .. })) => {
                parts.push(format!("{subject}is undecided, as {stop}"));
            }
            (None, _) if !subject.is_empty() => parts.push(format!("{subject}is undecided")),
            _ => {}
        }
    }
    parts.join("; ")
}

fn verdict(protocol: &Protocol, findings: &Findings, style: Style) -> String {
    let holds = match &findings.outputs {
        Some(outputs) => outputs.answer.holds(Question::Outputs),
        None => findings.all_hold(protocol),
    };
    let word = style.verdict(findings.verdict(protocol).word(), holds);
    format!("{word}: {}", words::verdict_summary(protocol, findings))
}

fn assertion_line(
    protocol: &Protocol,
    assertion: &Assertion,
    answer: &Answer,
    style: Style,
) -> String {
    let holds = answer.holds(Question::Assertion(assertion));
    let word = holds.map_or("unknown", |holds| if holds { "holds" } else { "fails" });
    format!("assert {}  ...  {}", words::assertion(protocol, assertion), style.verdict(word, holds))
}

fn details(protocol: &Protocol, question: Question<'_>, answer: &Answer, style: Style) -> String {
    let is_reachable =
        matches!(question, Question::Assertion(Assertion { modality: Modality::Reachable, .. }));
    match answer {
        Answer::NoInput if is_reachable => "No run of any input gets there.\n".into(),
        Answer::NoInput => String::new(),
        Answer::Found(found) => evidence(protocol, question, found, style),
        Answer::Undecided(_) if matches!(question, Question::Outputs) => String::new(),
        Answer::Undecided(undecided) => {
            let sought = if is_reachable { "such run" } else { "failure" };
            format!("There is no {sought} {}.\n", words::searched(undecided))
        }
    }
}

/// Each reason for an unknown answer once, with what would help.
fn reasons(protocol: &Protocol, findings: &Findings) -> String {
    let mut lines: Vec<String> = Vec::new();
    for undecided in findings.answers(protocol).filter_map(|(_, answer)| answer.undecided()) {
        let why = sentence(&words::why_undecided(protocol, undecided));
        for line in [why].into_iter().chain(advice(&undecided.reason).map(String::from)) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    if lines.is_empty() { String::new() } else { format!("\n{}\n", lines.join("\n")) }
}

fn advice(reason: &Reason) -> Option<&'static str> {
    match reason {
        Reason::NotImmediateObservation(_) | Reason::NotCounting => Some("--up-to N goes further."),
        Reason::Stopped(Stop::Time, _) => Some("Raise --timeout to go further."),
        Reason::Stopped(Stop::Memory, _) => Some("Raise --max-memory to go further."),
        Reason::Stopped(..) | Reason::FailedReplay => None,
    }
}

/// The reason in a sentence, and then each run step by step.
pub fn evidence(
    protocol: &Protocol,
    question: Question<'_>,
    evidence: &Evidence,
    style: Style,
) -> String {
    let mut text = sentence(&words::reason(protocol, question, evidence));
    text += "\nNo input with fewer agents shows this.\n";
    for each in &evidence.routes {
        let kind = if evidence.shortest { "A shortest run" } else { "A run" };
        let goal = each.output.map(|output| format!(" to output {output}")).unwrap_or_default();
        text +=
            &format!("\n{kind}{goal}, in {}:\n", counted(each.run.interactions(), "interaction"));
        text += &route(protocol, question, each, style);
    }
    text
}

fn route(protocol: &Protocol, question: Question<'_>, route: &Route, style: Style) -> String {
    let mut text = run(protocol, &route.run, style);
    let ending = sentence(&words::ending(protocol, question, route));
    if route.cycle.steps.is_empty() {
        return text + &ending + "\n";
    }
    text += &format!("{ending} A loop:\n");
    text + &run(protocol, &route.cycle, style)
}

/// A table with a row for each step: how often which rule fires, its line, and the result.
pub fn run(protocol: &Protocol, run: &Run, style: Style) -> String {
    let total = run.steps.len();
    let hidden = if style.whole_runs || total <= MOST_STEPS {
        0..0
    } else {
        MOST_STEPS / 2..total - MOST_STEPS / 3
    };
    let mut rows = vec![[
        String::new(),
        "start".into(),
        String::new(),
        words::configuration(protocol, &run.start),
    ]];
    let mut index = 0;
    // A run that is reported has been replayed already.
    let _ = run.replay(protocol, |step, at| {
        let rule = protocol.rule(step.rule);
        if !hidden.contains(&index) {
            rows.push([
                if step.times == 1 { String::new() } else { format!("{} ×", step.times) },
                print::label(rule.name.as_deref()) + &print::rule(protocol, rule),
                rule.line.map(|line| format!("line {line}")).unwrap_or_default(),
                words::configuration(protocol, at),
            ]);
        } else if index == hidden.start {
            let skipped = format!("({} more steps)", hidden.len());
            rows.push([
                String::new(),
                skipped,
                String::new(),
                "--trace and --json show them".into(),
            ]);
        }
        index += 1;
    });
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [width(0), width(1), width(2)];
    let lines = rows.iter().map(|row| {
        let pad = |column: usize| " ".repeat(widths[column] - row[column].width());
        let [times, rule, line, result] = row;
        format!("  {}{times} {rule}{}  {line}{}  {result}\n", pad(0), pad(1), pad(2))
    });
    lines.collect()
}
