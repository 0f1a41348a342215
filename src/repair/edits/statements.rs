//! The edits of whole statements, and of the states and assignments in them.

use std::collections::BTreeSet;

use super::Editor;
use super::expressions::{Around, Role};
use super::fields;
use super::survey::{Body, Statement, variables};
use crate::repair::edit::{Action, Kind, Place, Splice};
use crate::syntax::tree::{
    Agents, Comprehension, Expression, ExpressionKind, FieldRule, Name, Rule,
};

impl<'s, 'a> Editor<'s, 'a> {
    pub fn statement(&mut self, statement: &'s Statement<'a>) {
        let place = |name: &Option<Name>| {
            name.as_ref().map_or(Place::Rule(statement.line), |it| Place::Named(it.at.into()))
        };
        match &statement.body {
            Body::Rule(rule) => {
                self.enter(place(&rule.item.name), variables(&rule.clauses));
                self.clauses(&rule.clauses, true);
                self.remove_statement(statement.text);
                self.rule(rule);
                // A rule with `sees` has no written sides, and always two agents.
                if self.survey.protocol.is_reaction_network() && !rule.item.is_observation {
                    let variables = variables(&rule.clauses);
                    self.side(&rule.item.left, &variables);
                    self.side(&rule.item.right, &variables);
                }
            }
            Body::FieldRule(rule) => {
                self.enter(place(&rule.item.name), variables(&rule.clauses));
                self.field_rule(&rule.item);
                self.clauses(&rule.clauses, true);
                self.remove_statement(statement.text);
            }
            Body::Output(states) => self.output(statement.line, states),
            Body::OutputOfFields(value) => {
                let fields = self.survey.protocol.fields.iter().flat_map(|it| &it.declared);
                self.enter(
                    Place::Output(statement.line),
                    fields.map(|it| it.name.as_str()).collect(),
                );
                self.replace(Kind::Operator, value.at, format!("not {}", value.at), value.at);
                self.expression(value, Role::Value, Around::spaced(value.at));
            }
            Body::Definitions(all) => {
                for definition in all {
                    let arguments = definition.parameters.iter().map(|it| it.at).collect();
                    self.enter(Place::Named(definition.name.at.into()), arguments);
                    self.expression(
                        &definition.body,
                        Role::Value,
                        Around::spaced(definition.body.at),
                    );
                }
            }
        }
    }

    fn rule(&mut self, rule: &Comprehension<'a, Rule<'a>>) {
        let Rule { left, right, is_observation, .. } = &rule.item;
        let mut states: Vec<&Name> = left.iter().chain(right).map(|agents| &agents.state).collect();
        // After `sees`, the observed state is on both sides and is written once.
        if *is_observation {
            states.pop();
            let [source, observed] = [states[0].at, states[1].at];
            let splices = [self.splice(source, observed), self.splice(observed, source)];
            if let [Some(one), Some(other)] = splices {
                self.push(
                    Kind::Name,
                    Action::Exchange(source.into(), observed.into()),
                    vec![one, other],
                );
            }
        }
        let in_scope = variables(&rule.clauses);
        let written = self
            .spellings
            .iter()
            .filter(|(_, needed)| needed.iter().all(|it| in_scope.contains(it)));
        let mut others: BTreeSet<String> =
            written.map(|(spelling, _)| spelling.to_string()).collect();
        others.extend(self.state_names());
        for state in &states {
            self.indices(state);
            self.combined_indices(state, &in_scope);
            // The same indices under another word: `follower[p]` for `leader[p]`.
            let indices = state.at.find('[').map(|bracket| &state.at[bracket..]);
            let words =
                self.spellings.iter().filter_map(|(spelling, _)| Some(spelling.split_once('[')?.0));
            let relabelled: BTreeSet<_> =
                words.filter_map(|word| Some(format!("{word}{}", indices?))).collect();
            for other in others.union(&relabelled) {
                self.replace(Kind::Name, state.at, other.as_str(), state.at);
            }
        }
    }

    /// One agent more or fewer on a side of a reaction.
    fn side(&mut self, side: &[Agents<'a>], variables: &[&str]) {
        let states = &self.survey.protocol.states;
        let is_empty_side =
            |word: &str| !variables.contains(&word) && states.iter().all(|it| it != word);
        if side.iter().any(|it| it.state.bare().is_some_and(is_empty_side)) {
            return;
        }
        let whole = |it: &Agents<'a>| {
            self.spanning(it.count.as_ref().map_or(it.state.at, |count| count.at), it.state.at)
        };
        let terms: Vec<&str> = side.iter().map(whole).collect();
        for (Agents { count, state }, &term) in side.iter().zip(&terms) {
            let mut write = |count: i64, gap: &str| {
                let count = if count == 1 { String::new() } else { format!("{count}{gap}") };
                self.replace(Kind::OffByOne, term, count + state.at, term);
            };
            match count {
                None => write(2, " "),
                Some(Expression { kind: ExpressionKind::Number(count), at }) => {
                    let gap = &term[at.len()..term.len() - state.at.len()];
                    let others = [count + 1, count - 1].into_iter().filter(|&it| it > 0);
                    others.for_each(|other| write(other, gap));
                }
                Some(_) => {}
            }
        }
        self.list(&terms);
        let separator = match terms[..] {
            [first, second, ..] => self.between(first, second),
            _ => " + ",
        };
        for state in self.state_names() {
            terms.last().into_iter().for_each(|last| self.append(last, separator, state.clone()));
        }
    }

    /// Puts the sum or the difference of two loop variables in the place of each index.
    fn combined_indices(&mut self, state: &Name<'a>, variables: &[&str]) {
        for (position, one) in variables.iter().enumerate() {
            for other in &variables[position + 1..] {
                for new in
                    [format!("{one}+{other}"), format!("{one}-{other}"), format!("{other}-{one}")]
                {
                    for index in &state.indices {
                        self.replace(Kind::Name, index.first.at, new.as_str(), state.at);
                    }
                }
            }
        }
    }

    fn field_rule(&mut self, rule: &FieldRule<'a>) {
        self.agents =
            [rule.agent.at].into_iter().chain(rule.partner.as_ref().map(|it| it.name.at)).collect();
        for assignment in &rule.assignments {
            let whole = self.spanning(assignment.at, assignment.value.at);
            self.field(assignment.agent.at, assignment.field.at, whole);
            self.expression(&assignment.value, Role::Value, Around::spaced(whole));
            for value in fields::values(self.survey.protocol, &assignment.field.text, &self.agents)
            {
                self.replace(Kind::Name, assignment.value.at, value, whole);
            }
        }
        let assignments: Vec<_> =
            rule.assignments.iter().map(|it| self.spanning(it.at, it.value.at)).collect();
        self.list(&assignments);
        let may_change = if rule.partner.as_ref().is_some_and(|it| it.may_change) { 2 } else { 1 };
        if let Some(last) = assignments.last() {
            for assignment in
                fields::assignments(self.survey.protocol, &self.agents[..may_change], &self.agents)
            {
                self.append(last, ", ", assignment);
            }
        }

        let head = self.agents[self.agents.len() - 1];
        if let Some(guard) = &rule.guard {
            self.expression(guard, Role::Condition, Around::spaced(guard.at));
            let splice = self.splice(self.spanning(self.between(head, guard.at), guard.at), "");
            self.push(
                Kind::Surplus,
                Action::Remove(format!("if {}", guard.at)),
                splice.into_iter().collect(),
            );
        }
        for test in fields::tests(self.survey.protocol, &self.agents) {
            match &rule.guard {
                Some(guard) => {
                    self.append(guard.at, " ", format!("and {test}"));
                    self.append(guard.at, " ", format!("or {test}"));
                }
                None => self.append(head, " ", format!("if {test}")),
            }
        }
    }

    fn output(&mut self, line: usize, states: &'s [Comprehension<'a, Name<'a>>]) {
        for each in states {
            self.enter(Place::Output(line), variables(&each.clauses));
            self.indices(&each.item);
            self.clauses(&each.clauses, false);
            for other in self.state_names() {
                self.replace(Kind::Name, each.item.at, other, each.item.at);
            }
        }
        self.list(&states.iter().map(|each| each.at).collect::<Vec<_>>());
        let Some(last) = states.iter().rfind(|each| each.clauses.is_empty()) else { return };
        for state in self.state_names() {
            self.append(last.at, ", ", state);
        }
        // With several lines every state stands in one, so a state that comes must also go.
        for statement in &self.survey.statements {
            let Body::Output(others) = &statement.body else { continue };
            let items: Vec<_> = others.iter().map(|each| each.at).collect();
            for (position, item) in items.iter().enumerate().filter(|_| statement.line != line) {
                let arrival = self.splice(&last.at[last.at.len()..], format!(", {item}"));
                if let (Some(arrival), Some(departure)) = (arrival, self.without(&items, position))
                {
                    self.push(Kind::Name, Action::Move(item.to_string()), vec![arrival, departure]);
                }
            }
        }
    }

    /// Every state, with numbers and with parameters for its indices.
    fn state_names(&self) -> BTreeSet<String> {
        let states = self.survey.protocol.states.iter();
        states
            .flat_map(|state| [self.survey.parametric(state), self.survey.literal(state)])
            .collect()
    }

    fn append(&mut self, last: &'a str, separator: &str, part: String) {
        let splice = self.splice(&last[last.len()..], format!("{separator}{part}"));
        self.push(Kind::MissingPart, Action::Add(part), splice.into_iter().collect());
    }

    /// Removes a statement, and its line if nothing else stands there. A comment after it stays.
    fn remove_statement(&mut self, statement: &str) {
        let text = self.survey.text;
        let mut range = self.survey.range(statement);
        let after = text[range.end..].trim_start_matches([' ', '\t', ';']);
        let before = text[..range.start].trim_end_matches([' ', '\t']);
        range.end = text.len() - after.len();
        if (before.is_empty() || before.ends_with('\n'))
            && (after.is_empty() || after.starts_with('\n'))
        {
            range = before.len()..text.len().min(range.end + 1);
        }
        // The comments within a statement of several lines stay too.
        let indent = &text[before.len()..self.survey.range(statement).start];
        let comments = statement.lines().filter_map(crate::syntax::comment_of);
        let kept = comments.map(|comment| format!("{indent}{comment}\n")).collect();
        self.push(Kind::Surplus, Action::RemoveStatement, vec![Splice { range, text: kept }]);
    }
}
