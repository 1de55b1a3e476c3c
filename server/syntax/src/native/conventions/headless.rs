//! Files in which hardly a line begins as a rule does, though all begin alike.
//!
//! Each way to part the lines into a head and a body is tried, and one is taken if its heads are used in its bodies.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::names::MAX_ODD_NAMES;
use super::scene::Scene;
use crate::convention::Convention::Heads;
use crate::native::marks::Mark;
use crate::native::spelling::{angled_len, arrow, is_quote, word_len};
use crate::scanner::{is_space, is_word, lines, run};
use crate::span::Span;

const MIN_ROWS: usize = 3;

/// A line, parted at its first name.
struct Row<'a> {
    /// A weight or a production number.
    number: &'a str,
    head: &'a str,
    /// With any space before it.
    rest: &'a str,
}

impl<'a> Row<'a> {
    fn of(line: &'a str) -> Option<Row<'a>> {
        let digits = run(line, |c| c.is_ascii_digit() || c == '.');
        let (number, line) = line.split_at(if line[digits..].starts_with(is_space) { digits } else { 0 });
        let line = line.trim_start();
        let bracketed = || line.strip_prefix('[').map(word_len).filter(|&len| line[1 + len..].starts_with(']'));
        let mut len =
            angled_len(line, false).or_else(|| bracketed().map(|len| len + 2)).unwrap_or_else(|| word_len(line));
        // In `S-aB` the hyphen is the arrow.
        let hyphenated = run(line, |c| is_word(c) || c == '-');
        if len > 0
            && hyphenated > len
            && line[..hyphenated].ends_with(is_word)
            && line[hyphenated..].chars().next().map_or(len > 1, is_space)
        {
            len = hyphenated;
        }
        (len > 0).then(|| Row { number, head: &line[..len], rest: &line[len..] })
    }

    fn signs(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let underscore = usize::from(rest.starts_with("_>"));
        let is_sign = |c: char| !is_word(c) && !is_space(c) && !is_quote(c) && !"<([{".contains(c);
        &rest[..underscore + run(&rest[underscore..], is_sign)]
    }
}

/// Finds the arrow of the author's own, as in `S ~ a B`, or else the columns of a table with no arrows.
pub(super) fn mark_rows(scene: &Scene, findings: &mut Findings) {
    if mark_names_above_bodies(scene, findings) || mark_blocks(scene, findings) {
        findings.taken.has_heads_by_layout = findings.allows(Heads);
        return;
    }
    let is_row = |line: &&str| line.starts_with(|c| is_word(c) || c == '<' || c == '[');
    let candidates = Vec::from_iter(lines(scene.text).map(|line| line.trim_matches(is_space)).filter(is_row));
    let rows = Vec::from_iter(candidates.iter().filter_map(|line| Row::of(line)));
    let is_most = |count: usize| count >= MIN_ROWS && count * 4 >= candidates.len() * 3;
    let arrow = commonest_signs(&rows);
    let arrowed = Vec::from_iter(rows.iter().filter(|row| !arrow.is_empty() && row.signs().starts_with(arrow)));
    if is_most(arrowed.len()) && used_share(&arrowed, |body, head| body.contains(head)) > 0.5 {
        for (index, row) in arrowed.into_iter().enumerate() {
            findings.mark(Heads, scene.span_of(&row.signs()[..arrow.len()]), Mark::Arrow);
            if index < MAX_ODD_NAMES {
                mark_bracketed_name(scene, row.head, findings);
            }
        }
        return;
    }
    let is_column =
        |row: &&Row| row.rest.starts_with([' ', '\t']) && row.head.starts_with(|c: char| c.is_alphabetic() || c == '<');
    let parted = Vec::from_iter(rows.iter().filter(is_column));
    let heads = FxHashSet::from_iter(parted.iter().map(|row| row.head)).len();
    let has_choices = parted.len() > heads || scene.text.contains('|');
    let has_word = |body: &str, head: &str| {
        if head.starts_with('<') { body.contains(head) } else { body.split_whitespace().any(|word| word == head) }
    };
    if heads >= MIN_ROWS && has_choices && is_most(parted.len()) && used_share(&parted, has_word) >= 0.75 {
        for row in parted {
            findings.mark(Heads, scene.span_of(row.number), Mark::Comment);
            findings.mark(Heads, scene.span_of(&row.rest[..1]), Mark::Arrow);
        }
    }
}

/// Each name alone at the margin, with its body under it and no arrow. Says whether the file is so.
fn mark_names_above_bodies(scene: &Scene, findings: &mut Findings) -> bool {
    let all = Vec::from_iter(lines(scene.text));
    let lone_name = |line| Row::of(line).filter(|row| row.rest.trim().is_empty() && line.starts_with(row.head));
    let mut rows: Vec<Row> = Vec::new();
    let mut arrows = Vec::new();
    for (at, pair) in all.windows(2).enumerate() {
        let (body, after_gap) = (pair[1], at == 0 || all[at - 1].trim().is_empty());
        let is_indented = body.starts_with([' ', '\t']) && arrow(body.trim_start()).is_none();
        if let Some(row) = lone_name(pair[0])
            .filter(|_| !body.trim().is_empty() && (is_indented || after_gap && body.starts_with(is_quote)))
        {
            let start = scene.span_of(body).start;
            let leading_bar =
                Some(body.trim_start()).filter(|text| text.starts_with('|')).map(|text| scene.span_of(text).start);
            arrows.push(Span::new(0, 1).shifted(leading_bar.unwrap_or(if is_indented { start } else { start - 1 })));
            if let Some(last) = rows.last_mut() {
                last.rest = &scene.text[Span { end: scene.span_of(row.head).start, ..scene.span_of(last.rest) }];
            }
            rows.push(Row { rest: &scene.text[start as usize..], ..row });
        }
    }
    let is_grammar =
        rows.len() >= MIN_ROWS && used_share(&Vec::from_iter(&rows), |body, head| body.contains(head)) > 0.6;
    arrows.into_iter().filter(|_| is_grammar).for_each(|arrow| findings.mark(Heads, arrow, Mark::Arrow));
    is_grammar
}

/// `name {`, a body, and `}` at the margin. Says whether the file is so.
fn mark_blocks(scene: &Scene, findings: &mut Findings) -> bool {
    let (mut blocks, mut open) = (Vec::new(), None);
    for line in lines(scene.text).map(str::trim_end) {
        if let Some(row) = Row::of(line).filter(|row| row.rest.trim_start() == "{" && line.starts_with(row.head)) {
            open = Some(row);
        } else if let Some(row) = open.take_if(|_| line == "}") {
            let (brace, close) = (scene.span_of(row.rest.trim_start()), scene.span_of(line));
            blocks.push((Row { rest: &scene.text[brace.to(close)], ..row }, brace, close));
        }
    }
    let rows = Vec::from_iter(blocks.iter().map(|(row, ..)| row));
    let has_bars = rows.iter().any(|row| row.rest.contains(" | "));
    let is_grammar = rows.len() >= MIN_ROWS && has_bars && used_share(&rows, |body, head| body.contains(head)) > 0.6;
    for &(_, brace, close) in blocks.iter().filter(|_| is_grammar) {
        findings.mark(Heads, brace, Mark::Arrow);
        findings.mark(Heads, close, Mark::Comment);
    }
    is_grammar
}

/// A body may begin with a sign too, so a run of signs counts for each shorter run that it begins with.
fn commonest_signs<'a>(rows: &[Row<'a>]) -> &'a str {
    const MAX_KINDS: usize = 50;
    let mut counts = BTreeMap::<&str, usize>::new();
    rows.iter().map(Row::signs).filter(|it| !it.is_empty()).for_each(|it| *counts.entry(it).or_default() += 1);
    let total =
        |arrow: &&str| counts.iter().filter(|(it, _)| it.starts_with(arrow)).map(|(_, count)| count).sum::<usize>();
    counts.keys().copied().take(MAX_KINDS).max_by_key(total).unwrap_or_default()
}

/// How many of the first heads stand in some body, from 0 to 1.
fn used_share(rows: &[&Row], is_in: fn(&str, &str) -> bool) -> f32 {
    const MAX_HEADS: usize = 50;
    const MAX_BODIES: usize = 500;
    let mut seen = FxHashSet::default();
    let heads = Vec::from_iter(rows.iter().map(|row| row.head).filter(|&head| seen.insert(head)).take(MAX_HEADS));
    let used = heads.iter().filter(|head| rows.iter().take(MAX_BODIES).any(|row| is_in(row.rest, head))).count();
    used as f32 / heads.len() as f32
}

fn mark_bracketed_name(scene: &Scene, head: &str, findings: &mut Findings) {
    if head.starts_with('[') && findings.is_free(scene.span_of(head)) {
        scene.text.matches(head).for_each(|name| findings.mark(Heads, scene.span_of(name), Mark::Name));
    }
}
