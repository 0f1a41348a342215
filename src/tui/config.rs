//! `config.toml`: the theme, the keys and the budgets.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::anyhow;
use etcetera::BaseStrategy;
use serde::Deserialize;
use toml::Spanned;

use super::keymap::{Action, Keymap};
use super::theme::{Palette, Theme};
use crate::diagnostic::printable;
use crate::load::Source;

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

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    theme: Palette,
    ascii: bool,
    mouse: Option<bool>,
    budgets: Budgets,
    keys: BTreeMap<Action, Spanned<Keys>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Budgets {
    timeout: Option<Spanned<f64>>,
    max_memory: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a key in quotes, or a list of them")]
enum Keys {
    One(String),
    Many(Vec<String>),
}

#[derive(Debug)]
struct Mistake {
    at: Range<usize>,
    message: String,
}

impl Config {
    /// Reads the given file, or else the one in the platform's folder if there is one.
    pub fn read(given: Option<&Path>) -> anyhow::Result<Self> {
        let usual = || usual_path().filter(|path| !matches!(path.try_exists(), Ok(false)));
        let Some(path) = given.map(Path::to_owned).or_else(usual) else {
            return Ok(Self::default());
        };
        let Source { name, text } = Source::read(&path)?;
        let name = printable(&name);
        Self::parse(&text).map_err(|mistake| {
            anyhow!("{name}:{}: {}", mistake.line(&text), printable(&mistake.message))
        })
    }

    fn parse(text: &str) -> Result<Self, Mistake> {
        let written: Written = toml::from_str(text).map_err(|error| Mistake {
            at: error.span().unwrap_or_default(),
            message: error.message().into(),
        })?;
        let seconds = |seconds: Spanned<f64>| {
            let timeout = Duration::try_from_secs_f64(*seconds.get_ref()).ok();
            timeout.filter(|timeout| !timeout.is_zero()).ok_or_else(|| Mistake {
                at: seconds.span(),
                message: "expected a positive number of seconds".into(),
            })
        };
        Ok(Self {
            theme: Theme { palette: written.theme, ascii: written.ascii },
            mouse: written.mouse.unwrap_or(Self::default().mouse),
            keymap: keymap(written.keys)?,
            timeout: written.budgets.timeout.map(seconds).transpose()?,
            max_memory: written.budgets.max_memory.map(NonZeroU32::get),
        })
    }
}

impl Mistake {
    fn line(&self, text: &str) -> usize {
        1 + text.bytes().take(self.at.start).filter(|&byte| byte == b'\n').count()
    }
}

fn usual_path() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("iotui").join("config.toml"))
}

fn keymap(written: BTreeMap<Action, Spanned<Keys>>) -> Result<Keymap, Mistake> {
    let mut keymap = Keymap::default();
    // All are unbound first, so that two actions can trade keys.
    written.keys().for_each(|&action| keymap.unbind(action));
    let mut written: Vec<_> = written.into_iter().collect();
    written.sort_by_key(|(_, keys)| keys.span().start);
    for (action, keys) in written {
        let names = match keys.get_ref() {
            Keys::One(name) => std::slice::from_ref(name),
            Keys::Many(names) => names,
        };
        let bound = names.iter().try_for_each(|name| keymap.bind(action, name.parse()?));
        bound.map_err(|message| Mistake { at: keys.span(), message })?;
    }
    Ok(keymap)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../docs/config.sample.toml");

    #[test]
    fn the_sample_states_the_defaults_and_every_action() {
        assert_eq!(Config::parse(SAMPLE).unwrap(), Config::default());
        let mut keymap = Keymap::default();
        let listed = toml::from_str::<Written>(SAMPLE).unwrap().keys;
        listed.keys().for_each(|&action| keymap.unbind(action));
        assert!(keymap.is_empty());
    }

    #[test]
    fn two_actions_can_trade_keys() {
        let config = Config::parse("[keys]\nrun = 'q'\nquit = ['r', 'ctrl-X']").unwrap();
        let action = |key: &str| config.keymap.action(key.parse().unwrap());
        assert_eq!(action("q"), Some(Action::Run));
        assert_eq!([action("r"), action("Ctrl-x")], [Some(Action::Quit); 2]);
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (text, line, words) in [
            ("ascii = true\ntheme = 'pink'", 2, "expected one of `auto`"),
            ("\n\ncolour = true", 3, "unknown field `colour`"),
            ("[keys]\nnxt = 'n'", 2, "unknown variant `nxt`"),
            ("[keys]\nnext = 'Spcae'", 2, "is no key"),
            ("[keys]\nnext = 3", 2, "a key in quotes"),
            ("[keys]\nmap = 'M'\nnext = 'q'", 3, "already the key for \"quit\""),
            ("[keys]\nnext = 'Ctrl-C'", 2, "cannot be bound"),
            ("[budgets]\ntimeout = -1", 2, "positive number"),
            ("[budgets]\n\nmax_memory = 0", 3, "nonzero"),
        ] {
            let mistake = Config::parse(text).unwrap_err();
            assert_eq!(mistake.line(text), line, "{text}");
            assert!(mistake.message.contains(words), "{mistake:?}");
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
