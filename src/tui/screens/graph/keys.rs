//! The keys of the graphs.

use super::layout::ACROSS;
use super::{GraphPane, GraphScreen};
use crate::report::words;
use crate::tui::component::keys::{self, on};
use crate::tui::component::{Context, Destination, Intent, KeyBinding, Purpose};
use crate::tui::keymap::Action;

pub fn table(screen: &GraphScreen) -> Vec<KeyBinding<GraphScreen>> {
    let on = on::<GraphScreen>;
    let has_variables = !screen.document.protocol.inputs.variables.is_empty();
    let (next, enter) = match screen.focus.pane {
        GraphPane::Configurations | GraphPane::Meaning => ("step", "ending"),
        GraphPane::Inputs => ("step", "its graph"),
        GraphPane::Protocol => ("next state", ""),
    };
    let [next_pane, previous_pane, _, zoom] = keys::for_panes();
    let mut table = vec![
        on(Action::Next, next, "a step of a fair run; the next state", step),
        on(Action::Enter, enter, "to the next ending", enter_pane),
        on(Action::Input, "input", "type another input", ask_for_input).hinted_if(has_variables),
        next_pane.hinted_as("pane"),
        zoom.hinted_as("zoom"),
        keys::close(),
        on(Action::Faster, "more", "one agent more", |screen, context| resize(screen, 1, context))
            .hinted_if(has_variables),
        on(Action::Slower, "fewer", "one agent fewer", |screen, context| {
            resize(screen, -1, context)
        })
        .hinted_if(has_variables),
        on(Action::Sandbox, "sandbox", "the sandbox from here", open_sandbox),
        on(Action::Back, "back", "a step back; the state before", back),
        on(Action::ScrollLeft, "", "scroll left", |screen, _| scroll(screen, -1)),
        on(Action::ScrollRight, "", "scroll right", |screen, _| scroll(screen, 1)),
        previous_pane,
        keys::counterexample(),
        on(Action::Map, "", "this input on the map", |screen, context| {
            context.show(Destination::Map(screen.input().cloned()));
        }),
        keys::probe().hinted_if(false),
        keys::query().hinted_if(false),
        keys::edit(),
    ];
    table.extend(keys::for_protocols());
    table.extend(keys::for_all([
        on(Action::Left, "", "left", |screen, _| go_sideways(screen, false)),
        on(Action::Right, "", "right", |screen, _| go_sideways(screen, true)),
    ]));
    table
}

fn step(screen: &mut GraphScreen, context: &mut Context<'_>) {
    let protocol = &screen.document.protocol;
    match (screen.explained, &mut screen.diagram, &mut screen.input_graph) {
        (GraphPane::Protocol, Some(diagram), _) => diagram.step(protocol, true),
        (GraphPane::Protocol, None, _) | (_, _, None) => {}
        (_, _, Some(view)) => {
            if !view.step(protocol) {
                let is_known = view.drawn.graph.is_expanded(view.node());
                let why = if is_known { "No rule can fire here." } else { "The search ends here." };
                context.warn(format!(
                    "{why} {} goes to the start.",
                    context.keymap.name(Action::First)
                ));
            }
        }
    }
}

fn back(screen: &mut GraphScreen, _: &mut Context<'_>) {
    let protocol = &screen.document.protocol;
    match (screen.explained, &mut screen.diagram, &mut screen.input_graph) {
        (GraphPane::Protocol, Some(diagram), _) => diagram.step(protocol, false),
        (GraphPane::Protocol, None, _) | (_, _, None) => {}
        (_, _, Some(view)) => view.back(protocol),
    }
}

fn enter_pane(screen: &mut GraphScreen, context: &mut Context<'_>) {
    let was_on_inputs = screen.focus.pane == GraphPane::Inputs;
    screen.focus.pane = GraphPane::Configurations;
    if let Some(view) = screen.input_graph.as_mut().filter(|_| !was_on_inputs)
        && !view.next_ending(&screen.document.protocol)
    {
        context.warn("The part that was searched has no ending. Try a smaller input.");
    }
}

fn ask_for_input(screen: &mut GraphScreen, context: &mut Context<'_>) {
    let protocol = &screen.document.protocol;
    if protocol.inputs.variables.is_empty() {
        return context.warn("The protocol has no input variables.");
    }
    let typed = screen.input().map(|input| words::input_as_typed(protocol, input));
    context.send(Intent::Prompt(Purpose::GoTo, typed.unwrap_or_default()));
}

fn resize(screen: &mut GraphScreen, by: i64, context: &mut Context<'_>) {
    match screen.inputs.resized(&screen.document.protocol, by) {
        Some(input) => screen.inputs.select(input),
        None => context.warn(format!(
            "With one agent {} this is no input. {} lets you type one.",
            if by > 0 { "more" } else { "fewer" },
            context.keymap.name(Action::Input)
        )),
    }
}

fn open_sandbox(screen: &mut GraphScreen, context: &mut Context<'_>) {
    let steps = screen.input_graph.as_ref().map(|view| view.drawn.run_to(view.node()).steps);
    context.show(match screen.input() {
        Some(input) => Destination::SandboxFrom(input.clone(), steps.unwrap_or_default()),
        None => Destination::Sandbox,
    });
}

fn scroll(screen: &mut GraphScreen, direction: isize) {
    if let Some(view) = screen.view(screen.explained) {
        view.picture().scroll_sideways(direction);
    }
}

/// A part that is drawn stays as it is, so that the user can choose among its nodes.
fn go_sideways(screen: &mut GraphScreen, is_forward: bool) {
    if let Some(picture) = screen.view(screen.explained).map(|view| view.picture())
        && let Some(id) = picture.beside(ACROSS, is_forward)
    {
        picture.select(id);
    }
}
