//! The object that `eval` prints.

use serde::Serialize;

use super::{MintermJson, Named, counts, minterm};
use crate::analysis::SetView;
use crate::protocol::{Configuration, Count, Protocol, StateId};
use crate::report::{minterms, words};

/// The answer to a query.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Eval<'a> {
    Set {
        empty: bool,
        text: String,
        minterms: Vec<MintermJson<'a>>,
        complete: bool,
        l_norm: u64,
        u_norm: u64,
    },
    Inclusion {
        holds: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        witness: Option<Named<'a, Count>>,
    },
    Unknown {
        verdict: &'static str,
        reason: &'a str,
    },
}

impl<'a> Eval<'a> {
    pub fn set(protocol: &'a Protocol, view: &SetView) -> Self {
        let listed = view.rows.iter().map(|row| {
            let bounds = row.minterm.bounds().iter();
            minterm(
                bounds.map(|&(at, interval)| (protocol.state_name(StateId::new(at.0)), interval)),
            )
        });
        let texts = view.rows.iter().map(|row| minterms::formula(protocol, &row.minterm));
        Self::Set {
            empty: view.smallest.is_none(),
            text: words::joined_or(texts.collect(), " or ", "false"),
            minterms: listed.collect(),
            complete: view.is_complete,
            l_norm: view.l_norm(),
            u_norm: view.u_norm(),
        }
    }

    pub fn inclusion(protocol: &'a Protocol, witness: Option<&Configuration>) -> Self {
        Self::Inclusion {
            holds: witness.is_none(),
            witness: witness.map(|at| counts(protocol, at)),
        }
    }

    pub fn unknown(reason: &'a str) -> Self {
        Self::Unknown { verdict: "unknown", reason }
    }
}
