use super::*;
use crate::load::parsed;
use crate::load::tests::{assert_refused, expanded, messages};

#[track_caller]
pub fn assert_means(text: &str, meaning: &str) {
    assert_eq!(expanded(text), expanded(meaning));
}

#[test]
fn peregrine_text() {
    let meaning = "protocol Café\ninput fine, ill\noutput 1: ill\n\
        catch: fine sees ill -> ill\nheal: ill sees ill -> fine";
    assert_means(PEREGRINE_TEXT, meaning);
    assert_refused(
        &PEREGRINE_TEXT.replace("-> catch", "-> cough"),
        "there is no transition `cough`",
    );
    assert_refused(
        &PEREGRINE_TEXT.replace("false { fine }", "false { }"),
        "no output is given for `fine`",
    );
    assert_refused(&PEREGRINE_TEXT.replace("false", "leaders"), "11:5: expected `states`");
}

#[test]
fn peregrine_json() {
    let meaning = r#"protocol Café
        input "(0, -1)", fine
        output 1: 2
        predicate (-"(0, -1)" + 2*fine) % 3 == 2 and not fine != 4
        flip: fine, "(0, -1)" -> 2, 2"#;
    assert_means(PEREGRINE_JSON, meaning);
    for (from, to, error) in [
        ("{\"protocol", "// a comment\n{\"protocol", "1:1: this is not valid JSON"),
        ("description", "leaders", "unknown key `leaders`"),
        ("\"trueStates\": [2]", "\"falseStates\": [2]", "`trueStates` is missing"),
        ("[2],", "[2],,", "5:59: this is not valid JSON"),
        ("[\"2\", \"2\"]", "[\"2\", \"ill\"]", "there is no state `ill`"),
        ("!(C[fine]", "exists k: (C[fine]", "cannot be read"),
        ("\"predicate\": \"", "\"precondition\": \"?", "with `assume`"),
        ("&& !", "// !", "cannot be read"),
        ("C[2]", "C[3]", "there is no state `3`"),
    ] {
        assert_refused(&PEREGRINE_JSON.replace(from, to), error);
    }
}

#[test]
fn pnml() {
    assert_means(PNML, "protocol Café\nstart fine == 3\nt: fine sees fine -> ill");
    let graphics = r#"<graphics><position x="1" y="2"/></graphics>"#;
    for (from, to, error) in [
        ("normal", "inhibitor", "the arc `b` is of type `inhibitor`"),
        ("normal", "tapnInhibitor", "tests for absence"),
        ("<inscription>", r#"<type value="reset"/><inscription>"#, "is of type `reset`"),
        ("inscription", "hlinscription", "the element `hlinscription` gives tokens colours"),
        ("type=\"normal\"", "guard=\"x\"", "the attribute `guard` is not understood"),
        (graphics, "<capacity><value>1</value></capacity>", "has a capacity"),
        (graphics, &"<a>".repeat(100_000), "200 levels"),
        (" 3 ", "1.5", "expected a number of tokens"),
        ("target=\"ill\"", "target=\"x\"", "no place or transition has the id `x`"),
        ("ref=\"p 0\"", "ref=\"again\"", "never reach"),
        ("</net>", "</net><net id=\"m\"/>", "only one net"),
        ("</pnml>", "", "ends before"),
        ("<pnml ", "<!DOCTYPE pnml [<!ENTITY a 'b'>]><pnml ", "DOCTYPE"),
    ] {
        assert_refused(&PNML.replace(from, to), error);
    }
}

#[test]
fn places_with_one_label_stay_apart() {
    let net = PNML.replace("<graphics>", "<name><value>fine</value></name><graphics>");
    assert_eq!(parsed(&net).states, ["p 0", "ill"]);
}

#[test]
fn lola() {
    let meaning = "states fine, 1, \"é.x\"\nstart fine == 3 and \"1\" == 1\n\
        fine: fine sees 1 -> \"é.x\"\n\"*/*\": 2 \"é.x\" -> 2 fine";
    assert_means(LOLA, meaning);
    assert_eq!(messages(LOLA).len(), 2);
    assert_refused(&LOLA.replace("PRODUCE 1,", "PRODUCE 2,"), "4:52: there is no state `2`");
    assert_refused(&format!("{LOLA} /* open"), "this comment never ends");
}

#[test]
fn mist() {
    let meaning = "start fine >= 1 and 1 <= ill <= 2 and free >= 0\n\
        assert always not (ill >= 3 and fine == 0 or free >= 9)\n\
        fine sees ill -> ill\n2 ill -> 2 free";
    assert_means(MIST, meaning);
    for (from, to, error) in [
        ("ill + 1", "ill + fine", "is a transfer"),
        ("ill-2", "0", "is a reset"),
        ("true", "fine = 0", "zero test"),
        ("free >= 9", "fre >= 9", "did you mean `free`?"),
    ] {
        assert_refused(&MIST.replace(from, to), error);
    }
}

#[test]
fn nets_may_change_the_number_of_tokens() {
    let split = PNML.replace("<text>2</text>", "<text>1</text>");
    assert_means(&split, "protocol Café\nreactions\nstart fine == 3\nt: fine -> fine, ill");
    let arrivals = "PLACE p, q; MARKING ;\nTRANSITION come CONSUME ; PRODUCE q: 2;\n\
        TRANSITION go CONSUME q; PRODUCE ;\n";
    let meaning = "reactions\nstates p, q\nstart q == 0\ncome: 0 -> 2 q\ngo: q -> 0";
    assert_means(arrivals, meaning);
    assert_eq!(parsed(arrivals).inputs.only(), Some(crate::protocol::Input(vec![0])));
    let isolated = format!("{arrivals}TRANSITION never CONSUME ; PRODUCE ;");
    assert_means(&isolated, meaning);
    assert!(messages(&isolated).iter().any(|it| it.contains("has no arcs")));
    assert_means(
        "vars a b rules true -> a' = a+1; a >= 2 -> a' = a-1; init a = 0, b = 0 target b >= 1",
        "reactions\nstart a == 0 and b == 0\nassert always not b >= 1\n0 -> a\n2 a -> a",
    );
}

#[test]
fn reilich() {
    assert_means(
        REILICH,
        "states fine, 1, é\ninput fine, 1\noutput 1: 1\nfine sees 1 -> é\nfine sees 1 -> 1",
    );
    assert_eq!(messages(REILICH), ["4:1: a later rule for the same pair replaces this one"]);
    assert_refused(
        &REILICH.replace("1, é;\nfine, 1 ->", "1, é\nfine, 1 ->"),
        "5:1: expected one rule",
    );
}

#[test]
fn the_language_is_never_taken_for_another_format() {
    for text in [
        "{a, b} -> {b, b}",
        "PLACE -> a",
        "PLACE, a -> b, b",
        "vars sees a -> b",
        "vars → b",
        "a->b;b->a;",
        "a↦b;b↦a;",
        "states:a;input:a;",
        "population, a -> a, a",
    ] {
        assert!(
            crate::formats::import(text, "", &crate::budget::Deadline::after(None)).is_none(),
            "{text}"
        );
    }
}

#[test]
fn one_cause_gets_one_error() {
    let spread = "[\"gone\",\n\"fine\"], \"post\": [\n\"gone\",";
    for text in [
        PEREGRINE_JSON.replace("[\"fine\", \"(0, -1)\"], \"post\": [\"2\",", spread),
        PEREGRINE_TEXT.replace("true { ill }", "true { gone }"),
        PEREGRINE_TEXT.replace("ill ->[2] heal", "catch -> gone -> heal"),
        format!("{REILICH}é, gone -> 1, gone;"),
        format!("{LOLA}TRANSITION u CONSUME gone, 1; PRODUCE gone, fine;"),
    ] {
        assert_refused(&text, "there is no state `gone`");
    }
}

#[test]
fn each_format_has_its_own_comments() {
    let lola =
        |marking| format!("PLACE p, q;\nMARKING {marking};\nTRANSITION t CONSUME p; PRODUCE q;");
    for marking in [
        "{ old } q, { new }\n p",
        "{ a {b} c } p",
        "{ q, /* }\np { */ }",
        "/* { */ p /* } */",
        "/* q, /* q, */ p",
        "{ q,\n q } q, { }\np",
    ] {
        assert_means(&lola(marking), &lola("p"));
    }
    assert_means(&PEREGRINE_TEXT.replace("by weight", "by /* whole */ weight"), PEREGRINE_TEXT);
    assert_means(&format!("{MIST}# no line break"), MIST);
}
