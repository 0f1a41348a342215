//! Whole jobs, with real files: edit, save and see; write; pick.

use std::fs;

use super::*;

fn saved<'e>(explorer: &'e mut Explorer, path: &Path, text: &str) -> &'e mut Explorer {
    fs::write(path, text).unwrap();
    explorer.send(Event::FileChanged).settle()
}

#[test]
fn a_slip_is_found_and_repaired_without_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("slip.pp");
    fs::write(&path, SLIP).unwrap();
    let mut explorer = Explorer::open_file(&path);
    while !explorer.screen().contains("last step") {
        explorer.press("Space");
    }
    explorer
        .shows("x >= 4")
        .shows("1 × q3 sees q3 → q5  line 7")
        .shows("no input can put an agent in `q4`");
    explorer.press("c").click_on("q3 sees q3").press("e");
    assert!(matches!(explorer.handed_back[..], [TerminalEffect::Edit { line: Some(7), .. }]));
    saved(&mut explorer, &path, &SLIP.replace("q3 -> q5", "q3 -> q44"))
        .shows("1 error")
        .shows("^^^");
    saved(&mut explorer, &path, &SLIP.replace("q3 -> q5", "q3 -> q4"))
        .shows("✓ correct")
        .lacks("warning");
}

#[test]
fn a_reload_keeps_the_round_the_queries_the_map_and_the_sandbox() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("flock.pp");
    fs::write(&path, FLOCK).unwrap();
    let mut explorer = Explorer::open_file(&path);
    explorer.enter(":", "q[3] >= 1").enter(":", "pre*(q[2] >= 1)").press("Space");
    let smaller = FLOCK.replace("n = 3", "n = 2");
    saved(&mut explorer, &path, &smaller)
        .shows("pre*(q[2] >= 1), round 1")
        .shows("q[3] >= 1 no longer fits");
    explorer.press("m Down Down Down Enter Enter").shows("1 firing");
    saved(&mut explorer, &path, FLOCK).shows("Reloaded.").shows("1 firing").shows("but not stable");
    explorer.press("Esc").shows("sick = 5: every fair run settles on 1");
    fs::remove_file(&path).unwrap();
    explorer.send(Event::FileChanged).settle().shows("no such file");
}

#[test]
fn leader_election_is_shown_to_leave_one_leader() {
    let mut explorer = Explorer::open(ELECTION);
    explorer.enter(":", "eventually always leader == 1").shows("✓ Holds, for every population.");
    explorer.enter(":", "assert always leader == 1").shows("✗ Fails: with x = 2");
    explorer.press("Delete r").shows("✓ holds");
    explorer.enter(":", "eventually leader == 1").shows("✓ Holds, for every population.");
}

#[test]
fn every_view_is_written_as_text_and_as_latex() {
    let folder = tempfile::tempdir().unwrap();
    let mut explorer = Explorer::open(SLIP);
    for (number, (keys, text, latex)) in [
        ("Space", "q1 >= 2", "\\textit{q1} \\geq 2"),
        ("r", "it claims x >= 5, but it computes x >= 4", "incorrect"),
        ("c", "in 9 interactions", "3 & $2\\,\\textit{q1} \\to"),
        ("m", "1✗ against the claim", "& 1* &"),
        ("Enter Enter", "3 q1 + q2", "$3\\,\\textit{q1} + \\textit{q2}$"),
    ]
    .into_iter()
    .enumerate()
    {
        explorer.press(keys);
        for (extension, expected) in [("txt", text), ("tex", latex)] {
            let path = folder.path().join(format!("{number}.{extension}"));
            explorer.enter("w", path.to_str().unwrap()).shows("Wrote");
            let written = fs::read_to_string(path).unwrap();
            assert!(written.contains(expected), "{written}");
        }
    }
}

#[test]
fn the_certificate_is_written_once_the_verdict_is_known() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("flock.json");
    let (mut explorer, name) = (Explorer::open(FLOCK), path.to_str().unwrap());
    explorer.enter("w", name).shows("a certificate needs the verdict").press("Esc");
    explorer.press("r").enter("w", name).shows("Wrote");
    let budget = crate::budget::Budget::unlimited();
    let document = crate::certificate::read(&fs::read_to_string(path).unwrap(), &budget).unwrap();
    assert_eq!(crate::certificate::verify(&document, &budget), Ok(vec![Ok(())]));
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let mut explorer = Explorer::open(FLOCK);
    for name in ["v.svg", "v.PDF", "v.pp", "v.tex.png"] {
        explorer.enter("w", &path(name)).shows("end the name in .txt or .tex").press("Esc");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    explorer.enter("w", &path("v.svg")).press("Tab Enter").shows("Wrote");
    for name in ["v", "v.2", "v.LOG", "v.TEX"] {
        explorer.enter("w", &path(name)).shows("Wrote");
    }
    for (name, start) in [("v.txt", "Flock"), ("v.2", "Flock"), ("v.TEX", "% Flock")] {
        assert!(fs::read_to_string(path(name)).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn a_file_is_replaced_only_after_asking() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.txt");
    fs::write(&path, "mine").unwrap();
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter("w", path.to_str().unwrap()).shows("this file exists");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    explorer.press("Enter").shows("Wrote");
    assert!(fs::read_to_string(&path).unwrap().contains("L-norm 2"));
}

#[test]
fn an_example_is_picked_and_copied_to_be_edited() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.pp");
    let mut explorer = Explorer::launch(None, settings());
    explorer.enter("/", "leader-el").press("Enter").shows("Leader election").shows("step 1 of");
    explorer.enter("e", path.to_str().unwrap());
    assert_eq!(fs::read_to_string(&path).unwrap(), example_text("leader-election"));
    assert!(
        matches!(&explorer.handed_back[..], [TerminalEffect::Edit { path: edited, .. }] if *edited == path)
    );
    explorer.press("o").shows("Protocols").press("Esc").shows("step 1 of");
}

#[test]
fn the_tutorial_can_be_followed() {
    let tutorial = include_str!("../../../docs/tutorial.md").replace('\r', "");
    let blocks = tutorial.split("```pp\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let [first] = blocks.collect::<Vec<_>>()[..] else { panic!("one block") };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("alarm.pp");
    fs::write(&path, "").unwrap();
    let mut explorer = Explorer::open_file(&path);
    let mut quotes = tutorial.lines().filter_map(|line| line.strip_prefix("> "));
    let mut quote = || quotes.next().unwrap();
    explorer.resize(160, 30).shows("no protocol");
    saved(&mut explorer, &path, first).press("Space Space").shows("by confirm");
    explorer.press("Space").shows(quote()).press("G u").shows(quote());
    explorer.press("Esc Space Space").shows("≥2").shows("by confirm");
    explorer.enter("a", "warned + alarm").shows(quote()).press("Esc");
    explorer.press("r").shows(quote()).shows(quote());
    explorer.press("c Space").shows(quote()).shows(quote());
    explorer.press("m").shows("[? ]").press("Enter Enter Esc Esc");
    explorer.press("f Down").shows(&format!("▸ {}", quote())).press("Enter Enter").shows(quote());
    explorer.press("u").shows("the proof, step by step").press("Esc");
    explorer.enter(":", "eventually always silent").shows(quote());
    assert_eq!(quotes.next(), None);
}
