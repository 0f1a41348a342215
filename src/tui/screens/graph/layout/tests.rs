//! Random graphs, whose drawings must not be open to misreading.

use std::collections::BTreeMap;

use rand::{Rng, RngExt};

use super::*;
use crate::protocol::random;

fn random_graph(rng: &mut impl Rng) -> (Vec<Shape>, Vec<Link>, Vec<usize>) {
    let mut frames = vec![None; rng.random_range(0..7)];
    let captions: Vec<usize> =
        (0..rng.random_range(0..3)).map(|_| rng.random_range(1..20)).collect();
    for frame in 0..captions.len() {
        frames.extend(vec![Some(frame); rng.random_range(1..4)]);
    }
    let mut links = Vec::new();
    for (from, to) in (0..frames.len()).flat_map(|a| (0..frames.len()).map(move |b| (a, b))) {
        let is_allowed = from != to && (frames[from].is_none() || frames[from] == frames[to]);
        if is_allowed && rng.random_bool(0.3) {
            let label = rng.random_range(0..2) * rng.random_range(1..8);
            links.push(Link { from, to, label, is_two_way: rng.random_bool(0.2) });
        }
    }
    let shape = |frame| {
        let [inset, width, height] = [0..4, 1..12, 1..3].map(|range| rng.random_range(range));
        Shape { inset, width, height, frame }
    };
    (frames.into_iter().map(shape).collect(), links, captions)
}

fn cells(area: Area) -> impl Iterator<Item = Point> {
    let [x, y] = area.corner;
    (x..area.end(0)).flat_map(move |x| (y..area.end(1)).map(move |y| [x, y]))
}

/// What a cell holds. Only a line across and a line down may share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ink {
    Across,
    Down,
    Other,
}

#[test]
fn lines_join_their_nodes_and_meet_nothing_but_at_crossings() {
    for seed in 0..400 {
        let (shapes, links, captions) = random_graph(&mut random::seeded(seed));
        let layout = lay_out(&shapes, &links, &captions);
        let mut ink = BTreeMap::<Point, Vec<Ink>>::new();
        let mut put = |point, kind| ink.entry(point).or_default().push(kind);
        for (shape, &Area { corner: [x, y], size }) in shapes.iter().zip(&layout.nodes) {
            let whole =
                Area { corner: [x - shape.inset, y], size: [size[0] + shape.inset, size[1]] };
            assert!(size[0] >= shape.width, "seed {seed}");
            for point in cells(whole) {
                put(point, Ink::Other);
                let around = layout.frames.iter().position(|frame| frame.contains(point));
                assert_eq!(around, shape.frame, "seed {seed}");
            }
        }
        for frame in &layout.frames {
            let is_on_border = |at: Point, axis: usize| {
                [frame.corner[axis], frame.end(axis) - 1].contains(&at[axis])
            };
            for point in cells(*frame).filter(|&at| is_on_border(at, 0) || is_on_border(at, 1)) {
                let is_top = point[1] == frame.corner[1] && !is_on_border(point, 0);
                put(point, if is_top { Ink::Across } else { Ink::Other });
            }
        }
        for ((link, line), label) in links.iter().zip(&layout.lines).zip(&layout.labels) {
            let ([x, y], [last_x, last_y]) = (line[0], line[line.len() - 1]);
            let (above, below) = ([x, y - 1], [last_x, last_y + 1]);
            assert!(layout.nodes[link.upper()].contains(above), "seed {seed}");
            assert!(layout.nodes[link.lower()].contains(below), "seed {seed}");
            for three in [&[above], &line[..], &[below]].concat().windows(3) {
                let [before, at, after] = [three[0], three[1], three[2]];
                assert_eq!(before[0].abs_diff(at[0]) + before[1].abs_diff(at[1]), 1, "seed {seed}");
                let heads =
                    [before == above && link.points_up(), after == below && link.points_down()];
                assert!(heads == [false; 2] || before[0] == after[0] && heads != [true; 2]);
                put(
                    at,
                    match (heads.contains(&true), before[0] == after[0], before[1] == after[1]) {
                        (false, true, _) => Ink::Down,
                        (false, _, true) => Ink::Across,
                        _ => Ink::Other,
                    },
                );
            }
            assert_eq!(label.is_some(), link.label > 0);
            if let Some(corner @ [x, y]) = *label {
                assert!(
                    line.iter().any(|&[at, row]| row == y && (at + 1 == x || at == x + link.label))
                );
                cells(Area { corner, size: [link.label, 1] }).for_each(|at| put(at, Ink::Other));
            }
        }
        for (point, mut kinds) in ink {
            kinds.sort();
            assert!(kinds.len() == 1 || kinds == [Ink::Across, Ink::Down], "seed {seed} {point:?}");
            assert!(Area { corner: [0, 0], size: layout.size }.contains(point), "seed {seed}");
        }
    }
}
