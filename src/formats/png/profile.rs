//! A PNG's `iCCP` chunk.

use std::sync::Arc;

use super::preamble::{Preamble, parse_chunk};
use crate::input::Input;
use crate::pixel::color::ColorTransform;
use crate::pixel::color::icc::{self, Device, Transform};
use crate::{Limits, Result};

#[derive(Clone)]
pub(super) struct IccProfile {
    /// The offset of the `iCCP` chunk.
    pub(super) offset: u64,
    /// The profile, or the reason why it cannot be used, which completes "the ICC profile …".
    pub(super) usable: Result<UsableProfile, &'static str>,
}

/// A profile that is valid, and that fits the PNG's samples.
#[derive(Clone)]
pub(super) struct UsableProfile {
    pub(super) bytes: Arc<[u8]>,
    pub(super) device: Device,
    /// The transform to sRGB. `None` if the profile is sRGB.
    pub(super) transform: Option<ColorTransform>,
}

impl IccProfile {
    pub(super) fn read(
        preamble: &Preamble,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let Some(chunk) = preamble.profile else { return Ok(None) };
        let max_len = limits.max_profile_bytes.min(icc::MAX_LEN);
        let data = if chunk.len <= max_len { chunk.read_if_valid(input)? } else { None };
        let inflated = data.and_then(|data| parse_chunk(chunk.kind, data, max_len)?.icc_profile);
        let bytes = inflated.filter(|bytes| bytes.len() as u64 <= max_len);
        let device = if preamble.is_gray() { Device::Gray } else { Device::Rgb };
        let usable = bytes
            .ok_or("is damaged or too large")
            .and_then(|bytes| UsableProfile::new(&bytes, device));
        Ok(Some(Self { offset: chunk.start, usable }))
    }
}

impl UsableProfile {
    fn new(bytes: &[u8], device: Device) -> Result<Self, &'static str> {
        let transform = Transform::new(bytes.to_vec())?;
        if transform.device != device {
            return Err(icc::MISMATCH);
        }
        let transform = (!transform.is_srgb()).then(|| ColorTransform::Custom(Arc::new(transform)));
        Ok(Self { bytes: bytes.into(), device, transform })
    }
}
