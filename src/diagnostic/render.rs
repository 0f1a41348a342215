//! Diagnostics as a compiler prints them.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, printable};

/// Wider than any excerpt, which is cut already.
const WIDTH: usize = 2000;

/// Each diagnostic with its place underlined. `file` names the text of those with no origin.
pub fn render(diagnostics: &[Diagnostic], file: &str, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() }.term_width(WIDTH);
    let file = printable(file);
    let rendered = diagnostics.iter().map(|each| render_one(each, &file, &renderer) + "\n");
    rendered.collect::<Vec<_>>().join("\n")
}

fn render_one(diagnostic: &Diagnostic, file: &str, renderer: &Renderer) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let origin = diagnostic.origin.as_deref().unwrap_or(file);
    let title = Group::with_title(level.primary_title(&diagnostic.message));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    let Some(place) = &diagnostic.place else {
        let origin = (!origin.is_empty()).then(|| Origin::path(origin));
        return renderer.render(&[title.elements(origin).elements(help)]);
    };
    let underline = AnnotationKind::Primary.span(place.underline.clone());
    let snippet = Snippet::source(&place.excerpt).path(origin).line_start(place.line);
    let rendered = renderer.render(&[title.element(snippet.annotation(underline)).elements(help)]);
    // The renderer counts columns in the excerpt, which may be cut or hold escapes.
    let header = |column| format!("{origin}:{}:{column}\n", place.line);
    let in_excerpt = place.excerpt[..place.underline.start].chars().count() + 1;
    rendered.replacen(&header(in_excerpt), &header(place.column), 1)
}
