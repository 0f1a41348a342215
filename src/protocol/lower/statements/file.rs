//! A whole `.pp` file. Statements come in any order, so they are sorted by kind and then lowered
//! in the order in which they depend on each other.

use crate::budget::Deadline;
use crate::diagnostic::Problem;
use crate::machine;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::Vocabulary;
use crate::protocol::lower::{Draft, Loaded, all_of, wording};
use crate::syntax::token::TextParser;
use crate::syntax::{self, Keyword, Statement, StatementKind, limits};

/// A file is read so often at most, while its loops over `states` lead to further states.
const MOST_READINGS: usize = 8;

/// The state of lowering one file: its unparsed statements by kind, and the scope that they fill.
pub struct FileLowering<'a> {
    pub scope: Scope<'a>,
    /// For each keyword, the text after it in each of its statements.
    bodies: [Vec<&'a str>; Keyword::COUNT],
    /// The keywords with a statement in error. What depends on them is parsed but not lowered,
    /// since its errors would be mere consequences.
    broken: [bool; Keyword::COUNT],
    has_stopped_lowering: bool,
    pub rules: Vec<&'a str>,
    pub amounts: Vec<&'a str>,
}

/// Reads the text of a `.pp` file. `given` replaces the values of parameters, and names in it that
/// the file does not define are ignored. If `is_reaction_network`, the file is read as if it said
/// `reactions`.
pub fn file(
    text: &str,
    default_title: &str,
    given: &[(String, i64)],
    is_reaction_network: bool,
    deadline: &Deadline,
) -> Loaded {
    // Without a `states` line, a loop over the states may come before the mention of some. The file
    // is then read again, with these known from the start.
    let read = |known: &[_]| {
        let mut file = FileLowering::new(Draft::new(text, default_title, deadline));
        file.up_to_claims(text, given, is_reaction_network, known);
        file
    };
    let mut file = read(&[]);
    for _ in 1..MOST_READINGS {
        if file.early_loop().is_some() {
            let known = file.scope.draft.into_states_with_places();
            file = read(&known);
        }
    }
    if let Some(at) = file.early_loop() {
        let problem = Problem::error(at, "the states are not all known here");
        file.scope.draft.problems.add(problem.help("list them in a `states` line"));
    }
    file.scope.check_probabilities();
    file.claims();
    file.check_unused_definitions();
    file.scope.draft.finish()
}

impl<'a> FileLowering<'a> {
    fn new(draft: Draft<'a>) -> Self {
        Self {
            scope: Scope::new(draft),
            bodies: Default::default(),
            broken: Default::default(),
            has_stopped_lowering: false,
            rules: Vec::new(),
            amounts: Vec::new(),
        }
    }

    /// Lowers everything that can mention a new state. `known` has the states that an earlier
    /// reading found, with their places.
    fn up_to_claims(
        &mut self,
        text: &'a str,
        given: &[(String, i64)],
        is_reaction_network: bool,
        known: &[(String, &'a str)],
    ) {
        let has_fields = syntax::has_fields(text);
        if has_fields {
            self.sort(syntax::statements_over_fields(text));
        } else {
            self.sort(syntax::statements(text));
        }
        self.title();
        self.scheduling(is_reaction_network);
        self.definitions();
        self.parameters(given);
        for (state, at) in known {
            self.scope.draft.declare(state, at);
        }
        if has_fields {
            return self.protocol_with_fields();
        }
        self.states();
        self.inputs();
        let declared = self.scope.mentions.clone();
        let suspects = self.rules(text);
        let mut in_rules = self.scope.mentions.clone();
        in_rules.iter_mut().zip(declared).for_each(|(all, earlier)| *all -= earlier);
        let amounts = self.amounts();
        // From here on, only `output` can add a state.
        self.outputs();
        self.scope.warn_of(&suspects, &in_rules);
        self.default_inputs(amounts);
        self.refuse_ambiguous_definitions();
    }

    /// The place of a loop over `states` that has missed some, as they were mentioned after it.
    fn early_loop(&self) -> Option<&'a str> {
        let Scope { draft, states_looped_over, .. } = &self.scope;
        let (seen, at) = (*states_looped_over)?;
        (seen < draft.states.all().len() && !draft.is_over_limit()).then_some(at)
    }

    fn sort(&mut self, statements: impl Iterator<Item = Statement<'a>>) {
        for statement in statements {
            let draft = &mut self.scope.draft;
            let (list, text) = match syntax::classify(statement) {
                StatementKind::Rule => (&mut self.rules, statement.text),
                StatementKind::Amount => (&mut self.amounts, statement.text),
                StatementKind::Keyword(keyword, body) => (&mut self.bodies[keyword as usize], body),
                StatementKind::Unknown(meant, problem) => {
                    if let Some(keyword) = meant {
                        self.broken[keyword as usize] = true;
                    }
                    draft.problems.add(problem);
                    if draft.has_given_up() {
                        return;
                    }
                    continue;
                }
            };
            if draft.has_room(machine::ensure_room_to_push(list.len(), size_of::<&str>())).is_none()
            {
                return;
            }
            list.push(text);
            let limit = if statement.has_arrow { limits::RULES } else { limits::STATEMENTS };
            if draft.check_limit(limit, list.len(), statement.text).is_none() {
                return;
            }
        }
    }

    pub fn bodies(&self, keyword: Keyword) -> &[&'a str] {
        &self.bodies[keyword as usize]
    }

    pub fn is_broken(&self, keyword: Keyword) -> bool {
        self.broken[keyword as usize]
    }

    pub fn mark_broken(&mut self, keyword: Keyword) {
        self.broken[keyword as usize] = true;
    }

    /// From now on, statements are only parsed. This is for an error that would come back in any
    /// of them, such as a missing definition.
    pub fn stop_lowering(&mut self) {
        self.has_stopped_lowering = true;
    }

    /// Whether statements are no longer lowered. An error in a `param` has that effect too.
    pub fn only_parses(&self) -> bool {
        self.has_stopped_lowering || self.is_broken(Keyword::Param)
    }

    /// Parses and lowers each statement of a keyword.
    pub fn lower<T>(
        &mut self,
        keyword: Keyword,
        mut parser: impl TextParser<'a, T>,
        mut lower: impl FnMut(&mut Scope<'a>, T) -> Option<()>,
    ) {
        let needs_variables =
            matches!(keyword, Keyword::Assume | Keyword::Predicate | Keyword::Computes);
        let lacks_variables = self.is_broken(Keyword::Input) || self.is_broken(Keyword::Start);
        let only_parse = self.only_parses() || needs_variables && lacks_variables;
        for position in 0..self.bodies(keyword).len() {
            if self.scope.draft.has_given_up() {
                return;
            }
            let body = self.bodies(keyword)[position];
            let Some(parsed) = self.scope.draft.parse(body, |input| parser.parse(input)) else {
                return;
            };
            let parsed = parsed.map_err(|error| error.help(help(keyword, body)));
            let tree = self.scope.draft.check(parsed).filter(|_| !only_parse);
            if tree.and_then(|tree| lower(&mut self.scope, tree)).is_none() {
                self.mark_broken(keyword);
            }
        }
    }

    /// Reports an error if the file has a second statement with this keyword.
    pub fn at_most_once(&mut self, keyword: Keyword, help: &str) {
        if let Some(&second) = self.bodies(keyword).get(1) {
            let word = format!("{keyword:?}").to_lowercase();
            let problem = Problem::error(second, format!("this is a second `{word}` statement"));
            self.scope.draft.problems.add(problem.help(help));
        }
    }

    fn title(&mut self) {
        self.at_most_once(Keyword::Protocol, "a file holds one protocol");
        self.lower(Keyword::Protocol, syntax::title, |scope, title| {
            scope.draft.protocol.title = title.into();
            Some(())
        });
    }

    fn states(&mut self) {
        self.scope.declares_on_mention = true;
        self.lower(Keyword::States, syntax::states, |scope, list| {
            scope.each(&list, |scope, name| scope.states(name).map(drop))
        });
        self.scope.declares_on_mention =
            self.bodies(Keyword::States).is_empty() || self.is_broken(Keyword::States);
    }

    fn claims(&mut self) {
        let (mut assumed, mut written) = (Vec::new(), Vec::new());
        self.lower(Keyword::Assume, syntax::conjunction, |scope, parts| {
            assumed.extend(
                scope.all(&parts, |scope, part| scope.formula(part, Vocabulary::Variables))?,
            );
            written.extend(parts);
            Some(())
        });
        if !assumed.is_empty() {
            let (protocol, assumption) = (&mut self.scope.draft.protocol, all_of(assumed));
            protocol.written.conditions.push((assumption.clone(), wording::conjunction(&written)));
            protocol.inputs.assumption = Some(assumption);
        }

        self.claim();

        // A misspelt name in an assertion must not declare a state. After an error it may, since
        // the rule that would have declared it may be the one that failed.
        self.scope.declares_on_mention &= self.scope.draft.problems.has_errors();
        self.lower(Keyword::Assert, syntax::assertion, |scope, assertion| {
            let lowered = scope.assertion(&assertion)?;
            scope.draft.protocol.assertions.push(lowered);
            Some(())
        });
    }
}

/// Returns the help for a statement that cannot be parsed.
fn help(keyword: Keyword, body: &str) -> String {
    if body.lines().skip(1).any(|line| syntax::leading_keyword(line.trim_start()).is_some()) {
        "a line that ends in a comma goes on, so remove the comma before the next statement".into()
    } else {
        keyword.example()
    }
}
