//! The explorer's flags and `config.toml`, tried in a pseudo-terminal.

use std::collections::BTreeMap;
use std::fs;
use std::time::Duration;

use portable_pty::CommandBuilder;
use tempfile::TempDir;
use vt100::{Color, MouseProtocolMode};

use crate::pty::Pty;
use crate::{IOTUI, fixtures};

/// Every setting and every action, with its default.
const SAMPLE: &str = include_str!("fixtures/config.toml");
const COLUMNS: u16 = 120;
const ROWS: u16 = 50;

/// Each key that has a name, with what a terminal sends for it.
const NAMED_KEYS: [(&str, &str); 30] = [
    ("Space", " "),
    ("Enter", "\r"),
    ("Esc", "\x1b"),
    ("Tab", "\t"),
    ("Shift-Tab", "\x1b[Z"),
    ("Backspace", "\x7f"),
    ("Delete", "\x1b[3~"),
    ("Insert", "\x1b[2~"),
    ("Up", "\x1b[A"),
    ("Down", "\x1b[B"),
    ("Left", "\x1b[D"),
    ("Right", "\x1b[C"),
    ("PgUp", "\x1b[5~"),
    ("PgDn", "\x1b[6~"),
    ("Home", "\x1b[H"),
    ("End", "\x1b[F"),
    ("F1", "\x1bOP"),
    ("F2", "\x1bOQ"),
    ("F3", "\x1bOR"),
    ("F4", "\x1bOS"),
    ("F5", "\x1b[15~"),
    ("F6", "\x1b[17~"),
    ("F7", "\x1b[18~"),
    ("F8", "\x1b[19~"),
    ("F9", "\x1b[20~"),
    ("F10", "\x1b[21~"),
    ("F11", "\x1b[23~"),
    ("F12", "\x1b[24~"),
    ("Ctrl-x", "\x18"),
    ("Alt-x", "\x1bx"),
];

/// The explorer on `flock.pp`, and the folder that holds its settings.
struct Explorer {
    pty: Pty,
    _settings: TempDir,
}

impl Explorer {
    /// Starts it with `config` in the usual place, and waits for its first screen.
    fn open(config: &str, flags: &str) -> Self {
        let settings = tempfile::tempdir().unwrap();
        fs::create_dir(settings.path().join("iotui")).unwrap();
        fs::write(settings.path().join("iotui/config.toml"), config).unwrap();
        let mut command = CommandBuilder::new(IOTUI);
        command.arg("flock.pp");
        command.args(flags.split_whitespace());
        command.cwd(fixtures());
        command.env("XDG_CONFIG_HOME", settings.path());
        command.env_remove("NO_COLOR");
        let mut pty = Pty::spawn(command, COLUMNS, ROWS);
        pty.wait_for("Flock of birds").wait_until("last row", |pty| {
            pty.parser.screen().contents().trim_end().lines().count() == usize::from(ROWS)
        });
        Self { pty, _settings: settings }
    }

    fn text(&self) -> String {
        self.pty.parser.screen().contents()
    }

    fn takes_the_mouse(&self) -> bool {
        self.pty.parser.screen().mouse_protocol_mode() != MouseProtocolMode::None
    }

    /// Tells the theme by the screen's colours, whatever their exact shades.
    fn theme(&self) -> &'static str {
        let screen = self.pty.parser.screen();
        let mut cells = (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column)));
        let has_colours = cells
            .any(|(row, column)| screen.cell(row, column).unwrap().fgcolor() != Color::Default);
        match screen.cell(ROWS / 2, 0).unwrap().bgcolor() {
            Color::Default if has_colours => "auto",
            Color::Default => "mono",
            // The darker half of the grey ramp, and black.
            Color::Idx(0 | 16 | 232..=243) | Color::Rgb(..128, ..128, ..128) => "dark",
            _ => "light",
        }
    }
}

/// The actions of the sample, each with its default keys.
fn default_keys() -> BTreeMap<String, Vec<String>> {
    let sample: toml::Table = SAMPLE.parse().unwrap();
    let list = |keys: &toml::Value| match keys.as_str() {
        Some(key) => vec![key.to_owned()],
        None => keys.clone().try_into().unwrap(),
    };
    let actions = sample["keys"].as_table().unwrap();
    actions.iter().map(|(action, keys)| (action.clone(), list(keys))).collect()
}

/// A Cyrillic letter for each action, so that no default key is among them.
fn other_keys() -> BTreeMap<String, Vec<String>> {
    default_keys().into_keys().zip(('б'..).map(|letter| vec![letter.to_string()])).collect()
}

fn config_with(keys: &BTreeMap<String, Vec<String>>) -> String {
    format!("[keys]\n{}", toml::to_string(keys).unwrap())
}

/// What the help screen says that these keys do: the table cell to the right of them.
fn help_for(pty: &Pty, keys: &[String]) -> Option<String> {
    pty.parser.screen().contents().lines().find_map(|line| {
        let cells = line.trim_matches('│').split("  ").map(str::trim);
        let mut cells = cells.filter(|cell| !cell.is_empty());
        cells.find(|cell| cell.split(' ').take(keys.len()).eq(keys))?;
        cells.next().map(str::to_owned)
    })
}

#[test]
fn the_sample_loads_and_states_the_defaults() {
    for (config, flags) in [("", ""), (SAMPLE, ""), ("theme = 'mono'", "--config config.toml")] {
        let mut explorer = Explorer::open(config, flags);
        assert_eq!(explorer.theme(), "auto");
        assert!(explorer.takes_the_mouse() && !explorer.text().is_ascii());
        explorer.pty.press("r").wait_for(" correct").press("q");
        explorer.pty.wait_until("end", |pty| pty.child.try_wait().unwrap().is_some());
        assert!(explorer.pty.child.wait().unwrap().success());
    }
}

#[test]
fn each_theme_is_chosen_by_the_file_or_by_a_flag_that_wins() {
    for (theme, other) in [("auto", "dark"), ("dark", "light"), ("light", "mono"), ("mono", "auto")]
    {
        assert_eq!(Explorer::open(&format!("theme = '{theme}'"), "").theme(), theme);
        let by_flag = Explorer::open(&format!("theme = '{other}'"), &format!("--theme {theme}"));
        assert_eq!(by_flag.theme(), theme);
    }
}

#[test]
fn ascii_and_the_mouse_can_be_set() {
    assert!(Explorer::open("ascii = true", "").text().is_ascii());
    assert!(Explorer::open("ascii = false", "--ascii").text().is_ascii());
    assert!(!Explorer::open("mouse = false", "").takes_the_mouse());
}

#[test]
fn budgets_stop_the_steps() {
    for (config, flags, limit) in [
        ("[budgets]\ntimeout = 0.000001", "", "time limit"),
        ("[budgets]\nmax_memory = 1", "", "memory limit"),
        ("[budgets]\ntimeout = 600", "--timeout 0.000001", "time limit"),
        ("[budgets]\nmax_memory = 1024", "--max-memory 1 --engine diagram", "memory limit"),
    ] {
        let mut explorer = Explorer::open(config, &format!("-p n=1000 {flags}"));
        explorer.pty.wait_for("n = 1000").press("\r\r\r").wait_for(limit);
    }
}

/// An action is the same as in the release if the help describes the key that the file gives it in
/// the same words as its released default keys.
#[test]
fn every_action_keeps_its_name_and_its_default_keys() {
    let (defaults, others) = (default_keys(), other_keys());
    let on_map = ["input", "axis_across", "axis_down"];
    let in_sandbox = ["play", "faster", "slower"];
    let on_steps: Vec<&str> = (defaults.keys().map(String::as_str))
        .filter(|action| !on_map.contains(action) && !in_sandbox.contains(action))
        .collect();
    for (path, actions) in [
        (&["help"][..], &on_steps[..]),
        (&["map", "help"], &on_map),
        (&["map", "sandbox", "help"], &in_sandbox),
    ] {
        let mut usual = Explorer::open("", "");
        let mut rebound = Explorer::open(&config_with(&others), "");
        for &action in path {
            usual.pty.press(&defaults[action][0]);
            rebound.pty.press(&others[action][0]);
        }
        for &action in actions {
            rebound.pty.wait_until(&format!("help for `{action}`"), |rebound| {
                while usual.pty.read(Duration::ZERO) {}
                let help = help_for(&usual.pty, &defaults[action]);
                help.is_some() && help == help_for(rebound, &others[action])
            });
        }
    }
}

#[test]
fn every_named_key_can_be_bound() {
    let mut keys = other_keys();
    keys.insert("help".into(), NAMED_KEYS.map(|(name, _)| name.into()).into());
    let mut explorer = Explorer::open(&config_with(&keys), "");
    let shows_help = |pty: &Pty| pty.parser.screen().contents().contains("Help");
    for (name, sent) in NAMED_KEYS {
        explorer.pty.press(sent).wait_until(&format!("help after {name}"), |pty| shows_help(pty));
        explorer.pty.press(&keys["cancel"][0]).wait_until("steps", |pty| !shows_help(pty));
    }
}
