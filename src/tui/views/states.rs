//! The States pane.

use ratatui::layout::Rect;

use super::canvas::{Canvas, MARKER, take_top};
use super::text::gap;
use crate::protocol::{Origin, Protocol, StateId};
use crate::sets::Counter;
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::document::Document;
use crate::tui::phrases;
use crate::tui::theme::Tone;
use unicode_width::UnicodeWidthStr;

const OUTPUT: usize = 4;
const HERE: usize = 6;
const LONGEST_INPUT: usize = 12;
/// In place of the input, for a state that no agent can get to.
const UNUSED: &str = "unused";

pub fn name_width(protocol: &Protocol) -> usize {
    protocol.states.iter().map(|name| name.width()).max().unwrap_or(0)
}

fn input_width(protocol: &Protocol) -> usize {
    let names = protocol.inputs.variables.iter().map(|variable| variable.name.width());
    let leaders = protocol.inputs.leaders.iter().map(|(state, _)| source(protocol, state).width());
    let has_names = protocol.inputs.origin == Origin::Input;
    names.filter(|_| has_names).chain(leaders).max().unwrap_or(0).clamp(UNUSED.len(), LONGEST_INPUT)
}

/// The width that it would like, with its border.
pub fn width(document: &Document) -> usize {
    let protocol = &document.protocol;
    let output = if protocol.outputs.is_some() { OUTPUT } else { 0 };
    4 + MARKER + name_width(protocol) + 1 + input_width(protocol) + output + HERE
}

/// Where the agents that start in a state come from.
fn source(protocol: &Protocol, state: StateId) -> String {
    let variables = protocol.inputs.variables.iter().filter(|variable| variable.state == state);
    let has_names = protocol.inputs.origin == Origin::Input;
    let names =
        variables.map(|variable| if has_names { variable.name.clone() } else { "start".into() });
    let leaders = match protocol.inputs.leaders.count(state) {
        0 => None,
        1 => Some("leader".into()),
        several => Some(format!("{several} leaders")),
    };
    names.take(LONGEST_INPUT).chain(leaders).collect::<Vec<_>>().join(",")
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, session: &Session) {
    let (theme, document, protocol) = (canvas.theme, &session.document, &session.document.protocol);
    let framed = canvas.frame(Pane::States, area, "States", "");
    let minterm = session.steps.selected_row().map(|row| &row.minterm);
    let output = if protocol.outputs.is_some() { OUTPUT } else { 0 };
    let flexible = framed.row_width().saturating_sub(output + HERE + 1);
    let name = (name_width(protocol) + 1).min(flexible.saturating_sub(3).max(flexible * 2 / 3));
    let input = (flexible + 1 - name).min(3 * LONGEST_INPUT);
    let cells = |texts: [(Tone, String); 4]| {
        let [a, b, c, d] = texts;
        let mut right = theme.right(c.0, c.1, output);
        right.extend(theme.right(d.0, d.1, HERE));
        let left = [
            theme.left(a.0, a.1, name.saturating_sub(1)),
            vec![gap(1)],
            theme.left(b.0, b.1, input),
        ];
        [left.concat(), right].concat()
    };
    let mut inner = framed.inner;
    let heads = ["", "input", "out", if minterm.is_some() { "here" } else { "" }];
    let heads = cells(heads.map(|head| (Tone::Faint, head.into())));
    canvas.line(take_top(&mut inner, 1), [vec![gap(MARKER)], heads].concat());
    if minterm.is_some() {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, "· any number")]);
    }
    canvas.list(&framed, inner, &session.states, |item| {
        let state = StateId::new(item);
        let (opinion, is_fillable) = (protocol.output(state), document.fillable[item]);
        let here = minterm.map(|minterm| minterm.interval(Counter(item)));
        let asks_for_agents = here.is_some_and(|here| here.least > 0);
        cells([
            (Tone::of_output(opinion), protocol.state_name(state).into()),
            if is_fillable {
                (Tone::Plain, source(protocol, state))
            } else {
                (Tone::Warning, UNUSED.into())
            },
            (Tone::of_output(opinion), opinion.map(|it| it.to_string()).unwrap_or_default()),
            (
                if asks_for_agents { Tone::Strong } else { Tone::Faint },
                here.map(phrases::interval).unwrap_or_default(),
            ),
        ])
    });
}
