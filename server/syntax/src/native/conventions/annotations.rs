//! What stands among a rule's symbols and is none: labels, probabilities, and a `\` that joins lines.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::{Scene, alternatives};
use crate::convention::Convention::Comments;
use crate::native::chunk::Chunk;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let (mut labels, mut weights, mut weighted_rules) = (Vec::new(), Vec::new(), 0);
    let has_sign = |chunk: &Chunk| chunk.tokens.iter().any(|token| matches!(token.kind, Raw::Punct(_)));
    for (chunk, head) in scene.remarkable_rules().filter(|(chunk, _)| has_sign(chunk)) {
        let (body, before) = (scene.body(chunk, head), weights.len());
        labels.extend(body.windows(3).filter_map(|three| label(scene, three)));
        weights.extend(alternatives(&body).filter_map(|each| weight(scene, each)));
        weighted_rules += usize::from(weights.len() > before);
        let lines = scene.lines(chunk);
        for pair in lines.windows(2) {
            if let [.., before, sign] = pair[0].tokens[..]
                && sign.kind == Raw::Punct('\\')
                && before.kind != Raw::Arrow
                && scene.is_spaced_before(sign.span)
                && pair[1].first() != Raw::Bar
                && !pair[1].after_gap
            {
                findings.mark(Comments, sign.span, Mark::Comment);
            }
        }
    }
    if weights.len() > 2 && weighted_rules * 3 > scene.survey.rule_count * 2 {
        weights.into_iter().for_each(|span| findings.mark(Comments, span, Mark::Comment));
    }
    // A file with quoted terminals would have quoted the colon too.
    let quotes = scene.survey.has(Clue::Literal) && scene.survey.count(Clue::BarePunctuation) <= labels.len();
    if labels.len() > 2 && quotes {
        labels.iter().for_each(|&span| findings.mark(Comments, span, Mark::Comment));
        let message = format!("Read `{}` as a label of the symbol after it, not as terminals.", &scene.text[labels[0]]);
        findings.remark(Guess::Annotation, Problem::doubt(labels[0], message));
    }
}

/// The `left:` of `left:term`, or the `left=`.
fn label(scene: &Scene, three: &[RawToken]) -> Option<Span> {
    let [name, sign, operand] = *three else { return None };
    let is_glued = name.span.end + 1 == operand.span.start && matches!(sign.kind, Raw::Punct(':' | '='));
    let is_operand = matches!(operand.kind, Raw::Word | Raw::Angled | Raw::Punct('('));
    let is_label = name.kind == Raw::Word && scene.text[name.span].starts_with(char::is_lowercase);
    (is_glued && is_operand && is_label).then(|| name.span.to(sign.span))
}

/// The `[0.5]`, `0.5` or `; 0.5` with which an alternative ends.
fn weight(scene: &Scene, alternative: &[RawToken]) -> Option<Span> {
    let end = alternative.last()?.span;
    let is_weight = |span: &Span| {
        let number = scene.text[*span].trim_start_matches([';', ':', '[', '(', ' ']).trim_end_matches([']', ')']);
        let is_fraction = number.contains('.') && number.parse().is_ok_and(|it: f32| (0.0..=1.0).contains(&it));
        is_fraction && number.ends_with(|c: char| c.is_ascii_digit()) && scene.is_spaced_before(*span)
    };
    alternative[alternative.len().saturating_sub(5).max(1)..].iter().map(|token| token.span.to(end)).find(is_weight)
}
