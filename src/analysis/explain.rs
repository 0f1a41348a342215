//! The proofs behind the answers, as data for people to read.

use super::activity::Activity;
use super::answer::{Answer, Proof};
use super::effort;
use super::findings::Findings;
use super::method::Methods;
use super::plan::steps_of_proof;
use super::proof_step::ProofStep;
use super::question::Question;
use super::space::{EngineKind, ForProtocol, Space, with_engine};
use super::stepper::{SetView, Stepper};
use super::threads::on_deep_stack;
use crate::budget::{Budget, Progress, Stop};
use crate::linear::view::Refutation;
use crate::protocol::{IoProtocol, Protocol};

/// Why a question has no witness.
pub enum Explanation {
    Vacuous,
    Exhausted,
    CountingSets(Vec<ShownStep>),
    /// The fixpoints of an assertion have ended, although the protocol is not immediate observation.
    GeneralFixpoints,
    /// One refutation for each way to fail.
    Linear(Result<Vec<Refutation>, Stop>),
}

/// One of the paper's steps with its finished set, or with what kept that from being listed.
pub type ShownStep = (ProofStep, Result<SetView, Stop>);

/// The explanation of each answer that rests on a proof.
pub fn explain(
    protocol: &Protocol,
    findings: &Findings,
    engine: EngineKind,
    budget: &Budget,
) -> Vec<(Question, Explanation)> {
    let methods = Methods::new(protocol);
    let each = findings.answers().filter_map(|(question, answer)| {
        let Answer::NoWitness(proof) = answer else { return None };
        let explanation = match proof {
            Proof::Vacuous => Explanation::Vacuous,
            Proof::Exhausted => Explanation::Exhausted,
            Proof::CountingSets => match methods.counting_sets() {
                Ok(io) => Explanation::CountingSets(shown_steps(io, question, engine, budget)),
                Err(_) => Explanation::GeneralFixpoints,
            },
            Proof::Linear(proof) => Explanation::Linear(proof.view(budget)),
        };
        Some((question, explanation))
    });
    each.collect()
}

/// The steps that decide a question. Their sets are exact everywhere, unlike those of the verdict,
/// and can be far larger. So each step gets a fixed amount of work.
fn shown_steps(
    io: IoProtocol<'_>,
    question: Question,
    engine: EngineKind,
    budget: &Budget,
) -> Vec<ShownStep> {
    let (steps, progress) =
        (steps_of_proof(io.protocol(), question), Progress::<Activity>::default());
    let views = on_deep_stack(
        io.protocol(),
        || with_engine!(engine, E => views(Space::<E>::new(io, budget, &progress), &steps)),
    );
    let views = views.unwrap_or_else(|stop| vec![Err(stop); steps.len()]);
    steps.into_iter().zip(views).collect()
}

fn views<E: ForProtocol>(
    mut space: Space<'_, E>,
    steps: &[ProofStep],
) -> Vec<Result<SetView, Stop>> {
    let deadline = space.budget().deadline.clone();
    let view = |step: &ProofStep| {
        space.engine.set_deadline(deadline.with_work(effort::SHOWING_A_STEP));
        let mut stepper = Stepper::new(space.protocol, step.clone());
        stepper.saturate(&mut space)?;
        let last = stepper.progress().rounds.len().saturating_sub(1);
        stepper.view(&mut space, last, effort::MINTERMS_SHOWN)
    };
    steps.iter().map(view).collect()
}
