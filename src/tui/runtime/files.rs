//! Loading, watching, listing and naming files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, SystemTime};

use crate::budget::Deadline;
use crate::load::Source;
use crate::machine::{self, SMALL_STACK};
use crate::tui::document::{Document, FileDiagnostics, Location, Subject};

/// Looking at a time stamp works on every file system, and however an editor saves.
const BETWEEN_LOOKS: Duration = Duration::from_millis(200);
/// A file that has changed is read once it has stayed the same for this long.
const SETTLING_TIME: Duration = Duration::from_millis(40);
const PREVIEW_BYTES: u64 = 8192;

pub fn load(subject: Subject, deadline: &Deadline) -> Result<Arc<Document>, FileDiagnostics> {
    let source = match subject.location {
        Location::Text(source) => source,
        Location::File(path) => Source::read(&path)
            .map_err(|error| FileDiagnostics { diagnostics: vec![error], file: String::new() })?,
    };
    Document::new(source, &subject.overrides, &subject.switched_off, deadline).map(Arc::new)
}

/// Calls `changed` after each save, for as long as the returned value lives.
pub fn watch(path: PathBuf, changed: impl Fn() + Send + 'static) -> io::Result<mpsc::Sender<()>> {
    let (watching, dropped) = mpsc::channel();
    let mut reported = stamp(&path);
    machine::thread(SMALL_STACK)?.spawn(move || {
        let mut seen = reported;
        let wait = |is_settled| if is_settled { BETWEEN_LOOKS } else { SETTLING_TIME };
        while dropped.recv_timeout(wait(seen == reported)) == Err(RecvTimeoutError::Timeout) {
            let before = std::mem::replace(&mut seen, stamp(&path));
            if seen == before && seen != reported {
                reported = seen;
                changed();
            }
        }
    })?;
    Ok(watching)
}

fn stamp(path: &Path) -> Option<(Option<SystemTime>, u64)> {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// The `.pp` files in the current folder, by name, each with the start of its text.
pub fn list() -> Vec<(PathBuf, String)> {
    let entries = fs::read_dir(".").into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.file_name().into()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pp")));
    paths.sort();
    let with_preview = |path: PathBuf| {
        let mut start = Vec::new();
        let read =
            File::open(&path).and_then(|file| file.take(PREVIEW_BYTES).read_to_end(&mut start));
        if start.len() as u64 == PREVIEW_BYTES {
            start.extend("…".as_bytes());
        }
        let text = read.map_or_else(|e| e.to_string(), |_| String::from_utf8_lossy(&start).into());
        (path, Source::new("", text).text)
    };
    paths.into_iter().filter(|path| path.is_file()).map(with_preview).collect()
}

/// The file that a typed path means. No shell has seen it, so `~` is still to be made the home
/// folder, and `-` is a name like any other.
pub fn typed_path(typed: &Path) -> PathBuf {
    match (typed.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ if typed == Path::new("-") => Path::new(".").join(typed),
        _ => typed.into(),
    }
}
