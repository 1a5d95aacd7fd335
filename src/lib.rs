//! Streaming decoders and writers for Plan 9 and Inferno images, picfiles and MIFF.
//!
//! Every format decodes to 8-bit sRGB with straight alpha, and is recognised by content. The crate
//! does no I/O of its own: it reads from the [`Read`](std::io::Read) + [`Seek`](std::io::Seek) that
//! it is given, and buffers for itself.
//!
//! # Decode a picture
//!
//! ```
//! let file = b"TYPE=dump\nWINDOW=0 0 2 1\nCHAN=m\n\n\x00\xff";
//!
//! let picture = pixelrelic::decode(file)?;
//! assert_eq!((picture.info.width, picture.info.height), (2, 1));
//! assert_eq!(picture.rgba, [0, 0, 0, 255, 255, 255, 255, 255]);
//! # Ok::<(), pixelrelic::Error>(())
//! ```
//!
//! # Stream every frame
//!
//! A [`Decoder`] finds frames as they are asked for and yields each in [`Band`]s of at most 256 KiB,
//! so its memory does not depend on the size of the picture, unless that is turned, composed or
//! inside a wrapper. [`StoredFrame`] gives the samples as they are stored instead.
//!
//! ```
//! use pixelrelic::{Decoder, Options};
//! # let file = std::io::Cursor::new(b"TYPE=dump\nWINDOW=0 0 2 1\nCHAN=m\n\n\x00\xff");
//!
//! let mut decoder = Decoder::new(file, Options::default())?;
//! while let Some(mut frame) = decoder.next_frame()? {
//!     while let Some(band) = frame.next_band()? {
//!         println!("{} rows from row {}", band.height, band.y);
//!     }
//! }
//! # Ok::<(), pixelrelic::Error>(())
//! ```
//!
//! # Read the headers
//!
//! ```
//! # let file = std::io::Cursor::new(b"TYPE=dump\nWINDOW=0 0 2 1\nCHAN=m\n\n\x00\xff");
//! let info = pixelrelic::inspect(file, pixelrelic::Options::default())?;
//!
//! let window = &info.frames[0].fields[1];
//! assert_eq!((window.value.as_str(), window.start, window.end), ("0 0 2 1", 10, 24));
//! # Ok::<(), pixelrelic::Error>(())
//! ```
//!
//! # Write a picture
//!
//! [`encode`] writes all three formats, with the choices in [`encoding`].
//!
//! ```
//! use pixelrelic::encoding::{Image, Picfile};
//!
//! let rgba = [10, 10, 10, 255, 20, 20, 20, 255];
//! let file = pixelrelic::encode(&[Image::new(2, 1, &rgba)], Picfile::default())?;
//! assert_eq!(file, b"TYPE=dump\nWINDOW=0 0 2 1\nNCHAN=1\nCHAN=m\n\n\x0a\x14");
//! # Ok::<(), pixelrelic::encoding::EncodeError>(())
//! ```
//!
//! # Features
//!
//! `image` adds a module of that name, which plugs the decoders into the `image` crate.

mod decode;
mod encode;
pub mod encoding;
mod error;
mod formats;
#[cfg(feature = "image")]
pub mod image;
mod info;
mod input;
mod lean;
mod limits;
mod options;
mod pixel;
mod raster;
mod simd;
mod text;

pub use decode::decoder::{Band, Decoder, Frame, Picture, decode};
pub use decode::inspect::inspect;
pub use decode::samples::{Plane, Samples, StoredFrame, Value};
pub use decode::sniff::sniff;
pub use encode::encode;
pub use error::{Error, ErrorKind, Result};
pub use info::*;
pub use limits::{Limit, Limits};
pub use options::Options;

/// Reading and writing in short steps, for the bindings and the fuzzers. Not part of the crate's API.
#[doc(hidden)]
pub mod steps {
    pub use crate::decode::inspect::Inspection;
    pub use crate::decode::reader::{Goal, Output, Reader, Step};
    pub use crate::decode::sniff::try_sniff;
    pub use crate::decode::wrapper::{OpenFile, Opener, PIECE_LEN};
    pub use crate::encode::start_job;
    pub use crate::encoding::job::Job;
    pub use crate::formats::codec::FrameReport;
    pub use crate::raster::RawBand;
}
