//! Quotes that stand for themselves.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::{Scene, alternatives};
use crate::convention::Convention::{Punctuation, Signs};
use crate::native::evidence::Clue::{AngledHead, BarePunctuation, Literal};
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::{angled_len, is_quote};
use crate::problem::Problem;
use crate::scanner::{inside, line_len};
use crate::span::Span;

/// The quotes of `sign -> + | " | - | '`. The lexer has paired them up wrongly, so this goes by the text.
pub(super) fn mark_in_lists(scene: &Scene, findings: &mut Findings) {
    const MIN_OTHER_SIGNS: usize = 3;
    const MAX_LINE_BYTES: usize = 2000;
    let is_any_quote = |c: char| is_quote(c) || c == '`';
    for (chunk, head) in scene.remarkable_rules().filter(|(_, head)| head.evidence.has(BarePunctuation)) {
        let body = chunk.tokens[head.body - 1].span.end + chunk.offset;
        for line in scene.lines(chunk).iter().filter(|line| line.has(Raw::Bar) || line.last() == Raw::Unclosed) {
            let start = line.span.start.max(body) as usize;
            let text = &scene.marked[start..];
            let text = &text[..line_len(text)];
            if text.len() > MAX_LINE_BYTES {
                continue;
            }
            let signs = text.split('|').map(str::trim).filter(|part| part.chars().count() == 1);
            if signs.clone().filter(|sign| !sign.contains(|c: char| c.is_alphanumeric() || is_any_quote(c))).count()
                < MIN_OTHER_SIGNS
            {
                continue;
            }
            for quote in
                signs.filter(|sign| sign.starts_with(is_any_quote) && !text.contains(&format!("{sign}|{sign}")))
            {
                let at = quote.as_ptr().addr() - scene.marked.as_ptr().addr();
                findings.mark(Punctuation, Span::new(at, at + quote.len()), Mark::Terminal);
            }
        }
    }
}

pub(super) fn mark_in_body(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    lone_quotes(scene, body, findings);
    doubled_quotes(scene, body, findings);
}

/// `<string> ::= "<text>"`, where `<text>` is a rule and no tag of HTML.
pub(super) fn mark_around_rules(scene: &Scene, findings: &mut Findings) {
    if !scene.survey.has(AngledHead) || !scene.mostly_quotes() || scene.text.contains("</") {
        return;
    }
    for (chunk, head) in scene.remarkable_rules() {
        for alternative in alternatives(&scene.body(chunk, head)) {
            let &[RawToken { kind: Raw::Literal, span }] = alternative else { continue };
            let name = inside(&scene.text[span]).trim_matches([' ', '{', '}', '*', '+']);
            let key = name.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
            if key.is_some_and(|key| key != head.name.key && scene.is_rule(key))
                && scene.text[span].starts_with(['"', '\''])
            {
                for quote in [span.start, span.end - 1] {
                    findings.mark(Signs, Span::new(0, 1).shifted(quote), Mark::Terminal);
                }
                let message = format!("Read this as the rule `{name}` between two quotes, not as one literal.");
                findings.remark(Guess::QuoteAsTerminal, Problem::doubt(span, message));
            }
        }
    }
}

/// The `""` on both sides of `"" text ""`, where an empty string would add nothing.
fn doubled_quotes(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    let is_doubled = |token: &&RawToken| token.kind == Raw::Literal && token.span.len() == 2;
    for alternative in alternatives(body) {
        let [open, close] = Vec::from_iter(alternative.iter().filter(is_doubled))[..] else { continue };
        let between = &scene.text[Span { start: open.span.end, end: close.span.start }];
        if between.contains(char::is_alphabetic) && !between.contains(['"', '\'']) {
            for quote in [open, close].map(|pair| Span::new(0, 1).shifted(pair.span.start)) {
                findings.mark(Signs, quote, Mark::Comment);
                findings.mark(Signs, quote.shifted(1), Mark::Terminal);
            }
            let message = format!(
                "Read `{}` as one quote, since an empty string would add nothing here.",
                &scene.text[open.span]
            );
            findings.remark(Guess::QuoteAsTerminal, Problem::doubt(open.span, message));
        }
    }
}

/// The quotes of `char -> ' letter '`.
fn lone_quotes(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    if scene.mostly_quotes() || !scene.survey.has(BarePunctuation) && !scene.survey.has(AngledHead) {
        return;
    }
    for token in body {
        let text = &scene.text[token.span];
        let Some(inner) = text.strip_prefix(['"', '\'']) else { continue };
        let quote = |at: u32| Span::new(0, 1).shifted(at);
        if token.kind == Raw::Unclosed
            && inner.chars().next().is_none_or(|c| c.is_whitespace() || c == '<' && !scene.survey.has(Literal))
        {
            findings.mark(Punctuation, quote(token.span.start), Mark::Terminal);
        } else if token.kind == Raw::Literal
            && let Some(words) = inner.strip_suffix(['"', '\''])
            && (words.starts_with(' ') && words.ends_with(' ') || words.starts_with('<'))
            && words.split_whitespace().any(|word| {
                scene.is_rule(word.trim_matches(['<', '>', '*', '+', '{', '}'])) || is_angled_name(scene, word)
            })
        {
            findings.mark(Punctuation, quote(token.span.start), Mark::Terminal);
            findings.mark(Punctuation, quote(token.span.end - 1), Mark::Terminal);
        }
    }
}

fn is_angled_name(scene: &Scene, word: &str) -> bool {
    scene.survey.has(AngledHead) && angled_len(word, false) == Some(word.len())
}
