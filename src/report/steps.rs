//! The paper's steps in words: their titles, what their sets mean, and what they have shown.

use super::evidence;
use super::page::{Phrase, Tone};
use super::words::{self, mark};
use crate::analysis::{
    AssertionFixpoint, Cause, Computes, Failure, Findings, Obligation, ProofStep, Question, Row,
    StepProgress,
};
use crate::protocol::{Configuration, Direction, Modality, Output, Protocol, Query, Rule, print};

const MOST_OUTPUTS_LISTED: usize = 3;

/// Short and in symbols where the paper has some, such as `pre*(stable 1)`.
pub fn title(protocol: &Protocol, step: &ProofStep) -> String {
    let operator = match step.direction() {
        Some(Direction::Forward) => "post*",
        Some(Direction::Backward) => "pre*",
        None => return subject(protocol, step),
    };
    format!("{operator}({})", subject(protocol, step))
}

/// `post*(I), round 2`.
pub fn round_title(protocol: &Protocol, step: &ProofStep, round: usize) -> String {
    format!("{}, round {round}", title(protocol, step))
}

/// The set that a fixpoint starts from, or the whole title of any other step.
pub(super) fn subject(protocol: &Protocol, step: &ProofStep) -> String {
    match step {
        ProofStep::Initial | ProofStep::Reachable => "I".into(),
        ProofStep::Unstable(output) => format!("¬consensus {}", print::output(protocol, *output)),
        ProofStep::CanSettle(output) => format!("stable {}", print::output(protocol, *output)),
        ProofStep::Predicate => "The predicate".into(),
        ProofStep::Settling(output) => format!("Inputs for {}", print::output(protocol, *output)),
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => set,
                AssertionFixpoint::Leaving if set.contains(' ') => format!("¬({set})"),
                AssertionFixpoint::Leaving => format!("¬{set}"),
                AssertionFixpoint::Staying => format!("always {set}"),
            }
        }
        ProofStep::Test(Obligation::Excludes(failure)) => match failure {
            Failure::NoConsensus => "Does every run settle?".into(),
            Failure::TwoOutcomes => "On one answer?".into(),
            Failure::WrongOutput => "As claimed?".into(),
        },
        ProofStep::Test(Obligation::Assertion(id)) => {
            words::assertion_name(protocol, protocol.assertion(*id))
        }
        ProofStep::QueryFixpoint(_, seed) => print::set_formula(protocol, seed),
        ProofStep::Query(query) => print::query(protocol, query),
    }
}

/// One or two plain sentences on what the finished set means.
pub fn meaning(protocol: &Protocol, step: &ProofStep, is_well_specified: Option<bool>) -> String {
    match step {
        ProofStep::Initial => "The configurations that the inputs start in.".into(),
        ProofStep::Reachable => "Every configuration that some input can reach.".into(),
        ProofStep::Unstable(output) => {
            let (others, output) = (others(protocol, *output), print::output(protocol, *output));
            format!(
                "Some agent can still come to output {others}. All the rest is stable {output}."
            )
        }
        ProofStep::CanSettle(output) => {
            let output = print::output(protocol, *output);
            format!("The configurations that can still settle on {output} for good.")
        }
        ProofStep::Predicate if is_well_specified == Some(true) => {
            "The inputs that can settle on 1: this is what the protocol computes.".into()
        }
        ProofStep::Predicate => "The inputs that can settle on 1.".into(),
        ProofStep::Settling(output) => {
            format!("The inputs that can settle on {}.", print::output(protocol, *output))
        }
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => {
                    format!("The configurations that can still get to {set}.")
                }
                AssertionFixpoint::Leaving => {
                    format!("These can still break {set}. All the rest keep it for ever.")
                }
                AssertionFixpoint::Staying => {
                    format!("The configurations that can get to where {set} holds for ever.")
                }
            }
        }
        ProofStep::Test(obligation) => {
            let wants_witness = obligation.question().wants_witness(protocol);
            let demand = if wants_witness { "some" } else { "none" };
            format!("{}. There must be {demand}.", members_of_test(protocol, *obligation))
        }
        ProofStep::QueryFixpoint(direction, seed) => {
            let seed = print::set_formula(protocol, seed);
            match direction {
                Direction::Forward => {
                    format!("Every configuration that can be reached from {seed}.")
                }
                Direction::Backward => format!("Every configuration that can reach {seed}."),
            }
        }
        ProofStep::Query(Query::Set(_)) => "The configurations that satisfy the query.".into(),
        ProofStep::Query(Query::Inclusion(..)) => {
            "What lies in the left set and not in the right one. There must be none.".into()
        }
    }
}

/// What one round of a fixpoint means, or `None` for any other step. A round may be only a part of
/// the set, so this says nothing of what lies outside it.
pub fn meaning_so_far(protocol: &Protocol, step: &ProofStep) -> Option<String> {
    let property = match step {
        ProofStep::Reachable => "some input can reach".into(),
        ProofStep::Unstable(output) => {
            format!("can still bring an agent to output {}", others(protocol, *output))
        }
        ProofStep::CanSettle(output) => {
            format!("can still settle on {} for good", print::output(protocol, *output))
        }
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => format!("can still get to {set}"),
                AssertionFixpoint::Leaving => format!("can still break {set}"),
                AssertionFixpoint::Staying => format!("can get to where {set} holds for ever"),
            }
        }
        ProofStep::QueryFixpoint(Direction::Forward, seed) => {
            format!("can be reached from {}", print::set_formula(protocol, seed))
        }
        ProofStep::QueryFixpoint(Direction::Backward, seed) => {
            format!("can reach {}", print::set_formula(protocol, seed))
        }
        ProofStep::Initial
        | ProofStep::Predicate
        | ProofStep::Settling(_)
        | ProofStep::Test(_)
        | ProofStep::Query(_) => {
            return None;
        }
    };
    Some(format!("Found so far: configurations that {property}."))
}

fn members_of_test(protocol: &Protocol, obligation: Obligation) -> String {
    match obligation {
        Obligation::Excludes(Failure::NoConsensus) => {
            let outputs = if protocol.is_binary() { "neither 0 nor 1" } else { "no output" };
            format!("What is reachable but can settle on {outputs}")
        }
        Obligation::Excludes(Failure::TwoOutcomes) => {
            let outputs =
                if protocol.is_binary() { "both 0 and 1" } else { "two different outputs" };
            format!("The inputs that can settle on {outputs}")
        }
        Obligation::Excludes(Failure::WrongOutput) => {
            "The inputs that can settle on an output that the claim denies".into()
        }
        Obligation::Assertion(id) => {
            let assertion = protocol.assertion(id);
            let verb = match assertion.modality {
                Modality::Always => "breaks",
                Modality::Reachable => "satisfies",
                Modality::AlwaysEventually => "can never get to",
                Modality::EventuallyAlways => "has no way to stay for good in",
                Modality::Eventually | Modality::LeadsTo | Modality::Until => {
                    return super::paths::witnesses(protocol, assertion);
                }
            };
            let subject = if assertion.mentions_input() {
                "The inputs that can get to what"
            } else {
                "What is reachable and"
            };
            format!("{subject} {verb} {}", words::set_formula(protocol, &assertion.set))
        }
    }
}

/// Every output but one: `0`, `no or tie`, or `something other than 7` if there are many.
fn others(protocol: &Protocol, output: Output) -> String {
    if protocol.output_ids().len() > MOST_OUTPUTS_LISTED {
        return format!("something other than {}", print::output(protocol, output));
    }
    let others = protocol.output_ids().filter(|&other| other != output);
    let names = others.map(|other| print::output(protocol, other));
    words::joined_or(names.collect(), " or ", "something else")
}

/// How a step ended, for the last of its lines in `--trace`.
pub fn last_line(
    step: &ProofStep,
    progress: &StepProgress,
    is_well_specified: Option<bool>,
) -> Option<String> {
    match progress.passed {
        Some(passed) => Some(if passed { "passed" } else { "failed" }.into()),
        None if *step == ProofStep::Predicate && is_well_specified == Some(false) => {
            Some("it computes no predicate, since it is ill-specified".into())
        }
        None => step.direction().map(|_| "another round adds nothing".into()),
    }
}

/// The result of a test in one word, as an answer to its title.
pub fn result_word(step: &ProofStep, passed: bool) -> &'static str {
    match (step.question() == Some(Question::Outputs), passed) {
        (true, true) => "yes",
        (true, false) => "no",
        (false, true) => "holds",
        (false, false) => "fails",
    }
}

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

/// The sentence on a finished test.
pub struct TestResult {
    pub sentence: Phrase,
    /// Whether it tells of a run that the findings have.
    pub has_run: bool,
}

/// What a finished test has shown. If the findings have a witness for the same obligation, it
/// gives that as the reason; their smallest witness may also be one for another test.
pub fn test_result(
    protocol: &Protocol,
    step: &ProofStep,
    passed: bool,
    findings: Option<&Findings>,
) -> TestResult {
    let has_members = step.passes_if(protocol, true) == Some(passed);
    let word = format!("{} {}", mark(Some(passed)), if passed { "Holds" } else { "Fails" });
    let witness = step.obligation().filter(|_| has_members).and_then(|obligation| {
        let found = findings?.evidence(obligation.question())?;
        (found.failure == obligation.failure()).then_some((obligation.question(), found))
    });
    let why = match witness {
        Some((question, found)) => format!(": {}.", evidence::reason(protocol, question, found)),
        None if has_members => ": the set has members.".into(),
        None if !passed => ": no run gets there.".into(),
        None if step.obligation().is_none() => ", at every size.".into(),
        None => format!(", for {}.", words::scope(protocol)),
    };
    let sentence = vec![Tone::of_truth(Some(passed)).text(word), Tone::Plain.text(why)];
    TestResult { sentence, has_run: witness.is_some() }
}

/// What the protocol computes, and under it what it claims.
pub fn predicate_beside_claim(
    protocol: &Protocol,
    findings: &Findings,
    is_well_specified: Option<bool>,
) -> Vec<Phrase> {
    let result = words::kind_of_result(protocol);
    let set = if protocol.is_binary() { "this set" } else { "these sets" };
    let computes = match (&findings.computes, is_well_specified) {
        (Computes::Predicate(computed), _) => print::claim(protocol, &computed.formula),
        (Computes::NoShortFormula, _) => format!("{set}, for which no short formula was found"),
        (Computes::Unfinished(stop), _) => {
            format!("a {result} that is not written down, as {stop}")
        }
        (Computes::Nothing, _) | (Computes::Unknown, Some(false)) => {
            format!("no {result}, since it is ill-specified")
        }
        (Computes::Unknown, Some(true)) => format!("{set}; a limit struck before its formula"),
        (Computes::Unknown, None) => format!("{set} if it is well-specified, which is not known"),
    };
    let is_refuted = is_well_specified == Some(false);
    let holds = if is_refuted { Some(false) } else { findings.holds(protocol, Question::Outputs) };
    let claim = protocol.claim.as_ref().map(|claim| {
        let claim = format!("{} {}", words::claim(protocol, claim), mark(holds));
        vec![Tone::Faint.text("It claims    "), Tone::of_truth(holds).text(claim)]
    });
    let computes = vec![Tone::Faint.text("It computes  "), Tone::Strong.text(computes)];
    [computes].into_iter().chain(claim).collect()
}

/// The same in a word or a formula, as an answer to the step's title.
pub fn predicate_in_brief(
    protocol: &Protocol,
    step: &ProofStep,
    findings: &Findings,
    is_well_specified: Option<bool>,
) -> String {
    if let ProofStep::Settling(output) = step {
        let computed = findings.computes.predicate();
        return computed
            .map(|it| words::cases_for(protocol, &it.formula, *output))
            .unwrap_or_default();
    }
    match findings.computes.predicate() {
        Some(computed) => print::claim(protocol, &computed.formula),
        None if is_well_specified == Some(false) => "none".into(),
        None => String::new(),
    }
}
