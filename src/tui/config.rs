//! `config.toml`: the theme, the keys and the budgets.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fmt, slice};

use anyhow::anyhow;
use clap::ValueEnum;
use etcetera::BaseStrategy;
use serde::Deserialize;
use serde::de::value::StrDeserializer;

use super::keymap::{Action, Key, Keymap};
use super::theme::{Palette, Theme};
use crate::diagnostic::{Problem, Problems, printable, quote};
use crate::load::Source;
use crate::syntax::toml::{self, Entry, Value, ValueKind, keyed, recognise};
use crate::syntax::typography::{is_blank, plain};

const SETTINGS: &[&str] = &["theme", "ascii", "mouse", "budgets", "keys"];
const BUDGETS: &[&str] = &["timeout", "max_memory"];
/// Other names for keys, and the explorer's own.
const KEY_NAMES: [(&str, &str); 10] = [
    ("escape", "Esc"),
    ("return", "Enter"),
    ("del", "Delete"),
    ("ins", "Insert"),
    ("pageup", "PgUp"),
    ("pagedown", "PgDn"),
    ("pgdown", "PgDn"),
    ("spacebar", "Space"),
    ("backtab", "Shift-Tab"),
    ("shifttab", "Shift-Tab"),
];

type Read<'a, T = ()> = Result<T, Problem<'a>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub theme: Theme,
    pub mouse: bool,
    pub keymap: Keymap,
    pub timeout: Option<Duration>,
    /// In megabytes.
    pub max_memory: Option<u32>,
}

impl Default for Config {
    fn default() -> Self {
        let (theme, keymap) = (Theme::default(), Keymap::default());
        Self { theme, mouse: true, keymap, timeout: None, max_memory: None }
    }
}

impl Config {
    /// Reads the given file, or else the one in the platform's folder if there is one.
    pub fn read(given: Option<&Path>) -> anyhow::Result<Self> {
        let usual = || usual_path().filter(|path| !matches!(path.try_exists(), Ok(false)));
        let Some(path) = given.map(Path::to_owned).or_else(usual) else {
            return Ok(Self::default());
        };
        let Source { name, text } = Source::read(&path)?;
        Self::parse(&text)
            .map_err(|problem| anyhow!("{}:{}", printable(&name), worded(&text, problem)))
    }

    fn parse(text: &str) -> Read<'_, Self> {
        let entries = toml::parse(text)?;
        refuse_misplaced(&entries, SETTINGS)?;
        let mut config = Self::default();
        for (key, value) in keyed(&entries, SETTINGS, "setting")? {
            match key {
                "theme" => config.theme.palette = palette(value)?,
                "ascii" => config.theme.ascii = truth(key, value)?,
                "mouse" => config.mouse = truth(key, value)?,
                "budgets" => config.read_budgets(value)?,
                _ => config.keymap = keymap(value)?,
            }
        }
        Ok(config)
    }

    fn read_budgets<'a>(&mut self, section: &Value<'a>) -> Read<'a> {
        let budgets = match &section.kind {
            // The short form, `budgets = [60, 1024]`.
            ValueKind::List(values) if values.len() <= BUDGETS.len() => {
                BUDGETS.iter().copied().zip(values).collect()
            }
            ValueKind::Text(_)
            | ValueKind::Integer(_)
            | ValueKind::List(_)
            | ValueKind::Table(_) => settings_of(section, "budgets", BUDGETS, "budget")?,
        };
        for (key, value) in budgets {
            let digits = value.digits().unwrap_or_default();
            if key == "timeout" {
                let seconds = digits.parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
                let wrong = || value.is_not(key, "a positive number of seconds, such as 60 or 0.5");
                self.timeout = Some(seconds.filter(|time| !time.is_zero()).ok_or_else(wrong)?);
            } else {
                let wrong =
                    || value.is_not(key, "a positive whole number of megabytes, such as 1024");
                self.max_memory =
                    Some(digits.parse().ok().filter(|&size| size > 0).ok_or_else(wrong)?);
            }
        }
        Ok(())
    }
}

fn usual_path() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("iotui").join("config.toml"))
}

/// Words a problem on one line, which starts with the number of the line that it is about.
fn worded<'a>(text: &'a str, problem: Problem<'a>) -> String {
    let mut problems = Problems::new(text);
    problems.add(problem);
    let mut diagnostic = problems.into_diagnostics().remove(0);
    let line = diagnostic.place.take().map_or(1, |place| place.line);
    format!("{line}: {diagnostic}")
}

/// Returns the entries of a section, each under the known key that it spells.
fn settings_of<'v, 'a>(
    section: &'v Value<'a>,
    name: &str,
    known: &[&'static str],
    noun: &str,
) -> Read<'a, Vec<(&'static str, &'v Value<'a>)>> {
    let ValueKind::Table(entries) = &section.kind else {
        return Err(section.is_not(name, &format!("lines of its own under `[{name}]`")));
    };
    refuse_misplaced(entries, known)?;
    keyed(entries, known, noun)
}

/// Refuses a key that is not among those `expected` here, but belongs in another part of the file.
fn refuse_misplaced<'a>(entries: &[Entry<'a>], expected: &[&str]) -> Read<'a> {
    let homes = [
        (SETTINGS, "at the top, before any `[section]`"),
        (BUDGETS, "under `[budgets]`"),
        (action_names(), "under `[keys]`"),
    ];
    for entry in entries.iter().filter(|entry| recognise(&entry.key, expected).is_none()) {
        if let Some((_, home)) =
            homes.iter().find(|(keys, _)| recognise(&entry.key, keys).is_some())
        {
            return Err(Problem::error(entry.at, format!("{} belongs {home}", quote(&entry.key))));
        }
    }
    Ok(())
}

fn palette<'a>(value: &Value<'a>) -> Read<'a, Palette> {
    let name = match &value.kind {
        // The long form, `[theme.dark]`.
        ValueKind::Table(entries) if entries.len() == 1 && entries[0].value.text().is_none() => {
            Some(entries[0].key.as_str())
        }
        ValueKind::Text(_) | ValueKind::Integer(_) | ValueKind::List(_) | ValueKind::Table(_) => {
            value.text()
        }
    };
    name.and_then(|name| Palette::from_str(name.trim_matches(is_blank), true).ok())
        .ok_or_else(|| value.is_not("theme", "`auto`, `dark`, `light` or `mono`"))
}

fn truth<'a>(key: &str, value: &Value<'a>) -> Read<'a, bool> {
    match value.text().map(|text| text.trim_matches(is_blank).to_lowercase()).as_deref() {
        Some("true" | "yes" | "on" | "1") => Ok(true),
        Some("false" | "no" | "off" | "0") => Ok(false),
        _ => Err(value.is_not(key, "`true` or `false`")),
    }
}

fn keymap<'a>(section: &Value<'a>) -> Read<'a, Keymap> {
    let written = settings_of(section, "keys", action_names(), "action")?;
    let bindings: Vec<_> = written
        .into_iter()
        .filter_map(|(name, keys)| Some((name, action(name).ok()?, keys)))
        .collect();
    let mut keymap = Keymap::default();
    // All are unbound first, so that two actions can trade keys.
    let actions: Vec<_> = bindings.iter().map(|&(_, action, _)| action).collect();
    actions.iter().for_each(|&action| keymap.unbind(action));
    for (name, action, keys) in bindings {
        let keys =
            if let ValueKind::List(keys) = &keys.kind { keys } else { slice::from_ref(keys) };
        for value in keys {
            let text =
                value.text().ok_or_else(|| value.is_not(name, "a key, or a list of keys"))?;
            let bound = key(text).and_then(|key| {
                keymap.release_later_key(key, &actions);
                keymap.bind(action, key)
            });
            bound.map_err(|message| Problem::error(value.at, message))?;
        }
    }
    Ok(keymap)
}

/// Reads a key as the explorer spells it, or else as other programs do: `Ctrl+PageUp`.
fn key(text: &str) -> Result<Key, String> {
    text.parse().or_else(|error| {
        let plain = plain(text);
        let mut parts: Vec<&str> = plain.split(['+', '-']).map(str::trim).collect();
        for part in &mut parts {
            let known = KEY_NAMES.iter().find(|(other, _)| recognise(part, &[other]).is_some());
            *part = known.map_or(*part, |(_, own)| own);
        }
        parts.join("-").parse().map_err(|_: String| error)
    })
}

/// The error for a name that is no action's. It holds the names that are.
#[derive(Debug, thiserror::Error)]
#[error("there is no such action")]
struct NoSuchAction(&'static [&'static str]);

impl serde::de::Error for NoSuchAction {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self(&[])
    }

    fn unknown_variant(_: &str, names: &'static [&'static str]) -> Self {
        Self(names)
    }
}

fn action(name: &str) -> Result<Action, NoSuchAction> {
    Action::deserialize(StrDeserializer::new(name))
}

/// The names of all actions. Serde tells them only in its error for a name that is none.
fn action_names() -> &'static [&'static str] {
    action("").err().map_or(&[], |NoSuchAction(names)| names)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../docs/config.sample.toml");

    #[test]
    fn the_sample_states_the_defaults_and_every_action() {
        assert_eq!(Config::parse(SAMPLE).unwrap(), Config::default());
        let mut keymap = Keymap::default();
        let listed = action_names().iter().filter(|name| SAMPLE.contains(&format!("\n{name} = ")));
        listed.for_each(|name| keymap.unbind(action(name).unwrap()));
        assert!(keymap.is_empty());
    }

    #[test]
    fn a_users_binding_wins_over_the_default_key_of_a_later_action() {
        let keymap = Config::parse("[keys]\nback = 'u'").unwrap().keymap;
        assert_eq!(keymap.action("u".parse().unwrap()), Some(Action::Back));
        assert!(keymap.keys(Action::Why).is_empty());
        assert!(Config::parse("[keys]\nwhy = 'u'\nback = 'u'").is_err());
    }

    #[test]
    fn two_actions_can_trade_keys() {
        let config = Config::parse("[keys]\nrun = 'q'\nquit = ['r', 'ctrl-X']").unwrap();
        let action = |key: &str| config.keymap.action(key.parse().unwrap());
        assert_eq!(action("q"), Some(Action::Run));
        assert_eq!([action("r"), action("Ctrl-x")], [Some(Action::Quit); 2]);
    }

    #[test]
    fn every_way_of_typing_means_the_same() {
        let plain = "theme = 'dark'\nmouse = false\n[budgets]\ntimeout = 1.5\nmax_memory = 1024\n\
                     [keys]\npage_up = ['Ctrl-PgUp', '3']";
        for (from, to) in [
            (" = ", "\u{a0}=\u{202f}"),
            ("\n", "\u{200b}\n\u{a0}"),
            ("'dark'", "“dark”"),
            ("'dark'", "‘dark’"),
            ("'dark'", "\"dark”"),
            ("'dark'", "' DARK '"),
            ("'dark'", "Dark # it's late"),
            ("'dark'", "{ dark = {} }"),
            ("theme", "Theme"),
            ("false", "False"),
            ("false", "'no'"),
            ("[budgets]", "[BUDGETS]"),
            ("1.5", "\"1.5\""),
            ("1024", "\"1024\""),
            ("1024", "0x400"),
            ("1024", "1_024"),
            ("max_memory", "max-memory"),
            ("[budgets]\ntimeout = 1.5\nmax_memory = 1024", "budgets = [1.5, 1024]"),
            ("page_up", "PageUp"),
            ("Ctrl-PgUp", "ctrl+Page Up"),
            ("'3'", "3"),
        ] {
            let typed = plain.replace(from, to);
            assert_eq!(Config::parse(&typed).unwrap(), Config::parse(plain).unwrap(), "{typed}");
        }
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (text, words) in [
            ("ascii = true\ntheme = 'pink'", "2: `theme` takes `auto`, `dark`"),
            ("\n\ncolour = true", "3: there is no setting `colour`; the settings are `theme`"),
            ("ascii\u{a0}= True\nmouse = maybe", "2: `mouse` takes `true` or `false`, not `maybe`"),
            ("ascii = true\nASCII = true", "2: `ascii` is given twice"),
            ("ascii = true\nascii = true", "2: `ascii` is given twice"),
            ("\ntheme: dark", "2: expected `=`"),
            ("\ntheme = \"dark", "2: this quotation never ends"),
            ("\ntheme =", "2: expected a value"),
            ("timeout = 5", "1: `timeout` belongs under `[budgets]`"),
            ("[keys]\ntheme = 'dark'", "2: `theme` belongs at the top"),
            ("[key]", "1: there is no setting `key`; did you mean `keys`?"),
            ("[keys]\nnxt = 'n'", "2: there is no action `nxt`; did you mean `next`?"),
            ("[keys]\nnext = 'Spcae'", "2: \"Spcae\" is no key"),
            ("[keys]\nnext = [['n']]", "2: `next` takes a key, or a list of keys"),
            ("[keys]\nmap = 'M'\nnext = 'q'", "3: q is already the key for \"quit\""),
            ("[keys]\nnext = 'Ctrl-C'", "2: Ctrl-c cannot be bound"),
            ("[budgets]\ntimeout = -1", "2: `timeout` takes a positive number"),
            ("[budgets]\ntimeout = 1,5", "2: `timeout` takes a positive number"),
            ("[budgets]\n\nmax_memory = 0", "3: `max_memory` takes a positive whole number"),
            ("[budgets]\nmax_memory = 1.000", "2: `max_memory` takes a positive whole number"),
            ("[budgets]\nmax_memory = 2 GB", "2: `max_memory` takes a positive whole number"),
        ] {
            let message = worded(text, Config::parse(text).unwrap_err());
            assert!(message.starts_with(words), "{text}: {message}");
        }
    }

    #[test]
    fn a_file_saved_as_utf16_reads_like_any_other() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let units = "\u{feff}ascii = true\rmouse = false".encode_utf16();
        std::fs::write(&file, units.flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
        let config = Config::read(Some(file.path())).unwrap();
        assert_eq!((config.theme.ascii, config.mouse), (true, false));
    }
}
