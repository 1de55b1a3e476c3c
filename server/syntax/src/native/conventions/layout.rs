//! Other ways to part alternatives: a `/`, a line end, and `one of`.

use super::findings::Findings;
use super::guess::Guess;
use super::recursion::{mentions, never_ends};
use super::scene::{Line, Scene, alternatives};
use super::spare_bars;
use super::words::is_among;
use crate::convention::Convention::{Lines, Slashes};
use crate::native::chunk::{Chunk, Head};
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::is_empty_word;
use crate::placed::Placed;
use crate::problem::Problem;
use crate::scanner::{inside, is_newline, is_space, is_word};
use crate::span::Span;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    slashes(scene, findings);
    spare_bars::mark(scene, findings);
    bullets(scene, findings);
    line_ends(scene, findings);
}

fn slashes(scene: &Scene, findings: &mut Findings) {
    let is_asked = findings.insists_on(Slashes);
    if !is_asked && (scene.survey.has(Clue::Bar) || scene.pinned_style.is_some() || !findings.is_guessing()) {
        return;
    }
    let (mut found, mut rules, mut is_certain) = (Vec::new(), 0, false);
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        let inner =
            body.windows(3).filter(|three| three[1].kind == Raw::Punct('/') && three[2].kind != Raw::Punct('/'));
        let is_empty = |token: RawToken| token.kind == Raw::EmptyKeyword || is_empty_word(&scene.text[token.span]);
        let before = found.len();
        for three in inner {
            let begins_line = scene.text[three[0].span.to(three[1].span)].contains(is_newline);
            is_certain |= begins_line
                || is_empty(three[0])
                || is_empty(three[2])
                || three[0].kind == Raw::Literal && three[2].kind == Raw::Literal;
            found.push(three[1].span);
        }
        rules += usize::from(found.len() > before);
        is_certain = is_certain || found.len() > before && never_ends(scene, head, &body);
    }
    let is_arithmetic =
        [Clue::Infix, Clue::NothingToRepeat, Clue::BareMinus].iter().any(|&clue| scene.survey.has(clue));
    let is_likely = rules > 1 && !is_arithmetic && (scene.has_short_heads() || scene.survey.has(Clue::Literal));
    if let Some(&first) = found.first().filter(|_| is_asked || is_certain || is_likely) {
        found.into_iter().for_each(|span| findings.mark(Slashes, span, Mark::Bar));
        if !is_certain {
            let doubt = Problem::doubt(first, "Read `/` as parting alternatives, since the file has no `|`.");
            findings.remark(Guess::Slash, doubt);
        }
    }
}

/// A `-` or a number before each line under the arrow, in every rule that is laid out so.
fn bullets(scene: &Scene, findings: &mut Findings) {
    let (mut bullets, mut rules) = (Vec::new(), 0);
    for (chunk, _) in scene.remarkable_rules().filter(|_| !scene.survey.has(Clue::Bar)) {
        let lines = scene.lines(chunk);
        if lines[0].last() != Raw::Arrow || lines.len() < 2 {
            continue;
        }
        for line in &lines[1..] {
            let Some((bullet, _)) = line.text.split_once(' ') else { return };
            if !matches!(bullet, "-" | "*" | "•")
                && bullet.strip_suffix(['.', ')']).is_none_or(|it| it.parse::<u8>().is_err())
            {
                return;
            }
            bullets.push(Span::new(0, bullet.len()).shifted(line.span.start));
        }
        rules += 1;
    }
    bullets.into_iter().filter(|_| rules > 1).for_each(|span| findings.mark(Lines, span, Mark::Comment));
}

fn line_ends(scene: &Scene, findings: &mut Findings) {
    if scene.pinned_style.is_some() && !findings.insists_on(Lines) {
        return;
    }
    let (mut bars, mut is_certain, mut likely, mut has_sequence) = (Vec::new(), false, None, false);
    for (chunk, head) in scene.remarkable_rules() {
        if one_of(scene, chunk, head, findings) {
            is_certain = true;
            continue;
        }
        let (lines, body) = (scene.lines(chunk), scene.body(chunk, head));
        let parted = parted_lines(&lines);
        let has_no_arrow = scene.text[chunk.tokens[head.body - 1].span.shifted(chunk.offset)].trim().is_empty();
        let Some(first) = parted.first() else { continue };
        // In a list of signs, every line is one literal.
        let is_phrase = body.iter().any(|token| token.kind != Raw::Literal && token.kind != Raw::Bar);
        has_sequence |= is_phrase && lines.iter().any(|line| leaves_quoted_bracket_open(scene, line));
        let is_barred = body.iter().any(|token| token.kind == Raw::Bar);
        let is_below = lines[0].last() == Raw::Arrow || has_no_arrow && lines[0].last() == Raw::Head;
        let is_aligned = parted.iter().all(|line| line.column == scene.column(body[0].span.start));
        // In `list ::= item`, then `list , item` on a line of its own, the rule could not end otherwise.
        let has_recursive_line = parted.iter().any(|line| line.tokens.len() > 1 && mentions(scene, &line.tokens, head));
        let is_laid_out =
            is_aligned && has_recursive_line || !scene.survey.has(Clue::Bar) && scene.terminator().is_none();
        let is_endless = is_laid_out && never_ends(scene, head, &body);
        is_certain |= is_endless && (!scene.survey.has(Clue::Bar) || is_below);
        let are_choices = parted.len() > 1
            && parted
                .iter()
                .all(|line| line.tokens.len() < 4 && line.first() == Raw::Word && !scene.names_rule(line.tokens[0]));
        let are_rows_of_choices = parted.iter().filter(|line| has_outer_bar(line)).count() > 1;
        let begins_alike = parted.iter().any(|line| scene.text[line.tokens[0].span] == scene.text[body[0].span]);
        let is_report = is_below
            && (!scene.survey.has(Clue::Bar)
                || begins_alike && !is_barred && scene.names_rule(body[0]) && !scene.has_short_heads());
        let is_column = is_below
            && !is_barred
            && lines[1..].iter().all(|line| line.tokens.len() == 1 && line.first() == Raw::Literal);
        let is_table = is_aligned
            && !is_barred
            && parted.len() > 1
            && parted.iter().all(|line| scene.text[line.tokens[0].span] == scene.text[body[0].span]);
        let is_list = is_report
            || is_table
            || is_aligned
                && has_recursive_line
                && has_outer_bar(&lines[0])
                && !parted.iter().any(|line| has_outer_bar(line))
                && parted.len() + 1 == lines.len()
                && parted.len() > 1
            || is_column
            || !is_barred && are_statements(scene, &parted)
            || lines.windows(2).any(|pair| lacks_bar(scene, pair))
            || is_aligned && (are_rows_of_choices || are_choices && !is_barred);
        if is_endless || is_list && scene.terminator().is_none() {
            likely.get_or_insert(first.span);
        }
        let last_space = |line: &&Line| {
            let space = scene.text[..line.span.start as usize].chars().next_back().filter(|&c| is_space(c))?;
            Some(Span { start: line.span.start - space.len_utf8() as u32, end: line.span.start })
        };
        bars.extend(parted.iter().filter_map(last_space));
    }
    let likely = likely.filter(|_| !has_sequence);
    if findings.insists_on(Lines) || is_certain || likely.is_some() {
        bars.into_iter().for_each(|span| findings.mark(Lines, span, Mark::Bar));
    }
    if let Some(span) = likely.filter(|_| !is_certain) {
        let doubt = Problem::doubt(span, "Read each line as an alternative of its own, though no `|` parts them.");
        findings.remark(Guess::LineEnd, doubt);
    }
}

/// A line that is only `"{"`, or ends in it, is part of an alternative that goes on below.
fn leaves_quoted_bracket_open(scene: &Scene, line: &Line) -> bool {
    let last = line.tokens[line.tokens.len() - 1];
    last.kind == Raw::Literal && inside(&scene.text[last.span]) == "{"
}

fn has_outer_bar(line: &Line) -> bool {
    let mut depth = 0;
    line.tokens.iter().any(|token| {
        depth += i32::from(matches!(token.kind, Raw::Punct('(' | '[' | '{')));
        depth -= i32::from(matches!(token.kind, Raw::Punct(')' | ']' | '}')));
        depth == 0 && token.kind == Raw::Bar
    })
}

/// Whether many lines each begin with a keyword, and none with one that goes on with the line above.
fn are_statements(scene: &Scene, lines: &[&Line]) -> bool {
    const INNER_KEYWORDS: &str = "then else do begin from where until of in to is";
    let begins_statement = |line: &&Line| {
        let word = scene.text[line.tokens[0].span].trim_matches(['"', '\'']);
        word.starts_with(char::is_alphabetic) && !scene.is_rule(word) && !is_among(word, INNER_KEYWORDS)
    };
    lines.len() > 3 && lines.iter().all(|line| line.column == lines[0].column) && lines.iter().all(begins_statement)
}

/// Whether a line ends with one alternative of a row and the next begins with another that is built like it.
fn lacks_bar(scene: &Scene, pair: &[Line]) -> bool {
    let ends = alternatives(&pair[0].tokens).last().zip(alternatives(&pair[1].tokens).next());
    let is_same = |(a, b): (&RawToken, &RawToken)| scene.text[a.span] == scene.text[b.span];
    ends.is_some_and(|(above, below)| {
        let are_alike = above.len() == below.len() && above.len() > 1 && above.iter().zip(below).skip(1).all(is_same);
        are_alike && pair[0].has(Raw::Bar) && pair[1].column > pair[0].column
    })
}

/// The indented lines of a rule that nothing joins to the line before.
fn parted_lines<'l, 'a>(lines: &'l [Line<'a>]) -> Vec<&'l Line<'a>> {
    let (mut parted, mut depth) = (Vec::new(), 0);
    for pair in lines.windows(2) {
        let (before, line) = (&pair[0], &pair[1]);
        let count = |marks: &str| {
            before.tokens.iter().filter(|it| matches!(it.kind, Raw::Punct(c) if marks.contains(c))).count() as i32
        };
        depth += count("([{") - count(")]}");
        let is_open = matches!(before.last(), Raw::Head | Raw::Arrow | Raw::Bar | Raw::Punct(',' | '\\'));
        let is_joined = matches!(line.first(), Raw::Arrow | Raw::Bar | Raw::Action | Raw::Punct(',' | '/'))
            || matches!(line.text, ";" | ".");
        parted.extend((depth == 0 && !is_open && !is_joined && line.column > lines[0].column).then_some(line));
    }
    parted
}

/// `op : one of += -= =`
fn one_of(scene: &Scene, chunk: &Placed<Chunk>, head: &Head, findings: &mut Findings) -> bool {
    let start = chunk.tokens[head.body - 1].span.end + chunk.offset;
    let text = &scene.text[Span { start, end: (head.evidence.end + chunk.offset).max(start) }];
    let listed = ["one of:", "one of", "(one of)"].iter().find_map(|words| text.trim_start().strip_prefix(words));
    let Some(listed) = listed.filter(|rest| rest.starts_with(char::is_whitespace) && !scene.is_rule("one")) else {
        return false;
    };
    let mut at = start as usize + text.len() - listed.len();
    findings.mark(Lines, Span::new(start as usize + text.len() - text.trim_start().len(), at), Mark::Comment);
    for (index, word) in listed.split_whitespace().enumerate() {
        let gap = at;
        at += scene.text[at..].find(word).unwrap_or(0);
        let space = scene.text[gap..at].chars().next_back().map_or(0, char::len_utf8);
        if index > 0 {
            findings.mark(Lines, Span::new(at - space, at), Mark::Bar);
        }
        let is_quoted = word.len() > 2 && word.starts_with(['\'', '"']);
        if !word.contains(is_word) && !is_quoted {
            findings.mark(Lines, Span::new(at, at + word.len()), Mark::Terminal);
        }
        at += word.len();
    }
    true
}
