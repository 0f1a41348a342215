//! What follows `--sweep`: a name, and its values as a list of numbers and ranges.

use std::collections::BTreeSet;

use crate::diagnostic::{printable, quote};
use crate::syntax::{self, spelling};

const MOST_VALUES: usize = 1000;
/// A range has two steps for each power of ten, and at least so many.
const FEWEST_STEPS: f64 = 6.0;
const STEPS_PER_DECADE: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct SweptVariable {
    pub name: String,
    /// They rise, and there is one at least.
    pub values: Vec<i64>,
}

pub fn parse(text: &str) -> Result<SweptVariable, String> {
    const EXPECTED: &str = "expected a name and its values, as in n=100..1e6 or n=10,20,50";
    let (name, list) = text.split_once('=').ok_or(EXPECTED)?;
    let name = name.trim();
    if !name.starts_with(spelling::starts_word) || !name.chars().all(spelling::continues_word) {
        return Err(EXPECTED.into());
    }
    let mut values = BTreeSet::new();
    for item in list.split(',') {
        match item.split_once("..") {
            Some((first, last)) => values.extend(spaced_by_ratio(number(first)?, number(last)?)?),
            None => values.extend([number(item)?]),
        }
    }
    if values.len() > MOST_VALUES {
        return Err(format!("over the limit of {MOST_VALUES} values"));
    }
    Ok(SweptVariable { name: name.into(), values: values.into_iter().collect() })
}

fn number(text: &str) -> Result<i64, String> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    if digits.len() >= 3 && digits.starts_with('0') && !digits.contains('.') {
        return Err("a comma separates values; write a thousand as 1000 or 1e3".into());
    }
    let size = syntax::whole(digits, syntax::count).ok().and_then(|size| i64::try_from(size).ok());
    let advice = if digits.contains('.') { "; a file can divide, as in [k = r/10]" } else { "" };
    let problem = || format!("{} is no whole number up to 1e12{advice}", quote(&printable(text)));
    size.map(|size| sign * size).ok_or_else(problem)
}

/// Both ends, and between them values of two significant digits.
fn spaced_by_ratio(first: i64, last: i64) -> Result<Vec<i64>, &'static str> {
    if first > last {
        return Err("this range runs backwards");
    } else if first < 0 {
        return Err(
            "a range is spaced by ratio, so negative values must be listed, as in -2,-1,0..9",
        );
    } else if first == 0 {
        return Ok(
            [vec![0], if last > 0 { spaced_by_ratio(1, last)? } else { Vec::new() }].concat()
        );
    }
    let ratio = last as f64 / first as f64;
    let steps = (STEPS_PER_DECADE * ratio.log10()).round().max(FEWEST_STEPS);
    let between = (1..steps as u32).map(|step| {
        let value = first as f64 * ratio.powf(f64::from(step) / steps);
        // In a narrow range, two digits would not tell the values apart.
        let gap = value * (ratio.powf(steps.recip()) - 1.0);
        let unit = 10_f64.powf((value / 10.0).min(gap).log10().floor()).max(1.0);
        (((value / unit).round() * unit) as i64).clamp(first, last)
    });
    Ok(between.chain([first, last]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_spaced_by_ratio_and_lists_are_sorted() {
        let values = |text| parse(text).unwrap().values;
        assert_eq!(
            values("n=100..1e6"),
            [100, 320, 1_000, 3_200, 10_000, 32_000, 100_000, 320_000, 1_000_000]
        );
        assert_eq!(values("n=2..10"), [2, 3, 4, 6, 8, 10]);
        assert_eq!(values("k=0..3"), [0, 1, 2, 3]);
        assert_eq!(values("n=500..512"), [500, 502, 504, 506, 508, 510, 512]);
        assert_eq!(values("k = 50, -1, 0, 7..7, 2^4, 50"), [-1, 0, 7, 16, 50]);
        for (text, cause) in [
            ("100..200", "a name"),
            ("2n=5", "a name"),
            ("n=", "no whole number"),
            ("n=1.5", "no whole number"),
            ("n=1..1e13", "1e12"),
            ("n=1,000", "comma"),
            ("n=9..2", "backwards"),
            ("n=-1..9", "must be listed"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
