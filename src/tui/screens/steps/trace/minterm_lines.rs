//! The lines of the Constraint pane: the minterms in the order in which they are shown, those that
//! the round has absorbed, and one line for the rest of each large group of like rows.

use std::collections::BTreeSet;

use super::Trace;
use super::minterm_line::{Mark, MintermLine};
use crate::analysis::Row;
use crate::report::minterms;
use crate::sets::{Counter, Minterm};
use crate::tui::filter::{Filter, states_where};
use crate::tui::worker::ListedRound;

/// The most rows in which a reader can still spot the changes. A longer list starts with them.
const FEW_ROWS: usize = 8;
/// A list is grouped if it is whole and has more rows than these.
const MOST_UNGROUPED: usize = 24;
/// A closed group shows so many rows, and stays open unless that hides at least as many.
const SHOWN_OF_A_GROUP: usize = 3;
/// Among more states than these, writing out every bound of every row is too slow for each key.
const MOST_WRITTEN_OUT: usize = 64;

/// The lines of a listing. Unless it `may_close` groups, all are open; else those are whose first
/// row is among the `opened`, which gains the group that would hide the `selected` line.
fn lines(
    listing: &ListedRound,
    may_close: bool,
    opened: &mut BTreeSet<usize>,
    selected: Option<MintermLine>,
) -> Vec<MintermLine> {
    let rows = listing.view.rows.len();
    let absorbed = (0..listing.absorbed().len()).map(MintermLine::Absorbed);
    let mut all: Vec<_> = (0..rows).map(MintermLine::Row).chain(absorbed).collect();
    if !listing.view.is_complete || all.len() <= FEW_ROWS {
        return all;
    }
    let group = |line: &MintermLine| match *line {
        MintermLine::Row(row) if rows > MOST_UNGROUPED => Some(listing.likeness[row]),
        MintermLine::Row(_) | MintermLine::Absorbed(_) | MintermLine::More { .. } => None,
    };
    let key = |line: &MintermLine| (line.mark(listing), group(line));
    all.sort_by_key(key);
    let mut lines = Vec::new();
    for alike in all.chunk_by(|a, b| key(a) == key(b)) {
        let (shown, rest) = alike.split_at(alike.len().min(SHOWN_OF_A_GROUP));
        lines.extend(shown);
        if let MintermLine::Row(like) = alike[0]
            && group(&alike[0]).is_some()
            && may_close
            && rest.len() >= SHOWN_OF_A_GROUP
        {
            opened.extend(selected.filter(|line| rest.contains(line)).map(|_| like));
            if !opened.contains(&like) {
                lines.push(MintermLine::More { like, hidden: rest.len() });
                continue;
            }
        }
        lines.extend(rest);
    }
    lines
}

impl Trace {
    /// The selected line, if the listing is that of the cursor's place.
    pub fn selected_line(&self) -> Option<MintermLine> {
        self.current_listing().and(self.lines.get(self.minterms.selected()?).copied())
    }

    /// The selected row of the set. An absorbed minterm, or the rest of a group, is none.
    pub fn selected_minterm(&self) -> Option<&Row> {
        let MintermLine::Row(row) = self.selected_line()? else { return None };
        self.current_listing()?.view.rows.get(row)
    }

    /// Lists the rest of a group if its line is selected, and tells whether it is.
    pub fn open_group(&mut self) -> bool {
        let Some(MintermLine::More { like, .. }) = self.selected_line() else { return false };
        self.opened_groups.insert(like);
        self.minterms.cursor = self.minterms.selected().unwrap_or(0);
        self.arrange_lines(None);
        true
    }

    /// Selects a row of the listing, whatever filter or group would hide it.
    pub fn select_listed(&mut self, row: usize) {
        self.minterms.filter.clear();
        self.arrange_lines(Some(MintermLine::Row(row)));
    }

    /// Applies the filter to the minterms that are listed now.
    pub fn refresh_minterms(&mut self) {
        self.arrange_lines(self.lines.get(self.minterms.cursor).copied());
    }

    /// Shows a new listing. A longer one of the same place keeps the selected minterm, and another
    /// starts at the first change.
    pub(super) fn show_listing(&mut self, listing: ListedRound) {
        let old = self.current_listing().zip(self.lines.get(self.minterms.cursor));
        let is_longer = self.current_listing().is_some();
        // Completing a list may drop or regroup rows, and a selection at its top stays there.
        let kept = old.filter(|_| self.minterms.cursor > 0).and_then(|(old, line)| {
            listing.view.rows.iter().position(|row| row.minterm == *line.minterm(old))
        });
        self.opened_groups.clear();
        self.listing = Some(listing);
        self.arrange_lines(kept.map(MintermLine::Row));
        if let (false, Some(listing)) = (is_longer, &self.listing) {
            let changed = self.lines.iter().position(|line| line.mark(listing) != Mark::None);
            self.minterms.cursor = changed.unwrap_or(0);
        }
    }

    fn arrange_lines(&mut self, selected: Option<MintermLine>) {
        let mut list = std::mem::take(&mut self.minterms);
        let (may_close, opened) = (list.filter.is_empty(), &mut self.opened_groups);
        let arranged = self.listing.as_ref().map(|it| lines(it, may_close, opened, selected));
        self.lines = arranged.unwrap_or_default();
        if let Some(at) = self.lines.iter().position(|&line| Some(line) == selected) {
            list.cursor = at;
        }
        // A condition on fields finds the rows that ask for such an agent.
        let states = states_where(&self.document.protocol, &list.filter);
        let asks = |minterm: &Minterm| {
            states.iter().any(|state| minterm.interval(Counter(state.index())).least > 0)
        };
        list.refresh(self.lines.len(), |at, filter| {
            let line = self.lines[at];
            self.listing.as_ref().is_some_and(|listing| asks(line.minterm(listing)))
                || states.is_empty() && self.line_matches(line, filter)
        });
        self.minterms = list;
    }

    /// Whether the filter finds a line by its cells. One that names a state also finds it as a
    /// formula, since the table has the names in its head.
    fn line_matches(&self, line: MintermLine, filter: &Filter) -> bool {
        let (protocol, Some(listing)) = (&self.document.protocol, &self.listing) else {
            return false;
        };
        let (minterm, is_short) =
            (line.minterm(listing), protocol.states.len() <= MOST_WRITTEN_OUT);
        let cells: Vec<String> = if is_short {
            (0..protocol.states.len())
                .map(|at| minterms::cell(minterm.interval(Counter(at))))
                .collect()
        } else {
            let bounds = minterm.bounds().iter().map(|&(_, bound)| bound);
            bounds.filter(|bound| bound.most != Some(0)).map(minterms::cell).collect()
        };
        let cause = self.cause_label(line).map(|label| label.text).unwrap_or_default();
        let shown = format!("{} {} {cause}", line.mark(listing).sign(), cells.join(" "));
        let matches_formula = || {
            matches!(line, MintermLine::Row(row) if filter.matches(&listing.texts[row]))
                || is_short && filter.matches(&minterms::formula(protocol, minterm))
        };
        filter.matches(&shown) || filter.has_name() && matches_formula()
    }
}
