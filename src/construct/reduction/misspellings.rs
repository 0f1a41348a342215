//! Warnings about a machine's states and letters. Neither are declared, so a misspelt one would
//! quietly make the machine reject.

use std::collections::BTreeSet;

use super::machine::Machine;
use crate::diagnostic::{Problem, Problems, closest, quote};

/// The names of states in which a machine is meant to get stuck, after any `q` or `q_`.
const REJECTING: &[&str] = &[
    "reject", "rejected", "rej", "no", "fail", "failed", "halt", "stop", "stuck", "dead", "trap",
    "sink", "error",
];
/// At most this many states are suspected, since each is compared with all others.
const MOST_SUSPECTS: usize = 20;

/// A state's name at one place of the file.
#[derive(Clone, Copy)]
pub struct Mention<'v, 'a> {
    pub name: &'v str,
    pub at: &'a str,
}

/// All the places at which a file names a state.
pub struct Mentions<'v, 'a> {
    pub start: Mention<'v, 'a>,
    pub accept: Mention<'v, 'a>,
    /// The state and the next state of each transition.
    pub rows: Vec<[Mention<'v, 'a>; 2]>,
}

/// Warns of states that are entered but never left, and the reverse. A misspelling can make one of
/// each, and those two share a warning.
pub fn warn_of_states<'a>(file: &Mentions<'_, 'a>, problems: &mut Problems<'a>) {
    let entries: Vec<_> =
        [file.start].into_iter().chain(file.rows.iter().map(|row| row[1])).collect();
    let exits: Vec<_> = file.rows.iter().map(|row| row[0]).chain([file.accept]).collect();
    let [entered, left] =
        [&entries, &exits].map(|all| all.iter().map(|each| each.name).collect::<BTreeSet<_>>());
    let mut unentered = first_outside(&exits, &entered);
    let dead_ends = first_outside(&entries, &left);
    for dead_end in &dead_ends {
        let name = dead_end.name;
        let similar = closest(name, unentered.iter().map(|each| each.name));
        if similar.is_none()
            && is_rejecting(name)
            && !left.iter().any(|known| is_same_word(known, name))
        {
            continue;
        }
        let only = unentered.first().filter(|_| unentered.len() == 1).map(|each| each.name);
        let meant = similar.or_else(|| closest(name, left.iter().copied())).or(only);
        unentered.retain(|each| Some(each.name) != meant);
        let state = if name == file.start.name { "the start state" } else { "the state" };
        let message = format!("no transition leaves {state} {}", quote(name));
        let problem = Problem::warning(dead_end.at, message).maybe_help(meant.map(did_you_mean));
        problems.add(problem.help("the machine stops there, and does not accept"));
    }
    for state in unentered {
        let message = format!("no transition enters the state {}", quote(state.name));
        let meant = closest(state.name, entered.iter().copied());
        problems.add(Problem::warning(state.at, message).maybe_help(meant.map(did_you_mean)));
    }
}

/// Warns of the first letter on the tape that no transition has, such as a blank between cells.
pub fn warn_of_letters<'a>(machine: &Machine, tape: &'a str, problems: &mut Problems<'a>) {
    let known: BTreeSet<char> =
        machine.transitions.iter().flat_map(|each| [each.read, each.written]).collect();
    let unknown = machine.tape.iter().find(|letter| !known.contains(letter));
    if let Some(letter) = unknown.filter(|_| !known.is_empty()) {
        let message = format!("no transition reads the tape's letter `{letter}`");
        let help = "every character is one cell, and the machine gets stuck on this one";
        problems.add(Problem::warning(tape, message).help(help));
    }
}

/// The first mention of each name that is not among the `known`.
fn first_outside<'v, 'a>(
    mentions: &[Mention<'v, 'a>],
    known: &BTreeSet<&str>,
) -> Vec<Mention<'v, 'a>> {
    let mut seen = BTreeSet::new();
    let outside =
        mentions.iter().filter(|each| !known.contains(each.name) && seen.insert(each.name));
    outside.take(MOST_SUSPECTS).copied().collect()
}

fn is_rejecting(name: &str) -> bool {
    REJECTING.contains(&name.to_lowercase().trim_start_matches(['q', '_']))
}

fn is_same_word(one: &str, other: &str) -> bool {
    one.trim().eq_ignore_ascii_case(other.trim())
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", quote(name))
}
