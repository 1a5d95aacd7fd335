//! Picks a format's writer, and runs it.

use crate::encoding::job::Job;
use crate::encoding::{EncodeError, Encoding, Image, Metadata};
use crate::formats::conversion::TargetFormat;
use crate::formats::{miff, picfile, plan9, png};
use crate::{Picture, PixelFormat, Resolution};

/// Encodes images as one file, with a frame for each image.
///
/// Frames are independent, so a long sequence can be encoded one frame at a time and the results
/// concatenated.
///
/// # Errors
///
/// If `images` is empty, an image is malformed, or the options ask for something that cannot be
/// written.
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
    let &Image { width, height, rgba, pixel_format, metadata } = image;
    let mut job = start_job(width, height, pixel_format, metadata, encoding.clone())?;
    let row_len = job.row_len();
    if row_len.checked_mul(height as usize) != Some(rgba.len()) {
        let len = rgba.len();
        let pixel_len = pixel_format.pixel_len();
        return Err(EncodeError::BufferLength { width, height, len, pixel_len });
    }
    // The job may try several ways to write the frame. Each way produces a draft. When the job has
    // finished, it says which draft to keep.
    let mut drafts = Vec::<Vec<u8>>::new();
    while let Some(rows) = job.next_rows() {
        let draft = job.draft();
        drafts.resize_with(draft + 1, Vec::new);
        let band = &rgba[rows.start as usize * row_len..rows.end as usize * row_len];
        drafts[draft].extend_from_slice(job.feed(band)?);
    }
    Ok(drafts.swap_remove(job.draft()))
}

/// Creates a job that writes one picture of this size, in the format that `encoding` names.
#[allow(clippy::missing_errors_doc, reason = "`steps` is hidden")]
pub fn start_job(
    width: u32,
    height: u32,
    format: PixelFormat,
    metadata: Metadata,
    encoding: Encoding,
) -> Result<Job, EncodeError> {
    let writer = match encoding {
        Encoding::Plan9(options) => plan9::write::writer(options),
        Encoding::Picfile(options) => picfile::write::writer(options),
        Encoding::Miff(options) => miff::write::writer(options),
    };
    Job::new(width, height, format, metadata, writer)
}

/// Creates a job that writes one picture of this size as a PNG.
#[allow(clippy::missing_errors_doc, reason = "`steps` is hidden")]
pub fn start_png_job(
    width: u32,
    height: u32,
    format: PixelFormat,
    resolution: Option<Resolution>,
) -> Result<Job, EncodeError> {
    Job::new(width, height, format, Metadata::default(), png::write::writer(resolution))
}

impl Encoding {
    pub(crate) fn into_target(self) -> Box<dyn TargetFormat> {
        match self {
            Self::Plan9(options) => Box::new(options),
            Self::Picfile(options) => Box::new(options),
            Self::Miff(options) => Box::new(options),
        }
    }
}

impl<'a> From<&'a Picture> for Image<'a> {
    fn from(Picture { rgba, pixel_format, info, .. }: &'a Picture) -> Self {
        Self {
            width: info.width,
            height: info.height,
            rgba,
            pixel_format: *pixel_format,
            metadata: info.into(),
        }
    }
}
