//! The causes of a counterexample in words.

use super::page::{self, Page, Phrase, Tone, Toned};
use super::paths;
use super::words::{self, counted, rule_name_or_arrow};
use crate::analysis::{Effect, Firing, NearMiss, Question, RunCause, Stuck};
use crate::protocol::{Configuration, Output, Protocol, RuleId, StateId, print};

/// A longer list is cut.
const MOST_LISTED: usize = 4;

/// One cause, in a sentence or two.
pub fn sentences(protocol: &Protocol, question: Question, cause: &RunCause) -> Vec<Phrase> {
    let plain = |text: String| Tone::Plain.text(text);
    let sentence = match cause {
        RunCause::Firing(firing) => {
            let does = effect(protocol, question, firing);
            [rule(protocol, firing.rule), vec![plain(format!(" {does}."))]].concat()
        }
        RunCause::Stuck(it) => return stuck(protocol, it),
        RunCause::NeverSays(output, near) => {
            let never = format!("No agent ever says {}", print::output(protocol, *output));
            let Some(near) = near else {
                let no_rule = format!("{never}, and no rule makes a first one that does.");
                return vec![vec![plain(no_rule)]];
            };
            return vec![vec![plain(never + ".")], near_miss(protocol, near, "would make one")];
        }
        RunCause::Waits(near) => {
            near_miss(protocol, near, "would change what the assertion counts")
        }
        RunCause::Repeats(rules, output) => {
            let names = first_few(rules.iter().map(|&id| rule_name_or_arrow(protocol, id)));
            let fire = if rules.len() == 1 { "fires" } else { "fire" };
            let in_vain = output.map(|output| {
                format!(", which never changes how many say {}", print::output(protocol, output))
            });
            let rest = format!(" {fire} for ever{}.", in_vain.unwrap_or_default());
            vec![plain("Only ".into()), Tone::Strong.text(names), plain(rest)]
        }
        RunCause::Start => vec![plain("It is false at the start, before any rule fires.".into())],
    };
    vec![sentence]
}

/// The word in front of the line of the file that goes with a cause.
pub fn line_label(cause: &RunCause) -> &'static str {
    if matches!(cause, RunCause::Stuck(_)) { "nearest: line" } else { "line" }
}

/// All causes, each with the line to look at.
pub fn in_full(protocol: &Protocol, question: Question, causes: &[RunCause]) -> Page {
    let each = causes.iter().map(|cause| {
        let sentences = sentences(protocol, question, cause);
        let mut text = sentences.iter().map(|it| page::plain(it)).collect::<Vec<_>>().join(" ");
        if let Some(id) = cause.rule() {
            let line = protocol.rule(id).line.map(|line| format!(" on line {line}"));
            text +=
                &format!(" See {}{}.", rule_name_or_arrow(protocol, id), line.unwrap_or_default());
        }
        Tone::Plain.paragraph(format!("Cause: {text}"))
    });
    each.collect()
}

/// `relax (q[3] sees q[3] → q[0])`, or the text alone if the rule has no name.
fn rule(protocol: &Protocol, id: RuleId) -> Phrase {
    let text = || Tone::Plain.text(format!(" ({})", words::rule_with_arrow(protocol, id)));
    let text = protocol.rule(id).name.as_ref().map(|_| text());
    [Tone::Strong.text(rule_name_or_arrow(protocol, id))].into_iter().chain(text).collect()
}

fn effect(protocol: &Protocol, question: Question, firing: &Firing) -> String {
    // A firing that the run does not show needs its configuration.
    let as_in = || format!(", as in {}", words::configuration(protocol, &firing.from));
    let as_in = if firing.place.is_none() { as_in() } else { String::new() };
    let output = |output: Output| print::output(protocol, output);
    let assertion = question.assertion().map(|id| protocol.assertion(id));
    let (condition, set) = assertion.map(|it| paths::sides(protocol, it)).unwrap_or_default();
    let is_path_form = assertion.is_some_and(|it| it.modality.is_path_form());
    match firing.effect {
        Effect::FirstToSay(it) => format!("makes the first agent that says {}", output(it)),
        Effect::LastToSay(it) => format!("leaves no agent that says {}", output(it)),
        Effect::LeavesNobody => "takes the last agents away".into(),
        Effect::BreaksConsensus(it) => {
            format!("breaks the consensus on {} again and again{as_in}", output(it))
        }
        Effect::TakesBack(it) => format!("keeps turning agents away from {}{as_in}", output(it)),
        Effect::Seals(Some(it)) => format!("decides for {}", output(it)),
        Effect::Seals(None) if question == Question::Outputs => {
            "is decisive: after it no run settles any more".into()
        }
        Effect::Seals(None) if is_path_form => format!("puts {set} out of reach"),
        Effect::Seals(None) => "is decisive: after it every fair run fails".into(),
        Effect::Triggers => format!("leads to where {condition} is true, and {set} never follows"),
        Effect::EndsOutside if is_path_form => format!("makes {condition} false before {set}"),
        Effect::EndsOutside => format!("leads to where {set} is false"),
        Effect::Leaves => format!("makes {set} false again and again{as_in}"),
    }
}

fn stuck(protocol: &Protocol, stuck: &Stuck) -> Vec<Phrase> {
    let state = |state: StateId| print::count_name(protocol, protocol.state_name(state));
    let (own, partner) = (state(stuck.state), state(stuck.partner));
    let output = protocol.output(stuck.state).map(|it| print::output(protocol, it));
    let ending = if stuck.agents == 1 { "s" } else { "" };
    let is_io = protocol.is_immediate_observation();
    let (verb, missing): (_, [Toned; 2]) = if is_io {
        let pair = Tone::Strong.text(format!("{own} sees {partner}"));
        ("see", [Tone::Plain.text("No rule has "), pair])
    } else {
        let pair = Tone::Strong.text(format!("{own} when it meets {partner}"));
        ("meet", [Tone::Plain.text("No rule moves "), pair])
    };
    let who = Tone::Strong.text(format!("{} in {own}", counted(stuck.agents, "agent")));
    let does = format!(
        " say{ending} {} for ever, and {verb}{ending} only {}.",
        output.unwrap_or_default(),
        first_few(stuck.company.iter().map(|&other| state(other).into())),
    );
    let missing = missing.into_iter().chain([Tone::Plain.text(".")]).collect();
    vec![vec![Tone::Plain.text("Stuck: "), who, Tone::Plain.text(does)], missing]
}

fn near_miss(protocol: &Protocol, near: &NearMiss, would: &str) -> Phrase {
    let left = protocol.rule(near.rule).left.iter();
    let lacks = near.closest.as_ref().map(|at| {
        let lacking = left.map(|(state, needed)| (state, needed.saturating_sub(at[state])));
        let lacking = Configuration::of(protocol.states.len(), lacking);
        let [at, lacking] = [at, &lacking].map(|it| words::configuration(protocol, it));
        format!(": the closest is {at}, which lacks {lacking}")
    });
    let rest = format!(" {would}, but can no longer fire{}.", lacks.unwrap_or_default());
    [rule(protocol, near.rule), vec![Tone::Plain.text(rest)]].concat()
}

/// `a, b and c`, or the first few and how many more there are.
fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    let beyond = items.len().saturating_sub(MOST_LISTED);
    let more = (beyond > 0).then(|| format!("{beyond} more"));
    words::listed(items.take(MOST_LISTED).chain(more).collect(), "and")
}
