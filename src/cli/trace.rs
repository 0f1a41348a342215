//! `check --trace`: every step and round, printed as it is computed.

use std::io::{self, Write};

use crate::analysis::walk::{self, Walk};
use crate::analysis::{
    Answer, EngineKind, Findings, Job, Search, Space, on_deep_stack, with_plain_space,
};
use crate::budget::{Budget, Stop};
use crate::protocol::Protocol;
use crate::report::{sets, words};
use crate::sets::Engine;

/// Minterms are counted up to here.
const MOST_MINTERMS: usize = 50;

type Out<'a> = &'a mut (dyn Write + Send);

#[derive(Debug, thiserror::Error)]
enum Cut {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(transparent)]
    Output(#[from] io::Error),
}

/// A limit cuts the trace short, and leaves the findings as they are.
pub fn print(
    out: Out<'_>,
    protocol: &Protocol,
    findings: &Findings,
    engine: EngineKind,
    budget: &Budget,
) -> io::Result<()> {
    let traced = on_deep_stack(protocol, || {
        if walk::is_walkable(protocol) {
            with_plain_space(protocol, engine, budget, Rounds(&mut *out))
        } else {
            sizes(out, protocol, findings, budget)
        }
    });
    match traced.unwrap_or_else(|stop| Err(stop.into())) {
        Ok(()) => Ok(()),
        Err(Cut::Output(error)) => Err(error),
        Err(Cut::Stopped(stop)) => {
            writeln!(out, "The trace ends here: {}.", words::stopped(stop, &budget.stage()))
        }
    }
}

struct Rounds<'a>(Out<'a>);

impl<'p> Job<'p> for Rounds<'_> {
    type Output = Result<(), Cut>;

    fn run<E: Engine>(self, space: Space<'p, E>) -> Self::Output {
        let (out, protocol) = (self.0, space.protocol);
        let steps = walk::plan(protocol);
        let mut walk = Walk::new(space, steps.clone());
        for (index, step) in steps.iter().enumerate() {
            out.write_all(sets::step_heading(index + 1, step).as_bytes())?;
            while !walk.progress(index).is_finished {
                let round = walk.progress(index).rounds.len();
                walk.advance(index)?;
                if round < walk.progress(index).rounds.len() {
                    let view = walk.view(index, round, MOST_MINTERMS)?;
                    let number = step.fixpoint().map(|_| round);
                    out.write_all(sets::round(protocol, number, &view).as_bytes())?;
                }
            }
            out.write_all(sets::step_ending(step, walk.progress(index)).as_bytes())?;
        }
        Ok(())
    }
}

/// The population sizes, as far as the check went.
fn sizes(
    out: Out<'_>,
    protocol: &Protocol,
    findings: &Findings,
    budget: &Budget,
) -> Result<(), Cut> {
    let reached = findings.answers(protocol).map(|(_, answer)| match answer {
        Answer::NoInput => u64::MAX,
        Answer::Found(evidence) => evidence.input.agents(),
        Answer::Undecided(undecided) => undecided.checked_up_to.unwrap_or(0),
    });
    let up_to = reached.max();
    let mut search = Search::new(protocol, [], budget)?;
    writeln!(out)?;
    while let Some(size) = search.advance(up_to, budget)? {
        out.write_all(sets::population_size(&size).as_bytes())?;
    }
    Ok(())
}
