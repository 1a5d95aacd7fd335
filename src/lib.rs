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
mod lean;
mod limits;
mod options;
mod pixel;
mod raster;
mod simd;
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

/// Reading and writing in short steps, for the bindings and the fuzzers. Not part of the crate's API.
#[doc(hidden)]
pub mod steps {
    pub use crate::convert::converter::{Converter, PngFrame, Step as ConversionStep};
    pub use crate::convert::loss::Outcome;
    pub use crate::convert::store::Store;
    pub use crate::decode::inspect::Inspection;
    pub use crate::decode::reader::{Goal, Output, Reader, Step};
    pub use crate::decode::sniff::try_sniff;
    pub use crate::decode::source::{Access, OpenFile};
    pub use crate::decode::statistics::Measures;
    pub use crate::encode::start_job;
    pub use crate::encoding::job::Job;
    pub use crate::formats::codec::Report;
    pub use crate::raster::RawBand;
}
