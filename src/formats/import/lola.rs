//! LoLA 2 nets.

use super::common::set_marking;
use super::scanner::{Comment, Lexicon, Scanned, Scanner};
use crate::diagnostic::Problem;
use crate::protocol::Multiset;
use crate::protocol::lower::Draft;

const LEXICON: Lexicon = Lexicon {
    comments: &[Comment::Block, Comment::Braces],
    is_in_name: |character| !",;:(){}".contains(character),
};

pub fn recognises(text: &str) -> bool {
    let mut scanner = Scanner::new(text, &LEXICON);
    scanner.eat("PLACE").is_some() && !matches!(scanner.peek(), "" | "->" | "+" | "sees")
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Scanned<'a, ()> {
    let mut scanner = Scanner::new(text, &LEXICON);
    draft.is_petri_net = true;
    scanner.expect("PLACE")?;
    let marking_at = places(&mut scanner, draft)?;
    let marking = tokens(&mut scanner, draft)?;
    let mut first_fairness = None;
    while !scanner.rest().is_empty() && !draft.has_given_up() {
        scanner.expect("TRANSITION")?;
        let name = scanner.name("the name of a transition")?;
        if let Some(at) = scanner.eat("WEAK").or_else(|| scanner.eat("STRONG")) {
            scanner.expect("FAIR")?;
            first_fairness.get_or_insert(at);
        }
        scanner.expect("CONSUME")?;
        let consumed = tokens(&mut scanner, draft)?;
        scanner.expect("PRODUCE")?;
        if let Some(sides) = consumed.zip(tokens(&mut scanner, draft)?) {
            draft.add_rule(Some(name.text.into()), sides, name.at);
        }
    }
    if let Some(marking) = marking {
        set_marking(draft, &marking, marking_at);
    }
    let help = "a fair run here is one that keeps visiting whatever stays reachable";
    let note = |at| Problem::note(at, "the fairness of single transitions is ignored").help(help);
    first_fairness.into_iter().for_each(|at| draft.problems.add(note(at)));
    Ok(())
}

/// Declares the places, and returns the word `MARKING` that ends their list.
fn places<'a>(scanner: &mut Scanner<'a>, draft: &mut Draft<'a>) -> Scanned<'a, &'a str> {
    let mut is_noted = false;
    loop {
        if let Some(at) = scanner.eat("SAFE") {
            if !scanner.peek().is_empty() {
                scanner.number()?;
            }
            scanner.expect(":")?;
            if !std::mem::replace(&mut is_noted, true) {
                draft
                    .problems
                    .add(Problem::note(at, "`SAFE` is a hint on storage, and limits no place"));
            }
        }
        loop {
            let place = scanner.name("a place")?;
            draft.declare(&place.text, place.at);
            if scanner.eat(",").is_none() {
                break;
            }
        }
        scanner.expect(";")?;
        if let Some(at) = scanner.eat("MARKING") {
            return Ok(at);
        }
    }
}

/// Reads a list of tokens such as `p: 2, q;`. It is `None` if a place is unknown.
fn tokens<'a>(scanner: &mut Scanner<'a>, draft: &mut Draft<'a>) -> Scanned<'a, Option<Multiset>> {
    let mut counts = Vec::new();
    while scanner.eat(";").is_none() {
        if !counts.is_empty() {
            scanner.eat(",").ok_or_else(|| scanner.unexpected("`,` or `;`"))?;
        }
        let place = scanner.name("a place")?;
        let count = if scanner.eat(":").is_some() { scanner.number()? } else { 1 };
        counts.push(draft.state(&place.text, place.at).map(|state| (state, count)));
    }
    Ok(counts.into_iter().collect())
}
