//! Where the fair runs of each configuration can end up.

use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::Output;
use crate::sets::Engine;

/// The arrays are indexed by output.
pub struct Endings<S> {
    /// Stable configurations, among them all that lie in a bottom component.
    pub settled: [S; 2],
    /// pre\*(stable b).
    pub can_settle: [S; 2],
    /// The configurations that can reach no stable consensus.
    pub unsettled: S,
    /// pre\* of those.
    pub can_go_unsettled: S,
}

impl<S: Clone> Endings<S> {
    /// The stable sets themselves are often the largest of all, because they speak of absurd
    /// configurations too. So the plainly stable ones go first: a consensus that is silent, or that
    /// no rule breaks. Stability is worked out only where none of those can be reached.
    pub fn new<E: Engine<Set = S>>(space: &mut Space<'_, E>) -> Result<Self, Stop> {
        let none = [space.engine.empty(), space.engine.empty()];
        let mut endings = Self {
            settled: none.clone(),
            can_settle: none,
            unsettled: space.universe(),
            can_go_unsettled: space.engine.empty(),
        };
        for output in Output::BOTH {
            space.budget().set_stage(format!("pre*(plainly stable {output})"));
            let mut stable = space.consensus(output)?;
            if space.can_break_consensus(output) {
                stable = space.silent_among(&stable)?;
            }
            endings.add(space, output, &stable)?;
        }
        for output in Output::BOTH {
            space.budget().set_stage(format!("pre*(not consensus {output})"));
            let consensus = space.consensus(output)?;
            let dissent = space.engine.complement(&consensus)?;
            let unstable = space.closure_within(Backward, &dissent, &endings.unsettled)?;
            let stable = space.engine.difference(&endings.unsettled, &unstable)?;
            space.budget().set_stage(format!("pre*(stable {output})"));
            endings.add(space, output, &stable)?;
        }
        space.budget().set_stage("pre*(no stable consensus in reach)");
        endings.can_go_unsettled = space.closure(Backward, &endings.unsettled)?;
        Ok(endings)
    }

    fn add<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        output: Output,
        stable: &S,
    ) -> Result<(), Stop> {
        let b = output.index();
        let reaching = space.closure(Backward, stable)?;
        self.settled[b] = space.engine.union(&self.settled[b], stable)?;
        self.can_settle[b] = space.engine.union(&self.can_settle[b], &reaching)?;
        self.unsettled = space.engine.difference(&self.unsettled, &reaching)?;
        Ok(())
    }
}
