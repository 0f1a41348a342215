//! The errors of a file, in place of its protocol; or its warnings, when they are asked for.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::report::diagnostics;
use crate::report::page::Tone;
use crate::report::words::{self, counted};
use crate::tui::component::{Context, Focus, Guide, KeyBinding, Screen, VerdictState, keys};
use crate::tui::document::{FileDiagnostics, Subject};
use crate::tui::keymap::Action;
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, Framed};
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::wrap;

/// The screen that is shown when there is no protocol to show, or when it has something to say.
#[derive(Debug, Default)]
pub struct DiagnosticsScreen {
    /// The errors of the latest loading, with what was loaded.
    errors: Option<(FileDiagnostics, Subject)>,
    /// The warnings, while the user wants to see them. Errors hide them.
    warnings: Option<FileDiagnostics>,
    /// The first line shown.
    top: usize,
    focus: Focus<DiagnosticsPane>,
}

/// Its only pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DiagnosticsPane;

impl Pane for DiagnosticsPane {
    const ALL: &[Self] = &[Self];
    const MAIN: Self = Self;
}

impl DiagnosticsScreen {
    /// The errors, or else the warnings if they were asked for.
    pub fn shown(&self) -> Option<&FileDiagnostics> {
        self.errors.as_ref().map(|(errors, _)| errors).or(self.warnings.as_ref())
    }

    pub fn has_errors(&self) -> bool {
        self.errors.is_some()
    }

    pub fn show_errors(&mut self, errors: FileDiagnostics, of: Subject) {
        (self.errors, self.top) = (Some((errors, of)), 0);
    }

    pub fn show_warnings(&mut self, warnings: &FileDiagnostics) {
        (self.warnings, self.top) = (Some(warnings.clone()), 0);
    }

    pub fn hide_warnings(&mut self) {
        self.warnings = None;
    }

    /// Takes note of a loading without errors. Warnings that were shown give way to the new ones.
    pub fn loaded(&mut self, warnings: &FileDiagnostics) {
        self.errors = None;
        let is_wanted = self.warnings.is_some() && !warnings.diagnostics.is_empty();
        self.warnings = is_wanted.then(|| warnings.clone());
    }
}

impl Screen for DiagnosticsScreen {
    type Pane = DiagnosticsPane;

    const GUIDE: Guide = Guide { name: "the file", how_to_read: "Saving the file loads it again." };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let mut table = vec![
            keys::edit(),
            keys::query().called("", "set a parameter"),
            keys::close().hinted_if(!self.has_errors()),
            keys::open(),
        ];
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<DiagnosticsPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<DiagnosticsPane> {
        &mut self.focus
    }

    fn go(&mut self, pane: DiagnosticsPane, motion: Motion, context: &Context<'_>) {
        self.top = motion.apply(self.top, context.regions.len(pane.id()));
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        let Some(shown) = self.shown() else {
            return canvas.note(area.inner(Margin::new(1, 1)), "Opening…");
        };
        let noun = if self.has_errors() { "error" } else { "warning" };
        let framed =
            canvas.frame(DiagnosticsPane, area, &counted(shown.diagnostics.len(), noun), "");
        let mut inner = framed.inner;
        if let Some((_, subject)) = &self.errors {
            draw_ways_out(canvas, &framed, &mut inner, subject);
        }
        let lines = lines(canvas.theme, shown, inner.width);
        canvas.text(&framed, inner, self.top, &lines);
    }
}

/// Says what would make the errors go: saving the file, or dropping what was set from outside it.
fn draw_ways_out(canvas: &mut Canvas<'_>, framed: &Framed, inner: &mut Rect, subject: &Subject) {
    let (theme, overrides) = (canvas.theme, &subject.overrides);
    let parameters = Some(words::parameters(&overrides.parameters)).filter(|it| !it.is_empty());
    let typed: Vec<String> = parameters.into_iter().chain(overrides.assertions.clone()).collect();
    if !typed.is_empty() {
        let (typed, key) = (typed.join("; "), canvas.key(Action::Query));
        let reset = if key == ":" { ":reset".into() } else { format!("{key} and then reset") };
        let text = format!("Set from outside the file: {typed}. {reset} drops that.");
        canvas.foot(inner, theme.paragraph(Tone::Warning, text, framed.inner.width));
    }
    if subject.location.path().is_some() {
        canvas.caption(framed, vec![theme.span(Tone::Faint, "waiting for the file to be saved")]);
    }
}

fn lines(theme: Theme, shown: &FileDiagnostics, columns: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for diagnostic in &shown.diagnostics {
        lines.extend((!lines.is_empty()).then(Line::default));
        for line in diagnostics::lines(diagnostic, &shown.file) {
            let spans = theme.spans(&line.phrase);
            lines.extend(if line.may_wrap { wrap(spans, columns) } else { vec![spans.into()] });
        }
    }
    lines
}
