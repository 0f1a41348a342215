//! The States pane.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::protocol::{Fields, Origin, Protocol, StateId, print};
use crate::report::explain::walk::Margin;
use crate::report::minterms;
use crate::report::page::{Tone, Toned};
use crate::sets::{Counter, Minterm};
use crate::tui::document::Document;
use crate::tui::screens::steps::{StepsPane, StepsScreen, TraceRow};
use crate::tui::widgets::canvas::{BORDER_ROWS, BORDERS, Canvas, MARKER, take_top};
use crate::tui::widgets::fields;
use crate::tui::widgets::text::gap;

/// The column for a state's output grows with the longest, within these widths.
const OUTPUT: (usize, usize) = (4, 10);
/// The width of the column for a state's bound in the selected minterm.
const HERE: usize = 5;
/// During a linear proof that column has the numbers of the latest move, and is so much wider.
pub const MARGIN: usize = 2;
/// The most columns that the pane asks for to show the inputs.
const LONGEST_INPUT: usize = 12;
/// The most that it gives them if it has room to spare.
const WIDEST_INPUTS: usize = 36;
/// The columns of fields are sized by so many states, and their heads are not cut shorter.
const SAMPLE: usize = 200;
const SHORTEST_HEAD: usize = 2;
/// In place of the input, for a state that no agent can get to.
const UNUSED: &str = "unused";

fn name_width(protocol: &Protocol) -> usize {
    match &protocol.fields {
        Some(fields) => field_columns(fields, usize::MAX).iter().map(|(_, width)| width + 1).sum(),
        None => protocol.states.iter().map(|name| name.width()).max().unwrap_or(0),
    }
}

/// The fields that get a column, each with its width. The longest heads are cut first.
fn field_columns(fields: &Fields, room: usize) -> Vec<(usize, usize)> {
    let states = fields.of_state.len();
    let sample = || (0..states).step_by(states / SAMPLE + 1).chain(states.checked_sub(1));
    let value =
        |field| sample().map(|at| fields::cell(fields, StateId::new(at), field).width()).max();
    let each = fields::varying(fields).into_iter();
    let each: Vec<_> =
        each.map(|at| (at, value(at).unwrap_or(1), fields.declared[at].name.width())).collect();
    let with_heads_up_to = |most: usize| -> Vec<(usize, usize)> {
        each.iter().map(|&(field, value, head)| (field, value.max(head.min(most)))).collect()
    };
    let fits =
        |columns: &Vec<(usize, usize)>| columns.iter().map(|(_, it)| it + 1).sum::<usize>() <= room;
    let longest = each.iter().map(|&(_, _, head)| head).max().unwrap_or(0);
    (SHORTEST_HEAD..=longest)
        .rev()
        .map(with_heads_up_to)
        .find(fits)
        .unwrap_or_else(|| with_heads_up_to(SHORTEST_HEAD))
}

fn output_width(protocol: &Protocol) -> usize {
    let widths = protocol.output_ids().map(|output| print::output(protocol, output).width());
    widths.max().map_or(0, |widest| (widest + 1).clamp(OUTPUT.0, OUTPUT.1))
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
    let output = output_width(protocol);
    BORDERS + MARKER + name_width(protocol) + 1 + input_width(protocol) + output + HERE
}

/// The rows that it would like, with its border and its heads.
pub fn height(document: &Document) -> usize {
    BORDER_ROWS + 1 + document.protocol.states.len()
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
    // So many names overflow the column, which then shows that it is cut.
    names.take(WIDEST_INPUTS).chain(leaders).collect::<Vec<_>>().join(",")
}

/// A state's name, input and output, and its bound in a minterm.
pub fn cells(document: &Document, state: StateId, minterm: Option<&Minterm>) -> [Toned; 4] {
    let protocol = &document.protocol;
    let output = protocol.output(state);
    let here = minterm.map(|minterm| minterm.interval(Counter(state.index())));
    let asks_for_agents = here.is_some_and(|here| here.least > 0);
    let tone_here = if asks_for_agents { Tone::Strong } else { Tone::Faint };
    [
        Tone::of_output(output).text(protocol.state_name(state)),
        if document.fillable[state.index()] {
            Tone::Plain.text(source(protocol, state))
        } else {
            Tone::Warning.text(UNUSED)
        },
        Tone::of_output(output)
            .text(output.map(|it| print::output(protocol, it)).unwrap_or_default()),
        tone_here.text(here.map(minterms::cell).unwrap_or_default()),
    ]
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen) {
    let (theme, document, protocol) = (canvas.theme, &screen.document, &screen.document.protocol);
    let framed = canvas.frame(StepsPane::States, area, "States", "");
    let minterm = screen.trace.selected_minterm().map(|row| &row.minterm);
    let output = output_width(protocol);
    let margin = screen.trace.margin();
    let last =
        HERE + if matches!(screen.trace.row(), TraceRow::LinearProof(_)) { MARGIN } else { 0 };
    let flexible = framed.row_width().saturating_sub(output + last + 1);
    // Names take what they need, but leave a little for the inputs, which get the rest.
    let most = flexible.saturating_sub(3).max(flexible * 2 / 3);
    let by_field = protocol.fields.as_ref().map(|fields| (fields, field_columns(fields, flexible)));
    let name = match &by_field {
        Some((_, columns)) => {
            columns.iter().map(|(_, width)| width + 1).sum::<usize>().min(flexible)
        }
        None => (name_width(protocol) + 1).min(most),
    };
    let input = (flexible + 1 - name).min(WIDEST_INPUTS);
    let row = |id: Option<StateId>, [state, source, says, here]: [Toned; 4]| {
        // A long input takes what a short name leaves.
        let spare =
            if by_field.is_some() { 0 } else { name.saturating_sub(theme.width(&state.text) + 1) };
        let lent = theme.width(&source.text).saturating_sub(input).min(spare);
        let (name, input) = (name - lent, input + lent);
        let names = match &by_field {
            None => theme.left(state.tone, state.text, name.saturating_sub(1)),
            Some((fields, columns)) => {
                let each = columns.iter().flat_map(|&(field, width)| {
                    let head = || fields.declared[field].name.clone();
                    let text = id.map_or_else(head, |id| fields::cell(fields, id, field));
                    [vec![gap(1)], theme.right(state.tone, text, width)].concat()
                });
                theme.clip(each.skip(1).collect(), name.saturating_sub(1))
            }
        };
        let columns = [
            names,
            vec![gap(1)],
            theme.left(source.tone, source.text, input),
            theme.right(says.tone, says.text, output),
            theme.right(here.tone, here.text, last),
        ];
        columns.concat()
    };
    let mut inner = framed.inner;
    let here = minterm.map(|_| "here").or(margin.map(Margin::heading));
    let input_head = ["input", "in"].into_iter().find(|head| head.len() <= input).unwrap_or("");
    let heads = ["", input_head, "out", here.unwrap_or("")];
    let heads = row(None, heads.map(|head| Tone::Faint.text(head)));
    canvas.line(take_top(&mut inner, 1), [vec![gap(MARKER)], heads].concat());
    if minterm.is_some() {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, "· any number")]);
    } else if let Some(margin) = margin {
        canvas.captions(&framed, margin.legends()[0], "");
    }
    canvas.list(&framed, inner, &screen.states, |item| {
        let mut cells = cells(document, StateId::new(item), minterm);
        if let Some(text) = margin.and_then(|margin| margin.beside_state(StateId::new(item))) {
            cells[3] = Tone::New.text(text);
        }
        row(Some(StateId::new(item)), cells)
    });
}
