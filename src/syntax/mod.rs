//! The parser of the `.pp` language, from text to a syntax tree.
//!
//! A file is first split into statements, and nom parses each on its own. So one error hides no
//! other, and a large file is never held as one tree. Names get their meaning later, in
//! `protocol::lower`.

mod agent;
mod arrow;
mod assertion;
mod chance;
mod comprehension;
mod decimal;
mod expression;
mod keyword;
pub mod limits;
mod output;
mod population;
mod rule;
pub mod spelling;
mod split;
mod statement;
pub mod token;
pub mod toml;
pub mod tree;
pub mod typography;

pub use agent::{FIELD_RULE_HELP, field_rule, fields};
pub use arrow::{ONE_WAY_ARROWS, has_two_way_arrow};
pub use assertion::assertion;
pub use chance::scheduler;
pub use comprehension::with_negative_step;
pub use expression::{
    CONGRUENCE_HELP, EQUIVALENCE_HELP, definition_body, formula, is_function, temporal_operator,
};
pub use keyword::{Keyword, StatementKind, classify, has_fields, leading_keyword};
pub use output::{cases, outputs};
pub use population::{configuration, count, population};
pub use rule::rule;
pub use split::{Statement, statements, statements_over_fields};
pub use statement::{
    amount, conjunction, definitions, inputs, leaders, leaders_with_fields, parameters, start,
    states, title,
};
pub use token::{comment_of, on_one_line, whole};
