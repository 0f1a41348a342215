//! Diagnostics as a compiler prints them.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, printable};

/// Wider than any excerpt, which is cut already.
const WIDTH: usize = 2000;

/// Each diagnostic with its place underlined. `file` names the text of those with no origin.
pub fn render(diagnostics: &[Diagnostic], file: &str, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() }.term_width(WIDTH);
    let file = printable(file);
    let rendered = diagnostics.iter().map(|each| renderer.render(&[group(each, &file)]) + "\n");
    rendered.collect::<Vec<_>>().join("\n")
}

fn group<'a>(diagnostic: &'a Diagnostic, file: &'a str) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(&diagnostic.message);
    let origin = Origin::path(diagnostic.origin.as_deref().unwrap_or(file));
    let group = match &diagnostic.place {
        None => title.element(origin),
        Some(place) => title.element(origin.line(place.line).char_column(place.column)).element(
            Snippet::source(&place.excerpt)
                .line_start(place.line)
                .annotation(AnnotationKind::Primary.span(place.underline.clone())),
        ),
    };
    group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
}
