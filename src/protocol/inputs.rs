//! The populations that a protocol starts from.

use super::{Count, Multiset, Predicate, StateId, VariableId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    /// Where its agents start. Two variables may share a state.
    pub state: StateId,
}

/// Which statement gave the variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// `input`: populations of two or more agents, leaders included.
    #[default]
    Input,
    /// `start F`: populations of one or more agents that satisfy this counting formula. The
    /// variables are the states it mentions, under their own names, and there are no leaders.
    Start(Predicate),
    /// `start any`: populations of two or more agents. Every state is a variable.
    StartAny,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    pub variables: Vec<Variable>,
    pub leaders: Multiset,
    pub origin: Origin,
    /// All `assume` lines together.
    pub assumption: Option<Predicate>,
}

/// A value for each input variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Input(pub Vec<Count>);

impl Input {
    /// Leaders are not counted.
    pub fn agents(&self) -> Count {
        self.0.iter().sum()
    }

    pub fn satisfies(&self, predicate: &Predicate) -> bool {
        predicate.holds(&mut |comparison| comparison.holds(|variable| self.0[variable.index()]))
    }
}

impl Inputs {
    pub fn variable_ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    pub fn variable(&self, variable: VariableId) -> &Variable {
        &self.variables[variable.index()]
    }

    /// The fewest agents that an input has, not counting leaders.
    pub fn fewest_agents(&self) -> Count {
        match self.origin {
            Origin::Start(_) => 1,
            Origin::Input | Origin::StartAny => Count::saturating_sub(2, self.leaders.agents()),
        }
    }

    /// The formulas that every input satisfies: `start` and `assume`.
    pub fn conditions(&self) -> impl Iterator<Item = &Predicate> {
        let start = match &self.origin {
            Origin::Start(formula) => Some(formula),
            Origin::Input | Origin::StartAny => None,
        };
        start.into_iter().chain(&self.assumption)
    }

    /// Whether the inputs form a counting set.
    pub fn is_counting(&self) -> bool {
        self.conditions().all(Predicate::is_counting)
    }

    pub fn admits(&self, input: &Input) -> bool {
        input.agents() >= self.fewest_agents()
            && self.conditions().all(|condition| input.satisfies(condition))
    }
}
