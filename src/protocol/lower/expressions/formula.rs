//! Predicates and sets of configurations.
//!
//! Helpers are kept from being inlined so that the recursive functions have small stack frames.

use super::lookalikes::refuse_lookalikes;
use super::mention::ambiguous;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary, named_set, suggest_set};
use crate::protocol::lower::{all_of, any_of, wording};
use crate::protocol::{
    Assertion, Comparison, Direction, Formula, Modality, NamedSet, Output, OutputValue, Query,
    Relation, SetAtom, StateId, Term, VariableId,
};
use crate::syntax::tree::{
    self, ChainLink, Comprehension, Expression, ExpressionKind, Function, Members, Name, Operator,
    Precedence, operands,
};

/// The atom type of a formula. It lets one procedure lower both predicates, whose atoms compare
/// input variables, and sets of configurations.
pub trait FormulaAtom: Sized {
    type CountedId: CountedId;

    fn compares(comparison: Comparison<Self::CountedId>) -> Self;
    /// Wraps a set as an atom, or returns `None` if this kind of formula has no sets.
    fn set(set: SetAtom) -> Option<Self>;
}

impl FormulaAtom for Comparison<VariableId> {
    type CountedId = VariableId;

    fn compares(comparison: Self) -> Self {
        comparison
    }

    fn set(_: SetAtom) -> Option<Self> {
        None
    }
}

impl FormulaAtom for SetAtom {
    type CountedId = StateId;

    fn compares(comparison: Comparison<StateId>) -> Self {
        Self::Counts(comparison)
    }

    fn set(set: Self) -> Option<Self> {
        Some(set)
    }
}

impl<'a> Scope<'a> {
    pub fn assertion(&mut self, assertion: &tree::Assertion<'a>) -> Option<Assertion> {
        let name = match &assertion.name {
            Some(name) => Some(self.spell(name)?),
            None => None,
        };
        let condition =
            assertion.condition.as_ref().map(|it| self.formula(it, Vocabulary::Assertion));
        let set = self.formula(&assertion.set, Vocabulary::Assertion)?;
        let condition = condition.map_or(Some(None), |lowered| lowered.map(Some))?;
        let (modality, set) = match assertion.modality {
            tree::Modality::Always => (Modality::Always, set),
            tree::Modality::Never => (Modality::Always, set.negated()),
            tree::Modality::Reachable => (Modality::Reachable, set),
            tree::Modality::EventuallyAlways => (Modality::EventuallyAlways, set),
            tree::Modality::AlwaysEventually => (Modality::AlwaysEventually, set),
            tree::Modality::Eventually => (Modality::Eventually, set),
            tree::Modality::LeadsTo => (Modality::LeadsTo, set),
            tree::Modality::Until => (Modality::Until, set),
        };
        Some(Assertion { name, modality, set, condition, written: wording::assertion(assertion) })
    }

    pub fn query(&mut self, whole: &Expression<'a>) -> Option<Query> {
        match &whole.kind {
            ExpressionKind::Chain(Precedence::Subset, part, links) if links.len() == 1 => {
                let sides = [part, &links[0].1].map(|side| self.formula(side, Vocabulary::Query));
                let [part, whole] = sides;
                Some(Query::Inclusion(part?, whole?))
            }
            _ => self.formula(whole, Vocabulary::Query).map(Query::Set),
        }
    }

    /// Lowers a Boolean expression, whose names are looked up in `vocabulary`.
    pub fn formula<A: FormulaAtom>(
        &mut self,
        whole: &Expression<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Formula<A>> {
        self.grow_formula(whole.at)?;
        match &whole.kind {
            ExpressionKind::Apply(name, arguments) if self.set_of_output(name).is_some() => {
                self.applied_set(name, arguments, whole.at)
            }
            _ if self.stands_for_another(whole) => {
                self.unfold(whole, |scope, meant| scope.formula(meant, vocabulary))
            }
            ExpressionKind::Among(term, members) => self.among(term, members, vocabulary, whole.at),
            ExpressionKind::Not(inner) => self.formula(inner, vocabulary).map(Formula::negated),
            ExpressionKind::Chain(
                precedence @ (Precedence::Implies | Precedence::Or | Precedence::And),
                first,
                links,
            ) => self.connective(*precedence, first, links, vocabulary),
            ExpressionKind::Chain(Precedence::Comparison, first, links) => {
                self.comparisons(first, links, vocabulary, whole.at)
            }
            ExpressionKind::Name(name) => self.named_formula(whole, name, vocabulary),
            ExpressionKind::Call(Function::All, items) => {
                self.formulas(items, vocabulary).map(all_of)
            }
            ExpressionKind::Call(Function::Any, items) => {
                self.formulas(items, vocabulary).map(any_of)
            }
            ExpressionKind::Call(
                function
                @ (Function::Pre | Function::Post | Function::PreStar | Function::PostStar),
                items,
            ) => self.image(*function, items, vocabulary, whole.at),
            _ => self.not_a_condition::<A::CountedId, _>(whole, vocabulary),
        }
    }

    #[inline(never)]
    fn connective<A: FormulaAtom>(
        &mut self,
        precedence: Precedence,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        vocabulary: Vocabulary,
    ) -> Option<Formula<A>> {
        let parts =
            self.all(signed_parts(precedence, first, links), |scope, (negated, part)| {
                scope
                    .formula(part, vocabulary)
                    .map(|part| if negated { part.negated() } else { part })
            })?;
        Some(if precedence == Precedence::And { Formula::And(parts) } else { Formula::Or(parts) })
    }

    #[inline(never)]
    fn formulas<A: FormulaAtom>(
        &mut self,
        items: &[Comprehension<'a, Expression<'a>>],
        vocabulary: Vocabulary,
    ) -> Option<Vec<Formula<A>>> {
        let mut parts = Vec::new();
        self.each(items, |scope, item| {
            scope.formula(item, vocabulary).map(|part| parts.push(part))
        })?;
        Some(parts)
    }

    #[inline(never)]
    fn comparisons<A: FormulaAtom>(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Formula<A>> {
        self.draft.check(refuse_lookalikes(links, at))?;
        let terms: Vec<Term<A::CountedId>> =
            self.all(operands(first, links), |scope, term| scope.bounded_term(term, vocabulary))?;
        let mut parts = Vec::with_capacity(links.len());
        for (sides, (operator, _)) in terms.windows(2).zip(links) {
            let (left, right) = (sides[0].clone(), sides[1].clone());
            let comparison = Comparison { left, relation: relation(*operator), right };
            parts.push(self.atom(comparison, vocabulary, at)?);
        }
        Some(all_of(parts))
    }

    /// Lowers `x in {1, 3}` to `x == 1 or x == 3`.
    #[inline(never)]
    fn among<A: FormulaAtom>(
        &mut self,
        term: &Expression<'a>,
        members: &Members<'a>,
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Formula<A>> {
        let mut parts = Vec::new();
        for member in self.members(members)? {
            let Value::Number(number) = member else {
                return self.fail(Problem::error(at, "a count can only be among numbers"));
            };
            self.spend_on(1, term.at)?;
            let (left, right) = (self.bounded_term(term, vocabulary)?, Term::constant(number));
            let comparison = Comparison { left, relation: Relation::Equal, right };
            parts.push(self.atom(comparison, vocabulary, at)?);
        }
        Some(any_of(parts))
    }

    /// Makes a formula of a comparison, if it may stand here.
    fn atom<A: FormulaAtom>(
        &mut self,
        comparison: Comparison<A::CountedId>,
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Formula<A>> {
        if !comparison.fits() {
            return self.fail(Problem::error(at, "the numbers in this comparison grow too large"));
        } else if matches!(vocabulary, Vocabulary::Start | Vocabulary::Query)
            && comparison.thresholds().is_none()
        {
            let help =
                "`start` and queries compare a sum of counts with a constant, as in `a + 2*b >= 5`";
            return self.fail(Problem::error(at, "this is not a counting constraint").help(help));
        }
        self.grow_formula(at)?;
        Some(Formula::Atom(A::compares(comparison)))
    }

    #[inline(never)]
    fn named_formula<A: FormulaAtom>(
        &mut self,
        whole: &Expression<'a>,
        name: &Name<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Formula<A>> {
        if let Some(value) = self.truth(name) {
            return Some(Formula::constant(value));
        }
        let Some(set) = name.bare().and_then(named_set) else {
            return match self.set_meant(name, vocabulary) {
                Some(help) => self.fail(uncompared(name.at).help(help)),
                None => self.not_a_condition::<A::CountedId, _>(whole, vocabulary),
            };
        };
        if vocabulary.has_sets() && self.is_counted(&name.word, vocabulary) {
            return self.fail(ambiguous(name, "a set"));
        }
        // The digit of `stable1` is the value of an output, and not its position.
        let mut numbered =
            |digit: Output| self.output(&OutputValue::Number(digit.index() as i64), name.at);
        let set = match set {
            NamedSet::Consensus(digit) => NamedSet::Consensus(numbered(digit)?),
            NamedSet::Stable(digit) => NamedSet::Stable(numbered(digit)?),
            NamedSet::Initial | NamedSet::Silent => set,
        };
        self.set_atom(set, name.at)
    }

    /// Lowers `consensus(tie)` or `stable(tie)`.
    #[inline(never)]
    fn applied_set<A: FormulaAtom>(
        &mut self,
        function: &Name<'a>,
        arguments: &[Expression<'a>],
        at: &'a str,
    ) -> Option<Formula<A>> {
        let [argument] = arguments else {
            return self
                .fail(Problem::error(at, format!("{} takes one output", quote(function.at))));
        };
        let value = self.output_value(argument)?;
        let output = self.output(&value, at)?;
        self.set_atom(self.set_of_output(function)?(output), at)
    }

    fn set_atom<A: FormulaAtom>(&mut self, set: NamedSet, at: &'a str) -> Option<Formula<A>> {
        let misplaced = || Problem::error(at, "a named set stands only in an assertion or a query");
        self.draft.check(A::set(SetAtom::Named(set)).ok_or_else(misplaced)).map(Formula::Atom)
    }

    /// Returns help for a name that is no set, if it seems to be meant as one.
    fn set_meant(&self, name: &Name<'a>, vocabulary: Vocabulary) -> Option<String> {
        // The paper and the explorer's titles call the initial configurations I.
        let is_initial = name.bare() == Some("I");
        match self.is_counted(&name.word, vocabulary) {
            _ if !vocabulary.has_sets() => None,
            true if is_initial => Some(
                "write `initial` for the initial configurations, or `I >= 1` for the state".into(),
            ),
            false if is_initial => Some("write `initial` for the initial configurations".into()),
            true => None,
            false if self.draft.protocol.is_binary() => suggest_set(name.at),
            false => suggest_set(name.at).map(|help| {
                let is_of_output = help.contains("consensus") || help.contains("stable");
                if is_of_output {
                    "name the output, as in `consensus(tie)` or `stable(2)`".into()
                } else {
                    help
                }
            }),
        }
    }

    /// Refuses an expression that stands where a truth value is needed. The advice to compare it
    /// only helps if it is a valid term, so any error in it comes instead.
    #[inline(never)]
    pub fn not_a_condition<V: CountedId, T>(
        &mut self,
        whole: &Expression<'a>,
        vocabulary: Vocabulary,
    ) -> Option<T> {
        if let ExpressionKind::Chain(Precedence::Subset, ..) = whole.kind {
            let message = "`subset` stands only once, between the two sets of a query";
            return self.fail(Problem::error(whole.at, message));
        }
        self.bounded_term::<V>(whole, vocabulary)?;
        let comparison = quote(&format!("{} >= 1", whole.at));
        self.fail(
            uncompared(whole.at).help(format!("compare it with something, as in {comparison}")),
        )
    }

    /// Lowers `pre`, `post`, `pre*` or `post*` of a set.
    #[inline(never)]
    fn image<A: FormulaAtom>(
        &mut self,
        function: Function,
        items: &[Comprehension<'a, Expression<'a>>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Formula<A>> {
        if vocabulary != Vocabulary::Query {
            let help = "`iotui eval` takes any query; the one assertion `always pre*(S)` is \
                        written `always eventually S`";
            return self
                .fail(Problem::error(at, "`pre` and `post` stand only in a query").help(help));
        }
        let set = match items {
            [only] if only.clauses.is_empty() => Box::new(self.formula(&only.item, vocabulary)?),
            _ => return self.fail(Problem::error(at, "`pre` and `post` take one set")),
        };
        let forward = matches!(function, Function::Post | Function::PostStar);
        let direction = if forward { Direction::Forward } else { Direction::Backward };
        let once = matches!(function, Function::Pre | Function::Post);
        A::set(if once { SetAtom::Step(direction, set) } else { SetAtom::Closure(direction, set) })
            .map(Formula::Atom)
    }
}

/// The parts of a chain, and whether each is negated: `a implies b` is `not a or b`.
pub fn signed_parts<'e, 'a>(
    precedence: Precedence,
    first: &'e Expression<'a>,
    links: &'e [ChainLink<'a>],
) -> impl Iterator<Item = (bool, &'e Expression<'a>)> {
    let rest = links.iter().zip(1..).map(move |((operator, part), position)| {
        let is_premise = precedence == Precedence::Implies && position < links.len();
        (is_premise || *operator == Operator::Without, part)
    });
    std::iter::once((precedence == Precedence::Implies, first)).chain(rest)
}

/// Returns the relation of a comparison operator.
pub fn relation(operator: Operator) -> Relation {
    match operator {
        Operator::Less => Relation::Less,
        Operator::AtMost => Relation::AtMost,
        Operator::NotEqual => Relation::NotEqual,
        Operator::AtLeast => Relation::AtLeast,
        Operator::Greater => Relation::Greater,
        _ => Relation::Equal,
    }
}

/// Returns the value of the word `true` or `false`, and `None` for any other name.
pub fn truth(name: &Name<'_>) -> Option<bool> {
    name.bare()?.to_lowercase().parse().ok()
}

fn uncompared(at: &str) -> Problem<'_> {
    Problem::error(at, format!("expected a condition, found {}", quote(at)))
}
