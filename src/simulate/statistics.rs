//! Estimates from runs, with 95% confidence intervals.

use std::cmp::Ordering;

use super::Interactions;

/// The 97.5% quantile of the normal distribution.
const Z: f64 = 1.959_963_984_540_054;

/// Wilson's interval for a probability. Unlike the textbook one it has a width at 0 and at 1.
pub fn share_interval(hits: usize, trials: usize) -> [f64; 2] {
    let lower = |hits: usize| {
        let (hits, trials) = (hits as f64, trials as f64);
        let spread = Z * (hits * (trials - hits) / trials + Z * Z / 4.0).sqrt();
        if hits == 0.0 { 0.0 } else { (hits + Z * Z / 2.0 - spread) / (trials + Z * Z) }
    };
    [lower(hits), 1.0 - lower(trials - hits)]
}

/// A number that a run yields.
pub trait Measurement: Copy + PartialOrd {
    fn as_float(self) -> f64;

    /// The distance from a value that is no greater. It keeps the digits that a float would lose of
    /// either.
    fn above(self, least: Self) -> f64;
}

impl Measurement for Interactions {
    fn as_float(self) -> f64 {
        self as f64
    }

    fn above(self, least: Self) -> f64 {
        self.abs_diff(least) as f64
    }
}

impl Measurement for i128 {
    fn as_float(self) -> f64 {
        self as f64
    }

    fn above(self, least: Self) -> f64 {
        self.abs_diff(least) as f64
    }
}

impl Measurement for f64 {
    fn as_float(self) -> f64 {
        self
    }

    fn above(self, least: Self) -> f64 {
        self - least
    }
}

/// Statistics of one number from each of some runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary<T> {
    pub mean: f64,
    /// Student's interval for the mean, cut at 0 if no value is below. One run gives none.
    pub interval: Option<[f64; 2]>,
    pub deviation: Option<f64>,
    pub least: T,
    /// The median, which for an even number of runs is the lower of the middle two.
    pub median: T,
    pub most: T,
}

/// Statistics of the lengths of some runs, in interactions.
pub type Durations = Summary<Interactions>;

impl<T: Measurement> Summary<T> {
    /// None if there are no runs.
    pub fn of(mut runs: Vec<T>) -> Option<Self> {
        let order = |one: &T, other: &T| one.partial_cmp(other).unwrap_or(Ordering::Equal);
        let least = runs.iter().copied().min_by(order)?;
        let most = runs.iter().copied().max_by(order)?;
        let count = runs.len() as f64;
        let above_least = || runs.iter().map(|run| run.above(least));
        let excess = above_least().sum::<f64>() / count;
        let squares: f64 = above_least().map(|run| (run - excess).powi(2)).sum();
        let mean = least.as_float() + excess;
        let deviation = (runs.len() > 1).then(|| (squares / (count - 1.0)).sqrt());
        let floor = if least.as_float() < 0.0 { f64::NEG_INFINITY } else { 0.0 };
        let interval = deviation.map(|deviation| {
            let margin = student_quantile(runs.len() - 1) * deviation / count.sqrt();
            [(mean - margin).max(floor), mean + margin]
        });
        let middle = (runs.len() - 1) / 2;
        let median = *runs.select_nth_unstable_by(middle, order).1;
        Some(Self { mean, interval, deviation, least, median, most })
    }

    /// The same in another unit, to which `convert` scales a number.
    pub fn converted(&self, convert: impl Fn(f64) -> f64) -> Summary<f64> {
        let [least, median, most] =
            [self.least, self.median, self.most].map(|value| convert(value.as_float()));
        Summary {
            mean: convert(self.mean),
            interval: self.interval.map(|ends| ends.map(&convert)),
            deviation: self.deviation.map(&convert),
            least,
            median,
            most,
        }
    }
}

/// The 97.5% quantile of Student's distribution, to three digits.
pub fn student_quantile(freedom: usize) -> f64 {
    const FIRST: [f64; 6] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447];
    FIRST.get(freedom - 1).copied().unwrap_or_else(|| {
        // The expansion around the normal quantile, in powers of 1 / freedom.
        let terms = [Z, 2.372_271, 2.822_499, 2.555_850];
        terms.iter().rev().fold(0.0, |sum, term| sum / freedom as f64 + term)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: [f64; 2], expected: [f64; 2]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-3), "{found:?}");
    }

    #[test]
    fn share_intervals_have_their_known_values() {
        assert_close(share_interval(3, 10), [0.1078, 0.6032]);
        assert_close(share_interval(0, 10), [0.0, 0.2775]);
        assert_eq!(share_interval(10, 10)[1], 1.0);
    }

    #[test]
    fn quantiles_have_their_known_values() {
        assert_close([7, 10].map(student_quantile), [2.3646, 2.2281]);
        assert_close([30, 1000].map(student_quantile), [2.0423, 1.9623]);
    }

    #[test]
    fn durations_keep_their_spread_beside_a_huge_mean() {
        let small = Durations::of(vec![14, 10, 12]).unwrap();
        assert_eq!((small.mean, small.median, small.deviation), (12.0, 12, Some(2.0)));
        assert_close(small.interval.unwrap(), [7.031, 16.969]);
        let huge = Durations::of([14, 10, 12].map(|run| run + 10_u128.pow(24)).into()).unwrap();
        assert_eq!(huge.deviation, Some(2.0));
    }
}
