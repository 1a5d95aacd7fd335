//! Resolves what a header leaves ambiguous, by reading the frame's data in each possible way.
//!
//! The right pixel layout is the one whose data ends at the next header or the end of the file.
//! Finding that end means reading the whole frame, so a layout is chosen in two rounds:
//!
//! 1. Each old layout (one that the header does not announce) is tested on the frame's first rows.
//!    This screening rules out the old layouts in nearly all files from today's programs, so those
//!    files can be displayed as they arrive.
//! 2. If more than one candidate is left, the whole frame is read in each. The first candidate that
//!    ends in the right place is chosen. The layouts that the header announces are tried first.
//!
//! Whether an RLE frame holds opacity or alpha does not affect its length, so that is judged last,
//! from the picture's content.

use super::candidates::{self, Candidate};
use super::description::{Compression, Description};
use super::dialect::Dialect;
use super::header::MiffHeader;
use super::pattern::{Pattern, RowTest, RowTestResult, Verdict};
use super::profiles::{self, TrustedKeys};
use super::storage::Storage;
use super::{boundary, montage, opacity, text_damage};
use crate::formats::codec::{OpenFrame, Report};
use crate::input::{Input, min_len};
use crate::progress::Progress;
use crate::raster::Buffer;
use crate::{Limits, Result};

pub(super) struct LayoutTrial<'a> {
    header: &'a MiffHeader<'a>,
    frame: &'a Description,
    limits: &'a Limits,
    /// How many bytes of samples the trial has decoded. The reader counts them against its limits.
    pub(super) decoded_bytes: u64,
}

/// The pixel layout that a frame is read in.
pub(super) struct LayoutChoice {
    pub(super) storage: Storage,
    /// Whether the header announces this layout, so that other programs read it too.
    pub(super) is_announced: bool,
    /// Whether an RLE frame is read as holding opacity (0 is opaque) although its header implies
    /// alpha.
    pub(super) guesses_opacity: bool,
}

/// Where a frame's data ends, and whether the next header or the end of the file follows it.
struct DataExtent {
    end: u64,
    fits: bool,
}

/// The result of testing a candidate layout on the frame's first rows.
enum Screening {
    RuledOut,
    Possible,
    Chosen,
}

/// The result of testing a candidate layout on all the frame's data.
#[derive(PartialEq)]
enum Fit {
    Wrong,
    /// The rows have the candidate's pattern, but the file is truncated or other bytes follow.
    RowsOnly,
    Exact,
}

impl<'a> LayoutTrial<'a> {
    pub(super) fn new(
        header: &'a MiffHeader<'a>,
        frame: &'a Description,
        limits: &'a Limits,
    ) -> Self {
        Self { header, frame, limits, decoded_bytes: 0 }
    }

    /// Decides which keys give the length of a profile. A free-form property such as
    /// `profile-version=2` looks like such a key. The key is taken as a property only if the
    /// frame's data ends in the right place without that profile, and in the wrong place with it.
    pub(super) fn trusted_profiles(&mut self, input: &mut Input) -> Result<TrustedKeys> {
        let are_properties = profiles::has_unfamiliar_length(self.header)
            && !self.measure(TrustedKeys::All, input)?.fits
            && self.measure(TrustedKeys::Familiar, input)?.fits;
        Ok(if are_properties { TrustedKeys::Familiar } else { TrustedKeys::All })
    }

    /// Fails if the header has CRLF line ends because the whole file was converted as text. CRLF
    /// alone is not an error: a header may have been typed that way, in front of intact pixels.
    pub(super) fn check_line_ends(
        &mut self,
        trusted: TrustedKeys,
        input: &mut Input,
    ) -> Result<()> {
        if !self.header.has_crlf {
            return Ok(());
        }
        let start = input.offset();
        let DataExtent { end, fits } = self.measure(trusted, input)?;
        input.seek(end);
        // Allow no white space after the frame: it may be the frame's own last bytes, pushed past
        // the end by inserted carriage returns.
        let is_exact = input.is_at_end()? || boundary::gap_before_header(input)? == Some(0);
        input.seek(start);
        if fits && is_exact {
            return Ok(());
        }
        let damage = text_damage::diagnose(input, end)?;
        input.seek(start);
        damage.map_or(Ok(()), Err)
    }

    /// Chooses the frame's pixel layout. The input is at the colormap or the pixels, and stays
    /// there.
    pub(super) fn choose_layout(&mut self, input: &mut Input) -> Result<LayoutChoice> {
        let Candidate { storage, pattern } = self.choose_candidate(input)?;
        if let Some(inverted) = candidates::with_opacity(self.frame, storage) {
            let hides_a_picture = rewinding(input, |input| {
                let pixels = storage.open(self.frame, input, self.limits)?;
                opacity::hides_a_picture(&pixels.raster, storage.alpha, input)
            })?;
            if hides_a_picture == Some(true) {
                return Ok(LayoutChoice {
                    storage: inverted,
                    is_announced: false,
                    guesses_opacity: true,
                });
            }
        }
        Ok(LayoutChoice { storage, is_announced: pattern.is_none(), guesses_opacity: false })
    }

    fn choose_candidate(&mut self, input: &mut Input) -> Result<Candidate> {
        let all = candidates::list(self.frame);
        let announced = all[0];
        let mut possible = Vec::new();
        for candidate in all {
            let screening =
                rewinding(input, |input| self.screen(candidate, announced.storage, input))?;
            match screening.unwrap_or(Screening::RuledOut) {
                Screening::RuledOut => {}
                Screening::Possible => possible.push(candidate),
                Screening::Chosen => return Ok(candidate),
            }
        }
        if possible.len() == 1 || !self.is_quick_to_try(input)? {
            return Ok(announced);
        }

        let mut fallback = None;
        for &candidate in &possible {
            match rewinding(input, |input| self.try_whole(candidate, announced.storage, input))? {
                Some(Fit::Exact) => return Ok(candidate),
                Some(Fit::RowsOnly) => fallback = fallback.or(Some(candidate)),
                Some(Fit::Wrong) | None => {}
            }
        }
        fallback.map_or_else(|| self.guess_without_end(&possible, input), Ok)
    }

    /// Tests a candidate on the first rows. It reads no more stored bytes than the frame has in the
    /// announced layout, so that it does not wait for input if a stream pauses after this frame.
    fn screen(
        &mut self,
        Candidate { storage, pattern }: Candidate,
        announced: Storage,
        input: &mut Input,
    ) -> Result<Screening> {
        let Some(pattern) = pattern else { return Ok(Screening::Possible) };
        let raster = storage.raster(self.frame);
        let announced_raster = announced.raster(self.frame);
        // Buffer the colormap and first rows now, so that they are not fetched from a slow source
        // again for each candidate.
        let colormap_len = self.frame.colors.unwrap_or(0) as usize * 3 * storage.colormap;
        input.available(min_len(colormap_len + 2 * raster.stride as usize, input.remaining()))?;

        let mut pixels = storage.open(self.frame, input, self.limits)?;
        let len = self.max_screened_len().max(raster.stride).min(announced_raster.stored_len());
        let verdict = self.test_rows(pattern, &mut pixels, announced, len, input)?.verdict;

        // Two layouts of the same length end at the same offset, so reading the whole frame cannot
        // tell them apart. The first rows have to decide.
        let is_same_length = raster.stride == announced_raster.stride;
        // If the whole frame is blank, only its length can reveal an old layout.
        let may_be_blank = len == announced_raster.stored_len() && !self.is_unlikely_to_be_old();
        Ok(match verdict {
            Verdict::Supported if is_same_length => Screening::Chosen,
            Verdict::Supported => Screening::Possible,
            Verdict::Undecided if may_be_blank && !is_same_length => Screening::Possible,
            Verdict::Undecided | Verdict::Refuted => Screening::RuledOut,
        })
    }

    /// Returns the maximum number of stored bytes to screen. Blank rows fit any layout, so
    /// screening continues through the blank rows at the top of a picture, which are thus read
    /// twice. An old layout is not detected if those rows exceed this limit. The limit is low for
    /// the headers that today's programs write, so that their files stay fast.
    fn max_screened_len(&self) -> u64 {
        match self.frame.colors {
            Some(_) => 256 << 10,
            None if self.is_unlikely_to_be_old() => 2 << 10,
            None => 8 << 20,
        }
    }

    /// Whether the frame is grey and has a header that the writers of the old grey layouts did not
    /// produce. Such a header has GraphicsMagick's key order, or ImageMagick's default gamma since
    /// 2012.
    fn is_unlikely_to_be_old(&self) -> bool {
        self.frame.colors.is_none()
            && (self.frame.dialect == Dialect::GraphicsMagick
                || self.header.is("gamma", "0.454545"))
    }

    /// Reads all the frame's data in the candidate's layout.
    fn try_whole(
        &mut self,
        Candidate { storage, pattern }: Candidate,
        announced: Storage,
        input: &mut Input,
    ) -> Result<Fit> {
        let mut pixels = storage.open(self.frame, input, self.limits)?;
        let Some(pattern) = pattern else {
            // Skipping chunks by their lengths cannot distinguish layouts. This empty read makes
            // `skip` decompress the stream, and so check its length.
            pixels.data.read(input, &mut Buffer::new(&mut []))?;
            let fits = self.ends_at_boundary(&mut pixels, input)?;
            return Ok(if fits { Fit::Exact } else { Fit::Wrong });
        };

        let len = pixels.raster.stored_len();
        let RowTestResult { verdict, tested_len, last_support } =
            self.test_rows(pattern, &mut pixels, announced, len, input)?;
        let is_complete = tested_len == len;
        if verdict == Verdict::Refuted {
            return Ok(Fit::Wrong);
        }
        if is_complete && unless_damaged(self.ends_at_boundary(&mut pixels, input))? == Some(true) {
            return Ok(Fit::Exact);
        }
        // The data does not end in the right place, so require more evidence: rows that support the
        // pattern beyond the point where the announced layout would end.
        let is_convincing = verdict == Verdict::Supported
            && last_support >= announced.raster(self.frame).stored_len();
        Ok(if is_convincing { Fit::RowsOnly } else { Fit::Wrong })
    }

    fn test_rows(
        &mut self,
        pattern: Pattern,
        pixels: &mut OpenFrame,
        announced: Storage,
        max_len: u64,
        input: &mut Input,
    ) -> Result<RowTestResult> {
        let announced_row_len = announced.raster(self.frame).stride as usize;
        let colors = self.frame.colors.unwrap_or(0);
        let result = RowTest { pattern, announced_row_len, colors }.run(pixels, input, max_len)?;
        self.decoded_bytes += result.tested_len.max(pixels.raster.stride);
        Ok(result)
    }

    /// Skips the rest of the pixels, and returns whether the next header or the end of the file
    /// follows.
    fn ends_at_boundary(&mut self, pixels: &mut OpenFrame, input: &mut Input) -> Result<bool> {
        let mut progress = Progress::Busy;
        while progress == Progress::Busy {
            let before = pixels.data.decompressed_len();
            progress = pixels.data.skip(input)?;
            self.decoded_bytes += pixels.data.decompressed_len() - before;
        }
        match self.frame.dialect {
            // Allow no stray text: the pixels that a wrong layout leaves over can look like text.
            Dialect::Historic => boundary::is_at_frame_end(input),
            _ => boundary::is_at_frame_end_or_text(input),
        }
    }

    /// Chooses among the announced layouts when none ends in the right place, as in a truncated
    /// file. For uncompressed DirectClass, it takes the pixel length at which neighbouring pixels
    /// differ least. Other frames get the likeliest layout.
    fn guess_without_end(&self, possible: &[Candidate], input: &mut Input) -> Result<Candidate> {
        let frame = self.frame;
        if frame.compression != Compression::None || frame.colors.is_some() {
            return Ok(possible[0]);
        }
        let stored = input.peek(4 << 10)?;
        let roughness = |candidate: &&Candidate| -> usize {
            let pairs = stored.iter().zip(stored.iter().skip(candidate.storage.pixel_len(frame)));
            pairs.map(|(byte, next)| usize::from(byte.abs_diff(*next))).sum()
        };
        let announced = possible.iter().filter(|candidate| candidate.pattern.is_none());
        Ok(*announced.min_by_key(roughness).unwrap_or(&possible[0]))
    }

    /// Whether it is cheap enough to read the whole frame just to test a layout. Compressed data
    /// would have to be decompressed, and a few bytes of it can expand to gigabytes.
    fn is_quick_to_try(&self, input: &mut Input) -> Result<bool> {
        /// More pixels than any picture had in the years when the old layouts were written.
        const MAX_PIXELS: u64 = 1 << 27;
        /// About the highest compression ratio that Zip can reach.
        const MAX_PIXELS_PER_BYTE: u64 = 1100;
        let pixels = u64::from(self.frame.width) * u64::from(self.frame.height);
        Ok(!matches!(self.frame.compression, Compression::Stream(..))
            || pixels <= 1 << 22
            || (pixels <= MAX_PIXELS && input.holds(pixels.div_ceil(MAX_PIXELS_PER_BYTE))?))
    }

    /// Finds where the frame's data ends, starting at the end of the header. Leaves the input where
    /// it was.
    fn measure(&mut self, trusted: TrustedKeys, input: &mut Input) -> Result<DataExtent> {
        /// An error's offset may be the start of a chunk's length field, whose bytes may be the
        /// ones that changed. So the extent is lengthened to include that field.
        const LENGTH_FIELD_LEN: u64 = 4;
        let start = input.offset();
        let extent = match self.fits(trusted, input) {
            Ok(fits) => DataExtent { end: input.offset(), fits },
            Err(error) if error.is_damage() => DataExtent {
                end: input.wait_until(input.reached(&error) + LENGTH_FIELD_LEN)?,
                fits: false,
            },
            Err(error) => return Err(error),
        };
        input.seek(start);
        input.count_peeked(extent.end - start, self.limits)?;
        Ok(extent)
    }

    /// Reads from the end of the header past the frame's data, and returns whether the next header
    /// or the end of the file follows.
    fn fits(&mut self, trusted: TrustedKeys, input: &mut Input) -> Result<bool> {
        let mut report = Report::default();
        montage::read_directory(self.header, input, self.limits, &mut report)?;
        profiles::find(self.header, trusted, input, self.limits, &mut report)?;
        if !self.is_quick_to_try(input)? {
            return Ok(false);
        }
        let mut pixels =
            self.choose_candidate(input)?.storage.open(self.frame, input, self.limits)?;
        self.ends_at_boundary(&mut pixels, input)
    }
}

/// Calls `read`, and moves back to where the input was. Returns `None` if `read` met truncated or
/// corrupt data.
fn rewinding<T>(
    input: &mut Input,
    read: impl FnOnce(&mut Input) -> Result<T>,
) -> Result<Option<T>> {
    let start = input.offset();
    let outcome = read(input);
    input.seek(start);
    unless_damaged(outcome)
}

fn unless_damaged<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_damage() => Ok(None),
        outcome => outcome.map(Some),
    }
}
