use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::machine::HeadMove;
use super::*;
use crate::analysis::{Question, Verdict, checked};
use crate::diagnostic::Diagnostic;
use crate::protocol::{Count, Formula, random};

/// How many different cells the machine reads, if it accepts.
fn cells_read_to_accept(machine: &Machine) -> Option<Count> {
    let (mut state, mut head, mut tape) = (&machine.start, 0, machine.tape.clone());
    let (mut read, mut seen) = (BTreeSet::new(), BTreeSet::new());
    while *state != machine.accept {
        seen.insert((state, head, tape.clone())).then_some(())?;
        read.insert(head);
        let applies = |each: &&Transition| each.state == *state && each.read == tape[head];
        let transition = machine.transitions.iter().find(applies)?;
        (state, tape[head]) = (&transition.next, transition.written);
        head = transition.head_move.taken_from(head).filter(|&next| next < tape.len())?;
    }
    Some(read.len() as Count)
}

fn random_machine(rng: &mut ChaCha8Rng) -> Machine {
    let letter = |rng: &mut ChaCha8Rng| if rng.random_bool(0.7) { '0' } else { '1' };
    let mut transitions = Vec::new();
    for (state, read) in [("a", '0'), ("b", '0'), ("b", '1')] {
        transitions.push(Transition {
            state: state.into(),
            read,
            next: ["a", "b", "b", "yes", "yes"][rng.random_range(0..5)].into(),
            written: letter(rng),
            head_move: if (state == "a") == rng.random_bool(0.85) {
                HeadMove::Right
            } else {
                HeadMove::Left
            },
        });
    }
    let tape = vec![letter(rng), letter(rng)];
    Machine { start: "a".into(), accept: "yes".into(), tape, transitions }
}

/// Asserts that the verdict is what running the machine foretells, and returns it.
#[track_caller]
fn verdict(machine: &Machine) -> Verdict {
    let protocol = reduce(machine).unwrap();
    let findings = checked(&protocol);
    let smallest_failure =
        findings.evidence(Question::Outputs).map(|evidence| evidence.input.agents());
    let cells = cells_read_to_accept(machine);
    assert_eq!(smallest_failure, cells.map(|cells| 3 + cells), "{machine:?}");
    if cells.is_none() {
        let computes = findings.computes.predicate().map(|computed| &computed.formula);
        assert_eq!(computes, Some(&Formula::constant(true).into()), "{machine:?}");
    }
    findings.verdict(&protocol)
}

#[test]
fn the_bundled_machines_have_the_verdicts_that_they_state() {
    let bundled = |text| verdict(&Machine::parse(text).0.unwrap());
    assert_eq!(bundled(include_str!("../../../protocols/scan.toml")), Verdict::IllSpecified);
    assert_eq!(bundled(include_str!("../../../protocols/even-ones.toml")), Verdict::WellSpecified);
}

#[test]
fn the_protocol_is_ill_specified_exactly_if_the_machine_accepts() {
    let verdicts: Vec<_> =
        (0..12).map(|seed| verdict(&random_machine(&mut random::seeded(seed)))).collect();
    assert!(
        verdicts.contains(&Verdict::IllSpecified) && verdicts.contains(&Verdict::WellSpecified)
    );
}

fn diagnostics(tape: &str, rows: &[&str]) -> Vec<String> {
    let rows = rows.join(",\n");
    let text = format!("start = 's'\naccept = 'yes'\ntape = '{tape}'\ntransitions = [\n{rows}]");
    let shown = |each: Diagnostic| format!("{}: {}", each.place.unwrap().line, each.message);
    Machine::parse(&text).1.into_iter().map(shown).collect()
}

#[test]
fn all_faults_of_a_machine_are_named_with_their_lines() {
    let rows = [
        "['s', '0', 's', '0', 'R']",
        "['s', '0', 'yes', '1', 'L']",
        "['yes', '0', 's', '0', 'R']",
        "['s', '10', 's', '0', 'R']",
        "['s', '1', 's', '0', 'N']",
        "['s', '1', 's', '0']",
        "['s', '1', '', '0', 'R']",
    ];
    let expected = [
        "3: the tape is empty",
        "6: transition 1 already reads `0` in state `s`",
        "7: no transition may leave the accepting state `yes`",
        "8: a letter is one character",
        "9: the head moves one cell left or right",
        "10: expected 5 parts, found 4",
        "11: a state needs a name",
    ];
    assert_eq!(diagnostics("", &rows), expected);
}

#[test]
fn a_state_that_looks_misspelt_earns_a_warning() {
    let warnings = |row| diagnostics("00", &[row]);
    assert_eq!(warnings("['s', '0', 'yes', '0', 'R']"), [""; 0]);
    assert_eq!(
        warnings("['S', '0', 'yes', '0', 'R']"),
        ["1: no transition leaves the start state `s`"]
    );
    assert_eq!(
        warnings("['s', '0', 'Yes', '0', 'R']"),
        ["5: no transition leaves the state `Yes`"]
    );
}

const WALK: &str = "start = 'walk'\naccept = 'yes'\ntape = '110'\ntransitions = [\n\
    ['walk', '1', 'walk', '1', 'R'],\n['walk', '0', 'turn', '0', 'L'],\n\
    ['turn', '1', 'yes', '1', 'L'],\n['turn', '0', 'reject', '0', 'L'],\n]";

fn messages(text: &str) -> Vec<String> {
    Machine::parse(text).1.iter().map(ToString::to_string).collect()
}

#[test]
fn one_misspelling_earns_one_warning_with_the_likely_name() {
    assert_eq!(messages(WALK), [""; 0]);
    for (from, to, warning) in [
        (
            "'1', 'walk'",
            "'1', 'wlak'",
            "5:15: no transition leaves the state `wlak`; did you mean `walk`?",
        ),
        (
            "'1', 'walk'",
            "'1', 'walk '",
            "5:15: no transition leaves the state `walk `; did you mean `walk`?",
        ),
        (
            "'0', 'turn'",
            "'0', 'back'",
            "6:15: no transition leaves the state `back`; did you mean `turn`?",
        ),
        (
            "'1', 'yes'",
            "'1', 'YES'",
            "7:15: no transition leaves the state `YES`; did you mean `yes`?",
        ),
        (
            "['turn', '0'",
            "['trun', '0'",
            "8:2: no transition enters the state `trun`; did you mean `turn`?",
        ),
        ("'110'", "'1 1 0'", "3:8: no transition reads the tape's letter ` `"),
    ] {
        let text = WALK.replace(from, to);
        let found = messages(&text);
        assert!(matches!(&found[..], [only] if only.starts_with(warning)), "{found:?}");
        assert!(Machine::parse(&text).0.is_some());
    }
}

#[test]
fn every_way_of_typing_gives_the_same_machine() {
    for (from, to) in [
        (" = ", "\u{a0}= "),
        (", ", ",\u{a0}"),
        ("'walk'", "“walk”"),
        ("'1'", "‘1’"),
        ("'1'", "1"),
        ("'", ""),
        ("'110'", "110"),
        ("'110'", "[1, 1, '0']"),
        ("start", "START"),
        ("'L'", "'Left'"),
    ] {
        assert_eq!(Machine::parse(&WALK.replace(from, to)), Machine::parse(WALK), "{to}");
    }
    let padded = Machine::parse(&WALK.replace("'110'", "0011")).0.unwrap();
    assert_eq!(padded.tape, ['0', '0', '1', '1']);
}

#[test]
fn a_mistake_in_the_file_is_told_once_in_its_own_words() {
    for (from, to, error) in [
        ("accept", "acept", "2:1: there is no key `acept`; did you mean `accept`?"),
        ("tape = '110'", "", "1:1: the machine has no `tape`"),
        ("= 'walk'", "= walk;", "1:9: `walk;` needs quotes"),
        ("= 'yes'", "= ['yes']", "2:10: expected a text in quotes"),
        ("'R'],", "'R']", "6:1: a comma or a closing bracket is missing"),
        ("['walk', '1', 'walk', '1', 'R']", "'walk'", "4:15: `transitions` takes a list of lists"),
    ] {
        let found = messages(&WALK.replace(from, to));
        assert!(matches!(&found[..], [only] if only.starts_with(error)), "{found:?}");
    }
}

#[test]
fn a_tape_past_the_limit_on_states_is_refused() {
    let machine = Machine { tape: vec!['0'; 6000], ..random_machine(&mut random::seeded(0)) };
    assert!(reduce(&machine).unwrap_err().to_string().ends_with("limit of 10,000 states"));
}
