//! Which key stands for which action. What an action does is up to each screen.

mod key;

pub use key::Key;

/// Something that a key can be bound to. `config.toml` names these in snake case.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, serde::Serialize,
)]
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
    Why,
    Probe,
    Graph,
    Switch,
    ScrollLeft,
    ScrollRight,
    Restart,
    Repair,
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

/// The keys of actions that the first release lacked. A user may have given such a key to another
/// action, and then it stays theirs.
const LATER_KEYS: &[(Action, &[&str])] = &[
    (Action::Why, &["u"]),
    (Action::Probe, &["a"]),
    (Action::Graph, &["v"]),
    (Action::Switch, &["X"]),
    (Action::ScrollLeft, &["H"]),
    (Action::ScrollRight, &["L"]),
    (Action::Restart, &["R"]),
    (Action::Repair, &["f"]),
];

/// The keys of each action. No key comes twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Keymap(Vec<(Action, Vec<Key>)>);

impl Default for Keymap {
    fn default() -> Self {
        let key = |name: &&str| name.parse().expect("the default keys are well spelled");
        let defaults = DEFAULT_KEYS.iter().chain(LATER_KEYS);
        Self(defaults.map(|&(action, keys)| (action, keys.iter().map(key).collect())).collect())
    }
}

impl Keymap {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.0.iter().find(|(_, keys)| keys.contains(&key)).map(|&(action, _)| action)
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

    /// Takes one of the [`LATER_KEYS`] from its action, unless the user has `written` that action's
    /// keys themselves.
    pub fn release_later_key(&mut self, key: Key, written: &[Action]) {
        for (action, keys) in &mut self.0 {
            if LATER_KEYS.iter().any(|(own, _)| own == action) && !written.contains(action) {
                keys.retain(|&own| own != key);
            }
        }
    }

    /// Adds a key to an action, or says why it is taken.
    pub fn bind(&mut self, action: Action, key: Key) -> Result<(), String> {
        if [Key::INTERRUPT, Key::SUSPEND].contains(&key) {
            return Err(format!("{key} cannot be bound: Ctrl-c always quits and Ctrl-z suspends"));
        }
        if let Some(owner) = self.action(key) {
            let name = serde_json::json!(owner);
            return Err(format!("{key} is already the key for {name}; give that another one"));
        }
        self.0.iter_mut().filter(|(own, _)| *own == action).for_each(|(_, keys)| keys.push(key));
        Ok(())
    }

    #[cfg(test)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|(_, keys)| keys.is_empty())
    }
}
