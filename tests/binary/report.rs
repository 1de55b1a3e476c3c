//! `leftmost report`, and the requests behind the panel.

use serde_json::json;

use crate::client::{Client, position, range};
use crate::support::{Folder, leftmost};

const SUMS: &str = "E -> E + E | T\nT -> n\n";

fn page(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn a_report_is_written_and_written_over() {
    let folder = Folder::with(&[("deep/sums.g", SUMS)]);
    for (input, verdict) in [("n + n + n", "ambiguous: 2 trees"), ("n", ">accepted<")] {
        let run = folder.run(&["report", "deep/sums.g", "-o", "out.html", "--input", input]);
        assert_eq!((run.code, &*run.stdout, &*run.stderr), (0, "", ""));
        assert!(page(&folder, "out.html").contains(verdict));
    }
    assert!(page(&folder, "out.html").contains("<h1>sums.g</h1>"));
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("out.html"), permissions("deep/sums.g"));
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let run = leftmost(&["report", "-", "-o", "-", "--start", "T"], SUMS);
    assert_eq!(run.code, 0);
    assert!(run.stdout.starts_with("<!DOCTYPE html>") && run.stdout.contains(">unreachable</span>"));
}

#[test]
fn faults_are_drawn_and_set_the_exit_code() {
    let folder = Folder::with(&[("sums.g", SUMS), ("empty.g", ""), ("Broken.g4", "grammar Broken;\na : ( ;\n")]);
    for (arguments, message, shown) in [
        (&["sums.g", "--input", "n n"][..], "the input is rejected", "<mark>n</mark>"),
        (&["empty.g"], "has no rules", "no parser rules to draw"),
        (&["Broken.g4"], "syntax-error", "Line 2: "),
    ] {
        let run = folder.run(&[&["report", "-o", "out.html"], arguments].concat());
        assert_eq!(run.code, 1, "{}", run.stderr);
        assert!(run.stderr.contains(message), "{}", run.stderr);
        assert!(page(&folder, "out.html").contains(shown), "{arguments:?}");
    }
}

#[test]
fn a_report_goes_neither_over_its_grammar_nor_into_a_missing_folder() {
    let folder = Folder::with(&[("sums.g", SUMS)]);
    for (output, message) in [("./sums.g", "would overwrite the grammar"), ("missing/out.html", "cannot write")] {
        let run = folder.run(&["report", "sums.g", "-o", output]);
        assert_eq!(run.code, 2);
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
    assert_eq!(page(&folder, "sums.g"), SUMS);
}

#[test]
fn the_panel_follows_the_cursor_and_edits() {
    let (mut client, uri) = (Client::start(json!({})), "file:///grammars/sums.g");
    let params = |view| json!({"textDocument": {"uri": uri}, "position": position(1, 3), "view": view, "input": "m"});
    client.send_raw(r#"{"jsonrpc": "2.0", "id": 100, "method": "leftmost/panelPage"}"#);
    assert!(client.response(100)["result"].as_str().unwrap().contains("default-src 'none'"));
    assert!(client.request("leftmost/panel", params("trees")).is_null());

    client.open(uri, SUMS);
    let drawing = client.request("leftmost/panel", params("trees"));
    assert_eq!(drawing["focus"], 1);
    assert_eq!(drawing["rules"][1], json!({"uri": uri, "range": range((1, 0), (1, 1))}));
    assert!(drawing["html"].as_str().unwrap().contains(">rejected<"));

    client.change(uri, 2, vec![json!({"text": "E -> T\nT -> m\n"})]);
    assert!(client.request("leftmost/panel", params("trees"))["html"].as_str().unwrap().contains(">accepted<"));
    let unknown = client.send("leftmost/panel", params("cinema"));
    assert_eq!(client.response(unknown)["error"]["code"], -32602);
}
