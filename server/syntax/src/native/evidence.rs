//! What one rule shows about the style of its file.

use super::lexer::{Raw, RawToken};
use super::spelling::{is_empty_word, may_mean_empty};
use crate::rule::Name;
use crate::scanner::inside;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clue {
    // Only EBNF explains these.
    /// `( a | b )`
    BarInBrackets,
    /// `( a b )*` or `','?`
    RepeatedGroup,
    /// `[ a b ]*`
    RepeatedBrackets,
    /// `term { op term }`
    LoopIdiom,
    /// `[a-z]` or `#x41`
    Class,
    // Only terminals explain these.
    /// `-> * F`
    NothingToRepeat,
    /// `E + T`
    Infix,
    /// `S -> ( S )` or `R -> R*`, which as EBNF would be pointless recursion.
    WrapsItself,
    // These lean one way.
    /// `item*`
    Postfix,
    /// `[ "else" S ]`
    QuotedInBrackets,
    /// `( E )`
    ParenthesisedName,
    /// `( a b )` or `[ ]`
    PointlessBrackets,
    /// `[ else S ]`, `{ , x }`
    LooksOptional,
    Unbalanced,
    // These could be either.
    /// `[ x ]`, `{ x }`
    Bracketed,
    /// `x *`, `( ',' x )`
    Vague,
    // Habits of the author.
    Literal,
    BarePunctuation,
    BareMinus,
    Comma,
    LeadingComma,
    QuotedComma,
    /// Two symbols side by side, one of them not a word.
    Juxtaposed,
    SpacedWords,
    SpacedOperator,
    Bar,
    /// A `/` between symbols, which some write for a bar.
    Slash,
    Action,
    UnsureBraces,
    QuotedParenthesis,
    QuotedSquare,
    QuotedBrace,
    BareParenthesis,
    BareSquare,
    BareBrace,
    InnerSemicolon,
    InnerStop,
    QuotedSemicolon,
    QuotedStop,
    /// The last `;` or `.` is alone on its line, or comes after ε or an action.
    SetOffEnding,
    /// `S -> E $`
    EndMarker,
    InnerDollar,
    EqualsArrow,
    BnfArrow,
    AngledHead,
    HyphenatedHead,
    PhraseHead,
    /// A rule named like ε.
    EmptyWordHead,
    /// A name that ends in `opt`, as a head and in a body.
    OptionHead,
    OptionName,
    ShortHead,
}

pub(super) const CLUE_COUNT: usize = Clue::ShortHead as usize + 1;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Evidence {
    /// One bit a clue.
    pub found: u64,
    /// Where each clue first shows.
    pub places: Vec<(Clue, Span)>,
    /// A final `;`, `.` or `,`.
    pub ending: Option<(char, Span)>,
    /// Where the last token ends.
    pub end: u32,
}

struct Open {
    bracket: char,
    index: usize,
    has_bar: bool,
    has_literal: bool,
}

impl Evidence {
    pub fn has(&self, clue: Clue) -> bool {
        self.found >> clue as u32 & 1 == 1
    }

    fn add(&mut self, clue: Clue, span: Span) {
        if !self.has(clue) {
            self.found |= 1 << clue as u32;
            self.places.push((clue, span));
        }
    }

    pub fn of(text: &str, head: &Name, arrow: &str, body: &[RawToken]) -> Evidence {
        let mut evidence = Evidence::default();
        evidence.read_head(head, arrow);
        let mut tokens: Vec<RawToken> = body.iter().copied().filter(|token| !token.kind.is_trivia()).collect();
        evidence.end =
            tokens.last().map_or_else(|| body.first().map_or(0, |first| first.span.start), |last| last.span.end);
        if let Some(&RawToken { kind: Raw::Punct(mark @ (';' | '.' | ',')), span }) = tokens.last()
            && !(mark == '.' && text[..span.start as usize].ends_with('.'))
        {
            tokens.pop();
            evidence.ending = Some((mark, span));
            let is_set_off = tokens.last().is_some_and(|before| {
                text[Span { start: before.span.end, end: span.start }].contains(['\n', '\r'])
                    || matches!(before.kind, Raw::Action | Raw::EmptyKeyword)
                    || is_empty_word(&text[before.span])
            });
            if is_set_off {
                evidence.add(Clue::SetOffEnding, span);
            }
        }
        Body { text, head, tokens: &tokens, evidence: &mut evidence }.read();
        evidence
    }

    fn read_head(&mut self, head: &Name, arrow: &str) {
        let is_bare = head.form == crate::rule::Form::Bare;
        let mut after_first = head.key.chars().skip(1);
        let is_short = is_bare && head.key.starts_with(char::is_uppercase) && after_first.all(|c| !c.is_alphabetic());
        for (clue, holds) in [
            (Clue::EqualsArrow, arrow == "="),
            (Clue::BnfArrow, arrow == "::="),
            (Clue::AngledHead, !is_bare),
            (Clue::HyphenatedHead, is_bare && head.key.contains('-')),
            (Clue::PhraseHead, is_bare && arrow == "=" && head.key.contains(' ')),
            (Clue::EmptyWordHead, is_empty_word(&head.key) || may_mean_empty(&head.key)),
            (Clue::OptionHead, head.key.ends_with("opt")),
            (Clue::ShortHead, is_short),
        ] {
            if holds {
                self.add(clue, head.span);
            }
        }
    }
}

struct Body<'a> {
    text: &'a str,
    head: &'a Name,
    tokens: &'a [RawToken],
    evidence: &'a mut Evidence,
}

impl Body<'_> {
    fn kind(&self, index: usize) -> Option<Raw> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// Whether a token touches the one before it.
    fn is_glued(&self, index: usize) -> bool {
        index > 0 && self.tokens.get(index).is_some_and(|token| self.tokens[index - 1].span.end == token.span.start)
    }

    fn begins_alternative(&self, index: usize) -> bool {
        index == 0 || self.kind(index - 1) == Some(Raw::Bar)
    }

    fn ends_operand(&self, index: usize) -> bool {
        self.kind(index).is_some_and(|kind| {
            kind.is_symbol()
                || matches!(kind, Raw::Punct(')' | ']' | '}'))
                || kind == Raw::Operator && self.text[self.tokens[index].span].ends_with([')', ']', '}'])
        })
    }

    fn begins_operand(&self, index: usize) -> bool {
        self.kind(index).is_some_and(|kind| kind.is_symbol() || matches!(kind, Raw::Punct('(' | '[' | '{')))
    }

    /// The `-` of ISO's `{ x }-`.
    fn is_at_least_once(&self, index: usize) -> bool {
        self.kind(index) == Some(Raw::Punct('-'))
            && self.is_glued(index)
            && self.kind(index - 1) == Some(Raw::Punct('}'))
            && !self.begins_operand(index + 1)
    }

    fn is_head(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| self.text[token.span] == self.text[self.head.span])
    }

    fn read(&mut self) {
        let mut open: Vec<Open> = Vec::new();
        for (index, &RawToken { kind, span }) in self.tokens.iter().enumerate() {
            let previous = index.wrapping_sub(1);
            if self.begins_operand(index) && self.ends_operand(previous) {
                let are_words = kind == Raw::Word && self.kind(previous) == Some(Raw::Word);
                if !are_words {
                    self.evidence.add(Clue::Juxtaposed, span);
                } else if !self.is_glued(index) {
                    self.evidence.add(Clue::SpacedWords, span);
                }
            }
            match kind {
                Raw::Literal => {
                    self.read_literal(span);
                    open.last_mut().into_iter().for_each(|open| open.has_literal = true);
                }
                Raw::Bar => {
                    self.evidence.add(Clue::Bar, span);
                    open.last_mut().into_iter().for_each(|open| open.has_bar = true);
                }
                Raw::Word if self.text[span].ends_with("opt") => self.evidence.add(Clue::OptionName, span),
                Raw::Class => self.evidence.add(Clue::Class, span),
                Raw::Terminal => self.evidence.add(Clue::BarePunctuation, span),
                Raw::Operator
                    if matches!(
                        &self.text[span],
                        "(/" | "(:" | "(" | "[" | "{" | "-" | ":*" | ":+" | ":?" | "^*" | "^+" | "^?"
                    ) =>
                {
                    self.evidence.add(Clue::RepeatedGroup, span)
                }
                // The SQL standard's `[ item... ]`.
                Raw::Operator
                    if matches!(self.kind(index + 1), Some(Raw::Punct(']')))
                        && self.text[span].starts_with(['.', '…']) =>
                {
                    self.evidence.add(Clue::RepeatedGroup, span)
                }
                Raw::Action => self.evidence.add(Clue::Action, span),
                Raw::UnsureBraces => self.evidence.add(Clue::UnsureBraces, span),
                Raw::Punct(bracket @ ('(' | '[' | '{')) => {
                    open.push(Open { bracket, index, has_bar: false, has_literal: false })
                }
                Raw::Punct(closer @ (')' | ']' | '}')) => match open.pop() {
                    Some(opened) if matches!((opened.bracket, closer), ('(', ')') | ('[', ']') | ('{', '}')) => {
                        self.read_brackets(&opened, index);
                    }
                    _ => self.evidence.add(Clue::Unbalanced, span),
                },
                Raw::Punct('*' | '+' | '?') => self.read_operator(index),
                Raw::Punct(mark) => self.read_punctuation(mark, index),
                _ => {}
            }
        }
        if let Some(unclosed) = open.first() {
            self.evidence.add(Clue::Unbalanced, self.tokens[unclosed.index].span);
        }
    }

    fn read_literal(&mut self, span: Span) {
        self.evidence.add(Clue::Literal, span);
        let clue = match inside(&self.text[span]) {
            "(" | ")" => Clue::QuotedParenthesis,
            "[" | "]" => Clue::QuotedSquare,
            "{" | "}" => Clue::QuotedBrace,
            "," => Clue::QuotedComma,
            ";" => Clue::QuotedSemicolon,
            "." => Clue::QuotedStop,
            _ => return,
        };
        self.evidence.add(clue, span);
    }

    fn read_punctuation(&mut self, mark: char, index: usize) {
        let span = self.tokens[index].span;
        let previous = index.wrapping_sub(1);
        let after_operand = self.ends_operand(previous)
            || matches!(self.kind(previous), Some(Raw::Punct('*' | '+' | '?') | Raw::Operator))
            || self.is_at_least_once(previous);
        let in_dots =
            self.text[span.start as usize..].starts_with("..") || self.text[..span.end as usize].ends_with("..");
        let clue = match mark {
            '-' if self.is_at_least_once(index) => return self.evidence.add(Clue::RepeatedGroup, span),
            '/' if after_operand && self.begins_operand(index + 1) => Clue::Slash,
            ',' if after_operand => Clue::Comma,
            ',' => Clue::LeadingComma,
            '-' if after_operand && self.begins_operand(index + 1) => Clue::BareMinus,
            '$' if !matches!(self.kind(index + 1), None | Some(Raw::Bar | Raw::Action)) => Clue::InnerDollar,
            '$' if after_operand || self.tokens.len() == 1 => return self.evidence.add(Clue::EndMarker, span),
            // A range, or an end marker on its own.
            '…' | '$' => return,
            '.' if in_dots => return,
            ';' => Clue::InnerSemicolon,
            '.' => Clue::InnerStop,
            _ => Clue::BarePunctuation,
        };
        self.evidence.add(clue, span);
        if !matches!(clue, Clue::Comma | Clue::BareMinus) {
            self.evidence.add(Clue::BarePunctuation, span);
        }
    }

    fn read_operator(&mut self, index: usize) {
        let RawToken { kind, span } = self.tokens[index];
        let previous = index.wrapping_sub(1);
        if !self.ends_operand(previous) {
            if !(self.is_glued(index) && matches!(self.kind(previous), Some(Raw::Punct('*' | '+' | '?')))) {
                self.evidence.add(Clue::NothingToRepeat, span);
            }
            return;
        }
        let operand = self.tokens[previous];
        let (glued_left, glued_right) = (self.is_glued(index), self.is_glued(index + 1));
        if !glued_left && !glued_right {
            self.evidence.add(Clue::SpacedOperator, span);
        }
        let is_name = matches!(operand.kind, Raw::Word | Raw::Angled);
        let head = &self.text[self.head.span];
        let only_head = || {
            let before = (0..index)
                .rev()
                .take_while(|&at| self.is_head(at) || self.text[self.tokens[at].span].replace(head, "").is_empty());
            before.take(3).last().is_some_and(|first| self.begins_alternative(first))
        };
        let clue = if glued_right && self.kind(index + 1) == Some(Raw::Punct('=')) {
            Clue::Infix
        } else if self.begins_operand(index + 1) && glued_left == glued_right {
            if is_name || !glued_left && operand.kind == Raw::Literal { Clue::Infix } else { Clue::Vague }
        } else if only_head() {
            Clue::WrapsItself
        } else if !glued_left {
            if operand.kind == Raw::Punct(')') { Clue::Postfix } else { Clue::Vague }
        } else if glued_right && self.kind(index + 1) == Some(kind) {
            Clue::Infix
        } else if is_name {
            Clue::Postfix
        } else {
            Clue::RepeatedGroup
        };
        self.evidence.add(clue, if clue == Clue::Infix { span } else { operand.span.to(span) });
    }

    fn read_brackets(&mut self, open: &Open, close: usize) {
        let span = self.tokens[open.index].span.to(self.tokens[close].span);
        let (first, before) = (open.index + 1, open.index.wrapping_sub(1));
        let count = close - first;
        let is_round = open.bracket == '(';
        let is_repeated = matches!(self.kind(close + 1), Some(Raw::Punct('*' | '+' | '?')))
            && (self.is_glued(close + 1) != self.is_glued(close + 2) || !self.begins_operand(close + 2));
        let bare = if is_round {
            Clue::BareParenthesis
        } else if open.bracket == '[' {
            Clue::BareSquare
        } else {
            Clue::BareBrace
        };
        self.evidence.add(bare, span);
        if is_repeated && !is_round {
            self.evidence.add(Clue::RepeatedBrackets, span);
        }
        let same_text = |a: usize, b: usize| {
            self.tokens.get(a).is_some_and(|a| self.text[a.span] == self.text[self.tokens[b].span])
        };
        let clue = if open.has_bar {
            // `( | )` is two alternatives of one bracket each.
            let splits_pair = self.kind(first) == Some(Raw::Bar) && self.begins_alternative(open.index);
            if splits_pair { Clue::Unbalanced } else { Clue::BarInBrackets }
        } else if count == 0 {
            Clue::PointlessBrackets
        } else if self.begins_alternative(open.index) && self.is_head(first) && !is_repeated {
            Clue::WrapsItself
        } else if is_round {
            match (is_repeated, open.has_literal) {
                (true, _) => return,
                (false, true) => Clue::Vague,
                (false, false) if count == 1 => Clue::ParenthesisedName,
                (false, false) => Clue::PointlessBrackets,
            }
        } else if open.bracket == '{'
            && self.ends_operand(before)
            && same_text(before, close - 1)
            && !self.is_head(before)
        {
            Clue::LoopIdiom
        } else if open.has_literal {
            Clue::QuotedInBrackets
        } else {
            let leads_with_mark = matches!(self.kind(first), Some(Raw::Punct(mark)) if !"([{".contains(mark));
            let is_square = open.bracket == '[';
            let looks_optional = leads_with_mark
                || is_square
                    && (&self.text[self.tokens[first].span] == "else" || self.kind(before) == Some(Raw::Punct('(')))
                || is_square && self.begins_alternative(open.index) && self.begins_operand(close + 1);
            if looks_optional { Clue::LooksOptional } else { Clue::Bracketed }
        };
        self.evidence.add(clue, span);
    }
}
