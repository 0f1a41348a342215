//! What a protocol computes, from what some of its quotients compute.
//!
//! In each quotient all agents end up with one output. So they end up in states that have all those
//! outputs at once, and it is enough that such states have the claimed output of the protocol.

use std::collections::BTreeMap;

use super::fault::{Fault, Watch, require};
use super::meaning::Operation::{Difference, Intersection, Union};
use super::model::{Case, Formula};
use super::net::Net;
use super::sets::{CountingSets, EMPTY, Set};

/// A quotient that has been proved to compute its cases.
pub struct ProvedFactor<'c> {
    /// For each state of the whole protocol, the output of its class, if it has a class.
    pub outputs: Vec<Option<usize>>,
    pub cases: &'c [Case],
}

/// Succeeds only if it follows from the factors that the protocol computes the cases.
pub fn check(
    net: &Net,
    cases: &[Case],
    factors: &[ProvedFactor],
    watch: &mut Watch,
) -> Result<(), Fault> {
    // Without a factor, nothing would show that a population has agents.
    require(!factors.is_empty(), Fault::WrongShape)?;
    let mut output_of = BTreeMap::new();
    for (state, &output) in net.outputs()?.iter().enumerate() {
        watch.hold(1 + factors.len())?;
        let in_factors: Option<Vec<_>> = factors.iter().map(|it| it.outputs[state]).collect();
        if let Some(in_factors) = in_factors {
            require(*output_of.entry(in_factors).or_insert(output) == output, Fault::Untrue)?;
        }
    }

    let levels: Vec<_> = (0..net.protocol.states).collect();
    let sets = &mut CountingSets::new(net, &levels, watch)?;
    let claimed = Demands::of(cases, sets)?;
    let mut demands = Vec::new();
    for factor in factors {
        let own = Demands::of(factor.cases, sets)?;
        require(own.unmatched == EMPTY, Fault::Untrue)?;
        demands.push(own);
    }
    let admitted = sets.admitted(&Formula::TRUE)?;
    let matched = sets.diagrams.combine(Difference, admitted, claimed.unmatched)?;
    for (in_factors, output) in output_of {
        let mut wrong = sets.diagrams.combine(Difference, matched, claimed.inputs_with(output))?;
        for (own, output) in demands.iter().zip(in_factors) {
            wrong = sets.diagrams.combine(Intersection, wrong, own.inputs_with(output))?;
        }
        require(wrong == EMPTY, Fault::Untrue)?;
    }
    Ok(())
}

/// The admitted inputs, by the output of the first case that they match.
struct Demands {
    by_output: BTreeMap<usize, Set>,
    unmatched: Set,
}

impl Demands {
    fn of(cases: &[Case], sets: &mut CountingSets) -> Result<Self, Fault> {
        let (mut by_output, mut unmatched) = (BTreeMap::new(), sets.admitted(&Formula::TRUE)?);
        for Case { output, condition } in cases {
            let matching = sets.admitted(condition)?;
            let first = sets.diagrams.combine(Intersection, unmatched, matching)?;
            let known = by_output.entry(*output).or_insert(EMPTY);
            *known = sets.diagrams.combine(Union, *known, first)?;
            unmatched = sets.diagrams.combine(Difference, unmatched, first)?;
        }
        Ok(Self { by_output, unmatched })
    }

    fn inputs_with(&self, output: usize) -> Set {
        self.by_output.get(&output).copied().unwrap_or(EMPTY)
    }
}
