//! After any sequence of edits, the server's diagnostics are those of a fresh open.

use fastrand::Rng;
use serde_json::json;

use crate::cases::files;
use crate::client::{Client, position};
use crate::lsp::rich_client;
use crate::support::repository;

const SNIPPETS: [&str; 22] = [
    "",
    "",
    " ",
    "\n",
    "\r\n",
    "\r",
    " | ",
    " -> ",
    "E",
    "T ",
    "S",
    "ε",
    "😀",
    "'",
    "(",
    ")",
    "*",
    ";",
    "//",
    "{",
    "\nE -> E x\n",
    "%token ",
];

fn position_of(text: &str, offset: usize) -> serde_json::Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    position(before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
}

fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

#[test]
fn edited_diagnostics_equal_those_of_a_fresh_open() {
    let (mut edited, mut fresh) = (Client::start(rich_client()), Client::start(rich_client()));
    for (seed, path) in (0..).zip(files(&repository().join("grammars")).iter().cycle().take(40)) {
        let mut rng = Rng::with_seed(seed);
        let uri = format!("file:///{seed}/{}", path.file_name().unwrap().to_str().unwrap());
        let mut text = std::fs::read_to_string(path).unwrap();
        edited.open(&uri, &text);
        for version in 2..14 {
            let mut change = || {
                let start = boundary(&text, rng.usize(..=text.len()));
                let end = boundary(&text, start + rng.usize(..6)).max(start);
                let inserted = rng.choice(SNIPPETS).unwrap();
                let change = json!({"range": {"start": position_of(&text, start), "end": position_of(&text, end)}, "text": inserted});
                text.replace_range(start..end, inserted);
                change
            };
            edited.change(&uri, version, (0..1 + version % 3).map(|_| change()).collect());
            if version % 4 == 1 {
                assert_eq!(edited.diagnostics(&uri, version), fresh.open(&uri, &text), "seed {seed}: {text:?}");
                fresh.close(&uri);
            }
        }
        edited.close(&uri);
    }
}
