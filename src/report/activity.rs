//! What an analysis is doing, in words.

use super::steps;
use super::words::{self, counted};
use crate::analysis::Activity;
use crate::diagnostic::printable;
use crate::protocol::{Output, Protocol, print};

/// What an analysis is doing, for a progress line or after "while at".
pub fn activity(protocol: &Protocol, activity: &Activity) -> String {
    let name = |output: &Output| print::output(protocol, *output);
    let text = match activity {
        Activity::ListingInputs => "listing the inputs".into(),
        Activity::SearchingSize(agents) if protocol.changes_population() => {
            format!("searching from all inputs of {}", counted(agents, "agent"))
        }
        Activity::SearchingSize(agents) => format!("searching all populations of {agents} agents"),
        Activity::SearchingPopulation(agents) => format!("searching a population of {agents}"),
        Activity::FindingQuotient => "looking for states that behave alike".into(),
        Activity::OnQuotient(states) => format!("the fixpoints of a quotient with {states} states"),
        Activity::Reachable => "post*(I)".into(),
        Activity::PlainlyStable(output) => format!("pre*(plainly stable {})", name(output)),
        Activity::Unstable(output) => format!("pre*(not consensus {})", name(output)),
        Activity::CanSettle(output) => format!("pre*(stable {})", name(output)),
        Activity::CanDiverge => "pre*(no stable consensus in reach)".into(),
        Activity::AssertionFixpoints => "the fixpoints of an assertion".into(),
        Activity::SortingInputs => "sorting the inputs by outcome".into(),
        Activity::HoldingToClaim(agents) => {
            format!("holding inputs of {agents} agents to the claim")
        }
        Activity::Describing => {
            format!("writing down the computed {}", words::kind_of_result(protocol))
        }
        Activity::Proving => "looking for a linear proof".into(),
        Activity::RulingOut(agents) => format!("ruling out inputs of up to {agents} agents"),
        Activity::Fitting => {
            format!("fitting a {} to the outputs", words::kind_of_result(protocol))
        }
        Activity::Sampling(agents) => format!("trying random runs of {agents} agents"),
        Activity::FindingRun(agents) => format!("finding a run of {agents} agents"),
        Activity::Round(step, round) => steps::round_title(protocol, step, *round),
        Activity::Repairing(phase, count) => super::repair::activity(*phase, *count),
        Activity::Listing(step) => format!("listing {}", steps::title(protocol, step)),
    };
    printable(&text).into_owned()
}
