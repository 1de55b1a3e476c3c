//! A rule that lists characters with no bars: `0 1 2 3 4`, `a, b, c, d` or `{+, -, *}`.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Sets;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::scanner::inside;
use crate::span::Span;

/// Says whether the body is such a list.
pub(super) fn mark(scene: &Scene, body: &[RawToken], findings: &mut Findings) -> bool {
    const MIN_IN_ORDER: usize = 9;
    const MIN_IN_BRACES: usize = 3;
    let (braces, inner) = match body {
        [open, inner @ .., close] if (open.kind, close.kind) == (Raw::Punct('{'), Raw::Punct('}')) => {
            (vec![open.span, close.span], inner)
        }
        _ => (Vec::new(), body),
    };
    let has_commas = inner.len() % 2 == 1 && inner.iter().skip(1).step_by(2).all(|it| it.kind == Raw::Punct(','));
    let members = Vec::from_iter(inner.iter().step_by(if has_commas { 2 } else { 1 }));
    let Some(characters) = Option::<Vec<char>>::from_iter(members.iter().map(|&&it| character(scene, it))) else {
        return false;
    };
    // An exercise may well have `S -> a b c d e f g h i`.
    let is_in_order = !scene.has_short_heads()
        && characters.len() >= MIN_IN_ORDER
        && characters[..MIN_IN_ORDER].is_sorted_by(|&a, &b| a as u32 + 1 == b as u32);
    let is_bare = members.iter().all(|member| member.kind != Raw::Literal);
    let is_set = has_commas && !braces.is_empty() && is_bare && characters.len() >= MIN_IN_BRACES;
    let joints =
        Vec::from_iter(members.windows(2).map(|pair| Span { start: pair[0].span.end, end: pair[1].span.start }));
    if !is_in_order && !is_set || joints.iter().any(|joint| joint.is_empty()) {
        return false;
    }
    braces.into_iter().for_each(|brace| findings.mark(Sets, brace, Mark::Comment));
    joints.into_iter().for_each(|joint| findings.mark(Sets, joint, Mark::Bar));
    let doubt = Problem::doubt(
        body[0].span.to(body[body.len() - 1].span),
        "Read these characters as alternatives, though no `|` parts them.",
    );
    findings.remark(Guess::Enumeration, doubt);
    true
}

fn character(scene: &Scene, token: RawToken) -> Option<char> {
    let text = match token.kind {
        Raw::Literal => inside(&scene.text[token.span]),
        Raw::Word if !scene.names_rule(token) => &scene.text[token.span],
        Raw::Punct(_) => &scene.text[token.span],
        _ => return None,
    };
    text.parse().ok()
}
