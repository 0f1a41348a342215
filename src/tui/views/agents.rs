//! A configuration as bars of agents. Output 1 is solid and output 0 is hollow, in any theme.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Framed};
use super::text::{Spans, gap, scaled};
use crate::protocol::{Configuration, Output, Protocol, StateId, Step};
use crate::tui::theme::{Theme, Tone};

pub struct Agents<'a> {
    pub protocol: &'a Protocol,
    pub at: &'a Configuration,
    /// The step that led here.
    pub last: Option<Step>,
    /// The states that keep their rows while they are empty, if there is room for all of them.
    pub regulars: &'a [StateId],
    pub top: usize,
}

impl Agents<'_> {
    pub fn draw(&self, canvas: &mut Canvas<'_>, framed: &Framed, area: Rect) {
        let (theme, protocol) = (canvas.theme, self.protocol);
        let states: Vec<StateId> = match usize::from(area.height) {
            height if protocol.states.len() <= height => protocol.state_ids().collect(),
            height if self.regulars.len() <= height => self.regulars.to_vec(),
            _ => protocol.state_ids().filter(|&q| self.at[q] > 0 || self.change(q) != 0).collect(),
        };
        let names = states.iter().map(|&state| protocol.state_name(state).width());
        let name = names.max().unwrap_or(0).min(usize::from(area.width) / 2);
        let (agents, digits) = (self.at.agents(), self.at.agents().to_string().len());
        let changed = self.last.map_or(1, |step| step.times.to_string().len()) + 2;
        let room = usize::from(area.width).saturating_sub(name + 1 + digits + changed + 1);
        canvas.page(framed, area, (self.top, states.len()), |row| {
            let (state, count) = (states[row], self.at[states[row]]);
            let (output, change) = (protocol.output(state), self.change(state));
            let tone = if count > 0 { Tone::of_output(output) } else { Tone::Faint };
            let mut spans = theme.left(tone, protocol.state_name(state), name);
            let count_tone = if count > 0 { Tone::Plain } else { Tone::Faint };
            spans.extend(theme.right(count_tone, count.to_string(), digits + 1));
            let change = if change == 0 { String::new() } else { format!("{change:+}") };
            spans.extend(theme.right(Tone::New, change, changed));
            let [dot, bar] = glyphs(output);
            let bar = match agents {
                _ if agents <= room.div_ceil(2) as u64 => vec![dot; count as usize].join(" "),
                _ if agents <= room as u64 => dot.repeat(count as usize),
                _ => bar.repeat(scaled(count, agents, room) as usize),
            };
            spans.extend([gap(1), theme.span(tone, bar)]);
            spans
        });
    }

    fn change(&self, state: StateId) -> i128 {
        self.last.map_or(0, |Step { rule, times }| {
            let rule = self.protocol.rule(rule);
            (i128::from(rule.right.count(state)) - i128::from(rule.left.count(state)))
                * i128::from(times)
        })
    }
}

/// For one agent, and for a piece of a bar.
fn glyphs(output: Option<Output>) -> [&'static str; 2] {
    if output == Some(Output::Zero) { ["○", "░"] } else { ["●", "█"] }
}

/// `○ 3 say 0  ● 1 says 1`, which is also the legend. Without outputs, the number of agents.
pub fn tally(theme: Theme, protocol: &Protocol, at: &Configuration) -> Spans {
    if protocol.outputs.is_none() {
        return vec![theme.span(Tone::Faint, crate::report::words::counted(at.agents(), "agent"))];
    }
    let [zero, one] = Output::BOTH.map(|output| {
        let holders = at.occupied().filter(|&(state, _)| protocol.output(state) == Some(output));
        let count: u64 = holders.map(|(_, count)| count).sum();
        let verb = if count == 1 { "says" } else { "say" };
        theme.span(
            Tone::Opinion(output),
            format!("{} {count} {verb} {output}", glyphs(Some(output))[0]),
        )
    });
    vec![zero, gap(2), one]
}
