//! The input that is drawn, among the others of its size.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::analysis::LocalAnswers;
use crate::analysis::graphs::InputsOfSize;
use crate::protocol::{Count, Input, Protocol};
use crate::report::local::{Knowledge, Mark};
use crate::syntax::limits;
use crate::tui::widgets::list::Motion;
use crate::tui::worker::{ConfigurationStatus, FateReply};

/// The inputs that get a mark: so many on either side of the selected one, and so many at a time.
const MARKED_AROUND: usize = 30;
const BATCH: usize = 8;

/// A size, its inputs once they are listed, and the one that is selected.
#[derive(Debug, Default)]
pub struct InputList {
    agents: Option<Count>,
    selected: Option<Input>,
    listed: Option<InputsOfSize>,
    /// What is known of the listed inputs. `None` stands for one that is too large to search.
    answers: BTreeMap<Input, Option<LocalAnswers>>,
}

impl InputList {
    pub fn agents(&self) -> Option<Count> {
        self.agents
    }

    pub fn selected(&self) -> Option<&Input> {
        self.selected.as_ref()
    }

    pub fn is_listed(&self) -> bool {
        self.listed.is_some()
    }

    pub fn is_partial(&self) -> bool {
        self.listed.as_ref().is_some_and(|listed| !listed.is_complete)
    }

    fn all(&self) -> &[Input] {
        self.listed.as_ref().map_or(&[], |listed| &listed.inputs)
    }

    pub fn len(&self) -> usize {
        self.all().len()
    }

    pub fn at(&self, position: usize) -> &Input {
        &self.all()[position]
    }

    /// Where the selected input is in the list. One that is not admitted is nowhere.
    pub fn position(&self) -> Option<usize> {
        self.all().iter().position(|input| Some(input) == self.selected())
    }

    pub fn select(&mut self, input: Input) {
        self.select_size(input.agents());
        self.selected = Some(input);
    }

    /// Goes to a size. The middle one of its inputs is selected once they are listed.
    pub fn select_size(&mut self, agents: Count) {
        if self.agents != Some(agents) {
            *self = Self { agents: Some(agents), ..Self::default() };
        }
    }

    pub fn go(&mut self, motion: Motion) {
        let position = motion.apply(self.position().unwrap_or(0), self.len());
        self.selected = self.all().get(position).cloned().or(self.selected.take());
    }

    /// The admitted input that has one agent more or less, in a variable as large as can be.
    pub fn resized(&self, protocol: &Protocol, by: i64) -> Option<Input> {
        let input = self.selected()?;
        let mut variables: Vec<usize> = (0..input.0.len()).collect();
        variables.sort_by_key(|&at| Reverse(input.0[at]));
        variables.into_iter().find_map(|at| {
            let mut other = input.clone();
            other.0[at] = other.0[at].checked_add_signed(by)?;
            let is_allowed = other.agents() <= limits::POPULATION.most;
            (is_allowed && protocol.inputs.admits(&other)).then_some(other)
        })
    }

    pub fn take(&mut self, listed: InputsOfSize) {
        if self.agents == Some(listed.agents) {
            let middle = listed.inputs.get(listed.inputs.len() / 2).cloned();
            (self.selected, self.listed) = (self.selected.take().or(middle), Some(listed));
        }
    }

    pub fn mark(&self, protocol: &Protocol, position: usize) -> Mark {
        let input = self.at(position);
        let known = match self.answers.get(input) {
            None => Knowledge::Pending,
            Some(None) => Knowledge::TooLarge,
            Some(Some(answers)) => Knowledge::Known(answers),
        };
        Mark::of(protocol, input, known)
    }

    /// The next inputs that lack a mark.
    pub fn unmarked(&self) -> impl Iterator<Item = &Input> {
        let first = self.position().unwrap_or(0).saturating_sub(MARKED_AROUND);
        let near = self.all().iter().skip(first).take(2 * MARKED_AROUND);
        near.filter(|input| !self.answers.contains_key(input)).take(BATCH)
    }

    pub fn take_fates(&mut self, protocol: &Protocol, reply: FateReply) {
        for ConfigurationStatus { at, input, answers, .. } in reply.statuses {
            // The sandbox may have asked about a later configuration of the same input.
            if let Some(input) = input.filter(|input| protocol.initial(input) == at) {
                self.answers.insert(input, answers);
            }
        }
    }
}
