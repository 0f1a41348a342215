//! Outputs in a few columns, for the cells of a grid.

use unicode_width::UnicodeWidthStr;

use crate::protocol::{Output, OutputValue, Protocol, print};

/// An output that is wider is shortened.
const WIDEST: usize = 5;
/// So many letters are kept of a name that is shortened.
const LETTERS_KEPT: usize = 3;

/// The output itself if it is short. Else it is its first letters if no other begins with those, or
/// its position as in `#3`.
pub fn sign(protocol: &Protocol, output: Output) -> String {
    let whole = print::output(protocol, output);
    let Some(outputs) = protocol.outputs.as_ref().filter(|_| whole.width() > WIDEST) else {
        return whole;
    };
    let start: String = whole.chars().take(LETTERS_KEPT).collect();
    let begins_alike =
        |value: &&OutputValue| matches!(value, OutputValue::Name(name) if name.starts_with(&start));
    let is_telling =
        start.width() < WIDEST && outputs.values.iter().filter(begins_alike).count() == 1;
    if is_telling { start + "…" } else { format!("#{}", output.index() + 1) }
}

/// Whether [`sign`] has to shorten the output.
pub fn is_shortened(protocol: &Protocol, output: Output) -> bool {
    print::output(protocol, output).width() > WIDEST
}

/// The columns that are enough for the sign of every output, and one if there are none.
pub fn width(protocol: &Protocol) -> usize {
    let widths = protocol.output_ids().map(|output| print::output(protocol, output).width());
    widths.max().unwrap_or(1).min(WIDEST)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;

    #[test]
    fn signs_are_short_and_tell_the_outputs_apart() {
        let values = ["1000000", "tie", "undecided", "leader_1", "leader_2", "\"too close\""];
        let lines = values.iter().zip(0..).map(|(value, at)| format!("output {value}: q[{at}]\n"));
        let protocol = parsed(&lines.collect::<String>());
        let signs: Vec<_> = protocol.output_ids().map(|output| sign(&protocol, output)).collect();
        assert_eq!(signs, ["#1", "tie", "und…", "#4", "#5", "#6"]);
        assert_eq!(width(&protocol), WIDEST);
    }
}
