//! Splits input by longest match. At equal length a literal wins over a pattern, and an earlier pattern over a later.

use leftmost_grammar::Terminal;
use regex_automata::meta::Regex;
use regex_automata::{Anchored, MatchKind};

/// What each terminal matches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexicon {
    pub literals: Vec<(String, Terminal)>,
    /// A pattern with no terminal is skipped.
    pub patterns: Vec<(String, Option<Terminal>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: Terminal,
    pub start: u32,
    pub end: u32,
}

impl Token {
    /// The terminal of text that nothing matches.
    pub const UNKNOWN: Terminal = Terminal(u32::MAX);
}

pub struct Input<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
}

impl Input<'_> {
    pub fn terminals(&self) -> Vec<Terminal> {
        self.tokens.iter().map(|token| token.terminal).collect()
    }

    /// The text of a token. Past the last one it is empty.
    pub fn lexeme(&self, position: usize) -> &str {
        self.tokens.get(position).map_or("", |token| &self.text[token.start as usize..token.end as usize])
    }

    pub fn offset(&self, position: usize) -> usize {
        self.tokens.get(position).map_or(self.text.len(), |token| token.start as usize)
    }
}

/// What is wrong with a pattern, if anything.
pub fn check_pattern(pattern: &str) -> Option<String> {
    match regex_syntax::parse(pattern).err()? {
        regex_syntax::Error::Parse(error) => Some(error.kind().to_string()),
        regex_syntax::Error::Translate(error) => Some(error.kind().to_string()),
        other => Some(other.to_string()),
    }
}

#[derive(Debug)]
pub struct Tokenizer {
    /// Sorted, so that those with a common prefix stand together.
    literals: Vec<(String, Terminal)>,
    patterns: Vec<(Regex, Option<Terminal>)>,
}

impl Tokenizer {
    pub fn new(lexicon: &Lexicon) -> Result<Tokenizer, String> {
        let mut literals = lexicon.literals.clone();
        literals.sort_by(|a, b| a.0.cmp(&b.0));
        let compile = |(pattern, terminal): &(String, Option<Terminal>)| {
            // A lazy repeat asks for the shortest match. Anything else takes the longest, as lexers do.
            let is_lazy = ["*?", "+?", "??", "}?"]
                .iter()
                .any(|lazy| pattern.match_indices(lazy).any(|(at, _)| !pattern[..at].ends_with('\\')));
            let config = Regex::config().match_kind(if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All });
            let regex = Regex::builder().configure(config).build(pattern);
            let explain = |error| {
                format!(
                    "the pattern /{pattern}/ cannot be used: {}",
                    check_pattern(pattern).unwrap_or(format!("{error}"))
                )
            };
            regex.map(|regex| (regex, *terminal)).map_err(explain)
        };
        Ok(Tokenizer { literals, patterns: lexicon.patterns.iter().map(compile).collect::<Result<_, _>>()? })
    }

    fn longest_literal(&self, text: &[u8]) -> Option<(usize, Option<Terminal>)> {
        let mut longest = None;
        let mut candidates = &self.literals[..];
        for (depth, byte) in text.iter().enumerate() {
            let at = |(literal, _): &(String, Terminal)| literal.as_bytes().get(depth).copied();
            candidates = &candidates[candidates.partition_point(|each| at(each) < Some(*byte))..];
            candidates = &candidates[..candidates.partition_point(|each| at(each) == Some(*byte))];
            let Some((shortest, terminal)) = candidates.first() else { break };
            if shortest.len() == depth + 1 {
                longest = Some((depth + 1, Some(*terminal)));
            }
        }
        longest
    }

    pub fn tokenize<'a>(&self, text: &'a str) -> Input<'a> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut at = 0;
        while let Some(next) = text[at..].chars().next() {
            let mut best = self.longest_literal(&text.as_bytes()[at..]);
            let search = regex_automata::Input::new(text).range(at..).anchored(Anchored::Yes);
            for (regex, terminal) in &self.patterns {
                let len = regex.search_half(&search).map_or(0, |found| found.offset() - at);
                if len > best.map_or(0, |(longest, _)| longest) {
                    best = Some((len, *terminal));
                }
            }
            // White space is skipped wherever the grammar has no use for it.
            let (len, terminal) = best.unwrap_or((next.len_utf8(), (!next.is_whitespace()).then_some(Token::UNKNOWN)));
            let (start, end) = (at as u32, (at + len) as u32);
            match (terminal, tokens.last_mut()) {
                (Some(Token::UNKNOWN), Some(last)) if last.terminal == Token::UNKNOWN && last.end == start => {
                    last.end = end
                }
                _ => tokens.extend(terminal.map(|terminal| Token { terminal, start, end })),
            }
            at += len;
        }
        Input { text, tokens }
    }
}
