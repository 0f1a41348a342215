//! An axis: its range, and round numbers along it.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::report::simulation::numbers::rounded;

/// What follows this in a label is an exponent. Users' text never has a control character.
pub const RAISED: char = '\u{1}';
/// An axis has about so many steps at most.
const MOST_STEPS: f64 = 7.0;
/// The room left at an end, as a share of the length, so that no mark lies on the frame.
const PADDING: f64 = 0.04;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Logarithmic,
}

impl Scale {
    /// The value at this share of the way from one end to the other.
    pub fn between(self, [from, to]: [f64; 2], share: f64) -> f64 {
        match self {
            _ if share == 1.0 => to,
            Self::Linear => from + (to - from) * share,
            Self::Logarithmic => from * (to / from).powf(share),
        }
    }

    /// The inverse of [`Self::between`].
    fn share(self, [from, to]: [f64; 2], value: f64) -> f64 {
        match self {
            Self::Linear => (value - from) / (to - from),
            Self::Logarithmic => (value / from).ln() / (to / from).ln(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Axis {
    scale: Scale,
    ends: [f64; 2],
    ticks: Vec<f64>,
}

impl Axis {
    /// The shortest axis with all the values that the scale can show.
    pub fn around(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let shown = values.filter(|&value| scale == Scale::Linear || value > 0.0);
        let ends = shown.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let ends = match (ends.unwrap_or([1.0; 2]), scale) {
            ([low, high], _) if low < high => [low, high],
            ([only, _], Scale::Linear) => [only, only + only.abs().max(1.0)],
            ([only, _], Scale::Logarithmic) => [only / 2.0, only * 2.0],
        };
        Self::with_ends(scale, ends)
    }

    /// The same with a little room at both ends.
    pub fn padded(self) -> Self {
        let ends = [-PADDING, 1.0 + PADDING].map(|share| self.scale.between(self.ends, share));
        Self::with_ends(self.scale, ends)
    }

    /// The nearest value that is on the axis.
    pub fn clamp(&self, value: f64) -> f64 {
        value.clamp(self.ends[0], self.ends[1])
    }

    pub fn labels(&self) -> impl Iterator<Item = String> {
        self.ticks.iter().map(|tick| self.format_ext(tick))
    }

    fn with_ends(scale: Scale, ends: [f64; 2]) -> Self {
        let by_ratio = (scale == Scale::Logarithmic).then(|| ticks_by_ratio(ends)).flatten();
        Self { scale, ends, ticks: by_ratio.unwrap_or_else(|| even_ticks(ends)) }
    }
}

/// The multiples of 1, 2 or 5 times a power of ten.
fn even_ticks([low, high]: [f64; 2]) -> Vec<f64> {
    let least = (high - low) / MOST_STEPS;
    let power = 10_f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * power);
    let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
    multiples.map(|multiple| multiple as f64 * step).collect()
}

/// Powers of ten, and on a short axis twice and five times each. `None` if even those are too few.
fn ticks_by_ratio([low, high]: [f64; 2]) -> Option<Vec<f64>> {
    let stride = ((high / low).log10() / (MOST_STEPS + 1.0)).ceil().max(1.0) as i32;
    let exponents = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let powers = exponents.filter(|exponent| exponent % stride == 0).map(|it| 10_f64.powi(it));
    let is_shown = |tick: &f64| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(tick);
    let ticks = |factors: &[f64]| -> Vec<f64> {
        let all = powers.clone().flat_map(|power| factors.iter().map(move |it| it * power));
        all.filter(is_shown).collect()
    };
    [ticks(&[1.0]), ticks(&[1.0, 2.0, 5.0])].into_iter().find(|ticks| ticks.len() >= 3)
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.scale.share(self.ends, *value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

impl ValueFormatter<f64> for Axis {
    /// All labels of an axis have powers of ten, or none has.
    fn format_ext(&self, value: &f64) -> String {
        let plain = if self.scale == Scale::Linear { 1e-4..=1e6 } else { 1e-3..=1e4 };
        if *value == 0.0 || self.ticks.iter().all(|it| *it == 0.0 || plain.contains(&it.abs())) {
            return rounded(*value, 10).replace('-', "−");
        }
        let text = format!("{value:.9e}").replace('-', "−");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        match mantissa.trim_end_matches('0').trim_end_matches('.') {
            "1" => format!("10{RAISED}{exponent}"),
            mantissa => format!("{mantissa}×10{RAISED}{exponent}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_round_at_every_size() {
        for (scale, ends, expected) in [
            (Scale::Linear, [0.0, 27.07], "0 5 10 15 20 25"),
            (Scale::Linear, [-0.3, 0.35], "−0.2 −0.1 0 0.1 0.2 0.3"),
            (Scale::Linear, [0.0, 0.0], "0 0.2 0.4 0.6 0.8 1"),
            (Scale::Linear, [0.0, 1.6e9], "0 5×10^8 10^9 1.5×10^9"),
            (Scale::Logarithmic, [100.0, 1e6], "10^2 10^3 10^4 10^5 10^6"),
            (Scale::Logarithmic, [1e-9, 1e9], "10^−9 10^−6 10^−3 10^0 10^3 10^6 10^9"),
            (Scale::Logarithmic, [8.0, 120.0], "10 20 50 100"),
            (Scale::Logarithmic, [11.0, 19.0], "12 14 16 18"),
        ] {
            let labels: Vec<_> = Axis::around(scale, ends.into_iter()).labels().collect();
            assert_eq!(labels.join(" ").replace(RAISED, "^"), expected);
        }
    }
}
