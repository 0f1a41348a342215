//! Drawing the sandbox: one configuration, what can fire in it, and what can become of it.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::{SandboxPane, SandboxScreen, chart};
use crate::protocol::StateId;
use crate::report::local;
use crate::report::page::Tone;
use crate::tui::theme::Theme;
use crate::tui::widgets::agents::{AgentBars, tally};
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, take_left, take_top};
use crate::tui::widgets::rows::{self, Entry};
use crate::tui::widgets::rules::RuleLines;
use crate::tui::widgets::text::{gap, wrap};

/// The label reckons with so many assertions on a line, or with one path form.
const ASSERTIONS_PER_LINE: usize = 2;
/// The columns that `100% ` takes.
const ODDS: usize = 5;

/// The label at the top, Agents above Enabled rules on the left, and the chart on the right.
pub fn panes(canvas: &mut Canvas<'_>, mut area: Rect, sandbox: &SandboxScreen) {
    let (document, protocol) = (&sandbox.document, &sandbox.document.protocol);
    let shows_one_pane = sandbox.focus.fills(area);
    // The label keeps its height whatever it says, so that the panes stay put.
    let long = protocol.assertions.iter().filter(|it| it.modality.is_path_form()).count();
    let assertions = long + (protocol.assertions.len() - long).div_ceil(ASSERTIONS_PER_LINE);
    let rows = 1 + usize::from(protocol.outputs.is_some()) + assertions;
    let rows = rows.min(usize::from(area.height) / 4);
    let top = take_top(&mut area, rows).inner(Margin::new(1, 0));
    canvas.lines(top, label(canvas.theme, sandbox, top.width));
    let rules = RuleLines::pane_width(canvas.theme, document)
        + if protocol.mentions_odds() { ODDS } else { 0 };
    let mut draw = |pane, area| match pane {
        SandboxPane::Agents => agents(canvas, area, sandbox),
        SandboxPane::Enabled => enabled(canvas, area, sandbox),
        SandboxPane::Chart => chart::draw(canvas, area, sandbox),
    };
    if shows_one_pane {
        return draw(sandbox.focus.pane, area);
    }
    let (narrowest, widest) = (usize::from(area.width) * 2 / 5, usize::from(area.width) / 2);
    let mut left = take_left(&mut area, rules.clamp(narrowest, widest));
    let height = (protocol.states.len() + BORDER_ROWS).min(usize::from(left.height) * 3 / 5);
    draw(SandboxPane::Agents, take_top(&mut left, height));
    draw(SandboxPane::Enabled, left);
    draw(SandboxPane::Chart, area);
}

/// Consensus or not, stable or not, and what can still happen.
fn label(theme: Theme, sandbox: &SandboxScreen, columns: u16) -> Vec<Line<'static>> {
    let (protocol, known) = (&sandbox.document.protocol, sandbox.knowledge());
    let mut lines = vec![Line::from(theme.spans(&sandbox.start.label(protocol)))];
    if protocol.outputs.is_some() {
        let is_stable = sandbox.current_status().and_then(|status| status.is_stable);
        let now = local::consensus(protocol, &sandbox.history.at, is_stable);
        let now = theme.span(now.tone, now.text).patch_style(theme.style(Tone::Strong));
        let ahead = theme.span(Tone::Plain, local::fate_ahead(protocol, known));
        lines.push(vec![now, theme.span(Tone::Faint, " · "), ahead].into());
    }
    lines.extend(wrap(theme.spans(&local::assertions_ahead(protocol, known)), columns));
    lines
}

fn agents(canvas: &mut Canvas<'_>, area: Rect, sandbox: &SandboxScreen) {
    let (protocol, history) = (&sandbox.document.protocol, &sandbox.history);
    let framed = canvas.frame(SandboxPane::Agents, area, "Agents", "");
    canvas.caption(&framed, tally(canvas.theme, protocol, &history.at));
    let visited: Vec<StateId> = history.peaks().into_iter().map(|(state, _)| state).collect();
    let (at, last, top) = (&history.at, history.last_step(), sandbox.agents_top);
    AgentBars { protocol, at, last, visited: &visited, top }.draw(canvas, &framed, framed.inner);
}

fn enabled(canvas: &mut Canvas<'_>, area: Rect, sandbox: &SandboxScreen) {
    let (theme, document) = (canvas.theme, &sandbox.document);
    let framed = canvas.frame(SandboxPane::Enabled, area, "Enabled rules", "");
    if sandbox.enabled.is_empty() {
        return canvas.note(framed.inner, "None: the configuration is silent.");
    }
    let margin = if sandbox.odds.is_empty() { 0 } else { ODDS };
    let columns = framed.row_width().saturating_sub(rows::SIGN + margin);
    let lines = RuleLines::new(theme, document, columns);
    canvas.tall_list(&framed, framed.inner, &sandbox.list, |position, _| {
        let rule = sandbox.enabled[sandbox.list.item(position)];
        let mut odds = sandbox.odds.get(&rule).map(|&odds| format!("{:>4} ", percentage(odds)));
        let rows = lines.of(rule, Tone::Plain).into_iter().map(|row| {
            let odds = odds.take().map_or(gap(margin), |odds| theme.span(Tone::Accent, odds));
            [vec![odds], row].concat()
        });
        Entry { heading: None, sign: gap(1), rows: rows.collect() }
    });
}

/// Whole percent, but 0 and 100 are kept for what is impossible and what is certain.
fn percentage(odds: f64) -> String {
    match odds * 100.0 {
        ..1.0 => "<1%".into(),
        percent if percent > 99.0 && percent < 100.0 - 1e-12 => ">99%".into(),
        percent => format!("{percent:.0}%"),
    }
}
