//! Whether the formulas of a certificate name only things that its protocol has.
//!
//! The checker looks at a formula only where the evidence needs it. That is sound, but a claim
//! that is printed back should make sense as a whole.

use crate::checker::certificate::{Certificate, Claim, Evidence};
use crate::checker::model::{Case, Factor, Formula, NamedSet, Property, Term};

/// The first place that names what does not exist or has no meaning there, such as `claims[2]`.
pub fn first_bad(certificate: &Certificate) -> Option<String> {
    let protocol = &certificate.protocol;
    let of_inputs = Scope {
        states: None,
        variables: protocol.inputs.variables.len(),
        outputs: protocol.outputs.as_ref().map(Vec::len),
    };
    let of_states = Scope { states: Some(protocol.states.len()), ..of_inputs };
    let is_claim = |Claim { property, evidence, .. }: &Claim| {
        let is_property = match property {
            Property::Computes(cases) => of_inputs.outputs.is_some() && of_inputs.cases(cases),
            Property::Always(set)
            | Property::Never(set)
            | Property::EventuallyAlways(set)
            | Property::AlwaysEventually(set)
            | Property::Eventually(set) => of_states.formula(set),
            Property::LeadsTo(one, other) | Property::Until(one, other) => {
                of_states.formula(one) && of_states.formula(other)
            }
            Property::NoInput => true,
        };
        is_property
            && match evidence {
                Evidence::Holds { further_cases, .. } => of_inputs.cases(further_cases),
                Evidence::Fails { runs, .. } => {
                    runs.iter().filter_map(|run| run.settles_on).all(|it| of_inputs.output(it))
                }
                Evidence::Undecided => true,
            }
    };
    let condition = protocol.inputs.conditions.iter().position(|it| !of_inputs.formula(it));
    let claim = || certificate.claims.iter().position(|claim| !is_claim(claim));
    condition
        .map(|at| format!("conditions[{at}]"))
        .or_else(|| Some(format!("claims[{}]", claim()?)))
}

/// How many of each thing a formula can name. One over the inputs has no states.
#[derive(Clone, Copy)]
struct Scope {
    states: Option<usize>,
    variables: usize,
    outputs: Option<usize>,
}

impl Scope {
    fn output(self, output: usize) -> bool {
        self.outputs.is_some_and(|outputs| output < outputs)
    }

    fn cases(self, cases: &[Case]) -> bool {
        cases.iter().all(|case| self.output(case.output) && self.formula(&case.condition))
    }

    fn formula(self, formula: &Formula) -> bool {
        match formula {
            Formula::AtMost(left, right) | Formula::Equal(left, right) => {
                self.term(left) && self.term(right)
            }
            Formula::Named(NamedSet::Initial | NamedSet::Silent) => self.states.is_some(),
            Formula::Named(NamedSet::Consensus(output) | NamedSet::Stable(output)) => {
                self.states.is_some() && self.output(*output)
            }
            Formula::Not(inner) => self.formula(inner),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().all(|part| self.formula(part)),
        }
    }

    fn term(self, term: &Term) -> bool {
        term.multiples.iter().all(|(_, factor)| match factor {
            Factor::Count(state) => self.states.is_some_and(|states| *state < states),
            Factor::Input(variable) => *variable < self.variables,
            Factor::Quotient(term, by) | Factor::Remainder(term, by) => *by != 0 && self.term(term),
            Factor::Min(terms) | Factor::Max(terms) => {
                !terms.is_empty() && terms.iter().all(|term| self.term(term))
            }
            Factor::Abs(term) => self.term(term),
        })
    }
}
