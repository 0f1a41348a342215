//! Files with an `agent` line, whose states are given by the values of fields.
//!
//! The inputs name the first states. The rules are compiled, and then applied to the states that
//! are known until no new one comes up. What results is a protocol like any other.

mod build;
mod compile;
mod declare;
mod names;
mod operators;
mod partners;
mod rule;
mod states;

use super::statements::file::FileLowering;
use super::statements::rules::arrow_help;
use crate::syntax;

impl FileLowering<'_> {
    /// Lowers the inputs and the rules, which gives all states, and then the outputs.
    pub fn protocol_with_fields(&mut self) {
        self.declare_fields();
        self.refuse_ambiguous_definitions();
        self.scope.declares_on_mention = true;
        self.inputs();
        self.amounts();
        self.default_states();
        let mut statements = Vec::new();
        for text in std::mem::take(&mut self.rules) {
            let Some(parsed) = self.scope.draft.parse(text, syntax::field_rule) else { break };
            let parsed = parsed.map_err(|error| match syntax::leading_keyword(text) {
                Some(keyword) if !text.contains('.') => error.help(arrow_help(Some(keyword), text)),
                _ => error.help(syntax::FIELD_RULE_HELP),
            });
            let rule = self.scope.draft.check(parsed).filter(|_| !self.only_parses());
            statements.extend(rule.and_then(|rule| self.scope.field_rule(&rule)));
            if self.scope.draft.has_given_up() {
                break;
            }
        }
        self.scope.declares_on_mention = false;
        if !self.scope.draft.problems.has_errors() {
            self.scope.build(&statements);
        }
        self.output_of_fields();
        self.default_inputs(None);
        self.refuse_ambiguous_definitions();
    }
}
