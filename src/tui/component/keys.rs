//! The bindings that several screens share, for their tables of keys.

use super::context::{Context, Intent, Purpose};
use super::destination::Destination;
use super::screen::{KeyBinding, KeyLabel, Screen};
use crate::report::page::Tone;
use crate::tui::keymap::Action;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::{Pane, Regions};

/// One row of a table of keys.
pub fn on<S>(
    action: Action,
    hint: &'static str,
    help: &'static str,
    act: fn(&mut S, &mut Context<'_>),
) -> KeyBinding<S> {
    KeyBinding { label: KeyLabel { action, hint, help }, act }
}

/// Undoes the innermost thing: a filter, the zoom, or else the screen itself.
pub fn close<S: Screen>() -> KeyBinding<S> {
    on(Action::Cancel, "close", "close this view", |screen, context| {
        let focus = screen.focus();
        if screen.list(focus.pane).is_some_and(|list| !list.filter.is_empty()) {
            screen.filter(focus.pane, "");
        } else if focus.is_zoomed {
            screen.focus_mut().is_zoomed = false;
        } else {
            context.send(Intent::Close);
        }
    })
}

pub fn counterexample<S>() -> KeyBinding<S> {
    on(Action::Counterexample, "", "counterexample or witness", |_, context| {
        context.show(Destination::Player(None));
    })
}

pub fn map<S>() -> KeyBinding<S> {
    on(Action::Map, "map", "the map of inputs", |_, context| context.show(Destination::Map(None)))
}

pub fn graph<S>() -> KeyBinding<S> {
    on(Action::Graph, "graph", "the diagram, and an input's graph", |_, context| {
        context.show(Destination::Graph(None));
    })
}

pub fn repair<S>() -> KeyBinding<S> {
    on(Action::Repair, "repair", "suggest a repair", |_, context| context.show(Destination::Repair))
}

pub fn probe<S>() -> KeyBinding<S> {
    on(Action::Probe, "probe", "which sets have a configuration", |_, context| {
        context.send(Intent::AskForProbe);
    })
}

pub fn query<S>() -> KeyBinding<S> {
    on(Action::Query, "query", "a query, set or assert", |_, context| {
        context.send(Intent::Prompt(Purpose::Query, String::new()));
    })
}

pub fn edit<S>() -> KeyBinding<S> {
    on(Action::Edit, "edit", "edit the file", |_, context| context.send(Intent::EditFile))
}

pub fn open<S>() -> KeyBinding<S> {
    on(Action::Open, "", "open another protocol", |_, context| context.send(Intent::ListFiles))
}

pub fn filter<S: Screen>() -> KeyBinding<S> {
    on(Action::Filter, "", "filter the pane", |screen, context| {
        let pane = screen.focus().pane;
        match screen.list(pane) {
            Some(list) => {
                context.send(Intent::Prompt(Purpose::Filter(pane.id()), list.filter.clone()));
            }
            None => context.tell(Tone::Plain, "This pane has no list to filter."),
        }
    })
}

/// A screen with a table that may be too wide.
pub trait ScrollsSideways: Sized {
    /// Scrolls to the left or the right, and tells whether the table scrolls at all.
    fn scroll(&mut self, direction: isize, regions: &Regions) -> bool;

    fn sideways_keys() -> [KeyBinding<Self>; 2] {
        fn scroll<S: ScrollsSideways>(screen: &mut S, direction: isize, context: &mut Context<'_>) {
            if !screen.scroll(direction, context.regions) {
                context.tell(Tone::Plain, "No table has columns out of view.");
            }
        }
        [
            on(Action::ScrollLeft, "", "scroll the table left", |it, context| {
                scroll(it, -1, context)
            }),
            on(Action::ScrollRight, "", "scroll the table right", |it, context| {
                scroll(it, 1, context)
            }),
        ]
    }
}

/// The keys of every screen that shows a protocol.
pub fn for_protocols<S>() -> [KeyBinding<S>; 3] {
    [
        on(Action::Write, "write", "write as text or LaTeX", |_, context| {
            context.send(Intent::WriteView);
        }),
        on(Action::Diagnostics, "", "the file's warnings", |_, context| {
            context.send(Intent::ShowWarnings);
        }),
        open(),
    ]
}

/// The keys of a screen that has several panes.
pub fn for_panes<S: Screen>() -> [KeyBinding<S>; 4] {
    [
        on(Action::NextPane, "", "next pane", |screen, _| screen.focus_mut().cycle(true)),
        on(Action::PreviousPane, "", "previous pane", |screen, _| screen.focus_mut().cycle(false)),
        filter(),
        on(Action::Zoom, "", "zoom the pane", |screen, _| screen.focus_mut().is_zoomed ^= true),
    ]
}

/// The keys that end every table: moving, the help and quitting. A screen's own keys for left and
/// right are put in their place among them.
pub fn for_all<S: Screen>(sideways: impl IntoIterator<Item = KeyBinding<S>>) -> Vec<KeyBinding<S>> {
    let mut keys = vec![
        on(Action::Up, "", "up", |screen, context| go(screen, Motion::By(-1), context)),
        on(Action::Down, "", "down", |screen, context| go(screen, Motion::By(1), context)),
    ];
    keys.extend(sideways);
    keys.extend([
        on(Action::PageUp, "", "a page up", |screen, context| turn_page(screen, -1, context)),
        on(Action::PageDown, "", "a page down", |screen, context| turn_page(screen, 1, context)),
        on(Action::First, "", "to the first", |screen, context| go(screen, Motion::FIRST, context)),
        on(Action::Last, "", "to the last", |screen, context| go(screen, Motion::LAST, context)),
        on(Action::Help, "help", "this help", |_, context| context.send(Intent::ToggleHelp)),
        on(Action::Quit, "quit", "quit", |_, context| context.send(Intent::Quit)),
    ]);
    keys
}

fn go<S: Screen>(screen: &mut S, motion: Motion, context: &Context<'_>) {
    screen.go(screen.focus().pane, motion, context);
}

/// Moves by all rows in view but one, which stays to read on from.
fn turn_page<S: Screen>(screen: &mut S, pages: isize, context: &Context<'_>) {
    let rows = context.regions.positions_in_view(screen.focus().pane.id()).saturating_sub(1).max(1);
    go(screen, Motion::By(pages * rows.cast_signed()), context);
}
