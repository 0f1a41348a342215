//! A population that can grow without end, in words.

use super::words;
use crate::analysis::Endless;
use crate::explicit::Growth;
use crate::protocol::{Configuration, Protocol, Step};

/// A *pump* is a run that ends with all the agents that it began with, and more. One of more steps
/// than this is only counted.
const MOST_STEPS_NAMED: usize = 4;

/// `with x = 2 the population can grow without end: ...`, without a full stop.
pub fn endless(protocol: &Protocol, Endless { input, growth }: &Endless) -> String {
    let (input, pump) = (words::input(protocol, input), pump(protocol, growth));
    format!("with {input} the population can grow without end: {pump}")
}

/// `from A, split can fire again and again, and adds B each time`.
pub fn pump(protocol: &Protocol, Growth { pump, .. }: &Growth) -> String {
    let name =
        |step: &Step| words::repeated(step.times, words::rule_in_sentence(protocol, step.rule));
    let names = pump.steps.iter().map(name);
    let rules = match pump.steps.len() {
        ..=MOST_STEPS_NAMED => names.collect::<Vec<_>>().join(" and then "),
        _ => format!("a run of {}", words::counted(pump.interactions(), "interaction")),
    };
    let end = pump.end(protocol).unwrap_or_else(|_| pump.start.clone());
    let added =
        Configuration(end.0.iter().zip(&pump.start.0).map(|(end, was)| end - was).collect());
    let [from, added] = [&pump.start, &added].map(|it| words::configuration(protocol, it));
    format!("from {from}, {rules} can fire again and again, and adds {added} each time")
}
