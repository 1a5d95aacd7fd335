//! Decides whether an ICC profile is embedded, applied or dropped, and whether a gamma and
//! primaries are kept. No other module makes these decisions.

use crate::PixelFormat;
use crate::formats::codec::Report;
use crate::formats::conversion::{Capabilities, ColorModel};
use crate::formats::inventory::{EmbeddedProfile, Inventory, PropertyKind};
use crate::pixel::Layout;
use crate::pixel::color::icc::{Device, Transform};

/// What is known about the colours of a frame, or of all frames that are composed together.
#[derive(Clone, Copy)]
pub(super) struct StoredColors {
    /// The ICC profile's device colour space, if a profile describes the stored samples.
    pub(super) device: Option<Device>,
    /// Whether decoding the frame applies the ICC profile, as part of the frame's pixel `Layout`.
    pub(super) is_profile_in_layout: bool,
    /// False once the frames are known or assumed to have colour.
    pub(super) may_be_gray: bool,
}

impl StoredColors {
    pub(super) fn of_frame(
        layout: &Layout,
        report: &Report,
        inventory: &Inventory,
        may_be_gray: bool,
    ) -> Self {
        // With `icc` off, the report names no profile. But the profile still describes the samples
        // unless decoding converts them, so look for it in the inventory.
        let unapplied =
            || device_of(inventory.icc_profile().filter(|_| !layout.color.is_converted())?);
        let device = report.profiled.or_else(unapplied);
        Self { device, is_profile_in_layout: report.profiled.is_some(), may_be_gray }
    }
}

/// Returns the profile's device colour space, or `None` if the profile is damaged.
pub(super) fn device_of(profile: &EmbeddedProfile) -> Option<Device> {
    Transform::new(profile.bytes.to_vec()).ok().map(|transform| transform.device)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ProfileUse {
    /// The stored samples are written together with the profile.
    Embed,
    /// The profile converts the colours to sRGB, and is then dropped.
    Apply,
    /// There is no profile, or it is dropped without being applied.
    Drop,
}

/// How the colours of a frame, or of a composed sequence, are written.
#[derive(Clone, Copy)]
pub(super) struct ColorPlan {
    pub(super) profile_use: ProfileUse,
    /// The colour model (grey or colour) that an embedded profile or an animation requires.
    pub(super) model: ColorModel,
}

impl ColorPlan {
    /// Plans the colours of pixels that are written in `format`.
    ///
    /// With `keep`, an RGB or grey profile is embedded if the target can hold it, even with `icc`
    /// off. Any other profile is applied if the reader is set to apply it (`is_profile_in_layout`),
    /// and otherwise dropped.
    pub(super) fn new(
        colors: StoredColors,
        format: PixelFormat,
        target: &Capabilities,
        keep: bool,
    ) -> Self {
        let can_embed = keep && target.holds_icc_profile;
        let can_store_gray = colors.may_be_gray && format <= target.max_gray_precision;
        let (profile_use, model) = match colors.device {
            Some(Device::Rgb) if can_embed => (ProfileUse::Embed, ColorModel::Color),
            Some(Device::Gray) if can_embed && can_store_gray => {
                (ProfileUse::Embed, ColorModel::Gray)
            }
            _ if colors.is_profile_in_layout => (ProfileUse::Apply, ColorModel::Any),
            _ => (ProfileUse::Drop, ColorModel::Any),
        };
        Self { profile_use, model }
    }

    /// Removes from `inventory` any metadata that would misdescribe the written pixels. Returns the
    /// removed ICC profiles, which are reported as lost.
    ///
    /// A gamma and primaries are never applied to the pixels, so they stay valid unless the colours
    /// are converted to sRGB. After such a conversion they are removed without a loss of their own,
    /// because the `color` loss covers them.
    pub(super) fn remove_inapplicable(
        self,
        inventory: &mut Inventory,
        are_converted: bool,
    ) -> Inventory {
        if are_converted {
            inventory.colorimetry = None;
            inventory.properties.retain(|property| property.kind != PropertyKind::ColorSetting);
        }
        let mut can_keep_icc = self.profile_use == ProfileUse::Embed;
        let is_inapplicable =
            |profile: &mut EmbeddedProfile| profile.is_icc() && !std::mem::take(&mut can_keep_icc);
        let profiles = inventory.profiles.extract_if(.., is_inapplicable).collect();
        Inventory { profiles, ..Inventory::default() }
    }
}
