//! The picfile of Research Unix and early Plan 9, as in picfile(9.6).

mod chan;
mod header;
mod meaning;
mod planar;

use crate::codec::{Codec, Next, Pixels, Report};
use crate::input::Input;
use crate::pixel::{self, Color, Layout, Rgba, Sample, gray};
use crate::stored::{Count, Overrun, PixelData, Plain, Raster, Runs};
use crate::text::may_start_with;
use crate::{Format, Options, Result};
use header::{Encoding, Header, MAGIC};
use planar::Planar;

pub(crate) const CODEC: Codec =
    Codec { format: Format::Picfile, sniff: header::sniff, read_header, read_trailer };

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<Pixels> {
    let header = Header::read(input, &options.limits, report)?;
    let colormap = header.has_colormap.then(|| read_colormap(input, report)).transpose()?;

    let pixel_len = header.chan.pixel_len();
    let raster = Raster::packed(header.width, header.height, pixel_len);
    let data: Box<dyn PixelData> = match header.encoding {
        Encoding::Dump => Box::new(Plain::new(input, &raster)),
        Encoding::Runcode => {
            Box::new(Runs::new(&raster, pixel_len, Count::First, Overrun::RowIsCorrupt))
        }
        Encoding::Pico => Box::new(Planar::new(input, &raster, pixel_len)),
        Encoding::Bitmap => return Ok(bitmap(input, raster, colormap.as_deref())),
    };
    Ok(Pixels { raster, data, layout: header.chan.layout(colormap, &mut report.warnings) })
}

fn read_colormap(input: &mut Input, report: &mut Report) -> Result<Vec<Rgba>> {
    let stored = input.take(256 * 3, "the colormap")?;
    let colormap = pixel::palette(stored, 3, Color::Rgb([0, 1, 2].map(Sample::byte)));
    report.section("colormap", input.offset());
    Ok(colormap)
}

/// Rows are padded to 16 bits. A set bit is black, the sample 0; a clear one is the sample 255.
fn bitmap(input: &Input, raster: Raster, colormap: Option<&[Rgba]>) -> Pixels {
    let raster = Raster { stride: u64::from(raster.width).div_ceil(16) * 2, ..raster };
    let colors =
        [u8::MAX, 0].map(|sample| colormap.map_or(gray(sample), |map| map[usize::from(sample)]));
    let color = Color::Indexed(Sample::bits(0, 1), colors.to_vec());
    let layout = Ok(Layout { bits_per_pixel: 1, color, alpha: None });
    Pixels { raster, data: Box::new(Plain::new(input, &raster)), layout }
}

/// The pages of a document are whole picfiles, end to end.
fn read_trailer(input: &mut Input, _: &mut Report) -> Result<Next> {
    Ok(if may_start_with(input.peek(MAGIC.len())?, MAGIC) { Next::Frame } else { Next::Nothing })
}
