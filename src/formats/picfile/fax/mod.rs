//! Fax pages: the picfile types whose names start with `ccitt`. No attribute gives the bit order,
//! and a received fax's header may lack the height. So a page is first test-decoded to find both.

mod bits;
mod rows;
mod trial;

use super::bilevel::Rasterized;
use super::header::{FaxCoding, PicfileHeader};
use crate::input::Input;
use crate::raster::{PixelData, Raster};
use crate::{Limits, Result};
use bits::BitOrder;
use rows::FaxRows;
use trial::{BitOrderTrial, OnError};

pub(super) fn open(
    header: &PicfileHeader,
    coding: FaxCoding,
    input: &mut Input,
    limits: &Limits,
) -> Result<(Raster, Box<dyn PixelData>)> {
    // Guess which bit order is likelier. The fax receiver stored bits as the modem delivered them,
    // while the programs `bcp` and `psi` put the lowest bit first.
    let (mut order, mut other) = if header.is_received_fax {
        (BitOrder::High, BitOrder::Low)
    } else {
        (BitOrder::Low, BitOrder::High)
    };
    let mut try_in = |order, on_error| {
        let rows = FaxRows::new(input, coding, order, header.width);
        BitOrderTrial::run(header, rows, on_error, input, limits)
    };
    let mut best = try_in(order, OnError::Stop)?;
    if !best.fills_its_data {
        let second = try_in(other, OnError::Stop)?;
        if second.beats(&best) {
            (order, other) = (other, order);
            best = second;
        }
    }
    let mut rows = best.rows;
    if !best.fills_its_data && coding != FaxCoding::Group4 {
        // After an early error, neither the bit order nor the height is known, so try again and
        // read past errors. Only Group 3 coding can resume after an error.
        let first = try_in(order, OnError::Resume)?;
        let second = try_in(other, OnError::Resume)?;
        if second.reads_far_more_than(&first) {
            order = other;
            rows = second.rows;
        } else {
            rows = rows.max(first.rows);
        }
    }
    let height = if header.is_height_unknown { rows } else { header.height };
    let raster = Raster::of_bits(header.width, height, 1);
    let rows = FaxRows::new(input, coding, order, header.width);
    Ok((raster, Box::new(Rasterized::new(rows, &raster))))
}
