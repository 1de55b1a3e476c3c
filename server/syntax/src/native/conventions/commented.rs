//! A grammar that is all inside comments, as in a file that was copied from the head of a parser.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Heads;
use crate::native::head::head_at;
use crate::native::marks::Mark;
use crate::problem::{Problem, ProblemKind};
use crate::scanner::{Scanner, lines};

const MIN_RULES: usize = 3;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let scanner = Scanner::new(scene.text);
    for sign in ["#", "%", "//", "--", ";", ">"].into_iter().filter(|_| scene.survey.rule_count == 0) {
        let marked =
            lines(scene.text).map(|line| line.trim_start_matches('\u{feff}')).filter(|it| it.starts_with(sign));
        let (mut rules, mut others, mut heads) = (Vec::new(), Vec::new(), 0);
        for line in marked {
            let text = line[sign.len()..].trim_start();
            let is_head = head_at(&scanner, scene.span_of(text).start as usize).is_some_and(|head| {
                // `The grammar:` is a heading.
                !scene.text[head.name].contains(' ') || text.starts_with('<')
            });
            heads += usize::from(is_head);
            if is_head || heads > 0 && text.starts_with('|') {
                rules.push(&line[..sign.len()])
            } else {
                others.push(line)
            }
        }
        if heads >= MIN_RULES && 2 * rules.len() >= others.iter().filter(|line| line.trim_end() != sign).count() {
            rules.iter().chain(&others).for_each(|text| findings.mark(Heads, scene.span_of(text), Mark::Comment));
            findings.taken.has_heads_by_layout = findings.allows(Heads);
            // Some courses write `#` before each rule, and then there is nothing to tell.
            if sign != "#" || !others.is_empty() {
                let message = format!("Read the rules behind `{sign}`, since the file has no others.");
                findings.remark(Guess::Commented, Problem::new(ProblemKind::Note, scene.span_of(rules[0]), message));
            }
        }
    }
}
