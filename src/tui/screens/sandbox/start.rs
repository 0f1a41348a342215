//! Where the sandbox's run starts.

use crate::protocol::{Configuration, Input, Protocol};
use crate::report::page::Phrase;
use crate::report::{local, words};
use crate::tui::document::Document;

/// The population that the user has chosen, in the terms in which they chose it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Start {
    Input(Input),
    Configuration(Configuration),
}

impl Start {
    pub fn configuration(&self, protocol: &Protocol) -> Configuration {
        match self {
            Self::Input(input) => protocol.initial(input),
            Self::Configuration(at) => at.clone(),
        }
    }

    pub fn input(&self) -> Option<&Input> {
        if let Self::Input(input) = self { Some(input) } else { None }
    }

    pub fn as_typed(&self, protocol: &Protocol) -> String {
        match self {
            Self::Input(input) => words::input_as_typed(protocol, input),
            Self::Configuration(at) => words::configuration(protocol, at),
        }
    }

    pub fn label(&self, protocol: &Protocol) -> Phrase {
        match self {
            Self::Input(input) => local::start_of_run(protocol, input),
            Self::Configuration(at) => local::start_at(protocol, at),
        }
    }

    /// The same start in another version of the protocol, if that has the variables or the states
    /// for it. An input that came from the file follows the file.
    pub fn in_version(&self, old: &Document, new: &Document) -> Option<Self> {
        match self {
            Self::Input(input) => new.has_variables_of(old).then(|| {
                let was_fixed = old.protocol.inputs.only().as_ref() == Some(input);
                let fixed = new.protocol.inputs.only().filter(|_| was_fixed);
                Self::Input(fixed.unwrap_or_else(|| input.clone()))
            }),
            Self::Configuration(at) => new.configuration_from(old, at).map(Self::Configuration),
        }
    }
}
