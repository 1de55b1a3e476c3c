//! Other postfix operators than `*`, `+` and `?`: `args_opt`, `digit{1,3}` and `item...`.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Suffixes;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::{OPTION_SUFFIXES, bounds};
use crate::problem::Problem;
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    // Where other such names have rules, a missing one is still to be written.
    let has_options = scene.survey.has(Clue::OptionName) && !scene.survey.has(Clue::OptionHead);
    let rules = match has_options {
        true => Vec::from_iter(
            scene.survey.heads().filter(|(chunk, it)| chunk.is_remarkable || it.evidence.has(Clue::OptionName)),
        ),
        false => Vec::from_iter(scene.remarkable_rules()),
    };
    for (chunk, head) in rules {
        let body = scene.body(chunk, head);
        for (at, &token) in body.iter().enumerate() {
            let is_operand = token.kind.is_symbol() || matches!(token.kind, Raw::Punct(')' | ']'));
            let (span, meaning) = if let Some(span) = has_options.then(|| option(scene, token)).flatten() {
                (span, Some("may be left out"))
            } else if let Some(span) = count(scene, token).filter(|_| is_operand) {
                (span, None)
            } else if let Some(span) = raised(scene, token).filter(|_| is_operand) {
                (span, None)
            } else if let Some(span) = dots(scene, token, &body[at + 1..]).filter(|_| is_operand) {
                (span, Some("stands once or more"))
            } else {
                continue;
            };
            findings.mark(Suffixes, span, Mark::Operator);
            if let Some(meaning) = meaning {
                let message = format!("Read `{}` as saying that what is before it {meaning}.", &scene.text[span]);
                findings.remark(Guess::Suffix, Problem::doubt(span, message));
            }
        }
    }
}

/// The `opt` of language standards, in or after a name.
fn option(scene: &Scene, token: RawToken) -> Option<Span> {
    let (word, after) = (&scene.text[token.span], &scene.text[token.span.end as usize..]);
    if let Some(suffix) = OPTION_SUFFIXES.into_iter().find(|it| it.ends_with([')', ']']) && after.starts_with(it)) {
        let is_free = token.kind.is_symbol() && !scene.is_rule("opt");
        return is_free.then(|| Span::new(0, suffix.len()).shifted(token.span.end));
    }
    let stem = OPTION_SUFFIXES.into_iter().find_map(|suffix| word.strip_suffix(suffix))?;
    let is_suffixed = token.kind == Raw::Word && stem.len() > 2 && scene.is_rule(stem) && !scene.is_rule(word);
    is_suffixed.then(|| Span::new(stem.len(), word.len()).shifted(token.span.start))
}

fn count(scene: &Scene, operand: RawToken) -> Option<Span> {
    let after = &scene.text[operand.span.end as usize..];
    let len = 1 + after.bytes().take(12).position(|byte| byte == b'}').filter(|_| after.starts_with('{'))?;
    let is_meant = scene.survey.has(Clue::Literal) || scene.survey.has(Clue::Class) || scene.names_rule(operand);
    (bounds(&after[..len]).is_some() && is_meant && !scene.has_short_heads())
        .then(|| Span::new(0, len).shifted(operand.span.end))
}

/// nearley's `:*`, TeX's `^*` and a raised `⁺`, in a file that marks its terminals or its rules.
fn raised(scene: &Scene, operand: RawToken) -> Option<Span> {
    let after = &scene.text[operand.span.end as usize..];
    let suffix = [":*", ":+", ":?", "^*", "^+", "^?", "⁺", "∗"].into_iter().find(|suffix| after.starts_with(suffix))?;
    let span = scene.span_of(&after[..suffix.len()]);
    let is_marked = scene.survey.has(Clue::Literal) || !suffix.starts_with(':') && operand.kind == Raw::Angled;
    (is_marked && (suffix != "∗" || scene.is_spaced_after(span))).then_some(span)
}

/// Dots that touch an operand, and that no upper end of a range follows.
fn dots(scene: &Scene, operand: RawToken, rest: &[RawToken]) -> Option<Span> {
    let after = &scene.text[operand.span.end as usize..];
    let dots = ["...", "…"].into_iter().find(|dots| after.starts_with(dots))?;
    let next = rest.get(dots.chars().count()).map(|next| next.kind);
    let is_range = operand.kind == Raw::Literal && next == Some(Raw::Literal) || next == Some(Raw::Punct('.'));
    ((scene.mostly_quotes() || matches!(operand.kind, Raw::Angled | Raw::Punct(']'))) && !is_range)
        .then(|| Span::new(0, dots.len()).shifted(operand.span.end))
}
