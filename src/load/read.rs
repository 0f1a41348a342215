//! The bytes of a file, a pipe or a device.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::budget::{Deadline, Stop};
use crate::diagnostic::Diagnostic;
use crate::machine::{self, MEGABYTE, OutOfMemory, SMALL_STACK};
use crate::syntax::limits;

/// A pipe has this long to deliver whatever the deadline, and then the deadline is looked at as
/// often.
const BETWEEN_POLLS: Duration = Duration::from_millis(100);

/// Why there is no text.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Refused(#[from] Diagnostic),
    #[error("the file was not read, because {0}")]
    Stopped(#[from] Stop),
}

impl ReadError {
    /// The error as a message about the file at `path`.
    pub fn diagnostic(&self, path: &Path) -> Diagnostic {
        match self {
            Self::Refused(error) => error.clone().within(&name(path)),
            Self::Stopped(_) => Diagnostic::error(&self.to_string()).within(&name(path)),
        }
    }
}

impl From<OutOfMemory> for ReadError {
    fn from(_: OutOfMemory) -> Self {
        Self::Stopped(Stop::Memory)
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Refused(Diagnostic::error(&match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".into(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".into(),
            _ => format!("the file cannot be read: {error}"),
        }))
    }
}

/// What messages call the file at a path.
pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "stdin".into() } else { path.display().to_string() }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// All bytes of a file. Opening or reading a pipe can block for ever, so another thread does that,
/// and is left behind at the deadline.
pub fn bytes(path: &Path, deadline: &Deadline) -> Result<Vec<u8>, ReadError> {
    if !is_standard_input(path) && fs::metadata(path)?.is_file() {
        return read(path);
    }
    let (deliver, delivery) = mpsc::channel();
    let path = path.to_owned();
    machine::spawn_or_run(SMALL_STACK, Box::new(move || drop(deliver.send(read(&path)))));
    loop {
        match delivery.recv_timeout(BETWEEN_POLLS) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => deadline.poll()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Stop::Threads.into()),
        }
    }
}

fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    if is_standard_input(path) {
        return read_limited(io::stdin(), 0);
    }
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_limited(file, size)
}

/// Reads all bytes, up to the limit for a file. A pipe or a device claims no size, so the limit is
/// checked while reading as well.
fn read_limited(mut reader: impl Read, claimed_size: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    while claimed_size.max(bytes.len() as u64) <= limits::FILE.most {
        let portion = (claimed_size as usize + 1).max(MEGABYTE / 16).max(bytes.len() / 4);
        machine::ensure_room(portion)?;
        bytes.reserve_exact(portion);
        let length = reader.by_ref().take(portion as u64).read_to_end(&mut bytes)?;
        if length < portion && bytes.len() as u64 <= limits::FILE.most {
            return Ok(bytes);
        }
    }
    Err(Diagnostic::error(&limits::FILE.message()).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_holds_whatever_size_is_claimed() {
        let refusal =
            |result: Result<_, ReadError>| result.map(drop::<Vec<u8>>).unwrap_err().to_string();
        assert!(refusal(read_limited(io::empty(), limits::FILE.most + 1)).contains("64 MB"));
        assert!(refusal(read_limited(io::repeat(b' '), 0)).contains("64 MB"));
    }

    #[test]
    fn every_byte_is_read_wherever_the_portions_end() {
        for length in [0, 65_535, 65_536, 65_537, 500_000, limits::FILE.most] {
            for claimed_size in [0, length / 2, length] {
                let bytes = read_limited(io::repeat(b' ').take(length), claimed_size).unwrap();
                assert_eq!(bytes.len() as u64, length);
            }
        }
    }
}
