//! Writes APNG. Each frame covers the whole picture, and replaces the frame before it.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use super::coder::DataChunks;
use super::layout::PngLayout;
use super::metadata::MetadataChunks;
use super::{plan, start_file, writer_of};
use crate::encoding::{EncodeError, Writer};
use crate::formats::conversion::{ColorModel, Envelope, FrameRequest, Remarks};
use crate::formats::inventory::{Colorimetry, EmbeddedProfile, Inventory, Property};
use crate::formats::png::chunk;
use crate::{Animation, Resolution};

/// The counter that numbers all `fcTL` and `fdAT` chunks of a file. Clones share it.
#[derive(Clone, Default)]
pub(super) struct SequenceNumbers(Rc<Cell<u32>>);

impl SequenceNumbers {
    pub(super) fn next(&self) -> [u8; 4] {
        self.0.replace(self.0.get() + 1).to_be_bytes()
    }
}

/// An animation that is being written. The first frame decides its size, pixel layout and metadata.
pub(super) struct Apng {
    width: u32,
    height: u32,
    layout: PngLayout,
    /// How many times the animation plays; 0 is forever.
    plays: u32,
    frame_count: u32,
    numbers: SequenceNumbers,
    shared: SharedMetadata,
}

/// The first frame's metadata. The same metadata in a later frame is not reported as lost.
struct SharedMetadata {
    resolution: Option<Resolution>,
    orientation: Option<u8>,
    colorimetry: Option<Colorimetry>,
    profiles: HashSet<EmbeddedProfile>,
    properties: HashSet<Property>,
}

impl Apng {
    pub(super) fn new(first: &FrameRequest, inventory: &Inventory) -> Self {
        let is_gray = first.color_model == ColorModel::Gray;
        Self {
            width: first.width,
            height: first.height,
            layout: PngLayout::Direct { format: first.format, is_gray, has_alpha: true },
            plays: inventory.animation.map_or(0, |timing| timing.iterations).min(i32::MAX as u32),
            frame_count: 0,
            numbers: SequenceNumbers::default(),
            shared: SharedMetadata {
                resolution: inventory.resolution,
                orientation: inventory.orientation,
                colorimetry: inventory.colorimetry,
                profiles: inventory.profiles.iter().cloned().collect(),
                properties: inventory.properties.iter().cloned().collect(),
            },
        }
    }

    pub(super) fn add_frame(
        &mut self,
        frame: &FrameRequest,
        inventory: &mut Inventory,
        remarks: &mut Remarks,
    ) -> Writer {
        let is_first = self.frame_count == 0;
        self.frame_count += 1;
        let mut header = Vec::new();
        if is_first {
            MetadataChunks::take(frame, inventory, remarks).write(&self.layout, &mut header);
        } else {
            self.shared.remove_from(inventory);
        }
        let timing = inventory
            .animation
            .take()
            .unwrap_or(Animation::new(0, Animation::DEFAULT_TICKS_PER_SECOND));
        self.write_frame_control(timing, remarks, &mut header);

        let layout = self.layout.clone();
        let numbers = self.numbers.clone();
        writer_of(move |subject| {
            if matches!(layout, PngLayout::Direct { is_gray: true, .. })
                && !subject.survey.is_gray()
            {
                return Err(EncodeError::ColorInGrayAnimation);
            }
            let chunks = if is_first {
                DataChunks::FirstFrame
            } else {
                DataChunks::LaterFrame(numbers.clone())
            };
            Ok(vec![plan(subject, header.clone(), layout.clone(), chunks)])
        })
    }

    /// Returns the chunks before and after the frames. Damage can lose frames, so the frame count
    /// in `acTL` is known only at the end.
    pub(super) fn finish(self) -> Envelope {
        let mut head = start_file(self.width, self.height, &self.layout);
        let control = [self.frame_count, self.plays].map(u32::to_be_bytes);
        chunk::push(&mut head, *b"acTL", control.as_flattened());
        let mut tail = Vec::new();
        chunk::push(&mut tail, *b"IEND", &[]);
        Envelope { head, tail }
    }

    fn write_frame_control(&self, timing: Animation, remarks: &mut Remarks, file: &mut Vec<u8>) {
        /// The dispose and blend operations: `APNG_DISPOSE_OP_NONE` and `APNG_BLEND_OP_SOURCE`.
        const KEEP_AND_REPLACE: [u8; 2] = [0, 0];
        let [delay, ticks] = delay_fraction(timing);
        let is_exact = u64::from(delay) * u64::from(timing.ticks_per_second)
            == u64::from(timing.delay) * u64::from(ticks);
        if !is_exact {
            remarks.changes.push("the timing is rounded");
        }
        if ![0, self.plays].contains(&timing.iterations) {
            remarks.changes.push("a frame's number of iterations is changed");
        }
        let mut data = self.numbers.next().to_vec();
        data.extend([self.width, self.height, 0, 0].into_iter().flat_map(u32::to_be_bytes));
        data.extend([delay, ticks].into_iter().flat_map(u16::to_be_bytes));
        data.extend(KEEP_AND_REPLACE);
        chunk::push(file, *b"fcTL", &data);
    }
}

impl SharedMetadata {
    fn remove_from(&self, inventory: &mut Inventory) {
        inventory.resolution.take_if(|own| Some(*own) == self.resolution);
        inventory.orientation.take_if(|own| Some(*own) == self.orientation);
        inventory.colorimetry.take_if(|own| Some(*own) == self.colorimetry);
        inventory.profiles.retain(|profile| !self.profiles.contains(profile));
        inventory.properties.retain(|property| !self.properties.contains(property));
    }
}

/// Returns the delay in seconds, as a 16-bit numerator and denominator. The delay is rounded if
/// `delay` or `ticks_per_second` does not fit in 16 bits.
fn delay_fraction(Animation { delay, ticks_per_second, .. }: Animation) -> [u16; 2] {
    let ticks = u64::from(ticks_per_second);
    let in_unit = |unit: u16| {
        let count = (u64::from(delay) * u64::from(unit) + ticks / 2) / ticks;
        Some([u16::try_from(count).ok()?, unit])
    };
    let mut units = u16::try_from(ticks).into_iter().chain([10_000, 1000, 100, 10, 1]);
    units.find_map(in_unit).unwrap_or([u16::MAX, 1])
}
