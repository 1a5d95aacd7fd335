//! IEEE 754 half precision, which stable Rust lacks.

/// Converts exactly, since `f32` can represent every half-precision value.
pub(super) fn half_to_single(half: u16) -> f32 {
    /// 2 raised to the difference between the exponent biases of `f32` and of half precision.
    /// Multiplying by it corrects the exponent, and also normalises subnormals.
    const REBIAS: f32 = f32::from_bits((127 + 112) << 23);

    let magnitude = u32::from(half & 0x7fff) << 13;
    let is_finite = half & 0x7c00 != 0x7c00;
    let value = if is_finite {
        f32::from_bits(magnitude) * REBIAS
    } else {
        f32::from_bits(magnitude | f32::INFINITY.to_bits())
    };
    if half >> 15 == 0 { value } else { -value }
}
