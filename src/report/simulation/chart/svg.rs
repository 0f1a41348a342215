//! Draws a chart, with type that stays legible in one column of a paper.
//!
//! Plotters rounds to whole units, so a unit is a tenth of a pixel here.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::axis::{Axis, RAISED};
use super::{Chart, Mark, Panel, Point, Scale, Series};

const UNITS_PER_PIXEL: i32 = 10;
const WIDTH: i32 = 5200;
const MARGIN: i32 = 60;
/// Leaves room for half of the last label on the horizontal axis.
const RIGHT_MARGIN: i32 = 260;
/// The heights of the first panel's frame, of the others', and of the labels below them.
const FIRST_PANEL: i32 = 2500;
const FURTHER_PANEL: i32 = 1500;
const TICK_LABELS: i32 = 270;
const AXIS_LABEL: i32 = 230;

const FONT: &str = "Helvetica, Arial, sans-serif";
const FONT_SIZE: i32 = 170;
/// No font is at hand to measure a text, so its width is estimated.
const CHARACTER: i32 = 74;
const LINE: i32 = 210;
/// The width of the picture before a label in the legend, and the gaps around the label.
const KEY: i32 = 280;
const GAPS: [i32; 2] = [60, 170];

const THICK: u32 = 17;
const THIN: u32 = 9;
const DOT: i32 = 30;
const GRID: RGBColor = RGBColor(228, 228, 228);
/// Okabe and Ito's colours, which the colour-blind can tell apart, with grey for their yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(140, 140, 140),
];
/// Curves also differ in their dashes, for print in grey.
const DASHES: [&str; 4] = ["none", "90 35", "20 30", "110 30 20 30"];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Position = (i32, i32);

/// Writes the SVG as plotters makes it, and returns its size.
pub fn draw(chart: &Chart, text: &mut String) -> Drawn<Position> {
    let series = || chart.panels.iter().flat_map(|panel| &panel.series);
    let across = Axis::around(chart.scale, series().flat_map(|it| &it.points).map(|point| point.x));
    let across = if series().all(|it| it.mark == Mark::Curve) { across } else { across.padded() };
    let upwards: Vec<_> = chart.panels.iter().map(vertical_axis).collect();
    let labels = upwards.iter().flat_map(Axis::labels).map(|label| width(&label));
    let left = MARGIN + AXIS_LABEL + labels.fold(0, i32::max) + 2 * MARGIN;

    let legends: Vec<_> = chart.panels.iter().map(|panel| legend(panel, left)).collect();
    let heights = legends.iter().enumerate().map(|(position, legend)| {
        let frame = if position == 0 { FIRST_PANEL } else { FURTHER_PANEL };
        [legend.last().map_or(0, |(_, y)| y + LINE / 2) + MARGIN, frame + TICK_LABELS]
    });
    let heights: Vec<_> = heights.collect();
    let top = MARGIN + LINE;
    let height = top + heights.iter().flatten().sum::<i32>() + AXIS_LABEL;

    let whole = SVGBackend::with_string(text, (WIDTH as u32, height as u32)).into_drawing_area();
    whole.fill(&WHITE)?;
    let title = shortened(&chart.title, WIDTH - 2 * MARGIN);
    let title_left = left.min(WIDTH - MARGIN - width(&title));
    whole.draw_text(&title, &font(HPos::Left), (title_left, top - LINE / 2))?;
    let centre = (left + WIDTH - RIGHT_MARGIN) / 2;
    whole.draw_text(&chart.label, &font(HPos::Center), (centre, height - AXIS_LABEL * 2 / 3))?;

    let mut rest = whole.split_vertically(top).1;
    for (position, panel) in chart.panels.iter().enumerate() {
        let (above, below) = rest.split_vertically(heights[position][0]);
        let (area, further) = below.split_vertically(heights[position][1]);
        draw_legend(&above, panel, &legends[position])?;
        draw_panel(&area, panel, [&across, &upwards[position]], left)?;
        rest = further;
    }
    whole.present()?;
    Ok((WIDTH, height))
}

/// Adds what plotters has no words for: the size on a page, exponents, and dashes along a curve.
pub fn finished(drawn: &str, (width, height): Position) -> String {
    let [wide, high] = [width, height].map(|units| units / UNITS_PER_PIXEL);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{wide}\" height=\"{high}\" \
         viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\">\n"
    );
    for line in drawn.lines().skip(1) {
        text += &match (line.split_once(RAISED), line.strip_prefix("<polyline ")) {
            (Some((base, exponent)), _) => {
                format!("{base}<tspan dy=\"-0.55em\" font-size=\"72%\">{exponent}</tspan>")
            }
            (_, Some(rest)) if let Some(dashes) = dashes_of(rest) => {
                format!("<polyline stroke-dasharray=\"{dashes}\" {rest}")
            }
            _ => line.into(),
        };
        text.push('\n');
    }
    text
}

/// The dashes that go with the colour of a thick line.
fn dashes_of(attributes: &str) -> Option<&'static str> {
    let has_colour = |RGBColor(red, green, blue): &RGBColor| {
        attributes.contains(&format!("#{red:02X}{green:02X}{blue:02X}\" stroke-width=\"{THICK}\""))
    };
    COLOURS.iter().position(has_colour).map(|position| DASHES[position % DASHES.len()])
}

/// A linear one has 0 on it. A law does not widen it, nor does an interval that is far too long.
fn vertical_axis(panel: &Panel) -> Axis {
    let measured = panel.series.iter().filter(|it| it.mark != Mark::Law).flat_map(|it| &it.points);
    let values = measured.flat_map(|point| {
        let ends = point.interval.into_iter().flatten();
        ends.filter(|&end| panel.scale == Scale::Linear || end > point.y / 10.0).chain([point.y])
    });
    let zero = (panel.scale == Scale::Linear).then_some(0.0);
    Axis::around(panel.scale, values.chain(zero)).padded()
}

/// Where the key of each series begins, in rows above the frame.
fn legend(panel: &Panel, left: i32) -> Vec<Position> {
    let (mut x, mut y) = (left, LINE / 2);
    let place = |series: &Series| {
        let needed = KEY + GAPS[0] + width(&legend_label(series));
        if x > left && x + needed > WIDTH - MARGIN {
            (x, y) = (left, y + LINE);
        }
        x += needed + GAPS[1];
        (x - needed - GAPS[1], y)
    };
    panel.series.iter().map(place).collect()
}

fn legend_label(series: &Series) -> String {
    shortened(&series.label, WIDTH * 2 / 3)
}

fn draw_legend(area: &Area, panel: &Panel, places: &[Position]) -> Drawn<()> {
    for (position, (series, &(x, y))) in panel.series.iter().zip(places).enumerate() {
        draw_marks(area, series.mark, position, &[(x, y), (x + KEY, y)], &[(x + KEY / 2, y)])?;
        area.draw_text(&legend_label(series), &font(HPos::Left), (x + KEY + GAPS[0], y))?;
    }
    Ok(())
}

fn draw_panel(area: &Area, panel: &Panel, [across, upwards]: [&Axis; 2], left: i32) -> Drawn<()> {
    let mut frame = ChartBuilder::on(area)
        .margin_right(RIGHT_MARGIN)
        .x_label_area_size(TICK_LABELS)
        .y_label_area_size(left)
        .build_cartesian_2d(across.clone(), upwards.clone())?;
    frame
        .configure_mesh()
        .bold_line_style(GRID.stroke_width(THIN * 2 / 3))
        .axis_style(BLACK.stroke_width(THIN))
        .set_all_tick_mark_size(MARGIN * 3 / 4)
        .label_style((FONT, FONT_SIZE))
        .draw()?;
    let middle = (area.dim_in_pixel().1 as i32 - TICK_LABELS) / 2;
    let upright = font(HPos::Center).transform(FontTransform::Rotate270);
    area.draw_text(&shortened(&panel.label, 2 * middle), &upright, (MARGIN + LINE / 2, middle))?;

    let (base_x, base_y) = area.get_base_pixel();
    let place = |x: f64, y: f64| {
        let (x, y) = frame.backend_coord(&(x, upwards.clamp(y)));
        (x - base_x, y - base_y)
    };
    for (position, series) in panel.series.iter().enumerate() {
        let style = COLOURS[position % COLOURS.len()].stroke_width(THIN);
        for &Point { x, interval, .. } in &series.points {
            let Some([(x, low), (_, high)]) = interval.map(|ends| ends.map(|end| place(x, end)))
            else {
                continue;
            };
            let cap = |y| [(x - DOT, y), (x + DOT, y)];
            for line in [[(x, low), (x, high)], cap(low), cap(high)] {
                area.draw(&PathElement::new(line, style))?;
            }
        }
        let shown = series.points.iter().filter(|point| upwards.clamp(point.y) == point.y);
        let mut points: Vec<_> = shown.map(|point| place(point.x, point.y)).collect();
        points.dedup();
        draw_marks(area, series.mark, position, &points, &points)?;
    }
    Ok(())
}

/// Draws the series at this position of its panel: a line, some symbols, or both.
fn draw_marks(
    area: &Area,
    mark: Mark,
    position: usize,
    line: &[Position],
    symbols: &[Position],
) -> Drawn<()> {
    let colour = COLOURS[position % COLOURS.len()];
    match mark {
        Mark::Curve | Mark::JoinedDots => {
            area.draw(&PathElement::new(line, colour.stroke_width(THICK)))?;
        }
        Mark::Law => area.draw(&PathElement::new(line, BLACK.stroke_width(THIN)))?,
        Mark::Dots | Mark::LowerBounds => {}
    }
    symbols.iter().try_for_each(|&at| match mark {
        Mark::Dots | Mark::JoinedDots => area.draw(&Circle::new(at, DOT, colour.filled())),
        Mark::LowerBounds => area.draw(&TriangleMarker::new(at, DOT * 3 / 2, colour.filled())),
        Mark::Curve | Mark::Law => Ok(()),
    })
}

fn font(anchor: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, FONT_SIZE)).pos(Pos::new(anchor, VPos::Center))
}

fn width(text: &str) -> i32 {
    CHARACTER * text.replace(RAISED, "").width() as i32
}

/// As much of a text as fits, without the two characters that are printable and no XML.
fn shortened(text: &str, room: i32) -> String {
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    if width(&text) <= room {
        return text;
    }
    let mut used = CHARACTER;
    let fits = |next: &char| {
        used += CHARACTER * next.width().unwrap_or(0) as i32;
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
