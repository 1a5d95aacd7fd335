//! The decoders for the [`image`] crate, with the `image` feature.
//!
//! After [`register`], the `image` crate's own functions open these formats. They detect a format
//! by the file's extension or its first 16 bytes. Those bytes cannot identify a Plan 9 face (an
//! icon written as hexadecimal text), a file in a compression wrapper such as gzip, or a MIFF that
//! starts with a comment. [`ImageDecoder`] reads all of these, and takes [`Options`].

mod decoder;

use std::sync::Once;

use image::error::{
    DecodingError, ImageFormatHint, LimitError, LimitErrorKind, UnsupportedError,
    UnsupportedErrorKind,
};
use image::{ImageError, hooks};

use crate::{Error, ErrorKind, Options};
pub use decoder::ImageDecoder;

const EXTENSIONS: [&str; 4] = ["bit", "subfont", "pic", "miff"];

/// Pairs of an extension and the bytes that such files start with.
const SIGNATURES: [(&str, &[u8]); 4] = [
    ("bit", b"compressed\n"),
    ("pic", b"TYPE="),
    ("miff", b"id=ImageMagick"),
    ("miff", b"id=GraphicsMagic"),
];

/// An uncompressed Plan 9 image has no signature. It is recognised by the spaces that pad the first
/// two fields of its header.
const PADDING: &[u8] = b" \0\0\0\0\0\0\0\0\0\0  ";
const PADDING_MASK: &[u8] = b"\xff\0\0\0\0\0\0\0\0\0\0\xff\xff";

/// Lets [`image::open`], [`image::load_from_memory`] and [`image::ImageReader`] read these formats
/// throughout the program, with the default [`Options`].
///
/// The extensions are `bit`, `subfont`, `pic` and `miff`. An extension that already has a decoder
/// keeps that decoder.
pub fn register() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        for extension in EXTENSIONS {
            hooks::register_decoding_hook(
                extension.into(),
                Box::new(|source| Ok(Box::new(ImageDecoder::new(source, Options::default())?))),
            );
        }
        for (extension, signature) in SIGNATURES {
            hooks::register_format_detection_hook(extension.into(), signature, None);
        }
        hooks::register_format_detection_hook("bit".into(), PADDING, Some(PADDING_MASK));
    });
}

/// A decoding error keeps the [`Error`] as its `source()`. A limit error loses its message, since
/// [`LimitError`] cannot hold one.
impl From<Error> for ImageError {
    fn from(error: Error) -> Self {
        let format = ImageFormatHint::Name("Plan 9, picfile or MIFF".into());
        match error.kind() {
            ErrorKind::Io => Self::IoError(error.into_io()),
            ErrorKind::Limit => {
                Self::Limits(LimitError::from_kind(LimitErrorKind::InsufficientMemory))
            }
            ErrorKind::Unsupported => {
                let feature = UnsupportedErrorKind::GenericFeature(error.to_string());
                Self::Unsupported(UnsupportedError::from_format_and_kind(format, feature))
            }
            _ => Self::Decoding(DecodingError::new(format, error)),
        }
    }
}
