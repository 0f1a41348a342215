//! The rows and members of a step's set: why one is there, and an example.

use super::titles::subject;
use crate::analysis::{Cause, ProofStep, Row};
use crate::protocol::{Configuration, Direction, Protocol, Rule, print};
use crate::report::page::{Phrase, Tone};
use crate::report::words;

/// Why a minterm is in a round of a fixpoint. `cause` is that of the minterm, if there is one.
pub fn why_in_round(
    protocol: &Protocol,
    step: &ProofStep,
    round: usize,
    cause: Option<Cause>,
) -> Phrase {
    let is_forward = step.direction() == Some(Direction::Forward);
    let Some(before) = round.checked_sub(1) else {
        let seed = subject(protocol, step);
        let way = if is_forward { "it leads to" } else { "leads into it" };
        let text = format!("Round 0 is {seed} itself. Each round adds what {way}.");
        return vec![Tone::Plain.text(text)];
    };
    let (rules, verb) = match cause {
        // A rule over fields would fill three lines.
        Some(Cause::Rule(rule)) if protocol.fields.is_some() => {
            let Rule { name, line, .. } = protocol.rule(rule);
            let line = line.map(|line| format!(" of line {line}")).unwrap_or_default();
            (format!("{}{line}", name.as_deref().unwrap_or("A rule")), "leads")
        }
        Some(Cause::Rule(rule)) => {
            let name = print::label(protocol.rule(rule).name.as_deref());
            (name + &words::rule_with_arrow(protocol, rule), "leads")
        }
        Some(Cause::SeveralRules) => ("Several rules in a row".into(), "lead"),
        Some(Cause::Kept) => {
            return vec![Tone::Faint.text(format!("Round {before} had this minterm already."))];
        }
        None => return Phrase::new(),
    };
    let rest = if is_forward {
        format!(" {verb} from round {before} to here.")
    } else {
        format!(" {verb} from here into round {before}.")
    };
    vec![Tone::New.text(rules), Tone::Plain.text(rest)]
}

/// A smallest member of a whole set. One that is too small for any two agents to meet gives way
/// to the smallest `of_two`, if there is one.
pub fn smallest_member(
    protocol: &Protocol,
    member: &Configuration,
    of_two: Option<&Configuration>,
) -> Phrase {
    let lead = if of_two.is_some() { " of two agents or more: " } else { " " };
    example(protocol, format!("Smallest member{lead}"), of_two.unwrap_or(member))
}

/// A smallest member of one row: of what the round added to it, if it added anything.
pub fn example_of_row(protocol: &Protocol, row: &Row) -> Phrase {
    let of_two = row.example_of_two(protocol).filter(|_| row.cause == Cause::Kept);
    let lead = match (&of_two, row.cause) {
        (Some(_), _) => "With two agents, a member of this row: ",
        (None, Cause::Kept) => "Smallest member of this row: ",
        (None, Cause::Rule(_) | Cause::SeveralRules) => "Smallest new member of this row: ",
    };
    example(protocol, lead.into(), &of_two.unwrap_or_else(|| row.example(protocol)))
}

fn example(protocol: &Protocol, lead: String, member: &Configuration) -> Phrase {
    let text = words::configuration(protocol, member);
    let (text, remark) = match member.agents() {
        0 => ("the empty configuration".into(), ""),
        1 => (text, ", a lone agent"),
        _ => (text, ""),
    };
    vec![Tone::Faint.text(lead), Tone::Plain.text(text), Tone::Faint.text(remark)]
}
