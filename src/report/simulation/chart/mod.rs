//! Figures as SVG: what one shows (here), its axes (`axis`), and how it is drawn (`svg`).

mod axis;
mod svg;

pub use axis::{RAISED, Scale};

/// Panels one above the other, with the same horizontal axis.
pub struct Chart {
    pub title: String,
    /// Those of the horizontal axis.
    pub label: String,
    pub scale: Scale,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    /// Those of the vertical axis.
    pub label: String,
    pub scale: Scale,
    pub series: Vec<Series>,
}

/// Points with one entry in the legend. On a logarithmic scale they are positive.
pub struct Series {
    pub label: String,
    pub mark: Mark,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// A line through the points.
    Curve,
    /// A thin black line, for a formula.
    Law,
    /// Each point with its interval.
    Dots,
    /// The same with a line through them.
    JoinedDots,
    /// Triangles, for values that are at least so high.
    LowerBounds,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub interval: Option<[f64; 2]>,
}

impl Point {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, interval: None }
    }
}

impl Chart {
    pub fn svg(&self) -> String {
        let mut text = String::new();
        let size = svg::draw(self, &mut text).expect("drawing into a string cannot fail");
        svg::finished(&text, size)
    }
}
