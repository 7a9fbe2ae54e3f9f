//! Any bytes are a corpus, or an error that names the file.
#![no_main]

use curvebench::harness::{Corpus, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = Corpus::from_bytes("file", bytes, &ReadOptions::default()) {
        assert!(error.to_string().starts_with("file"));
    }
});
