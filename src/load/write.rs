//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A longer chain of symbolic links is taken for a loop.
const MOST_LINKS: usize = 40;

/// Writes a file beside its place and then renames it, so that a failure leaves what was there.
///
/// Unless it `replaces`, a path that exists is an error. A symbolic link is followed, and a file
/// that is replaced keeps its permissions. A pipe or a device is written as it is.
pub fn write_whole(path: &Path, text: &str, replaces: bool) -> io::Result<()> {
    write_bytes(path, text.as_bytes(), replaces, || Ok(()))
}

/// The same for bytes. `may_rename` is asked at the last moment, and its error ends the write.
pub fn write_bytes(
    path: &Path,
    bytes: &[u8],
    replaces: bool,
    may_rename: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    if !replaces && path.symlink_metadata().is_ok() {
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, "this file exists"));
    }
    // Opening it also refuses a file that is read-only, which renaming would not.
    let old = match OpenOptions::new().append(true).open(path) {
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = behind_links(path);
    let mut permissions = None;
    if let Some(mut old) = old {
        let metadata = old.metadata()?;
        if !metadata.is_file() || is_open_stream(&target) {
            return old.write_all(bytes);
        }
        permissions = Some(metadata.permissions());
    }

    let folder = target.parent().unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".iotui").make_in(folder, |it| File::create_new(it))?;
    permissions.map(|old| draft.as_file().set_permissions(old)).transpose()?;
    draft.as_file().write_all(bytes)?;
    draft.as_file().sync_all()?;
    may_rename()?;
    if replaces { draft.persist(target) } else { draft.persist_noclobber(target) }?;
    Ok(())
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_open_stream(&path) => path.set_file_name(next),
            _ => break,
        }
    }
    path
}

/// Whether a path names a descriptor, as `/dev/stdout` does. The file behind it is open already, and
/// would be lost to its writer if another took its name.
fn is_open_stream(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path.starts_with("/proc")
        || path.parent() == Some("/dev".as_ref())
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn text_of(path: &Path) -> String {
        fs::read_to_string(path).unwrap()
    }

    #[test]
    fn a_file_is_replaced_only_on_request_and_keeps_its_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("set.txt");
        write_whole(&path, "the first", false).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let refusal = write_whole(&path, "second", false).unwrap_err();
        assert_eq!((refusal.kind(), &*text_of(&path)), (io::ErrorKind::AlreadyExists, "the first"));
        write_whole(&path, "third", true).unwrap();
        let mode = path.metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!((&*text_of(&path), mode), ("third", 0o640));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second, file] = ["first", "second", "file"].map(|it| folder.path().join(it));
        symlink("second", &first).unwrap();
        symlink(&file, &second).unwrap();
        for text in ["new", "replaced"] {
            write_whole(&first, text, true).unwrap();
            assert!(text_of(&file) == text && first.is_symlink() && second.is_symlink());
        }
    }

    #[test]
    fn a_fifo_gets_the_text_and_stays_a_fifo() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("fifo");
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| text_of(&path));
            write_whole(&path, "through", true).unwrap();
            assert_eq!(reader.join().unwrap(), "through");
        });
        assert!(path.exists() && !path.is_file());
    }

    #[test]
    fn a_descriptor_keeps_its_file() {
        let mut log = tempfile::NamedTempFile::new().unwrap();
        log.write_all(b"before, ").unwrap();
        write_whole(format!("/dev/fd/{}", log.as_raw_fd()).as_ref(), "after", true).unwrap();
        assert_eq!(text_of(log.path()), "before, after");
    }
}
