//! The populations that a protocol starts from.

use super::{Count, Multiset, Predicate, StateId, VariableId};

/// An example input has agents in so many variables, and tries counts up to this one.
const FEW_VARIABLES: usize = 4;
const MOST_TRIED: Count = 64;

/// An input variable: a number of agents that start in one state.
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

/// Which populations a protocol starts from: its variables, its leaders, and what restricts them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    pub variables: Vec<Variable>,
    pub leaders: Multiset,
    pub origin: Origin,
    /// All `assume` lines together.
    pub assumption: Option<Predicate>,
    /// Whether `start` also admits the population without agents. It does if a rule needs none.
    pub may_be_empty: bool,
}

/// A value for each input variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Input(pub Vec<Count>);

impl Input {
    /// The sum of the variables. Leaders are not counted.
    pub fn agents(&self) -> Count {
        self.0.iter().sum()
    }

    pub fn satisfies(&self, predicate: &Predicate) -> bool {
        predicate.holds(&mut |comparison| comparison.holds(|variable| self.0[variable.index()]))
    }
}

impl Inputs {
    /// A small input to start playing with: `each` agents in the first few variables, changed to
    /// fit `start` and `assume` where that is easy. It may still not be admitted.
    pub fn example(&self, each: Count) -> Input {
        let counts =
            self.variable_ids().map(|at| if at.index() < FEW_VARIABLES { each } else { 0 });
        let mut input = Input(counts.collect());
        let atoms = self.conditions().flat_map(|condition| condition.atoms());
        for threshold in atoms.filter_map(|comparison| comparison.threshold()) {
            let ([(variable, 1)], Ok(bound)) =
                (&threshold.weights[..], Count::try_from(threshold.bound))
            else {
                continue;
            };
            let count = &mut input.0[variable.index()];
            let mut near = [*count, bound, bound + 1, bound.saturating_sub(1)].into_iter();
            *count = near.find(|&count| threshold.relation.holds(count, bound)).unwrap_or(*count);
        }
        // That does not see to sums, so the first variable is tried with other counts too: alone,
        // and beside the others.
        let nobody = Input(vec![0; input.0.len()]);
        let with_first = |others: &Input, first| {
            let mut varied = others.clone();
            varied.0.iter_mut().take(1).for_each(|count| *count = first);
            varied
        };
        let varied =
            (0..=MOST_TRIED).flat_map(|it| [with_first(&nobody, it), with_first(&input, it)]);
        let mut candidates = std::iter::once(input.clone()).chain(varied);
        candidates.find(|candidate| self.admits(candidate)).unwrap_or(input.clone())
    }

    pub fn variable_ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    pub fn variable(&self, variable: VariableId) -> &Variable {
        &self.variables[variable.index()]
    }

    /// The states of the variables and of the leaders. One may come more than once.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        let variables = self.variables.iter().map(|variable| variable.state);
        variables.chain(self.leaders.iter().map(|(state, _)| state))
    }

    /// The fewest agents that an input has, not counting leaders.
    pub fn fewest_agents(&self) -> Count {
        match self.origin {
            Origin::Start(_) => Count::from(!self.may_be_empty),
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

    /// Whether the input is large enough, and satisfies `start` and `assume`.
    pub fn admits(&self, input: &Input) -> bool {
        input.agents() >= self.fewest_agents()
            && self.conditions().all(|condition| input.satisfies(condition))
    }
}
