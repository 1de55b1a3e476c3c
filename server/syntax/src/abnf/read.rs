//! Reads the rules of an ABNF file. A rule goes on until the next begins, however its lines are indented.

use leftmost_grammar::Repeat;

use crate::cursor::{Cursor, Section};
use crate::problem::{Problem, ProblemKind};
use crate::rule::{Alternative, Element, ElementKind, Form, Name, Rule, postfix};
use crate::scanner::{inside, line_len, run};
use crate::span::Span;
use crate::token::TokenKind;

/// Each further `-` copies the text before it.
const MAX_EXCEPTION_BYTES: u32 = 400;

pub(super) fn item(cursor: &mut Cursor, section: Section) -> Section {
    if cursor.is_done() {
        return section;
    }
    if !at_head(cursor) {
        cursor.unexpected("a rule, such as `list = item *(\",\" item)`");
        while !cursor.is_done() && !at_next_rule(cursor) {
            cursor.take(TokenKind::Error, line_len(cursor.rest()));
        }
        return section;
    }
    let Some(name) = cursor.name() else { return section };
    let arrow = cursor.take(TokenKind::Arrow, if cursor.at("=/") { 2 } else { 1 });
    let alternatives = choice(cursor, arrow, 0);
    let span = name.span.to(cursor.last);
    cursor.item.rule = Some(Rule { span, name, arrow, alternatives, terminator: None, tie: None });
    section
}

fn at_head(cursor: &Cursor) -> bool {
    !cursor.word().is_empty() && cursor.after_word().starts_with('=')
}

fn at_next_rule(cursor: &Cursor) -> bool {
    cursor.is_first_on_line() && at_head(cursor)
}

fn choice(cursor: &mut Cursor, mut opener: Span, depth: usize) -> Vec<Alternative> {
    // Around single elements, parentheses change nothing.
    let (mut alternatives, mut are_single) = (Vec::new(), true);
    loop {
        let mut alternative = Alternative { span: Span::at(opener.end), ..Alternative::default() };
        let enders: &[char] = if depth > 0 { &['/', '|', ')', ']'] } else { &['/', '|'] };
        stand_in(cursor).into_iter().for_each(|element| alternative.push(element));
        while !(cursor.is_done() || cursor.rest().starts_with(enders) || at_next_rule(cursor)) {
            if cursor.at(",") && !alternative.elements.is_empty() {
                let comma = cursor.take_char(TokenKind::Operator);
                slip(cursor, comma, "ABNF has no commas between elements. This one is passed over.");
            } else if cursor.at(")") && alternative.elements.len() == 1 && are_single {
                let closer = cursor.take_char(TokenKind::Operator);
                match cursor.is_done() || at_next_rule(cursor) {
                    true => slip(cursor, closer, "This `)` has no partner. The rule is read without it."),
                    false => cursor.item.error(closer, "This `)` closes nothing."),
                }
            } else if cursor.at("- ")
                && let Some(whole) = alternative.elements.pop_if(|whole| whole.span.len() < MAX_EXCEPTION_BYTES)
            {
                let minus = cursor.take_char(TokenKind::Operator);
                slip(cursor, minus, "ABNF has no exceptions, so both sides are read as one terminal.");
                repetition(cursor, depth);
                let span = whole.span.to(cursor.last);
                alternative.push(Element {
                    span,
                    kind: ElementKind::Symbol(Name { key: cursor.text(span).into(), form: Form::Opaque, span }),
                });
            } else if let Some(element) = repetition(cursor, depth) {
                alternative.push(with_postfix(cursor, element));
            }
        }
        if alternative.elements.is_empty() {
            cursor.missing("an element (the empty string is `\"\"`)");
        }
        are_single &= alternative.elements.len() == 1;
        alternatives.push(alternative);
        // RFC 2616 and its like write `|`.
        if !cursor.rest().starts_with(['/', '|']) {
            return alternatives;
        }
        opener = cursor.take_char(TokenKind::Bar);
    }
}

fn slip(cursor: &mut Cursor, span: Span, message: impl Into<String>) {
    cursor.item.report(Problem::new(ProblemKind::Slip, span, message));
}

/// `/[a-z]+/` to the end of the line, or `...` for what is left unsaid.
fn stand_in(cursor: &mut Cursor) -> Option<Element> {
    let rest = cursor.rest();
    let (line, what) = match rest.get(..3)? {
        "..." => ("...", "`...`"),
        start if start.starts_with("/[") => {
            (Some(rest[..line_len(rest)].trim_end()).filter(|it| it.ends_with('/'))?, "regular expressions")
        }
        _ => return None,
    };
    let span = cursor.take(TokenKind::Pattern, line.len());
    slip(
        cursor,
        span,
        format!("ABNF has no {what}, so this is read as one terminal. A description is written `<like this>`."),
    );
    Some(Element { span, kind: ElementKind::Symbol(Name { key: line.into(), form: Form::Opaque, span }) })
}

/// EBNF's `x*`, `x+` and `x?`. In `a*b` the star is a count of `b`.
fn with_postfix(cursor: &mut Cursor, element: Element) -> Element {
    let rest = cursor.rest();
    let Some(repeat) = rest.get(..1).and_then(postfix).filter(|_| cursor.here().start == element.span.end) else {
        return element;
    };
    if rest[1..].starts_with(|c: char| !c.is_whitespace() && !"/|)],;".contains(c)) {
        return element;
    }
    let proper = match repeat {
        Repeat::Optional => "[x]",
        Repeat::OneOrMore => "1*x",
        _ => "*x",
    };
    let sign = cursor.take_char(TokenKind::Operator);
    slip(cursor, sign, format!("ABNF writes `x{}` as `{proper}`. It is read so.", &rest[..1]));
    element.repeated(sign, repeat)
}

fn repetition(cursor: &mut Cursor, depth: usize) -> Option<Element> {
    let digits = |text: &str| run(text, |c| c.is_ascii_digit());
    let number = |text: &str| (!text.is_empty()).then(|| text.parse().unwrap_or(usize::MAX));
    let rest = cursor.rest();
    let low = &rest[..digits(rest)];
    let high = rest[low.len()..].strip_prefix('*').map(|after| &after[..digits(after)]);
    let len = low.len() + high.map_or(0, |high| 1 + high.len());
    if len == 0 {
        return element(cursor, depth);
    }
    let after = rest[len..].trim_start_matches([' ', '\t']);
    if high.is_none() && (after.is_empty() || after.starts_with(['/', ')', ']', ';', '\r', '\n'])) {
        let span = cursor.take(TokenKind::Literal, len);
        slip(
            cursor,
            span,
            format!("ABNF has no bare numbers, so this is read as `\"{low}\"`. A byte is written `%d{low}`."),
        );
        return Some(Element { span, kind: ElementKind::Symbol(exact(low, span)) });
    }
    let count = cursor.take(TokenKind::Operator, len);
    if cursor.is_done() || at_next_rule(cursor) || cursor.rest().starts_with(['/', ')', ']']) {
        cursor
            .item
            .error(count, "Expected an element after this count. In ABNF a count stands before what it repeats.");
        return None;
    }
    let element = element(cursor, depth)?;
    let (least, most) = (number(low).unwrap_or(0), number(high.unwrap_or(low)));
    element.between(count.to(cursor.last), least, most).map_err(|problem| cursor.item.report(problem)).ok()
}

fn element(cursor: &mut Cursor, depth: usize) -> Option<Element> {
    let (closer, repeat) = match cursor.rest().chars().next()? {
        '(' => (")", Repeat::Once),
        '[' => ("]", Repeat::Optional),
        _ => {
            let name = value(cursor)?;
            let is_empty = name.form != Form::Bare && name.key.is_empty();
            return Some(Element {
                span: name.span,
                kind: if is_empty { ElementKind::Empty } else { ElementKind::Symbol(name) },
            });
        }
    };
    let open = cursor.take_char(TokenKind::Operator);
    let alternatives = cursor.enclosed(open, closer, depth, choice)?;
    Some(Element::group(open.to(cursor.last), alternatives, repeat))
}

fn value(cursor: &mut Cursor) -> Option<Name> {
    let rest = cursor.rest();
    let through = |from: usize, closer: char| {
        rest[from..].find([closer, '\n', '\r']).map(|at| from + at).filter(|&at| rest[at..].starts_with(closer))
    };
    match rest.as_bytes() {
        [b'%', b's' | b'S' | b'i' | b'I', quote @ b'"', ..] | [quote @ (b'"' | b'\''), ..] => {
            let open = if rest.starts_with('%') { 2 } else { 0 };
            let quote = char::from(*quote);
            let Some(close) = through(open + 1, quote) else { return cursor.unclosed("string", &quote.to_string()) };
            let (text, span) = (inside(&rest[open..=close]), cursor.take(TokenKind::Literal, close + 1));
            let keeps_case = quote == '\'' || rest.starts_with("%s") || rest.starts_with("%S");
            Some(if keeps_case {
                exact(text, span)
            } else {
                Name { key: text.to_ascii_lowercase().into(), form: Form::Quoted, span }
            })
        }
        [b'%', ..] => numeric(cursor),
        [b'#' | b'@' | b'$' | b'&' | b'!' | b':', b' ' | b'\r' | b'\n', ..] => {
            let span = cursor.take_char(TokenKind::Literal);
            slip(cursor, span, format!("ABNF quotes its terminals. This is read as `\"{}\"`.", &rest[..1]));
            Some(exact(&rest[..1], span))
        }
        [b'<', ..] => {
            let Some(close) = through(1, '>') else { return cursor.unclosed("description", ">") };
            Some(Name {
                key: rest[..=close].into(),
                form: Form::Opaque,
                span: cursor.take(TokenKind::Pattern, close + 1),
            })
        }
        _ => cursor.name().or_else(|| {
            cursor.unexpected("an element");
            None
        }),
    }
}

/// Text whose case counts. With letters in it, it is another terminal than the plain string.
fn exact(text: &str, span: Span) -> Name {
    let form = if text.contains(|c: char| c.is_ascii_alphabetic()) { Form::Alias } else { Form::Quoted };
    Name { key: text.into(), form, span }
}

/// `%x30-%x39` or `%x30 .. %x39`, of which `first` is what could be one value.
fn loose_range_len(text: &str, first: &str) -> Option<usize> {
    let after = &text[first.trim_end_matches(['.', '-']).len()..];
    let high = after.trim_start_matches([' ', '.', '-']);
    let is_joined = after[..after.len() - high.len()].contains(['.', '-']);
    let digits = high.strip_prefix('%').filter(|_| is_joined)?;
    Some(text.len() - digits.len() + run(digits, |c| c.is_ascii_alphanumeric() || c == '.'))
}

/// `%x41`, `%d13.10` or `%x30-39`.
fn numeric(cursor: &mut Cursor) -> Option<Name> {
    let rest = cursor.rest();
    let written = &rest[..1 + run(&rest[1..], |c| c.is_ascii_alphanumeric() || ".-".contains(c))];
    if let Some(len) = loose_range_len(rest, written) {
        let span = cursor.take(TokenKind::Pattern, len);
        slip(cursor, span, "ABNF writes a range as `%x30-39`. This one is read as one terminal.");
        return Some(Name { key: rest[..len].into(), form: Form::Opaque, span });
    }
    let span = cursor.take(TokenKind::Pattern, written.len());
    let radix = match written.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'x') => Some(16),
        Some(b'd') => Some(10),
        Some(b'b') => Some(2),
        _ => None,
    };
    let codes = radix.and_then(|radix| {
        written[2..]
            .split(['.', '-'])
            .map(|digits| u32::from_str_radix(digits, radix).ok())
            .collect::<Option<Vec<u32>>>()
    });
    let opaque = |key: String| Some(Name { key: key.into(), form: Form::Opaque, span });
    match codes.as_deref() {
        Some(&[low, high]) if written.contains('-') && low <= high => opaque(format!("%x{low:02X}-{high:02X}")),
        Some(codes) if !written.contains('-') => {
            match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
                Some(text) => Some(exact(&text, span)),
                None => opaque(written.to_owned()),
            }
        }
        _ => {
            cursor
                .item
                .error(span, "Expected a value such as `%x41`, `%d13.10` or `%x30-39`, with the lower end first.");
            None
        }
    }
}
