//! The errors of a file, in place of its protocol; or its warnings, when they are asked for.

use ratatui::layout::{Margin, Rect};

use super::canvas::Canvas;
use super::text::{Spans, wrap};
use crate::report::words::{self, counted};
use crate::tui::app::regions::Pane;
use crate::tui::theme::{Theme, Tone};

pub fn draw(canvas: &mut Canvas<'_>, area: Rect) {
    let (app, theme) = (canvas.app, canvas.theme);
    let Some(report) = app.report() else {
        return canvas.note(area.inner(Margin::new(1, 1)), "Opening…");
    };
    let (title, tone) =
        if app.errors.is_some() { ("error", Tone::Bad) } else { ("warning", Tone::Warning) };
    let framed = canvas.frame(Pane::Text, area, &counted(report.diagnostics.len(), title), "");
    let mut inner = framed.inner;
    if let Some(subject) = app.subject.as_ref().filter(|_| app.errors.is_some()) {
        let overrides = &subject.overrides;
        let set =
            [words::parameters(&overrides.parameters)].into_iter().filter(|it| !it.is_empty());
        let typed: Vec<String> = set.chain(overrides.assertions.iter().cloned()).collect();
        if !typed.is_empty() {
            let text =
                format!("Set from outside the file: {}. :reset drops that.", typed.join("; "));
            canvas.foot(&mut inner, theme.paragraph(Tone::Warning, text, framed.inner.width));
        }
        if subject.location.path().is_some() {
            canvas.caption(
                &framed,
                vec![theme.span(Tone::Faint, "waiting for the file to be saved")],
            );
        }
    }
    let lines = report.rendered.lines().flat_map(|line| {
        let (spans, is_prose) = styled(theme, tone, line);
        if is_prose { wrap(spans, inner.width) } else { vec![spans.into()] }
    });
    let lines: Vec<_> = lines.collect();
    canvas.page(&framed, inner, (app.text_top, lines.len()), |at| lines[at].spans.clone());
}

/// A line of a rendered diagnostic, and whether it may be wrapped. An excerpt may not, or it would
/// part from its underline.
fn styled(theme: Theme, tone: Tone, line: &str) -> (Spans, bool) {
    let split = |at: usize, tones: [Tone; 2]| {
        vec![theme.span(tones[0], &line[..at]), theme.span(tones[1], &line[at..])]
    };
    match (line.find(':'), line.find('|')) {
        (Some(colon), _) if line.starts_with(char::is_alphabetic) => {
            (split(colon, [tone, Tone::Strong]), true)
        }
        (Some(colon), _) if line.trim_start().starts_with('=') => {
            (split(colon, [Tone::Accent, Tone::Plain]), true)
        }
        (_, Some(bar)) if line[..bar].trim().is_empty() => {
            (split(bar + 1, [Tone::Faint, tone]), false)
        }
        (_, Some(bar)) => (split(bar + 1, [Tone::Faint, Tone::Plain]), false),
        _ => (vec![theme.span(Tone::Faint, line)], false),
    }
}
