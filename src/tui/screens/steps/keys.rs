//! The keys of the steps, and what to say when one has no effect.

use super::trace::{Advance, MintermLine, NoEffect, TraceRow};
use super::{StepsPane, StepsScreen};
use crate::analysis::Question;
use crate::tui::component::keys::{self, ScrollsSideways, on};
use crate::tui::component::{
    Context, Destination, GraphOf, Intent, KeyBinding, ProtocolScreen, Screen, VerdictState,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;

pub fn table(screen: &StepsScreen, verdict: &VerdictState) -> Vec<KeyBinding<StepsScreen>> {
    let on = on::<StepsScreen>;
    let can_step = !matches!(screen.trace.row(), TraceRow::Verdict);
    let is_choosing_a_rule = screen.focus.pane == StepsPane::Transitions;
    let witness = screen.witness_hint(verdict);
    let is_working = verdict.is_wanted() || screen.trace.is_working() || screen.autoplay.is_on;
    let is_in_a_round = screen.trace.row().set().is_some() && screen.trace.marks_new_minterms();
    let play = if screen.autoplay.is_on { "pause" } else { "play" };
    // Esc stops work before it drops a filter or the zoom. The numbers of the rounds are work that
    // nobody has asked for, so those it stops last.
    let is_plain = !screen.focus.is_zoomed
        && screen.list(screen.focus.pane).is_none_or(|list| list.filter.is_empty());
    let is_working = is_working || is_plain && screen.trace.wanted(true).is_some();
    let cancel = if is_working { on(Action::Cancel, "", "", stop_work) } else { keys::close() };
    let mut table = vec![
        on(Action::Next, next_hint(screen), "one round, or the next step", |screen, _| {
            screen.trace.advance(Advance::Next);
        })
        .hinted_if(can_step),
        on(Action::Enter, enter_hint(screen, can_step), "finish; use the selection", enter),
        on(Action::Run, "run all", "run to the verdict", |screen, _| screen.trace.run())
            .hinted_if(can_step),
        on(Action::Why, "why", "why the row is here, or the proof", StepsScreen::ask_why)
            .hinted_if(
                screen.reason_in_view().is_some() || screen.linear_proof_of_verdict().is_some(),
            ),
        on(Action::Back, "back", "go back one round", |screen, _| screen.trace.back()),
        on(Action::Play, play, "play the rounds, or pause", StepsScreen::toggle_play)
            .hinted_if(can_step),
        on(Action::Fire, "fire rule", "fire only the selected rule", fire).hinted_if(is_in_a_round),
        on(Action::Restart, "restart", "start over, with no verdict", |_, context| {
            context.send(Intent::Restart);
        })
        .hinted_if(!can_step),
        on(Action::Switch, "off/on", "switch the rule off or on", |screen, context| {
            context.send(Intent::SwitchRule(screen.rule_in_view()));
        })
        .hinted_if(is_choosing_a_rule),
        KeyBinding {
            act: StepsScreen::ask_for_witness,
            ..keys::counterexample().hinted_as(witness)
        },
        keys::repair().hinted_if(verdict.fails(&screen.document.protocol)),
        keys::query(),
        keys::probe(),
        keys::map(),
        KeyBinding { act: open_graph, ..keys::graph() }
            .hinted_as(if screen.trace.selected_size().is_some() { "its inputs" } else { "graph" }),
        on(Action::Sandbox, "sandbox", "the sandbox", |screen, context| {
            context.show(screen.trace.sandbox_of_move().unwrap_or(Destination::Sandbox));
        }),
        on(Action::Remove, "", "remove the selected query", remove),
        cancel.called("", "stop work, filter or zoom"),
        keys::edit(),
    ];
    table.extend(keys::for_protocols());
    table.extend(keys::for_panes());
    table.extend(StepsScreen::sideways_keys());
    table.extend([
        on(Action::Faster, "", "play faster", |screen, _| screen.autoplay.faster()),
        on(Action::Slower, "", "play slower", |screen, _| screen.autoplay.slower()),
    ]);
    table.extend(keys::for_all([
        on(Action::Left, "", "an earlier round", |screen, _| screen.trace.browse_back()),
        on(Action::Right, "", "a later round", |screen, _| screen.trace.browse_forward()),
    ]));
    // Here the key for the first row has a second use. It keeps its place in the help.
    for binding in table.iter_mut().filter(|binding| binding.label.action == Action::First) {
        *binding = on(Action::First, "", "first; twice: round 0", StepsScreen::go_to_first);
    }
    table
}

fn next_hint(screen: &StepsScreen) -> &'static str {
    match screen.trace.row() {
        TraceRow::LinearProof(_) => "next",
        TraceRow::Sizes(_) => "next size",
        TraceRow::Set(_) | TraceRow::Verdict => "round",
    }
}

/// Opens the size under the cursor, or else the graphs as they were left.
fn open_graph(screen: &mut StepsScreen, context: &mut Context<'_>) {
    context.show(Destination::Graph(screen.trace.selected_size().map(GraphOf::Size)));
}

fn enter_hint(screen: &StepsScreen, can_step: bool) -> &'static str {
    match (screen.focus.pane, screen.trace.selected_line()) {
        (StepsPane::States, _) => "its rules",
        (StepsPane::Transitions, _)
            if screen.trace.row().set().is_some() && screen.trace.marks_new_minterms() =>
        {
            "fire"
        }
        (StepsPane::Transitions, _) => "",
        (StepsPane::Constraint, Some(MintermLine::More { .. })) => "list them",
        (StepsPane::Constraint | StepsPane::Trace, _) if can_step => "finish",
        (StepsPane::Constraint | StepsPane::Trace, _) => "",
    }
}

/// Finds the rules of a state, fires a rule, opens a group of rows, or else finishes the step.
fn enter(screen: &mut StepsScreen, context: &mut Context<'_>) {
    match screen.focus.pane {
        StepsPane::States => {
            if let Some(state) = screen.states.selected() {
                let name = screen.document.protocol.states[state].clone();
                screen.filter(StepsPane::Transitions, &name);
                screen.focus.pane = StepsPane::Transitions;
            }
        }
        StepsPane::Transitions => fire(screen, context),
        StepsPane::Constraint if screen.trace.open_group() => {}
        StepsPane::Constraint | StepsPane::Trace => screen.trace.advance(Advance::Finish),
    }
}

fn stop_work(_: &mut StepsScreen, context: &mut Context<'_>) {
    context.send(Intent::StopWork);
    context.warn("Stopped.");
}

fn fire(screen: &mut StepsScreen, context: &mut Context<'_>) {
    match screen.rule_in_view() {
        Some(rule) => screen.trace.advance(Advance::Fire(rule)),
        None => context.warn("No rule is selected in Transitions."),
    }
}

fn remove(screen: &mut StepsScreen, context: &mut Context<'_>) {
    if !screen.trace.remove_query() {
        let assertion = screen.trace.row().question().and_then(Question::assertion);
        context.send(Intent::RemoveAssertion(assertion));
    }
}

/// Why a key had no effect, and which keys would have one.
pub fn explain(no_effect: NoEffect, document: &Document, context: &Context<'_>) -> String {
    let key = |action| context.keymap.name(action);
    match no_effect {
        NoEffect::AtTheEnd if context.verdict.has_runs() => format!(
            "This is the last step. {} plays the run, {} edits the file, {} goes back.",
            key(Action::Counterexample),
            key(Action::Edit),
            key(Action::Back)
        ),
        NoEffect::AtTheEnd => format!(
            "This is the last step. {} goes back, {} maps the inputs, {} asks a query.",
            key(Action::Back),
            key(Action::Map),
            key(Action::Query)
        ),
        NoEffect::NoFixpoint => "Only a pre* or a post* fires rules.".into(),
        NoEffect::FixpointIsComplete => format!(
            "This fixpoint is complete. {} goes back to a round to fire in.",
            key(Action::Back)
        ),
        NoEffect::AddsNothing(rule) => {
            format!("{} adds nothing to this round.", document.rule_label(rule))
        }
    }
}
