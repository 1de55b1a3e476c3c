//! How arrows, names, quotes and ε may be spelled.

use smol_str::SmolStr;

use super::marks::MARKED_ARROW;
use crate::rule::{Form, Name};
use crate::scanner::{inside, is_space, is_word, quoted_len, run, unescape};
use crate::span::Span;

/// First those that are rarely anything else, with the arrows of the Symbol and Wingdings fonts. Then those that are
/// also common terminals.
pub(super) const ARROWS: [&str; 20] = [
    MARKED_ARROW,
    "::==",
    "::=",
    "-->",
    "->",
    "–>",
    "—>",
    "−>",
    "→",
    "⟶",
    "⇾",
    "➔",
    "\u{f0ae}",
    "\u{f0e0}",
    ":=",
    "=>",
    "⇒",
    "⩴",
    ":",
    "=",
];
const STRONG_ARROWS: usize = 14;

/// The arrow at the start of `text`.
pub(super) fn arrow(text: &str) -> Option<&'static str> {
    let mut arrows = ARROWS[1..].iter().copied();
    arrows
        .find(|arrow| text.starts_with(arrow))
        .filter(|&arrow| !matches!(arrow, ":" | "=") || !text[1..].starts_with(arrow))
}

pub(super) fn is_strong(arrow: &str) -> bool {
    ARROWS[..STRONG_ARROWS].contains(&arrow)
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″' | '‴' | '´' | 'ʹ' | 'ʼ' | '`')
}

pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub(super) fn is_quote(c: char) -> bool {
    matches!(c, '\'' | '"' | '‘' | '’' | '“' | '”' | '„')
}

/// Whether a bare name stands for the empty string, where no rule has that name.
pub fn is_empty_word(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "λ" | "epsilon" | "eps" | "ɛ" | "𝜀" | "𝜖" | "𝜆" | "Λ")
}

/// Spellings that some use for the empty string, and others for a terminal.
pub(super) fn may_mean_empty(word: &str) -> bool {
    matches!(word, "∈" | "€" | "∊" | "∅" | "є" | "Є" | "Ɛ" | "empty" | "lambda" | "Epsilon" | "EPSILON" | "EPS")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EmptySpelling {
    /// Hardly ever anything else.
    Certain,
    /// Could be a keyword.
    Word,
    /// As often a terminal.
    Sign,
    /// Mostly a terminal, so only its place in several rules can show it.
    Rare,
}

/// How readily a text that stands alone as an alternative means ε, where it is none of the usual spellings.
pub(super) fn empty_spelling(written: &str) -> Option<EmptySpelling> {
    if let Some(command) = written.strip_prefix('\\').filter(|command| !command.is_empty()) {
        let is_empty = matches!(command, "e" | "varepsilon" | "lambda" | "empty") || is_empty_word(command);
        return is_empty
            .then_some(EmptySpelling::Word)
            .or(matches!(command, "L" | "l" | "E").then_some(EmptySpelling::Rare));
    }
    if written.starts_with(['"', '\'']) && written.len() > 2 {
        let word = inside(written).trim_matches(' ');
        let is_named = |word| matches!(empty_spelling(word), Some(EmptySpelling::Certain | EmptySpelling::Word));
        let is_empty =
            written.len() <= 14 && (matches!(word, "" | "e" | "E" | "\\L") || is_empty_word(word) || is_named(word));
        return is_empty.then_some(EmptySpelling::Rare);
    }
    if written.len() < 24
        && written.split('_').any(|it| it.eq_ignore_ascii_case("empty") && it.len() + 2 < written.len())
    {
        return Some(EmptySpelling::Rare);
    }
    if ["<empty string>", "<empty word>", "<null string>", "<cadena vacia>", "<cadena vacía>"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(written))
    {
        return Some(EmptySpelling::Certain);
    }
    let word = written.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(written);
    let word = word.strip_prefix('_').map(|rest| rest.trim_matches('_')).filter(|rest| rest.len() > 2).unwrap_or(word);
    if ["nullstr", "null_str", "nullstring", "emptystr", "emptystring"].iter().any(|it| it.eq_ignore_ascii_case(word)) {
        return Some(EmptySpelling::Word);
    }
    if word.len() > 12
        || is_empty_word(written)
        || is_empty_word(word) && written.starts_with('<')
        || written == "<empty>"
    {
        return None;
    }
    let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    Some(match word {
        // GALS's `î`, an ε in the wrong encoding, look-alikes, and the ε, ∈ and λ of the Symbol font.
        "î" | "Îµ" | "∈" | "∊" | "є" | "Є" | "Ɛ" | "ℇ" | "Ԑ" | "ԑ" | "έ" | "ℰ" | "𝛆" | "𝛜" | "\u{f065}"
        | "\u{f0ce}" | "\u{f06c}" | "空" => EmptySpelling::Certain,
        "#" | "~" | "$" | "&" | "@" | "^" | "_" | "e" | "€" | "£" | "∅" | "Ø" | "ø" | "ξ" | "Ε" | "ϕ" | "φ" => {
            EmptySpelling::Sign
        }
        _ if is_among(&["epsilon", "eps", "epsilo", "epslon", "epsylon", "ebsilon", "eplison", "épsilon"]) => {
            EmptySpelling::Certain
        }
        _ if is_among(&[
            "empty",
            "lambda",
            "lamda",
            "vazio",
            "vacio",
            "vacío",
            "vide",
            "rien",
            "leer",
            "vuoto",
            "nothing",
            "vazia",
            "vacia",
            "nada",
            "пусто",
            "prazno",
            "puste",
            "boş",
            "rỗng",
            "空串",
        ]) =>
        {
            EmptySpelling::Word
        }
        "E" | "-" | "`" | "?" | "!" | "%" => EmptySpelling::Rare,
        _ if word.len() > 1 && word.chars().count() == 1 && !word.starts_with(char::is_alphabetic) => {
            EmptySpelling::Rare
        }
        _ if is_among(&["ep", "emp", "epi", "nul", "nulo", "blank", "void", "lmb", "lmbd", "lam"]) => {
            EmptySpelling::Rare
        }
        _ if word.len() > 5
            && word.starts_with(['e', 'E'])
            && strsim::osa_distance(&word.to_ascii_lowercase(), "epsilon") < 3 =>
        {
            EmptySpelling::Word
        }
        _ if is_among(&["null", "nil", "none"]) => {
            if word == written {
                EmptySpelling::Sign
            } else {
                EmptySpelling::Word
            }
        }
        _ => return None,
    })
}

pub(super) fn is_empty_angled(key: &str) -> bool {
    key == "empty" || is_empty_word(key)
}

/// Whether `name` can be written with no quotes or angle brackets.
pub fn is_plain_name(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    !stem.is_empty() && stem.chars().all(is_word)
}

/// `text` as a literal.
pub fn quote(text: &str) -> String {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    let mut quoted = String::from(quote);
    for c in text.chars() {
        match c {
            _ if c == quote || c == '\\' => quoted.extend(['\\', c]),
            '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if c.is_control() => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted.push(quote);
    quoted
}

/// The length of the word at the start, with its primes.
pub(super) fn word_len(text: &str) -> usize {
    let mut len = run(text, |c| is_word(c) && !is_prime(c));
    while len > 0
        && let Some(prime) = text[len..].chars().next().filter(|&c| is_prime(c))
        && !starts_quoted_punctuation(&text[len..])
    {
        len += prime.len_utf8();
    }
    len
}

/// In `'('E')'` the quote after `E` is no prime.
fn starts_quoted_punctuation(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('\'') else { return false };
    let len = run(rest, |c| c.is_ascii_punctuation() && !matches!(c, '\'' | '"' | '|' | '_'));
    len > 0 && rest[len..].starts_with('\'')
}

/// The length of the `<angled name>` at the start. `padded` allows `< name >`.
pub(super) fn angled_len(text: &str, padded: bool) -> Option<usize> {
    let opener = text.chars().next().filter(|c| matches!(c, '<' | '⟨' | '〈' | '\u{2329}'))?;
    let rest = &text[opener.len_utf8()..];
    let len = run(rest, |c| is_word(c) || is_space(c) || is_prime(c) || matches!(c, '-' | '.' | '/' | ':'));
    let closer = rest[len..].chars().next().filter(|c| matches!(c, '>' | '⟩' | '〉' | '\u{232a}'))?;
    let name = if padded { rest[..len].trim_matches(is_space) } else { &rest[..len] };
    (name.starts_with(is_word) && !name.ends_with(|c| is_space(c) || c == '-'))
        .then_some(opener.len_utf8() + len + closer.len_utf8())
}

/// The length of the literal at the start, if it closes on its line.
pub(super) fn literal_len(text: &str, has_escapes: bool) -> Option<usize> {
    let opener = text.chars().next()?;
    let closes = |c: char| match opener {
        '‘' | '’' => matches!(c, '’' | '‘' | '\''),
        '“' | '”' | '„' => matches!(c, '”' | '“' | '"'),
        _ => c == opener,
    };
    let ends_at = |len: usize| text[len..].chars().next().is_none_or(|c| c.is_whitespace() || "|)]},;.*+?".contains(c));
    // `'''` is a quote, and `'\'` a backslash.
    if let [open, middle, close, ..] = *text.as_bytes()
        && open.is_ascii()
        && open == close
        && (middle == open || middle == b'\\')
        && ends_at(3)
        && !(has_escapes && text.starts_with("\"\\") && closes_further_on(&text[3..]))
    {
        return Some(3);
    }
    // Even where there are no escapes, people write a quote so.
    if has_escapes || is_escaped_quote(text) && ends_at(4) {
        return quoted_len(text, closes);
    }
    let mut line = text.char_indices().skip(1).take_while(|&(_, c)| !crate::scanner::is_newline(c));
    line.find(|&(_, c)| closes(c)).map(|(at, c)| at + c.len_utf8())
}

/// Whether the `);"` after `"\"` is the rest of one literal.
fn closes_further_on(rest: &str) -> bool {
    rest[run(rest, |c| ")]},;.".contains(c))..]
        .strip_prefix('"')
        .is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace))
        && !rest.starts_with('"')
}

fn is_escaped_quote(text: &str) -> bool {
    matches!(text.as_bytes(), [open, b'\\', quote, close, ..] if open == quote && quote == close)
}

/// A name with plain primes and single spaces.
pub(super) fn key(text: &str) -> SmolStr {
    if text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'`') {
        return text.into();
    }
    let words: Vec<&str> = text.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace('″', "''").replace('‴', "'''").replace(is_prime, "'").into()
}

/// The bare or angled name at `span`.
pub(super) fn name(text: &str, span: Span) -> Name {
    let written = &text[span];
    // Only a mended slip has one bracket.
    let mended = written.strip_prefix('<').xor(written.strip_suffix('>'));
    if let Some(name) = mended.filter(|name| name.chars().all(|c| is_word(c) || c == '-')) {
        return Name { key: key(name), form: Form::Angled, span };
    }
    match written.starts_with(['<', '⟨', '〈', '\u{2329}']) && written.ends_with(['>', '⟩', '〉', '\u{232a}']) {
        false => Name { key: key(written), form: Form::Bare, span },
        true => Name { key: key(inside(written)), form: Form::Angled, span },
    }
}

pub(super) fn literal(text: &str, span: Span, has_escapes: bool) -> Name {
    let inner = inside(&text[span]);
    Name {
        key: if (has_escapes || is_escaped_quote(&text[span])) && !text[span].starts_with('`') {
            unescape(inner)
        } else {
            inner.into()
        },
        form: Form::Quoted,
        span,
    }
}

/// How language standards say that a symbol may be left out. Longer ones come first.
pub(super) const OPTION_SUFFIXES: [&str; 4] = ["(opt)", "[opt]", "_opt", "opt"];

/// How often a postfix operator other than `*`, `+` and `?` lets its operand stand: at least, and at most.
pub(super) fn bounds(operator: &str) -> Option<(usize, Option<usize>)> {
    match operator {
        "..." | "…" | ":+" | "^+" | "⁺" => Some((1, None)),
        ":*" | "^*" | "∗" => Some((0, None)),
        ":?" | "^?" => Some((0, Some(1))),
        _ if OPTION_SUFFIXES.contains(&operator) => Some((0, Some(1))),
        _ => {
            let numbers = operator.strip_prefix('{')?.strip_suffix('}')?;
            let (least, most) = numbers.split_once(',').unwrap_or((numbers, numbers));
            let most = if most.trim().is_empty() { None } else { Some(most.trim().parse().ok()?) };
            Some((least.parse().ok()?, most))
        }
    }
}

pub(super) const OPERATORS: [&str; 36] = [
    "<<=", ">>=", "===", "!==", "<=>", "<->", "...", "::=", "==", "!=", "<=", ">=", "<>", ":=", "&&", "++", "--", "->",
    "=>", "<-", "<<", ">>", "**", "+=", "-=", "*=", "/=", "%=", "&=", "^=", "~=", "=<", "..", "::", "/\\", "\\/",
];

/// The length of the bare terminal at the start: a run of symbols that stands alone, a well-known operator, or one
/// character. `after_space` says whether the run can stand alone.
pub(super) fn punctuation_len(text: &str, after_space: bool) -> usize {
    let symbols = text.bytes().take(8).take_while(|byte| b"+-*/=<>!&^%~?:.@\\".contains(byte)).count();
    if symbols > 1 && after_space && text[symbols..].chars().next().is_none_or(char::is_whitespace) {
        return symbols;
    }
    let known = OPERATORS.into_iter().find(|operator| symbols > 1 && text.starts_with(operator));
    known.map_or_else(|| text.chars().next().map_or(0, char::len_utf8), str::len)
}

pub(super) fn unclosed_message(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '/' => "This comment has no closing `*/`.".to_owned(),
        '(' => "This comment has no closing `*)`.".to_owned(),
        '{' => "This action has no closing `}`.".to_owned(),
        quote if is_quote(quote) => format!("This literal has no closing {quote} on its line."),
        other => format!("The character U+{:04X} cannot stand in a grammar.", other as u32),
    }
}
