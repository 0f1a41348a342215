//! The Cause pane: each cause in a sentence, above the line of the file that it points at.

use ratatui::layout::Rect;

use super::source;
use crate::report::cause;
use crate::report::page::Tone;
use crate::tui::component::ProtocolScreen;
use crate::tui::keymap::Action;
use crate::tui::screens::player::playback::Playback;
use crate::tui::screens::player::{PlayerPane, PlayerScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::{Lines, Spans, wrap};

/// What the pane has to say. It is not shown if that is nothing.
pub fn lines(theme: Theme, screen: &PlayerScreen, playback: &Playback, columns: u16) -> Lines {
    let (Some(witness), document) = (playback.witness(), &screen.document) else {
        return Lines::new();
    };
    let Some(causes) = &witness.causes else {
        return theme.paragraph(Tone::Faint, "Looking for the cause…", columns);
    };
    let mut lines = Lines::new();
    for each in causes {
        let sentences = cause::sentences(&document.protocol, witness.question, each);
        lines.extend(sentences.iter().flat_map(|it| wrap(theme.spans(it), columns)));
        let quoted = |rule| source::quoted(theme, document, cause::line_label(each), rule, columns);
        lines.extend(each.rule().map(|rule| quoted(rule).into()));
    }
    lines
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &PlayerScreen, lines: Lines) {
    let framed = canvas.frame(PlayerPane::Cause, area, "Cause", "");
    if lines.is_empty() {
        return canvas.note(framed.inner, "No cause is known for this run.");
    }
    canvas.caption(&framed, things_to_try(canvas, screen));
    canvas.text(&framed, framed.inner, screen.cause_top, &lines);
}

/// The keys that act on the selected rule, which they name.
fn things_to_try(canvas: &Canvas<'_>, screen: &PlayerScreen) -> Spans {
    let (Some(rule), Some(playback)) = (screen.rule_in_view(), screen.playback()) else {
        return Spans::new();
    };
    let (theme, document) = (canvas.theme, &screen.document);
    // To switch off a rule that is only like the missing one would show nothing.
    let is_innocent = playback.position() == 0
        && playback.causes().first().is_some_and(|it| it.firing().is_none());
    let switch = format!("check without {}", document.rule_label(rule));
    let edit = document.line_of(rule).map(|(line, _)| format!("edit line {line}"));
    let hints = [(Action::Switch, Some(switch).filter(|_| !is_innocent)), (Action::Edit, edit)];
    let hints =
        hints.into_iter().filter_map(|(action, text)| Some(canvas.key_hint(action, &text?)));
    hints.collect::<Vec<_>>().join(&theme.span(Tone::Faint, " · "))
}
