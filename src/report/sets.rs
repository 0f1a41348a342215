//! Sets, rounds and population sizes as text, for `eval` and `--trace`.

use super::words::{self, counted};
use crate::analysis::SizeSummary;
use crate::analysis::walk::{Cause, Progress, SetView, Step};
use crate::protocol::{Configuration, Protocol};

/// A set in counting normal form, one minterm a line, and then its norms. If the list is cut,
/// `how_to_see_more` follows it.
pub fn set(protocol: &Protocol, view: &SetView, how_to_see_more: &str) -> String {
    let lines = view.rows.iter().enumerate().map(|(index, row)| {
        format!(
            "{} {}\n",
            if index == 0 { "  " } else { "or" },
            words::minterm(protocol, &row.minterm)
        )
    });
    let mut text: String = lines.collect();
    let Some(smallest) = &view.smallest_new else { return "false\n\nThe set is empty.\n".into() };
    if !view.is_complete {
        text += &format!("or ...  (the list is cut; {how_to_see_more})\n");
    }
    format!(
        "{text}\n{}; smallest member {}\n",
        measures(view),
        words::configuration(protocol, smallest)
    )
}

pub fn inclusion(protocol: &Protocol, witness: Option<&Configuration>) -> String {
    match witness {
        None => "holds: the left set lies in the right one.\n".into(),
        Some(witness) => format!(
            "fails: {} is in the left set and not in the right one, and nothing smaller is.\n",
            words::configuration(protocol, witness)
        ),
    }
}

fn measures(view: &SetView) -> String {
    let minterms = counted(view.rows.len(), "minterm");
    let cut = if view.is_complete { "" } else { "the first " };
    format!("{cut}{minterms}, L-norm {}, U-norm {}", view.l_norm(), view.u_norm())
}

pub fn step_heading(number: usize, step: &Step) -> String {
    format!("\n{number}. {}\n   {}\n", step.title, step.meaning)
}

/// A round of a fixpoint, or with no number the one set of another step.
pub fn round(protocol: &Protocol, number: Option<usize>, view: &SetView) -> String {
    let label = number.map(|number| format!("round {number}: ")).unwrap_or_default();
    let Some(smallest) = &view.smallest_new else { return format!("   {label}empty\n") };
    let smallest = words::configuration(protocol, smallest);
    let new = view.rows.iter().filter(|row| row.cause != Cause::Kept).count();
    if number.is_none_or(|number| number == 0) {
        format!("   {label}{}; smallest member {smallest}\n", measures(view))
    } else {
        format!("   {label}{}; {new} new, smallest new member {smallest}\n", measures(view))
    }
}

pub fn step_ending(step: &Step, progress: &Progress) -> &'static str {
    match progress.passed {
        Some(true) => "   passed\n",
        Some(false) => "   failed\n",
        None if step.fixpoint().is_some() => "   another round adds nothing\n",
        None => "",
    }
}

pub fn population_size(size: &SizeSummary) -> String {
    let SizeSummary { agents, inputs, configurations, bottom_components } = *size;
    format!(
        "{}: {}, {}, {}\n",
        counted(agents, "agent"),
        counted(inputs, "input"),
        counted(configurations, "configuration"),
        counted(bottom_components, "bottom component"),
    )
}
