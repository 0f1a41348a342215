//! Spreading the items of each layer out, so that lines run straight where they can.

use super::layers::{ABOVE, BELOW, Layers, from_side, slots};

const SWEEPS: usize = 9;
/// The slots between the items of two frames: a border and a blank for each.
const BETWEEN_FRAMES: i64 = 2;
/// The columns that a frame needs beside its caption.
const BESIDE_CAPTION: usize = 4;

/// What a drawing costs: for each segment that must bend, each slot that it goes sideways, each
/// slot of the whole width, and each half slot by which two items are not above each other.
const BEND: i64 = 40;
const SIDEWAYS: i64 = 8;
const WIDTH: i64 = 16;
const OFF_CENTRE: i64 = 1;
/// Tightening stops after looking at so many items, so that a large drawing takes no longer.
const TIGHTENING_WORK: usize = 150_000;

/// Gives each item its slots, from 0 on. Returns the slots of each frame's left and right border.
pub fn spread(layers: &mut Layers, captions: &[usize]) -> Vec<[i64; 2]> {
    let mut rows = layers.rows.clone();
    for side in [ABOVE, BELOW].into_iter().cycle().take(SWEEPS) {
        for row in from_side(&mut rows, side) {
            let wishes: Vec<f64> = row.iter().map(|&item| wish(layers, item, side)).collect();
            place(layers, row, &wishes);
        }
    }
    straighten(layers);
    tighten(layers);
    let mut frames = separate_frames(layers, captions);
    let lefts = layers.items.iter().map(|item| item.left);
    let first = lefts.chain(frames.iter().map(|&[left, _]| left)).min().unwrap_or(0);
    layers.items.iter_mut().for_each(|item| item.left -= first);
    frames.iter_mut().flatten().for_each(|border| *border -= first);
    frames
}

/// Where an item would like to begin. A node goes to the middle of its neighbours, and a line
/// moves no further than it takes to meet its neighbour.
fn wish(layers: &Layers, item: usize, side: usize) -> f64 {
    let own = &layers.items[item];
    let side = if own.segments[side].is_empty() { 1 - side } else { side };
    let ranges = layers.neighbours(item, side).map(|other| layers.items[other].port_range());
    let middle = |[first, last]: [i64; 2]| (first + last) as f64 / 2.0;
    let shifts: Vec<f64> = if item < layers.nodes {
        ranges.map(|range| middle(range) - middle(own.port_range())).collect()
    } else {
        ranges.map(|[first, last]| (own.left.clamp(first, last) - own.left) as f64).collect()
    };
    own.left as f64 + shifts.iter().sum::<f64>() / shifts.len().max(1) as f64
}

/// The fewest slots from the beginning of an item to that of the next in its layer.
fn distance(layers: &Layers, item: usize, next: usize) -> i64 {
    let (item, next) = (&layers.items[item], &layers.items[next]);
    item.slots + if item.frame == next.frame { 0 } else { BETWEEN_FRAMES }
}

/// Puts a layer's items as near to their wishes as their order allows. Neighbours that would
/// overlap are packed into a block, which goes to the mean of their wishes.
fn place(layers: &mut Layers, row: &[usize], wishes: &[f64]) {
    let mut packed = vec![0];
    for pair in row.windows(2) {
        packed.push(packed[packed.len() - 1] + distance(layers, pair[0], pair[1]));
    }
    // Each block has the sum of the shifts that its items wish for, and their number.
    let mut blocks: Vec<(f64, usize)> = Vec::new();
    let mean = |(sum, items): (f64, usize)| sum / items as f64;
    for (wish, &offset) in wishes.iter().zip(&packed) {
        let mut block = (wish - offset as f64, 1);
        while let Some(before) = blocks.pop_if(|before| mean(*before) > mean(block)) {
            block = (block.0 + before.0, block.1 + before.1);
        }
        blocks.push(block);
    }
    let shifts = blocks.into_iter().flat_map(|it| std::iter::repeat_n(mean(it).floor(), it.1));
    for ((&item, offset), shift) in row.iter().zip(packed).zip(shifts) {
        layers.items[item].left = offset + shift as i64;
    }
}

/// Moves each link's line into one column for as many layers as have room for that.
fn straighten(layers: &mut Layers) {
    let segments = layers.segments.clone();
    for link in segments.chunk_by(|one, next| one.link == next.link) {
        let chain: Vec<usize> = link[1..].iter().map(|segment| segment.ends[ABOVE]).collect();
        let mut rest = &chain[..];
        while let Some(&first) = rest.first() {
            let (mut free, mut length) = (room(layers, first), 1);
            while let Some([least, most]) = rest.get(length).map(|&next| room(layers, next))
                && least.max(free[0]) <= most.min(free[1])
            {
                (free, length) = ([least.max(free[0]), most.min(free[1])], length + 1);
            }
            let ends = [(rest[length - 1], BELOW), (first, ABOVE)];
            let ends = ends.into_iter().flat_map(|(item, side)| layers.neighbours(item, side));
            let ranges = ends.map(|end| layers.items[end].port_range());
            let reachable = ranges.filter(|&[least, most]| least <= free[1] && free[0] <= most);
            let column = reachable.fold(layers.items[first].left, |it, [a, b]| it.clamp(a, b));
            for &item in &rest[..length] {
                layers.items[item].left = column.clamp(free[0], free[1]);
            }
            rest = &rest[length..];
        }
    }
}

/// The first and the last slot at which an item could begin, between its neighbours in the layer.
fn room(layers: &Layers, item: usize) -> [i64; 2] {
    let row = &layers.rows[layers.items[item].layer];
    let at = row.iter().position(|&other| other == item).unwrap_or(0);
    let left = |other: usize| layers.items[other].left;
    let least = row[..at].last().map(|&before| left(before) + distance(layers, before, item));
    let most = row.get(at + 1).map(|&next| left(next) - distance(layers, item, next));
    [least.unwrap_or(i64::MIN), most.unwrap_or(i64::MAX)]
}

/// Moves items by a slot at a time, for as long as that makes the drawing cheaper.
fn tighten(layers: &mut Layers) {
    let items = layers.items.len();
    let moves = (0..items).flat_map(|item| [(item, -1), (item, 1)]);
    let moves = moves.flat_map(|(item, by)| [(item, by, false), (item, by, true)]);
    let (mut best, mut failures) = (cost(layers), 0);
    for (item, by, keeps_lines) in moves.cycle().take(TIGHTENING_WORK / items.max(1)) {
        let moved = dragged_along(layers, item, by, keeps_lines);
        moved.iter().for_each(|&item| layers.items[item].left += by);
        let cost = cost(layers);
        if cost < best {
            (best, failures) = (cost, 0);
            continue;
        }
        moved.iter().for_each(|&item| layers.items[item].left -= by);
        failures += 1;
        if failures > 4 * items {
            return;
        }
    }
}

/// An item with all that have to move with it: those that it would push, and if `keeps_lines`,
/// those to which a straight line would have to bend.
fn dragged_along(layers: &Layers, first: usize, by: i64, keeps_lines: bool) -> Vec<usize> {
    let (mut moved, mut is_moved) = (vec![first], vec![false; layers.items.len()]);
    is_moved[first] = true;
    let mut done = 0;
    while let Some(&item) = moved.get(done) {
        let (own, row) = (&layers.items[item], &layers.rows[layers.items[item].layer]);
        let at = row.iter().position(|&other| other == item).unwrap_or(0);
        let is_blocked = own.left == room(layers, item)[usize::from(by > 0)];
        let pushed = is_blocked.then(|| row[if by > 0 { at + 1 } else { at - 1 }]);
        let joined = layers.neighbours(item, ABOVE).chain(layers.neighbours(item, BELOW));
        let pulled = joined.filter(|&other| {
            let (range, other) = (own.port_range(), layers.items[other].port_range());
            keeps_lines && apart(range, other) == 0 && apart(range.map(|it| it + by), other) > 0
        });
        for other in pulled.chain(pushed) {
            moved.extend((!std::mem::replace(&mut is_moved[other], true)).then_some(other));
        }
        done += 1;
    }
    moved
}

/// The slots between two ranges of ports.
fn apart([first, last]: [i64; 2], [other_first, other_last]: [i64; 2]) -> i64 {
    (first - other_last).max(other_first - last).max(0)
}

fn cost(layers: &Layers) -> i64 {
    let left = layers.items.iter().map(|item| item.left).min().unwrap_or(0);
    let right = layers.items.iter().map(|item| item.left + item.slots).max().unwrap_or(0);
    let segments = layers.segments.iter().map(|segment| {
        let [upper, lower] = segment.ends.map(|item| layers.items[item].port_range());
        let (apart, off_centre) = (apart(upper, lower), upper[0] + upper[1] - lower[0] - lower[1]);
        BEND * apart.signum() + SIDEWAYS * apart + OFF_CENTRE * off_centre.abs()
    });
    WIDTH * (right - left) + segments.sum::<i64>()
}

/// Gives each frame columns of its own, as many as its items and its caption need.
fn separate_frames(layers: &mut Layers, captions: &[usize]) -> Vec<[i64; 2]> {
    let (mut frames, mut shifts) = (Vec::<[i64; 2]>::new(), Vec::new());
    for (frame, &caption) in captions.iter().enumerate() {
        let inside = || layers.items.iter().filter(|item| item.frame == Some(frame));
        let left = inside().map(|item| item.left - 1).min().unwrap_or(0);
        let right = inside().map(|item| item.left + item.slots).max().unwrap_or(0);
        let lacking = (slots(caption + BESIDE_CAPTION) - (right - left)).max(0);
        let (left, right) = (left - lacking / 2, right + lacking - lacking / 2);
        let shift = frames.last().map_or(0, |before| (before[1] + 1 - left).max(0));
        frames.push([left + shift, right + shift]);
        shifts.push(shift);
    }
    // Together they stay under the nodes that lead to them.
    let back = shifts.iter().sum::<i64>() / shifts.len().max(1) as i64;
    for item in &mut layers.items {
        item.left += item.frame.map_or(0, |frame| shifts[frame] - back);
    }
    frames.iter().map(|borders| borders.map(|border| border - back)).collect()
}
