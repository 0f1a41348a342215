//! `param`: constants that may be defined by each other, in any order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::FileLowering;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::scope::Scope;
use crate::syntax::spelling::continues_word;
use crate::syntax::{self, Keyword, limits};

/// How far the depth-first evaluation of a parameter has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evaluation {
    Untouched,
    /// The parameters that it mentions are being evaluated. Meeting it again means a cycle.
    Waiting,
    Done,
}

impl<'a> FileLowering<'a> {
    /// Evaluates all parameters, each after those that it mentions. The walk has a stack of its
    /// own, since a chain of definitions can be thousands long.
    pub fn parameters(&mut self, given: &[(String, i64)]) {
        let mut definitions = Vec::new();
        let mut positions = FxHashMap::default();
        self.lower(Keyword::Param, syntax::parameters, |scope, list| {
            list.into_iter().try_for_each(|(at, name, value)| {
                if positions.insert(name.to_string(), definitions.len()).is_some() {
                    return scope
                        .fail(Problem::error(at, format!("{} is defined twice", quote(at))));
                }
                // Only the text is kept, so that many long definitions never fill the memory.
                definitions.push((name, value.at));
                scope.draft.check_limit(limits::PARAMETERS, definitions.len(), at)
            })
        });
        let mut evaluation = vec![Evaluation::Untouched; definitions.len()];
        let mut pending: Vec<usize> = (0..definitions.len()).rev().collect();
        while let Some(next) = pending.pop().filter(|_| !self.only_parses()) {
            let (name, text) = &definitions[next];
            let Some(words) = self.scope.words_behind(text) else {
                return self.stop_lowering();
            };
            let mut mentioned = words.into_iter().filter_map(|word| positions.get(word).copied());
            match evaluation[next] {
                Evaluation::Untouched => {
                    evaluation[next] = Evaluation::Waiting;
                    pending.push(next);
                    pending.extend(
                        mentioned.filter(|&other| evaluation[other] == Evaluation::Untouched),
                    );
                }
                Evaluation::Waiting => {
                    let is_circular =
                        mentioned.any(|other| evaluation[other] == Evaluation::Waiting);
                    evaluation[next] = Evaluation::Done;
                    let replacement = given.iter().rfind(|(known, _)| known == name);
                    if self
                        .define(name, text, replacement.map(|&(_, value)| value), is_circular)
                        .is_none()
                    {
                        self.stop_lowering();
                    }
                }
                Evaluation::Done => {}
            }
        }
        let values =
            definitions.iter().filter_map(|(name, _)| self.scope.parameters.get_key_value(&**name));
        self.scope.draft.protocol.parameters =
            values.map(|(name, &value)| (name.clone(), value)).collect();
    }

    fn define(
        &mut self,
        name: &str,
        text: &'a str,
        given: Option<i64>,
        is_circular: bool,
    ) -> Option<()> {
        let scope = &mut self.scope;
        if is_circular {
            return scope
                .fail(Problem::error(text, format!("{} is defined by itself", quote(name))));
        }
        let value = match given {
            Some(value) => value,
            None => {
                let parsed = scope.draft.parse(text, syntax::formula)?;
                let definition = scope.draft.check(parsed)?;
                scope.integer(&definition)?
            }
        };
        scope.draft.check(limits::CONSTANT.check(value.unsigned_abs(), text))?;
        scope.parameters.insert(name.into(), value);
        Some(())
    }
}

impl<'a> Scope<'a> {
    /// The words of a text, and those of every `let` that it leads to.
    fn words_behind(&mut self, text: &'a str) -> Option<Vec<&'a str>> {
        let mut all: Vec<_> = words(text).collect();
        let mut seen = FxHashSet::default();
        let mut position = 0;
        while let Some(&word) = all.get(position) {
            position += 1;
            if let Some(defined) = self.definitions.get(word).filter(|_| seen.insert(word)).cloned()
            {
                let own: FxHashSet<_> = defined.tree.parameters.iter().map(|it| it.at).collect();
                self.spend_on(1, defined.tree.at)?;
                all.extend(words(defined.tree.body.at).filter(|word| !own.contains(word)));
            }
        }
        Some(all)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|character| !continues_word(character));
    let words = words.map(|word| word.trim_start_matches(|first: char| first.is_ascii_digit()));
    words.filter(|word| !word.is_empty())
}
