//! Rules that begin in an unusual way: `X+ -> a`, `A - > a`, `Rule 1: A -> a`, or a repeated name or colon.

use super::findings::Findings;
use super::headless::mark_rows;
use super::names::{after_keyword, mark_names};
use super::scene::{Line, Scene};
use crate::convention::Convention::Heads;
use crate::native::chunk::{Chunk, ChunkKind, Head};
use crate::native::evidence::Clue;
use crate::native::head::{head_at, number_before_len};
use crate::native::lexer::Raw;
use crate::native::marks::Mark;
use crate::native::spelling::{angled_len, arrow, is_bar, is_quote, is_strong, word_len};
use crate::placed::Placed;
use crate::scanner::{Scanner, beginning, is_space, is_word, lines, run};
use crate::span::Span;

/// Slips of the usual arrows, and the arrows of other typesetting. Longer ones come first.
const ODD_ARROWS: [&str; 32] = [
    "---->", "--->", "::=>", ":: =", ": :=", "::->", "-- >", "==>", "=::", ":==", "::-", "- >", "= >", ": =", ":->",
    "−→", "-→", "=⇒", "::", ":-", "<-", "<=", "←", "⟹", "↦", "⟼", "➝", "➞", "➜", "🡪", "≔", "∷=",
];
const WIDE_ARROWS: [&str; 5] = ["：：＝", "：：=", "::＝", "：＝", "："];
const MAX_NAME_BYTES: usize = 60;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let arrow = scene.arrow.or_else(|| arrow_of_lines(scene.text));
    let (mut names, mut arrows, mut unheaded) = (Vec::new(), Vec::new(), 0);
    let mut arrows_with_tails = Vec::new();
    for chunk in scene.remarkable().filter(|chunk| !matches!(chunk.kind, ChunkKind::Directive(_))) {
        let lines = scene.lines(chunk);
        let rule = chunk.head().zip(lines.first());
        arrows_with_tails.extend(chunk.head().and_then(|head| overlong_arrow(scene, chunk, head)));
        for (index, line) in lines.iter().enumerate() {
            let is_inside = rule.is_some_and(|(_, first)| line.column > first.column);
            if let Some((head, first)) = rule.filter(|_| index > 0)
                && let Some((span, mark)) = repeated_start(scene, head, first, lines[index - 1].last(), line)
            {
                findings.mark(Heads, span, mark);
            } else if let Some(label) = label(scene, line).filter(|_| !is_inside) {
                findings.mark(Heads, label, Mark::Comment);
            } else if let Some(arrow) = odd_arrow(scene, line).filter(|_| !is_inside) {
                arrows.push(arrow);
            } else if let Some(words) = one_of_before_arrow(scene, &lines).filter(|_| index == 0) {
                findings.mark(Heads, words, Mark::Arrow);
            } else if let Some(name) = name_with_colon(scene, line).filter(|_| !is_inside) {
                names.push(name);
            } else if let Some((head, _)) = rule.filter(|_| index == 0) {
                let is_phrase = head.name.key.contains(' ')
                    && line.text.starts_with(is_word)
                    && (head.arrow != "=" || after_keyword(&head.name.key).is_some() && !scene.survey.has(Clue::Comma));
                names.extend((is_phrase && scene.is_usual(head)).then(|| head.name.span.shifted(chunk.offset)));
            } else if !is_inside {
                names.extend(odd_name(arrow, line, lines.get(index + 1).filter(|_| index == 0 || line.after_gap)));
                unheaded += 1;
            }
        }
    }
    let is_habit = arrows.len() * 2 > scene.survey.rule_count && arrows.len() > 1;
    for (name, arrow) in arrows {
        let is_slip = Some(&*scene.text[arrow].replace(' ', "")) == scene.arrow;
        if is_habit || is_slip && scene.is_used(&crate::native::spelling::name(scene.text, name).key) {
            findings.mark(Heads, arrow, Mark::Arrow);
        }
    }
    arrows_with_tails.into_iter().for_each(|span| findings.mark(Heads, span, Mark::Arrow));
    mark_names(scene, arrow, names, findings);
    if unheaded > 4 * scene.survey.rule_count && !is_habit && !scene.arrow.is_some_and(is_strong) {
        mark_rows(scene, findings);
    }
}

/// The `:==` of one rule among others with `::=`, of which only `:=` was taken for the arrow.
fn overlong_arrow(scene: &Scene, chunk: &Placed<Chunk>, head: &Head) -> Option<Span> {
    let taken = chunk.tokens[head.body - 1].span.shifted(chunk.offset);
    let span = Span { end: taken.end + run(&scene.text[taken.end as usize..], |c| ":=->".contains(c)) as u32, ..taken };
    let is_near = strsim::osa_distance(&scene.text[span], scene.arrow.filter(|it| it.len() > 1)?) < 2;
    (span != taken && is_near && !scene.is_usual(head) && scene.is_spaced_after(span)).then_some(span)
}

/// The `key:if` of `key:if = if`, whose colon was taken for the arrow.
fn name_with_colon(scene: &Scene, line: &Line) -> Option<Span> {
    let (name, rest) = line.text.split_once(is_space)?;
    let is_name = name
        .split_once(':')
        .is_some_and(|parts| [parts.0, parts.1].iter().all(|it| !it.is_empty() && word_len(it) == it.len()));
    (is_name && scene.arrow != Some(":") && arrow(rest.trim_start()).is_some_and(|it| Some(it) == scene.arrow))
        .then(|| scene.span_of(name))
}

/// The colon of `: b`, or the name of `A | b`, on a later line of the rule `A`.
fn repeated_start(scene: &Scene, head: &Head, first: &Line, before: Raw, line: &Line) -> Option<(Span, Mark)> {
    if matches!(before, Raw::Bar | Raw::Arrow | Raw::Head) {
        return None;
    }
    if let [name, bar, ..] = line.tokens[..]
        && bar.kind == Raw::Bar
        && line.column <= first.column
        && name.kind.is_symbol()
        && scene.key(name) == head.name.key
    {
        return Some((name.span, Mark::Comment));
    }
    let is_repeated =
        !is_strong(head.arrow) && arrow(line.text) == Some(head.arrow) && line.tokens.len() > head.arrow.len();
    is_repeated.then(|| (Span::new(0, head.arrow.len()).shifted(line.span.start), Mark::Bar))
}

/// The `one of:` of `keyword one of: IF | ELSE`.
fn one_of_before_arrow(scene: &Scene, lines: &[Line]) -> Option<Span> {
    const WORDS: &str = " one of";
    let name = word_len(lines[0].text);
    let rest = lines[0].text[name..].strip_prefix(WORDS)?.trim_start();
    let has_bars = lines.iter().any(|line| line.has(Raw::Bar));
    let found = arrow(rest).filter(|&found| name > 0 && has_bars && Some(found) == scene.arrow)?;
    Some(Span::new(name + 1, lines[0].text.len() - rest.len() + found.len()).shifted(lines[0].span.start))
}

/// The `Rule 1:`, `R1.`, `4.1`, `3a.`, probability or other short tag before a rule.
fn label(scene: &Scene, line: &Line) -> Option<Span> {
    if let [tag, name, next, ..] = line.tokens[..]
        && (tag.kind, name.kind) == (Raw::Word, Raw::Angled)
        && tag.span.len() < 5
        && scene.is_spaced_after(tag.span)
        && arrow(&scene.text[next.span.start as usize..])
            .is_some_and(|found| Some(found) == scene.arrow && is_strong(found))
    {
        return Some(tag.span);
    }
    let is_number = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && word.contains(['.', ')'])
            && number_before_len(line.text) != Some(word.len())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || ".)-".contains(c))
    };
    let weight = line.text.split_whitespace().next().filter(is_number);
    let after = |weight: &str| {
        let end = scene.span_of(weight).end as usize;
        end + run(&scene.text[end..], is_space)
    };
    if let Some(weight) = weight.filter(|it| head_at(&Scanner::new(scene.text), after(it)).is_some()) {
        return Some(Span::new(0, weight.len()).shifted(line.span.start));
    }
    let len = run(line.text, |c| is_word(c) || matches!(c, ' ' | '#' | '(' | '['));
    let is_label = line.text[..len].ends_with(|c: char| c.is_ascii_digit())
        && line.text[len..].starts_with([':', '.', ')', ']'])
        && number_before_len(line.text).is_none();
    let next = Some(line.span.start as usize + len + 1).filter(|_| is_label)?;
    let head = head_at(&Scanner::new(scene.text), next + run(&scene.text[next..], is_space))?;
    is_strong(&scene.text[head.arrow]).then(|| Span::new(line.span.start as usize, next))
}

/// Where the line begins after any production number, and its text from there.
fn unnumbered<'a>(line: &Line<'a>) -> (u32, &'a str) {
    let text = line.text[number_before_len(line.text).unwrap_or(0)..].trim_start_matches(is_space);
    (line.span.end - text.len() as u32, text)
}

/// The name and the arrow.
fn odd_arrow(scene: &Scene, line: &Line) -> Option<(Span, Span)> {
    let (start, text) = unnumbered(line);
    let mut name = angled_len(text, true).unwrap_or_else(|| word_len(text));
    while let Some(more) = text[name..].strip_prefix('-').map(word_len).filter(|&more| more > 0 && name > 0) {
        name += 1 + more;
    }
    let at = name + run(&text[name..], is_space);
    let odd = WIDE_ARROWS.into_iter().chain(ODD_ARROWS).find(|odd| name > 0 && text[at..].starts_with(odd))?;
    let is_plain = arrow(&text[at..]).is_some_and(|plain| plain.len() >= odd.len());
    // `op :- | +` has a plain arrow, in a file where other rules have only that.
    let is_other_habit = !odd.contains(' ') && arrow(odd).is_some_and(|plain| !every_arrow_is(scene, plain, odd));
    let spans = (Span::new(0, name).shifted(start), Span::new(at, at + odd.len()).shifted(start));
    (!is_plain && !is_other_habit).then_some(spans)
}

fn every_arrow_is(scene: &Scene, plain: &str, odd: &str) -> bool {
    let heads = scene.survey.heads().take(20).filter(|(_, head)| head.arrow == plain);
    let mut starts = heads.map(|(chunk, head)| chunk.tokens[head.body - 1].span.start + chunk.offset);
    starts.all(|start| scene.text[start as usize..].starts_with(odd))
}

/// The arrow of a file in which no rule has a plain name, as in `[sum] -> [sum] + x`.
fn arrow_of_lines(text: &str) -> Option<&'static str> {
    let count = |arrow: &&str| lines(beginning(text)).filter(|line| line.contains(arrow)).count();
    ["=", "->", "→", "::="].into_iter().max_by_key(count).filter(|arrow| count(arrow) > 1)
}

/// What stands before the file's arrow, on this line or at the start of the next.
fn odd_name(usual: Option<&str>, line: &Line, next: Option<&Line>) -> Option<Span> {
    let (usual, (start, text)) = (usual?, unnumbered(line));
    let before = match text.find(usual) {
        Some(at) if arrow(&text[at..]) == Some(usual) => &text[..at],
        None if next.is_some_and(|next| arrow(next.text) == Some(usual)) => text,
        _ => return None,
    };
    let name = before.trim_end_matches(is_space);
    let is_name = name.contains(char::is_alphabetic)
        && name.len() <= MAX_NAME_BYTES
        && name.split_whitespace().count() <= 5
        && !name.contains(is_bar)
        && (!name.starts_with(is_quote) || name.ends_with(is_quote) && !name.contains(is_space))
        && name.contains('<') == name.contains('>')
        && (!name.ends_with([':', ',', ';']) || name.ends_with("&gt;"));
    is_name.then(|| Span::new(0, name.len()).shifted(start))
}
