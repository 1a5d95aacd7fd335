//! PNG as the target of a conversion.

use super::animation::Apng;
use super::metadata::{Background, MetadataChunks};
use super::still_writer;
use crate::PixelFormat;
use crate::encoding::Metadata;
use crate::formats::conversion::{
    Capabilities, ColorModel, Envelope, FormatId, FrameRequest, FrameWriter, Remarks, Sequences,
    TargetFormat,
};
use crate::formats::inventory::Inventory;

#[derive(Default)]
pub(crate) struct PngTarget {
    /// The animation that is being written, from its first frame to the end of its file.
    animation: Option<Apng>,
}

impl TargetFormat for PngTarget {
    fn capabilities(&self) -> Capabilities {
        Capabilities {
            format: FormatId::Png,
            name: "PNG",
            max_precision: PixelFormat::Rgba16,
            max_gray_precision: PixelFormat::Rgba16,
            holds_icc_profile: true,
            sequences: Sequences::AnimationOnly,
            has_sample_options: false,
        }
    }

    fn frame_writer(&mut self, frame: &FrameRequest, inventory: &mut Inventory) -> FrameWriter {
        let mut remarks = Remarks::default();
        let writer = if frame.is_animated {
            let animation = self.animation.get_or_insert_with(|| Apng::new(frame, inventory));
            animation.add_frame(frame, inventory, &mut remarks)
        } else {
            let chunks = MetadataChunks::take(frame, inventory, &mut remarks);
            // Without `keep`, never write grey: the output must equal what the plain `writer`
            // function gives for the same pixels, and that is never grey.
            let may_be_gray = frame.keep && chunks.background.is_none_or(Background::is_gray);
            still_writer(chunks, if may_be_gray { frame.color_model } else { ColorModel::Color })
        };
        FrameWriter::new(writer, Metadata::default(), remarks)
    }

    fn finish_file(&mut self) -> Envelope {
        self.animation.take().map(Apng::finish).unwrap_or_default()
    }
}
