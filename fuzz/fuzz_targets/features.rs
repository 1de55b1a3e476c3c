//! Every editor feature, on any text.

#![no_main]

#[path = "../exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut db = leftmost_ide::Database::default();
    let file = db.open("fuzzed.g".as_ref(), text.into());
    exercise::exercise(&db, file, &[text.len() / 3, text.len() * 3 / 4], true);
});
