//! The Constraint pane, while a linear proof is walked through.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use super::invitation;
use crate::report::explain::walk::{self, Part, Sentence, Walk, WalkEnd};
use crate::report::page::Tone;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::trace::LinearProofRow;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, MARKER, take_bottom};
use crate::tui::widgets::text::{Spans, gap, wrap};

/// The columns of the line that runs down beside a case.
const GUIDE: usize = 2;
/// Such lines take at most one part in so many of the pane.
const SHARE_OF_GUIDES: usize = 4;

/// A sentence's move, and its position there.
type Place = (usize, usize);

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen, row: &LinearProofRow) {
    let theme = canvas.theme;
    let subject = walk::subject(&screen.document.protocol, row.question);
    let framed = canvas.frame(StepsPane::Constraint, area, "Linear proof", &subject);
    let Some((walk, latest)) = screen.trace.walk() else {
        let stopped = format!("Stopped. {} goes on.", canvas.key(Action::Next));
        let text = if screen.trace.is_halted { &stopped } else { "Looking for a proof…" };
        return canvas.note(framed.inner, text);
    };
    let mut caption = match walk.end {
        WalkEnd::Witness => invitation(canvas),
        _ if walk.moves.len() == 1 => Vec::new(),
        WalkEnd::Proved | WalkEnd::OpenCase | WalkEnd::NotNeeded | WalkEnd::NotFound => {
            vec![theme.span(Tone::Faint, format!("move {} of {}", latest + 1, walk.moves.len()))]
        }
    };
    if walk.moves[latest].start.is_some() {
        caption.push(theme.span(Tone::Faint, " · "));
        caption.extend(canvas.key_hint(Action::Sandbox, "tries this in the sandbox"));
    }
    canvas.caption(&framed, caption);

    let mut inner = framed.inner;
    let rows = |place: Place, is_after_gap| {
        let marker = match place {
            _ if place == (latest, 0) => theme.span(Tone::Accent, "▸"),
            _ if is_after_gap => theme.span(Tone::Faint, "…"),
            _ => gap(1),
        };
        let sentence = &walk.moves[place.0].sentences[place.1];
        let rows = sentence_rows(theme, sentence, place.0 == latest, framed.row_width());
        let markers =
            [vec![marker, gap(1)]].into_iter().chain(std::iter::repeat(vec![gap(MARKER)]));
        markers.zip(rows).map(|(marker, row)| [marker, row].concat()).collect::<Vec<_>>()
    };
    // The note gives way to the move itself, and is set off from it if there is a row to spare.
    let own: usize = places(walk, latest).map(|place| rows(place, false).len()).sum();
    let spare = usize::from(inner.height).saturating_sub(own);
    let note = theme.paragraph(Tone::Plain, &walk.moves[latest].note, inner.width);
    let note = theme.clip_lines(note, spare, inner.width);
    let is_set_off = !note.is_empty() && spare > note.len();
    canvas.foot(&mut inner, note);
    if is_set_off {
        let rule = theme.span(Tone::Faint, "─".repeat(inner.width.into()));
        canvas.line(take_bottom(&mut inner, 1), vec![rule]);
    }
    let shown = choose(walk, latest, inner.height.into(), |place| rows(place, false).len());
    let mut expected = (0, 0);
    let mut lines = Vec::new();
    for place in shown {
        lines.extend(rows(place, place != expected).into_iter().map(Into::into));
        let is_last = place.1 + 1 == walk.moves[place.0].sentences.len();
        expected = if is_last { (place.0 + 1, 0) } else { (place.0, place.1 + 1) };
    }
    canvas.lines(inner, lines);
}

fn places(walk: &Walk, at: usize) -> impl DoubleEndedIterator<Item = Place> + use<> {
    (0..walk.moves[at].sentences.len()).map(move |sentence| (at, sentence))
}

/// The sentences to show in so many rows, in order. If not all fit, the latest move comes first.
/// Then come the supposition and the cases that it is in, the move before, the facts that still
/// hold, and whatever is most recent.
fn choose(walk: &Walk, latest: usize, room: usize, height: impl Fn(Place) -> usize) -> Vec<Place> {
    let sentence = |(at, position): Place| &walk.moves[at].sentences[position];
    let earlier = || (0..latest).rev().flat_map(|at| places(walk, at).rev());
    let (mut around, mut facts) = (Vec::new(), Vec::new());
    let Sentence { mut depth, part, .. } = walk.moves[latest].sentences[0];
    for place in earlier().take_while(|_| part != Part::Heading) {
        let Sentence { depth: own, part, .. } = *sentence(place);
        match part {
            Part::Heading => {
                around.insert(0, place);
                break;
            }
            Part::Case if own < depth => around.push(place),
            Part::Conclusion if own <= depth => facts.push(place),
            Part::Case | Part::Conclusion | Part::Reason | Part::Contradiction => {}
        }
        depth = if part == Part::Reason { depth } else { depth.min(own) };
    }
    let mut chosen: BTreeMap<Place, usize> =
        places(walk, latest).map(|it| (it, height(it))).collect();
    let before = earlier().take_while(|&(at, _)| at + 1 == latest);
    let all = earlier().take(room).collect();
    for wanted in [around, before.collect(), facts, all] {
        for place in wanted {
            let (used, rows) = (chosen.values().sum::<usize>(), height(place));
            if !chosen.contains_key(&place) && used + rows > room {
                break;
            }
            chosen.insert(place, rows);
        }
    }
    chosen.into_keys().collect()
}

/// A sentence beside the lines of the cases that it is in. Only the latest move has its colours.
fn sentence_rows(theme: Theme, sentence: &Sentence, is_latest: bool, width: usize) -> Vec<Spans> {
    let &Sentence { depth, part, tone, .. } = sentence;
    let guides = (depth + usize::from(part == Part::Case)).saturating_sub(1);
    let guides = guides.min(width / SHARE_OF_GUIDES / GUIDE);
    let tone = match part {
        _ if is_latest => tone,
        Part::Heading | Part::Case | Part::Conclusion => Tone::Plain,
        Part::Reason | Part::Contradiction => Tone::Faint,
    };
    let lines = wrap(vec![theme.span(tone, &sentence.text)], (width - guides * GUIDE) as u16);
    let last = lines.len().saturating_sub(1);
    let row = |(number, line): (usize, ratatui::text::Line<'static>)| {
        let innermost = match part {
            Part::Case if number == 0 => "╭ ",
            Part::Contradiction if number == last => "╰ ",
            Part::Heading | Part::Case | Part::Reason | Part::Conclusion | Part::Contradiction => {
                "│ "
            }
        };
        let guides = guides.checked_sub(1).map(|outer| "│ ".repeat(outer) + innermost);
        [vec![theme.span(Tone::Faint, guides.unwrap_or_default())], line.spans].concat()
    };
    lines.into_iter().enumerate().map(row).collect()
}
