//! Writes only what GraphicsMagick and ImageMagick 6 and 7 all read alike, floats apart.

mod header;
pub(crate) mod reuse;
mod zip;

use crate::PixelFormat;
use crate::encoding::{
    Bits, Coder, EncodeError, Miff, MiffCompression, Packing, PlainRows, Plan, Plans, Reduction,
    RunRows, Samples, Subject, Tone, Writer,
};
use crate::raster::{Count, Raster};
pub(crate) use header::RESOLUTION_SCALE;
use zip::ZipRows;

pub(crate) fn writer(options: Miff) -> Writer {
    let plans = Box::new(move |subject: &Subject| plans(subject, options));
    Writer { premultiplies: false, is_deep: true, reduction: Reduction::default(), plans }
}

fn plans(subject: &Subject, options: Miff) -> Plans {
    use MiffCompression::{Rle, Zip};
    let bar_to_runs = if subject.format == PixelFormat::RgbaFloat {
        Some(EncodeError::FloatInRle)
    } else {
        // ImageMagick 6 takes 0 in a packet for opaque, and the others for transparent.
        (!subject.survey.is_opaque()).then_some(EncodeError::AlphaInRle)
    };
    let compressions = match (options.compression, bar_to_runs) {
        (Some(Rle), Some(error)) => return Err(error),
        (Some(compression), _) => &[compression][..],
        (None, None) => &[Zip, Rle, MiffCompression::None],
        (None, Some(_)) => &[Zip, MiffCompression::None],
    };
    Ok(compressions.iter().map(|&compression| plan(subject, compression)).collect())
}

fn plan(subject: &Subject, compression: MiffCompression) -> Plan {
    let (tone, has_alpha) = (tone(subject, compression), !subject.survey.is_opaque());
    let header = header::write(subject, &tone, compression);
    let (pixel_len, samples) = if subject.format.is_deep() {
        let kept = PixelFormat::channels(matches!(tone, Tone::Gray(_)), has_alpha);
        (kept.len() * subject.format.sample_len(), Samples::Deep(kept))
    } else {
        let packing = Packing::of_bytes(tone, has_alpha);
        (packing.bits_per_pixel / 8, Samples::Packed(packing))
    };
    let raster = Raster::packed(subject.width, subject.height, pixel_len);
    Plan { header, samples, raster, coder: coder(compression, raster) }
}

fn coder(compression: MiffCompression, raster: Raster) -> Box<dyn Coder> {
    let pixel_len = raster.bits_per_pixel / 8;
    match compression {
        MiffCompression::None => Box::new(PlainRows),
        MiffCompression::Rle => Box::new(RunRows { pixel_len, count: Count::Last }),
        MiffCompression::Zip => Box::new(ZipRows::new(raster.stride as usize)),
    }
}

fn tone(subject: &Subject, compression: MiffCompression) -> Tone {
    let (is_gray, is_runs) = (subject.survey.is_gray(), compression == MiffCompression::Rle);
    if subject.format.is_deep() {
        // ImageMagick 6 misreads runs of 16-bit grey.
        return if is_gray && !is_runs { Tone::GRAY } else { Tone::RGB };
    }
    let pixels = u64::from(subject.width) * u64::from(subject.height);
    // An entry takes three bytes, and an index saves two.
    let pays = |entries: usize| 3 * (entries as u64) < 2 * pixels;
    match subject.survey.palette() {
        _ if is_gray => Tone::GRAY,
        // ImageMagick 7 reads runs of indexes as black.
        Some(palette) if !is_runs && pays(palette.len()) => Tone::Indexed(Bits::byte(0), palette),
        _ => Tone::RGB,
    }
}
