//! Regular expressions, classes and descriptions in words, each of which is one terminal.

use super::classes::{class_len, mark_named_set};
use super::findings::Findings;
use super::guess::Guess;
use super::scene::{Scene, alternatives};
use super::words::{WORDS_FOR_NOTHING, begins_description, is_among};
use super::{enumerations, negations, ranges};
use crate::convention::Convention::Patterns;
use crate::native::chunk::{Chunk, Head};
use crate::native::evidence::Clue;
use crate::native::lexer::{Lexer, Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::{empty_spelling, is_empty_word};
use crate::placed::Placed;
use crate::problem::Problem;
use crate::rule::Form;
use crate::scanner::{Scanner, has_blank_line, inside, is_space, is_word, line_len, quoted_len, run};
use crate::span::Span;

/// No pattern is looked for further, so that a long line costs no more than its length.
const MAX_BYTES: usize = 400;
const LEXICAL_WORDS: &str = "character characters char chars letter letters digit digits unicode ascii regex";
const TOKEN_WORDS: &str = "integer number identifier literal token terminal lexer scanner todo tbd fixme";

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let scanner = Scanner::marked(scene.marked, scene.text);
    for (chunk, head) in scene.remarkable_rules() {
        if let Some(span) = pattern_of_comments(scene, chunk, head) {
            findings.mark(Patterns, span, Mark::Pattern);
            continue;
        }
        let mut body = scene.body(chunk, head);
        body.extend(last_regex_after_hash(scene, chunk, &body));
        let Some(whole) = body.first().zip(body.last()).map(|(first, last)| first.span.to(last.span)) else {
            described_in_comment(scene, chunk, head, findings);
            continue;
        };
        if enumerations::mark(scene, &body, findings) {
            continue;
        }
        let inner = embedded(scene, &scanner, chunk, whole);
        if inner.first().is_none_or(|&(span, _)| span != whole) && is_regex_body(scene, head, &body, whole, &inner) {
            findings.mark(Patterns, whole, Mark::Pattern);
            continue;
        }
        if inner.is_empty() && mark_named_set(scene, head, &body, findings) {
            continue;
        }
        inner.into_iter().for_each(|(span, mark)| findings.mark(Patterns, span, mark));
        if scene.mostly_quotes() && body[0].kind != Raw::Punct('?') {
            negations::mark(scene, &body, findings);
        }
        let descriptions = alternatives(&body).filter_map(|tokens| description(scene, head, tokens));
        for span in descriptions.chain(ranges::in_body(scene, &body)) {
            if findings.is_free(span) || span == whole {
                findings.mark(Patterns, span, Mark::Pattern);
            }
        }
    }
}

/// Instaparse's `#'[a-z]+'` at the end of a rule, where the lexer saw a comment.
fn last_regex_after_hash(scene: &Scene, chunk: &Placed<Chunk>, body: &[RawToken]) -> Option<RawToken> {
    let comments =
        chunk.tokens.iter().filter(|token| token.kind == Raw::Comment).map(|it| it.span.shifted(chunk.offset));
    let is_last = |span: &Span| body.last().is_none_or(|last| last.span.end <= span.start);
    let is_regex = |span: &Span| scene.column(span.start) > 0 && prefixed_len(scene, &scene.text[*span]).is_some();
    let span = comments.filter(is_last).rfind(is_regex)?;
    Some(RawToken { kind: Raw::Pattern, span: scene.span_of(scene.text[span].trim_end()) })
}

/// The body of `COMMENT -> //.*`, which is no comment itself.
fn pattern_of_comments(scene: &Scene, chunk: &Placed<Chunk>, head: &Head) -> Option<Span> {
    let first = chunk.tokens[head.body..].iter().find(|token| token.kind != Raw::Space)?;
    let start = first.span.start + chunk.offset;
    let text = scene.text[first.span.shifted(chunk.offset)].trim_end();
    let is_regex = ["//", "#"]
        .iter()
        .filter_map(|sign| text.strip_prefix(sign))
        .any(|rest| rest.starts_with(['.', '[', '(']) && rest.contains('*'));
    (first.kind == Raw::Comment && is_regex).then(|| Span::new(0, text.len()).shifted(start))
}

/// `glyph = /* any printable character */ .`
fn described_in_comment(scene: &Scene, chunk: &Placed<Chunk>, head: &Head, findings: &mut Findings) {
    let Some(comment) = chunk.tokens[head.body..].iter().find(|token| token.kind != Raw::Space) else { return };
    let span = comment.span.shifted(chunk.offset);
    let words = scene.text[span].trim_matches(|c: char| !is_word(c));
    let has = |known: &str| words.split(|c| !is_word(c)).any(|word| is_among(word, known));
    let is_token = head.name.key.len() > 2
        && !head.name.key.contains(char::is_lowercase)
        && !is_among(&head.name.key, WORDS_FOR_NOTHING);
    let is_described = begins_description(words)
        || has(LEXICAL_WORDS)
        || has(TOKEN_WORDS)
        || is_token && scene.survey.has(Clue::Literal);
    if comment.kind == Raw::Comment && is_described && !has(WORDS_FOR_NOTHING) {
        findings.mark(Patterns, span, Mark::Pattern);
        let doubt = Problem::doubt(span, "Read this comment as the description of a terminal, not as an empty rule.");
        findings.remark(Guess::Description, doubt);
    }
}

/// The patterns among a body's symbols. It is lexed again, since a pattern may hold quotes.
fn embedded(scene: &Scene, scanner: &Scanner, chunk: &Placed<Chunk>, body: Span) -> Vec<(Span, Mark)> {
    let mut lexer = Lexer::new(scanner, chunk.offset as usize, false);
    lexer.at = body.start as usize;
    lexer.tokens.push(RawToken { kind: Raw::Arrow, span: Span::at(body.start - chunk.offset) });
    // What was taken for a comment may be the rest of a pattern, as in `[!#]`.
    let end = body.end as usize + line_len(&scene.marked[body.end as usize..]);
    let (mut found, mut before) = (Vec::new(), Raw::Arrow);
    while lexer.at < body.end as usize {
        let (start, (kind, len)) = (lexer.at, lexer.peek());
        let rest = &scene.marked[start..scene.marked.floor_char_boundary((start + MAX_BYTES).min(end))];
        let is_opening = matches!(before, Raw::Arrow | Raw::Bar | Raw::Punct(',' | '(' | '[' | '{'));
        let stands_free = is_opening || scene.is_spaced_before(Span::at(start as u32));
        let pattern = match rest.chars().next() {
            _ if kind.is_trivia() && !rest.starts_with("#\"") && !rest.starts_with("#'") => None,
            Some('r' | '~' | '#') if stands_free => prefixed_len(scene, rest),
            Some('/') if stands_free => slashed_len(scene, rest, before == Raw::Arrow),
            Some('^') if stands_free && rest[1..].starts_with("\\\"") && scene.mostly_quotes() => Some(3),
            Some('\\') if stands_free && rest[1..].starts_with(['"', '\'']) && scene.mostly_quotes() => Some(2),
            Some('*') if stands_free => emphasised_len(scene, rest),
            Some('^') if before == Raw::Arrow => anchored_len(rest),
            Some('[') => class_len(scene, rest).filter(|&class| kind != Raw::Class || class != len),
            Some('<' | '⟨') => angled_prose_len(scene, rest, is_opening),
            Some('?') if stands_free => special_len(scene, rest, is_opening),
            _ => None,
        };
        found.extend(pattern.map(|len| (Span::new(start, start + len), Mark::Pattern)));
        let (kind, len) = pattern.map_or((kind, len), |len| (Raw::Class, len));
        lexer.push(kind, len);
        before = if kind.is_trivia() { before } else { kind };
        // In `[0-9]+` the `+` is an operator, whatever it is in the rest of the file.
        let repeats = kind == Raw::Class && lexer.rest().starts_with(['*', '+', '?']);
        if repeats
            && (scene.survey.has(Clue::NothingToRepeat) || scene.survey.has(Clue::Infix))
            && !scene.mostly_quotes()
        {
            found.push((Span::new(lexer.at, lexer.at + 1), Mark::Operator));
        }
    }
    found
}

/// `r"[a-z]+"`, `~"…"` or `#'…'`.
fn prefixed_len(scene: &Scene, rest: &str) -> Option<usize> {
    let prefix = ["regex", "~r", "re", "r", "~", "#"].into_iter().find(|prefix| rest.starts_with(prefix))?;
    let quote = rest[prefix.len()..].chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let len = prefix.len() + quoted_len(&rest[prefix.len()..], |c| c == quote)?;
    let is_regex = rest[..len].contains(['[', '\\'])
        || prefix == "#" && rest[..len].contains(['.', '+', '*', '|'])
        || quote == '"' && prefix.contains('r');
    (is_regex && !scene.is_rule(prefix)).then_some(len)
}

/// `/[0-9]+/`
fn slashed_len(scene: &Scene, rest: &str, begins_body: bool) -> Option<usize> {
    let in_class = std::cell::Cell::new(false);
    let len = quoted_len(rest, |c| {
        in_class.set(c == '[' || in_class.get() && c != ']');
        c == '/' && !in_class.get()
    })?;
    let content = inside(&rest[..len]);
    let len = len + run(&rest[len..], |c| "gimsux".contains(c));
    let is_ended = rest[len..].chars().next().is_none_or(|c| c.is_whitespace() || ";,|)]}*+?".contains(c));
    let is_whole = begins_body
        && rest[len..].trim_matches([' ', ';', '.']).is_empty()
        && scene.survey.has(Clue::Literal)
        && !content.contains(is_space);
    let is_regex = content.contains(['[', '\\']) || is_whole;
    (is_regex && is_ended && !content.starts_with(is_space) && !content.ends_with(is_space)).then_some(len)
}

/// `*an integer*`, as Markdown sets it in italics.
fn emphasised_len(scene: &Scene, rest: &str) -> Option<usize> {
    let words = &rest[1..1 + run(&rest[1..], |c| is_word(c) || c == ' ')];
    let after = rest[1 + words.len()..].strip_prefix('*')?;
    let is_prose = words.len() > 2 && words.trim() == words && !words.split(' ').any(|word| scene.is_rule(word));
    let is_ended = after.chars().next().is_none_or(char::is_whitespace);
    (is_prose && is_ended && empty_spelling(words).is_none() && !is_empty_word(words)).then_some(words.len() + 2)
}

/// `^[a-z]+$`, as a whole body.
fn anchored_len(rest: &str) -> Option<usize> {
    let line = rest[..line_len(rest)].trim_end();
    (line.ends_with('$') && line.contains(['[', '\\']) && !line.contains(is_space)).then_some(line.len())
}

/// `<any character but a quote>`
fn angled_prose_len(scene: &Scene, rest: &str, is_opening: bool) -> Option<usize> {
    let opener = rest.chars().next()?.len_utf8();
    let mut closers = rest.match_indices(['>', '⟩']).filter(|&(at, _)| {
        !rest[..at].ends_with(['\'', '"']) || !rest[at..].starts_with(">'") && !rest[at..].starts_with(">\"")
    });
    let (at, closer) = closers.next()?;
    let content = &rest[opener..at];
    let words = content.split_whitespace().count();
    let is_name = crate::native::spelling::angled_len(rest, false).is_some();
    let is_prose = begins_description(content)
        && words > 1 + usize::from(is_name && scene.survey.has(Clue::AngledHead))
        || words > 3 && is_opening && !is_name && !content.contains('|');
    let is_plain = content.starts_with(char::is_alphabetic) && !has_blank_line(content) && !content.contains(" <");
    (is_prose && is_plain && !scene.is_rule(&crate::native::spelling::key(content))).then_some(at + closer.len())
}

/// ISO's `? any text ?`, in a file where the reader would not take it.
fn special_len(scene: &Scene, rest: &str, is_opening: bool) -> Option<usize> {
    let mut closers = rest.match_indices('?').skip(1).filter(|&(at, _)| !rest[..at].ends_with(['"', '\'']));
    let len = closers.next()?.0 + 1;
    let content = inside(&rest[..len]).trim();
    let first = &content[..run(content, is_word)];
    // `? [0-9]+ ?`
    let is_set_off = is_opening && rest.starts_with("? ") && rest[..len].ends_with(" ?") && !content.contains(is_space);
    let is_prose = (!first.is_empty() || is_set_off) && !scene.is_rule(first) && !content.contains(['\n', '\r']);
    let is_described = begins_description(content) && content.contains(' ');
    let is_known =
        scene.survey.has(Clue::Comma) && scene.arrow == Some("=") && content.chars().all(|c| is_word(c) || c == ' ');
    (is_prose && !is_known && (is_opening && scene.survey.has(Clue::Literal) || is_described)).then_some(len)
}

/// An alternative such as `any character except a quote`, in a file that would have marked its symbols.
fn description(scene: &Scene, head: &Head, tokens: &[RawToken]) -> Option<Span> {
    let span = tokens.first()?.span.to(tokens.last()?.span);
    let words = Vec::from_iter(tokens.iter().take_while(|token| token.kind == Raw::Word));
    let marks_symbols = scene.mostly_quotes() || head.name.form == Form::Angled;
    let is_lexical = words.iter().any(|word| is_among(&scene.text[word.span], LEXICAL_WORDS));
    let is_prose = words.len() > 1 && begins_description(&scene.text[span]) && !scene.names_rule(*words[0]);
    let is_unknown = words.iter().filter(|word| !scene.names_rule(***word) && word.span.len() > 1).count() > 1;
    (is_prose && is_unknown && marks_symbols && (is_lexical || scene.mostly_quotes())).then_some(span)
}

/// `-?[0-9]+(\.[0-9]+)?`: a body that uses no rule, and that cannot be read as symbols and operators.
fn is_regex_body(scene: &Scene, head: &Head, body: &[RawToken], whole: Span, inner: &[(Span, Mark)]) -> bool {
    let is_inner =
        |token: &RawToken| inner.iter().any(|&(span, mark)| mark == Mark::Pattern && span.contains(token.span));
    if body.len() > MAX_BYTES || body.len() == 1 && body[0].kind != Raw::Unclosed {
        return false;
    }
    let (text, outer) = (&scene.text[whole], Vec::from_iter(body.iter().filter(|token| !is_inner(token))));
    let has = |is_wanted: fn(Raw) -> bool| outer.iter().any(|token| is_wanted(token.kind));
    let has_class = has(|kind| kind == Raw::Class) || outer.len() < body.len() || text.contains("[^");
    let has_escape = text.match_indices('\\').any(|(at, _)| text[at + 1..].starts_with(['d', 'w', 's', '.']));
    let is_regex =
        has_class || has_escape || text.contains(".*") || ["a-z", "A-Z", "0-9"].iter().any(|it| text.contains(it));
    let has_terminals = has(|kind| {
        matches!(kind, Raw::Unclosed | Raw::Action) || matches!(kind, Raw::Punct(mark) if !"()[]{}*+?,".contains(mark))
    });
    let is_counted = text.match_indices('{').any(|(at, _)| text[at + 1..].starts_with(|c: char| c.is_ascii_digit()));
    let groups_in_plain_file = has(|kind| kind == Raw::Punct('('))
        && !scene.survey.has(Clue::Literal)
        && scene.survey.has(Clue::BarePunctuation);
    let uses_rule = outer.iter().any(|&&token| {
        (token.span.len() > 1 || scene.has_short_heads() && scene.is_spaced_before(token.span))
            && scene.names_rule(token)
            || token.kind == Raw::Angled && head.name.form == Form::Angled
    });
    let mut depth = 0;
    let is_barred = outer.iter().any(|token| {
        depth += i32::from(token.kind == Raw::Punct('(')) - i32::from(token.kind == Raw::Punct(')'));
        depth == 0 && token.kind == Raw::Bar && scene.is_spaced_before(token.span) && scene.is_spaced_after(token.span)
    });
    let is_quoted = has(|kind| kind == Raw::Literal)
        && text.contains(' ')
        && !has(|kind| matches!(kind, Raw::Unclosed | Raw::Punct('\\')));
    is_regex
        && (has_terminals || is_counted || groups_in_plain_file)
        && !uses_rule
        && !is_barred
        && !is_quoted
        && !text.contains(['\n', '\r'])
}
