//! Where the fair runs of each configuration can end up, as counting sets.

use super::activity::Activity;
use super::fate::FateSets;
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::{ByOutput, Output};
use crate::sets::Engine;

/// The fate of every configuration, and the sets that its runs end in.
pub struct Endings<S> {
    pub fate: FateSets<S>,
    /// Stable configurations. Not all of them, but all that lie in a bottom component, which is
    /// enough for `fate`.
    pub settled: ByOutput<S>,
    /// The configurations that can reach no stable consensus.
    pub diverged: S,
}

impl<S: Clone> Endings<S> {
    /// Computes the fixpoints that the outputs need.
    ///
    /// The stable sets themselves are often the largest of all, because they speak of absurd
    /// configurations too. So the plainly stable ones go first: a consensus that is silent, or that
    /// no rule breaks. Stability is worked out only where none of those can be reached.
    pub fn new<E: Engine<Set = S>>(space: &mut Space<'_, E>) -> Result<Self, Stop> {
        let none: ByOutput<S> = space.protocol.output_ids().map(|_| space.engine.empty()).collect();
        let mut endings = Self {
            fate: FateSets { can_settle: none.clone(), can_diverge: space.engine.empty() },
            settled: none,
            diverged: space.universe(),
        };
        for output in space.protocol.output_ids() {
            space.progress.set(Activity::PlainlyStable(output));
            let mut stable = space.consensus(output)?;
            if space.can_break_consensus(output) {
                stable = space.silent_among(&stable)?;
            }
            endings.add(space, output, &stable)?;
        }
        for output in space.protocol.output_ids() {
            space.progress.set(Activity::Unstable(output));
            let consensus = space.consensus(output)?;
            let dissent = space.engine.complement(&consensus)?;
            if space.engine.is_subset(&endings.diverged, &dissent)? {
                continue;
            }
            let unstable = space.closure_within(Backward, &dissent, &endings.diverged)?;
            let stable = space.engine.difference(&endings.diverged, &unstable)?;
            space.progress.set(Activity::CanSettle(output));
            endings.add(space, output, &stable)?;
        }
        space.progress.set(Activity::CanDiverge);
        endings.fate.can_diverge = space.closure(Backward, &endings.diverged)?;
        Ok(endings)
    }

    /// Takes in configurations that are known to be stable. Whatever reaches them has not diverged.
    fn add<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        output: Output,
        stable: &S,
    ) -> Result<(), Stop> {
        let reaching = space.closure(Backward, stable)?;
        let can_settle = &mut self.fate.can_settle[output];
        self.settled[output] = space.engine.union(&self.settled[output], stable)?;
        *can_settle = space.engine.union(can_settle, &reaching)?;
        self.diverged = space.engine.difference(&self.diverged, &reaching)?;
        Ok(())
    }
}
