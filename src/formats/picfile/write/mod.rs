//! Writes picfiles of the types `dump`, `runcode` and `bitmap`.

mod reuse;
mod target;

use crate::encoding::{
    Bits, Coder, EncodeError, Packing, Picfile, PicfileChan, PicfileType, PictureSummary,
    PixelStorage, PlainRows, Plan, Plans, RunRows, Tone, Writer,
};
use crate::raster::{CountPosition, Raster};
use crate::{PixelFormat, Resolution, Unit};

const BILEVEL: Packing = Packing {
    bits_per_pixel: 1,
    tone: Tone::Ink(Bits { shift: 0, width: 1 }),
    alpha: None,
    padding: 0,
};

pub(crate) fn writer(options: Picfile) -> Writer {
    writer_with(options, String::new())
}

/// Returns a writer that appends `attributes`, which are complete lines, to the header.
fn writer_with(options: Picfile, attributes: String) -> Writer {
    Writer {
        premultiplies: true,
        max_precision: PixelFormat::Rgba8,
        reduction: options.reduction,
        plans: Box::new(move |subject| plans(subject, options, &attributes)),
    }
}

fn plans(subject: &PictureSummary, options: Picfile, attributes: &str) -> Plans {
    use PicfileType::{Bitmap, Dump, Runcode};
    let survey = &subject.survey;
    let chan = options.chan.unwrap_or(match options.kind {
        Some(Bitmap) => PicfileChan::M,
        _ if !survey.is_opaque() => PicfileChan::Rgba,
        _ if survey.is_gray() => PicfileChan::M,
        _ => PicfileChan::Rgb,
    });
    let kinds = match (options.kind, chan) {
        (Some(Bitmap), PicfileChan::Rgb | PicfileChan::Rgba) => {
            return Err(EncodeError::ColorInBitmap);
        }
        (Some(kind), _) => &[kind][..],
        (None, PicfileChan::M) if survey.fits(&BILEVEL) => &[Runcode, Bitmap, Dump],
        (None, _) => &[Runcode, Dump],
    };
    kinds.iter().map(|&kind| plan(subject, kind, chan, attributes)).collect()
}

fn plan(
    subject: &PictureSummary,
    kind: PicfileType,
    chan: PicfileChan,
    attributes: &str,
) -> Result<Plan, EncodeError> {
    let mut packing = match chan {
        PicfileChan::M => Packing::of_bytes(Tone::GRAY, false),
        PicfileChan::Rgb => Packing::of_bytes(Tone::RGB, false),
        PicfileChan::Rgba => Packing::of_bytes(Tone::RGB, true),
    };
    let name = type_name(kind);
    let letters = letters(chan);
    let pixel_len = letters.len();
    let mut raster = Raster::packed(subject.width, subject.height, pixel_len);
    if kind == PicfileType::Bitmap {
        packing = BILEVEL;
        raster = super::bitmap_raster(subject.width, subject.height);
    }
    let [left, top, right, bottom] = subject.rectangle()?;
    let resolution =
        subject.metadata.resolution.and_then(|one| one.rounded(resolution_scale(one)?));
    let resolution = resolution.map(|[x, y]| format!("RES={x} {y}\n")).unwrap_or_default();
    let header = format!(
        "TYPE={name}\nWINDOW={left} {top} {right} {bottom}\n\
        NCHAN={pixel_len}\nCHAN={letters}\n{resolution}{attributes}\n"
    );
    let samples = PixelStorage::Packed(packing);
    let coder = coder(kind, pixel_len);
    Ok(Plan { header: header.into(), samples, raster, coder })
}

fn type_name(kind: PicfileType) -> &'static str {
    match kind {
        PicfileType::Dump => "dump",
        PicfileType::Runcode => "runcode",
        PicfileType::Bitmap => "bitmap",
    }
}

fn letters(chan: PicfileChan) -> &'static str {
    match chan {
        PicfileChan::M => "m",
        PicfileChan::Rgb => "rgb",
        PicfileChan::Rgba => "rgba",
    }
}

fn coder(kind: PicfileType, pixel_len: usize) -> Box<dyn Coder> {
    match kind {
        PicfileType::Runcode => Box::new(RunRows { pixel_len, count: CountPosition::First }),
        PicfileType::Dump | PicfileType::Bitmap => Box::new(PlainRows),
    }
}

/// Returns the factor that converts `resolution` to pixels per inch. A resolution without a unit is
/// only an aspect ratio, so it is not written if the pixels are square.
fn resolution_scale(resolution: Resolution) -> Option<f64> {
    match resolution.unit {
        None if resolution.is_square() => None,
        None | Some(Unit::Inch) => Some(1.0),
        Some(Unit::Centimeter) => Some(2.54),
    }
}
