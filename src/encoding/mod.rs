//! What [`encode`] takes: pictures, and the choices that each format offers.
//!
//! A choice that is left open is made for each picture, so that its file is as small as it can be
//! without losing anything.
//!
//! ```
//! use pixelrelic::encoding::{Image, Plan9};
//!
//! let mut options = Plan9::default();
//! options.chan = Some("k1".into());
//! options.reduction.dither = true;
//!
//! let gray = [128, 128, 128, 255].repeat(8);
//! let file = pixelrelic::encode(&[Image::new(8, 1, &gray)], options)?;
//! assert_eq!(file.last(), Some(&0b1010_1010));
//! # Ok::<(), pixelrelic::encoding::EncodeError>(())
//! ```

mod coder;
mod diffusion;
mod error;
mod image;
pub(crate) mod job;
mod nearest;
mod options;
mod packer;
mod packing;
mod survey;

pub use crate::encode::encode;
pub(crate) use coder::{Coder, PlainRows, RunRows};
pub use error::EncodeError;
pub use image::{Image, Metadata};
pub(crate) use job::{Plan, Subject, Writer};
pub use options::{
    Encoding, Miff, MiffCompression, Picfile, PicfileChan, PicfileType, Plan9, Reduction,
};
pub(crate) use packing::{Bits, Packing, Rgb, Tone};
