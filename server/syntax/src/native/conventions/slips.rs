//! Slips after which the meaning is still plain: a quote that lacks its partner, and an arrow that is missing, mistyped or
//! repeated. Each stays an error, and the rest of the file is analysed as it was meant.

use super::findings::Findings;
use super::scene::{Line, Scene};
use super::words::is_grammatical;
use crate::native::chunk::{Chunk, ChunkKind};
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::{MARKED_ARROW, Mark};
use crate::native::spelling::{literal_len, unclosed_message};
use crate::placed::Placed;
use crate::problem::{Problem, ProblemKind, Remedy};
use crate::scanner::{is_space, is_word, line_len, run};
use crate::span::Span;

/// With fewer rules than this, a file has no habit that a line could depart from.
pub(super) const MIN_RULES: usize = 3;
const MAX_LINE_BYTES: usize = 1000;

pub(super) fn mark_arrows(scene: &Scene, findings: &mut Findings) {
    mark_repeated_heads(scene, findings);
    let Some(usual) = scene.arrow.filter(|&it| it != MARKED_ARROW && scene.survey.rule_count >= MIN_RULES) else {
        return;
    };
    let has_loose_line = |chunk: &&Placed<Chunk>| match &chunk.kind {
        ChunkKind::Rule(head) => head.unindented.is_some(),
        kind => matches!(kind, ChunkKind::Stray),
    };
    for chunk in scene.remarkable().filter(has_loose_line) {
        let lines = scene.lines(chunk);
        for (index, line) in lines.iter().enumerate().skip(usize::from(chunk.head().is_some())) {
            let before = index.checked_sub(1).map(|before| lines[before].last());
            if line.column > lines[0].column || matches!(before, Some(Raw::Bar | Raw::Arrow | Raw::Head)) {
                continue;
            }
            let name = scene.joined(&line.tokens)[0];
            let is_apart = chunk.head().is_none()
                || line.after_gap
                || before == scene.terminator().map(Raw::Punct)
                || name.kind == Raw::Angled;
            let is_styled = name.kind == if scene.survey.has(Clue::AngledHead) { Raw::Angled } else { Raw::Word };
            let place = mistyped_arrow(scene, usual, name, line)
                .or_else(|| missing_arrow(scene, name, line, lines.get(index + 1)).filter(|_| is_apart));
            if let Some(span) = place.filter(|_| is_styled) {
                let message =
                    format!("Expected `{usual}` after `{}`. The rule is read with it.", &scene.text[name.span]);
                let arrow = if scene.text[span].trim().is_empty() { format!(" {usual} ") } else { usual.to_owned() };
                let slip = Problem::new(ProblemKind::Slip, name.span, message);
                findings.mend(
                    &[(span, Mark::Arrow)],
                    slip.suggest(Remedy::Respell, format!("Write `{usual}`"), span, arrow),
                );
            }
        }
    }
}

/// The `::` or `::"="` that stands for `::=`, with a body after it.
fn mistyped_arrow(scene: &Scene, usual: &str, name: RawToken, line: &Line) -> Option<Span> {
    let after_name = &scene.text[Span { start: name.span.end, end: line.span.end }];
    let rest = after_name.trim_start_matches(is_space);
    let mut signs = &rest[..run(rest, |c| ":=->\"".contains(c))];
    if signs.matches('"').count() % 2 == 1 {
        signs = &signs[..signs.rfind('"')?];
    }
    let is_near = signs.starts_with([':', '=', '-', '>']) && strsim::osa_distance(&signs.replace('"', ""), usual) < 2;
    let is_named = signs.len() > 1 || scene.is_used(&scene.key(name));
    (is_near && is_named && signs.len() < rest.len() && usual.len() > 1)
        .then(|| Span::new(0, signs.len()).shifted(line.span.end - rest.len() as u32))
}

/// The space or the bar after a name that other rules use and none defines.
fn missing_arrow(scene: &Scene, name: RawToken, line: &Line, next: Option<&Line>) -> Option<Span> {
    let key = scene.key(name);
    let body = &line.tokens[line.tokens.partition_point(|token| token.span.start < name.span.end)..];
    // After a rule's terminator, a name alone above a bar can be nothing else.
    let is_awaited = scene.is_used(&key)
        || body.is_empty() && scene.terminator().is_some()
        || name.kind == Raw::Angled && line.after_gap && body.iter().any(|token| token.kind == Raw::Angled);
    if scene.is_rule(&key) || !is_awaited || scene.has_short_heads() && key.len() > 2 {
        return None;
    }
    match body.first() {
        None => next.filter(|next| next.first() == Raw::Bar && next.tokens.len() > 1).map(|next| next.tokens[0].span),
        Some(first) if first.kind == Raw::Bar => (body.len() > 1).then_some(first.span),
        Some(first) => {
            let space = Span::new(0, 1).shifted(name.span.end);
            let is_spaced = scene.text[space.start as usize..].starts_with([' ', '\t']);
            (is_spaced && first.kind.is_symbol() && is_grammatical(scene, body)).then_some(space)
        }
    }
}

/// `a ::= a ::= b`
fn mark_repeated_heads(scene: &Scene, findings: &mut Findings) {
    for (chunk, head) in scene.remarkable_rules().filter(|(_, head)| head.arrow == "::=") {
        let (name, start) =
            (&scene.text[head.name.span.shifted(chunk.offset)], chunk.tokens[head.body - 1].span.end + chunk.offset);
        let rest = &scene.text[start as usize..];
        if let Some(body) = rest
            .trim_start_matches(is_space)
            .strip_prefix(name)
            .and_then(|it| it.trim_start_matches(is_space).strip_prefix(head.arrow))
        {
            let span = Span::new(0, rest.len() - body.len()).shifted(start);
            let slip = Problem::new(ProblemKind::Slip, span, "The name and the arrow stand twice. They are read once.");
            findings.mend(&[(span, Mark::Comment)], slip.suggest(Remedy::Respell, "Remove them here", span, ""));
        }
    }
}

pub(super) fn mark_quotes(scene: &Scene, findings: &mut Findings) {
    if !scene.mostly_quotes() || scene.survey.rule_count < MIN_RULES {
        return;
    }
    let is_loose = |text: &str| text.len() > 3 && text[..text.len() - 1].ends_with(' ');
    for (chunk, _) in scene.remarkable_rules().filter(|(chunk, _)| chunk.has(Raw::Unclosed) || chunk.has(Raw::Literal))
    {
        // Where the last quote of the line was taken for a prime, only a literal that ends in a space shows the slip.
        let has_loose_literal = |line: &Line| {
            line.tokens
                .iter()
                .any(|it| it.kind == Raw::Literal && scene.text[it.span].is_ascii() && is_loose(&scene.text[it.span]))
        };
        for line in scene.lines(chunk).iter().filter(|line| line.last() == Raw::Unclosed || has_loose_literal(line)) {
            let first = line.tokens.iter().find(|token| matches!(token.kind, Raw::Literal | Raw::Unclosed));
            let Some((quote, word)) = first.and_then(|first| lone_quote(scene, first.span.start)) else { continue };
            if line.last() != Raw::Unclosed
                && (quote.start > word.start
                    || !line.span.contains(word)
                    || !line.tokens.iter().any(|it| it.kind == Raw::Word && scene.text[it.span].ends_with('\'')))
            {
                continue;
            }
            let literal = format!("{0}{1}{0}", &scene.text[quote], &scene.text[word]);
            let whole = if quote.start < word.start { quote.to(word) } else { word.to(quote) };
            let fault = match quote.start < word.start {
                true => unclosed_message(&scene.text[quote]),
                false => format!("This literal has no opening {}.", &scene.text[quote]),
            };
            let slip = Problem::new(ProblemKind::Slip, whole, format!("{fault} It is read as `{literal}`."));
            let slip = slip.suggest(Remedy::Respell, format!("Write `{literal}`"), whole, literal);
            findings.mend(&[(quote, Mark::Comment), (word, Mark::Unquoted)], slip);
        }
    }
}

/// The one quote, from `start` to the end of the line, without which the others pair up. Also what it was to enclose.
fn lone_quote(scene: &Scene, start: u32) -> Option<(Span, Span)> {
    let rest = &scene.marked[start as usize..];
    let line = Some(&rest[..line_len(rest)]).filter(|line| line.len() <= MAX_LINE_BYTES)?;
    let (mut at, mut lone) = (0, Vec::new());
    while let Some(gap) = line[at..].find(['"', '\'']) {
        at += gap;
        let is_tight = |&len: &usize| !line[at..at + len].contains(is_space) || len == 3;
        match literal_len(&line[at..], true).filter(is_tight) {
            Some(len) => at += len,
            None => {
                lone.push(start as usize + at);
                at += 1;
            }
        }
    }
    let [at] = lone[..] else { return None };
    let (before, after) = (&scene.marked[..at], &scene.marked[at + 1..]);
    let word = if before.ends_with(is_word) {
        let word = Span::new(before.trim_end_matches(is_word).len(), at);
        Some(word).filter(|&word| scene.is_spaced_before(word) && !after.starts_with(is_word))?
    } else if after.starts_with(is_word) {
        Span::new(at + 1, at + 1 + run(after, is_word))
    } else {
        Span::new(at + 1, at + 1 + run(after, |c| c.is_ascii_punctuation() && !"\"'\\".contains(c)))
    };
    // In `"go home | x` the literal may as well be two words.
    let next = scene.marked[word.end as usize..].trim_start_matches([' ', '\t']);
    let next_word = &next[..run(next, is_word)];
    let is_plain = next_word.is_empty() || scene.is_rule(next_word) || word.end as usize == at;
    (!word.is_empty() && is_plain).then_some((Span::new(at, at + 1), word))
}
