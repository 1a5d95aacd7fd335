//! Works out the width, height and bit depth of the picture in a [`Listing`], since the text does
//! not state them.
//!
//! The rules for cursors outside C source, and for faces of 4 and 8 bits, are inferred: no real
//! file of these kinds is known.

use super::listing::{Form, Listing, ListingStop};

const DEPTHS: [usize; 4] = [1, 2, 4, 8];
/// The width and height of every face that Plan 9 came with.
pub(super) const FACE_SIDE: usize = 48;
const CURSOR_SIDE: usize = 16;
/// The width of a `Cursor2` or a `Texture32`.
pub(super) const LARGE_CURSOR_SIDE: usize = 32;

/// Word sizes in bytes.
const BYTE: usize = 1;
pub(super) const SHORT: usize = 2;
const LONG: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct PictureShape {
    pub(super) width: usize,
    pub(super) height: usize,
    /// Bits per pixel.
    pub(super) depth: usize,
    /// The text of a warning, if another shape may have been meant.
    pub(super) doubt: Option<&'static str>,
}

impl PictureShape {
    /// Tries the known shapes in turn, and returns the first that fits the listing. For a truncated
    /// picture, the shape has more bits than the words do.
    pub(super) fn of(listing: &Listing) -> Option<Self> {
        match (listing.form, listing.word_len) {
            (Form::Typed, _) => Self::masks(listing),
            (_, BYTE) => Self::cursor(listing).or_else(|| Self::of_lines(listing)),
            _ => Self::of_lines(listing).or_else(|| Self::cursor(listing)),
        }
        .or_else(|| Self::reflowed_face(listing))
    }

    pub(super) fn bits(self) -> usize {
        self.width * self.height * self.depth
    }

    pub(super) fn is_square(self) -> bool {
        self.width == self.height
    }

    /// Whether this is a 48 x 48 face whose rows are the listing's lines.
    pub(super) fn is_usual_face(self) -> bool {
        self.is_square() && self.width == FACE_SIDE && self.doubt.is_none()
    }

    pub(super) fn is_cursor(self) -> bool {
        let is_pair = self.height == 2 * self.width;
        self.depth == 1
            && match self.width {
                CURSOR_SIDE => self.is_square() || is_pair,
                width => width == LARGE_CURSOR_SIDE && is_pair,
            }
    }

    fn mask(width: usize, height: usize) -> Self {
        Self { width, height, depth: 1, doubt: None }
    }

    /// Returns the shape of one square bit mask, or of a cursor's two masks. The mask of pixels to
    /// paint white is then above the mask to paint black. Each 16-bit or 32-bit word is a whole
    /// row.
    fn masks(listing: &Listing) -> Option<Self> {
        let width = match listing.word_len {
            BYTE if listing.words.len() > 64 => LARGE_CURSOR_SIDE,
            LONG => LARGE_CURSOR_SIDE,
            _ => CURSOR_SIDE,
        };
        let fits = [1, 2].map(|masks| masks * width * width).contains(&listing.bits());
        fits.then(|| Self::mask(width, listing.bits() / width))
    }

    /// Returns the shape of a cursor 16 pixels wide, if the words have the bits for exactly one or
    /// two masks.
    pub(super) fn cursor(listing: &Listing) -> Option<Self> {
        Self::masks(listing).filter(|masks| masks.width == CURSOR_SIDE)
    }

    /// Returns the shape of a 48 x 48 face that has as many bits as the words, ignoring line
    /// breaks.
    pub(super) fn reflowed_face(listing: &Listing) -> Option<Self> {
        let depth = DEPTHS.into_iter().find(|depth| listing.bits() == depth * FACE_SIDE.pow(2))?;
        let doubt = "the lines are not rows, so the size is guessed from the number of words";
        Some(Self { depth, doubt: Some(doubt), ..Self::mask(FACE_SIDE, FACE_SIDE) })
    }

    /// Returns the shape that has a row for each line. All lines must be equally long, except that
    /// the last may be truncated.
    fn of_lines(listing: &Listing) -> Option<Self> {
        let (&last, rest) = listing.lines.split_last()?;
        let row_words = *rest.first()?;
        let rows = listing.lines.len();
        if last > row_words || rest.iter().any(|&words| words != row_words) {
            return None;
        }
        let row_bits = 8 * listing.word_len * row_words;
        // Words in braces must have an icon's proportions. Their lines are often just filled to the
        // margin, and taking those lines as rows would give a wide, flat picture.
        let has_icon_proportions = rows.is_multiple_of(CURSOR_SIDE) && 2 * rows >= row_bits;
        // Faces deeper than 1 bit are usually in 32-bit words. Accept them in 16-bit words too,
        // since no known icon has that shape.
        let has_face_shape =
            rows == FACE_SIDE && DEPTHS[1..].iter().any(|depth| row_bits == depth * FACE_SIDE);
        let is_icon = listing.word_len == SHORT
            && !has_face_shape
            && (listing.form == Form::Bare || has_icon_proportions);
        let shape = if is_icon {
            Some(Self::mask(row_bits, rows))
        } else {
            Self::square(listing.word_len, row_bits, rows)
        };

        let face_depth = face_depth(listing.word_len, row_words).filter(|_| rows <= FACE_SIDE);
        let face = face_depth.map(|depth| Self { depth, ..Self::mask(FACE_SIDE, FACE_SIDE) });
        let face = face.or(shape.filter(|_| has_face_shape && listing.word_len == SHORT));
        let is_whole = last == row_words;
        match (shape, listing.stop) {
            (_, ListingStop::Stray(_)) if face.is_some() => face,
            (Some(shape), _) if is_whole => {
                Some(Self { doubt: shape.doubt_about_rows(listing, face.is_some()), ..shape })
            }
            (_, ListingStop::Closed) => None,
            (_, stop) => face.or(shape.filter(|_| is_icon && stop == ListingStop::MidLine)),
        }
    }

    /// Returns the text of a warning if this shape, whose rows are the lines of `listing`, may be
    /// wrong.
    fn doubt_about_rows(self, listing: &Listing, has_face_rows: bool) -> Option<&'static str> {
        let has_usual_bits =
            self.bits() == CURSOR_SIDE.pow(2) || Self::reflowed_face(listing).is_some();
        if self.is_usual_face() || self.is_cursor() {
            None
        } else if has_face_rows {
            Some("there are fewer than 48 lines of a face's width, so the face may be truncated")
        } else if listing.word_len != SHORT {
            Some("the picture has an unusual size, so the words may be only a table of numbers")
        } else {
            let doubt = "each line is taken as a row of 1-bit pixels, \
                but the words would also make a texture or a face";
            has_usual_bits.then_some(doubt)
        }
    }

    /// Returns the shape of a square picture, or of the two masks of a large cursor.
    fn square(word_len: usize, row_bits: usize, rows: usize) -> Option<Self> {
        // Allow more than 1 bit per pixel only in 32-bit words or with 48 rows. Otherwise any table
        // of 16 by 16 bytes would be a face.
        let may_be_deep = word_len == LONG || rows == FACE_SIDE;
        let depths = if may_be_deep { &DEPTHS } else { &DEPTHS[..1] };
        match depths.iter().find(|&depth| row_bits == depth * rows) {
            Some(&depth) => Some(Self { depth, ..Self::mask(rows, rows) }),
            None => Some(Self::mask(row_bits, rows)).filter(|masks| masks.is_cursor()),
        }
    }
}

/// Returns the bit depth of a 48 x 48 face that has `words` words in each row. A 1-bit face must be
/// in 16-bit words, and a deeper face in 32-bit words.
pub(super) fn face_depth(word_len: usize, words: usize) -> Option<usize> {
    let depth = DEPTHS.into_iter().find(|depth| 8 * word_len * words == depth * FACE_SIDE)?;
    (word_len == if depth == 1 { SHORT } else { LONG }).then_some(depth)
}
