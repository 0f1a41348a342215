//! The Trace pane: a row for each step, with a bar for each round.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::header::{mark, verdict_holds};
use super::text::{Spans, block, gap, scaled};
use crate::analysis::walk::{Role, Topic};
use crate::protocol::print;
use crate::report::words::counted;
use crate::sets::Size;
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::app::steps::{Chapter, SetChapter, Stage};
use crate::tui::theme::{Theme, Tone};

/// The columns for the words after the bars.
const WORDS: usize = 11;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session) {
    let (theme, steps) = (canvas.theme, &session.steps);
    let framed = canvas.frame(Pane::Trace, area, "Trace", "");
    let verdict = steps.verdict_chapter();
    let digits = verdict.to_string().len();
    let room = framed.row_width().saturating_sub(digits + 3);
    let longest = steps.chapters.iter().map(|chapter| theme.width(chapter.title())).max();
    let title_width = longest.unwrap_or(0).min(room * 3 / 5);
    if canvas.focus == Pane::Trace {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, "↑↓ steps · ←→ rounds")]);
    }
    canvas.list(&framed, framed.inner, &session.trace, |at| {
        let chapter = &steps.chapters[at];
        let stage = (at == steps.place.chapter).then_some(steps.place.stage);
        let (holds, outcome) = outcome(session, chapter);
        let number = match at.cmp(&verdict) {
            std::cmp::Ordering::Less => (at + 1).to_string(),
            std::cmp::Ordering::Equal => String::new(),
            std::cmp::Ordering::Greater => ":".into(),
        };
        let tone = match stage {
            Some(_) => Tone::Strong,
            None if chapter.rounds() > 0 || holds.is_some() => Tone::Plain,
            None => Tone::Faint,
        };
        let status = holds.map_or(gap(1), |holds| theme.span(Tone::of_truth(holds), mark(holds)));
        let mut spans = vec![status, gap(1)];
        spans.extend(theme.right(Tone::Faint, number, digits));
        spans.push(gap(1));
        spans.extend(theme.left(tone, chapter.title(), title_width));
        spans.push(gap(1));
        if chapter.has_rounds() {
            spans.extend(rounds(
                theme,
                chapter,
                stage,
                room.saturating_sub(title_width + 1 + WORDS),
            ));
        } else {
            spans.push(theme.span(holds.map_or(Tone::Faint, Tone::of_truth), outcome));
        }
        spans
    });
}

/// For a finished step, whether it went well if that is known, and a word on how.
fn outcome(session: &Session, chapter: &Chapter) -> (Option<Option<bool>>, String) {
    let (protocol, findings) = (&session.document.protocol, session.findings());
    let SetChapter { step, progress, .. } = match (chapter, findings) {
        (Chapter::Set(set), _) if set.progress.is_finished => set,
        (Chapter::Sizes(sizes), _) => {
            let fails = super::sizes::found(session, sizes).any(|(_, holds, _)| !holds);
            return ((fails || sizes.is_finished).then_some(Some(!fails)), String::new());
        }
        (Chapter::Verdict, Some(findings)) => {
            return (
                Some(verdict_holds(protocol, findings)),
                findings.verdict(protocol).word().into(),
            );
        }
        _ => return (None, String::new()),
    };
    match (step.role, progress.passed, findings) {
        (Role::Predicate, _, Some(findings)) => {
            let computes = findings.outputs.as_ref().and_then(|outputs| outputs.computes.as_ref());
            let text = computes.map(|found| print::predicate(protocol, &found.formula));
            (Some(verdict_holds(protocol, findings)), text.unwrap_or_default())
        }
        (Role::Predicate, _, None) => (None, String::new()),
        (_, Some(passed), _) => {
            let words =
                if step.topic == Topic::Outputs { ["no", "yes"] } else { ["fails", "holds"] };
            (Some(Some(passed)), words[usize::from(passed)].into())
        }
        (_, None, _) => (Some(Some(true)), String::new()),
    }
}

/// A bar for each round, as high as its set is large, and where the user is among them.
fn rounds(theme: Theme, chapter: &Chapter, stage: Option<Stage>, room: usize) -> Spans {
    let size = |round: usize| match chapter {
        Chapter::Set(set) => match set.progress.rounds[round].size {
            Size::Nodes(size) | Size::Minterms(size) => size as u64,
        },
        Chapter::Sizes(sizes) => sizes.sizes[round].configurations as u64,
        Chapter::Verdict => 0,
    };
    let count = chapter.rounds();
    let current = if let Some(Stage::Round(round)) = stage { Some(round) } else { None };
    let end = current.map_or(count, |round| (round + 1).max(room).min(count));
    let most = (0..count).map(size).max().unwrap_or(0);
    let bars = (end.saturating_sub(room)..end).map(|round| {
        let tone = if Some(round) == current { Tone::New } else { Tone::Faint };
        theme.span(tone, block(scaled(size(round), most, 6).max(1)).to_string())
    });
    let words = match (chapter, current) {
        _ if count == 0 => String::new(),
        (Chapter::Sizes(sizes), _) => {
            counted(sizes.sizes[current.unwrap_or(count).min(count - 1)].agents, "agent")
        }
        (_, Some(round)) => format!("round {round}"),
        _ if chapter.is_finished() => "fixpoint".into(),
        _ => format!("round {}", count - 1),
    };
    let tone = if stage.is_some() { Tone::Plain } else { Tone::Faint };
    bars.chain([gap(1), theme.span(tone, words)]).collect()
}
