//! The inputs of [`encode`]: pictures, and the options of each format. If an option is left as
//! `None`, the encoder chooses it for each picture, to give the smallest file that loses nothing.

mod coder;
mod color_set;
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
pub(crate) use coder::{Coder, PlainRows, Rewrite, RunRows};
pub(crate) use color_set::ColorSet;
pub use error::EncodeError;
pub use image::{Image, Metadata};
pub(crate) use job::{PictureSummary, PixelStorage, Plan, Plans, Writer};
pub use options::{
    Encoding, Miff, MiffCompression, Picfile, PicfileChan, PicfileType, Plan9, Reduction,
};
pub(crate) use packer::Changes;
pub(crate) use packing::{Bits, Packing, Rgb, Tone};
