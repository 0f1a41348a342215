//! How a time grows with n: the law that fits some measurements best.
//!
//! The times of a sweep span powers of ten, so every fit makes the relative errors small.

use super::statistics::student_quantile;

/// More freedom always fits a little better. A law with an added constant counts as better only if
/// its error is this many times smaller, and the free power needs the second factor.
const HANDICAP_OF_OFFSET: f64 = 1.5;
const HANDICAP_OF_POWER: f64 = 2.0;
/// Errors below this are rounding, and do not tell laws apart.
const LEAST_ERROR: f64 = 1e-9;
/// Any law of two constants goes through two points.
const FEWEST_POINTS: usize = 3;

/// A function of n. Logarithms are natural.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Log,
    LogSquared,
    Linear,
    LinearLog,
    Square,
    Power(f64),
}

/// The time `factor × law(n) + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub law: Law,
    pub factor: f64,
    pub offset: f64,
    /// The standard deviation of the measurements around it, as a share of each.
    pub error: f64,
}

/// Every law, fitted to the same measurements.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// The best comes first. There are none for two measurements.
    pub fits: Vec<Fit>,
    /// That of the free power, with its 95% interval.
    pub exponent: f64,
    pub exponent_interval: Option<[f64; 2]>,
}

impl Law {
    fn at(self, n: f64) -> f64 {
        match self {
            Self::Log => n.ln(),
            Self::LogSquared => n.ln().powi(2),
            Self::Linear => n,
            Self::LinearLog => n * n.ln(),
            Self::Square => n * n,
            Self::Power(exponent) => n.powf(exponent),
        }
    }
}

impl Fit {
    pub fn at(&self, n: f64) -> f64 {
        self.factor * self.law.at(n) + self.offset
    }

    fn new(law: Law, factor: f64, offset: f64, points: &[[f64; 2]]) -> Self {
        let fit = Self { law, factor, offset, error: 0.0 };
        let constants = 1 + usize::from(offset != 0.0 || matches!(law, Law::Power(_)));
        let squares: f64 = points.iter().map(|&[n, time]| (fit.at(n) / time - 1.0).powi(2)).sum();
        Self { error: (squares / (points.len() - constants) as f64).sqrt(), ..fit }
    }

    /// The lower, the better.
    fn score(&self) -> f64 {
        let handicap = match self.law {
            Law::Power(_) => HANDICAP_OF_POWER,
            _ if self.offset != 0.0 => HANDICAP_OF_OFFSET,
            _ => 1.0,
        };
        self.error.max(LEAST_ERROR) * handicap
    }

    /// The better of a multiple of the law, and one with a constant added.
    fn of(law: Law, points: &[[f64; 2]]) -> Self {
        let ratios = || points.iter().map(|&[n, time]| law.at(n) / time);
        let factor = ratios().sum::<f64>() / ratios().map(|ratio| ratio * ratio).sum::<f64>();
        let multiple = Self::new(law, factor, 0.0, points);

        let line = Line::through(points.iter().map(|&[n, time]| [law.at(n), time, time.powi(-2)]));
        let shifted = Self::new(law, line.slope, line.intercept, points);
        // Where the constant makes up most of every time, the law is not what has been measured.
        let leads = points.iter().any(|&[n, _]| line.slope * law.at(n) >= line.intercept.abs());
        if leads && shifted.score() < multiple.score() { shifted } else { multiple }
    }
}

impl Growth {
    /// Whether a measurement can be fitted: n and the time have positive logarithms and ratios.
    fn can_use([n, time]: [f64; 2]) -> bool {
        n >= 2.0 && time > 0.0
    }

    /// Fits pairs of n and a time, with a different n in each. `None` if too few can be used.
    pub fn of(points: impl IntoIterator<Item = [f64; 2]>) -> Option<Self> {
        let points: Vec<_> = points.into_iter().filter(|&point| Self::can_use(point)).collect();
        if points.len() < 2 {
            return None;
        }
        let line = Line::through(points.iter().map(|&[n, time]| [n.ln(), time.ln(), 1.0]));
        if points.len() < FEWEST_POINTS {
            return Some(Self { fits: Vec::new(), exponent: line.slope, exponent_interval: None });
        }
        let power = Fit::new(Law::Power(line.slope), line.intercept.exp(), 0.0, &points);
        let laws = [Law::Log, Law::LogSquared, Law::Linear, Law::LinearLog, Law::Square];
        let all = laws.into_iter().map(|law| Fit::of(law, &points)).chain([power]);
        let mut fits: Vec<_> = all.filter(|fit| fit.error.is_finite()).collect();
        fits.sort_by(|one, other| one.score().total_cmp(&other.score()));

        let freedom = points.len() - 2;
        let margin = student_quantile(freedom) * (line.misfit / freedom as f64).sqrt();
        let exponent_interval = Some([line.slope - margin, line.slope + margin]);
        Some(Self { fits, exponent: line.slope, exponent_interval })
    }
}

/// A straight line by least squares.
struct Line {
    slope: f64,
    intercept: f64,
    /// The squares of the residuals, over those of the distances of x from its mean.
    misfit: f64,
}

impl Line {
    /// Each point is x, y and a weight.
    fn through(points: impl Iterator<Item = [f64; 3]> + Clone) -> Self {
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            points.clone().map(|[x, y, weight]| weight * term(x, y)).sum()
        };
        let weight = sum(&|_, _| 1.0);
        let (mean_x, mean_y) = (sum(&|x, _| x) / weight, sum(&|_, y| y) / weight);
        let spread = sum(&|x, _| (x - mean_x).powi(2));
        let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread;
        let intercept = mean_y - slope * mean_x;
        Self { slope, intercept, misfit: sum(&|x, y| (y - slope * x - intercept).powi(2)) / spread }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nine times from 100 to a million agents, each off by up to `noise`.
    fn fitted(time: impl Fn(f64) -> f64, noise: f64) -> Growth {
        let errors = [0.3, -1.0, 0.6, 0.1, -0.4, 1.0, -0.7, 0.2, -0.1];
        let sizes = (4..).map(|halves| 10_f64.powf(f64::from(halves) / 2.0));
        Growth::of(sizes.zip(errors).map(|(n, error)| [n, time(n) * (1.0 + noise * error)]))
            .unwrap()
    }

    #[test]
    fn each_law_is_told_from_the_others_with_and_without_a_constant() {
        for law in [Law::Log, Law::LogSquared, Law::Linear, Law::LinearLog, Law::Square] {
            for offset in [0.0, 4.0, -6.0] {
                for noise in [0.0, 0.01] {
                    let best = fitted(|n| 3.0 * law.at(n) + offset, noise).fits[0];
                    assert_eq!(best.law, law, "{offset} {noise}");
                    assert!((best.factor / 3.0 - 1.0).abs() <= 3.0 * noise + 1e-9, "{best:?}");
                    assert!(best.error <= noise + 1e-9, "{best:?}");
                }
            }
        }
    }

    #[test]
    fn what_follows_no_named_law_is_a_power() {
        for exponent in [0.0, 0.5, 1.5, -1.0] {
            let growth = fitted(|n| 7.0 * n.powf(exponent), 0.03);
            let [low, high] = growth.exponent_interval.unwrap();
            assert_eq!(growth.fits[0].law, Law::Power(growth.exponent));
            assert!(low < exponent && exponent < high && high - low < 0.02, "{growth:?}");
        }
    }

    #[test]
    fn two_points_give_a_slope_and_no_law() {
        let growth = Growth::of([[1.0, 1.0], [10.0, 2.0], [20.0, 0.0], [30.0, 18.0]]).unwrap();
        assert!((growth.exponent - 2.0).abs() < 1e-12 && growth.fits.is_empty(), "{growth:?}");
    }
}
