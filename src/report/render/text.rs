//! A page as lines of text.

use std::collections::BTreeMap;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::printable;
use crate::protocol::{Protocol, Run, print};
use crate::report::page::{Block, Tone, Toned};
use crate::report::{sets, sizes, words};

/// A longer run is shown by so many steps of each end, unless all of it is asked for.
const MOST_STEPS: usize = 60;
const FIRST_STEPS: usize = 30;
const LAST_STEPS: usize = 20;
const HOW_TO_SEE_STEPS: &str = "--trace and --json show them";

const BOLD_RED: &str = "\x1b[1;31m";
const BOLD_GREEN: &str = "\x1b[1;32m";
const BOLD_YELLOW: &str = "\x1b[1;33m";
const RESET: &str = "\x1b[0m";

/// The choices for text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Whether good and bad news are coloured, with ANSI escapes.
    pub colour: bool,
    pub whole_runs: bool,
}

/// The page with a line for each paragraph, however long: the terminal wraps them.
pub fn text(protocol: &Protocol, page: &[Block], style: Style) -> String {
    let each = page.iter().map(|block| match block {
        Block::Paragraph(phrase) => {
            phrase.iter().map(|piece| toned(piece, style)).collect::<String>() + "\n"
        }
        Block::Gap => "\n".into(),
        Block::Run(run) if protocol.fields.is_some() => run_over_fields(protocol, run, style),
        Block::Run(run) => run_table(protocol, run, style),
        Block::Set { view, how_to_see_more } => sets::listed(protocol, view, how_to_see_more),
        Block::Sizes(all) => all.iter().map(|size| sizes::line(size) + "\n").collect(),
        Block::Grid(rows) => grid(rows),
    });
    each.collect()
}

fn toned(Toned { tone, text }: &Toned, style: Style) -> String {
    let escape = match tone {
        Tone::Good => BOLD_GREEN,
        Tone::Bad => BOLD_RED,
        Tone::Warning => BOLD_YELLOW,
        Tone::Plain | Tone::Strong | Tone::Faint | Tone::Accent | Tone::New | Tone::Opinion(_) => {
            return text.clone();
        }
    };
    if style.colour { format!("{escape}{text}{RESET}") } else { text.clone() }
}

fn grid(rows: &[Vec<String>]) -> String {
    let width = rows.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        row.iter().map(|cell| format!(" {cell:>width$}")).collect::<String>() + "\n"
    };
    rows.iter().map(line).collect()
}

fn hidden_steps(run: &Run, style: Style) -> Range<usize> {
    let total = run.steps.len();
    if style.whole_runs || total <= MOST_STEPS { 0..0 } else { FIRST_STEPS..total - LAST_STEPS }
}

/// A run of agents with fields, whose states are too long for a table. Each step has a line for
/// the agents that meet and one for the result, and the rules follow as they were written.
fn run_over_fields(protocol: &Protocol, run: &Run, style: Style) -> String {
    let hidden = hidden_steps(run, style);
    let mut rows = vec![("start".to_owned(), words::configuration(protocol, &run.start))];
    let mut used = BTreeMap::new();
    let mut index = 0;
    // A run on a page has been replayed already, so this cannot fail.
    let _ = run.replay(protocol, |step, at| {
        if !hidden.contains(&index) {
            let written = protocol.written.rule(step.rule);
            used.extend(written.map(|it| (it.rules.start, it)));
            let times = if step.times == 1 { String::new() } else { format!("{} × ", step.times) };
            let name = written.map(words::written_rule_name).unwrap_or_default();
            rows.push((times + &name, print::rule(protocol, protocol.rule(step.rule))));
            rows.push((String::new(), format!("gives {}", words::configuration(protocol, at))));
        } else if index == hidden.start {
            rows.push((String::new(), format!("({} more steps) {HOW_TO_SEE_STEPS}", hidden.len())));
        }
        index += 1;
    });
    let width = rows.iter().map(|(head, _)| head.width()).max().unwrap_or(0);
    let steps = rows
        .iter()
        .map(|(head, text)| format!("  {}{head}  {text}\n", " ".repeat(width - head.width())));
    let rules = used.values().map(|rule| {
        let label = rule.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        format!("  Line {} is {}\n", rule.line, printable(&(label + &rule.text)))
    });
    steps.chain(rules).collect()
}

/// A table with a row for each step: how often which rule fires, its line, and the result.
fn run_table(protocol: &Protocol, run: &Run, style: Style) -> String {
    let hidden = hidden_steps(run, style);
    let remark = |what: String, result: String| [String::new(), what, String::new(), result];
    let mut rows = vec![remark("start".into(), words::configuration(protocol, &run.start))];
    let mut index = 0;
    // A run on a page has been replayed already, so this cannot fail.
    let _ = run.replay(protocol, |step, at| {
        let rule = protocol.rule(step.rule);
        if !hidden.contains(&index) {
            rows.push([
                if step.times == 1 { String::new() } else { format!("{} ×", step.times) },
                print::label(rule.name.as_deref()) + &print::rule(protocol, rule),
                rule.line.map(|line| format!("line {line}")).unwrap_or_default(),
                words::configuration(protocol, at),
            ]);
        } else if index == hidden.start {
            rows.push(remark(format!("({} more steps)", hidden.len()), HOW_TO_SEE_STEPS.into()));
        }
        index += 1;
    });
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [width(0), width(1), width(2)];
    let lines = rows.iter().map(|row| {
        let pad = |column: usize| " ".repeat(widths[column] - row[column].width());
        let [times, rule, line, result] = row;
        format!("  {}{times} {rule}{}  {line}{}  {result}\n", pad(0), pad(1), pad(2))
    });
    lines.collect()
}
