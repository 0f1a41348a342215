//! What `w` writes: the current view as text or as a LaTeX fragment.

use std::path::Path;
use std::sync::Arc;

use super::app::map::Map;
use super::app::player;
use super::app::session::Session;
use super::app::steps::{Chapter, Stage};
use super::document::Document;
use super::keymap::Screen;
use crate::analysis::walk::SetView;
use crate::analysis::{Findings, SizeSummary};
use crate::diagnostic::printable;
use crate::formats::{escape_latex, latex_name};
use crate::protocol::{Configuration, Protocol, Run, StateId};
use crate::report::check::{self, Style};
use crate::report::{sets, words};
use crate::sets::{Interval, Minterm};

const WHOLE: Style = Style { colour: false, whole_runs: true };

/// Cheap to make. The text, which may be long, is made off the drawing thread.
#[derive(Debug)]
pub struct Export {
    document: Arc<Document>,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Set { heading: String, view: Arc<SetView> },
    Sizes(Vec<SizeSummary>),
    Findings(Arc<Findings>),
    Evidence(Arc<Findings>, usize),
    Run(Run),
    Map(Map),
}

impl Export {
    /// Nothing while the view is still being computed.
    pub fn of(session: &Session) -> Option<Self> {
        let steps = &session.steps;
        let content = match (session.screen, steps.chapter()) {
            (Screen::Counterexample, _) => {
                let player = session.player.as_ref()?;
                Content::Evidence(Arc::clone(&player.findings), player.question)
            }
            (Screen::Sandbox, _) => Content::Run(session.sandbox.as_ref()?.run()),
            (Screen::Map, _) => Content::Map(session.map.clone()?),
            (_, Chapter::Verdict) => Content::Findings(Arc::clone(session.findings()?)),
            (_, Chapter::Sizes(sizes)) => Content::Sizes(sizes.sizes.clone()),
            (_, Chapter::Set(_)) => {
                let view = Arc::clone(&steps.current_listing()?.view);
                Content::Set { heading: steps.heading(), view }
            }
        };
        Some(Self { document: Arc::clone(&session.document), content })
    }

    /// A name to offer, in the current folder.
    pub fn file_name(session: &Session, source: &str) -> String {
        let stem = Path::new(source).file_stem().unwrap_or_default().to_string_lossy();
        let number = session.steps.place.chapter + 1;
        let view = match (session.screen, session.steps.chapter(), session.steps.place.stage) {
            (Screen::Counterexample, ..) => "counterexample".into(),
            (Screen::Sandbox, ..) => "run".into(),
            (Screen::Map, ..) => "map".into(),
            (_, Chapter::Verdict, _) => "verdict".into(),
            (_, Chapter::Set(_), Stage::Round(round)) => format!("step{number}-round{round}"),
            _ => format!("step{number}"),
        };
        format!("{}-{view}.txt", printable(&stem))
    }

    /// LaTeX for a path that ends in `.tex`, else text.
    pub fn render_for(&self, path: &str) -> String {
        let protocol = &self.document.protocol;
        let title = words::title(protocol);
        if Path::new(path).extension().is_some_and(|it| it.eq_ignore_ascii_case("tex")) {
            format!("% {title}\n% Needs amsmath and longtable.\n{}", self.latex(protocol))
        } else {
            format!("{title}\n{}", self.text(protocol))
        }
    }

    fn text(&self, protocol: &Protocol) -> String {
        let body = match &self.content {
            Content::Set { heading, view } => {
                let set = sets::set(protocol, view, "scroll further to list more");
                format!("{}\n\n{set}", printable(heading))
            }
            Content::Sizes(sizes) => sizes.iter().map(sets::population_size).collect(),
            Content::Findings(findings) => return check::findings(protocol, findings, WHOLE),
            Content::Evidence(findings, at) => player::evidence(protocol, findings, *at)
                .map(|(question, evidence)| check::evidence(protocol, question, evidence, WHOLE))
                .unwrap_or_default(),
            Content::Run(run) => check::run(protocol, run, WHOLE),
            Content::Map(map) => {
                let (caption, rows) = map_table(protocol, map);
                let width =
                    rows.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0);
                let line = |row: &Vec<String>| {
                    row.iter().map(|cell| format!(" {cell:>width$}")).collect::<String>() + "\n"
                };
                format!("{caption}\n\n{}", rows.iter().map(line).collect::<String>())
            }
        };
        format!("\n{body}")
    }

    fn latex(&self, protocol: &Protocol) -> String {
        match &self.content {
            Content::Set { heading, view } => paragraph(heading) + &latex_set(protocol, view),
            Content::Sizes(sizes) => {
                let head = ["agents", "inputs", "configurations", "bottom components"];
                let rows = sizes.iter().map(|size| {
                    let counts = [size.inputs, size.configurations, size.bottom_components];
                    [size.agents.to_string()]
                        .into_iter()
                        .chain(counts.map(|n| n.to_string()))
                        .collect()
                });
                table("rrrr", [head.map(String::from).to_vec()].into_iter().chain(rows))
            }
            Content::Findings(findings) => {
                let summary = paragraph(&check::summary(protocol, findings, WHOLE));
                let playable = player::playable(protocol, findings).into_iter();
                playable.fold(summary, |text, at| text + &latex_evidence(protocol, findings, at))
            }
            Content::Evidence(findings, at) => latex_evidence(protocol, findings, *at),
            Content::Run(run) => latex_run(protocol, run),
            Content::Map(map) => {
                let (caption, rows) = map_table(protocol, map);
                let columns = format!("r|{}", "c".repeat(map.span(0).count()));
                let rows = rows.iter().map(|row| row.iter().map(|cell| latex_text(cell)).collect());
                paragraph(&caption) + &table(&columns, rows)
            }
        }
    }
}

/// A caption with the legend, and the cells under a row of counts.
fn map_table(protocol: &Protocol, map: &Map) -> (String, Vec<Vec<String>>) {
    let head = [String::new()].into_iter().chain(map.span(0).map(|x| x.to_string())).collect();
    let rows = map.span(1).map(|y| {
        let cells = map.span(0).map(move |x| map.mark(protocol, [x, y]).text());
        [y.to_string()].into_iter().chain(cells).collect()
    });
    let legend = map.legend(protocol).into_iter();
    let legend: Vec<_> = legend.map(|mark| format!("{} {}", mark.text(), mark.meaning())).collect();
    let caption = format!("{}: {}.", printable(&map.caption(protocol)), legend.join(", "));
    (caption, [head].into_iter().chain(rows).collect())
}

/// Text with the explorer's own marks in it.
fn latex_text(text: &str) -> String {
    escape_latex(&text.replace('✗', "*").replace('✓', "ok").replace('·', "-").replace('…', "..."))
}

fn paragraph(text: &str) -> String {
    format!("\n{}\n", latex_text(text))
}

/// The first row is the head. Cells are LaTeX already.
fn table(columns: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows = rows.enumerate().map(|(at, row)| {
        format!("{} \\\\{}\n", row.join(" & "), if at == 0 { " \\hline" } else { "" })
    });
    format!("\\begin{{longtable}}{{{columns}}}\n{}\\end{{longtable}}\n", rows.collect::<String>())
}

fn latex_set(protocol: &Protocol, view: &SetView) -> String {
    let rows = view.rows.iter().map(|row| latex_minterm(protocol, &row.minterm));
    let rows = rows.chain((!view.is_complete).then(|| "\\dots".into()));
    let union = words::joined_or(rows.collect(), " \\\\\n\\vee\\; &", "\\mathit{false}");
    format!("\\begin{{align*}}\n&{union}\n\\end{{align*}}\n")
}

fn latex_minterm(protocol: &Protocol, minterm: &Minterm) -> String {
    let bounds = minterm.bounds().iter().map(|&(counter, Interval { least, most })| {
        let name = latex_name(protocol.state_name(StateId::new(counter.0)));
        match most {
            None => format!("{name} \\geq {least}"),
            Some(most) if most == least => format!("{name} = {most}"),
            Some(most) if least == 0 => format!("{name} \\leq {most}"),
            Some(most) => format!("{least} \\leq {name} \\leq {most}"),
        }
    });
    format!("({})", words::joined_or(bounds.collect(), " \\wedge ", "\\mathit{true}"))
}

fn latex_evidence(protocol: &Protocol, findings: &Findings, at: usize) -> String {
    let Some((question, evidence)) = player::evidence(protocol, findings, at) else {
        return String::new();
    };
    let mut text = paragraph(&words::sentence(&words::reason(protocol, question, evidence)));
    for route in &evidence.routes {
        text += &latex_run(protocol, &route.run);
        text += &paragraph(&words::sentence(&words::ending(protocol, question, route)));
        if !route.cycle.steps.is_empty() {
            text += &(paragraph("A loop:") + &latex_run(protocol, &route.cycle));
        }
    }
    text
}

fn latex_run(protocol: &Protocol, run: &Run) -> String {
    let name = |state| latex_name(protocol.state_name(state));
    let sum = |agents: &mut dyn Iterator<Item = (StateId, u64)>| {
        let terms = agents.map(|(state, count)| match count {
            1 => name(state),
            _ => format!("{count}\\,{}", name(state)),
        });
        words::joined_or(terms.collect(), " + ", "0")
    };
    let configuration = |at: &Configuration| format!("${}$", sum(&mut at.occupied()));
    let mut rows = vec![
        ["times", "rule", "configuration"].map(String::from).to_vec(),
        vec![String::new(), "start".into(), configuration(&run.start)],
    ];
    // Only runs that were taken step by step come here.
    let _ = run.replay(protocol, |step, at| {
        let rule = protocol.rule(step.rule);
        let text = format!("${} \\to {}$", sum(&mut rule.left.iter()), sum(&mut rule.right.iter()));
        rows.push(vec![step.times.to_string(), text, configuration(at)]);
    });
    table("rll", rows.into_iter())
}
