//! The sandbox: one configuration, what can fire in it, and what can become of it.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::agents::{Agents, tally};
use super::canvas::{Canvas, take_left, take_top};
use super::text::{Spans, gap, wrap};
use super::{chart, shows_one_pane, transitions};
use crate::protocol::{Modality, Protocol, StateId};
use crate::report::words;
use crate::tui::app::regions::Pane;
use crate::tui::app::sandbox::Sandbox;
use crate::tui::app::session::Session;
use crate::tui::phrases;
use crate::tui::theme::{Theme, Tone};

pub fn draw(canvas: &mut Canvas<'_>, mut area: Rect, session: &Session) {
    let (document, Some(sandbox)) = (&session.document, &session.sandbox) else { return };
    let is_cramped = shows_one_pane(session, area);
    let protocol = &document.protocol;
    // The label keeps its height whatever it says, so that the panes stay put.
    let rows = 1 + usize::from(protocol.outputs.is_some()) + protocol.assertions.len().div_ceil(2);
    let rows = rows.min(usize::from(area.height) / 4);
    let top = take_top(&mut area, rows).inner(Margin::new(1, 0));
    canvas.lines(top, label(canvas.theme, protocol, sandbox, top.width));
    let mut draw = |pane, area| match pane {
        Pane::Agents => agents(canvas, area, session, sandbox),
        Pane::Chart => chart::draw(canvas, area, session, sandbox),
        _ => enabled(canvas, area, session, sandbox),
    };
    if is_cramped {
        return draw(session.focus, area);
    }
    let width = usize::from(area.width);
    let width = transitions::width(document, width * 2 / 5).clamp(width * 2 / 5, width / 2);
    let mut left = take_left(&mut area, width);
    let height = (protocol.states.len() + 2).min(usize::from(left.height) * 3 / 5);
    draw(Pane::Agents, take_top(&mut left, height));
    draw(Pane::Enabled, left);
    draw(Pane::Chart, area);
}

/// Consensus or not, stable or not, and what can still happen.
fn label(theme: Theme, protocol: &Protocol, sandbox: &Sandbox, columns: u16) -> Vec<Line<'static>> {
    let assessment = sandbox.assessment();
    let mut start =
        vec![theme.span(Tone::Faint, format!("From {}", words::input(protocol, &sandbox.input)))];
    if !protocol.inputs.admits(&sandbox.input) {
        start.push(theme.span(Tone::Warning, ", which is no input"));
    } else if let Some(claim) = &protocol.predicate {
        let due = u8::from(sandbox.input.satisfies(claim));
        start.push(theme.span(Tone::Faint, format!(", for which the claim says {due}")));
    }
    let prospects = assessment.map(|it| it.prospects.as_ref());
    let mut lines = vec![Line::from(start)];
    if protocol.outputs.is_some() {
        let consensus = protocol.consensus(&sandbox.at);
        let now = match (consensus, assessment.and_then(|it| it.is_stable)) {
            (None, _) => "No consensus".into(),
            (Some(output), Some(true)) => format!("Stable consensus on {output}"),
            (Some(output), Some(false)) => format!("Consensus on {output}, but not stable"),
            (Some(output), None) => format!("Consensus on {output}"),
        };
        let ahead = match prospects.map(|it| it.and_then(|it| it.outcomes)) {
            Some(Some(outcomes)) => phrases::outcomes(outcomes),
            Some(None) => "too large to tell what can follow".into(),
            None => "…".into(),
        };
        let now =
            theme.span(Tone::of_output(consensus), now).patch_style(theme.style(Tone::Strong));
        lines
            .push(vec![now, theme.span(Tone::Faint, " · "), theme.span(Tone::Plain, ahead)].into());
    }
    let assertions = protocol.assertions.iter().enumerate().flat_map(|(at, assertion)| {
        let telltale = prospects.map(|it| it.and_then(|it| it.telltales[at]));
        let (tone, words) = match (telltale, assertion.modality == Modality::Reachable) {
            (None, _) => (Tone::Faint, "…"),
            (Some(None), _) => (Tone::Faint, "is too large to tell"),
            (Some(Some(true)), true) => (Tone::Good, "is in reach"),
            (Some(Some(false)), true) => (Tone::Warning, "is out of reach"),
            (Some(Some(true)), false) => (Tone::Bad, "can fail"),
            (Some(Some(false)), false) => (Tone::Good, "holds from here"),
        };
        let name = theme.span(Tone::Plain, phrases::assertion(protocol, assertion));
        [theme.span(Tone::Faint, " · "), name, gap(1), theme.span(tone, words)]
    });
    lines.extend(wrap(assertions.skip(1).collect::<Spans>(), columns));
    lines
}

fn agents(canvas: &mut Canvas<'_>, area: Rect, session: &Session, sandbox: &Sandbox) {
    let protocol = &session.document.protocol;
    let framed = canvas.frame(Pane::Agents, area, "Agents", "");
    canvas.caption(&framed, tally(canvas.theme, protocol, &sandbox.at));
    let regulars: Vec<StateId> = sandbox.peaks().into_iter().map(|(state, _)| state).collect();
    let (at, last, top) = (&sandbox.at, sandbox.last_step(), session.agents_top);
    Agents { protocol, at, last, regulars: &regulars, top }.draw(canvas, &framed, framed.inner);
}

fn enabled(canvas: &mut Canvas<'_>, area: Rect, session: &Session, sandbox: &Sandbox) {
    let (theme, document) = (canvas.theme, &session.document);
    let framed = canvas.frame(Pane::Enabled, area, "Enabled rules", "");
    if sandbox.enabled.is_empty() {
        return canvas.note(framed.inner, "None: the configuration is silent.");
    }
    let (text, name) = transitions::widths(document);
    let has_names = name > 0 && text + 2 + name <= framed.row_width();
    canvas.list(&framed, framed.inner, &sandbox.list, |item| {
        let rule = sandbox.enabled[item];
        let own = document.protocol.rule(rule).name.as_deref().filter(|_| has_names);
        let spaces = (text + 2).saturating_sub(theme.width(document.rule_text(rule))).max(1);
        let name = own.map(|own| [gap(spaces), theme.span(Tone::Faint, own)]);
        [theme.span(Tone::Plain, document.rule_text(rule))]
            .into_iter()
            .chain(name.into_iter().flatten())
            .collect()
    });
}
