//! Finds the names that a name may be a slip of the finger from.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// Shorter names are one slip from too many others.
const MIN_CHARS: usize = 3;
const MAX_CHARS: usize = 64;

/// For each suspect, the candidates one insertion, deletion, substitution or swap away, ignoring case.
///
/// Two such names share a form with one character deleted, so the work is linear in the number of names.
pub(super) fn near_misses<'a>(suspects: &[&str], candidates: impl Iterator<Item = &'a str>) -> Vec<Vec<&'a str>> {
    let mut found = vec![Vec::new(); suspects.len()];
    let mut index: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    // A slip leaves the first or the last character as it was.
    let (mut firsts, mut lasts) = ([false; 256], [false; 256]);
    let ends = |name: &str| (name.bytes().next().map_or(0, fold), name.bytes().next_back().map_or(0, fold));
    for (number, suspect) in suspects.iter().enumerate() {
        let (first, last) = ends(suspect);
        (firsts[first], lasts[last]) = (true, true);
        for_each_form(suspect, |form| index.entry(form).or_default().push(number));
    }
    for candidate in candidates.filter(|candidate| firsts[ends(candidate).0] || lasts[ends(candidate).1]) {
        for_each_form(candidate, |form| {
            for &number in index.get(&form).into_iter().flatten() {
                let known: &mut Vec<&str> = &mut found[number];
                if known.len() < 3 && !known.contains(&candidate) && is_slip(suspects[number], candidate) {
                    known.push(candidate);
                }
            }
        });
    }
    found
}

fn fold(byte: u8) -> usize {
    byte.to_ascii_lowercase().into()
}

/// Digits are left out, so that numbered names, which are not slips of each other, do not crowd one form.
fn for_each_form(name: &str, mut visit: impl FnMut(u64)) {
    let chars: Vec<char> = name.chars().map(|c| c.to_ascii_lowercase()).take(MAX_CHARS + 1).collect();
    if !(MIN_CHARS..=MAX_CHARS).contains(&chars.len()) {
        return;
    }
    let mut form = chars.clone();
    visit(FxBuildHasher.hash_one(&form));
    for deleted in (0..chars.len()).filter(|&deleted| !chars[deleted].is_ascii_digit()) {
        form.remove(deleted);
        visit(FxBuildHasher.hash_one(&form));
        form.insert(deleted, chars[deleted]);
    }
}

fn is_slip(written: &str, meant: &str) -> bool {
    let is_capitals = |name: &str| !name.contains(char::is_lowercase);
    // `NUMBER` beside `number` is a convention.
    is_capitals(written) == is_capitals(meant)
        && strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase()) <= 1
}
