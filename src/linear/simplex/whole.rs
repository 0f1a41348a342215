//! Recovers the small integers behind floating-point multipliers.

use crate::checker::gcd;

/// A number this much smaller than the largest is taken as 0.
const NEGLIGIBLE: f64 = 1e-11;
/// The relative error that a number may have.
const ERROR: f64 = 1e-10;
/// Floating point holds no integers beyond this with digits to spare.
const LARGEST: f64 = 1e14;

/// Integers without a common divisor that are in about the same proportions as the numbers.
pub fn whole_numbers(numbers: &[f64]) -> Option<Vec<i64>> {
    let largest = numbers.iter().fold(0.0, |largest, number| number.abs().max(largest));
    let is_significant = |number: f64| number.abs() > NEGLIGIBLE * largest;
    let mut sizes: Vec<f64> = numbers.iter().map(|number| number.abs()).collect();
    sizes.retain(|&size| is_significant(size));
    sizes.sort_by(f64::total_cmp);
    let mut scale = 1.0 / sizes.first()?;
    for size in sizes {
        scale *= denominator(size * scale);
        if scale * largest > LARGEST {
            return None;
        }
    }
    let whole = |&number: &f64| if is_significant(number) { (number * scale).round() } else { 0.0 };
    let whole: Vec<i64> = numbers.iter().map(|number| whole(number) as i64).collect();
    let divisor = whole.iter().fold(0, |divisor, number| gcd(divisor, number.unsigned_abs()));
    Some(whole.into_iter().map(|number| number / divisor.max(1) as i64).collect())
}

/// The denominator of the first continued fraction that is close to a positive number.
fn denominator(number: f64) -> f64 {
    let (mut previous, mut current, mut rest) = (0.0, 1.0, number.fract());
    loop {
        let multiple = number * current;
        if (multiple - multiple.round()).abs() <= ERROR * multiple || rest == 0.0 {
            return current;
        }
        (previous, current) = (current, rest.recip().floor() * current + previous);
        rest = rest.recip().fract();
        if !current.is_finite() {
            return f64::INFINITY;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_get_their_least_common_denominator() {
        let numbers = [1.0 / 3.0, -2.0 / 7.0, 1e-17, 0.0, 5.0 + 1e-13];
        assert_eq!(whole_numbers(&numbers), Some(vec![7, -6, 0, 0, 105]));
    }

    #[test]
    fn zeros_have_no_proportions() {
        assert_eq!(whole_numbers(&[0.0, 0.0]), None);
    }
}
