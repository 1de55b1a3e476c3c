//! Every prefix of each example, and mutations of them, through every feature, with no panic.

use std::path::Path;

use fastrand::Rng;

use crate::support::Fixture;

#[path = "../../../../fuzz/exercise.rs"]
mod exercise;

const SNIPPETS: [&str; 30] = [
    "", "\n", "\r", " ", "|", ";", ":", "->", "(", ")", "[", "]", "{", "}", "*", "+", "?", "'", "\"", "/*", "//", "%",
    "~", ".", "<", "=", "#", "ε", "😀", "\\",
];

pub fn examples() -> impl Iterator<Item = (String, String)> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../grammars"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries.map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read_to_string(path).unwrap()))
}

fn exercise(name: &str, text: &str, offsets: &[usize], with_rewrites: bool) {
    let fixture = Fixture::named(name, text);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        exercise::exercise(&fixture.db, fixture.file, offsets, with_rewrites)
    }));
    assert!(outcome.is_ok(), "{name} at {offsets:?}: {text:?}");
}

#[test]
fn every_prefix() {
    for (name, text) in examples() {
        for (end, _) in text.char_indices() {
            exercise(&name, &text[..end], &[end / 2, end.saturating_sub(2), end], end % 16 == 0);
        }
    }
}

#[test]
fn mutations() {
    let seeds = std::env::var("LEFTMOST_SEEDS").map_or(60, |count| count.parse().unwrap());
    for (name, original) in examples() {
        for seed in 0..seeds {
            let (mut rng, mut text, mut offsets) = (Rng::with_seed(seed), original.clone(), Vec::new());
            for _ in 0..rng.usize(1..5) {
                let start = text.floor_char_boundary(rng.usize(..=text.len()));
                let end = text.floor_char_boundary(start + rng.usize(..4));
                text.replace_range(start..end, rng.choice(SNIPPETS).unwrap());
                offsets.extend([start, rng.usize(..=text.len())]);
            }
            exercise(&name, &text, &offsets, true);
        }
    }
}
