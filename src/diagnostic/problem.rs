//! Messages while a text is being read, when a place is still just a slice of that text.

use super::lines::{LineCounter, offset};
use super::{Diagnostic, Severity, printable};

/// Reading stops at this many errors.
const MOST_ERRORS: usize = 100;
const MOST_WARNINGS: usize = 20;
/// Reading also stops at this many errors that only repeat another, since each takes time to word.
const MOST_REPEATS: usize = 1000;
/// A problem can repeat another only within this many bytes, which keeps a huge line cheap.
const REPEAT_REACH: usize = 1000;

/// A diagnostic whose place is still a slice of the text. [`Problems`] later finds its line and
/// column.
///
/// It is boxed, because it travels in the results of deeply recursive parsers.
#[derive(Clone, Debug)]
pub struct Problem<'a>(Box<ProblemParts<'a>>);

#[derive(Clone, Debug)]
struct ProblemParts<'a> {
    at: &'a str,
    diagnostic: Diagnostic,
}

impl<'a> Problem<'a> {
    pub fn new(severity: Severity, at: &'a str, message: impl AsRef<str>) -> Self {
        Self(Box::new(ProblemParts { at, diagnostic: Diagnostic::new(severity, message.as_ref()) }))
    }

    pub fn error(at: &'a str, message: impl AsRef<str>) -> Self {
        Self::new(Severity::Error, at, message)
    }

    pub fn warning(at: &'a str, message: impl AsRef<str>) -> Self {
        Self::new(Severity::Warning, at, message)
    }

    pub fn note(at: &'a str, message: impl AsRef<str>) -> Self {
        Self::new(Severity::Note, at, message)
    }

    /// Adds advice on how to mend it. The first advice is kept, so the most specific must come
    /// first.
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.0.diagnostic.help.get_or_insert_with(|| printable(help.as_ref()).into());
        self
    }

    pub fn maybe_help(self, help: Option<impl AsRef<str>>) -> Self {
        help.into_iter().fold(self, Self::help)
    }

    /// Moves the problem to `otherwise`, unless its place is a part of `text`.
    pub fn kept_inside(mut self, text: &str, otherwise: &'a str) -> Self {
        if offset(text, self.at()).is_none() {
            self.0.at = otherwise;
        }
        self
    }

    pub fn at(&self) -> &'a str {
        self.0.at
    }
}

/// Collects the problems of one text, up to a limit for errors and one for warnings.
#[derive(Debug)]
pub struct Problems<'a> {
    text: &'a str,
    found: Vec<Problem<'a>>,
    errors: usize,
    warnings: usize,
    repeated_errors: usize,
}

impl<'a> Problems<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, found: Vec::new(), errors: 0, warnings: 0, repeated_errors: 0 }
    }

    /// Records a problem, unless the same has been said about the same words on that line.
    pub fn add(&mut self, problem: Problem<'a>) {
        let severity = problem.0.diagnostic.severity;
        if self.found.iter().any(|earlier| self.is_repeat(earlier, &problem)) {
            self.repeated_errors += usize::from(severity == Severity::Error);
            return;
        }
        let is_shown = match severity {
            Severity::Error => {
                self.errors += 1;
                self.errors <= MOST_ERRORS
            }
            Severity::Warning => {
                self.warnings += 1;
                self.warnings <= MOST_WARNINGS
            }
            Severity::Note => true,
        };
        if is_shown {
            self.found.push(problem);
        }
    }

    fn is_repeat(&self, earlier: &Problem<'a>, later: &Problem<'a>) -> bool {
        if earlier.0.diagnostic != later.0.diagnostic || earlier.at() != later.at() {
            return false;
        }
        match [earlier, later].map(|problem| offset(self.text, problem.at())) {
            [Some(one), Some(other)] => {
                let between = &self.text[one.min(other)..one.max(other)];
                between.len() <= REPEAT_REACH && !between.contains('\n')
            }
            [one, other] => one == other,
        }
    }

    /// Returns the value, or records the problem and returns `None`.
    pub fn check<T>(&mut self, result: Result<T, Problem<'a>>) -> Option<T> {
        result.map_err(|problem| self.add(problem)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors would no longer be shown.
    pub fn is_full(&self) -> bool {
        self.errors >= MOST_ERRORS || self.repeated_errors >= MOST_REPEATS
    }

    /// Returns the diagnostics in the order of the text. If there are errors, warnings and notes
    /// are left out.
    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        let closing = if self.is_full() {
            Some(format!(
                "stopped after {} errors",
                self.errors.min(MOST_ERRORS) + self.repeated_errors
            ))
        } else {
            let hidden = self.warnings.saturating_sub(MOST_WARNINGS);
            (hidden > 0 && !self.has_errors()).then(|| format!("further warnings: {hidden}"))
        };
        if self.has_errors() {
            self.found.retain(|problem| problem.0.diagnostic.severity == Severity::Error);
        }
        self.found.sort_by_key(|problem| offset(self.text, problem.at()).unwrap_or(usize::MAX));
        let mut lines = LineCounter::new(self.text);
        let placed = self.found.into_iter().map(|problem| {
            let ProblemParts { at, diagnostic } = *problem.0;
            Diagnostic { place: lines.place_of(at).map(Box::new), ..diagnostic }
        });
        placed.chain(closing.map(|message| Diagnostic::new(Severity::Note, &message))).collect()
    }
}
