//! Numbers for people to read.

/// The significant digits of a figure from runs, and of one from the Markov chain.
pub const SAMPLED_DIGITS: usize = 4;
pub const EXACT_DIGITS: usize = 10;

/// With commas between the thousands.
pub fn grouped(number: impl ToString) -> String {
    let number = number.to_string();
    let digits = number.trim_start_matches('-');
    let mut text = String::from(&number[..number.len() - digits.len()]);
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// To so many significant digits, with an exponent if it is very large or very small.
pub fn rounded(number: f64, digits: usize) -> String {
    if number == 0.0 {
        return "0".into();
    } else if number < 0.0 {
        return format!("-{}", rounded(-number, digits));
    }
    if !(1e-4..1e9).contains(&number) {
        let text = format!("{number:.*e}", digits - 1);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.'));
    }
    let decimals = (digits as f64 - 1.0 - number.log10().floor()) as usize;
    let text = format!("{number:.decimals$}");
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    match fraction.trim_end_matches('0') {
        "" => grouped(whole),
        fraction => format!("{}.{fraction}", grouped(whole)),
    }
}

pub fn at_least(is_lower_bound: bool, number: String) -> String {
    if is_lower_bound { format!("at least {number}") } else { number }
}

/// `1.5 to 2.5`, or no text if there is no interval.
pub fn interval(ends: Option<[f64; 2]>, show: impl Fn(f64) -> String) -> String {
    ends.map(|ends| ends.map(show).join(" to ")).unwrap_or_default()
}

/// Never rounds a share to none or to all.
pub fn percent(share: f64) -> String {
    let nearest_end = 100.0 * share.min(1.0 - share);
    let decimals = if nearest_end > 0.0 { (-nearest_end.log10()).ceil().max(1.0) } else { 1.0 };
    format!("{:.*}%", decimals as usize, 100.0 * share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well_at_every_size() {
        let shown = [0.0, 1e-7, 0.012_345_6, 50.921_4, 81.0, 1_234.56, 27_631_021.4, 4.2e24];
        let expected = ["0", "1e-7", "0.01235", "50.92", "81", "1,235", "27,631,021", "4.2e24"];
        assert_eq!(shown.map(|number| rounded(number, 4)), expected);
        assert_eq!([grouped(-123_456), rounded(-1_234.56, 5)], ["-123,456", "-1,234.6"]);
        assert_eq!(
            [0.0, 0.3, 0.999_99, 0.000_02].map(percent),
            ["0.0%", "30.0%", "99.9990%", "0.002%"]
        );
    }
}
