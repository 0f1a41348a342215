//! Text that does not fit is cut with a mark.

use ratatui::text::Span;

use super::*;
use crate::tui::theme::Theme;
use crate::tui::widgets::text::wrap;

/// Whether a sentence is on the screen in full, up to a mark, or not at all. It may wrap in a pane.
fn is_whole_or_marked(screen: &str, sentence: &str) -> bool {
    let words: Vec<&str> = sentence.split(' ').collect();
    let rows: Vec<Vec<&str>> = screen
        .lines()
        .map(|row| row.trim_end_matches(['│', '┃']).rsplit(['│', '┃']).collect())
        .collect();
    let text = rows.iter().flat_map(|cells| cells[0].split_whitespace()).collect::<Vec<_>>();
    let Some(start) = text.windows(3).position(|three| three == &words[..3]) else { return true };
    let mut pairs = text[start..].iter().zip(&words);
    pairs.find(|(shown, word)| shown != word).is_none_or(|(shown, _)| shown.ends_with('…'))
}

#[test]
fn a_sentence_is_whole_or_marked_at_every_size() {
    let cases = [
        (FLOCK, "Space Space Space Space", "q[2] sees q[3] → q[3] leads from round 2 to here."),
        (FLOCK, "Enter Enter", "Some agent can still come to output 1. All the rest is stable 0."),
        (SLIP, "r b", "✗ Fails: with x = 4, y = 0 everyone ends on 1, but x >= 5 is false."),
        (SLIP, "c", "It claims x >= 5, but it computes x >= 4. No smaller input shows it."),
        (SLIP, "c G", "Every agent outputs 1, and no rule can change that."),
        (
            SLIP,
            "m g Right Right Right Right",
            "every fair run settles on 1; the claim x >= 5 is false.",
        ),
        (
            MAJORITY,
            "r b",
            "Each size is searched in full, since the rule A, B -> a, b (line 5) changes both agents.",
        ),
        (MAJORITY, "Enter Enter Enter", "There are no cases, since a run decides it:"),
    ];
    for (protocol, keys, sentence) in cases {
        let mut explorer = Explorer::open(protocol);
        explorer.press(keys).resize(250, 60).shows(sentence);
        for columns in [36, 41, 47, 59, 60, 66, 80] {
            for rows in [10, 12, 17, 18, 20, 24] {
                let screen = explorer.resize(columns, rows).settle().screen();
                assert!(is_whole_or_marked(&screen, sentence), "{sentence}\n{screen}");
            }
        }
    }
}

#[test]
fn the_smallest_screens_still_tell_why_a_row_is_there() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space Space Space Space").resize(60, 18).shows("from round 2 to here.");
    explorer.resize(36, 10).shows("round 2 to here. …").shows("▸ +");
}

#[test]
fn a_long_line_on_the_prompt_and_a_long_notice_are_marked() {
    let mut explorer = Explorer::open(FLOCK);
    let line = "q[1] >= 1 and ".repeat(5) + "silent";
    explorer.resize(40, 12).press(":").write(&line).shows(":…").shows("and silent");
    explorer.press("Home").shows(":q[1] >= 1").shows("…\n").press("Esc");
    explorer.enter(":", &format!("set {} = 1", "long".repeat(15)));
    assert!(explorer.resize(36, 10).screen().ends_with("…\n"), "{}", explorer.screen());
}

#[test]
fn the_verdict_counts_the_warnings_that_it_leaves_out() {
    let mut explorer = Explorer::open(&format!("{SLIP}q1 -> q1\nq2 -> q2\n"));
    explorer.press("r").resize(160, 60).shows("… 2 more; d lists them.");
}

#[test]
fn an_endless_paragraph_and_wide_emoji_are_marked() {
    let theme = Theme::default();
    let last = wrap(vec![Span::raw("word ".repeat(5000))], 20).pop().unwrap();
    assert_eq!(theme.clip(last.spans, 20).last().unwrap().content, "…");
    let clipped = theme.clip(vec![Span::raw("❤\u{fe0f}".repeat(9))], 10);
    assert!(clipped.iter().map(Span::width).sum::<usize>() <= 10);
}
