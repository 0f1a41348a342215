//! A search by size in words.

use super::page::{Phrase, Tone, Toned};
use super::words::{counted, mark};
use super::{evidence, obstacle, undecided};
use crate::analysis::{Findings, Obstacle, Question, SizeSummary};
use crate::protocol::{Count, Protocol};

pub const TITLE: &str = "Size by size";

/// Why the sizes are searched, as a sentence.
pub fn meaning(protocol: &Protocol, obstacle: Obstacle) -> String {
    let how_far = if protocol.can_grow() { "in full if it has an end" } else { "in full" };
    format!("Each size is searched {how_far}, since {}.", obstacle::obstacle(protocol, obstacle))
}

/// What the search met at one size, in one line.
pub fn line(size: &SizeSummary) -> String {
    let SizeSummary { agents, inputs, configurations, bottom_components, is_whole, is_endless } =
        *size;
    let so_far = match (is_whole, is_endless) {
        (true, _) => "",
        (false, true) => " so far, and there is no end of configurations",
        (false, false) => " before the search could stop",
    };
    format!(
        "{}: {}, {}, {}{so_far}",
        counted(agents, "agent"),
        counted(inputs, "input"),
        counted(configurations, "configuration"),
        counted(bottom_components, "bottom component"),
    )
}

/// The same as four cells of a table. Counts that the search cut short end in `+`.
pub fn cells(size: &SizeSummary) -> [String; 4] {
    let more = if size.is_whole { "" } else { "+" };
    [
        size.agents.to_string(),
        size.inputs.to_string(),
        if size.is_endless { "no end".into() } else { format!("{}{more}", size.configurations) },
        format!("{}{more}", size.bottom_components),
    ]
}

/// The question that has a witness of so many agents, if one has. A failure goes first.
pub fn question_at(protocol: &Protocol, found: &Findings, agents: Count) -> Option<Question> {
    let mut witnesses = found.witnesses(protocol).into_iter();
    witnesses.find(|(_, it)| it.input.agents() == agents).map(|(question, _)| question)
}

/// A word on that witness.
pub fn witness_at(protocol: &Protocol, found: &Findings, agents: Count) -> Option<Toned> {
    let question = question_at(protocol, found, agents)?;
    let holds = question.wants_witness(protocol);
    let word = if holds { "reached" } else { "fails" };
    Some(Tone::of_truth(Some(holds)).text(format!("{} {word}", mark(Some(holds)))))
}

/// The first failure that the search has found, as a sentence.
pub fn failure(protocol: &Protocol, found: &Findings) -> Option<Phrase> {
    let witnesses = found.witnesses(protocol);
    let (question, evidence) = witnesses.iter().find(|(it, _)| !it.wants_witness(protocol))?;
    let reason = evidence::reason(protocol, *question, evidence);
    Some(vec![Tone::Bad.text("✗ Fails"), Tone::Plain.text(format!(": {reason}."))])
}

/// What a search that has met no failure has shown, as a sentence.
pub fn no_failure(agents: Count) -> String {
    format!("No failure up to {}, which proves nothing of more.", counted(agents, "agent"))
}

/// What a search has shown that has met no failure, but a size without an end.
pub fn no_end(agents: Count) -> String {
    let agents = counted(agents, "agent");
    format!(
        "No failure so far. An input of {agents} can grow without end, so only a part is listed."
    )
}

/// The same for a search that ends at the user's largest size, with what would take it further.
pub fn cut_at(agents: Count) -> String {
    format!("{} {}", no_failure(agents), undecided::LARGER_SIZES)
}
