//! The parser of the `.pp` language, from text to a syntax tree.
//!
//! A file is first split into statements, and nom parses each on its own. So one error hides no
//! other, and a large file is never held as one tree. Names get their meaning later, in
//! `protocol::lower`.

mod expression;
pub mod limits;
mod population;
mod rule;
pub mod spelling;
mod split;
mod statement;
pub mod token;
pub mod toml;
pub mod tree;
pub mod typography;

pub use expression::{CONGRUENCE_HELP, EQUIVALENCE_HELP, formula};
pub use population::{configuration, population};
pub use rule::{has_two_way_arrow, rule};
pub use split::statements;
pub use statement::{
    Keyword, StatementKind, amount, assertion, classify, conjunction, inputs, leaders,
    leading_keyword, outputs, parameters, start, states, title,
};
pub use token::whole;
