//! Tells a Lark grammar from the native notation, which can look much the same.

use crate::native;
use crate::scanner::{is_word, lines, run};
use crate::spec::Sign;

pub(super) fn detect(text: &str, extension: &str) -> Sign {
    if extension == "lark" {
        Sign::Extension
    } else if !native::is_evident(text) && looks_like_lark(text) {
        Sign::Looks
    } else {
        Sign::None
    }
}

fn looks_like_lark(text: &str) -> bool {
    // Every sign of Lark has one of these characters, and most native grammars that are large have few.
    if !b"%\"/?".iter().any(|&sign| memchr::memchr(sign, text.as_bytes()).is_some()) {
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
        let has_single_quotes = body.contains(" '") && !body.contains(['"', '/', '#']);
        if body.trim_end().ends_with(';') || has_single_quotes {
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
