//! The boundary with JavaScript, on the real wasm build.

use js_sys::{Array, Function, JSON, Object, Reflect, Uint8Array};
use pixelrelic::wasm::{FrameReader, Inspector, Opener, sniff};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// A source that claims `size` bytes, of which `file` are the first and the rest are zero.
fn sparse_source(file: &[u8], size: f64) -> JsValue {
    let body = "return { size, read(target, offset) {
        target.fill(0).set(file.subarray(offset, offset + target.length));
        return target.length;
    } }";
    Function::new_with_args("file, size", body)
        .call2(&JsValue::NULL, &Uint8Array::from(file), &size.into())
        .unwrap()
}

fn source(file: &[u8]) -> JsValue {
    sparse_source(file, (file.len() as u32).into())
}

fn try_open(source: JsValue) -> Result<Opener, JsValue> {
    let mut opener = Opener::new(source, &Object::new().unchecked_into())?;
    while opener.step()? {}
    Ok(opener)
}

fn open(source: JsValue) -> Opener {
    try_open(source).unwrap()
}

fn json(value: &JsValue) -> String {
    JSON::stringify(value).unwrap().into()
}

#[test]
fn formats_have_their_package_names() {
    assert_eq!(sniff(&plan9("k8 0 0 1 1", &[0])).unwrap(), "plan9");
    assert!(sniff(b"GIF89a").unwrap().is_undefined());
}

#[test]
fn bands_land_in_place_and_wasm_memory_does_not_grow_with_the_picture() {
    let (side, pixels) = (4096, 4096 * 4096);
    let header = plan9(&format!("k8 0 0 {side} {side}"), &[7]);
    let picture = Uint8Array::new_with_length(pixels * 4);
    let pages_before = core::arch::wasm32::memory_size::<0>();

    let mut reader =
        FrameReader::new(&mut open(sparse_source(&header, (60 + pixels).into()))).unwrap();
    assert_eq!(reader.open_frame().unwrap(), [side, side]);
    let done: u32 =
        std::iter::from_fn(|| reader.paint_band(picture.unchecked_ref()).unwrap()).sum();

    assert_eq!(done, pixels);
    assert_eq!(picture.subarray(0, 8).to_vec(), [gray(7), BLACK].concat());
    assert_eq!(picture.subarray(pixels * 4 - 4, pixels * 4).to_vec(), BLACK);
    assert!(core::arch::wasm32::memory_size::<0>() - pages_before <= 16, "over 1 MiB");
    assert!(!reader.has_frame().unwrap());
}

#[test]
fn offsets_pass_4_gib() {
    let header = plan9("k8 0 0 100000 50000", &[]);
    let mut inspector = Inspector::new(&mut open(sparse_source(&header, 5e9 + 61.0))).unwrap();
    let frames = Array::new();
    while inspector.step(&frames).unwrap().is_some() {}
    let info = json(&frames);
    assert!(
        info.contains(r#"{"name":"trailing bytes","start":5000000060,"end":5000000061}"#),
        "{info}"
    );
}

#[test]
fn a_fault_keeps_its_code_and_offset() {
    let mut reader = FrameReader::new(&mut open(source(b"TYPE=dump\nWIN"))).unwrap();
    let fault = reader.open_frame().unwrap_err();
    assert_eq!(Reflect::get(&fault, &"fault".into()).unwrap(), "truncated");
    assert_eq!(Reflect::get(&fault, &"offset".into()).unwrap(), 13);
}

#[test]
fn a_failed_read_throws_what_the_source_threw() {
    let broken =
        js_sys::eval("({ size: 99, error: new Error(), read() { throw this.error } })").unwrap();
    let thrown = Reflect::get(&broken, &"error".into()).unwrap();
    assert_eq!(try_open(broken).err().unwrap(), thrown);
}

#[test]
fn a_source_that_ends_before_its_size_is_an_ordinary_error() {
    let shrunk = js_sys::eval("({ size: 99, read: () => 0 })").unwrap();
    let error: js_sys::Error = try_open(shrunk).err().unwrap().dyn_into().unwrap();
    assert!(error.message().includes("has become shorter", 0));
}

#[test]
fn neither_a_wrapper_nor_a_turn_keeps_the_picture_in_wasm_memory() {
    let (side, pixels) = (2048, 2048 * 2048);
    let keys = format!("columns={side} rows={side} colorspace=Gray orientation=RightTop");
    let mut members = vec![gzip(&miff(GM, &keys, &[7]))];
    members.resize(1 + side as usize, gzip(&vec![0; side as usize]));
    let (file, picture) = (members.concat(), Uint8Array::new_with_length(pixels * 4));
    let pages_before = core::arch::wasm32::memory_size::<0>();

    let mut reader = FrameReader::new(&mut open(source(&file))).unwrap();
    reader.open_frame().unwrap();
    while reader.paint_band(picture.unchecked_ref()).unwrap().is_some() {}

    assert_eq!(picture.subarray(side * 4 - 8, side * 4).to_vec(), [BLACK, gray(7)].concat());
    assert!(core::arch::wasm32::memory_size::<0>() - pages_before <= 32, "over 2 MiB");
}
