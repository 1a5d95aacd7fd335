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
mod job;
mod nearest;
mod options;
mod packer;
mod packing;
mod survey;

pub(crate) use coder::{Coder, PlainRows, RunRows};
pub use error::EncodeError;
pub use image::{Image, Metadata};
#[doc(hidden)]
pub use job::Job;
pub(crate) use job::{Plan, Subject};
pub use options::{
    Encoding, Miff, MiffCompression, Picfile, PicfileChan, PicfileType, Plan9, Reduction,
};
pub(crate) use packing::{Bits, Packing, Rgb, Tone};

/// Writes pictures as one file, a frame for each.
///
/// Frames share nothing, so a long sequence can be written a frame at a time and joined.
///
/// ```
/// use pixelrelic::encoding::Miff;
///
/// let picture = pixelrelic::decode(b"TYPE=dump\nWINDOW=0 0 2 1\nCHAN=m\n\n\x00\xff")?;
/// let file = pixelrelic::encode(&[(&picture).into()], Miff::default())?;
/// assert_eq!(pixelrelic::decode(&file)?.rgba, picture.rgba);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If there is no picture, one is malformed, or the options ask for what cannot be written.
pub fn encode(images: &[Image], encoding: impl Into<Encoding>) -> Result<Vec<u8>, EncodeError> {
    let encoding = encoding.into();
    let mut frames = images.iter().map(|image| encode_frame(image, &encoding));
    let first = frames.next().ok_or(EncodeError::NoPicture)??;
    frames.try_fold(first, |mut file, frame| {
        file.extend(frame?);
        Ok(file)
    })
}

fn encode_frame(image: &Image, encoding: &Encoding) -> Result<Vec<u8>, EncodeError> {
    let &Image { width, height, rgba, metadata } = image;
    let mut job = Job::new(width, height, metadata, encoding.clone())?;
    let row_len = width as usize * 4;
    if row_len.checked_mul(height as usize) != Some(rgba.len()) {
        return Err(EncodeError::BufferLength { width, height, len: rgba.len() });
    }
    let mut drafts = Vec::<Vec<u8>>::new();
    while let Some(rows) = job.next_rows() {
        let draft = job.draft();
        drafts.resize_with(draft + 1, Vec::new);
        let band = &rgba[rows.start as usize * row_len..rows.end as usize * row_len];
        drafts[draft].extend_from_slice(job.feed(band)?);
    }
    Ok(drafts.swap_remove(job.draft()))
}
