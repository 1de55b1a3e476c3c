//! Square brackets that hold a class of characters, though the lexer saw no range in them.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Patterns;
use crate::native::chunk::Head;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::scanner::{inside, is_space, is_word, line_len, quoted_len};

/// The names of rules that nobody makes optional.
const NAMES_OF_SETS: [&str; 9] = ["digit", "letter", "char", "character", "alpha", "op", "operator", "digito", "letra"];

/// `digit = [0 1 2]` or `operator = ["+" | "-"]`. Says whether it is one.
pub(super) fn mark_named_set(scene: &Scene, head: &Head, body: &[RawToken], findings: &mut Findings) -> bool {
    let [open, inner @ .., close] = body else { return false };
    let name = head.name.key.to_lowercase();
    let is_member =
        |token: &RawToken| !scene.names_rule(*token) && !matches!(token.kind, Raw::Punct('[' | ']') | Raw::Angled);
    let is_set = (open.kind, close.kind) == (Raw::Punct('['), Raw::Punct(']'))
        && inner.len() > 2
        && inner.iter().all(is_member)
        && !name.contains("opt")
        && NAMES_OF_SETS.iter().any(|set| name.ends_with(set) && (*set != "op" || !name.ends_with("oop")));
    if !is_set {
        return false;
    }
    let span = open.span.to(close.span);
    match inner.iter().any(|token| token.kind == Raw::Bar) {
        true => [open, close].into_iter().for_each(|it| findings.mark(Patterns, it.span, Mark::Operator)),
        false => findings.mark(Patterns, span, Mark::Pattern),
    }
    let doubt = Problem::doubt(span, "Read these brackets as a set of which one stands, not as an option.");
    findings.remark(Guess::Set, doubt);
    true
}

/// A class that has no range to give it away: `[ \t]`, `[+-]`, `[0..9]`.
pub(super) fn class_len(scene: &Scene, rest: &str) -> Option<usize> {
    let line = &rest[..line_len(rest)];
    if line.starts_with("[[:") || line.starts_with("[^[:") {
        return line.match_indices(']').map(|(at, _)| at + 1).find(|&len| !line[..len].ends_with(":]"));
    }
    let first_close = line[1..].find(']')? + 2;
    let escaped = quoted_len(line, |c| c == ']').filter(|&len| !line[first_close.min(len)..len].contains(is_space));
    let len = escaped.unwrap_or(first_close);
    let content = inside(&line[..len]);
    let is_repeated = line[len..].starts_with(['*', '+', '?']);
    let is_quoted = |quote: char| content.matches(quote).count() > 1;
    if is_row_of_characters(scene, content) {
        return Some(len);
    }
    if is_quoted('\'') || is_quoted('"') || content.is_empty() || content.contains('<') && content.contains(is_word) {
        return None;
    }
    let has_words = content.split(|c| !is_word(c)).any(|word| word.len() > 2 && scene.is_rule(word));
    let is_marks = content.chars().all(|c| c.is_ascii_punctuation() && !"|[".contains(c));
    let quotes = scene.survey.has(Clue::Literal) || scene.survey.has(Clue::Class);
    // Beside `{ digit }`, the `[-]` of a number is an option.
    let is_marks = is_marks && (content.len() > 1 || is_repeated || !scene.survey.has(Clue::BareBrace));
    let is_dotted = content.split("..").count() > 1
        && !content.contains(is_space)
        && content
            .split(['.', ','])
            .all(|part| part.len() <= 2 && part.bytes().all(|byte| byte.is_ascii_alphanumeric()))
        && content.starts_with(['0', '1', 'a', 'A']);
    let is_class = content.contains('\\') && !has_words
        || is_dotted
        || matches!(content, "+-" | "-+")
        || content.len() > 5 && content.as_bytes()[..6].is_sorted_by(|&a, &b| a.checked_add(1) == Some(b))
        || content.split('|').all(|part| matches!(part.trim(), "a-z" | "A-Z" | "0-9" | "1-9" | "_"))
            && content.contains('-')
        || content == " " && is_repeated && quotes
        || is_marks
            && (is_repeated || quotes && (content.len() > 1 && !content.contains('.') || scene.mostly_quotes()))
        || is_row_of_ranges(scene, content)
        || matches!(content.as_bytes(), [one, other] if one != other && one.eq_ignore_ascii_case(other))
            && !scene.has_short_heads();
    is_class.then_some(len)
}

/// What is in `["a"-"z", "_"]` or `[a|b|c]`, in a file that has postfix operators and so needs no brackets for options.
fn is_row_of_characters(scene: &Scene, content: &str) -> bool {
    let is_character = |text: &str| text.trim_start_matches('\\').chars().count() == 1;
    let is_row = match content.chars().next().filter(|c| matches!(c, '"' | '\'')) {
        Some(quote) => {
            let joints = || content.split(quote).step_by(2).map(str::trim);
            let is_range = |joint: &str| matches!(joint, "-" | ".." | "...");
            content.split(quote).skip(1).step_by(2).all(is_character)
                && joints().all(|joint| matches!(joint, "" | "," | "|") || is_range(joint))
                && joints().any(is_range)
        }
        None => content.split('|').count() > 2 && content.split('|').all(|it| is_character(it) && !scene.is_rule(it)),
    };
    is_row && scene.survey.has(Clue::RepeatedGroup) && !scene.survey.has(Clue::BareBrace)
}

/// `A-z`, `а-яё` or `!-~`: ranges that are not from digit to digit, or between Latin letters of one case.
fn is_row_of_ranges(scene: &Scene, content: &str) -> bool {
    let is_end = |end: &str| end.chars().count() == 1 && !scene.is_rule(end);
    let parts = Vec::from_iter(content.split('-'));
    let is_short = |part: &&str| (1..=3).contains(&part.chars().count());
    parts.len() > 1
        && is_end(parts[0])
        && parts.iter().all(is_short)
        && !content[parts[0].len()..].contains(is_space)
        && !scene.is_rule(parts[1])
}
