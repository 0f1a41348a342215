//! Makes seeded slips in correct protocols, and times `iotui repair` on them:
//! `cargo bench --bench repair [-- WORD]` runs the rows that contain WORD.
//!
//! The slips are made on the words of the text, by code that knows nothing of the repairs.

#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod timing;

use std::io::{self, Write};
use std::time::Instant;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use timing::{Fallible, iotui};

const SLIPS_OF_A_KIND: usize = 60;
const MOST_STATES: u64 = 10;
const PREDICATES: [&str; 4] = ["x >= 4", "x == 2", "x >= 2 and y >= 2", "x + y >= 3 or x == 0"];

/// Makes a slip in one of a file's lines, or gives up.
type Slip = fn(&mut ChaCha8Rng, &mut [String]) -> Option<()>;

const SLIPS: [(&str, Slip); 5] = [
    ("a number off by one", off_by_one),
    ("a wrong state", wrong_state),
    ("a wrong operator", wrong_operator),
    ("a line too many", further_rule),
    ("a missing line", missing_rule),
];

fn main() -> Fallible<()> {
    let mut out = io::stdout();
    writeln!(out, "| Slip | Tried | Mended within 2 s | Mended at all | Median s | Longest s |")?;
    writeln!(out, "|---|--:|--:|--:|--:|--:|")?;
    let small = small_protocols()?;
    let flock = [text_of(&["examples", "flock"])?.replace("param n = 3", "param n = 40")];
    let rows = SLIPS.map(|(name, slip)| (name, vec![slip], &small[..], SLIPS_OF_A_KIND));
    let in_flock = ("any, in flock at n = 40", SLIPS.map(|it| it.1).to_vec(), &flock[..], 20);
    for (seed, (name, slips, protocols, count)) in (0..).zip(rows.into_iter().chain([in_flock])) {
        if !timing::is_wanted(name) {
            continue;
        }
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut results = Vec::new();
        while results.len() < count {
            let mut lines: Vec<String> =
                protocols.choose(rng).ok_or("no protocols")?.lines().map(String::from).collect();
            if slips.choose(rng).and_then(|slip| slip(rng, &mut lines)).is_some() {
                results.extend(time_repair(&(lines.join("\n") + "\n"))?);
            }
        }
        results.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mended = |within| results.iter().filter(|it| it.1 && it.0 <= within).count();
        let times = format!("{:.2} | {:.2}", results[count / 2].0, results[count - 1].0);
        writeln!(out, "| {name} | {count} | {} | {} | {times} |", mended(2.0), mended(f64::MAX))?;
    }
    Ok(())
}

fn text_of(arguments: &[&str]) -> Fallible<String> {
    Ok(String::from_utf8(iotui(arguments, "")?.stdout)?)
}

/// The bundled and some synthesized protocols that are proved and have few states.
fn small_protocols() -> Fallible<Vec<String>> {
    let list = text_of(&["examples"])?;
    let bundled =
        list.lines().filter_map(|row| row.split(' ').next()).map(|it| text_of(&["examples", it]));
    let mut small = Vec::new();
    for text in bundled.chain(PREDICATES.map(|predicate| text_of(&["synth", predicate]))) {
        let text = text?;
        let checked = iotui(&["check", "-", "--json", "--timeout", "2"], &text)?;
        let report: Value = serde_json::from_slice(&checked.stdout)?;
        if checked.status.success() && report["states"].as_u64() <= Some(MOST_STATES) {
            small.push(text);
        }
    }
    Ok(small)
}

/// The seconds that a repair takes and whether one is found, if the text loads and fails.
fn time_repair(text: &str) -> Fallible<Option<(f64, bool)>> {
    if iotui(&["check", "-", "--timeout", "2"], text)?.status.code() != Some(1) {
        return Ok(None);
    }
    let started = Instant::now();
    let status = iotui(&["repair", "-"], text)?.status;
    let (is_mended, seconds) = (status.success(), started.elapsed().as_secs_f64());
    if !matches!(status.code(), Some(0 | 1 | 3)) {
        return Err(format!("repair ended with {status} on:\n{text}").into());
    }
    if !is_mended || seconds > 2.0 {
        let code: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).collect();
        writeln!(io::stderr(), "mended: {is_mended}, in {seconds:.1} s:\n{}", code.join("\n"))?;
    }
    Ok(Some((seconds, is_mended)))
}

fn is_rule(line: &str) -> bool {
    line.contains("->") && !line.starts_with('#')
}

/// A rule or an output line.
fn any_line<'l>(rng: &mut ChaCha8Rng, lines: &'l mut [String]) -> Option<&'l mut String> {
    let position = rng.random_range(0..lines.len());
    Some(&mut lines[position]).filter(|line| is_rule(line) || line.starts_with("output"))
}

/// Where the states of a line are: the words after its label and before its loops.
fn states(line: &str) -> Vec<std::ops::Range<usize>> {
    let start = line.find(": ").map_or(0, |colon| colon + 2);
    let end = [" for ", " if ", " where ", "#"].iter().filter_map(|it| line.find(it)).min();
    let (mut states, mut from, mut depth) = (Vec::new(), start, 0);
    for (at, character) in line.char_indices().chain([(line.len(), ' ')]) {
        depth += i32::from(character == '[') - i32::from(character == ']');
        if at >= start && at <= end.unwrap_or(at) && depth == 0 && " ,".contains(character) {
            states.extend((!["", "sees", "->"].contains(&&line[from..at])).then_some(from..at));
            from = at + 1;
        }
    }
    states
}

fn any_state(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<String> {
    let line = any_line(rng, lines)?;
    Some(line[states(line).choose(rng)?.clone()].into())
}

fn off_by_one(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<()> {
    let line = any_line(rng, lines)?;
    let ends = line.match_indices(']').chain(line.match_indices("..")).map(|it| it.0);
    let ends: Vec<usize> = ends.chain(line.contains("..").then_some(line.len())).collect();
    let (end, by) = (*ends.choose(rng)?, *[-1, 1].choose(rng)?);
    let start = line[..end].trim_end_matches(|it: char| it.is_ascii_digit()).len();
    match line[start..end].parse::<i64>() {
        Ok(number) => line.replace_range(start..end, &(number + by).to_string()),
        Err(_) => line.insert_str(end, &format!("{by:+}")),
    }
    Some(())
}

fn wrong_state(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<()> {
    let other = any_state(rng, lines)?;
    let line = any_line(rng, lines)?;
    line.replace_range(states(line).choose(rng)?.clone(), &other);
    Some(())
}

fn wrong_operator(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<()> {
    let kinds: [&[&str]; 2] = [&[" < ", " <= ", " == ", " != ", " >= ", " > "], &["+", "-"]];
    let (line, signs) = (any_line(rng, lines)?, *kinds.choose(rng)?);
    let places: Vec<_> = signs.iter().flat_map(|sign| line.match_indices(sign)).collect();
    let (at, length) = places.choose(rng).map(|&(at, sign)| (at, sign.len()))?;
    line.replace_range(at..at + length, signs.choose(rng)?);
    Some(())
}

fn further_rule(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<()> {
    let mut state = || (0..100).find_map(|_| any_state(rng, lines));
    let rule = format!("{} sees {} -> {}", state()?, state()?, state()?);
    *lines.last_mut()? += &format!("\n{rule}");
    Some(())
}

fn missing_rule(rng: &mut ChaCha8Rng, lines: &mut [String]) -> Option<()> {
    any_line(rng, lines).filter(|line| is_rule(line))?.clear();
    Some(())
}
