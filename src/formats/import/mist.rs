//! The `.spec` files of mist. `init` becomes `start`, and `target` an assertion.

use std::collections::BTreeMap;

use super::scanner::{Comment, Lexicon, Scanned, Scanner};
use crate::diagnostic::{Problem, listed, quote};
use crate::protocol::lower::{Draft, all_of, any_of};
use crate::protocol::{
    Assertion, Comparison, Count, Formula, Modality, Origin, Relation, SetAtom, StateId, Term,
    VariableId,
};
use crate::syntax::limits;
use crate::syntax::token::between;

const LEXICON: Lexicon = Lexicon {
    comments: &[Comment::Line("#")],
    is_in_name: |character| character == '_' || character.is_alphanumeric(),
};

pub fn recognises(text: &str) -> bool {
    let mut scanner = Scanner::new(text, &LEXICON);
    scanner.eat("vars").is_some() && !matches!(scanner.peek(), "" | "sees")
}

pub fn read<'a>(text: &'a str, draft: &mut Draft<'a>) -> Scanned<'a, ()> {
    draft.is_petri_net = true;
    MistReader { scanner: Scanner::new(text, &LEXICON), draft, atoms: 0 }.file()
}

/// The bounds on one variable: `x >= 1`, `x = 1` or `x in [1, 2]`.
struct CountBounds<'a> {
    at: &'a str,
    state: StateId,
    least: Count,
    most: Option<Count>,
}

impl CountBounds<'_> {
    fn formula<V: Copy + Ord, A>(&self, counted: V, atom: fn(Comparison<V>) -> A) -> Formula<A> {
        let compare = |relation, bound| {
            Formula::Atom(atom(Comparison::simple(counted, relation, bound as i64)))
        };
        match self.most {
            None => compare(Relation::AtLeast, self.least),
            Some(most) if most == self.least => compare(Relation::Equal, most),
            Some(most) => {
                let (left, right) = (Term::constant(self.least as i64), Term::variable(counted));
                let from =
                    Formula::Atom(atom(Comparison { left, relation: Relation::AtMost, right }));
                Formula::And(vec![from, compare(Relation::AtMost, most)])
            }
        }
    }
}

struct MistReader<'a, 'd> {
    scanner: Scanner<'a>,
    draft: &'d mut Draft<'a>,
    /// Of `init`, `target` and `invariants` together.
    atoms: usize,
}

impl<'a> MistReader<'a, '_> {
    fn file(&mut self) -> Scanned<'a, ()> {
        self.scanner.expect("vars")?;
        while self.scanner.eat("rules").is_none() {
            let variable = self.scanner.name("a variable or `rules`")?;
            self.draft.declare(&variable.text, variable.at);
        }
        while self.scanner.peek() != "init" {
            self.rule()?;
            if self.draft.has_given_up() {
                return Ok(());
            }
        }
        self.init()?;
        self.target()?;
        if let Some(at) = self.scanner.eat("invariants") {
            self.draft
                .problems
                .add(Problem::note(at, "invariants are hints for mist, and are not used"));
            while !self.scanner.rest().is_empty() {
                self.conjunction()?;
            }
        }
        Ok(())
    }

    fn rule(&mut self) -> Scanned<'a, ()> {
        let start = self.scanner.rest();
        let mut needed = self.guards()?;
        let at = between(start, self.scanner.rest());
        self.scanner.eat("->").ok_or_else(|| self.scanner.unexpected("`,` or `->`"))?;
        let changes = self.updates()?;
        // A counter cannot go below zero, so taking tokens is a guard as well.
        for (&state, &change) in &changes {
            let needed = needed.entry(state).or_default();
            *needed = change.min(0).unsigned_abs().max(*needed);
        }
        let after = |(&state, &count): (&StateId, &Count)| {
            (state, count.saturating_add_signed(changes.get(&state).copied().unwrap_or(0)))
        };
        let right = needed.iter().map(after).collect();
        self.draft.add_rule(None, (needed.into_iter().collect(), right), at);
        Ok(())
    }

    fn guards(&mut self) -> Scanned<'a, BTreeMap<StateId, Count>> {
        let mut needed = BTreeMap::new();
        loop {
            if self.scanner.eat("true").is_none() {
                let guard = self.bounds()?;
                if guard.most.is_some() {
                    let help = "a rule can ask only for at least some agents, as in `x >= 1`";
                    return Err(Problem::error(
                        guard.at,
                        "this guard is a zero test or an upper bound",
                    )
                    .help(help));
                }
                let least: &mut Count = needed.entry(guard.state).or_default();
                *least = guard.least.max(*least);
            }
            if self.scanner.eat(",").is_none() {
                return Ok(needed);
            }
        }
    }

    fn updates(&mut self) -> Scanned<'a, BTreeMap<StateId, i64>> {
        let mut changes = BTreeMap::new();
        while self.scanner.eat(";").is_none() {
            if !changes.is_empty() {
                self.scanner.eat(",").ok_or_else(|| self.scanner.unexpected("`,` or `;`"))?;
            }
            let (at, state) = self.variable()?;
            self.scanner.expect("'")?;
            self.scanner.expect("=")?;
            if changes.insert(state, self.change(at)?).is_some() {
                return Err(Problem::error(at, format!("{} is updated twice", quote(at))));
            }
        }
        Ok(changes)
    }

    /// What follows `x' =`, which must be `x`, `x + n` or `x - n`.
    fn change(&mut self, variable: &'a str) -> Scanned<'a, i64> {
        let beyond_nets = |scanner: &Scanner<'a>, kind| {
            let help = "a rule moves a fixed number of agents, as in `x' = x + 1`";
            let message = format!(
                "the update of {} is a {kind}, which moves any number of agents",
                quote(variable)
            );
            if scanner.peek().is_empty() {
                scanner.unexpected("a variable or a number")
            } else {
                Problem::error(scanner.peek(), message).help(help)
            }
        };
        let is_number = |scanner: &Scanner<'a>| {
            scanner.peek().starts_with(|first: char| first.is_ascii_digit())
        };
        let scanner = &mut self.scanner;
        if scanner.peek() != variable {
            return Err(beyond_nets(
                scanner,
                if is_number(scanner) { "reset" } else { "transfer" },
            ));
        }
        scanner.advance(variable.len());
        let Some(sign) = scanner.eat("+").map(|_| 1).or_else(|| scanner.eat("-").map(|_| -1))
        else {
            return Ok(0);
        };
        if is_number(scanner) {
            Ok(sign * scanner.number()? as i64)
        } else {
            Err(beyond_nets(scanner, "transfer"))
        }
    }

    fn init(&mut self) -> Scanned<'a, ()> {
        let at = self.scanner.expect("init")?;
        let mut bounds = self.conjunction()?;
        let mut is_free = vec![true; self.draft.states.all().len()];
        bounds.iter().for_each(|each| is_free[each.state.index()] = false);
        let free = || (0..is_free.len()).filter(|&state| is_free[state]);
        let names = listed(free().map(|state| self.draft.states.all()[state].as_str()));
        if !names.is_empty() {
            let message =
                format!("`init` does not bound {names}, so any number of agents may start there");
            self.draft.problems.add(Problem::note(at, message));
        }
        bounds.extend(free().map(|state| CountBounds {
            at,
            state: StateId::new(state),
            least: 0,
            most: None,
        }));
        let mut positions = BTreeMap::new();
        let mut variables = Vec::new();
        let parts = bounds.iter().map(|each| {
            let variable = *positions.entry(each.state).or_insert_with(|| {
                variables.push(self.draft.variable_for(each.state));
                VariableId::new(variables.len() - 1)
            });
            each.formula(variable, |comparison| comparison)
        });
        self.draft.protocol.inputs.origin = Origin::Start(all_of(parts.collect()));
        self.draft.protocol.inputs.variables = variables;
        Ok(())
    }

    /// Reads the target as a disjunction. A new alternative starts where no comma stands between
    /// two bounds.
    fn target(&mut self) -> Scanned<'a, ()> {
        self.scanner.expect("target")?;
        let mut alternatives = Vec::new();
        while alternatives.is_empty()
            || !(self.scanner.rest().is_empty() || self.scanner.peek() == "invariants")
        {
            let bounds = self.conjunction()?;
            alternatives.push(all_of(
                bounds.iter().map(|each| each.formula(each.state, SetAtom::Counts)).collect(),
            ));
        }
        let set = any_of(alternatives).negated();
        self.draft.protocol.assertions.push(Assertion {
            name: None,
            modality: Modality::Always,
            condition: None,
            written: Default::default(),
            set,
        });
        Ok(())
    }

    fn conjunction(&mut self) -> Scanned<'a, Vec<CountBounds<'a>>> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.scanner.eat(",").is_some() {
            let bounds = self.bounds()?;
            self.atoms += 1;
            limits::FORMULA_PARTS.check(self.atoms, bounds.at)?;
            parts.push(bounds);
        }
        Ok(parts)
    }

    fn bounds(&mut self) -> Scanned<'a, CountBounds<'a>> {
        let start = self.scanner.rest();
        let (_, state) = self.variable()?;
        let scanner = &mut self.scanner;
        let (least, most) = if scanner.eat(">=").is_some() {
            (scanner.number()?, None)
        } else if scanner.eat("=").is_some() {
            scanner.number().map(|exactly| (exactly, Some(exactly)))?
        } else {
            scanner.eat("in").ok_or_else(|| scanner.unexpected("`>=`, `=` or `in`"))?;
            let least = scanner.expect("[").and_then(|_| scanner.number())?;
            let most = scanner.expect(",").and_then(|_| scanner.number())?;
            scanner.expect("]").map(|_| (least, Some(most)))?
        };
        Ok(CountBounds { at: between(start, scanner.rest()), state, least, most })
    }

    fn variable(&mut self) -> Scanned<'a, (&'a str, StateId)> {
        let name = self.scanner.name("a variable")?;
        Ok((name.at, StateId::new(self.draft.states.require(&name.text, name.at)?)))
    }
}
