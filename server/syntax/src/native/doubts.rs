//! Places inside one rule where the author may have meant something other than what was read.

use super::chunk::Head;
use super::dialect::Dialect;
use super::spelling::{is_strong, may_mean_empty, quote};
use crate::item::Item;
use crate::problem::{Problem, ProblemKind, Remedy};
use crate::rule::{Alternative, ElementKind, Form, Name, Rule};
use crate::scanner::{is_newline, is_word, run};
use crate::span::{Span, TextEdit};
use crate::token::{Token, TokenKind};

pub(super) fn check(text: &str, head: &Head, dialect: &Dialect, rule: &Rule, item: &mut Item) {
    let mut problems = Vec::new();
    for alternative in &rule.alternatives {
        if let Some(note) = margin_note(text, alternative.span) {
            problems.push(note);
            continue;
        }
        for (position, element) in alternative.elements.iter().enumerate() {
            problems.extend(match &element.kind {
                ElementKind::Symbol(name) => symbol(text, head, dialect, alternative, position, name),
                ElementKind::Empty if alternative.elements.len() > 1 => lambda(text, alternative, element.span),
                _ => None,
            });
        }
    }
    for (index, comment) in item.tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Comment) {
        problems.extend(swallowed_symbols(text, &item.tokens[..index], comment.span));
    }
    problems.extend(missing_body(dialect, rule));
    if rule.terminator.is_none() {
        item.has_loose_lines = head.unindented.is_some();
        problems.extend(head.unindented.map(|line| {
            let message = format!("Read this line as more of the rule `{}`, because it has no arrow.", rule.name.key);
            let start = Span::at(line.start);
            Problem::doubt(line, message).suggest(Remedy::Respell, "Indent it", start, "    ").suggest(
                Remedy::Respell,
                "Make it an alternative",
                start,
                "  | ",
            )
        }));
        if !dialect.has_conventions {
            problems.extend(one_alternative_a_line(text, rule).or_else(|| leading_bar(text, rule, &item.tokens)));
        }
    }
    problems.into_iter().take(3).for_each(|problem| item.report(problem));
}

/// `digit = .`, whose characters were left for later.
fn missing_body(dialect: &Dialect, rule: &Rule) -> Option<Problem> {
    let [only] = &rule.alternatives[..] else { return None };
    let is_lexical = || ["char", "letter", "digit"].iter().any(|word| rule.name.key.to_lowercase().ends_with(word));
    (only.elements.is_empty() && dialect.style.has_groups() && dialect.is_guessed && is_lexical()).then(|| {
        let message = format!("Read `{}` as the empty string, since its rule has no body.", rule.name.key);
        Problem::doubt(rule.span, message).suggest(
            Remedy::Respell,
            "Write the empty string, `ε`",
            Span::at(rule.arrow.end),
            " ε",
        )
    })
}

fn quoted(problem: Problem, text: &str, span: Span) -> Problem {
    let space = if text[..span.start as usize].ends_with(is_word) { " " } else { "" };
    problem.suggest(
        Remedy::Quote,
        format!("Quote `{}` as a terminal", &text[span]),
        span,
        format!("{space}{}", quote(&text[span])),
    )
}

fn symbol(
    text: &str,
    head: &Head,
    dialect: &Dialect,
    within: &Alternative,
    position: usize,
    name: &Name,
) -> Option<Problem> {
    let (key, span) = (name.key.as_str(), name.span);
    let is_alone = within.elements.len() == 1;
    match name.form {
        Form::Punctuation if key == head.arrow && is_strong(key) && !(is_alone && head.evidence.end > span.end) => {
            let doubled = text[..span.start as usize].trim_end().ends_with(key);
            let problem = match doubled || dialect.terminator.is_some() {
                true => {
                    Problem::new(ProblemKind::Syntax, span, "A rule has one arrow. A new rule begins on a new line.")
                }
                false => Problem::doubt(
                    span,
                    format!("Read this second `{key}` as a terminal. A new rule begins on a new line."),
                ),
            };
            Some(quoted(problem, text, span))
        }
        Form::Punctuation if is_alone && matches!(key, "..." | "…") => Some(quoted(
            Problem::doubt(span, format!("Read `{key}` as a terminal. It does not stand for further alternatives.")),
            text,
            span,
        )),
        Form::Punctuation if matches!(key, "..." | "…") && is_between_equals(text, within, position) => Some(quoted(
            Problem::doubt(span, format!("Read `{key}` as a terminal. It does not repeat what stands beside it.")),
            text,
            span,
        )),
        Form::Punctuation if is_strong(key) && position == 1 && !is_strong(head.arrow) && dialect.is_guessed => {
            let message = format!(
                "Read `{key}` as a terminal of the rule `{}`. A production's label is written `(1)`.",
                head.name.key
            );
            Some(quoted(Problem::doubt(span, message), text, span))
        }
        Form::Punctuation
            if looks_like_notation(text, dialect, name)
                || head.arrow != "=" && is_prefix_operator(text, dialect, name) =>
        {
            Some(quoted(
                Problem::doubt(
                    span,
                    format!("Read `{key}` as a terminal. It is no operator and begins no comment here."),
                ),
                text,
                span,
            ))
        }
        Form::Punctuation
            if position == 1
                && let Some(range) = bare_range(text, within) =>
        {
            let problem = Problem::doubt(
                within.span,
                format!("Read `{}` as three terminals, not as a range.", &text[within.span]),
            );
            Some(quoted(problem.suggest(Remedy::Respell, "Make it a range", within.span, range), text, span))
        }
        Form::Bare if key == "of" && position == 1 && &text[within.elements[0].span] == "one" => Some(quoted(
            Problem::doubt(span, "Read `one of` as two terminals. Alternatives are parted by `|`."),
            text,
            span,
        )),
        Form::Bare | Form::Punctuation
            if is_alone && may_mean_empty(key) && !dialect.rule_names.contains(key) && !dialect.quotes_terminals =>
        {
            let problem = Problem::doubt(span, format!("Read `{key}` as a symbol, not as the empty string."));
            Some(quoted(problem.suggest(Remedy::Respell, "Write the empty string, `ε`", span, "ε"), text, span))
        }
        Form::Angled
            if !dialect.angled_heads && position > 0 && within.elements[position - 1].span.end == span.start =>
        {
            let message =
                format!("Read `{}` as one name, not as `{key}` between the terminals `<` and `>`.", &text[span]);
            Some(
                Problem::doubt(span, message)
                    .suggest(Remedy::Respell, "Make `<` and `>` terminals", span, format!(" < {key} >"))
                    .suggest(Remedy::Respell, "Keep it as a name", Span::at(span.start), " "),
            )
        }
        Form::Punctuation if key == "(" => {
            let [number, close] = &within.elements[position + 1..] else { return None };
            let is_number = text[number.span].bytes().all(|byte| byte.is_ascii_digit()) && &text[close.span] == ")";
            let is_set_off =
                position > 0 && text[..span.start as usize].ends_with(' ') && span.end == number.span.start;
            (is_number && is_set_off && close.span.end == head.evidence.end).then(|| {
                let whole = span.to(close.span);
                Problem::doubt(
                    whole,
                    format!(
                        "Read `{}` as three terminals. A production number is set off by two spaces.",
                        &text[whole]
                    ),
                )
                .suggest(Remedy::Respell, "Make it a production number", Span::at(span.start), "   ")
                .suggest(
                    Remedy::Respell,
                    "Keep the terminals",
                    whole,
                    format!("( {} )", &text[number.span]),
                )
            })
        }
        _ => None,
    }
}

/// The dots of `item, ..., item` or `x1 ... xn`.
fn is_between_equals(text: &str, within: &Alternative, position: usize) -> bool {
    let is_name = |name: &&str| name.contains(char::is_alphabetic);
    let (before, after) = within.elements.split_at(position);
    let left = before.iter().rev().take(2).map(|it| &text[it.span]).find(is_name);
    let right = after.iter().skip(1).take(2).map(|it| &text[it.span]).find(is_name);
    // Without a comma, `expr ... expr` may be a range in the language itself.
    left.zip(right).is_some_and(|(left, right)| match left.strip_suffix(['1', '₁']) {
        Some(stem) => right.starts_with(stem),
        None => left == right && &text[before[position - 1].span] == ",",
    })
}

/// A weight, as in `a [0.5]`, or a number after leader dots, as in `a ...(1)`.
fn margin_note(text: &str, alternative: Span) -> Option<Problem> {
    let (before, number) = text[alternative].strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let symbols = before.trim_end().trim_end_matches(['.', '-', '…']);
    let has_leader = before.trim_end().len() > symbols.len() + 2;
    let is_weight = number.contains('.') && before.ends_with(' ');
    let is_number = number.parse::<f32>().is_ok() && number.ends_with(|c: char| c.is_ascii_digit());
    (is_number && (has_leader || is_weight) && !symbols.is_empty()).then(|| {
        let start = alternative.start + if has_leader { symbols.len() } else { before.len() } as u32;
        let span = Span { start, ..alternative };
        let problem = Problem::doubt(span, format!("Read `{}` as symbols, not as a note.", &text[span]));
        quoted(
            problem.suggest(Remedy::Respell, "Make it a comment", span, format!("/* {} */", &text[span])),
            text,
            span,
        )
    })
}

/// In `E -> λ x . E` the λ is hardly the empty string.
fn lambda(text: &str, within: &Alternative, span: Span) -> Option<Problem> {
    let has_symbols = within.elements.iter().any(|element| matches!(element.kind, ElementKind::Symbol(_)));
    (has_symbols && &text[span] == "λ").then(|| {
        let problem = Problem::doubt(span, "Read `λ` as the empty string, which adds nothing beside other symbols.");
        quoted(problem, text, span).suggest(Remedy::Respell, "Remove it", span, "")
    })
}

/// `S -> a # b | c` and `op -> / | //` lose symbols to a comment.
fn swallowed_symbols(text: &str, before: &[Token], comment: Span) -> Option<Problem> {
    let marker = ["#", "//"].into_iter().find(|marker| text[comment].starts_with(marker))?;
    let previous = before.iter().rev().find(|token| token.kind != TokenKind::Space)?;
    let gap = Span { start: previous.span.end, end: comment.start };
    if previous.kind.is_trivia() || previous.kind == TokenKind::Terminator || gap.len() > 1 {
        return None;
    }
    let rest = &text[comment][marker.len()..];
    let words: Vec<&str> = rest.split_whitespace().collect();
    let is_symbol =
        |word: &&str| word.chars().count() == 1 && !word.starts_with(|c: char| c.is_ascii_digit() || "ελϵ".contains(c));
    let after_bar = matches!(previous.kind, TokenKind::Bar | TokenKind::Arrow);
    let looks_like_symbols = words.contains(&"|") && words.len() <= 8
        || if words.is_empty() { after_bar } else { words.iter().all(is_symbol) };
    looks_like_symbols.then(|| {
        let span = Span::new(0, marker.len()).shifted(comment.start);
        let problem =
            Problem::doubt(comment, format!("Read this as a comment, though `{marker}` may be meant as a terminal."));
        quoted(problem, text, span).suggest(Remedy::Respell, "Set it off as a comment", Span::at(comment.start), "  ")
    })
}

/// Language standards list alternatives one a line under the name, with no bars.
fn one_alternative_a_line(text: &str, rule: &Rule) -> Option<Problem> {
    let [only] = &rule.alternatives[..] else { return None };
    let ends = [rule.arrow.end].into_iter().chain(only.elements.iter().map(|element| element.span.end));
    let gaps = ends.zip(&only.elements).map(|(start, element)| Span { start, end: element.span.start.max(start) });
    let lines: Vec<Span> = gaps.filter(|&gap| text[gap].contains(is_newline)).collect();
    (lines.len() > 1
        && lines[0].start == rule.arrow.end
        && !only.elements.iter().any(|element| element.kind == ElementKind::Action))
    .then(|| {
        let bars = lines[1..].iter().map(|gap| TextEdit::new(Span::at(gap.end), "| ")).collect();
        Problem::doubt(only.span, "Read these lines as one alternative, because no `|` parts them.")
            .suggest_all(Remedy::Respell, "Make each line an alternative", bars)
            .suggest_all(
                Remedy::Respell,
                "Join the first line to the arrow",
                Some(lines[0])
                    .filter(|&gap| text[gap].trim().is_empty())
                    .map(|gap| TextEdit::new(gap, " "))
                    .into_iter()
                    .collect(),
            )
    })
}

/// PEG's `!x` and `&x`, and the comments of other notations.
fn looks_like_notation(text: &str, dialect: &Dialect, name: &Name) -> bool {
    let (before, after) = (&text[..name.span.start as usize], &text[name.span.end as usize..]);
    let begins_prose = after.strip_prefix(' ').is_some_and(|words| run(words, char::is_alphabetic) > 2);
    let is_among_operators = dialect.style.has_groups() && dialect.has_literals && dialect.is_guessed;
    matches!(name.key.as_str(), "--" | "%" | ";")
        && before.ends_with("  ")
        && !before.trim_end_matches(' ').ends_with(is_newline)
        && begins_prose
        || dialect.quotes_nearly_all
            && dialect.is_guessed
            && matches!(name.key.as_str(), "%" | "^" | "\\" | "=>" | "::" | "||")
        || is_among_operators && matches!(name.key.as_str(), "!" | "&" | "~" | "." | "--" | "<")
}

/// The `*` of `*item`, among quoted terminals. With `=` for an arrow, the whole file is in doubt as ABNF.
fn is_prefix_operator(text: &str, dialect: &Dialect, name: &Name) -> bool {
    (dialect.quotes_terminals || dialect.quotes_nearly_all)
        && dialect.is_guessed
        && matches!(name.key.as_str(), "*" | "+" | "?")
        && text[..name.span.start as usize].ends_with(char::is_whitespace)
        && text[name.span.end as usize..].starts_with(|c| is_word(c) || c == '(')
}

/// `a-z` or `0..9`, as a class.
fn bare_range(text: &str, alternative: &Alternative) -> Option<String> {
    let (low, high) = ["-", "..", "..."].iter().find_map(|dash| {
        text[alternative.span].split_once(dash).filter(|(low, high)| low.len() == 1 && high.len() == 1)
    })?;
    matches!((low, high), ("a", "z" | "f") | ("A", "Z" | "F") | ("0" | "1", "7" | "9"))
        .then(|| format!("[{low}-{high}]"))
}

/// Python's grammar opens every alternative with a bar, the first too.
fn leading_bar(text: &str, rule: &Rule, tokens: &[Token]) -> Option<Problem> {
    let bar = tokens.iter().find(|token| {
        token.span.start >= rule.arrow.end && !matches!(token.kind, TokenKind::Space | TokenKind::Newline)
    })?;
    (bar.kind == TokenKind::Bar && text[rule.arrow.to(bar.span)].contains(is_newline)).then(|| {
        Problem::doubt(bar.span, "Read an empty alternative before this bar.")
            .suggest(Remedy::Respell, "Remove the bar", bar.span, " ")
            .suggest(Remedy::Respell, "Write the empty alternative as `ε`", Span::at(rule.arrow.end), " ε")
    })
}
