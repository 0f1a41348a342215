//! A population protocol with every name resolved, and its one concrete step.

#[cfg(test)]
pub mod arbitrary;
mod assertion;
mod chance;
mod claim;
mod configuration;
mod extremes;
mod fields;
mod fillable;
mod formula;
mod goal;
mod ids;
mod inputs;
mod instance;
pub mod lower;
mod mass_action;
mod matching;
mod only_input;
mod output;
pub mod print;
#[cfg(test)]
pub mod random;
#[cfg(test)]
pub mod random_function;
#[cfg(test)]
pub mod random_product;
mod rule;
mod run;
mod term;
mod watch;
mod written;

pub use assertion::{Assertion, Modality, WrittenAssertion};
pub use chance::{Chance, Order, Scheduling, Weight};
pub use claim::{Case, Claim};
pub use configuration::{Configuration, Count, MOST_AGENTS, Multiset};
pub use fields::{Domain, Field, FieldKind, Fields};
pub use formula::{Direction, Formula, NamedSet, Predicate, Query, SetAtom, SetFormula};
pub use goal::Goal;
pub use ids::{AssertionId, RuleId, StateId, VariableId};
pub use inputs::{Input, Inputs, Origin, Variable};
pub use matching::{Contenders, Matching};
pub use output::{ByOutput, Output, OutputValue, Outputs};
pub use rule::{Observation, Rule, Shape};
pub use run::{ReplayError, Run, Step};
pub use term::{Comparison, Counted, Factor, Relation, Term, Threshold};
pub use watch::Watch;
pub use written::{Written, WrittenRule};

/// A population protocol, with what its file claims and asserts. Loops and parameters are expanded
/// and every name is an id, so no later layer needs the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Protocol {
    pub title: String,
    /// The parameters with the values in force, in the file's order.
    pub parameters: Vec<(String, i64)>,
    /// Distinct names such as `q[3]`, without quotes. They may hold any character.
    pub states: Vec<String>,
    pub rules: Vec<Rule>,
    pub scheduling: Scheduling,
    pub inputs: Inputs,
    pub outputs: Option<Outputs>,
    /// What the protocol claims to compute. Only with outputs.
    pub claim: Option<Claim>,
    pub assertions: Vec<Assertion>,
    /// The fields of each state, if the file has an `agent` line.
    pub fields: Option<Fields>,
    pub written: Written,
}

/// A protocol that is known to be immediate observation. Fixpoints over counting sets are right
/// only for those, so they ask for this type.
#[derive(Clone, Copy, Debug)]
pub struct IoProtocol<'p>(&'p Protocol);

impl<'p> IoProtocol<'p> {
    /// The error is the first rule that is not immediate observation.
    pub fn new(protocol: &'p Protocol) -> Result<Self, RuleId> {
        protocol.first_general_rule().map_or(Ok(Self(protocol)), Err)
    }

    pub fn protocol(self) -> &'p Protocol {
        self.0
    }
}

impl Protocol {
    pub fn state_ids(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn state_name(&self, state: StateId) -> &str {
        &self.states[state.index()]
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn rules_by_id(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    pub fn assertion(&self, assertion: AssertionId) -> &Assertion {
        &self.assertions[assertion.index()]
    }

    pub fn assertions_by_id(&self) -> impl Iterator<Item = (AssertionId, &Assertion)> {
        self.assertions.iter().enumerate().map(|(index, each)| (AssertionId::new(index), each))
    }

    pub fn output(&self, state: StateId) -> Option<Output> {
        self.outputs.as_ref().map(|outputs| outputs.of(state))
    }

    /// Every output, in order. There are none if the protocol has no outputs.
    pub fn output_ids(&self) -> impl ExactSizeIterator<Item = Output> + Clone + use<> {
        (0..self.outputs.as_ref().map_or(0, |outputs| outputs.values.len())).map(Output::new)
    }

    /// What the file calls an output. Without outputs, reports still list 0 and 1.
    pub fn output_value(&self, output: Output) -> OutputValue {
        match &self.outputs {
            Some(outputs) => outputs.values[output.index()].clone(),
            None => OutputValue::Number(output.index() as i64),
        }
    }

    /// The states that have each output.
    pub fn states_by_output(&self) -> ByOutput<Vec<StateId>> {
        let mut states: ByOutput<_> = self.output_ids().map(|_| Vec::new()).collect();
        for state in self.state_ids() {
            if let Some(output) = self.output(state) {
                states[output].push(state);
            }
        }
        states
    }

    /// Whether it has no outputs other than 0 and 1.
    pub fn is_binary(&self) -> bool {
        self.outputs.as_ref().is_none_or(Outputs::is_binary)
    }

    /// The claim, if it is a predicate.
    pub fn predicate(&self) -> Option<&Predicate> {
        self.as_predicate(self.claim.as_ref()?)
    }

    /// The condition of a claim that reads "1 if this, and 0 otherwise".
    pub fn as_predicate<'c>(&self, claim: &'c Claim) -> Option<&'c Predicate> {
        let [one, zero] = &claim.cases[..] else { return None };
        let is_predicate = one.output == Output::ONE && *zero == Case::otherwise(Output::ZERO);
        (is_predicate && self.is_binary()).then_some(&one.condition)
    }

    /// The first rule that is not immediate observation.
    pub fn first_general_rule(&self) -> Option<RuleId> {
        self.rules_by_id().find(|(_, rule)| rule.shape() == Shape::General).map(|(id, _)| id)
    }

    pub fn is_immediate_observation(&self) -> bool {
        self.first_general_rule().is_none()
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|(parameter, _)| parameter == name)
    }

    /// Whether some rule changes the number of agents.
    pub fn changes_population(&self) -> bool {
        self.rules.iter().any(Rule::changes_population)
    }

    /// Whether some rule adds agents. If none does, a configuration reaches finitely many others.
    pub fn can_grow(&self) -> bool {
        self.rules.iter().any(|rule| rule.gain() > 0)
    }

    /// Whether a run might be without agents: an input may have none, or a rule leaves none behind.
    pub fn can_be_empty(&self) -> bool {
        self.inputs.may_be_empty || self.rules.iter().any(Rule::leaves_nobody)
    }

    /// The rules that make agents out of none, and so are always enabled.
    pub fn sources(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.left.is_empty() && !rule.right.is_empty())
    }

    /// Lets `start` admit the population without agents just if something can come of it. Whoever
    /// changes the rules calls this last.
    pub fn decide_on_empty_start(&mut self) {
        self.inputs.may_be_empty =
            matches!(self.inputs.origin, Origin::Start(_)) && self.sources().next().is_some();
    }

    /// The leaders together with the agents of `input`.
    pub fn initial(&self, input: &Input) -> Configuration {
        let mut configuration = Configuration::empty(self.states.len());
        for (state, count) in self.inputs.leaders.iter() {
            configuration[state] += count;
        }
        for (variable, count) in self.inputs.variables.iter().zip(&input.0) {
            configuration[variable.state] += count;
        }
        configuration
    }

    /// The output that the claim demands for an input, if there is a claim and it does.
    pub fn claimed_output(&self, input: &Input) -> Option<Output> {
        self.claim.as_ref()?.output(input)
    }

    /// The output that all agents agree on, if there are agents and they do.
    pub fn consensus(&self, configuration: &Configuration) -> Option<Output> {
        let mut outputs = configuration.occupied().map(|(state, _)| self.output(state));
        let first = outputs.next()??;
        outputs.all(|output| output == Some(first)).then_some(first)
    }

    /// The rules that can fire and change something.
    pub fn enabled<'a>(&'a self, at: &'a Configuration) -> impl Iterator<Item = RuleId> + 'a {
        self.rules_by_id()
            .filter(|(_, rule)| rule.is_enabled(at) && rule.left != rule.right)
            .map(|(id, _)| id)
    }

    /// Whether no rule can change the configuration.
    pub fn is_silent(&self, configuration: &Configuration) -> bool {
        self.enabled(configuration).next().is_none()
    }

    /// An estimate of the memory that its states and rules take. It is also the measure for a copy,
    /// and for the tables of a pass over the rules.
    pub fn bytes(&self) -> usize {
        let states = self.states.iter().map(|name| size_of::<String>() + name.len());
        states.chain(self.rules.iter().map(Rule::bytes)).sum()
    }
}
