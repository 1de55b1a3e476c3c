//! `#` and `//` as terminals, where a comment would swallow part of a rule.

use super::findings::Findings;
use super::scene::Scene;
use crate::convention::Convention::Punctuation;
use crate::native::chunk::Chunk;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::placed::Placed;
use crate::scanner::{is_word, run};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    for (chunk, _) in scene.remarkable_rules().filter(|(chunk, _)| chunk.has(Raw::Comment)) {
        before_names(scene, chunk, findings);
        hashes(scene, chunk, findings);
        block_around_name(scene, chunk, findings);
        floor_division(scene, chunk, findings);
    }
}

/// Each comment, after the token that stands before it. Spans are in the file.
fn comments(chunk: &Placed<Chunk>) -> impl Iterator<Item = (RawToken, RawToken)> {
    let solid =
        || chunk.tokens.iter().filter(|token| token.kind != Raw::Space).map(|token| token.shifted(chunk.offset));
    solid().zip(solid().skip(1)).filter(|(_, token)| token.kind == Raw::Comment)
}

/// The `#` of `| #include <file>` or of `<body> ## | <head>`, which as a comment would swallow part of the rule.
fn hashes(scene: &Scene, chunk: &Placed<Chunk>, findings: &mut Findings) {
    const DIRECTIVES: [&str; 7] = ["include", "define", "ifdef", "ifndef", "pragma", "import", "undef"];
    for (before, comment) in comments(chunk) {
        let text = &scene.text[comment.span];
        let rest = text.trim_start_matches('#');
        if rest.len() == text.len() || before.kind.is_trivia() || !findings.is_free(comment.span) {
            continue;
        }
        let sign = Span::new(0, text.len() - rest.len()).shifted(comment.span.start);
        let begins_alternative = matches!(before.kind, Raw::Arrow | Raw::Bar);
        if begins_alternative && DIRECTIVES.contains(&&rest[..run(rest, is_word)]) {
            for directive in text.split('|').map(str::trim_start).filter(|it| it.starts_with('#')) {
                findings.mark(Punctuation, scene.span_of(&directive[..1 + run(&directive[1..], is_word)]), Mark::Name);
            }
        } else if !scene.mostly_quotes()
            && (begins_alternative && rest.starts_with(['[', '(', '{', '!'])
                || sign.len() > 1 && rest.trim_start().starts_with('|'))
        {
            findings.mark(Punctuation, sign, Mark::Terminal);
        }
    }
}

/// `<comment> ::= /* <text> */`
fn block_around_name(scene: &Scene, chunk: &Placed<Chunk>, findings: &mut Findings) {
    for (_, comment) in comments(chunk).filter(|(before, _)| matches!(before.kind, Raw::Arrow | Raw::Bar)) {
        let text = &scene.text[comment.span];
        let inner = text
            .strip_prefix("/*")
            .and_then(|it| it.strip_suffix("*/"))
            .map(|it| it.trim_matches([' ', '{', '}', '*']));
        let name = inner.and_then(|it| it.strip_prefix('<')?.strip_suffix('>'));
        if name.is_some_and(|name| scene.is_rule(name) && !name.contains("empty")) && !scene.mostly_quotes() {
            for sign in [&text[..2], &text[text.len() - 2..]] {
                findings.mark(Punctuation, scene.span_of(sign), Mark::Terminal);
            }
        }
    }
}

/// The `#` of `<colour> ::= # <digit> <digit>`.
fn before_names(scene: &Scene, chunk: &Placed<Chunk>, findings: &mut Findings) {
    for three in chunk.tokens.windows(3).filter(|_| !scene.mostly_quotes()) {
        let span = three[2].span.shifted(chunk.offset);
        let sign = ["#", "//"].into_iter().find(|sign| scene.text[span].starts_with(sign));
        if let ((Raw::Arrow | Raw::Bar, Raw::Space, Raw::Comment), Some(sign)) =
            ((three[0].kind, three[1].kind, three[2].kind), sign)
            && let Some((name, _)) = scene.text[span][sign.len()..]
                .trim_start_matches([' ', '{', '[', '('])
                .strip_prefix('<')
                .and_then(|it| it.split_once('>'))
            && (scene.is_rule(name) || three[0].kind == Raw::Arrow && scene.text[span].matches('<').count() > 1)
        {
            let sign = Span::new(0, sign.len()).shifted(span.start);
            if findings.is_free(span) {
                findings.mark(Punctuation, sign, Mark::Terminal);
            }
        }
    }
}

/// The `//` of `op -> * | / | //`, with nothing or a bar after it.
fn floor_division(scene: &Scene, chunk: &Placed<Chunk>, findings: &mut Findings) {
    if !chunk.has(Raw::Punct('/')) {
        return;
    }
    for (_, RawToken { span, .. }) in comments(chunk).filter(|(before, _)| before.kind == Raw::Bar) {
        if scene.text[span]
            .strip_prefix("//")
            .map(str::trim)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('|'))
        {
            findings.mark(Punctuation, Span::new(0, 2).shifted(span.start), Mark::Terminal);
        }
    }
}
