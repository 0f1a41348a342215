//! How many marked agents there are in a sample taken without replacement.
//!
//! `rand_distr` has this distribution, but when the mean is small its set-up takes time linear
//! in the population, and otherwise it subtracts logarithms of factorials, which have few digits
//! to spare at 10¹². This is the ratio-of-uniforms method, with no factorial in it.

use rand::RngExt;
use rand::distr::OpenClosed01;

use super::Random;
use crate::protocol::Count;

/// 2√(2/e) and 3 − 2√(3/e), which make the hat wide enough for all parameters.
const HAT_SCALE: f64 = 1.715_527_769_921_413_5;
const HAT_MARGIN: f64 = 0.898_916_162_058_898_8;
/// This close to the mode, multiplying is quicker than taking logarithms.
const SHORT_DISTANCE: f64 = 4.0;

/// Draws how many of `taken` agents are marked, when `marked` of `all` agents are.
#[inline]
pub fn hypergeometric(all: Count, marked: Count, taken: Count, random: &mut Random) -> Count {
    let (few_marked, few_taken) = (marked.min(all - marked), taken.min(all - taken));
    let mut found = match few_marked.min(few_taken) {
        0 => 0,
        _ => Hypergeometric::new(all, few_marked, few_taken).draw(random),
    };
    if few_marked != marked {
        found = few_taken - found;
    }
    if few_taken != taken {
        found = marked - found;
    }
    found
}

/// A hypergeometric distribution in which at most half are marked and at most half are taken, so
/// that its least value is zero.
struct Hypergeometric {
    marked: f64,
    taken: f64,
    /// All, less the marked and the taken.
    rest: f64,
    mode: f64,
    centre: f64,
    width: f64,
}

impl Hypergeometric {
    #[inline]
    fn new(all: Count, marked: Count, taken: Count) -> Self {
        let [all, marked, taken] = [all, marked, taken].map(|count| count as i64 as f64);
        let share = marked / all;
        let variance = taken * share * (1.0 - share) * (all - taken) / (all - 1.0);
        Self {
            marked,
            taken,
            rest: all - marked - taken,
            mode: whole((taken + 1.0) * (marked + 1.0) / (all + 2.0)),
            centre: taken * share + 0.5,
            width: HAT_SCALE * (variance + 0.5).sqrt() + HAT_MARGIN,
        }
    }

    #[inline]
    fn draw(&self, random: &mut Random) -> Count {
        let beyond = self.marked.min(self.taken) + 1.0;
        loop {
            let height: f64 = random.sample(OpenClosed01);
            let point = self.centre + self.width * (random.random::<f64>() - 0.5) / height;
            if (0.0..beyond).contains(&point) && self.reaches(whole(point), height * height) {
                return point as i64 as Count;
            }
        }
    }

    /// P(x + 1) / P(x), as a numerator and a denominator.
    #[inline]
    fn slope(&self, x: f64) -> (f64, f64) {
        ((self.marked - x) * (self.taken - x), (x + 1.0) * (self.rest + x + 1.0))
    }

    /// Whether P(x) / P(mode) is at least `level`.
    #[inline]
    fn reaches(&self, x: f64, level: f64) -> bool {
        if (x - self.mode).abs() > SHORT_DISTANCE {
            let (estimate, error) = self.log_ratio(x);
            let lead = estimate - level.ln();
            if lead.abs() > error {
                return lead > 0.0;
            }
        }
        self.reaches_step_by_step(x, level)
    }

    /// ln(P(x) / P(mode)) by the midpoint rule, and a bound on the error of that.
    #[inline]
    fn log_ratio(&self, x: f64) -> (f64, f64) {
        let distance = x - self.mode;
        let (up, down) = self.slope((x + self.mode - 1.0) / 2.0);
        // The second derivative of the slope's logarithm is at most 2 / room² in size.
        let room = x.min(self.mode).min(self.marked.min(self.taken) - x.max(self.mode)) + 1.0;
        let midpoint_error = distance * distance / (12.0 * room * room);
        // ln(up / down) = 2 artanh z, which is within |z|³ of 2z as long as |z| ≤ 1/2.
        let z = (up - down) / (up + down);
        let series_error = if z.abs() <= 0.5 { z.abs().powi(3) } else { f64::INFINITY };
        (distance * 2.0 * z, distance.abs() * (midpoint_error + series_error))
    }

    fn reaches_step_by_step(&self, x: f64, level: f64) -> bool {
        let (mut at, mut ratio) = (self.mode, 1.0);
        while at != x && ratio >= level {
            if at < x {
                let (up, down) = self.slope(at);
                ratio *= up / down;
                at += 1.0;
            } else {
                at -= 1.0;
                let (up, down) = self.slope(at);
                ratio *= down / up;
            }
        }
        ratio >= level
    }
}

/// Rounds a number that is not negative down. `f64::floor` is a library call without SSE4.
#[inline]
fn whole(x: f64) -> f64 {
    x as i64 as f64
}

#[cfg(test)]
mod tests {
    use super::super::seeded;
    use super::super::tests::{TRILLION, assert_fits};
    use super::*;

    /// P(x) / P(mode) for every x where that is not negligible, straight from the definition.
    fn ratios(all: Count, marked: Count, taken: Count) -> Vec<(Count, f64)> {
        let (least, most) = ((marked + taken).saturating_sub(all), marked.min(taken));
        let mode = (u128::from(taken + 1) * u128::from(marked + 1) / u128::from(all + 2)) as Count;
        let slope = |x: Count| {
            let down = (x + 1) as f64 * (all + x + 1 - marked - taken) as f64;
            (marked - x) as f64 * (taken - x) as f64 / down
        };
        let walk = |steps: &mut dyn Iterator<Item = (Count, f64)>| -> Vec<_> {
            let products = steps.scan(1.0, |ratio, (x, factor)| {
                *ratio *= factor;
                Some((x, *ratio))
            });
            products.take_while(|&(_, ratio)| ratio > 1e-30).collect()
        };
        let mut ratios = walk(&mut (least..mode).rev().map(|x| (x, 1.0 / slope(x))));
        ratios.reverse();
        ratios.push((mode, 1.0));
        ratios.extend(walk(&mut (mode..most).map(|x| (x + 1, slope(x)))));
        ratios
    }

    const EXTREMES: [[Count; 3]; 8] = [
        [1_000, 400, 300],
        [1_000_000, 333_333, 2_000],
        [1_000_000, 5_000, 2_000],
        [TRILLION, 1_000_000, 1_000_000],
        [TRILLION, 30_000_000, 2_000_000],
        [TRILLION, TRILLION / 2, 2_000_000],
        [TRILLION, 3, TRILLION / 2],
        [TRILLION, TRILLION / 3, 40],
    ];

    #[test]
    fn the_hat_covers_the_law_and_the_estimate_keeps_its_bound() {
        let small = (2..70).flat_map(|all| {
            (1..=all / 2)
                .flat_map(move |marked| (1..=marked).map(move |taken| [all, marked, taken]))
        });
        for [all, marked, taken] in small.chain(EXTREMES) {
            let law = Hypergeometric::new(all, marked, taken);
            for (x, ratio) in ratios(all, marked, taken) {
                let x = x as f64;
                let reach = (x - law.centre).abs().max((x + 1.0 - law.centre).abs());
                assert!(reach * ratio.sqrt() <= law.width / 2.0, "{all} {marked} {taken} at {x}");
                if x != law.mode {
                    let (estimate, error) = law.log_ratio(x);
                    assert!((estimate - ratio.ln()).abs() <= error, "{all} {marked} {taken} {x}");
                }
            }
        }
    }

    #[test]
    fn draws_follow_the_law_from_two_agents_to_a_trillion() {
        let mirrored =
            [[2, 1, 1], [10, 7, 8], [50, 45, 9], [TRILLION, TRILLION - 900_000, 3_000_000]];
        let mut random = seeded(1, 0);
        for [all, marked, taken] in EXTREMES.into_iter().chain(mirrored) {
            let ratios = ratios(all, marked, taken);
            let sum: f64 = ratios.iter().map(|(_, ratio)| ratio).sum();
            let mut cells: Vec<_> = ratios.iter().map(|(_, ratio)| (0, ratio / sum)).collect();
            for _ in 0..200_000 {
                let found = hypergeometric(all, marked, taken, &mut random);
                cells[(found - ratios[0].0) as usize].0 += 1;
            }
            assert_fits(cells, &format!("{taken} from {marked} of {all}"));
        }
    }
}
