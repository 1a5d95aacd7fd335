//! Finds the storable value that is nearest to a colour.
//!
//! A premultiplied colour must not exceed its alpha, so every search takes a `ceiling`, the maximum
//! level of any component. The target colour must not exceed the ceiling either.

use std::array;

use super::packing::{Bits, Rgb, Tone};
use crate::pixel::widen;

/// The bits to store, shifted into position, and the value that they decode to.
pub(super) type Quantized<T> = (u32, T);

pub(super) enum Nearest {
    Gray(Levels),
    Rgb(Box<[Levels; 3]>),
    Indexed(PaletteSearch),
}

impl Nearest {
    pub(super) fn new(tone: Tone) -> Self {
        match tone {
            Tone::Gray(bits) => Self::Gray(Levels::new(bits)),
            Tone::Ink(bits) => Self::Gray(Levels { flipped: bits.max(), ..Levels::new(bits) }),
            Tone::Rgb(fields) => Self::Rgb(Box::new(fields.map(Levels::new))),
            Tone::Indexed(bits, colors) => Self::Indexed(PaletteSearch::new(bits, colors)),
        }
    }

    /// Returns the colour to search for: the luma of `color` if the file stores grey, and otherwise
    /// `color` itself.
    #[inline]
    pub(super) fn target(&self, color: Rgb) -> Rgb {
        if matches!(self, Self::Gray(_)) { [luma(color); 3] } else { color }
    }

    #[inline]
    pub(super) fn find(&mut self, target: Rgb, ceiling: u8) -> Quantized<Rgb> {
        match self {
            Self::Gray(levels) => {
                let (bits, level) = levels.find(target[0], ceiling);
                (bits, [level; 3])
            }
            Self::Rgb(levels) => {
                let [red, green, blue] = array::from_fn(|at| levels[at].find(target[at], ceiling));
                (red.0 | green.0 | blue.0, [red.1, green.1, blue.1])
            }
            Self::Indexed(palette) => palette.find(target, ceiling),
        }
    }
}

/// Returns the luma of a colour, with the weights of BT.601, which Plan 9 uses too.
#[inline]
fn luma(color: Rgb) -> u8 {
    let [red, green, blue] = color.map(u32::from);
    ((299 * red + 587 * green + 114 * blue + 500) / 1000) as u8
}

/// Quantises one channel to a bit field.
pub(super) struct Levels {
    bits: Bits,
    /// The XOR mask that is applied to each value before it is stored. It has all of the field's
    /// bits if a stored 0 means white, and is otherwise 0.
    flipped: u8,
    /// For each 8-bit level, the nearest value of the field, and the level that it decodes to.
    nearest: Box<[(u8, u8); 256]>,
}

impl Levels {
    pub(super) fn new(bits: Bits) -> Self {
        let with_level = |value| (value, widen(value, bits.width));
        let nearest = array::from_fn(|level| {
            let level = level as u8;
            // A field value equals the top bits of the 8-bit level that it decodes to. So the
            // nearest field value is within 1 of this level's top bits.
            let guess = level >> (8 - bits.width);
            let near = [guess.saturating_sub(1), guess.saturating_add(1).min(bits.max())];
            near.map(with_level).into_iter().fold(with_level(guess), |best, other| {
                if other.1.abs_diff(level) < best.1.abs_diff(level) { other } else { best }
            })
        });
        Self { bits, flipped: 0, nearest: Box::new(nearest) }
    }

    #[inline]
    pub(super) fn find(&self, target: u8, ceiling: u8) -> Quantized<u8> {
        let (mut value, mut level) = self.nearest[usize::from(target)];
        if level > ceiling {
            value -= 1;
            level = widen(value, self.bits.width);
        }
        (u32::from(value ^ self.flipped) << self.bits.shift, level)
    }
}

/// Finds the nearest palette colour exactly. For speed, the RGB cube is divided into cells, and
/// only the few colours that can be nearest to some point in the target's cell are compared.
pub(super) struct PaletteSearch {
    shift: usize,
    colors: Vec<Rgb>,
    /// For each cell, the indexes of its candidate colours. Empty until the cell is first used.
    cells: Vec<Vec<u8>>,
}

const CELL_SIDE: u8 = 16;
const CELLS_ACROSS: usize = 256 / CELL_SIDE as usize;

impl PaletteSearch {
    fn new(bits: Bits, colors: Vec<Rgb>) -> Self {
        Self { shift: bits.shift, colors, cells: vec![Vec::new(); CELLS_ACROSS.pow(3)] }
    }

    fn find(&mut self, target: Rgb, ceiling: u8) -> Quantized<Rgb> {
        let place = |cell, level| cell * CELLS_ACROSS + usize::from(level / CELL_SIDE);
        let cell = &mut self.cells[target.into_iter().fold(0, place)];
        if cell.is_empty() {
            *cell = candidates(&self.colors, target.map(|level| level - level % CELL_SIDE));
        }
        let color = |index: u8| self.colors[usize::from(index)];
        let distance = |&index: &u8| squared(|at| color(index)[at].abs_diff(target[at]));
        let is_allowed = |&index: &u8| color(index).iter().all(|&level| level <= ceiling);
        let everything = (0..=u8::MAX).take(self.colors.len());
        let index = (cell.iter().copied().min_by_key(distance).filter(is_allowed))
            .or_else(|| everything.filter(is_allowed).min_by_key(distance))
            .unwrap_or_default();
        (u32::from(index) << self.shift, color(index))
    }
}

/// Returns the indexes of the colours that can be nearest to some point in the cell whose lowest
/// corner is `low`.
///
/// `reach` is the smallest distance within which a single colour covers the whole cell. A colour
/// that is further than `reach` from the cell is therefore never the nearest.
fn candidates(colors: &[Rgb], low: Rgb) -> Vec<u8> {
    let high = low.map(|level| level + (CELL_SIDE - 1));
    let farthest =
        |color: &Rgb| squared(|at| color[at].abs_diff(low[at]).max(color[at].abs_diff(high[at])));
    let closest =
        |color: &Rgb| squared(|at| color[at].abs_diff(color[at].clamp(low[at], high[at])));
    let reach = colors.iter().map(farthest).min().unwrap_or_default();
    let indexed = (0..=u8::MAX).zip(colors);
    indexed.filter(|(_, color)| closest(color) <= reach).map(|(index, _)| index).collect()
}

#[inline]
fn squared(gap: impl Fn(usize) -> u8) -> u32 {
    (0..3).map(|at| u32::from(gap(at)).pow(2)).sum()
}
