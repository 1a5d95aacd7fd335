//! Plan 9 and Inferno images, as in [image(6)](https://man.aiju.de/6/image), and those systems'
//! fonts and faces (small portraits of users).

mod chan;
mod colormap;
mod column;
pub(crate) mod font;
mod header;
pub(crate) mod inventory;
mod lz77;
mod scanner;
mod subfont;
pub(crate) mod text;
pub(crate) mod write;

use crate::formats::codec::{Body, Codec, Frames, Next, OpenFrame, Report};
use crate::input::Input;
use crate::raster::{PixelData, Plain};
use crate::{Format, Limits, Options, Result};
use header::Plan9Header;
use lz77::Blocks;

pub(crate) const CODEC: Codec = Codec {
    format: Format::Plan9,
    sniff,
    body: Body::Frames(Frames {
        read_header,
        read_trailer,
        has_resync_mark: header::has_resync_mark,
        share_a_page: false,
    }),
};

fn sniff(bytes: &[u8]) -> bool {
    // At least two 12-byte columns are needed to distinguish a header from other text.
    bytes.len() >= 2 * column::LEN
        && header::may_start(bytes)
        && !header::is_table_of_numbers(bytes)
}

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<OpenFrame> {
    let Plan9Header { compressed, chan, raster, top } = Plan9Header::read(input, report)?;
    let data: Box<dyn PixelData> = if compressed {
        Box::new(Blocks::new(input, &raster, top, options.details))
    } else {
        Box::new(Plain::new(input, &raster))
    };
    let may_be_first_edition = chan.is_old_index();
    if let Some(details) = &mut report.info.details {
        details.is_packed = true;
        details.may_be_first_edition = may_be_first_edition;
    }
    let layout = if may_be_first_edition && options.first_edition {
        Ok(colormap::first_edition())
    } else {
        chan.layout()
    };
    report.warn(chan.rule_warning().filter(|_| layout.is_ok()));
    Ok(OpenFrame { raster, data, channels: chan.channels(), layout })
}

fn read_trailer(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Next> {
    let mut next = input.peek_until(header::MAX_LEN, header::has_resync_mark)?;
    // Check for an image first, since an old image header also parses as a subfont header.
    if !header::may_start(next) && subfont::may_start(next) {
        report.subfont = Some(subfont::read(input, limits, report)?);
        next = input.peek_until(header::MAX_LEN, header::has_resync_mark)?;
    }
    Ok(if header::may_start(next) { Next::Frame } else { Next::Nothing })
}
