//! The columns that some minterms need, before it is known how much room there is.

use crate::protocol::{Protocol, StateId};
use crate::report::minterms;
use crate::report::page::Tone;
use crate::sets::{Counter, Interval, Minterm};
use crate::tui::theme::Theme;
use crate::tui::widgets::fields;

/// Fewer constant columns take no more room than the one that would stand for them.
const FEWEST_TO_FOLD: usize = 4;
/// The head of the column that stands for the folded ones.
const OTHERS: &str = "others";
/// A longer name of a family does not fit in front of the heads, and gets a line of its own.
const LONGEST_CAPTION: usize = 5;

/// A column for each state, measured over all rows of a table. Making it reads every bound, so
/// keep it while a long list stays the same.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) all: Vec<Column>,
    /// The same with one last column in place of the many that have one bound in every row.
    pub(super) folded: Option<Vec<Column>>,
    /// What stands in front of each line of the stacked heads.
    pub(super) captions: Vec<String>,
    /// Whether the heads are stacked however much room there is, as they are for fields.
    pub(super) is_always_stacked: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// The state, or for the folded states the first of them.
    pub counter: Counter,
    pub name: String,
    /// The name in pieces, one for each line of the stacked heads.
    pub pieces: Vec<String>,
    pub tone: Tone,
    pub widest_cell: Widest,
    /// The widest cell that shows a change, as in `0→·`.
    pub widest_change: Widest,
}

/// The width of the widest of some texts, with glyphs and in ASCII.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Widest([usize; 2]);

impl Widest {
    fn include(&mut self, text: &str) {
        for (widest, ascii) in self.0.iter_mut().zip([false, true]) {
            *widest = Theme { ascii, ..Theme::default() }.width(text).max(*widest);
        }
    }

    pub fn on(self, theme: Theme) -> usize {
        self.0[usize::from(theme.ascii)]
    }
}

/// What the rows have in one column.
#[derive(Clone, Copy, Default)]
struct Seen {
    latest: Option<Interval>,
    /// The rows that bound the state.
    bounded: usize,
    varies: bool,
}

impl Columns {
    pub fn of<'m>(protocol: &Protocol, rows: impl IntoIterator<Item = &'m Minterm>) -> Self {
        Self::with_changes(protocol, rows, [])
    }

    /// Also leaves room for rows that show what they were before, given as `(before, after)`.
    pub fn with_changes<'m>(
        protocol: &Protocol,
        rows: impl IntoIterator<Item = &'m Minterm>,
        changes: impl IntoIterator<Item = (&'m Minterm, &'m Minterm)>,
    ) -> Self {
        let (captions, pieces) = stacked_names(protocol);
        let each = protocol.state_ids().zip(pieces);
        let mut all: Vec<_> = each.map(|(q, pieces)| Column::new(protocol, q, pieces)).collect();
        let (mut seen, mut count) = (vec![Seen::default(); all.len()], 0);
        for row in rows {
            count += 1;
            for &(Counter(at), bound) in row.bounds() {
                let seen = &mut seen[at];
                seen.bounded += 1;
                if seen.latest != Some(bound) {
                    seen.varies = seen.latest.replace(bound).is_some();
                    all[at].widest_cell.include(&minterms::cell(bound));
                }
            }
        }
        for (before, after) in changes {
            for counter in before.differences(after) {
                let change = minterms::change(before.interval(counter), after.interval(counter));
                all[counter.0].widest_change.include(&change);
                seen[counter.0].varies = true;
            }
        }
        let constant = |seen: &Seen| {
            let is_constant = !seen.varies && [0, count].contains(&seen.bounded);
            is_constant.then_some(seen.latest.unwrap_or(Interval::ANY))
        };
        let folded = fold(&all, &seen.iter().map(constant).collect::<Vec<_>>());
        Self { all, folded, captions, is_always_stacked: protocol.fields.is_some() }
    }
}

impl Column {
    fn new(protocol: &Protocol, state: StateId, pieces: Vec<String>) -> Self {
        Self {
            counter: Counter(state.index()),
            name: protocol.state_name(state).into(),
            pieces,
            tone: Tone::of_output(protocol.output(state)),
            widest_cell: Widest([1, 1]),
            widest_change: Widest::default(),
        }
    }
}

/// Puts one column in place of those that are always 0, or of those that are never bounded,
/// whichever are more.
fn fold(all: &[Column], constants: &[Option<Interval>]) -> Option<Vec<Column>> {
    let count = |bound| constants.iter().filter(|&&it| it == Some(bound)).count();
    let bound = [Interval::exactly(0), Interval::ANY].into_iter().max_by_key(|&it| count(it))?;
    if count(bound) < FEWEST_TO_FOLD {
        return None;
    }
    let is_folded = |column: &&Column| constants[column.counter.0] == Some(bound);
    let first = all.iter().find(is_folded)?;
    let mut pieces = vec![String::new(); first.pieces.len() - 1];
    pieces.push(OTHERS.into());
    let others = Column { name: OTHERS.into(), pieces, tone: Tone::Faint, ..first.clone() };
    Some(all.iter().filter(|column| !is_folded(column)).cloned().chain([others]).collect())
}

/// A caption for each line of the stacked heads, and for each state its piece on each line.
fn stacked_names(protocol: &Protocol) -> (Vec<String>, Vec<Vec<String>>) {
    if let Some(fields) = &protocol.fields {
        let shown = fields::varying(fields);
        let pieces =
            |state| shown.iter().map(|&field| fields::cell(fields, state, field)).collect();
        let captions = shown.iter().map(|&field| fields.declared[field].name.clone());
        return (captions.collect(), protocol.state_ids().map(pieces).collect());
    }
    let mut names: Vec<Vec<&str>> = protocol.states.iter().map(|name| pieces(name)).collect();
    let mut caption = String::new();
    if let Some(family) = only_family(protocol, &names) {
        caption = format!("{family}[");
        names.iter_mut().for_each(|pieces| _ = pieces.remove(0));
    }
    let lines = names.iter().map(Vec::len).max().unwrap_or(1);
    let mut captions = vec![String::new(); lines];
    captions[0] = caption;
    let at_the_bottom = |pieces: Vec<&str>| {
        std::iter::repeat_n("", lines - pieces.len()).chain(pieces).map(String::from).collect()
    };
    (captions, names.into_iter().map(at_the_bottom).collect())
}

/// The short name that all states share in front of their indices, if there is one.
fn only_family<'n>(protocol: &Protocol, names: &[Vec<&'n str>]) -> Option<&'n str> {
    let first =
        names.first().filter(|first| first.len() > 1 && first[0].len() <= LONGEST_CAPTION)?;
    let is_like_first = |pieces: &Vec<&str>| pieces.len() == first.len() && pieces[0] == first[0];
    let have_indices = protocol.states.iter().all(|name| name.ends_with(']'));
    (have_indices && names.iter().all(is_like_first)).then_some(first[0])
}

/// `a[1,2]` as `a`, `1` and `2`; `has_token` as `has_` and `token`; any other name whole.
fn pieces(name: &str) -> Vec<&str> {
    if let Some((family, indices)) = name.strip_suffix(']').and_then(|it| it.split_once('['))
        && !family.is_empty()
    {
        return [family].into_iter().chain(indices.split(',')).collect();
    }
    match name.trim_end_matches('_').rfind('_') {
        Some(at) => vec![&name[..=at], &name[at + 1..]],
        None => vec![name],
    }
}
