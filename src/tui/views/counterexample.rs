//! The counterexample: one sentence, and then a player.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::agents::{Agents, tally};
use super::canvas::{Canvas, take_bottom, take_left, take_top};
use super::header::mark;
use super::shows_one_pane;
use super::text::{self, Spans, gap, wrap};
use crate::analysis::{Evidence, Question};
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
        let lane = Lane { session, player, track, title };
        let rows = if is_cramped { 1 } else { COMMENTARY + player.tracks.len() - 1 };
        lane.commentary(canvas, take_bottom(&mut column, rows).inner(Margin::new(1, 0)));
        match (is_cramped, session.focus, player.tracks.len()) {
            (true, Pane::Agents, _) => lane.agents(canvas, column),
            (true, ..) => lane.run(canvas, column),
            (false, _, 1) => {
                let width = (usize::from(column.width) / 3).max(NARROWEST_AGENTS);
                lane.agents(canvas, take_left(&mut column, width));
                lane.run(canvas, column);
            }
            (false, ..) => {
                let height = (protocol.states.len() + 2).min(usize::from(column.height) / 2);
                lane.agents(canvas, take_top(&mut column, height));
                lane.run(canvas, column);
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

/// One of the runs, side by side.
struct Lane<'a> {
    session: &'a Session,
    player: &'a Player,
    track: &'a Track,
    title: String,
}

impl Lane<'_> {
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
        let result_column = super::transitions::widths(document).0 + "  line 100  ".len();
        canvas.list(&framed, framed.inner, &self.player.list, |position| {
            if position > track.moves.len() {
                return Vec::new();
            }
            let tone = if position <= self.player.position() { Tone::Plain } else { Tone::Faint };
            let (what, line) = track.move_into(position).map_or(("start".into(), None), |step| {
                let times =
                    if step.times > 1 { format!("{} × ", step.times) } else { String::new() };
                (times + document.rule_text(step.rule), document.line_of(step.rule))
            });
            let marks = self.marks(theme, position);
            let mut what = vec![theme.span(tone, what)];
            let line = line.map(|(line, _)| theme.span(Tone::Faint, format!("  line {line}")));
            let spare = room.saturating_sub(text::width(&what) + text::width(&marks));
            what.extend(line.filter(|line| line.width() <= spare));
            if room >= result_column + FEWEST_FOR_RESULT {
                let result = track.configuration(&document.protocol, position);
                let result = words::configuration(&document.protocol, &result);
                what.push(gap(result_column.saturating_sub(text::width(&what)).max(1)));
                what.push(theme.span(tone, result));
            }
            let what = theme.clip(what, room.saturating_sub(text::width(&marks)));
            let filler = gap(room.saturating_sub(text::width(&what) + text::width(&marks)));
            let number = theme.right(Tone::Faint, position.to_string(), digits);
            [number, vec![gap(1)], what, vec![filler], marks].concat()
        });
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
        let (theme, document, track) = (canvas.theme, &self.session.document, self.track);
        let position = self.position();
        let fired = match track
            .move_into(position)
            .map(|step| (step.rule, document.line_of(step.rule)))
        {
            Some((_, Some((line, text)))) => vec![
                theme.span(Tone::Faint, format!("line {line} │ ")),
                theme.span(
                    Tone::New,
                    text.split_whitespace().take(area.width.into()).collect::<Vec<_>>().join(" "),
                ),
            ],
            Some((rule, None)) => vec![theme.span(Tone::New, document.rule_text(rule))],
            None => {
                let start = track.configuration(&document.protocol, 0);
                let start = words::configuration(&document.protocol, &start);
                vec![theme.span(Tone::Faint, "start │ "), theme.span(Tone::Plain, start)]
            }
        };
        let is_sealed = track.sealed == Some(position);
        let remarks = [
            (self.player.parting == Some(position), "The runs part here.".into()),
            (
                is_sealed && position == 0,
                "Its fate is sealed from the start: no run ends otherwise.".into(),
            ),
            (is_sealed && position > 0, "This step seals its fate.".into()),
            (position == track.end, sentence(&track.ending)),
            (
                position > track.end,
                format!(
                    "In a loop of {}, which a fair run takes again and again.",
                    counted(track.moves.len() - track.end, "step")
                ),
            ),
        ];
        let remarks: Vec<String> =
            remarks.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        let remarks = theme.paragraph(Tone::Strong, remarks.join(" "), area.width);
        canvas.lines(area, [Line::from(fired)].into_iter().chain(remarks));
    }
}
