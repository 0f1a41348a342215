use crate::diagnostic::is_unprintable;
use crate::formats::export;
use crate::load::parsed;
use crate::protocol::print::tests::awkward_protocol;
use crate::protocol::{Input, Multiset, Origin, Protocol, StateId};

const SEEDS: u64 = 1000;

fn sides(protocol: &Protocol) -> Vec<(&Multiset, &Multiset)> {
    protocol.rules.iter().map(|rule| (&rule.left, &rule.right)).collect()
}

fn three_of_each(protocol: &Protocol) -> Input {
    Input(vec![3; protocol.inputs.variables.len()])
}

fn mentions(losses: &[String], part: &str) -> bool {
    losses.iter().any(|loss| loss.contains(part))
}

#[test]
fn peregrine_reads_back_and_reports_the_rest() {
    let initial = |protocol: &Protocol| -> std::collections::BTreeSet<StateId> {
        protocol.inputs.variables.iter().map(|variable| variable.state).collect()
    };
    for protocol in (0..SEEDS).map(awkward_protocol) {
        let export::Exported { text, losses, .. } = export::peregrine(&protocol).unwrap();
        let read = parsed(&text);
        assert_eq!(
            (&read.title, &read.states, &read.outputs),
            (&protocol.title, &protocol.states, &protocol.outputs)
        );
        assert_eq!((sides(&read), initial(&read)), (sides(&protocol), initial(&protocol)));
        assert_eq!(read.claim != protocol.claim, mentions(&losses, "predicate"), "{text}");
        assert_eq!(!protocol.inputs.leaders.is_empty(), mentions(&losses, "leaders"));
        assert_eq!(protocol.inputs.assumption.is_some(), mentions(&losses, "assume"));
        assert_eq!(!protocol.assertions.is_empty(), mentions(&losses, "assertions"));
    }
}

#[test]
fn peregrine_writes_remainders_its_own_way() {
    let protocol = parsed("input a, b\noutput 1: a\npredicate a > 1 or not (a + 2*b) % 3 == 1");
    let text = export::peregrine(&protocol).unwrap().text;
    assert!(text.contains("C[a] > 1 || !(C[a] + 2*C[b] %=_3 1)"));
    assert_eq!(parsed(&text).claim, protocol.claim);
}

#[test]
fn pnml_reads_back_with_its_marking() {
    for protocol in (0..SEEDS).map(awkward_protocol) {
        let input = three_of_each(&protocol);
        let export::Exported { text, losses, .. } = export::pnml(&protocol, Some(&input));
        let read = parsed(&text);
        assert_eq!(sides(&read), sides(&protocol));
        assert_eq!(read.initial(&read.inputs.only().unwrap()), protocol.initial(&input));
        assert!(read.states == protocol.states || mentions(&losses, "names"), "{text}");
    }
    let unmarked = export::pnml(&parsed("input a\na -> b"), None);
    assert!(mentions(&unmarked.losses, "inputs"));
    assert_eq!(parsed(&unmarked.text).inputs.origin, Origin::StartAny);
}

#[test]
fn no_export_holds_a_control_character() {
    for protocol in (0..SEEDS).map(awkward_protocol) {
        let refusable = [
            export::peregrine(&protocol),
            export::prism(&protocol, &three_of_each(&protocol), None),
        ];
        let others =
            [export::pnml(&protocol, None), export::dot(&protocol), export::latex(&protocol)];
        for exported in refusable.into_iter().flatten().chain(others) {
            assert!(!exported.text.replace('\n', "").contains(is_unprintable), "{}", exported.text);
        }
    }
}

#[test]
fn names_stay_text() {
    let protocol = parsed(r#""a\"\\N&lt;%_" -> q[1, 2]"#);
    assert!(export::dot(&protocol).text.contains(r#"[label="a\"\\N&amp;lt;%_""#));
    assert!(export::pnml(&protocol, None).text.contains(r#"<text>a"\N&amp;lt;%_</text>"#));
    let rule = r#"$(\textit{a\texttt{"}\textbackslash{}N\&lt;\%\_})$ & $(q_{1,2})$"#;
    assert!(export::latex(&protocol).text.contains(rule));
}

#[test]
fn prism_shares_a_pair_among_the_rules_that_match_it() {
    let protocol = parsed("input a, b\na -> b\na sees a -> c\na, b -> c, c\na, b -> b, a");
    let text = export::prism(&protocol, &Input(vec![2, 1]), None).unwrap().text;
    assert!(text.contains("formula p1 = (s0_a/N)*((s0_a-1)/(N-1))/2;"));
    assert!(text.contains("formula p2 = (s0_a/N)*(s1_b/(N-1))/2 + (s1_b/N)*(s0_a/(N-1));"));
    assert!(text.contains("formula busy = p0 + p1 + p2;"));
    assert!(
        export::prism(&parsed("3 a -> 3 b"), &Input(vec![3, 0]), None)
            .unwrap_err()
            .to_string()
            .contains("more than two")
    );
}

#[test]
fn other_outputs_are_written_out_or_reported() {
    let protocol = parsed(
        "input a, b\noutput 1: a\noutput -2: b\noutput \"a & b\": t\na, b -> t, t\n\
         computes 1 if a > b, -2 if a < b\nassert always abs(a - b) <= max(input.a, 2)",
    );
    let json = export::peregrine(&protocol).unwrap();
    assert!(json.text.contains(r#""trueStates": ["a"]"#) && !json.text.contains("predicate"));
    assert!(mentions(&json.losses, "outputs other than") && mentions(&json.losses, "`computes`"));
    assert!(mentions(&export::pnml(&protocol, None).losses, "`computes`"));
    assert!(export::dot(&protocol).text.contains(r#"label="b\noutput -2""#));
    let latex = export::latex(&protocol).text;
    assert!(latex.contains(r"{Output $\textit{a \& b}$}") && latex.contains(r"|a - b| \leq \max("));
    let prism = |a, b| export::prism(&protocol, &Input(vec![a, b]), None).unwrap().text;
    assert!(prism(1, 3).contains(r#""correct": P>=1 [ F P>=1 [ G "consensus_minus2" ] ]"#));
    assert!(prism(3, 1).contains("max(s0_a - s1_b, -(s0_a - s1_b)) <= max(3, 2)"));
    assert!(!prism(2, 2).contains("correct"));
}

#[test]
fn peregrine_gets_a_maximum_by_cases() {
    let exported = |claim| {
        export::peregrine(&parsed(&format!("input a, b\noutput 1: a\npredicate {claim}"))).unwrap()
    };
    assert!(exported("max(a, b) > 2").text.contains("C[a] >= 3 || C[b] >= 3"));
    assert!(mentions(&exported("max(a, b) % 2 == 0").losses, "`max`"));
}

#[test]
fn odds_are_shown_or_reported_as_lost() {
    let network = parsed("reactions; a + b -> 2b [k = 3]; b -> a [k = 1e-9]; 2b -> 0 [k = 1/3]");
    let dot = export::dot(&network).text;
    assert!(["b (k = 3)", "k = 1e-9", "k = 1/3"].iter().all(|it| dot.contains(it)), "{dot}");
    let latex = export::latex(&network).text;
    assert!(latex.contains(r"$\emptyset \quad \textrm{at rate } 1/3$"), "{latex}");
    assert!(latex.contains(r"1 \cdot 10^{-9}"), "{latex}");
    assert!(export::pnml(&network, None).losses.contains(&"PNML cannot hold the rates".into()));
    assert!(export::peregrine(&network).unwrap_err().to_string().contains("keep their size"));

    let ordered = parsed("scheduler ordered; states a, b, c; b, a -> c, a with probability 0.5");
    assert!(export::latex(&ordered).text.contains(r"$(b, a)$ & $(c, a) \quad \textrm{with prob"));
    let losses = export::peregrine(&ordered).unwrap().losses.join("; ");
    assert!(losses.contains("the probabilities") && losses.contains("the scheduler"), "{losses}");
    let fields = parsed("agent n: 0..3; u -> u.n = u.n / 2 with probability 1/2 - 10%");
    let latex = export::latex(&fields).text.replace(' ', "");
    assert!(latex.contains(r"{div}}2") && latex.contains(r"withprobability}1/2-10\%"), "{latex}");
}
