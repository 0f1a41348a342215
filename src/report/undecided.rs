//! Why a question is undecided, how far the search got, and what would take it further.

use super::growth;
use super::obstacle::obstacle;
use super::stop::{remedy, stopped};
use super::words::{self, counted};
use crate::analysis::{LinearAttempt, MethodKind, Obstacle, Reason, Undecided};
use crate::protocol::Protocol;

/// The advice for a search by size that has ended without an answer.
pub const LARGER_SIZES: &str = "--up-to N goes further.";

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
