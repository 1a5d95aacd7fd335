//! `fcTL`: the place and the time of one frame of an animation.

use super::chunk::Chunk;
use crate::formats::codec::Report;
use crate::input::Input;
use crate::{Animation, Dispose, Error, Page, Result};

pub(super) const LEN: usize = 26;

/// Reads the next one, and narrows the report's size from the page's to the frame's.
pub(super) fn read(input: &mut Input, iterations: u32, report: &mut Report) -> Result<()> {
    let chunk = Chunk::find(input, *b"fcTL")?;
    let fault = |cause| Error::corrupt(chunk.start, cause);
    if (&chunk.kind, chunk.len) != (b"fcTL", LEN as u64) {
        return Err(fault("a frame of the PNG has no sound fcTL chunk"));
    }
    let data = chunk.read(input)?;
    let [width, height, x, y] = [1, 2, 3, 4].map(|at| u32::from_be_bytes(data.as_chunks().0[at]));
    let [delay, ticks] = [10, 11].map(|at| u16::from_be_bytes(data.as_chunks().0[at]).into());
    let info = &mut report.info;
    let place = |start: u32, len: u32, side: u32| {
        let fits = len > 0 && start.checked_add(len).is_some_and(|end| end <= side);
        i32::try_from(start).ok().filter(|_| fits)
    };
    let (Some(x), Some(y)) = (place(x, width, info.width), place(y, height, info.height)) else {
        return Err(fault("a frame of the PNG does not lie on its page"));
    };
    let dispose = match data[24] {
        0 => Dispose::None,
        1 => Dispose::Background,
        2 => Dispose::Previous,
        _ => return Err(fault("a frame of the PNG has an unknown disposal")),
    };
    let ticks_per_second = if ticks == 0 { Animation::USUAL_TICKS } else { ticks };
    info.animation = Some(Animation { delay, ticks_per_second, iterations, dispose });
    info.page = Some(Page { width: info.width, height: info.height, x, y });
    (info.width, info.height, report.replaces_page) = (width, height, data[25] == 0);
    Ok(())
}
