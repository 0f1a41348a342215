//! What `verify` says of a certificate, and why `check` has none.

mod reading;

use super::words::{self, counted};
use crate::analysis::Question;
use crate::certificate::{Mismatch, NotMade, Rejection};
use crate::checker::certificate::{Certificate, Claim, Evidence, Proof, Run};
use crate::checker::model::Property;
use crate::checker::names::NamedProtocol;
use crate::checker::{Fault, Part};
use crate::protocol::{Protocol, print};
use crate::syntax::limits;

/// The protocol as the certificate has it, and then each claim with what is shown of it.
pub fn shown(certificate: &Certificate, checked: &[Result<(), Rejection>]) -> String {
    let protocol = &certificate.protocol;
    let mut text = String::from("The certificate is about this protocol:\n");
    for line in reading::protocol(protocol) {
        text.extend(["  ", &line, "\n"]);
    }
    if !certificate.weights.is_empty() {
        let sum = reading::weights(protocol, &certificate.weights);
        text.extend(["To bound the population, it offers the weights ", &sum, ".\n"]);
    }
    for (number, (claim, result)) in certificate.claims.iter().zip(checked).enumerate() {
        let label = print::label(claim.name.as_deref());
        let finding = match result {
            Ok(()) => finding(protocol, claim),
            Err(rejection) => invalid(number, rejection),
        };
        text.extend([
            "\n",
            &label,
            &reading::property(protocol, &claim.property),
            "\n  ",
            &finding,
            "\n",
        ]);
    }
    text
}

/// The last line: whether everything is valid, and whether it is about the file that was named.
pub fn conclusion(
    certificate: &Certificate,
    checked: &[Result<(), Rejection>],
    file: Option<(&str, Option<Mismatch>)>,
) -> String {
    let invalid = checked.iter().filter(|result| result.is_err()).count();
    let undecided =
        certificate.claims.iter().filter(|claim| claim.evidence == Evidence::Undecided).count();
    let (claims, decided) = (counted(checked.len(), "claim"), checked.len() - undecided);
    match file {
        Some((file, Some(mismatch))) => {
            format!("invalid: it is not the certificate of {file}, since {}.", difference(mismatch))
        }
        _ if invalid > 0 => {
            format!("invalid: the evidence does not hold up for {invalid} of {claims}.")
        }
        Some((file, None)) => format!(
            "valid: it decides {decided} of {claims}, and its protocol and claims are those of {file}."
        ),
        None => format!("valid: it decides {decided} of {claims}."),
    }
}

/// Why no certificate is written, as the end of a sentence.
pub fn not_made(protocol: &Protocol, reason: NotMade) -> String {
    match reason {
        NotMade::NothingDecided => "nothing is decided".into(),
        NotMade::Stopped(stop) => stop.to_string(),
        NotMade::TooLarge => {
            let megabytes = limits::FILE.most >> 20;
            format!("it would be over the limit of {megabytes} MB for a file")
        }
        NotMade::NoEvidence(question, stop) => {
            let subject = match question {
                Question::Outputs => "the outputs".into(),
                Question::Assertion(id) => {
                    format!("`{}`", words::assertion_name(protocol, protocol.assertion(id)))
                }
            };
            let cause = stop.map(|stop| format!(" before {stop}")).unwrap_or_default();
            format!("no checkable evidence was found for {subject}{cause}")
        }
    }
}

fn difference(mismatch: Mismatch) -> String {
    match mismatch {
        Mismatch::States => "the states differ".into(),
        Mismatch::Rule(position) => format!("the rules differ at rules[{position}]"),
        Mismatch::Inputs => "the inputs differ".into(),
        Mismatch::Outputs => "the outputs differ".into(),
        Mismatch::Claim(position) => format!("the claims differ at claims[{position}]"),
    }
}

/// What valid evidence shows.
fn finding(protocol: &NamedProtocol, claim: &Claim) -> String {
    let is_reachable = matches!(claim.property, Property::Never(_));
    match &claim.evidence {
        Evidence::Undecided => "is not decided here.".into(),
        Evidence::Holds { proof, .. } if is_reachable => {
            format!("fails: no input gets there, by {}.", kind(proof))
        }
        Evidence::Holds { further_cases, proof } if further_cases.is_empty() => {
            format!("holds for every input, by {}.", kind(proof))
        }
        Evidence::Holds { further_cases, proof } => {
            let is_all = claim.property == Property::Computes(Vec::new());
            let outputs = if is_all { "The output" } else { "Where it names none, the output" };
            format!(
                "holds for every input, by {}. {outputs} is {}.",
                kind(proof),
                reading::cases(protocol, further_cases)
            )
        }
        Evidence::Fails { input, runs } => {
            let runs: Vec<_> =
                runs.iter().map(|run| failure(protocol, &claim.property, run)).collect();
            let word = if is_reachable { "holds" } else { "fails" };
            format!("{word}: with {}, {}.", reading::input(protocol, input), runs.join(", and "))
        }
    }
}

fn kind(proof: &Proof) -> String {
    match proof {
        Proof::Linear(proof) => {
            let cases = proof.refutations.iter().map(|refutation| refutation.nodes.len());
            format!("a linear proof of {}", counted(cases.sum::<usize>(), "case"))
        }
        Proof::Sets(sets) => {
            format!("counting sets with {}", counted(sets.fixpoints.len(), "fixpoint"))
        }
        Proof::Groups(groups) => {
            format!("counting sets for {} of inputs", counted(groups.len(), "group"))
        }
        Proof::Search { inputs, .. } if inputs.is_empty() => {
            "a proof that no input is admitted at all".into()
        }
        Proof::Search { inputs, .. } => format!(
            "a search of {}, and a proof that there are no others",
            counted(inputs.len(), "input")
        ),
        Proof::Quotient { classes, proof } => {
            format!("{} on a quotient of {}", kind(proof), counted(classes.len(), "state"))
        }
        Proof::Product(factors) => {
            format!("proofs of what the {} of a product compute", counted(factors.len(), "factor"))
        }
    }
}

fn failure(protocol: &NamedProtocol, property: &Property, run: &Run) -> String {
    let steps = run.steps.iter().chain(run.waiting.iter().flatten());
    let interactions: i128 = steps.map(|&(_, times)| i128::from(times)).sum();
    let ending = match (property, run.settles_on) {
        (_, Some(output)) => {
            format!("ends in a stable consensus on {}", reading::output(protocol, output))
        }
        (Property::Computes(_), None) => "leaves no stable consensus in reach".into(),
        (Property::Always(_), None) => "leaves the set".into(),
        (Property::Never(_), None) => "gets there".into(),
        (Property::NoInput, None) => return "one is".into(),
        _ if interactions == 0 => return "a fair run violates it".into(),
        _ => "goes on to a fair run that violates it".into(),
    };
    format!("a run of {} {ending}", counted(interactions, "interaction"))
}

/// The step that is at fault, named as the file nests it, and what is wrong with it.
fn invalid(claim: usize, rejection: &Rejection) -> String {
    let parts = rejection.path.iter().map(|(part, position)| {
        let list = match part {
            Part::Refutation => "refutations",
            Part::Node => "nodes",
            Part::Group => "groups",
            Part::Factor => "product",
            Part::Input => "inputs",
            Part::Run => "runs",
            Part::Step => "steps",
            Part::WaitingStep => "waiting",
            Part::Configuration => "listing",
            Part::Fixpoint => "fixpoints",
            Part::Layer => "layer",
        };
        format!(", {list}[{position}]")
    });
    format!(
        "has invalid evidence at claims[{claim}]{}: {}.",
        parts.collect::<String>(),
        fault(rejection.fault)
    )
}

fn fault(fault: Fault) -> &'static str {
    match fault {
        Fault::Stopped => "the check was stopped",
        Fault::Overflow => "a number grows beyond what the checker computes with",
        Fault::TooDeep => "a formula is nested too deeply",
        Fault::TooLarge => "there are too many states, or ways to share agents among variables",
        Fault::NoSuchItem => "it names something that does not exist",
        Fault::Malformed => "a list repeats itself or is out of order, or a value is out of place",
        Fault::ChangesPopulation => "a rule changes the number of agents, which needs format 2",
        Fault::NoAgents => "an input may have no agents, which needs format 2",
        Fault::Unbounded => "it needs weights that bound the population, and there are none",
        Fault::NotBounding => "a state has no positive weight, or a rule raises the weights",
        Fault::NoBottomComponent => "the step needs a bottom component, and the goal has none",
        Fault::MisusedFact => "a fact is of the wrong kind, or an inequality is taken negatively",
        Fault::NotCongruent => "the form is not congruent to the sum of the equations",
        Fault::NotLesser => "a run does not lead to something less",
        Fault::GroupsNotCovered => "the runs do not cover every way to fill the groups",
        Fault::NoContradiction => "the facts do not add up to a contradiction",
        Fault::WrongShape => "it has too few or too many parts",
        Fault::NotAdmitted => "the input is not admitted",
        Fault::NotEnabled => "the rule cannot fire so often",
        Fault::StartOutside => "the region lacks a configuration where the runs begin",
        Fault::NotClosed => "a rule leads out of the region",
        Fault::NotCounting => "a comparison is no counting constraint",
        Fault::NoProgress => "a member of the layer has no step towards the one before",
        Fault::NotComplete => "a rule leads into the last layer from outside",
        Fault::NoClass => "an agent can get into a state that is in no class",
        Fault::NotExact => "the members of a class cannot all take the same steps",
        Fault::SplitsClass => "a formula tells the members of a class apart",
        Fault::Untrue => "it does not show what it should",
    }
}
