//! What a file said before it was expanded, for showing it back to its author.

use std::ops::Range;

use super::{Claim, Predicate, RuleId};

/// The texts of a file that its expanded protocol no longer tells. Each is on one line, without
/// comments, and may hold any character.
#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The entries of the `let` statements, which queries may use.
    pub definitions: Vec<String>,
    /// The claim that was read, with its text. A protocol may be given another claim later.
    pub claim: Option<(Claim, String)>,
    /// The same for the formulas of `start` and `assume`.
    pub conditions: Vec<(Predicate, String)>,
    /// The expression of `output`, in a file with fields.
    pub output: Option<String>,
    /// The rules that have a comprehension or speak of fields, in the file's order.
    pub rules: Vec<WrittenRule>,
}

/// A statement that stands for any number of rules.
#[derive(Clone, Debug)]
pub struct WrittenRule {
    pub line: u32,
    pub name: Option<String>,
    /// What follows the name.
    pub text: String,
    /// The positions in `Protocol::rules` of the rules that it gave.
    pub rules: Range<usize>,
}

impl Written {
    /// The text of a claim, if it is the one that was read.
    pub fn claim(&self, claim: &Claim) -> Option<&str> {
        self.claim.as_ref().filter(|(read, _)| read == claim).map(|(_, text)| text.as_str())
    }

    /// The text of a formula, if it is that of `start` or `assume`.
    pub fn condition(&self, condition: &Predicate) -> Option<&str> {
        self.conditions.iter().find(|(read, _)| read == condition).map(|(_, text)| text.as_str())
    }

    /// The statement that a rule came from, unless that is just the rule.
    pub fn rule(&self, rule: RuleId) -> Option<&WrittenRule> {
        let position = self.rules.partition_point(|written| written.rules.end <= rule.index());
        self.rules.get(position).filter(|written| written.rules.contains(&rule.index()))
    }
}

/// The wording is no part of a protocol's meaning, so it makes no two protocols differ.
impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Written {}
