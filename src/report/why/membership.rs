//! Where a row or a configuration stands in one step's set.

use super::derivation::{fired, stable, summary};
use crate::analysis::why::{Membership, Overlap, Standing, Topic};
use crate::analysis::{Operand, ProofStep, Statement};
use crate::protocol::{Configuration, Direction, Protocol, StateId};
use crate::report::page::{Block, Page, Phrase, Tone, Toned};
use crate::report::proof::{self, Outline};
use crate::report::words::{self, counted};
use crate::report::{minterms, steps};
use crate::sets::Minterm;

/// A run of more steps is told by its length.
const MOST_STEPS_NAMED: usize = 2;
/// The bounds that are named of those that a configuration misses.
const MOST_MISSES: usize = 4;

/// `q[3] ≥ 3 is in post*(I)`. Until there is an answer, it is a question.
pub fn heading(
    protocol: &Protocol,
    step: &ProofStep,
    topic: &Topic,
    is_inside: Option<bool>,
) -> String {
    let topic = match topic {
        Topic::Row(row) => minterms::compact(protocol, row),
        Topic::Configuration(at) => words::configuration(protocol, at),
    };
    let title = steps::title(protocol, step);
    let is_formula = step.direction().is_some() || *step == ProofStep::Initial;
    let set = if is_formula { title } else { format!("the set of \"{title}\"") };
    match is_inside {
        Some(true) => format!("{topic} is in {set}"),
        Some(false) => format!("{topic} is not in {set}"),
        None => format!("is {topic} in {set}?"),
    }
}

pub fn sign(is_inside: bool) -> Toned {
    if is_inside { Tone::New.text("∈") } else { Tone::Faint.text("∉") }
}

/// The reason in a line.
pub fn in_brief(
    protocol: &Protocol,
    outline: &Outline,
    step: &ProofStep,
    membership: &Membership,
) -> String {
    let Membership { example, standing, derivation, operands, input } = membership;
    match (standing, derivation, step.direction()) {
        // A test that goes input by input has I as its only operand, which is no reason.
        (_, _, None)
            if input.is_some() && matches!(step.statement(protocol), Statement::ByInput(_)) =>
        {
            format!("an input, and {} witness", if membership.is_inside() { "a" } else { "no" })
        }
        (_, _, None) if !operands.is_empty() => {
            let those = |has_example, lead: &str| {
                let own = operands.iter().filter(|it| it.has_example == has_example);
                // What the claim does not deny is of no interest.
                let own = own.filter(|it| has_example || matches!(it.operand, Operand::Set(_)));
                let names: Vec<_> =
                    own.map(|it| outline.operand_by_number(protocol, &it.operand)).collect();
                (!names.is_empty()).then(|| format!("{lead} {}", names.join(", ")))
            };
            those(true, "in")
                .into_iter()
                .chain(those(false, "not in"))
                .collect::<Vec<_>>()
                .join("; ")
        }
        (Standing::Inside { .. }, _, None) => input
            .as_ref()
            .map_or("an input".into(), |it| format!("the input {}", words::input(protocol, it))),
        (Standing::Inside { round: 0, .. }, ..) => {
            format!("round 0: it is in {}", steps::subject(protocol, step))
        }
        (Standing::Inside { round, .. }, None, _) => format!("round {round}"),
        (Standing::Inside { round, .. }, Some(derivation), Some(direction)) => {
            let run = &derivation.run;
            let way = if run.steps.len() <= MOST_STEPS_NAMED {
                run.steps.iter().map(|&it| fired(protocol, it)).collect::<Vec<_>>().join(", ")
            } else {
                counted(run.interactions(), "firing")
            };
            let seed = words::configuration(protocol, &derivation.links[0].example(protocol));
            let side = if direction == Direction::Forward { "from" } else { "to" };
            format!("round {round}: {side} {seed} by {way}")
        }
        (Standing::Outside { nearest: None, .. }, ..) => "the set is empty".into(),
        (Standing::Outside { hull: Some(hull), .. }, ..) if !hull.contains(&example.0) => {
            format!("every row needs {}", misses(protocol, hull, example))
        }
        (Standing::Outside { nearest: Some(row), hull }, ..) => {
            let which = if hull.is_some() { "the nearest" } else { "a near" };
            format!("{which} row needs {}", misses(protocol, row, example))
        }
    }
}

/// The reason in sentences, with the run if there is one.
pub fn in_full(
    protocol: &Protocol,
    outline: &Outline,
    step: &ProofStep,
    membership: &Membership,
) -> Page {
    let Membership { example, standing, derivation, operands, input } = membership;
    let mut page = Page::new();
    let labelled = |label: String, text: String| {
        Block::Paragraph(vec![Tone::Faint.text(label), Tone::Plain.text(text)])
    };
    if !operands.is_empty() {
        page.push(Tone::Plain.paragraph(operands_summary(protocol, step, membership)));
        page.extend(operands.iter().map(|it| Block::Paragraph(operand(protocol, outline, it))));
        return page;
    }
    match standing {
        Standing::Inside { round, row } => {
            page.push(Tone::Plain.paragraph(match (derivation, step.direction()) {
                (Some(derivation), _) => summary(protocol, step, derivation, input.as_ref()),
                (None, Some(_)) => format!("Round {round} has it. No run is at hand for it."),
                (None, None) => operands_summary(protocol, step, membership),
            }));
            let since = step.direction().map(|_| format!(", since round {round}"));
            let label = format!("Its row{}: ", since.unwrap_or_default());
            page.push(labelled(label, minterms::compact(protocol, row)));
            let runs = derivation.iter().filter(|it| !it.run.steps.is_empty());
            page.extend(runs.map(|it| Block::Run(it.run.clone())));
        }
        Standing::Outside { nearest, hull } => {
            page.push(Tone::Plain.paragraph(why_not(protocol, step)));
            if let Some(hull) = hull.as_ref().filter(|hull| !hull.contains(&example.0)) {
                page.push(labelled("Every row needs ".into(), misses(protocol, hull, example)));
            }
            if let Some(row) = nearest {
                let among = if hull.is_some() { "" } else { " among the first" };
                page.push(labelled(
                    format!("The nearest row{among}: "),
                    minterms::compact(protocol, row),
                ));
                page.push(labelled(
                    "For that row it would need ".into(),
                    misses(protocol, row, example),
                ));
            }
        }
    }
    page
}

/// What it means to lie outside a set that has no operands to blame.
fn why_not(protocol: &Protocol, step: &ProofStep) -> String {
    let origin = steps::subject(protocol, step);
    match (step, step.direction()) {
        (ProofStep::Reachable, _) => "No run of any input reaches it.".into(),
        (ProofStep::Unstable(output), _) => stable(protocol, *output),
        (_, Some(Direction::Forward)) => format!("No run from {origin} reaches it."),
        (_, Some(Direction::Backward)) => format!("No run from it gets to {origin}."),
        (_, None) => "No input starts in it.".into(),
    }
}

/// The bounds of a row that a configuration misses.
fn misses(protocol: &Protocol, row: &Minterm, at: &Configuration) -> String {
    let missed = row.bounds().iter().filter(|(counter, bound)| !bound.contains(at.0[counter.0]));
    let named = missed.clone().take(MOST_MISSES);
    let named =
        named.map(|&(counter, bound)| minterms::of_state(protocol, StateId::new(counter.0), bound));
    let more = missed.count().checked_sub(MOST_MISSES).filter(|&more| more > 0);
    named.chain(more.map(|more| format!("and {more} more"))).collect::<Vec<_>>().join(", ")
}

/// What a step that is no fixpoint holds, and whether the example is of that kind.
pub fn operands_summary(protocol: &Protocol, step: &ProofStep, membership: &Membership) -> String {
    let example = words::configuration(protocol, &membership.example);
    let input = membership.input.as_ref().map(|input| words::input(protocol, input));
    let meaning = steps::meaning(protocol, step, None);
    match (membership.is_inside(), input) {
        (true, Some(input)) if *step == ProofStep::Initial => {
            format!("The input {input} starts in {example}.")
        }
        (true, Some(input)) => format!("{meaning} One is {example}, the start of {input}."),
        (true, None) => format!("{meaning} One is {example}."),
        (false, _) => format!("{meaning} {example} is none of them."),
    }
}

/// `∈ #5 pre*(stable 0), can settle on 0`, and a remark if that is true of only a part of a row.
pub fn operand(protocol: &Protocol, outline: &Outline, overlap: &Overlap) -> Phrase {
    let name = outline.operand_in_full(protocol, &overlap.operand);
    let (number, gloss) = match outline.position_of(&overlap.operand) {
        Some(at) => (format!(" {}", proof::number(at)), format!(", {}", outline.gloss(at))),
        None => Default::default(),
    };
    let remark =
        if overlap.is_partial { " (true of the example, not of the whole row)" } else { "" };
    vec![
        sign(overlap.has_example),
        Tone::Faint.text(number),
        Tone::Plain.text(format!(" {name}")),
        Tone::Faint.text(gloss + remark),
    ]
}
