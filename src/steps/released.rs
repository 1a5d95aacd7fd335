//! The `step` methods of release 0.1.0, kept so that code written against them still compiles. Each
//! calls `poll` and translates the result. If more of a stream must arrive first, they return an
//! [error](crate::Error::needs) in place of `Progress::Waiting`.
#![allow(
    missing_debug_implementations,
    missing_docs,
    clippy::missing_errors_doc,
    reason = "`steps` is hidden"
)]

use std::io::Read;

use super::{
    ConversionEvent, Converter, Envelope, FrameEvent, Inspection, OpenFile, Reader, Store,
};
use crate::convert::ConvertError;
use crate::{FrameInfo, Result, Value};

#[derive(PartialEq)]
pub enum Step {
    Busy,
    Band,
    Pixel(Vec<Value>),
    Done,
}

pub enum ConversionStep {
    Busy,
    Written {
        draft: usize,
    },
    /// An animated PNG is complete. The envelope holds the file's header and trailer.
    Png(Envelope),
    Complete,
    Done,
}

impl<R: Read> OpenFile<R> {
    /// Takes a step, and returns whether more steps are needed.
    pub fn step(&mut self) -> Result<bool> {
        Ok(self.poll()?.without_waiting()?.is_none())
    }
}

impl<R: Read> Reader<R> {
    pub fn step(&mut self) -> Result<Step> {
        Ok(match self.poll()?.without_waiting()? {
            None => Step::Busy,
            Some(FrameEvent::Band) => Step::Band,
            Some(FrameEvent::Pixel(values)) => Step::Pixel(values),
            Some(FrameEvent::End) => Step::Done,
        })
    }
}

impl<R: Read> Inspection<R> {
    /// Takes a step, and adds any completed frame to `frames`. Returns the offset reached, or
    /// `None` at the end of the file.
    pub fn step(&mut self, frames: &mut Vec<FrameInfo>) -> Result<Option<u64>> {
        match self.poll()?.without_waiting()? {
            Some(None) => return Ok(None),
            frame => frames.extend(frame.flatten()),
        }
        Ok(Some(self.offset()))
    }
}

impl<R: Read> Converter<R> {
    pub fn step(&mut self, store: &mut dyn Store) -> Result<ConversionStep, ConvertError> {
        Ok(match self.poll(store)?.without_waiting()? {
            None => ConversionStep::Busy,
            Some(ConversionEvent::Frame { draft }) => ConversionStep::Written { draft },
            Some(ConversionEvent::FileEnd(ends)) if ends.head.is_empty() => {
                ConversionStep::Complete
            }
            Some(ConversionEvent::FileEnd(ends)) => ConversionStep::Png(ends),
            Some(ConversionEvent::End) => ConversionStep::Done,
        })
    }
}
