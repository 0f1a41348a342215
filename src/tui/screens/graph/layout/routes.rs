//! The course of each line, and with it the rows of the layers.
//!
//! A segment leaves its upper item at a *port*, goes down to a *track*, along that to the column of
//! its lower port, and down again.

use super::graph::{Area, Layout, Link, Point};
use super::layers::{ABOVE, BELOW, Item, Layers, SLOT};

/// A stretch of a segment along one track.
#[derive(Clone, Copy)]
struct Stretch {
    segment: usize,
    /// The column in which the line comes down to it, and the one in which it goes on.
    from: usize,
    to: usize,
}

pub fn route(layers: &Layers, links: &[Link], frames: &[[i64; 2]]) -> Layout {
    let ports = ports(layers);
    let (mut tops, mut ends, mut y) = (Vec::new(), Vec::new(), 0);
    // For each segment, the row of each of its tracks, and the column that it leads to.
    let mut turns = vec![Vec::new(); layers.segments.len()];
    let mut frames_top = 0;
    for (layer, row) in layers.rows.iter().enumerate() {
        let arriving = || row.iter().flat_map(|&item| &layers.items[item].segments[ABOVE]).copied();
        let has_head = |side: usize, points: fn(&Link) -> bool| {
            let mut segments = arriving().map(|at| layers.segments[at]);
            segments.any(|it| it.ends[side] < layers.nodes && points(&links[it.link]))
        };
        y += usize::from(has_head(ABOVE, Link::points_up));
        let stretches = arriving().map(|segment| {
            let [from, to] = ports[segment].map(column);
            Stretch { segment, from, to }
        });
        let placed = tracks(stretches.filter(|it| it.from != it.to).collect());
        placed.iter().for_each(|&(it, track)| turns[it.segment].push([it.to, y + track]));
        y += placed.iter().map(|&(_, track)| track + 1).max().unwrap_or(0);
        if layer == layers.first_framed && !frames.is_empty() {
            (frames_top, y) = (y, y + 1);
        }
        y += usize::from(has_head(BELOW, Link::points_down));
        tops.push(y);
        y += row.iter().map(|&item| layers.items[item].size[1]).max().unwrap_or(1);
        ends.push(y);
    }

    let area = |item: usize| {
        let item = &layers.items[item];
        Area { corner: [column(item.port_range()[0]), tops[item.layer]], size: item.size }
    };
    let mut layout = Layout {
        nodes: (0..layers.nodes).map(area).collect(),
        lines: vec![Vec::new(); links.len()],
        labels: vec![None; links.len()],
        ..Layout::default()
    };
    for (at, segment) in layers.segments.iter().enumerate() {
        let ([upper, lower], line) = (segment.ends, &mut layout.lines[segment.link]);
        if line.is_empty() {
            line.push([column(ports[at][ABOVE]), area(upper).end(1)]);
        }
        turns[at].iter().for_each(|&turn| extend(line, turn));
        let [x, y] = [column(ports[at][BELOW]), area(lower).corner[1]];
        extend(line, [x, if lower < layers.nodes { y - 1 } else { y }]);
        let &Item { label, inset, .. } = &layers.items[lower];
        if label > 0 {
            layout.labels[segment.link] = Some([if inset > 0 { x - label } else { x + 1 }, y]);
        }
    }
    for (frame, &[left, right]) in frames.iter().enumerate() {
        let inside = layers.items.iter().filter(|item| item.frame == Some(frame));
        let bottom = inside.map(|item| ends[item.layer]).max().unwrap_or(frames_top);
        let size = [column(right - left) + 1, bottom + 1 - frames_top];
        layout.frames.push(Area { corner: [column(left), frames_top], size });
    }
    // A line may step aside by one column.
    let cells = layout.lines.iter().flatten().map(|&corner| Area { corner, size: [1, 1] });
    let areas = (0..layers.items.len()).map(area).chain(layout.frames.clone()).chain(cells);
    layout.size = areas.fold([0, 0], |[x, y], it| [x.max(it.end(0)), y.max(it.end(1))]);
    layout
}

fn column(slot: i64) -> usize {
    SLOT * slot as usize
}

/// Takes a line down to the row of a point, and along that row to the point.
fn extend(line: &mut Vec<Point>, [x, y]: Point) {
    let [last_x, last_y] = line[line.len() - 1];
    line.extend((last_y + 1..=y).map(|y| [last_x, y]));
    line.extend((last_x + 1..=x).chain((x..last_x).rev()).map(|x| [x, y]));
}

/// The slots of both ends of each segment. Those of one side of an item differ, are in the order
/// of their other ends, and are as nearly above or below those as they can be.
fn ports(layers: &Layers) -> Vec<[i64; 2]> {
    let range = |item: usize| layers.items[item].port_range();
    let middle_of_overlap = |[upper, lower]: [usize; 2]| {
        let ([first, last], [other_first, other_last]) = (range(upper), range(lower));
        [(first.max(other_first) + last.min(other_last)) / 2; 2]
    };
    let mut ports: Vec<_> = layers.segments.iter().map(|it| middle_of_overlap(it.ends)).collect();
    for side in [BELOW, ABOVE, BELOW] {
        // The segments below an item have it as their end above.
        let end = 1 - side;
        for (at, item) in layers.items.iter().enumerate() {
            let mut segments = item.segments[side].clone();
            segments.sort_by_key(|&segment| range(layers.segments[segment].ends[side]));
            let [mut least, last] = range(at);
            for (later, &segment) in (0..segments.len() as i64).rev().zip(&segments) {
                ports[segment][end] = ports[segment][side].clamp(least, last - later);
                least = ports[segment][end] + 1;
            }
        }
    }
    ports
}

/// Gives each stretch a track. A line must have left a column before another comes into it. Where
/// lines wait for each other in a circle, one first steps aside into the blank column next to it.
fn tracks(mut waiting: Vec<Stretch>) -> Vec<(Stretch, usize)> {
    // Of lines that go the same way, the one in front turns first, so that they do not cross.
    waiting.sort_by_key(|it| if it.from < it.to { -(it.from as i64) } else { it.from as i64 });
    let mut placed: Vec<(Stretch, usize)> = Vec::new();
    while !waiting.is_empty() {
        let is_free = |own: &Stretch| waiting.iter().all(|other| other.from != own.to);
        let next = match waiting.iter().position(is_free) {
            Some(at) => waiting.remove(at),
            None => {
                let aside = Stretch { to: waiting[0].from + 1, ..waiting[0] };
                waiting[0].from = aside.to;
                aside
            }
        };
        let overlaps = |other: &Stretch| {
            other.from.min(other.to) <= next.from.max(next.to)
                && next.from.min(next.to) <= other.from.max(other.to)
        };
        let above = placed.iter().filter(|(other, _)| overlaps(other));
        placed.push((next, above.map(|(_, track)| track + 1).max().unwrap_or(0)));
    }
    placed
}
