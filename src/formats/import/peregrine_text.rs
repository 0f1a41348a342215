//! Peregrine's text format: `population protocol "Title" { states { .. } .. }`.

use rustc_hash::FxHashMap;

use super::common::{Word, set_initial_states, set_outputs, states};
use super::scanner::{Comment, Lexicon, Scanned, Scanner};
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::Draft;
use crate::protocol::{Count, StateId};
use crate::syntax::limits;
use crate::syntax::token::quoted;

const LEXICON: Lexicon = Lexicon {
    comments: &[Comment::Line("//"), Comment::NestedBlock],
    is_in_name: |character| character == '_' || character.is_alphanumeric(),
};

const SECTIONS: &str = "`states`, `transitions`, `arcs`, `initial`, `true`, `false` or `}`";

pub fn recognises(text: &str) -> bool {
    let mut scanner = Scanner::new(text, &LEXICON);
    scanner.eat("population").and_then(|_| scanner.eat("protocol")).is_some()
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Scanned<'a, ()> {
    let mut scanner = Scanner::new(text, &LEXICON);
    let at = scanner.expect("population")?;
    scanner.expect("protocol")?;
    if !scanner.rest().starts_with('{') {
        draft.protocol.title = name(&mut scanner)?.text.into();
    }
    let sections = sections(&mut scanner)?;
    if !scanner.rest().is_empty() {
        return Err(scanner.unexpected("the end of the file"));
    }
    for state in &sections.states {
        draft.declare(&state.text, state.at);
    }
    set_initial_states(draft, &sections.initial, at);
    match (&sections.ones, &sections.zeros) {
        (Some(ones), zeros) => set_outputs(draft, ones, zeros.as_deref(), at),
        (None, Some(_)) => {
            return Err(Problem::error(at, "there is a `false` section, but no `true` section"));
        }
        (None, None) => {}
    }
    Net::new(&sections.transitions)?.connect(&sections.arcs, draft)
}

#[derive(Default)]
struct Sections<'a> {
    states: Vec<Word<'a>>,
    transitions: Vec<Word<'a>>,
    /// Where each `arcs` section starts. They are read again once all names are known.
    arcs: Vec<Scanner<'a>>,
    initial: Vec<Word<'a>>,
    ones: Option<Vec<Word<'a>>>,
    zeros: Option<Vec<Word<'a>>>,
}

fn sections<'a>(scanner: &mut Scanner<'a>) -> Scanned<'a, Sections<'a>> {
    let mut sections = Sections::default();
    scanner.expect("{")?;
    while scanner.eat("}").is_none() {
        let list = match scanner.peek() {
            "states" => &mut sections.states,
            "transitions" => &mut sections.transitions,
            "initial" => &mut sections.initial,
            "true" => sections.ones.get_or_insert_default(),
            "false" => sections.zeros.get_or_insert_default(),
            "arcs" => {
                scanner.expect("arcs")?;
                sections.arcs.push(*scanner);
                arcs(scanner, |_, _, _| Ok(()))?;
                continue;
            }
            _ => return Err(scanner.unexpected(SECTIONS)),
        };
        let at = scanner.name(SECTIONS)?.at;
        list.extend(group(scanner)?.names);
        limits::RULES.check(list.len(), at)?;
    }
    Ok(sections)
}

/// One name, or some in braces.
struct Group<'a> {
    names: Vec<Word<'a>>,
    is_braced: bool,
}

fn group<'a>(scanner: &mut Scanner<'a>) -> Scanned<'a, Group<'a>> {
    let Some(at) = scanner.eat("{") else {
        return Ok(Group { names: vec![name(scanner)?], is_braced: false });
    };
    let mut names = Vec::new();
    while scanner.eat("}").is_none() {
        names.push(name(scanner)?);
        limits::RULES.check(names.len(), at)?;
        scanner.eat(",");
    }
    Ok(Group { names, is_braced: true })
}

fn name<'a>(scanner: &mut Scanner<'a>) -> Scanned<'a, Word<'a>> {
    match quoted(scanner.rest()) {
        Ok((rest, text)) => {
            Ok(Word { at: scanner.advance(scanner.rest().len() - rest.len()), text })
        }
        Err(_) => scanner.name("a name"),
    }
}

/// Visits each arrow of a section, with its weight.
fn arcs<'a>(
    scanner: &mut Scanner<'a>,
    mut visit: impl FnMut(&Group<'a>, Count, &Group<'a>) -> Scanned<'a, ()>,
) -> Scanned<'a, ()> {
    scanner.expect("{")?;
    while scanner.eat("}").is_none() {
        let mut from = group(scanner)?;
        scanner.expect("->")?;
        loop {
            let weight = match scanner.eat("[") {
                Some(_) => {
                    scanner.number().and_then(|weight| scanner.expect("]").map(|_| weight))?
                }
                None => 1,
            };
            let to = group(scanner)?;
            visit(&from, weight, &to)?;
            from = to;
            if scanner.eat("->").is_none() {
                break;
            }
        }
        scanner.eat(",");
    }
    Ok(())
}

struct Net<'s, 'a> {
    transitions: &'s [Word<'a>],
    positions: FxHashMap<&'s str, usize>,
    /// For each transition, the agents before and after.
    sides: Vec<[Vec<(StateId, Count)>; 2]>,
    arcs: usize,
}

impl<'s, 'a> Net<'s, 'a> {
    fn new(transitions: &'s [Word<'a>]) -> Scanned<'a, Self> {
        let mut positions = FxHashMap::default();
        for (position, name) in transitions.iter().enumerate() {
            if positions.insert(&*name.text, position).is_some() {
                return Err(Problem::error(
                    name.at,
                    format!("{} is listed twice", quote(&name.text)),
                ));
            }
        }
        Ok(Self {
            transitions,
            positions,
            sides: vec![Default::default(); transitions.len()],
            arcs: 0,
        })
    }

    fn connect(mut self, sections: &[Scanner<'a>], draft: &mut Draft<'a>) -> Scanned<'a, ()> {
        for mut section in sections.iter().copied() {
            arcs(&mut section, |from, weight, to| self.arrow(from, weight, to, draft))?;
        }
        // After an unknown state, a transition would only seem to change the number of agents.
        let is_sound = !draft.problems.has_errors();
        for (name, [left, right]) in self.transitions.iter().zip(self.sides).filter(|_| is_sound) {
            let sides = (left.into_iter().collect(), right.into_iter().collect());
            draft.add_rule(Some(name.text.to_string()), sides, name.at);
        }
        Ok(())
    }

    fn arrow(
        &mut self,
        from: &Group<'a>,
        weight: Count,
        to: &Group<'a>,
        draft: &mut Draft<'a>,
    ) -> Scanned<'a, ()> {
        // Where a state and a transition share a name, braces mean the state.
        let leads_out = from.names.first().is_some_and(|first| {
            self.positions.contains_key(&*first.text)
                && !(from.is_braced && draft.states.find(&first.text).is_some())
        });
        let (places, transitions) = if leads_out { (to, from) } else { (from, to) };
        let states = states(draft, &places.names).unwrap_or_default();
        for name in &transitions.names {
            let unknown =
                || Problem::error(name.at, format!("there is no transition {}", quote(&name.text)));
            let position = *self.positions.get(&*name.text).ok_or_else(unknown)?;
            self.arcs += states.len();
            limits::STEPS.check(self.arcs, name.at)?;
            self.sides[position][usize::from(leads_out)]
                .extend(states.iter().map(|&state| (state, weight)));
        }
        Ok(())
    }
}
