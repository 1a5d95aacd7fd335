//! `TYPE=pico`: one whole plane for each byte of the pixel.

use crate::input::{Input, min_len};
use crate::progress::Progress;
use crate::raster::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::{Result, simd};

pub(super) struct Planar {
    start: u64,
    plane_len: u64,
    planes: usize,
    pixels_read: u64,
    scratch: Vec<u8>,
}

impl Planar {
    pub(super) fn new(input: &Input, raster: &Raster, planes: usize) -> Self {
        Self {
            start: input.offset(),
            plane_len: raster.area().count(),
            planes,
            pixels_read: 0,
            scratch: Vec::new(),
        }
    }

    fn plane_start(&self, plane: usize) -> u64 {
        self.start.saturating_add(self.plane_len.saturating_mul(plane as u64))
    }
}

impl PixelData for Planar {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        // In a truncated file, the last plane determines which pixels are complete.
        let end = input.wait_until(self.plane_start(self.planes))?;
        let whole_pixels = end.saturating_sub(self.plane_start(self.planes - 1));
        let count = min_len(buffer.spare().len() / self.planes, whole_pixels - self.pixels_read);
        self.scratch.resize(count * self.planes, 0);
        for plane in 0..self.planes {
            input.seek(self.plane_start(plane).saturating_add(self.pixels_read));
            let end = input.offset() + count as u64;
            Buffer::new(&mut self.scratch[plane * count..][..count]).fill_from(input, end)?;
        }
        interleave(&self.scratch, self.planes, &mut buffer.spare()[..count * self.planes]);
        buffer.commit(count * self.planes);
        self.pixels_read += count as u64;
        if buffer.is_full() { Ok(()) } else { Err(input.truncated(PIXEL_DATA)) }
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.skip_to(self.plane_start(self.planes), PIXEL_DATA)?;
        Ok(Progress::DONE)
    }

    fn max_expansion(&self) -> u64 {
        1
    }
}

/// Interleaves `count` consecutive planes into pixels.
fn interleave(planes: &[u8], count: usize, pixels: &mut [u8]) {
    if count == 1 {
        return pixels.copy_from_slice(planes);
    }
    let plane_len = planes.len() / count;
    let done = simd::interleave(planes, count, pixels);
    for plane in 0..count {
        let samples = &planes[plane * plane_len..][done..plane_len];
        for (pixel, &sample) in pixels[done * count..].chunks_exact_mut(count).zip(samples) {
            pixel[plane] = sample;
        }
    }
}
