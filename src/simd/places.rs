//! A stored pixel's layout, in the form that the kernels take.

/// Where the samples are in a stored pixel.
pub(crate) struct Places {
    /// The number of bytes in a pixel.
    pub(crate) len: usize,
    /// The three colour components, whose meaning `model` gives, and then alpha. An absent sample
    /// reads as 0.
    pub(crate) samples: [Option<Place>; 4],
    pub(crate) model: ColorComponents,
    /// Whether an alpha of 0 is opaque.
    pub(crate) inverts_alpha: bool,
    pub(crate) is_premultiplied: bool,
}

/// What the three colour components mean.
#[derive(Clone, Copy)]
pub(crate) enum ColorComponents {
    Rgb,
    /// Cyan, magenta and yellow, where 0 is no ink.
    Cmyk {
        black: Option<Place>,
    },
}

/// Where one sample is in a stored pixel.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// The offset of an 8-bit integer.
    Byte(usize),
    /// The offsets of a 16-bit integer's low byte and high byte.
    Word([usize; 2]),
    /// The shift and the width of a bit field.
    Bits(usize, usize),
    /// The offsets of a half-precision float's bytes, least significant first.
    Half([usize; 2]),
    /// The offsets of a single-precision float's bytes, least significant first.
    Single([usize; 4]),
}

/// Each method returns the offsets of the sample's bytes, least significant first, or `None` if the
/// sample is of another kind.
impl Place {
    pub(super) fn as_byte(self) -> Option<[usize; 1]> {
        if let Self::Byte(offset) = self { Some([offset]) } else { None }
    }

    /// Also accepts an 8-bit sample, as a 16-bit word with the same byte twice. That word is the
    /// same fraction of its range as the byte is.
    pub(super) fn as_word(self) -> Option<[usize; 2]> {
        match self {
            Self::Byte(offset) => Some([offset; 2]),
            Self::Word(offsets) => Some(offsets),
            _ => None,
        }
    }

    pub(crate) fn as_half(self) -> Option<[usize; 2]> {
        if let Self::Half(offsets) = self { Some(offsets) } else { None }
    }

    pub(super) fn as_single(self) -> Option<[usize; 4]> {
        if let Self::Single(offsets) = self { Some(offsets) } else { None }
    }
}
