use rand::RngExt;

use super::*;
use crate::analysis::{Verdict, checked};
use crate::construct::file;
use crate::load::parsed;
use crate::protocol::{lower, random};

fn synthesized(text: &str) -> Result<Synthesis, SynthesisError> {
    let (variables, predicate) = lower::free_predicate(text).unwrap();
    synthesize(&variables, &predicate, &Deadline::after(None))
}

/// Goes through the printed file, as a user would.
#[track_caller]
fn assert_correct(Synthesis { protocol, legend }: &Synthesis) {
    let loaded = parsed(&file(legend, protocol).unwrap());
    assert_eq!(loaded.states, protocol.states);
    assert!(!loaded.fillable().contains(&false), "{}", loaded.title);
    let findings = checked(&loaded);
    assert_eq!(findings.verdict(&loaded), Verdict::Correct, "{}", loaded.title);
}

#[test]
fn two_hundred_random_predicates_give_correct_protocols() {
    let all = (0..).map(|seed| {
        let rng = &mut random::seeded(seed);
        let variables = &["x", "y", "z"].map(String::from)[..rng.random_range(1..=3)];
        synthesize(variables, &random::predicate(rng, variables.len(), 4), &Deadline::after(None))
            .unwrap()
    });
    // Many random predicates are constant, and those do not count towards the two hundred.
    let checked = all.inspect(assert_correct).filter(|each| !each.protocol.rules.is_empty());
    checked.take(200).for_each(drop);
}

#[test]
fn protocols_are_as_small_as_documented() {
    for (predicate, states) in [
        ("true", 1),
        ("x >= 1000000000 or x < 1000000000", 1),
        ("x >= 7", 7),
        ("x < 7", 7),
        ("x + y + z > 6", 7),
        ("3*x >= 19 and y >= 0", 8),
        ("x >= 2 and y >= 3", 10),
        ("x == 10", 21),
    ] {
        let synthesis = synthesized(predicate).unwrap();
        assert_eq!(synthesis.protocol.states.len(), states, "{predicate}");
        assert_correct(&synthesis);
    }
}

#[test]
fn variables_whose_names_run_together_keep_their_own_states() {
    assert_correct(&synthesized(r#"x[1] >= 2 or x1 == 1 and "" + "\u{1b}" < 1"#).unwrap());
}

#[test]
fn the_comparison_that_is_not_counting_is_named() {
    for comparison in ["x > y", "x % 2 == 0"] {
        let refusal = synthesized(&format!("z >= 1 and {comparison}")).err();
        assert_eq!(refusal, Some(SynthesisError::NotCounting(comparison.into())));
    }
}

#[test]
fn predicates_past_the_limits_are_refused() {
    for (predicate, cause) in [
        ("x >= 1000000000", "10,000 states"),
        ("x + 2*y >= 1000000000", "too many cases"),
        ("x + 2*y >= 600", "2,000,000 rules"),
    ] {
        let refusal = synthesized(predicate).err().unwrap().to_string();
        assert!(refusal.contains(cause), "{predicate}: {refusal}");
    }
}
