//! For each thing that the checker demands of runs, listings and sets, evidence that lacks it.

use serde_json::{Value, json};

use super::{oracle, text};
use crate::analysis::MethodKind;
use crate::budget::Budget;
use crate::certificate::fixpoints::{self, Extent};
use crate::certificate::{Mismatch, NotRead, listing, mismatch, read, verify};
use crate::checker::certificate::{Claim, Evidence, Proof, Region, Run};
use crate::checker::meaning::Question;
use crate::checker::model::{Factor, Formula, Property, Term};
use crate::checker::sets::Start;
use crate::checker::{Fault, Net, Part, check_claim};
use crate::linear::{self, Statement};
use crate::load::parsed;
use crate::protocol::random;
use crate::sets::diagram::Closing;

const EPIDEMIC: &str =
    "states well, ill\ninput x = ill, y = well\noutput 1: ill\nwell sees ill -> ill\n";

/// A valid certificate with one claim.
pub struct Original(pub Value);

impl Original {
    fn of(protocol: &str, method: Option<MethodKind>) -> Self {
        let original = Self(serde_json::from_str(&text(&parsed(protocol), method)).unwrap());
        assert_eq!(original.check(&[]), None);
        original
    }

    /// The fault and its place after some changes. A pointer from `~` on is within the evidence.
    #[track_caller]
    pub fn check(&self, changes: &[(&str, Value)]) -> Option<(Fault, Vec<(Part, usize)>)> {
        let mut forged = self.0.clone();
        for (pointer, value) in changes {
            *forged.pointer_mut(&pointer.replace('~', "/claims/0/evidence/")).unwrap() =
                value.clone();
        }
        let budget = Budget::unlimited();
        let checked = verify(&read(&forged.to_string(), &budget).unwrap(), &budget).unwrap();
        checked[0].clone().err().map(|rejection| (rejection.fault, rejection.path))
    }

    #[track_caller]
    pub fn fault(&self, pointer: &str, value: Value) -> Fault {
        self.check(&[(pointer, value)]).unwrap().0
    }
}

#[test]
fn a_run_must_start_from_an_input_fire_and_end_as_it_says() {
    let wrong = Original::of(&format!("{EPIDEMIC}predicate x >= 1 and y < 3"), None);
    assert_eq!(wrong.0["claims"][0]["evidence"]["fails"]["runs"][0]["steps"], json!([[0, 3]]));
    assert_eq!(wrong.fault("~fails/input", json!([1, 0])), Fault::NotAdmitted);
    assert_eq!(wrong.fault("~fails/input", json!([5, -1])), Fault::Malformed);
    assert_eq!(wrong.fault("~fails/input", json!([2, 2])), Fault::Untrue);
    let too_often = wrong.check(&[("~fails/runs/0/steps", json!([[0, 1], [0, 3]]))]);
    assert_eq!(too_often, Some((Fault::NotEnabled, vec![(Part::Run, 0), (Part::Step, 1)])));
    assert_eq!(wrong.fault("~fails/runs/0/steps", json!([[0, 2]])), Fault::StartOutside);
    assert_eq!(wrong.fault("~fails/runs/0/settles_on", json!(0)), Fault::Untrue);
    assert_eq!(wrong.fault("~fails/runs/0/settles_on", Value::Null), Fault::Untrue);
    assert_eq!(wrong.fault("~fails/runs/0/region", Value::Null), Fault::WrongShape);
    assert_eq!(wrong.fault("~fails/runs", json!([])), Fault::WrongShape);
    let run = &wrong.0["claims"][0]["evidence"]["fails"]["runs"][0];
    assert_eq!(wrong.fault("~fails/runs", json!([run, run])), Fault::Untrue);
    let relapse = json!({"name": "relapse", "pre": {"ill": 2}, "post": {"ill": 1, "well": 1}});
    assert_eq!(
        wrong.fault("/protocol/rules", json!([wrong.0["protocol"]["rules"][0], relapse])),
        Fault::NotClosed
    );
    assert_eq!(wrong.fault("/protocol/rules/0/post", json!({"ill": 3})), Fault::ChangesPopulation);
    assert_eq!(wrong.fault("/protocol/inputs/fewest_agents", json!(0)), Fault::NoAgents);
}

#[test]
fn a_proof_about_fair_runs_needs_weights_that_bound_the_population() {
    let split = "reactions\ninput x = X\nX -> 2Y\nassert always eventually Y >= 1";
    for method in [MethodKind::Linear, MethodKind::Sets] {
        let right = Original::of(split, Some(method));
        assert_eq!(
            (&right.0["format"], &right.0["weights"]),
            (&json!(2), &json!([[0, 2], [1, 1]]))
        );
        assert_eq!(right.fault("/weights", json!([])), Fault::Unbounded);
        for weights in [json!([[0, 1], [1, 1]]), json!([[0, 1]]), json!([[0, -1], [1, -1]])] {
            assert_eq!(right.fault("/weights", weights), Fault::NotBounding);
        }
        assert_eq!(right.fault("/protocol/rules/0/post", json!({"Y": 3})), Fault::NotBounding);
        assert_eq!(right.fault("/weights", json!([[0, 2], [2, 1]])), Fault::NoSuchItem);
        let as_first = right.0.to_string().replace(r#""format":2"#, r#""format":1"#);
        assert!(matches!(read(&as_first, &Budget::unlimited()), Err(NotRead::Refused(_))));
    }
}

#[test]
fn no_proof_takes_the_empty_population_for_a_consensus() {
    let merge = "reactions\ninput x = X\noutput 1: X\npredicate true\n2X -> X\n";
    for (scope, method) in [("", MethodKind::Linear), ("assume x == 2", MethodKind::Search)] {
        let right = Original::of(&format!("{merge}{scope}"), Some(method));
        assert!(right.check(&[("/protocol/rules/0/post", json!({}))]).is_some());
    }
    let right = Original::of(merge, Some(MethodKind::Sets));
    assert_eq!(right.fault("/protocol/inputs/fewest_agents", json!(0)), Fault::Untrue);
}

#[test]
fn a_run_that_waits_must_stay_outside_the_set() {
    let growing = "reactions\nstates X, Y, Z\nstart X == 1\nX -> X + Y\nX + 3Y -> Z\n";
    let waits = Original::of(&format!("{growing}assert eventually Y >= 4"), None);
    assert_eq!(
        waits.0["claims"][0]["evidence"]["fails"]["runs"][0]["waiting"],
        json!([[0, 3], [1, 1]])
    );
    let through = waits.check(&[("~fails/runs/0/waiting", json!([[0, 4], [1, 1]]))]);
    assert_eq!(through, Some((Fault::Untrue, vec![(Part::Run, 0), (Part::WaitingStep, 0)])));
    assert_eq!(waits.fault("~fails/runs/0/waiting", json!([[0, 3]])), Fault::StartOutside);
    assert_eq!(waits.fault("~fails/runs/0/waiting", json!([[0, 0]])), Fault::Malformed);
    assert_eq!(waits.fault("~fails/runs/0/region", Value::Null), Fault::WrongShape);
    let late =
        [("~fails/runs/0/steps", json!([[0, 3]])), ("~fails/runs/0/waiting", json!([[1, 1]]))];
    assert_eq!(waits.check(&late).unwrap().0, Fault::Untrue);
}

#[test]
fn a_region_that_nothing_asks_for_is_refused() {
    let plain = Original::of(
        &format!("{}assert always well >= 1", EPIDEMIC.replace("output 1: ill", "")),
        None,
    );
    let with_region = json!({"steps": [], "region": {"listing": []}});
    assert_eq!(plain.fault("~fails/runs/0", with_region), Fault::WrongShape);
}

#[test]
fn a_fixpoint_must_hold_nothing_too_much_and_nothing_too_little() {
    let right = Original::of(&format!("{EPIDEMIC}predicate x >= 1"), Some(MethodKind::Sets));
    let fixpoints = &right.0["claims"][0]["evidence"]["holds"]["proof"]["sets"]["fixpoints"];
    let layered = fixpoints.as_array().unwrap().iter().position(|it| *it != json!([])).unwrap();
    let at = |rest: &str| format!("~holds/proof/sets/fixpoints/{layered}{rest}");
    let too_much = right.check(&[(&at("/0/set"), json!(1))]);
    assert_eq!(
        too_much,
        Some((Fault::NoProgress, vec![(Part::Fixpoint, layered), (Part::Layer, 0)]))
    );
    assert_eq!(right.fault(&at("/0/order/preferred"), json!([0])), Fault::NoProgress);
    assert_eq!(right.fault(&at(""), json!([])), Fault::NotComplete);
    assert_eq!(right.fault("~holds/proof/sets/fixpoints", json!([])), Fault::WrongShape);
    assert_eq!(right.fault("~holds/proof/sets/levels", json!([0, 0])), Fault::Malformed);
    assert_eq!(
        right.fault("~holds/proof/sets/nodes/0/branches", json!([[0, 0], [1, 2]])),
        Fault::NoSuchItem
    );
    assert_eq!(
        right.fault("~holds/proof/sets/nodes/0/branches", json!([[1, 0], [2, 1]])),
        Fault::Malformed
    );
    assert_eq!(
        right.fault("/claims/0/property/computes/0/if/at_most/0/constant", json!(2)),
        Fault::Untrue
    );
}

#[test]
fn a_region_must_be_closed_and_hold_the_inputs() {
    let never = Original::of(
        "states a, b, c\ninput x = a\na sees a -> b\nassert always c == 0",
        Some(MethodKind::Sets),
    );
    let empty_in = |state| json!([{"state": state, "branches": [[0, 1], [1, 0]]}]);
    assert_eq!(never.0["claims"][0]["evidence"]["holds"]["proof"]["sets"]["nodes"], empty_in(2));
    assert_eq!(never.fault("~holds/proof/sets/nodes", empty_in(1)), Fault::NotClosed);
    assert_eq!(never.fault("~holds/proof/sets/region", json!(0)), Fault::StartOutside);
    assert_eq!(never.fault("/protocol/inputs/leaders", json!({"c": 1})), Fault::StartOutside);
}

#[test]
fn a_search_must_leave_out_no_input() {
    let few = Original::of(&format!("{EPIDEMIC}predicate x >= 1\nassume x + y == 2"), None);
    let inputs =
        few.0["claims"][0]["evidence"]["holds"]["proof"]["search"]["inputs"].as_array().unwrap();
    assert_eq!(inputs.len(), 3);
    assert_eq!(few.fault("~holds/proof/search/inputs", json!(inputs[1..])), Fault::StartOutside);
    assert_eq!(few.fault("/protocol/inputs/conditions", json!([])), Fault::StartOutside);
    assert_eq!(few.fault("/claims/0/property/computes/0/output", json!(0)), Fault::Untrue);
}

#[test]
fn a_certificate_is_that_of_one_file_only() {
    let file = format!("{EPIDEMIC}predicate x >= 1\nassert always ill >= 0\n");
    let budget = Budget::unlimited();
    let document = read(&text(&parsed(&file), None), &budget).unwrap();
    for (old, new, expected) in [
        ("well sees", "# A comment.\ninfect: well sees", None),
        ("well, ill", "well, ill, spare", Some(Mismatch::States)),
        ("-> ill", "-> ill\nill -> well", Some(Mismatch::Rule(1))),
        ("x = ill, y = well", "x = well, y = ill", Some(Mismatch::Inputs)),
        ("predicate", "assume y >= 1\npredicate", Some(Mismatch::Inputs)),
        ("output 1: ill", "output 1: well", Some(Mismatch::Outputs)),
        ("x >= 1", "x >= 2", Some(Mismatch::Claim(0))),
        ("assert always ill >= 0", "", Some(Mismatch::Claim(1))),
        ("ill >= 0", "ill >= 0\nassert always well >= 1", Some(Mismatch::Claim(2))),
    ] {
        assert_eq!(
            mismatch(&document, &parsed(&file.replace(old, new)), &budget),
            Ok(expected),
            "{new}"
        );
    }
}

#[test]
fn a_text_that_could_be_read_in_two_ways_is_no_certificate() {
    let good = r#"{"format": 1, "claims": [], "protocol": {"states": ["a", "b"],
        "rules": [{"name": "meet", "pre": {"a": 2}, "post": {"a": 1, "b": 1}}]}}"#;
    assert!(read(good, &Budget::unlimited()).is_ok());
    let count = r#"{"multiples": [[1, {"count": 2}]], "constant": 0}"#;
    let unknown_state = format!(
        r#""claims": [{{"property": {{"always": {{"equal": [{count}, {count}]}}}}, "evidence": "undecided"}}]"#
    );
    let nested = format!(r#""claims": {}{}"#, "[".repeat(7000), "]".repeat(7000));
    for (old, new, cause) in [
        (r#"{"a": 2}"#, r#"{"a": 1, "a": 2}"#, "`a` twice"),
        (r#""b"]"#, r#""b", "a"]"#, "`a` twice"),
        (r#"{"a": 2}"#, r#"{"c": 2}"#, "`c` is not among its states"),
        (r#"{"a": 2}"#, r#"{"a": 0}"#, "not positive"),
        (
            r#""claims": []"#,
            r#""claims": [], "claims": []"#,
            "1:36: this is no certificate: duplicate field",
        ),
        (r#""claims": []"#, r#""claims": [], "proved": true"#, "unknown field `proved`"),
        (r#""format": 1"#, r#""format": 3, "novel": 1"#, "has format 3"),
        (r#""claims": []"#, &unknown_state, "claims[0] names something that the protocol lacks"),
        ("]}}", "]}} {}", "trailing characters"),
        (r#""claims": []"#, &nested, "6000 levels of nesting"),
    ] {
        let Err(NotRead::Refused(errors)) = read(&good.replace(old, new), &Budget::unlimited())
        else {
            panic!("{new}")
        };
        assert!(errors[0].to_string().contains(cause), "{}", errors[0]);
    }
}

/// Each form of property, over two random sets. One of them may speak of the input and of extremes.
fn properties(
    rng: &mut rand::rngs::ChaCha8Rng,
    protocol: &mut crate::protocol::Protocol,
    is_counting: bool,
) -> Vec<Property> {
    protocol.assertions = (0..2).map(|_| random::assertion(rng, protocol)).collect();
    let [one, mut other] = [0, 1].map(|at| {
        let mut always = protocol.clone();
        always.assertions[at].modality = crate::protocol::Modality::Always;
        let statement = Statement::Assertion(crate::protocol::AssertionId::new(at));
        let Ok(Property::Always(set)) = linear::property_of(&always, &statement) else { panic!() };
        set
    });
    if !is_counting {
        let term = |multiples| Term { multiples, constant: 0 };
        let [a, b, x] =
            [Factor::Count(0), Factor::Count(1), Factor::Input(0)].map(|it| term(vec![(1, it)]));
        let gap = Factor::Abs(term(vec![(1, Factor::Count(0)), (-1, Factor::Input(0))]));
        let left = term(vec![(1, Factor::Max(vec![a, x.clone()])), (-1, gap)]);
        other = Formula::Or(vec![
            other,
            Formula::AtMost(left, term(vec![(1, Factor::Min(vec![b, x]))])),
        ]);
    }
    let unary = [
        Property::Always,
        Property::Never,
        Property::EventuallyAlways,
        Property::AlwaysEventually,
        Property::Eventually,
    ];
    let binary = [Property::LeadsTo, Property::Until].map(|form| form(one.clone(), other.clone()));
    unary.map(|form| form(other.clone())).into_iter().chain(binary).collect()
}

#[test]
fn listings_sets_and_linear_proofs_give_each_property_its_meaning() {
    let (budget, mut accepted) = (Budget::unlimited(), [0; 3]);
    for seed in 0..60 {
        let rng = &mut random::seeded(seed);
        let mut source =
            if seed % 3 == 0 { random::general(rng, 4) } else { random::protocol(rng, 4) };
        let properties = properties(rng, &mut source, seed % 2 == 0);
        let protocol = linear::model_of(&source, &budget).unwrap();
        let net = linear::watched(&budget, |watch| Net::new(&protocol, watch)).unwrap().unwrap();
        let inputs = oracle::inputs(&protocol, 3);
        for property in properties {
            let is_accepted = |evidence| {
                let claim = Claim { name: None, property: property.clone(), evidence };
                linear::watched(&budget, |watch| check_claim(&net, &claim, watch)).unwrap().is_ok()
            };
            if let Ok(Some(proof)) = linear::search(&net, &property, &budget.with_work(100_000)) {
                assert!(is_accepted(Evidence::Holds {
                    further_cases: Vec::new(),
                    proof: Proof::Linear(proof)
                }));
                assert!(
                    inputs.iter().all(|input| oracle::has(&protocol, input, &property)),
                    "{seed}"
                );
                accepted[0] += 1;
            }
            // These two are refuted by the end of a run, and ask nothing of a region.
            if matches!(property, Property::Always(_) | Property::Never(_)) {
                continue;
            }
            for input in inputs.iter().rev().step_by(4) {
                let start = net.initial(input).unwrap();
                let listed = listing::reachable(&net, &start, usize::MAX, &budget).unwrap();
                let way = (Extent::Reachable, Closing::Saturation);
                let sets = fixpoints::region(
                    (&source, &net),
                    Start::At(input, &start),
                    Question::Has(&property),
                    way,
                    &budget,
                );
                for (at, region) in [listed.map(Region::Listing), sets.unwrap().map(Region::Sets)]
                    .into_iter()
                    .enumerate()
                {
                    if region.is_some() {
                        let runs = vec![Run {
                            steps: Vec::new(),
                            waiting: None,
                            settles_on: None,
                            region,
                        }];
                        let fails = is_accepted(Evidence::Fails { input: input.clone(), runs });
                        assert_eq!(
                            fails,
                            !oracle::has(&protocol, input, &property),
                            "{seed}: {property:?}"
                        );
                        accepted[1 + at] += usize::from(fails);
                    }
                }
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 50), "{accepted:?}");
}

#[test]
fn groups_must_cover_the_inputs_and_each_have_one_meaning() {
    let claimed = "always (input.x == 0 implies max(ill, 1) == 1)";
    let protocol = format!(
        "states well, ill\ninput x = ill, y = well\nwell sees ill -> ill\nassert {claimed}"
    );
    let proof = Original::of(&protocol, Some(MethodKind::Sets));
    let groups = proof.0["claims"][0]["evidence"]["holds"]["proof"]["groups"].clone();
    assert_eq!(groups.as_array().unwrap().len(), 2);
    for kept in 0..2 {
        assert_eq!(proof.fault("~holds/proof/groups", json!([groups[kept]])), Fault::StartOutside);
    }
    let everything = [("~holds/proof/groups/1/if", json!({"and": []}))];
    assert_eq!(proof.check(&everything), Some((Fault::NotCounting, vec![(Part::Group, 1)])));
    let swapped = [
        ("~holds/proof/groups/0/if", groups[1]["if"].clone()),
        ("~holds/proof/groups/1/if", groups[0]["if"].clone()),
    ];
    assert!(proof.check(&swapped).is_some());
}

#[test]
fn the_start_is_initial_also_with_leaders() {
    let source = parsed("input x = a\nleaders b, a\nassert eventually not initial");
    let budget = Budget::unlimited();
    let protocol = linear::model_of(&source, &budget).unwrap();
    let net = linear::watched(&budget, |watch| Net::new(&protocol, watch)).unwrap().unwrap();
    let statement = Statement::Assertion(crate::protocol::AssertionId::new(0));
    let property = linear::property_of(&source, &statement).unwrap();
    assert_eq!(linear::search(&net, &property, &budget), Ok(None));
}
