//! Tells a file's notation from its content, helped by its extension.

use crate::Notation;
use crate::code::block_end;
use crate::scanner::{Scanner, is_space, is_word, line_len, run};

/// For ANTLR 3 and 4 the answer is only what to assume: the reader may find that the file says otherwise.
pub(crate) fn detect(text: &str, extension: &str) -> Notation {
    let extension = extension.to_ascii_lowercase();
    let antlr = if extension == "g" { Notation::Antlr3 } else { Notation::Antlr4 };
    match antlr_header(text) {
        Some(Header::Class) => return Notation::Antlr2,
        Some(Header::Grammar) => return antlr,
        None => {}
    }
    let has_line =
        |mark: &str| text.contains(mark) && lines(text).any(|line| line.trim_start_matches(is_space).starts_with(mark));
    if has_line("%%") {
        return Notation::Yacc;
    }
    let is_native = || {
        has_line("%notation")
            || lines(text).find(|line| line.starts_with(is_word) || line.starts_with('<')).is_some_and(has_native_arrow)
    };
    match extension.as_str() {
        "g4" if !is_native() => Notation::Antlr4,
        "y" | "yy" if !is_native() && (text.contains("%%") || text.contains("%{")) => Notation::Yacc,
        "lark" if !is_native() => Notation::Lark,
        _ if looks_like_lark(text) && !is_native() => Notation::Lark,
        _ => Notation::Native,
    }
}

pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text.trim_start_matches('\u{feff}'));
    std::iter::from_fn(move || {
        let text = rest?;
        let len = line_len(text);
        rest = text.get(len + 1..);
        Some(&text[..len])
    })
}

fn has_native_arrow(line: &str) -> bool {
    let after_name = line.trim_start_matches(|c| is_word(c) || is_space(c) || "<>'".contains(c));
    ["->", "→", "⟶", "::="].iter().any(|arrow| after_name.starts_with(arrow))
}

enum Header {
    Grammar,
    Class,
}

/// ANTLR 2 allows `header`, `options` and code before its `class`.
fn antlr_header(text: &str) -> Option<Header> {
    let scanner = Scanner::new(text);
    let mut words = Vec::new();
    let mut at = 0;
    for _ in 0..10_000 {
        at += run(&text[at..], |c| c.is_whitespace() || is_space(c));
        let rest = &text[at..];
        match rest.as_bytes() {
            [b'/', b'/', ..] => at += line_len(rest),
            [b'/', b'*', ..] => at = scanner.after(at + 2, "*/")?,
            [b'"', ..] if words == ["header"] => at += crate::scanner::quoted_len(rest, |c| c == '"')?,
            [b'{', ..] if matches!(words[..], [] | ["header" | "options"]) => {
                at = block_end(&scanner, at, |_| false)?;
                words.clear();
            }
            _ if rest.starts_with(is_word) && words.len() < 3 => {
                if words == ["header"] {
                    words.clear();
                }
                words.push(&rest[..run(rest, is_word)]);
                at += run(rest, is_word);
            }
            _ => break,
        }
    }
    let is_unfinished_rule = text[at..].starts_with(['=', '-', '→']);
    match words[..] {
        _ if is_unfinished_rule => None,
        ["class", _, "extends"] => Some(Header::Class),
        ["grammar", _, ..] | ["lexer" | "parser" | "tree", "grammar", _] => Some(Header::Grammar),
        _ => None,
    }
}

fn looks_like_lark(text: &str) -> bool {
    // Every sign of Lark has one of these characters, and most native grammars that are large have few.
    if !text.contains(['%', '"', '/', '?']) {
        return false;
    }
    let (mut has_start, mut has_terminal) = (false, false);
    for line in lines(text).map(|line| line.trim_start_matches([' ', '\t'])) {
        if let Some(directive) = line.strip_prefix('%') {
            match &directive[..run(directive, is_word)] {
                "import" | "ignore" | "declare" | "override" | "extend" => return true,
                _ => return false,
            }
        }
        let bare = line.trim_start_matches(['?', '!']);
        let name = &bare[..run(bare, |c| c.is_ascii_alphanumeric() || c == '_')];
        let after = bare[name.len()..].trim_start_matches(|c: char| c == '.' || c == '-' || c.is_ascii_digit());
        let Some(body) =
            after.trim_start().strip_prefix(':').filter(|body| !name.is_empty() && !body.starts_with([':', '=']))
        else {
            continue;
        };
        if body.trim_end().ends_with(';') {
            return false;
        }
        let is_terminal = !name.contains(char::is_lowercase);
        let is_regex = body
            .trim_start()
            .strip_prefix('/')
            .is_some_and(|regex| !regex.starts_with(['/', '*', ' ']) && regex.contains('/'));
        if bare.len() < line.len() || is_regex || has_start && body.contains(" -> ") {
            return true;
        }
        has_start |= name == "start";
        has_terminal |= is_terminal && body.trim_start().starts_with(['"', '(']) && body.contains('"');
    }
    has_start && has_terminal
}
