use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::diagnostic::{Severity, is_unprintable};
use crate::formats::tests::{LOLA, MIST, PEREGRINE_JSON, PEREGRINE_TEXT, PNML, REILICH};
use crate::protocol::arbitrary::scaled;
use crate::protocol::{print, random};
use crate::syntax::limits;

const LANGUAGE: &str = r#"protocol "Café" # a comment
param n = 3
states fine, q[0..n], "a b",
    r'
input x = fine, y[i] = q[i] for i in 0..1
leaders 2 r'
assume x >= 1
output 1: q[n]
predicate 1 <= x + 2*y[0] <= n - 1 or not sum(y[0..1]) % 2 == 0
assert calm: eventually always silent implies "a b" = 0
up: q[i] sees q[j] -> q[min(i+1, n)] for i in 0..n, j in 0..n if i < j
fine + r' <-> "a b" + r' [k = 0.2]
"#;
const COMPUTED: &str = r#"let clamp(v) = max(-2, min(2, v)), calm = idle == 0
input x = q[1], y = idle
q[u], q[v] -> q[t], q[u+v-t] for u in -2..2 by 2, v in 1..0 by -1
    where t = clamp(u + v)
r sees q[0] -> q[if r == idle then abs(-1) else log2(4)] for r in {idle, busy}
s sees busy -> busy for s in states if s not in {busy, q[0..1]}
assert always calm or busy in {1, 3}
"#;
const FIELDS: &str = r#"param s = 2
agent on: bool, n: -s..s, c: {red, green}
let clamp(k) = max(-s, min(s, k)), warm = c == red
input x = {on: true, n: 1}, y[k] = {n: -1, c: k} for k in {green}
leaders 2 {on}
output if on then c else none
merge: u meets v if u.on or v.n in 0..1 ->
    u.n = held, v.n = both - held
    where both = u.n + v.n, held = clamp(both)
u sees v if v.warm -> u.c = v.c, u.on = not u.on
u if u.n < i -> u.n += 1 for i in 0..1
assert always count(on and warm) + sum(n) >= {on}
"#;
const NETWORK: &str = "A + B -> 2B [1e-3]; B <=> C\nA @ initial 5\n";
const SAMPLES: [&str; 10] = [
    LANGUAGE,
    COMPUTED,
    FIELDS,
    NETWORK,
    PEREGRINE_TEXT,
    PEREGRINE_JSON,
    PNML,
    LOLA,
    MIST,
    REILICH,
];

/// The text as `convert` prints it.
#[track_caller]
pub fn expanded(text: &str) -> String {
    print::protocol(&parsed(text))
}

/// Every diagnostic, each on one line.
pub fn messages(text: &str) -> Vec<String> {
    let loaded = Source::new("test.pp", text).load(&Overrides::default());
    loaded.diagnostics.iter().map(ToString::to_string).collect()
}

/// The text has exactly one error, which says this.
#[track_caller]
pub fn assert_refused(text: &str, error: &str) {
    let source = Source::new("test.pp", text);
    let Loaded { protocol, diagnostics, .. } = source.load(&Overrides::default());
    let is_right = matches!(&diagnostics[..], [only] if only.to_string().contains(error));
    let shown = source.render(&diagnostics, false);
    assert!(protocol.is_none() && is_right, "expected {error:?} for {}, got\n{shown}", quote(text));
}

#[test]
fn every_format_survives_every_way_of_saving() {
    for sample in SAMPLES {
        let marked = format!("\u{feff}{}", sample.replace('\n', "\r\n"));
        let saved: [Vec<u8>; 9] = [
            format!("```text\n{sample}```\n").into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            sample.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            sample.chars().map(|character| u8::try_from(character).unwrap()).collect(),
            sample.replace('\n', "\r").into(),
            format!("\n \n{}", sample.trim_end()).into(),
        ];
        for bytes in saved {
            assert_eq!(expanded(&decode::decode(bytes).unwrap()), expanded(sample));
        }
    }
}

#[test]
fn every_format_survives_a_word_processor() {
    for sample in SAMPLES {
        let mut is_open = false;
        let curly = sample.chars().map(|character| {
            is_open ^= character == '"';
            if character != '"' {
                character
            } else if is_open {
                '“'
            } else {
                '”'
            }
        });
        for pasted in [
            curly.collect(),
            sample.replace('\'', "’"),
            sample.replace("->", "–>").replace(" - ", " − "),
            sample.replace(" ->", " →").replace(">=", "≥"),
            sample.replace(", ", ",\u{a0}").replace("\" ", "\"\u{a0}").replace("(0,\u{a0}", "(0, "),
        ] {
            assert_eq!(expanded(&pasted), expanded(sample));
        }
    }
    assert_eq!(expanded("ﬁne -> fine'\nfine’ -> fine"), expanded("fine <-> fine'"));
}

#[test]
fn what_is_not_text_is_named() {
    let cause = |bytes: &[u8]| decode::decode(bytes.into()).unwrap_err().message;
    assert!(cause(b"%PDF-1.7").contains("a PDF document"));
    assert!(cause(b"\x7fELF\x02\0\0").contains("binary data"));
    assert!(cause(b"\xff\xfea\0\0\xd8").contains("damaged encoding"));
    assert!(cause(b"caf\xc3\xa9 -> a\ncaf\xe9 -> b").starts_with("line 2 is not in UTF-8"));
}

fn mutated(rng: &mut ChaCha8Rng, text: &str) -> String {
    const ODD: &[&str] = &[
        "\0",
        "\x1b",
        "\u{202e}",
        "状",
        "\u{301}",
        "“",
        "\\",
        "\n",
        "-1",
        "0",
        "999999999",
        "..",
        "\u{feff}",
        "(",
        ")",
        "[",
        "]",
        "\t",
    ];
    let piece = |rng: &mut ChaCha8Rng, text: &str| {
        let start = text.floor_char_boundary(rng.random_range(0..=text.len()));
        start..text.floor_char_boundary(start + *[0, 1, 1, 2, 5, 20, 200].choose(rng).unwrap())
    };
    let mut text = text.to_owned();
    for _ in 0..rng.random_range(1..4) {
        let donor = if rng.random_bool(0.8) {
            text.clone()
        } else {
            SAMPLES.choose(rng).unwrap().to_string()
        };
        let replacement = if rng.random_bool(0.3) {
            ODD.choose(rng).unwrap()
        } else {
            &donor[piece(rng, &donor)]
        };
        text.replace_range(piece(rng, &text), replacement);
    }
    text
}

#[test]
fn a_damaged_file_gives_an_error_or_a_protocol_that_reads_back() {
    let rng = &mut random::seeded(7);
    for sample in SAMPLES.iter().cycle().take(scaled(3_000) as usize) {
        let source = Source::new("test.pp", mutated(rng, sample));
        let Loaded { protocol, diagnostics, .. } = source.load(&Overrides::default());
        let shown = source.render(&diagnostics, false);
        assert!(!shown.replace('\n', "").contains(is_unprintable), "{shown:?}");
        let has_error = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        assert_eq!(protocol.is_none(), has_error, "{}", source.text);
        if let Some(protocol) = protocol {
            let (text, inputs) = (print::protocol(&protocol), &protocol.inputs);
            assert_eq!(
                (&expanded(&text), &parsed(&text).inputs),
                (&text, inputs),
                "{}",
                source.text
            );
        }
    }
}

#[test]
fn a_damaged_query_or_population_gives_an_error_or_a_value() {
    let rng = &mut random::seeded(8);
    let protocol = parsed(LANGUAGE);
    for _ in 0..4000 {
        let query =
            mutated(rng, r"post*(initial) \ pre(q[1] + 2 fine >= n) subset !stable1 | r' = 0");
        match lower::query(&protocol, &query) {
            Ok(read) => {
                assert_eq!(lower::query(&protocol, &print::query(&protocol, &read)), Ok(read))
            }
            Err(errors) => assert!(errors[0].place.is_some(), "{query}"),
        }
        let population = mutated(rng, "x=1_000, y[0]=2.5e6 \"y[1]\"=10^9");
        match lower::input(&protocol, &population) {
            Ok(input) => assert!(input.agents() <= limits::POPULATION.most),
            Err(errors) => assert!(errors[0].place.is_some(), "{population}"),
        }
    }
}
