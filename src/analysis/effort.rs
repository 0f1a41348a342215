//! How hard each method tries: the limits on its work, and on what it lists, in one table. The shape
//! of a guess, such as the largest weight of a fitted predicate, stands beside the code that guesses.
//!
//! Limits on work are in the units of [`budget::cost`](crate::budget::cost), of which a second has
//! some tens of millions. They count work and not time, so that an answer is the same on every run.

use crate::protocol::Protocol;

// The search by size

/// Work on the smallest populations, before any set is built.
pub const SMALL_SIZES: u64 = 100_000;

/// Work on the second look, which is the search beside the sets, and the largest input that it looks at.
pub const SECOND_LOOK: u64 = 3_000_000;
pub const AGENTS_OF_SECOND_LOOK: u64 = 12;

/// Work within which a strategy's sets are quick, and their answer does not wait for the second look.
pub const QUICK_SETS: u64 = if cfg!(test) { 50_000 } else { 6_000_000 };

/// Work on a search that is the only method, when no size is given.
pub const SIZE_BY_SIZE: u64 = 60_000_000;

/// Configurations at which a graph that is still growing is first tested for witnesses, and the
/// factor by which it grows from one test to the next.
pub const FIRST_PARTIAL_GRAPH: usize = 1 << 16;
pub const GROWTH_BETWEEN_TESTS: usize = 8;

/// Configurations at which a graph is first tested for witnesses and growth, if it may be infinite.
pub const FIRST_GROWING_GRAPH: usize = 1 << 8;

/// Configurations that are listed of an infinite graph: if larger inputs are waiting, and if not.
pub const GRAPH_OF_AN_ENDLESS_SIZE: usize = if cfg!(test) { 1 << 8 } else { 1 << 14 };
pub const GRAPH_OF_THE_LAST_ENDLESS_SIZE: usize = if cfg!(test) { 1 << 11 } else { 1 << 17 };

/// Work on listing inputs to choose from, and how many of one size are listed.
pub const LISTING_INPUTS: u64 = 2_000_000;
pub const INPUTS_OF_A_SIZE: usize = 500;

// Counting sets

/// States from which on sets may take long, so that quotients, a second look and other orders of
/// the levels are worth a try.
const STATES_OF_LARGE_SETS: usize = 16;

pub fn may_have_large_sets(protocol: &Protocol) -> bool {
    protocol.states.len() >= STATES_OF_LARGE_SETS
}

/// Work on looking for a quotient or a product: so much on any protocol, and more for each rule.
pub const QUOTIENTS: u64 = 100_000;
pub const QUOTIENTS_PER_RULE: u64 = 100;

/// Work on holding inputs to a claim that is not a counting predicate, when no size is given.
pub const CLAIM_BY_INPUT: u64 = 4_000_000;

/// Groups of inputs that an assertion with `input.x` may tell apart, for counting sets to take it.
pub const GROUPS_OF_INPUTS: usize = 1024;

/// Work on pre\* or post\* under rules that are not immediate observation, if it may not end. Unit
/// tests give up sooner.
pub const CLOSURE_THAT_MAY_NOT_END: u64 = if cfg!(test) { 300_000 } else { 30_000_000 };

/// Work on pre\* along runs that avoid a set, which may not end for any protocol: so much on any
/// protocol, and more for each of its first rules.
pub const AVOIDING_A_SET: u64 = if cfg!(test) { 200_000 } else { 8_000_000 };
pub const AVOIDING_A_SET_PER_RULE: u64 = if cfg!(test) { 40_000 } else { 200_000 };
pub const RULES_THAT_ADD_WORK: usize = 1_000;

/// Work on each other fixpoint of a path form, if the protocol is not immediate observation.
pub const GENERAL_FIXPOINTS: u64 = if cfg!(test) { 200_000 } else { 10_000_000 };

/// Work on pre\* for `always` or `reachable` in a Petri net, where it is sure to end but may take
/// very long.
pub const COVERABILITY: u64 = 20 * GENERAL_FIXPOINTS;

// Linear proofs

/// A number in a question from which on a linear proof is tried before the sets, and the work on it.
pub const LARGE_CONSTANT: u64 = 50;
pub const EARLY_LINEAR_PROOF: u64 = 10_000_000;

/// Work on one linear proof: so much on any protocol, and more for each rule and state.
pub const LINEAR_PROOF: u64 = 100_000_000;
pub const LINEAR_PROOF_PER_RULE: u64 = 20_000;

/// Work on proving that no smaller input is a witness.
pub const RULING_OUT_SMALLER: u64 = 100_000_000;

/// Work on fitting a predicate to the outputs of sampled inputs, apart from the proofs.
pub const FITTING: u64 = 100_000_000;

/// Fitted predicates that get an attempt at a proof.
pub const FITTED_PREDICATES: usize = 40;

// Random runs

/// Work on runs from one input that may be a witness, and how many of them are tried.
pub const FOLLOWING_A_LEAD: u64 = 10_000_000;
pub const RUNS_OF_A_LEAD: u64 = 8;

/// Work on random runs of random inputs, and how many inputs are tried at most.
pub const RANDOM_RUNS: u64 = 10_000_000;
pub const RANDOM_INPUTS: usize = 2_000;

/// Steps after which a random run that has not ended is given up.
pub const STEPS_OF_A_SAMPLE: u64 = 1 << 15;

/// Configurations that are listed around a random run to see whether it has ended: on its way, and
/// before it is given up.
pub const AROUND_SAMPLE: usize = 100;
pub const AROUND_LONG_SAMPLE: usize = 5_000;

// The runs of a witness, and their check

/// Configurations up to which a witness is searched whole, so that its runs are shortest ones.
pub const SHORTEST_RUNS: usize = 100_000;

/// Steps after which a greedy run gives up, and a slower method that is complete takes over.
pub const GREEDY_STEPS: u64 = 1 << 22;

/// Random steps that are taken at a time on the way to a bottom component.
pub const RANDOM_STEPS: u64 = 1 << 20;

/// Configurations up to which the ending of a run is checked by listing them, although sets could.
pub const ENDING_TO_LIST: usize = 5_000;

/// Configurations that are listed to see whether a consensus is stable, if there may be no end.
pub const GROWING_ENDING_TO_LIST: usize = if cfg!(test) { 1 << 12 } else { 1 << 19 };

// What a protocol computes

/// Work on the predicate that a protocol computes, once an input has refuted its claim.
pub const PREDICATE_OF_REFUTED: u64 = 20_000_000;

/// Work on listing the minterms of a counting predicate that has a linear proof.
pub const MINTERMS_OF_PROVED: u64 = 20_000_000;

/// Minterms that are listed of the predicate that a protocol computes.
pub const MINTERMS_OF_PREDICATE: usize = 2000;

/// Minterms that are listed of a predicate that has a formula, and far too many of them, and the
/// work that those may take at worst.
pub const MINTERMS_AS_A_SAMPLE: usize = 20;
pub const SAMPLING_MINTERMS: usize = 2_000_000;

/// Variables that share the state of another, from which on a formula over their sums is looked for.
pub const VARIABLES_WORTH_ADDING_UP: usize = 8;

/// Minterms of the predicate's negation, which may give a shorter formula.
pub const MINTERMS_OF_NEGATION: usize = 200;

// One of many protocols, as in a search for repairs

/// The ceiling on every limit on work, for each [`Patience`](super::Patience). What a linear proof gets
/// for each rule comes on top.
pub const BRIEF_PROOF: u64 = 1_500_000;
pub const LONGER_PROOF: u64 = 10_000_000;

/// Work on one random run for a quick look at an input.
pub const RUN_AT_A_GLANCE: u64 = 200_000;

/// Configurations that are listed for a quick look at an input.
pub const GRAPH_AT_A_GLANCE: usize = 200;

// Explanations and the explorer

/// Work on the set of one step of a proof that is explained.
pub const SHOWING_A_STEP: u64 = 20_000_000;

/// Minterms that are listed of a set in a proof that is explained.
pub const MINTERMS_SHOWN: usize = 8;

/// Work on the single rounds of a step that the explorer finishes. The rest is one last round.
pub const ROUNDS_OF_A_STEP: u64 = 2_000_000;

/// How many single rounds a step has at most, if the protocol is not immediate observation.
pub const GENERAL_ROUNDS: usize = 200;

/// Work on a part of a reason that can be left out, such as the run of a probe.
pub const BRIEF_REASON: u64 = 2_000_000;

/// Minterms that are listed of each set in the explorer's proof, or searched for a nearest one.
pub const MINTERMS_OF_A_PART: usize = 200;

/// Work on each part of a round's row in the explorer's trace.
pub const SUMMARY_OF_A_ROUND: u64 = 4_000_000;

/// Work on counting the minterms of a set whose list is too long to make.
pub const COUNTING_MINTERMS: u64 = 30_000_000;

/// Minterms up to which a round is listed for its row in the trace, and compared with the round before.
pub const MINTERMS_COMPARED: usize = 500;

/// Work on the population sizes that the explorer searches at one go.
pub const SIZES_AT_ONE_GO: u64 = 20_000_000;

/// The smallest inputs that are tried for a graph to show first, and the configurations up to
/// which such a graph is small enough.
pub const TELLING_INPUTS: usize = 120;
pub const TELLING_GRAPH: usize = 16;

/// Configurations up to which the fate of one is searched for, although sets could tell it.
pub const SEARCH_BEFORE_SETS: usize = 2_000;

/// Configurations up to which the fate of one is searched for, where sets cannot tell it.
pub const SEARCH_WITHOUT_SETS: usize = 100_000;

/// Configurations that are listed around one that may grow without end, for its fate.
pub const AROUND_ENDLESS: usize = 500;
