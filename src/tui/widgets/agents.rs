//! A configuration as bars of agents, coloured by output.

use std::collections::BTreeMap;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Framed};
use super::text::{Spans, gap, scaled};
use crate::protocol::{Configuration, Count, Output, OutputValue, Protocol, StateId, Step, print};
use crate::report::page::Tone;
use crate::report::words::counted;
use crate::tui::theme::Theme;

/// The columns of the mark that tells a state's output without colour.
const DOT: usize = 2;
/// The marks that the outputs take in turn.
const DOTS: [&str; 6] = ["○", "●", "△", "□", "◇", "▽"];
/// With more outputs than this, the tally leaves out those that nobody has.
const MOST_ALWAYS_TALLIED: usize = 3;
const WIDEST_BRICK: u64 = 3;

/// A row for each state: its name, its count, the latest change, and a bar.
pub struct AgentBars<'a> {
    pub protocol: &'a Protocol,
    pub at: &'a Configuration,
    /// The step that led here.
    pub last: Option<Step>,
    /// The states that the run fills at some time. They keep their rows while they are empty, if
    /// there is room for all of them.
    pub visited: &'a [StateId],
    pub top: usize,
}

impl AgentBars<'_> {
    pub fn draw(&self, canvas: &mut Canvas<'_>, framed: &Framed, area: Rect) {
        let (theme, protocol) = (canvas.theme, self.protocol);
        let states: Vec<StateId> = match usize::from(area.height) {
            height if protocol.states.len() <= height => protocol.state_ids().collect(),
            height if self.visited.len() <= height => self.visited.to_vec(),
            _ => protocol.state_ids().filter(|&q| self.at[q] > 0 || self.change(q) != 0).collect(),
        };
        let names = states.iter().map(|&state| protocol.state_name(state).width());
        let name = names.max().unwrap_or(0).min(usize::from(area.width) / 2);
        let (agents, digits) = (self.at.agents(), self.at.agents().to_string().len());
        let changed = self.last.map_or(1, |step| step.times.to_string().len()) + 2;
        let room = usize::from(area.width).saturating_sub(DOT + name + 1 + digits + changed + 1);
        let spacing = if 2 * protocol.states.len() < area.height.into() { 2 } else { 1 };
        canvas.page(framed, area, (self.top, states.len() * spacing), |row| {
            if !(row + 1).is_multiple_of(spacing) {
                return Vec::new();
            }
            let state = states[row / spacing];
            let (count, output, change) =
                (self.at[state], protocol.output(state), self.change(state));
            let (tone, count_tone) = if count > 0 {
                (Tone::of_output(output), Tone::Plain)
            } else {
                (Tone::Faint, Tone::Faint)
            };
            let change = if change == 0 { String::new() } else { format!("{change:+}") };
            let piece =
                if output == Some(Output::ZERO) && !theme.has_colours() { "░" } else { "▇" };
            let parts = [
                output.map_or(Vec::new(), |output| theme.left(tone, dot(output), DOT)),
                theme.left(tone, protocol.state_name(state), name),
                theme.right(count_tone, count.to_string(), digits + 1),
                theme.right(Tone::New, change, changed),
                vec![gap(1), theme.span(tone, bar(piece, count, agents, room))],
            ];
            parts.concat()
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

fn dot(output: Output) -> &'static str {
    DOTS[output.index() % DOTS.len()]
}

/// A brick for each agent if all of them would fit in one row, and else a bar to scale.
fn bar(piece: &str, count: Count, agents: Count, room: usize) -> String {
    match ((room as u64 + 1) / agents.max(1)).min(WIDEST_BRICK + 1) {
        0 | 1 => piece.repeat(scaled(count, agents, room.min(agents as usize)) as usize),
        each => vec![piece.repeat(each as usize - 1); count as usize].join(" "),
    }
}

/// `○ 3 say 0  ● 1 says 1`, which is also the legend. Without outputs, the number of agents.
pub fn tally(theme: Theme, protocol: &Protocol, at: &Configuration) -> Spans {
    if protocol.outputs.is_none() {
        return vec![theme.span(Tone::Faint, counted(at.agents(), "agent"))];
    }
    let lists_all = protocol.output_ids().len() <= MOST_ALWAYS_TALLIED;
    let mut counts: BTreeMap<Output, Count> =
        protocol.output_ids().filter(|_| lists_all).map(|output| (output, 0)).collect();
    for (output, count) in at.occupied().filter_map(|(q, count)| Some((protocol.output(q)?, count)))
    {
        *counts.entry(output).or_default() += count;
    }
    let each = counts.into_iter().map(|(output, count)| {
        // Names are longer than numbers, and cannot be taken for a count.
        let verb = match protocol.output_value(output) {
            OutputValue::Name(_) => "",
            OutputValue::Number(_) if count == 1 => " says",
            OutputValue::Number(_) => " say",
        };
        let name = print::output(protocol, output);
        theme.span(Tone::Opinion(output), format!("{} {count}{verb} {name}", dot(output)))
    });
    each.flat_map(|span| [gap(2), span]).skip(1).collect()
}
