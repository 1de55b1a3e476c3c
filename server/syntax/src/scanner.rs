//! What the lexers share: character classes, quoted text, and a record of how far they looked.

use std::cell::{Cell, RefCell};

use smol_str::SmolStr;

pub(crate) fn is_newline(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// White space within a line, with the invisible characters that editors and slides leave behind.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() && !is_newline(c) || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}' | '\u{ad}')
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && c != '·' && unicode_ident::is_xid_continue(c)
}

/// The length of the longest prefix whose characters all pass.
pub(crate) fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

pub(crate) fn line_len(text: &str) -> usize {
    text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())
}

/// The length of the line end at the start, or 0.
pub fn newline_len(text: &str) -> usize {
    if text.starts_with("\r\n") { 2 } else { usize::from(text.starts_with(is_newline)) }
}

/// The length of the text between `quote`s at the start, if it closes on its line. A backslash escapes.
pub(crate) fn quoted_len(text: &str, is_closer: impl Fn(char) -> bool) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            _ if is_newline(c) => break,
            '\\' if chars.next().is_none_or(|(_, escaped)| is_newline(escaped)) => break,
            _ if is_closer(c) => return Some(at + c.len_utf8()),
            _ => {}
        }
    }
    None
}

/// What is between the first and the last character.
pub(crate) fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// The characters that quoted text stands for, each with its offset. An unknown escape keeps its backslash.
pub fn unescaped_chars(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = &text[offset..];
        let first = rest.chars().next()?;
        let (c, len) = rest.strip_prefix('\\').and_then(escape).unwrap_or((first, first.len_utf8()));
        offset += len;
        Some((offset - len, c))
    })
}

/// The character that an escape stands for, and the escape's length with its backslash.
fn escape(after: &str) -> Option<(char, usize)> {
    let code = |digits: &str, radix, len| Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, len));
    match after.chars().next()? {
        'n' => Some(('\n', 2)),
        'r' => Some(('\r', 2)),
        't' => Some(('\t', 2)),
        'f' => Some(('\u{c}', 2)),
        c @ ('\\' | '\'' | '"') => Some((c, 2)),
        'x' => code(after.get(1..3)?, 16, 4),
        'u' if after[1..].starts_with('{') => {
            let digits = run(&after[2..], |c| c.is_ascii_hexdigit());
            after[2 + digits..].starts_with('}').then(|| code(&after[2..2 + digits], 16, digits + 4))?
        }
        'u' => code(after.get(1..5)?, 16, 6),
        '0'..='7' => {
            let digits = after.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            code(&after[..digits], 8, digits + 1)
        }
        _ => None,
    }
}

pub(crate) fn unescape(text: &str) -> SmolStr {
    if text.contains('\\') { unescaped_chars(text).map(|(_, c)| c).collect() } else { text.into() }
}

/// The text of a file, for searches that may leave the current line.
pub(crate) struct Scanner<'a> {
    pub text: &'a str,
    /// The file as it is written. `text` may be a copy with marks.
    pub written: &'a str,
    seen: Cell<usize>,
    /// Closers known to be missing from an offset on. Searching again for each opener would be quadratic.
    missing: RefCell<Vec<(&'static str, usize)>>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Scanner::marked(text, text)
    }

    pub fn marked(text: &'a str, written: &'a str) -> Self {
        Scanner { text, written, seen: Cell::new(0), missing: RefCell::default() }
    }

    pub fn is_marked(&self) -> bool {
        !std::ptr::eq(self.text, self.written)
    }

    pub fn saw(&self, offset: usize) {
        self.seen.set(self.seen.get().max(offset));
    }

    /// The furthest offset seen since the last call.
    pub fn take_seen(&self) -> usize {
        self.seen.take()
    }

    /// The offset just after the next `closer`.
    pub fn after(&self, from: usize, closer: &'static str) -> Option<usize> {
        let mut missing = self.missing.borrow_mut();
        let mut end = None;
        if !missing.iter().any(|&(known, since)| known == closer && since <= from) {
            end = self.text[from..].find(closer).map(|at| from + at + closer.len());
            missing.extend(end.is_none().then_some((closer, from)));
        }
        self.saw(end.unwrap_or(self.text.len()));
        end
    }
}

pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text.trim_start_matches('\u{feff}'));
    std::iter::from_fn(move || {
        let text = rest?;
        let len = line_len(text);
        rest = text.get(len + newline_len(&text[len..]).max(1)..);
        Some(&text[..len])
    })
}

/// Whether `mark` is the first thing on some line.
pub(crate) fn has_line_starting(text: &str, mark: &str) -> bool {
    let begins_line = |at: usize| text[..at].trim_end_matches(is_space).chars().next_back().is_none_or(is_newline);
    memchr::memmem::find_iter(text.as_bytes(), mark).any(begins_line)
}

/// An ASCII name as C has them, which may also hold the characters in `more`.
pub fn is_identifier(name: &str, more: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || more.contains(c))
}

/// As much of a text as is searched for the signs of a notation.
pub(crate) fn beginning(text: &str) -> &str {
    &text[..text.floor_char_boundary(16 << 10)]
}

pub(crate) fn has_blank_line(text: &str) -> bool {
    let text = text.replace("\r\n", "\n");
    let mut inner = text.split(is_newline).skip(1).collect::<Vec<_>>();
    inner.pop();
    inner.iter().any(|line| line.trim().is_empty())
}
