//! The state that all frames of one conversion share.

use std::io::Read;
use std::ops::Range;

use super::audit::LossAudit;
use super::plan::{ConversionPlan, Selection};
use super::store::Store;
use crate::Result;
use crate::decode::reader::Reader;
use crate::decode::source::FileInput;
use crate::formats::conversion::{SourceFormat, TargetFormat};

pub(super) struct Pipeline<R> {
    pub(super) plan: ConversionPlan,
    pub(super) source: Box<dyn SourceFormat>,
    pub(super) target: Box<dyn TargetFormat>,
    pub(super) reader: Reader<R>,
    pub(super) audit: LossAudit,
    /// The size of the current output file's first frame, once that frame is written.
    pub(super) first_size: Option<(u32, u32)>,
    /// The total size of the text and profiles in all frames so far, in bytes.
    pub(super) metadata_len: u64,
}

/// The result of an attempt to write a frame.
pub(super) enum FrameResult {
    /// The frame has been written to this draft (candidate encoding) in the [`Store`].
    Written { draft: usize },
    /// An assumption has proved wrong, so the frame must be read again with these assumptions.
    Retry(Assumptions),
}

/// What is assumed about a frame until its pixels have been read.
#[derive(Clone, Copy)]
pub(super) struct Assumptions {
    /// Whether the stored samples can be written without decoding them, if the format allows that.
    pub(super) is_reusable: bool,
    /// Whether every pixel is grey, as embedding a grey ICC profile requires. Programs also store
    /// grey pictures as RGB, so only the pixels can confirm this.
    pub(super) is_gray: bool,
}

impl Assumptions {
    pub(super) const INITIAL: Self = Self { is_reusable: true, is_gray: true };
}

impl<R: Read> Pipeline<R> {
    pub(super) fn new(
        input: FileInput<R>,
        plan: ConversionPlan,
        source: Box<dyn SourceFormat>,
        target: Box<dyn TargetFormat>,
    ) -> Self {
        let parser = source.parser(plan.selection == Selection::Still);
        let reader = Reader::with_parser(input, parser, plan.reading);
        let audit = LossAudit::default();
        Self { plan, source, target, reader, audit, first_size: None, metadata_len: 0 }
    }

    /// Returns the width and height of the current frame in the output.
    pub(super) fn frame_size(&self) -> (u32, u32) {
        let info = &self.reader.report().info;
        (info.width, info.height)
    }

    /// Appends a range of the source's bytes to the draft with this number in `store`.
    pub(super) fn copy(
        &mut self,
        bytes: Range<u64>,
        store: &mut dyn Store,
        draft: usize,
    ) -> Result<()> {
        self.reader.with_input(|input, _| {
            store.append(draft, input.take_range(bytes.start, bytes.end, "the frame")?);
            Ok(())
        })
    }
}
