//! Resets the orientation in EXIF and XMP once it has been applied to the pixels, so that other
//! programs do not rotate the picture a second time.

use std::sync::Arc;

use crate::formats::inventory::{EmbeddedProfile, Inventory, without_exif_prefix};

const ORIENTATION_TAG: u16 = 0x0112;
const UPRIGHT: u16 = 1;

pub(super) fn set_upright(inventory: &mut Inventory) {
    for EmbeddedProfile { name, bytes, .. } in &mut inventory.profiles {
        let start = bytes.len() - without_exif_prefix(bytes).len();
        match name.as_str() {
            "exif" => set_in_tiff(&mut Arc::make_mut(bytes)[start..]),
            "xmp" => set_in_xmp(Arc::make_mut(bytes)),
            _ => None,
        };
    }
    for property in &mut inventory.properties {
        if ["exif:Orientation", "tiff:Orientation"]
            .iter()
            .any(|name| property.name.eq_ignore_ascii_case(name))
        {
            property.value = UPRIGHT.to_string();
        }
    }
}

/// Sets the orientation tag in the first TIFF image file directory (IFD) to upright. Returns `None`
/// if there is no such tag.
fn set_in_tiff(tiff: &mut [u8]) -> Option<()> {
    let is_big_endian = tiff.starts_with(b"MM");
    let short = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    let long = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let directory = long(*tiff.get(4..)?.first_chunk()?) as usize;
    let (&mut [first, second], entries) = tiff.get_mut(directory..)?.split_first_chunk_mut()?;
    let count = if is_big_endian { [first, second] } else { [second, first] };
    let mut entries =
        entries.as_chunks_mut::<12>().0.iter_mut().take(u16::from_be_bytes(count).into());
    let entry = entries.find(|entry| entry.starts_with(&short(ORIENTATION_TAG)))?;
    entry[8..10].copy_from_slice(&short(UPRIGHT));
    Some(())
}

/// Sets the `tiff:Orientation` attribute or element to 1. Returns `None` if there is neither.
fn set_in_xmp(xmp: &mut [u8]) -> Option<()> {
    const NAME: &[u8] = b"tiff:Orientation";
    let after = xmp.windows(NAME.len()).position(|window| window == NAME)? + NAME.len();
    let digit = xmp[after..].iter_mut().find(|byte| !b"=\"'> \t\r\n".contains(byte))?;
    digit.is_ascii_digit().then(|| *digit = b'1')
}
