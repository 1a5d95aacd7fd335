//! Simulates a stream, and checks that results do not depend on how the file is split into pieces.
//! The fuzzers check that too.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use pixelrelic::convert::{Conversion, ConvertError, Target};
use pixelrelic::encoding::{Miff, Plan9};
use pixelrelic::steps::{
    Access, ConversionEvent, Converter, FrameEvent, Goal, Inspection, OpenFile, Output, Progress,
    RawBand, Reader, Store,
};
use pixelrelic::{Limit, Options, Result};

/// A file that arrives in random pieces of up to `max_piece_len` bytes. With 0, the whole file is
/// available from the start.
pub(crate) struct Trickle<'a> {
    file: &'a [u8],
    max_piece_len: usize,
    /// The number of bytes that have arrived. Only those from `released` on can still be read.
    pub(crate) arrived: Cell<usize>,
    released: Cell<usize>,
    pub(crate) max_buffered: Cell<usize>,
    pub(crate) bytes_read: Cell<usize>,
    /// The error that a read returns instead of the end of the file. `WouldBlock` simulates a
    /// stalled stream.
    pub(crate) end_error: Option<io::ErrorKind>,
    has_ended: Cell<bool>,
    random_state: Cell<u64>,
}

/// A reader of a [`Trickle`], and its offset.
pub(crate) struct Tap<'a>(&'a Trickle<'a>, usize);

impl Read for Tap<'_> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let Self(trickle, offset) = self;
        assert!(*offset >= trickle.released.get(), "a byte was read after it was let go of");
        let count = (&trickle.file[*offset..trickle.arrived.get()]).read(target)?;
        *offset += count;
        trickle.bytes_read.set(trickle.bytes_read.get() + count);
        match trickle.end_error {
            _ if count > 0 => Ok(count),
            _ if !trickle.has_ended.get() => Err(io::ErrorKind::WouldBlock.into()),
            end_error => end_error.map_or(Ok(0), |kind| Err(kind.into())),
        }
    }
}

impl Seek for Tap<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.1 = match position {
            SeekFrom::Start(offset) => offset as usize,
            _ => self.0.arrived.get(),
        };
        Ok(self.1 as u64)
    }
}

impl<'a> Trickle<'a> {
    pub(crate) fn new(file: &'a [u8], max_piece_len: usize) -> Self {
        let arrived = Cell::new(if max_piece_len == 0 { file.len() } else { 0 });
        let has_ended = Cell::new(max_piece_len == 0);
        let random_state = Cell::new(file.len() as u64);
        Self {
            file,
            max_piece_len,
            arrived,
            released: Cell::new(0),
            max_buffered: Cell::new(0),
            bytes_read: Cell::new(0),
            end_error: None,
            has_ended,
            random_state,
        }
    }

    pub(crate) fn open(&'a self, options: Options) -> Result<OpenFile<Tap<'a>>> {
        let access = if self.max_piece_len == 0 { Access::Whole } else { Access::Stream };
        let mut file = OpenFile::start(Tap(self, 0), options, access)?;
        self.complete(|| file.poll())?;
        Ok(file)
    }

    /// Takes steps until one is ready. Fails with `WouldBlock` if the stream stalls.
    pub(crate) fn complete<T>(&self, mut poll: impl FnMut() -> Result<Progress<T>>) -> Result<T> {
        loop {
            match poll()? {
                Progress::Busy => {}
                Progress::Waiting(needs) => self.feed(needs)?,
                Progress::Ready(value) => return Ok(value),
            }
        }
    }

    /// Lets more of the file arrive, unless the stream has stalled.
    fn feed(&self, needs: Range<u64>) -> Result<()> {
        if self.has_ended.get() {
            return Err(io::Error::from(io::ErrorKind::WouldBlock).into());
        }
        self.released.set(self.released.get().max(needs.start as usize));
        self.has_ended.set(self.arrived.get() == self.file.len());
        loop {
            let piece_len = 1 + self.random() % self.max_piece_len;
            self.arrived.set(self.file.len().min(self.arrived.get() + piece_len));
            let has_paused =
                self.arrived.get() == self.file.len() || self.random().is_multiple_of(64);
            if has_paused || self.arrived.get() as u64 >= needs.end {
                break;
            }
        }
        self.max_buffered
            .set(self.max_buffered.get().max(self.arrived.get() - self.released.get()));
        Ok(())
    }

    fn random(&self) -> usize {
        self.random_state
            .set(self.random_state.get().wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1));
        (self.random_state.get() >> 33) as usize
    }

    /// Returns the pixels and the report of each frame from `first` on, and then any error.
    pub(crate) fn frames(&'a self, first: u64, options: Options) -> Vec<(Vec<u8>, String)> {
        let mut frames = Vec::new();
        let outcome = self.open(options).and_then(Reader::new).and_then(|(mut reader, _)| {
            while self
                .complete(|| reader.poll_frame(Goal::NextFrom(first), Output::RgbaInAnyOrder))?
            {
                let rgba = self.picture(&mut reader)?;
                frames.push((rgba, format!("{:?}", reader.report())));
            }
            Ok(())
        });
        frames.extend(outcome.err().map(|error| (Vec::new(), format!("{error:?}"))));
        frames
    }

    /// Reads a frame's pixels, previewing and handing over wherever possible. Neither may change
    /// the result.
    fn picture(&self, reader: &mut Reader<Tap>) -> Result<Vec<u8>> {
        let info = &reader.report().info;
        let mut rgba = vec![0; 4 * info.width as usize * info.height as usize];
        let mut is_handed_over = false;
        loop {
            match reader.poll()? {
                Progress::Ready(FrameEvent::Band) => paint(&reader.band(), &mut rgba),
                Progress::Ready(FrameEvent::End) if !std::mem::take(&mut is_handed_over) => {
                    return Ok(rgba);
                }
                Progress::Ready(_) | Progress::Busy => {}
                Progress::Waiting(needs) => {
                    self.feed(needs)?;
                    if let Some(band) = reader.preview() {
                        paint(&band, &mut rgba);
                    }
                    is_handed_over = reader.hand_over();
                }
            }
        }
    }

    pub(crate) fn inspect(&'a self, options: Options) -> Result<pixelrelic::FileInfo> {
        let mut inspection = Inspection::new(self.open(options)?)?;
        let mut frames = Vec::new();
        while let Some(frame) = self.complete(|| inspection.poll())? {
            frames.push(frame);
        }
        inspection.file.frames = frames;
        Ok(inspection.file)
    }

    fn last_pixel(&'a self, options: Options) -> Result<Vec<String>> {
        let (mut reader, _) = Reader::new(self.open(options)?)?;
        self.complete(|| reader.poll_frame(Goal::Exactly(0), Output::Samples))?;
        let info = &reader.report().info;
        reader.select_pixel(info.width - 1, info.height - 1);
        loop {
            if let FrameEvent::Pixel(values) = self.complete(|| reader.poll())? {
                return Ok(values.iter().map(|value| format!("{value:?}")).collect());
            }
        }
    }

    /// Converts the file. Returns all the written bytes, and the outcome of each output file.
    pub(crate) fn convert(
        &'a self,
        conversion: &Conversion,
        file_per_frame: bool,
    ) -> Result<(Vec<u8>, Vec<String>), ConvertError> {
        let file = self.open(conversion.reading)?;
        let mut converter = Converter::new(file, conversion.clone(), file_per_frame)?;
        let mut store = Memory::default();
        let mut written = Vec::new();
        let mut outcomes = Vec::new();
        let mut is_in_file = false;
        loop {
            let event = match converter.poll(&mut store)? {
                Progress::Busy => continue,
                Progress::Waiting(needs) => {
                    self.feed(needs)?;
                    // A frame that is copied in a pause lacks the bytes that come after that pause.
                    if !conversion.keep && !file_per_frame {
                        converter.hand_over();
                    }
                    continue;
                }
                Progress::Ready(event) => event,
            };
            match &event {
                &ConversionEvent::Frame { draft } => written.append(&mut store.drafts[draft]),
                ConversionEvent::FileEnd(ends) => {
                    written.extend(ends.head.iter().chain(&ends.tail));
                }
                ConversionEvent::End => {}
            }
            let is_frame = matches!(event, ConversionEvent::Frame { .. });
            if is_in_file || !is_frame {
                outcomes.pop();
            }
            is_in_file = is_frame;
            outcomes.push(format!("{:?}", converter.outcome()));
            if matches!(event, ConversionEvent::End) {
                return Ok((written, outcomes));
            }
        }
    }
}

pub(crate) fn paint(band: &RawBand, rgba: &mut [u8]) {
    for (offset, bytes) in band.slices() {
        rgba[offset as usize..][..bytes.len()].copy_from_slice(bytes);
    }
}

#[derive(Default)]
struct Memory {
    frame: Vec<u8>,
    drafts: [Vec<u8>; 3],
}

impl Store for Memory {
    fn allocate(&mut self, len: u64) -> bool {
        *self = Self { frame: vec![0; len as usize], ..Self::default() };
        true
    }

    fn write(&mut self, offset: u64, bytes: &[u8]) {
        self.frame[offset as usize..][..bytes.len()].copy_from_slice(bytes);
    }

    fn read(&mut self, offset: u64, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.frame[offset as usize..][..bytes.len()]);
    }

    fn append(&mut self, draft: usize, bytes: &[u8]) {
        self.drafts[draft].extend(bytes);
    }
}

/// Reads `file` whole and as a stream, in each way, and compares the results. The file's length
/// selects the piece sizes and the flags.
pub(crate) fn check_streaming(file: &[u8], mut options: Options) {
    let max_piece_len = [1, 9, 200, 5000][file.len() / 3 % 4].max(file.len() / 2000);
    let both = || [0, max_piece_len].map(|max_piece_len| Trickle::new(file, max_piece_len));
    for partial in [false, true] {
        options.partial = partial;
        let [whole, stream] = both();
        let first = u64::from(file.len().is_multiple_of(5));
        let [whole, stream] = [&whole, &stream].map(|one| one.frames(first, options));
        for (streamed, expected) in stream.iter().zip(&whole) {
            assert_eq!(streamed.1, expected.1);
        }
        assert!(whole == stream, "a stream gave other pixels or frames");

        let [whole, stream] = both();
        assert_eq!(
            format!("{:?}", stream.inspect(options)),
            format!("{:?}", whole.inspect(options))
        );
    }
    options.partial = file.len().is_multiple_of(3);
    let [whole, stream] = both();
    assert_eq!(
        format!("{:?}", stream.last_pixel(options)),
        format!("{:?}", whole.last_pixel(options))
    );

    let targets = [Target::Png, Miff::default().into(), Plan9::default().into()];
    let mut conversion = Conversion::to(targets[file.len() / 7 % 3].clone());
    conversion.reading = options;
    conversion.keep = file.len() / 11 % 2 == 1;
    let [whole, stream] = both();
    let [whole, stream] =
        [&whole, &stream].map(|one| one.convert(&conversion, file.len() / 13 % 2 == 1));
    match (stream, whole) {
        (Ok(stream), Ok(whole)) => {
            assert_eq!(stream.1, whole.1);
            assert!(stream.0 == whole.0, "a stream was converted to other bytes");
        }
        // A whole file is checked against this limit in advance, so a stream may meet another error
        // first.
        (Err(_), Err(ConvertError::Read(error)))
            if error.limit() == Some(Limit::MaxDecodedBytes) => {}
        (stream, whole) => assert_eq!(format!("{:?}", stream.err()), format!("{:?}", whole.err())),
    }
}
