//! The parts of reading that several formats share.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Problem, listed, quote};
use crate::protocol::lower::Draft;
use crate::protocol::{Multiset, Output, Outputs, StateId};

/// A name from an imported file, with the slice of the file that errors point at.
#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub at: &'a str,
    pub text: Cow<'a, str>,
}

impl<'a> From<&'a str> for Word<'a> {
    fn from(at: &'a str) -> Self {
        Self { at, text: at.into() }
    }
}

/// Looks up the states of these names. Each unknown name gets one error, and the result is then
/// `None`.
pub fn states<'a, 'w>(
    draft: &mut Draft<'a>,
    names: impl IntoIterator<Item = &'w Word<'a>>,
) -> Option<Vec<StateId>>
where
    'a: 'w,
{
    let mut found = Vec::new();
    let mut unknown = FxHashSet::default();
    for name in names {
        if unknown.contains(&name.text) {
            continue;
        }
        match draft.state(&name.text, name.at) {
            Some(state) => found.push(state),
            None => drop(unknown.insert(&name.text)),
        }
    }
    unknown.is_empty().then_some(found)
}

/// A rule with one agent for each name.
pub fn add_rule<'a>(
    draft: &mut Draft<'a>,
    name: Option<String>,
    [left, right]: [&[Word<'a>]; 2],
    at: &'a str,
) {
    if let Some(mut before) = states(draft, left.iter().chain(right)) {
        let after = before.split_off(left.len());
        draft.add_rule(name, (Multiset::of(before), Multiset::of(after)), at);
    }
}

/// Makes an input variable of each state, under the state's own name.
pub fn set_initial_states<'a>(draft: &mut Draft<'a>, names: &[Word<'a>], at: &'a str) {
    if names.is_empty() {
        draft.problems.add(Problem::error(at, "there is no initial state"));
    }
    let mut is_listed = vec![false; draft.states.all().len()];
    let states = states(draft, names).into_iter().flatten();
    let distinct = states.filter(|state| !std::mem::replace(&mut is_listed[state.index()], true));
    draft.protocol.inputs.variables = distinct.map(|state| draft.variable_for(state)).collect();
}

/// Sets every state's output. With a list of `zeros`, each state must be in one of the two lists.
/// Without one, every state that is not among the `ones` has output 0.
pub fn set_outputs<'a>(
    draft: &mut Draft<'a>,
    ones: &[Word<'a>],
    zeros: Option<&[Word<'a>]>,
    at: &'a str,
) {
    let mut outputs = vec![None; draft.states.all().len()];
    // After a misspelt name, the state that was meant would only seem to lack an output.
    let mut is_sound = true;
    for (output, names) in [(Output::ONE, ones), (Output::ZERO, zeros.unwrap_or_default())] {
        for name in names {
            let state = draft.state(&name.text, name.at);
            is_sound &= state.is_some();
            if state.is_some_and(|state| *outputs[state.index()].get_or_insert(output) != output) {
                let message = format!("{} is both true and false", quote(&name.text));
                draft.problems.add(Problem::error(name.at, message));
            }
        }
    }
    let named = draft.states.all().iter().zip(&outputs);
    let missing =
        listed(named.filter(|(_, output)| output.is_none()).map(|(name, _)| name.as_str()));
    if zeros.is_some() && is_sound && !missing.is_empty() {
        let problem = Problem::error(at, format!("no output is given for {missing}"));
        draft.problems.add(problem.help("every state must be either true or false"));
    }
    draft.protocol.outputs =
        Some(Outputs::binary(outputs.iter().map(|output| output.unwrap_or(Output::ZERO))));
}

/// Makes a net's marking the only initial configuration. If it has no tokens and every
/// transition needs some, every configuration is initial, with a warning. The rules must be known.
pub fn set_marking<'a>(draft: &mut Draft<'a>, marking: &Multiset, at: &'a str) {
    if marking.is_empty() && draft.protocol.sources().next().is_none() {
        let help = "every population of two or more agents is considered instead";
        draft.problems.add(Problem::warning(at, "the net has no tokens").help(help));
        draft.start_anywhere();
    } else {
        draft.start_exactly(marking, at);
    }
}

/// The character at a line and a column, both counting from 1, or the end of the text.
pub fn character_at(text: &str, line: usize, column: usize, width: fn(char) -> usize) -> &str {
    let skipped: usize =
        text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let mut passed = 0;
    let found = text[skipped..].char_indices().find(|&(_, character)| {
        passed += width(character);
        passed >= column
    });
    found.map_or(&text[text.len()..], |(start, character)| {
        &text[skipped + start..][..character.len_utf8()]
    })
}
