//! What a header says about the pixels, with the differences between dialects resolved.

use super::channels::Channels;
use super::color_space::{ColorSpace, ComponentModel};
use super::dialect::Dialect;
use super::header::{MiffHeader, invalid, number};
use super::stream::{Framing, Method};
use crate::pixel::{AlphaKind, ByteOrder};
use crate::raster::Raster;
use crate::text::quote;
use crate::{Error, Result, Warning};

pub(super) struct Description {
    pub(super) dialect: Dialect,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) compression: Compression,
    /// For PseudoClass, how many colormap entries are stored. If there are none, each index is a
    /// grey level.
    pub(super) colors: Option<u64>,
    pub(super) color_space: ColorSpace,
    pub(super) channels: Channels,
    /// The bytes in a sample: `depth` rounded up to 1, 2, 4 or 8 bytes. Values use the full range
    /// of those bytes, even if `depth` is smaller.
    pub(super) sample_len: usize,
    pub(super) is_float: bool,
    pub(super) order: ByteOrder,
    /// Whether the header has a `matte` key. A historic header with that key is from ImageMagick 5
    /// or later.
    pub(super) has_matte_key: bool,
    /// The error to report if the samples cannot be displayed. The frame can still be skipped.
    pub(super) display_error: Option<Error>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Runs,
    Stream(Method, Framing),
    /// `QEncoded`, with the number of coded bytes if the header gives it.
    QCoder(Option<u64>),
}

impl Compression {
    pub(super) fn name(self) -> Option<&'static str> {
        Some(match self {
            Self::None => return None,
            Self::Runs => "RLE",
            Self::Stream(Method::Zip, _) => "Zip",
            Self::Stream(Method::Bzip, _) => "BZip",
            Self::Stream(Method::Lzma, _) => "LZMA",
            Self::QCoder(_) => "QEncoded",
        })
    }
}

impl Description {
    pub(super) fn new(header: &MiffHeader, width: u32, height: u32) -> Result<Self> {
        let compression = compression(header)?;
        let colors = colors(header)?;
        let sample_len = sample_len(header)?;
        let says_float =
            ["quantum:format", "quantum-format"].iter().any(|key| header.is(key, "floating-point"));
        // Obey a float format in any dialect: a program that writes its own header puts the keys in
        // any order, so the detected dialect is unreliable.
        let is_hand_written_float = says_float && sample_len > 1 && colors.is_none();
        // RLE samples are always big-endian integers, although writers leave the `quantum:format`
        // and `endian` keys in the header.
        let obeys_format = (header.dialect.is_recent_imagemagick() || is_hand_written_float)
            && compression != Compression::Runs;
        let is_little_endian = obeys_format && header.is("endian", "LSB");
        let color_space = ColorSpace::of(header);
        let alpha = alpha(header, compression, colors.is_some());
        let channels = Channels::plain(color_space.model, colors.is_some(), alpha).with_meta(
            header,
            color_space.model,
            compression == Compression::Runs,
        )?;
        let description = Self {
            dialect: header.dialect,
            width,
            height,
            compression,
            colors,
            color_space,
            channels,
            sample_len,
            is_float: obeys_format && says_float && sample_len > 1,
            order: if is_little_endian { ByteOrder::Little } else { ByteOrder::Big },
            has_matte_key: header.get("matte").is_some(),
            display_error: None,
        };
        Ok(Self { display_error: description.find_display_error(header), ..description })
    }

    /// Whether the frame may be from a program that predates the `version` key. None of those
    /// programs had floats.
    pub(super) fn may_be_historic_file(&self) -> bool {
        self.dialect == Dialect::Historic && !self.is_float
    }

    /// Returns the length of the longest compressed chunk that ImageMagick's buffer holds. This is
    /// the worst-case size of one row in any compression. GraphicsMagick's buffer is no larger.
    pub(super) fn max_chunk_len(&self, raster: &Raster) -> u64 {
        // For this buffer, both programs take an index's length from `depth`, whatever length it
        // has in the file.
        let samples = self.channels.color.len() + usize::from(self.channels.alpha.is_some());
        let row_len = raster.stride.max((samples * self.sample_len) as u64 * u64::from(self.width));
        row_len + (row_len / 100 + 600).max(row_len / 3 + 128)
    }

    /// Returns a warning if the header names an unknown compression. ImageMagick writes whatever
    /// name it was given, such as JPEG, even though the samples are uncompressed.
    pub(super) fn compression_warning(&self, header: &MiffHeader) -> Option<Warning> {
        let field = header.get("compression").filter(|_| self.compression == Compression::None)?;
        let is_known = header.is("compression", "None") || header.is("compression", "Undefined");
        let name = quote(&field.value);
        let cause = format!("MIFF has no compression {name}, so the samples are taken as plain");
        (!is_known).then(|| Warning::irregular(field.start, &cause))
    }

    fn find_display_error(&self, header: &MiffHeader) -> Option<Error> {
        let field = header.get("colorspace")?;
        let feature = if !self.color_space.is_known {
            format!("the colour space {}", quote(&field.value))
        } else if self.channels.is_indexed && matches!(self.color_space.model, ComponentModel::Cmyk)
        {
            "CMYK with a colormap".into()
        } else {
            return None;
        };
        Some(Error::unsupported(field.start, &feature))
    }
}

fn compression(header: &MiffHeader) -> Result<Compression> {
    let Some(field) = header.get("compression") else { return Ok(Compression::None) };
    let framing = if header.has_chunks() { Framing::Chunks } else { Framing::Bare };
    Ok(match field.value.to_ascii_lowercase().as_str() {
        "rle" | "runlengthencoded" => Compression::Runs,
        "zip" | "zlib" | "lzw" => Compression::Stream(Method::Zip, framing),
        "bzip" => Compression::Stream(Method::Bzip, framing),
        "lzma" => Compression::Stream(Method::Lzma, Framing::Chunks),
        "qencoded" => Compression::QCoder(Some(header.number_or("packets", 0)?).filter(|&n| n > 0)),
        "none" | "undefined" => Compression::None,
        _ if header.dialect == Dialect::Historic => {
            let feature = format!("the compression {}", quote(&field.value));
            return Err(Error::unsupported(field.start, &feature));
        }
        _ => Compression::None,
    })
}

fn colors(header: &MiffHeader) -> Result<Option<u64>> {
    match header.get("class") {
        Some(_) if header.is("class", "PseudoClass") => header.number_or("colors", 0).map(Some),
        Some(class) if !header.is("class", "DirectClass") => {
            Err(invalid(class, "DirectClass or PseudoClass"))
        }
        _ => Ok(None),
    }
}

/// Returns the kind of alpha that the pixels store, if they have any.
fn alpha(header: &MiffHeader, compression: Compression, is_indexed: bool) -> Option<AlphaKind> {
    let is_runs = compression == Compression::Runs;
    let (has_own_key, is_opacity) = match header.dialect {
        // Historic indexed RLE frames hold no alpha, whatever the header says.
        Dialect::Historic if is_runs && is_indexed => return None,
        // Inferred: writers changed from alpha to opacity (0 is opaque) at about the time that
        // `RunlengthEncoded` was renamed `RLE`. A few files of late 2000 may therefore be displayed
        // with their transparency inverted.
        Dialect::Historic => (header.is("alpha", "True"), header.is("compression", "RLE")),
        Dialect::GraphicsMagick => (false, false),
        Dialect::ImageMagick6 => (false, is_runs),
        Dialect::ImageMagick7 => (header.is("alpha-trait", "Blend"), false),
    };
    let kind = if is_opacity { AlphaKind::Opacity } else { AlphaKind::Straight };
    (has_own_key || header.is("matte", "True")).then_some(kind)
}

fn sample_len(header: &MiffHeader) -> Result<usize> {
    let Some(field) = header.get("depth") else { return Ok(1) };
    match number(field)? {
        0 if header.dialect == Dialect::Historic => Ok(1),
        depth @ 1..=64 => Ok(depth.div_ceil(8).next_power_of_two() as usize),
        _ => Err(invalid(field, "from 1 to 64")),
    }
}
