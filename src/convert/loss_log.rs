//! Collects a conversion's losses and warnings over any number of frames, and formats their
//! messages.
//!
//! Changes that only affect storage are not losses. So these may be dropped or changed silently:
//!
//! - a compression wrapper such as gzip, and the pixels' own compression
//! - a palette whose colours are kept
//! - an alpha channel that is opaque throughout
//! - header keys that only describe sRGB

use super::audit::AuditFindings;
use super::metadata::surroundings;
use super::{Loss, LossKind};
use crate::encoding::Changes;
use crate::formats::codec::Report;
use crate::formats::conversion::Remarks;
use crate::formats::inventory::Inventory;
use crate::text::quote;
use crate::{Origin, PixelFormat, Warning, WarningKind};

/// The losses and warnings of one output file.
#[derive(Debug)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
pub struct Outcome {
    /// The index, in the source, of the last frame that this file holds.
    pub frame: u64,
    /// The losses, sorted by kind.
    pub losses: Vec<Loss>,
    /// Warnings about the source, and about other programs that will not read this file.
    pub warnings: Vec<Warning>,
}

/// Accumulates the losses of one output file. Counts and lists of names become messages only in
/// [`into_outcome`](Self::into_outcome).
#[derive(Clone, Default)]
pub(super) struct LossLog {
    /// The number of the latest frame.
    pub(super) frame: u64,
    /// Warnings about the input stream or the compression wrapper. They are listed first, since
    /// they may explain other damage.
    pub(super) source_warnings: Vec<Warning>,
    warnings: Vec<Warning>,
    pub(super) dropped_channels: NameList,
    dropped_metadata: NameList,
    /// Descriptions of dropped bytes before or after a frame, such as stray text. In a stream such
    /// bytes may be found late, so they are always listed after the other dropped metadata.
    dropped_surroundings: NameList,
    altered_metadata: NameList,
    changes: Changes,
    /// The total number of pixels written. Messages give each count in `changes` out of this total.
    written_pixels: u64,
    clipped: u64,
    nan: u64,
    too_bright: u64,
    /// The losses that already have a message, sorted by kind.
    losses: Vec<Loss>,
}

impl LossLog {
    /// Adds a loss, unless it is a duplicate. Every frame could add a different message, so only
    /// the first few losses of each kind are kept.
    pub(super) fn add(&mut self, kind: LossKind, message: &str) {
        const MAX_PER_KIND: usize = 4;
        let loss = Loss { kind, message: message.into() };
        let listed = self.losses.iter().filter(|other| other.kind == kind).count();
        if listed < MAX_PER_KIND && !self.losses.contains(&loss) {
            self.insert(loss);
        }
    }

    /// Inserts a loss after the others of its kind.
    fn insert(&mut self, loss: Loss) {
        let index = self.losses.partition_point(|other| other.kind <= loss.kind);
        self.losses.insert(index, loss);
    }

    /// Adds a warning. If the warning says that part of the file could not be read, and
    /// `affects_result` is set, adds a loss too.
    pub(super) fn warn(&mut self, warning: &Warning, affects_result: bool) {
        if affects_result {
            self.add_damage(warning);
        }
        self.warnings.push(warning.clone());
    }

    fn add_damage(&mut self, warning: &Warning) {
        if warning.is_read_failure() {
            self.add(LossKind::Damage, &format!("part of the file is lost: {}", warning.message));
        }
    }

    /// Adds the audit's findings for a frame that was decoded to `format`.
    pub(super) fn add_findings(&mut self, findings: &AuditFindings, format: PixelFormat) {
        self.clipped += findings.clipped;
        self.nan += findings.nan;
        self.too_bright += findings.too_bright;
        if let Some(sample) = findings.rounded {
            let from = sample.width();
            let to = 8 * format.sample_len();
            let message = match (sample.is_float(), format) {
                (true, PixelFormat::RgbaFloat) => {
                    format!("{from}-bit floats are rounded to {to} bits")
                }
                (true, _) => format!("{from}-bit floats are rounded to {to}-bit integers"),
                (false, _) => format!("{from}-bit samples are rounded to {to} bits"),
            };
            self.add(LossKind::Precision, &message);
        }
        if findings.is_blended {
            self.add(
                LossKind::Blended,
                "translucent pixels are blended with the frames under them",
            );
        }
    }

    /// Adds the counts of pixels that the writer changed, in a frame of `pixels` pixels.
    pub(super) fn add_changes(&mut self, changes: Changes, pixels: u64) {
        self.changes += changes;
        self.written_pixels += pixels;
    }

    /// Records the dropped bytes before and after a frame. If the frame `is_copied` byte for byte,
    /// the bytes after it are copied too, and so are not recorded.
    pub(super) fn add_surroundings(&mut self, report: &Report, is_copied: bool) {
        for description in surroundings(report, is_copied) {
            self.dropped_surroundings.add(description);
        }
    }

    /// Records that the sample layout and glyph table from a PNG's `plAN` chunk were ignored,
    /// because they are malformed or do not fit the picture.
    pub(super) fn add_ignored_layout(&mut self) {
        let cause = "the stored Plan 9 layout is damaged or does not fit the picture, \
            so it is ignored, with any glyph table";
        self.warnings.push(Warning::without_offset(WarningKind::Ignored, cause));
        self.dropped_metadata.add("the stored Plan 9 layout");
    }

    pub(super) fn add_remarks(&mut self, remarks: Remarks) {
        let Remarks { altered, changes, incompatibilities, has_ignored_layout } = remarks;
        if has_ignored_layout {
            self.add_ignored_layout();
        }
        for name in altered {
            self.altered_metadata.add_quoted(&name);
        }
        for change in changes {
            self.add(LossKind::Metadata, change);
        }
        for cause in incompatibilities {
            let warning = Warning::without_offset(WarningKind::Irregular, cause);
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    /// Reports each item in `remainder`, the metadata that was not written, as lost. An item that
    /// only states a default is no loss. `size` is the frame's width and height.
    pub(super) fn add_remainder(&mut self, remainder: Inventory, size: (u32, u32)) {
        // No `..` here: a new field of `Inventory` must be a compile error until it is handled.
        let Inventory {
            origin,
            page,
            resolution,
            animation,
            orientation,
            colorimetry,
            profiles,
            properties,
            glyph_table,
            // A sample layout only says how the colours are stored, so dropping it is no loss. Lost
            // colours are reported elsewhere.
            sample_layout: _,
            unsupported,
        } = remainder;
        let page = page.unwrap_or_default();
        let simple_items = [
            ("the origin", origin.is_some_and(|origin| origin != Origin::default())),
            ("the offset", (page.x, page.y) != (0, 0)),
            ("the page's size", page.has_other_size_than(size)),
            ("the resolution", resolution.is_some()),
            ("the timing", animation.is_some_and(|timing| timing.delay > 0)),
            ("the orientation", orientation.is_some()),
            (
                "the gamma and primaries that browsers apply",
                colorimetry.is_some_and(|colorimetry| !colorimetry.is_overridden),
            ),
        ];
        let names = &mut self.dropped_metadata;
        for (name, is_lost) in simple_items {
            if is_lost {
                names.add(name);
            }
        }
        for profile in profiles {
            let name = if profile.is_icc() { "ICC".into() } else { quote(&profile.name) };
            names.add(&format!("the {name} profile"));
        }
        for description in unsupported {
            names.add(&description);
        }
        for property in properties {
            names.add_quoted(&property.name);
        }
        if glyph_table.is_some() {
            self.add(LossKind::Glyphs, "the subfont's glyph table is dropped");
        }
    }

    /// Formats the remaining messages and returns the outcome. `target` is the target format's
    /// name.
    pub(super) fn into_outcome(mut self, target: &str) -> Outcome {
        use LossKind::{Channels, Clipped, Flattened, Metadata, Nan, Premultiplied, Reduced};
        let mut warnings = std::mem::take(&mut self.source_warnings);
        for warning in &warnings {
            self.add_damage(warning);
        }
        warnings.append(&mut self.warnings);

        let Changes { reduced, flattened, premultiplied } = self.changes;
        let of_all = &format!(" of {}", self.written_pixels)[..];
        let counts = [
            (Clipped, "samples outside 0 to 1 are clipped", self.clipped, " in all"),
            (
                Clipped,
                "pixels brighter than their alpha allows are clipped",
                self.too_bright,
                " in all",
            ),
            (Nan, "samples that are NaN become numbers", self.nan, " in all"),
            (Reduced, "pixels change to fit the chosen channels", reduced, of_all),
            (
                Flattened,
                "pixels that are not opaque are laid over the background",
                flattened,
                of_all,
            ),
            (
                Premultiplied,
                "premultiplying alpha changes the colour of translucent pixels",
                premultiplied,
                of_all,
            ),
        ];
        for (kind, what, count, suffix) in counts {
            if count > 0 {
                self.add(kind, &format!("{what} ({count}{suffix})"));
            }
        }

        for description in &self.dropped_surroundings.shown {
            self.dropped_metadata.add(description);
        }
        let altered = format!("names or characters that {target} cannot hold are replaced");
        let lists = [
            (Channels, "channels are dropped", self.dropped_channels.list()),
            (Metadata, "metadata is dropped", self.dropped_metadata.list()),
            (Metadata, &altered, self.altered_metadata.list()),
        ];
        for (kind, what, names) in lists {
            if !names.is_empty() {
                // Bypass `add`, which would drop this loss if it already had several of the same
                // kind.
                self.insert(Loss { kind, message: format!("{what}: {names}") });
            }
        }
        Outcome { frame: self.frame, losses: self.losses, warnings }
    }
}

/// A list of distinct names for a message. Names past the first few are shown as "and more".
#[derive(Clone, Default)]
pub(super) struct NameList {
    shown: Vec<String>,
    has_more: bool,
}

impl NameList {
    /// Adds a name as it is. Use [`add_quoted`](Self::add_quoted) for text from the file.
    pub(super) fn add(&mut self, name: &str) {
        const MAX_SHOWN: usize = 16;
        match self.shown.len() {
            _ if self.shown.iter().any(|shown| shown == name) => {}
            MAX_SHOWN => self.has_more = true,
            _ => self.shown.push(name.into()),
        }
    }

    /// Adds a name that comes from the file, in quotes.
    pub(super) fn add_quoted(&mut self, name: &str) {
        self.add(&quote(name));
    }

    fn list(&self) -> String {
        self.shown.join(", ") + if self.has_more { " and more" } else { "" }
    }
}
