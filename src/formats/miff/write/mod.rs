//! Writes MIFF, using only what GraphicsMagick and ImageMagick 6 and 7 all read alike. Floats are
//! the exception: GraphicsMagick takes them for integers.

mod extras;
mod header;
mod reuse;
mod target;
mod zip;

use crate::PixelFormat;
use crate::encoding::{
    Bits, Coder, EncodeError, Miff, MiffCompression, Packing, PictureSummary, PixelStorage,
    PlainRows, Plan, Plans, Reduction, RunRows, Tone, Writer,
};
use crate::formats::conversion::ColorModel;
use crate::raster::{CountPosition, Raster};
use extras::HeaderExtras;
use zip::ZipRows;

pub(crate) fn writer(options: Miff) -> Writer {
    Setup { options, color_model: ColorModel::Any, extras: HeaderExtras::default() }.into_writer()
}

/// What is decided about a frame before its pixels are seen.
struct Setup {
    options: Miff,
    color_model: ColorModel,
    extras: HeaderExtras,
}

impl Setup {
    fn into_writer(self) -> Writer {
        Writer {
            premultiplies: false,
            max_precision: PixelFormat::RgbaFloat,
            reduction: Reduction::default(),
            plans: Box::new(move |subject| plans(subject, &self)),
        }
    }
}

fn plans(subject: &PictureSummary, setup: &Setup) -> Plans {
    use MiffCompression::{Rle, Zip};
    let rle_error = if subject.format == PixelFormat::RgbaFloat {
        Some(EncodeError::FloatInRle)
    } else {
        // Refuse transparency in RLE: ImageMagick 6 takes an alpha of 0 for opaque, and the other
        // programs for transparent.
        (!subject.survey.is_opaque()).then_some(EncodeError::AlphaInRle)
    };
    let compressions = match (setup.options.compression, rle_error) {
        (Some(Rle), Some(error)) => return Err(error),
        (Some(compression), _) => &[compression][..],
        (None, None) => &[Zip, Rle, MiffCompression::None],
        (None, Some(_)) => &[Zip, MiffCompression::None],
    };
    Ok(compressions.iter().map(|&compression| plan(subject, setup, compression)).collect())
}

fn plan(subject: &PictureSummary, setup: &Setup, compression: MiffCompression) -> Plan {
    let tone = tone(subject, setup.color_model, compression);
    let has_alpha = !subject.survey.is_opaque();
    let header = header::write(subject, &tone, compression, &setup.extras);
    let (pixel_len, samples) = if subject.format.is_deep() {
        let kept = PixelFormat::channels(matches!(tone, Tone::Gray(_)), has_alpha);
        (kept.len() * subject.format.sample_len(), PixelStorage::Deep(kept))
    } else {
        let packing = Packing::of_bytes(tone, has_alpha);
        (packing.bits_per_pixel / 8, PixelStorage::Packed(packing))
    };
    let raster = Raster::packed(subject.width, subject.height, pixel_len);
    Plan { header, samples, raster, coder: coder(compression, raster) }
}

fn coder(compression: MiffCompression, raster: Raster) -> Box<dyn Coder> {
    let pixel_len = raster.bits_per_pixel / 8;
    match compression {
        MiffCompression::None => Box::new(PlainRows),
        MiffCompression::Rle => Box::new(RunRows { pixel_len, count: CountPosition::Last }),
        MiffCompression::Zip => Box::new(ZipRows::new(raster.stride as usize)),
    }
}

/// Chooses between grey, a palette and RGB.
fn tone(subject: &PictureSummary, color_model: ColorModel, compression: MiffCompression) -> Tone {
    let is_gray = subject.survey.is_gray() && color_model != ColorModel::Color;
    let is_runs = compression == MiffCompression::Rle;
    if subject.format.is_deep() {
        // ImageMagick 6 misreads 16-bit grey in RLE, so use RGB there.
        return if is_gray && !is_runs { Tone::GRAY } else { Tone::RGB };
    }
    let pixels = u64::from(subject.width) * u64::from(subject.height);
    // Use a palette only if it saves space. A colormap entry costs three bytes, and an index saves
    // two bytes for each pixel.
    let pays = |entries: usize| 3 * (entries as u64) < 2 * pixels;
    match subject.survey.palette() {
        _ if is_gray => Tone::GRAY,
        // No palette in RLE: ImageMagick 7 reads such a frame as black.
        Some(palette) if !is_runs && pays(palette.len()) => Tone::Indexed(Bits::byte(0), palette),
        _ => Tone::RGB,
    }
}
