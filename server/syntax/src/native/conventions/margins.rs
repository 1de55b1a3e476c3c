//! What is set off at the end of a rule's line and is no part of it: a note, a number, a set or a label.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::{Line, Scene};
use super::words::{is_among, is_sentence, is_small_word};
use crate::convention::Convention::{Comments, Labels};
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::scanner::is_word;
use crate::span::Span;

pub(super) const NAMES_OF_SETS: &str = "first follow predict select primeros siguientes primeiro premier suivant";

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let (mut tags, mut numbers) = (Vec::new(), Vec::new());
    for line in scene.remarkable_rules().flat_map(|(chunk, _)| scene.lines(chunk)) {
        tags.extend(tag(scene, &line));
        for margin in margins(scene, &line) {
            let span = Span { start: margin[0].span.start, ..line.span };
            if is_note(scene, margin, &scene.text[span]) {
                findings.mark(Comments, span, Mark::Comment);
                let doubt = Problem::doubt(span, "Read this as a note in the margin, not as symbols.");
                findings.remark(Guess::Annotation, doubt);
                break;
            }
            numbers.extend(scene.text[span].trim_matches(['[', ']']).parse().ok().map(|number: u16| (number, span)));
        }
    }
    if numbers.len() > 2
        && numbers.len() >= scene.survey.rule_count
        && numbers.is_sorted_by(|a, b| b.0.checked_sub(a.0) == Some(1))
    {
        numbers.into_iter().for_each(|(_, span)| findings.mark(Labels, span, Mark::Comment));
    }
    if tags.len() > 1 && scene.survey.has(Clue::Literal) && scene.survey.count(Clue::BarePunctuation) <= tags.len() {
        tags.iter().for_each(|&span| findings.mark(Labels, span, Mark::Comment));
        let message = format!("Read `{}` as a label of its alternative, not as symbols.", &scene.text[tags[0]]);
        findings.remark(Guess::Label, Problem::doubt(tags[0], message));
    }
}

/// The ends of the line that a wide gap parts from a symbol, longest first.
fn margins<'l>(scene: &Scene, line: &'l Line) -> impl Iterator<Item = &'l [RawToken]> {
    const MAX_MARGINS: usize = 8;
    let is_set_off = |&at: &usize| {
        let (before, token) = (line.tokens[at - 1], line.tokens[at]);
        let gap = &scene.text[Span { start: before.span.end, end: token.span.start }];
        let is_pointed = !gap.is_empty()
            && after_pointer(scene, &scene.text[Span { start: token.span.start, ..line.span }]).is_some();
        let is_remark = gap.ends_with("  ")
            && token.kind == Raw::Punct('(')
            && (5..30).contains(&(line.tokens.len() - at))
            && line.tokens[at..].iter().all(|&it| !scene.names_rule(it));
        (gap.ends_with("   ")
            || gap.ends_with("  ") && token.kind == Raw::Punct('[')
            || gap.contains('\t')
            || is_remark
            || is_pointed)
            && !matches!(before.kind, Raw::Head | Raw::Arrow | Raw::Bar)
    };
    (1..line.tokens.len()).filter(is_set_off).take(MAX_MARGINS).map(|at| &line.tokens[at..])
}

/// The words of `--> a call`, where an arrow would have been quoted as a terminal.
fn after_pointer<'t>(scene: &Scene, text: &'t str) -> Option<&'t str> {
    let words = ["<- ", "<-- ", "-> ", "--> ", "=> ", "==> "].iter().find_map(|pointer| text.strip_prefix(pointer))?;
    (scene.survey.has(Clue::Literal) && words.contains(' ') && is_small_word(words.split(' ').next()?)).then_some(words)
}

/// `(a few words)`, `<- a word`, `- a few words`, `TODO …`, `FIRST = …`, a tick, or a sentence.
fn is_note(scene: &Scene, tokens: &[RawToken], text: &str) -> bool {
    let first = &scene.text[tokens[0].span];
    if !scene.is_rule(first) && (is_among(first, NAMES_OF_SETS) && text.contains('{') || first == "TODO")
        || matches!(text, "✓" | "✔" | "✅")
    {
        return true;
    }
    let pointed = text.strip_prefix("<-").map(|words| words.trim_start_matches('-')).or(after_pointer(scene, text));
    let dashed = text.strip_prefix("- ").or(text.strip_prefix("— ")).filter(|_| scene.survey.has(Clue::Literal));
    let marked = pointed.or(dashed).or(text.strip_prefix('(').and_then(|it| it.strip_suffix(')')));
    let words = Vec::from_iter(marked.unwrap_or(text).split_whitespace());
    let is_plain = |word: &&str| word.trim_end_matches([',', '.']).chars().all(|c| c.is_alphabetic() || c == '-');
    let is_foreign = |word: &&str| {
        word.len() > 2 + usize::from(words.len() < 4) && !scene.is_rule(word) && !word.contains(char::is_uppercase)
    };
    let is_prose = words.iter().all(is_plain) && words.iter().any(is_foreign) && (words.len() > 1 || pointed.is_some());
    is_prose && (marked.is_some() || scene.marks_symbols() && is_sentence(scene, tokens))
}

/// The `=> Sum`, `@sum` or `{sum}` that names an alternative at the end of its line.
fn tag(scene: &Scene, line: &Line) -> Option<Span> {
    let text = line.text.trim_end_matches([';', '|', ' ']);
    let at = [" -> ", " => ", " → ", " @", "  {", "\t{"].iter().filter_map(|sign| text.rfind(sign)).max()?;
    let span = scene.span_of(text[at..].trim_start());
    let first = line.tokens.iter().position(|token| token.span.start == span.start)?;
    let name = scene.text[span].trim_start_matches(['-', '=', '>', '→', '@', '{', ' ']).trim_end_matches('}');
    let name = &name[..name.find('(').filter(|_| name.ends_with(')')).unwrap_or(name.len())];
    let is_braced = line.tokens[first].kind == Raw::Punct('{');
    let is_name = !name.is_empty()
        && name.chars().all(is_word)
        && !(is_braced
            && (scene.is_rule(name)
                || scene.survey.has(Clue::LoopIdiom)
                || name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)));
    let follows_symbols = first > 0 && !matches!(line.tokens[first - 1].kind, Raw::Head | Raw::Arrow | Raw::Bar);
    (is_name && follows_symbols && matches!(line.tokens[first].kind, Raw::Punct(_))).then_some(span)
}
