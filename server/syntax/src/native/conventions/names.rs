//! Makes one name of a head such as `X+` or `if stmt`, wherever it stands.

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use super::words::is_among;
use crate::convention::Convention::{Heads, Names};
use crate::native::evidence::Clue;
use crate::native::lexer::Raw;
use crate::native::marks::Mark;
use crate::native::spelling::{angled_len, is_bar, is_strong, word_len};
use crate::problem::Problem;
use crate::scanner::{is_space, is_word, line_len};
use crate::span::Span;

/// Each is searched for in the whole text.
pub(super) const MAX_ODD_NAMES: usize = 300;

/// Marks each name wherever it stands, if a rule uses it or it heads the file.
pub(super) fn mark_names(scene: &Scene, arrow: Option<&str>, mut names: Vec<Span>, findings: &mut Findings) {
    names.truncate(MAX_ODD_NAMES);
    let heads: FxHashSet<u32> = names.iter().map(|name| name.start).collect();
    let first_rule =
        scene.survey.heads().find(|(_, head)| scene.is_usual(head)).map_or(u32::MAX, |(chunk, _)| chunk.offset);
    let with_keyword = names.iter().filter(|&&name| after_keyword(&scene.text[name]).is_some()).count();
    let (mut is_grammar, mut unused) = (false, Vec::new());
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let mut seen = FxHashSet::default();
    for head in names.into_iter().filter(|&name| seen.insert(&scene.text[name])) {
        let name = &scene.text[head];
        // Matches may overlap: in `V P P P`, the first `P P` is none.
        let first = name.chars().next().unwrap_or_default();
        let starts = scene.text.match_indices(first).map(|(at, _)| at).filter(|&at| scene.text[at..].starts_with(name));
        let found = starts.map(|at| Span::new(at, at + name.len()));
        let places = Vec::from_iter(found.filter(|&span| is_whole_and_bare(scene, span) && findings.is_free(span)));
        let is_used = places.iter().any(|place| !heads.contains(&place.start) && is_in_rule(scene, arrow, *place))
            || scene.text.contains(&format!("<{name}>")) && !scene.survey.has(Clue::AngledHead);
        let is_angled = name.starts_with('<') && name.ends_with('>') && scene.survey.has(Clue::AngledHead);
        is_grammar |= is_used;
        let is_first = head.start < first_rule && !name.contains(is_space) && heads.len() > 1;
        let inner = || {
            let keyworded = after_keyword(name).filter(|_| with_keyword * 2 > scene.survey.rule_count.max(2));
            let keyworded = keyworded.map(|name| scene.span_of(name));
            keyworded.or_else(|| name_beside_signs(scene, arrow, head)).or_else(|| name_among_words(scene, arrow, head))
        };
        if let Some(inner) = (!is_used).then(inner).flatten() {
            for place in places.into_iter().filter(|place| heads.contains(&place.start)) {
                let start = place.start + inner.start - head.start;
                mark_around(scene, arrow, place, Span { start, end: start + inner.len() }, findings);
            }
        } else if is_used || is_angled || is_first && scene.survey.rule_count > 0 {
            places.into_iter().for_each(|span| findings.mark(Heads, span, Mark::Name));
        } else if is_first {
            unused.extend(places);
        }
    }
    // Where no rule has a plain name, the unused ones count if others are used.
    unused.into_iter().filter(|_| is_grammar).for_each(|span| findings.mark(Heads, span, Mark::Name));
}

/// The name in `rule sum` or in BNFC's `EAdd. Sum`.
pub(super) fn after_keyword(head: &str) -> Option<&str> {
    const KEYWORDS: &str = "rule let def define token syntax production fragment public pub terminal nonterminal";
    let (first, name) = head.split_once(' ').map(|(first, name)| (first, name.trim_start()))?;
    let is_label =
        first.strip_suffix('.').is_some_and(|label| label.starts_with(|c: char| c.is_uppercase() || c == '_'));
    let is_name = word_len(name) == name.len() || angled_len(name, false) == Some(name.len());
    ((is_among(first, KEYWORDS) || is_label) && is_name).then_some(name)
}

/// The name in `*sum -> …`, which has a tick, or in `<sum>. ::= …`.
fn name_beside_signs(scene: &Scene, arrow: Option<&str>, head: Span) -> Option<Span> {
    let (written, arrow) = (&scene.text[head], arrow?);
    let after_signs = written.trim_start_matches(|c| "-*+>~@?$&.^·✓ ".contains(c));
    let name = if after_signs.len() < written.len() { after_signs } else { written.strip_suffix('.')? };
    let is_name = angled_len(name, false) == Some(name.len())
        || name.starts_with(is_word)
            && name.chars().all(|c| is_word(c) || "-'".contains(c) || c == ' ' && arrow == "=");
    let body = &scene.text[head.end as usize..];
    let is_rule = is_strong(arrow) || arrow == ":=" || body[..line_len(body)].contains(is_bar);
    (is_name && is_rule && scene.survey.rule_count > 1).then(|| scene.span_of(name))
}

/// The one word of `Expr e ::=`, `e ∈ Expr ::=` or `sum (left) ->` that the rules use.
fn name_among_words(scene: &Scene, arrow: Option<&str>, head: Span) -> Option<Span> {
    const MAX_PLACES: usize = 200;
    let written = &scene.text[head];
    let words =
        Vec::from_iter(written.split(|c: char| is_space(c) || "∈:()[]{}".contains(c)).filter(|it| !it.is_empty()));
    let is_used = |word: &&&str| {
        let mut places = scene.text.matches(**word).take(MAX_PLACES).map(|it| scene.span_of(it));
        (word_len(word) == word.len() || angled_len(word, false) == Some(word.len()))
            && places.any(|it| is_in_rule(scene, arrow, it) && is_whole_and_bare(scene, it))
    };
    let is_titled = (2..=3).contains(&words.len()) && arrow.is_some_and(is_strong) && !written.contains(',');
    let [name] = Vec::from_iter(words.iter().filter(|_| is_titled).filter(is_used))[..] else { return None };
    let is_set_apart = written.contains(['∈', '(', '[', '{', ':'])
        || name.chars().count() == 1 && written.starts_with(char::is_uppercase);
    (is_set_apart && !scene.is_rule(name.trim_matches(['<', '>']))).then(|| scene.span_of(name))
}

/// Nothing may stand between a name and its arrow, so what does becomes part of the arrow.
pub(super) fn mark_around(scene: &Scene, arrow: Option<&str>, head: Span, name: Span, findings: &mut Findings) {
    let (before, after) = (Span { end: name.start, ..head }, scene.text[head.end as usize..].trim_start());
    let Some(arrow) = arrow.filter(|&arrow| after.starts_with(arrow)) else { return };
    findings.mark(Names, before, Mark::Comment);
    if name.end < head.end {
        let rest = scene.span_of(scene.text[name.end as usize..].trim_start());
        findings.mark(Names, Span { end: scene.span_of(&after[..arrow.len()]).end, ..rest }, Mark::Arrow);
    }
    let message =
        format!("Read this line as a rule for `{}`, without what stands around that name.", &scene.text[name]);
    findings.remark(Guess::InnerName, Problem::doubt(head, message));
}

fn is_in_rule(scene: &Scene, arrow: Option<&str>, span: Span) -> bool {
    let line = &scene.text[crate::span::line_start(scene.text, span.start as usize)..span.start as usize];
    line.contains(is_bar) || arrow.is_some_and(|arrow| line.contains(arrow))
}

/// Not part of a longer word, a literal or a comment.
fn is_whole_and_bare(scene: &Scene, span: Span) -> bool {
    let (before, name, after) =
        (&scene.text[..span.start as usize], &scene.text[span], &scene.text[span.end as usize..]);
    let chunks = scene.survey.chunks;
    let chunk = &chunks[chunks.partition_point(|chunk| chunk.offset <= span.start) - 1];
    let token = chunk.tokens[chunk.tokens.partition_point(|token| token.span.end + chunk.offset <= span.start)];
    let is_glued =
        before.ends_with(is_word) && name.starts_with(is_word) || after.starts_with(is_word) && name.ends_with(is_word);
    let is_inside_angles = token.kind == Raw::Angled && token.span.start + chunk.offset < span.start;
    let is_quoted_name =
        token.kind == Raw::Literal && token.span.shifted(chunk.offset) == span && scene.survey.rule_count == 0;
    is_quoted_name || !is_glued && !is_inside_angles && !matches!(token.kind, Raw::Literal | Raw::Comment | Raw::Action)
}
