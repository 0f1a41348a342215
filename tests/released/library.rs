//! The public items of the library, with their released signatures and traits.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use iotui::{Limits, ParseError, Protocol, Report, Verdict};

use crate::{fixtures, run};

// These compile only while the signatures and the traits are as they were released.
type Parameters<'a> = &'a [(&'a str, i64)];
type Input<'a> = Vec<(&'a str, u64)>;
const _: fn(&str, Parameters<'_>) -> Result<Protocol, ParseError> = Protocol::parse;
const _: for<'p> fn(&'p Protocol, &Limits) -> Report<'p> = Protocol::check;
const _: fn(&Report<'static>) -> Verdict = Report::verdict;
const _: fn(&Report<'static>) -> Option<bool> = Report::all_hold;
const _: fn(&Report<'static>) -> Option<String> = Report::computes;
const _: for<'r> fn(&'r Report<'static>) -> Option<Input<'r>> = Report::failing_input;
const _: fn(&Report<'static>) -> String = Report::to_json;
const _: fn(Verdict) -> &'static str = Verdict::word;
const _: () = {
    const fn is_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    const fn is_error<T: Error + 'static>() {}
    const fn displays<T: Display>() {}
    const fn is_copy_and_eq<T: Copy + Eq>() {}
    is_data::<(Protocol, ParseError, Limits, Report<'_>, Verdict)>();
    is_error::<ParseError>();
    displays::<Report<'_>>();
    is_copy_and_eq::<Verdict>();
};

fn parse(file: &str) -> Result<Protocol, ParseError> {
    Protocol::parse(&std::fs::read_to_string(fixtures().join(file)).unwrap(), &[])
}

#[test]
fn the_documented_example_works() -> Result<(), ParseError> {
    let flock = "
        param n = 3
        states q[0..n]
        input healthy = q[0], sick = q[1]
        output 1: q[n]
        predicate sick >= 5

        q[i] sees q[i] -> q[i+1]   for i in 1..n-1
        q[i] sees q[n] -> q[n]     for i in 0..n-1
    ";

    let too_short = Protocol::parse(flock, &[])?;
    let report = too_short.check(&Limits::default());
    assert_eq!(report.verdict(), Verdict::Incorrect);
    assert_eq!(report.computes().as_deref(), Some("sick >= 3"));
    assert_eq!(report.failing_input(), Some(vec![("healthy", 0), ("sick", 3)]));

    let repaired = Protocol::parse(flock, &[("n", 5)])?;
    assert_eq!(repaired.check(&Limits::default()).verdict(), Verdict::Correct);
    Ok(())
}

#[test]
fn a_report_says_what_the_command_line_does() {
    for (file, verdict, word, holds) in [
        ("flock.pp", Verdict::Correct, "correct", true),
        ("flock-unheard.pp", Verdict::Incorrect, "incorrect", false),
        ("unclaimed.pp", Verdict::WellSpecified, "well-specified", true),
        ("voter.pp", Verdict::IllSpecified, "ill-specified", false),
        ("leader-election.pp", Verdict::Holds, "holds", true),
        ("phase-clock-stuck.pp", Verdict::Fails, "fails", false),
    ] {
        let protocol = parse(file).unwrap();
        let report = protocol.check(&Limits::default());
        assert_eq!((report.verdict(), verdict.word()), (verdict, word));
        assert_eq!((report.all_hold(), report.failing_input().is_none()), (Some(holds), holds));
        // The library calls every text `protocol`, where the command line has the file's name.
        let stem = file.trim_end_matches(".pp");
        let unnamed = |text: String| text.replace(file, "protocol").replace(stem, "protocol");
        let printed = |flag| run(&format!("iotui check {file} {flag}")).stdout;
        // Only the command line can point to another command on the same file.
        let hint = format!("\n`iotui repair {file}` looks for a small edit that mends it.\n");
        assert_eq!(unnamed(report.to_string()), unnamed(printed("").replace(&hint, "")));
        assert_eq!(unnamed(report.to_json()), unnamed(printed("--json")));
    }
}

#[test]
fn limits_have_their_defaults_and_take_effect() {
    let mut limits = Limits::default();
    let fields: (Option<Duration>, usize, Option<u64>) =
        (limits.timeout, limits.max_megabytes, limits.up_to);
    assert_eq!(fields, (None, 4096, None));

    limits.up_to = Some(5);
    let majority = parse("majority.pp").unwrap();
    let report = majority.check(&limits);
    let is_cut = report.to_json().contains("\"checked_up_to\":5");
    assert!(is_cut || report.all_hold() == Some(true), "{report}");

    let flock = Protocol::parse(include_str!("fixtures/flock.pp"), &[("n", 3000)]).unwrap();
    let (mut no_time, mut no_memory) = (Limits::default(), Limits::default());
    no_time.timeout = Some(Duration::ZERO);
    no_memory.max_megabytes = 0;
    for limits in [no_time, no_memory] {
        let report = flock.check(&limits);
        assert_eq!((report.verdict(), report.all_hold()), (Verdict::Unknown, None));
        assert_eq!((report.verdict().word(), report.computes()), ("unknown", None));
    }
}

#[test]
fn a_text_with_errors_or_without_a_question_is_refused() {
    assert!(parse("broken.pp").unwrap_err().to_string().contains(":3:13"));
    assert!(parse("asks-nothing.pp").is_err());
    assert!(Protocol::parse(include_str!("fixtures/flock.pp"), &[("m", 1)]).is_err());
}
