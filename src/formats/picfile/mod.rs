//! Research Unix's and early Plan 9's [picfile(9.6)](http://man.cat-v.org/plan_9_2nd_ed/9/picfile).

mod bilevel;
mod black_runs;
mod ccir601;
mod chan;
mod fax;
mod header;
mod history;
pub(crate) mod inventory;
mod meaning;
mod planar;
pub(crate) mod write;

use crate::formats::codec::{Body, Codec, Frames, Next, OpenFrame, Report};
use crate::input::Input;
use crate::pixel::{Color, Palette, Rgba, Sample};
use crate::raster::{CountPosition, Overrun, PixelData, Plain, Raster, Runs};
use crate::text::may_start_with;
use crate::{Format, Limits, Options, Result, SectionKind};
use bilevel::{LowBitFirst, Rasterized};
use black_runs::BlackRuns;
use header::{Bilevel, MAGIC, PicfileHeader, PixelEncoding};
use planar::Planar;

pub(crate) const CODEC: Codec = Codec {
    format: Format::Picfile,
    sniff: header::sniff,
    body: Body::Frames(Frames {
        read_header,
        read_trailer,
        has_resync_mark: header::has_resync_mark,
        share_a_page: false,
    }),
};

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<OpenFrame> {
    let header = PicfileHeader::read(input, &options.limits, report)?;
    if let Some(details) = &mut report.info.details {
        details.history = history::history(&report.info.fields);
    }
    let colormap = header.has_colormap.then(|| read_colormap(input, report)).transpose()?;

    let pixel_len = header.chan.pixel_len();
    let raster = Raster::packed(header.width, header.height, pixel_len);
    let data: Box<dyn PixelData> = match header.encoding {
        PixelEncoding::Dump => Box::new(Plain::new(input, &raster)),
        PixelEncoding::Runcode => {
            Box::new(Runs::new(&raster, pixel_len, CountPosition::First, Overrun::RowIsCorrupt))
        }
        PixelEncoding::Pico => Box::new(Planar::new(input, &raster, pixel_len)),
        PixelEncoding::Ccir601 => {
            return Ok(ccir601::pixels(input, header.width, header.height, colormap));
        }
        PixelEncoding::Bilevel(kind) => {
            let (raster, data) = open_bilevel(&header, kind, input, &options.limits)?;
            report.info.height = raster.height;
            return Ok(bilevel::pixels(raster, data, colormap.as_deref()));
        }
    };
    let channels = header.chan.channels(header.has_colormap);
    let layout = header.chan.layout(colormap, report);
    if matches!(layout.color, Color::Stretched(..)) {
        // Wait for the whole file, since the pixels are read twice. The first pass finds the range
        // of values that is stretched from black to white.
        input.wait_for_end()?;
    }
    Ok(OpenFrame { raster, data, channels, layout: Ok(layout) })
}

fn read_colormap(input: &mut Input, report: &mut Report) -> Result<Vec<Rgba>> {
    let stored = input.take(256 * 3, "the colormap")?;
    let colormap = Palette::read(stored, 3, Color::Rgb([0, 1, 2].map(Sample::byte))).colors;
    report.add_section(SectionKind::Colormap, input.offset());
    Ok(colormap)
}

fn open_bilevel(
    header: &PicfileHeader,
    kind: Bilevel,
    input: &mut Input,
    limits: &Limits,
) -> Result<(Raster, Box<dyn PixelData>)> {
    if matches!(kind, Bilevel::Rle | Bilevel::Fax(_)) {
        // Wait for the whole file: the data's length is not stated, and these decoders cannot pause
        // inside a row.
        input.wait_for_end()?;
    }
    let mut raster = Raster::of_bits(header.width, header.height, 1);
    let data: Box<dyn PixelData> = match kind {
        Bilevel::Bitmap => {
            raster = bitmap_raster(header.width, header.height);
            Box::new(Plain::new(input, &raster))
        }
        Bilevel::Binary => Box::new(LowBitFirst(Plain::new(input, &raster))),
        Bilevel::Rle => {
            Box::new(Rasterized::new(BlackRuns::new(header.left, header.width), &raster))
        }
        Bilevel::Fax(coding) => return fax::open(header, coding, input, limits),
    };
    Ok((raster, data))
}

/// Returns the raster of `TYPE=bitmap`, whose rows are padded to whole 16-bit words.
fn bitmap_raster(width: u32, height: u32) -> Raster {
    let raster = Raster::of_bits(width, height, 1);
    Raster { stride: raster.stride.next_multiple_of(2), ..raster }
}

/// Checks for another frame. A multi-page document is stored as whole picfiles, one after another.
fn read_trailer(input: &mut Input, _: &Limits, _: &mut Report) -> Result<Next> {
    Ok(if may_start_with(input.peek(MAGIC.len())?, MAGIC) { Next::Frame } else { Next::Nothing })
}
