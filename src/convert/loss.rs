//! The account of what a conversion has not kept.

use std::mem;

use crate::decode::audit::Findings;
use crate::encoding::Changes;
use crate::text::quote;
use crate::{PixelFormat, Warning};

/// Something in the source that the result lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Loss {
    /// The class of the loss, for programs.
    pub kind: LossKind,
    /// What is lost, for people. The wording may change.
    pub message: String,
}

/// The class of a [`Loss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum LossKind {
    /// Samples that use more bits than are written were rounded.
    Precision,
    /// Samples outside the nominal range were clipped.
    Clipped,
    /// Samples that are NaN became numbers.
    Nan,
    /// Colours were converted to sRGB.
    Color,
    /// The channels that were chosen lack some of the colours.
    Reduced,
    /// Pixels were laid over a background.
    Flattened,
    /// Composing has blended translucent pixels with the frames under them.
    Blended,
    /// Premultiplying alpha has rounded or dropped the colour under it.
    Premultiplied,
    /// A MIFF's samples could not stay as they were stored, in the compression that was chosen.
    Layout,
    /// Channels besides colour and alpha were dropped.
    Channels,
    /// Frames were left out.
    Frames,
    /// Composing has cut off what lies outside the page.
    Cropped,
    /// Text, profiles, a resolution, a place or a timing were dropped or altered.
    Metadata,
    /// A subfont's glyph table was dropped.
    Glyphs,
    /// Damage to the source has cost pixels or frames.
    Damage,
}

/// What has come of the frames that were converted.
#[derive(Debug)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
pub struct Outcome {
    /// The number of the last.
    pub frame: u64,
    /// In the order of their kinds.
    pub losses: Vec<Loss>,
    /// What was wrong or doubtful in the source.
    pub warnings: Vec<Warning>,
}

/// Gathers losses over any number of frames, and words them at the end.
#[derive(Clone, Default)]
pub(super) struct Account {
    /// The number of the latest frame.
    pub(super) frame: u64,
    warnings: Vec<Warning>,
    pub(super) changes: Changes,
    /// How many pixels `changes` is out of.
    pub(super) pixels: u64,
    /// Names, each as it is to be shown.
    pub(super) channels: Names,
    pub(super) metadata: Names,
    pub(super) altered: Names,
    clipped: u64,
    nan: u64,
    too_bright: u64,
    worded: Vec<Loss>,
}

impl Account {
    /// A file can have a loss of its own in each frame, so only the first few of a kind are told.
    pub(super) fn lose(&mut self, kind: LossKind, message: &str) {
        const MOST_OF_A_KIND: usize = 4;
        let loss = Loss { kind, message: message.into() };
        let told = self.worded.iter().filter(|other| other.kind == kind).count();
        if told < MOST_OF_A_KIND && !self.worded.contains(&loss) {
            self.worded.insert(self.worded.partition_point(|other| other.kind <= kind), loss);
        }
    }

    /// Damage is a loss too, if it is in something that `is_written`.
    pub(super) fn warn(&mut self, warning: &Warning, is_written: bool) {
        if is_written && warning.is_loss() {
            self.lose(LossKind::Damage, &format!("part of the file is lost: {}", warning.message));
        }
        self.warnings.push(warning.clone());
    }

    /// What is wrong with the stream or the wrapper may be the cause of other damage, so it goes first.
    pub(super) fn blame_source(&mut self, warnings: &[Warning]) {
        let others = mem::take(&mut self.warnings);
        for warning in warnings {
            self.warn(warning, true);
        }
        self.warnings.extend(others);
    }

    /// For a frame that was decoded to `format`.
    pub(super) fn include(&mut self, findings: &Findings, format: PixelFormat) {
        self.clipped += findings.clipped;
        self.nan += findings.nan;
        self.too_bright += findings.too_bright;
        if let Some((bits, is_float)) = findings.rounded {
            let to = 8 * format.sample_len();
            let message = if is_float && format != PixelFormat::RgbaFloat {
                format!("{bits}-bit floats are rounded to {to}-bit integers")
            } else {
                let from = if is_float { "floats" } else { "samples" };
                format!("{bits}-bit {from} are rounded to {to} bits")
            };
            self.lose(LossKind::Precision, &message);
        }
    }

    pub(super) fn close(mut self, target: &str) -> Outcome {
        use LossKind::{Channels, Clipped, Flattened, Metadata, Nan, Premultiplied, Reduced};
        let Changes { reduced, flattened, premultiplied } = self.changes;
        let of_all = format!(" of {}", self.pixels);
        let counts = [
            (Clipped, "samples outside 0 to 1 are clipped", self.clipped, ""),
            (Clipped, "pixels brighter than their alpha allows are clipped", self.too_bright, ""),
            (Nan, "samples that are NaN become numbers", self.nan, ""),
            (Reduced, "pixels change to fit the chosen channels", reduced, &*of_all),
            (
                Flattened,
                "pixels that are not opaque are laid over the background",
                flattened,
                &of_all,
            ),
            (
                Premultiplied,
                "premultiplying alpha changes the colour of translucent pixels",
                premultiplied,
                &of_all,
            ),
        ];
        for (kind, what, count, of_all) in counts.into_iter().filter(|&(_, _, count, _)| count > 0)
        {
            self.lose(kind, &format!("{what} ({count}{of_all})"));
        }
        let lists = [
            (Channels, "channels are dropped".into(), self.channels.listed()),
            (Metadata, "metadata is dropped".into(), self.metadata.listed()),
            (
                Metadata,
                format!("characters that {target} cannot hold are replaced"),
                self.altered.listed(),
            ),
        ];
        for (kind, what, names) in lists.into_iter().filter(|(_, _, names)| !names.is_empty()) {
            self.lose(kind, &format!("{what}: {names}"));
        }
        Outcome { frame: self.frame, losses: self.worded, warnings: self.warnings }
    }
}

/// The start of a list without repeats.
#[derive(Clone, Default)]
pub(super) struct Names {
    shown: Vec<String>,
    has_more: bool,
}

impl Names {
    /// For words of our own.
    pub(super) fn add(&mut self, name: &str) {
        const MOST_SHOWN: usize = 16;
        match self.shown.len() {
            _ if self.shown.iter().any(|shown| shown == name) => {}
            MOST_SHOWN => self.has_more = true,
            _ => self.shown.push(name.into()),
        }
    }

    /// For a name from the file.
    pub(super) fn add_quoted(&mut self, name: &str) {
        self.add(&quote(name));
    }

    fn listed(&self) -> String {
        self.shown.join(", ") + if self.has_more { " and more" } else { "" }
    }
}
