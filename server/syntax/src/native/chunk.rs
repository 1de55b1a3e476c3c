//! Cuts a file into chunks: a rule, a directive or stray text, each with the blank lines and comments after it.

use super::directive::{self, starts_directive};
use super::evidence::Evidence;
use super::head::{HeadMatch, head_at, number_before_len, skip_blanks};
use super::lexer::{Lexer, Raw, RawToken};
use super::marks::{Mark, mark_at};
use super::remarkable::is_remarkable_rule;
use super::spelling::{self, angled_len, arrow, is_bar, is_strong, word_len};
use crate::incremental::Piece;
use crate::item::Item;
use crate::placed::Placed;
use crate::rule::Name;
use crate::scanner::{Scanner, is_newline, is_space, line_len, run};
use crate::span::Span;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Chunk {
    pub kind: ChunkKind,
    pub tokens: Vec<RawToken>,
    /// A convention could show in it.
    pub is_remarkable: bool,
    len: usize,
    lookahead: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum ChunkKind {
    Rule(Head),
    /// A directive reads the same in every style.
    Directive(Box<Item>),
    /// Comments before the first rule, or text that begins no rule.
    Stray,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Head {
    pub name: Name,
    /// Its name is several bare words, and no mark has made them one.
    pub is_phrase: bool,
    pub arrow: &'static str,
    /// The index of the first token after the arrow.
    pub body: usize,
    /// The first token of a line that continues the rule though nothing shows that it does.
    pub unindented: Option<Span>,
    pub evidence: Evidence,
}

impl Chunk {
    pub fn has(&self, kind: Raw) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    pub fn head(&self) -> Option<&Head> {
        match &self.kind {
            ChunkKind::Rule(head) => Some(head),
            _ => None,
        }
    }
}

impl Piece for Chunk {
    type State = ();

    fn len(&self) -> usize {
        self.len
    }

    fn lookahead(&self) -> usize {
        self.lookahead
    }

    fn state_after(&self) {}
}

pub(super) fn text_of<'a>(text: &'a str, chunk: &Placed<Chunk>) -> &'a str {
    &text[chunk.offset as usize..][..chunk.len]
}

pub(super) fn read(scanner: &Scanner, start: usize, w3c: bool) -> Chunk {
    let mut lexer = Lexer::new(scanner, start, w3c);
    let indent = lexer.rest().chars().take_while(|&c| is_space(c)).filter(|&c| c != '\u{feff}').count();
    lexer.skip_space();
    let kind = if starts_directive(lexer.rest()) {
        ChunkKind::Directive(Box::new(directive::read(&mut lexer)))
    } else if let Some(found) = head_at(scanner, lexer.at) {
        ChunkKind::Rule(read_rule(&mut lexer, found, indent))
    } else {
        read_stray(&mut lexer);
        ChunkKind::Stray
    };
    scanner.saw(lexer.at);
    let text = &scanner.written[start..];
    let is_remarkable = match &kind {
        ChunkKind::Rule(head) => is_remarkable_rule(text, &lexer.tokens, head.body),
        ChunkKind::Directive(item) => item.is_broken(),
        ChunkKind::Stray => lexer.tokens.iter().any(|token| !token.kind.is_trivia()),
    };
    Chunk { kind, is_remarkable, len: lexer.at - start, lookahead: scanner.take_seen() - start, tokens: lexer.tokens }
}

fn read_stray(lexer: &mut Lexer) {
    let mut has_text = false;
    while !lexer.rest().is_empty() {
        let kind = lexer.bump();
        has_text |= !kind.is_trivia();
        let may_start = kind == Raw::Newline || kind == Raw::Comment && !has_text;
        let next = lexer.at + run(lexer.rest(), is_space);
        if may_start && (starts_directive(&lexer.scanner.text[next..]) || head_at(lexer.scanner, next).is_some()) {
            break;
        }
    }
}

fn read_rule(lexer: &mut Lexer, found: HeadMatch, indent: usize) -> Head {
    let text = lexer.scanner.written;
    if let Some(number) = found.number {
        lexer.push(Raw::Number, number.len() as usize);
        lexer.skip_space();
    }
    lexer.push(Raw::Head, found.name.len() as usize);
    let name = spelling::name(&text[lexer.start..], lexer.tokens[lexer.tokens.len() - 1].span);
    lexer.padded_angles = name.form == crate::rule::Form::Angled && angled_len(&text[found.name], false).is_none();
    while lexer.at < found.arrow.start as usize {
        let (kind, len) = lexer.peek();
        if kind.is_trivia() {
            lexer.push(kind, len)
        } else {
            lexer.push(Raw::Comment, found.arrow.start as usize - lexer.at)
        }
    }
    let arrow = found.spelling;
    lexer.push(Raw::Arrow, found.arrow.len() as usize);
    let mut body = Body { lexer, arrow, indent, last: Raw::Arrow, depth: 0, unindented: None };
    let first = body.lexer.tokens.len();
    body.read();
    let unindented = body.unindented;
    let evidence = Evidence::of(&text[lexer.start..], &name, arrow, &lexer.tokens[first..]);
    let is_phrase = name.form == crate::rule::Form::Bare && lexer.scanner.text[found.name].contains(is_space);
    Head { name, is_phrase, arrow, body: first, unindented, evidence }
}

struct Body<'l, 'a> {
    lexer: &'l mut Lexer<'a>,
    arrow: &'static str,
    indent: usize,
    last: Raw,
    depth: usize,
    unindented: Option<Span>,
}

impl Body<'_, '_> {
    fn read(&mut self) {
        let mut begins_line = false;
        let mut line_ends = 0;
        while !self.lexer.rest().is_empty() {
            let kind = self.lexer.bump();
            if !kind.is_trivia() {
                (self.last, begins_line, line_ends) = (kind, false, 0);
            }
            match kind {
                Raw::Punct('(' | '[' | '{') => self.depth += 1,
                Raw::Punct(')' | ']' | '}') => self.depth = self.depth.saturating_sub(1),
                Raw::Punct(';' | '.' | ',') if self.rule_follows_on_line(kind) => return,
                Raw::Newline => {
                    (begins_line, line_ends) = (true, line_ends + 1);
                    if !self.continues(line_ends > 1) {
                        return;
                    }
                }
                // `/* note */ A -> b`
                Raw::Comment if begins_line && self.rule_follows_on_line(kind) => return,
                _ => {}
            }
        }
    }

    fn rule_follows_on_line(&self, after: Raw) -> bool {
        let text = self.lexer.scanner.text;
        let next = self.lexer.at + run(self.lexer.rest(), is_space);
        let is_spaced = next > self.lexer.at || after == Raw::Punct(';');
        head_at(self.lexer.scanner, next).is_some_and(|head| {
            let on_this_line = !text[head.name.to(head.arrow)].contains(is_newline);
            // After a comma or a full stop, `x = y` and `x : y` are more often symbols than a rule.
            let is_plain = is_strong(self.arrow) || after != Raw::Punct(',') && self.depth == 0;
            // What a convention has skipped may stand before any rule, not only before one like the last.
            let is_after_skipped = after == Raw::Comment && self.is_last_marked();
            on_this_line
                && head.number.is_none()
                && (is_after_skipped || is_spaced && is_plain && head.spelling == self.arrow)
        })
    }

    fn is_last_marked(&self) -> bool {
        let last = self.lexer.tokens[self.lexer.tokens.len() - 1];
        mark_at(self.lexer.scanner, self.lexer.start + last.span.start as usize).is_some()
    }

    /// Whether the line that begins here belongs to the rule.
    fn continues(&mut self, after_gap: bool) -> bool {
        let scanner = self.lexer.scanner;
        let space = run(self.lexer.rest(), is_space);
        let is_deeper = self.lexer.rest()[..space].chars().count() > self.indent;
        let (at, line) = (self.lexer.at + space, &self.lexer.rest()[space..]);
        let is_ended = matches!(self.last, Raw::Punct(';' | '.'));
        if starts_directive(line) {
            return false;
        }
        if let Some(head) = head_at(scanner, at) {
            let (arrow, name) = (head.spelling, &scanner.text[head.name]);
            let is_phrase = name.contains(is_space) && angled_len(name, true).is_none();
            return if arrow == self.arrow {
                is_phrase && !is_strong(arrow) && is_deeper && !is_ended
            } else if is_strong(arrow) {
                is_deeper && (self.last == Raw::Bar || is_phrase)
            } else {
                is_deeper || is_phrase && !is_ended || self.last == Raw::Bar && is_strong(self.arrow)
            };
        }
        if matches!(mark_at(scanner, at), Some((Mark::Comment | Mark::Bar, _))) {
            return true;
        }
        let number = number_before_len(line).unwrap_or(0);
        let after_number = line[number..].trim_start_matches(is_space);
        // Some books repeat the arrow, not the name, before each further alternative.
        let repeats_arrow = is_strong(self.arrow) && arrow(after_number) == Some(self.arrow) && self.last != Raw::Bar;
        if repeats_arrow || after_number.starts_with(is_bar) {
            // A bare number before a bar may be a terminal, as in `0 | 1`.
            let is_label = !line[..number].ends_with(|c: char| c.is_ascii_digit())
                || !is_deeper && self.last != Raw::Bar && self.last != Raw::Arrow;
            if number > 0 && (repeats_arrow || is_label && !matches!(self.last, Raw::Bar | Raw::Arrow)) {
                self.lexer.skip_space();
                self.lexer.push(Raw::Number, number);
            }
            if repeats_arrow {
                self.lexer.skip_space();
                self.lexer.push(Raw::Bar, self.arrow.len());
                self.last = Raw::Bar;
            }
            return true;
        }
        let is_blank = line.is_empty()
            || line.starts_with(is_newline)
            || ["//", "/*", "(*", "#"].iter().any(|opener| line.starts_with(opener));
        if is_blank || is_deeper || line.starts_with([';', '.', ')', ']', '}', '{']) {
            return true;
        }
        if is_half_typed_head(scanner, at) && (after_gap || !matches!(self.last, Raw::Bar | Raw::Arrow)) {
            return false;
        }
        if matches!(self.last, Raw::Bar | Raw::Arrow | Raw::Punct(',')) || self.depth > 0 {
            return true;
        }
        let start = at - self.lexer.start;
        self.unindented.get_or_insert(Span::new(start, start + line_len(line)));
        !is_ended
    }
}

/// A name alone on its line, or with the beginning of an arrow, that no `|` or terminator ties to the rule above.
fn is_half_typed_head(scanner: &Scanner, at: usize) -> bool {
    let line = &scanner.text[at..];
    let name = angled_len(line, true).unwrap_or_else(|| word_len(line));
    let rest = line[name..line_len(line)].trim_matches(is_space);
    if name == 0 {
        return line.starts_with('<') && !rest.contains('>');
    }
    matches!(rest, "-" | "--" | "::" | ">")
        || rest.is_empty() && !scanner.text[skip_blanks(scanner, at + name)..].starts_with(['|', ';', '.'])
}
