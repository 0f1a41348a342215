//! The worker for views that are computed at one go: graphs, causes, repairs and linear proofs.

use std::sync::Arc;

use super::message::{Outcome, ViewReply, ViewRequest};
use super::thread::WorkerLoop;
use crate::analysis::graphs::{self, ConfigurationGraph, InputsOfSize, StateGraph};
use crate::analysis::{Activity, causes};
use crate::budget::{Budget, Stop};
use crate::explicit::RuleIndex;
use crate::report::explain::walk::Walk;
use crate::tui::document::Document;
use crate::{repair, report};

pub fn serve(worker: &WorkerLoop<ViewRequest>) {
    worker.answer(|request, deadline| {
        match view(worker, request, &worker.budget().until(deadline.clone())) {
            Ok(reply) => (Outcome::Views(Some(reply)), Ok(())),
            Err(stop) => (Outcome::Views(None), Err(stop)),
        }
    });
}

fn view(
    worker: &WorkerLoop<ViewRequest>,
    request: ViewRequest,
    budget: &Budget,
) -> Result<ViewReply, Stop> {
    let protocol = &worker.setup.document.protocol;
    Ok(match request {
        ViewRequest::Causes(question, evidence) => {
            worker.progress.set(Activity::SearchingPopulation(evidence.input.agents()));
            let found = causes(protocol, question, &evidence, budget)?;
            ViewReply::Causes(question, evidence, found)
        }
        ViewRequest::Repairs(findings) => {
            let Document { source, overrides, .. } = &*worker.setup.document;
            let (parameters, assertions) = (&overrides.parameters, &overrides.assertions);
            let file = repair::File { text: &source.text, parameters, assertions, protocol };
            let outcome =
                repair::search(file, &findings, Default::default(), budget, &worker.progress);
            // A search that the user has left is begun again when they come back.
            if outcome.stop == Some(Stop::Cancelled) {
                return Err(Stop::Cancelled);
            }
            let diff =
                |it: &repair::Repair| report::repair::diff(&source.name, &source.text, &it.text);
            let diffs = outcome.repairs.iter().map(diff).collect();
            ViewReply::Repairs(outcome, diffs)
        }
        ViewRequest::StateGraph => {
            ViewReply::StateGraph(Arc::new(StateGraph::new(protocol, budget)?))
        }
        ViewRequest::Walk(question, findings) => {
            worker.progress.set(Activity::Proving);
            ViewReply::Walk(Arc::new(Walk::new(protocol, &findings, question, budget)?))
        }
        ViewRequest::TellingInput => {
            worker.progress.set(Activity::ListingInputs);
            ViewReply::TellingInput(graphs::telling_input(&RuleIndex::new(protocol), budget)?)
        }
        ViewRequest::InputsOfSize(agents) => {
            worker.progress.set(Activity::ListingInputs);
            ViewReply::InputsOfSize(InputsOfSize::new(protocol, agents, budget)?)
        }
        ViewRequest::ConfigurationGraph(input) => {
            worker.progress.set(Activity::SearchingPopulation(input.agents()));
            let (rules, most) = (RuleIndex::new(protocol), graphs::MOST_CONFIGURATIONS);
            let graph = ConfigurationGraph::new(&rules, &input, most, budget)?;
            ViewReply::ConfigurationGraph(Arc::new(graph))
        }
    })
}
