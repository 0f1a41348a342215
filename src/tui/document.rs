//! A protocol as the explorer holds it, with all that is slow to work out for a large one.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::filter::Filter;
use super::switch::{self, RuleKey, SwitchedOff};
use crate::analysis::{Methods, Obstacle, ProofPlan, Question};
use crate::budget::{Deadline, Stop};
use crate::diagnostic::Diagnostic;
use crate::load::{ASSERT_FLAG, Loaded, Overrides, Source};
use crate::machine;
use crate::protocol::{Configuration, Protocol, Query, RuleId, Shape, StateId};
use crate::report::proof::Outline;
use crate::report::{altered, words};

/// Where the text of a protocol is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    File(PathBuf),
    /// A bundled example, or what came from standard input.
    Text(Source),
}

/// What to open: a text, and what the user has set from outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    pub location: Location,
    pub overrides: Overrides,
    pub switched_off: Vec<RuleKey>,
}

/// The errors or the warnings of a file.
#[derive(Clone, Debug, Default)]
pub struct FileDiagnostics {
    pub diagnostics: Vec<Diagnostic>,
    /// The name of the text that they speak of.
    pub file: String,
}

/// One loaded version of a protocol. It never changes, and the screens and the workers share it.
#[derive(Debug)]
pub struct Document {
    pub protocol: Protocol,
    pub warnings: FileDiagnostics,
    pub general_rule: Option<RuleId>,
    pub has_counting_sets: bool,
    pub plan: ProofPlan,
    /// The plan's steps as formulas over each other.
    pub outline: Outline,
    /// For each state, false if no input can put an agent there.
    pub fillable: Vec<bool>,
    pub switched_off: Vec<SwitchedOff>,
    pub source: Source,
    pub overrides: Overrides,
    /// Whether the source is a `.pp` file, and so can be repaired.
    pub is_in_own_language: bool,
    rule_texts: Vec<String>,
    /// Where each line of the source is.
    lines: Vec<Range<usize>>,
}

impl Subject {
    /// With every rule switched on.
    pub fn new(location: Location, overrides: Overrides) -> Self {
        Self { location, overrides, switched_off: Vec::new() }
    }
}

impl Location {
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Text(source) => source.name.clone(),
        }
    }
}

impl FileDiagnostics {
    pub fn first_line(&self) -> Option<usize> {
        self.diagnostics.iter().find_map(|each| Some(each.place.as_ref()?.line))
    }
}

/// An estimate of the memory for the texts of the rules and the places of the lines.
fn table_bytes(protocol: &Protocol, source: &Source) -> usize {
    protocol.bytes() + 2 * size_of::<Range<usize>>() * source.text.lines().count()
}

impl Document {
    pub fn new(
        source: Source,
        overrides: &Overrides,
        switched_off: &[RuleKey],
        deadline: &Deadline,
    ) -> Result<Self, FileDiagnostics> {
        let mut loaded = source.load_until(overrides, deadline);
        let tables = |protocol| table_bytes(protocol, &source);
        if machine::ensure_room(loaded.protocol.as_ref().map_or(0, tables)).is_err() {
            loaded = Loaded::stopped(Stop::Memory);
        }
        let Loaded { protocol, mut diagnostics, is_imported, .. } = loaded;
        let is_in_own_language = !is_imported;
        // Here an assertion comes from the query line, and there is no flag for one.
        for origin in diagnostics.iter_mut().map(|diagnostic| &mut diagnostic.origin) {
            if origin.as_deref() == Some(ASSERT_FLAG) {
                *origin = Some("assertion".into());
            }
        }
        let diagnostics = FileDiagnostics { diagnostics, file: source.name.clone() };
        let Some(mut protocol) = protocol else { return Err(diagnostics) };
        let switched_off = switch::switch_off(&mut protocol, switched_off);
        let texts = protocol.rules_by_id().map(|(id, _)| words::rule_with_arrow(&protocol, id));
        let mut rule_texts: Vec<_> = texts.collect();
        for off in &switched_off {
            rule_texts[off.rule.index()] = altered::rule(&off.text);
        }
        let mut start = 0;
        let lines = source.text.split('\n').map(|line| {
            start += line.len() + 1;
            start - line.len() - 1..start - 1
        });
        let methods = Methods::new(&protocol);
        let plan = ProofPlan::new(&methods);
        Ok(Self {
            warnings: diagnostics,
            general_rule: protocol.first_general_rule(),
            has_counting_sets: methods.counting_sets().is_ok(),
            outline: Outline::new(&protocol, &plan.steps),
            plan,
            fillable: protocol.fillable(),
            switched_off,
            rule_texts,
            lines: lines.collect(),
            overrides: overrides.clone(),
            is_in_own_language,
            source,
            protocol,
        })
    }

    /// Why a query has no counting set, if it has none.
    pub fn query_obstacle(&self, query: &Query) -> Option<Obstacle> {
        Methods::new(&self.protocol).query_set(&query.set()).err()
    }

    pub fn asks_something(&self) -> bool {
        Question::all(&self.protocol).next().is_some()
    }

    /// The label of each rule that is switched off.
    pub fn labels_switched_off(&self) -> Vec<&str> {
        self.switched_off.iter().map(|off| off.key.label()).collect()
    }

    /// Whether an input of another version of the protocol means the same in this one.
    pub fn has_variables_of(&self, other: &Self) -> bool {
        let (own, others) = (&self.protocol.inputs.variables, &other.protocol.inputs.variables);
        own.iter().map(|it| &it.name).eq(others.iter().map(|it| &it.name))
    }

    /// A configuration of another version of the protocol, if this one has states of the same names.
    pub fn configuration_from(&self, other: &Self, at: &Configuration) -> Option<Configuration> {
        let states = &self.protocol.states;
        let agents = at.occupied().map(|(state, count)| {
            let name = other.protocol.state_name(state);
            Some((StateId::new(states.iter().position(|own| own == name)?), count))
        });
        Some(Configuration::of(states.len(), agents.collect::<Option<Vec<_>>>()?))
    }

    /// `b sees a → c`, without the rule's name.
    pub fn rule_text(&self, rule: RuleId) -> &str {
        &self.rule_texts[rule.index()]
    }

    /// The rule's name, or else its text.
    pub fn rule_label(&self, rule: RuleId) -> &str {
        self.protocol.rule(rule).name.as_deref().unwrap_or(self.rule_text(rule))
    }

    /// What all rules of one statement are called: their name without indices, or else their line.
    pub fn rule_family(&self, rule: RuleId) -> Option<String> {
        let rule = self.protocol.rule(rule);
        let name = rule.name.as_deref().and_then(|name| name.split('[').next()).map(String::from);
        name.or_else(|| Some(format!("line {}", rule.line?)))
    }

    /// Whether a filter finds the rule or its name, or asks for its line as in `line 15`.
    pub fn rule_matches(&self, id: RuleId, filter: &Filter) -> bool {
        let rule = self.protocol.rule(id);
        let line = rule.line.filter(|_| filter.starts_with("line "));
        filter.matches(self.rule_text(id))
            || rule.name.as_ref().is_some_and(|name| filter.matches(name))
            || line.is_some_and(|line| filter.matches(&format!("line {line}")))
    }

    /// Whether it is plain, without any search, that the rule never changes anything.
    pub fn is_dead(&self, rule: RuleId) -> bool {
        let rule = self.protocol.rule(rule);
        rule.shape() == Shape::Idle || rule.left.iter().any(|(q, _)| !self.fillable[q.index()])
    }

    /// How many lines the file has.
    pub fn line_count(&self) -> usize {
        self.lines.len() - usize::from(self.source.text.ends_with('\n'))
    }

    /// A line of the file, counted from 1.
    pub fn line(&self, number: usize) -> Option<&str> {
        Some(&self.source.text[self.lines.get(number.checked_sub(1)?)?.clone()])
    }

    /// The number and the text of the line that states a rule.
    pub fn line_of(&self, rule: RuleId) -> Option<(usize, &str)> {
        let number = self.protocol.rule(rule).line? as usize;
        Some((number, self.line(number)?.trim()))
    }
}
