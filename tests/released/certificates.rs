//! Certificates of both formats, as referees have them. Between them they have every kind of evidence.

use std::fs;

use super::{fixtures, run};

#[test]
fn every_stored_certificate_still_verifies() {
    let stored = fs::read_dir(fixtures().with_file_name("certificates")).unwrap();
    let names: Vec<_> =
        stored.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(names.len(), 11);
    for name in names {
        let verified = run(&format!("iotui verify ../certificates/{name}"));
        assert_eq!(verified.status, 0, "{name}: {verified:?}");
        assert!(!verified.stdout.contains("not decided here"), "{name}");
    }
}
