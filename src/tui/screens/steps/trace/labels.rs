//! The few words that stand on a row of a list, for drawing it and for filtering it.

use std::cmp::Ordering;

use super::Trace;
use super::minterm_line::MintermLine;
use super::row::{LinearProofRow, SetRow, Stage, TraceRow};
use crate::analysis::{Cause, Findings};
use crate::report::explain::walk::WalkEnd;
use crate::report::page::{Tone, Toned};
use crate::report::words::counted;
use crate::report::{rounds, sizes, steps};

/// How a finished row of the trace went.
pub struct RowResult {
    /// Whether that is good news, unless it is unknown.
    pub holds: Option<bool>,
    /// A word on how.
    pub text: String,
}

impl Trace {
    /// What stands before the title of a row: the number of a step, or a colon for a query.
    pub fn number(&self, at: usize) -> String {
        match at.cmp(&self.verdict_row()) {
            Ordering::Less => (at + 1).to_string(),
            Ordering::Equal => String::new(),
            Ordering::Greater => ":".into(),
        }
    }

    /// How a row went, once it is finished.
    pub fn result(&self, row: &TraceRow, findings: Option<&Findings>) -> Option<RowResult> {
        let protocol = &self.document.protocol;
        let finished = |holds, text| Some(RowResult { holds: Some(holds), text });
        let is_undecided = || {
            let mut searched = self.document.plan.searched.iter();
            findings
                .is_some_and(|findings| searched.any(|&it| findings.holds(protocol, it).is_none()))
        };
        match row {
            TraceRow::Set(SetRow { progress, .. }) if !progress.is_finished => {
                progress.keeps_growing.then(|| RowResult { holds: None, text: "unknown".into() })
            }
            TraceRow::Set(SetRow { step, .. }) if step.is_result() => {
                let is_well_specified = self.is_well_specified(findings);
                let text = steps::predicate_in_brief(protocol, step, findings?, is_well_specified);
                Some(RowResult { holds: is_well_specified, text })
            }
            TraceRow::Set(SetRow { step, progress, .. }) => match progress.passed {
                Some(passed) => finished(passed, steps::result_word(step, passed).into()),
                None => finished(true, String::new()),
            },
            TraceRow::LinearProof(LinearProofRow { question, .. }) => {
                let (holds, word) = WalkEnd::of(findings?, *question).result(protocol, *question);
                Some(RowResult { holds, text: word.into() })
            }
            TraceRow::Sizes(row) if sizes::failure(protocol, &row.found).is_some() => {
                finished(false, String::new())
            }
            TraceRow::Sizes(row) if row.cut_at.is_some() || is_undecided() => {
                Some(RowResult { holds: None, text: String::new() })
            }
            TraceRow::Sizes(row) => finished(true, String::new()).filter(|_| row.is_finished),
            TraceRow::Verdict => {
                let verdict = findings?.verdict(protocol);
                Some(RowResult { holds: verdict.holds(), text: verdict.word().into() })
            }
        }
    }

    /// `by climb[1]`, for a minterm that has new members, or `absorbed`.
    pub fn cause_label(&self, line: MintermLine) -> Option<Toned> {
        let listing = self.listing.as_ref().filter(|listing| listing.is_compared)?;
        let cause = match line {
            MintermLine::Row(row) => listing.view.rows[row].cause,
            MintermLine::Absorbed(_) => return Some(Tone::Faint.text("absorbed")),
            MintermLine::More { .. } => return None,
        };
        match cause {
            Cause::Kept => None,
            Cause::Rule(rule) => {
                Some(Tone::New.text(format!("by {}", self.document.rule_label(rule))))
            }
            Cause::SeveralRules => Some(Tone::New.text("by several rules")),
        }
    }
}

impl TraceRow {
    /// What its rounds are called.
    pub fn name_of_rounds(&self) -> &'static str {
        match self {
            Self::LinearProof(_) => "moves",
            Self::Sizes(_) => "sizes",
            Self::Set(_) | Self::Verdict => "rounds",
        }
    }

    /// Where the user is among the rounds, or with no `stage` how far those have come.
    pub fn progress(&self, stage: Option<Stage>) -> String {
        let Some(last) = self.rounds().checked_sub(1) else { return String::new() };
        let current = if let Some(Stage::Round(round)) = stage { Some(round) } else { None };
        match (self, current) {
            (Self::Sizes(sizes), _) => {
                counted(sizes.sizes[current.unwrap_or(last).min(last)].agents, "agent")
            }
            (Self::LinearProof(_), Some(at)) => format!("move {}", at + 1),
            (Self::LinearProof(_), None) => String::new(),
            (_, Some(round)) => format!("round {round}"),
            (Self::Set(set), None) if self.is_finished() => {
                format!("fixpoint after {}", rounds::taken(&set.progress))
            }
            (Self::Set(set), None) if set.progress.keeps_growing => "keeps growing".into(),
            (_, None) => format!("round {last}"),
        }
    }

    /// The same in fewer words, where there are some.
    pub fn brief_progress(&self, stage: Option<Stage>) -> String {
        match (self, stage) {
            (Self::Set(set), None | Some(Stage::End)) if self.is_finished() => {
                rounds::taken(&set.progress)
            }
            _ => self.progress(stage),
        }
    }
}
