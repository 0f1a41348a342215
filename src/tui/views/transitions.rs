//! The Transitions pane.

use std::collections::BTreeSet;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, MARKER};
use super::text::gap;
use crate::analysis::walk::Cause;
use crate::protocol::{RuleId, Shape};
use crate::tui::app::player;
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::app::steps::Chapter;
use crate::tui::document::Document;
use crate::tui::theme::Tone;

/// Columns are sized by so many rules.
const SAMPLE: usize = 200;
const LIGHT: usize = 2;

/// The widest text and the widest name, among rules from all over the file.
pub fn widths(document: &Document) -> (usize, usize) {
    let rules = &document.protocol.rules;
    let sample = (0..rules.len()).rev().step_by(rules.len() / SAMPLE + 1).map(RuleId::new);
    sample.fold((0, 0), |(text, name), rule| {
        let own = document.protocol.rule(rule).name.as_ref().map_or(0, |name| name.width());
        (text.max(document.rule_text(rule).width()), name.max(own))
    })
}

/// The width that it would like, with its border. Names are left out if they exceed `most`.
pub fn width(document: &Document, most: usize) -> usize {
    let (text, name) = widths(document);
    let bare = 4 + MARKER + LIGHT + text + 1;
    if name > 0 && bare + 1 + name <= most { bare + 1 + name } else { bare }
}

/// The rules behind what the Constraint pane shows, and what that makes them.
fn lit(session: &Session) -> (BTreeSet<RuleId>, &'static str) {
    let (steps, protocol) = (&session.steps, &session.document.protocol);
    if let (Chapter::Verdict, Some(findings)) = (steps.chapter(), session.findings()) {
        let routes = player::first_evidence(protocol, findings);
        let runs = routes.iter().flat_map(|(_, it)| &it.routes).flat_map(|it| [&it.run, &it.cycle]);
        return (runs.flat_map(|run| &run.steps).map(|step| step.rule).collect(), "in the run");
    }
    let listing = steps.current_listing().filter(|_| steps.marks_new_rows());
    let causes = listing.iter().flat_map(|listing| &listing.view.rows).map(|row| row.cause);
    let rules =
        causes.filter_map(|cause| if let Cause::Rule(rule) = cause { Some(rule) } else { None });
    (rules.collect(), "added a minterm")
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session) {
    let (theme, document) = (canvas.theme, &session.document);
    let framed = canvas.frame(Pane::Transitions, area, "Transitions", "");
    if document.protocol.rules.is_empty() {
        return canvas.note(framed.inner, "There are no rules.");
    }
    let (lit, why) = lit(session);
    if !lit.is_empty() {
        let legend = vec![theme.span(Tone::New, "●"), theme.span(Tone::Faint, format!(" {why}"))];
        canvas.caption(&framed, legend);
    } else if document.general_rule.is_some() {
        let legend =
            vec![theme.span(Tone::Warning, "◆"), theme.span(Tone::Faint, " not an observation")];
        canvas.caption(&framed, legend);
    }
    let (text_width, name_width) = widths(document);

    let text_width = text_width + 2;
    let room = framed.row_width().saturating_sub(LIGHT + text_width);
    canvas.list(&framed, framed.inner, &session.transitions, |item| {
        let (id, rule) = (RuleId::new(item), &document.protocol.rules[item]);
        let (light, mark, tone) = match rule.shape() {
            _ if lit.contains(&id) => (Tone::New, "●", Tone::New),
            _ if document.is_dead(id) => (Tone::Warning, "✗", Tone::Faint),
            Shape::General => (Tone::Warning, "◆", Tone::Plain),
            _ => (Tone::Plain, "", Tone::Plain),
        };
        let mut spans = theme.left(light, mark, LIGHT);
        // Rules that are cut would all look alike without their names.
        let is_cut = LIGHT + theme.width(document.rule_text(id)) > framed.row_width();
        if let Some(name) = rule.name.as_ref().filter(|_| is_cut) {
            spans.push(theme.span(Tone::Faint, format!("{name} ")));
        }
        spans.push(theme.span(tone, document.rule_text(id)));
        let line =
            rule.line.filter(|_| room >= name_width + 12).map(|line| format!("  line {line}"));
        if room >= name_width && (name_width > 0 || line.is_some()) {
            spans.push(gap(text_width.saturating_sub(theme.width(document.rule_text(id))).max(1)));
            spans.extend(theme.left(Tone::Faint, rule.name.as_deref().unwrap_or(""), name_width));
            spans.extend(line.map(|line| theme.span(Tone::Faint, line)));
        }
        spans
    });
}
