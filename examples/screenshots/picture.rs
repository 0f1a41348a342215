//! From a terminal's cells to pixels, in DejaVu Sans Mono.

use anyhow::{Context, Result, anyhow};
use fontdue::{Font, FontSettings};

type Rgb = [u8; 3];

/// Edges are smoothed in so few shades that one palette of 256 colours holds them all.
const SHADES: u32 = 8;
/// The last colour of the palette is kept for the pixels that a frame leaves as they are.
const UNCHANGED: u8 = u8::MAX;
/// The width of a glyph, in ems.
const ADVANCE: f32 = 0.602;

/// Its pixels are positions in its painter's palette.
pub struct Picture {
    width: usize,
    pixels: Vec<u8>,
}

pub struct Painter {
    /// Regular and bold.
    fonts: [Font; 2],
    /// A cell is this wide, and twice as high.
    cell: usize,
    palette: Vec<Rgb>,
}

impl Picture {
    fn height(&self) -> usize {
        self.pixels.len() / self.width
    }
}

impl Painter {
    pub fn new(cell: usize) -> Result<Self> {
        let font = |bytes| Font::from_bytes(bytes, FontSettings::default()).map_err(|e| anyhow!(e));
        let fonts = [font(dejavu::sans_mono::regular())?, font(dejavu::sans_mono::bold())?];
        Ok(Self { fonts, cell, palette: Vec::new() })
    }

    pub fn paint(&mut self, screen: &vt100::Screen) -> Picture {
        let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
        let (cell, margin) = (self.cell, self.cell);
        let (width, height) =
            (usize::from(columns) * cell + 2 * margin, usize::from(rows) * 2 * cell + 2 * margin);
        let background = screen.cell(0, 0).map_or([0; 3], |corner| rgb(corner.bgcolor()));
        let mut picture = Picture { width, pixels: vec![self.index(background); width * height] };
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let Some(content) = screen.cell(row, column) else { continue };
            let mut colours = [content.bgcolor(), content.fgcolor()].map(rgb);
            if content.inverse() {
                colours.reverse();
            }
            let corner = (margin + usize::from(row) * 2 * cell) * width
                + margin
                + usize::from(column) * cell;
            let character = content.contents().chars().next().unwrap_or(' ');
            for (at, ink) in self.ink(character, content.bold()).into_iter().enumerate() {
                picture.pixels[corner + at / cell * width + at % cell] =
                    self.index(blend(colours, ink));
            }
        }
        picture
    }

    /// How much ink each pixel of a cell gets, row by row.
    fn ink(&self, character: char, is_bold: bool) -> Vec<u8> {
        let (width, height) = (self.cell, 2 * self.cell);
        let mut ink = vec![0; width * height];
        // Blocks fill their cells exactly, as a terminal makes them.
        if let '▁'..='█' = character {
            let eighths = character as usize - '▀' as usize;
            ink[(height - height * eighths / 8) * width..].fill(u8::MAX);
            return ink;
        }
        let (glyph, coverage) =
            self.fonts[usize::from(is_bold)].rasterize(character, width as f32 / ADVANCE);
        let top = (height * 25 / 32) as i32 - glyph.ymin - glyph.height as i32;
        for (at, &amount) in coverage.iter().enumerate() {
            let (x, y) = (glyph.xmin + (at % glyph.width) as i32, top + (at / glyph.width) as i32);
            if (0..width as i32).contains(&x) && (0..height as i32).contains(&y) {
                ink[y as usize * width + x as usize] = amount;
            }
        }
        // A line that runs to the edge of the glyph runs on to the edge of the cell.
        if let '─'..='╿' = character {
            ink.copy_within(width..2 * width, 0);
            ink.copy_within((height - 2) * width..(height - 1) * width, (height - 1) * width);
        }
        ink
    }

    /// The colour's position in the palette, or once that is full the nearest one's.
    fn index(&mut self, colour: Rgb) -> u8 {
        if let Some(at) = self.palette.iter().position(|&known| known == colour) {
            return at as u8;
        }
        if self.palette.len() < UNCHANGED.into() {
            self.palette.push(colour);
        }
        let distance =
            |known: Rgb| (0..3).map(|at| u32::from(known[at].abs_diff(colour[at]))).sum::<u32>();
        (0..self.palette.len()).min_by_key(|&at| distance(self.palette[at])).unwrap_or(0) as u8
    }

    pub fn png(&self, picture: &Picture) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut bytes, picture.width.try_into()?, picture.height().try_into()?);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette.concat());
        encoder.set_compression(png::Compression::High);
        encoder.write_header()?.write_image_data(&picture.pixels)?;
        Ok(bytes)
    }

    /// Each frame comes with its time, in hundredths of a second.
    pub fn gif(&self, frames: &[(Picture, u16)]) -> Result<Vec<u8>> {
        let (first, _) = frames.first().context("an animation needs a frame")?;
        let (width, height) = (first.width.try_into()?, first.height().try_into()?);
        let mut palette = self.palette.clone();
        palette.resize(256, [0; 3]);
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &palette.concat())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let mut shown = vec![UNCHANGED; first.pixels.len()];
        for (picture, delay) in frames {
            let changes = picture.pixels.iter().zip(&shown);
            let buffer =
                changes.map(|(&new, &old)| if new == old { UNCHANGED } else { new }).collect();
            let (delay, transparent) = (*delay, Some(UNCHANGED));
            encoder.write_frame(&gif::Frame {
                width,
                height,
                buffer,
                delay,
                transparent,
                ..Default::default()
            })?;
            shown.clone_from(&picture.pixels);
        }
        Ok(encoder.into_inner()?)
    }
}

fn blend([paper, pen]: [Rgb; 2], ink: u8) -> Rgb {
    let share = (u32::from(ink) * SHADES + 127) / 255;
    [0, 1, 2].map(|at| {
        ((u32::from(pen[at]) * share + u32::from(paper[at]) * (SHADES - share)) / SHADES) as u8
    })
}

/// The themes that paint their background use only the colour cube and the greys.
fn rgb(colour: vt100::Color) -> Rgb {
    match colour {
        vt100::Color::Rgb(red, green, blue) => [red, green, blue],
        vt100::Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        vt100::Color::Idx(index @ 16..) => [36, 6, 1]
            .map(|place| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / place % 6)]),
        vt100::Color::Idx(_) | vt100::Color::Default => [128; 3],
    }
}
