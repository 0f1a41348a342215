//! Timing `iotui check` on the text of a protocol.

use std::error::Error;
use std::io::Write;
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use serde_json::Value;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

pub const LIMITS: [&str; 4] = ["--timeout", "20", "--max-memory", "4096"];
/// A quick row is repeated for this many seconds, and its median time counts.
const SECONDS_PER_ROW: f64 = 1.0;

/// What a check took and found, ready for a table.
pub struct Timed {
    pub seconds: f64,
    pub report: Value,
    stats: String,
}

impl Timed {
    pub fn check(protocol: &str, flags: &[&str]) -> Fallible<Self> {
        let arguments = [&["check", "-", "--stats", "--json"], flags, &LIMITS].concat();
        let (seconds, output) = median(&arguments, protocol)?;
        let stats = String::from_utf8(output.stderr)?;
        let report = serde_json::from_slice(&output.stdout).map_err(|_| stats.clone())?;
        Ok(Self { seconds, report, stats })
    }

    pub fn verdict(&self) -> &str {
        self.report["verdict"].as_str().unwrap_or("?")
    }

    /// The seconds for the same protocol in a random order, or its verdict if that is another.
    pub fn shuffled(&self, protocol: &str, flags: &[&str]) -> Fallible<String> {
        let other = Self::check(&shuffled(protocol), flags)?;
        let is_same = other.verdict() == self.verdict();
        Ok(if is_same { rounded(other.seconds) } else { other.verdict().into() })
    }

    /// The figure that `--stats` gives after a label.
    pub fn statistic(&self, label: &str) -> &str {
        let rest = self.stats.split_once(label).map_or("?", |(_, rest)| rest);
        rest.split([';', '\n']).next().unwrap_or(rest).trim_end_matches(" MB")
    }
}

/// Seconds with about as many digits as are the same from run to run.
pub fn rounded(seconds: f64) -> String {
    match seconds {
        ..0.005 => "under 0.01".into(),
        ..0.095 => format!("{seconds:.2}"),
        ..9.95 => format!("{seconds:.1}"),
        _ => format!("{seconds:.0}"),
    }
}

/// The median seconds that a command takes, and what it prints.
pub fn median(arguments: &[&str], stdin: &str) -> Fallible<(f64, Output)> {
    let mut times = Vec::new();
    loop {
        let started = Instant::now();
        let output = iotui(arguments, stdin)?;
        times.push(started.elapsed().as_secs_f64());
        if times.iter().sum::<f64>() > SECONDS_PER_ROW {
            times.sort_by(f64::total_cmp);
            return Ok((times[times.len() / 2], output));
        }
    }
}

/// Whether a row's name contains the word on the command line, if there is one.
pub fn is_wanted(name: &str) -> bool {
    let word = std::env::args().skip(1).find(|word| !word.starts_with("--"));
    word.is_none_or(|word| name.contains(&word))
}

/// The same protocol with its states and its statements in a random order.
fn shuffled(protocol: &str) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let unfolded = protocol.replace(",\n    ", ", ");
    let statements = unfolded.lines().flat_map(|line| match line.strip_prefix("states ") {
        Some(states) => names(states).map(|state| format!("states {state}\n")).collect(),
        None => vec![format!("{line}\n")],
    });
    let mut statements: Vec<String> = statements.collect();
    statements.shuffle(&mut rng);
    statements.concat()
}

/// The entries of a list of states. A comma within quotes or brackets is part of a name.
fn names(list: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut depth) = (false, 0);
    let is_separator = move |character| {
        is_quoted ^= character == '"';
        depth += i32::from(character == '[') - i32::from(character == ']');
        character == ',' && !is_quoted && depth == 0
    };
    list.split(is_separator).map(str::trim)
}

pub fn iotui(arguments: &[&str], stdin: &str) -> Fallible<Output> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iotui"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().ok_or("no pipe to the child")?.write_all(stdin.as_bytes())?;
    Ok(child.wait_with_output()?)
}
