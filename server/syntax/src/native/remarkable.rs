//! Picks out the chunks in which a convention could show. Most rules of a large file are not among them.

use super::lexer::{Raw, RawToken};
use super::spelling::empty_spelling;

/// Words before a colon that begin a note and hardly ever a rule.
pub(super) fn is_note_title(name: &str) -> bool {
    matches!(name, "TODO" | "FIXME" | "NOTE" | "Note" | "NB" | "Todo")
}

/// For the tokens of a rule, whose body begins at the index `body`.
pub(super) fn is_remarkable_rule(text: &str, tokens: &[RawToken], body: usize) -> bool {
    let is_phrase =
        tokens.iter().any(|it| it.kind == Raw::Head && text[it.span].contains(' ') && !text[it.span].starts_with('<'));
    let last = tokens.iter().rposition(|token| !token.kind.is_trivia()).unwrap_or(0);
    let (mut before, mut begins_line, mut after_gap) = (Raw::Arrow, false, false);
    let name = tokens.iter().find(|token| token.kind == Raw::Head).map_or("", |token| &text[token.span]);
    let has_bar = tokens.iter().any(|token| token.kind == Raw::Bar);
    let (mut last_word, mut stands_alone) = ("", false);
    for (index, &RawToken { kind, span }) in tokens.iter().enumerate().skip(body) {
        let is_ending = index == last && matches!(kind, Raw::Punct(';' | '.'));
        let gap = tokens[index - 1];
        let is_in_margin = gap.kind == Raw::Space && (gap.span.len() > 2 || text[gap.span].contains('\t'));
        let is_remarkable = match kind {
            Raw::Comment => {
                text[span].starts_with("(*")
                    || text[span].starts_with("/*") && text[span][2..].contains("/*")
                    || text[span].starts_with('#') && !text[span].starts_with("# ")
                    || before == Raw::Arrow
            }
            _ if kind.is_trivia() || is_ending => false,
            Raw::Bar => {
                before == Raw::Bar
                    || index == last
                    || matches!(before, Raw::Arrow | Raw::Punct('('))
                    || last_word == name && stands_alone
            }
            _ if begins_line && before != Raw::Arrow && (before != Raw::Bar || after_gap) => true,
            Raw::Word | Raw::Punct('(') if is_in_margin && !matches!(before, Raw::Arrow | Raw::Bar) => true,
            Raw::Word | Raw::Angled => {
                let is_alone = matches!(before, Raw::Arrow | Raw::Bar | Raw::Punct('('));
                let word = &text[span];
                is_alone
                    && (empty_spelling(word).is_some() || matches!(word, "one" | "any" | "all" | "a" | "Any" | "All"))
                    || word.contains(' ')
                    || word.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with(char::is_alphabetic)
                    || matches!(word, "OR" | "or" | "ǀ" | "丨") && !has_bar
                    || word.starts_with('r') && (word.ends_with('\'') || text[span.end as usize..].starts_with('"'))
            }
            Raw::Literal => {
                text[span].contains([' ', '<']) && span.len() > 4
                    || span.len() == 2 && !matches!(before, Raw::Arrow | Raw::Bar)
                    || matches!(before, Raw::Arrow | Raw::Bar) && empty_spelling(&text[span]).is_some()
            }
            Raw::Punct('*' | '+' | '?') => {
                matches!(before, Raw::Arrow | Raw::Bar)
                    || tokens[index - 1].kind == Raw::Space
                        && (kind == Raw::Punct('?') || text[span.end as usize..].starts_with(char::is_alphabetic))
            }
            Raw::Action => {
                (before == Raw::Arrow || text[span].contains(['<', '>'])) && text[span].contains(['\n', '\r'])
            }
            Raw::Punct('(') => {
                gap.kind == Raw::Space && gap.span.len() > 1 || text[span.end as usize..].starts_with(')')
            }
            Raw::Punct(')') | Raw::EmptyKeyword | Raw::PrecKeyword => false,
            _ => true,
        };
        if is_remarkable {
            return true;
        }
        // A blank line, after which a title may follow even a bar.
        after_gap = kind == Raw::Newline && begins_line || after_gap && kind.is_trivia();
        begins_line = kind == Raw::Newline || begins_line && kind.is_trivia();
        if !kind.is_trivia() {
            (last_word, stands_alone, before) = (&text[span], matches!(before, Raw::Arrow | Raw::Bar), kind);
        }
    }
    // `0 1 2 3 4 5`, with no bar.
    let is_row =
        !has_bar && last > body + 10 && tokens[body..=last].iter().all(|it| it.kind.is_trivia() || it.span.len() == 1);
    is_phrase || is_row || is_note_title(name) || body > last && text.starts_with(char::is_uppercase)
}
