//! The protocols that come with the program.

/// A file of the `protocols` folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// The file's name without `.pp`.
    pub name: &'static str,
    pub text: &'static str,
}

impl Example {
    /// What it teaches: the first line of its opening comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}

macro_rules! bundle {
    ($($name:literal,)*) => {
        &[$(Example { name: $name, text: include_str!(concat!("../protocols/", $name, ".pp")) }),*]
    };
}

/// In an order to read them in: predicates and their faults first, then other purposes.
pub const ALL: &[Example] = bundle![
    "flock",
    "flock-unheard",
    "flock-flicker",
    "epidemic",
    "tower",
    "tower-off-by-one",
    "handshake",
    "handshake-race",
    "restless",
    "exactly",
    "maximum",
    "largest-value",
    "roll-call",
    "rumour",
    "leader-election",
    "phase-clock",
    "phase-clock-stuck",
    "ranking",
    "tournament",
    "voter",
    "approximate-majority",
    "rock-paper-scissors",
    "majority",
    "majority-ties",
    "plurality",
    "max-function",
    "average-and-conquer",
    "parity",
    "remainder",
    "threshold",
    "flock-sum",
    "flock-binary",
    "token-mutex",
    "building-site",
    "moran",
    "sir",
    "doubling",
    "predator-prey",
    "paper-observation",
    "paper-two-way",
];

/// The example of this name, with or without `.pp`.
pub fn find(name: &str) -> Option<&'static Example> {
    let name = name.strip_suffix(".pp").unwrap_or(name);
    ALL.iter().find(|example| example.name == name)
}
