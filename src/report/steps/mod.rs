//! The paper's steps in words: their titles, what their sets mean, and what they have shown.

mod meaning;
mod members;
mod results;
mod titles;

pub use meaning::{meaning, meaning_so_far};
pub use members::{example_of_row, smallest_member, why_in_round};
pub use results::{
    last_line, predicate_beside_claim, predicate_in_brief, result_word, test_result,
};
pub use titles::{round_title, subject, title};
