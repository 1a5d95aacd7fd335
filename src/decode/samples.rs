//! The samples that a frame stores, at their own precision and before any conversion.

use std::fmt;
use std::io::Read;

use super::reader::{FrameEvent, Reader, Value};
use crate::progress::complete;
use crate::raster::Area;
use crate::{Channel, ChannelStatistics, FrameInfo, Result, Warning};

/// Samples in rows from the top, in the smallest type that holds them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Samples {
    /// Integers of up to 8 bits.
    U8(Vec<u8>),
    /// 16-bit integers.
    U16(Vec<u16>),
    /// 32-bit integers.
    U32(Vec<u32>),
    /// 64-bit integers.
    U64(Vec<u64>),
    /// Half- and single-precision floats.
    F32(Vec<f32>),
    /// Double-precision floats.
    F64(Vec<f64>),
}

/// A frame whose header has been read, and whose stored samples can be read once. The samples are
/// not scaled, clamped, converted, looked up in a palette or divided by alpha.
///
/// Coordinates count from 0. With [`Options::orient`](crate::Options::orient) they refer to the
/// rotated or mirrored frame, so they match the coordinates of the decoded frame. The samples can
/// be read even if the colour space is unsupported.
pub struct StoredFrame<'a, R> {
    pub(super) reader: &'a mut Reader<R>,
}

/// One channel of a frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plane {
    /// The channel's samples. Samples that were lost to damage are 0.
    pub samples: Samples,
    /// The frame's size, header and structure.
    pub info: FrameInfo,
    /// The problems that were found in the frame.
    pub warnings: Vec<Warning>,
}

impl<R: Read> StoredFrame<'_, R> {
    /// The frame's size, header and channels.
    #[must_use]
    pub fn info(&self) -> &FrameInfo {
        &self.reader.report().info
    }

    /// Reads the pixel's value in each channel. Returns `None` if the frame has no such pixel.
    /// Unless the frame is uncompressed, this decodes all the rows before the pixel.
    ///
    /// # Errors
    ///
    /// If the source fails, or damage keeps the pixel's row from being read.
    pub fn into_pixel(self, x: u32, y: u32) -> Result<Option<Vec<Value>>> {
        self.reader.select_pixel(x, y);
        Ok(match complete(|| self.reader.poll())? {
            FrameEvent::Pixel(values) => Some(values),
            FrameEvent::Band | FrameEvent::End => None,
        })
    }

    /// Reads the channel at `index` of [`FrameInfo::channels`]. Returns `None` if there is no such
    /// channel.
    ///
    /// # Errors
    ///
    /// If the source fails, the channel does not fit in memory, or the frame is damaged and
    /// [`Options::partial`](crate::Options::partial) is off.
    pub fn into_channel(mut self, index: usize) -> Result<Option<Plane>> {
        if !self.reader.select_channel(index) {
            return Ok(None);
        }
        let Channel { float, bits, .. } = self.info().channels[index];
        let samples = match (float, bits) {
            (true, ..=32) => Samples::F32(self.collect(f32::from_le_bytes)?),
            (true, _) => Samples::F64(self.collect(f64::from_le_bytes)?),
            (false, ..=8) => Samples::U8(self.collect(u8::from_le_bytes)?),
            (false, ..=16) => Samples::U16(self.collect(u16::from_le_bytes)?),
            (false, ..=32) => Samples::U32(self.collect(u32::from_le_bytes)?),
            (false, _) => Samples::U64(self.collect(u64::from_le_bytes)?),
        };
        let report = self.reader.report();
        Ok(Some(Plane { samples, info: report.info.clone(), warnings: report.warnings.clone() }))
    }

    /// Computes the statistics of every channel, in one pass and without buffering the frame. Rows
    /// that were lost to damage do not count.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged and
    /// [`Options::partial`](crate::Options::partial) is off.
    pub fn into_statistics(self) -> Result<Vec<ChannelStatistics>> {
        self.reader.select_statistics();
        while self.reader.next_band()?.is_some() {}
        Ok(self.reader.statistics())
    }

    fn collect<T: Copy, const LEN: usize>(&mut self, read: fn([u8; LEN]) -> T) -> Result<Vec<T>> {
        let frame = Area::whole(self.info().width, self.info().height);
        let mut samples = frame.reserve(1, "the channel", self.reader.offset())?;
        samples.resize(frame.pixels(), read([0; LEN]));
        while let Some(band) = self.reader.next_band()? {
            for (offset, bytes) in band.slices() {
                let pairs = samples[offset as usize / LEN..].iter_mut().zip(bytes.as_chunks().0);
                pairs.for_each(|(sample, &bytes)| *sample = read(bytes));
            }
        }
        Ok(samples)
    }
}

impl<R> fmt::Debug for StoredFrame<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StoredFrame").field("info", &self.reader.report().info).finish()
    }
}
