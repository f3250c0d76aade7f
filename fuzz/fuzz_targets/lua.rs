//! The Lua example, on one thread and in slices. The last byte chooses how many.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [source @ .., slices] = bytes {
        hop_fuzz::same_in_slices!(example_lua::lua::chunk(), source, *slices);
    }
});
