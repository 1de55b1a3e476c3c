//! A whole file: its text, and its items at their offsets.

use std::ops::Deref;
use std::sync::Arc;

use crate::{Declaration, Item, Notation, Problem, Rule, Span, Token, native};

#[derive(Debug, PartialEq, Eq)]
pub struct Placed<T> {
    pub offset: u32,
    pub value: Arc<T>,
}

impl<T> Clone for Placed<T> {
    fn clone(&self) -> Self {
        Placed { offset: self.offset, value: self.value.clone() }
    }
}

impl<T> Deref for Placed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Tree {
    pub text: Arc<str>,
    pub notation: Notation,
    pub items: Vec<Placed<Item>>,
    /// Problems of the file as a whole, at offsets in the file.
    pub(crate) file_problems: Vec<Problem>,
    pub(crate) reading: Reading,
}

/// What a reader keeps so that it can resume after an edit.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    None,
    Native(native::Reading),
    Foreign(crate::foreign::Reading),
}

impl Tree {
    /// A tree for text that is not taken as a grammar.
    pub(crate) fn unread(text: Arc<str>, problem: Problem) -> Tree {
        let token = Token { kind: crate::TokenKind::Error, span: Span::new(0, text.len()) };
        let items = vec![Placed { offset: 0, value: Arc::new(Item { tokens: vec![token], ..Item::default() }) }];
        Tree { text, notation: Notation::Plain, items, file_problems: vec![problem], reading: Reading::None }
    }

    /// Every problem, at offsets in the file.
    pub fn problems(&self) -> impl Iterator<Item = Problem> {
        let of_items = self.items.iter().flat_map(|item| item.problems.iter().map(|each| each.shifted(item.offset)));
        self.file_problems.iter().cloned().chain(of_items)
    }

    /// Each definition, with the offset that its spans count from.
    pub fn rules(&self) -> impl Iterator<Item = (u32, &Rule)> {
        self.items.iter().filter_map(|item| Some((item.offset, item.rule.as_ref()?)))
    }

    pub fn declarations(&self) -> impl Iterator<Item = (u32, &Declaration)> {
        self.items.iter().flat_map(|item| item.declarations.iter().map(|each| (item.offset, each)))
    }

    /// The number of the item that holds `offset`.
    pub fn item_at(&self, offset: u32) -> usize {
        self.items.partition_point(|item| item.offset <= offset).saturating_sub(1)
    }

    /// The tokens of these items, at offsets in the file.
    pub fn tokens_of(&self, items: std::ops::Range<usize>) -> impl DoubleEndedIterator<Item = Token> {
        self.items[items].iter().flat_map(|item| {
            item.tokens.iter().map(|token| Token { kind: token.kind, span: token.span.shifted(item.offset) })
        })
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token> {
        self.tokens_of(0..self.items.len())
    }

    /// The text, put together again from the tokens.
    pub fn print(&self) -> String {
        self.tokens().map(|token| &self.text[token.span]).collect()
    }

    pub fn dialect(&self) -> Option<&native::Dialect> {
        match &self.reading {
            Reading::Native(reading) => Some(&reading.dialect),
            _ => None,
        }
    }
}
