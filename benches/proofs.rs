//! Times linear proofs: `cargo bench --bench proofs [-- WORD]` runs the rows that contain WORD.

mod general;
mod timing;

use std::io::{self, Write};

use timing::{Fallible, Timed};

/// Each family of `general`, with its sizes.
const SIZES: &[(&str, &[i64])] = &[
    ("majority", &[0]),
    ("sums", &[10, 80, 100, 300]),
    ("binary", &[1000, 10_000, 123_456]),
    ("remainder", &[20, 80, 200]),
    ("threshold", &[3, 12, 30]),
    ("average_and_conquer", &[61]),
    ("averaging", &[30]),
    ("majority_and_remainder", &[7]),
    ("majority_or_sums", &[12]),
    ("ticking_majority", &[6]),
    ("ratio", &[25]),
];

fn main() -> Fallible<()> {
    let mut out = io::stdout();
    writeln!(out, "| Protocol | States | Rules | Verdict | Seconds | Shuffled | Peak MB |")?;
    writeln!(out, "|---|--:|--:|---|--:|--:|--:|")?;
    for &(family, sizes) in SIZES {
        for &size in sizes {
            let name = if size == 0 { family.into() } else { format!("{family} {size}") };
            if !timing::is_wanted(&name) {
                continue;
            }
            let protocol = general::text(family, size).ok_or("no such family")?;
            let timed = Timed::check(&protocol, &[])?;
            let size = format!("{} | {}", timed.report["states"], timed.report["rules"]);
            let times =
                format!("{} | {}", timing::rounded(timed.seconds), timed.shuffled(&protocol, &[])?);
            let (verdict, peak) = (timed.verdict(), timed.statistic("peak memory: "));
            writeln!(out, "| {name} | {size} | {verdict} | {times} | {peak} |")?;
        }
    }
    Ok(())
}
