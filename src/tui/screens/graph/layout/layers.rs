//! Putting nodes into layers, and ordering each layer.

use super::graph::{Link, Shape};

/// Lines run in every second column, so that there is a blank between any two. Such a pair of
/// columns is a *slot*.
pub const SLOT: usize = 2;
const SWEEPS: usize = 6;

/// What takes room in a layer: a node, or a line that passes through, perhaps with its label.
#[derive(Clone, Debug)]
pub struct Item {
    pub layer: usize,
    pub frame: Option<usize>,
    /// The slots before the first one that a line can use, how many lines can use, and all slots.
    pub inset: i64,
    pub ports: i64,
    pub slots: i64,
    pub size: [usize; 2],
    /// The width of its label, which is 0 without one. It is on the left if there is an inset.
    pub label: usize,
    /// The segments that lead to the layer above, and those to the layer below.
    pub segments: [Vec<usize>; 2],
    /// Its first slot, once the layers are spread out.
    pub left: i64,
}

/// The two sides of an item, and the two ends of a segment.
pub const ABOVE: usize = 0;
pub const BELOW: usize = 1;

/// The part of a link between two neighbouring layers.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub link: usize,
    /// The item above and the item below.
    pub ends: [usize; 2],
}

/// A graph in which every segment joins neighbouring layers.
pub struct Layers {
    /// The nodes come first, in their own order.
    pub items: Vec<Item>,
    pub nodes: usize,
    /// Those of one link follow each other, from the top down.
    pub segments: Vec<Segment>,
    /// The items of each layer, from left to right.
    pub rows: Vec<Vec<usize>>,
    /// The layer in which all frames begin.
    pub first_framed: usize,
}

impl Layers {
    pub fn new(shapes: &[Shape], links: &[Link]) -> Self {
        let (layer_of, first_framed) = assign(shapes, links);
        let node = |(at, shape): (usize, &Shape)| {
            let above = links.iter().filter(|link| link.lower() == at).count();
            let below = links.iter().filter(|link| link.upper() == at).count();
            let width = shape.width.max((SLOT * above.max(below)).saturating_sub(1));
            let inset = slots(shape.inset);
            let (ports, slots) = (slots(width), inset + slots(width + 2));
            let (size, frame) = ([width, shape.height], shape.frame);
            Item { inset, ports, slots, size, ..Item::line(layer_of[at], frame, 0) }
        };
        let mut items: Vec<Item> = shapes.iter().enumerate().map(node).collect();
        let mut segments = Vec::new();
        for (number, link) in links.iter().enumerate() {
            let (top, bottom) = (layer_of[link.upper()], layer_of[link.lower()]);
            let mut chain = vec![link.upper()];
            for layer in top + 1..bottom {
                let frame = shapes[link.lower()].frame.filter(|_| layer >= first_framed);
                chain.push(items.len());
                items.push(Item::line(layer, frame, if layer == top + 1 { link.label } else { 0 }));
            }
            chain.push(link.lower());
            for pair in chain.windows(2) {
                items[pair[0]].segments[BELOW].push(segments.len());
                items[pair[1]].segments[ABOVE].push(segments.len());
                segments.push(Segment { link: number, ends: [pair[0], pair[1]] });
            }
        }
        let mut rows = vec![Vec::new(); layer_of.iter().max().map_or(0, |last| last + 1)];
        items.iter().enumerate().for_each(|(at, item)| rows[item.layer].push(at));
        rows.iter_mut().for_each(|row| row.sort_by_key(|&at| items[at].frame));
        Self { items, nodes: shapes.len(), segments, rows, first_framed }
    }

    /// The items that an item's segments lead to on one side.
    pub fn neighbours(&self, item: usize, side: usize) -> impl Iterator<Item = usize> {
        self.items[item].segments[side].iter().map(move |&at| self.segments[at].ends[side])
    }

    /// Sorts each layer by where its neighbours are, from the top and from the bottom in turn, and
    /// keeps the order with the fewest crossings.
    pub fn untangle(&mut self) {
        let mut place = vec![0; self.items.len()];
        self.rows.iter().for_each(|row| number(row, &mut place));
        let mut best = (usize::MAX, Vec::new());
        for side in [ABOVE, BELOW].into_iter().cycle().take(SWEEPS) {
            let mut rows = std::mem::take(&mut self.rows);
            for row in from_side(&mut rows, side) {
                row.sort_by_cached_key(|&at| (self.items[at].frame, self.mean(at, side, &place)));
                number(row, &mut place);
            }
            for row in from_side(&mut rows, side) {
                self.swap_neighbours(row, &mut place);
            }
            let crossings = rows.iter().map(|row| self.crossings_below(row, &place)).sum();
            if crossings < best.0 {
                best = (crossings, rows.clone());
            }
            self.rows = rows;
        }
        self.rows = best.1;
    }

    /// Puts labels left of their lines where that lets the lines stay closer together: on the first
    /// of two lines between the same nodes, and else in the left half of a layer.
    pub fn turn_labels(&mut self, links: &[Link]) {
        for row in &self.rows {
            let ends = |items: &[Item], at: usize| {
                let item = row.get(at).filter(|&&item| item >= self.nodes)?;
                let link = links[self.segments[items[*item].segments[ABOVE][0]].link];
                Some([link.upper(), link.lower()])
            };
            for at in 0..row.len() {
                let own = ends(&self.items, at);
                let is_second = at > 0 && ends(&self.items, at - 1) == own;
                let is_left = ends(&self.items, at + 1) == own || 2 * (at + 1) <= row.len();
                let item = &mut self.items[row[at]];
                if item.label > 0 && is_left && !is_second {
                    (item.inset, item.size[0]) = (slots(item.label), 1);
                    item.slots = item.inset + 1;
                }
            }
        }
    }

    /// The mean place of an item's neighbours on one side, or else its own, in thousandths.
    fn mean(&self, item: usize, side: usize, place: &[usize]) -> usize {
        let sum: usize = self.neighbours(item, side).map(|other| 1000 * place[other]).sum();
        sum.checked_div(self.items[item].segments[side].len()).unwrap_or(1000 * place[item])
    }

    fn swap_neighbours(&self, row: &mut [usize], place: &mut [usize]) {
        let both = |left, right, place: &[usize]| {
            self.crossings(left, right, ABOVE, place) + self.crossings(left, right, BELOW, place)
        };
        for at in (1..row.len()).chain((1..row.len()).rev()) {
            let (left, right) = (row[at - 1], row[at]);
            let are_alike = self.items[left].frame == self.items[right].frame;
            if are_alike && both(right, left, place) < both(left, right, place) {
                row.swap(at - 1, at);
                place.swap(left, right);
            }
        }
    }

    /// How often the segments of two items on one side cross, if `left` is left of `right`.
    fn crossings(&self, left: usize, right: usize, side: usize, place: &[usize]) -> usize {
        let before = |own: usize| self.neighbours(right, side).filter(move |&it| place[it] < own);
        self.neighbours(left, side).map(|own| before(place[own]).count()).sum()
    }

    fn crossings_below(&self, row: &[usize], place: &[usize]) -> usize {
        let pairs = (0..row.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
        pairs.map(|(left, right)| self.crossings(row[left], row[right], BELOW, place)).sum()
    }
}

impl Item {
    /// A line that passes through a layer, with a label of this width.
    fn line(layer: usize, frame: Option<usize>, label: usize) -> Self {
        let (slots, size, segments) = (slots(label + 2), [1 + label, 1], Default::default());
        Self { layer, frame, inset: 0, ports: 1, slots, size, label, segments, left: 0 }
    }

    /// The first and the last slot that a line can use.
    pub fn port_range(&self) -> [i64; 2] {
        [self.left + self.inset, self.left + self.inset + self.ports - 1]
    }
}

/// The slots that so many columns take.
pub fn slots(columns: usize) -> i64 {
    columns.div_ceil(SLOT) as i64
}

/// The layers, beginning with the one that is furthest to one side.
pub fn from_side<T>(rows: &mut [T], side: usize) -> Vec<&mut T> {
    if side == ABOVE { rows.iter_mut().collect() } else { rows.iter_mut().rev().collect() }
}

fn number(row: &[usize], place: &mut [usize]) {
    row.iter().enumerate().for_each(|(position, &item)| place[item] = position);
}

/// The layer of each node, and the first layer of the frames. A node goes as high as its links
/// allow, and a label takes a layer of its own. A node with more links below it sinks to them.
fn assign(shapes: &[Shape], links: &[Link]) -> (Vec<usize>, usize) {
    let span = |link: &Link| if link.label > 0 { 2 } else { 1 };
    let above = |node| links.iter().filter(move |link| link.lower() == node);
    let below = |node| links.iter().filter(move |link| link.upper() == node);
    let unframed = shapes.iter().take_while(|shape| shape.frame.is_none()).count();
    let (mut layer_of, mut first_framed) = (vec![0_usize; shapes.len()], 0);
    let mut first_free = 0;
    for node in 0..shapes.len() {
        // A part that no link joins to the earlier nodes goes under them, after an empty layer.
        let is_apart = !links.iter().any(|link| link.upper() < node && node <= link.lower());
        if is_apart && (1..unframed).contains(&node) {
            first_free = layer_of[..node].iter().max().map_or(0, |lowest| lowest + 2);
        }
        let highest = above(node).map(|link| layer_of[link.upper()] + span(link)).max();
        layer_of[node] = highest.unwrap_or(first_free);
        if node < unframed {
            let entering = below(node).filter(|link| link.lower() >= unframed).map(span).max();
            first_framed = first_framed.max(layer_of[node] + entering.unwrap_or(1));
        } else {
            layer_of[node] = layer_of[node].max(first_framed);
        }
    }
    for node in (0..unframed).rev().filter(|&node| below(node).count() > above(node).count()) {
        let lowest = below(node)
            .map(|link| layer_of[link.lower()].min(first_framed).saturating_sub(span(link)));
        layer_of[node] = layer_of[node].max(lowest.min().unwrap_or(0));
    }
    (layer_of, first_framed)
}
