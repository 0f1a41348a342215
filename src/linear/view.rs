//! A checked proof in the protocol's terms, as data from which sentences can be made.
//!
//! A failure is a few runs, the *legs*, between a few configurations, the *places*. The first leg
//! goes from the start to C. For a property of fair runs, C is the least member of a bottom
//! component, and the *tour* goes on from C to D, firing every rule that is enabled anywhere in that
//! component. So a rule that the tour does not fire is one that is never enabled in the end.

use crate::protocol::{Count, Multiset, Output, RuleId, StateId, VariableId};

/// Why one way to fail is impossible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// For a claim: the inputs of this goal should give this output, and some agent at D does not.
    /// There is none for the goal that an input matches no case.
    pub claimed: Option<Output>,
    /// For `until`, the point at which its condition is false, unless the goal is that a run waits
    /// for ever.
    pub broken: Option<Broken>,
    /// The order in which C is least, if a step relies on it.
    pub order: Option<Order>,
    pub divisions: Vec<Division>,
    /// The sums whose sign a `min`, `max` or `abs` depends on.
    pub differences: Vec<Sum>,
    pub facts: Vec<Fact>,
    /// The tree of cases. The first is the whole goal, and a case comes before those within it.
    pub cases: Vec<Case>,
}

/// Where a run first breaks the condition of `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    AtStart,
    /// One firing after C.
    AfterStep,
}

/// The less of two configurations is the lighter one. Among equally heavy ones, it is that with
/// more agents in the first `preferred` state in which they differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub weights: Weights,
    pub preferred: Vec<StateId>,
}

/// States with their weights, ascending and without zeros.
pub type Weights = Vec<(StateId, i64)>;

/// A position in [`Refutation::facts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FactId(pub usize);

/// A position in [`Refutation::cases`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CaseId(pub usize);

/// A configuration on the way to a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// C, where the first leg ends.
    Reached,
    /// D, where the tour ends.
    Failing,
    /// Where a side leg ends.
    Beyond(usize),
}

/// A run between two places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leg {
    /// From the start to C.
    First,
    /// From C to D, through all of the bottom component.
    Tour,
    /// Any other, such as one which shows that C is not stable. It begins at a place, or else at the
    /// start.
    Side(usize, Option<Place>),
}

/// A natural number that describes a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    Input(VariableId),
    Agents(Place, StateId),
    Firings(Leg, RuleId),
    /// Of the division at this position in [`Refutation::divisions`].
    Quotient(usize),
    Remainder(usize),
    /// By how much the sum at this position in [`Refutation::differences`] is above 0, and below.
    Above(usize),
    Below(usize),
    /// A variable's value in the input that makes a place `initial`, where variables share a state.
    Share(usize),
}

/// A constant plus a sum of multiples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    pub terms: Vec<(Unknown, i64)>,
    pub constant: i64,
}

/// A division that a formula has. The dividend's numbers are reduced by the modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Division {
    pub dividend: Sum,
    pub modulus: i64,
}

/// Something that is known in a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The sum is 0 or more.
    NotNegative(Sum),
    /// The sum is 0. It defines a division, or the two parts of a difference.
    Zero(Sum),
    /// A disjunction from a formula. The cases of its [`Step::Or`] show the parts.
    Disjunction,
}

/// Some assumptions, and why they cannot hold together with those of the cases around them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// What is new here: the opposite of each earlier alternative that is one inequality, and then
    /// this case's own alternative. The first case has what the statement gives. Facts that nothing
    /// cites are left out, and so are the marking equations.
    pub assumes: Vec<FactId>,
    pub argument: Argument,
}

/// How a case is refuted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// One case for each alternative of the step, in the order that [`Step`] gives.
    Step { step: Step, cases: Vec<CaseId> },
    /// These multiples add up to something negative that should be 0 or more. Without invariants,
    /// the facts simply clash: that is how most cases end that a step has only for form's sake.
    Contradiction { invariants: Vec<Invariant>, facts: Vec<(FactId, i64)> },
}

/// The weight at the end of a leg is that at its beginning, plus what each firing adds. In a
/// contradiction, no rule that the cited facts let fire adds weight, unless they bound its firings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariant {
    pub leg: Leg,
    pub weights: Weights,
}

/// A reason why one of some alternatives holds. Each comment lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The parts of a disjunction.
    Or(FactId),
    /// The sum is 0 or more; it is negative.
    Split(Sum),
    /// The sum is a multiple of the modulus, by invariants and equations. So it is at most 0; it is
    /// at least the modulus.
    Congruence { sum: Sum, modulus: i64, invariants: Vec<Invariant> },
    /// The tour fires a rule that raises the weights; it fires none that lowers them.
    Dead { weights: Weights },
    /// The tour fires the last rule of a `disabled` run; then for each group, the place has fewer
    /// agents there. If it had enough in all, one of the runs could fire, and those in `lesser`
    /// lead from C to something less.
    Exclusion {
        place: Place,
        groups: Vec<Group>,
        disabled: Vec<Vec<RuleId>>,
        lesser: Vec<Vec<RuleId>>,
    },
    /// For each state that the run needs, C has too few there; the formula is still violated after it.
    Reach { run: Vec<RuleId> },
    /// For each positive cap, the leg begins above it; a state with a cap of 0 begins with an agent,
    /// or a rule that keeps to the caps adds to a capped state; no rule fires that needs more than a
    /// cap. If `backwards`, the leg is read from its end, with the sides of the rules exchanged.
    Scarce { leg: Leg, backwards: bool, caps: Vec<(StateId, Count)> },
    /// A rule that needs less than the bound adds weight; the leg begins with the bound or more; no
    /// rule fires that needs the bound or more.
    Potential { leg: Leg, backwards: bool, weights: Weights, bound: i64 },
    /// The configurations are all that the first of them reaches. The leg begins with more agents
    /// than that one; for each of its states, with fewer there; the leg ends in one of them, and
    /// fires only rules that one of them enables.
    Enumeration { leg: Leg, configurations: Vec<Multiset> },
}

/// So many agents in these states together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub states: Vec<StateId>,
    pub agents: Count,
}
