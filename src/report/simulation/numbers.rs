//! Numbers for people to read.

/// With commas between the thousands.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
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
        assert_eq!(
            [0.0, 0.3, 0.999_99, 0.000_02].map(percent),
            ["0.0%", "30.0%", "99.9990%", "0.002%"]
        );
    }
}
