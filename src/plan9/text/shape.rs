//! The size and depth of a picture that states neither.

use super::listing::{Listing, Stop};

const DEPTHS: [usize; 4] = [1, 2, 4, 8];
/// The side of every face that Plan 9 came with.
const FACE_SIDE: usize = 48;
const CURSOR_SIDE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) depth: usize,
    /// Whether the lines are not the rows, so that only the number of words speaks for this shape.
    pub(super) is_guess: bool,
}

impl Shape {
    /// A face that was cut short gives its whole shape.
    pub(super) fn of(listing: &Listing) -> Option<Self> {
        let word_bits = 8 * listing.word_len;
        let total = word_bits * listing.words.len();
        let cursor = Self::cursor(total);
        if listing.word_len == 1 && cursor.is_some() {
            return cursor;
        }

        let (&last, rest) = listing.lines.split_last()?;
        let row_words = listing.lines[0];
        let is_regular = rest.iter().all(|&words| words == row_words);
        let (row_bits, rows) = (row_words * word_bits, listing.lines.len());
        let whole = || Self::rows(row_bits, rows).filter(|_| is_regular && last == row_words);
        let is_cut =
            is_regular && last <= row_words && rows <= FACE_SIDE && listing.stop != Stop::Closed;
        let cut =
            || Self::rows(row_bits, FACE_SIDE).filter(|face| is_cut && face.width == FACE_SIDE);
        let reflowed = || {
            let face = || {
                Self::rows(total / FACE_SIDE, FACE_SIDE)
                    .filter(|face| face.bits() == total && face.width == FACE_SIDE)
            };
            cursor.or_else(|| face().map(|face| Self { is_guess: true, ..face }))
        };
        whole().or_else(cut).or_else(reflowed)
    }

    pub(super) fn bits(self) -> usize {
        self.width * self.height * self.depth
    }

    pub(super) fn is_cursor(self) -> bool {
        self.depth == 1 && (self.width == CURSOR_SIDE || self.height == 2 * self.width)
    }

    /// One mask, or two: the pixels to paint white above those to paint black.
    fn cursor(total_bits: usize) -> Option<Self> {
        let rows = total_bits / CURSOR_SIDE;
        let fits = matches!(rows / CURSOR_SIDE, 1 | 2)
            && total_bits.is_multiple_of(CURSOR_SIDE * CURSOR_SIDE);
        fits.then_some(Self { width: CURSOR_SIDE, height: rows, depth: 1, is_guess: false })
    }

    /// A square, or two square masks.
    fn rows(row_bits: usize, height: usize) -> Option<Self> {
        let shape = |width, depth| Self { width, height, depth, is_guess: false };
        let square = DEPTHS.into_iter().find(|depth| row_bits == depth * height);
        square
            .map(|depth| shape(height, depth))
            .or((height == 2 * row_bits && row_bits >= CURSOR_SIDE).then(|| shape(row_bits, 1)))
    }
}
