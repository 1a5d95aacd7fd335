//! Converts a file in short steps, through the phases that [`ConversionPhase`] lists.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::io::Read;
use std::mem;

use super::loss_log::{LossLog, Outcome};
use super::outline::{HeaderScan, Outline};
use super::pipeline::Pipeline;
use super::plan::{ConversionPlan, Request, Selection};
use super::sequence::Sequence;
use super::store::Store;
use super::tail::TailScan;
use super::{Conversion, ConvertError};
use crate::Result;
use crate::decode::reader::{Reader, no_picture};
use crate::decode::source::{Access, OpenFile};
use crate::formats::codec::Body;
use crate::formats::conversion::{Envelope, SourceFormat, TargetFormat};
use crate::formats::sources;
use crate::input::unless_waiting;
use crate::progress::{Progress, ready};

/// An event that [`Converter::poll`] returns.
pub enum ConversionEvent {
    /// A frame has been written.
    Frame {
        /// Which draft (candidate encoding) in the [`Store`] holds the frame.
        draft: usize,
    },
    /// An output file is complete. It consists of the envelope's header, the frames since the last
    /// `FileEnd`, and the envelope's trailer. The file's [`outcome`](Converter::outcome) can still
    /// gain losses and warnings until the next frame starts, or until `End`.
    FileEnd(Envelope),
    /// The conversion is over.
    End,
}

/// A conversion's progress, in bytes of the source.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
pub struct BytePosition {
    /// The offset that the conversion has reached.
    pub done: u64,
    /// The number of source bytes that have arrived.
    pub arrived: u64,
}

/// Converts one file. The caller drives it with [`poll`](Self::poll), and provides its memory as a
/// [`Store`].
pub struct Converter<R> {
    phase: ConversionPhase<R>,
    log: LossLog,
    target_name: &'static str,
    position: BytePosition,
    must_verify_wrapper: bool,
}

enum ConversionPhase<R> {
    /// Waiting for the bytes that the source's format needs before its first frame.
    Opening(Box<Opening<R>>),
    /// Scanning every frame's header. The scan runs if the plan needs the headers, or if it is a
    /// cheap way to check the limits.
    Outlining(Box<Outlining<R>>),
    Writing(Box<Sequence<R>>),
    /// Scanning what follows the last frame that was written.
    ScanningTail(Box<TailScan<R>>),
    Done,
}

impl<R: Read> Converter<R> {
    /// Starts a conversion. `file` must have been opened with the conversion's reading options.
    /// With `file_per_frame`, each frame becomes a separate file with its own
    /// [`outcome`](Self::outcome).
    pub fn new(file: OpenFile<R>, conversion: Conversion, file_per_frame: bool) -> Result<Self> {
        let target = conversion.target.clone().into_format();
        let target_name = target.capabilities().name;
        let opening = Opening { file, conversion, file_per_frame, target, verifies_chunks: false };
        Ok(Self {
            phase: ConversionPhase::Opening(Box::new(opening)),
            log: LossLog::default(),
            target_name,
            position: BytePosition::default(),
            must_verify_wrapper: false,
        })
    }

    /// Makes the conversion read a compression wrapper such as gzip up to its checksum, however far
    /// that is past the written frames.
    pub fn verify_wrapper(&mut self) {
        self.must_verify_wrapper = true;
    }

    /// Makes any damaged PNG chunk an error, even if the pixels can be read. Call this before the
    /// first step.
    pub fn verify_chunks(&mut self) {
        if let ConversionPhase::Opening(opening) = &mut self.phase {
            opening.verifies_chunks = true;
        }
    }

    /// Returns the conversion's progress through the source.
    #[must_use]
    pub fn position(&self) -> BytePosition {
        self.position
    }

    /// Returns the losses and warnings of the latest output file.
    #[must_use]
    pub fn outcome(&self) -> Outcome {
        self.log.clone().into_outcome(self.target_name)
    }

    /// Call this when the input stream pauses. Stops waiting for more bytes if an output file can
    /// be completed without them, and returns whether it stopped. See [`Reader::hand_over`].
    pub fn hand_over(&mut self) -> bool {
        match &mut self.phase {
            ConversionPhase::Writing(sequence) => sequence.hand_over(),
            ConversionPhase::ScanningTail(scan) => scan.hand_over(),
            _ => false,
        }
    }

    /// Takes one step. Must not be called again after an error.
    pub fn poll(
        &mut self,
        store: &mut dyn Store,
    ) -> Result<Progress<ConversionEvent>, ConvertError> {
        let position_of = |reader: &Reader<R>| BytePosition {
            done: reader.offset(),
            arrived: reader.arrived_len(),
        };
        // `Ready(None)` means that the phase is over.
        let progress = match &mut self.phase {
            ConversionPhase::Opening(opening) => opening.poll()?.map(|()| None),
            ConversionPhase::Outlining(outlining) => outlining.poll()?.map(|()| None),
            ConversionPhase::Writing(sequence) => {
                let progress = sequence.poll(store, &mut self.log)?;
                self.position = position_of(&sequence.pipeline.reader);
                progress
            }
            ConversionPhase::ScanningTail(scan) => {
                let progress = scan.poll(&mut self.log)?;
                self.position = position_of(scan.reader());
                progress.map(|()| None)
            }
            ConversionPhase::Done => Progress::Ready(Some(ConversionEvent::End)),
        };
        if let Some(event) = ready!(progress) {
            return Ok(Progress::Ready(event));
        }
        self.phase = match mem::replace(&mut self.phase, ConversionPhase::Done) {
            ConversionPhase::Opening(opening) => {
                ConversionPhase::Outlining(Box::new(opening.finish()?))
            }
            ConversionPhase::Outlining(outlining) => {
                ConversionPhase::Writing(Box::new(outlining.finish()?))
            }
            ConversionPhase::Writing(sequence) => {
                TailScan::after(sequence.pipeline, self.must_verify_wrapper)
                    .map_or(ConversionPhase::Done, |scan| {
                        ConversionPhase::ScanningTail(Box::new(scan))
                    })
            }
            ConversionPhase::ScanningTail(_) | ConversionPhase::Done => ConversionPhase::Done,
        };
        Ok(Progress::Busy)
    }
}

struct Opening<R> {
    file: OpenFile<R>,
    conversion: Conversion,
    file_per_frame: bool,
    verifies_chunks: bool,
    target: Box<dyn TargetFormat>,
}

impl<R: Read> Opening<R> {
    fn poll(&mut self) -> Result<Progress> {
        if self.file.wrapper().is_some() {
            return Ok(Progress::DONE);
        }
        let input = &mut self.file.input;
        ready!(input.catch_up(0)?);
        let has_bytes = unless_waiting(sources::wait_until_readable(input))?;
        Ok(has_bytes.map_or(Progress::Busy, Progress::Ready))
    }

    fn finish(mut self) -> Result<Outlining<R>> {
        let source = self.open_source()?;
        let Self { file, conversion, file_per_frame, target, .. } = self;
        let request =
            Request::new(&conversion, source.traits(), target.capabilities(), file_per_frame);
        // Scanning the headers of a compressed file keeps all of its decompressed content in
        // memory. Accept that cost only when composing frames, where refusing a file early saves
        // the most.
        let is_cheap =
            file.access != Access::Stream && (file.input.is_whole() || request.wants_composing());
        let is_scanned =
            request.needs_outline() || (request.wanted_frames() == Selection::All && is_cheap);
        let mut reader =
            Reader::with_parser(file.input, source.parser(false), request.scanning_options());
        reader.pin(Some(0));
        Ok(Outlining {
            scan: HeaderScan::new(reader),
            is_scanned,
            outline: Outline::new(conversion.reading.limits),
            request,
            source,
            target,
        })
    }

    fn open_source(&mut self) -> Result<Box<dyn SourceFormat>> {
        if self.file.wrapper().is_none()
            && let Some(source) = sources::without_codec(
                &mut self.file.input,
                &self.conversion.reading.limits,
                self.verifies_chunks,
            )?
        {
            return Ok(source);
        }
        let codec = self.file.codec()?;
        let Body::Frames(frames) = codec.body else { return Err(no_picture()) };
        Ok(sources::with_codec(codec, frames))
    }
}

struct Outlining<R> {
    scan: HeaderScan<R>,
    /// Whether to scan the headers. If not, `outline` stays empty.
    is_scanned: bool,
    outline: Outline,
    request: Request,
    source: Box<dyn SourceFormat>,
    target: Box<dyn TargetFormat>,
}

impl<R: Read> Outlining<R> {
    fn poll(&mut self) -> Result<Progress> {
        if !self.is_scanned {
            return Ok(Progress::DONE);
        }
        let is_needed = self.request.needs_outline();
        let profile_source = (is_needed && self.request.keep).then_some(&*self.source);
        match self.outline.poll(&mut self.scan, profile_source) {
            // If the scan only checks the limits in advance, ignore its error: the writing pass
            // will meet the same error.
            Err(_) if !is_needed => Ok(Progress::DONE),
            outcome => outcome,
        }
    }

    fn finish(self) -> Result<Sequence<R>> {
        let plan = ConversionPlan::new(self.request, &self.outline);
        if plan.selection == Selection::All {
            self.outline.workload.check(plan.reading.coalesce)?;
        }
        let input = self.scan.reader.into_input();
        Ok(Sequence::new(Pipeline::new(input, plan, self.source, self.target)))
    }
}
