//! A counterexample or a witness in words: the reason, and its runs with their endings.

use super::page::{Block, Page, Tone};
use super::paths;
use super::words::{self, counted, sentence};
use crate::analysis::{Evidence, Failure, Question, Route};
use crate::protocol::{Assertion, Modality, Protocol, print};

/// The evidence in one sentence, without its full stop.
pub fn reason(protocol: &Protocol, question: Question, evidence: &Evidence) -> String {
    let route = &evidence.routes[0];
    let has_loop = !route.cycle.steps.is_empty();
    let what = match (question, evidence.failure) {
        (Question::Assertion(id), _) => {
            let assertion = protocol.assertion(id);
            let set = words::set_formula(protocol, &assertion.set);
            match assertion.modality {
                Modality::Eventually | Modality::LeadsTo | Modality::Until => {
                    let failure =
                        route.path_failure.map(|it| paths::failure(protocol, assertion, it));
                    format!("a run {}", failure.unwrap_or_default())
                }
                Modality::Always => format!("a run breaks {set}"),
                Modality::Reachable => format!("a run gets to {set}"),
                Modality::EventuallyAlways if has_loop => {
                    format!("a run breaks {set} again and again")
                }
                Modality::EventuallyAlways => format!("a run ends up breaking {set}"),
                Modality::AlwaysEventually => format!("a run can never again get to {set}"),
            }
        }
        (Question::Outputs, Some(Failure::WrongOutput)) => {
            let claim = match (protocol.predicate(), protocol.claimed_output(&evidence.input)) {
                (Some(predicate), _) => {
                    let truth = evidence.input.satisfies(predicate);
                    format!("{} is {truth}", words::predicate(protocol, predicate))
                }
                (None, Some(claimed)) => {
                    format!("the claim says {}", print::output(protocol, claimed))
                }
                (None, None) => "the claim says otherwise".into(),
            };
            format!("everyone ends on {}, but {claim}", outputs(protocol, evidence).concat())
        }
        (Question::Outputs, Some(Failure::TwoOutcomes)) => {
            format!("one run ends on {}", outputs(protocol, evidence).join(" and another on "))
        }
        (Question::Outputs, _) if route.cycle.start.agents() == 0 => {
            "a run ends up without agents, which is no consensus".into()
        }
        (Question::Outputs, _) if has_loop => "a run keeps changing its mind for ever".into(),
        (Question::Outputs, _) => "a run never agrees on an output".into(),
    };
    format!("with {} {what}", words::input(protocol, &evidence.input))
}

/// What is known of the inputs that are smaller than the evidence's, as a sentence.
fn of_smaller_inputs(evidence: &Evidence) -> &'static str {
    if evidence.smallest {
        "No input with fewer agents shows this."
    } else {
        "An input with fewer agents may show this too."
    }
}

/// The same for a line of the screen.
pub fn of_smaller_inputs_in_brief(evidence: &Evidence) -> &'static str {
    if evidence.smallest { "No smaller input shows it." } else { "A smaller input may show it." }
}

fn outputs(protocol: &Protocol, evidence: &Evidence) -> Vec<String> {
    evidence.routes.iter().filter_map(|route| output(protocol, route)).collect()
}

/// The stable consensus that a route ends in.
pub fn output(protocol: &Protocol, route: &Route) -> Option<String> {
    route.output.map(|output| print::output(protocol, output))
}

/// What is special about the place where a route ends, without a full stop.
pub fn ending(protocol: &Protocol, question: Question, route: &Route) -> String {
    let is_silent = route.run.end(protocol).is_ok_and(|end| protocol.is_silent(&end));
    match (question, output(protocol, route)) {
        (_, Some(output)) => format!("every agent outputs {output}, and no rule can change that"),
        (Question::Assertion(id), _) => {
            let assertion = protocol.assertion(id);
            match route.path_failure {
                Some(failure) => paths::ending(protocol, assertion, failure, is_silent),
                None => assertion_ending(protocol, assertion, is_silent),
            }
        }
        _ if route.cycle.start.agents() == 0 => "without agents there is no consensus".into(),
        _ if is_silent => "nothing can happen any more, and the agents disagree".into(),
        _ if route.cycle.steps.is_empty() => {
            "the agents disagree here, and every fair run keeps returning here".into()
        }
        _ => "every fair run keeps returning here, and keeps losing this consensus".into(),
    }
}

fn assertion_ending(protocol: &Protocol, assertion: &Assertion, is_silent: bool) -> String {
    let set = words::set_formula(protocol, &assertion.set);
    match assertion.modality {
        Modality::Always => format!("here {set} is false"),
        Modality::Reachable => format!("here {set} is true"),
        _ if is_silent => format!("nothing can happen any more, and {set} is false"),
        Modality::AlwaysEventually | Modality::Eventually | Modality::LeadsTo | Modality::Until => {
            format!("from here on {set} is always false")
        }
        Modality::EventuallyAlways => {
            format!("every fair run keeps returning here, and to where {set} is false")
        }
    }
}

/// `A shortest run to output 1, in 9 interactions`, with `goal` in the middle.
fn heading(evidence: &Evidence, route: &Route, goal: &str) -> String {
    let kind = if evidence.shortest { "A shortest run" } else { "A run" };
    format!("{kind}{goal}, in {}", counted(route.run.interactions(), "interaction"))
}

/// All of the evidence: the reason, and then each run step by step with its ending.
pub fn in_full(protocol: &Protocol, question: Question, evidence: &Evidence) -> Page {
    let mut page = vec![
        Tone::Plain.paragraph(sentence(&reason(protocol, question, evidence))),
        Tone::Plain.paragraph(of_smaller_inputs(evidence)),
    ];
    for route in &evidence.routes {
        let goal = output(protocol, route)
            .map(|output| format!(" to output {output}"))
            .unwrap_or_default();
        let ending = sentence(&ending(protocol, question, route));
        page.push(Block::Gap);
        page.push(Tone::Plain.paragraph(heading(evidence, route, &goal) + ":"));
        page.push(Block::Run(route.run.clone()));
        if route.cycle.steps.is_empty() {
            page.push(Tone::Plain.paragraph(ending));
        } else {
            page.push(Tone::Plain.paragraph(ending + " A loop:"));
            page.push(Block::Run(route.cycle.clone()));
        }
    }
    page
}

/// The runs alone and in few words, to stand under a verdict that has given the reason.
pub fn runs_in_brief(protocol: &Protocol, question: Question, evidence: &Evidence) -> Page {
    let subject = match question {
        _ if Question::all(protocol).count() == 1 => String::new(),
        Question::Outputs => " for the outputs".into(),
        Question::Assertion(id) => {
            format!(" for {}", words::assertion_name(protocol, protocol.assertion(id)))
        }
    };
    let mut page = Page::new();
    for route in &evidence.routes {
        let goal =
            output(protocol, route).map(|output| format!(" to {output}")).unwrap_or_default();
        page.push(Tone::Faint.paragraph(heading(evidence, route, &(goal + &subject))));
        page.push(Block::Run(route.run.clone()));
        if !route.cycle.steps.is_empty() {
            page.push(Tone::Faint.paragraph("and then, for ever"));
            page.push(Block::Run(route.cycle.clone()));
        } else if route.output.is_none() {
            let end = words::configuration(protocol, &route.cycle.start);
            let ending = ending(protocol, question, route);
            page.push(Tone::Faint.paragraph(format!("ends in {end}: {ending}.")));
        }
    }
    page
}

/// A place in a run that is worth a remark while the run is played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landmark {
    /// The last configuration that two runs share.
    Fork,
    /// From here on no other kind of ending is possible.
    Sealed { is_start: bool },
    /// The end of the run proper.
    End,
    /// Inside the loop after the end, which has so many steps.
    InLoop(usize),
}

/// What there is to say of a place in a route, as a sentence.
pub fn landmark(protocol: &Protocol, question: Question, route: &Route, at: Landmark) -> String {
    match at {
        Landmark::Fork => "The runs part here.".into(),
        Landmark::Sealed { is_start: true } => "Its fate is sealed from the start.".into(),
        Landmark::Sealed { is_start: false } => "This step seals its fate.".into(),
        Landmark::End => sentence(&ending(protocol, question, route)),
        Landmark::InLoop(steps) => {
            let steps = counted(steps, "step");
            format!("In a loop of {steps}, which a fair run takes again and again.")
        }
    }
}
