//! A law of growth in words.

use crate::report::simulation::numbers::rounded;
use crate::simulate::growth::{Fit, Law};

const DIGITS: usize = 3;

/// Its name for programs.
pub fn key(law: Law) -> &'static str {
    match law {
        Law::Log => "log n",
        Law::LogSquared => "log^2 n",
        Law::Linear => "n",
        Law::LinearLog => "n log n",
        Law::Square => "n^2",
        Law::Power(_) => "power",
    }
}

/// `n log n`, in the variable `n`.
pub fn name(law: Law, n: &str) -> String {
    function(law, n, "log", '^')
}

/// `2.01 ln n + 1.1`. A free exponent comes last, after the character `raised`.
pub fn formula(fit: &Fit, n: &str, raised: char) -> String {
    let offset = match fit.offset {
        0.0 => String::new(),
        ..0.0 => format!(" − {}", rounded(-fit.offset, DIGITS)),
        _ => format!(" + {}", rounded(fit.offset, DIGITS)),
    };
    let factor = Some(rounded(fit.factor, DIGITS) + " ").filter(|factor| factor != "1 ");
    format!("{}{}{offset}", factor.unwrap_or_default(), function(fit.law, n, "ln", raised))
}

/// To two decimals, and never `-0.00`.
pub fn exponent(exponent: f64) -> String {
    format!("{:.2}", (exponent * 100.0).round() / 100.0 + 0.0)
}

fn function(law: Law, n: &str, log: &str, raised: char) -> String {
    match law {
        Law::Log => format!("{log} {n}"),
        Law::LogSquared => format!("{log}² {n}"),
        Law::Linear => n.into(),
        Law::LinearLog => format!("{n} {log} {n}"),
        Law::Square => format!("{n}²"),
        Law::Power(power) => format!("{n}{raised}{}", exponent(power)),
    }
}
