//! `check --certificate`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, ensure};

use super::path_name;
use super::progress::while_showing;
use crate::analysis::{Findings, MethodKind};
use crate::budget::Budget;
use crate::protocol::Protocol;
use crate::{certificate, load, report};

/// Refuses, before any work is done, a path whose file must not be lost or cannot be written.
pub fn require_suitable(path: &Path, protocol: &Path) -> anyhow::Result<()> {
    let (name, real) = (path_name(path), fs::canonicalize(path).ok());
    let is_protocol = real.is_some() && real == fs::canonicalize(protocol).ok()
        || path.extension().is_some_and(|it| it == "pp");
    ensure!(
        !is_protocol,
        "{name} names a protocol; give the certificate a name of its own, such as out.json"
    );
    ensure!(
        path != Path::new("-"),
        "the verdict goes to standard output; give the certificate a file, such as out.json"
    );
    ensure!(!path.is_dir(), "{name} is a folder; give the certificate a file, such as out.json");
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "cannot write {name}: there is no such folder");
    Ok(())
}

/// Writes the certificate, or says on stderr why there is none.
pub fn write(
    path: &Path,
    protocol: &Protocol,
    findings: &Findings,
    method: Option<MethodKind>,
    budget: &Budget,
) -> anyhow::Result<()> {
    let made = while_showing("making the certificate", budget, || {
        certificate::make(protocol, findings, method, budget)
    });
    match made {
        Ok(text) => load::write_whole(path, &text, true)
            .with_context(|| format!("cannot write {}", path_name(path))),
        Err(reason) => {
            let reason = report::certificate::not_made(protocol, reason);
            let stale = if path.is_file() {
                format!("; {} is an older file", path_name(path))
            } else {
                String::new()
            };
            Ok(writeln!(
                io::stderr(),
                "warning: no certificate is written, because {reason}{stale}"
            )?)
        }
    }
}
