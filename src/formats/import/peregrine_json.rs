//! Peregrine's JSON.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, IgnoredAny};

use super::common::{Word, add_rule, character_at, set_initial_states, set_outputs};
use super::peregrine_predicate;
use crate::diagnostic::Problem;
use crate::protocol::lower::Draft;
use crate::syntax::limits;

const PREDICATE_HELP: &str =
    "remove it from the file, and state the claim with `iotui check --predicate`";
const PRECONDITION_HELP: &str =
    "remove it from the file, convert that to `.pp`, and state the precondition with `assume`";

/// The JSON object of a protocol, which stands either at the top or under `protocol`. An unknown
/// key could change the meaning, so it is refused.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
#[serde(
    expecting = "an object with the keys `states`, `transitions`, `initialStates` and `trueStates`"
)]
struct JsonProtocol<'a> {
    protocol: Option<Box<JsonProtocol<'a>>>,
    title: Option<String>,
    states: Option<Vec<Word<'a>>>,
    transitions: Option<Vec<JsonTransition<'a>>>,
    initial_states: Option<Vec<Word<'a>>>,
    true_states: Option<Vec<Word<'a>>>,
    false_states: Option<Vec<Word<'a>>>,
    predicate: Option<Word<'a>>,
    precondition: Option<Word<'a>>,
    #[serde(rename = "description")]
    _description: IgnoredAny,
    #[serde(rename = "statesStyle")]
    _style: IgnoredAny,
    #[serde(rename = "problematicHeads")]
    _hints: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
#[serde(expecting = "a transition with the keys `pre` and `post`")]
struct JsonTransition<'a> {
    name: Option<Word<'a>>,
    pre: Box<[Word<'a>]>,
    post: Box<[Word<'a>]>,
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Result<(), Problem<'a>> {
    let at = &text.trim_start()[..0];
    if text.trim_start().starts_with('[') {
        return Err(Problem::error(at, "expected one protocol in braces, found a list"));
    }
    let object =
        unwrapped(serde_json::from_str(text).map_err(|error| malformed(text, &error))?, at)?;
    let missing = |key| Problem::error(at, format!("the key `{key}` is missing"));
    for state in &object.states.ok_or_else(|| missing("states"))? {
        draft.declare(&state.text, state.at);
    }
    set_initial_states(draft, &object.initial_states.ok_or_else(|| missing("initialStates"))?, at);
    let ones = object.true_states.ok_or_else(|| missing("trueStates"))?;
    set_outputs(draft, &ones, object.false_states.as_deref(), at);
    let transitions = object.transitions.ok_or_else(|| missing("transitions"))?;
    limits::RULES.check(transitions.len(), at)?;
    for JsonTransition { name, pre, post } in transitions {
        let at =
            name.iter().chain(&pre).map(|word| word.at).find(|at| !at.is_empty()).unwrap_or("");
        // A name that merely repeats the rule's text is dropped.
        let name = name
            .map(|name| name.text.into_owned())
            .filter(|name| !name.is_empty() && !name.contains("->"));
        add_rule(draft, name, [&pre, &post], at);
    }
    if let Some(title) = object.title {
        draft.protocol.title = title;
    }
    if !draft.problems.has_errors() {
        let outline = draft.outline();
        let read = |formula: Option<Word<'a>>, help| {
            let formula = formula.filter(|formula| !formula.text.trim().is_empty());
            let read = formula.map(|formula| peregrine_predicate::read(&outline, &formula));
            read.transpose().map_err(|problem| problem.help(help))
        };
        draft.protocol.claim = read(object.predicate, PREDICATE_HELP)?.map(Into::into);
        draft.protocol.inputs.assumption = read(object.precondition, PRECONDITION_HELP)?;
    }
    Ok(())
}

fn unwrapped<'a>(
    mut object: JsonProtocol<'a>,
    at: &'a str,
) -> Result<JsonProtocol<'a>, Problem<'a>> {
    let Some(mut inner) = object.protocol.take() else { return Ok(object) };
    let lists = [&object.states, &object.initial_states, &object.true_states, &object.false_states];
    let has_formula = object.predicate.is_some() || object.precondition.is_some();
    if has_formula || object.transitions.is_some() || lists.iter().any(|list| list.is_some()) {
        return Err(Problem::error(at, "parts of the protocol stand outside the key `protocol`"));
    }
    inner.title = inner.title.or(object.title);
    unwrapped(*inner, at)
}

fn malformed<'a>(text: &'a str, error: &serde_json::Error) -> Problem<'a> {
    let at = character_at(text, error.line(), error.column(), char::len_utf8);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let cause: String = cause.chars().take(300).collect();
    if error.is_data() {
        return Problem::error(at, in_plain_words(&cause));
    } else if error.is_eof() {
        return Problem::error(at, "the JSON ends before all its brackets and quotes are closed");
    }
    let help = match at {
        "/" | "#" => Some("JSON has no comments"),
        "'" => Some("JSON takes double quotes"),
        _ => None,
    };
    Problem::error(at, format!("this is not valid JSON: {cause}")).maybe_help(help)
}

/// Rewords the JSON library's complaint about a key or a value.
fn in_plain_words(cause: &str) -> String {
    const WORDS: [(&str, &str); 7] = [
        ("unknown field", "unknown key"),
        ("missing field", "a transition lacks the key"),
        ("duplicate field", "repeated key"),
        ("invalid type: map", "found an object"),
        ("invalid type: sequence", "found a list"),
        ("invalid type:", "found"),
        ("a sequence", "a list"),
    ];
    WORDS.iter().fold(cause.into(), |cause, (theirs, ours)| cause.replacen(theirs, ours, 1))
}

/// A string with escapes is no slice of the file, and so has no place. Nor has a number.
impl<'de: 'a, 'a> Deserialize<'de> for Word<'a> {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WordVisitor)
    }
}

struct WordVisitor;

impl<'de> de::Visitor<'de> for WordVisitor {
    type Value = Word<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Self::Value, E> {
        Ok(text.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Word { at: "", text: text.to_owned().into() })
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        self.visit_str(&number.to_string())
    }
}
