//! Has a certificate's claims checked, and compares it with a file.

use super::file::Document;
use super::statement;
use crate::analysis::on_stack_for;
use crate::budget::{Budget, Stop};
use crate::checker::certificate::Certificate;
use crate::checker::sets::MOST_LEVELS;
use crate::checker::{self, Fault, Part, Watch};
use crate::linear;
use crate::protocol::Protocol;

/// What is wrong with the evidence of a claim, and where in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub fault: Fault,
    pub path: Vec<(Part, usize)>,
}

/// The first thing in which a certificate differs from a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    States,
    /// The rule at this position, which one of the two may lack.
    Rule(usize),
    Inputs,
    Outputs,
    /// The claim at this position, which one of the two may lack.
    Claim(usize),
}

/// For each claim, whether its evidence is valid.
pub fn verify(document: &Document, budget: &Budget) -> Result<Vec<Result<(), Rejection>>, Stop> {
    let protocol = &document.protocol;
    let check_all = || {
        let net = |watch: &mut Watch| checker::net_of(&document.certificate, protocol, watch);
        let net = linear::watched(budget, net)?;
        let each = document.certificate.claims.iter().map(|claim| {
            let check = |watch: &mut Watch| {
                checker::check_claim(net.as_ref().map_err(|it| *it)?, claim, watch)
            };
            linear::watched(budget, |watch| {
                check(watch).map_err(|fault| Rejection { fault, path: watch.path().to_vec() })
            })
        });
        each.collect()
    };
    on_stack_for(MOST_LEVELS.min(protocol.states + protocol.variables.len()), check_all)?
}

/// Where the certificate's protocol or claims are not those of a file, if anywhere. The names of
/// rules and claims do not count, since nothing depends on them.
pub fn mismatch(
    document: &Document,
    file: &Protocol,
    budget: &Budget,
) -> Result<Option<Mismatch>, Stop> {
    let mut memory = budget.reservation();
    memory.resize(statement::COPIES * file.bytes())?;
    let Certificate { protocol: named, claims, .. } = statement::without_evidence(file, budget)?;
    let numbered = named.numbered().map_err(|_| Stop::Overflow)?;
    let (given, given_named) = (&document.protocol, &document.certificate.protocol);
    let output_names = |protocol: &checker::names::NamedProtocol| -> Vec<String> {
        protocol.outputs.iter().flatten().map(|output| output.name.clone()).collect()
    };
    let same_inputs = given_named.inputs.variables == named.inputs.variables
        && (&given.leaders, given.fewest_agents) == (&numbered.leaders, numbered.fewest_agents)
        && given.conditions == numbered.conditions;
    let same_outputs =
        given.outputs == numbered.outputs && output_names(given_named) == output_names(&named);
    let given_claims = &document.certificate.claims;
    let differences = [
        (given_named.states != named.states).then_some(Mismatch::States),
        first_difference(&given.rules, &numbered.rules, PartialEq::eq).map(Mismatch::Rule),
        (!same_inputs).then_some(Mismatch::Inputs),
        (!same_outputs).then_some(Mismatch::Outputs),
        first_difference(given_claims, &claims, |one, other| one.property == other.property)
            .map(Mismatch::Claim),
    ];
    Ok(differences.into_iter().flatten().next())
}

fn first_difference<T>(one: &[T], other: &[T], is_same: impl Fn(&T, &T) -> bool) -> Option<usize> {
    let alike = one.iter().zip(other).take_while(|(one, other)| is_same(one, other)).count();
    (alike < one.len().max(other.len())).then_some(alike)
}
