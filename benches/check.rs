//! Times `iotui check`: `cargo bench --bench check [-- WORD]` runs the rows that contain WORD.

mod timing;

use std::io::{self, Write};

use timing::{Fallible, Timed, iotui};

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

fn main() -> Fallible<()> {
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
                row(&format!("{short}{family} {size}"), &maker, engine)?;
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
    let times = format!("{:.3} | {}", timed.seconds, timed.shuffled(&protocol, &flags)?);
    let (states, verdict) = (&timed.report["states"], timed.verdict());
    let (peak, largest) = (timed.statistic("peak memory: "), timed.statistic("largest set: "));
    Ok(writeln!(io::stdout(), "| {name} | {states} | {verdict} | {times} | {peak} | {largest} |")?)
}
