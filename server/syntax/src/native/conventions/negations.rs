//! `!x`, `&x`, `~x` and `^x`, in a file that would have quoted such a sign as a terminal.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Sets;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;

pub(super) fn mark(scene: &Scene, body: &[RawToken], findings: &mut Findings) {
    for (at, sign) in body.iter().enumerate().filter(|(_, it)| matches!(it.kind, Raw::Punct('!' | '&' | '~' | '^'))) {
        let is_prefix = at == 0
            || scene.is_spaced_before(sign.span)
            || matches!(body[at - 1].kind, Raw::Bar | Raw::Punct('(' | '[' | '{'));
        let Some(len) = operand_len(&body[at + 1..]).filter(|_| is_prefix && !scene.is_spaced_after(sign.span)) else {
            continue;
        };
        let span = sign.span.to(body[at + len].span);
        if !findings.is_free(span) {
            continue;
        }
        let rest = &body[at + len + 1..];
        let comma = rest.first().filter(|it| it.kind == Raw::Punct(','));
        let next = rest.get(usize::from(comma.is_some())).map(|it| it.kind);
        let is_before_symbol = next.is_some_and(|it| it.is_symbol() || matches!(it, Raw::Punct('(' | '[' | '{' | '.')));
        let is_lookahead = sign.kind == Raw::Punct('&')
            || sign.kind == Raw::Punct('!') && is_before_symbol && next != Some(Raw::Literal);
        let message = if is_lookahead {
            findings.mark(Sets, comma.map_or(span, |comma| span.to(comma.span)), Mark::Comment);
            "Read this as a lookahead, which the sets take no account of."
        } else {
            findings.mark(Sets, span, Mark::Pattern);
            "Read this as one terminal: anything but what it names."
        };
        findings.remark(Guess::Negation, Problem::doubt(span, message));
    }
}

/// A literal, a class, or parentheses that hold a literal.
fn operand_len(tokens: &[RawToken]) -> Option<usize> {
    const MAX_TOKENS: usize = 40;
    match tokens.first()?.kind {
        Raw::Literal | Raw::Class => Some(1),
        Raw::Punct('(') => {
            let close =
                1 + tokens[1..].iter().take(MAX_TOKENS).position(|it| matches!(it.kind, Raw::Punct('(' | ')')))?;
            let has_literal = tokens[..close].iter().any(|it| it.kind == Raw::Literal);
            (tokens[close].kind == Raw::Punct(')') && has_literal).then_some(close + 1)
        }
        _ => None,
    }
}
