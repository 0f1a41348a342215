//! The worker that runs `check`.

use super::message::Outcome;
use super::thread::WorkerLoop;
use crate::analysis::check;
use crate::budget::Stop;

pub fn serve(worker: &WorkerLoop<()>) {
    let setup = &worker.setup;
    worker.answer(|(), deadline| {
        let budget = worker.budget().until(deadline.clone());
        let findings = check(&setup.document.protocol, setup.options, &budget, &worker.progress);
        // Findings that were cut short by hand are not worth keeping.
        if deadline.poll() == Err(Stop::Cancelled) {
            return (Outcome::Verdict(None), Err(Stop::Cancelled));
        }
        (Outcome::Verdict(Some(findings)), Ok(()))
    });
}
