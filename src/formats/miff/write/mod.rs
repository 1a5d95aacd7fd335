//! Writes only what GraphicsMagick and ImageMagick 6 and 7 all read alike.

mod header;
mod zip;

use crate::encoding::{
    Bits, Coder, EncodeError, Miff, MiffCompression, Packing, PlainRows, Plan, Plans, Reduction,
    RunRows, Subject, Tone, Writer,
};
use crate::raster::{Count, Raster};
use zip::ZipRows;

pub(crate) fn writer(options: Miff) -> Writer {
    let (premultiplies, reduction) = (false, Reduction::default());
    Writer { premultiplies, reduction, plans: Box::new(move |subject| plans(subject, options)) }
}

fn plans(subject: &Subject, options: Miff) -> Plans {
    use MiffCompression::{Rle, Zip};
    let compressions = match (options.compression, subject.survey.is_opaque()) {
        // ImageMagick 6 takes 0 in a packet for opaque, and the others for transparent.
        (Some(Rle), false) => return Err(EncodeError::AlphaInRle),
        (Some(compression), _) => &[compression][..],
        (None, true) => &[Zip, Rle, MiffCompression::None],
        (None, false) => &[Zip, MiffCompression::None],
    };
    Ok(compressions.iter().map(|&compression| plan(subject, compression)).collect())
}

fn plan(subject: &Subject, compression: MiffCompression) -> Plan {
    let packing = Packing::of_bytes(tone(subject, compression), !subject.survey.is_opaque());
    let pixel_len = packing.bits_per_pixel / 8;
    let raster = Raster::packed(subject.width, subject.height, pixel_len);
    let coder: Box<dyn Coder> = match compression {
        MiffCompression::None => Box::new(PlainRows),
        MiffCompression::Rle => Box::new(RunRows { pixel_len, count: Count::Last }),
        MiffCompression::Zip => Box::new(ZipRows::new(raster.stride as usize)),
    };
    Plan { header: header::write(subject, &packing, compression), packing, raster, coder }
}

fn tone(subject: &Subject, compression: MiffCompression) -> Tone {
    let pixels = u64::from(subject.width) * u64::from(subject.height);
    // An entry takes three bytes, and an index saves two.
    let pays = |entries: usize| 3 * (entries as u64) < 2 * pixels;
    // ImageMagick 7 reads runs of indexes as black.
    let may_index = compression != MiffCompression::Rle;
    match subject.survey.palette() {
        _ if subject.survey.is_gray() => Tone::GRAY,
        Some(palette) if may_index && pays(palette.len()) => Tone::Indexed(Bits::byte(0), palette),
        _ => Tone::RGB,
    }
}
