//! Comments as other languages write them: `; note`, `-- note`, `% note`, `<!-- note -->`, and nested ones.

use super::findings::Findings;
use super::scene::{Line, Scene};
use super::words::is_sentence;
use crate::convention::Convention::{self, Comments};
use crate::native::chunk::ChunkKind;
use crate::native::detect::has_native_arrow;
use crate::native::evidence::Clue;
use crate::native::head::head_at;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::is_strong;
use crate::problem::{Problem, ProblemKind};
use crate::scanner::{Scanner, is_space, is_word, line_len, lines, run};
use crate::span::Span;

const MARKERS: [&str; 4] = [";", "--", "%", "!"];
const BLOCKS: [(&str, &str); 3] = [("<!--", "-->"), ("{-", "-}"), ("\"\"\"", "\"\"\"")];
/// No comment is looked for further.
const MAX_BLOCK_BYTES: usize = 4000;
const MAX_COMMENT_TOKENS: usize = 300;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    action_markers(scene, findings);
    sets_of_rules(scene, findings);
    sets_on_one_line(scene, findings);
    findings.problems.extend(rules_in_comment(scene));
    let (mut inner_lines, mut markers) = (Vec::new(), Vec::new());
    for chunk in scene.remarkable().filter(|chunk| !matches!(chunk.kind, ChunkKind::Directive(_))) {
        for comment in chunk.tokens.iter().filter(|token| token.kind == Raw::Comment) {
            let span = nested(scene.text, comment.span.shifted(chunk.offset));
            span.into_iter().for_each(|span| findings.mark(Comments, span, Mark::Comment));
        }
        let lines = scene.lines(chunk);
        let rule_column = chunk.head().and(lines.first()).map(|line| line.column);
        // A comment that is still being typed, after a rule that has ended.
        let is_begun = |pair: &&[Line]| {
            matches!(pair[0].last(), Raw::Punct('.' | ';')) && pair[1].text.split(' ').next() == Some("(*")
        };
        if let Some(pair) = lines.windows(2).find(is_begun).filter(|_| findings.is_guessing()) {
            findings.mark(Comments, pair[1].span, Mark::Comment);
            findings
                .problems
                .push(Problem::doubt(pair[1].span, "Read this line as a comment, though no `*)` closes it."));
        }
        let mut goes_on = false;
        for line in lines.into_iter().filter(|line| findings.is_free(line.span)).collect::<Vec<_>>() {
            let may_continue = rule_column.is_some_and(|column| line.column > column || goes_on && !line.after_gap);
            if let Some(span) = block(scene.text, line.span.start as usize) {
                findings.mark(Comments, span, Mark::Comment);
            } else if let Some(marker) = opening_marker(scene, &line, may_continue) {
                markers.extend((!markers.contains(&marker)).then_some(marker));
                findings.mark(Comments, rest_of_line(scene.text, line.span.start), Mark::Comment);
            } else if rule_column.is_some() {
                goes_on = matches!(line.last(), Raw::Bar | Raw::Arrow);
                inner_lines.push(line);
            }
        }
    }
    let sets = Vec::from_iter(inner_lines.iter().filter_map(|line| set_in_margin(scene, line)));
    if sets.len() > 2
        && sets.len() * 2 > scene.survey.rule_count
        && sets.iter().any(|&set| scene.text[set].contains(','))
    {
        sets.into_iter().for_each(|set| findings.mark(Comments, set, Mark::Comment));
    }
    let comment_in = |line: &Line, known: &[&str]| {
        let first = line.tokens.len().saturating_sub(MAX_COMMENT_TOKENS).max(1);
        (first..line.tokens.len()).find_map(|at| trailing(scene, &line.tokens[at..], known))
    };
    // A marker that begins two plain comments begins the less plain ones too.
    let plain = Vec::from_iter(inner_lines.iter().filter_map(|line| comment_in(line, &markers)));
    if plain.is_empty() {
        return;
    }
    let is_shown =
        |marker: &&str| plain.iter().filter(|&&at| scene.text[at as usize..].starts_with(marker)).count() > 1;
    markers.extend(MARKERS.into_iter().filter(is_shown));
    for line in inner_lines {
        comment_in(&line, &markers)
            .into_iter()
            .for_each(|start| findings.mark(Comments, rest_of_line(scene.text, start), Mark::Comment));
    }
}

/// Without this note, a file that is one long comment would seem to have been checked.
fn rules_in_comment(scene: &Scene) -> Option<Problem> {
    let chunk = scene.survey.chunks.first().filter(|_| scene.survey.rule_count == 0)?;
    let holds_rules = |span: &Span| lines(&scene.text[*span]).filter(|line| has_native_arrow(line)).count() > 1;
    let comment = chunk.tokens.iter().filter(|it| it.kind == Raw::Comment).map(|it| it.span).find(holds_rules)?;
    let message = "The only rules of this file are inside this comment, so none was checked.";
    Some(Problem::new(ProblemKind::Note, rest_of_line(scene.text, comment.start), message))
}

/// The predict set of `sum -> term rest     {NUM, LPAREN}`.
fn set_in_margin(scene: &Scene, line: &Line) -> Option<Span> {
    let (before, members) = line.text.strip_suffix('}')?.rsplit_once('{')?;
    let is_token =
        |member: &str| !member.trim().contains(' ') && !scene.is_rule(member.trim().trim_matches(['<', '>']));
    let is_set = (before.ends_with("  ") || before.ends_with('\t')) && members.split(',').all(is_token);
    is_set.then(|| Span::new(before.len(), line.text.len()).shifted(line.span.start))
}

/// In `stmt -> if ( expr #save ) stmt #jump`, each `#word` stands for an action, and the rule goes on after it.
fn action_markers(scene: &Scene, findings: &mut Findings) {
    let marker_len = |text: &str| {
        text.strip_prefix('#')
            .filter(|rest| rest.starts_with(char::is_alphabetic))
            .map(|rest| 1 + run(rest, |c| is_word(c) || c == '-'))
    };
    let mut comments = Vec::new();
    for (chunk, head) in scene.remarkable_rules() {
        let inner =
            chunk.tokens[head.body - 1..].windows(3).filter(|it| !it[0].kind.is_trivia() && it[2].kind == Raw::Comment);
        comments.extend(
            inner.map(|it| it[2].span.shifted(chunk.offset)).filter(|&span| marker_len(&scene.text[span]).is_some()),
        );
    }
    let goes_on = |span: &&Span| {
        let mut words = scene.text[**span].split_whitespace().skip(1);
        words.any(|word| word == "|" || marker_len(word).is_some())
    };
    if comments.iter().filter(goes_on).count() > 1
        || findings.insists_on(Comments) && comments.iter().any(|it| goes_on(&it))
    {
        for comment in comments {
            for (at, _) in scene.text[comment].match_indices('#') {
                let start = comment.start as usize + at;
                let len = marker_len(&scene.text[start..]);
                len.into_iter().for_each(|len| findings.mark(Comments, Span::new(start, start + len), Mark::Comment));
            }
        }
    }
}

/// The brace of `P = {`, with rules after it, opens no action.
fn sets_of_rules(scene: &Scene, findings: &mut Findings) {
    for chunk in scene.remarkable() {
        for token in chunk.tokens.iter().filter(|token| matches!(token.kind, Raw::Action | Raw::UnsureBraces)) {
            let span = token.span.shifted(chunk.offset);
            let mut inner = lines(&scene.text[span]).skip(1).map(str::trim_start);
            // In code, `p->next` has no spaces.
            if inner.any(|line| {
                (line.starts_with('<') || line.contains(" -> ") && !line.ends_with(';')) && has_native_arrow(line)
            }) && (scene.text[span].contains('<') || scene.text[..span.start as usize].trim_end().ends_with('='))
            {
                findings.mark(Convention::Prose, Span::new(0, 1).shifted(span.start), Mark::Terminal);
            }
        }
    }
}

/// What stands around the rules of `P = { S -> aA, A -> b }`.
fn sets_on_one_line(scene: &Scene, findings: &mut Findings) {
    for (chunk, _) in scene.remarkable_rules().filter(|(_, head)| !is_strong(head.arrow)) {
        let lines = scene.lines(chunk);
        let Some((before, rules)) = lines[0].text.split_once('{') else { continue };
        let first = head_at(&Scanner::new(scene.text), scene.span_of(rules.trim_start()).start as usize);
        let after = window(scene.text, scene.span_of(rules).start as usize);
        let closing = after
            .find(['{', '}'])
            .map(|at| after[at..][..line_len(&after[at..])].trim_end())
            .filter(|it| it.starts_with('}'));
        if first.is_some_and(|head| is_strong(head.spelling))
            && before.trim_end().ends_with(['=', ':'])
            && !scene.survey.has(Clue::Literal)
        {
            for text in [&lines[0].text[..=before.len()]].into_iter().chain(closing.filter(|it| it.len() < 4)) {
                findings.mark(Convention::Prose, scene.span_of(text), Mark::Comment);
            }
        }
    }
}

fn rest_of_line(text: &str, start: u32) -> Span {
    Span::new(0, line_len(&text[start as usize..])).shifted(start)
}

fn window(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + MAX_BLOCK_BYTES)]
}

/// The whole of `(* a (* b *) c *)`, given the comment that ends at the first `*)`.
fn nested(text: &str, comment: Span) -> Option<Span> {
    let is_nesting =
        |(opener, _): &(&str, &str)| text[comment].strip_prefix(opener).is_some_and(|it| it.contains(opener));
    let (opener, closer) = [("(*", "*)"), ("/*", "*/")].into_iter().find(is_nesting)?;
    let mut depth = 0;
    let end = window(text, comment.start as usize).as_bytes().windows(2).position(|pair| {
        depth += i32::from(pair == opener.as_bytes()) - i32::from(pair == closer.as_bytes());
        depth == 0
    })?;
    Some(Span::new(0, end + 2).shifted(comment.start))
}

fn block(text: &str, start: usize) -> Option<Span> {
    let rest = window(text, start);
    let (opener, closer) = BLOCKS.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
    let len = opener.len() + rest[opener.len()..].find(closer)? + closer.len();
    let after = &rest[len..];
    let is_alone = after[..line_len(after)].trim().is_empty();
    (is_alone && rest[..len].split_whitespace().count() > 2).then_some(Span::new(start, start + len))
}

/// The marker with which the whole line is a comment.
fn opening_marker(scene: &Scene, line: &Line, may_continue: bool) -> Option<&'static str> {
    let marker = MARKERS.into_iter().find(|marker| line.text.starts_with(marker) && !line.text.starts_with("-->"))?;
    let after = line.text.trim_start_matches(|c| marker.contains(c));
    let has_words = after.contains(is_word);
    // `; next : x` ends one rule and begins another.
    let next = line.span.start as usize + 1 + run(&line.text[1..], is_space);
    let ends_rule = marker == ";" && scene.terminator() == Some(';') && {
        let head = head_at(&Scanner::new(scene.text), next);
        !has_words || head.is_some_and(|head| Some(&scene.text[head.arrow]) == scene.arrow)
    };
    let is_comment = match may_continue {
        true => is_sentence(scene, &line.tokens) || has_words && scene.mostly_quotes() && marker == "--",
        false => has_words && !line.text.starts_with("%%") || marker == ";" && line.after_gap,
    };
    (is_comment && !ends_rule).then_some(marker)
}

/// Where a comment begins, if these last tokens of a line are one.
fn trailing(scene: &Scene, tokens: &[RawToken], opening_markers: &[&str]) -> Option<u32> {
    let start = tokens[0].span.start;
    let marker = MARKERS.into_iter().find(|marker| scene.text[start as usize..].starts_with(marker))?;
    let span = Span::new(0, marker.len()).shifted(start);
    let words = tokens.get(marker.len()..).filter(|words| words.first().is_some_and(|it| it.kind == Raw::Word))?;
    let is_terminator = marker == ";" && scene.terminator() == Some(';');
    let has_arrow = scene.arrow.is_some_and(|arrow| scene.text[span.to(words[words.len() - 1].span)].contains(arrow));
    let ends_rule = scene.terminator().is_some_and(|mark| words[words.len() - 1].kind == Raw::Punct(mark));
    if has_arrow || is_terminator && ends_rule || !scene.is_spaced_before(span) && !is_terminator {
        return None;
    }
    let is_set_off = scene.text[..start as usize].ends_with("  ") || scene.text[..start as usize].ends_with('\t');
    let is_foreign = words.iter().all(|&word| !scene.names_rule(word) && !matches!(word.kind, Raw::Literal | Raw::Bar));
    let is_known = opening_markers.contains(&marker);
    let quotes = scene.survey.has(Clue::Literal) && scene.is_spaced_after(span) && marker != "!";
    let is_comment = is_sentence(scene, words) && (is_set_off || is_known || quotes)
        || is_known && (is_set_off || is_foreign && quotes)
        || is_foreign && words.len() > 1 && quotes && (marker == "--" || is_set_off);
    is_comment.then_some(if is_terminator { words[0].span.start } else { start })
}
