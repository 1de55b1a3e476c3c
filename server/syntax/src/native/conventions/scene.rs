//! A file as one stage sees it.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::native::chunk::{Chunk, Head};
use crate::native::chunks::Chunks;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::MARKED_ARROW;
use crate::native::spelling::{self, ARROWS, is_strong};
use crate::native::style;
use crate::native::survey::Survey;
use crate::placed::Placed;
use crate::scanner::{inside, is_newline, is_space};
use crate::span::Span;
use crate::spec::Notation;

pub(in crate::native) struct Scene<'a> {
    pub(super) text: &'a str,
    /// The text with the marks made so far.
    pub(super) marked: &'a str,
    pub(super) survey: Survey<'a>,
    chunks: &'a Chunks,
    /// The arrow of most rules.
    pub(super) arrow: Option<&'static str>,
    pub(super) pinned_style: Option<Notation>,
    rules: OnceCell<FxHashSet<SmolStr>>,
    used: OnceCell<FxHashSet<SmolStr>>,
}

/// What is on one line of a chunk, besides comments. Spans are in the file.
pub(super) struct Line<'a> {
    pub tokens: Vec<RawToken>,
    /// With any production number.
    pub span: Span,
    pub text: &'a str,
    pub column: usize,
    pub after_gap: bool,
}

impl Line<'_> {
    pub fn first(&self) -> Raw {
        self.tokens[0].kind
    }

    pub fn last(&self) -> Raw {
        self.tokens[self.tokens.len() - 1].kind
    }

    pub fn has(&self, kind: Raw) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }
}

impl<'a> Scene<'a> {
    pub fn new(text: &'a str, marked: &'a str, chunks: &'a Chunks, pinned_style: Option<Notation>) -> Self {
        Scene {
            text,
            marked,
            survey: Survey::new(text, chunks),
            chunks,
            arrow: usual_arrow(text, chunks),
            pinned_style,
            rules: OnceCell::new(),
            used: OnceCell::new(),
        }
    }

    /// The remarkable chunks, and the rules whose arrow is not the usual one.
    pub(super) fn remarkable(&self) -> Box<dyn Iterator<Item = &'a Placed<Chunk>> + '_> {
        let Chunks { list, totals, remarkable, .. } = self.chunks;
        if totals.arrows.iter().filter(|&&count| count > 0).count() < 2 {
            return Box::new(remarkable.iter().map(|&number| &list[number as usize]));
        }
        Box::new(list.iter().filter(|chunk| chunk.is_remarkable || chunk.head().is_some_and(|it| !self.is_usual(it))))
    }

    pub(super) fn remarkable_rules(&self) -> impl Iterator<Item = (&'a Placed<Chunk>, &'a Head)> {
        self.remarkable().filter_map(|chunk| Some((chunk, chunk.value.head()?)))
    }

    pub(super) fn is_usual(&self, head: &Head) -> bool {
        Some(head.arrow) == self.arrow || head.arrow == MARKED_ARROW
    }

    /// The mark that ends most rules.
    pub(super) fn terminator(&self) -> Option<char> {
        let is_usual = |&(_, count): &(char, usize)| count * 2 > self.survey.rule_count;
        [';', '.'].into_iter().zip(self.survey.endings).find(is_usual).map(|(mark, _)| mark)
    }

    /// Whether few rules have punctuation outside quotes.
    pub(super) fn mostly_quotes(&self) -> bool {
        self.survey.count(Clue::Literal) > self.survey.count(Clue::BarePunctuation) * 2
    }

    /// Whether a bare word stands out, among quoted terminals or names in angle brackets.
    pub(super) fn marks_symbols(&self) -> bool {
        self.mostly_quotes() || self.survey.has(Clue::AngledHead)
    }

    /// Whether brackets are operators, as the file stands.
    pub(super) fn has_groups(&self) -> bool {
        self.pinned_style.unwrap_or_else(|| style::guess(&self.survey)).has_groups()
    }

    pub(super) fn has_short_heads(&self) -> bool {
        self.survey.count(Clue::ShortHead) * 2 > self.survey.rule_count
    }

    pub(super) fn key(&self, token: RawToken) -> SmolStr {
        let written = &self.text[token.span];
        spelling::key(if token.kind == Raw::Angled { inside(written) } else { written })
    }

    pub(super) fn is_rule(&self, key: &str) -> bool {
        self.rules.get_or_init(|| self.survey.rule_names()).contains(key)
    }

    pub(super) fn names_rule(&self, token: RawToken) -> bool {
        matches!(token.kind, Raw::Word | Raw::Angled) && self.is_rule(&self.key(token))
    }

    /// Whether a rule with the usual arrow has the name in its first paragraph.
    pub(super) fn is_used(&self, key: &str) -> bool {
        let used = self.used.get_or_init(|| {
            let mut used = FxHashSet::default();
            for (chunk, head) in self.survey.heads().filter(|(_, head)| self.is_usual(head)) {
                let mut lines = self.lines(chunk);
                let goes_on = |pair: &[Line]| {
                    let is_joined = pair[1].first() == Raw::Bar || matches!(pair[0].last(), Raw::Bar | Raw::Arrow);
                    is_joined || !pair[1].after_gap && (pair[1].column > lines[0].column || pair[1].has(Raw::Bar))
                };
                lines.truncate(1 + lines.windows(2).take_while(|pair| goes_on(pair)).count());
                let end = lines[lines.len() - 1].span.end;
                let body = self.joined(&self.body(chunk, head));
                let names = body.iter().filter(|it| it.span.end <= end && matches!(it.kind, Raw::Word | Raw::Angled));
                used.extend(names.map(|&token| self.key(token)));
            }
            used
        });
        used.contains(key)
    }

    /// The tokens, with `if-stmt` as one word where the file's names have hyphens.
    pub(super) fn joined(&self, tokens: &[RawToken]) -> Vec<RawToken> {
        let mut joined: Vec<RawToken> = Vec::with_capacity(tokens.len());
        for &token in tokens {
            if let [.., word, hyphen] = &mut joined[..]
                && (word.kind, hyphen.kind, token.kind) == (Raw::Word, Raw::Punct('-'), Raw::Word)
                && word.span.end + 1 == token.span.start
                && self.survey.has(Clue::HyphenatedHead)
            {
                word.span.end = token.span.end;
                joined.pop();
            } else {
                joined.push(token);
            }
        }
        joined
    }

    /// A rule's tokens after its arrow, less trivia and the terminator. Spans are in the file.
    pub(super) fn body(&self, chunk: &Placed<Chunk>, head: &Head) -> Vec<RawToken> {
        let solid = chunk.tokens[head.body..].iter().filter(|token| !token.kind.is_trivia());
        let mut body = Vec::from_iter(solid.map(|token| token.shifted(chunk.offset)));
        body.pop_if(|last| Some(last.kind) == self.terminator().map(Raw::Punct));
        body
    }

    pub(super) fn column(&self, offset: u32) -> usize {
        // Beyond this a column says nothing of the layout, and finding it could take long.
        const MAX_COLUMN: usize = 200;
        let before = self.text[..offset as usize].chars().rev().take_while(|&c| !is_newline(c)).take(MAX_COLUMN);
        let widen = |column: usize, c: &char| if *c == '\t' { column / 8 * 8 + 8 } else { column + 1 };
        Vec::from_iter(before.filter(|&c| c != '\u{feff}')).iter().rev().fold(0, widen)
    }

    pub(super) fn lines(&self, chunk: &Placed<Chunk>) -> Vec<Line<'a>> {
        let (mut lines, mut after_gap) = (Vec::new(), false);
        for line in chunk.tokens.split(|token| token.kind == Raw::Newline) {
            let placed = line.iter().map(|token| token.shifted(chunk.offset));
            let tokens = Vec::from_iter(placed.clone().filter(|token| !token.kind.is_trivia()));
            let first = placed.clone().find(|token| !matches!(token.kind, Raw::Space | Raw::Comment));
            let Some((first, last)) = first.zip(tokens.last()) else {
                after_gap |= line.iter().all(|token| token.kind == Raw::Space);
                continue;
            };
            let span = first.span.to(last.span);
            lines.push(Line { span, text: &self.text[span], column: self.column(span.start), after_gap, tokens });
            after_gap = false;
        }
        lines
    }

    /// Where a slice of the text stands.
    pub(super) fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + slice.len())
    }

    pub(super) fn is_spaced_before(&self, span: Span) -> bool {
        self.text[..span.start as usize].ends_with(|c| is_space(c) || is_newline(c))
    }

    pub(super) fn is_spaced_after(&self, span: Span) -> bool {
        self.text[span.end as usize..].chars().next().is_none_or(|c| is_space(c) || is_newline(c))
    }
}

/// Headings and lists of tokens have arrows too, so what counts most is that the rules of one arrow use one another.
fn usual_arrow(text: &str, chunks: &Chunks) -> Option<&'static str> {
    const MAX_CHUNKS: usize = 500;
    let arrows = Vec::from_iter(ARROWS.into_iter().zip(chunks.totals.arrows).filter(|&(_, count)| count > 0));
    if let [(only, _)] = arrows[..] {
        return Some(only);
    }
    let weight = |&(arrow, count): &(&str, usize)| {
        let rules = || {
            chunks
                .list
                .iter()
                .take(MAX_CHUNKS)
                .filter_map(|chunk| Some((chunk, chunk.value.head().filter(|head| head.arrow == arrow)?)))
        };
        let mut unused: FxHashSet<&str> =
            rules().map(|(_, head)| head.name.key.split('-').next().unwrap_or_default()).collect();
        let defined = unused.len();
        for (chunk, head) in rules() {
            for token in chunk.tokens[head.body..].iter().filter(|token| matches!(token.kind, Raw::Word | Raw::Angled))
            {
                let name = text[token.span.shifted(chunk.offset)].trim_matches(['<', '>']);
                unused.remove(name.split('-').next().unwrap_or_default());
            }
        }
        (count + 3 * (defined - unused.len())) * if is_strong(arrow) { 3 } else { 1 }
    };
    arrows.into_iter().rev().max_by_key(weight).map(|(arrow, _)| arrow)
}

/// A body cut at every bar, also at those inside brackets.
pub(super) fn alternatives(body: &[RawToken]) -> impl Iterator<Item = &[RawToken]> {
    body.split(|token| token.kind == Raw::Bar)
}
