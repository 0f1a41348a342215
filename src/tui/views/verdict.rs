//! The Constraint pane at the end of the steps: the verdict, and why.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::Canvas;
use super::header::{mark, verdict_holds};
use super::text::{Spans, gap, hanging, width};
use crate::analysis::{Answer, Evidence, Findings, Question};
use crate::protocol::{Run, print};
use crate::report::words::{self, counted, sentence};
use crate::tui::app::player;
use crate::tui::app::regions::Pane;
use crate::tui::app::session::{Session, Verdict};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::phrases;
use crate::tui::theme::{Theme, Tone};

/// The player has the rest.
const MOST_STEPS: usize = 12;
/// About so many for one answer, so that a long formula hides no other.
const MOST_LINES: usize = 3;
const MOST_WARNINGS: usize = 3;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session) {
    let framed = canvas.frame(Pane::Constraint, area, "Constraint", "Verdict");
    let findings = match &session.verdict {
        Verdict::Known(findings) => findings,
        Verdict::Wanted => return canvas.note(framed.inner, "Checking…"),
        Verdict::Unasked if session.document.asks_something() => {
            return canvas
                .note(framed.inner, format!("Stopped. {} goes on.", canvas.key(Action::Run)));
        }
        Verdict::Unasked => {
            let text =
                "The file asks nothing. Give it an output line or an assertion, or type a query.";
            return canvas.note(framed.inner, text);
        }
    };
    let (theme, document, columns) = (canvas.theme, &session.document, framed.inner.width);
    let mut lines: Vec<Line<'static>> = answers(theme, document, findings)
        .into_iter()
        .flat_map(|spans| hanging(theme.clip(spans, MOST_LINES * usize::from(columns)), columns))
        .collect();
    if let Some((question, evidence)) = player::first_evidence(&document.protocol, findings) {
        lines.extend(runs(theme, document, question, evidence, columns));
        canvas.caption(&framed, invitation(canvas));
    }
    if findings.outputs.as_ref().is_some_and(|outputs| outputs.answer == Answer::NoInput) {
        let claim =
            if document.protocol.predicate.is_some() { ", the one that is claimed" } else { "" };
        let text = format!(
            "Every fair run settles, and all runs from one input settle on the same output{claim}."
        );
        lines.push(Line::default());
        lines.extend(theme.paragraph(Tone::Faint, text, columns));
    }
    for warning in document.warnings.diagnostics.iter().take(MOST_WARNINGS) {
        let place =
            warning.place.as_ref().map_or("Note".into(), |place| format!("Line {}", place.line));
        let message = theme.span(Tone::Plain, format!(": {}.", warning.message));
        lines.extend(hanging(vec![theme.span(Tone::Warning, place), message], columns));
    }
    let extent = (session.verdict_top, lines.len());
    canvas.page(&framed, framed.inner, extent, |at| lines[at].spans.clone());
}

/// Names the key that plays a run.
pub fn invitation(canvas: &Canvas<'_>) -> Spans {
    let key = canvas.theme.span(Tone::Accent, canvas.key(Action::Counterexample));
    vec![key, canvas.theme.span(Tone::Faint, " plays the run")]
}

/// The verdict and each assertion's answer, a paragraph each, with their reasons.
fn answers(theme: Theme, document: &Document, findings: &Findings) -> Vec<Spans> {
    let protocol = &document.protocol;
    let headed = |holds, word: &str, rest: String| {
        let word = theme.span(Tone::of_truth(holds), format!("{} {word}", mark(holds)));
        vec![word, theme.span(Tone::Strong, rest)]
    };
    let summary = format!(": {}.", words::verdict_summary(protocol, findings));
    let mut paragraphs =
        vec![headed(verdict_holds(protocol, findings), findings.verdict(protocol).word(), summary)];
    for (question, answer) in findings.answers(protocol) {
        if let Question::Assertion(assertion) = question {
            let holds = answer.holds(question);
            let name = print::label(assertion.name.as_deref());
            paragraphs.push(vec![
                theme.span(Tone::of_truth(holds), format!("{} {name}", mark(holds))),
                theme.span(Tone::Plain, print::assertion(protocol, assertion)),
            ]);
        }
        let reason = match answer {
            Answer::NoInput => continue,
            Answer::Found(evidence) => words::reason(protocol, question, evidence),
            Answer::Undecided(undecided) => words::why_undecided(protocol, undecided),
        };
        let reason = vec![theme.span(Tone::Plain, sentence(&reason))];
        if !paragraphs.contains(&reason) {
            paragraphs.push(reason);
        }
    }
    paragraphs
}

fn runs(
    theme: Theme,
    document: &Document,
    question: Question<'_>,
    evidence: &Evidence,
    columns: u16,
) -> Vec<Line<'static>> {
    let (protocol, mut lines) = (&document.protocol, Vec::new());
    let subject = match question {
        _ if Question::all(protocol).count() == 1 => String::new(),
        Question::Outputs => " for the outputs".into(),
        Question::Assertion(assertion) => {
            format!(" for {}", phrases::assertion(protocol, assertion))
        }
    };
    for route in &evidence.routes {
        let goal = route.output.map(|output| format!(" to {output}")).unwrap_or_default();
        let length = counted(route.run.interactions(), "interaction");
        let kind = if evidence.shortest { "A shortest run" } else { "A run" };
        lines.extend(theme.paragraph(
            Tone::Faint,
            format!("{kind}{goal}{subject}, in {length}"),
            columns,
        ));
        lines.extend(steps(theme, document, &route.run, columns));
        if !route.cycle.steps.is_empty() {
            lines.push(theme.span(Tone::Faint, "and then, for ever").into());
            lines.extend(steps(theme, document, &route.cycle, columns));
        } else if route.output.is_none() {
            let end = route.run.end(protocol).map(|end| words::configuration(protocol, &end));
            let text = format!(
                "ends in {}: {}.",
                end.unwrap_or_default(),
                words::ending(protocol, question, route)
            );
            lines.extend(theme.paragraph(Tone::Faint, text, columns));
        }
    }
    lines
}

fn steps(theme: Theme, document: &Document, run: &Run, columns: u16) -> Vec<Line<'static>> {
    let shown = &run.steps[..run.steps.len().min(MOST_STEPS)];
    let widest = shown.iter().map(|step| theme.width(document.rule_text(step.rule))).max();
    let digits = shown.iter().map(|step| step.times.to_string().len()).max().unwrap_or(0);
    let rows = shown.iter().map(|step| {
        let line = document.line_of(step.rule).map(|(line, _)| format!("  line {line}"));
        let times = theme.right(Tone::Faint, format!("{} × ", step.times), digits + 5);
        let rule = theme.left(Tone::New, document.rule_text(step.rule), widest.unwrap_or(0));
        let mut spans = [times, rule].concat();
        let line = line.filter(|line| width(&spans) + line.len() <= columns.into());
        spans.extend(line.map(|line| theme.span(Tone::Faint, line)));
        spans.into()
    });
    let hidden = Some(run.steps.len() - shown.len()).filter(|&hidden| hidden > 0);
    let more = hidden.map(|hidden| {
        vec![gap(2), theme.span(Tone::Faint, format!("… {hidden} more steps"))].into()
    });
    rows.chain(more).collect()
}
