//! One population under the random scheduler, as a Markov chain in the PRISM language.

use std::collections::BTreeMap;

use super::{ExportError, Exported};
use crate::diagnostic::printable;
use crate::protocol::print::{self, Division, Notation};
use crate::protocol::{
    Assertion, Input, Modality, NamedSet, Output, OutputValue, Protocol, Rule, SetAtom, Shape,
    StateId, VariableId,
};

/// The largest population, chosen so that the sum of two counts fits PRISM's 32-bit integers.
const MOST_AGENTS: u64 = 1_000_000_000;
/// The most terms that are added up without parentheses.
const LONGEST_SUM: usize = 100;

/// Writes the Markov chain of one input as a PRISM model. A step of the chain is one interaction,
/// and the properties to check stand in comments at the end.
pub fn prism(protocol: &Protocol, input: &Input) -> Result<Exported, ExportError> {
    let start = protocol.initial(input);
    if !(2..=MOST_AGENTS).contains(&start.agents()) {
        return Err(ExportError::PopulationOutOfRange { most: MOST_AGENTS });
    }
    let chain = PrismModel::new(protocol)?;
    let mut model = Exported::default();
    model.line(format!("// Protocol: {}", printable(&protocol.title)));
    model.line(
        "// Each step draws an ordered pair of agents, and fires one of the rules that match it.",
    );
    model.line(format!("dtmc\n\nconst int N = {};\n", start.agents()));
    chain.probabilities(&mut model);
    model.line("\nmodule population");
    for state in protocol.state_ids() {
        let name = print::name(protocol.state_name(state));
        model.line(format!(
            "  {} : [0..N] init {}; // agents in {name}",
            chain.state(state),
            start[state]
        ));
    }
    chain.command(&mut model);
    model.line("endmodule\n");
    chain.labels(&mut model);
    model.line("\nrewards \"interactions\"\n  true : 1;\nendrewards\n");
    chain.properties(input, &mut model);
    Ok(model)
}

/// The rules of a protocol, arranged for writing the probability with which each fires.
struct PrismModel<'a> {
    protocol: &'a Protocol,
    /// The rules that change something, with their positions in the protocol.
    rules: Vec<(usize, &'a Rule)>,
    /// How many rules name each ordered pair. A plain move names no second agent.
    matches: BTreeMap<(StateId, Option<StateId>), usize>,
}

impl<'a> PrismModel<'a> {
    fn new(protocol: &'a Protocol) -> Result<Self, ExportError> {
        let mut chain = Self { protocol, rules: Vec::new(), matches: BTreeMap::new() };
        for (id, rule) in protocol.rules_by_id().filter(|(_, rule)| rule.shape() != Shape::Idle) {
            if rule.left.agents() > 2 {
                let rule = print::rule_label(protocol, id);
                return Err(ExportError::RuleNotPairwise { rule });
            }
            pairs(rule).into_iter().for_each(|pair| *chain.matches.entry(pair).or_default() += 1);
            chain.rules.push((id.index(), rule));
        }
        Ok(chain)
    }

    fn probabilities(&self, model: &mut Exported) {
        for &(id, rule) in &self.rules {
            let chances = pairs(rule).into_iter().map(|(first, second)| match second {
                Some(second) => self.pair_chance(first, second),
                None => self.plain_chance(first),
            });
            let (sum, text) =
                (chances.collect::<Vec<_>>().join(" + "), print::rule(self.protocol, rule));
            model.line(format!("formula p{id} = {sum}; // {text}"));
        }
        let terms: Vec<_> = self.rules.iter().map(|(id, _)| format!("p{id}")).collect();
        model.line(format!("formula busy = {};", sum(&terms, "0.0")));
    }

    fn count(&self, first: StateId, second: Option<StateId>) -> usize {
        self.matches.get(&(first, second)).copied().unwrap_or(0)
    }

    /// How many agents in `second` there are besides the one drawn from `first`.
    fn others(&self, first: StateId, second: StateId) -> String {
        if first == second { format!("({}-1)", self.state(second)) } else { self.state(second) }
    }

    fn chance(&self, first: StateId, partners: &str, matching_rules: usize) -> String {
        let share = if matching_rules > 1 { format!("/{matching_rules}") } else { String::new() };
        format!("({}/N)*({partners}/(N-1)){share}", self.state(first))
    }

    /// Spells the probability that this ordered pair is drawn, and that a given one of its rules
    /// fires.
    fn pair_chance(&self, first: StateId, second: StateId) -> String {
        let matching_rules = self.count(first, Some(second)) + self.count(first, None);
        self.chance(first, &self.others(first, second), matching_rules)
    }

    /// Spells the probability that a given plain move of `first` fires. It matches any second
    /// agent, and shares some of those pairs with other rules.
    fn plain_chance(&self, first: StateId) -> String {
        let keys = self.matches.range((first, None)..).map(|(&pair, _)| pair);
        let partners = keys.take_while(|pair| pair.0 == first).filter_map(|(_, second)| second);
        let named: String =
            partners.clone().map(|second| format!("-{}", self.others(first, second))).collect();
        let alone = self.chance(first, &format!("(N-1{named})"), self.count(first, None));
        partners.fold(alone, |sum, second| sum + " + " + &self.pair_chance(first, second))
    }

    /// Writes the model's one command. PRISM checks it for all values of the variables, reachable
    /// or not. So the guard admits only populations of the right size, and the update of a rule
    /// stays in range even where the rule has probability 0.
    fn command(&self, model: &mut Exported) {
        let counts: Vec<_> = self.protocol.state_ids().map(|state| self.state(state)).collect();
        model.line(format!("\n  [] {} = N ->", sum(&counts, "0")));
        for &(id, rule) in &self.rules {
            let states: std::collections::BTreeSet<_> =
                rule.left.iter().chain(rule.right.iter()).map(|(state, _)| state).collect();
            let updates = states.into_iter().filter_map(|state| {
                let count = self.state(state);
                match rule.right.count(state) as i64 - rule.left.count(state) as i64 {
                    0 => None,
                    gain @ 1.. => Some(format!("({count}'=min(N,{count}+{gain}))")),
                    loss => Some(format!("({count}'=max(0,{count}{loss}))")),
                }
            });
            model.line(format!("    p{id} : {} +", updates.collect::<Vec<_>>().join(" & ")));
        }
        model.line("    max(0.0, 1-busy) : true;");
    }

    fn labels(&self, model: &mut Exported) {
        model.line("label \"silent\" = busy=0;");
        for (output, holders) in self.protocol.states_by_output().iter() {
            let counts: Vec<_> = holders.iter().map(|&state| self.state(state)).collect();
            model.line(format!("label {} = {}=N;", self.consensus(output), sum(&counts, "0")));
        }
    }

    /// The label of a consensus, with its quotes.
    fn consensus(&self, output: Output) -> String {
        format!("\"consensus{}\"", self.output(output))
    }

    fn stable(&self, output: Output) -> String {
        format!("P>=1 [ G {} ]", self.consensus(output))
    }

    fn properties(&self, input: &Input, model: &mut Exported) {
        model.line("// Properties:\n// \"interactions\": R=? [ F \"silent\" ]");
        for output in self.protocol.output_ids() {
            let (name, stable) = (self.output(output), self.stable(output));
            model.line(format!("// \"output{name}\": P=? [ F {stable} ]"));
        }
        if let Some(claimed) = self.protocol.claimed_output(input) {
            model.line(format!("// \"correct\": P>=1 [ F {} ]", self.stable(claimed)));
        }
        for (number, assertion) in (1..).zip(&self.protocol.assertions) {
            let mut atoms = assertion.formulas().flat_map(|formula| formula.atoms());
            if atoms.any(|atom| *atom == SetAtom::Named(NamedSet::Initial)) {
                let lost = format!("the set `initial`; assertion {number} is left out");
                model.leave_out("a PRISM model of one input", &[(true, &lost)]);
            } else {
                let property = self.property(&assertion.for_input(input));
                model.line(format!("// \"assertion{number}\": {property}"));
            }
        }
    }

    /// Spells an assertion as a property. In a finite chain, what every fair run does happens with
    /// probability 1.
    fn property(&self, assertion: &Assertion) -> String {
        let set = self.set_formula(&assertion.set);
        let condition = assertion.condition.as_ref().map(|it| self.set_formula(it));
        let condition = condition.unwrap_or_default();
        match assertion.modality {
            Modality::Always => format!("P>=1 [ G ({set}) ]"),
            Modality::Reachable => format!("P>0 [ F ({set}) ]"),
            Modality::EventuallyAlways => format!("P>=1 [ F P>=1 [ G ({set}) ] ]"),
            Modality::AlwaysEventually => format!("P>=1 [ G P>0 [ F ({set}) ] ]"),
            Modality::Eventually => format!("P>=1 [ F ({set}) ]"),
            Modality::LeadsTo => format!("P>=1 [ G (({condition}) => P>=1 [ F ({set}) ]) ]"),
            Modality::Until => format!("P>=1 [ ({condition}) U ({set}) ]"),
        }
    }
}

/// The ordered pairs that a rule of one or two agents matches.
fn pairs(rule: &Rule) -> Vec<(StateId, Option<StateId>)> {
    let states: Vec<_> = rule.left.iter().map(|(state, _)| state).collect();
    match (rule.shape(), &states[..]) {
        (Shape::Observation(step), _) => vec![(step.source, step.observed)],
        (_, &[one, other]) => vec![(one, Some(other)), (other, Some(one))],
        (_, both) => both.iter().map(|&state| (state, Some(state))).collect(),
    }
}

/// Spells a sum. A long one is grouped in parentheses, since PRISM recurses as deep as a chain of
/// additions is long.
fn sum(terms: &[String], zero: &str) -> String {
    match terms.len() {
        0 => zero.into(),
        1..=LONGEST_SUM => terms.join(" + "),
        _ => {
            let groups = terms.chunks(LONGEST_SUM).map(|group| format!("({})", group.join(" + ")));
            sum(&groups.collect::<Vec<_>>(), zero)
        }
    }
}

/// Spells a name as an identifier. It starts with the name's position, so names stay distinct when
/// their other characters are dropped.
fn identifier(position: String, name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).fold(position, |name, word| name + "_" + word)
}

impl Notation for PrismModel<'_> {
    const HAS_CHAINS: bool = false;
    const SYMBOLS: &'static [(&'static str, &'static str)] =
        &[("and", "&"), ("or", "|"), ("not ", "!"), ("==", "=")];

    fn protocol(&self) -> &Protocol {
        self.protocol
    }

    fn state(&self, state: StateId) -> String {
        identifier(format!("s{}", state.index()), self.protocol.state_name(state))
    }

    fn variable(&self, variable: VariableId) -> String {
        self.state(self.protocol.inputs.variable(variable).state)
    }

    /// Spells an output as the end of an identifier.
    fn output(&self, output: Output) -> String {
        match self.protocol.output_value(output) {
            OutputValue::Number(number) => number.to_string().replace('-', "_minus"),
            OutputValue::Name(name) => identifier(format!("_{}", output.index()), &name),
        }
    }

    fn named_set(&self, set: NamedSet) -> String {
        match set {
            NamedSet::Initial => "\"initial\"".into(),
            NamedSet::Silent => "\"silent\"".into(),
            NamedSet::Consensus(output) => self.consensus(output),
            NamedSet::Stable(output) => format!("({})", self.stable(output)),
        }
    }

    fn absolute(&self, term: &str) -> String {
        format!("max({term}, -({term}))")
    }

    fn division(&self, Division { dividend, is_remainder, divisor }: Division) -> String {
        let by = divisor.abs();
        match (is_remainder, divisor < 0) {
            (true, _) => format!("mod(mod({dividend}, {by}) + {by}, {by})"),
            (false, false) => format!("floor({dividend}/{by})"),
            (false, true) => format!("(-floor({dividend}/{by}))"),
        }
    }
}
