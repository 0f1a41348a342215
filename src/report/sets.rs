//! A set in words: its minterms, its norms and its smallest member.

use super::minterms;
use super::words::{self, counted};
use crate::analysis::{Cause, SetView};
use crate::protocol::{Configuration, Protocol};

pub const EMPTY: &str = "The set is empty.";

/// A set in counting normal form, one minterm a line, and then its norms. If the list is cut,
/// `how_to_see_more` follows it.
pub fn listed(protocol: &Protocol, view: &SetView, how_to_see_more: &str) -> String {
    let Some(smallest) = &view.smallest else { return format!("false\n\n{EMPTY}\n") };
    let mut text: String = minterm_lines(protocol, view).into_iter().map(|it| it + "\n").collect();
    if !view.is_complete {
        text += &format!("or ...  (the list is cut; {how_to_see_more})\n");
    }
    let smallest = words::configuration(protocol, smallest);
    format!("{text}\n{}; smallest member {smallest}\n", measures(view))
}

/// Each listed minterm as a formula, with `or` before all but the first.
pub fn minterm_lines(protocol: &Protocol, view: &SetView) -> Vec<String> {
    let lines = view.rows.iter().enumerate().map(|(index, row)| {
        let or = if index == 0 { "  " } else { "or" };
        format!("{or} {}", minterms::formula(protocol, &row.minterm))
    });
    lines.collect()
}

/// The answer to an inclusion, as a line.
pub fn inclusion(protocol: &Protocol, witness: Option<&Configuration>) -> String {
    match witness {
        None => "holds: the left set lies in the right one.\n".into(),
        Some(witness) => format!(
            "fails: {} is in the left set and not in the right one, and nothing smaller is.\n",
            words::configuration(protocol, witness)
        ),
    }
}

pub(super) fn each_measure(view: &SetView) -> [String; 3] {
    let minterms = counted(view.rows.len(), "minterm");
    [minterms, format!("L-norm {}", view.l_norm()), format!("U-norm {}", view.u_norm())]
}

/// `3 minterms, L-norm 2, U-norm 0`, for a sentence.
fn measures(view: &SetView) -> String {
    format!("{}{}", if view.is_complete { "" } else { "the first " }, each_measure(view).join(", "))
}

/// A round of a fixpoint in one line, or with no number the one set of another step.
pub fn round(protocol: &Protocol, number: Option<usize>, view: &SetView) -> String {
    let label = number.map(|number| format!("round {number}: ")).unwrap_or_default();
    let Some(smallest) = &view.smallest else { return format!("{label}empty") };
    let Some(smallest_new) = &view.smallest_new else {
        let smallest = words::configuration(protocol, smallest);
        return format!("{label}{}; smallest member {smallest}", measures(view));
    };
    let smallest_new = words::configuration(protocol, smallest_new);
    let new = view.rows.iter().filter(|row| row.cause != Cause::Kept).count();
    let among = if view.is_complete { "" } else { " of them" };
    format!("{label}{}; {new}{among} new, smallest new member {smallest_new}", measures(view))
}
