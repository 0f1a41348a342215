//! Times `iotui simulate`: `cargo bench --bench simulate [-- WORD]` runs the rows that contain WORD.

use std::error::Error;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;

const EPIDEMIC: &str = include_str!("../protocols/epidemic.pp");
const MAJORITY: &str = include_str!("../protocols/approximate-majority.pp");
const ELECTION: &str = include_str!("../protocols/leader-election.pp");
const TOWER: &str = include_str!("../protocols/tower.pp");
const MAXIMUM: &str = include_str!("../protocols/maximum.pp");
const VOTER: &str = include_str!("../protocols/voter.pp");

/// Every pair reacts, and both of its agents change.
const BUSY: &str = "param n = 3\nstates q[0..n-1]\ninput x = q[0]
q[i], q[j] -> q[(i+1) % n], q[(i+1) % n] for i in 0..n-1, j in i..n-1 if j != (i+1) % n
q[i], q[i+1] -> q[(i+2) % n], q[(i+2) % n] for i in 0..n-2";

/// A name, a protocol, and the arguments.
const ROWS: &[(&str, &str, &str)] = &[
    ("epidemic, 10^6", EPIDEMIC, "x=1 y=999999"),
    ("epidemic, 10^9", EPIDEMIC, "x=1 y=999999999"),
    ("epidemic, 10^12", EPIDEMIC, "x=1 y=999999999999"),
    ("approximate majority, 10^6", MAJORITY, "x=501000 y=499000"),
    ("approximate majority, 10^9", MAJORITY, "x=501000000 y=499000000"),
    ("every pair reacts, 10^6", BUSY, "x=1000000 --max-time 500"),
    ("every pair reacts, 10^9", BUSY, "x=1000000000 --max-time 20"),
    ("every pair reacts, 10^12", BUSY, "x=1000000000000 --max-time 1"),
    ("every pair reacts, 100 states, 10^9", BUSY, "-p n=100 x=1000000000 --max-time 20"),
    ("leader election, 10^9", ELECTION, "candidates=1000000000"),
    ("tower, 1,001 states, 10^4", TOWER, "-p n=1000 x=10000"),
    ("maximum, 1,000 states, 10^6", MAXIMUM, "-p n=999"),
    ("voter, 100,000 runs, 10", VOTER, "x=3 y=7 --runs 100000"),
    ("approximate majority, exact, 300", MAJORITY, "x=160 y=140 --exact"),
];

/// A quick row is repeated for this many seconds, and its best time counts.
const SECONDS_PER_ROW: f64 = 1.5;

fn main() -> Result<(), Box<dyn Error>> {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let mut out = io::stdout();
    writeln!(out, "| Protocol, agents | Interactions | Seconds | Interactions a second |")?;
    writeln!(out, "|---|--:|--:|--:|")?;
    for &(name, protocol, arguments) in ROWS {
        if word.as_ref().is_some_and(|word| !name.contains(word)) {
            continue;
        }
        let mut arguments: Vec<_> = arguments.split(' ').map(String::from).collect();
        if protocol == MAXIMUM {
            arguments.extend((0..1000).map(|value| format!("x[{value}]=1000")));
        }
        let (report, seconds) = best_time(protocol, &arguments)?;
        match (report["mean_interactions"].as_f64(), report["runs"].as_f64()) {
            (Some(mean), Some(runs)) => {
                let (all, rate) = (mean * runs, mean * runs / seconds);
                writeln!(out, "| {name} | {all:.1e} | {seconds:.3} | {rate:.1e} |")?;
            }
            _ => writeln!(out, "| {name} | | {seconds:.3} | |")?,
        }
    }
    Ok(())
}

/// The time includes starting the program and reading the protocol.
fn best_time(protocol: &str, arguments: &[String]) -> Result<(Value, f64), Box<dyn Error>> {
    let (mut best, mut spent) = (f64::INFINITY, 0.0);
    loop {
        let started = Instant::now();
        let report = simulate(protocol, arguments)?;
        let seconds = started.elapsed().as_secs_f64();
        (best, spent) = (best.min(seconds), spent + seconds);
        if spent > SECONDS_PER_ROW {
            return Ok((report, best));
        }
    }
}

fn simulate(protocol: &str, arguments: &[String]) -> Result<Value, Box<dyn Error>> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_iotui"))
        .args(["simulate", "-", "--json"])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    child.stdin.take().ok_or("no pipe to the program")?.write_all(protocol.as_bytes())?;
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}
