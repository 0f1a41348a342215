//! Evidence that a claim holds, from proofs about smaller protocols.

use super::finder::{Finder, Kind};
use crate::analysis::{self, Quotient, Reduction};
use crate::budget::Stop;
use crate::checker::certificate::{Evidence, ProductFactor, Proof};
use crate::checker::model::{self, Property};
use crate::checker::{self, Net};
use crate::linear::{self, Statement};
use crate::protocol::{Multiset, Protocol, Rule, StateId};

impl Finder<'_> {
    /// A proof on a quotient or on the factors of a product, if there are such. They are far smaller
    /// than the protocol, so their proofs get all the work that any gets.
    pub fn by_quotients(
        &self,
        question: analysis::Question,
        property: &Property,
    ) -> Result<Option<Proof>, Stop> {
        let factors = match analysis::reduction(self.protocol, question, self.budget)? {
            None => return Ok(None),
            Some(Reduction::Product(factors)) => factors,
            Some(Reduction::Quotient(quotient)) => {
                let proof = self.proof_on(&quotient, property)?.map(Box::new);
                return Ok(
                    proof.map(|proof| Proof::Quotient { classes: classes(&quotient), proof })
                );
            }
        };
        let proved = factors.iter().map(|factor| self.proved_factor(factor));
        Ok(proved.collect::<Result<Option<_>, Stop>>()?.map(Proof::Product))
    }

    /// A factor with the proof of its claim.
    fn proved_factor(&self, factor: &Quotient) -> Result<Option<ProductFactor>, Stop> {
        let protocol = &factor.protocol;
        let (Some(claim), Some(outputs)) = (protocol.claim.clone(), linear::outputs_of(protocol))
        else {
            return Ok(None);
        };
        let property = linear::property_of(protocol, &Statement::Computes(claim))?;
        Ok(match (self.proof_on(factor, &property)?, property) {
            (Some(proof), Property::Computes(cases)) => {
                Some(ProductFactor { classes: classes(factor), outputs, cases, proof })
            }
            _ => None,
        })
    }

    /// A proof that a quotient has a property, which is given over the states of the whole protocol.
    fn proof_on(&self, quotient: &Quotient, property: &Property) -> Result<Option<Proof>, Stop> {
        let classes = classes(quotient);
        let Ok((checked, property)) = linear::watched(self.budget, |watch| {
            let checked = checker::Quotient::new(self.net, &classes, watch)?;
            let property = checked.property(property, watch)?;
            Ok::<_, checker::Fault>((checked.protocol, property))
        })?
        else {
            return Ok(None);
        };
        let model = model::Protocol { outputs: linear::outputs_of(&quotient.protocol), ..checked };
        let Ok(net) = linear::watched(self.budget, |watch| Net::new(&model, watch))? else {
            return Ok(None);
        };
        // A proof names the rules by the checker's numbers.
        let rules = model.rules.iter().map(rule).collect();
        let protocol = Protocol { rules, ..quotient.protocol.clone() };
        let Some(question) = analysis::Question::all(&protocol).last() else { return Ok(None) };
        let finder = Finder { protocol: &protocol, net: &net, ..*self };
        let mut kinds = finder.kinds_of_proof();
        kinds.retain(|&kind| kind != Kind::Quotients);
        let found = finder.first_accepted(&property, kinds, |kind, budget| {
            let proof = finder.proof(question, &property, kind, budget)?;
            Ok(proof.map(|proof| Evidence::Holds { further_cases: Vec::new(), proof }))
        });
        match found {
            Ok(Some(Evidence::Holds { proof, .. })) => Ok(Some(proof)),
            Ok(_) | Err(Stop::Work) => Ok(None),
            Err(stop) => Err(stop),
        }
    }
}

fn classes(quotient: &Quotient) -> Vec<Vec<usize>> {
    quotient.classes.iter().map(|members| members.iter().map(|it| it.index()).collect()).collect()
}

fn rule(rule: &model::Rule) -> Rule {
    let side = |agents: &model::Multiset| -> Multiset {
        agents.iter().map(|&(state, count)| (StateId::new(state), count.unsigned_abs())).collect()
    };
    Rule::new(side(&rule.left), side(&rule.right))
}
