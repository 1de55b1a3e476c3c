//! Bars that are only layout, with no empty alternative beside them.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::empty_odds::has_usual_empty;
use super::findings::Findings;
use super::guess::Guess;
use super::recursion::mentions;
use super::scene::{Line, Scene, alternatives};
use super::words::{WORDS_FOR_NOTHING, is_among};
use crate::convention::Convention::{LeadingBars, SpareBars};
use crate::native::chunk::{Chunk, Head};
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::scanner::{is_newline, is_word, line_len};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    leading_bars(scene, findings);
    leading_bars_of_groups(scene, findings);
    doubled_bars(scene, findings);
    ends_of_lists(scene, findings);
    trailing_bars(scene, findings);
}

fn is_named_optional(head: &Head) -> bool {
    let name = head.name.key.to_lowercase();
    name.starts_with("opt") && !name.starts_with("option") || name.starts_with("optional") || name.ends_with("opt")
}

/// The last bar of a rule whose every line ends in one, in a file that has other ways to say that something may be missing.
fn trailing_bars(scene: &Scene, findings: &mut Findings) {
    let has_other_ways = LazyCell::new(|| {
        scene.survey.has(Clue::RepeatedGroup) || scene.survey.has(Clue::QuotedInBrackets) || has_usual_empty(scene)
    });
    let repeated_heads = LazyCell::new(|| {
        let mut seen = FxHashSet::default();
        FxHashSet::from_iter(scene.survey.heads().map(|(_, head)| &head.name.key).filter(|&name| !seen.insert(name)))
    });
    for (chunk, head) in scene.remarkable_rules().filter(|(_, head)| !is_named_optional(head)) {
        let lines = scene.lines(chunk);
        let filled = &lines[usize::from(lines[0].last() == Raw::Arrow)..];
        let ends_in_bar = |line: &Line| line.last() == Raw::Bar && line.tokens.len() > 1;
        let [_, .., last] = filled else { continue };
        let (bar, body) = (last.tokens[last.tokens.len() - 1].span, scene.body(chunk, head));
        let after = &scene.text[bar.end as usize..];
        let says_empty = after[..line_len(after)].split(|c| !is_word(c)).any(|word| is_among(word, WORDS_FOR_NOTHING));
        if !filled.iter().all(ends_in_bar) || says_empty {
            continue;
        }
        let is_only_definition = !repeated_heads.contains(&head.name.key);
        let needs_empty =
            is_only_definition && alternatives(&body[..body.len() - 1]).all(|it| mentions(scene, it, head));
        if !needs_empty && *has_other_ways {
            findings.mark(SpareBars, bar, Mark::Comment);
            let message = "Read this bar as layout, with no empty alternative after it: each line of the rule ends so.";
            findings.remark(Guess::SpareBar, Problem::doubt(bar, message));
        }
    }
}

/// A bar before or after a long list of characters, which nobody makes optional.
fn ends_of_lists(scene: &Scene, findings: &mut Findings) {
    const MIN_CHARACTERS: usize = 10;
    for (chunk, head) in scene.remarkable_rules().filter(|(_, head)| !is_named_optional(head)) {
        let body = scene.body(chunk, head);
        let is_character = |each: &&[RawToken]| matches!(each, [only] if only.span.len() <= if only.kind == Raw::Literal { 3 } else { 1 } && !scene.names_rule(*only));
        let ends = body.first().into_iter().chain(body.last());
        for bar in ends.filter(|it| it.kind == Raw::Bar) {
            if findings.is_free(bar.span) && alternatives(&body).filter(is_character).count() >= MIN_CHARACTERS {
                findings.mark(SpareBars, bar.span, Mark::Comment);
                let message = "Read no empty alternative beside this bar, since the rule is a list of characters.";
                findings.remark(Guess::SpareBar, Problem::doubt(bar.span, message));
            }
        }
    }
}

/// One bar that ends a line and one that begins the next.
fn doubled_bars(scene: &Scene, findings: &mut Findings) {
    for (chunk, head) in scene.remarkable_rules() {
        for pair in scene.lines(chunk).windows(2) {
            // `a |`, then `::= b` on the next line.
            if pair[0].last() == Raw::Bar
                && pair[1].text.starts_with(head.arrow)
                && head.arrow == "::="
                && pair[1].tokens.len() > 3
                && pair[1].tokens[3].kind != Raw::Bar
            {
                findings.mark(LeadingBars, Span::new(0, head.arrow.len()).shifted(pair[1].span.start), Mark::Comment);
            }
            let is_doubled = matches!(pair[0].tokens[..], [.., symbol, bar] if symbol.kind.is_symbol() && bar.kind == Raw::Bar)
                && matches!(pair[1].tokens[..], [bar, symbol, ..] if bar.kind == Raw::Bar && symbol.kind.is_symbol())
                && scene.text[Span { start: pair[0].span.end, end: pair[1].span.start }].trim().is_empty();
            if is_doubled {
                let bar = pair[1].tokens[0].span;
                findings.mark(LeadingBars, bar, Mark::Comment);
                let doubt = Problem::doubt(bar, "Read this bar and the one that ends the line above as one.");
                findings.remark(Guess::DoubledBar, doubt);
            }
        }
    }
}

fn leading_bars(scene: &Scene, findings: &mut Findings) {
    let (mut bars, mut in_need_of_empty) = (Vec::new(), 0);
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        let arrow = chunk.tokens[head.body - 1].span.shifted(chunk.offset);
        // A comment before the bar is `/* empty */`, except the `(* expressions *)` of a text on semantics.
        let is_leading = |bar: &&RawToken| {
            let gap = &scene.text[Span { start: arrow.end, end: bar.span.start }];
            let is_title = gap.trim().starts_with("(*")
                && !gap.split(|c| !is_word(c)).any(|word| is_among(word, WORDS_FOR_NOTHING))
                && head.arrow == "::=";
            bar.kind == Raw::Bar && gap.contains(is_newline) && (gap.trim().is_empty() || is_title)
        };
        if let Some(bar) = body.first().filter(is_leading) {
            let is_endless = alternatives(&body[1..]).all(|each| mentions(scene, each, head));
            in_need_of_empty += usize::from(is_named_optional(head) || is_endless);
            bars.push((bar.span, alternatives(&body[1..]).count()));
        }
    }
    let Some(&(first, _)) = bars.first() else { return };
    // Nobody makes most rules optional.
    let is_everywhere = bars.len() > 3 && bars.len() == scene.survey.rule_count
        || bars.len() > 7 && bars.len() * 2 > scene.survey.rule_count;
    let needs_empty = in_need_of_empty > 0 && !(is_everywhere && in_need_of_empty * 6 < bars.len());
    // With `?` and `*` at hand, nobody writes an option so again and again.
    let has_operators = bars.len() > 2 && scene.survey.count(Clue::RepeatedGroup) > 1;
    let has_choice =
        is_everywhere || has_operators || bars.iter().filter(|&&(_, count)| count > 1).count() * 3 > bars.len() * 2;
    let is_certain = bars.len() > 3 || has_usual_empty(scene);
    let is_yacc_like = scene.arrow == Some(":") && scene.terminator().is_some();
    if findings.insists_on(LeadingBars) || !needs_empty && has_choice && (is_certain || !is_yacc_like) {
        bars.into_iter().for_each(|(span, _)| findings.mark(LeadingBars, span, Mark::Comment));
        if !is_certain {
            let doubt = Problem::doubt(first, "Read this bar as layout, with no empty alternative before it.");
            findings.remark(Guess::LeadingBar, doubt);
        }
    }
}

/// A bracket that ends its line, with a bar before each alternative under it.
fn leading_bars_of_groups(scene: &Scene, findings: &mut Findings) {
    let has_group = |chunk: &Chunk| chunk.tokens.iter().any(|it| matches!(it.kind, Raw::Punct('(' | '[' | '{')));
    for (chunk, _) in scene.remarkable_rules().filter(|(chunk, _)| scene.mostly_quotes() && has_group(chunk)) {
        for pair in scene.lines(chunk).windows(2) {
            let gap = Span { start: pair[0].span.end, end: pair[1].span.start };
            let is_leading = matches!(pair[0].last(), Raw::Punct('(' | '[' | '{')) && pair[1].first() == Raw::Bar;
            if is_leading && scene.text[gap].trim().is_empty() {
                findings.mark(LeadingBars, pair[1].tokens[0].span, Mark::Comment);
            }
        }
    }
}
