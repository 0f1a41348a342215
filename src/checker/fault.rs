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
    /// A rule changes the number of agents, which format 1 does not allow.
    ChangesPopulation,
    /// The evidence needs every configuration to reach finitely many, and no weights show that.
    Unbounded,
    /// A state has no positive weight, or a rule adds weight.
    NotBounding,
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
    /// A rule leads out of the listed configurations, or out of a region.
    NotClosed,
    /// The sum of the facts is no contradiction.
    NoContradiction,
    /// There are too few or too many of something: nodes for the cases, refutations for the goals,
    /// fixpoints for the property, or runs for a failure.
    WrongShape,
    /// An input may have no agents at all, which format 1 does not allow.
    NoAgents,
    /// An input does not meet the protocol's conditions.
    NotAdmitted,
    /// A rule of a run cannot fire as often as the run says.
    NotEnabled,
    /// A region lacks a configuration where the runs begin.
    StartOutside,
    /// A comparison subtracts or divides counts, so it is no counting set.
    NotCounting,
    /// Some member of a layer has no step towards the layer before it.
    NoProgress,
    /// A configuration outside the last layer can step into it.
    NotComplete,
    /// An agent can get into a state that is in no class.
    NoClass,
    /// Some members of the classes can take a step of the quotient, and others cannot.
    NotExact,
    /// A formula tells the members of a class apart.
    SplitsClass,
    /// The evidence is sound, but shows the opposite of what it should.
    Untrue,
    /// There are more levels in a diagram, or more ways to share out agents, than are allowed.
    TooLarge,
}

/// A kind of part that evidence has several of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Refutation,
    Node,
    Group,
    Factor,
    Input,
    Run,
    Step,
    WaitingStep,
    Configuration,
    Fixpoint,
    Layer,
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

/// Asks the caller whether to keep going, and remembers where the check is.
pub struct Watch<'a> {
    keep_going: &'a mut dyn FnMut(Usage) -> bool,
    /// The terms that are held for now, and those that the caller keeps.
    pub(super) held: usize,
    kept: usize,
    path: Vec<(Part, usize)>,
}

impl<'a> Watch<'a> {
    pub fn new(keep_going: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { keep_going, held: 0, kept: 0, path: Vec::new() }
    }

    /// The parts that the check is in, from the outside in, each with its position. After a fault,
    /// this is where it lies.
    pub fn path(&self) -> &[(Part, usize)] {
        &self.path
    }

    pub(super) fn enter(&mut self, part: Part, position: usize) {
        self.path.push((part, position));
    }

    pub(super) fn leave(&mut self) {
        self.path.pop();
    }

    /// Counts terms that are gone through.
    pub fn visit(&mut self, terms: usize) -> Result<(), Fault> {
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
