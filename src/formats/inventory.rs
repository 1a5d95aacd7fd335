//! Everything that a frame has besides its pixels, in a format-independent form.

use std::mem;
use std::sync::Arc;

use super::names::MAX_NAME_LEN;
use crate::{Animation, Origin, Page, Profile, Resolution};

/// The bytes before the TIFF header in a JPEG's EXIF data. ImageMagick's EXIF profile has them too.
pub(crate) const EXIF_PREFIX: &[u8] = b"Exif\0\0";

/// A frame's metadata during a conversion. The source format fills it in, the target format removes
/// what it writes, and the remainder is reported as lost. So metadata that a writer does not know
/// about cannot vanish silently.
#[derive(Clone, Default)]
pub(crate) struct Inventory {
    pub(crate) origin: Option<Origin>,
    pub(crate) page: Option<Page>,
    pub(crate) resolution: Option<Resolution>,
    pub(crate) animation: Option<Animation>,
    /// An EXIF orientation other than upright, which has not been applied to the pixels.
    pub(crate) orientation: Option<u8>,
    pub(crate) colorimetry: Option<Colorimetry>,
    pub(crate) profiles: Vec<EmbeddedProfile>,
    pub(crate) properties: Vec<Property>,
    /// The bytes that follow a Plan 9 image and make it a subfont.
    pub(crate) glyph_table: Option<Arc<[u8]>>,
    pub(crate) sample_layout: Option<SampleLayout>,
    /// Descriptions of metadata that no target can write, such as `a "sBIT" chunk`.
    pub(crate) unsupported: Vec<String>,
}

impl Inventory {
    pub(crate) fn icc_profile(&self) -> Option<&EmbeddedProfile> {
        self.profiles.iter().find(|profile| profile.is_icc())
    }

    /// Removes and returns the extras: the metadata that is written only with `keep`.
    pub(crate) fn take_extras(&mut self) -> Self {
        let Self { origin, page, resolution, animation, .. } = *self;
        let all =
            mem::replace(self, Self { origin, page, resolution, animation, ..Self::default() });
        Self { origin: None, page: None, resolution: None, animation: None, ..all }
    }

    /// Takes the origin (the top left pixel's coordinates). If there is none and `keep` is set, the
    /// frame's offset on its [`Page`] is used instead.
    pub(crate) fn take_origin(&mut self, keep: bool) -> Option<Origin> {
        let page = self.page.as_mut().filter(|_| keep);
        let offset =
            page.map(|page| Origin { x: mem::take(&mut page.x), y: mem::take(&mut page.y) });
        self.origin.take().or(offset)
    }

    /// Takes the page (the canvas, and the frame's offset on it). If there is none and `keep` is
    /// set, the [`Origin`] becomes the offset of a new page.
    pub(crate) fn take_page(&mut self, keep: bool) -> Option<Page> {
        let origin = self.origin.take_if(|origin| keep && *origin != Origin::default());
        self.page.take().or(origin.map(|Origin { x, y }| Page { x, y, ..Page::default() }))
    }

    /// Returns the total size of all text and profiles, in bytes.
    pub(crate) fn byte_len(&self) -> usize {
        let texts = self.properties.iter().map(|text| text.name.len() + text.value.len());
        texts.chain(self.profiles.iter().map(|profile| profile.bytes.len())).sum()
    }
}

/// How a Plan 9 image stores its samples. A PNG can carry this, so that converting the PNG back to
/// Plan 9 stores the samples in the same way.
#[derive(Clone, Default)]
pub(crate) struct SampleLayout {
    /// The header's first word: a channel descriptor such as `r5g6b5`, or an ldepth (log2 of the
    /// bits per pixel).
    pub(crate) descriptor: String,
    pub(crate) is_compressed: bool,
    /// For each padding channel, the value that it has in the first pixel.
    pub(crate) padding: Vec<u8>,
}

/// A gamma and primaries other than those of sRGB, which browsers apply when they show the source.
/// The numbers are multiplied by 100,000, as in PNG.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Colorimetry {
    pub(crate) gamma: Option<u32>,
    /// CIE x and y of white, red, green and blue.
    pub(crate) chromaticities: Option<[u32; 8]>,
    /// Whether an ICC profile takes precedence, so that these numbers have no effect.
    pub(crate) is_overridden: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Property {
    pub(crate) name: String,
    pub(crate) value: String,
    pub(crate) kind: PropertyKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum PropertyKind {
    /// Free text. It must stay text in the target, whatever its name.
    Text,
    /// A property whose name has a meaning in the source's format, and possibly in the target's
    /// too.
    Setting,
    /// A setting that describes the stored colours, and so is dropped if they are converted.
    ColorSetting,
}

impl Property {
    pub(crate) fn new(
        kind: PropertyKind,
        name: impl Into<String>,
        value: impl Into<String>,
    ) -> Self {
        Self { name: name.into(), value: value.into(), kind }
    }

    /// Returns an upper bound on the property's written size in any format. Each line of the value
    /// may repeat the name, and any byte may become the three bytes of U+FFFD.
    pub(crate) fn max_serialized_len(&self) -> usize {
        self.value.split('\n').count() * 4 * MAX_NAME_LEN + 3 * self.value.len()
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct EmbeddedProfile {
    /// The profile's name, in lower case as in [`Profile`].
    pub(crate) name: String,
    pub(crate) bytes: Arc<[u8]>,
    /// How the source stores the profile's length, if the source is a MIFF.
    pub(crate) length_place: Option<LengthPlace>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LengthPlace {
    /// In a key of the header, as GraphicsMagick writes it.
    Header,
    /// Before the profile's bytes, as ImageMagick writes it.
    Data,
}

impl EmbeddedProfile {
    pub(crate) fn is_icc(&self) -> bool {
        Profile::is_icc_name(&self.name)
    }

    /// Returns the profile's name, if it is a short and plain word. Otherwise adds the name to
    /// `altered`, and returns a placeholder.
    pub(crate) fn safe_name(&self, altered: &mut Vec<String>) -> &str {
        const MAX_LEN: usize = 40;
        let is_plain =
            self.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        if is_plain && (1..=MAX_LEN).contains(&self.name.len()) {
            return &self.name;
        }
        altered.push(self.name.clone());
        "unnamed"
    }
}

pub(crate) fn without_exif_prefix(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(EXIF_PREFIX).unwrap_or(bytes)
}
