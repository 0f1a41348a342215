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
const SIR: &str = include_str!("../protocols/sir.pp");
const DOUBLING: &str = include_str!("../protocols/doubling.pp");

const SLOW_EPIDEMIC: &str = "input x = i, y = s\ns sees i -> i with probability 1/4";
const LOADED_MAJORITY: &str = "scheduler symmetric\ninput x = a, y = b
a, b -> u, u with probability 0.7\na, b -> a, u with probability 0.1\na, b -> u, b with probability 0.1
u sees a -> a\nu sees b -> b";
const SLOW_ELECTION: &str = "input x = l\nl sees l -> f with probability 0.3";

// In these, each reaction adds an agent to `fired`.
const PREDATORS: &str = "reactions\ninput x = a, y = b
a -> 2a + fired\na + b -> 2b + fired [k = 3]\nb -> fired";
const TRIPLES: &str = "reactions\ninput x = a, y = b
2a + b -> 3a + fired [k = 8]\na + 2b -> 3b + fired [k = 8]\na -> b + fired\nb -> a + fired";
const RING: &str = "reactions\ninput x = q[0]
q[i] -> q[(7*i + j) % 500] + fired [k = j] for i in 0..499, j in 1..2";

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
    ("epidemic with probability 1/4, 10^9", SLOW_EPIDEMIC, "x=1 y=999999999"),
    ("approximate majority with probabilities, 10^9", LOADED_MAJORITY, "x=501000000 y=499000000"),
    ("leader election with probability 0.3, 10^9", SLOW_ELECTION, "x=1000000000 --max-time 1e12"),
    ("voter, 100,000 runs, 10", VOTER, "x=3 y=7 --runs 100000"),
    ("approximate majority, exact, 300", MAJORITY, "x=160 y=140 --exact"),
];

/// The same for reaction networks, with a state and the reactions for each agent that ends in it.
const NETWORKS: &[(&str, &str, &str, (&str, f64))] = &[
    ("epidemic at rate 1, 10^9", EPIDEMIC, "--reactions x=1 y=999999999", ("infected", 1.0)),
    ("SIR epidemic, 10^9", SIR, "healthy=999000000 sick=1000000", ("recovered", 2.0)),
    ("SIR epidemic, r = 1,000, 10^9", SIR, "-p r=1000 healthy=1e9 sick=10", ("recovered", 2.0)),
    ("doubling, 10^7", DOUBLING, "x=10000000", ("Y", 0.5)),
    ("predators and prey, 10^6", PREDATORS, "x=600000 y=400000 --max-time 10", ("fired", 1.0)),
    ("rules of three agents, 10^6", TRIPLES, "x=600000 y=400000 --max-time 5", ("fired", 1.0)),
    ("1,000 reactions, 10^6", RING, "x=1000000 --max-time 2", ("fired", 1.0)),
];

/// A quick row is repeated for this many seconds, and its best time counts.
const SECONDS_PER_ROW: f64 = 1.5;

fn main() -> Result<(), Box<dyn Error>> {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let is_wanted = |name: &str| word.as_ref().is_none_or(|word| name.contains(word));
    let mut out = io::stdout();
    writeln!(out, "| Protocol, agents | Interactions | Seconds | Interactions a second |")?;
    writeln!(out, "|---|--:|--:|--:|")?;
    for &(name, protocol, arguments) in ROWS.iter().filter(|row| is_wanted(row.0)) {
        let mut arguments: Vec<_> = arguments.split(' ').map(String::from).collect();
        if protocol == MAXIMUM {
            arguments.extend((0..1000).map(|value| format!("x[{value}]=1000")));
        }
        let (report, seconds) = best_time(protocol, &arguments)?;
        match (report["mean_interactions"].as_f64(), report["runs"].as_f64()) {
            (Some(mean), Some(runs)) => {
                let (all, rate) = (mean * runs, mean * runs / seconds);
                writeln!(out, "| {name} | {all:.1e} | {seconds:.2} | {rate:.1e} |")?;
            }
            _ => writeln!(out, "| {name} | | {seconds:.2} | |")?,
        }
    }
    writeln!(out, "\n| Network, agents | Reactions | Seconds | Reactions a second |")?;
    writeln!(out, "|---|--:|--:|--:|")?;
    for &(name, network, arguments, (state, each)) in NETWORKS.iter().filter(|row| is_wanted(row.0))
    {
        let arguments: Vec<_> = arguments.split(' ').map(String::from).collect();
        let (report, seconds) = best_time(network, &arguments)?;
        let all = each * report["mean_final"][state].as_f64().ok_or("no final count")?;
        writeln!(out, "| {name} | {all:.1e} | {seconds:.2} | {:.1e} |", all / seconds)?;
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
