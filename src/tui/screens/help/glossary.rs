//! The terms that the screens use, for the help.

/// Each term with what it means. A term is explained before others use it.
pub const TERMS: &[(&str, &str)] = &[
    ("configuration", "How many agents are in each state, as in q[1] + 2 q[2]."),
    (
        "population",
        "A configuration that a run can start in or get to. Unless the file says otherwise it has \
         two agents or more, while a set may also hold smaller configurations.",
    ),
    (
        "a sees b → c",
        "An agent in a goes to c on meeting one in b, which stays as it is. A protocol with only \
         such rules is immediate observation.",
    ),
    (
        "minterm",
        "A row of the table: all configurations that keep to a bound on each state. ≥2 is two or \
         more, ≤1 at most one, 1..3 a range, 0 none, and · any number. The column others stands \
         for every state that has no column of its own.",
    ),
    ("constraint", "A set of configurations, as a union of minterms."),
    ("L-norm, L", "The largest sum of lower bounds in one minterm."),
    (
        "U-norm, U",
        "The largest sum of upper bounds in one minterm. A state without one adds nothing.",
    ),
    ("I", "The configurations that the inputs start in."),
    ("#5", "The set of step 5, in a formula and on the query line."),
    ("post*(S)", "Every configuration that can be reached from the set S."),
    ("pre*(S)", "Every configuration from which the set S can be reached."),
    (
        "round",
        "One pass of a pre* or a post*: each rule by itself fires on the round before, as often as \
         it can. + marks a minterm that the round added, ↔ one that it widened, and - one that \
         it absorbed, since the others cover it now.",
    ),
    ("fixpoint", "A round to which no rule adds anything. It is the whole pre* or post*."),
    ("consensus b", "Every agent has the output b."),
    ("stable b", "A consensus b that no sequence of rules can break."),
    ("settle on b", "To reach a configuration that is stable b."),
    ("silent", "No rule can change the configuration. A run can settle without falling silent."),
    (
        "fair run",
        "A run that is again and again in each configuration that stays reachable. A random run \
         is fair with probability 1.",
    ),
    (
        "ending",
        "A bottom component: configurations that all reach each other and nothing else. A fair \
         run stays in one, and visits all of it.",
    ),
    (
        "linear proof",
        "A proof for any protocol. It supposes a failure, and divides that into cases until each \
         contradicts a weighted sum of the agents. C is a configuration that an input reaches, and \
         in the end means within an ending.",
    ),
    ("well-specified", "For each input, all fair runs settle, and on the same output."),
    ("witness", "An input or a configuration that shows a statement to be true, or false."),
];
