//! The keys of the screen underneath, how to read it, and what the terms mean.

mod glossary;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::report::page::Tone;
use crate::tui::component::{
    AnyScreen, Context, Focus, Guide, KeyBinding, KeyLabel, Screen, VerdictState, keys,
};
use crate::tui::keymap::{Action, Key};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::{Lines, gap, hanging, width};
use glossary::TERMS;

const BETWEEN_COLUMNS: usize = 3;
/// Longer lines of prose are hard to read.
const WIDEST_GUIDE: u16 = 100;
/// The terms stand beside the keys if each gets so many columns.
const NARROWEST_HALF: u16 = 76;
/// The keys stand in two columns if there are so many for both.
const NARROWEST_FOR_TWO: u16 = 70;
const AFTER_KEYS: usize = 2;
const NARROWEST_HELP: usize = 16;
const NARROWEST_MEANING: u16 = 36;

/// Another screen's keys and guide, as they were when the help was opened.
#[derive(Debug)]
pub struct HelpScreen {
    guide: Guide,
    key_labels: Vec<KeyLabel>,
    /// The first line shown.
    top: usize,
    focus: Focus<HelpPane>,
}

/// Its only pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HelpPane;

impl Pane for HelpPane {
    const ALL: &[Self] = &[Self];
    const MAIN: Self = Self;
}

impl HelpScreen {
    pub fn about(screen: &dyn AnyScreen, verdict: &VerdictState) -> Self {
        let (guide, key_labels) = (screen.guide(), screen.key_labels(verdict));
        Self { guide, key_labels, top: 0, focus: Focus::default() }
    }
}

impl Screen for HelpScreen {
    type Pane = HelpPane;

    const GUIDE: Guide = Guide { name: "the help", how_to_read: "" };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        [keys::close()].into_iter().chain(keys::for_all([])).collect()
    }

    fn focus(&self) -> Focus<HelpPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<HelpPane> {
        &mut self.focus
    }

    fn go(&mut self, pane: HelpPane, motion: Motion, context: &Context<'_>) {
        self.top = motion.apply(self.top, context.regions.len(pane.id()));
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        let framed = canvas.frame(HelpPane, area, "Help", self.guide.name);
        let bound = self.key_labels.iter().filter(|it| !canvas.keymap.keys(it.action).is_empty());
        let (theme, whole) = (canvas.theme, framed.inner.width);
        let is_wide = whole >= 2 * NARROWEST_HALF + BETWEEN_COLUMNS as u16;
        let half = if is_wide { (whole - BETWEEN_COLUMNS as u16) / 2 } else { whole };
        let columns = half.min(WIDEST_GUIDE);
        let mut lines = table(canvas, &bound.copied().collect::<Vec<_>>(), half);
        lines.push(Line::default());
        lines.extend(theme.paragraph(Tone::Plain, self.guide.how_to_read, columns));
        if is_wide {
            lines = side_by_side(lines, terms(theme, columns), columns.into());
        } else {
            lines.extend([Line::default()].into_iter().chain(terms(theme, columns)));
        }
        if !is_wide && self.top == 0 && lines.len() > framed.inner.height.into() {
            let key = canvas.key(Action::PageDown);
            canvas.captions(&framed, &format!("{key} for how to read it, and the terms"), "");
        }
        canvas.text(&framed, framed.inner, self.top, &lines);
    }
}

/// The keys in two columns if those fit, and else in one.
fn table(canvas: &Canvas<'_>, key_labels: &[KeyLabel], columns: u16) -> Vec<Line<'static>> {
    let (first, second) = key_labels.split_at(key_labels.len().div_ceil(2));
    let widest = |lines: &Lines| lines.iter().map(Line::width).max().unwrap_or(0);
    if columns < NARROWEST_FOR_TWO {
        return column(canvas, key_labels, columns.into());
    }
    let room = usize::from(columns) - BETWEEN_COLUMNS;
    let second = column(canvas, second, room / 2);
    let first = column(canvas, first, room.saturating_sub(widest(&second)));
    let first_width = widest(&first);
    // Many keys for one action make a column wider than it was asked to be.
    if first_width + widest(&second) > room {
        return column(canvas, key_labels, columns.into());
    }
    side_by_side(first, second, first_width)
}

fn side_by_side(left: Lines, right: Lines, left_width: usize) -> Lines {
    let height = left.len().max(right.len());
    let [mut left, mut right] = [left, right].map(|lines| lines.into_iter().map(|line| line.spans));
    let beside = |_| {
        let row = left.next().unwrap_or_default();
        let filler = vec![gap((left_width + BETWEEN_COLUMNS).saturating_sub(width(&row)))];
        [row, filler, right.next().unwrap_or_default()].concat().into()
    };
    (0..height).map(beside).collect()
}

/// Each term, with its meaning beside it if there is room.
fn terms(theme: Theme, columns: u16) -> Lines {
    let widest = TERMS.iter().map(|(term, _)| theme.width(term)).max().unwrap_or(0);
    let beside = columns.saturating_sub((widest + BETWEEN_COLUMNS) as u16);
    let each = TERMS.iter().flat_map(|&(term, meaning)| {
        let term = theme.span(Tone::Strong, term);
        if beside < NARROWEST_MEANING {
            return hanging(vec![term, theme.span(Tone::Plain, format!(": {meaning}"))], columns);
        }
        side_by_side(vec![term.into()], theme.paragraph(Tone::Plain, meaning, beside), widest)
    });
    each.collect()
}

/// Each action's keys, and beside them what it does, wrapped to so many columns in all.
fn column(canvas: &Canvas<'_>, key_labels: &[KeyLabel], columns: usize) -> Lines {
    let theme = canvas.theme;
    let keys = |label: &KeyLabel| {
        let keys = canvas.keymap.keys(label.action).iter();
        keys.map(Key::to_string).collect::<Vec<_>>().join(" ")
    };
    let widest = key_labels.iter().map(|label| theme.width(&keys(label))).max().unwrap_or(0);
    let beside = columns.saturating_sub(widest + AFTER_KEYS).max(NARROWEST_HELP) as u16;
    let each = key_labels.iter().flat_map(|label| {
        let mut keys = keys(label);
        hanging(vec![theme.span(Tone::Plain, label.help)], beside).into_iter().map(move |help| {
            let keys = theme.left(Tone::Accent, std::mem::take(&mut keys), widest + AFTER_KEYS);
            Line::from([keys, help.spans].concat())
        })
    });
    each.collect()
}
