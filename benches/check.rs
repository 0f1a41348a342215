//! Times `iotui check`: `cargo bench --bench check [-- WORD]` runs the rows that contain WORD.

use std::error::Error;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;

type Fallible<T> = Result<T, Box<dyn Error>>;

const LIMITS: [&str; 4] = ["--timeout", "20", "--max-memory", "4096"];
/// A quick row is repeated for this many seconds, and its median time counts.
const SECONDS_PER_ROW: f64 = 1.0;

/// A family, its parameters, and the sizes for each engine.
const FAMILIES: &[(&str, &str, &[u32], &[u32])] = &[
    ("tower", "short=0", &[10, 100, 200, 1000], &[5, 7, 8, 10]),
    ("tower", "short=1", &[50, 500], &[5]),
    ("any-tower", "", &[20, 200], &[3]),
    ("both-towers", "", &[30, 300], &[4]),
    ("maximum", "", &[9, 30, 90, 300], &[9]),
    ("restless", "", &[30, 300], &[5]),
    ("dense", "", &[20, 30, 40, 50, 60], &[]),
];
const PREDICATES: &[&str] = &[
    "x == 30",
    "x >= 10 and y >= 10 and z >= 10",
    "x + y == 6 or x == 5",
    "x + y > 3 and y + z >= 4",
    "x == 15 or y == 20",
];
const MACHINES: &[&str] =
    &["protocols/scan.toml", "protocols/even-ones.toml", "benches/families/counter.toml"];

struct Bench {
    word: Option<String>,
}

fn main() -> Fallible<()> {
    let bench = Bench { word: std::env::args().skip(1).find(|word| !word.starts_with("--")) };
    let mut out = io::stdout();
    writeln!(out, "| Protocol | States | Verdict | Seconds | Shuffled | Peak MB | Largest set |")?;
    writeln!(out, "|---|--:|---|--:|--:|--:|--:|")?;
    for engine in ["diagram", "conf"] {
        for &(family, parameters, for_diagrams, for_conf) in FAMILIES {
            let file = format!("benches/families/{family}.pp");
            let short = if parameters == "short=1" { "short " } else { "" };
            for size in if engine == "conf" { for_conf } else { for_diagrams } {
                let parameters = format!("n={size},{parameters}");
                let maker =
                    ["convert", &file, "--to", "pp", "-p", parameters.trim_end_matches(',')];
                bench.row(&format!("{short}{family} {size}"), &maker, engine)?;
            }
        }
    }
    for predicate in PREDICATES {
        bench.row(
            &format!("synth {predicate}"),
            &["synth", predicate, "--no-verify"],
            "diagram",
        )?;
    }
    for machine in MACHINES {
        let name = machine.rsplit('/').next().unwrap_or(machine);
        bench.row(&format!("reduce {name}"), &["reduce", machine], "diagram")?;
    }
    Ok(())
}

impl Bench {
    /// Times the protocol that `iotui` prints for the arguments `maker`.
    fn row(&self, name: &str, maker: &[&str], engine: &str) -> Fallible<()> {
        let name = if engine == "conf" { format!("{name}, conf") } else { name.into() };
        if self.word.as_ref().is_some_and(|word| !name.contains(word)) {
            return Ok(());
        }
        let protocol = String::from_utf8(iotui(maker, "")?.stdout)?;
        let (seconds, output) = time(&protocol, engine)?;
        let (shuffled_seconds, _) = time(&shuffled(&protocol), engine)?;
        let (text, stats) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
        let states = text.split(" states").next().and_then(|head| head.rsplit(' ').next());
        let verdict = text.lines().nth(2).and_then(|line| line.split(':').next());
        let largest = between(&stats, "largest set: ", [';', '\n']);
        let peak = between(&stats, "peak memory: ", [' ', '\n']);
        let [Some(states), Some(verdict), Some(largest)] = [states, verdict, largest] else {
            return Err(format!("{name} was not checked: {stats}").into());
        };
        let times = format!("{seconds:.3} | {shuffled_seconds:.3}");
        let peak = peak.unwrap_or("?");
        Ok(writeln!(
            io::stdout(),
            "| {name} | {states} | {verdict} | {times} | {peak} | {largest} |"
        )?)
    }
}

fn between<'a>(text: &'a str, label: &str, ends: [char; 2]) -> Option<&'a str> {
    text.split_once(label)?.1.split(ends).next()
}

fn time(protocol: &str, engine: &str) -> Fallible<(f64, Output)> {
    let arguments = [&["check", "-", "--stats", "--engine", engine], &LIMITS[..]].concat();
    let mut times = Vec::new();
    loop {
        let started = Instant::now();
        let output = iotui(&arguments, protocol)?;
        times.push(started.elapsed().as_secs_f64());
        if times.iter().sum::<f64>() > SECONDS_PER_ROW {
            times.sort_by(f64::total_cmp);
            return Ok((times[times.len() / 2], output));
        }
    }
}

/// The same protocol with its states and its statements in a random order.
fn shuffled(protocol: &str) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let unfolded = protocol.replace(",\n    ", ", ");
    let statements = unfolded.lines().flat_map(|line| match line.strip_prefix("states ") {
        Some(states) => states.split(", ").map(|state| format!("states {state}\n")).collect(),
        None => vec![format!("{line}\n")],
    });
    let mut statements: Vec<String> = statements.collect();
    statements.shuffle(&mut rng);
    statements.concat()
}

fn iotui(arguments: &[&str], stdin: &str) -> Fallible<Output> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iotui"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().ok_or("no pipe to the child")?.write_all(stdin.as_bytes())?;
    Ok(child.wait_with_output()?)
}
