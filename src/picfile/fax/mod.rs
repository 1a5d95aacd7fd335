//! The `ccitt` types. No attribute gives the bit order, and a received fax does not know its
//! height, so a page is tried out before it is read.

mod bits;
mod rows;

use super::bilevel::{Rasterized, RowCodes};
use super::header::{Header, MAGIC};
use crate::input::Input;
use crate::stored::{PixelData, Progress, Raster};
use crate::{ErrorKind, Limits, Result};
use bits::BitOrder;
use rows::Rows;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    Group3,
    /// A tag bit says whether each row is coded in one dimension or two.
    Group3Mixed,
    Group4,
}

/// How far a page gets in one bit order.
struct Trial {
    /// A damaged last row counts too, so that reading the page meets its fault.
    rows: u32,
    is_whole: bool,
    /// A short page can decode in the wrong order too, but then leaves bytes over.
    fills_its_data: bool,
    end: u64,
}

impl Trial {
    fn beats(&self, likelier: &Self) -> bool {
        /// The wrong order can stumble on for a few bytes.
        const CLEAR_LEAD: u64 = 16;
        self.fills_its_data
            || (!likelier.is_whole && (self.is_whole || self.end > likelier.end + CLEAR_LEAD))
    }
}

pub(super) fn open(
    header: &Header,
    coding: Coding,
    input: &mut Input,
    limits: &Limits,
) -> Result<(Raster, Box<dyn PixelData>)> {
    // The fax receiver stored bits as the modem gave them; bcp and psi put the lowest first.
    let (mut order, other) = if header.is_received_fax {
        (BitOrder::High, BitOrder::Low)
    } else {
        (BitOrder::Low, BitOrder::High)
    };
    let mut try_in = |order, resumes| {
        try_page(header, Rows::new(input, coding, order, header.width), resumes, input, limits)
    };
    let mut best = try_in(order, false)?;
    if !best.fills_its_data {
        let second = try_in(other, false)?;
        if second.beats(&best) {
            (order, best) = (other, second);
        }
    }
    let height = match header {
        Header { is_height_unknown: false, .. } => header.height,
        _ if best.is_whole => best.rows,
        _ => best.rows.max(try_in(order, true)?.rows),
    };
    let raster = Raster::of_bits(header.width, height, 1);
    let rows = Rows::new(input, coding, order, header.width);
    Ok((raster, Box::new(Rasterized::new(rows, &raster))))
}

fn try_page(
    header: &Header,
    mut rows: Rows,
    resumes: bool,
    input: &mut Input,
    limits: &Limits,
) -> Result<Trial> {
    /// So many bytes of sound codes settle the order, if that is all that is wanted.
    const CONVINCING: u64 = 1 << 20;

    let start = input.offset();
    let most_rows = if header.is_height_unknown { u32::MAX } else { header.height };
    let (mut count, mut is_convincing) = (0, false);
    let is_whole = loop {
        if header.is_height_unknown {
            limits.check_header(input.offset() - start, start)?;
        } else {
            is_convincing = input.offset() - start > CONVINCING;
        }
        if count == most_rows || is_convincing {
            break true;
        }
        count = match rows.try_row(input) {
            Ok(true) => count + 1,
            Ok(false) => break header.is_height_unknown && count > 0,
            Err(error) if resumes && error.kind() == ErrorKind::Corrupt => {
                let Some(row) = rows.resume(input)? else { break false };
                row
            }
            Err(error) if error.is_damage() => break false,
            Err(error) => return Err(error),
        };
    };
    while is_whole && rows.finish(input)? == Progress::Pending {}
    let fills_its_data = is_convincing || (is_whole && MAGIC.starts_with(input.peek(MAGIC.len())?));
    let end = input.offset();
    input.seek(start);
    input.count_look_ahead(end - start, limits)?;
    Ok(Trial { rows: count.saturating_add((!is_whole).into()), is_whole, fills_its_data, end })
}
