//! Writes the types `dump`, `runcode` and `bitmap`.

use crate::encoding::{
    Bits, Coder, EncodeError, Packing, Picfile, PicfileChan, PicfileType, PlainRows, Plan, Plans,
    RunRows, Subject, Tone, Writer,
};
use crate::raster::{Count, Raster};
use crate::{Resolution, Unit};

const BILEVEL: Packing =
    Packing { bits_per_pixel: 1, tone: Tone::Ink(Bits { shift: 0, width: 1 }), alpha: None };

pub(crate) fn writer(options: Picfile) -> Writer {
    let (premultiplies, reduction) = (true, options.reduction);
    Writer { premultiplies, reduction, plans: Box::new(move |subject| plans(subject, options)) }
}

fn plans(subject: &Subject, options: Picfile) -> Plans {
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
    kinds.iter().map(|&kind| plan(subject, kind, chan)).collect()
}

fn plan(subject: &Subject, kind: PicfileType, chan: PicfileChan) -> Result<Plan, EncodeError> {
    let (letters, mut packing) = match chan {
        PicfileChan::M => ("m", Packing::of_bytes(Tone::GRAY, false)),
        PicfileChan::Rgb => ("rgb", Packing::of_bytes(Tone::RGB, false)),
        PicfileChan::Rgba => ("rgba", Packing::of_bytes(Tone::RGB, true)),
    };
    let pixel_len = letters.len();
    let mut raster = Raster::packed(subject.width, subject.height, pixel_len);
    let (name, coder): (_, Box<dyn Coder>) = match kind {
        PicfileType::Dump => ("dump", Box::new(PlainRows)),
        PicfileType::Runcode => ("runcode", Box::new(RunRows { pixel_len, count: Count::First })),
        PicfileType::Bitmap => {
            (packing, raster) = (BILEVEL, super::bitmap_raster(subject.width, subject.height));
            ("bitmap", Box::new(PlainRows))
        }
    };
    let [left, top, right, bottom] = subject.rectangle()?;
    let resolution = subject.metadata.resolution.and_then(resolution_line).unwrap_or_default();
    let header = format!(
        "TYPE={name}\nWINDOW={left} {top} {right} {bottom}\n\
        NCHAN={pixel_len}\nCHAN={letters}\n{resolution}\n"
    );
    Ok(Plan { header: header.into(), packing, raster, coder })
}

/// In whole pixels per inch. Without a unit, only the proportions are worth keeping.
fn resolution_line(resolution: Resolution) -> Option<String> {
    let units_per_inch = match resolution.unit {
        None if resolution.is_square() => return None,
        None | Some(Unit::Inch) => 1.0,
        Some(Unit::Centimeter) => 2.54,
    };
    let [x, y] = resolution.rounded(units_per_inch)?;
    Some(format!("RES={x} {y}\n"))
}
