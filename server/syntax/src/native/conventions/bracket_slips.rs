//! Brackets that lack their partner, where the meaning is still plain: of a name, of a comment, or one too many.

use super::findings::Findings;
use super::scene::{Scene, alternatives};
use super::slips::MIN_RULES;
use crate::native::chunk::{Chunk, ChunkKind};
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::placed::Placed;
use crate::problem::{Problem, ProblemKind, Remedy};
use crate::scanner::{is_space, is_word, lines, run};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    mark_angles(scene, findings);
    mark_comment_ends(scene, findings);
    mark_open_comments(scene, findings);
}

/// `<name` and `name>`, where the file has `<name>`.
fn mark_angles(scene: &Scene, findings: &mut Findings) {
    if scene.survey.count(Clue::AngledHead) < MIN_RULES {
        return;
    }
    for chunk in scene.remarkable().filter(|chunk| !matches!(chunk.kind, ChunkKind::Directive(_))) {
        for line in scene.lines(chunk) {
            let tokens = &line.tokens;
            // With both signs bare, they may enclose something, as in `<img src=x >`.
            if line.has(Raw::Punct('<')) == tokens.iter().any(|it| is_closing_angle(scene, it)) {
                continue;
            }
            let begins_rule = scene.arrow.is_some_and(|arrow| line.text.contains(arrow));
            for (at, token) in tokens.iter().enumerate().filter(|_| begins_rule || chunk.head().is_some()) {
                let is_part = |c: char| is_word(c) || c == '-';
                let (before, after) =
                    (&scene.text[..token.span.start as usize], &scene.text[token.span.end as usize..]);
                let name = match token.kind {
                    Raw::Punct('<') => Span::new(0, run(after, is_part)).shifted(token.span.end),
                    Raw::Punct('>') => Span::new(before.trim_end_matches(is_part).len(), before.len()),
                    _ => continue,
                };
                let span = if name.start < token.span.start { name.to(token.span) } else { token.span.to(name) };
                let (key, rest) = (&scene.text[name], scene.text[span.end as usize..].trim_start_matches(is_space));
                let is_head = span.start == line.span.start && scene.arrow.is_some_and(|arrow| rest.starts_with(arrow));
                let is_free = scene.is_spaced_before(span) || at > 0 && token.kind == Raw::Punct('<');
                if key.len() > 1 && (is_head && scene.is_used(key) || is_free && scene.is_rule(key)) {
                    let message = format!("This name lacks an angle bracket. It is read as `<{key}>`.");
                    let slip = Problem::new(ProblemKind::Slip, span, message);
                    let slip = slip.suggest(Remedy::Respell, format!("Write `<{key}>`"), span, format!("<{key}>"));
                    findings.mend(&[(span, Mark::Name)], slip);
                }
            }
        }
    }
}

/// Not the end of an arrow.
fn is_closing_angle(scene: &Scene, token: &RawToken) -> bool {
    token.kind == Raw::Punct('>') && !scene.text[..token.span.start as usize].ends_with(['-', '='])
}

/// The end of a comment that has ended already, alone on its line.
fn mark_comment_ends(scene: &Scene, findings: &mut Findings) {
    let has_star = |chunk: &&Placed<Chunk>| chunk.has(Raw::Punct('*'));
    for chunk in scene.remarkable().filter(has_star).filter(|_| scene.mostly_quotes()) {
        let lines = scene.lines(chunk);
        for line in lines.iter().filter(|line| matches!(line.text, "*)" | "*/")) {
            let slip = Problem::new(ProblemKind::Slip, line.span, format!("This `{}` ends no comment.", line.text));
            findings.mend(&[(line.span, Mark::Comment)], slip.suggest(Remedy::Respell, "Remove it", line.span, ""));
        }
    }
}

/// A comment that runs on to the end of the next one, over a rule that the file needs.
fn mark_open_comments(scene: &Scene, findings: &mut Findings) {
    let Some(arrow) = scene.arrow else { return };
    for chunk in scene.remarkable() {
        for span in chunk.tokens.iter().filter(|it| it.kind == Raw::Comment).map(|it| it.span.shifted(chunk.offset)) {
            let text = &scene.text[span];
            let Some((opener, closer)) = [("(*", "*)"), ("/*", "*/")].into_iter().find(|(it, _)| text.starts_with(it))
            else {
                continue;
            };
            let Some(inner) = text[2..].find(opener).filter(|_| text.matches(closer).count() == 1) else { continue };
            let is_needed_rule = |line: &&str| {
                let name = &line[..run(line, |c| is_word(c) || "<>-".contains(c))];
                let after = &scene.text[scene.span_of(name).end as usize..];
                let key = name.trim_matches(['<', '>']);
                !key.is_empty() && after.trim_start().starts_with(arrow) && scene.is_used(key) && !scene.is_rule(key)
            };
            if let Some(rule) = lines(&text[..inner + 2]).skip(1).find(is_needed_rule) {
                let meant = scene.span_of(scene.text[Span { end: scene.span_of(rule).start, ..span }].trim_end());
                let message =
                    format!("This comment has no closing `{closer}`. It is read as ending before the next rule.");
                let slip = Problem::new(ProblemKind::Slip, Span::new(0, 2).shifted(span.start), message);
                let slip =
                    slip.suggest(Remedy::Respell, format!("Add `{closer}`"), Span::at(meant.end), format!(" {closer}"));
                findings.mend(&[(meant, Mark::Comment)], slip);
            }
        }
    }
}

/// The first bracket of `(( a | b ) c` or the last of `[ a ]]`.
pub(super) fn mark_spare(scene: &Scene, findings: &mut Findings) {
    let survey = &scene.survey;
    if !survey.has(Clue::Unbalanced) || survey.rule_count < MIN_RULES || !scene.has_groups() {
        return;
    }
    for (chunk, head) in survey.heads().filter(|(_, head)| head.evidence.has(Clue::Unbalanced)) {
        if let Some(span) = spare(&scene.body(chunk, head)) {
            let message = format!("This `{}` has no partner. The rule is read without it.", &scene.text[span]);
            let slip = Problem::new(ProblemKind::Slip, span, message);
            findings.mend(&[(span, Mark::Comment)], slip.suggest(Remedy::Respell, "Remove it", span, ""));
        }
    }
}

/// The one bracket without which the others pair up, if it stands next to another that faces the same way, or
/// is a last `)` that could not have changed the rule.
fn spare(body: &[RawToken]) -> Option<Span> {
    let is_among =
        |at: usize, signs: &str| body.get(at).is_some_and(|it| matches!(it.kind, Raw::Punct(c) if signs.contains(c)));
    let (mut open, mut spares) = (Vec::<usize>::new(), Vec::new());
    for (at, token) in body.iter().enumerate() {
        let opener = match token.kind {
            Raw::Punct(')') => "(",
            Raw::Punct(']') => "[",
            Raw::Punct('}') => "{",
            _ => {
                open.extend(is_among(at, "([{").then_some(at));
                continue;
            }
        };
        match open[..] {
            [.., last] if is_among(last, opener) => _ = open.pop(),
            [.., outer, inner] if is_among(outer, opener) && outer + 1 == inner => {
                spares.push(inner);
                open.truncate(open.len() - 2);
            }
            _ if is_among(at.wrapping_sub(1), ")]}") && !is_among(at + 1, "*+?") => spares.push(at),
            [] if at + 1 == body.len()
                && opener == "("
                && (!body.iter().any(|it| it.kind == Raw::Bar)
                    || alternatives(&body[..at]).all(|each| each.len() == 1)) =>
            {
                spares.push(at)
            }
            _ => return None,
        }
    }
    match (&spares[..], &open[..]) {
        (&[at], []) => Some(body[at].span),
        ([], &[at]) if is_among(at, "(") && is_among(at + 1, "(") => Some(body[at].span),
        _ => None,
    }
}
