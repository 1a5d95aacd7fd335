//! Rewrites a MIFF frame in another compression, keeping its header, profiles, colormap and
//! samples.
//!
//! The header's bytes are copied, except for the keys that the compression affects. So the header
//! keeps its dialect and its escapes.

use std::ops::Range;

use super::coder;
use super::header::name_of;
use crate::Result;
use crate::encoding::{Coder, Miff, MiffCompression, Rewrite};
use crate::formats::codec::Report;
use crate::formats::miff::color_space::ComponentModel;
use crate::formats::miff::description::{Compression, Description};
use crate::formats::miff::dialect::Dialect;
use crate::formats::miff::header::MiffHeader;
use crate::formats::miff::stream::Method;
use crate::input::Input;
use crate::pixel::{AlphaKind, ByteOrder};
use crate::raster::Raster;

const PART: &str = "the header";
/// Keys that have no effect on an RLE frame, but that writers leave in its header. They are removed
/// when the frame is rewritten in another compression, where they would take effect.
const IGNORED_BY_RUNS: [&str; 4] =
    ["endian", "quantum:format", "quantum-format", "number-meta-channels"];

pub(super) fn has_compression(report: &Report, raster: Raster, asked: MiffCompression) -> bool {
    let frame = Description::new(&header_of(report), raster.width, raster.height);
    frame.is_ok_and(|frame| {
        matches!(
            (frame.compression, asked),
            (Compression::None, MiffCompression::None)
                | (Compression::Runs, MiffCompression::Rle)
                | (Compression::Stream(Method::Zip, ..), MiffCompression::Zip)
        )
    })
}

fn header_of(report: &Report) -> MiffHeader<'_> {
    let fields = &report.info.fields[..];
    MiffHeader {
        fields,
        dialect: Dialect::of(fields),
        start: report.header_start(),
        has_crlf: false,
    }
}

/// Returns how to rewrite the stored rows. Returns `None` if the frame must be decoded instead, for
/// either of these reasons:
///
/// - Programs would disagree about the samples in the new compression.
/// - The pixel layout can only be found by test-reading the source's data, as in a historic frame
///   or an old, unannounced layout.
pub(super) fn rewrite(
    input: &mut Input,
    report: &Report,
    raster: Raster,
    options: Miff,
) -> Result<Option<Rewrite>> {
    let header = header_of(report);
    let frame = Description::new(&header, raster.width, raster.height)?;
    let was_runs = frame.compression == Compression::Runs;
    let compression = options.compression.unwrap_or(match frame.compression {
        Compression::None => MiffCompression::None,
        Compression::Runs => MiffCompression::Rle,
        _ => MiffCompression::Zip,
    });
    let is_runs = compression == MiffCompression::Rle;
    if header.dialect == Dialect::Historic
        || report.has_unannounced_layout
        || (is_runs && !was_runs && !may_be_runs(&header, &frame)?)
    {
        return Ok(None);
    }

    let mut coder = coder(compression, raster);
    if frame.channels.alpha == Some(AlphaKind::Opacity) && !is_runs {
        let pixel_len = raster.bits_per_pixel / 8;
        coder = Box::new(OpacityToAlpha { coder, alpha: pixel_len - frame.sample_len..pixel_len });
    }
    let header = edited(input, &header, report.sections_end(), compression, was_runs && !is_runs)?;
    Ok(Some(Rewrite { header, stride: raster.stride, coder }))
}

/// Whether GraphicsMagick and ImageMagick 6 and 7 would all read these samples alike in RLE.
fn may_be_runs(header: &MiffHeader, frame: &Description) -> Result<bool> {
    let is_deep_gray =
        matches!(frame.color_space.model, ComponentModel::Gray) && frame.sample_len > 1;
    let has_meta =
        header.dialect == Dialect::ImageMagick7 && header.number_or("number-meta-channels", 0)? > 0;
    let is_direct = frame.channels.alpha.is_none() && frame.colors.is_none();
    Ok(is_direct && frame.order == ByteOrder::Big && !(frame.is_float || is_deep_gray || has_meta))
}

/// Returns the frame's bytes up to `end`, with the header edited for `compression`. `leaves_runs`
/// means that the source is RLE and the result is not.
fn edited(
    input: &mut Input,
    header: &MiffHeader,
    end: u64,
    compression: MiffCompression,
    leaves_runs: bool,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut copied = header.start;
    let mut compression = Some(name_of(compression));
    for field in header.fields {
        let key = field.name.to_ascii_lowercase();
        let replacement = match key.as_str() {
            // The dialect is detected by whether `compression` comes before `columns`, so keep the
            // order.
            "columns" => match (compression.take(), header.dialect) {
                (None, _) => continue,
                (Some(name), Dialect::GraphicsMagick) => {
                    format!("compression={name}  columns={}", field.value)
                }
                (Some(name), _) => format!("columns={}  compression={name}", field.value),
            },
            "version" if !header.has_chunks() => "version=1.0".into(),
            "compression" => String::new(),
            key if leaves_runs && IGNORED_BY_RUNS.contains(&key) => String::new(),
            _ => continue,
        };
        bytes.extend(input.take_range(copied, field.start, PART)?);
        bytes.extend(replacement.bytes());
        // Add a separator, since the replaced field may have ended in a brace with no space after
        // it.
        bytes.push(b' ');
        copied = field.end;
    }
    bytes.extend(input.take_range(copied, end, PART)?);
    Ok(bytes)
}

/// Inverts opacity to alpha before coding each row. ImageMagick 6 stores opacity (0 is opaque) in
/// RLE, and alpha in every other compression.
struct OpacityToAlpha {
    coder: Box<dyn Coder>,
    /// The position of alpha in a pixel. Alpha comes last, so the range ends at the pixel's length.
    alpha: Range<usize>,
}

impl Coder for OpacityToAlpha {
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>) {
        let mut row = row.to_vec();
        for pixel in row.chunks_exact_mut(self.alpha.end) {
            pixel[self.alpha.clone()].iter_mut().for_each(|byte| *byte = !*byte);
        }
        self.coder.code_row(&row, output);
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        self.coder.finish(output);
    }
}
