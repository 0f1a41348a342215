//! How often the rules of a reaction network fire.

use super::{Configuration, Count, Rule, StateId, Weight};

/// Beyond so many agents of one state, the binomial is worked out from logarithms.
const MOST_FACTORS: Count = 64;

impl Rule {
    /// The rate constant, in a reaction network.
    pub fn rate(&self) -> f64 {
        self.chance.weight.map_or(1.0, Weight::get)
    }

    /// How often the rule fires in a unit of time by mass action: k · Π C(count, multiplicity) /
    /// V^(m−1) for m agents on the left. It is 0 only if the rule is not enabled, and never infinite.
    #[inline]
    pub fn propensity(&self, counts: impl Fn(StateId) -> Count, volume: f64) -> f64 {
        let mut propensity = self.rate() * volume;
        for (state, needed) in self.left.iter() {
            let count = counts(state);
            if count < needed {
                return 0.0;
            } else if needed > MOST_FACTORS {
                propensity = times_many_ways(propensity, [count, needed], volume);
                continue;
            }
            for taken in 0..needed {
                propensity *= (count - taken) as f64 / ((taken + 1) as f64 * volume);
            }
        }
        // A sum over all rules must stay finite too.
        propensity.clamp(f64::MIN_POSITIVE, 1e300)
    }
}

/// `product` · C(n, k) / V^k. It is not inlined, or its logarithms would be taken for every rule.
#[cold]
#[inline(never)]
fn times_many_ways(product: f64, [n, k]: [Count; 2], volume: f64) -> f64 {
    (product.ln() + ln_binomial(n, k) - k as f64 * volume.ln()).exp()
}

/// ln C(n, k), by Stirling's series for the large factorials.
fn ln_binomial(n: Count, k: Count) -> f64 {
    let ln_factorial = |n: Count| match n as f64 {
        _ if n <= 64 => (2..=n).map(|factor| (factor as f64).ln()).sum(),
        x => {
            let correction = 1.0 / (12.0 * x) - 1.0 / (360.0 * x.powi(3));
            x * x.ln() - x + (std::f64::consts::TAU * x).ln() / 2.0 + correction
        }
    };
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}

impl Configuration {
    /// The volume of a reaction network that starts here, unless another is given.
    pub fn default_volume(&self) -> f64 {
        self.agents().max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use crate::load::parsed;

    #[test]
    fn a_rule_of_many_agents_has_the_rate_that_its_factors_give() {
        for (needed, count) in [(64, 200), (65, 65), (65, 200), (300, 1_000)] {
            let protocol = parsed(&format!("reactions; {needed} a -> b [k = 3]"));
            let factors =
                (0..needed).map(|taken| (count - taken) as f64 / (taken + 1) as f64 / 7.0);
            let expected = 3.0 * 7.0 * factors.product::<f64>();
            let found = protocol.rules[0].propensity(|_| count, 7.0);
            assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
            assert_eq!(protocol.rules[0].propensity(|_| needed - 1, 7.0), 0.0);
        }
    }
}
