//! The counts over a run: one strip for each state that has held an agent.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{SandboxPane, SandboxScreen};
use crate::protocol::Count;
use crate::report::page::Tone;
use crate::report::words::counted;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::text::{block, gap, scaled};

const TALLEST_STRIP: usize = 8;
/// A bar can end at so many heights within one row.
const EIGHTHS: usize = 8;
/// The columns that one firing takes while there are few.
const WIDEST_FIRING: usize = 3;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, sandbox: &SandboxScreen) {
    let (theme, protocol, history) = (canvas.theme, &sandbox.document.protocol, &sandbox.history);
    let framed = canvas.frame(SandboxPane::Chart, area, "Counts", "");
    let mut facts = vec![counted(history.firings(), "firing")];
    facts.extend((history.time() > 0.0).then(|| time(history.time())));
    facts.extend(sandbox.autoplay.is_on.then(|| format!("{} a second", sandbox.autoplay.speed)));
    canvas.caption(&framed, vec![theme.span(Tone::Faint, facts.join(" · "))]);

    let (inner, mut strips) = (framed.inner, history.peaks());
    if protocol.states.len() <= inner.height.into() {
        let peak =
            |state| strips.iter().find(|(own, _)| *own == state).map_or(0, |&(_, peak)| peak);
        strips = protocol.state_ids().map(|state| (state, peak(state))).collect();
    }
    let height = (usize::from(inner.height) / strips.len().max(1)).clamp(1, TALLEST_STRIP);
    let names = strips.iter().map(|&(state, _)| protocol.state_name(state).width());
    let most = strips.iter().map(|&(_, peak)| peak).fold(history.at.agents(), Count::max);
    let label =
        names.max().unwrap_or(0).max(most.to_string().len() + 1).min(usize::from(inner.width) / 3);
    let room = usize::from(inner.width).saturating_sub(label + 1);
    let samples = &history.samples;
    let columns = room.min(samples.len() * WIDEST_FIRING);
    canvas.page(&framed, inner, (sandbox.agents_top, strips.len() * height), |line| {
        let ((state, peak), from_top) = (strips[line / height], line % height);
        let below = EIGHTHS as u64 * (height - 1 - from_top) as u64;
        let bars = (0..columns).map(|column| {
            let is_last = column + 1 == columns;
            let at = if is_last { &history.at } else { &samples[column * samples.len() / columns] };
            // A strip stops short of the one above it.
            block(scaled(at[state], peak, EIGHTHS * height - 2).saturating_sub(below))
        });
        let tone = Tone::of_output(protocol.output(state));
        let label = match from_top {
            _ if from_top + 1 == height => theme.left(tone, protocol.state_name(state), label),
            0 if peak > 0 => theme.right(Tone::Faint, peak.to_string(), label),
            _ => vec![gap(label)],
        };
        [label, vec![gap(1), theme.span(tone, bars.collect::<String>())]].concat()
    });
}

/// Rates and probabilities can put time on any scale.
fn time(time: f64) -> String {
    match time {
        0.1..1e9 => format!("time {time:.1}"),
        0.001..0.1 => format!("time {time:.3}"),
        _ => format!("time {time:.1e}"),
    }
}
