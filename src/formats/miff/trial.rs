//! Doubts that a header leaves, settled by trying whether the frame then ends where one can.

use super::description::Description;
use super::header::Header;
use super::profiles::{self, Trusted};
use super::storage::Storage;
use super::{boundary, montage};
use crate::formats::codec::Report;
use crate::input::{Input, clamp};
use crate::{Error, Limits, Result, lean, text};

pub(super) struct Trial<'a> {
    pub(super) header: &'a Header<'a>,
    pub(super) description: &'a Description,
    pub(super) limits: &'a Limits,
}

struct Outcome {
    /// How far the frame was read.
    end: u64,
    fits: bool,
}

impl Trial<'_> {
    /// A free-form property such as `profile-version=2` looks like the length of a profile.
    pub(super) fn trusted_profiles(&self, input: &mut Input) -> Result<Trusted> {
        let are_properties = profiles::has_unfamiliar_length(self.header)
            && !self.run(Trusted::All, input)?.fits
            && self.run(Trusted::Familiar, input)?.fits;
        Ok(if are_properties { Trusted::Familiar } else { Trusted::All })
    }

    /// A header in CRLF may have been typed so, above sound pixels. If the whole file was converted,
    /// the data has grown, and has no line feed without a carriage return either.
    pub(super) fn check_line_ends(&self, trusted: Trusted, input: &mut Input) -> Result<()> {
        if !self.header.has_crlf {
            return Ok(());
        }
        let (start, Outcome { end, fits }) = (input.offset(), self.run(trusted, input)?);
        input.seek(end);
        // White space after the frame may be its own last bytes, pushed out.
        let is_exact = input.is_at_end()? || boundary::gap_before_header(input)? == Some(0);
        input.seek(start);
        if fits && is_exact {
            return Ok(());
        }
        let first_crlf = find_conversion(input, end)?;
        input.seek(start);
        first_crlf.map_or(Ok(()), |offset| Err(Error::converted_to_crlf(offset)))
    }

    /// Reads past the frame's data, and comes back.
    fn run(&self, trusted: Trusted, input: &mut Input) -> Result<Outcome> {
        /// A fault can be found at the start of the length whose bytes have changed.
        const LENGTH_LEN: u64 = 4;
        lean::require_full()?;
        let start = input.offset();
        let outcome = match self.fits(trusted, input) {
            Ok(fits) => Outcome { end: input.offset(), fits },
            Err(fault) if fault.is_damage() => {
                Outcome { end: input.reach(input.reached(&fault) + LENGTH_LEN)?, fits: false }
            }
            Err(error) => return Err(error),
        };
        input.seek(start);
        input.count_look_ahead(outcome.end - start, self.limits)?;
        Ok(outcome)
    }

    fn fits(&self, trusted: Trusted, input: &mut Input) -> Result<bool> {
        let Self { header, description, limits } = *self;
        let mut report = Report::default();
        montage::read_directory(header, input, limits, &mut report)?;
        profiles::find(header, trusted, input, limits, &mut report)?;
        if !Storage::is_quick_to_try(description, input)? {
            return Ok(false);
        }
        Storage::find(description, input, limits)?.fits(description, input, limits)
    }
}

/// The first CRLF that starts before `end`, if the line feeds from there on are all in such pairs.
fn find_conversion(input: &mut Input, end: u64) -> Result<Option<u64>> {
    const LOOK: usize = 64 << 10;
    let start = input.offset();
    input.skip_while(|byte| byte != b'\n')?;
    if !(start + 1..=end).contains(&input.offset()) {
        return Ok(None);
    }
    let first = input.offset() - 1;
    input.seek(first);
    Ok(text::is_all_crlf(input.peek(clamp(LOOK, end + 1 - first))?).then_some(first))
}
