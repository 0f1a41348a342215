//! Drawing the player: the reason in one sentence, and under it each run with its agents.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::playback::{Playback, Played, Track, Witness};
use super::{PlayerPane, PlayerScreen};
use crate::analysis::{Question, Route};
use crate::report::evidence::{self, Landmark};
use crate::report::page::Tone;
use crate::report::verdict;
use crate::report::words::{self, mark, sentence};
use crate::tui::keymap::Action;
use crate::tui::theme::Theme;
use crate::tui::widgets::agents::{AgentBars, tally};
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, take_bottom, take_left, take_top};
use crate::tui::widgets::rules;
use crate::tui::widgets::text::{self, Spans, gap, wrap};

/// The lines under the panes that tell of the current step.
const COMMENTARY: usize = 3;
const NARROWEST_AGENTS: usize = 32;
/// A row of the run also shows where its step leads, if so many columns are left.
const FEWEST_FOR_RESULT: usize = 20;
/// The reason gets a blank line above and below once the screen has so many rows, and so many more
/// for each run.
const ROWS_FOR_SPACING: usize = 12;
const ROWS_FOR_A_RUN: usize = 8;

pub fn runs(canvas: &mut Canvas<'_>, mut area: Rect, screen: &PlayerScreen, playback: &Playback) {
    let (runs, states) = (playback.tracks.len(), screen.document.protocol.states.len());
    let shows_one_pane = screen.focus.fills(area);
    let opening = opening(canvas, screen, playback, area.width - 2);
    let opening = canvas.theme.clip_lines(opening, usize::from(area.height) / 4, area.width - 2);
    let spacing = usize::from(usize::from(area.height) > ROWS_FOR_SPACING + ROWS_FOR_A_RUN * runs);
    take_top(&mut area, spacing);
    canvas.lines(take_top(&mut area, opening.len() + spacing).inner(Margin::new(1, 0)), opening);
    let share = usize::from(area.width) / runs;
    for (at, track) in playback.tracks.iter().enumerate() {
        let route = playback.witness().map(|it| (it.question, &it.evidence.routes[at]));
        let is_last = at + 1 == runs;
        let mut column = take_left(&mut area, if is_last { usize::MAX } else { share });
        let side = RunColumn { screen, playback, track, route };
        let rows = if shows_one_pane { 1 } else { COMMENTARY + runs - 1 };
        side.commentary(canvas, take_bottom(&mut column, rows).inner(Margin::new(1, 0)));
        if shows_one_pane {
            match screen.focus.pane {
                PlayerPane::Agents => side.agents(canvas, column),
                PlayerPane::Run => side.run(canvas, column),
            }
            continue;
        }
        let (width, height) = (usize::from(column.width), usize::from(column.height));
        let agents = if runs == 1 {
            take_left(&mut column, (width / 3).max(NARROWEST_AGENTS))
        } else {
            take_top(&mut column, (states + BORDER_ROWS).min(height / 2))
        };
        side.agents(canvas, agents);
        side.run(canvas, column);
    }
}

/// The reason, the question that it answers, and whether there are other runs to see.
fn opening(
    canvas: &Canvas<'_>,
    screen: &PlayerScreen,
    playback: &Playback,
    columns: u16,
) -> Vec<Line<'static>> {
    let (theme, protocol) = (canvas.theme, &screen.document.protocol);
    let Witness { findings, question, evidence } = match &playback.played {
        Played::Witness(witness) => witness,
        Played::Given(given) => return theme.paragraph(Tone::Strong, &given.heading, columns),
    };
    let holds = findings.holds(protocol, *question);
    let reason = sentence(&evidence::reason(protocol, *question, evidence));
    let reason =
        [theme.span(Tone::of_truth(holds), mark(holds)), gap(1), theme.span(Tone::Strong, reason)];
    let all = findings.witnesses(protocol);
    let others = match all.iter().position(|(other, _)| other == question) {
        Some(at) if all.len() > 1 => {
            let key = canvas.key(Action::Counterexample);
            format!("{} of {}; {key} shows the next.", at + 1, all.len())
        }
        _ => evidence::of_smaller_inputs_in_brief(evidence).into(),
    };
    let context = format!("{} {others}", verdict::question(protocol, findings, *question));
    [wrap(reason.into(), columns), theme.paragraph(Tone::Faint, context, columns)].concat()
}

/// One run with its panes. Two outcomes have a column each.
struct RunColumn<'a> {
    screen: &'a PlayerScreen,
    playback: &'a Playback,
    track: &'a Track,
    /// The question and the route, if the run is a witness.
    route: Option<(Question, &'a Route)>,
}

impl RunColumn<'_> {
    /// The position, which stays at the end of this run while a longer one goes on.
    fn position(&self) -> usize {
        self.playback.position().min(self.track.steps.len())
    }

    fn agents(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let protocol = &self.screen.document.protocol;
        let framed = canvas.frame(PlayerPane::Agents, area, "Agents", "");
        let at = self.track.configuration(protocol, self.position());
        canvas.caption(&framed, tally(canvas.theme, protocol, &at));
        let (last, visited) = (self.track.step_into(self.playback.position()), &self.track.visited);
        let agents = AgentBars { protocol, at: &at, last, visited, top: self.screen.agents_top };
        agents.draw(canvas, &framed, framed.inner);
    }

    fn run(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, document, track) = (canvas.theme, &self.screen.document, self.track);
        let output = self.route.and_then(|(_, route)| evidence::output(&document.protocol, route));
        let title = output.map(|output| format!("ends on {output}")).unwrap_or_default();
        let framed = canvas.frame(PlayerPane::Run, area, "Run", &title);
        let mut progress = format!("step {} of {}", self.position(), track.steps.len());
        if self.playback.autoplay.is_on {
            progress += &format!(" · playing, {} a second", self.playback.autoplay.speed);
        }
        canvas.caption(&framed, vec![theme.span(Tone::Faint, progress)]);
        let digits = self.playback.last().to_string().len();
        let room = framed.row_width().saturating_sub(digits + 1);
        let result_column = rules::widths(document).text + "  line 100  ".len();
        let column = (room >= result_column + FEWEST_FOR_RESULT).then_some(result_column);
        canvas.set_table(column.is_some());
        canvas.list(&framed, framed.inner, &self.playback.list, |position| {
            if position > track.steps.len() {
                return Vec::new();
            }
            let marks = theme.spans(&self.playback.marks(track, position));
            let left = room.saturating_sub(text::width(&marks));
            let step = theme.clip(self.step(theme, position, left, column), left);
            let filler = gap(left.saturating_sub(text::width(&step)));
            let number = theme.right(Tone::Faint, position.to_string(), digits);
            [number, vec![gap(1)], step, vec![filler], marks].concat()
        });
    }

    /// The step into a position, with its line if there is room. If a `column` is given, the
    /// configuration that it leads to starts there.
    fn step(&self, theme: Theme, position: usize, room: usize, column: Option<usize>) -> Spans {
        let (document, step) = (&self.screen.document, self.track.step_into(position));
        let tone = if position <= self.playback.position() { Tone::Plain } else { Tone::Faint };
        let mut spans = vec![theme.span(tone, self.track.step_text(document, position))];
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
        let protocol = &self.screen.document.protocol;
        words::configuration(protocol, &self.track.configuration(protocol, position))
    }

    /// The line of the file that has just fired, and what is special about this place.
    fn commentary(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, document) = (canvas.theme, &self.screen.document);
        let rule = self.track.step_into(self.position()).map(|step| step.rule);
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
        let Some((question, route)) = self.route else { return Vec::new() };
        let (track, position) = (self.track, self.position());
        let landmarks = [
            (self.playback.fork == Some(position), Landmark::Fork),
            (track.sealed == Some(position), Landmark::Sealed { is_start: position == 0 }),
            (position == track.end, Landmark::End),
            (position > track.end, Landmark::InLoop(track.steps.len() - track.end)),
        ];
        let protocol = &self.screen.document.protocol;
        let here = landmarks.into_iter().filter(|&(is_here, _)| is_here);
        here.map(|(_, landmark)| evidence::landmark(protocol, question, route, landmark)).collect()
    }
}
