//! `check --trace`: the plan behind a verdict, with every round printed as it is computed.

use std::io::{self, Write};

use crate::analysis::{
    Activity, Answer, Findings, ForProtocol, Methods, Options, Proof, ProofPlan, ProofStep,
    Question, Search, Space, Stepper, is_well_specified, on_deep_stack, with_engine,
};
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{Count, Protocol};
use crate::report::{sets, sizes, steps, stop};

/// Minterms are counted up to here.
const MOST_MINTERMS: usize = 50;
/// What the lines of a step are set in by.
const INDENT: &str = "   ";

/// Why a trace ended early.
#[derive(Debug, thiserror::Error)]
enum TraceError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(transparent)]
    Output(#[from] io::Error),
}

/// The trace of one protocol that has been checked.
pub struct Tracer<'a> {
    pub protocol: &'a Protocol,
    pub findings: &'a Findings,
    pub options: Options,
    pub budget: &'a Budget,
}

impl Tracer<'_> {
    /// A limit cuts the trace short, and leaves the findings as they are.
    pub fn print(&self, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let progress = Progress::default();
        let traced = on_deep_stack(self.protocol, || self.plan(out, &progress));
        match traced.unwrap_or_else(|stop| Err(stop.into())) {
            Ok(()) => Ok(()),
            Err(TraceError::Output(error)) => Err(error),
            Err(TraceError::Stopped(stop)) => {
                let why = stop::stopped(self.protocol, stop, progress.current().as_ref());
                writeln!(out, "The trace ends here: {why}.")
            }
        }
    }

    fn plan(&self, out: &mut dyn Write, progress: &Progress<Activity>) -> Result<(), TraceError> {
        let methods = Methods::new(self.protocol).restricted_to(self.options.method);
        let plan = ProofPlan::new(&methods);
        if let Ok(io) = methods.counting_sets() {
            with_engine!(self.options.engine, E => {
                print_steps(out, Space::<E>::new(io, self.budget, progress), &plan.steps)?;
            });
        }
        if self.findings.has_linear_proof() {
            writeln!(out, "\nA linear proof has no rounds; --explain shows its steps.")?;
        }
        if plan.searched.is_empty() { Ok(()) } else { self.sizes(out, &plan.searched, progress) }
    }

    /// The population sizes, as far as the check went.
    fn sizes(
        &self,
        out: &mut dyn Write,
        questions: &[Question],
        progress: &Progress<Activity>,
    ) -> Result<(), TraceError> {
        let answers = questions.iter().filter_map(|&it| self.findings.answer(it));
        let reached = answers.map(|answer| match answer {
            Answer::NoWitness(Proof::Linear(_) | Proof::CountingSets) => {
                self.options.up_to.unwrap_or(0)
            }
            Answer::NoWitness(_) => Count::MAX,
            Answer::Witness(evidence) => evidence.input.agents(),
            Answer::Undecided(undecided) => match &undecided.endless {
                Some(endless) => endless.input.agents(),
                None => undecided.checked_up_to.unwrap_or(0),
            },
        });
        // A witness that a linear proof has led to may be far beyond the user's largest size.
        let up_to = reached.max().map(|agents| agents.min(self.options.up_to.unwrap_or(agents)));
        let mut search = Search::new(self.protocol, &[], self.budget, progress)?;
        // Counting sets can hold a claim to far larger inputs than a search gets to.
        let effort = search.usual_effort(self.options.up_to);
        let budget = effort.map_or_else(|| self.budget.clone(), |work| self.budget.with_work(work));
        let mut gap = "\n";
        while let Some(size) = search.advance(up_to, &budget.deadline)? {
            writeln!(out, "{}{}", std::mem::take(&mut gap), sizes::line(&size))?;
        }
        Ok(())
    }
}

fn print_steps<E: ForProtocol>(
    out: &mut dyn Write,
    mut space: Space<'_, E>,
    all: &[ProofStep],
) -> Result<(), TraceError> {
    let protocol = space.protocol;
    let mut tests = Vec::new();
    for (number, step) in (1..).zip(all) {
        let is_well_specified = is_well_specified(None, tests.iter().copied());
        writeln!(out, "\n{number}. {}", steps::title(protocol, step))?;
        writeln!(out, "{INDENT}{}", steps::meaning(protocol, step, is_well_specified))?;
        let mut stepper = Stepper::new(protocol, step.clone());
        while !stepper.progress().is_finished {
            let round = stepper.progress().rounds.len();
            stepper.advance(&mut space)?;
            if round < stepper.progress().rounds.len() {
                let view = stepper.view(&mut space, round, MOST_MINTERMS)?;
                let number = step.direction().map(|_| round);
                writeln!(out, "{INDENT}{}", sets::round(protocol, number, &view))?;
            }
        }
        tests.extend(stepper.progress().passed.map(|passed| (step, passed)));
        if let Some(line) = steps::last_line(step, stepper.progress(), is_well_specified) {
            writeln!(out, "{INDENT}{line}")?;
        }
    }
    Ok(())
}
