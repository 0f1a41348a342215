//! The worker that tells the fate of single configurations.

use super::message::{ConfigurationStatus, FateReply, FateRequest, Outcome};
use super::thread::WorkerLoop;
use crate::analysis::{FateOracle, ForProtocol, Methods, with_engine};

pub fn serve(worker: &WorkerLoop<FateRequest>) {
    with_engine!(worker.setup.options.engine, E => serve_with::<E>(worker));
}

fn serve_with<E: ForProtocol>(worker: &WorkerLoop<FateRequest>) {
    let methods = Methods::new(&worker.setup.document.protocol);
    let mut oracle = FateOracle::<E>::new(methods, &worker.budget(), &worker.progress);
    worker.answer(|FateRequest { configurations, with_stability }, deadline| {
        oracle.set_deadline(deadline);
        let mut statuses = Vec::new();
        let ended = configurations.into_iter().try_for_each(|(at, input)| {
            let answers = oracle.answers(&at, input.as_ref())?;
            let is_stable = if with_stability { oracle.is_stable(&at)? } else { None };
            statuses.push(ConfigurationStatus { at, input, answers, is_stable });
            Ok(())
        });
        (Outcome::Fates(Some(FateReply { statuses, with_stability })), ended)
    });
}
