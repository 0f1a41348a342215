//! The fields of agents, in a protocol whose file has an `agent` line.

mod sums;

use super::StateId;

/// The declared fields, and their values in each state.
///
/// Every value is kept as a number: 0 or 1 for a truth value, and a position in `names` for a name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    pub declared: Vec<Field>,
    /// The names that fields can hold, such as `red` and `green`.
    pub names: Vec<String>,
    /// For each state, a value for each field.
    pub of_state: Vec<Vec<i64>>,
}

/// One field of an agent, such as `level: 0..n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: String,
    pub kind: FieldKind,
    pub domain: Domain,
}

/// What a field holds, or what an expression over fields gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Truth,
    Number,
    Name,
}

/// The values that a field may have. There is at least one, and the first is its default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    /// From `low` to `high`, a positive `step` apart. Both ends belong to it.
    Range {
        low: i64,
        high: i64,
        step: i64,
    },
    Listed(Vec<i64>),
}

impl Domain {
    /// The domain of a `bool`.
    pub const TRUTH: Self = Self::Range { low: 0, high: 1, step: 1 };

    pub fn size(&self) -> u64 {
        match self {
            Self::Range { low, high, step } => high.abs_diff(*low) / step.unsigned_abs() + 1,
            Self::Listed(values) => values.len() as u64,
        }
    }

    /// The value at a position below [`Self::size`].
    pub fn nth(&self, position: u64) -> i64 {
        match self {
            Self::Range { low, step, .. } => low + position as i64 * step,
            Self::Listed(values) => values[position as usize],
        }
    }

    pub fn contains(&self, value: i64) -> bool {
        match self {
            Self::Range { low, high, step } => {
                (*low..=*high).contains(&value) && (value - low) % step == 0
            }
            Self::Listed(values) => values.contains(&value),
        }
    }
}

impl Fields {
    /// The position of the field with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.declared.iter().position(|field| field.name == name)
    }

    /// The name of the state with these values, such as `{leader, level: 3}`. It leaves out the
    /// fields that are false, and reads back as that state.
    pub fn state_name(&self, values: &[i64]) -> String {
        let entries =
            self.declared.iter().zip(values).filter_map(|(field, &value)| match field.kind {
                FieldKind::Truth => (value == 1).then(|| field.name.clone()),
                kind => Some(format!("{}: {}", field.name, self.spell(kind, value))),
            });
        format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
    }

    /// What follows a field's name in the `agent` line, with its parameters replaced.
    pub fn domain_text(&self, field: &Field) -> String {
        match &field.domain {
            _ if field.kind == FieldKind::Truth => "bool".into(),
            Domain::Range { low, high, step: 1 } => format!("{low}..{high}"),
            Domain::Range { low, high, step } => format!("{low}..{high} by {step}"),
            Domain::Listed(values) => {
                let values: Vec<_> = values.iter().map(|&it| self.spell(field.kind, it)).collect();
                format!("{{{}}}", values.join(", "))
            }
        }
    }

    /// The value that a state has in the field at this position.
    pub fn value(&self, state: StateId, field: usize) -> i64 {
        self.of_state[state.index()][field]
    }

    /// The same value as a file spells it: `true`, `3` or `red`.
    pub fn value_text(&self, state: StateId, field: usize) -> String {
        self.spell(self.declared[field].kind, self.value(state, field))
    }

    /// Spells a value of any field of this kind.
    pub fn spell(&self, kind: FieldKind, value: i64) -> String {
        match kind {
            FieldKind::Truth if matches!(value, 0 | 1) => (value == 1).to_string(),
            FieldKind::Truth | FieldKind::Number => value.to_string(),
            FieldKind::Name => self.names[value as usize].clone(),
        }
    }
}
