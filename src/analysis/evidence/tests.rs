//! The symbolic navigator is for large populations, but small ones can tell whether it is right.

use super::explicit::region;
use super::paths::layered_path;
use super::*;
use crate::analysis::Space;
use crate::budget::{Budget, Progress};
use crate::protocol::{Direction, IoProtocol, Output, random};
use crate::sets::diagram::Diagrams;

#[test]
fn the_two_navigators_agree() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let mut rng = random::seeded(seed);
        let protocol = random::protocol(&mut rng, 5);
        let assertion = random::assertion(&mut rng, &protocol);
        let start = protocol.initial(&Input(vec![3; protocol.inputs.variables.len()]));
        let rules = RuleIndex::new(&protocol);
        let mut explored = Explored::new(&rules, [start.clone()], &budget).unwrap();
        let last = explored.graph.configuration(explored.graph.nodes().last().unwrap());
        let io = IoProtocol::new(&protocol).unwrap();
        let mut space = Space::<Diagrams>::new(io, &budget, &Progress::default());

        let target = space.single(&last).unwrap();
        let leading = space.closure(Direction::Backward, &target).unwrap();
        let layered = layered_path(&mut space, Direction::Forward, &start, &target, &leading)
            .unwrap()
            .unwrap();
        assert_eq!(layered.end(&protocol), Ok(last.clone()), "seed {seed}");

        let mut symbolic = Symbolic::new(&mut space, None);
        let lasting =
            [Output::ZERO, Output::ONE].map(Goal::Settled).into_iter().chain([Goal::Diverged]);
        for goal in lasting
            .clone()
            .chain(assertion.modality.is_long_run().then_some(Goal::Witness(&assertion)))
        {
            for at in [&start, &last] {
                let (ours, theirs) = (symbolic.is_sealed(at, goal), explored.is_sealed(at, goal));
                assert_eq!(ours, theirs, "seed {seed}, {goal:?}");
            }
        }
        let passing = [Goal::Dissent(Output::ZERO), Goal::Outside(&assertion.set), Goal::At(&last)];
        for goal in lasting.chain([Goal::Witness(&assertion)]).chain(passing) {
            let run = symbolic.run_to(&start, goal).unwrap();
            assert_eq!(
                Ok(run.is_some()),
                explored.can_reach(&start, goal),
                "seed {seed}, {goal:?}"
            );
            if let Some(run) = run {
                let end = explored.graph.find(&run.end(&protocol).unwrap()).unwrap();
                assert!(region(&mut explored, goal).unwrap()[end], "seed {seed}, {goal:?}");
            }
        }
    }
}
