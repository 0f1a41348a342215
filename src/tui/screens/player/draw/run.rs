//! One run: its agents, its steps, and what there is to say of the current one.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::source;
use crate::analysis::{Question, Route};
use crate::protocol::{Count, RuleId};
use crate::report::evidence::{self, Landmark};
use crate::report::page::Tone;
use crate::report::words::{self, counted};
use crate::tui::screens::player::groups::Row;
use crate::tui::screens::player::playback::Playback;
use crate::tui::screens::player::track::Track;
use crate::tui::screens::player::{PlayerPane, PlayerScreen};
use crate::tui::theme::Theme;
use crate::tui::widgets::agents::{AgentBars, tally};
use crate::tui::widgets::canvas::{BORDERS, Canvas, MARKER};
use crate::tui::widgets::rules;
use crate::tui::widgets::text::{self, Spans, gap};

/// A row also shows where its step leads, if so many columns are left.
const FEWEST_FOR_RESULT: usize = 20;
const BETWEEN_COLUMNS: usize = 2;
/// The columns of a rule's line, as in `line 100`, and of the word of a mark.
const LINE: usize = 8;
const WORD: usize = 7;
/// The columns of the sign in front of a rule.
const SIGN: usize = 2;

/// One run with its panes. Two outcomes have a column each.
pub struct RunColumn<'a> {
    pub screen: &'a PlayerScreen,
    pub playback: &'a Playback,
    /// The number of its track.
    pub at: usize,
}

/// Where the parts of a row start. The rule comes first, and each other part only if it has room.
#[derive(Clone, Copy)]
struct Columns {
    room: usize,
    /// The rule's text, if its name stands before it.
    after_name: Option<usize>,
    line: usize,
    result: Option<usize>,
}

impl RunColumn<'_> {
    fn track(&self) -> &Track {
        &self.playback.tracks[self.at]
    }

    /// The question and the route, if the run is a witness.
    fn route(&self) -> Option<(Question, &Route)> {
        self.playback.witness().map(|it| (it.question, &it.evidence.routes[self.at]))
    }

    /// The position, which stays at the end of this run while a longer one goes on.
    fn position(&self) -> usize {
        self.playback.position().min(self.track().steps.len())
    }

    fn digits(&self) -> usize {
        self.playback.last().to_string().len()
    }

    /// The width at which the Run pane has room for the rules, their names and the marks.
    pub fn wanted_width(&self) -> usize {
        let widths = rules::widths(&self.screen.document);
        let rule = widths.name + BETWEEN_COLUMNS + widths.text;
        BORDERS + MARKER + self.digits() + 1 + SIGN + rule + WORD
    }

    pub fn agents(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (protocol, track) = (&self.screen.document.protocol, self.track());
        let framed = canvas.frame(PlayerPane::Agents, area, "Agents", "");
        let at = track.configuration(protocol, self.position());
        canvas.caption(&framed, tally(canvas.theme, protocol, &at));
        let (last, visited) = (track.step_into(self.playback.position()), &track.visited);
        let agents = AgentBars { protocol, at: &at, last, visited, top: self.screen.agents_top };
        agents.draw(canvas, &framed, framed.inner);
    }

    pub fn run(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, protocol, playback) =
            (canvas.theme, &self.screen.document.protocol, self.playback);
        let output = self.route().and_then(|(_, route)| evidence::output(protocol, route));
        let title = output.map(|output| format!("ends on {output}")).unwrap_or_default();
        let framed = canvas.frame(PlayerPane::Run, area, "Run", &title);
        let mut progress = format!("step {} of {}", self.position(), self.track().steps.len());
        if playback.autoplay.is_on {
            progress += &format!(" · playing, {} a second", playback.autoplay.speed);
        }
        canvas.caption(&framed, vec![theme.span(Tone::Faint, progress)]);
        let columns = self.columns(framed.row_width().saturating_sub(self.digits() + 1 + SIGN));
        canvas.record_second_form(columns.result.is_some());
        let row = |row| self.row(theme, row, columns);
        match playback.groups().map(|groups| groups.rows(playback.position())) {
            Some(rows) => {
                let cursor = Some(rows.cursor);
                canvas.rows(&framed, framed.inner, rows.len(), cursor, |at| row(rows.row(at)));
            }
            None => canvas.list(&framed, framed.inner, &playback.list, |at| row(Row::single(at))),
        }
    }

    fn columns(&self, room: usize) -> Columns {
        let widths = rules::widths(&self.screen.document);
        let after_name = Some(widths.name + BETWEEN_COLUMNS);
        let after_name = after_name.filter(|start| widths.name > 0 && start + widths.text <= room);
        let line = after_name.unwrap_or(0) + widths.text + BETWEEN_COLUMNS;
        let result = Some(line + LINE + BETWEEN_COLUMNS);
        let result = result.filter(|start| start + FEWEST_FOR_RESULT <= room);
        Columns { room, after_name, line, result }
    }

    fn row(&self, theme: Theme, row: Row, columns: Columns) -> Spans {
        let Some(steps) = self.track().steps.get(row.after..row.end) else { return Spans::new() };
        let tone = if row.end <= self.playback.position() { Tone::Plain } else { Tone::Faint };
        let firings: Count = steps.iter().map(|step| step.times).sum();
        let rule = steps.first().map(|step| step.rule);
        let mut spans = match rule {
            None => vec![theme.span(tone, "start")],
            Some(rule) if steps.iter().all(|step| step.rule == rule) => {
                self.rule(theme, tone, (rule, firings), columns)
            }
            Some(rule) => {
                let family = self.screen.document.rule_family(rule).unwrap_or_default();
                let firings = counted(firings, "firing");
                vec![theme.span(tone, format!("{family}, {firings}"))]
            }
        };
        let marks = self.playback.marks(self.at, row.end);
        let words = marks.iter().filter(|mark| !mark.word.is_empty());
        let mut words: Spans =
            words.map(|it| theme.span(it.tone, format!(" {}", it.word))).collect();
        if text::width(&spans) + text::width(&words) > columns.room {
            words.clear();
        }
        let room = columns.room - text::width(&words);
        let line = rule.and_then(|rule| self.screen.document.line_of(rule));
        if let Some((line, _)) = line.filter(|_| columns.line + LINE <= columns.room) {
            let with_line =
                pad(spans.clone(), columns.line, theme.span(Tone::Faint, format!("line {line}")));
            spans = if text::width(&with_line) <= room { with_line } else { spans };
        }
        if let Some(start) = columns.result {
            spans = pad(spans, start, theme.span(tone, self.configuration_text(row.end)));
        }
        let spans = theme.clip(spans, room);
        let filler = vec![gap(room.saturating_sub(text::width(&spans)))];
        let (sign_tone, sign) = match marks.first() {
            _ if row.is_group() => (Tone::Accent, "+"),
            Some(mark) => (mark.tone, mark.sign),
            None => (Tone::Plain, ""),
        };
        let number = theme.right(Tone::Faint, row.end.to_string(), self.digits());
        [number, vec![gap(1)], theme.left(sign_tone, sign, SIGN), spans, filler, words].concat()
    }

    /// A rule that fires so many times in a row.
    fn rule(
        &self,
        theme: Theme,
        tone: Tone,
        (rule, times): (RuleId, Count),
        columns: Columns,
    ) -> Spans {
        let document = &self.screen.document;
        let times = if times == 1 { String::new() } else { format!("{times} × ") };
        let text = theme.span(tone, times + document.rule_text(rule));
        let name = document.protocol.rule(rule).name.as_deref().unwrap_or_default();
        let close_up = (!name.is_empty()).then(|| theme.width(name) + 1);
        let mut starts = columns.after_name.into_iter().chain(close_up);
        match starts.find(|start| start + text.width() <= columns.room) {
            Some(start) => pad(vec![theme.span(tone, name)], start, text),
            None => vec![text],
        }
    }

    fn configuration_text(&self, position: usize) -> String {
        let protocol = &self.screen.document.protocol;
        words::configuration(protocol, &self.track().configuration(protocol, position))
    }

    /// The line of the file that has just fired, and what is special about this place.
    pub fn commentary(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let theme = canvas.theme;
        let fired = match self.track().step_into(self.position()) {
            Some(step) => {
                source::quoted(theme, &self.screen.document, "line", step.rule, area.width)
            }
            None => {
                let start = theme.span(Tone::Plain, self.configuration_text(0));
                vec![theme.span(Tone::Faint, "start │ "), start]
            }
        };
        let remarks = theme.paragraph(Tone::Strong, self.remarks().join(" "), area.width);
        canvas.lines(area, [Line::from(fired)].into_iter().chain(remarks));
    }

    fn remarks(&self) -> Vec<String> {
        let Some((question, route)) = self.route() else { return Vec::new() };
        let (track, position) = (self.track(), self.position());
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

/// The spans, and then one more that starts in a column, or after a space if they reach that far.
fn pad(mut spans: Spans, column: usize, more: Span<'static>) -> Spans {
    spans.extend([gap(column.saturating_sub(text::width(&spans)).max(1)), more]);
    spans
}
