//! Reading and writing in short steps, for the bindings and the fuzzers. Not part of the crate's
//! API.
//!
//! Every method whose name starts with `poll` takes one step, and returns a [`Progress`].

mod released;

pub use crate::convert::converter::{BytePosition, ConversionEvent, Converter};
pub use crate::convert::loss_log::Outcome;
pub use crate::convert::store::Store;
pub use crate::decode::check::{Checker, Findings};
pub use crate::decode::inspect::Inspection;
pub use crate::decode::reader::{FrameEvent, Goal, Output, Reader};
pub use crate::decode::source::{Access, OpenFile};
pub use crate::encode::{start_job, start_png_job};
pub use crate::encoding::job::Job;
pub use crate::formats::codec::Report;
pub use crate::formats::conversion::Envelope;
pub use crate::progress::Progress;
pub use crate::raster::RawBand;
pub use released::{ConversionStep, Step};
