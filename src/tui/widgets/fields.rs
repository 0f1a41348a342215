//! States by their fields, for the cells of a table.

use crate::protocol::{FieldKind, Fields, StateId};

/// The positions of the fields in which some states differ, or the first field if none do.
pub fn varying(fields: &Fields) -> Vec<usize> {
    let varies =
        |&field: &usize| fields.of_state.windows(2).any(|two| two[0][field] != two[1][field]);
    let varying: Vec<usize> = (0..fields.declared.len()).filter(varies).collect();
    if varying.is_empty() { vec![0] } else { varying }
}

/// A state's value in one field, with `T` and `F` for truth values.
pub fn cell(fields: &Fields, state: StateId, field: usize) -> String {
    match (fields.declared[field].kind, fields.value(state, field)) {
        (FieldKind::Truth, 0) => "F".into(),
        (FieldKind::Truth, _) => "T".into(),
        (FieldKind::Number | FieldKind::Name, _) => fields.value_text(state, field),
    }
}
