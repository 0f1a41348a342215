//! The diagram of a protocol in words: its labels, and what one vertex means.

use crate::analysis::graphs::{Flow, StateGraph, Vertex};
use crate::protocol::{Configuration, Protocol, RuleId, StateId, print};
use crate::report::page::{Phrase, Tone};
use crate::report::words::{self, counted};

/// A label names so many things that an agent may see, or variables that start in a state.
const MOST_NAMED: usize = 2;
/// So many rules of one state are listed.
const MOST_RULES: usize = 100;

/// How much the texts of a diagram leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brevity {
    Full,
    /// The labels lack the word `sees`.
    Short,
    /// The inputs are not named either.
    Shortest,
}

impl Brevity {
    pub const ALL: [Self; 3] = [Self::Full, Self::Short, Self::Shortest];
}

/// How to read a state.
pub fn legend(protocol: &Protocol) -> &'static str {
    if protocol.outputs.is_some() { "state/output" } else { "" }
}

/// How to read the arrows, or how much is drawn if these vertices are not all.
pub fn caption(
    protocol: &Protocol,
    graph: &StateGraph,
    drawn: impl Iterator<Item = usize>,
) -> String {
    let states = drawn.filter(|&vertex| matches!(graph.vertices[vertex], Vertex::State(_))).count();
    if states < protocol.states.len() {
        return format!("{states} of {}", counted(protocol.states.len(), "state"));
    }
    // The arrows of single agents come last.
    let has_labels = graph.arrows.last().is_some_and(|arrow| matches!(arrow.flow, Flow::Rules(_)));
    if has_labels { "label: what is seen".into() } else { String::new() }
}

/// `q[3]/1`, as for a Moore machine.
pub fn state(protocol: &Protocol, state: StateId) -> Phrase {
    let output = protocol.output(state);
    let name = Tone::of_output(output).text(protocol.state_name(state));
    let output =
        output.map(|it| Tone::Opinion(it).text(format!("/{}", print::output(protocol, it))));
    [name].into_iter().chain(output).collect()
}

/// Who starts in a state: its input variables, and its leaders.
fn starters(protocol: &Protocol, state: StateId) -> Vec<String> {
    let variables = protocol.inputs.variables.iter().filter(|variable| variable.state == state);
    let leaders = Some(protocol.inputs.leaders.count(state)).filter(|&leaders| leaders > 0);
    let names = variables.map(|variable| print::name(&variable.name).into());
    names.chain(leaders.map(|leaders| counted(leaders, "leader"))).collect()
}

/// `sick→`, in front of a state that agents start in.
pub fn entry(protocol: &Protocol, vertex: Vertex, brevity: Brevity) -> String {
    let Vertex::State(state) = vertex else { return String::new() };
    match &starters(protocol, state)[..] {
        [] => String::new(),
        _ if brevity == Brevity::Shortest => "→".into(),
        [only] if *only == print::name(protocol.state_name(state)) => "→".into(),
        names => few(names.to_vec(), ", ") + "→",
    }
}

/// The first of some names, and how many more there are.
fn few(mut names: Vec<String>, separator: &str) -> String {
    if names.len() > MOST_NAMED {
        let hidden = names.drain(1..).count();
        names.push(format!("{hidden} more"));
    }
    names.join(separator)
}

/// The agents that a rule needs and leaves as they are.
fn seen(protocol: &Protocol, rule: RuleId) -> Option<String> {
    let rule = protocol.rule(rule);
    let kept = rule.left.without(&rule.left.without(&rule.right));
    let agents = || Configuration::of(protocol.states.len(), kept.iter());
    (!kept.is_empty()).then(|| words::configuration(protocol, &agents()))
}

/// A rule that has a vertex of its own, with those that it only sees unless its text shows them.
pub fn rule(protocol: &Protocol, id: RuleId) -> Phrase {
    let seen = seen(protocol, id).filter(|_| protocol.rule(id).name.is_some());
    let seen = seen.map(|seen| Tone::Faint.text(format!(" sees {seen}")));
    [Tone::New.text(print::rule_label(protocol, id))].into_iter().chain(seen).collect()
}

/// The label of an arrow: what an agent sees to take it, or how many agents take it together.
pub fn flow(protocol: &Protocol, flow: &Flow, brevity: Brevity) -> String {
    match flow {
        Flow::Agents(1) => String::new(),
        Flow::Agents(agents) => format!("×{agents}"),
        Flow::Rules(rules) if rules.iter().any(|&it| protocol.rule(it).left.agents() == 1) => {
            "alone".into()
        }
        Flow::Rules(rules) => {
            // Only the first few are shown, and words for thousands would take long.
            let mut names: Vec<_> =
                rules.iter().take(MOST_NAMED).filter_map(|&it| seen(protocol, it)).collect();
            names.resize(rules.len(), String::new());
            match (brevity, &names[..]) {
                (Brevity::Full, _) => format!("sees {}", few(names, " or ")),
                (_, [first, _, _, ..]) => format!("{first},…"),
                _ => names.join(","),
            }
        }
    }
}

/// The name of a vertex, and paragraphs about it: a state's part in the protocol, and the rules.
pub fn in_full(protocol: &Protocol, graph: &StateGraph, vertex: usize) -> (String, Vec<Phrase>) {
    let state = match graph.vertices[vertex] {
        Vertex::State(state) => state,
        Vertex::Rule(id) => {
            let note = if protocol.rule(id).changes_population() {
                "It changes the number of agents: it takes those of the arrows that come in, and \
                 makes those of the arrows that go out."
            } else {
                "It moves several agents at once: those of the arrows that come in become those \
                 of the arrows that go out."
            };
            let paragraphs = vec![rule_in_full(protocol, id), vec![Tone::Faint.text(note)]];
            return (print::rule_label(protocol, id), paragraphs);
        }
    };
    let mut paragraphs = Vec::from_iter(part_of(protocol, state));
    for (is_leaving, word) in [(true, "out "), (false, "in  ")] {
        let arrows = graph.touching[vertex].iter().map(|&arrow| &graph.arrows[arrow]);
        let arrows = arrows.filter(|arrow| (arrow.from == vertex) == is_leaving);
        let mut rules = arrows.flat_map(|arrow| {
            match (&arrow.flow, &graph.vertices[if is_leaving { arrow.to } else { arrow.from }]) {
                (Flow::Rules(rules), _) => &rules[..],
                (Flow::Agents(_), Vertex::Rule(rule)) => std::slice::from_ref(rule),
                (Flow::Agents(_), Vertex::State(_)) => &[],
            }
        });
        let row = |&id| [vec![Tone::Faint.text(word)], rule_in_full(protocol, id)].concat();
        let rows: Vec<_> = rules.by_ref().take(MOST_RULES).map(row).collect();
        let note = match (rows.is_empty(), rules.count()) {
            (true, _) if is_leaving => Some("No agent ever leaves it.".into()),
            (true, _) => Some("No rule brings an agent here.".into()),
            (false, 0) => None,
            (false, more) => Some(format!("{word}and {}", counted(more, "more rule"))),
        };
        paragraphs.extend(rows.into_iter().chain(note.map(|note| vec![Tone::Faint.text(note)])));
    }
    (protocol.state_name(state).into(), paragraphs)
}

/// A state's output and who starts there, if there is anything to say.
fn part_of(protocol: &Protocol, state: StateId) -> Option<Phrase> {
    let output = protocol.output(state).map(|it| print::output(protocol, it));
    let starters = Some(starters(protocol, state)).filter(|starters| !starters.is_empty());
    let sentences = [
        output.map(|output| format!("An agent here outputs {output}.")),
        starters.map(|starters| format!("It is the start of {}.", few(starters, " and "))),
    ];
    let sentences: Vec<String> = sentences.into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| vec![Tone::Plain.text(sentences.join(" "))])
}

/// A rule with its name and its line.
fn rule_in_full(protocol: &Protocol, id: RuleId) -> Phrase {
    let rule = protocol.rule(id);
    vec![
        Tone::New.text(print::label(rule.name.as_deref())),
        Tone::Plain.text(words::rule_with_arrow(protocol, id)),
        Tone::Faint.text(rule.line.map(|line| format!("  line {line}")).unwrap_or_default()),
    ]
}
