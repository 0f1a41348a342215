//! Why a proof is not accepted, and the caller's say in how long checking goes on.

/// What is wrong with a proof, or with what it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The caller ended the check. The proof may be right.
    Stopped,
    /// A number left the range of the checker's integers. The proof may be right.
    Overflow,
    /// A formula is nested too deeply.
    TooDeep,
    /// Something names a state, rule, variable, unknown, leg, fact or output that does not exist.
    NoSuchItem,
    /// A list repeats a state or is out of order, or a number is outside its range.
    Malformed,
    /// A rule changes the number of agents, so a run need not reach a bottom component.
    ChangesPopulation,
    /// The step speaks of a bottom component, and the goal has none or says too little of it.
    NoBottomComponent,
    /// A fact is of the wrong kind for its use, or an inequality has a negative multiplier.
    MisusedFact,
    /// The form and the sum of equations differ by more than multiples of the modulus.
    NotCongruent,
    /// A run does not lead to something less.
    NotLesser,
    /// The needs of the runs are not exactly the ways to fill the groups.
    GroupsNotCovered,
    /// A rule leads out of the listed configurations.
    NotClosed,
    /// The sum of the facts is no contradiction.
    NoContradiction,
    /// There are too few or too many nodes for the cases, or refutations for the goals.
    WrongShape,
}

/// The item at a position that comes from outside.
pub fn item<T>(items: &[T], position: usize) -> Result<&T, Fault> {
    items.get(position).ok_or(Fault::NoSuchItem)
}

/// Fails with `fault` unless `holds`.
pub fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

/// What the checker is about to use, counted in terms of linear forms.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// The terms that it goes through, since it last asked.
    pub visited: usize,
    /// The terms that it keeps in memory, in all.
    pub held: usize,
}

/// Asks the caller whether to keep going.
pub struct Watch<'a> {
    keep_going: &'a mut dyn FnMut(Usage) -> bool,
    /// The terms that are held for now, and those that the caller keeps.
    pub(super) held: usize,
    kept: usize,
}

impl<'a> Watch<'a> {
    pub fn new(keep_going: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { keep_going, held: 0, kept: 0 }
    }

    pub(super) fn visit(&mut self, terms: usize) -> Result<(), Fault> {
        let held = self.held.saturating_add(self.kept);
        require((self.keep_going)(Usage { visited: terms, held }), Fault::Stopped)
    }

    /// Counts terms that the caller copies out of a case, and keeps after it is closed.
    pub fn keep(&mut self, terms: usize) -> Result<(), Fault> {
        self.kept = self.kept.saturating_add(terms);
        self.visit(terms)
    }

    pub(super) fn hold(&mut self, terms: usize) -> Result<(), Fault> {
        self.held = self.held.saturating_add(terms);
        self.visit(terms)
    }
}
