//! Signs that are read otherwise than the lexer would, each by what stands around it.

use std::collections::{BTreeMap, BTreeSet};

use super::findings::Findings;
use super::guess::Guess;
use super::scene::{Scene, alternatives};
use super::{compounds, quotes};
use crate::convention::Convention::{Punctuation, Signs};
use crate::native::evidence::Clue::*;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::OPERATORS;
use crate::native::style;
use crate::problem::Problem;
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let has_groups = scene.has_groups();
    compounds::mark(scene, findings);
    own_terminator(scene, findings);
    escapes(scene, findings);
    joining_pluses(scene, findings);
    quotes::mark_around_rules(scene, findings);
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        quotes::mark_in_body(scene, &body, findings);
        iso_signs(scene, &body, findings);
        for span in body.windows(2).map(|pair| pair[0].span.to(pair[1].span)).filter(|&span| &scene.text[span] == "$$")
        {
            findings.mark(Punctuation, span, Mark::Terminal);
        }
        if !has_groups && scene.pinned_style.is_none() {
            exceptions(scene, &head.name.key, &body, findings);
        }
        let may_split = scene.pinned_style.is_none();
        for span in alternatives(&body).filter(|_| may_split).filter_map(|each| whole_operator(scene, each)) {
            findings.mark(Punctuation, span, Mark::Terminal);
        }
    }
}

/// `\(` and `\|`, where a backslash makes a terminal of an operator.
fn escapes(scene: &Scene, findings: &mut Findings) {
    let mut escaped = Vec::new();
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        let is_operator = |sign: Span| scene.text[sign.start as usize..].starts_with(|c| "()[]{}*+?|".contains(c));
        let is_escape = |pair: &&[RawToken]| {
            pair[0].kind == Raw::Punct('\\') && pair[0].span.end == pair[1].span.start && is_operator(pair[1].span)
        };
        escaped.extend(body.windows(2).filter(is_escape).map(|pair| pair[0].span));
    }
    // One alone may be the terminal `\` before a bar.
    let signs = BTreeSet::from_iter(escaped.iter().map(|span| scene.text.as_bytes()[span.end as usize]));
    for backslash in escaped.into_iter().filter(|_| signs.len() > 1) {
        findings.mark(Punctuation, backslash, Mark::Comment);
        findings.mark(Punctuation, backslash.shifted(1), Mark::Terminal);
    }
}

/// Signs such as `;;` or `#` with which nearly every rule ends.
fn own_terminator(scene: &Scene, findings: &mut Findings) {
    const MIN_RULES: usize = 5;
    let mut endings: BTreeMap<&str, Vec<Span>> = BTreeMap::new();
    for (chunk, head) in scene.remarkable_rules() {
        let end = (chunk.offset + head.evidence.end) as usize;
        let signs =
            &scene.text[scene.text[..end].trim_end_matches([';', ':', '=', '#', '$', '!', '@', '%', '~']).len()..end];
        let is_bare =
            chunk.tokens.iter().any(|it| it.span.end == head.evidence.end && matches!(it.kind, Raw::Punct(_)));
        if is_bare && !signs.is_empty() && signs != ";" {
            endings.entry(signs).or_default().push(Span::new(end - signs.len(), end));
        }
    }
    let is_many = |spans: &Vec<Span>| spans.len() >= MIN_RULES || spans.len() > 1 && &scene.text[spans[0]] == ";;";
    let is_usual = |spans: &Vec<Span>| is_many(spans) && spans.len() * 10 >= scene.survey.rule_count * 9;
    endings.into_values().filter(is_usual).flatten().for_each(|span| findings.mark(Punctuation, span, Mark::Comment));
}

/// The `++` or `+=` that begins an alternative, or a `$HOME` that is one.
fn whole_operator(scene: &Scene, tokens: &[RawToken]) -> Option<Span> {
    let span = tokens.first()?.span.to(tokens.last()?.span);
    let text = &scene.text[span];
    let is_variable = matches!(*tokens, [sign, word] if sign.kind == Raw::Punct('$') && word.kind == Raw::Word
        && sign.span.end == word.span.start && word.span.len() > 2 && !scene.names_rule(word) && !scene.has_short_heads());
    let operator = text.split_whitespace().next().filter(|it| it.contains(['+', '*']) && OPERATORS.contains(it));
    let is_whole = |operator: &&str| {
        operator.len() == text.len() || operator.starts_with(['+', '*']) && !scene.survey.has(Literal)
    };
    operator.filter(is_whole).map(|it| scene.span_of(it)).or(is_variable.then_some(span))
}

/// The `+` of `"(" + sum + ")"`, in a file that would have quoted a terminal and never ends an alternative with `+`.
fn joining_pluses(scene: &Scene, findings: &mut Findings) {
    const MIN_PLUSES: usize = 3;
    if !scene.survey.has(SpacedOperator)
        || !scene.mostly_quotes()
        || scene.pinned_style.is_some() && !findings.insists_on(Signs)
    {
        return;
    }
    // In `( "a" + "b" )` the parentheses would be idle around a sequence.
    let (mut pluses, mut beside_literals, mut are_choices) = (Vec::new(), 0, true);
    for (chunk, head) in scene.survey.heads().filter(|(_, head)| head.evidence.has(SpacedOperator)) {
        let body = scene.body(chunk, head);
        for (at, sign) in body.iter().enumerate().skip(1) {
            if !matches!(sign.kind, Raw::Punct('+' | '*' | '?')) || !scene.is_spaced_before(sign.span) {
                continue;
            }
            let next = body
                .get(at + 1)
                .map(|next| next.kind)
                .filter(|it| it.is_symbol() || matches!(it, Raw::Punct('(' | '[' | '{')));
            if sign.kind != Raw::Punct('+') || next.is_none() {
                return;
            }
            beside_literals += usize::from(next == Some(Raw::Literal) || body[at - 1].kind == Raw::Literal);
            let kind_at = |at: usize| body.get(at).map(|token| token.kind);
            are_choices &=
                kind_at(at.wrapping_sub(2)) == Some(Raw::Punct('(')) && kind_at(at + 2) == Some(Raw::Punct(')'));
            pluses.push(sign.span);
        }
    }
    if pluses.len() > 1 && beside_literals > 1 && are_choices {
        pluses.iter().for_each(|&span| findings.mark(Signs, span, Mark::Bar));
        let message = "Read `+` as parting alternatives, as in the regular expressions of textbooks.";
        findings.remark(Guess::Plus, Problem::doubt(pluses[0], message));
    } else if pluses.len() >= MIN_PLUSES && beside_literals > 1 {
        pluses.iter().for_each(|&span| findings.mark(Signs, span, Mark::Comment));
        let message = "Read `+` as joining the symbols beside it, not as a terminal or a repetition.";
        findings.remark(Guess::Plus, Problem::doubt(pluses[0], message));
    }
}

/// ISO's `(/ /)` and `(: :)`, and its commas in a file that mostly leaves them out.
fn iso_signs(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    if !scene.survey.has(Literal) {
        return;
    }
    let pairs = |wanted: &'static str| {
        body.windows(2).map(|pair| pair[0].span.to(pair[1].span)).filter(move |&span| &scene.text[span] == wanted)
    };
    for (opener, closer) in [("(/", "/)"), ("(:", ":)")] {
        if scene.arrow == Some("=") && pairs(opener).count() == pairs(closer).count() {
            pairs(opener).chain(pairs(closer)).for_each(|span| findings.mark(Punctuation, span, Mark::Operator));
        }
    }
    let is_sign = |token: RawToken| {
        token.kind == Raw::Literal
            && (!scene.text[token.span].contains(char::is_alphanumeric) || scene.terminator().is_some())
    };
    let commas = || body.windows(3).filter(|three| three[1].kind == Raw::Punct(','));
    let is_iso = commas().any(|three| is_sign(three[0]) || is_sign(three[2]));
    let only_signs = !scene.survey.has(BarePunctuation) && !scene.survey.has(LeadingComma);
    if is_iso && only_signs && !style::joins_by_commas(&scene.survey) {
        commas().for_each(|three| findings.mark(Punctuation, three[1].span, Mark::Operator));
    }
}

/// `odd = digit - even`, where nothing else shows that the file is EBNF.
fn exceptions(scene: &Scene, rule: &str, body: &[RawToken], findings: &mut Findings) {
    let quotes = scene.survey.has(Literal) && !scene.survey.has(BarePunctuation) && scene.arrow == Some("=");
    if let [left, minus, right] = *body
        && minus.kind == Raw::Punct('-')
        && quotes
        && !scene.survey.has(HyphenatedHead)
        && [left, right]
            .iter()
            .all(|&side| side.kind == Raw::Literal || scene.names_rule(side) && scene.key(side) != rule)
    {
        findings.mark(Punctuation, minus.span, Mark::Operator);
    }
}
