//! Recognises files that have a grammar's extension and are something else.

use crate::declaration::Declaration;
use crate::other_tools;
use crate::problem::{Problem, ProblemKind};
use crate::scanner::{is_word, line_len, lines, run};
use crate::span::Span;
use crate::token::TokenKind;
use crate::tree::Tree;

/// Only the beginning is searched for the signs of another language.
const SAMPLE_BYTES: usize = 32 << 10;

/// `tree` is the file read as the native notation.
pub(crate) fn check(tree: &Tree) -> Option<Problem> {
    let text = &*tree.text;
    if tree.declarations().any(|(_, declaration)| matches!(declaration, Declaration::Notation(..))) {
        return None;
    }
    let faulty = tree.file_problems.len() + tree.notable_items().filter(|item| !item.problems.is_empty()).count();
    let rules = tree.items.len() - tree.notable_items().filter(|item| item.rule.is_none() || item.is_broken()).count();
    let arrows = || tree.rules().map(|(offset, rule)| &text[rule.arrow.shifted(offset)]);
    if faulty == 0 && arrows().next() != Some(":=") && (rules > 0 || !text.contains(';')) {
        return None;
    }
    if let Some(tool) = (faulty > 0).then(|| other_tools::by_openings(text)).flatten() {
        return Some(named(text, tool));
    }
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let weak_arrows = arrows().filter(|&arrow| arrow.len() < 3 && arrow != "->").count();
    // A few sound rules with a textbook's arrow outweigh any sign.
    if let Some(what) = signature(sample).filter(|_| rules <= weak_arrows + 1 || faulty > rules) {
        return Some(named(text, what));
    }
    let message = "This is not a grammar in any notation that leftmost reads.";
    is_mostly_unreadable(tree, rules, faulty).then(|| at_first_line(text, message.to_owned()))
}

pub(crate) fn named(text: &str, what: &str) -> Problem {
    at_first_line(text, format!("This looks like {what}, which leftmost does not read."))
}

fn at_first_line(text: &str, message: String) -> Problem {
    let start = text.len() - text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').len();
    let span = Span::new(start, text.floor_char_boundary(start + line_len(&text[start..]).min(80)));
    Problem::new(
        ProblemKind::Unsupported,
        span,
        message + " If it is a grammar, name its notation with `%notation`, `--notation` or the editor setting.",
    )
}

fn signature(sample: &str) -> Option<&'static str> {
    let beginning = sample.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let beginning = beginning[..beginning.floor_char_boundary(400)].to_ascii_lowercase();
    let has = |signs: &[&str]| signs.iter().any(|sign| sample.contains(sign));
    let has_line =
        |signs: &[&str]| lines(sample).any(|line| signs.iter().any(|sign| line.trim_start().starts_with(sign)));
    let is_command = |line: &&str| {
        let line = line
            .strip_prefix('N')
            .map_or(*line, |numbered| numbered.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' '));
        line.starts_with(['G', 'M', 'T', 'g', 'm'])
            && line[1..].starts_with(|c: char| c.is_ascii_digit())
            && !line.contains("->")
    };
    let code: Vec<&str> =
        lines(sample).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with([';', '(', '%'])).collect();
    let has_llgen_start = lines(sample).any(|line| line.starts_with("%start") && line.contains(','));
    Some(if sample.contains('\0') {
        "a binary file"
    } else if ["<!doctype", "<html", "<?xml"].iter().any(|tag| beginning.contains(tag))
        || ["<head>", "<body"].iter().any(|tag| beginning.contains(tag)) && has(&["</"])
    {
        "a web page or XML"
    } else if code.iter().copied().filter(is_command).count() * 3 > code.len() || code.is_empty() && has_line(&[";"]) {
        "G-code"
    } else if has_llgen_start
        || has_line(&["%lexical", "%onerror"])
        || has(&["%persistent", "%while (", "%while(", "%if (", "%if("])
    {
        "an LLgen grammar"
    } else if has_line(&["#header", "#token", "#lexclass"]) {
        "a PCCTS (ANTLR 1) grammar"
    } else if has(&[":= function", ":=function", "InstallMethod(", "GlobalFunction(", "LoadPackage("])
        || has(&[":="]) && has(&[";"]) && !has(&["|", "->", "::="])
    {
        "a GAP program"
    } else {
        return None;
    })
}

fn is_mostly_unreadable(tree: &Tree, rules: usize, faulty: usize) -> bool {
    let (mut read, mut unread) = (0, 0);
    for item in &tree.items {
        let solid = item.tokens.iter().filter(|token| !token.kind.is_trivia() && token.kind != TokenKind::Terminator);
        // Text that merely trails a rule, unindented, is no part of a grammar either.
        *(if item.is_broken() || item.has_loose_lines { &mut unread } else { &mut read }) += solid.count();
    }
    let first_word =
        tree.tokens().find(|token| !token.kind.is_trivia()).map_or("", |token| &tree.text[token.span.start as usize..]);
    let has_arrow = ["->", "→", "::="].iter().any(|arrow| first_word[..line_len(first_word)].contains(arrow));
    match rules {
        // A few words may be the first rule, half typed.
        0 => {
            tree.rules().next().is_none()
                && (unread > 6
                    || unread > 1 && run(first_word, is_word) == 0 && !has_arrow && !first_word.starts_with(['%', '<']))
                || faulty > 3
        }
        _ => unread > 40 && unread > read && (faulty > 3 || unread > 4 * read) && !has_arrow,
    }
}
