//! Writes Plan 9 images.

mod blocks;
mod codes;
mod matcher;
mod restore;
mod reuse;
mod target;

use super::chan::ChanDescriptor;
use super::colormap::RGBV;
use super::{column, header};
use crate::PixelFormat;
use crate::encoding::{
    Bits, EncodeError, Packing, PictureSummary, PixelStorage, PlainRows, Plan, Plan9, Plans, Tone,
    Writer,
};
use blocks::BlockRows;
use restore::RestoredLayout;

/// The default channel descriptors. The writer uses the first one that holds the picture without
/// loss. They are ordered by bit depth, and within a depth the most common comes first.
const SHORT_CHANS: [&str; 14] = [
    "k1", "k2", "k4", "k8", "m8", "r3g3b2", "k4a4", "r2g2b2a2", "r5g6b5", "x1r5g5b5", "k8a8",
    "m8a8", "r4g4b4a4", "r8g8b8",
];
const FULL_CHAN: &str = "r8g8b8a8";

pub(crate) fn writer(options: Plan9) -> Writer {
    writer_with(options, None)
}

/// Returns a writer that uses the `restored` layout if there is one and the pixels fit it.
fn writer_with(options: Plan9, restored: Option<RestoredLayout>) -> Writer {
    Writer {
        premultiplies: true,
        max_precision: PixelFormat::Rgba8,
        reduction: options.reduction,
        plans: Box::new(move |subject| match &restored {
            Some(layout) if subject.survey.fits(&layout.packing) => {
                let compressed = options.compressed.unwrap_or(layout.is_compressed);
                plans(subject, &layout.descriptor, &layout.packing, Some(compressed))
            }
            _ => {
                let chan = options.chan.as_deref().unwrap_or_else(|| shortest_chan(subject));
                let refusal = |fault| EncodeError::Chan { chan: chan.into(), fault };
                plans(subject, chan, &packing(chan).map_err(refusal)?, options.compressed)
            }
        }),
    }
}

fn shortest_chan(subject: &PictureSummary) -> &'static str {
    let fits = |chan: &&str| packing(chan).is_ok_and(|packing| subject.survey.fits(&packing));
    SHORT_CHANS.into_iter().find(fits).unwrap_or(FULL_CHAN)
}

fn plans(
    subject: &PictureSummary,
    chan: &str,
    packing: &Packing,
    compressed: Option<bool>,
) -> Plans {
    let rectangle @ [_, top, ..] = subject.rectangle()?;
    let raster = header::raster(rectangle, packing.bits_per_pixel);

    let mut columns = Vec::new();
    column::write(chan, &mut columns);
    for corner in rectangle {
        column::write(corner, &mut columns);
    }
    let plan = |prefix: &[u8], coder| Plan {
        header: [prefix, &columns].concat(),
        samples: PixelStorage::Packed(packing.clone()),
        raster,
        coder,
    };
    let plain_plan = || plan(b"", Box::new(PlainRows));
    let compressed_plan =
        |is_optional| plan(header::COMPRESSED, Box::new(BlockRows::new(top, is_optional)));
    Ok(match compressed {
        Some(true) => vec![compressed_plan(false)],
        Some(false) => vec![plain_plan()],
        None => vec![compressed_plan(true), plain_plan()],
    })
}

/// Parses a channel descriptor for writing. This is stricter than reading: it refuses descriptors
/// that Plan 9 only shows as grey, such as `m4` and `b8`. It accepts alpha with fewer bits than
/// colour, as in `a1r5g5b5`. That breaks the manual's rule, but Plan 9's library reads it.
fn packing(word: &str) -> Result<Packing, &'static str> {
    let chan = ChanDescriptor::parse_pairs(word, 0)?;
    let bits = |wanted| {
        let field = chan.fields().find(|&(letter, ..)| letter == wanted);
        field.map(|(_, shift, width)| Bits { shift, width })
    };
    let tone = match b"rgbkm".map(bits) {
        [Some(red), Some(green), Some(blue), None, None] => Tone::Rgb([red, green, blue]),
        [None, None, None, Some(gray), None] => Tone::Gray(gray),
        [None, None, None, None, Some(index @ Bits { width: 8, .. })] => {
            Tone::Indexed(index, RGBV.map(|[color @ .., _]| color).into())
        }
        _ => return Err("must have k, or m8, or all of r, g and b, and no other colour"),
    };
    chan.layout().map_err(|_| "combines channels in a way that Plan 9 cannot draw")?;
    Ok(Packing { bits_per_pixel: chan.depth(), tone, alpha: bits(b'a'), padding: 0 })
}
