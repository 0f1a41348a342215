//! Where the nodes and lines of a graph go on a grid of characters.
//!
//! This is Sugiyama's method. Nodes go into layers from the top down, each layer is ordered for few
//! crossings, and then spread out for straight lines. Each link has a line of its own, which meets
//! others only where it crosses them at a right angle.

mod columns;
mod graph;
mod layers;
mod routes;
#[cfg(test)]
mod tests;

pub use graph::{ACROSS, Area, DOWN, Layout, Link, Point, Shape};

/// Lays out nodes of these shapes. A link goes down if its `from` comes before its `to`. The nodes
/// of a frame come after all others, and no link leads from one frame to another. `captions` has
/// the width of the text on each frame.
pub fn lay_out(shapes: &[Shape], links: &[Link], captions: &[usize]) -> Layout {
    let mut layers = layers::Layers::new(shapes, links);
    layers.untangle();
    layers.turn_labels(links);
    let frames = columns::spread(&mut layers, captions);
    routes::route(&layers, links, &frames)
}
