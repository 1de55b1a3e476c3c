//! Words with a sign in them that are one terminal: `left-paren`, `Token::If`, `:sharp`, `0.25`.

use std::collections::{BTreeMap, BTreeSet};

use super::findings::Findings;
use super::scene::Scene;
use crate::convention::Convention::{Names, Punctuation};
use crate::native::evidence::Clue::{AngledHead, HyphenatedHead, SpacedWords};
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let mut by_prefix: BTreeMap<&str, Vec<(Span, Span)>> = BTreeMap::new();
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        hyphenated_words(scene, &body, findings);
        typed_tokens(scene, &body, findings);
        decimals(scene, &body, findings);
        dotted_paths(scene, &body, findings);
        control_characters(scene, &body, findings);
        digits_before_rules(scene, &body, findings);
        for (prefix, name) in (0..body.len()).filter_map(|at| prefixed_name(scene, &body[at..])) {
            by_prefix.entry(&scene.text[prefix]).or_default().push((prefix, name));
        }
    }
    for names in by_prefix.into_values() {
        let distinct = BTreeSet::from_iter(names.iter().map(|&(_, name)| &scene.text[name]));
        let rules = distinct.iter().filter(|name| scene.is_rule(name)).count();
        let others = distinct.len() - rules;
        if rules > 2 && rules * 3 > scene.survey.rule_count && names[0].0.len() == 1 {
            // The `$` of `$Sum` only says that a rule is meant.
            names.into_iter().for_each(|(prefix, _)| findings.mark(Names, prefix, Mark::Comment));
        } else if others > 2 {
            // Only several names under one prefix show that it is no terminal of its own.
            let whole = names.into_iter().filter(|&(_, name)| others > 4 * rules || !scene.is_rule(&scene.text[name]));
            whole.for_each(|(prefix, name)| findings.mark(Punctuation, prefix.to(name), Mark::Name));
        }
    }
}

/// The `0` and `1` of `bits -> 0bits | 1bits`.
fn digits_before_rules(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for word in body.iter().filter(|token| token.kind == Raw::Word && !scene.has_short_heads()) {
        let name = scene.text[word.span].strip_prefix(|c: char| c.is_ascii_digit());
        if name.is_some_and(|name| name.len() > 2 && scene.is_rule(name)) && !scene.names_rule(*word) {
            findings.mark(Names, Span::new(0, 1).shifted(word.span.start), Mark::Name);
        }
    }
}

/// The two parts of `Token::If`, `Token.If`, `:sharp` or `$Sum`.
fn prefixed_name(scene: &Scene, tokens: &[RawToken]) -> Option<(Span, Span)> {
    let first = tokens[0];
    let prefix_tokens = match first.kind {
        Raw::Punct(':' | '@' | '%' | '$' | '\\' | '.')
            if scene.is_spaced_before(first.span)
                || scene.text[..first.span.start as usize].ends_with(['(', '[', '{', '|']) =>
        {
            1
        }
        Raw::Word if !scene.names_rule(first) => {
            let after = &scene.text[first.span.end as usize..];
            1 + ["::", "."].into_iter().find(|joint| after.starts_with(joint))?.len()
        }
        _ => return None,
    };
    let (name, prefix) = (*tokens.get(prefix_tokens)?, first.span.to(tokens[prefix_tokens - 1].span));
    let is_name = name.kind == Raw::Word && name.span.len() > 1;
    (is_name && name.span.start == prefix.end && !scene.has_short_heads()).then_some((prefix, name.span))
}

/// The terminal `left-paren`, in a file whose rules' names have no hyphens or are in angle brackets.
fn hyphenated_words(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    if scene.survey.has(HyphenatedHead) || !scene.survey.has(AngledHead) && !scene.survey.has(SpacedWords) {
        return;
    }
    let is_part = |token: &RawToken| token.kind == Raw::Punct('-') || token.kind == Raw::Word;
    for run in body.chunk_by(|a, b| is_part(a) && is_part(b) && a.span.end == b.span.start) {
        let span = run[0].span.to(run[run.len() - 1].span);
        let is_word = |part: &str| part.len() > 1 && part.starts_with(char::is_alphabetic);
        let mut words = run.iter().step_by(2);
        let is_difference = words.clone().all(|&word| scene.names_rule(word)) && !scene.survey.has(AngledHead)
            || words.all(|&word| scene.key(word) == scene.key(run[0]));
        if run.len() > 2 && scene.text[span].split('-').all(is_word) && !is_difference {
            findings.mark(Punctuation, span, Mark::Name);
        }
    }
}

/// `\n`, `\r` and `\t`, with no quotes.
fn control_characters(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for pair in body.windows(2).filter(|pair| pair[0].kind == Raw::Punct('\\') && !scene.names_rule(pair[1])) {
        let span = pair[0].span.to(pair[1].span);
        if matches!(&scene.text[span], "\\n" | "\\r" | "\\t") {
            findings.mark(Punctuation, span, Mark::Name);
        }
    }
}

/// `0.25`
fn decimals(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for three in body.windows(3).filter(|three| three[1].kind == Raw::Punct('.') && !scene.has_short_heads()) {
        let span = three[0].span.to(three[2].span);
        let is_weight = scene.text[..span.start as usize].ends_with('[');
        if three[0].kind == Raw::Word
            && !is_weight
            && scene.text[span].split('.').all(|part| part.parse::<u64>().is_ok())
        {
            findings.mark(Punctuation, span, Mark::Name);
        }
    }
}

/// `System.out.println`
fn dotted_paths(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for five in body.windows(5).filter(|five| five[1].kind == Raw::Punct('.') && five[3].kind == Raw::Punct('.')) {
        let span = five[0].span.to(five[4].span);
        let is_foreign = |&word: &RawToken| word.kind == Raw::Word && word.span.len() > 2 && !scene.names_rule(word);
        let is_path =
            scene.text[span].starts_with(char::is_uppercase) && !scene.text[span].contains(char::is_whitespace);
        if is_path && five.iter().step_by(2).all(is_foreign) {
            findings.mark(Names, span, Mark::Name);
        }
    }
}

/// `KEYWORD:IF`
fn typed_tokens(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for three in body.windows(3).filter(|three| three[1].kind == Raw::Punct(':')) {
        let span = three[0].span.to(three[2].span);
        if scene.text[three[0].span].eq_ignore_ascii_case("keyword")
            && three[2].kind == Raw::Word
            && !scene.text[span].contains(' ')
        {
            findings.mark(Punctuation, span, Mark::Name);
        }
    }
}
