//! Answers put into words, with the names filled in.
//!
//! Every sentence about a protocol is made here, from the data of `analysis`, as a [`page::Phrase`]
//! or a [`page::Page`]. `render` turns those into text or LaTeX and the explorer draws them, so no
//! output words anything by itself or takes a sentence apart. JSON is made from the same data.
//!
//! | About | In |
//! |---|---|
//! | What all others build on | `page`, `words`, `minterms`, `output_signs` |
//! | A verdict, and all that `check` prints | `verdict`, `check` |
//! | A counterexample or a witness | `evidence` for its runs, `cause`, `witness` for its name |
//! | `eventually`, `leads to` and `until` | `paths` |
//! | No answer | `activity`, `stop`, `undecided`, `obstacle`, `open_case`, `growth` |
//! | The steps of the paper's proof | `steps`, `rounds`, `sets`; `why` for one row, `proof` for all steps |
//! | A search by size | `sizes` |
//! | `--explain`, and the moves of a linear proof | `explain` |
//! | One input or configuration; the explorer's graphs | `local`; `graphs` |
//! | Errors in a file; rules that are switched off | `diagnostics`; `altered` |
//! | `verify`, `repair` and `simulate` | `certificate`, `repair`, `simulation` |

pub mod activity;
pub mod altered;
pub mod cause;
pub mod certificate;
pub mod check;
pub mod diagnostics;
pub mod evidence;
pub mod explain;
pub mod graphs;
pub mod growth;
pub mod json;
pub mod local;
pub mod minterms;
pub mod obstacle;
mod open_case;
pub mod output_signs;
pub mod page;
pub mod paths;
pub mod proof;
pub mod render;
pub mod repair;
pub mod rounds;
pub mod sets;
pub mod simulation;
pub mod sizes;
pub mod steps;
pub mod stop;
pub mod undecided;
pub mod verdict;
pub mod why;
pub mod witness;
pub mod words;
