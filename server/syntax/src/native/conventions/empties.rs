//! Other spellings of ε: a word or a sign that only ever stands alone as an alternative.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::empty_odds::{Use, judge};
use super::findings::Findings;
use super::recursion::mentions;
use super::scene::{Scene, alternatives};
use crate::convention::Convention;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::{EmptySpelling, empty_spelling, is_empty_word, quote};
use crate::problem::{Problem, Remedy};
use crate::span::TextEdit;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    bracketed(scene, findings);
    let pinned = findings.pinned_empty_words.clone();
    if !pinned.is_empty() {
        for token in scene.survey.heads().flat_map(|(chunk, head)| with_commands(scene, scene.body(chunk, head))) {
            if pinned.iter().any(|word| *word == scene.text[token.span]) {
                findings.mark_anyway(token.span, Mark::Empty);
            }
        }
        findings.taken.empty_words = pinned;
        return;
    }
    if !findings.is_guessing() {
        return;
    }
    let mut doubt = None;
    for (word, uses) in lone_spellings(scene) {
        let Some(is_certain) = judge(scene, word, &uses) else { continue };
        uses.iter().for_each(|each| _ = findings.mark_anyway(each.span, Mark::Empty));
        findings.taken.empty_words.push(word.to_owned());
        doubt = doubt.or((!is_certain).then_some((word, uses)));
    }
    if let Some((word, uses)) = doubt {
        let pin = scene.survey.prepend(&Vec::from_iter(findings.taken.epsilon_line()));
        let problem = Problem::doubt(uses[0].span, format!("Read `{word}` as the empty string, not as a terminal."))
            .suggest_all(Remedy::Pin, "Keep this reading: add `%epsilon`", pin);
        // Quotes do not settle it where the quoted word could be taken for ε too.
        findings.problems.push(
            if word.starts_with(['"', '\'']) || empty_spelling(&quote(word)).is_some() && scene.mostly_quotes() {
                let declared = scene.survey.prepend(&[format!("%token {word}")]);
                problem.suggest_all(Remedy::DeclareToken, format!("Declare `{word}` as a terminal"), declared)
            } else {
                let quoted = uses.iter().map(|each| TextEdit::new(each.span, format!(" {}", quote(word)))).collect();
                problem.suggest_all(Remedy::Quote, format!("Quote `{word}` as a terminal"), quoted)
            },
        );
    }
}

/// `%eps`, `*empty*`, `$\epsilon$` or `empty string`.
fn is_dressed_up(scene: &Scene, alternative: &[RawToken]) -> bool {
    let Some((first, last)) = alternative.first().zip(alternative.last()).filter(|_| alternative.len() > 1) else {
        return false;
    };
    let text = &scene.text[first.span.to(last.span)];
    let word = text.trim_matches(['*', '$', '\\', '%', '&', ';', '@', '-', '~']);
    let is_named = is_empty_word(word) || word == "varepsilon" || empty_spelling(word) == Some(EmptySpelling::Certain);
    let is_enclosed = text.starts_with(['*', '-', '~']) && text.ends_with(&text[..1]) || text.starts_with(['%', '$']);
    let is_phrase = ["empty string", "empty word", "cadena vacía", "cadena vacia"].contains(&&*text.to_lowercase());
    !scene.names_rule(*first)
        && !scene.is_rule(word)
        && (is_phrase && !scene.names_rule(*last)
            || is_named && (is_enclosed || text.starts_with(['&', '@']))
            || is_enclosed && empty_spelling(word) == Some(EmptySpelling::Word))
}

/// `(empty)`, `()` or `<>` as a whole alternative.
fn bracketed(scene: &Scene, findings: &mut Findings) {
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        for alternative in alternatives(&body) {
            if alternative.len() < 8 && is_dressed_up(scene, alternative) {
                let span = alternative[0].span.to(alternative[alternative.len() - 1].span);
                findings.mark(Convention::Punctuation, span, Mark::Empty);
            }
            // The `;` of `| ; empty` begins a comment.
            if let [sign, word] = *alternative
                && sign.kind == Raw::Punct(';')
                && (word.kind == Raw::EmptyKeyword || &scene.text[word.span] == "empty")
                && scene.mostly_quotes()
            {
                findings.mark(Convention::Comments, sign.span.to(word.span), Mark::Empty);
            }
            if let [open, close] = *alternative
                && &scene.text[open.span.to(close.span)] == "()"
                && body.len() > 3
                && scene.mostly_quotes()
                && (scene.survey.has(Clue::QuotedParenthesis) || mentions(scene, &body, head))
            {
                findings.mark(Convention::Punctuation, open.span.to(close.span), Mark::Empty);
            }
            // Among other operators, `<>` is one too.
            if let [open, close] = *alternative
                && &scene.text[open.span.to(close.span)] == "<>"
                && scene.survey.has(Clue::AngledHead)
                && body.iter().any(|token| token.kind.is_symbol())
                && !body.iter().any(|token| token.kind == Raw::Punct('='))
            {
                findings.mark(Convention::Punctuation, open.span.to(close.span), Mark::Empty);
            }
            if let [open, word, close] = *alternative
                && matches!(
                    (open.kind, close.kind),
                    (Raw::Punct('('), Raw::Punct(')')) | (Raw::Punct('['), Raw::Punct(']'))
                )
                && matches!(empty_spelling(&scene.text[word.span]), Some(EmptySpelling::Word | EmptySpelling::Certain))
                && !scene.names_rule(word)
            {
                findings.mark(Convention::Punctuation, open.span.to(close.span), Mark::Empty);
            }
        }
    }
}

/// The tokens, with TeX's `\epsilon` and the like as one word.
fn with_commands(scene: &Scene, mut body: Vec<RawToken>) -> Vec<RawToken> {
    body.dedup_by(|word, before| {
        let span = before.span.to(word.span);
        let is_command = before.kind == Raw::Punct('\\') && empty_spelling(&scene.text[span]).is_some();
        *before = if is_command { RawToken { kind: Raw::Word, span } } else { *before };
        is_command
    });
    body
}

fn lone_spellings<'a>(scene: &Scene<'a>) -> BTreeMap<&'a str, Vec<Use<'a>>> {
    let mut found: BTreeMap<&str, Vec<Use>> = BTreeMap::new();
    let slash_is_bar = !scene.survey.has(Clue::Bar);
    let bars = |body: Vec<RawToken>| {
        let mut body = with_commands(scene, body);
        // The last choice of `( a | EMPTY )` stands alone too.
        for at in 2..body.len() {
            if body[at - 2].kind == Raw::Bar
                && matches!(body[at].kind, Raw::Punct(')' | ']' | '}'))
                && matches!(
                    empty_spelling(&scene.text[body[at - 1].span]),
                    Some(EmptySpelling::Certain | EmptySpelling::Word)
                )
            {
                body[at].kind = Raw::Bar;
            }
        }
        body.iter_mut().filter(|it| slash_is_bar && it.kind == Raw::Punct('/')).for_each(|it| it.kind = Raw::Bar);
        body
    };
    for (chunk, head) in scene.remarkable_rules() {
        for alternative in alternatives(&bars(scene.body(chunk, head))) {
            if let [only] = alternative
                && matches!(only.kind, Raw::Word | Raw::Angled | Raw::Literal | Raw::Punct(_))
                && empty_spelling(&scene.text[only.span]).is_some()
                && !scene.names_rule(*only)
            {
                let place = Use {
                    span: only.span,
                    rule: &head.name.key,
                    ends_list: false,
                    is_among_terminals: true,
                    is_second_of_two: false,
                    has_others: false,
                    is_short_tail: false,
                };
                found.entry(&scene.text[only.span]).or_default().push(place);
            }
        }
    }
    if found.is_empty() {
        return found;
    }
    let mut shapes: FxHashMap<&str, Shape> =
        found.values().flatten().map(|each| (each.rule, Shape::default())).collect();
    let lengths = found.keys().fold(0u32, |lengths, word| lengths | 1 << word.len().min(31));
    let mut used_otherwise = Vec::new();
    for (index, (chunk, head)) in scene.survey.heads().enumerate() {
        let mut shape = shapes.get_mut(head.name.key.as_str());
        // Most rules of a large file have nothing to tell, which their tokens' lengths show soonest.
        let may_be_spelling = |token: &RawToken| {
            lengths >> token.span.len().min(31) & 1 == 1
                && found.contains_key(&scene.text[token.span.shifted(chunk.offset)])
                || token.kind == Raw::Punct('\\')
        };
        if shape.is_none() && !chunk.tokens.iter().any(may_be_spelling) {
            continue;
        }
        for alternative in alternatives(&bars(scene.body(chunk, head))) {
            let is_spelling = |token: &&RawToken| found.contains_key(&scene.text[token.span]);
            if matches!(alternative, [only] if is_spelling(&only)) {
                continue;
            }
            shape.iter_mut().for_each(|shape| shape.add(scene, &head.name.key, alternative));
            // `S -> E $` has an end marker, and `&&` is another sign.
            let inner = &alternative[..alternative.len().saturating_sub(usize::from(index == 0))];
            let is_apart = |token: &&RawToken| {
                token.kind.is_symbol() || scene.is_spaced_before(token.span) && scene.is_spaced_after(token.span)
            };
            used_otherwise.extend(inner.iter().filter(is_spelling).filter(is_apart).map(|it| &scene.text[it.span]));
        }
    }
    found.retain(|word, _| !used_otherwise.contains(word));
    for each in found.values_mut().flatten() {
        let Shape { alternatives, recursive, terminals, led_by_terminal } = shapes[each.rule];
        each.ends_list = alternatives > 0 && recursive == alternatives;
        each.is_among_terminals = terminals == alternatives;
        each.is_second_of_two = alternatives == 1 && terminals == 0;
        each.has_others = alternatives > 0;
        each.is_short_tail = led_by_terminal == alternatives;
    }
    found
}

/// Counts a rule's other alternatives.
#[derive(Clone, Copy, Default)]
struct Shape {
    alternatives: usize,
    /// Those that begin or end with the rule itself.
    recursive: usize,
    /// Those that are one terminal.
    terminals: usize,
    led_by_terminal: usize,
}

impl Shape {
    fn add(&mut self, scene: &Scene, rule: &str, alternative: &[RawToken]) {
        let is_rule = |token: &RawToken| {
            let word = scene.text[token.span].trim_matches(['<', '>']);
            word == rule || scene.has_short_heads() && (word.starts_with(rule) || word.ends_with(rule))
        };
        let is_terminal = match *alternative {
            [only] => !(scene.names_rule(only) || scene.has_short_heads() && only.span.len() > 1),
            _ => alternative.iter().all(|token| matches!(token.kind, Raw::Punct(_))),
        };
        self.alternatives += 1;
        self.recursive += usize::from(alternative.first().into_iter().chain(alternative.last()).any(is_rule));
        self.terminals += usize::from(is_terminal);
        let is_terminal_first =
            alternative.first().is_some_and(|it| !scene.text[it.span].starts_with(char::is_uppercase));
        self.led_by_terminal += usize::from(is_terminal_first);
    }
}
