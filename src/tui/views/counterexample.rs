//! The counterexample: one sentence, and then a player.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::agents::{Agents, tally};
use super::canvas::{Canvas, take_bottom, take_left, take_top};
use super::header::mark;
use super::text::{self, Spans, gap, wrap};
use super::{shows_one_pane, transitions};
use crate::analysis::{Evidence, Question};
use crate::protocol::Step;
use crate::report::words::{self, counted, sentence};
use crate::tui::app::player::{self, Player, Track};
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::keymap::Action;
use crate::tui::theme::{Theme, Tone};

/// The lines under the panes that tell of the current step.
const COMMENTARY: usize = 3;
const NARROWEST_AGENTS: usize = 32;
/// A row of the run also shows where its step leads, if so many columns are left.
const FEWEST_FOR_RESULT: usize = 20;

pub fn draw(canvas: &mut Canvas<'_>, mut area: Rect, session: &Session) {
    let protocol = &session.document.protocol;
    let shown = session.player.as_ref().and_then(|player| {
        Some((player, player::evidence(protocol, &player.findings, player.question)?))
    });
    let Some((player, (question, evidence))) = shown else {
        return canvas.note(area.inner(Margin::new(1, 1)), "Looking for a counterexample…");
    };
    let is_cramped = shows_one_pane(session, area);
    let mut opening = opening(canvas, session, player, (question, evidence), area.width - 2);
    opening.truncate(usize::from(area.height) / 4);
    let spacing = usize::from(usize::from(area.height) > 12 + 8 * player.tracks.len());
    take_top(&mut area, spacing);
    canvas.lines(take_top(&mut area, opening.len() + spacing).inner(Margin::new(1, 0)), opening);
    let share = usize::from(area.width) / player.tracks.len();
    for (at, (track, route)) in player.tracks.iter().zip(&evidence.routes).enumerate() {
        let is_last = at + 1 == player.tracks.len();
        let mut column = take_left(&mut area, if is_last { usize::MAX } else { share });
        let title = route.output.map(|output| format!("ends on {output}")).unwrap_or_default();
        let side = Side { session, player, track, title };
        let rows = if is_cramped { 1 } else { COMMENTARY + player.tracks.len() - 1 };
        side.commentary(canvas, take_bottom(&mut column, rows).inner(Margin::new(1, 0)));
        match (is_cramped, session.focus, player.tracks.len()) {
            (true, Pane::Agents, _) => side.agents(canvas, column),
            (true, ..) => side.run(canvas, column),
            (false, _, 1) => {
                let width = (usize::from(column.width) / 3).max(NARROWEST_AGENTS);
                side.agents(canvas, take_left(&mut column, width));
                side.run(canvas, column);
            }
            (false, ..) => {
                let height = (protocol.states.len() + 2).min(usize::from(column.height) / 2);
                side.agents(canvas, take_top(&mut column, height));
                side.run(canvas, column);
            }
        }
    }
}

fn opening(
    canvas: &Canvas<'_>,
    session: &Session,
    player: &Player,
    (question, evidence): (Question<'_>, &Evidence),
    columns: u16,
) -> Vec<Line<'static>> {
    let (theme, protocol) = (canvas.theme, &session.document.protocol);
    let holds =
        player.findings.answers(protocol).nth(player.question).and_then(|(q, a)| a.holds(q));
    let reason = sentence(&words::reason(protocol, question, evidence));
    let reason =
        [theme.span(Tone::of_truth(holds), mark(holds)), gap(1), theme.span(Tone::Strong, reason)];
    let context = match question {
        Question::Outputs => sentence(&words::verdict_summary(protocol, &player.findings)),
        Question::Assertion(assertion) => {
            format!("assert {}.", words::assertion(protocol, assertion))
        }
    };
    let playable = player::playable(protocol, &player.findings);
    let others = match playable.iter().position(|&other| other == player.question) {
        Some(at) if playable.len() > 1 => {
            format!(
                " {} of {}; {} shows the next.",
                at + 1,
                playable.len(),
                canvas.key(Action::Counterexample)
            )
        }
        _ => " No smaller input shows it.".into(),
    };
    [wrap(reason.into(), columns), theme.paragraph(Tone::Faint, context + &others, columns)]
        .concat()
}

/// One run with its panes. Two outcomes have a side each.
struct Side<'a> {
    session: &'a Session,
    player: &'a Player,
    track: &'a Track,
    title: String,
}

impl Side<'_> {
    fn position(&self) -> usize {
        self.player.position().min(self.track.moves.len())
    }

    fn agents(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let protocol = &self.session.document.protocol;
        let framed = canvas.frame(Pane::Agents, area, "Agents", "");
        let at = self.track.configuration(protocol, self.position());
        canvas.caption(&framed, tally(canvas.theme, protocol, &at));
        let (last, regulars) = (self.track.move_into(self.player.position()), &self.track.visited);
        let agents = Agents { protocol, at: &at, last, regulars, top: self.session.agents_top };
        agents.draw(canvas, &framed, framed.inner);
    }

    fn run(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, document, track) = (canvas.theme, &self.session.document, self.track);
        let framed = canvas.frame(Pane::Run, area, "Run", &self.title);
        let mut progress = format!("step {} of {}", self.position(), track.moves.len());
        if self.player.autoplay.is_on {
            progress += &format!(" · playing, {} a second", self.player.autoplay.speed);
        }
        canvas.caption(&framed, vec![theme.span(Tone::Faint, progress)]);
        let digits = self.player.last().to_string().len();
        let room = framed.row_width().saturating_sub(digits + 1);
        let result_column = transitions::widths(document).0 + "  line 100  ".len();
        canvas.list(&framed, framed.inner, &self.player.list, |position| {
            if position > track.moves.len() {
                return Vec::new();
            }
            let marks = self.marks(theme, position);
            let left = room.saturating_sub(text::width(&marks));
            let column = (room >= result_column + FEWEST_FOR_RESULT).then_some(result_column);
            let step = theme.clip(self.step(theme, position, left, column), left);
            let filler = gap(left.saturating_sub(text::width(&step)));
            let number = theme.right(Tone::Faint, position.to_string(), digits);
            [number, vec![gap(1)], step, vec![filler], marks].concat()
        });
    }

    /// The move into a position, its line if there is room, and at a column where it leads.
    fn step(&self, theme: Theme, position: usize, room: usize, column: Option<usize>) -> Spans {
        let (document, step) = (&self.session.document, self.track.move_into(position));
        let tone = if position <= self.player.position() { Tone::Plain } else { Tone::Faint };
        let what = match step {
            None => "start".into(),
            Some(Step { rule, times: 1 }) => document.rule_text(rule).into(),
            Some(Step { rule, times }) => format!("{times} × {}", document.rule_text(rule)),
        };
        let mut spans = vec![theme.span(tone, what)];
        let line = step.and_then(|step| document.line_of(step.rule));
        let line = line.map(|(line, _)| theme.span(Tone::Faint, format!("  line {line}")));
        spans.extend(line.filter(|line| text::width(&spans) + line.width() <= room));
        if let Some(column) = column {
            spans.push(gap(column.saturating_sub(text::width(&spans)).max(1)));
            spans.push(theme.span(tone, self.configuration_text(position)));
        }
        spans
    }

    fn configuration_text(&self, position: usize) -> String {
        let protocol = &self.session.document.protocol;
        words::configuration(protocol, &self.track.configuration(protocol, position))
    }

    fn marks(&self, theme: Theme, position: usize) -> Spans {
        let track = self.track;
        let marks = [
            (self.player.parting == Some(position), Tone::Warning, " fork"),
            (track.sealed == Some(position), Tone::Bad, " ◆ sealed"),
            (track.has_loop() && position == track.end, Tone::Warning, " ↺ loop"),
            (track.has_loop() && position > track.end, Tone::Warning, " ↺"),
        ];
        let marks = marks.into_iter().filter(|&(applies, ..)| applies);
        marks.map(|(_, tone, text)| theme.span(tone, text)).collect()
    }

    /// The line of the file that has just fired, and what is special about this place.
    fn commentary(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, document) = (canvas.theme, &self.session.document);
        let rule = self.track.move_into(self.position()).map(|step| step.rule);
        let (label, tone, text) = match (rule, rule.and_then(|rule| document.line_of(rule))) {
            (None, _) => ("start".into(), Tone::Plain, self.configuration_text(0)),
            (Some(rule), None) => ("rule".into(), Tone::New, document.rule_text(rule).into()),
            (_, Some((line, text))) => {
                let words: Vec<_> = text.split_whitespace().take(area.width.into()).collect();
                (format!("line {line}"), Tone::New, words.join(" "))
            }
        };
        let fired = vec![theme.span(Tone::Faint, label + " │ "), theme.span(tone, text)];
        let remarks = theme.paragraph(Tone::Strong, self.remarks().join(" "), area.width);
        canvas.lines(area, [Line::from(fired)].into_iter().chain(remarks));
    }

    fn remarks(&self) -> Vec<String> {
        let (track, position, mut remarks) = (self.track, self.position(), Vec::new());
        if self.player.parting == Some(position) {
            remarks.push("The runs part here.".into());
        }
        match track.sealed.filter(|&sealed| sealed == position) {
            Some(0) => remarks.push("Its fate is sealed from the start.".into()),
            Some(_) => remarks.push("This step seals its fate.".into()),
            None => {}
        }
        if position == track.end {
            remarks.push(sentence(&track.ending));
        } else if position > track.end {
            let steps = counted(track.moves.len() - track.end, "step");
            remarks.push(format!("In a loop of {steps}, which a fair run takes again and again."));
        }
        remarks
    }
}
