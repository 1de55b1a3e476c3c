//! Decides what goes on each line. The author's line breaks stay, but alternatives are all on one line or one a line.

use leftmost_syntax::{Item, Placed, Rule, Token, TokenKind, Tree};

/// Alternatives that are together longer than this go one to a line.
const MAX_BODY_CHARS: usize = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start<'a> {
    Blank,
    Margin,
    /// A name and its arrow.
    Head(&'a str, &'a str),
    /// A bar or a terminator, under the arrow.
    Mark(&'a str),
    Continuation,
    InnerComment,
}

pub(super) struct Line<'a> {
    pub number: &'a str,
    pub start: Start<'a>,
    pub text: String,
    /// The production number or comment at its end.
    pub trailer: String,
    /// Whether a production number follows an arrow or a bar directly.
    pub ends_bare: bool,
}

struct Builder<'a> {
    lines: Vec<Line<'a>>,
    /// Line ends since the last token.
    breaks: usize,
    has_space: bool,
    number: &'a str,
}

pub(super) fn of(tree: &Tree) -> Vec<Line<'_>> {
    let mut builder = Builder { lines: Vec::new(), breaks: 1, has_space: false, number: "" };
    tree.items.iter().for_each(|item| builder.item(&tree.text, item));
    builder.lines
}

impl<'a> Builder<'a> {
    fn open(&mut self, start: Start<'a>) {
        let line =
            |number, start| Line { number, start, text: String::new(), trailer: String::new(), ends_bare: false };
        if self.breaks > 1 {
            self.lines.push(line("", Start::Blank));
        }
        self.lines.push(line(std::mem::take(&mut self.number), start));
        (self.breaks, self.has_space) = (0, false);
    }

    fn current(&mut self) -> &mut Line<'a> {
        self.lines.last_mut().expect("a line has been opened")
    }

    fn word(&mut self, word: &str) {
        let has_space = std::mem::take(&mut self.has_space);
        let line = self.current();
        line.text.extend([if has_space && !line.text.is_empty() { " " } else { "" }, word]);
    }

    fn trail(&mut self, kind: TokenKind, written: &str) {
        let line = self.current();
        line.ends_bare |= kind == TokenKind::Number && (line.text.is_empty() || line.text.ends_with('|'));
        line.trailer.extend([if line.trailer.is_empty() { "" } else { "  " }, written.trim_end()]);
    }

    fn item(&mut self, text: &'a str, item: &Placed<Item>) {
        let written = |token: &Token| &text[token.span.shifted(item.offset)];
        let mut tokens = &item.tokens[..];
        let has_comment_in_head = |rule: &Rule| {
            tokens.iter().any(|token| token.kind == TokenKind::Comment && token.span.end <= rule.arrow.start)
        };
        if let Some(content) = item.content() {
            let (own, after) = tokens.split_at(tokens.partition_point(|token| token.span.end <= content.end));
            match &item.rule {
                Some(rule) if item.problems.is_empty() && !has_comment_in_head(rule) => {
                    self.rule(text, item.offset, rule, own)
                }
                None if item.problems.is_empty() => {
                    self.open(Start::Margin);
                    own.iter().for_each(|token| {
                        if token.kind == TokenKind::Space { self.has_space = true } else { self.word(written(token)) }
                    });
                }
                _ => {
                    // Its comments stay where they are too, since their spacing may be what is in doubt.
                    let kept = own.len() + after.iter().take_while(|token| token.kind != TokenKind::Newline).count();
                    self.open(Start::Margin);
                    self.word(
                        tokens[..kept]
                            .iter()
                            .map(written)
                            .collect::<String>()
                            .trim_start_matches(['\u{feff}', '\r', '\n']),
                    );
                    return self.trivia(&tokens[kept..], &written, Start::Margin);
                }
            }
            tokens = after;
        }
        self.trivia(tokens, &written, Start::Margin);
    }

    /// Space, line ends, and comments that end their line or have one to themselves.
    fn trivia(&mut self, tokens: &[Token], written: &dyn Fn(&Token) -> &'a str, own_line: Start<'a>) {
        for token in tokens {
            match token.kind {
                TokenKind::Space => self.has_space = true,
                TokenKind::Newline => self.breaks += 1,
                TokenKind::Number if self.breaks > 0 => self.number = written(token).trim_end(),
                _ if self.breaks > 0 => {
                    self.open(own_line);
                    self.word(written(token).trim_end());
                }
                kind => self.trail(kind, written(token)),
            }
        }
    }

    fn rule(&mut self, text: &'a str, offset: u32, rule: &Rule, tokens: &[Token]) {
        let written = |token: &Token| &text[token.span.shifted(offset)];
        let (head, mut rest) = tokens.split_at(tokens.partition_point(|token| token.span.end <= rule.arrow.end));
        self.number =
            head.iter().find(|token| token.kind == TokenKind::Number).map_or("", |number| written(number).trim_end());
        self.open(Start::Head(&text[rule.name.span.shifted(offset)], &text[rule.arrow.shifted(offset)]));
        let is_outer_bar = |token: &Token| {
            let around = rule.alternatives.partition_point(|alternative| alternative.span.start < token.span.end);
            token.kind == TokenKind::Bar
                && around.checked_sub(1).is_none_or(|index| rule.alternatives[index].span.end <= token.span.start)
        };
        let body = rule.alternatives[0].span.to(rule.alternatives[rule.alternatives.len() - 1].span);
        let width: usize =
            rest.iter().filter(|token| !token.kind.is_trivia()).map(|token| written(token).chars().count() + 1).sum();
        let is_tall = width > MAX_BODY_CHARS
            || rest.iter().any(|token| token.kind == TokenKind::Newline && body.contains(token.span));
        while let Some(gap) = rest.iter().position(|token| !token.kind.is_trivia()) {
            let (trivia, token) = (&rest[..gap], &rest[gap]);
            rest = &rest[gap + 1..];
            // A comment with a symbol after it on its line stays among the symbols.
            let (ending, inline) = trivia
                .split_at(trivia.iter().rposition(|each| each.kind == TokenKind::Newline).map_or(0, |last| last + 1));
            self.trivia(ending, &written, Start::InnerComment);
            self.breaks = self.breaks.min(1);
            self.number = inline
                .iter()
                .find(|each| each.kind == TokenKind::Number)
                .map_or("", |number| written(number).trim_end());
            let mut comments = inline.iter().filter(|each| each.kind == TokenKind::Comment).map(written).peekable();
            let begins_line = is_outer_bar(token) && (is_tall || self.breaks > 0)
                || token.kind == TokenKind::Terminator && self.breaks > 0;
            let line = self.current();
            let is_after_mark = line.text.is_empty() && line.trailer.is_empty();
            if self.breaks > 0 && comments.peek().is_some() {
                self.open(if begins_line { Start::InnerComment } else { Start::Continuation });
            } else if self.breaks > 0 && !begins_line && !is_after_mark {
                self.open(Start::Continuation);
            }
            self.breaks = 0;
            for comment in comments {
                if begins_line && !self.current().text.is_empty() {
                    self.trail(TokenKind::Comment, comment);
                } else {
                    self.has_space = true;
                    self.word(comment);
                }
            }
            self.has_space |= !inline.is_empty() || is_outer_bar(token);
            if begins_line {
                self.open(Start::Mark(written(token)))
            } else {
                self.word(written(token))
            }
            self.has_space = is_outer_bar(token);
        }
    }
}
