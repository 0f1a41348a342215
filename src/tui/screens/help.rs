//! The keys of the screen underneath, and how to read it.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::report::page::Tone;
use crate::tui::component::{
    AnyScreen, Context, Focus, Guide, KeyBinding, Meaning, Screen, VerdictState, keys,
};
use crate::tui::keymap::Key;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::{Spans, gap, width};

const BETWEEN_COLUMNS: usize = 3;
/// Longer lines of prose are hard to read.
const WIDEST_GUIDE: u16 = 100;

/// Another screen's keys and guide, as they were when the help was opened.
#[derive(Debug)]
pub struct HelpScreen {
    guide: Guide,
    meanings: Vec<Meaning>,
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
        let (guide, meanings) = (screen.guide(), screen.meanings(verdict));
        Self { guide, meanings, top: 0, focus: Focus::default() }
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

    fn list(&self, _: HelpPane) -> Option<&List> {
        None
    }

    fn filter(&mut self, _: HelpPane, _: &str) {}

    fn go(&mut self, pane: HelpPane, motion: Motion, context: &Context<'_>) {
        self.top = motion.from(self.top, context.regions.len(pane.id()));
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &VerdictState) {
        let framed = canvas.frame(HelpPane, area, "Help", self.guide.name);
        let bound = self.meanings.iter().filter(|it| !canvas.keymap.keys(it.action).is_empty());
        let mut lines = table(canvas, &bound.copied().collect::<Vec<_>>(), framed.inner.width);
        lines.push(Line::default());
        let columns = framed.inner.width.min(WIDEST_GUIDE);
        lines.extend(canvas.theme.paragraph(Tone::Faint, self.guide.how_to_read, columns));
        canvas.page(&framed, framed.inner, (self.top, lines.len()), |at| lines[at].spans.clone());
    }
}

/// The keys in two columns if those fit, and else in one.
fn table(canvas: &Canvas<'_>, meanings: &[Meaning], columns: u16) -> Vec<Line<'static>> {
    let (first, second) = meanings.split_at(meanings.len().div_ceil(2));
    let (first, second) = (column(canvas, first), column(canvas, second));
    let widest = |rows: &[Spans]| rows.iter().map(|row| width(row)).max().unwrap_or(0);
    let second_starts = widest(&first) + BETWEEN_COLUMNS;
    if second_starts + widest(&second) > columns.into() {
        return column(canvas, meanings).into_iter().map(Line::from).collect();
    }
    let mut second = second.into_iter();
    let beside = |row: Spans| {
        let filler = vec![gap(second_starts - width(&row))];
        [row, filler, second.next().unwrap_or_default()].concat().into()
    };
    first.into_iter().map(beside).collect()
}

fn column(canvas: &Canvas<'_>, meanings: &[Meaning]) -> Vec<Spans> {
    let theme = canvas.theme;
    let keys = |meaning: &Meaning| {
        let keys = canvas.keymap.keys(meaning.action).iter();
        keys.map(Key::to_string).collect::<Vec<_>>().join(" ")
    };
    let widest = meanings.iter().map(|meaning| theme.width(&keys(meaning))).max().unwrap_or(0);
    let row = |meaning: &Meaning| {
        let mut row = theme.left(Tone::Accent, keys(meaning), widest + 2);
        row.push(theme.span(Tone::Plain, meaning.help));
        row
    };
    meanings.iter().map(row).collect()
}
