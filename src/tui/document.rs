//! A protocol as the explorer holds it, with all that is slow to work out for a large one.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::analysis::Question;
use crate::analysis::walk::is_walkable;
use crate::diagnostic::{self, Diagnostic};
use crate::load::{Loaded, Overrides, Source};
use crate::protocol::{Protocol, RuleId, Shape, StateId, print};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    File(PathBuf),
    /// A bundled example, or what came from standard input.
    Text(Source),
}

/// What to open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    pub location: Location,
    pub overrides: Overrides,
}

/// The errors or the warnings of a file.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// As a compiler would print them.
    pub rendered: String,
}

#[derive(Debug)]
pub struct Document {
    pub protocol: Protocol,
    pub warnings: Report,
    pub general_rule: Option<RuleId>,
    pub is_walkable: bool,
    /// For each state, false if no input can put an agent there.
    pub fillable: Vec<bool>,
    rule_texts: Vec<String>,
    source: Source,
    lines: Vec<Range<usize>>,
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

impl Report {
    pub fn new(diagnostics: Vec<Diagnostic>, file: &str) -> Self {
        Self { rendered: diagnostic::render(&diagnostics, file, false), diagnostics }
    }

    pub fn first_line(&self) -> Option<usize> {
        self.diagnostics.iter().find_map(|each| Some(each.place.as_ref()?.line))
    }
}

impl Document {
    pub fn new(source: Source, overrides: &Overrides) -> Result<Self, Report> {
        let Loaded { protocol, diagnostics } = source.load(overrides);
        let report = Report::new(diagnostics, &source.name);
        let Some(protocol) = protocol else { return Err(report) };
        let mut start = 0;
        let lines = source.text.split('\n').map(|line| {
            start += line.len() + 1;
            start - line.len() - 1..start - 1
        });
        Ok(Self {
            warnings: report,
            general_rule: protocol.first_general_rule(),
            is_walkable: is_walkable(&protocol),
            fillable: protocol.fillable(),
            rule_texts: protocol.rules_by_id().map(|(id, _)| rule_text(&protocol, id)).collect(),
            lines: lines.collect(),
            source,
            protocol,
        })
    }

    pub fn asks_something(&self) -> bool {
        Question::all(&self.protocol).next().is_some()
    }

    /// The questions that only a search by population size can settle, with their positions.
    pub fn searched_questions(&self) -> impl Iterator<Item = (usize, Question<'_>)> {
        Question::all(&self.protocol).enumerate().filter(|(_, question)| {
            !self.is_walkable
                || match question {
                    Question::Outputs => self.protocol.predicate.iter().any(|p| !p.is_counting()),
                    Question::Assertion(assertion) => !assertion.set.is_counting(),
                }
        })
    }

    pub fn state_name(&self, state: StateId) -> String {
        print::name(self.protocol.state_name(state)).into_owned()
    }

    /// `b sees a → c`, without the rule's name.
    pub fn rule_text(&self, rule: RuleId) -> &str {
        &self.rule_texts[rule.index()]
    }

    /// The rule's name, or else its text.
    pub fn rule_label(&self, rule: RuleId) -> &str {
        self.protocol.rule(rule).name.as_deref().unwrap_or(self.rule_text(rule))
    }

    /// Whether a filter's words occur in the rule or its name.
    pub fn rule_matches(&self, rule: RuleId, words: &str) -> bool {
        let name = self.protocol.rule(rule).name.as_ref();
        self.rule_text(rule).contains(words) || name.is_some_and(|name| name.contains(words))
    }

    /// Whether it is plain, without any search, that the rule never changes anything.
    pub fn is_dead(&self, rule: RuleId) -> bool {
        let rule = self.protocol.rule(rule);
        rule.shape() == Shape::Idle || rule.left.iter().any(|(q, _)| !self.fillable[q.index()])
    }

    /// The number and the text of the line that states a rule.
    pub fn line_of(&self, rule: RuleId) -> Option<(usize, &str)> {
        let number = self.protocol.rule(rule).line? as usize;
        Some((number, self.source.text[self.lines.get(number.checked_sub(1)?)?.clone()].trim()))
    }
}

fn rule_text(protocol: &Protocol, rule: RuleId) -> String {
    let text = print::rule(protocol, protocol.rule(rule));
    // Inside quotes an arrow is part of a name.
    if text.contains('"') { text } else { text.replace("->", "→") }
}
