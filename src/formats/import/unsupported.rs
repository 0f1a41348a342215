//! Formats that are not read, but that people try. Each is refused by its name.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;

use super::xml;
use crate::diagnostic::{Diagnostic, quote};

const READ: &str = "iotui reads its own language, reactions such as `A + B -> 2B`, PNML, LoLA, \
                    mist, Peregrine and Reilich's simulator";
const EXPORT_PNML: &str = "export the net as PNML";
const WRITE_REACTIONS: &str = "write one reaction on each line, as in `A + B -> 2B`";
const ONLY_WRITTEN: &str = "`iotui convert` writes this format, but no command reads it";

/// A format that is known by how its lines start.
struct TextFormat {
    /// Of each group, one entry must start some line.
    starts: &'static [&'static [&'static str]],
    name: &'static str,
    help: &'static str,
}

const fn format(
    starts: &'static [&'static [&'static str]],
    name: &'static str,
    help: &'static str,
) -> TextFormat {
    TextFormat { starts, name, help }
}

const TEXT_FORMATS: &[TextFormat] = &[
    format(&[&["module "], &["endmodule"]], "a PRISM model", ONLY_WRITTEN),
    format(&[&["digraph ", "digraph{", "strict digraph"]], "a Graphviz diagram", ONLY_WRITTEN),
    format(&[&["\\documentclass"]], "a LaTeX document", "copy only the rules, one on each line"),
    format(
        &[&["tape =", "tape="], &["transitions =", "transitions=", "accept =", "accept="]],
        "a Turing machine",
        "`iotui reduce` turns it into a protocol",
    ),
    format(
        &[&["[keys]", "[budgets]", "theme =", "ascii =", "mouse ="]],
        "a file of settings",
        "the explorer takes it with `--config`",
    ),
    format(&[&["tr "], &["pl ", "net "]], "a net in Tina's text format", EXPORT_PNML),
    format(&[&["petri net "]], "a net in slapnet's format", EXPORT_PNML),
    format(&[&["\\beginnet"]], "a net in APNN", EXPORT_PNML),
    format(&[&["pn ", "xpn ", "spn ", "gspn "], &["places:"]], "a net in ANDL", EXPORT_PNML),
    format(&[&["begin reaction"]], "a BioNetGen model", WRITE_REACTIONS),
    format(
        &[&["using Catalyst", "@reaction_network", "rn = @reaction_network"]],
        "a Catalyst model",
        WRITE_REACTIONS,
    ),
    format(&[&["model "], &["end"]], "an Antimony model", WRITE_REACTIONS),
    format(
        &[&["import ", "from "], &["def ", "print(", "from ppsim ", "import ppsim"]],
        "a Python program",
        READ,
    ),
    format(
        &[&["version https://git-lfs"]],
        "a Git LFS pointer",
        "`git lfs pull` fetches the file that it stands for",
    ),
];

/// The root element of each kind of XML, with the kind's name and help.
const XML_FORMATS: [(&str, &str, &str); 8] = [
    ("sbml", "an SBML model", WRITE_REACTIONS),
    ("COPASI", "a COPASI model", WRITE_REACTIONS),
    ("Snoopy", "a net in Snoopy's own format", EXPORT_PNML),
    ("workspaceElements", "a coloured net of CPN Tools", READ),
    ("definitions", "a BPMN diagram", READ),
    ("property-set", "a file of properties", "load the net that they are about"),
    ("html", "a web page", "download the raw file, and not the page that shows it"),
    ("svg", "a picture", READ),
];

/// A format is told by this many of the first lines. Each is read once for every mark.
const LINES_TO_JUDGE: usize = 20_000;

fn refusal(name: &str, help: &str) -> Diagnostic {
    Diagnostic::error(&format!("this is {name}, which is not read as a protocol")).help(help)
}

/// Names the format of a text that is neither XML nor JSON.
pub fn text(text: &str) -> Option<Diagnostic> {
    // A rule may start with any word, as `tr -> a` does, but few have a second word after a blank.
    let has = |start: &&str| {
        let lines = text.lines().take(LINES_TO_JUDGE);
        let mut rests = lines.filter_map(|line| line.trim_start().strip_prefix(*start));
        rests.any(|rest| {
            !rest.trim_start().starts_with(['-', '+', ',', '<']) && !rest.starts_with("sees")
        })
    };
    let found =
        TEXT_FORMATS.iter().find(|format| format.starts.iter().all(|group| group.iter().any(has)));
    found.map(|format| refusal(format.name, format.help))
}

/// Names the format of XML or JSON that holds something else than a protocol.
pub fn structured(text: &str) -> Option<Diagnostic> {
    xml(text).or_else(|| json(text))
}

fn xml(text: &str) -> Option<Diagnostic> {
    let root = xml::root_name(text)?;
    let known = XML_FORMATS.iter().find(|(element, ..)| element.eq_ignore_ascii_case(root));
    known.map(|(_, name, help)| refusal(name, help)).or_else(|| {
        let is_pnml = ["pnml", "net", "page", "place"].contains(&root);
        (!is_pnml).then(|| refusal(&format!("XML with the root {}", quote(root)), READ))
    })
}

fn json(text: &str) -> Option<Diagnostic> {
    let keys: BTreeMap<String, IgnoredAny> = serde_json::from_str(text).ok()?;
    let has = |key: &str| keys.contains_key(key);
    if has("states") && (has("parameters") || has("constraints")) {
        let help = "write it in iotui's language, with `param` and `for`";
        Some(refusal("a family of protocols with parameters (`.ppp`)", help))
    } else if has("schema") && has("protocol") {
        Some(refusal("a report that iotui printed", "load the file that it is about"))
    } else if !["protocol", "states", "transitions", "initialStates"].into_iter().any(has) {
        Some(refusal("JSON without the key `states` of Peregrine's format", READ))
    } else {
        None
    }
}
