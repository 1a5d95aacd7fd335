#![doc = include_str!("../docs/crate.md")]

pub mod convert;
mod decode;
mod encode;
pub mod encoding;
mod error;
mod formats;
#[cfg(feature = "image")]
pub mod image;
mod info;
mod input;
mod limits;
mod options;
mod pixel;
mod progress;
mod raster;
mod simd;
#[doc(hidden)]
pub mod steps;
mod text;

pub use convert::convert;
pub use decode::decoder::{Band, Decoder, Frame, Picture, decode};
pub use decode::inspect::inspect;
pub use decode::reader::Value;
pub use decode::samples::{Plane, Samples, StoredFrame};
pub use decode::sniff::sniff;
pub use decode::statistics::ChannelStatistics;
pub use encode::encode;
pub use error::{Error, ErrorKind, Result};
pub use info::*;
pub use limits::{Limit, Limits};
pub use options::{Options, PixelFormat};
