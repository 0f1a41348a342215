//! From a counterexample to its cause: the firing that decides it, or the rule that is missing.
//!
//! Each cause is a fact about the counterexample's runs. Whether the rule that it names is the one
//! that the author got wrong, only the author can tell.

mod after_run;
#[cfg(test)]
mod tests;

use super::answer::{Evidence, PathFailure, Route};
use super::fate::Failure;
use super::question::Question;
use crate::budget::{Budget, Stop};
use crate::protocol::{
    Assertion, Configuration, Count, Modality, Output, Protocol, Rule, RuleId, StateId,
};
use after_run::AfterRun;

/// One reason why a run ends as it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunCause {
    Firing(Firing),
    Stuck(Stuck),
    /// No agent in the run ever has the claimed output. If a rule could make the first one, here is
    /// the one that comes closest to firing.
    NeverSays(Output, Option<NearMiss>),
    /// A rule that would change a count of the assertion can no longer fire.
    Waits(NearMiss),
    /// These rules, and no others, fire for ever. None of them changes how many agents have this
    /// output, if one is given.
    Repeats(Vec<RuleId>, Option<Output>),
    /// The assertion is false before any rule fires.
    Start,
}

/// One firing that matters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Firing {
    pub rule: RuleId,
    pub from: Configuration,
    pub effect: Effect,
    /// Where it is in the evidence. Without a place, it is among the firings that every fair run
    /// takes again and again after the end.
    pub place: Option<Place>,
}

/// An interaction of one route, counted from 1 through its run and on through its loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub route: usize,
    pub interaction: Count,
}

/// What a firing does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It makes the run's first agent with this output.
    FirstToSay(Output),
    /// After it, no agent has this output for the rest of the run.
    LastToSay(Output),
    /// It takes the last agents away.
    LeavesNobody,
    /// It ends a consensus on this output, again and again.
    BreaksConsensus(Output),
    /// It leaves fewer agents with this output, again and again.
    TakesBack(Output),
    /// After it no other ending is possible than that of its route, which may be a stable consensus.
    Seals(Option<Output>),
    /// It is the last of the run, and the assertion's formula is false after it. For `until`, that is
    /// its condition.
    EndsOutside,
    /// It makes the assertion's formula false, again and again.
    Leaves,
    /// After it the condition of `leads to` is true, and the set never follows.
    Triggers,
}

/// Agents with a wrong output that no rule ever moves again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stuck {
    pub state: StateId,
    pub agents: Count,
    /// All states in which they can still meet another agent.
    pub company: Vec<StateId>,
    /// One of those. No rule for these two moves the stuck agent.
    pub partner: StateId,
    /// The rule that is most like the missing one: it differs in one of the two states, and brings
    /// an agent to the wanted output.
    pub nearest: Option<RuleId>,
}

/// A rule that can never fire after the end of the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NearMiss {
    pub rule: RuleId,
    /// A configuration after the end that lacks the fewest of its agents, unless there are too many
    /// to list.
    pub closest: Option<Configuration>,
}

impl RunCause {
    /// The rule whose line is worth reading.
    pub fn rule(&self) -> Option<RuleId> {
        match self {
            Self::Firing(firing) => Some(firing.rule),
            Self::Stuck(stuck) => stuck.nearest,
            Self::NeverSays(_, near) => near.as_ref().map(|near| near.rule),
            Self::Waits(near) => Some(near.rule),
            Self::Repeats(rules, _) => rules.first().copied(),
            Self::Start => None,
        }
    }

    pub fn firing(&self) -> Option<&Firing> {
        if let Self::Firing(firing) = self { Some(firing) } else { None }
    }
}

/// The causes of a counterexample, the most telling first. A witness of `reachable` has none.
pub fn causes(
    protocol: &Protocol,
    question: Question,
    evidence: &Evidence,
    budget: &Budget,
) -> Result<Vec<RunCause>, Stop> {
    let claimed = protocol.claimed_output(&evidence.input);
    let routes = evidence.routes.iter().enumerate();
    let mut routes: Vec<_> =
        routes.map(|(at, route)| NumberedRoute { protocol, route, at }).collect();
    // Of two outcomes, the one that the claim denies is the one to explain.
    routes.sort_by_key(|numbered| claimed.is_some() && numbered.route.output == claimed);
    let first = routes[0];
    match (question, evidence.failure, first.route.output.zip(claimed)) {
        (Question::Assertion(id), ..) => {
            of_assertion(first, &protocol.assertion(id).for_input(&evidence.input), budget)
        }
        (_, Some(Failure::TwoOutcomes), _) => {
            let decisive = |numbered: &NumberedRoute<'_>| {
                numbered.sealing().or_else(|| numbered.first_to_say(numbered.route.output?))
            };
            Ok(routes.iter().filter_map(decisive).collect())
        }
        (_, _, Some((output, claimed))) => of_wrong_output(first, output, claimed, budget),
        _ => of_no_consensus(first, claimed, budget),
    }
}

fn of_wrong_output(
    numbered: NumberedRoute<'_>,
    output: Output,
    claimed: Output,
    budget: &Budget,
) -> Result<Vec<RunCause>, Stop> {
    let cause = match numbered.first_to_say(output).or_else(|| numbered.last_to_say(claimed)) {
        Some(cause) => cause,
        None => RunCause::NeverSays(claimed, AfterRun::of(numbered, budget)?.way_to_say(claimed)?),
    };
    Ok(vec![cause])
}

fn of_no_consensus(
    numbered: NumberedRoute<'_>,
    claimed: Option<Output>,
    budget: &Budget,
) -> Result<Vec<RunCause>, Stop> {
    let route = numbered.route;
    if route.cycle.start.agents() == 0
        && let Some(last) = numbered.firing(route.run.interactions(), Effect::LeavesNobody)
    {
        return Ok(vec![last]);
    }
    let lasting = AfterRun::of(numbered, budget)?.why_no_consensus(claimed)?;
    let origin = match &lasting {
        Some(RunCause::Stuck(stuck)) if claimed.is_some() => {
            numbered.protocol.output(stuck.state).and_then(|output| numbered.first_to_say(output))
        }
        _ => None,
    };
    Ok(lasting.into_iter().chain(numbered.sealing().or(origin)).collect())
}

fn of_assertion(
    numbered: NumberedRoute<'_>,
    assertion: &Assertion,
    budget: &Budget,
) -> Result<Vec<RunCause>, Stop> {
    let route = numbered.route;
    if assertion.modality == Modality::Reachable {
        return Ok(Vec::new());
    }
    if assertion.modality == Modality::Always || route.path_failure == Some(PathFailure::Breaks) {
        let last = numbered.firing(route.run.interactions(), Effect::EndsOutside);
        return Ok(vec![last.unwrap_or(RunCause::Start)]);
    }
    let since = if let Some(PathFailure::Waits { since }) = route.path_failure { since } else { 0 };
    let sealing = numbered.sealing().filter(|_| route.sealed_after > Some(since));
    let lasting = AfterRun::of(numbered, budget)?.why_outside(&assertion.set)?;
    Ok([numbered.firing(since, Effect::Triggers), sealing, lasting].into_iter().flatten().collect())
}

/// One route of the evidence, to be searched for a firing.
#[derive(Clone, Copy)]
struct NumberedRoute<'a> {
    protocol: &'a Protocol,
    route: &'a Route,
    /// Its position among the routes.
    at: usize,
}

impl NumberedRoute<'_> {
    /// An interaction of the run as a cause. There is none with the number 0.
    fn firing(self, interaction: Count, effect: Effect) -> Option<RunCause> {
        let run = &self.route.run;
        let from = run.prefix(interaction.checked_sub(1)?).end(self.protocol).ok()?;
        let rule = run.prefix(interaction).steps.last()?.rule;
        let place = Some(Place { route: self.at, interaction });
        Some(RunCause::Firing(Firing { rule, from, effect, place }))
    }

    fn sealing(self) -> Option<RunCause> {
        self.firing(self.route.sealed_after?, Effect::Seals(self.route.output))
    }

    /// The firing that makes the first agent with this output, if the start has none.
    fn first_to_say(self, output: Output) -> Option<RunCause> {
        let run = &self.route.run;
        if saying(self.protocol, run.start.occupied(), output) > 0 {
            return None;
        }
        let before = run.steps.iter().take_while(|step| self.gain(step.rule, output) <= 0);
        let before: Count = before.map(|step| step.times).sum();
        (before < run.interactions())
            .then(|| self.firing(before + 1, Effect::FirstToSay(output)))?
    }

    /// The last firing that takes this output from an agent. At the end no agent may have it.
    fn last_to_say(self, output: Output) -> Option<RunCause> {
        let steps = &self.route.run.steps;
        let last = steps.iter().rposition(|step| self.gain(step.rule, output) < 0)?;
        self.firing(steps[..=last].iter().map(|step| step.times).sum(), Effect::LastToSay(output))
    }

    fn gain(self, rule: RuleId, output: Output) -> i128 {
        gain(self.protocol, self.protocol.rule(rule), output)
    }
}

/// How many of these agents have an output.
fn saying(
    protocol: &Protocol,
    agents: impl Iterator<Item = (StateId, Count)>,
    output: Output,
) -> Count {
    agents.filter(|&(state, _)| protocol.output(state) == Some(output)).map(|(_, it)| it).sum()
}

/// How many more agents have an output after a rule has fired.
fn gain(protocol: &Protocol, rule: &Rule, output: Output) -> i128 {
    let [before, after] = [&rule.left, &rule.right].map(|it| saying(protocol, it.iter(), output));
    i128::from(after) - i128::from(before)
}
