//! Angle brackets that are no part of a name.

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::names::mark_around;
use super::scene::Scene;
use crate::convention::Convention::Names;
use crate::native::evidence::Clue;
use crate::native::lexer::Raw;
use crate::native::marks::Mark;
use crate::rule::Form;
use crate::scanner::is_space;
use crate::span::Span;

/// Every name of the file is looked at, which a larger one could not afford at each keystroke.
const MAX_RULES: usize = 400;

/// The head `<sum>`, where the other rules only ever write `sum`.
pub(super) fn mark_heads(scene: &Scene, findings: &mut Findings) {
    if !scene.survey.has(Clue::AngledHead) || !scene.survey.has(Clue::Literal) || scene.survey.rule_count > MAX_RULES {
        return;
    }
    let (mut bare, mut angled) = (FxHashSet::default(), FxHashSet::default());
    for (chunk, head) in scene.survey.heads() {
        for token in scene.joined(&scene.body(chunk, head)) {
            match token.kind {
                Raw::Angled => _ = angled.insert(scene.key(token)),
                // `<number> ::= number` names a token, and `<if> ::= if …` a keyword.
                Raw::Word if scene.key(token) == head.name.key => _ = angled.insert(scene.key(token)),
                Raw::Word => _ = bare.insert(scene.key(token)),
                _ => {}
            }
        }
    }
    let has_bare_heads = scene.survey.count(Clue::AngledHead) < scene.survey.rule_count;
    for (chunk, head) in scene.survey.heads().skip(1).filter(|_| has_bare_heads || scene.mostly_quotes()) {
        let span = head.name.span.shifted(chunk.offset);
        let is_plain = head.name.form == Form::Angled && scene.text[span] == format!("<{}>", head.name.key);
        if is_plain && bare.contains(&head.name.key) && !angled.contains(&head.name.key) && findings.is_free(span) {
            mark_around(scene, Some(head.arrow), span, Span { start: span.start + 1, end: span.end - 1 }, findings);
        }
    }
}

/// `<(>` and `<;>`, in a file whose terminals stand in angle brackets and whose rules do not.
pub(super) fn mark_signs(scene: &Scene, findings: &mut Findings) {
    const MIN_SIGNS: usize = 4;
    if scene.survey.has(Clue::AngledHead) || scene.survey.has(Clue::Literal) {
        return;
    }
    let mut signs = Vec::new();
    for (chunk, _) in scene.remarkable_rules().filter(|(chunk, _)| chunk.has(Raw::Punct('<'))) {
        for word in scene.lines(chunk).iter().flat_map(|line| line.text.split(is_space)) {
            let word = word.trim_start_matches('(').trim_end_matches(')');
            let sign = word.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
            signs.extend(sign.filter(|it| (1..=2).contains(&it.len()) && it.chars().all(|c| c.is_ascii_punctuation())));
        }
    }
    // `<=>` and `<*>` are operators in some languages, but `<;>` is none.
    if signs.len() >= MIN_SIGNS && signs.iter().any(|&sign| ";,()".contains(sign)) {
        for span in signs.into_iter().map(|sign| scene.span_of(sign)) {
            findings.mark(Names, Span { start: span.start - 1, end: span.start }, Mark::Comment);
            findings.mark(Names, span, Mark::Terminal);
            findings.mark(Names, Span { start: span.end, end: span.end + 1 }, Mark::Comment);
        }
    }
}

/// Instaparse's `<'('>`, which only keeps the literal out of the tree.
pub(super) fn mark_hidden(scene: &Scene, findings: &mut Findings) {
    let mut signs = Vec::new();
    for (chunk, head) in scene.remarkable_rules().filter(|(chunk, _)| chunk.has(Raw::Punct('<'))) {
        for three in scene.body(chunk, head).windows(3) {
            let is_enclosed = (three[0].kind, three[2].kind) == (Raw::Punct('<'), Raw::Punct('>'));
            if is_enclosed
                && three[1].kind == Raw::Literal
                && three[0].span.to(three[2].span).len() == three[1].span.len() + 2
            {
                signs.extend([three[0].span, three[2].span]);
            }
        }
    }
    if signs.len() > 2 {
        signs.into_iter().for_each(|sign| findings.mark(Names, sign, Mark::Comment));
    }
}
