//! Test-decodes a fax page in one bit order, to measure how far decoding gets in that order.

use super::rows::FaxRows;
use crate::formats::picfile::bilevel::RowCodes;
use crate::formats::picfile::header::{MAGIC, PicfileHeader};
use crate::input::Input;
use crate::progress::Progress;
use crate::{ErrorKind, Limits, Result};

/// If this many bytes decode without error, the bit order is right. The trial stops there, unless
/// it must also find the height.
const CONVINCING_LEN: u64 = 1 << 20;

/// What a trial does at a damaged row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OnError {
    Stop,
    Resume,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Whole,
    Truncated,
    Corrupt,
}

/// The result of decoding a page in one bit order.
pub(super) struct BitOrderTrial {
    /// The number of coded rows. Damaged rows count too, so that reading the page reports their
    /// errors. The codes that end the page are assumed not to be rows.
    pub(super) rows: u32,
    /// Whether decoding accounts for the page's data. Either the page ends at the next header or
    /// the end of the file, or [`CONVINCING_LEN`] bytes have decoded. A short page can decode in
    /// the wrong bit order too, but then leaves bytes over.
    pub(super) fills_its_data: bool,
    valid_rows: u32,
    ending: Ending,
    /// The file offset at which the trial stopped.
    end: u64,
}

impl BitOrderTrial {
    /// Runs the trial, and leaves the input where it was.
    pub(super) fn run(
        header: &PicfileHeader,
        mut rows: FaxRows,
        on_error: OnError,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<Self> {
        let start = input.offset();
        let mut count = 0;
        let mut valid_rows = 0;
        let mut is_convincing = false;
        let ending = loop {
            let len = input.offset() - start;
            if header.is_height_unknown {
                // Count at least a byte per row against the header size limit: a row coded in one
                // bit takes as long to decode as a byte.
                limits.check_header(len.max(count.into()), start)?;
            } else {
                is_convincing = len > CONVINCING_LEN;
                if count >= header.height || is_convincing {
                    break Ending::Whole;
                }
            }
            let ending = match rows.try_row(input) {
                Ok(true) if count < u32::MAX => {
                    count += 1;
                    valid_rows += 1;
                    continue;
                }
                Ok(_) if header.is_height_unknown && count > 0 => Ending::Whole,
                Err(error) if error.kind() == ErrorKind::Corrupt => Ending::Corrupt,
                Err(error) if !error.is_damage() => return Err(error),
                _ if input.remaining() == 0 => Ending::Truncated,
                _ => Ending::Corrupt,
            };
            let resumed = if on_error == OnError::Resume { rows.resume(input)? } else { None };
            let Some(row) = resumed else { break ending };
            count = row;
        };

        let is_whole = ending == Ending::Whole;
        while is_whole && rows.finish(input)? == Progress::Busy {}
        let is_at_next = MAGIC.starts_with(input.peek(MAGIC.len())?);
        let end = input.offset();
        let rows = count.saturating_add((!is_whole).into());
        input.seek(start);
        input.count_peeked(end.saturating_sub(start), limits)?;
        let fills_its_data = is_convincing || (is_whole && is_at_next);
        Ok(Self { rows, fills_its_data, valid_rows, ending, end })
    }

    /// Whether this trial did better than that of the `likelier` order. Both must have stopped at
    /// their first error.
    pub(super) fn beats(&self, likelier: &Self) -> bool {
        /// How many bytes further this trial must get to count as better. The wrong bit order can
        /// decode a few bytes by chance.
        const MIN_LEAD: u64 = 16;
        let fails_at_once = likelier.valid_rows == 0 && likelier.ending == Ending::Corrupt;
        let does_better = self.ending == Ending::Whole
            || self.end > likelier.end + MIN_LEAD
            || (self.ending == Ending::Truncated && fails_at_once);
        self.fills_its_data || (likelier.ending != Ending::Whole && does_better)
    }

    /// Whether this trial decoded over twice as many valid rows as `other`. Both must have resumed
    /// after errors. The margin is wide since a few rows decode by chance in the wrong bit order.
    pub(super) fn reads_far_more_than(&self, other: &Self) -> bool {
        self.valid_rows / 2 > other.valid_rows
    }
}
