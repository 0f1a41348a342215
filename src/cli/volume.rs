//! `--volume`, which `simulate` and `convert` take.

/// Parses the value of `--volume`.
pub fn volume(text: &str) -> Result<f64, &'static str> {
    let volume = text.parse().ok().filter(|volume| (1e-30..=1e30).contains(volume));
    volume.ok_or("expected a volume from 1e-30 to 1e30, such as 1 or 2.5e3")
}
