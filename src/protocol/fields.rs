//! The fields of agents, in a protocol whose file has an `agent` line.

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

impl Fields {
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
