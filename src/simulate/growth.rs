//! How a time grows with n: the law that fits some measurements best.
//!
//! The times of a sweep span powers of ten, so every fit makes the relative errors small. Laws are
//! compared by χ², so that one which only follows the noise of the runs does not win.

use super::statistics::student_quantile;

/// More freedom always fits a little better, so it adds this much to χ².
const PRICE_OF_OFFSET: f64 = 4.0;
const PRICE_OF_POWER: f64 = 8.0;
/// A law whose χ² is within this of the best one's is not ruled out.
const CLEAR_LEAD: f64 = 6.0;
/// Errors below this are rounding, and do not tell laws apart.
const LEAST_ERROR: f64 = 1e-9;
/// A law describes nothing if its error is beyond both this and so many times the noise.
const FAIR_ERROR: f64 = 0.05;
const FAIR_MULTIPLE_OF_NOISE: f64 = 2.0;
/// Any law of two constants goes through two points.
const FEWEST_POINTS: usize = 3;

/// The mean time at one value of n.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub n: f64,
    pub time: f64,
    /// It is 0 for an exact mean, and unknown for one run.
    pub standard_error: Option<f64>,
}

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
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fits {
    /// The best comes first. There are none for two measurements.
    pub fits: Vec<Fit>,
    /// The other named laws that the measurements do not rule out.
    pub rivals: Vec<Law>,
    /// Whether even the best law is clearly off.
    pub is_poor: bool,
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

    fn new(law: Law, factor: f64, offset: f64, points: &[Timing]) -> Self {
        let fit = Self { law, factor, offset, error: 0.0 };
        let constants = 1 + usize::from(fit.price() > 0.0);
        Self { error: (fit.squares(points) / (points.len() - constants) as f64).sqrt(), ..fit }
    }

    /// A multiple of the law, and one with a constant added.
    fn of(law: Law, points: &[Timing]) -> impl Iterator<Item = Self> + use<> {
        let ratios = || points.iter().map(|it| law.at(it.n) / it.time);
        let factor = ratios().sum::<f64>() / ratios().map(|ratio| ratio * ratio).sum::<f64>();
        let line = Line::through(points.iter().map(|it| [law.at(it.n), it.time, it.time.powi(-2)]));
        // Where the constant makes up most of every time, the law is not what has been measured.
        let leads = points.iter().any(|it| line.slope * law.at(it.n) >= line.intercept.abs());
        let shifted = leads.then(|| Self::new(law, line.slope, line.intercept, points));
        [Self::new(law, factor, 0.0, points)].into_iter().chain(shifted)
    }

    fn squares(&self, points: &[Timing]) -> f64 {
        points.iter().map(|it| (self.at(it.n) / it.time - 1.0).powi(2)).sum()
    }

    fn price(&self) -> f64 {
        match self.law {
            Law::Power(_) => PRICE_OF_POWER,
            _ if self.offset != 0.0 => PRICE_OF_OFFSET,
            _ => 0.0,
        }
    }
}

impl Fits {
    /// Fits the positive times at n ≥ 1, with a different n in each. `None` if there are not two.
    pub fn of(points: impl IntoIterator<Item = Timing>) -> Option<Self> {
        let points: Vec<_> = points.into_iter().filter(|it| it.n >= 1.0 && it.time > 0.0).collect();
        let line = Line::through(points.iter().map(|it| [it.n.ln(), it.time.ln(), 1.0]));
        let exponent = line.slope;
        if points.len() < FEWEST_POINTS {
            return (points.len() == 2).then(|| Self { exponent, ..Self::default() });
        }
        let variances = points.iter().map(|it| Some((it.standard_error? / it.time).powi(2)));
        let noise = variances.sum::<Option<f64>>().map(|sum| (sum / points.len() as f64).sqrt());

        let power = Fit::new(Law::Power(exponent), line.intercept.exp(), 0.0, &points);
        let (fits, rivals) = ranked(power, &points, noise.unwrap_or(0.0));
        let is_poor = fits.first().zip(noise).is_some_and(|(best, noise)| {
            best.error > FAIR_ERROR.max(FAIR_MULTIPLE_OF_NOISE * noise)
        });

        // A few points may lie closer to a line than their noise warrants.
        let freedom = points.len() - 2;
        let by_misfit = student_quantile(freedom) * (line.misfit / freedom as f64).sqrt();
        let by_noise = student_quantile(usize::MAX) * noise.unwrap_or(0.0);
        let margin = by_misfit.max(by_noise) / line.spread.sqrt();
        let exponent_interval = Some([exponent - margin, exponent + margin]);
        Some(Self { fits, rivals, is_poor, exponent, exponent_interval })
    }
}

/// The best fit of each law from the best on, and the rivals of the first.
fn ranked(power: Fit, points: &[Timing], noise: f64) -> (Vec<Fit>, Vec<Law>) {
    let laws = [Law::Log, Law::LogSquared, Law::Linear, Law::LinearLog, Law::Square];
    let all = laws.into_iter().flat_map(|law| Fit::of(law, points)).chain([power]);
    let mut all: Vec<_> = all.filter(|fit| fit.error.is_finite()).collect();
    // What no law accounts for counts as noise too.
    let least = all.iter().map(|fit| fit.error).fold(f64::MAX, f64::min);
    let variance = noise.max(least).max(LEAST_ERROR).powi(2);
    let score = |fit: &Fit| fit.squares(points) / variance + fit.price();
    all.sort_by(|one, other| score(one).total_cmp(&score(other)));

    let mut fits = Vec::<Fit>::new();
    for fit in all {
        if fits.iter().all(|better| better.law != fit.law) {
            fits.push(fit);
        }
    }
    let is_rival = |fit: &&Fit| fit.law != power.law && score(fit) < score(&fits[0]) + CLEAR_LEAD;
    let rivals = fits.iter().skip(1).filter(is_rival).map(|fit| fit.law).collect();
    (fits, rivals)
}

/// A straight line by least squares.
struct Line {
    slope: f64,
    intercept: f64,
    /// The squares of the residuals, and those of the distances of x from its mean.
    misfit: f64,
    spread: f64,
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
        Self { slope, intercept, misfit: sum(&|x, y| (y - slope * x - intercept).powi(2)), spread }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timings(points: &[[f64; 2]], noise: f64) -> impl Iterator<Item = Timing> {
        points.iter().map(move |&[n, time]| Timing { n, time, standard_error: Some(noise * time) })
    }

    /// Nine times from 100 to a million agents, each off by up to `noise`.
    fn fitted(time: impl Fn(f64) -> f64, noise: f64) -> Fits {
        let errors = [0.3, -1.0, 0.6, 0.1, -0.4, 1.0, -0.7, 0.2, -0.1];
        let sizes = (4..).map(|halves| 10_f64.powf(f64::from(halves) / 2.0));
        let points = sizes.zip(errors).map(|(n, error)| [n, time(n) * (1.0 + noise * error)]);
        Fits::of(timings(&points.collect::<Vec<_>>(), 0.6 * noise)).unwrap()
    }

    #[test]
    fn each_law_is_told_from_the_others_with_and_without_a_constant() {
        for law in [Law::Log, Law::LogSquared, Law::Linear, Law::LinearLog, Law::Square] {
            for offset in [0.0, 4.0, -6.0] {
                for noise in [0.0, 0.01] {
                    let growth = fitted(|n| 3.0 * law.at(n) + offset, noise);
                    let best = growth.fits[0];
                    assert_eq!(best.law, law, "{offset} {noise}");
                    assert!((best.factor / 3.0 - 1.0).abs() <= 3.0 * noise + 1e-9, "{best:?}");
                    assert!(best.error <= noise + 1e-9 && growth.rivals.is_empty(), "{growth:?}");
                }
            }
        }
    }

    #[test]
    fn what_follows_no_named_law_is_a_power() {
        for exponent in [0.0, 0.5, 1.5, -1.0] {
            let growth = fitted(|n| 7.0 * n.powf(exponent), 0.03);
            let [low, high] = growth.exponent_interval.unwrap();
            assert_eq!((growth.fits[0].law, growth.is_poor), (Law::Power(growth.exponent), false));
            assert!(low < exponent && exponent < high && high - low < 0.02, "{growth:?}");
        }
        assert!(fitted(|n| 2.0 + n.ln().sin(), 0.03).is_poor);
    }

    /// These are means of the voter model, which takes linear time. They happen to bend upwards.
    #[test]
    fn a_law_that_follows_the_noise_does_not_win() {
        let points = [[10.0, 4.627], [22.0, 10.33], [46.0, 23.95], [100.0, 55.81]];
        let growth = Fits::of(timings(&points, 0.16)).unwrap();
        assert_eq!((growth.fits[0].law, &growth.rivals[..]), (Law::Linear, &[Law::LinearLog][..]));
        assert!(growth.exponent_interval.unwrap()[0] < 1.0, "{growth:?}");
    }

    #[test]
    fn two_points_give_a_slope_and_no_law() {
        let points = [[0.0, 1.0], [10.0, 2.0], [20.0, 0.0], [30.0, 18.0]];
        let growth = Fits::of(timings(&points, 0.0)).unwrap();
        assert!((growth.exponent - 2.0).abs() < 1e-12 && growth.fits.is_empty(), "{growth:?}");
        assert_eq!(Fits::of(timings(&points[..3], 0.0)), None);
    }
}
