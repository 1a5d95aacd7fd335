//! Writes a frame when the source and target formats are the same, keeping its samples as they are
//! stored.
//!
//! The whole frame is first read to find any damage, and then its bytes are copied. If the options
//! ask for another compression, or the frame is damaged, its stored rows are encoded again instead.
//! Rows that were lost to damage are written as zeros.

use std::io::Read;
use std::ops::Range;

use super::LossKind;
use super::loss_log::LossLog;
use super::metadata::{glyph_table, has_warning_in, suspect_padding};
use super::pipeline::{Assumptions, FrameResult, Pipeline};
use super::store::{Store, allocate};
use crate::decode::reader::FrameEvent;
use crate::encoding::Rewrite;
use crate::formats::codec::Report;
use crate::formats::conversion::Reuse;
use crate::progress::{Progress, ready};
use crate::raster::Raster;
use crate::{Result, SectionKind, Warning, WarningKind};

/// The approximate number of bytes that one step copies or encodes.
const STEP_LEN: u64 = 256 << 10;
/// The maximum length of a row that is rewritten, in bytes. A row is buffered whole, and must fit
/// in 32-bit wasm memory.
const MAX_ROW_LEN: u64 = 1 << 27;
/// Which draft (candidate encoding) in the [`Store`] is written. A passthrough needs only one.
const DRAFT: usize = 0;

pub(super) struct Passthrough {
    raster: Raster,
    reuse: Reuse,
    /// The header and coder for encoding the rows again. `None` if re-encoding is impossible or not
    /// needed.
    rewrite: Option<Rewrite>,
    state: PassthroughState,
}

enum PassthroughState {
    Reading,
    Rewriting {
        next_row: u32,
    },
    /// Copying this range of the source: the whole frame, or the glyph table after rewritten rows.
    Copying(Range<u64>),
}

impl Passthrough {
    /// Starts to pass through the frame whose header has just been read. Returns `None` if the
    /// frame has to be decoded instead.
    pub(super) fn start(
        pipeline: &mut Pipeline<impl Read>,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Option<Self>> {
        let Pipeline { reader, target, plan, .. } = pipeline;
        let request = &plan.request;
        let stays_in_format = request.source.format == request.target.format;
        let raster = match reader.open_frame() {
            Some(frame) if request.keep && stays_in_format && plan.composed.is_none() => {
                frame.raster
            }
            _ => return Ok(None),
        };
        let reuse = target.reuse(reader.report(), raster, &plan.reading);
        let may_rewrite = match reuse {
            Reuse::Impossible => return Ok(None),
            Reuse::Copy => plan.reading.partial,
            Reuse::CopyIfRegular | Reuse::Rewrite => true,
        };
        let rewrite = if may_rewrite && raster.stride <= MAX_ROW_LEN {
            reader.with_input(|input, report| target.rewrite(input, report, raster))?
        } else {
            None
        };
        if reuse == Reuse::Rewrite && rewrite.is_none() {
            if !request.target.has_sample_options {
                let cause = "this compression cannot hold the samples as they are stored";
                log.add(LossKind::Layout, &format!("{cause}, so they are decoded"));
            }
            return Ok(None);
        }
        reader.begin_samples()?;
        reader.select_rows();
        allocate(store, if rewrite.is_some() { raster.stored_len() } else { 0 }, reader.offset())?;
        Ok(Some(Self { raster, reuse, rewrite, state: PassthroughState::Reading }))
    }

    pub(super) fn poll(
        &mut self,
        pipeline: &mut Pipeline<impl Read>,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Progress<FrameResult>> {
        match &mut self.state {
            PassthroughState::Reading => return self.read_band(pipeline, store, log),
            &mut PassthroughState::Rewriting { next_row } => {
                self.state = self.rewrite_band(next_row, pipeline.reader.report(), store);
            }
            PassthroughState::Copying(bytes) if bytes.is_empty() => {
                return Ok(Progress::Ready(FrameResult::Written { draft: DRAFT }));
            }
            PassthroughState::Copying(bytes) => {
                let piece = bytes.start..bytes.end.min(bytes.start + STEP_LEN);
                bytes.start = piece.end;
                pipeline.copy(piece, store, DRAFT)?;
            }
        }
        Ok(Progress::Busy)
    }

    fn read_band(
        &mut self,
        Pipeline { reader, plan, .. }: &mut Pipeline<impl Read>,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Progress<FrameResult>> {
        // The output must be a valid file, so decode the frame if rewriting cannot repair its
        // damage.
        let decode_instead =
            FrameResult::Retry(Assumptions { is_reusable: false, ..Assumptions::INITIAL });
        let event = ready!(reader.poll()?);
        let report = reader.report();
        if event != FrameEvent::End {
            let (Some(rows), Some(frame)) = (reader.stored_rows(), reader.open_frame()) else {
                return Ok(Progress::Busy);
            };
            if report.info.is_incomplete && frame.first_bad_index(rows).is_some() {
                return Ok(Progress::Ready(decode_instead));
            }
            if self.rewrite.is_some() {
                let (offset, bytes) = rows.stored();
                store.write(offset, bytes);
            }
            return Ok(Progress::Busy);
        }

        let is_own_damage =
            |warning: &Warning| warning.is_read_failure() && warning.frame == Some(report.frame);
        let is_damaged = report.ends_out_of_place || report.warnings.iter().any(is_own_damage);
        let is_irregular =
            || has_warning_in(report, SectionKind::PixelData, WarningKind::Irregular);
        let wants_rewrite = is_damaged
            || self.reuse == Reuse::Rewrite
            || (self.reuse == Reuse::CopyIfRegular && is_irregular());
        // Do not copy unexplained bytes after a frame that may end the output: a program that reads
        // the output could mistake them for more pixels, stored in another layout. With `partial`
        // any frame may end the output, since the frames after it may be lost.
        let may_end_file = plan.has_single_frame_files() || plan.reading.partial;
        let early_end = suspect_padding(report).filter(|_| may_end_file);
        self.state = match self.rewrite.as_ref().filter(|_| wants_rewrite) {
            Some(rewrite) => {
                store.append(DRAFT, &rewrite.header);
                PassthroughState::Rewriting { next_row: 0 }
            }
            None if is_damaged => return Ok(Progress::Ready(decode_instead)),
            None => PassthroughState::Copying(
                report.header_start()..early_end.unwrap_or(report.sections_end()),
            ),
        };
        let is_copied = matches!(self.state, PassthroughState::Copying(_)) && early_end.is_none();
        log.add_surroundings(report, is_copied);
        Ok(Progress::Busy)
    }

    /// Encodes one band of the rows that are buffered in `store`, and returns the next state.
    fn rewrite_band(
        &mut self,
        first_row: u32,
        report: &Report,
        store: &mut dyn Store,
    ) -> PassthroughState {
        let Some(Rewrite { stride, coder, .. }) = &mut self.rewrite else {
            unreachable!("only a frame with a `Rewrite` is rewritten")
        };
        let Raster { height, stride: stored_stride, .. } = self.raster;
        let end = height.min(first_row.saturating_add(STEP_LEN.div_ceil(*stride) as u32));
        let mut row = vec![0; *stride as usize];
        let mut output = Vec::new();
        for y in first_row..end {
            store.read(u64::from(y) * stored_stride, &mut row[..stored_stride as usize]);
            coder.code_row(&row, &mut output);
        }
        let next = if end < height {
            PassthroughState::Rewriting { next_row: end }
        } else {
            coder.finish(&mut output);
            PassthroughState::Copying(glyph_table(report).unwrap_or_default())
        };
        store.append(DRAFT, &output);
        next
    }
}
