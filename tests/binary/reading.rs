//! Files as people keep them, against the grammar that each means.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::cases::cases;
use crate::support::{Folder, leftmost};

/// Each rule's alternatives as a row of words, with its groups written out in place.
fn rules(analysis: &Value) -> BTreeMap<String, Vec<String>> {
    fn spell(productions: &[Value], rule: &Value, words: &mut Vec<String>) {
        for (index, production) in productions.iter().filter(|each| each["rule"] == *rule).enumerate() {
            words.extend((index > 0).then(|| "¦".to_owned()));
            for symbol in production["symbols"].as_array().unwrap() {
                let (name, count) =
                    (symbol.as_str().unwrap(), productions.iter().filter(|it| it["rule"] == *symbol).count());
                match count {
                    0 => words.push(format!("'{}", name.trim_matches(['\'', '"']))),
                    _ if !name.contains('#') => words.push(plain(name)),
                    _ if symbol == rule => words.push("again".to_owned()),
                    1 => spell(productions, symbol, words),
                    _ => {
                        words.push("«".to_owned());
                        spell(productions, symbol, words);
                        words.push("»".to_owned());
                    }
                }
            }
        }
    }
    let spelled = analysis["rules"].as_array().unwrap().iter().map(|rule| {
        let mut words = Vec::new();
        spell(analysis["productions"].as_array().unwrap(), &rule["name"], &mut words);
        // Brackets around a whole body change nothing.
        let mut depth = 0;
        let closes = words.iter().position(|word| {
            depth += i32::from(word == "«") - i32::from(word == "»");
            depth == 0
        });
        if words.len() > 1 && closes == Some(words.len() - 1) && !words.contains(&"again".to_owned()) {
            words = words[1..words.len() - 1].to_vec();
        }
        (plain(rule["name"].as_str().unwrap()), words)
    });
    spelled.collect()
}

fn plain(name: &str) -> String {
    name.trim_matches(['<', '>', '[', ']', '$']).replace([' ', '-'], "_")
}

fn is_same(found: &Value, meant: &Value) -> bool {
    let same_word =
        |(found, meant): (&String, &String)| found == meant || meant.starts_with("'OPAQUE") && found.starts_with('\'');
    let (found_rules, meant_rules) = (rules(found), rules(meant));
    plain(found["start"].as_str().unwrap()) == meant["start"]
        && found_rules.keys().eq(meant_rules.keys())
        && found_rules
            .values()
            .zip(meant_rules.values())
            .all(|(a, b)| a.len() == b.len() && a.iter().zip(b).all(same_word))
}

#[test]
fn every_case_is_read_as_it_was_meant() {
    let mut failures = Vec::new();
    for case in cases("reading.json").into_iter().chain(cases("reading-more.json")) {
        let (name, file) = (case["name"].as_str().unwrap(), case["file"].as_str().unwrap());
        let folder = Folder::with(&[(file, case["text"].as_str().unwrap())]);
        let codes = folder.run(&["check", file, "--format", "json"]).codes();
        if let Some(code) = case["says"].as_str() {
            let is_analysed = case["unread"] == true && folder.run(&["analyze", file]).code == 0;
            let is_wrong = is_analysed || !codes.iter().any(|found| found == code);
            failures.extend(is_wrong.then(|| format!("{name}: {codes:?}")));
            continue;
        }
        let means = case["means"].as_str().unwrap();
        let pinned = format!("%notation ebnf\n%conventions none\n%start {}\n{means}", means.split(' ').next().unwrap());
        let meant = leftmost(&["analyze", "-", "--format", "json"], &pinned).json();
        let run = folder.run(&["analyze", file, "--format", "json"]);
        let has = |code: &str| codes.iter().any(|found| found == code);
        let is_unexpected =
            has("syntax-error") != (case["slip"] == true) || has("ambiguous-notation") && case["doubt"] != true;
        if run.code != 0 || is_unexpected || !is_same(&run.json(), &meant) {
            failures.push(format!("{name}: {:?}\n{}", (run.code == 0).then(|| rules(&run.json())), run.stderr));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn what_analyze_says_was_assumed_pins_the_reading() {
    let mut pinned_cases = 0;
    for case in cases("reading.json").into_iter().chain(cases("reading-more.json")).filter(|it| it["says"].is_null()) {
        let (file, text) = (case["file"].as_str().unwrap(), case["text"].as_str().unwrap());
        let analyze = |text: &str| leftmost(&["analyze", "-", "--stdin-path", file, "--format", "json"], text);
        let guessed = analyze(text).json();
        let Some(assumed) = guessed["assumed"].as_array() else { continue };
        let directives: String = assumed.iter().map(|line| format!("{}\n", line.as_str().unwrap())).collect();
        let pinned = analyze(&(directives + text));
        assert_eq!(pinned.stderr.is_empty(), case["slip"] != true, "{}: {}", case["name"], pinned.stderr);
        assert_eq!(rules(&pinned.json()), rules(&guessed), "{}", case["name"]);
        pinned_cases += 1;
    }
    assert!(pinned_cases > 30);
}

#[test]
fn every_case_is_read_alike_as_windows_saves_it() {
    for case in cases("reading-more.json").into_iter().filter(|case| case["says"].is_null()) {
        let (file, text) = (case["file"].as_str().unwrap(), case["text"].as_str().unwrap());
        let read =
            |text: &str| rules(&leftmost(&["analyze", "-", "--stdin-path", file, "--format", "json"], text).json());
        let saved =
            format!("\u{feff}{}", text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\n', "\r\n"));
        assert_eq!(read(&saved), read(text), "{}", case["name"]);
    }
}

#[test]
fn a_file_with_a_slip_is_never_written() {
    let slips = Vec::from_iter(cases("reading-more.json").into_iter().filter(|case| case["slip"] == true));
    assert!(slips.len() > 10);
    for case in slips {
        let (file, text) = (case["file"].as_str().unwrap(), case["text"].as_str().unwrap());
        let folder = Folder::with(&[(file, text)]);
        for command in [&["fix", file, "--write", "--target", "ll1"][..], &["fmt", file]] {
            assert_ne!(folder.run(command).code, 0, "{command:?}: {}", case["name"]);
            assert_eq!(folder.read(file), text.as_bytes(), "{command:?}: {}", case["name"]);
        }
    }
}

#[test]
fn directives_give_the_reading_with_nothing_guessed() {
    let text = "%conventions none\n%start bit\nbit -> x / y / EMPTY\nword -> bit word / bit\nprogram -> word\n";
    let found = leftmost(&["analyze", "-", "--format", "json"], text).json();
    assert_eq!(rules(&found)["bit"], ["'x", "'/", "'y", "'/", "'EMPTY"]);
    assert_eq!((&found["start"], &found["assumed"]), (&Value::from("bit"), &Value::Null));
}

#[test]
fn a_pinned_list_of_conventions_lets_in_no_further_guess() {
    let text = "%conventions comments heads patterns punctuation leading-bars\n\
                <top> ::= part 'x' + 'y' + 'z' + 'w'\n<part> ::= 0 1 2 3 4 5 6 7 8 9\n";
    let found = rules(&leftmost(&["analyze", "-", "--format", "json"], text).json());
    assert_eq!((found["top"][0].as_str(), found["part"].len()), ("'part", 10));
}

#[test]
fn a_name_may_have_a_colon_where_that_is_not_the_arrow() {
    let text = "trip = key:go leg\nleg = walk | ride\nfar = leg leg\nkey:go = go\n";
    let found = rules(&leftmost(&["analyze", "-", "--format", "json"], text).json());
    assert_eq!(found["trip"], ["key:go", "leg"]);
}

#[test]
fn a_fix_is_written_in_the_files_own_notation() {
    let files = [
        ("a.abnf", "list = list \",\" item / item\nitem = \"a\" DIGIT / \"a\" ALPHA / \"a\"\n"),
        ("a.gbnf", "root ::= root \",\" item | item\nitem ::= \"a\" [0-9] |\n  \"a\" [a-z]\n"),
        ("a.atg", "COMPILER L\nPRODUCTIONS\n  L = L \",\" Item | Item.\n  Item = \"a\" \"b\" | \"a\".\nEND L.\n"),
        ("slashes.g", "E -> E+T / T\nT -> a / EPSILON\n"),
        ("lines.g", "Sums\n----\nsum :\n    part\n    sum + part\n\npart : one of\n    x y\n"),
    ];
    let folder = Folder::with(&files);
    let fixed = files.map(|(name, _)| folder.run(&["fix", name, "--target", "ll1"]).stdout);
    expect_test::expect![[r#"
        list = item *("," item)
        item = "a" [ DIGIT / ALPHA ]

        root ::= item ("," item)*
        item ::= "a" ([0-9] | [a-z])

        COMPILER L
        PRODUCTIONS
          L = Item { "," Item }.
          Item = "a" [ "b" ].
        END L.

        E -> T E'
        E' -> +T E' / EPSILON
        T -> a / EPSILON

        Sums
        ----
        sum :
            part sum'

        sum' :
            + part sum'
           | ε

        part : one of
            x y
    "#]]
    .assert_eq(&fixed.join("\n"));
}

#[test]
fn rules_that_only_their_layout_shows_are_not_formatted() {
    for text in ["// a: b c\n// b: X\n// c: Y\n", "a\n  b c\nb\n  'x' a\nc\n  'y'\n"] {
        let folder = Folder::with(&[("a.g", text)]);
        assert_eq!(folder.run(&["analyze", "a.g"]).code, 0, "{text}");
        assert_eq!((folder.run(&["fmt", "a.g"]).code, folder.read("a.g")), (1, text.into()), "{text}");
    }
}

#[test]
fn a_missing_terminator_stops_only_the_commands_that_write() {
    let folder = Folder::with(&[("a.g", "a : a 'x' | b ;\nb : c\nc : 'y' ;\n")]);
    assert_eq!(folder.run(&["analyze", "a.g", "--format", "json"]).json()["rules"][0]["first"][0], "'y'");
    for command in ["check", "fix", "fmt"] {
        assert_eq!(folder.run(&[command, "a.g"]).code, 1, "{command}");
    }
}
