//! The steps that lead to each answer, as the paper takes them.

use crate::analysis::Failure;
use crate::protocol::Direction::{self, Backward, Forward};
use crate::protocol::{
    Assertion, Formula, Modality, NamedSet, Output, Protocol, Query, SetAtom, SetFormula, print,
};

/// What a step's set is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is shown, and later steps may build on it. A fixpoint is one of these.
    Set,
    /// Its members are counterexamples: the test passes if it is empty.
    MustBeEmpty,
    /// Its members are witnesses: the test passes if it has one.
    MustHaveMember,
    /// The inputs that can settle on 1, to be put beside the claim.
    Predicate,
}

/// What a step belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// I and post\*(I), which everything else uses.
    Common,
    Outputs,
    /// The assertion at this position.
    Assertion(usize),
    Query,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Short, in symbols, such as `pre*(stable 1)`.
    pub title: String,
    /// One plain sentence on what the set means.
    pub meaning: String,
    pub set: SetFormula,
    pub role: Role,
    pub topic: Topic,
    /// For a test of the outputs, what a member of its set shows.
    pub failure: Option<Failure>,
}

impl Step {
    /// If the set is a fixpoint, its direction and the set that it starts from.
    pub fn fixpoint(&self) -> Option<(Direction, &SetFormula)> {
        match &self.set {
            Formula::Atom(SetAtom::Closure(direction, seed)) => Some((*direction, seed)),
            _ => None,
        }
    }
}

fn initial() -> SetFormula {
    SetFormula::named(NamedSet::Initial)
}

fn reachable() -> SetFormula {
    initial().closure(Forward)
}

fn step(topic: Topic, role: Role, set: SetFormula, title: &str, meaning: &str) -> Step {
    Step { title: title.into(), meaning: meaning.into(), set, role, topic, failure: None }
}

/// The steps for a protocol's outputs and assertions. Assertions that are not counting
/// constraints have none.
pub fn plan(protocol: &Protocol) -> Vec<Step> {
    let common = |set, title, meaning| step(Topic::Common, Role::Set, set, title, meaning);
    let mut steps = vec![
        common(initial(), "I", "The configurations that the inputs start in."),
        common(reachable(), "post*(I)", "Every configuration that some input can reach."),
    ];
    if protocol.outputs.is_some() {
        steps.extend(output_steps());
    }
    for (index, assertion) in protocol.assertions.iter().enumerate() {
        if assertion.set.is_counting() {
            steps.extend(assertion_steps(protocol, Topic::Assertion(index), assertion));
        }
    }
    steps
}

fn output_steps() -> Vec<Step> {
    let step =
        |role, set, title: &str, meaning: &str| step(Topic::Outputs, role, set, title, meaning);
    let can_settle = |b| SetFormula::named(NamedSet::Stable(b)).closure(Backward);
    let unstable = Output::BOTH.map(|b| {
        let meaning = format!(
            "Some agent can still come to output {}. All the rest is stable {b}.",
            b.opposite()
        );
        step(Role::Set, SetFormula::stable(b).negated(), &format!("pre*(¬consensus {b})"), &meaning)
    });
    let settling = Output::BOTH.map(|b| {
        let meaning = format!("The configurations that can still settle on {b} for good.");
        step(Role::Set, can_settle(b), &format!("pre*(stable {b})"), &meaning)
    });
    let [zero, one] = Output::BOTH.map(can_settle);
    let mut tests = [
        step(
            Role::MustBeEmpty,
            Formula::And(vec![reachable(), zero.clone().negated(), one.clone().negated()]),
            "Does every run settle?",
            "What is reachable but can settle on neither 0 nor 1. There must be none.",
        ),
        step(
            Role::MustBeEmpty,
            Formula::And(vec![initial(), zero, one.clone()]),
            "On one answer?",
            "The inputs that can settle on both 0 and 1. There must be none.",
        ),
        step(
            Role::Predicate,
            Formula::And(vec![initial(), one]),
            "The predicate",
            "The inputs that can settle on 1: this is what the protocol computes.",
        ),
    ];
    tests[0].failure = Some(Failure::NoConsensus);
    tests[1].failure = Some(Failure::TwoOutcomes);
    unstable.into_iter().chain(settling).chain(tests).collect()
}

fn assertion_steps(protocol: &Protocol, topic: Topic, assertion: &Assertion) -> Vec<Step> {
    let set = print::set_formula(protocol, &assertion.set);
    let fixpoint = |seed: SetFormula, title: String, meaning: String| {
        step(topic, Role::Set, seed.closure(Backward), &title, &meaning)
    };
    let inside = assertion.set.clone();
    let (mut steps, role, meaning) = match assertion.modality {
        Modality::Always => (vec![], Role::MustBeEmpty, format!("breaks {set}")),
        Modality::Reachable => (vec![], Role::MustHaveMember, format!("satisfies {set}")),
        Modality::AlwaysEventually => {
            let meaning = format!("The configurations that can still get to {set}.");
            let returns = fixpoint(inside, format!("pre*({set})"), meaning);
            (vec![returns], Role::MustBeEmpty, format!("can never get to {set}"))
        }
        Modality::EventuallyAlways => {
            let meaning = format!("These can still break {set}. All the rest keep it for ever.");
            let outside = if set.contains(' ') { format!("¬({set})") } else { format!("¬{set}") };
            let leaves = fixpoint(inside.clone().negated(), format!("pre*({outside})"), meaning);
            let meaning = format!("The configurations that can come to keep {set} for ever.");
            let stays = fixpoint(inside.for_ever(), format!("pre*(always {set})"), meaning);
            (vec![leaves, stays], Role::MustBeEmpty, format!("can never come to keep {set}"))
        }
    };
    let demand = if role == Role::MustBeEmpty { "none" } else { "some" };
    let meaning = format!("What is reachable and {meaning}. There must be {demand}.");
    let title = assertion.name.clone().unwrap_or_else(|| print::assertion(protocol, assertion));
    let telltale = Formula::And(vec![reachable(), assertion.telltale()]);
    steps.push(step(topic, role, telltale, &title, &meaning));
    steps
}

/// A step for each fixpoint in a query, the innermost first, and one for the query itself.
pub fn query_steps(protocol: &Protocol, query: &Query) -> Vec<Step> {
    let (set, role, meaning) = match query {
        Query::Set(set) => (set.clone(), Role::Set, "The configurations that satisfy the query."),
        Query::Inclusion(left, right) => (
            Formula::And(vec![left.clone(), right.clone().negated()]),
            Role::MustBeEmpty,
            "What lies in the left set and not in the right one. There must be none.",
        ),
    };
    let mut steps: Vec<Step> = Vec::new();
    for (direction, seed) in fixpoints(&set) {
        let seed_text = print::set_formula(protocol, seed);
        let meaning = match direction {
            Forward => format!("Every configuration that can be reached from {seed_text}."),
            Backward => format!("Every configuration that can reach {seed_text}."),
        };
        let set = seed.clone().closure(direction);
        if steps.iter().all(|step| step.set != set) {
            let title = print::set_formula(protocol, &set);
            steps.push(step(Topic::Query, Role::Set, set, &title, &meaning));
        }
    }
    if steps.last().is_none_or(|last| last.set != set) {
        steps.push(step(Topic::Query, role, set, &print::query(protocol, query), meaning));
    }
    steps
}

fn fixpoints(set: &SetFormula) -> Vec<(Direction, &SetFormula)> {
    let inside = |atom| match atom {
        &SetAtom::Counts(_) | &SetAtom::Named(_) => Vec::new(),
        SetAtom::Step(_, inner) => fixpoints(inner),
        SetAtom::Closure(direction, inner) => {
            [fixpoints(inner), vec![(*direction, &**inner)]].concat()
        }
    };
    set.atoms().into_iter().flat_map(inside).collect()
}
