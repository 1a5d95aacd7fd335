//! The `fcTL` chunk, which holds the position and timing of one frame of an animation.

use super::chunk::Chunk;
use crate::formats::codec::Report;
use crate::input::Input;
use crate::{Animation, Dispose, Error, Page, Result};

const LEN: u64 = 26;
/// The blend operation by which a frame overwrites the canvas under it.
const BLEND_SOURCE: u8 = 0;

/// Reads the next `fcTL` chunk into `report`, and changes the size in `report` from the canvas's to
/// the frame's. A chunk before the offset `still_start` describes the still picture (the default
/// image).
pub(super) fn read(
    input: &mut Input,
    iterations: u32,
    still_start: u64,
    report: &mut Report,
) -> Result<()> {
    let chunk = Chunk::find(input, *b"fcTL")?;
    let corrupt = |cause| Error::corrupt(chunk.start, cause);
    if (&chunk.kind, chunk.len) != (b"fcTL", LEN) {
        return Err(corrupt("a frame of the PNG has no valid fcTL chunk"));
    }
    let data = chunk.read(input)?;
    let long_at =
        |at: usize| u32::from_be_bytes([data[at], data[at + 1], data[at + 2], data[at + 3]]);
    let short_at = |at: usize| u32::from(u16::from_be_bytes([data[at], data[at + 1]]));
    let [width, height, x, y] = [4, 8, 12, 16].map(long_at);
    let [delay, ticks] = [20, 22].map(short_at);
    let dispose = data[24];
    let blend = data[25];
    let info = &mut report.info;
    let place = |start: u32, len: u32, side: u32| {
        let fits = len > 0 && start.checked_add(len).is_some_and(|end| end <= side);
        i32::try_from(start).ok().filter(|_| fits)
    };
    let (Some(x), Some(y)) = (place(x, width, info.width), place(y, height, info.height)) else {
        return Err(corrupt("a frame of the PNG does not lie on its page"));
    };
    if chunk.start < still_start && (width, height) != (info.width, info.height) {
        return Err(corrupt("the PNG gives two sizes for its first frame"));
    }
    let dispose = match dispose {
        0 => Dispose::None,
        1 => Dispose::Background,
        2 => Dispose::Previous,
        _ => return Err(corrupt("a frame of the PNG has an unknown disposal")),
    };
    let ticks_per_second = if ticks == 0 { Animation::DEFAULT_TICKS_PER_SECOND } else { ticks };
    info.animation = Some(Animation { delay, ticks_per_second, iterations, dispose });
    info.page = Some(Page { width: info.width, height: info.height, x, y });
    info.width = width;
    info.height = height;
    report.replaces_page = blend == BLEND_SOURCE;
    Ok(())
}
