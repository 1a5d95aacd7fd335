//! The Plan 9 image as the target of a conversion.

use super::restore::RestoredLayout;
use super::{reuse, writer, writer_with};
use crate::encoding::{Metadata, Plan9, Rewrite};
use crate::formats::codec::Report;
use crate::formats::conversion::{
    Capabilities, FormatId, FrameRequest, FrameWriter, Remarks, Reuse, Sequences, TargetFormat,
};
use crate::formats::inventory::Inventory;
use crate::formats::plan9::{header, subfont};
use crate::input::Input;
use crate::raster::Raster;
use crate::{Format, Options, PixelFormat, Result};

impl TargetFormat for Plan9 {
    fn capabilities(&self) -> Capabilities {
        Capabilities {
            format: FormatId::Own(Format::Plan9),
            name: "a Plan 9 image",
            max_precision: PixelFormat::Rgba8,
            max_gray_precision: PixelFormat::Rgba8,
            holds_icc_profile: false,
            sequences: Sequences::Possible,
            has_sample_options: true,
        }
    }

    fn frame_writer(&mut self, frame: &FrameRequest, inventory: &mut Inventory) -> FrameWriter {
        let metadata =
            Metadata { origin: inventory.take_origin(frame.keep), ..Metadata::default() };
        let trailer = inventory.glyph_table.take();
        // The caller's own choice of channels takes precedence.
        let layout = inventory.sample_layout.take_if(|_| self.chan.is_none());
        let wants_layout = layout.is_some();
        let restored = layout.and_then(RestoredLayout::new);

        // Validate the sample layout and the glyph table here. They may come from a PNG, whose
        // reader does not validate them.
        let is_malformed = (wants_layout && restored.is_none())
            || trailer.as_deref().is_some_and(|table| !subfont::is_whole_table(table));
        if is_malformed {
            let remarks = Remarks { has_ignored_layout: true, ..Remarks::default() };
            return FrameWriter::new(writer(self.clone()), metadata, remarks);
        }
        FrameWriter {
            restored_packing: restored.as_ref().map(|layout| layout.packing.clone()),
            writer: writer_with(self.clone(), restored),
            metadata,
            trailer,
            remarks: Remarks::default(),
        }
    }

    fn reuse(&self, report: &Report, _: Raster, reading: &Options) -> Reuse {
        if reading.first_edition && header::may_be_first_edition(&report.info) {
            // No header can declare the colormap of Plan 9's first edition, so the frame must be
            // decoded.
            Reuse::Impossible
        } else if reuse::matches_options(&report.info, self) {
            Reuse::Copy
        } else {
            Reuse::Rewrite
        }
    }

    fn rewrite(
        &self,
        input: &mut Input,
        report: &Report,
        raster: Raster,
    ) -> Result<Option<Rewrite>> {
        reuse::rewrite(input, report, raster, self)
    }
}
