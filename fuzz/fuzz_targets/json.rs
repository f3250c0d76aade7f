//! The JSON example, on one thread and in slices. The last byte chooses how many.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [text @ .., slices] = bytes
        && let Ok(text) = str::from_utf8(text)
    {
        hop_fuzz::same_in_slices!(example_json::json::value(), text, *slices);
    }
});
