//! A user's texts and names in LaTeX, whatever characters they have.

use crate::diagnostic::printable;
use crate::syntax::spelling;

/// Characters that LaTeX has only as commands of math mode.
const MATH: &[(&str, &[&str])] = &[
    (
        "αβγδεζηθικλ",
        &[
            "alpha",
            "beta",
            "gamma",
            "delta",
            "varepsilon",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
        ],
    ),
    (
        "μνξπρστυφχψω",
        &[
            "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "varphi", "chi", "psi",
            "omega",
        ],
    ),
    (
        "ΓΔΘΛΞΠΣΦΨΩ",
        &["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"],
    ),
    ("≤≥≠∧∨¬∞→⊥⊤", &["leq", "geq", "neq", "wedge", "vee", "neg", "infty", "to", "bot", "top"]),
    ("∅∈∉⊆∪∩×·", &["emptyset", "in", "notin", "subseteq", "cup", "cap", "times", "cdot"]),
];

/// Escapes any text for LaTeX's text mode.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '<' => escaped.push_str("\\textless{}"),
            '>' => escaped.push_str("\\textgreater{}"),
            '|' => escaped.push_str("\\textbar{}"),
            '"' => escaped.push_str("\\texttt{\"}"),
            // Braces keep these from forming ligatures or starting an optional argument.
            '[' | ']' | '`' => escaped.extend(['{', character, '}']),
            '-' | '\'' if escaped.ends_with(character) => escaped.extend(['{', '}', character]),
            _ if is_latin(character) => escaped.push(character),
            _ => escaped.push_str(&match math_command(character) {
                Some(command) => format!("\\ensuremath{{\\{command}}}"),
                None => format!("{{[U+{:04X}]}}", u32::from(character)),
            }),
        }
    }
    escaped
}

/// The name of a state, a variable or a rule, for math mode. Indices become a subscript.
pub fn name(name: &str) -> String {
    let indexed = name.strip_suffix(']').and_then(|name| name.split_once('['));
    let (stem, subscript) = match indexed.filter(|_| spelling::is_bare(name)) {
        Some((stem, indices)) => (stem, format!("_{{{indices}}}")),
        None => (name, String::new()),
    };
    if stem.len() == 1 && stem.starts_with(|only: char| only.is_ascii_alphabetic()) {
        format!("{stem}{subscript}")
    } else {
        format!("\\textit{{{}}}{subscript}", escape(stem))
    }
}

fn is_latin(character: char) -> bool {
    character.is_ascii() || ('À'..='ÿ').contains(&character) && !"ÐÞðþ×÷".contains(character)
}

/// Whether basic LaTeX has a glyph for a character.
pub fn has_glyph(character: char) -> bool {
    is_latin(character) || math_command(character).is_some()
}

fn math_command(character: char) -> Option<&'static str> {
    let mut pairs =
        MATH.iter().flat_map(|(characters, commands)| characters.chars().zip(*commands));
    pairs.find(|&(known, _)| known == character).map(|(_, &command)| command)
}
