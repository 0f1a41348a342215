//! The file that is repaired, and how an edited text of it is loaded.

use crate::budget::{Budget, Stop};
use crate::diagnostic::Severity;
use crate::protocol::{Protocol, lower};

/// A parameter with its value.
pub type Setting = (String, i64);

/// A `.pp` file as it was loaded.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub text: &'a str,
    /// The values that the user has given to parameters.
    pub parameters: &'a [Setting],
    /// The assertions that the user has added.
    pub assertions: &'a [String],
    pub protocol: &'a Protocol,
}

/// An edited text that loads.
pub struct Edited {
    pub protocol: Protocol,
    pub warnings: usize,
}

impl File<'_> {
    /// Loads a text as this file was loaded, but for some other settings.
    pub fn load(
        self,
        text: &str,
        others: &[Setting],
        budget: &Budget,
    ) -> Result<Option<Edited>, Stop> {
        budget.deadline.poll()?;
        let is_network = self.protocol.is_reaction_network();
        let loaded = lower::file(text, "", &self.with(others), is_network, &budget.deadline);
        if let Some(stop) = loaded.stop {
            return Err(stop);
        }
        let warnings =
            loaded.diagnostics.iter().filter(|it| it.severity == Severity::Warning).count();
        let Some(mut protocol) = loaded.protocol else { return Ok(None) };
        for assertion in self.assertions {
            let Ok(lowered) = lower::assertion(&protocol, assertion) else { return Ok(None) };
            protocol.assertions.push(lowered);
        }
        Ok(Some(Edited { protocol, warnings }))
    }

    /// The user's settings, with some others in their place.
    pub fn with(self, others: &[Setting]) -> Vec<Setting> {
        let is_kept = |(name, _): &&Setting| others.iter().all(|other| other.0 != *name);
        self.parameters.iter().filter(is_kept).chain(others).cloned().collect()
    }
}
