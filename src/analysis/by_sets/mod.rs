//! The counting-set method, which decides a question for all population sizes.
//!
//! A fair run ends up in a bottom component of its population's finite graph. So an input can
//! settle on b exactly when it can reach stable b, and can fail to settle exactly when it can
//! reach a configuration that reaches no stable consensus. Strategies race for those fixpoints,
//! and the winner reads the answer off them.

mod answers;
mod inputs;

use std::collections::BTreeMap;

use super::activity::Activity;
use super::answer::{Answer, Reason, Undecided};
use super::effort;
use super::endings::Endings;
use super::findings::Findings;
use super::method::Method;
use super::question::Question;
use super::race::{Lane, Race};
use super::space::{ForProtocol, Space, Strategy, with_engine};
use super::task::Task;
use super::threads::stack_size;
use crate::budget::Stop;
use crate::linear;
use crate::protocol::{AssertionId, Input, IoProtocol, Output};
use crate::sets::Engine;
use crate::sets::diagram::Diagrams;
use answers::findings_of;
use inputs::InputFates;
pub use inputs::Settling;

/// Decides each question by [`Method::CountingSets`] or [`Method::ClaimByInput`].
pub fn decide(task: Task<'_>, method: Method, questions: &[Question]) -> Findings {
    let mut findings = Findings::default();
    let Ok(io) = task.methods.counting_sets() else { return findings };
    for &question in questions {
        let decided = with_engine!(task.options.engine, E => {
            Decider::new::<E>(task, io).decide::<E>(method, question)
        });
        match decided {
            Ok(decided) => findings.merge(decided),
            Err(stop) => findings.record(question, undecided(task, question, stop)),
        }
    }
    findings
}

/// What the factors of a product tell of its outputs.
pub enum OfProduct {
    /// They settle the output of every input.
    Decided(Findings),
    /// They leave some outputs open. No input before this one is a witness.
    Lead(Input),
}

/// What a factor's inputs settle on, within so much work if that is given.
pub fn settling(task: Task<'_>, work: Option<u64>) -> Result<Option<(Settling, Findings)>, Stop> {
    let Ok(io) = task.methods.counting_sets() else { return Ok(None) };
    with_engine!(task.options.engine, E => {
        Decider::new::<E>(task, io).read_fates::<E, _>(work, |space, fates| {
            Ok(fates.settling(space)?.map(|it| (it, findings_of(space))))
        })
    })
}

/// Decides the outputs of a product from what each of its factors settles on. `output_of` has the
/// product's output for each list of the factors' outputs.
pub fn decide_product(
    task: Task<'_>,
    factors: &[Settling],
    output_of: &BTreeMap<Vec<Output>, Output>,
) -> Result<OfProduct, Stop> {
    let mut space = Space::<Diagrams>::general(task.methods.protocol, task.budget, task.progress);
    let fates = InputFates::of_product(&mut space, factors, output_of)?;
    if !fates.is_well_specified(&space)
        && let Some(input) = fates.first_witness(&mut space)?
    {
        return Ok(OfProduct::Lead(input));
    }
    answers::of_outputs(task, Method::CountingSets, &mut space, &fates, None)
        .map(OfProduct::Decided)
}

/// Tries each assertion by [`Method::GeneralFixpoints`].
pub fn decide_general(task: Task<'_>, questions: &[Question]) -> Findings {
    let mut findings = Findings::default();
    for id in questions.iter().filter_map(|question| question.assertion()) {
        let question = Question::Assertion(id);
        let answer = with_engine!(task.options.engine, E => general_answer::<E>(task, id));
        findings.record(question, answer.unwrap_or_else(|stop| undecided(task, question, stop)));
    }
    findings
}

fn general_answer<E: ForProtocol>(task: Task<'_>, id: AssertionId) -> Result<Answer, Stop> {
    task.progress.set(Activity::AssertionFixpoints);
    let protocol = task.methods.protocol;
    let needs_bound = Question::Assertion(id).is_about_fair_runs(protocol);
    let budget = task.budget.with_work(if needs_bound {
        effort::GENERAL_FIXPOINTS
    } else {
        effort::COVERABILITY
    });
    if needs_bound && linear::bounding_weights(protocol, &budget)?.is_none() {
        return Ok(Undecided::new(Reason::Unbounded, None).into());
    }
    let mut space = Space::<E>::general(protocol, &budget, task.progress);
    space.work_of_a_closure = effort::GENERAL_FIXPOINTS;
    let witnesses = witnesses(&mut space, id)?;
    space.engine.set_deadline(task.budget.deadline.clone());
    answers::of_assertion(task, &mut space, id, &witnesses)
}

/// What is known after a stop. Only a fixpoint that need not end has a limit on its work.
fn undecided(task: Task<'_>, question: Question, stop: Stop) -> Answer {
    match stop {
        Stop::Work => task.unanswered(question, None).into(),
        _ => task.stopped(stop, None).into(),
    }
}

/// Whether some strategy gets the fixpoints of a question within [`effort::QUICK_SETS`].
pub fn are_quick(task: Task<'_>, question: Question) -> bool {
    let Ok(io) = task.methods.counting_sets() else { return false };
    let decider = Decider::new::<Diagrams>(task, io);
    let compete = |lane: &Lane<Strategy>| {
        let mut space = decider.space::<Diagrams>(lane, Some(effort::QUICK_SETS))?;
        match question {
            Question::Outputs => Endings::new(&mut space).map(drop),
            Question::Assertion(id) => witnesses(&mut space, id).map(drop),
        }
    };
    decider.race().run(compete, Ok).is_ok()
}

/// The inputs that are witnesses for an assertion.
fn witnesses<E: Engine>(space: &mut Space<'_, E>, id: AssertionId) -> Result<E::Set, Stop> {
    space.progress.set(Activity::AssertionFixpoints);
    let within = space.around_inputs()?;
    space.witnesses_by_group(space.protocol.assertion(id), &within)
}

/// What a protocol computes in place of its refuted claim, if a fixed amount of work tells.
pub fn describe_refuted(task: Task<'_>) -> Findings {
    let Ok(io) = task.methods.counting_sets() else { return Findings::default() };
    let described = with_engine!(task.options.engine, E => {
        let work = Some(effort::PREDICATE_OF_REFUTED);
        Decider::new::<E>(task, io).read_fates::<E, _>(work, |space, fates| {
            let mut findings = findings_of(space);
            findings.computes = fates.computes(space)?;
            Ok(findings)
        })
    });
    described.unwrap_or_default()
}

/// The method, set up for one protocol and some strategies.
pub struct Decider<'a> {
    pub task: Task<'a>,
    pub io: IoProtocol<'a>,
    pub strategies: Vec<Strategy>,
}

impl<'a> Decider<'a> {
    /// With all the strategies of an engine.
    fn new<E: ForProtocol>(task: Task<'a>, io: IoProtocol<'a>) -> Self {
        Self { task, io, strategies: Strategy::for_verdicts::<E>(io.protocol()) }
    }

    pub fn decide<E: ForProtocol>(
        &self,
        method: Method,
        question: Question,
    ) -> Result<Findings, Stop> {
        match question {
            Question::Outputs => self.outputs::<E>(method),
            Question::Assertion(id) => self.assertion::<E>(id),
        }
    }

    fn outputs<E: ForProtocol>(&self, method: Method) -> Result<Findings, Stop> {
        self.race().run(
            |lane| {
                let mut space = self.space::<E>(lane, None)?;
                let endings = Endings::new(&mut space)?;
                Ok((space, endings))
            },
            |(mut space, endings)| {
                let fates = InputFates::new(&mut space, &endings)?;
                answers::of_outputs(self.task, method, &mut space, &fates, Some(endings))
            },
        )
    }

    fn assertion<E: ForProtocol>(&self, id: AssertionId) -> Result<Findings, Stop> {
        self.race().run(
            |lane| {
                let mut space = self.space::<E>(lane, None)?;
                let witnesses = witnesses(&mut space, id)?;
                Ok((space, witnesses))
            },
            |(mut space, witnesses)| {
                let answer = answers::of_assertion(self.task, &mut space, id, &witnesses)?;
                let mut findings = findings_of(&space);
                findings.record(Question::Assertion(id), answer);
                Ok(findings)
            },
        )
    }

    /// Reads something other than an answer off the fates of the inputs. All of it counts as the race's
    /// first phase: a lane that won earlier might still run out of work, and then timing would decide
    /// the result.
    fn read_fates<E: ForProtocol, T: Send>(
        &self,
        work: Option<u64>,
        read: impl Fn(&mut Space<'_, E>, InputFates<E::Set>) -> Result<T, Stop> + Sync,
    ) -> Result<T, Stop> {
        self.race().run(
            |lane| {
                let mut space = self.space::<E>(lane, work)?;
                let endings = Endings::new(&mut space)?;
                let fates = InputFates::new(&mut space, &endings)?;
                read(&mut space, fates)
            },
            Ok,
        )
    }

    /// The space of a lane, perhaps with a limit on its work.
    fn space<E: ForProtocol>(
        &self,
        lane: &Lane<Strategy>,
        work: Option<u64>,
    ) -> Result<Space<'a, E>, Stop> {
        let budget = work.map_or_else(|| lane.budget.clone(), |it| lane.budget.with_work(it));
        lane.strategy.space(self.io, &budget, &lane.progress)
    }

    fn race(&self) -> Race<'_, Strategy> {
        let Task { budget, progress, .. } = self.task;
        let stack_size = stack_size(self.io.protocol());
        Race { strategies: &self.strategies, stack_size, budget, progress }
    }
}
