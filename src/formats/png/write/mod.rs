//! Writes a PNG in the smallest colour type and bit depth that hold the pixels exactly.
//!
//! The `png` crate's encoder is not used, because this writer has to work in short steps, and has
//! to change its deflate strategy within a frame.

mod animation;
mod coder;
mod deflate;
mod filter;
mod layout;
mod metadata;
mod target;

use super::chunk::{self, SIGNATURE};
use crate::encoding::{PictureSummary, PixelStorage, Plan, Plans, Reduction, Writer};
use crate::formats::conversion::ColorModel;
use crate::raster::Raster;
use crate::{PixelFormat, Resolution};
use coder::{DataChunks, RowCoder};
use layout::PngLayout;
use metadata::MetadataChunks;
pub(crate) use target::PngTarget;

/// Returns the writer for an sRGB picture that has no metadata but its resolution.
pub(crate) fn writer(resolution: Option<Resolution>) -> Writer {
    still_writer(MetadataChunks::plain(resolution), ColorModel::Color)
}

fn still_writer(chunks: MetadataChunks, color_model: ColorModel) -> Writer {
    writer_of(move |subject| {
        let layout = PngLayout::smallest(subject, color_model, chunks.background.is_none());
        let mut header = start_file(subject.width, subject.height, &layout);
        chunks.write(&layout, &mut header);
        layout.write_palette(&mut header);
        Ok(vec![plan(subject, header, layout, DataChunks::Still)])
    })
}

fn writer_of(plans: impl Fn(&PictureSummary) -> Plans + 'static) -> Writer {
    Writer {
        premultiplies: false,
        max_precision: PixelFormat::Rgba16,
        reduction: Reduction::default(),
        plans: Box::new(plans),
    }
}

fn plan(subject: &PictureSummary, header: Vec<u8>, layout: PngLayout, chunks: DataChunks) -> Plan {
    let raster = Raster::of_bits(subject.width, subject.height, layout.bits_per_pixel());
    let coder = Box::new(RowCoder::new(layout, raster.stride as usize, chunks));
    Plan { header, samples: PixelStorage::Rgba, raster, coder }
}

/// Returns the PNG signature and the `IHDR` chunk.
fn start_file(width: u32, height: u32, layout: &PngLayout) -> Vec<u8> {
    let methods = [layout.depth(), layout.color_type() as u8, 0, 0, 0];
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &methods].concat();
    let mut file = SIGNATURE.to_vec();
    chunk::push(&mut file, *b"IHDR", &header);
    file
}
