//! Rules that are paragraphs: the name and the arrow, then one alternative to each line, with no indent and no bar.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Lines;
use crate::native::evidence::Clue;
use crate::native::head::head_at;
use crate::native::marks::Mark;
use crate::problem::Problem;
use crate::scanner::{Scanner, is_space};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let survey = &scene.survey;
    let is_allowed = scene.pinned_style.is_none() || findings.insists_on(Lines);
    let has_loose_lines = || scene.remarkable().any(|chunk| chunk.head().is_none_or(|head| head.unindented.is_some()));
    if !is_allowed
        || survey.rule_count < 2
        || survey.has(Clue::Bar)
        || scene.terminator().is_some()
        || !has_loose_lines()
    {
        return;
    }
    let (scanner, mut later_lines, mut rules) = (Scanner::new(scene.text), Vec::new(), 0);
    for (chunk, head) in survey.heads() {
        let mut lines = scene.text[(chunk.offset + chunk.tokens[head.body - 1].span.end) as usize..].split('\n');
        if lines.next().is_some_and(|rest| !rest.trim().is_empty()) {
            return;
        }
        let is_alternative = |line: &&str| {
            line.starts_with(|c: char| !is_space(c) && c != '\r' && c != '#')
                && !line.starts_with("//")
                && head_at(&scanner, scene.span_of(line).start as usize).is_none()
        };
        let later = Vec::from_iter(lines.take_while(is_alternative).skip(1).map(|line| scene.span_of(line)));
        rules += usize::from(!later.is_empty());
        later_lines.extend(later);
    }
    if rules > 1 {
        later_lines
            .iter()
            .for_each(|line| findings.mark(Lines, Span { start: line.start - 1, end: line.start }, Mark::Bar));
        let doubt =
            Problem::doubt(later_lines[0], "Read each line as an alternative of its own, though no `|` parts them.");
        findings.remark(Guess::LineEnd, doubt);
    }
}
