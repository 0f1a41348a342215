//! Rules that the user has switched off.
//!
//! Such a rule keeps its id and its line, and is made to change nothing. So every method ignores
//! it, and it stays in the list of rules, where it can be switched on again.

use crate::protocol::{Chance, Protocol, RuleId};
use crate::report::words;

/// What finds a rule again in a later version of the protocol, where its id may be another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleKey {
    name: Option<String>,
    text: String,
}

impl RuleKey {
    pub fn of(protocol: &Protocol, rule: RuleId) -> Self {
        let name = protocol.rule(rule).name.clone();
        Self { name, text: words::rule_with_arrow(protocol, rule) }
    }

    /// The rule's name, or else its text.
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.text)
    }

    /// The rules with this name and text. A parameter may have changed the text, and then a name
    /// that only one rule has is enough.
    fn find(&self, protocol: &Protocol) -> Vec<RuleId> {
        let named = protocol.rules_by_id().filter(|(_, rule)| rule.name == self.name);
        let mut named: Vec<_> = named.map(|(id, _)| id).collect();
        if self.name.is_none() || named.len() > 1 {
            named.retain(|&id| words::rule_with_arrow(protocol, id) == self.text);
        }
        named
    }
}

/// A rule that is switched off in one version of the protocol.
#[derive(Clone, Debug)]
pub struct SwitchedOff {
    pub rule: RuleId,
    /// The key that the user's request was kept under.
    pub key: RuleKey,
    /// What the rule reads like while it is on.
    pub text: String,
}

/// Switches off the rules that these keys find.
pub fn switch_off(protocol: &mut Protocol, keys: &[RuleKey]) -> Vec<SwitchedOff> {
    let found = keys.iter().flat_map(|key| key.find(protocol).into_iter().map(move |id| (id, key)));
    let off = found.map(|(rule, key)| SwitchedOff {
        rule,
        key: key.clone(),
        text: words::rule_with_arrow(protocol, rule),
    });
    let off: Vec<_> = off.collect();
    for each in &off {
        let rule = &mut protocol.rules[each.rule.index()];
        rule.right = rule.left.clone();
        rule.chance = Chance::default();
    }
    protocol.decide_on_empty_start();
    off
}
