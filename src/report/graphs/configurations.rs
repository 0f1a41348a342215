//! The graph of one input in words: its labels, and what each ending and configuration means.

use std::collections::BTreeSet;

use crate::analysis::graphs::{Agreement, BottomComponent, ConfigurationGraph};
use crate::analysis::{Failure, Question};
use crate::explicit::Node;
use crate::protocol::{AssertionId, Protocol, RuleId, print};
use crate::report::page::{Block, Page, Phrase, Tone, Toned};
use crate::report::words::{self, counted, listed, mark};
use crate::report::{growth, local};

/// A configuration goes on in a new line after so many characters, and is cut after so many lines.
const LINE_OF_A_NODE: usize = 32;
const LINES_OF_A_NODE: usize = 4;
/// A sentence names so many rules.
const MOST_NAMED: usize = 3;
/// So many steps from one configuration are listed, and so many endings.
const MOST_LISTED: usize = 100;
/// So many configurations are written to a file.
const MOST_WRITTEN: usize = 5_000;

/// What stands in front of a node.
pub fn entry(node: Node) -> &'static str {
    if node == ConfigurationGraph::START { "→" } else { "" }
}

fn name(protocol: &Protocol, drawn: &ConfigurationGraph, node: Node) -> String {
    words::configuration(protocol, &drawn.graph.configuration(node))
}

/// The lines of a node. A consensus has its output after it, like a state, and a configuration
/// that refutes an assertion is marked.
pub fn node(protocol: &Protocol, drawn: &ConfigurationGraph, node: Node) -> Vec<Phrase> {
    let mut lines = vec![String::new()];
    for term in name(protocol, drawn, node).split_inclusive(" + ") {
        let last = lines.len() - 1;
        if lines[last].is_empty() || lines[last].len() + term.len() <= LINE_OF_A_NODE {
            lines[last] += term;
        } else if lines.len() < LINES_OF_A_NODE {
            lines.push(term.into());
        } else {
            lines[last] += "…";
            break;
        }
    }
    let consensus = drawn.consensus(protocol, node);
    let tone = Tone::of_output(consensus);
    let mut lines: Vec<Phrase> = lines.iter().map(|it| vec![tone.text(it.trim_end())]).collect();
    let last = lines.len() - 1;
    lines[last].extend(consensus.map(|it| tone.text(format!(" /{}", print::output(protocol, it)))));
    lines[last].extend(drawn.refuted_at(protocol, node).next().map(|_| Tone::Bad.text(" ✗")));
    lines
}

/// The label of the step that each of these rules takes.
pub fn step(protocol: &Protocol, rules: &[RuleId]) -> String {
    let first = rules.first().map(|&id| print::rule_label(protocol, id)).unwrap_or_default();
    if rules.len() > 1 { format!("{first},…") } else { first }
}

/// An ending in a word or two: `✓ stable 1`.
pub fn ending(protocol: &Protocol, drawn: &ConfigurationGraph, at: usize) -> Phrase {
    let ending = &drawn.endings[at];
    let kind = match &ending.agreement {
        Some(Agreement::Stable(output)) => format!("stable {}", print::output(protocol, *output)),
        Some(Agreement::Nobody) => "empty".into(),
        Some(Agreement::Mixed(_)) => "mixed".into(),
        None if ending.rules.is_empty() => "silent".into(),
        None => "loop".into(),
    };
    // Without a claim, endings that disagree are wrong together, and neither is by itself.
    let is_contested = drawn.claimed(protocol).is_none() && has_two_outcomes(drawn);
    let holds = Some(!ending.is_failure).filter(|&holds| !holds || !is_contested);
    vec![Tone::of_truth(holds).text(format!("{} ending: {kind}", mark(holds)))]
}

fn has_two_outcomes(drawn: &ConfigurationGraph) -> bool {
    let failure = drawn.fate(ConfigurationGraph::START).and_then(|fate| fate.failure(None));
    failure == Some(Failure::TwoOutcomes)
}

/// How large a graph is, of which so many nodes are drawn.
pub fn extent(drawn: &ConfigurationGraph, shown: usize) -> String {
    let part = if shown < drawn.graph.len() { format!("{shown} of ") } else { String::new() };
    let more = if drawn.graph.is_whole() { "" } else { "+" };
    let configurations = counted(format!("{}{more}", drawn.graph.len()), "configuration");
    let endings = counted(format!("{}{more}", drawn.endings.len()), "ending");
    format!("{endings}, {part}{configurations}")
}

/// A configuration, and paragraphs about it: its ending or what lies ahead, and its steps. `by` is
/// the rule that has just led there.
pub fn in_full(
    protocol: &Protocol,
    drawn: &ConfigurationGraph,
    node: Node,
    by: Option<RuleId>,
) -> (String, Vec<Phrase>) {
    let mut paragraphs = vec![match drawn.ending_of(node) {
        Some(at) => ending_in_full(protocol, drawn, at),
        None if node == ConfigurationGraph::START => overview(protocol, drawn),
        None => outlook(protocol, drawn, node),
    }];
    let told = drawn.ending_of(node).map_or(&[][..], |at| &drawn.endings[at].refutes);
    let witnessed = drawn.witnessed_at(node).filter(|id| !told.contains(id));
    paragraphs[0].extend(witnessed.take(MOST_NAMED).map(|id| assertion_here(protocol, id)));
    let edges = drawn.graph.successors(node);
    paragraphs.extend(edges.iter().take(MOST_LISTED).map(|edge| {
        let to = format!(" leads to {}", name(protocol, drawn, edge.to));
        vec![Tone::New.text(print::rule_label(protocol, edge.rule)), Tone::Plain.text(to)]
    }));
    if edges.len() > MOST_LISTED {
        let more = format!("and {}", counted(edges.len() - MOST_LISTED, "more step"));
        paragraphs.push(vec![Tone::Faint.text(more)]);
    }
    let after = by.map(|id| format!(", after {}", print::rule_label(protocol, id)));
    (name(protocol, drawn, node) + &after.unwrap_or_default(), paragraphs)
}

fn assertion_here(protocol: &Protocol, id: AssertionId) -> Toned {
    let holds = Question::Assertion(id).wants_witness(protocol);
    let name = words::assertion_name(protocol, protocol.assertion(id));
    let verb = if holds { "is reached" } else { "fails" };
    Tone::of_truth(Some(holds)).text(format!(" {} {name} {verb} here.", mark(Some(holds))))
}

/// What the runs of the input do, and what the claim says.
fn overview(protocol: &Protocol, drawn: &ConfigurationGraph) -> Phrase {
    let endings = match (drawn.graph.is_whole(), drawn.endings.len()) {
        (false, endings) => format!(
            "{}. The nearest {} have {}, and there may be more.",
            drawn.growth.as_ref().map_or("It reaches too much to list".into(), |it| {
                format!("It can grow without end: {}", growth::pump(protocol, it))
            }),
            counted(drawn.graph.len(), "configuration"),
            counted(endings, "ending")
        ),
        (true, 1) => "Each fair run gets into the one ending, a bottom component.".into(),
        (true, endings) => {
            format!("Each fair run gets into one of {endings} endings, or bottom components.")
        }
    };
    let fate = drawn.fate(ConfigurationGraph::START).map(|fate| local::fate(protocol, &fate));
    let fate = fate.map(|fate| format!(": {fate}")).unwrap_or_default();
    let claim = drawn.claimed(protocol).map(|it| print::output(protocol, it));
    let claim = claim.map(|output| format!(" The claim says {output}.")).unwrap_or_default();
    let stray = (!protocol.inputs.admits(&drawn.input))
        .then(|| Tone::Warning.text(" This population is no input."));
    [Tone::Plain.text(format!("The start{fate}.{claim} {endings}"))]
        .into_iter()
        .chain(stray)
        .collect()
}

/// What can become of a configuration that is in no ending.
fn outlook(protocol: &Protocol, drawn: &ConfigurationGraph, node: Node) -> Phrase {
    let ahead = match drawn.fate(node) {
        Some(fate) => format!("From here {}.", local::fate(protocol, &fate)),
        None if drawn.graph.is_whole() => {
            "It is in no ending, so a fair run leaves it for good.".into()
        }
        None if drawn.graph.is_expanded(node) => "There is too much ahead to list.".into(),
        None => "The search ends here, so its steps are not listed.".into(),
    };
    let now = protocol.outputs.as_ref().map(|_| {
        let now = local::consensus(protocol, &drawn.graph.configuration(node), None);
        now.tone.text(now.text + ". ")
    });
    now.into_iter().chain([Tone::Plain.text(ahead)]).collect()
}

/// What a fair run does in an ending, and whether that is right.
fn ending_in_full(protocol: &Protocol, drawn: &ConfigurationGraph, at: usize) -> Phrase {
    let BottomComponent { members, rules, agreement, refutes, .. } = &drawn.endings[at];
    let number = format!("Ending {} of {}", at + 1, drawn.endings.len());
    let so_far = if drawn.graph.is_whole() { "" } else { " so far" };
    let motion = match members.len() {
        1 => "No rule can fire.".into(),
        size => format!(
            "A fair run goes round its {size} configurations for ever, by {}.",
            names(protocol, rules, "and")
        ),
    };
    let mut phrase =
        vec![Tone::Strong.text(format!("{number}{so_far}. ")), Tone::Plain.text(motion)];
    phrase.extend(agreement.iter().flat_map(|it| outputs(protocol, drawn, it)));
    phrase.extend(refutes.iter().take(MOST_NAMED).map(|&id| assertion_here(protocol, id)));
    phrase
}

/// What the agents output in an ending.
fn outputs(protocol: &Protocol, drawn: &ConfigurationGraph, agreement: &Agreement) -> Phrase {
    let consensuses = match agreement {
        Agreement::Mixed(consensuses) => consensuses,
        Agreement::Nobody => return vec![Tone::Bad.text(" Without agents there is no consensus.")],
        Agreement::Stable(output) => {
            let verdict = match drawn.claimed(protocol) {
                Some(claimed) if claimed == *output => Tone::Good.text(", as claimed."),
                Some(claimed) => Tone::Bad
                    .text(format!(", but the claim says {}.", print::output(protocol, claimed))),
                None if has_two_outcomes(drawn) => Tone::Bad.text(", but another ending differs."),
                None => Tone::Plain.text("."),
            };
            let all = format!(" Every agent outputs {} for good", print::output(protocol, *output));
            return vec![Tone::Plain.text(all), verdict];
        }
    };
    if consensuses.is_empty() {
        return vec![Tone::Bad.text(" The agents never agree.")];
    }
    let each = consensuses.iter().map(|(&output, rules)| {
        let output = print::output(protocol, output);
        format!("consensus {output} is left only by {}", names_and_lines(protocol, rules))
    });
    let left = each.take(MOST_NAMED).collect::<Vec<_>>().join("; ");
    vec![Tone::Bad.text(" The agents never agree for good: "), Tone::Plain.text(left + ".")]
}

/// The first few of some rules, and how many more there are.
fn names(protocol: &Protocol, rules: &BTreeSet<RuleId>, last_word: &str) -> String {
    let shown = if rules.len() > MOST_NAMED { MOST_NAMED - 1 } else { MOST_NAMED };
    let names = rules.iter().take(shown).map(|&id| print::rule_label(protocol, id));
    let more = (rules.len() > shown).then(|| counted(rules.len() - shown, "more rule"));
    listed(names.chain(more).collect(), last_word)
}

/// The same with their line, if they all come from one.
fn names_and_lines(protocol: &Protocol, rules: &BTreeSet<RuleId>) -> String {
    let lines: BTreeSet<_> = rules.iter().map(|&id| protocol.rule(id).line).collect();
    let line = lines.first().copied().flatten().filter(|_| lines.len() == 1);
    names(protocol, rules, "or") + &line.map(|line| format!(" (line {line})")).unwrap_or_default()
}

/// The graph for a file: its endings, and then each configuration with its steps.
pub fn page(protocol: &Protocol, drawn: &ConfigurationGraph) -> Page {
    let (graph, input) = (&drawn.graph, words::input(protocol, &drawn.input));
    let heading = format!("The graph of {input}: {}", extent(drawn, graph.len()));
    let mut page =
        vec![Tone::Strong.paragraph(heading), Block::Paragraph(overview(protocol, drawn))];
    page.push(Block::Gap);
    let endings = 0..drawn.endings.len().min(MOST_LISTED);
    page.extend(endings.map(|at| Block::Paragraph(ending_in_full(protocol, drawn, at))));
    page.push(Block::Gap);
    for node in graph.nodes().take(MOST_WRITTEN) {
        let ending = drawn.ending_of(node).map(|at| format!(", in ending {}", at + 1));
        page.push(Tone::Plain.paragraph(name(protocol, drawn, node) + &ending.unwrap_or_default()));
        page.extend(graph.successors(node).iter().map(|edge| {
            let (rule, to) =
                (print::rule_label(protocol, edge.rule), name(protocol, drawn, edge.to));
            Tone::Plain.paragraph(format!("  {rule} leads to {to}"))
        }));
    }
    let hidden = graph.len().saturating_sub(MOST_WRITTEN);
    page.extend((hidden > 0).then(|| Tone::Faint.paragraph(format!("and {hidden} more"))));
    page
}
