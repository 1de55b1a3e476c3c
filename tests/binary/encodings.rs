//! Files as people save them.

use crate::support::Folder;

const TEXT: &str = "// Précis\nE -> E 'é' n\n   | n\n";
const FIXED: &str = "// Précis\nE -> n E'\nE' -> 'é' n E'\n    | ε\n";

type Encode = fn(&str) -> Vec<u8>;

const ENCODINGS: [Encode; 6] = [
    |text| text.into(),
    |text| format!("\u{feff}{text}").into(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    // Windows-1252 has no ε.
    |text| text.replace('ε', "%empty").chars().map(|c| c as u8).collect(),
];

#[test]
fn every_encoding_and_line_end_reads_alike_and_is_kept_by_fix() {
    let folder = Folder::with(&[("e.g", TEXT)]);
    let results = || ["analyze", "check"].map(|command| folder.run(&[command, "e.g", "--format", "json"]).json());
    let clean = results();
    for (index, encode) in ENCODINGS.into_iter().enumerate() {
        for ending in ["\n", "\r\n", "\r"] {
            folder.write("e.g", &encode(&TEXT.replace('\n', ending)));
            assert_eq!(results(), clean, "encoding {index}, {ending:?}");
            assert_eq!(folder.run(&["fix", "e.g", "--write"]).code, 0);
            assert_eq!(folder.read("e.g"), encode(&FIXED.replace('\n', ending)), "encoding {index}, {ending:?}");
        }
    }
}

#[test]
fn a_stray_byte_in_utf8_is_named_and_not_misread() {
    let folder = Folder::with(&[]);
    folder.write("e.g", &["S → a | ε\n// caf".as_bytes(), &[0xe9]].concat());
    let run = folder.run(&["analyze", "e.g"]);
    assert!(run.code == 2 && run.stderr.contains("invalid bytes on line 2"), "{}", run.stderr);
}

#[test]
fn a_file_past_the_limit_is_refused_by_name() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path("big.g")).unwrap().set_len(17 << 20).unwrap();
    let run = folder.run(&["check", "big.g"]);
    assert!(run.code == 2 && run.stderr.contains("limit of 16 MB"), "{}", run.stderr);
}
