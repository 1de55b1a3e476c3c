//! Headings and notes that have the shape of a rule.

use smol_str::SmolStr;

use super::scene::{Line, Scene};
use super::words::{is_among, is_grammatical, is_sentence};
use crate::native::chunk::{Chunk, Head};
use crate::native::lexer::Raw;
use crate::native::remarkable::is_note_title;
use crate::native::spelling::{arrow, is_strong, key};
use crate::placed::Placed;
use crate::rule::Form;

/// Words that head a list of symbols.
pub(super) const LISTS: &str = "terminals terminal nonterminals nonterminal non-terminals non-terminal non_terminals tokens keywords \
                     variables alphabet terminales noterminales terminais terminaux vn vt σ Σ";
pub(super) const HEADINGS: &str = "grammar rules productions producciones note notes example examples start axiom axioma axiome \
                        inicio inicial initial symbol simbolo símbolo author date version todo legend first follow p n t v g";
const STARTS: &str = "start starting startsymbol axiom axioma axiome assioma initial inicial inicio iniziale";
const LEGENDS: &str = "key legend notation conventions";

/// What was skipped as prose before this place.
#[derive(Clone, Copy)]
pub(super) struct Skipped {
    pub any_line: bool,
    pub line_above: bool,
}

/// The rule in `Start symbol: A` or `axiom = {A}`.
pub(super) fn named_start(scene: &Scene, line: &str) -> Option<SmolStr> {
    let (title, name) = line.split_once([':', '=']).or_else(|| line.rsplit_once(' '))?;
    let words = || title.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let name = key(name.trim_matches(|c: char| c.is_whitespace() || "=<>{};.".contains(c)));
    (words().count() < 4 && words().any(|word| is_among(word, STARTS)) && scene.is_rule(&name)).then_some(name)
}

/// Whether it may be `variables: S, A` or `start: S`: a word, where the rules have letters for names.
pub(super) fn is_setting(scene: &Scene, head: &Head) -> bool {
    scene.has_short_heads() && !is_strong(head.arrow) && head.name.key.len() > 3
}

/// Whether what was read as a rule is `Terminals: a, b`, `Note: …` or the like.
pub(super) fn is_heading(scene: &Scene, skipped: Skipped, chunk: &Placed<Chunk>, head: &Head, lines: &[Line]) -> bool {
    let name = head.name.key.as_str();
    let paragraph_end = lines[1..].iter().find(|line| line.after_gap).map_or(u32::MAX, |line| line.span.start);
    let mut body = scene.body(chunk, head);
    body.retain(|token| token.span.start < paragraph_end);
    let count = |kind: Raw| body.iter().filter(|token| token.kind == kind).count();
    let is_set = body.first().is_some_and(|token| scene.text[token.span].starts_with(['{', '(', '[']));
    let is_list = count(Raw::Bar) == 0 && (count(Raw::Punct(',')) > 0 || is_set);
    let is_phrase = head.name.form == Form::Bare && name.contains(' ');
    let is_titled = |words: &str| name.split(' ').any(|word| is_among(word, words));
    let is_defined = || scene.survey.heads().take(2000).any(|(_, it)| scene.is_usual(it) && it.name.key == name);
    let is_derivation = !scene.is_usual(head)
        && body.iter().any(|token| scene.text[token.span.start as usize..].starts_with(head.arrow));
    if is_derivation && is_defined() {
        return true;
    }
    if head.name.form != Form::Bare {
        return false;
    }
    let is_sentence_like = || {
        count(Raw::Word) > 1
            && count(Raw::Bar) + count(Raw::Literal) == 0
            && !body.iter().all(|&it| scene.names_rule(it))
    };
    let is_unlike_rules = || {
        let is_quiet = chunk.offset > 0 && !body.iter().any(|&it| scene.text[it.span].contains(char::is_uppercase));
        is_quiet
            || name != "Note"
                && scene.survey.heads().take(20).any(|(_, it)| it.name.key.starts_with(char::is_lowercase))
    };
    if is_note_title(name) && head.arrow == ":" && is_sentence_like() && !scene.is_used(name) && is_unlike_rules() {
        return true;
    }
    if is_setting(scene, head)
        && (is_list && count(Raw::Punct(',')) > 0 || body.len() == 1 && skipped.any_line)
        && !scene.is_used(name)
    {
        return true;
    }
    if !scene.is_usual(head) && !is_strong(head.arrow) {
        let is_unrelated = body.iter().all(|&token| {
            !scene.names_rule(token)
                && !matches!(token.kind, Raw::Literal | Raw::Class | Raw::Bar | Raw::Punct('/' | '['))
        });
        let has_bullets = lines[0].last() == Raw::Arrow
            && lines.get(1).is_some_and(|line| line.text.starts_with("- ") || line.text.starts_with("* "));
        let is_note =
            body.is_empty() || has_bullets || is_sentence(scene, &body) || skipped.line_above && count(Raw::Bar) == 0;
        return match scene.is_used(name) {
            true if body.is_empty() && lines.len() == 1 && scene.arrow.is_some_and(is_strong) => true,
            true if is_unrelated && body.len() > 3 && count(Raw::Word) > 3 && is_defined() => true,
            true => (is_note || is_set && is_titled(HEADINGS)) && (skipped.line_above || is_defined()),
            false => {
                is_note
                    || is_unrelated
                    || !body.iter().any(|token| token.kind.is_symbol()) && skipped.any_line
                    || is_phrase
                    || lines[0].text.ends_with('{') && lines[0].tokens.len() == 3
                    || is_set && count(Raw::Literal) == 0 && count(Raw::Punct(',')) > 0
                    || body.len() == 1 && skipped.any_line
                    || is_titled(LISTS)
                    || is_titled(HEADINGS)
            }
        };
    }
    let is_ended = head.evidence.ending.is_some_and(|(mark, _)| Some(mark) == scene.terminator());
    let is_shouted = !name.contains(char::is_lowercase)
        && scene.survey.heads().take(20).any(|(_, it)| it.name.key.starts_with(char::is_lowercase));
    let has_second_arrow = body.iter().any(|token| arrow(&scene.text[token.span.start as usize..]) == Some(head.arrow));
    // A label in a sample program, with that program's lines under it.
    let is_sample = || {
        skipped.line_above
            && count(Raw::Bar) == 0
            && lines.get(1).is_some_and(|line| line.column <= lines[0].column)
            && !body.iter().any(|&token| token.span.len() > 1 && scene.names_rule(token))
            && !scene.has_short_heads()
    };
    let is_legend = || {
        is_among(name, LEGENDS)
            && body.iter().any(|token| matches!(token.kind, Raw::Punct(':' | '=' | '-')))
            && !body.iter().any(|&token| scene.names_rule(token))
    };
    let is_note = match is_strong(head.arrow) {
        true => is_phrase && (has_second_arrow || is_sentence(scene, &body) || name.split(' ').count() > 3),
        false if is_ended => false,
        false => {
            is_phrase && (head.arrow != "=" || !is_grammatical(scene, &body) || body.is_empty())
                || lines[0].last() == Raw::Arrow && (is_sample() || is_legend())
                || name.starts_with(char::is_uppercase) && body.len() > 6 && is_sentence(scene, &body)
                || (body.is_empty() || skipped.any_line || lines.len() > 8)
                    && name.len() > 1
                    && count(Raw::Bar) == 0
                    && lines[0].last() == Raw::Arrow
                    && (is_titled(HEADINGS) || is_titled(LISTS) || is_shouted)
        }
    };
    (is_note || is_titled(LISTS) && is_list && !is_ended) && !scene.is_used(name) && scene.survey.rule_count > 1
}
