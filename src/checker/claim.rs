//! What each kind of evidence has to show.

use super::certificate::{
    Certificate, Claim, Evidence, FIRST_FORMAT, Group, ProductFactor, Proof, Region, Run,
    SearchedInput, Sets,
};
use super::fault::{Fault, Part, Watch, require};
use super::linear;
use super::listing::Listing;
use super::meaning::{Question, answer};
use super::model::{Case, Factor, Formula, Multiset, Property, Protocol, Statement, Term};
use super::net::Net;
use super::point::Point;
use super::product::{self, ProvedFactor};
use super::quotient::Quotient;
use super::sets::{CountingSets, EMPTY, GivenSets, Start};

/// The net that a certificate's claims are about. `protocol` is the certificate's, in numbers.
pub fn net_of<'p>(
    certificate: &Certificate,
    protocol: &'p Protocol,
    watch: &mut Watch,
) -> Result<Net<'p>, Fault> {
    let net = Net::new(protocol, watch)?;
    if certificate.format == FIRST_FORMAT {
        net.require_constant_population()?;
        require(!net.can_be_empty, Fault::NoAgents)?;
    }
    net.bounded_by(&certificate.weights)
}

/// Succeeds only if the claim is true where its evidence says that it holds, and false where its
/// evidence says that it fails.
pub fn check_claim(net: &Net, claim: &Claim, watch: &mut Watch) -> Result<(), Fault> {
    watch.visit(net.size)?;
    let held = watch.held;
    match (&claim.evidence, &claim.property) {
        (Evidence::Undecided, _) => {}
        (Evidence::Fails { input, runs }, property) => {
            check_failure(net, property, input, runs, watch)?
        }
        (Evidence::Holds { further_cases, proof }, Property::Computes(cases)) => {
            let stronger = Property::Computes([&cases[..], further_cases].concat());
            check_proof(net, &stronger, proof, watch)?;
        }
        (Evidence::Holds { further_cases, proof }, property) => {
            require(further_cases.is_empty(), Fault::Malformed)?;
            check_proof(net, property, proof, watch)?;
        }
    }
    watch.held = held;
    Ok(())
}

/// Succeeds only if every admitted input has the property.
fn check_proof(
    net: &Net,
    property: &Property,
    proof: &Proof,
    watch: &mut Watch,
) -> Result<(), Fault> {
    let question = Question::Has(property);
    match proof {
        Proof::Linear(proof) => linear::check(
            net,
            &Statement { property: property.clone(), at_most: None },
            proof,
            watch,
        ),
        Proof::Sets(sets) => {
            require(answer_by_sets(net, Start::AllInputs, sets, question, watch)?, Fault::Untrue)
        }
        Proof::Groups(groups) => {
            let held = watch.held;
            for (position, Group { condition, sets }) in groups.iter().enumerate() {
                watch.enter(Part::Group, position);
                let start = Start::Group(condition);
                require(answer_by_sets(net, start, sets, question, watch)?, Fault::Untrue)?;
                watch.leave();
                watch.held = held;
            }
            let in_some = Formula::Or(groups.iter().map(|it| it.condition.clone()).collect());
            let levels: Vec<_> = (0..net.protocol.states).collect();
            let mut sets = CountingSets::new(net, &levels, watch)?;
            require(sets.initial(&Formula::Not(Box::new(in_some)))? == EMPTY, Fault::StartOutside)
        }
        Proof::Search { inputs, no_others } => {
            for (position, SearchedInput { input, region }) in inputs.iter().enumerate() {
                watch.enter(Part::Input, position);
                watch.hold(16 * (1 + input.len()))?;
                let start = (&input[..], &net.initial(input)?);
                require(answer_at(net, start, region, question, watch)?, Fault::Untrue)?;
                watch.leave();
            }
            let is_nested = matches!(**no_others, Proof::Search { .. });
            require(!is_nested && !no_others.is_on_quotients(), Fault::Malformed)?;
            let others = other_inputs(net.protocol, inputs.iter().map(|it| &it.input[..]));
            check_proof(&Net::new(&others, watch)?, &Property::NoInput, no_others, watch)
        }
        Proof::Quotient { classes, proof } => {
            let quotient = Quotient::new(net, classes, watch)?;
            let property = quotient.property(property, watch)?;
            check_on_quotient(&quotient.protocol, &property, proof, watch)
        }
        Proof::Product(factors) => {
            let Property::Computes(cases) = property else { return Err(Fault::WrongShape) };
            let mut proved = Vec::new();
            for (position, factor) in factors.iter().enumerate() {
                watch.enter(Part::Factor, position);
                proved.push(check_factor(net, factor, watch)?);
                watch.leave();
            }
            product::check(net, cases, &proved, watch)
        }
    }
}

/// Succeeds only if the factor computes its cases.
fn check_factor<'f>(
    net: &Net,
    ProductFactor { classes, outputs, cases, proof }: &'f ProductFactor,
    watch: &mut Watch,
) -> Result<ProvedFactor<'f>, Fault> {
    watch.hold(2 * net.protocol.states)?;
    let held = watch.held;
    let mut quotient = Quotient::new(net, classes, watch)?;
    require(outputs.len() == classes.len(), Fault::Malformed)?;
    quotient.protocol.outputs = Some(outputs.clone());
    check_on_quotient(&quotient.protocol, &Property::Computes(cases.clone()), proof, watch)?;
    watch.held = held;
    let of_state = |state| quotient.class_of(state).map(|class| outputs[class]);
    Ok(ProvedFactor { outputs: (0..net.protocol.states).map(of_state).collect(), cases })
}

fn check_on_quotient(
    quotient: &Protocol,
    property: &Property,
    proof: &Proof,
    watch: &mut Watch,
) -> Result<(), Fault> {
    require(!proof.is_on_quotients(), Fault::Malformed)?;
    check_proof(&Net::new(quotient, watch)?, property, proof, watch)
}

/// The protocol with a further condition for each of these inputs, which rules that input out. It
/// has no rules, since they have no say in what is admitted.
pub fn other_inputs<'i>(protocol: &Protocol, inputs: impl Iterator<Item = &'i [i64]>) -> Protocol {
    let has_value = |(variable, &constant): (usize, &i64)| {
        let value = Term { multiples: vec![(1, Factor::Input(variable))], constant: 0 };
        Formula::Equal(value, Term { multiples: Vec::new(), constant })
    };
    let differs = |input: &[i64]| {
        Formula::Not(Box::new(Formula::And(input.iter().enumerate().map(has_value).collect())))
    };
    Protocol {
        states: protocol.states,
        variables: protocol.variables.clone(),
        fewest_agents: protocol.fewest_agents,
        conditions: protocol.conditions.iter().cloned().chain(inputs.map(differs)).collect(),
        ..Protocol::default()
    }
}

/// Succeeds only if the input is admitted, and lacks the property.
///
/// Every run can be continued to a fair one, so this needs no bound on the population.
fn check_failure(
    net: &Net,
    property: &Property,
    input: &[i64],
    runs: &[Run],
    watch: &mut Watch,
) -> Result<(), Fault> {
    let initial = net.initial(input)?;
    require(Point::of_input(net, input).is_admitted(watch)?, Fault::NotAdmitted)?;
    let outputs: Vec<_> = runs.iter().map(|run| run.settles_on).collect();
    let is_failure = match (property, &outputs[..]) {
        (Property::Computes(cases), &[Some(output)]) => {
            claimed_output(net, cases, input, watch)?.is_some_and(|claimed| claimed != output)
        }
        (Property::Computes(_), [Some(one), Some(other)]) => one != other,
        (_, [None]) => true,
        _ => return Err(Fault::WrongShape),
    };
    require(is_failure, Fault::Untrue)?;
    for (number, run) in runs.iter().enumerate() {
        watch.enter(Part::Run, number);
        let mut end = initial.clone();
        for (position, &(rule, times)) in run.steps.iter().enumerate() {
            watch.enter(Part::Step, position);
            watch.visit(16 + 4 * end.len())?;
            end = net.fire(rule, times, &end)?;
            watch.leave();
        }
        let does_its_part = match &run.waiting {
            None => ends_as_it_should(net, property, (input, &end), run, watch)?,
            Some(steps) => waits_in_vain(net, property, (input, end), (run, steps), watch)?,
        };
        require(does_its_part, Fault::Untrue)?;
        watch.leave();
    }
    Ok(())
}

/// Whether a run that is given in full violates `Eventually`, `LeadsTo` or `Until`.
///
/// From `at` on it has to get to the goal, and it is outside the goal all along its waiting steps.
/// Its region shows that it can then miss the goal for good. Without a region, it must end outside
/// the first formula of `Until`.
fn waits_in_vain(
    net: &Net,
    property: &Property,
    (input, mut at): (&[i64], Multiset),
    (run, steps): (&Run, &[(usize, i64)]),
    watch: &mut Watch,
) -> Result<bool, Fault> {
    let is_in = |formula, at: &Multiset, watch: &mut Watch| {
        Point { net, input, configuration: Some(at) }.satisfies(formula, watch)
    };
    let (has_to_wait, goal) = match property {
        Property::Eventually(goal) | Property::Until(_, goal) => (run.steps.is_empty(), goal),
        Property::LeadsTo(cause, goal) => (is_in(cause, &at, watch)?, goal),
        _ => return Err(Fault::WrongShape),
    };
    require(has_to_wait && !is_in(goal, &at, watch)?, Fault::Untrue)?;
    for (position, &(rule, times)) in steps.iter().enumerate() {
        watch.enter(Part::WaitingStep, position);
        require(times > 0, Fault::Malformed)?;
        for _ in 0..times {
            watch.visit(16 + 4 * at.len())?;
            at = net.fire(rule, 1, &at)?;
            require(!is_in(goal, &at, watch)?, Fault::Untrue)?;
        }
        watch.leave();
    }
    match (&run.region, property) {
        (Some(region), _) => {
            let gets_there = Property::Eventually(goal.clone());
            Ok(!answer_at(net, (input, &at), region, Question::Has(&gets_there), watch)?)
        }
        (None, Property::Until(before, _)) => Ok(!is_in(before, &at, watch)?),
        (None, _) => Err(Fault::WrongShape),
    }
}

/// Whether the end of a run does its part in showing that the input lacks the property.
fn ends_as_it_should(
    net: &Net,
    property: &Property,
    end: (&[i64], &Multiset),
    run: &Run,
    watch: &mut Watch,
) -> Result<bool, Fault> {
    let mut has_asked = false;
    let mut ask = |question, watch: &mut Watch| {
        has_asked = true;
        answer_at(net, end, run.region.as_ref().ok_or(Fault::WrongShape)?, question, watch)
    };
    let does_its_part = match property {
        Property::Computes(_) => {
            ask(run.settles_on.map_or(Question::HasDiverged, Question::IsStable), watch)
        }
        Property::Always(formula) | Property::Never(formula) => {
            // The end is a consensus on one output at most, so one answer serves the whole formula.
            let mut known = None;
            let mut is_stable = |output, watch: &mut Watch| match known {
                Some(is_stable) => Ok(is_stable),
                None => Ok(*known.insert(ask(Question::IsStable(output), watch)?)),
            };
            let point = Point { net, input: end.0, configuration: Some(end.1) };
            Ok(point.evaluate(formula, &mut is_stable, watch, 0)?
                == matches!(property, Property::Never(_)))
        }
        // A run that violates one of these still does so with any steps put in front of it.
        Property::EventuallyAlways(_) | Property::AlwaysEventually(_) | Property::LeadsTo(..) => {
            Ok(!ask(Question::Has(property), watch)?)
        }
        // These may be met on the way, so the region has to tell of the whole run.
        Property::Eventually(_) | Property::Until(..) => {
            require(run.steps.is_empty(), Fault::WrongShape)?;
            Ok(!ask(Question::Has(property), watch)?)
        }
        Property::NoInput => Ok(true),
    }?;
    // Nothing in a valid certificate goes unchecked.
    require(has_asked || run.region.is_none(), Fault::WrongShape)?;
    Ok(does_its_part)
}

/// The output of the first case that the input matches.
fn claimed_output(
    net: &Net,
    cases: &[Case],
    input: &[i64],
    watch: &mut Watch,
) -> Result<Option<usize>, Fault> {
    for case in cases {
        if Point::of_input(net, input).satisfies(&case.condition, watch)? {
            return Ok(Some(case.output));
        }
    }
    Ok(None)
}

/// The answer for one configuration that an input has reached.
fn answer_at(
    net: &Net,
    start: (&[i64], &Multiset),
    region: &Region,
    question: Question,
    watch: &mut Watch,
) -> Result<bool, Fault> {
    let held = watch.held;
    let is_yes = match region {
        Region::Listing(all) => answer(net, &mut Listing::new(net, start, all, watch)?, question)?,
        Region::Sets(sets) => {
            answer_by_sets(net, Start::At(start.0, start.1), sets, question, watch)?
        }
    };
    watch.held = held;
    Ok(is_yes)
}

fn answer_by_sets(
    net: &Net,
    start: Start,
    sets: &Sets,
    question: Question,
    watch: &mut Watch,
) -> Result<bool, Fault> {
    // Unlike a listing, these sets may be infinite, and a fair run may never be anywhere twice.
    if question.is_about_fair_runs() {
        net.require_bounded()?;
    }
    let mut parts = GivenSets::new(net, start, sets, watch)?;
    let is_yes = answer(net, &mut parts, question)?;
    parts.finish()?;
    Ok(is_yes)
}
