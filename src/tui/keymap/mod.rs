//! Keys, what they do, and where. Dispatch, the help and the hint bar all read these tables.

mod key;

pub use key::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Next,
    Fire,
    Enter,
    Run,
    Back,
    Cancel,
    Counterexample,
    Map,
    Sandbox,
    Query,
    Remove,
    Play,
    Faster,
    Slower,
    Input,
    AxisAcross,
    AxisDown,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    NextPane,
    PreviousPane,
    Filter,
    Zoom,
    Edit,
    Write,
    Open,
    Diagnostics,
    Help,
    Quit,
}

/// What fills the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Steps,
    Counterexample,
    Map,
    Sandbox,
    Picker,
    Diagnostics,
    Help,
}

const DEFAULT_KEYS: &[(Action, &[&str])] = &[
    (Action::Next, &["Space", "n"]),
    (Action::Fire, &["t"]),
    (Action::Enter, &["Enter"]),
    (Action::Run, &["r"]),
    (Action::Back, &["b", "Backspace"]),
    (Action::Cancel, &["Esc"]),
    (Action::Counterexample, &["c"]),
    (Action::Map, &["m"]),
    (Action::Sandbox, &["s"]),
    (Action::Query, &[":"]),
    (Action::Remove, &["Delete", "D"]),
    (Action::Play, &["p"]),
    (Action::Faster, &["+", "="]),
    (Action::Slower, &["-"]),
    (Action::Input, &["i"]),
    (Action::AxisAcross, &["x"]),
    (Action::AxisDown, &["y"]),
    (Action::Up, &["Up", "k"]),
    (Action::Down, &["Down", "j"]),
    (Action::Left, &["Left", "h"]),
    (Action::Right, &["Right", "l"]),
    (Action::PageUp, &["PgUp"]),
    (Action::PageDown, &["PgDn"]),
    (Action::First, &["g", "Home"]),
    (Action::Last, &["G", "End"]),
    (Action::NextPane, &["Tab"]),
    (Action::PreviousPane, &["Shift-Tab"]),
    (Action::Filter, &["/"]),
    (Action::Zoom, &["z"]),
    (Action::Edit, &["e"]),
    (Action::Write, &["w"]),
    (Action::Open, &["o"]),
    (Action::Diagnostics, &["d"]),
    (Action::Help, &["?"]),
    (Action::Quit, &["q"]),
];

/// What an action does on some screens: a word for the hint bar, if it belongs there, and a line
/// for the help.
#[derive(Debug)]
pub struct Meaning {
    screens: &'static [Screen],
    pub action: Action,
    pub hint: &'static str,
    pub help: &'static str,
}

const fn on(
    screens: &'static [Screen],
    action: Action,
    hint: &'static str,
    help: &'static str,
) -> Meaning {
    Meaning { screens, action, hint, help }
}

const MEANINGS: &[Meaning] = {
    use Screen::{Counterexample, Diagnostics, Help, Map, Picker, Sandbox, Steps};
    let views: &[Screen] = &[Steps, Counterexample, Map, Sandbox];
    let files: &[Screen] = &[Steps, Counterexample, Map, Sandbox, Diagnostics];
    let all: &[Screen] = &[Steps, Counterexample, Map, Sandbox, Picker, Diagnostics, Help];
    &[
        on(&[Steps], Action::Next, "round", "one round, or the next step"),
        on(&[Steps], Action::Fire, "fire", "fire only the selected rule"),
        on(&[Steps], Action::Enter, "finish", "finish this step"),
        on(&[Steps], Action::Run, "run all", "run to the verdict"),
        on(&[Steps], Action::Back, "back", "go back one round"),
        on(&[Steps], Action::Counterexample, "counterexample", "the counterexample"),
        on(&[Steps], Action::Query, "query", "a query, set or assert"),
        on(&[Steps], Action::Map, "map", "the map of inputs"),
        on(&[Steps], Action::Sandbox, "sandbox", "the sandbox"),
        on(&[Steps], Action::Remove, "", "remove the selected query"),
        on(&[Steps], Action::Cancel, "", "stop work, filter or zoom"),
        on(&[Counterexample], Action::Next, "forward", "one interaction forward"),
        on(&[Counterexample], Action::Back, "back", "one interaction back"),
        on(&[Counterexample], Action::Play, "play", "play or pause"),
        on(&[Counterexample], Action::Enter, "next mark", "to the next marked step"),
        on(&[Counterexample], Action::Edit, "edit rule", "edit the file at this rule"),
        on(&[Counterexample], Action::Cancel, "close", "back to the steps"),
        on(&[Counterexample], Action::Sandbox, "sandbox", "go on by hand from here"),
        on(&[Counterexample], Action::Counterexample, "", "the next counterexample"),
        on(&[Map], Action::Enter, "sandbox", "open this cell in the sandbox"),
        on(&[Map], Action::AxisAcross, "across", "another input across"),
        on(&[Map], Action::AxisDown, "down", "another input down"),
        on(&[Map], Action::Input, "go to input", "go to an input"),
        on(&[Map], Action::Sandbox, "", "open this cell in the sandbox"),
        on(&[Sandbox], Action::Enter, "fire", "fire the selected rule"),
        on(&[Sandbox], Action::Fire, "", "fire the selected rule"),
        on(&[Sandbox], Action::Next, "random", "fire one rule at random"),
        on(&[Sandbox], Action::Play, "play", "run at random, or pause"),
        on(&[Sandbox], Action::Back, "undo", "undo one firing"),
        on(&[Sandbox], Action::Input, "population", "type another population"),
        on(&[Sandbox], Action::Run, "restart", "back to the start"),
        on(&[Map, Sandbox], Action::Cancel, "close", "close this view"),
        on(&[Counterexample, Sandbox], Action::Faster, "", "play faster"),
        on(&[Counterexample, Sandbox], Action::Slower, "", "play slower"),
        on(&[Map, Sandbox], Action::Counterexample, "", "the counterexample"),
        on(&[Counterexample, Sandbox], Action::Map, "", "the map of inputs"),
        on(&[Counterexample, Map, Sandbox], Action::Query, "", "a query, set or assert"),
        on(&[Picker], Action::Enter, "open", "open this protocol"),
        on(&[Picker], Action::Filter, "filter", "filter the list"),
        on(&[Diagnostics], Action::Edit, "edit", "edit the file"),
        on(&[Diagnostics], Action::Query, "", "set a parameter"),
        on(&[Picker, Diagnostics, Help], Action::Cancel, "close", "close this view"),
        on(&[Steps, Map, Sandbox], Action::Edit, "edit", "edit the file"),
        on(views, Action::Write, "write", "write as text or LaTeX"),
        on(views, Action::Diagnostics, "", "the file's warnings"),
        on(files, Action::Open, "", "open another protocol"),
        on(&[Steps, Counterexample, Sandbox], Action::NextPane, "", "next pane"),
        on(&[Steps, Counterexample, Sandbox], Action::PreviousPane, "", "previous pane"),
        on(&[Steps, Counterexample, Sandbox], Action::Filter, "", "filter the pane"),
        on(&[Steps, Counterexample, Sandbox], Action::Zoom, "", "zoom the pane"),
        on(all, Action::Up, "", "up"),
        on(all, Action::Down, "", "down"),
        on(&[Steps], Action::Left, "", "an earlier round"),
        on(&[Steps], Action::Right, "", "a later round"),
        on(&[Counterexample, Map], Action::Left, "", "left"),
        on(&[Counterexample, Map], Action::Right, "", "right"),
        on(all, Action::PageUp, "", "a page up"),
        on(all, Action::PageDown, "", "a page down"),
        on(all, Action::First, "", "to the first"),
        on(all, Action::Last, "", "to the last"),
        on(all, Action::Help, "help", "this help"),
        on(all, Action::Quit, "quit", "quit"),
    ]
};

/// What can be done on a screen, the most useful first.
pub fn meanings(screen: Screen) -> impl Iterator<Item = &'static Meaning> {
    MEANINGS.iter().filter(move |meaning| meaning.screens.contains(&screen))
}

/// No key comes twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Keymap(Vec<(Action, Vec<Key>)>);

impl Default for Keymap {
    fn default() -> Self {
        let key = |name: &&str| name.parse().expect("the default keys are well spelled");
        Self(
            DEFAULT_KEYS
                .iter()
                .map(|&(action, keys)| (action, keys.iter().map(key).collect()))
                .collect(),
        )
    }
}

impl Keymap {
    pub fn action(&self, key: Key, screen: Screen) -> Option<Action> {
        self.owner(key).filter(|&action| meanings(screen).any(|meaning| meaning.action == action))
    }

    pub fn keys(&self, action: Action) -> &[Key] {
        self.0.iter().find(|(own, _)| *own == action).map_or(&[], |(_, keys)| keys)
    }

    /// The key to name when a sentence speaks of an action.
    pub fn name(&self, action: Action) -> String {
        self.keys(action).first().map_or_else(|| "(no key)".into(), Key::to_string)
    }

    pub fn unbind(&mut self, action: Action) {
        self.0.iter_mut().filter(|(own, _)| *own == action).for_each(|(_, keys)| keys.clear());
    }

    /// Adds a key to an action, or says why it is taken.
    pub fn bind(&mut self, action: Action, key: Key) -> Result<(), String> {
        if [Key::INTERRUPT, Key::SUSPEND].contains(&key) {
            return Err(format!("{key} cannot be bound: Ctrl-c always quits and Ctrl-z suspends"));
        }
        if let Some(owner) = self.owner(key) {
            let help = MEANINGS.iter().find(|meaning| meaning.action == owner);
            let help = help.map_or("", |meaning| meaning.help);
            return Err(format!("{key} is already the key for \"{help}\"; give that another one"));
        }
        self.0.iter_mut().filter(|(own, _)| *own == action).for_each(|(_, keys)| keys.push(key));
        Ok(())
    }

    #[cfg(test)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|(_, keys)| keys.is_empty())
    }

    fn owner(&self, key: Key) -> Option<Action> {
        self.0.iter().find(|(_, keys)| keys.contains(&key)).map(|&(action, _)| action)
    }
}
