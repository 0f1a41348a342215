//! What a move of a proof writes beside each state and each rule.

use std::collections::{BTreeMap, BTreeSet};

use crate::linear::view::{Group, Leg, Step, Weights};
use crate::protocol::{Configuration, Count, Multiset, Protocol, Rule, RuleId, StateId};
use crate::report::explain::facts::Wording;
use crate::report::explain::invariants::{as_worded, residues};
use crate::report::explain::linear::{Line, Role};
use crate::report::explain::places;
use crate::report::page::{Tone, Toned};

/// The numbers of a move.
#[derive(Clone, Debug, Default)]
pub enum Margin {
    #[default]
    Blank,
    /// A weighted sum, and those of the rules that change it which are known not to fire.
    Weights { weights: Weights, silenced: BTreeSet<RuleId> },
    /// A text for some states under a heading, and one for some rules.
    Texts {
        heading: String,
        states: BTreeMap<StateId, String>,
        rules: BTreeMap<RuleId, String>,
        legends: [&'static str; 2],
    },
}

impl Margin {
    /// The numbers that a line speaks of, just as its sentence has them.
    pub(super) fn of(wording: &Wording<'_>, line: &Line<'_>) -> Option<Self> {
        let weighted = |weights: Weights, leg: Option<Leg>| {
            let changing = BTreeSet::from_iter(wording.changing(&weights).concat());
            let mut silenced = leg.map(|leg| wording.silenced(line.known, leg)).unwrap_or_default();
            silenced.retain(|rule| changing.contains(rule));
            Self::Weights { weights, silenced }
        };
        Some(match line.role {
            Role::Order(order) if !order.weights.is_empty() => {
                weighted(order.weights.clone(), None)
            }
            Role::Invariant(it) => weighted(as_worded(&it.weights).0, Some(it.leg)),
            Role::Residue(it, modulus) => weighted(residues(&it.weights, modulus), Some(it.leg)),
            Role::Reason { step, .. } => match step {
                Step::Dead { weights } => weighted(as_worded(weights).0, Some(Leg::Tour)),
                Step::Potential { leg, weights, .. } => weighted(weights.clone(), Some(*leg)),
                Step::Exclusion { place, groups, disabled, lesser } => {
                    let rules = noted(disabled, "fires").chain(noted(lesser, "less")).collect();
                    let heading = format!("if {}", places::place(*place));
                    let is_summed = groups.iter().any(|group| group.states.len() > 1);
                    let of_states = if is_summed { "a letter is one sum" } else { "" };
                    let of_rules =
                        if lesser.is_empty() { "" } else { "less: it leads to something less" };
                    Self::Texts {
                        heading,
                        states: bounds(groups),
                        rules,
                        legends: [of_states, of_rules],
                    }
                }
                Step::Scarce { caps, .. } => {
                    let states =
                        caps.iter().map(|&(state, cap)| (state, format!(">{cap}"))).collect();
                    Self::Texts {
                        heading: "one of".into(),
                        states,
                        rules: BTreeMap::new(),
                        legends: [""; 2],
                    }
                }
                Step::Enumeration { configurations, .. } => {
                    Self::counts("from", configurations.first()?.iter(), &[])
                }
                Step::Reach { run } => {
                    Self::counts("", [], &Vec::from_iter(run.iter().map(|&it| (it, 1))))
                }
                Step::Or(_) | Step::Split(_) | Step::Congruence { .. } => return None,
            },
            _ => return None,
        })
    }

    /// The agents of a configuration, and how often some rules fire.
    pub(super) fn of_configuration(
        heading: &str,
        at: &Configuration,
        firings: &[(RuleId, Count)],
    ) -> Self {
        Self::counts(heading, at.occupied(), firings)
    }

    fn counts(
        heading: &str,
        agents: impl IntoIterator<Item = (StateId, Count)>,
        firings: &[(RuleId, Count)],
    ) -> Self {
        let mut times = BTreeMap::<RuleId, Count>::new();
        firings.iter().for_each(|&(rule, more)| *times.entry(rule).or_default() += more);
        Self::Texts {
            heading: heading.into(),
            legends: ["", if firings.is_empty() { "" } else { "the number of firings" }],
            states: agents.into_iter().map(|(state, count)| (state, count.to_string())).collect(),
            rules: times.into_iter().map(|(rule, times)| (rule, format!("{times}×"))).collect(),
        }
    }

    /// What stands above the texts of the states.
    pub fn heading(&self) -> &str {
        match self {
            Self::Blank => "",
            Self::Weights { .. } => "weight",
            Self::Texts { heading, .. } => heading,
        }
    }

    /// The first state that has a text, and the first rule whose text is of note.
    pub fn first_entries(&self, protocol: &Protocol) -> (Option<StateId>, Option<RuleId>) {
        match self {
            Self::Blank => (None, None),
            Self::Weights { weights, .. } => {
                let mut rules = protocol.rules_by_id().filter(|(_, it)| gain(weights, it) != 0);
                (weights.first().map(|&(state, _)| state), rules.next().map(|(id, _)| id))
            }
            Self::Texts { states, rules, .. } => {
                (states.keys().next().copied(), rules.keys().next().copied())
            }
        }
    }

    /// How to read the texts of the states, and those of the rules.
    pub fn legends(&self) -> [&'static str; 2] {
        match self {
            Self::Blank => ["", ""],
            Self::Weights { silenced, .. } if silenced.is_empty() => {
                ["", "what each adds to the weight"]
            }
            Self::Weights { .. } => ["", "what each adds to the weight · ✗ it does not fire"],
            Self::Texts { legends, .. } => *legends,
        }
    }

    pub fn beside_state(&self, state: StateId) -> Option<String> {
        match self {
            Self::Blank => None,
            Self::Weights { weights, .. } => {
                Some(weight(weights, state)).filter(|&it| it != 0).map(|it| it.to_string())
            }
            Self::Texts { states, .. } => states.get(&state).cloned(),
        }
    }

    /// For a weighted sum, what one firing adds to it, and `✗` if the rule does not fire.
    pub fn beside_rule(&self, protocol: &Protocol, id: RuleId) -> Option<Toned> {
        match self {
            Self::Blank => None,
            Self::Weights { weights, silenced } => Some(match gain(weights, protocol.rule(id)) {
                0 => Tone::Faint.text("0"),
                gain if silenced.contains(&id) => Tone::Faint.text(format!("{gain:+} ✗")),
                gain => Tone::New.text(format!("{gain:+}")),
            }),
            Self::Texts { rules, .. } => rules.get(&id).map(|text| Tone::New.text(text)),
        }
    }
}

fn weight(weights: &Weights, state: StateId) -> i64 {
    weights.binary_search_by_key(&state, |&(own, _)| own).map_or(0, |at| weights[at].1)
}

/// What one firing of a rule adds to the weight.
fn gain(weights: &Weights, rule: &Rule) -> i128 {
    let weigh = |side: &Multiset| -> i128 {
        side.iter().map(|(q, count)| i128::from(weight(weights, q)) * i128::from(count)).sum()
    };
    weigh(&rule.right) - weigh(&rule.left)
}

/// A word on the last rule of each run.
fn noted(runs: &[Vec<RuleId>], word: &str) -> impl Iterator<Item = (RuleId, String)> {
    runs.iter().filter_map(move |run| Some((*run.last()?, word.into())))
}

/// `≥1` for a state that is a group by itself. The states of a larger group share a letter.
fn bounds(groups: &[Group]) -> BTreeMap<StateId, String> {
    let mut letters = ('a'..='z').cycle();
    let mut texts = BTreeMap::<StateId, Vec<String>>::new();
    for Group { states, agents } in groups {
        let letter = (states.len() > 1).then(|| letters.next()).flatten();
        let text = format!("{}≥{agents}", String::from_iter(letter));
        states.iter().for_each(|&state| texts.entry(state).or_default().push(text.clone()));
    }
    texts.into_iter().map(|(state, texts)| (state, texts.join(" "))).collect()
}
