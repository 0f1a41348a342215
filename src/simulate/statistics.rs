//! Estimates from runs, with 95% confidence intervals.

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

/// Statistics of the lengths of some runs, in interactions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Durations {
    pub mean: f64,
    /// Student's interval for the mean. One run gives none.
    pub interval: Option<[f64; 2]>,
    pub deviation: Option<f64>,
    pub least: Interactions,
    /// The median, which for an even number of runs is the lower of the middle two.
    pub median: Interactions,
    pub most: Interactions,
}

impl Durations {
    /// None if there are no runs.
    pub fn of(mut runs: Vec<Interactions>) -> Option<Self> {
        let (&least, &most) = (runs.iter().min()?, runs.iter().max()?);
        let count = runs.len() as f64;
        let above_least = || runs.iter().map(|&run| (run - least) as f64);
        let excess = above_least().sum::<f64>() / count;
        let squares: f64 = above_least().map(|run| (run - excess).powi(2)).sum();
        let mean = least as f64 + excess;
        let deviation = (runs.len() > 1).then(|| (squares / (count - 1.0)).sqrt());
        let interval = deviation.map(|deviation| {
            let margin = student_quantile(runs.len() - 1) * deviation / count.sqrt();
            [(mean - margin).max(0.0), mean + margin]
        });
        let middle = (runs.len() - 1) / 2;
        let median = *runs.select_nth_unstable(middle).1;
        Some(Self { mean, interval, deviation, least, median, most })
    }
}

/// The 97.5% quantile of Student's distribution, to three digits.
fn student_quantile(freedom: usize) -> f64 {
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
