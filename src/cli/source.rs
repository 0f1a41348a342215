//! The file argument and `-p`, and loading them with diagnostics on stderr.
