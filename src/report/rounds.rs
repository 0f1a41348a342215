//! The rounds of a fixpoint in words: how large each is, and what it did to the minterms.

use super::page::{Phrase, Tone};
use super::words::{self, counted};
use super::{minterms, sets};
use crate::analysis::{ChangeCounts, Extent, RoundSummary, SetView, StepProgress};
use crate::protocol::{Protocol, StateId, print};
use crate::sets::{Counter, Minterm};

/// The signs of a minterm that a round has added, widened or absorbed.
pub const ADDED: &str = "+";
pub const WIDENED: &str = "↔";
pub const ABSORBED: &str = "-";

/// The heads of the table of rounds. L and U are the norms.
pub const HEADS: [&str; 7] = ["round", "rows", ADDED, WIDENED, ABSORBED, "L", "U"];

/// A larger number of minterms is told by its power of ten.
const MOST_IN_DIGITS: f64 = 99_999.0;
/// Taken off a logarithm, so that rounding cannot make a lower bound too large.
const ROUNDING: f64 = 1e-6;

/// A round's cells under [`HEADS`]. They are empty while it has no summary.
pub fn cells(progress: &StepProgress, round: usize, summary: Option<&RoundSummary>) -> [String; 7] {
    let is_the_rest = progress.ends_at_once && round + 1 == progress.rounds.len();
    let number = if is_the_rest { "rest".into() } else { round.to_string() };
    let [rows, l_norm, u_norm] = match summary.map(|summary| summary.extent) {
        None => Default::default(),
        Some(Extent::Listed { minterms, l_norm, u_norm }) => {
            [minterms.to_string(), l_norm.to_string(), u_norm.to_string()]
        }
        Some(Extent::AtLeast(minimal)) => {
            [at_least(minimal.count), format!("≥{}", minimal.largest_sum), "?".into()]
        }
        Some(Extent::Unknown) => ["many".into(), "?".into(), "?".into()],
    };
    let [added, widened, absorbed] = match summary.filter(|_| round > 0).map(|it| it.changes) {
        None => Default::default(),
        Some(None) => ["?"; 3].map(String::from),
        Some(Some(ChangeCounts { added, widened, absorbed })) => [added, widened, absorbed]
            .map(|count| if count == 0 { String::new() } else { count.to_string() }),
    };
    [number, rows, added, widened, absorbed, l_norm, u_norm]
}

/// `≥512`, or `≥10^33`.
fn at_least(count: f64) -> String {
    if count <= MOST_IN_DIGITS {
        format!("≥{count}")
    } else {
        format!("≥10^{}", (count.log10() - ROUNDING).floor())
    }
}

/// How many rounds have added something to a finished fixpoint: `4 rounds`, or `≥4 rounds` if the
/// last of them stands for all the rest.
pub fn taken(progress: &StepProgress) -> String {
    let rounds = counted(progress.rounds.len().saturating_sub(1), "round");
    format!("{}{rounds}", if progress.ends_at_once { "≥" } else { "" })
}

/// What it means that a fixpoint is finished.
pub fn fixpoint_reached(progress: &StepProgress) -> Phrase {
    let rest = match progress.rounds.len().saturating_sub(1) {
        0 => ": no rule adds anything to round 0.".into(),
        last if progress.ends_at_once => {
            format!(": all the rest after round {} was added at once.", last - 1)
        }
        last => format!(" after {}: one more adds nothing.", counted(last, "round")),
    };
    vec![Tone::Good.text("✓ Fixpoint"), Tone::Plain.text(rest)]
}

/// The size of a set, for the border of a pane. The norms of a partial list would be those of
/// whatever rows come first, so it gets the bounds that hold of the whole set.
pub fn caption(view: &SetView, summary: Option<&RoundSummary>) -> String {
    let listed = view.rows.len();
    match summary.map(|summary| summary.extent) {
        _ if view.is_complete => sets::each_measure(view).join(" · "),
        Some(Extent::AtLeast(minimal)) => {
            let all =
                if minimal.count > listed as f64 { at_least(minimal.count) } else { "more".into() };
            format!("partial: {listed} of {all} rows · L-norm ≥{}", minimal.largest_sum)
        }
        Some(Extent::Listed { .. } | Extent::Unknown) | None => {
            format!("partial: the first {}", counted(listed, "minterm"))
        }
    }
}

/// The order of a partial list.
pub fn order(starts_with_new_rows: bool) -> &'static str {
    if starts_with_new_rows {
        "Some new rows come first, then those of the fewest agents."
    } else {
        "The rows of the fewest agents come first."
    }
}

/// `Widened: round 0 had q[2] = 0.`
pub fn widened(protocol: &Protocol, round: usize, before: &Minterm, after: &Minterm) -> Phrase {
    let bound = |counter: Counter| {
        let name = print::state(protocol, StateId::new(counter.0));
        minterms::on_screen(&name, before.interval(counter))
    };
    let bounds =
        words::joined_or(before.differences(after).into_iter().map(bound).collect(), ", ", "");
    vec![Tone::Plain.text(format!("Widened: round {} had {bounds}.", round.saturating_sub(1)))]
}

/// On a minterm of the round before that is gone.
pub fn absorbed(round: usize) -> Phrase {
    let before = round.saturating_sub(1);
    vec![
        Tone::Plain
            .text(format!("Absorbed: round {before} had this row. The others cover it now.")),
    ]
}

/// On a minterm that is new to the list, although none of its members is new.
pub fn regrouped(round: usize) -> Phrase {
    let before = round.saturating_sub(1);
    vec![Tone::Plain.text(format!("Round {before} had all of this row, spread over others."))]
}

/// The line that stands for the rest of a group of like rows.
pub fn more_like_these(hidden: usize, minterm: &Minterm) -> String {
    format!("{hidden} more like these, of {}", counted(minterm.l_norm(), "agent"))
}

/// What the rows of a group have in common.
pub fn likeness(minterm: &Minterm) -> String {
    let agents = counted(minterm.l_norm(), "agent");
    format!("These rows have the same bounds, on other states. Each asks for {agents}.")
}
