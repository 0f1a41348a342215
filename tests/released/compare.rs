//! Decides whether the JSON that is printed now keeps the promises of recorded JSON.
//!
//! Every recorded field must still be there with its value, with three exceptions:
//!
//! - An object may gain fields, unless its keys are names from the protocol.
//! - A question that was undecided may be decided, and the exit status then follows the answer.
//! - The placeholders `<text>`, `<integer>` and `<number>` stand for any value of their type. They
//!   replace English sentences, and figures that depend on random draws.

use serde_json::{Map, Value, json};

/// The fields that hold a map from states, variables or parameters, or a list of such maps.
const KEYED_BY_NAMES: [&str; 6] =
    ["parameters", "input", "start", "to", "minterms", "first_run_end"];
/// The fields that only an undecided question has.
const ONLY_WHILE_UNDECIDED: [&str; 2] = ["reason", "checked_up_to"];
/// The relative error allowed in a fraction, which depends on the order of a computation.
const TOLERANCE: f64 = 1e-6;

/// The objects that a command printed, and its exit status.
type Printed<'a> = (&'a [Value], i32);

/// Returns the first difference that breaks a promise.
pub fn compare(recorded: Printed<'_>, now: Printed<'_>) -> Result<(), String> {
    let mut comparison = Comparison::default();
    comparison.lists(recorded.0, now.0, "")?;
    let status = if comparison.found_new_answer { implied_status(now.0) } else { recorded.1 };
    if now.1 != status {
        return Err(format!("the exit status is {}, and should be {status}", now.1));
    }
    Ok(())
}

#[derive(Default)]
struct Comparison {
    found_new_answer: bool,
}

impl Comparison {
    fn values(&mut self, old: &Value, new: &Value, path: &str) -> Result<(), String> {
        let is_kept = match (old, new) {
            (Value::Object(old), Value::Object(new)) => return self.objects(old, new, path),
            (Value::Array(old), Value::Array(new)) => return self.lists(old, new, path),
            _ if old == "<text>" => new.as_str().is_some_and(|text| !text.is_empty()),
            _ if old == "<integer>" => new.is_u64(),
            _ if old == "<number>" => new.is_number(),
            _ if old.is_f64() && new.is_number() => {
                let [old, new] = [old, new].map(|number| number.as_f64().unwrap());
                (old - new).abs() <= TOLERANCE * old.abs()
            }
            _ => old == new,
        };
        if is_kept { Ok(()) } else { Err(format!("{path} was {old}, and is {new}")) }
    }

    fn lists(&mut self, old: &[Value], new: &[Value], path: &str) -> Result<(), String> {
        if old.len() != new.len() {
            return Err(format!("{path} had {} entries, and has {}", old.len(), new.len()));
        }
        for (index, (old, new)) in old.iter().zip(new).enumerate() {
            self.values(old, new, &format!("{path}[{index}]"))?;
        }
        Ok(())
    }

    fn objects(
        &mut self,
        old: &Map<String, Value>,
        new: &Map<String, Value>,
        path: &str,
    ) -> Result<(), String> {
        if is_keyed_by_names(old, path) && old.len() != new.len() {
            return Err(format!("{path} had {} names, and has {}", old.len(), new.len()));
        }
        let answer_field = newly_decided(old, new);
        self.found_new_answer |= answer_field.is_some();
        for (key, old_value) in old {
            let is_obsolete = answer_field
                .is_some_and(|field| field == key || ONLY_WHILE_UNDECIDED.contains(&key.as_str()));
            if !is_obsolete {
                let path = format!("{path}.{key}");
                self.values(old_value, new.get(key).ok_or(format!("{path} is gone"))?, &path)?;
            }
        }
        Ok(())
    }
}

fn is_keyed_by_names(object: &Map<String, Value>, path: &str) -> bool {
    let field = path.rsplit('.').next().unwrap().split('[').next().unwrap();
    // The witness of an inclusion is a configuration, and that of an assertion has runs.
    KEYED_BY_NAMES.contains(&field) || field == "witness" && !object.contains_key("runs")
}

/// The field that said "undecided" in `old`, if `new` has an answer in its place.
fn newly_decided(old: &Map<String, Value>, new: &Map<String, Value>) -> Option<&'static str> {
    let has_truth = new.get("holds").is_some_and(Value::is_boolean);
    if old.get("holds").is_some_and(Value::is_null) {
        return has_truth.then_some("holds");
    }
    let is_answered = match new.get("verdict") {
        Some(verdict) => status_of_verdict(verdict).is_some(),
        // The answer to a query, which has no `schema`, is a truth value or a set.
        None => !old.contains_key("schema") && (has_truth || new.contains_key("minterms")),
    };
    (old.get("verdict")? == "unknown" && is_answered).then_some("verdict")
}

fn status_of_verdict(verdict: &Value) -> Option<i32> {
    match verdict.as_str()? {
        "correct" | "well-specified" | "holds" => Some(0),
        "incorrect" | "ill-specified" | "fails" => Some(1),
        _ => None,
    }
}

/// The exit status that goes with some answers: the gravest of 2, 1, 3 and 0.
fn implied_status(objects: &[Value]) -> i32 {
    let mut statuses = Vec::new();
    for object in objects {
        statuses.extend(object.get("error").map(|_| 2));
        statuses.extend(object.get("verdict").map(|word| status_of_verdict(word).unwrap_or(3)));
        let assertions = object["assertions"].as_array().into_iter().flatten();
        for holds in assertions.chain([object]).filter_map(|question| question.get("holds")) {
            statuses.push(holds.as_bool().map_or(3, |holds| if holds { 0 } else { 1 }));
        }
    }
    [2, 1, 3].into_iter().find(|status| statuses.contains(status)).unwrap_or(0)
}

fn accepts(old: (Value, i32), new: (Value, i32)) -> bool {
    compare((&[old.0], old.1), (&[new.0], new.1)).is_ok()
}

#[test]
fn fields_may_be_added_but_not_changed() {
    let old = json!({"steps": [{"times": 2, "to": {"a": 1}}], "output": null, "mean": 0.5});
    let accepts_with = |pointer: &str, value: Value| {
        let mut new = old.clone();
        *new.pointer_mut(pointer).unwrap() = value;
        accepts((old.clone(), 1), (new, 1))
    };
    assert!(accepts_with("/steps/0", json!({"line": 7, "times": 2, "to": {"a": 1}})));
    assert!(accepts_with("/mean", json!(0.500_000_001)));
    for (pointer, value) in [
        ("", json!({"steps": old["steps"], "mean": 0.5})),
        ("/steps", json!([])),
        ("/steps", json!([old["steps"][0], old["steps"][0]])),
        ("/steps/0/times", json!(3)),
        ("/steps/0/times", json!(2.0)),
        ("/steps/0/times", json!("2")),
        ("/steps/0/to", json!({"a": 1, "b": 1})),
        ("/steps/0/to", json!({"b": 1})),
        ("/output", json!(0)),
        ("/mean", json!(0.501)),
    ] {
        assert!(!accepts_with(pointer, value.clone()), "{pointer}: {value}");
    }
    assert!(!accepts((old.clone(), 1), (old, 0)));
}

#[test]
fn a_placeholder_keeps_the_type() {
    for (placeholder, right, wrong) in [
        ("<text>", json!("any words"), json!(null)),
        ("<integer>", json!(7), json!(7.5)),
        ("<number>", json!(7.5), json!("7.5")),
    ] {
        assert!(accepts((json!(placeholder), 0), (right, 0)));
        assert!(!accepts((json!(placeholder), 0), (wrong, 0)));
    }
}

#[test]
fn unknown_may_become_a_verdict_with_its_exit_status() {
    let unknown = json!({"schema": 1, "verdict": "unknown", "reason": "why", "checked_up_to": 6});
    let becomes = |new, status| accepts((unknown.clone(), 3), (new, status));
    let decided = |verdict| json!({"schema": 1, "verdict": verdict});
    assert!(becomes(unknown.clone(), 3));
    assert!(becomes(decided("correct"), 0) && becomes(decided("incorrect"), 1));
    assert!(!becomes(decided("correct"), 3) && !becomes(decided("incorrect"), 0));
    assert!(!becomes(decided("unknown"), 3) && !becomes(decided("perhaps"), 0));
    assert!(!becomes(json!({"verdict": "correct"}), 0));
    assert!(!accepts((decided("correct"), 0), (unknown, 3)));
    assert!(!accepts((decided("correct"), 0), (decided("incorrect"), 1)));
}

#[test]
fn assertions_and_queries_may_be_decided_one_by_one() {
    let open = json!({"holds": null, "reason": "why"});
    let (holds, fails) = (json!({"holds": true}), json!({"holds": false}));
    let report = |assertions: [&Value; 2]| json!({"verdict": "correct", "assertions": assertions});
    let becomes = |new, status| accepts((report([&open, &open]), 3), (report(new), status));
    assert!(becomes([&holds, &open], 3) && !becomes([&holds, &open], 0));
    assert!(becomes([&holds, &holds], 0) && becomes([&open, &fails], 1));
    assert!(!accepts((holds, 0), (open, 3)));
    let query = json!({"verdict": "unknown", "reason": "why"});
    assert!(accepts((query.clone(), 3), (fails, 1)));
    assert!(!accepts((query, 3), (json!({}), 0)));
}
