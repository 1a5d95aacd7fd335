//! The one place that decides what becomes of an ICC profile, a gamma and primaries.

use crate::PixelFormat;
use crate::formats::codec::Report;
use crate::formats::conversion::{Capabilities, ColorModel};
use crate::formats::inventory::{EmbeddedProfile, Inventory, PropertyKind};
use crate::pixel::Layout;
use crate::pixel::color::icc::{Device, Transform};

/// What is known about the colours of a frame, or of all frames that are composed together.
#[derive(Clone, Copy)]
pub(super) struct StoredColors {
    /// The device of the ICC profile, if there is a profile that describes the stored samples.
    pub(super) device: Option<Device>,
    /// Whether the reader has put that profile into the frame's layout.
    pub(super) is_profile_in_layout: bool,
    /// Whether every pixel may be grey.
    pub(super) may_be_gray: bool,
}

impl StoredColors {
    pub(super) fn of_frame(
        layout: &Layout,
        report: &Report,
        inventory: &Inventory,
        may_be_gray: bool,
    ) -> Self {
        // With `icc` off the reader ignores the profile, which still describes unconverted samples.
        let unapplied =
            || device_of(inventory.icc_profile().filter(|_| !layout.color.is_converted())?);
        let device = report.profiled.or_else(unapplied);
        Self { device, is_profile_in_layout: report.profiled.is_some(), may_be_gray }
    }
}

/// None if the profile is damaged.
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

#[derive(Clone, Copy)]
pub(super) struct ColorPlan {
    pub(super) profile_use: ProfileUse,
    /// The model that an embedded profile requires.
    pub(super) model: ColorModel,
}

impl ColorPlan {
    /// For pixels that are written in `format`.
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

    /// Removes from `inventory` whatever would describe the written pixels wrongly. Returns the part
    /// of that which is a loss of its own.
    ///
    /// A gamma and primaries are never applied. They remain true of samples that are not converted,
    /// and otherwise the loss of the colour space covers them.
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
