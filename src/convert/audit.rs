//! Compares stored samples with the decoded pixel format, to find what decoding loses.

use std::io::Read;
use std::mem;

use crate::decode::reader::Reader;
use crate::formats::codec::OpenFrame;
use crate::pixel::{Alpha, AlphaKind, Color, Layout, PixelDecoder, Rgba, Sample};
use crate::raster::Rows;
use crate::{Dispose, PixelFormat};

/// The losses that decoding has caused.
#[derive(Clone, Copy, Default)]
pub(super) struct AuditFindings {
    /// The first channel found with a value that the decoded pixel format cannot hold exactly.
    pub(super) rounded: Option<Sample>,
    /// The number of floats outside 0 to 1 that were clipped to integers.
    pub(super) clipped: u64,
    /// The number of NaN samples that became integers.
    pub(super) nan: u64,
    /// The number of pixels whose premultiplied colour is greater than their alpha.
    pub(super) too_bright: u64,
    /// Whether colours were converted to sRGB, or a non-colour channel was scaled to grey levels.
    pub(super) is_converted: bool,
    /// Whether translucent pixels were drawn over earlier frames while composing an animation.
    pub(super) is_blended: bool,
}

/// Collects the decoding losses of every frame that a reader renders. This includes frames that are
/// not written themselves, but are composed under a later frame.
#[derive(Default)]
pub(super) struct LossAudit {
    /// The number of the latest frame, and that frame's audit.
    frame: Option<(u64, FrameAudit)>,
    /// Whether an earlier frame has stayed on the canvas that the frames are composed on.
    has_page_content: bool,
    findings: AuditFindings,
}

impl LossAudit {
    /// Examines the rows that the reader's latest step has rendered to `format`, if there are any.
    pub(super) fn observe(
        &mut self,
        reader: &Reader<impl Read>,
        format: PixelFormat,
        composes: bool,
    ) {
        let (Some(rows), Some(OpenFrame { layout: Ok(layout), .. })) =
            (reader.stored_rows(), reader.open_frame())
        else {
            return;
        };
        let report = reader.report();
        self.frame.take_if(|(number, _)| *number != report.frame);
        let (_, audit) = self.frame.get_or_insert_with(|| {
            let is_over_others = self.has_page_content && !report.replaces_page;
            let dispose = report.info.animation.map(|timing| timing.dispose).unwrap_or_default();
            self.has_page_content |= composes && dispose == Dispose::None;
            (report.frame, FrameAudit::new(layout.clone(), format, is_over_others))
        });
        audit.include(rows, &mut self.findings);
    }

    /// Returns the findings since the last call, and resets them.
    pub(super) fn take_findings(&mut self) -> AuditFindings {
        mem::take(&mut self.findings)
    }
}

struct FrameAudit {
    format: PixelFormat,
    layout: Layout,
    /// For premultiplied pixels, a decoder that returns the stored colour without dividing it by
    /// alpha.
    premultiplied_decoder: Option<PixelDecoder>,
    /// Whether the frame is drawn over earlier frames on the canvas.
    is_over_others: bool,
}

impl FrameAudit {
    fn new(layout: Layout, format: PixelFormat, is_over_others: bool) -> Self {
        let premultiplied = layout.alpha.filter(|alpha| alpha.kind == AlphaKind::Premultiplied);
        let premultiplied_decoder = premultiplied.map(|alpha| {
            let alpha = Some(Alpha { kind: AlphaKind::Straight, ..alpha });
            PixelDecoder::new(Layout { alpha, ..layout.clone() }, PixelFormat::Rgba8, 0)
        });
        Self { format, layout, premultiplied_decoder, is_over_others }
    }

    fn include(&self, rows: &Rows, findings: &mut AuditFindings) {
        let Layout { color, alpha, .. } = &self.layout;
        findings.is_converted |= color.is_converted();
        match color {
            Color::Indexed(index, palette) => {
                if let Some((layout, entries)) = palette.stored.as_deref() {
                    self.include_entries(rows, *index, layout, entries, findings);
                }
            }
            // Scaling a channel to grey levels is already reported as a colour loss, so its samples
            // need no check.
            Color::Stretched(..) => {}
            _ => self.include_samples(rows, color.samples(), findings),
        }
        if let Some(alpha) = alpha {
            self.include_samples(rows, &[alpha.sample], findings);
            if self.is_over_others && !findings.is_blended {
                let is_translucent = |opacity: f64| opacity > 0.0 && opacity < 1.0;
                rows.for_each_pixel(|pixel| {
                    findings.is_blended |= is_translucent(alpha.sample.read_unit(pixel));
                });
            }
        }
        if let Some(premultiplied_decoder) = &self.premultiplied_decoder {
            findings.too_bright += count_too_bright(rows, premultiplied_decoder);
        }
    }

    fn include_samples(&self, rows: &Rows, samples: &[Sample], findings: &mut AuditFindings) {
        for (at, &sample) in samples.iter().enumerate() {
            // A grey channel that is converted to sRGB is listed three times, so skip the repeats.
            if self.may_find_more(sample, findings) && !samples[..at].contains(&sample) {
                rows.for_each_pixel(|pixel| self.check_sample(sample, pixel, findings));
            }
        }
    }

    /// Checks the colormap entries that `rows` use. An entry that no pixel uses is no loss.
    fn include_entries(
        &self,
        rows: &Rows,
        index: Sample,
        layout: &Layout,
        entries: &[u8],
        findings: &mut AuditFindings,
    ) {
        let len = layout.bits_per_pixel / 8;
        for &sample in layout.color.samples() {
            if self.may_find_more(sample, findings) {
                rows.for_each_pixel(|pixel| {
                    let entry = index.read_index(pixel).and_then(|at| entries.chunks(len).nth(at));
                    if let Some(entry) = entry {
                        self.check_sample(sample, entry, findings);
                    }
                });
            }
        }
    }

    /// Returns whether checking `sample` in more pixels could change `findings`.
    fn may_find_more(&self, sample: Sample, findings: &AuditFindings) -> bool {
        let exact_bits = match (self.format, sample.is_float()) {
            (PixelFormat::RgbaFloat, true) => 32,
            (_, true) => return true,
            (PixelFormat::Rgba8, false) => 8,
            (_, false) => 16,
        };
        sample.width() > exact_bits && findings.rounded.is_none()
    }

    /// Records whether one sample of `pixel` is NaN, clipped or rounded in the pixel format.
    #[inline]
    fn check_sample(&self, sample: Sample, pixel: &[u8], findings: &mut AuditFindings) {
        let is_float_output = self.format == PixelFormat::RgbaFloat;
        if sample.is_float() && !is_float_output {
            let value = sample.read_unit(pixel);
            if value.is_nan() {
                return findings.nan += 1;
            } else if !(0.0..=1.0).contains(&value) {
                return findings.clipped += 1;
            }
        }
        if findings.rounded.is_none() && !sample.survives(pixel, self.format) {
            findings.rounded = Some(sample);
        }
    }
}

fn count_too_bright(rows: &Rows, premultiplied_decoder: &PixelDecoder) -> u64 {
    let (stretches, len) = rows.stretches();
    let mut pixels = vec![Rgba::default(); len];
    let count_in = |stretch| {
        // Ignore an index outside the colormap: the renderer reports that error.
        _ = premultiplied_decoder.convert(stretch, rows.lead(), pixels.as_flattened_mut());
        pixels.iter().filter(|[color @ .., alpha]| color.iter().any(|level| level > alpha)).count()
    };
    stretches.map(count_in).sum::<usize>() as u64
}
