//! Why pictures cannot be written.

use std::fmt;

use super::job::MAX_COLUMNS;
use crate::text::quote;

/// Why pictures cannot be written as they were asked to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// The list of pictures is empty.
    NoPicture,
    /// A picture has no pixels, or more than 2<sup>25</sup> in a row.
    #[non_exhaustive]
    Size {
        /// Its columns.
        width: u32,
        /// Its rows.
        height: u32,
    },
    /// A picture's bytes are not those of its pixels, in its [`PixelFormat`](crate::PixelFormat).
    #[non_exhaustive]
    BufferLength {
        /// Its columns.
        width: u32,
        /// Its rows.
        height: u32,
        /// The bytes that it has.
        len: usize,
        /// The bytes that each pixel should have.
        pixel_len: usize,
    },
    /// A picture's origin puts its far corner beyond 32-bit coordinates.
    Origin,
    /// A Plan 9 channel descriptor is not legal.
    #[non_exhaustive]
    Chan {
        /// The descriptor.
        chan: String,
        /// What is wrong with it, for people.
        fault: &'static str,
    },
    /// A picfile of the type `bitmap` was asked for with colour channels.
    ColorInBitmap,
    /// A MIFF with RLE was asked for, and a picture is not opaque.
    AlphaInRle,
    /// A MIFF with RLE was asked for, and a picture is of floats.
    FloatInRle,
    /// An animation was begun as a grey PNG, and damage had hidden a frame that has colour.
    ColorInGrayAnimation,
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPicture => f.write_str("there is no picture to write"),
            Self::Size { width, height } => write!(
                f,
                "a picture of {width} by {height} pixels cannot be written: \
                it needs a row, and from 1 to {MAX_COLUMNS} columns"
            ),
            Self::BufferLength { width, height, len, pixel_len } => {
                write!(f, "{len} bytes are not {pixel_len} for each of {width} by {height} pixels")
            }
            Self::Origin => f.write_str("the picture's rectangle passes 32-bit coordinates"),
            Self::Chan { chan, fault } => {
                write!(f, "the channel descriptor {} {fault}", quote(chan))
            }
            Self::ColorInBitmap => {
                f.write_str("a bitmap picfile is black and white, so its channels can only be m")
            }
            Self::AlphaInRle => f.write_str(
                "a picture with alpha cannot be written as RLE, since ImageMagick and \
                GraphicsMagick disagree about its meaning there; choose Zip or no compression",
            ),
            Self::ColorInGrayAnimation => f.write_str(
                "a frame has colour, though the headers that could be read are all grey; \
                convert the frames one by one",
            ),
            Self::FloatInRle => {
                f.write_str("MIFF's RLE holds no floats; choose Zip or no compression")
            }
        }
    }
}

impl std::error::Error for EncodeError {}
