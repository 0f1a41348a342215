//! The moves of a case that the proof leaves open: its input, its firings, and how far they get.

use super::margin::Margin;
use super::moves::{Move, Start};
use crate::analysis::{Question, Undecided};
use crate::budget::{Budget, Stop};
use crate::linear::OpenCase;
use crate::protocol::{Configuration, Count, Protocol, RuleId, Run, print};
use crate::report::open_case;
use crate::report::page::Tone;
use crate::report::words::{self, listed};

/// A sentence names so many rules.
const MOST_RULES: usize = 4;
/// The firings are tried for so many steps.
const MOST_STEPS: usize = 10_000;

pub fn moves(
    protocol: &Protocol,
    question: Question,
    undecided: &Undecided,
    case: &OpenCase,
    budget: &Budget,
) -> Result<Vec<Move>, Stop> {
    let OpenCase { input, firings, reached, failing } = case;
    let name = |at: &Configuration| words::configuration(protocol, at);
    let with = |one: Move, heading, at: &Configuration, firings: &[_], start| Move {
        margin: Margin::of_configuration(heading, at, firings),
        start: Some(start),
        ..one
    };
    let (start, from_input) = (protocol.initial(input), || Start::Run(input.clone(), Vec::new()));
    let opening = format!("The proof leaves a case open, with {}.", words::input(protocol, input));
    let opening = Move::of(Tone::Strong, opening).noted(
        "Its numbers meet every fact that the proof could find. They need not be a real run.",
    );
    let mut moves = vec![with(opening, "start", &start, &[], from_input())];

    let sum = match &firings[..] {
        [] => format!("No rule fires, so C is {}.", name(reached)),
        _ => format!(
            "The effects of {} take the start to C, which is {}.",
            times(protocol, firings),
            name(reached)
        ),
    };
    let sum = Move::of(Tone::Plain, sum)
        .noted("The proof only adds up what the firings do, and forgets their order.");
    moves.push(with(sum, "C", reached, firings, Start::At(reached.clone())));

    let failure = failure(protocol, question, case);
    let heading = if failing == reached { "C" } else { "D" };
    moves.push(with(failure, heading, failing, &[], Start::At(failing.clone())));

    let (run, end, left) = try_firings(protocol, start, firings, budget)?;
    let tried = if left.is_empty() {
        Move::of(Tone::Plain, "The firings can be put in an order, so C is really reached.")
            .noted("What is in doubt is whether C has the property that the proof supposes.")
    } else {
        stuck(protocol, &run, &end, &left)
    };
    let from_run = Start::Run(input.clone(), run.steps);
    moves.push(with(tried, "then", &end, &left, from_run.clone()));

    let meaning = Move::of(Tone::Warning, open_case::meaning(undecided, case))
        .noted("An open case shows neither that it holds nor that it fails.");
    moves.push(with(meaning, "then", &end, &left, from_run));
    Ok(moves)
}

/// What would be wrong if the case were real.
fn failure(protocol: &Protocol, question: Question, case: &OpenCase) -> Move {
    let at = if case.failing == case.reached {
        "C".into()
    } else {
        format!("D, which is {}", words::configuration(protocol, &case.failing))
    };
    let what = match question.assertion().map(|id| protocol.assertion(id)) {
        Some(_) if question.wants_witness(protocol) => "it would be a witness".into(),
        Some(assertion) => format!("it could break {}", words::assertion(protocol, assertion)),
        None => "it could fail to settle on the right output".into(),
    };
    let verb = open_case::verb(protocol, question);
    Move::of(Tone::Plain, format!("If a run {verb} {at}, {what}."))
        .noted("That is the failure which the proof has to rule out.")
}

/// `begin, 3 × lay and 2 × rest`.
fn times(protocol: &Protocol, firings: &[(RuleId, Count)]) -> String {
    let each = firings.iter().take(MOST_RULES);
    let each = each.map(|&(rule, times)| words::repeated(times, print::rule_label(protocol, rule)));
    let more = firings.len().checked_sub(MOST_RULES).filter(|&more| more > 0);
    listed(each.chain(more.map(|more| words::counted(more, "more rule"))).collect(), "and")
}

type Tried = (Run, Configuration, Vec<(RuleId, Count)>);

/// Fires the rules in turn, each as often as it can and is still due. Returns the run, its end, and
/// the firings that are left.
fn try_firings(
    protocol: &Protocol,
    mut at: Configuration,
    firings: &[(RuleId, Count)],
    budget: &Budget,
) -> Result<Tried, Stop> {
    let (mut run, mut left, mut meter) = (Run::new(at.clone()), firings.to_vec(), budget.meter());
    let mut has_fired = true;
    while std::mem::take(&mut has_fired) && run.steps.len() < MOST_STEPS {
        for (id, due) in &mut left {
            meter.tick()?;
            let times = protocol.rule(*id).most_firings(&at).min(*due);
            if times > 0 && protocol.rule(*id).fire(&mut at, times) {
                run.push(*id, times);
                (*due, has_fired) = (*due - times, true);
            }
        }
        left.retain(|&(_, due)| due > 0);
    }
    Ok((run, at, left))
}

/// Why the firings that are left do not go on.
fn stuck(protocol: &Protocol, run: &Run, end: &Configuration, left: &[(RuleId, Count)]) -> Move {
    let lacks = left.iter().filter_map(|&(id, _)| {
        let (state, _) =
            protocol.rule(id).left.iter().find(|&(state, count)| end[state] < count)?;
        let state = print::count_name(protocol, protocol.state_name(state));
        Some(format!("{} lacks {state}", print::rule_label(protocol, id)))
    });
    let lacks: Vec<String> = lacks.collect();
    let fired: Vec<_> = run.steps.iter().map(|step| (step.rule, step.times)).collect();
    let after = match fired.len() {
        0 => "at once".into(),
        1..=MOST_RULES => format!("after {}", times(protocol, &fired)),
        _ => format!("after {}", words::counted(run.interactions(), "firing")),
    };
    let text = if lacks.len() < left.len() {
        format!("Tried in turn, the firings go on for too long, and are given up {after}.")
    } else {
        let lacks = listed(lacks.into_iter().take(MOST_RULES).collect(), "and");
        format!("Tried in turn, the firings get stuck {after}: {lacks}.")
    };
    Move::of(Tone::Plain, text)
        .noted("Beside the rules are the firings that are left. Another order might get further.")
}
