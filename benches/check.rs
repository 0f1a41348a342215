//! Times `iotui check`: `cargo bench --bench check [-- WORD]` runs the rows that contain WORD.

mod timing;

use std::io::{self, Write};

use timing::{Fallible, Timed, iotui};

/// A row's name, its file, and the values of the parameters, with `N` for each of the sizes.
type Family = (&'static str, &'static str, &'static str, &'static [u32]);

const FOR_DIAGRAMS: &[Family] = &[
    ("tower", "benches/families/tower.pp", "n=N", &[100, 1000]),
    ("short tower", "benches/families/tower.pp", "n=N,short=1", &[50, 500]),
    ("any-tower", "benches/families/any-tower.pp", "n=N", &[20, 200]),
    ("both-towers", "benches/families/both-towers.pp", "n=N", &[30, 300]),
    ("maximum", "benches/families/maximum.pp", "n=N", &[30, 300]),
    ("restless", "benches/families/restless.pp", "n=N", &[30, 300]),
    ("dense", "benches/families/dense.pp", "n=N", &[20, 40, 60]),
    ("two-towers", "benches/families/two-towers.pp", "n=N", &[15, 40]),
    ("deaf two-towers", "benches/families/two-towers.pp", "n=N,deaf=1", &[15]),
    ("window", "benches/families/window.pp", "n=N", &[12]),
    ("wrong window", "benches/families/window.pp", "n=N,wrong=1", &[6]),
    ("coin-tower", "benches/families/coin-tower.pp", "n=N", &[20, 200]),
    ("bits", "benches/families/bits.pp", "n=N", &[8]),
    ("blocks", "benches/families/blocks.pp", "n=N", &[40, 400]),
    ("wrong blocks", "benches/families/blocks.pp", "n=N,wrong=1", &[40]),
    ("tournament", "protocols/tournament.pp", "g=3,U=N", &[20]),
    ("phase-clock", "protocols/phase-clock.pp", "m=N", &[30, 60, 61]),
    ("phase-clock-stuck", "protocols/phase-clock-stuck.pp", "m=N", &[30]),
    ("ring", "benches/families/ring.pp", "n=N", &[10_000]),
    ("crowd", "benches/families/crowd.pp", "n=N", &[900_000_000]),
    ("outbreak", "benches/families/outbreak.pp", "n=N", &[900_000_000]),
    ("kinds", "benches/families/kinds.pp", "n=N", &[300, 3000]),
    ("fewer kinds", "benches/families/kinds.pp", "n=N,fewer=1", &[300, 3000]),
];
const FOR_CONF: &[Family] = &[
    ("tower", "benches/families/tower.pp", "n=N", &[5, 7, 8]),
    ("any-tower", "benches/families/any-tower.pp", "n=N", &[3]),
    ("both-towers", "benches/families/both-towers.pp", "n=N", &[4]),
    ("maximum", "benches/families/maximum.pp", "n=N", &[9]),
];
const PREDICATES: &[&str] = &[
    "x == 30",
    "x >= 10 and y >= 10 and z >= 10",
    "x + y == 6 or x == 5",
    "x + y > 3 and y + z >= 4",
    "x == 15 or y == 20",
    "x == 40 or y == 50",
];
const MACHINES: &[&str] =
    &["protocols/scan.toml", "protocols/even-ones.toml", "benches/families/counter.toml"];

fn main() -> Fallible<()> {
    let mut out = io::stdout();
    writeln!(out, "| Protocol | States | Verdict | Seconds | Shuffled | Peak MB |")?;
    writeln!(out, "|---|--:|---|--:|--:|--:|")?;
    for (engine, families) in [("diagram", FOR_DIAGRAMS), ("conf", FOR_CONF)] {
        for &(name, file, parameters, sizes) in families {
            for size in sizes {
                let parameters = parameters.replace('N', &size.to_string());
                let maker = ["convert", file, "--to", "pp", "-p", &parameters];
                row(&format!("{name} {size}"), &maker, engine)?;
            }
        }
    }
    for predicate in PREDICATES {
        row(&format!("synth {predicate}"), &["synth", predicate, "--no-verify"], "diagram")?;
    }
    for machine in MACHINES {
        let name = machine.rsplit('/').next().unwrap_or(machine);
        row(&format!("reduce {name}"), &["reduce", machine], "diagram")?;
    }
    Ok(())
}

/// Times the protocol that `iotui` prints for the arguments `maker`.
fn row(name: &str, maker: &[&str], engine: &str) -> Fallible<()> {
    let name = if engine == "conf" { format!("{name}, conf") } else { name.into() };
    if !timing::is_wanted(&name) {
        return Ok(());
    }
    let (protocol, flags) = (String::from_utf8(iotui(maker, "")?.stdout)?, ["--engine", engine]);
    let timed = Timed::check(&protocol, &flags)?;
    let (seconds, shuffled) = (timing::rounded(timed.seconds), timed.shuffled(&protocol, &flags)?);
    let (states, verdict) = (&timed.report["states"], timed.verdict());
    let peak = timed.statistic("peak memory: ");
    Ok(writeln!(
        io::stdout(),
        "| {name} | {states} | {verdict} | {seconds} | {shuffled} | {peak} |"
    )?)
}
