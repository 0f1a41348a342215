//! The links from round 0 to a row.

use std::cmp::Ordering;

use crate::analysis::ProofStep;
use crate::analysis::why::{Derivation, Firing, Link};
use crate::protocol::{
    Count, Direction, Input, Observation, Output, Protocol, Rule, Shape, StateId, Step, print,
};
use crate::report::page::{Block, Page, Phrase, Tone};
use crate::report::words::{self, counted};
use crate::report::{minterms, steps};
use crate::sets::{Counter, Interval, Minterm};

/// The example run in one sentence.
pub fn summary(
    protocol: &Protocol,
    step: &ProofStep,
    derivation: &Derivation,
    input: Option<&Input>,
) -> String {
    let links = &derivation.links;
    let [seed, own] = [&links[0], &links[links.len() - 1]].map(|link| example(protocol, link));
    let (origin, interactions) = (steps::subject(protocol, step), derivation.run.interactions());
    let length = counted(interactions, "interaction");
    let input =
        input.filter(|_| *step == ProofStep::Reachable).map(|it| words::input(protocol, it));
    match (derivation.direction, input, interactions) {
        (_, Some(input), 0) => format!("The input {input} starts in {own}."),
        (_, None, 0) => format!("{own} is in {origin} already."),
        (Direction::Forward, Some(input), _) => {
            format!("The input {input} reaches {own} in {length}.")
        }
        (Direction::Forward, None, _) => {
            format!("{seed} is in {origin}, and reaches {own} in {length}.")
        }
        (Direction::Backward, ..) => {
            format!("In {length}, {own} reaches {seed}, which is in {origin}.")
        }
    }
}

fn example(protocol: &Protocol, link: &Link) -> String {
    words::configuration(protocol, &link.example(protocol))
}

/// A rule's name, or else its text, and how often it fires if that is more than once.
pub fn fired(protocol: &Protocol, Step { rule, times }: Step) -> String {
    words::repeated(times, words::rule_name_or_arrow(protocol, rule))
}

/// What stands beside a link's row: its rule, or for round 0 the set that the fixpoint starts from.
pub fn rule_of_link(protocol: &Protocol, step: &ProofStep, link: &Link) -> String {
    match &link.firing {
        Some(firing) => fired(protocol, firing.step),
        None if *step == ProofStep::Reachable => "an input".into(),
        None => format!("in {}", steps::subject(protocol, step)),
    }
}

/// One link: its rule, what that does to each bound, and the example.
pub fn link(protocol: &Protocol, step: &ProofStep, derivation: &Derivation, at: usize) -> Page {
    let own = &derivation.links[at];
    let row = Block::Paragraph(vec![
        Tone::Faint.text("The row: "),
        Tone::Plain.text(minterms::compact(protocol, &own.row)),
    ]);
    let Some(firing) = &own.firing else {
        let start = steps::why_in_round(protocol, step, 0, None);
        let example =
            vec![Tone::Faint.text("For example "), Tone::Plain.text(example(protocol, own))];
        let mut page = vec![Block::Paragraph(start), row, Block::Paragraph(example)];
        if let ProofStep::CanSettle(output) = step {
            page.push(Tone::Plain.paragraph(stable(protocol, *output)));
        }
        return page;
    };
    let (before, direction) = (&derivation.links[at - 1], derivation.direction);
    let rule = protocol.rule(firing.step.rule);
    let (verb, side) = match direction {
        Direction::Forward => ("fired on", "above"),
        Direction::Backward => ("undone on", "below"),
    };
    let text = words::rule_with_arrow(protocol, firing.step.rule);
    let mut page = vec![Block::Paragraph(vec![
        Tone::New.text(print::label(rule.name.as_deref()) + &text),
        Tone::Plain.text(format!(", {verb} the row {side}:")),
    ])];
    let along = rule.along(direction);
    let changes = firing.bounds.iter().map(|&it| change(protocol, &along, firing, &before.row, it));
    page.extend(changes.map(Block::Paragraph));
    page.extend(
        why_unlimited(protocol, &along, firing, &before.row).map(|it| Tone::Plain.paragraph(it)),
    );
    page.push(Tone::Plain.paragraph(if derivation.gives_whole_row(at) {
        "That gives this row."
    } else {
        "That gives a part of this row. Other firings, or earlier rounds, give the rest."
    }));
    let mut ends = [before, own].map(|link| example(protocol, link));
    if direction == Direction::Backward {
        ends.reverse();
    }
    let example = format!("{} → {}, by {}", ends[0], ends[1], counted(firing.step.times, "firing"));
    page.push(Block::Paragraph(vec![Tone::Faint.text("For example "), Tone::Plain.text(example)]));
    page.push(row);
    if derivation.saturated_round == Some(own.round) {
        let remark = format!("Round {} took all remaining rounds at once.", own.round);
        page.push(Tone::Faint.paragraph(remark));
    }
    page
}

/// What it means for a configuration to be a stable consensus.
pub fn stable(protocol: &Protocol, output: Output) -> String {
    let output = print::output(protocol, output);
    format!("It is stable {output}: all agents say {output}, and no run changes that.")
}

/// Why the bounds hold for more firings than they were moved by, if the example or a lost upper
/// bound could make one wonder.
fn why_unlimited(
    protocol: &Protocol,
    rule: &Rule,
    firing: &Firing,
    from: &Minterm,
) -> Option<String> {
    let Shape::Observation(Observation { source, destination, .. }) = rule.shape() else {
        return None;
    };
    let loses_bound =
        firing.is_unlimited && from.interval(Counter(destination.index())).most.is_some();
    let [source, destination] = [source, destination].map(|state| print::state(protocol, state));
    if loses_bound {
        Some(format!(
            "{source} has no upper bound, so any number can follow, and {destination} loses its own."
        ))
    } else {
        (firing.step.times > firing.times).then(|| {
            format!("{destination} has no upper bound, so these bounds cover more firings too.")
        })
    }
}

/// `q[1] ≥ 2 becomes q[1] ≥ 1: 1 agent leaves.` The rule is undone already if it goes backwards.
fn change(
    protocol: &Protocol,
    rule: &Rule,
    firing: &Firing,
    from: &Minterm,
    (state, after): (StateId, Interval),
) -> Phrase {
    let before = from.interval(Counter(state.index()));
    let (taken, given) = (rule.left.count(state), rule.right.count(state));
    let agents = |each: Count, verb: &str| match each.saturating_mul(firing.times) {
        1 => format!("1 agent {verb}s"),
        several => format!("{several} agents {verb}"),
    };
    // The agent that is seen only shows in the bounds if the row did not ask for it already.
    let is_observation = matches!(rule.shape(), Shape::Observation(_));
    let reason = match taken.cmp(&given) {
        Ordering::Greater if is_observation && given > 0 => {
            format!("{}, and the one that is seen stays", agents(1, "leave"))
        }
        Ordering::Less if is_observation && taken > before.least => {
            format!("{} beside the one that is seen", agents(1, "arrive"))
        }
        Ordering::Greater => agents(taken - given, "leave"),
        Ordering::Less => agents(given - taken, "arrive"),
        Ordering::Equal if is_observation => "an agent there is seen".into(),
        Ordering::Equal => "the rule needs agents there".into(),
    };
    let bound = |interval| minterms::of_state(protocol, state, interval);
    let change = if before == after {
        vec![Tone::Plain.text(format!("  {} stays", bound(before)))]
    } else {
        vec![
            Tone::Plain.text(format!("  {} becomes ", bound(before))),
            Tone::New.text(bound(after)),
        ]
    };
    [change, vec![Tone::Faint.text(format!(": {reason}."))]].concat()
}

/// Every link in the order of the run, and then the run.
pub fn whole_derivation(
    protocol: &Protocol,
    step: &ProofStep,
    derivation: &Derivation,
    input: Option<&Input>,
) -> Page {
    let mut order: Vec<usize> = (0..derivation.links.len()).collect();
    if derivation.direction == Direction::Backward {
        order.reverse();
    }
    let each = order.into_iter().flat_map(|at| {
        let heading = Tone::Strong.paragraph(format!("Round {}", derivation.links[at].round));
        [vec![Block::Gap, heading], link(protocol, step, derivation, at)].concat()
    });
    let summary = Tone::Plain.paragraph(summary(protocol, step, derivation, input));
    [summary]
        .into_iter()
        .chain(each)
        .chain([Block::Gap, Block::Run(derivation.run.clone())])
        .collect()
}
