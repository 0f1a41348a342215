//! Why something is undecided or has stopped, how far it got, and what would take it further.

use super::words::{self, counted};
use super::{growth, steps};
use crate::analysis::{Activity, LinearAttempt, MethodKind, Obstacle, Reason, Undecided};
use crate::budget::Stop;
use crate::diagnostic::printable;
use crate::machine;
use crate::protocol::{Output, Protocol, print};

/// The advice for a search by size that has ended without an answer.
pub const LARGER_SIZES: &str = "--up-to N goes further.";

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

/// Which limit ended a computation, and at what step.
pub fn stopped(protocol: &Protocol, stop: Stop, at: Option<&Activity>) -> String {
    match at {
        None => stop.to_string(),
        Some(at) => format!("{stop}, while at: {}", activity(protocol, at)),
    }
}

/// The flag that raises the limit behind a stop, if the user has one.
pub fn flag(stop: Stop) -> Option<&'static str> {
    match stop {
        Stop::Time => Some("--timeout"),
        Stop::Memory => machine::binding_limit().is_none().then_some("--max-memory"),
        Stop::Cancelled | Stop::Work | Stop::Overflow | Stop::Threads => None,
    }
}

/// A stop and its remedy, short enough for the explorer's bottom line.
pub fn stop_notice(protocol: &Protocol, stop: Stop, at: Option<&Activity>) -> String {
    // In the explorer, only a fixpoint that may not end has a limit on its work.
    if stop == Stop::Work && !protocol.is_immediate_observation() {
        let sure = words::sentence(fixpoints_that_end(protocol));
        return format!("A fixpoint keeps growing, and may never end. {sure}");
    }
    let advice = flag(stop).map(|flag| format!(" {flag} raises it.")).unwrap_or_default();
    words::sentence(&stopped(protocol, stop, at)) + &advice
}

/// What the search for a witness has come to: `no failure up to 12 agents`, where `sought` is
/// `failure`, or the input that seems to be one.
pub fn searched(protocol: &Protocol, sought: &str, undecided: &Undecided) -> String {
    match (&undecided.unconfirmed, undecided.checked_up_to) {
        (Some(input), _) => {
            format!("an unconfirmed {sought}, with {}", words::input(protocol, input))
        }
        (None, Some(agents)) => format!("no {sought} up to {}", counted(agents, "agent")),
        (None, None) => format!("no {sought} so far"),
    }
}

/// Why there is no answer, as a sentence without its full stop.
pub fn why_undecided(protocol: &Protocol, undecided: &Undecided) -> String {
    causes_of_undecided(protocol, undecided).join("; ")
}

/// The same in parts, which several questions may share: the reason, and any growth without end.
pub fn causes_of_undecided(protocol: &Protocol, undecided: &Undecided) -> Vec<String> {
    let growth = undecided.endless.as_ref().map(|it| growth::endless(protocol, it));
    [reason(protocol, undecided)].into_iter().chain(growth).collect()
}

fn reason(protocol: &Protocol, undecided: &Undecided) -> String {
    let no_proof = undecided.linear.as_ref().map(|attempt| match attempt {
        LinearAttempt::Open { .. } => "the linear proof has an open case",
        LinearAttempt::OutOfWork => "no linear proof was found within the usual work",
        LinearAttempt::TooLarge => "the linear proof grew too large",
        LinearAttempt::NoPredicate if !protocol.is_binary() => {
            "no cases were found that fit the outputs"
        }
        LinearAttempt::NoPredicate => "no predicate was found that fits the outputs",
    });
    match &undecided.reason {
        Reason::SearchOnly(cause) => {
            let cause = match cause {
                Obstacle::GeneralRule(_) => "the protocol is not immediate observation".into(),
                other => obstacle(protocol, *other),
            };
            let no_proof = no_proof.map(|words| format!(" and {words}")).unwrap_or_default();
            format!("{cause}{no_proof}, so it is searched size by size")
        }
        Reason::Restricted(MethodKind::Search, _) => {
            "a search by size proves nothing of larger populations".into()
        }
        Reason::Restricted(MethodKind::Sets, cause) => {
            let cause = cause.map(|cause| format!(", since {}", obstacle(protocol, cause)));
            format!("counting sets do not decide it{}", cause.unwrap_or_default())
        }
        Reason::Restricted(MethodKind::Linear, _) => {
            no_proof.unwrap_or("no linear proof was found").into()
        }
        Reason::Unbounded => {
            let need = "a proof about fair runs needs every input to reach finitely many \
                        configurations";
            match undecided.endless {
                Some(_) => need.into(),
                None => format!("{need}, and no positive weights were found that no rule raises"),
            }
        }
        Reason::Stopped(stop, at) => {
            let input = undecided.unconfirmed.as_ref().map(|input| words::input(protocol, input));
            let input = input.map(|input| format!(", from {input}")).unwrap_or_default();
            stopped(protocol, *stop, at.as_deref()) + &input
        }
        Reason::FailedCheck => {
            "an answer did not pass its check, which is a fault in iotui; please report it".into()
        }
    }
}

/// What would take an undecided question further, in sentences.
pub fn advice(undecided: &Undecided) -> Vec<String> {
    let of_reason = match undecided.reason {
        Reason::SearchOnly(_) | Reason::Unbounded if undecided.endless.is_some() => None,
        Reason::Restricted(MethodKind::Search, _) if undecided.endless.is_none() => {
            Some(LARGER_SIZES.into())
        }
        Reason::SearchOnly(_) | Reason::Unbounded => Some(LARGER_SIZES.into()),
        Reason::Restricted(..) => Some("Without --method, other methods are tried too.".into()),
        Reason::Stopped(stop, _) => remedy(stop),
        Reason::FailedCheck => None,
    };
    let lacks_work = undecided.linear == Some(LinearAttempt::OutOfWork)
        && !matches!(undecided.reason, Reason::Stopped(..));
    let of_proof = match undecided.linear {
        Some(LinearAttempt::NoPredicate) => {
            Some("A `predicate` or `computes` line would say what to prove.")
        }
        _ => lacks_work.then_some("With --timeout SECS, the linear proof gets all that time."),
    };
    of_reason.into_iter().chain(of_proof.map(String::from)).collect()
}

/// What would take a stopped computation further, as a sentence.
pub fn remedy(stop: Stop) -> Option<String> {
    flag(stop).map(|flag| format!("Raise {flag} to go further."))
}

/// Why a file has no verdict, if the stop came before it was loaded.
pub fn stopped_loading(stop: Stop) -> String {
    format!("{stop}, while at: loading the file")
}

/// What keeps counting sets from deciding something.
pub fn obstacle(protocol: &Protocol, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::GeneralRule(rule) => words::general_rule(protocol, rule),
        Obstacle::Assumption => "an `assume` line is not a counting constraint".into(),
        Obstacle::Claim => "the claim is not a counting predicate".into(),
        Obstacle::Assertion => "an assertion is not a counting constraint".into(),
        Obstacle::PathForm => "the fixpoint of the runs that avoid a set kept growing".into(),
    }
}

/// Which fixpoints are sure to end, for a protocol that is not immediate observation.
fn fixpoints_that_end(protocol: &Protocol) -> &'static str {
    if protocol.changes_population() {
        "in a Petri net only those of upward-closed sets are sure to end"
    } else {
        "without immediate observation only those of finite and of upward-closed sets are sure to end"
    }
}

/// Why a query's set cannot be computed.
pub fn query_obstacle(protocol: &Protocol, cause: Obstacle) -> String {
    match cause {
        Obstacle::GeneralRule(_) => format!(
            "a fixpoint kept growing; {}, and {}",
            fixpoints_that_end(protocol),
            obstacle(protocol, cause)
        ),
        Obstacle::Assumption => "`initial` is no counting set, because of the `assume` line".into(),
        Obstacle::Claim | Obstacle::Assertion | Obstacle::PathForm => obstacle(protocol, cause),
    }
}
