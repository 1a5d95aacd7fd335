//! Finds what the stored samples hold that the decoded pixels do not.

use crate::PixelFormat;
use crate::pixel::{Alpha, AlphaKind, Color, Converter, Layout, Rgba, Sample};
use crate::raster::Rows;

/// What decoding has changed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    /// The stored bits of a sample that was rounded, and whether it was a float.
    pub(crate) rounded: Option<(usize, bool)>,
    /// Floats outside 0 to 1, and those that are NaN, which became integers.
    pub(crate) clipped: u64,
    pub(crate) nan: u64,
    /// Pixels whose premultiplied colour is above their alpha.
    pub(crate) too_bright: u64,
    /// Whether colours were brought to sRGB, or a channel stretched to grey.
    pub(crate) is_converted: bool,
    /// Whether translucent pixels were drawn on a page that was not clear.
    pub(crate) is_blended: bool,
}

/// Watches the rows of one frame.
pub(super) struct Audit {
    format: PixelFormat,
    layout: Layout,
    /// For premultiplied pixels, a way to their colour as it is stored.
    undivided: Option<Converter>,
    is_over_others: bool,
}

impl Audit {
    pub(super) fn new(layout: Layout, format: PixelFormat, is_over_others: bool) -> Self {
        let premultiplied = layout.alpha.filter(|alpha| alpha.kind == AlphaKind::Premultiplied);
        let undivided = premultiplied.map(|alpha| {
            let alpha = Some(Alpha { kind: AlphaKind::Straight, ..alpha });
            Converter::new(Layout { alpha, ..layout.clone() }, PixelFormat::Rgba8, 0)
        });
        Self { format, layout, undivided, is_over_others }
    }

    pub(super) fn include(&self, rows: &Rows, findings: &mut Findings) {
        let Layout { color, alpha, .. } = &self.layout;
        findings.is_converted |= color.is_converted();
        match color {
            Color::Indexed(index, palette) => {
                if let Some((layout, entries)) = palette.stored.as_deref() {
                    self.include_entries(rows, *index, layout, entries, findings);
                }
            }
            // Its range is the frame's own, so all that it holds is in the conversion.
            Color::Stretched(..) => {}
            _ => self.include_samples(rows, color.samples(), findings),
        }
        if let Some(alpha) = alpha {
            self.include_samples(rows, &[alpha.sample], findings);
            if self.is_over_others && !findings.is_blended {
                let is_translucent = |cover: f64| cover > 0.0 && cover < 1.0;
                rows.for_each_pixel(|pixel| {
                    findings.is_blended |= is_translucent(alpha.sample.read_unit(pixel));
                });
            }
        }
        if let Some(undivided) = &self.undivided {
            findings.too_bright += count_too_bright(rows, undivided);
        }
    }

    fn include_samples(&self, rows: &Rows, samples: &[Sample], findings: &mut Findings) {
        for (at, &sample) in samples.iter().enumerate() {
            // Grey that is converted fills three places.
            if self.may_tell_more(sample, findings) && !samples[..at].contains(&sample) {
                rows.for_each_pixel(|pixel| self.judge(sample, pixel, findings));
            }
        }
    }

    /// Only those entries of a colormap count that some pixel uses.
    fn include_entries(
        &self,
        rows: &Rows,
        index: Sample,
        layout: &Layout,
        entries: &[u8],
        findings: &mut Findings,
    ) {
        let len = layout.bits_per_pixel / 8;
        for &sample in layout.color.samples() {
            if self.may_tell_more(sample, findings) {
                rows.for_each_pixel(|pixel| {
                    let entry = index.read_index(pixel).and_then(|at| entries.chunks(len).nth(at));
                    entry.inspect(|entry| self.judge(sample, entry, findings));
                });
            }
        }
    }

    fn may_tell_more(&self, sample: Sample, findings: &Findings) -> bool {
        let exact_bits = match (self.format, sample.is_float()) {
            (PixelFormat::RgbaFloat, true) => 32,
            (_, true) => return true,
            (PixelFormat::Rgba8, false) => 8,
            (_, false) => 16,
        };
        sample.width() > exact_bits && findings.rounded.is_none()
    }

    #[inline]
    fn judge(&self, sample: Sample, pixel: &[u8], findings: &mut Findings) {
        let holds_any = self.format == PixelFormat::RgbaFloat;
        if sample.is_float() && !holds_any {
            let value = sample.read_unit(pixel);
            if value.is_nan() {
                return findings.nan += 1;
            } else if !(0.0..=1.0).contains(&value) {
                return findings.clipped += 1;
            }
        }
        if findings.rounded.is_none() && !sample.survives(pixel, self.format) {
            findings.rounded = Some((sample.width(), sample.is_float()));
        }
    }
}

fn count_too_bright(rows: &Rows, undivided: &Converter) -> u64 {
    let (stretches, len) = rows.stretches();
    let mut pixels = vec![Rgba::default(); len];
    let count_in = |stretch| {
        // A bad index is the renderer's to report.
        _ = undivided.convert(stretch, rows.lead(), pixels.as_flattened_mut());
        pixels.iter().filter(|[color @ .., alpha]| color.iter().any(|level| level > alpha)).count()
    };
    stretches.map(count_in).sum::<usize>() as u64
}
