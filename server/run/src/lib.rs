//! Runs a grammar on input: a tokenizer, top-down parsers, sentences, examples of conflicts, and generated parsers.
//!
//! Internal to leftmost, with no stable API.
//!
//! Invariant: nothing here recurses on the depth of a grammar or of an input, and every search is bounded by a
//! [`Budget`] of steps, so its result repeats exactly.

mod budget;
mod count;
mod enumerate;
pub mod explain;
pub mod generate;
pub mod gll;
pub mod ll1;
mod sample;
pub mod search;
pub mod sentences;
mod shortest;
mod tokenizer;
pub mod translate;
mod tree;

pub use budget::{Budget, Exhausted};
pub use count::Count;
use leftmost_grammar::{Grammar, Nonterminal, Production, Sets, Terminal};
pub use shortest::Shortest;
pub use tokenizer::{Input, Lexicon, Token, Tokenizer, check_pattern};
pub use tree::{Label, Node, ParseTree};

/// A grammar that has a start symbol, with its sets.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub start: Nonterminal,
}

impl Language<'_> {
    /// Whether the production can be part of a sentence.
    fn is_usable(&self, production: Production) -> bool {
        self.grammar.uses(production).all(|used| self.sets.productive(used))
    }

    fn usable(&self, nonterminal: Nonterminal) -> impl DoubleEndedIterator<Item = Production> {
        self.grammar.alternatives(nonterminal).iter().copied().filter(|&production| self.is_usable(production))
    }
}

/// A place where the input stops being the beginning of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The number of tokens before it.
    pub position: usize,
    pub expected: Vec<Terminal>,
}
