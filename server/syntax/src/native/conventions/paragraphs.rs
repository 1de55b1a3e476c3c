//! Rules with one alternative to each line, which the lexer cannot see as such: at the margin, or in braces.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Lines;
use crate::native::evidence::Clue;
use crate::native::head::head_at;
use crate::native::marks::Mark;
use crate::native::spelling::is_strong;
use crate::problem::Problem;
use crate::scanner::{Scanner, is_space, lines};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    if scene.pinned_style.is_none() || findings.insists_on(Lines) {
        at_the_margin(scene, findings);
        in_braces(scene, findings);
    }
}

/// Braces around a whole body of several lines. Where one such body would be nothing but an action, they only group.
fn in_braces(scene: &Scene, findings: &mut Findings) {
    let (mut blocks, mut has_code) = (Vec::new(), false);
    for (chunk, head) in scene.remarkable_rules().filter(|(_, head)| is_strong(head.arrow)) {
        let body = scene.body(chunk, head);
        let Some((first, last)) = body.first().zip(body.last()) else { continue };
        let block =
            Vec::from_iter(lines(&scene.text[first.span.to(last.span)]).map(str::trim).filter(|it| !it.is_empty()));
        if matches!(block[..], ["{", _, _, .., "}"]) && !block.iter().any(|line| line.contains('|')) {
            has_code |= body.len() == 1;
            blocks.push(block);
        }
    }
    if !has_code || blocks.len() < 2 {
        return;
    }
    for block in &blocks {
        let [open, _, ref later @ .., close] = block[..] else { continue };
        [open, close].into_iter().for_each(|brace| findings.mark(Lines, scene.span_of(brace), Mark::Comment));
        let starts = later
            .iter()
            .map(|line| scene.span_of(line))
            .filter(|it| scene.text.is_char_boundary(it.start as usize - 1));
        starts.for_each(|line| mark_bar_before(line, findings));
    }
    let message = "Read each line in these braces as an alternative, not the braces as an action or a loop.";
    findings.remark(Guess::LineEnd, Problem::doubt(scene.span_of(blocks[0][0]), message));
}

fn mark_bar_before(line: Span, findings: &mut Findings) {
    findings.mark(Lines, Span { start: line.start - 1, end: line.start }, Mark::Bar);
}

/// The name and the arrow, then lines with no indent and no bar.
fn at_the_margin(scene: &Scene, findings: &mut Findings) {
    let survey = &scene.survey;
    let has_loose_lines = || scene.remarkable().any(|chunk| chunk.head().is_none_or(|head| head.unindented.is_some()));
    if survey.rule_count < 2 || survey.has(Clue::Bar) || scene.terminator().is_some() || !has_loose_lines() {
        return;
    }
    let (scanner, mut later_lines, mut rules) = (Scanner::new(scene.text), Vec::new(), 0);
    for (chunk, head) in survey.heads() {
        let mut below = lines(&scene.text[(chunk.offset + chunk.tokens[head.body - 1].span.end) as usize..]);
        if below.next().is_some_and(|rest| !rest.trim().is_empty()) {
            return;
        }
        let is_alternative = |line: &&str| {
            line.starts_with(|c: char| !is_space(c) && c != '#')
                && !line.starts_with("//")
                && head_at(&scanner, scene.span_of(line).start as usize).is_none()
        };
        let later = Vec::from_iter(below.take_while(is_alternative).skip(1).map(|line| scene.span_of(line)));
        rules += usize::from(!later.is_empty());
        later_lines.extend(later);
    }
    if rules > 1 {
        later_lines.iter().for_each(|&line| mark_bar_before(line, findings));
        let doubt =
            Problem::doubt(later_lines[0], "Read each line as an alternative of its own, though no `|` parts them.");
        findings.remark(Guess::LineEnd, doubt);
    }
}
