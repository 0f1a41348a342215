//! The paper's reduction from linear-space Turing machines, which shows PSPACE-hardness.
//!
//! Every agent has a role: the control state, the head, one cell, or the worker that carries out
//! transitions. Two agents in one role turn everyone into zombies.

mod machine;
mod misspellings;
mod reader;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

pub use machine::Machine;

use super::builder::{ProtocolBuilder, TooLarge};
use crate::machine::ensure_room;
use crate::protocol::{Inputs, Multiset, Output, Outputs, Protocol, Rule, StateId, Variable};
use machine::Transition;

/// A protocol that is ill-specified if the machine accepts, and otherwise computes `true`.
pub fn reduce(machine: &Machine) -> Result<Protocol, TooLarge> {
    let word: String = machine.tape.iter().collect();
    let mut builder = ProtocolBuilder::new(format!("Turing machine on {word}"));
    let mut roles = Roles::new(&mut builder, machine)?;
    for (transition, number) in machine.transitions.iter().zip(1..) {
        let name = format!("t{number}");
        let guessed = roles.worker(&mut builder, &name)?;
        builder.sees(roles.idle(), roles.control[transition.state.as_str()], guessed)?;
        for cell in 0..machine.tape.len() {
            roles.carry_out(&mut builder, transition, guessed, cell)?;
        }
    }
    roles.add_zombie_rules(&mut builder)?;

    let written = roles.cells.iter().zip(&machine.tape).map(|(cell, letter)| cell[letter]);
    let inputs = [roles.control[machine.start.as_str()], roles.head[0], roles.idle()];
    let mut protocol = builder.protocol;
    let variable = |state| Variable { name: protocol.state_name(state).into(), state };
    protocol.inputs.variables = inputs.into_iter().chain(written).map(variable).collect();
    ensure_room(2 * protocol.bytes())?;
    Ok(without_dead_states(protocol))
}

/// Removes the states that no input can fill. A cell never holds most letters, and a warning for
/// each would bury the verdict.
fn without_dead_states(protocol: Protocol) -> Protocol {
    let fillable = protocol.fillable();
    let kept: Vec<_> = protocol.state_ids().filter(|state| fillable[state.index()]).collect();
    let renumbered = |state| kept.binary_search(&state).ok().map(StateId::new);
    let side = |side: &Multiset| -> Option<Multiset> {
        side.iter().map(|(state, count)| Some((renumbered(state)?, count))).collect()
    };
    let rule = |rule: &Rule| Some(Rule::new(side(&rule.left)?, side(&rule.right)?));
    let variable = |old: &Variable| Some(Variable { state: renumbered(old.state)?, ..old.clone() });
    let variables = protocol.inputs.variables.iter().filter_map(variable).collect();
    Protocol {
        states: kept.iter().map(|&state| protocol.state_name(state).into()).collect(),
        outputs: Some(Outputs::binary(kept.iter().filter_map(|&state| protocol.output(state)))),
        rules: protocol.rules.iter().filter_map(rule).collect(),
        inputs: Inputs { variables, ..Inputs::default() },
        ..protocol
    }
}

/// The protocol's states, grouped by the part of the machine that an agent in them plays.
struct Roles<'a> {
    control: BTreeMap<&'a str, StateId>,
    head: Vec<StateId>,
    cells: Vec<BTreeMap<char, StateId>>,
    /// The worker's states. The first is `start`, where it waits between transitions.
    workers: Vec<StateId>,
}

impl<'a> Roles<'a> {
    fn new(builder: &mut ProtocolBuilder, machine: &'a Machine) -> Result<Self, TooLarge> {
        let transitions = || machine.transitions.iter();
        let states = transitions().flat_map(|transition| [&transition.state, &transition.next]);
        let states = BTreeSet::from_iter(states.chain([&machine.start, &machine.accept]));
        let letters = transitions().flat_map(|transition| [&transition.read, &transition.written]);
        let letters = BTreeSet::from_iter(letters.chain(&machine.tape));

        let mut roles =
            Self { control: BTreeMap::new(), head: vec![], cells: vec![], workers: vec![] };
        for state in states {
            let output = Output::from(*state != machine.accept);
            roles.control.insert(state, builder.state(&format!("q_{state}"), output)?);
        }
        for position in 1..=machine.tape.len() {
            roles.head.push(builder.state(&format!("h_{position}"), Output::ONE)?);
            let cell = letters.iter().map(|&&letter| {
                Ok((letter, builder.state(&format!("c_{position}_{letter}"), Output::ONE)?))
            });
            roles.cells.push(cell.collect::<Result<_, TooLarge>>()?);
        }
        roles.worker(builder, "start")?;
        Ok(roles)
    }

    fn idle(&self) -> StateId {
        self.workers[0]
    }

    fn worker(&mut self, builder: &mut ProtocolBuilder, name: &str) -> Result<StateId, TooLarge> {
        let state = builder.state(name, Output::ONE)?;
        self.workers.push(state);
        Ok(state)
    }

    /// Adds the rules by which the worker carries out a guessed transition with the head on `cell`.
    /// It checks the letter there, then shows each role its change and waits until it sees that
    /// done.
    fn carry_out(
        &mut self,
        builder: &mut ProtocolBuilder,
        transition: &Transition,
        guessed: StateId,
        cell: usize,
    ) -> Result<(), TooLarge> {
        let prefix = format!("{}_{}", builder.protocol.state_name(guessed), cell + 1);
        let checking = self.worker(builder, &format!("{prefix}_at"))?;
        builder.sees(guessed, self.head[cell], checking)?;
        for (_, &wrong) in self.cells[cell].iter().filter(|(letter, _)| **letter != transition.read)
        {
            builder.sees(checking, wrong, self.idle())?;
        }
        let Some(&moved) =
            transition.head_move.taken_from(cell).and_then(|next| self.head.get(next))
        else {
            return Ok(());
        };
        let control = |state: &String| self.control[state.as_str()];
        let read = self.cells[cell][&transition.read];
        let changes = [
            ("go", control(&transition.state), control(&transition.next)),
            ("write", read, self.cells[cell][&transition.written]),
            ("shift", self.head[cell], moved),
        ];
        let (mut waiting, mut awaited) = (checking, read);
        for (stage, old, new) in changes {
            let showing = self.worker(builder, &format!("{prefix}_{stage}"))?;
            builder.sees(waiting, awaited, showing)?;
            builder.sees(old, showing, new)?;
            (waiting, awaited) = (showing, new);
        }
        builder.sees(waiting, awaited, self.idle())
    }

    /// Adds the rules by which two agents in one role turn everyone into zombies.
    fn add_zombie_rules(&self, builder: &mut ProtocolBuilder) -> Result<(), TooLarge> {
        let zombie = builder.state("zombie", Output::ONE)?;
        let control = self.control.values().copied().collect();
        let cells = self.cells.iter().map(|cell| cell.values().copied().collect());
        for role in [control, self.head.clone(), self.workers.clone()].into_iter().chain(cells) {
            for (position, &state) in role.iter().enumerate() {
                for &other in &role[..=position] {
                    builder.sees(state, other, zombie)?;
                }
                builder.sees(state, zombie, zombie)?;
            }
        }
        Ok(())
    }
}
