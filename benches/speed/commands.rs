//! Whole processes of the command line.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::ladder::Ladder;
use crate::measure::{LEFTMOST, command, is_installed, peak_megabytes, process_time};

pub fn check(folder: &Path) {
    let path = folder.join("ladder.g");
    for rules in [1000, 10_000, 100_000] {
        let ladder = Ladder::new(rules);
        fs::write(&path, ladder.native()).expect("the folder is writable");
        let mut check = command(LEFTMOST, &[&"check", &"--strict", &path]);
        let time = process_time(&mut check, 15, &[0]);
        println!("{rules} rules: {time:.1} ms, {:.0} MB", peak_megabytes(&check));
        if rules == 10_000 && is_installed("cococpp") {
            let path = folder.join("top.atg");
            fs::write(&path, ladder.coco()).expect("the folder is writable");
            let peer = process_time(
                &mut command("cococpp", &[&path, &"-frames", &"/usr/share/coco-cpp", &"-o", &folder]),
                3,
                &[0],
            );
            println!("  Coco/R: {peer:.0} ms, {:.0} times as long", peer / time);
        }
    }
}

fn analysis(path: &Path) -> Vec<u8> {
    Command::new(LEFTMOST).args(["analyze", "--format", "json"]).arg(path).output().expect("leftmost runs").stdout
}

pub fn rewrites(path: &Path) {
    for only in ["left-recursion", "left-recursion,left-factor"] {
        let time = process_time(&mut command(LEFTMOST, &[&"fix", &"--only", &only, &path]), 5, &[0, 1]);
        let fixed = tempfile::NamedTempFile::new().expect("a temporary file");
        fs::write(
            &fixed,
            Command::new(LEFTMOST).args(["fix", "--only", only]).arg(path).output().expect("leftmost runs").stdout,
        )
        .expect("it is writable");
        let [before, after] = [path, fixed.path()].map(|path| {
            let found: Value = serde_json::from_slice(&analysis(path)).expect("analyze gives JSON");
            let all = |key: &str| found[key].as_array().into_iter().flatten();
            let size = all("rules").count()
                + all("productions").map(|each| each["symbols"].as_array().map_or(0, Vec::len)).sum::<usize>();
            format!(
                "size {size} with {} left-recursive",
                all("rules").filter(|rule| rule["left_recursive"] == true).count()
            )
        });
        println!("{}, {only}: {time:.0} ms, from {before} to {after}", path.file_name().unwrap_or_default().display());
    }
}

pub fn json(folder: &Path) {
    let (grammar, path) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars/json.g"), folder.join("input.json"));
    // Twenty tokens, with the comma after it.
    let record = r#"{"id": 12, "tags": ["a", "b"], "at": [1]}"#;
    let flat = |tokens: usize| format!("[{}]", vec![record; tokens / 20].join(",\n"));
    let deep = "[".repeat(500_000) + &"]".repeat(500_000);
    for (name, text) in [
        ("10000 tokens", flat(10_000)),
        ("100000 tokens", flat(100_000)),
        ("1000000 tokens", flat(1_000_000)),
        ("nested 500000 deep", deep),
    ] {
        fs::write(&path, text).expect("the folder is writable");
        let results = ["ll1", "gll"].map(|strategy| {
            let mut parse = command(
                LEFTMOST,
                &[&"parse", &grammar, &"--format", &"json", &"--strategy", &strategy, &"--file", &path],
            );
            format!("{strategy} {:.0} ms, {:.0} MB", process_time(&mut parse, 5, &[0]), peak_megabytes(&parse))
        });
        println!("{name}: {}", results.join("; "));
    }
}

pub fn sentences(folder: &Path, grammar: &Path, table: &Path) {
    let table = fs::read_to_string(table).expect("the sentences exist");
    let (lines, productions) = (folder.join("sentences.txt"), folder.join("grammar.json"));
    fs::write(
        &lines,
        table.lines().flat_map(|line| [line.rsplit('\t').next().unwrap_or(line), "\n"]).collect::<String>(),
    )
    .expect("the folder is writable");
    let time = process_time(
        &mut command(LEFTMOST, &[&"parse", &grammar, &"--format", &"json", &"--lines", &lines]),
        15,
        &[0, 1],
    );
    println!("{} sentences: {time:.0} ms", table.lines().count());
    if command("python3", &[&"-c", &"import nltk"]).status().is_ok_and(|status| status.success()) {
        let mut found: Value = serde_json::from_slice(&analysis(grammar)).expect("analyze gives JSON");
        found["table"].take();
        fs::write(&productions, found.to_string()).expect("the folder is writable");
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/speed/nltk_peer.py");
        let peer = process_time(&mut command("python3", &[&script, &productions, &lines]), 3, &[0]);
        println!("  NLTK: {peer:.0} ms, {:.0} times as long", peer / time);
    } else {
        println!("NLTK is not installed, so it is left out");
    }
}
