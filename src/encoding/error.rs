//! The error type for writing pictures.

use std::fmt;

use super::job::MAX_COLUMNS;
use crate::text::quote;

/// Why pictures cannot be written with the requested options.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// The list of pictures is empty.
    NoPicture,
    /// A picture has no pixels, or more than 2<sup>25</sup> in a row.
    #[non_exhaustive]
    Size {
        /// The picture's width in pixels.
        width: u32,
        /// The picture's height in pixels.
        height: u32,
    },
    /// A picture's buffer has the wrong length for its size and
    /// [`PixelFormat`](crate::PixelFormat).
    #[non_exhaustive]
    BufferLength {
        /// The picture's width in pixels.
        width: u32,
        /// The picture's height in pixels.
        height: u32,
        /// The length of the buffer in bytes.
        len: usize,
        /// The number of bytes that each pixel should have.
        pixel_len: usize,
    },
    /// A picture's [`Origin`](crate::Origin) plus its size does not fit in 32-bit coordinates.
    Origin,
    /// A Plan 9 channel descriptor is not legal.
    #[non_exhaustive]
    Chan {
        /// The descriptor.
        chan: String,
        /// A human-readable description of what is wrong with the descriptor.
        fault: &'static str,
    },
    /// The options ask for a picfile of the type `bitmap`, but with colour channels.
    ColorInBitmap,
    /// The options ask for a MIFF with RLE, but a picture is not opaque.
    AlphaInRle,
    /// The options ask for a MIFF with RLE, but a picture has float samples.
    FloatInRle,
    /// An animation was started as a grey PNG, but a later frame has colour. The scan of the
    /// headers, which chose grey, missed that frame because the file is truncated or corrupt.
    ColorInGrayAnimation,
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPicture => f.write_str("there is no picture to write"),
            Self::Size { width, height } => write!(
                f,
                "a picture of {width} by {height} pixels cannot be written: \
                it needs at least one row, and from 1 to {MAX_COLUMNS} columns"
            ),
            Self::BufferLength { width, height, len, pixel_len } => {
                write!(
                    f,
                    "the buffer has {len} bytes, but {width} by {height} pixels need {pixel_len} each"
                )
            }
            Self::Origin => {
                f.write_str("the picture's origin and size do not fit in 32-bit coordinates")
            }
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
