//! Frames as they are stored.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::FrameReader;
use super::convert::to_number;
use super::target::Target;
use crate::Value;
use crate::decode::cursor::Purpose;
use crate::decode::render::Turn;
use crate::decode::samples::{ChannelReader, Probe};

/// Reads one pixel or one channel of a frame. Every call takes the reader that it was made with.
#[wasm_bindgen]
pub struct SampleReader {
    turn: Turn,
    probe: Option<Probe>,
    channel: Option<ChannelReader>,
}

#[wasm_bindgen]
impl SampleReader {
    /// Reads the next frame's header.
    #[wasm_bindgen(constructor)]
    pub fn new(reader: &mut FrameReader) -> Result<Self, JsValue> {
        reader.open(Purpose::Other)?;
        Ok(Self { turn: reader.0.stored_frame()?.turn, probe: None, channel: None })
    }

    /// Takes a step towards a pixel, and once there returns a number or `BigInt` for each channel.
    #[wasm_bindgen(js_name = pixelStep)]
    pub fn pixel_step(
        &mut self,
        reader: &mut FrameReader,
        x: u32,
        y: u32,
    ) -> Result<Option<Array>, JsValue> {
        let walker = &mut reader.0.walker;
        self.probe = self.probe.take().or_else(|| Probe::new(walker, self.turn, x, y));
        let probe = self.probe.as_mut().ok_or_else(|| JsError::new("there is no such pixel"))?;
        let Some(values) = probe.step(walker)? else { return Ok(None) };
        let values = values.into_iter().zip(&walker.report.info.channels);
        let to_js = values.map(|(value, channel)| match value {
            Value::Integer(integer) if channel.bits == 64 => JsValue::from(integer),
            Value::Integer(integer) => to_number(integer).into(),
            Value::Float(float) => float.into(),
        });
        Ok(Some(to_js.collect()))
    }

    /// Decodes a band of a channel into `plane`, the bytes of a typed array. Returns how many pixels
    /// that covered, or nothing once the frame is over.
    #[wasm_bindgen(js_name = channelStep)]
    pub fn channel_step(
        &mut self,
        reader: &mut FrameReader,
        index: usize,
        plane: &Target,
    ) -> Result<Option<u32>, JsValue> {
        let walker = &mut reader.0.walker;
        self.channel = self.channel.take().or_else(|| ChannelReader::new(walker, self.turn, index));
        let channel =
            self.channel.as_mut().ok_or_else(|| JsError::new("there is no such channel"))?;
        let len = channel.value_len();
        Ok(channel.next_band(walker)?.map(|(area, values)| {
            let mut bytes = Vec::with_capacity(values.len() * len);
            for value in values {
                bytes.extend_from_slice(&value.to_le_bytes()[..len]);
            }
            plane.put(self.turn.shown().width, area, &bytes)
        }))
    }
}
