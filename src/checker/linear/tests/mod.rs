mod forgeries;
mod real_runs;

use crate::checker::model::{Factor, Formula, Multiset, Protocol, Rule, Term};
use crate::checker::{Form, Watch};

/// One agent for each state listed.
fn multiset(states: &[usize]) -> Multiset {
    Form::new(states.iter().map(|&state| (state, 1)).collect(), 0).unwrap().terms
}

/// A protocol whose one input variable has two or more agents in state 0.
fn protocol(states: usize, rules: &[(&[usize], &[usize])]) -> Protocol {
    let rules =
        rules.iter().map(|(left, right)| Rule { left: multiset(left), right: multiset(right) });
    let variables = vec![0];
    Protocol { states, rules: rules.collect(), variables, fewest_agents: 2, ..Protocol::default() }
}

fn count(at: usize) -> Term {
    Term { multiples: vec![(1, Factor::Count(at))], constant: 0 }
}

fn input(at: usize) -> Term {
    Term { multiples: vec![(1, Factor::Input(at))], constant: 0 }
}

fn constant(constant: i64) -> Term {
    Term { multiples: Vec::new(), constant }
}

fn at_most(at: usize, bound: i64) -> Formula {
    Formula::AtMost(count(at), constant(bound))
}

/// Runs code of the checker with nothing to stop it.
fn unwatched<T>(run: impl FnOnce(&mut Watch) -> T) -> T {
    run(&mut Watch::new(&mut |_| true))
}
