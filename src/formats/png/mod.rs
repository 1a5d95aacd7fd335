//! [PNG](https://www.w3.org/TR/png-3/). It has no `Codec`, so only a conversion reads it.
//!
//! The `png` crate parses and decodes. But that crate's reader takes ownership of its input and
//! does not report file offsets. So this module finds the chunks itself, and passes each frame to
//! the crate as a separate small PNG.

mod chunk;
mod frame_control;
mod inventory;
mod parser;
mod pixels;
mod plan9_chunk;
mod preamble;
mod profile;
mod settings;
mod text;
pub(crate) mod write;

use std::sync::Arc;

use crate::formats::codec::{FrameParser, Report};
use crate::formats::conversion::{FormatId, Scope, SourceFormat, SourceTraits};
use crate::formats::inventory::Inventory;
use crate::input::Input;
use crate::{Limits, Result};
use chunk::{Chunk, SIGNATURE};
use inventory::Ancillary;
use parser::PngParser;
use preamble::Preamble;
use profile::IccProfile;

/// Returns whether the input is a PNG. Only the first four bytes are tested, so that a file with a
/// bad byte later in the signature is reported as a damaged PNG.
pub(crate) fn sniff(input: &mut Input) -> Result<bool> {
    Ok(input.peek(4)? == &SIGNATURE[..4])
}

/// Fails if any chunk up to `IEND` is truncated or has a wrong checksum, even one that reading
/// would skip.
pub(crate) fn verify_chunks(input: &mut Input) -> Result<()> {
    input.seek(SIGNATURE.len() as u64);
    loop {
        let chunk = Chunk::peek(input)?;
        chunk.read(input)?;
        if chunk.kind == *b"IEND" {
            return Ok(());
        }
    }
}

/// A PNG, with everything but its pixels parsed once for all frames.
pub(crate) struct PngSource {
    /// The parser for the animation, or for the still picture if the file has no animation.
    parser: PngParser,
    inventory: Inventory,
}

impl PngSource {
    /// Parses the PNG's metadata. The whole file must have arrived.
    pub(crate) fn open(input: &mut Input, limits: &Limits) -> Result<Self> {
        let preamble = Arc::new(Preamble::read(input)?);
        let profile = IccProfile::read(&preamble, input, limits)?;
        let Ancillary { inventory, orientation, warning } =
            Ancillary::read(&preamble, profile.as_ref(), input, limits)?;
        let parser =
            PngParser { animation: preamble.animation, preamble, profile, orientation, warning };
        Ok(Self { parser, inventory })
    }
}

impl SourceFormat for PngSource {
    fn traits(&self) -> SourceTraits {
        let Preamble { animation, is_still_a_frame, .. } = *self.parser.preamble;
        let frame_count = animation.map_or(0, |animation| animation.num_frames);
        SourceTraits {
            format: FormatId::Png,
            shares_a_page: animation.is_some(),
            // An APNG frame can overwrite the canvas instead of blending. No other format can
            // express that, so the frames must be drawn onto the canvas before they are written.
            must_be_composed: animation.is_some(),
            has_still_picture: true,
            has_frames_besides_still: frame_count > u32::from(is_still_a_frame),
            applies_profile_without_keep: false,
            has_padding_channels: false,
            may_have_glyph_table: false,
        }
    }

    fn parser(&self, reads_still: bool) -> Box<dyn FrameParser> {
        let animation = self.parser.animation.filter(|_| !reads_still);
        Box::new(PngParser { animation, ..self.parser.clone() })
    }

    fn inventory(&self, _: &mut Input, _: &Report, scope: Scope) -> Result<Inventory> {
        if !scope.includes_shared {
            let profiles = self.inventory.icc_profile().cloned().into_iter().collect();
            let colorimetry = self.inventory.colorimetry;
            return Ok(Inventory { colorimetry, profiles, ..Inventory::default() });
        }
        let mut inventory = self.inventory.clone();
        let Preamble { animation, is_still_a_frame, .. } = *self.parser.preamble;
        if animation.is_some() && !is_still_a_frame && !scope.reads_still {
            inventory.unsupported.push("the animation's fallback still picture".into());
        }
        Ok(inventory)
    }
}
