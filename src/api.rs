//! The library's public face: text in, verdict out. Everything behind it may change.

use std::fmt;
use std::time::Duration;

use crate::analysis::{self, Findings, Options, Question, Verdict};
use crate::budget::{Budget, DEFAULT_MEGABYTES, Progress};
use crate::load::{Overrides, Source};
use crate::machine;
use crate::protocol::{self, print};
use crate::report::render::{self, Style};
use crate::report::{self, json};

const SOURCE_NAME: &str = "protocol";

/// A population protocol, with what it claims and asserts.
#[derive(Clone, Debug)]
pub struct Protocol(protocol::Protocol);

/// Why a text is no protocol that can be checked. It displays every error with its place.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

/// When a check gives up and answers [`Verdict::Unknown`].
///
/// ```
/// let mut limits = iotui::Limits::default();
/// limits.timeout = Some(std::time::Duration::from_secs(10));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// None by default.
    pub timeout: Option<Duration>,
    /// 4096 by default. A check takes less if the system allows less.
    pub max_megabytes: usize,
    /// The largest input that a search by size looks at. By default the search ends
    /// after a fixed amount of work, which takes a few seconds.
    pub up_to: Option<u64>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: None, max_megabytes: DEFAULT_MEGABYTES, up_to: None }
    }
}

/// What a check found. It displays as `iotui check` prints it, without the line that points to
/// `iotui repair`.
#[derive(Clone, Debug)]
pub struct Report<'p> {
    protocol: &'p protocol::Protocol,
    findings: Findings,
}

impl Protocol {
    /// Reads a protocol in any format that `iotui` reads, with some of its parameters replaced.
    ///
    /// # Errors
    ///
    /// If the text has errors, or has neither outputs nor assertions, or needs more memory than
    /// the system allows. Warnings are not reported.
    pub fn parse(text: &str, parameters: &[(&str, i64)]) -> Result<Self, ParseError> {
        let parameters = parameters.iter().map(|&(name, value)| (name.into(), value)).collect();
        let source = Source::new(SOURCE_NAME, text);
        let loaded = source.load(&Overrides { parameters, ..Overrides::default() });
        match loaded.protocol {
            Some(protocol) if Question::all(&protocol).next().is_some() => Ok(Self(protocol)),
            Some(_) => Err(ParseError(report::words::ASKS_NOTHING.into())),
            None => Err(ParseError(source.render(&loaded.diagnostics, false))),
        }
    }

    /// Decides the outputs and the assertions. It uses up to three threads.
    pub fn check(&self, limits: &Limits) -> Report<'_> {
        let memory = machine::memory_budget(Some(limits.max_megabytes));
        let budget = Budget::new(limits.timeout, memory);
        let options = Options { up_to: limits.up_to, ..Options::default() };
        let findings = analysis::check(&self.0, options, &budget, &Progress::default());
        Report { protocol: &self.0, findings }
    }
}

impl Report<'_> {
    /// It speaks of the outputs if the protocol has them, and else of the assertions.
    pub fn verdict(&self) -> Verdict {
        self.findings.verdict(self.protocol)
    }

    /// Whether the outputs and all assertions hold for every population, if that is known.
    pub fn all_hold(&self) -> Option<bool> {
        self.findings.all_hold(self.protocol)
    }

    /// The predicate that the protocol really computes, if it is known to compute one. With other
    /// outputs than 0 and 1, it is a list of cases such as `yes if x > y, no otherwise`.
    pub fn computes(&self) -> Option<String> {
        let computed = self.findings.computes.predicate()?;
        Some(print::claim(self.protocol, &computed.formula))
    }

    /// An input that fails the first question that an input fails, variable by variable. It is a
    /// smallest one, unless it lies beyond the search by size and smaller ones are not ruled out.
    pub fn failing_input(&self) -> Option<Vec<(&str, u64)>> {
        let mut witnesses = self.findings.witnesses(self.protocol).into_iter();
        let (_, evidence) =
            witnesses.find(|(question, _)| !question.wants_witness(self.protocol))?;
        let names = self.protocol.inputs.variables.iter().map(|variable| variable.name.as_str());
        Some(names.zip(evidence.input.0.iter().copied()).collect())
    }

    /// The line that `iotui check --json` prints, which has the runs too.
    pub fn to_json(&self) -> String {
        let mut line = Vec::new();
        json::write_line(&mut line, &json::Check::new(SOURCE_NAME, self.protocol, &self.findings))
            .expect("runs were replayed before, and a vector takes any write");
        String::from_utf8_lossy(&line).into_owned()
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = report::check::header(self.protocol);
        page.extend(report::check::findings(self.protocol, &self.findings));
        f.write_str(&render::text(self.protocol, &page, Style::default()))
    }
}
