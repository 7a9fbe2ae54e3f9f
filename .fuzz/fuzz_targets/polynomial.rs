//! Any text is an error that can be shown, or a polynomial that prints and parses back.
#![no_main]

use curvebench::Polynomial;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Polynomial>() {
        Err(error) => assert!(text.is_char_boundary(error.offset()) && error.to_string().ends_with('^')),
        // Printing huge coefficients would take all of the fuzzer's time.
        Ok(f) if f.terms().all(|(_, _, c)| c.as_sign_words().1.len() < 50) => assert_eq!(f.to_string().parse(), Ok(f)),
        Ok(_) => {}
    }
});
