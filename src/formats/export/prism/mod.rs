//! The random runs of one population, as a Markov chain in the PRISM language.

mod properties;
mod reactions;
mod scheduler;
mod spelling;

use super::{ExportError, Exported};
use crate::diagnostic::printable;
use crate::protocol::{Input, Protocol};
use spelling::PrismNotation;

/// The largest population, chosen so that the sum of two counts fits PRISM's 32-bit integers.
const MOST_AGENTS: u64 = 1_000_000_000;

/// Writes the Markov chain of one input as a PRISM model: in continuous time for a reaction network,
/// which alone has a volume, and else in interactions. The properties to check stand in comments at
/// the end.
pub fn prism(
    protocol: &Protocol,
    input: &Input,
    volume: Option<f64>,
) -> Result<Exported, ExportError> {
    let (start, notation) = (protocol.initial(input), PrismNotation(protocol));
    let fewest = if protocol.is_reaction_network() { 0 } else { 2 };
    if !(fewest..=MOST_AGENTS).contains(&start.agents()) {
        return Err(ExportError::PopulationOutOfRange { fewest, most: MOST_AGENTS });
    }
    let mut model = Exported::default();
    model.line(format!("// Protocol: {}", printable(&protocol.title)));
    let duration = if protocol.is_reaction_network() {
        reactions::chain(notation, &start, volume.unwrap_or(start.default_volume()), &mut model)?;
        "time"
    } else {
        scheduler::chain(notation, &start, &mut model)?;
        "interactions"
    };
    properties::labels(notation, &mut model);
    model.line(format!("\nrewards \"{duration}\"\n  true : 1;\nendrewards\n"));
    model.line(format!("// Properties:\n// \"{duration}\": R=? [ F \"silent\" ]"));
    properties::claims(notation, input, &mut model);
    Ok(model)
}
