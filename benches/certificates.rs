//! Times certificates: `cargo bench --bench certificates [-- WORD]` runs the rows that contain WORD.

mod general;
#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod timing;

use std::io::{self, Write};

use timing::{Fallible, LIMITS, Timed, iotui, median};

/// A family of `families/`, its parameters, and the method whose evidence is preferred.
const OBSERVING: &[(&str, &str, &str)] = &[
    ("tower", "n=100", "auto"),
    ("tower", "n=50", "sets"),
    ("tower", "n=300", "auto"),
    ("tower", "n=100,short=1", "auto"),
    ("any-tower", "n=20", "auto"),
    ("both-towers", "n=30", "auto"),
    ("maximum", "n=30", "auto"),
    ("restless", "n=30", "auto"),
    ("dense", "n=30", "auto"),
    ("two-towers", "n=15", "auto"),
    ("coin-tower", "n=200", "auto"),
    ("bits", "n=8", "auto"),
    ("blocks", "n=40", "auto"),
    ("ring", "n=10000", "auto"),
];
const GENERAL: &[(&str, i64)] = &[("threshold", 9), ("sums", 100), ("remainder", 80)];

fn main() -> Fallible<()> {
    let mut out = io::stdout();
    writeln!(out, "| Protocol | kB | Check and write | Verify |\n|---|--:|--:|--:|")?;
    let mut row = |name: String, protocol: &str, method| -> Fallible<()> {
        if timing::is_wanted(&name) {
            writeln!(out, "| {name} | {} |", certificate(protocol, &["--method", method])?)?;
        }
        Ok(())
    };
    for &(family, parameters, method) in OBSERVING {
        let file = format!("benches/families/{family}.pp");
        let protocol = iotui(&["convert", &file, "--to", "pp", "-p", parameters], "")?.stdout;
        let by = if method == "auto" { String::new() } else { format!(", by {method}") };
        row(format!("{family} {parameters}{by}"), &String::from_utf8(protocol)?, method)?;
    }
    for &(family, size) in GENERAL {
        let protocol = general::text(family, size).ok_or("no such family")?;
        row(format!("{family} {size}"), &protocol, "auto")?;
    }
    Ok(())
}

/// The size of the certificate, and the seconds to check with `--certificate` and to verify.
fn certificate(protocol: &str, flags: &[&str]) -> Fallible<String> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("certificate.json");
    let name = path.to_str().ok_or("the temporary folder's name is no text")?;
    let making = Timed::check(protocol, &[flags, &["--certificate", name]].concat())?.seconds;
    let Ok(file) = path.metadata() else { return Ok("none | | ".into()) };
    let (verifying, output) = median(&[&["verify", name], &LIMITS[..]].concat(), "")?;
    if !output.status.success() {
        return Err("a certificate did not verify".into());
    }
    let [making, verifying] = [making, verifying].map(timing::rounded);
    Ok(format!("{} | {making} | {verifying}", file.len().div_ceil(1000)))
}
