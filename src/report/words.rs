//! The phrases that the command line and the explorer share. Names in them are safe to display.

use crate::analysis::{
    Answer, Evidence, Failure, Findings, Question, Reason, Route, Undecided, Verdict,
};
use crate::budget::Stop;
use crate::diagnostic::printable;
use crate::protocol::{
    Assertion, Configuration, Count, Input, Modality, Origin, Protocol, RuleId, StateId, print,
};
use crate::sets::{Interval, Minterm};

pub const ASKS_NOTHING: &str = "it asks nothing: add an `output` line or an assertion";

const MOST_WORDS: usize = 120;
/// Beyond so many variables, an input is written without its zeros.
const MOST_VARIABLES_IN_FULL: usize = 4;

/// A long formula without its middle, since a sum over a thousand states would fill the screen.
pub fn brief(formula: String) -> String {
    let words: Vec<&str> = formula.split(' ').collect();
    if words.len() <= MOST_WORDS {
        return formula;
    }
    format!(
        "{} ... {}",
        words[..MOST_WORDS / 3].join(" "),
        words[words.len() - MOST_WORDS / 3..].join(" ")
    )
}

/// `1 rule`, `2 rules`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `Flock of birds (n = 3)`.
pub fn title(protocol: &Protocol) -> String {
    let title = printable(&protocol.title);
    if protocol.parameters.is_empty() {
        return title.into();
    }
    format!("{title} ({})", parameters(&protocol.parameters))
}

/// `n = 3, k = 2`.
pub fn parameters(parameters: &[(String, i64)]) -> String {
    let each = parameters.iter().map(|(name, value)| format!("{} = {value}", print::name(name)));
    each.collect::<Vec<_>>().join(", ")
}

/// `q[1] + 2 q[2]`.
pub fn configuration(protocol: &Protocol, configuration: &Configuration) -> String {
    let each = configuration.occupied().map(|(state, count)| {
        let name = print::name_in_formula(protocol.state_name(state));
        if count == 1 { name.into() } else { format!("{count} {name}") }
    });
    joined_or(each.collect(), " + ", "no agents")
}

/// `healthy = 0, sick = 3`.
pub fn input(protocol: &Protocol, input: &Input) -> String {
    let values = protocol.inputs.variables.iter().zip(&input.0);
    let shown = values.filter(|&(_, &count)| count > 0 || input.0.len() <= MOST_VARIABLES_IN_FULL);
    let each = shown.map(|(variable, count)| format!("{} = {count}", print::name(&variable.name)));
    let nobody = if protocol.inputs.leaders.is_empty() { "no agents" } else { "the leaders alone" };
    joined_or(each.collect(), ", ", nobody)
}

/// A minterm over states as a formula: `a >= 1 and b == 0`.
pub fn minterm(protocol: &Protocol, minterm: &Minterm) -> String {
    let each = minterm.bounds().iter().map(|&(counter, Interval { least, most })| {
        let name = print::name_in_formula(protocol.state_name(StateId::new(counter.0)));
        match most {
            None => format!("{name} >= {least}"),
            Some(most) if most == least => format!("{name} == {most}"),
            Some(most) if least == 0 => format!("{name} <= {most}"),
            Some(most) => format!("{least} <= {name} <= {most}"),
        }
    });
    joined_or(each.collect(), " and ", "true")
}

pub fn joined_or(parts: Vec<String>, separator: &str, otherwise: &str) -> String {
    if parts.is_empty() { otherwise.into() } else { parts.join(separator) }
}

/// `calm: always a <= 1`, or the assertion alone if it has no name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    print::label(assertion.name.as_deref()) + &brief(print::assertion(protocol, assertion))
}

/// What follows the verdict word: what was found, and for which populations.
pub fn verdict_summary(protocol: &Protocol, findings: &Findings) -> String {
    if findings.is_vacuous {
        return "but only because no population is large enough and satisfies `start` and `assume`"
            .into();
    }
    let Some(outputs) = &findings.outputs else {
        return assertions_summary(protocol, findings);
    };
    let claim = protocol.predicate.as_ref().map(|claim| brief(print::predicate(protocol, claim)));
    let computes =
        outputs.computes.as_ref().map(|found| brief(print::predicate(protocol, &found.formula)));
    match (&outputs.answer, claim, computes) {
        (Answer::NoInput, Some(predicate), _) | (Answer::NoInput, None, Some(predicate)) => {
            format!("it computes {predicate}, for {}", scope(protocol))
        }
        (Answer::NoInput, None, None) => {
            format!("all runs agree on one output, for {}", scope(protocol))
        }
        (Answer::Found(_), Some(claim), Some(computes)) => {
            format!("it claims {claim}, but it computes {computes}")
        }
        (Answer::Found(_), Some(claim), None) => format!("it does not compute {claim}"),
        (Answer::Found(_), None, _) => "it computes no predicate".into(),
        (Answer::Undecided(undecided), claim, _) => {
            let of_claim = claim.map(|claim| format!(" of {claim}")).unwrap_or_default();
            format!("no failure{of_claim} {}", searched(undecided))
        }
    }
}

fn assertions_summary(protocol: &Protocol, findings: &Findings) -> String {
    let total = findings.assertions.len();
    let count = |wanted| {
        findings
            .answers(protocol)
            .filter(|(question, answer)| answer.holds(*question) == wanted)
            .count()
    };
    let (wanted, singular, plural) = match findings.verdict(protocol) {
        Verdict::Fails => (Some(false), "fails", "fail"),
        Verdict::Unknown => (None, "is undecided", "are undecided"),
        _ if total == 1 => return format!("the assertion holds, for {}", scope(protocol)),
        _ if total == 2 => return format!("both assertions hold, for {}", scope(protocol)),
        _ => return format!("all {total} assertions hold, for {}", scope(protocol)),
    };
    match (count(wanted), total) {
        (_, 1) => format!("the assertion {singular}"),
        (1, _) => format!("1 of {total} assertions {singular}"),
        (several, _) => format!("{several} of {total} assertions {plural}"),
    }
}

/// The populations that a proof covers.
pub fn scope(protocol: &Protocol) -> String {
    let conditions =
        protocol.inputs.conditions().map(|condition| brief(print::predicate(protocol, condition)));
    let conditions: Vec<String> = conditions.collect();
    match (&protocol.inputs.origin, conditions.is_empty()) {
        (_, true) => "every population".into(),
        (Origin::Start(_), _) => format!("every start with {}", conditions.join(", and ")),
        _ => format!("every population with {}", conditions.join(", and ")),
    }
}

/// `up to 12 agents`, or that nothing was found in time.
pub fn searched(undecided: &Undecided) -> String {
    let up_to = |agents: Count| format!("up to {}", counted(agents, "agent"));
    undecided.checked_up_to.map_or("so far".into(), up_to)
}

/// Why there is no answer, as a sentence without its full stop.
pub fn why_undecided(protocol: &Protocol, undecided: &Undecided) -> String {
    match &undecided.reason {
        Reason::NotImmediateObservation(_) => {
            "the protocol is not immediate observation, so it is searched size by size".into()
        }
        Reason::NotCounting if protocol.predicate.as_ref().is_some_and(|c| !c.is_counting()) => {
            "the claim is not a counting predicate, the only kind that immediate observation \
             protocols compute, so it is checked input by input"
                .into()
        }
        Reason::NotCounting => {
            "a formula is not a counting constraint, so it is checked input by input".into()
        }
        Reason::Stopped(stop, stage) => stopped(*stop, stage),
        Reason::FailedReplay => {
            "a counterexample did not replay, which is a fault in iotui; please report it".into()
        }
    }
}

/// Which limit ended a computation, and at what step.
pub fn stopped(stop: Stop, stage: &str) -> String {
    if stage.is_empty() {
        stop.to_string()
    } else {
        format!("{stop}, while at: {}", printable(stage))
    }
}

/// Names a rule that is not immediate observation, with its line, and says why it is not.
pub fn general_rule(protocol: &Protocol, id: RuleId) -> String {
    let rule = protocol.rule(id);
    let name = print::label(rule.name.as_deref());
    let line = rule.line.map(|line| format!(" (line {line})")).unwrap_or_default();
    let cause = match rule.left.agents() {
        2 => "changes both agents".into(),
        agents => format!("involves {agents} agents"),
    };
    format!("the rule {name}{}{line} {cause}", print::rule(protocol, rule))
}

/// The evidence in one sentence, without its full stop.
pub fn reason(protocol: &Protocol, question: Question<'_>, evidence: &Evidence) -> String {
    let route = &evidence.routes[0];
    let what = match (question, evidence.failure) {
        (Question::Assertion(assertion), _) => {
            let set = brief(print::set_formula(protocol, &assertion.set));
            match assertion.modality {
                Modality::Always => format!("a run breaks {set}"),
                Modality::Reachable => format!("a run gets to {set}"),
                Modality::EventuallyAlways if route.cycle.steps.is_empty() => {
                    format!("a run ends up breaking {set}")
                }
                Modality::EventuallyAlways => format!("a run breaks {set} again and again"),
                Modality::AlwaysEventually => format!("a run can never again get to {set}"),
            }
        }
        (_, Some(Failure::WrongOutput)) => {
            let claim =
                protocol.predicate.iter().map(|claim| brief(print::predicate(protocol, claim)));
            let output = route.output.map_or(0, |output| output.index());
            format!(
                "everyone ends on {output}, but {} is {}",
                claim.collect::<String>(),
                output == 0
            )
        }
        (_, Some(Failure::TwoOutcomes)) => "one run ends on 0 and another on 1".into(),
        _ if route.cycle.steps.is_empty() => "a run never agrees on an output".into(),
        _ => "a run keeps changing its mind for ever".into(),
    };
    format!("with {} {what}", input(protocol, &evidence.input))
}

/// What is special about the place where a route ends, without a full stop.
pub fn ending(protocol: &Protocol, question: Question<'_>, route: &Route) -> String {
    let is_silent = route.run.end(protocol).is_ok_and(|end| protocol.is_silent(&end));
    let set = |assertion: &Assertion| brief(print::set_formula(protocol, &assertion.set));
    match (question, route.output) {
        (_, Some(output)) => format!("every agent outputs {output}, and no rule can change that"),
        (Question::Assertion(assertion), _) if !assertion.modality.is_long_run() => {
            format!("here {} is {}", set(assertion), assertion.modality == Modality::Reachable)
        }
        (Question::Assertion(assertion), _) if is_silent => {
            format!("nothing can happen any more, and {} is false", set(assertion))
        }
        (Question::Assertion(assertion), _) if assertion.modality == Modality::AlwaysEventually => {
            format!("from here on {} is always false", set(assertion))
        }
        (Question::Assertion(assertion), _) => {
            format!("every fair run keeps returning here, and to where {} is false", set(assertion))
        }
        _ if is_silent => "nothing can happen any more, and the agents disagree".into(),
        _ if route.cycle.steps.is_empty() => {
            "the agents disagree here, and every fair run keeps returning here".into()
        }
        _ => "every fair run keeps returning here, and keeps losing this consensus".into(),
    }
}

/// The phrase as a sentence.
pub fn sentence(phrase: &str) -> String {
    let mut characters = phrase.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).chain(['.']).collect()
}
