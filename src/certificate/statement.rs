//! What a certificate says of a file: its protocol and its claims.

use crate::analysis::Question;
use crate::budget::{Budget, Stop};
use crate::checker::certificate::{Certificate, Claim, Evidence, FIRST_FORMAT, LATEST_FORMAT};
use crate::checker::model::{Multiset, Property};
use crate::checker::names::{
    Agents, NamedInputs, NamedOutput, NamedProtocol, NamedRule, NamedVariable,
};
use crate::linear::{self, Statement};
use crate::protocol::{Protocol, print};

/// A certificate's forms of a protocol take about as much memory as so many copies of it.
pub const COPIES: usize = 6;

/// The certificate in which each of the file's questions is undecided.
pub fn without_evidence(protocol: &Protocol, budget: &Budget) -> Result<Certificate, Stop> {
    let claims = Question::all(protocol).map(|question| {
        let name = question.assertion().and_then(|id| protocol.assertion(id).name.clone());
        Ok(Claim { name, property: property(protocol, question)?, evidence: Evidence::Undecided })
    });
    let claims = claims.collect::<Result<_, Stop>>()?;
    // The first format goes wherever it can, so that earlier versions read the certificate too.
    let format = if protocol.changes_population() { LATEST_FORMAT } else { FIRST_FORMAT };
    Ok(Certificate { format, protocol: named(protocol, budget)?, weights: Vec::new(), claims })
}

/// The property that an input has unless it is a witness for the question.
fn property(protocol: &Protocol, question: Question) -> Result<Property, Stop> {
    let statement = match (question, &protocol.claim) {
        (Question::Assertion(id), _) => Statement::Assertion(id),
        (Question::Outputs, Some(claim)) => Statement::Computes(claim.clone()),
        (Question::Outputs, None) => return Ok(Property::Computes(Vec::new())),
    };
    linear::property_of(protocol, &statement)
}

fn named(protocol: &Protocol, budget: &Budget) -> Result<NamedProtocol, Stop> {
    let model = linear::model_of(protocol, budget)?;
    let state = |state: usize| protocol.states[state].clone();
    let agents =
        |agents: &Multiset| Agents(agents.iter().map(|&(at, count)| (state(at), count)).collect());
    let rules = protocol.rules.iter().zip(&model.rules).map(|(own, rule)| NamedRule {
        name: print::rule_name(protocol, own),
        pre: agents(&rule.left),
        post: agents(&rule.right),
    });
    let variables = protocol.inputs.variables.iter().map(|variable| NamedVariable {
        name: variable.name.clone(),
        state: state(variable.state.index()),
    });
    let states_by_output = protocol.states_by_output();
    let outputs = states_by_output.iter().map(|(output, states)| NamedOutput {
        name: protocol.output_value(output).to_string(),
        states: states.iter().map(|id| state(id.index())).collect(),
    });
    Ok(NamedProtocol {
        states: protocol.states.clone(),
        rules: rules.collect(),
        inputs: NamedInputs {
            variables: variables.collect(),
            leaders: agents(&model.leaders),
            fewest_agents: model.fewest_agents,
            conditions: model.conditions,
        },
        outputs: protocol.outputs.as_ref().map(|_| outputs.collect()),
    })
}
