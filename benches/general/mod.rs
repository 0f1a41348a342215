//! Protocols of any size that are not immediate observation, as the text of `.pp` files. The claim
//! or the assertions of each are true.

use std::collections::BTreeSet;
use std::fmt::Write;

/// Makes the member of a family that has a given size.
pub type Family = fn(i64) -> Design;

/// Every family, by name.
pub const FAMILIES: &[(&str, Family)] = &[
    ("majority", |_| majority()),
    ("sums", sums),
    ("binary", binary),
    ("remainder", remainder),
    ("threshold", threshold),
    ("average_and_conquer", average_and_conquer),
    ("averaging", averaging),
    ("majority_and_remainder", majority_and_remainder),
    ("majority_or_sums", majority_or_sums),
    ("ticking_majority", ticking_majority),
    ("ratio", ratio),
];

/// The text of a family's member, if there is a family of that name.
pub fn text(family: &str, size: i64) -> Option<String> {
    FAMILIES.iter().find(|(name, _)| *name == family).map(|(_, make)| make(size).text())
}

/// A protocol whose states are numbered.
#[derive(Clone, Debug, Default)]
pub struct Design {
    /// The name and the output of each state.
    states: Vec<(String, bool)>,
    inputs: Vec<(String, usize)>,
    /// Both sides of each rule, sorted.
    rules: BTreeSet<[Vec<usize>; 2]>,
    claim: Option<String>,
    /// Further lines of the file.
    lines: Vec<String>,
}

impl Design {
    fn claiming(claim: impl Into<String>) -> Self {
        Self { claim: Some(claim.into()), ..Self::default() }
    }

    fn state(&mut self, name: impl Into<String>, output: bool) -> usize {
        self.states.push((name.into().replace('-', "m"), output));
        self.states.len() - 1
    }

    fn input(&mut self, name: impl Into<String>, state: usize) {
        self.inputs.push((name.into().replace('-', "m"), state));
    }

    /// Adds a rule, unless it is there already or changes nothing.
    fn rule(&mut self, left: impl Into<Vec<usize>>, right: impl Into<Vec<usize>>) {
        let mut sides = [left.into(), right.into()];
        sides.iter_mut().for_each(|side| side.sort_unstable());
        if sides[0] != sides[1] {
            self.rules.insert(sides);
        }
    }

    fn names(&self, states: impl IntoIterator<Item = usize>, separator: &str) -> String {
        let names: Vec<&str> = states.into_iter().map(|state| &*self.states[state].0).collect();
        names.join(separator)
    }

    pub fn text(&self) -> String {
        let all = 0..self.states.len();
        let inputs =
            self.inputs.iter().map(|(name, at)| format!("{name} = {}", self.states[*at].0));
        let inputs = inputs.collect::<Vec<_>>().join(", ");
        let mut text = format!("states {}\ninput {inputs}\n", self.names(all.clone(), ", "));
        if let Some(claim) = &self.claim {
            let ones = self.names(all.filter(|&state| self.states[state].1), ", ");
            writeln!(text, "output 1: {ones}\npredicate {claim}").unwrap();
        }
        for line in &self.lines {
            writeln!(text, "{line}").unwrap();
        }
        for sides in &self.rules {
            let [left, right] = sides.clone().map(|side| self.names(side, ", "));
            writeln!(text, "{left} -> {right}").unwrap();
        }
        text
    }

    /// Every agent runs both protocols, and each interaction is a step of one of them. Their rules
    /// must have two agents, and their inputs the same names in the same order.
    fn product(&self, other: &Self, claim: String, output: fn(bool, bool) -> bool) -> Self {
        let mut both = Self::claiming(claim);
        for (first, first_output) in &self.states {
            for (second, second_output) in &other.states {
                both.state(format!("{first}_{second}"), output(*first_output, *second_output));
            }
        }
        let pair = |first: usize, second: usize| first * other.states.len() + second;
        for ((name, first), (_, second)) in self.inputs.iter().zip(&other.inputs) {
            both.input(name, pair(*first, *second));
        }
        for sides in &self.rules {
            for (u, v) in pairs(0..other.states.len()) {
                let [left, right] = sides.clone().map(|it| [pair(it[0], u), pair(it[1], v)]);
                both.rule(left, right);
            }
        }
        for sides in &other.rules {
            for (u, v) in pairs(0..self.states.len()) {
                let [left, right] = sides.clone().map(|it| [pair(u, it[0]), pair(v, it[1])]);
                both.rule(left, right);
            }
        }
        both
    }
}

/// All ordered pairs.
fn pairs<T: Copy>(items: impl Iterator<Item = T> + Clone) -> impl Iterator<Item = (T, T)> {
    items.clone().flat_map(move |first| items.clone().map(move |second| (first, second)))
}

/// `x >= y` with four states. Strong opinions cancel, and those that are left convert the weak.
fn majority() -> Design {
    let mut design = Design::claiming("x >= y");
    let states = [("Yes", true), ("No", false), ("yes", true), ("no", false)];
    let [strong_yes, strong_no, yes, no] = states.map(|(name, output)| design.state(name, output));
    design.input("x", strong_yes);
    design.input("y", strong_no);
    design.rule([strong_yes, strong_no], [yes, no]);
    design.rule([strong_yes, no], [strong_yes, yes]);
    design.rule([strong_no, yes], [strong_no, no]);
    design.rule([yes, no], [yes, yes]);
    design
}

/// `x >= goal`. Two agents put their numbers together, and whoever reaches the goal tells all.
fn sums(goal: i64) -> Design {
    let mut design = Design::claiming(format!("x >= {goal}"));
    let top = goal as usize;
    for number in 0..=top {
        design.state(format!("s{number}"), number == top);
    }
    design.input("x", 1);
    design.input("y", 0);
    for (a, b) in pairs(0..=top) {
        design.rule([a, b], if a + b < top { [a + b, 0] } else { [top, top] });
    }
    design
}

/// `x >= goal` with a state for each power of two. Powers are doubled and halved without end, and
/// one rule of many agents recognises the binary digits of the goal.
fn binary(goal: i64) -> Design {
    let mut design = Design::claiming(format!("x >= {goal}"));
    let zero = design.state("s0", false);
    let powers: Vec<usize> =
        (0..=goal.ilog2()).map(|bit| design.state(format!("s{}", 1_i64 << bit), false)).collect();
    let top = design.state("top", true);
    design.input("x", powers[0]);
    design.input("y", zero);
    for step in powers.windows(2) {
        design.rule([step[0], step[0]], [step[1], zero]);
        design.rule([step[1], zero], [step[0], step[0]]);
    }
    let digits = powers.iter().enumerate().filter(|(bit, _)| goal >> bit & 1 == 1);
    let digits: Vec<usize> = digits.map(|(_, &state)| state).collect();
    design.rule(digits.clone(), vec![top; digits.len()]);
    (0..top).for_each(|state| design.rule([top, state], [top, top]));
    design
}

/// A weighted sum leaves the remainder 1. Residues are added up until one agent has them all, and
/// it tells the others.
fn remainder(modulus: i64) -> Design {
    let terms: Vec<String> = (1..modulus).map(|weight| format!("{weight}*x{weight}")).collect();
    let mut design = Design::claiming(format!("({}) % {modulus} == 1", terms.join(" + ")));
    let residues = modulus as usize;
    for residue in 0..residues {
        design.state(format!("s{residue}"), residue == 1);
        design.input(format!("x{residue}"), residue);
    }
    let (yes, no) = (design.state("yes", true), design.state("no", false));
    let told = |residue: usize| [residue, if residue == 1 { yes } else { no }];
    for (a, b) in pairs(0..residues) {
        design.rule([a, b], told((a + b) % residues));
    }
    for residue in 0..residues {
        design.rule([residue, yes], told(residue));
        design.rule([residue, no], told(residue));
    }
    design
}

/// A sum with weights from `-most` to `most` is positive. A leader takes as much of the sum as it
/// can hold, and passes its opinion on.
fn threshold(most: i64) -> Design {
    let side = |sign: &str| {
        (1..=most).map(|weight| format!("{weight}*x{sign}{weight}")).collect::<Vec<_>>().join(" + ")
    };
    let mut design = Design::claiming(format!("{} > {}", side(""), side("m")));
    let mut agents = Vec::new();
    for role in ["follower", "leader"] {
        for value in -most..=most {
            for opinion in [false, true] {
                design.state(format!("{role}_{value}_{opinion}"), opinion);
                agents.push((role == "leader", value));
            }
        }
    }
    let state = |leads: bool, value: i64, opinion: bool| {
        2 * (i64::from(leads) * (2 * most + 1) + value + most) as usize + usize::from(opinion)
    };
    for weight in -most..=most {
        design.input(format!("x{weight}"), state(true, weight, weight > 0));
    }
    for (a, b) in pairs(0..agents.len()).filter(|&(a, _)| agents[a].0) {
        let sum = agents[a].1 + agents[b].1;
        let held = sum.clamp(-most, most);
        design.rule([a, b], [state(true, held, held > 0), state(false, sum - held, held > 0)]);
    }
    design
}

/// `x > y` without ties, for an odd `most`. Odd values are averaged, 1 and -1 cancel, and the agents
/// that this leaves without a value take the sign of any that has one.
fn average_and_conquer(most: i64) -> Design {
    let mut design = Design::claiming("x > y");
    design.lines.push("assume x != y".into());
    let values = (-most..=most).step_by(2);
    for value in values.clone() {
        design.state(format!("s{value}"), value > 0);
    }
    let (plus, minus) = (design.state("plus", true), design.state("minus", false));
    let state = |value: i64| ((value + most) / 2) as usize;
    design.input("x", state(most));
    design.input("y", state(-most));
    for (a, b) in pairs(values.clone()) {
        let (left, sum) = ([state(a), state(b)], state(a) + state(b));
        design.rule(left, if a * b == -1 { [plus, minus] } else { [sum / 2, sum.div_ceil(2)] });
    }
    for value in values {
        let (own, opposite) = if value > 0 { (plus, minus) } else { (minus, plus) };
        design.rule([state(value), opposite], [state(value), own]);
    }
    design
}

/// Loads up to `most` are evened out. If there is enough for all, nobody ends without any, and no
/// two loads end more than 1 apart.
fn averaging(most: i64) -> Design {
    let mut design = Design::default();
    let top = most as usize;
    for load in 0..=top {
        design.state(format!("s{load}"), false);
    }
    design.input("x", top);
    design.input("y", 0);
    for (a, b) in pairs(0..=top) {
        design.rule([a, b], [(a + b) / 2, (a + b).div_ceil(2)]);
    }
    let only = |low: usize| {
        let others = (0..=top).filter(|&load| load != low && load != low + 1);
        format!("{} == 0", design.names(others, " + "))
    };
    let two_loads = (0..top).map(only).collect::<Vec<_>>().join(" or ");
    design.lines = vec![
        format!("assume {}*x >= y", most - 1),
        "assert eventually always s0 == 0".into(),
        format!("assert eventually always {two_loads}"),
    ];
    design
}

fn majority_and_remainder(modulus: i64) -> Design {
    let counter = Design { inputs: vec![("x".into(), 1), ("y".into(), 0)], ..remainder(modulus) };
    majority().product(&counter, format!("x >= y and x % {modulus} == 1"), |a, b| a && b)
}

fn majority_or_sums(goal: i64) -> Design {
    majority().product(&sums(goal), format!("x >= y or x >= {goal}"), |a, b| a || b)
}

/// `x >= y`, but never silent: every agent also has a clock that goes round.
fn ticking_majority(ticks: i64) -> Design {
    let (mut clock, ticks) = (Design::default(), ticks as usize);
    for tick in 0..ticks {
        clock.state(format!("t{tick}"), true);
    }
    clock.input("x", 0);
    clock.input("y", 0);
    for (a, b) in pairs(0..ticks) {
        clock.rule([a, b], [(a + 1) % ticks, (b + 1) % ticks]);
    }
    majority().product(&clock, "x >= y".into(), |opinion, _| opinion)
}

/// `x >= factor * y` with one leader, which pays for each agent of y with `factor` agents of x. It
/// is in doubt while it has seen one that it cannot pay for.
fn ratio(factor: i64) -> Design {
    let mut design = Design::claiming(format!("x >= {factor}*y"));
    let sure: Vec<usize> =
        (0..=factor).map(|saved| design.state(format!("l{saved}"), true)).collect();
    let states = [("X", true), ("Y", false), ("yes", true), ("no", false)];
    let [x, y, yes, no] = states.map(|(name, output)| design.state(name, output));
    design.input("x", x);
    design.input("y", y);
    design.lines.push("leaders l0".into());
    for (saved, step) in sure.windows(2).enumerate() {
        let doubtful = design.state(format!("d{saved}"), false);
        design.rule([step[0], x], [step[1], yes]);
        design.rule([doubtful, x], [step[1], yes]);
        design.rule([step[0], y], [doubtful, y]);
        design.rule([doubtful, yes], [doubtful, no]);
    }
    design.rule([sure[sure.len() - 1], y], [sure[0], yes]);
    sure.iter().for_each(|&leader| design.rule([leader, no], [leader, yes]));
    design
}
