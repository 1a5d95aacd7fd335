//! Writes the PNG of a conversion with the `png` crate. The npm package has its host's own deflate
//! for this.

use png::{BitDepth, ColorType, Encoder, EncodingError, chunk::ChunkType};

use super::ConvertError;
use super::converter::{PngFrame, Timing};
use crate::PixelFormat;
use crate::encoding::EncodeError;
use crate::formats::png::write::checksum;

/// Where the data of `acTL` lies, which the crate writes straight after the header.
const ANIMATION_CONTROL: std::ops::Range<usize> = 41..49;

/// `next` gives each frame with its RGBA.
pub(super) fn write(
    first: (PngFrame, Vec<u8>),
    mut next: impl FnMut() -> Result<Option<(PngFrame, Vec<u8>)>, ConvertError>,
) -> Result<Vec<u8>, ConvertError> {
    let &(PngFrame { width, height, is_deep, is_gray, timing, .. }, ref pixels) = &first;
    // Writing into memory fails only for a size that PNG does not have.
    let too_large = |_: EncodingError| EncodeError::Size { width, height };
    let format = if is_deep { PixelFormat::Rgba16 } else { PixelFormat::Rgba8 };
    let has_alpha = timing.is_some() || !format.are_opaque(pixels);
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_depth(if is_deep { BitDepth::Sixteen } else { BitDepth::Eight });
    encoder.set_color(match (is_gray, has_alpha) {
        (true, false) => ColorType::Grayscale,
        (true, true) => ColorType::GrayscaleAlpha,
        (false, false) => ColorType::Rgb,
        (false, true) => ColorType::Rgba,
    });
    if let Some(Timing { plays, .. }) = timing {
        encoder.set_animated(u32::MAX, plays).map_err(too_large)?;
    }

    let mut writer = encoder.write_header().map_err(too_large)?;
    let (mut upcoming, mut count) = (Some(first), 0u32);
    while let Some((frame, pixels)) = upcoming {
        for (kind, data) in &frame.chunks {
            writer.write_chunk(ChunkType(*kind), data).map_err(too_large)?;
        }
        if let Some(Timing { delay, ticks_per_second, .. }) = frame.timing {
            writer.set_frame_delay(delay, ticks_per_second).map_err(too_large)?;
        }
        let mut rows = Vec::new();
        format.pack_big_endian(&pixels, PixelFormat::channels(is_gray, has_alpha), &mut rows);
        writer.write_image_data(&rows).map_err(too_large)?;
        (upcoming, count) = (next()?, count + 1);
    }
    writer.finish().map_err(too_large)?;

    // Damage may pass over frames, so their number is known only now.
    if timing.is_some() {
        file[ANIMATION_CONTROL][..4].copy_from_slice(&count.to_be_bytes());
        let sum = checksum(*b"acTL", &file[ANIMATION_CONTROL]);
        file[ANIMATION_CONTROL.end..][..4].copy_from_slice(&sum);
    }
    Ok(file)
}
