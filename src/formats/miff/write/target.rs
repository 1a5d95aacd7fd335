//! MIFF as the target of a conversion.

use super::extras::HeaderExtras;
use super::header::{self, RESOLUTION_SCALE};
use super::{Setup, reuse};
use crate::encoding::{Metadata, Miff, MiffCompression, Rewrite};
use crate::formats::codec::Report;
use crate::formats::conversion::{
    Capabilities, FormatId, FrameRequest, FrameWriter, Remarks, Reuse, Sequences, TargetFormat,
};
use crate::formats::inventory::Inventory;
use crate::input::Input;
use crate::raster::Raster;
use crate::{Format, Options, PixelFormat, Result};

/// GraphicsMagick refuses a header with more keys than this.
const MAX_PORTABLE_KEYS: usize = 256;

impl TargetFormat for Miff {
    fn capabilities(&self) -> Capabilities {
        let is_rle = self.compression == Some(MiffCompression::Rle);
        Capabilities {
            format: FormatId::Own(Format::Miff),
            name: "MIFF",
            max_precision: if is_rle { PixelFormat::Rgba16 } else { PixelFormat::RgbaFloat },
            max_gray_precision: if is_rle { PixelFormat::Rgba8 } else { PixelFormat::RgbaFloat },
            holds_icc_profile: true,
            sequences: Sequences::Usual,
            has_sample_options: false,
        }
    }

    fn frame_writer(&mut self, frame: &FrameRequest, inventory: &mut Inventory) -> FrameWriter {
        let mut remarks = Remarks::default();
        let metadata = Metadata {
            origin: None,
            resolution: remarks.take_resolution(inventory, |_| Some(RESOLUTION_SCALE)),
            page: inventory.take_page(frame.keep),
            animation: inventory.animation.take(),
        };
        let extras = HeaderExtras::take(inventory, &mut remarks);
        if header::key_count(frame.format, &metadata) + extras.key_count > MAX_PORTABLE_KEYS {
            let cause =
                "GraphicsMagick will refuse the result, whose header has more than 256 keys";
            remarks.incompatibilities.push(cause);
        }
        let setup = Setup { options: *self, color_model: frame.color_model, extras };
        FrameWriter::new(setup.into_writer(), metadata, remarks)
    }

    fn reuse(&self, report: &Report, raster: Raster, _: &Options) -> Reuse {
        match self.compression {
            Some(asked) if !reuse::has_compression(report, raster, asked) => Reuse::Rewrite,
            // If Zip is requested explicitly, repack any chunks that other programs refuse as too
            // long.
            Some(MiffCompression::Zip) => Reuse::CopyIfRegular,
            _ => Reuse::Copy,
        }
    }

    fn rewrite(
        &self,
        input: &mut Input,
        report: &Report,
        raster: Raster,
    ) -> Result<Option<Rewrite>> {
        reuse::rewrite(input, report, raster, *self)
    }
}
