//! A guess at the inputs that give one output.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::outputs::{Examples, FitEnd, Outputs};
use super::{combination, remainder, threshold};
use crate::analysis::activity::Activity;
use crate::analysis::lead::random_input;
use crate::protocol::{Input, Predicate};

/// A guess is tried on so many random inputs before it is offered for a proof.
const TESTS: usize = 200;
/// The variables of those inputs go up to these bounds in turn.
const TEST_BOUNDS: [u64; 5] = [2, 4, 8, 16, 64];
/// After so many wrong guesses the outputs are taken to fit no known form.
const MOST_GUESSES: usize = 400;

/// The guesses for one output. Each fits all the inputs that have refuted earlier ones.
pub struct Condition {
    examples: Examples,
    rng: ChaCha8Rng,
    /// Once no threshold fits the examples, none fits more of them.
    may_be_threshold: bool,
    /// The one remainder predicate that the outputs suggest, once it has been looked for.
    remainder: Option<Option<Predicate>>,
}

impl Condition {
    pub fn new() -> Self {
        let rng = ChaCha8Rng::seed_from_u64(0);
        Self { examples: Examples::new(), rng, may_be_threshold: true, remainder: None }
    }

    /// A predicate that fits every input tried so far, `refuting` among them.
    pub fn next<'a>(
        &mut self,
        outputs: &mut Outputs<'_, 'a>,
        mut refuting: Option<Input>,
    ) -> Result<Predicate, FitEnd<'a>> {
        for _ in 0..MOST_GUESSES {
            if let Some(input) = refuting {
                self.learn(outputs, input)?;
            }
            outputs.leads.task.progress.set(Activity::Fitting);
            let guess = self.guess(outputs)?;
            refuting = self.first_misfit(outputs, &guess)?;
            if refuting.is_none() {
                return Ok(guess);
            }
        }
        Err(FitEnd::NoPredicate)
    }

    /// The first of the forms that fits the examples.
    fn guess<'a>(&mut self, outputs: &mut Outputs<'_, 'a>) -> Result<Predicate, FitEnd<'a>> {
        for value in [false, true] {
            if self.examples.values().all(|&output| output == value) {
                return Ok(Predicate::constant(value));
            }
        }
        if self.may_be_threshold {
            if let Some(threshold) = threshold::fit(&self.examples, &outputs.budget)? {
                return Ok(threshold);
            }
            self.may_be_threshold = false;
        }
        if self.remainder.is_none() {
            self.remainder = Some(remainder::find(outputs)?);
        }
        let fits = |guess: &Predicate| {
            self.examples.iter().all(|(input, &output)| input.satisfies(guess) == output)
        };
        match self.remainder.clone().flatten().filter(fits) {
            Some(remainder) => Ok(remainder),
            None => combination::fit(&self.examples, &outputs.budget)?.ok_or(FitEnd::NoPredicate),
        }
    }

    /// An input whose output is not what the guess says: one that was tried before, or a new one.
    fn first_misfit<'a>(
        &mut self,
        outputs: &mut Outputs<'_, 'a>,
        guess: &Predicate,
    ) -> Result<Option<Input>, FitEnd<'a>> {
        let misfits = outputs.known()?.filter(|&(input, it)| input.satisfies(guess) != it);
        if let Some((input, _)) = misfits.min_by_key(|(input, _)| input.agents()) {
            return Ok(Some(input.clone()));
        }
        for bound in TEST_BOUNDS.into_iter().cycle().take(TESTS) {
            let input = random_input(outputs.inputs(), bound, &mut self.rng);
            if outputs.of(&input)?.is_some_and(|output| output != input.satisfies(guess)) {
                return Ok(Some(input));
            }
        }
        Ok(None)
    }

    /// Makes an input an example. So too for two neighbours with different outputs on the way to the
    /// nearest example of the other output: they tell where the border is.
    fn learn<'a>(&mut self, outputs: &mut Outputs<'_, 'a>, input: Input) -> Result<(), FitEnd<'a>> {
        let Some(output) = outputs.of(&input)? else { return Ok(()) };
        let others = self.examples.iter().filter(|&(_, &other)| other != output);
        let nearest = others.map(|(other, _)| other).min_by_key(|other| distance(&input, other));
        if let Some(nearest) = nearest {
            let (mut near, mut far) = (input.clone(), nearest.clone());
            while distance(&near, &far) > 1 {
                let middle = midpoint(&near, &far);
                match outputs.of(&middle)? {
                    Some(found) if found == output => near = middle,
                    Some(_) => far = middle,
                    None => break,
                }
            }
            self.examples.extend([(near, output), (far, !output)]);
        }
        self.examples.insert(input, output);
        Ok(())
    }
}

fn distance(one: &Input, other: &Input) -> u64 {
    one.0.iter().zip(&other.0).map(|(a, b)| a.abs_diff(*b)).sum()
}

/// An input half way between two. Odd differences are rounded towards each in turn.
fn midpoint(one: &Input, other: &Input) -> Input {
    let mut towards_other = false;
    let halfway = |(&from, &to): (&u64, &u64)| {
        let difference = from.abs_diff(to);
        towards_other ^= difference % 2 == 1;
        let part = if towards_other { difference.div_ceil(2) } else { difference / 2 };
        if from < to { from + part } else { from - part }
    };
    Input(one.0.iter().zip(&other.0).map(halfway).collect())
}
