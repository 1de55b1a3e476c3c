//! Names the tool whose grammar a file is, where leftmost does not read that tool's notation.

use crate::native::has_native_arrow;
use crate::scanner::{beginning, is_word, lines, run};

const PEST: &str = "a pest grammar";
const PEGGY: &str = "a Peggy (PEG.js) grammar";
const PEGEN: &str = "a pegen grammar";
const PEG: &str = "a parsing expression grammar (PEG)";
const JISON: &str = "a Jison grammar";
const MENHIR: &str = "an ocamlyacc or Menhir grammar";
const JAVACC: &str = "a JavaCC grammar";
const LALRPOP: &str = "a LALRPOP grammar";
const PAROL: &str = "a parol grammar";
const LELWEL: &str = "a lelwel grammar";
const OHM: &str = "an Ohm grammar";
const NEARLEY: &str = "a nearley grammar";
const TATSU: &str = "a TatSu (PEG) grammar";

/// Tools whose files have lines that begin in a way of their own: one of each list.
const OPENINGS: [(&str, &[&[&str]]); 13] = [
    ("a gocc grammar", &[&["!whitespace", "!ws ", "!ws:", "!comment", "<< import", "<<import"]]),
    ("a Grammar-Kit grammar", &[&["parserClass=", "parserClass =", "psiPackage=", "psiPackage ="]]),
    ("a GOLD grammar", &[&["\"Start Symbol\" =", "\"Start Symbol\"="], &["{", "\"Name\"", "\"Case Sensitive\""]]),
    ("a Lezer grammar", &[&["@top "]]),
    ("a JSGF speech grammar", &[&["#JSGF"]]),
    ("a Grammatica grammar", &[&["%productions%"]]),
    ("a SableCC grammar", &[&["Helpers", "Ignored Tokens"], &["Tokens"], &["Productions"]]),
    ("a Beaver grammar", &[&["%goal "], &["%terminals"]]),
    ("a BNFC grammar", &[&["coercions ", "entrypoints "]]),
    ("a Yapps grammar", &[&["parser "], &["rule "], &["token ", "ignore:"]]),
    ("a Hime grammar", &[&["Axiom = \""], &["rules"]]),
    ("a Treetop or Citrus (PEG) grammar", &[&["grammar "], &["rule "], &["end"]]),
    ("a Marpa grammar", &[&[":default ::=", ":start ::=", ":discard ~"]]),
];

pub(crate) fn by_extension(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "pest" => PEST,
        "pegjs" | "peggy" => PEGGY,
        "peg" | "leg" => PEG,
        "jison" => JISON,
        "mly" => MENHIR,
        "jj" | "jjt" => JAVACC,
        "lalrpop" => LALRPOP,
        "llw" => LELWEL,
        "ohm" => OHM,
        "ne" => NEARLEY,
        "tatsu" => TATSU,
        "cup" => "a CUP grammar",
        _ => return None,
    })
}

pub(crate) fn by_text(text: &str, extension: &str) -> Option<&'static str> {
    let sample = beginning(text);
    let has =
        |signs: &[&str]| signs.iter().any(|sign| memchr::memmem::find(sample.as_bytes(), sign.as_bytes()).is_some());
    let has_line = |signs: &[&str]| {
        has(signs) && lines(sample).any(|line| signs.iter().any(|sign| line.trim_start().starts_with(sign)))
    };
    let count = |passes: &dyn Fn(&str) -> bool| lines(sample).filter(|line| passes(line)).count();
    let has_arrow = |arrow: &str, then: &[&str]| {
        let fits = |line: &str| {
            let rest = line.trim_start();
            let body =
                rest[run(rest, is_word)..].trim_start().strip_prefix(arrow).filter(|_| rest.starts_with(is_word));
            body.is_some_and(|body| then.iter().any(|start| body.trim_start().starts_with(start)))
        };
        has(&[arrow]) && count(&fits) > 1
    };
    let is_sectioned = || crate::scanner::has_line_starting(text, "%%");
    let is_textbook = || lines(sample).any(|line| has_native_arrow(&line.replace("-->", "->")));
    Some(if has_line(&["PARSER_BEGIN"]) {
        JAVACC
    } else if has_line(&["grammar;", "grammar<", "grammar("]) {
        LALRPOP
    } else if has_line(&["/lex"]) && has_line(&["%lex"])
        || has_line(&["%ebnf"])
        || has(&["{ return $1", "{return $1"]) && !matches!(extension, "y" | "yy") && is_sectioned()
    {
        JISON
    } else if (extension == "par" || has_line(&["%title ", "%line_comment ", "%grammar_type "]))
        && has_line(&["%start"])
    {
        PAROL
    } else if (has_line(&["%start <", "%start<", "%inline ", "%public "])
        || has_line(&["open ", "%{ open "]) && has(&["%{"]))
        && !has(&["#include"])
        && is_sectioned()
        || has(&[" separated_list(", " separated_nonempty_list("]) && !is_textbook()
    {
        MENHIR
    } else if has_line(&["token "])
        && count(&|line| {
            line.starts_with("start ") && line.trim_end().ends_with(';') && !line.contains([':', '=', '>'])
        }) > 0
    {
        LELWEL
    } else if has_line(&["#ABNF 1."]) {
        "an SRGS speech grammar"
    } else if has(&["--> ["]) && has(&["]."]) && has(&[", "]) && !has(&["|", "::="]) {
        "a Prolog definite clause grammar"
    } else if has(&["(A) ::=", "(R) ::=", "(X) ::="]) && has(&[". {", ".\n"]) && !has(&[" | "]) && !is_sectioned() {
        "a Lemon grammar"
    } else if has(&["(%ignore)", "(%newline)", "(%unless"]) {
        "a PlyPlus grammar"
    } else if has_line(&["@@grammar"])
        || has(&["?/"]) && has(&["/?"]) && has(&[" @:", " @+:", " >> "]) && !is_textbook()
    {
        TATSU
    } else if (has_line(&["@{%", "@builtin ", "@lexer "]) || has(&["):+", "):*", "):?", "]:+", "]:*"]))
        && has(&["->"])
        && !has(&["grammar "])
    {
        NEARLEY
    } else if has_line(&["@subheader", "@trailer", "@class "])
        || extension == "gram" && has(&["]:", " NAME", " NEWLINE"])
    {
        PEGEN
    } else if has(&["~", "_{", "@{"])
        && has_arrow("=", &["{", "_{", "@{", "${", "!{"])
        && !has_arrow("=", &["\"", "'", "(", "["])
        && !is_textbook()
    {
        PEST
    } else if has(&["{ return ", "{return ", "  return "])
        && has(&["/"])
        && has_arrow("=", &[""])
        && has_label(sample)
        && !is_sectioned()
        && !is_textbook()
    {
        PEGGY
    } else if (has_arrow("<-", &[""]) || has_arrow("←", &[""]))
        && has(&[" / ", "\t/ ", "!."])
        && !has(&[" | "])
        && !is_sectioned()
    {
        PEG
    } else if lines(sample).next() == Some("---") && has_arrow(":=", &[""]) && has(&["='", "={"]) && !has(&["::="]) {
        "a tsPEG grammar"
    } else if has(&["};"]) && has_arrow("=", &[""]) && !has(&[" | "]) && count(&is_mouse_alternative) > 1 {
        "a Mouse (PEG) grammar"
    } else if extension == "atg" && has_line(&["RULES"]) && !text.contains("PRODUCTIONS") {
        "a Coco-2 grammar"
    } else if has(&["{\n<start>", "{\r\n<start>"]) && !is_textbook() {
        "a grammar for the Random Sentence Generator"
    } else {
        return None;
    })
}

/// For a file that does not read cleanly, since a sound grammar could have such lines too.
pub(crate) fn by_openings(text: &str) -> Option<&'static str> {
    let sample = beginning(text);
    // `rule -> name arrow body` is a rule that happens to be called so.
    let opens = |line: &str, sign: &str| {
        line.trim_start()
            .strip_prefix(sign)
            .is_some_and(|rest| !sign.starts_with(is_word) || !rest.trim_start().starts_with([':', '=', '-', '→']))
    };
    let has_line = |sign: &&str| sample.contains(sign) && lines(sample).any(|line| opens(line, sign));
    OPENINGS.iter().find(|(_, lists)| lists.iter().all(|signs| signs.iter().any(has_line))).map(|&(tool, _)| tool)
}

/// `/ Not Formula {negate}`
fn is_mouse_alternative(line: &str) -> bool {
    let action = line.trim_end().trim_end_matches(';').strip_suffix('}').and_then(|rest| rest.rsplit_once(" {"));
    line.trim_start().starts_with("/ ") && action.is_some_and(|(_, name)| name.chars().all(is_word))
}

/// Peggy's `= left:Term`.
fn has_label(sample: &str) -> bool {
    sample.split("= ").skip(1).any(|body| {
        let label = run(body, is_word);
        label > 0
            && body[label..].strip_prefix(':').is_some_and(|rest| rest.starts_with(|c| is_word(c) || "([$".contains(c)))
    })
}
