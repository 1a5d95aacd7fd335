//! The `ccitt` types. No attribute gives the bit order, and a received fax does not know its
//! height, so a page is tried out before it is read.

mod bits;
mod rows;

use super::bilevel::{Rasterized, RowCodes};
use super::header::{Header, MAGIC};
use crate::Result;
use crate::input::Input;
use crate::stored::{PixelData, Progress, Raster};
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
    good_rows: u32,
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
) -> Result<(Raster, Box<dyn PixelData>)> {
    // The fax receiver stored bits as the modem gave them; bcp and psi put the lowest first.
    let (mut order, other) = if header.is_received_fax {
        (BitOrder::High, BitOrder::Low)
    } else {
        (BitOrder::Low, BitOrder::High)
    };
    let mut best = try_page(header, coding, order, input)?;
    if !best.fills_its_data {
        let second = try_page(header, coding, other, input)?;
        if second.beats(&best) {
            (order, best) = (other, second);
        }
    }
    // Counting the damaged row makes reading the page meet its fault.
    let counted = best.good_rows.saturating_add((!best.is_whole).into());
    let height = if header.is_height_unknown { counted } else { header.height };
    let raster = Raster::of_bits(header.width, height, 1);
    let rows = Rows::new(coding, order, header.width);
    Ok((raster, Box::new(Rasterized::new(rows, &raster))))
}

fn try_page(header: &Header, coding: Coding, order: BitOrder, input: &mut Input) -> Result<Trial> {
    let start = input.offset();
    let mut rows = Rows::new(coding, order, header.width);
    let most_rows = if header.is_height_unknown { u32::MAX } else { header.height };
    let mut good_rows = 0;
    let is_whole = loop {
        if good_rows == most_rows {
            break true;
        }
        match rows.try_row(input) {
            Ok(true) => good_rows += 1,
            Ok(false) => break header.is_height_unknown && good_rows > 0,
            Err(error) if error.is_damage() => break false,
            Err(error) => return Err(error),
        }
    };
    while is_whole && rows.finish(input)? == Progress::Pending {}
    let fills_its_data = is_whole && MAGIC.starts_with(input.peek(MAGIC.len())?);
    let end = input.offset();
    input.seek(start);
    Ok(Trial { good_rows, is_whole, fills_its_data, end })
}
