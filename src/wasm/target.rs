//! Memory that JavaScript owns, and that decoded rectangles are copied into.

use wasm_bindgen::prelude::*;

use super::convert::to_number;
use crate::raster::Area;

#[wasm_bindgen]
extern "C" {
    /// A `Uint8Array` for a whole frame, with offsets that `js-sys` would cap at 32 bits.
    #[wasm_bindgen(typescript_type = "Uint8Array")]
    pub type Target;

    #[wasm_bindgen(method)]
    fn set(this: &Target, bytes: &[u8], offset: f64);
}

impl Target {
    /// Copies `bytes` to `area` of a frame that is `width` wide, and returns the area's pixels.
    pub(super) fn put(&self, width: u32, area: Area, bytes: &[u8]) -> u32 {
        let Some(pixel_len) = bytes.len().checked_div(area.pixels()) else { return 0 };
        let rows_at_once = if area.width == width { area.height } else { 1 };
        let stretches = bytes.chunks(rows_at_once as usize * area.width as usize * pixel_len);
        for (y, stretch) in (u64::from(area.y)..).zip(stretches) {
            let first = y * u64::from(width) + u64::from(area.x);
            self.set(stretch, to_number(first * pixel_len as u64));
        }
        area.pixels() as u32
    }
}
