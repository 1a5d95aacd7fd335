//! The traits that a format implements for conversion. They let the `convert` module decide what is
//! kept without naming any format.

use std::sync::Arc;

use super::codec::{FrameParser, Report};
use super::inventory::Inventory;
use crate::encoding::{Metadata, Packing, Rewrite, Writer};
use crate::input::Input;
use crate::raster::Raster;
use crate::{Format, Options, PixelFormat, Resolution, Result};

/// Identifies a format, to check whether the source and the target are in the same one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FormatId {
    Own(Format),
    Png,
}

/// The source file of a conversion.
pub(crate) trait SourceFormat {
    fn traits(&self) -> SourceTraits;

    /// Returns a parser for all the file's frames. With `reads_still`, it reads only the still
    /// picture (an APNG's default image).
    fn parser(&self, reads_still: bool) -> Box<dyn FrameParser>;

    /// Returns the frame's metadata, except for what `FrameInfo` already has fields for.
    fn inventory(&self, input: &mut Input, report: &Report, scope: Scope) -> Result<Inventory>;
}

/// What a conversion needs to know about a source before it reads any frame.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "the traits are independent")]
pub(crate) struct SourceTraits {
    pub(crate) format: FormatId,
    /// Whether the frames share a canvas, so that the `coalesce` option has an effect.
    pub(crate) shares_a_page: bool,
    /// Whether the frames are an animation that is only correct if each frame is drawn over the
    /// earlier ones.
    pub(crate) must_be_composed: bool,
    /// Whether the file has a still picture, which programs show if they do not play animations.
    pub(crate) has_still_picture: bool,
    /// Whether the animation has any frame other than the still picture.
    pub(crate) has_frames_besides_still: bool,
    /// Whether a conversion without `keep` applies an ICC profile. If not, it drops the profile.
    pub(crate) applies_profile_without_keep: bool,
    /// Whether channels besides colour and alpha are only padding, so that dropping them is no
    /// loss.
    pub(crate) has_padding_channels: bool,
    /// Whether a Plan 9 subfont's glyph table may follow a frame's pixels.
    pub(crate) may_have_glyph_table: bool,
}

/// Selects which of a frame's metadata [`SourceFormat::inventory`] returns.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "the choices are independent")]
pub(crate) struct Scope {
    /// Whether the profiles' bytes are needed. If not, profiles may be listed as empty.
    pub(crate) needs_profile_bytes: bool,
    /// Whether to include metadata that all frames share. Metadata that describes their colours is
    /// always included.
    pub(crate) includes_shared: bool,
    /// Whether only the still picture (an APNG's default image) is converted.
    pub(crate) reads_still: bool,
    /// Whether the source is read with [`Options::first_edition`].
    pub(crate) first_edition: bool,
}

/// A format to write, with its options.
pub(crate) trait TargetFormat {
    fn capabilities(&self) -> Capabilities;

    /// Prepares to write a decoded frame. The format removes from `inventory` what it will write,
    /// and the conversion reports the remainder as lost.
    fn frame_writer(&mut self, frame: &FrameRequest, inventory: &mut Inventory) -> FrameWriter;

    /// Ends a file, and returns its header and trailer.
    fn finish_file(&mut self) -> Envelope {
        Envelope::default()
    }

    /// Returns whether and how a frame that is already in this format can be written without
    /// decoding its pixels.
    fn reuse(&self, _report: &Report, _raster: Raster, _reading: &Options) -> Reuse {
        Reuse::Impossible
    }

    /// Returns the header and coder with which to re-encode the stored rows of a frame that is
    /// already in this format. Returns `None` if the target's options cannot hold those rows.
    fn rewrite(
        &self,
        _input: &mut Input,
        _report: &Report,
        _raster: Raster,
    ) -> Result<Option<Rewrite>> {
        Ok(None)
    }
}

/// What a target can hold, with the options that were chosen for it.
#[derive(Clone, Copy)]
pub(crate) struct Capabilities {
    pub(crate) format: FormatId,
    /// The format's name in messages, such as "a picfile".
    pub(crate) name: &'static str,
    pub(crate) max_precision: PixelFormat,
    /// The greatest precision at which pixels can be stored as grey.
    pub(crate) max_gray_precision: PixelFormat,
    pub(crate) holds_icc_profile: bool,
    pub(crate) sequences: Sequences,
    /// Whether the format has options that choose how samples are stored, such as `chan`. If it has
    /// none, the user cannot have asked to change the samples. A `layout` loss is then reported for
    /// a frame whose stored samples cannot be kept.
    pub(crate) has_sample_options: bool,
}

/// How a format holds several frames.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequences {
    /// One after another, as is usual in this format, so a conversion writes all frames by default.
    Usual,
    /// One after another, but most programs read only the first.
    Possible,
    /// Only as an animation whose frames all fill the canvas, and share a precision and a colour
    /// model.
    AnimationOnly,
}

/// What the conversion has decided about a decoded frame.
pub(crate) struct FrameRequest {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) format: PixelFormat,
    pub(crate) color_model: ColorModel,
    pub(crate) keep: bool,
    /// Whether the frame is part of an animation, in a format with [`Sequences::AnimationOnly`].
    pub(crate) is_animated: bool,
}

/// Whether a frame is stored as grey or as colour. An ICC profile fits only one model, and all
/// frames of an animation must share one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ColorModel {
    /// Every pixel is grey, and must be stored so.
    Gray,
    /// The frame must be stored as colour, even if every pixel is grey.
    Color,
    /// The format chooses.
    Any,
}

/// How one decoded frame will be written.
pub(crate) struct FrameWriter {
    pub(crate) writer: Writer,
    pub(crate) metadata: Metadata,
    /// Bytes to write after the pixels.
    pub(crate) trailer: Option<Arc<[u8]>>,
    /// The pixel packing of the [`SampleLayout`](super::inventory::SampleLayout) that is being
    /// restored. If the pixels do not fit this packing, the layout belongs to another picture. The
    /// writer then chooses its own packing, and `trailer` must be left out.
    pub(crate) restored_packing: Option<Packing>,
    pub(crate) remarks: Remarks,
}

impl FrameWriter {
    pub(crate) fn new(writer: Writer, metadata: Metadata, remarks: Remarks) -> Self {
        Self { writer, metadata, trailer: None, restored_packing: None, remarks }
    }
}

/// What a target has to say about the metadata that it took from the [`Inventory`].
#[derive(Default)]
pub(crate) struct Remarks {
    /// The names of properties and profiles whose name or text had to change.
    pub(crate) altered: Vec<String>,
    /// Messages for any other changes. Each is reported as a `metadata` loss.
    pub(crate) changes: Vec<&'static str>,
    /// Reasons why some other program will not read the result.
    pub(crate) incompatibilities: Vec<&'static str>,
    /// Whether a Plan 9 image's sample layout and glyph table were both ignored, because one of
    /// them is malformed.
    pub(crate) has_ignored_layout: bool,
}

impl Remarks {
    /// Takes the resolution out of `inventory`, if the format can write it. The format writes whole
    /// numbers: the resolution times the factor that `scale` returns. Any rounding is recorded in
    /// `changes`.
    pub(crate) fn take_resolution(
        &mut self,
        inventory: &mut Inventory,
        scale: impl FnOnce(Resolution) -> Option<f64>,
    ) -> Option<Resolution> {
        let resolution = inventory.resolution?;
        let scale = scale(resolution)?;
        let written = resolution.rounded(scale)?;
        // Ignore errors under 0.1%: 72 dpi is not a whole number of pixels per metre.
        let is_off =
            |(whole, exact): (u32, f64)| (f64::from(whole) / scale - exact).abs() > exact / 1000.0;
        if written.into_iter().zip([resolution.x, resolution.y]).any(is_off) {
            self.changes.push("the resolution is rounded");
        }
        inventory.resolution.take()
    }
}

/// A file's header and trailer, where these are known only once all its frames have been written.
#[derive(Debug, Default)]
pub struct Envelope {
    /// The bytes before the first frame.
    pub head: Vec<u8>,
    /// The bytes after the last frame.
    pub tail: Vec<u8>,
}

/// How a frame can keep its stored samples when the source and the target have the same format.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reuse {
    /// The frame has to be decoded.
    Impossible,
    /// The frame already matches the target's options, so its bytes can be copied.
    Copy,
    /// Like `Copy`, but the rows are re-encoded if reading them gave an `Irregular` warning.
    CopyIfRegular,
    /// The target's options ask for another encoding, so the stored rows are re-encoded.
    Rewrite,
}
