//! A page as a LaTeX fragment, which needs `amsmath` and `longtable`.

use crate::analysis::{SetView, SizeSummary};
use crate::formats::{escape_latex, latex_name};
use crate::protocol::{Configuration, Count, Protocol, Run, StateId};
use crate::report::minterms::{self, LATEX};
use crate::report::page::{Block, plain};
use crate::report::sizes;
use crate::report::words;

/// The page, ready to be pasted into a document.
pub fn latex(protocol: &Protocol, page: &[Block]) -> String {
    let each = page.iter().map(|block| match block {
        Block::Paragraph(phrase) => paragraph(&plain(phrase)),
        Block::Gap => String::new(),
        Block::Run(run) => run_table(protocol, run),
        Block::Set { view, .. } => set(protocol, view),
        Block::Sizes(sizes) => size_table(sizes),
        Block::Grid(rows) => {
            let cells = rows.first().map_or(0, |head| head.len().saturating_sub(1));
            let rows = rows.iter().map(|row| row.iter().map(|cell| escaped(cell)).collect());
            table(&format!("r|{}", "c".repeat(cells)), rows)
        }
    });
    each.collect()
}

/// A paragraph that keeps its indent, since that tells which case of a proof it is in.
fn paragraph(text: &str) -> String {
    let words = text.trim_start_matches(' ');
    match text.len() - words.len() {
        0 => format!("\n{}\n", escaped(words)),
        spaces => format!("\n{{\\leftskip={spaces}ex {}\\par}}\n", escaped(words)),
    }
}

/// Text, with plain stand-ins for the marks that basic LaTeX lacks.
fn escaped(text: &str) -> String {
    escape_latex(&text.replace('✗', "*").replace('✓', "ok").replace('·', "-").replace('…', "..."))
}

/// The first row is the head. Cells are LaTeX already.
fn table(columns: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows = rows.enumerate().map(|(at, row)| {
        format!("{} \\\\{}\n", row.join(" & "), if at == 0 { " \\hline" } else { "" })
    });
    format!("\\begin{{longtable}}{{{columns}}}\n{}\\end{{longtable}}\n", rows.collect::<String>())
}

fn size_table(all: &[SizeSummary]) -> String {
    let head = ["agents", "inputs", "configurations", "bottom components"].map(String::from);
    let rows = all.iter().map(|size| sizes::cells(size).to_vec());
    table("rrrr", [head.to_vec()].into_iter().chain(rows))
}

fn set(protocol: &Protocol, view: &SetView) -> String {
    let name = |state| latex_name(protocol.state_name(state));
    let rows = view.rows.iter();
    let rows = rows.map(|row| format!("({})", minterms::conjunction(&row.minterm, name, &LATEX)));
    let rows = rows.chain((!view.is_complete).then(|| "\\dots".into()));
    let union = words::joined_or(rows.collect(), " \\\\\n\\vee\\; &", "\\mathit{false}");
    format!("\\begin{{align*}}\n&{union}\n\\end{{align*}}\n")
}

fn run_table(protocol: &Protocol, run: &Run) -> String {
    let configuration = |at: &Configuration| format!("${}$", sum(protocol, at.occupied()));
    let mut rows = vec![
        ["times", "rule", "configuration"].map(String::from).to_vec(),
        vec![String::new(), "start".into(), configuration(&run.start)],
    ];
    // A run on a page has been replayed already, so this cannot fail.
    let _ = run.replay(protocol, |step, at| {
        let rule = protocol.rule(step.rule);
        let (left, right) = (sum(protocol, rule.left.iter()), sum(protocol, rule.right.iter()));
        rows.push(vec![
            step.times.to_string(),
            format!("${left} \\to {right}$"),
            configuration(at),
        ]);
    });
    table("rll", rows.into_iter())
}

fn sum(protocol: &Protocol, agents: impl Iterator<Item = (StateId, Count)>) -> String {
    let terms = agents.map(|(state, count)| {
        let name = latex_name(protocol.state_name(state));
        if count == 1 { name } else { format!("{count}\\,{name}") }
    });
    words::joined_or(terms.collect(), " + ", "0")
}
