//! Everything that holds of each nonterminal, computed together in linear time.

use crate::token_set::{SetStore, StoredSet};
use crate::{Grammar, Nonterminal, Production, Symbol, Terminal, TokenSet, TokenSetBuf};
use crate::{derives, first, follow, reachable_from};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sets {
    nullable: Vec<bool>,
    productive: Vec<bool>,
    reachable: Vec<bool>,
    store: SetStore,
    first: Vec<StoredSet>,
    follow: Vec<StoredSet>,
    pub(crate) corner_cycles: Vec<Vec<u32>>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let users = derives::users(grammar);
        let nullable = derives::nullable(grammar, &users);
        let productive = derives::productive(grammar, &users);
        let reachable = reachable_from(grammar, grammar.starts());
        let mut store = SetStore::new();
        let first = first::first(grammar, &nullable, &mut store);
        let follow = follow::follow(grammar, &nullable, &reachable, &first.sets, &mut store);
        Sets { nullable, productive, reachable, store, first: first.sets, follow, corner_cycles: first.cycles }
    }

    pub fn nullable(&self, nonterminal: Nonterminal) -> bool {
        self.nullable[nonterminal.index()]
    }

    pub fn productive(&self, nonterminal: Nonterminal) -> bool {
        self.productive[nonterminal.index()]
    }

    pub fn reachable(&self, nonterminal: Nonterminal) -> bool {
        self.reachable[nonterminal.index()]
    }

    pub fn first(&self, nonterminal: Nonterminal) -> TokenSet<'_> {
        self.store.get(self.first[nonterminal.index()])
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> TokenSet<'_> {
        self.store.get(self.follow[nonterminal.index()])
    }

    pub fn symbol_first(&self, symbol: Symbol) -> TokenSet<'_> {
        match symbol {
            Symbol::Terminal(terminal) => self.store.get(StoredSet::single(terminal)),
            Symbol::Nonterminal(nonterminal) => self.first(nonterminal),
        }
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|used| self.nullable(used)))
    }

    /// The symbols that can come first: up to and including the first that is not nullable.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        first::left_corners(symbols, &self.nullable)
    }

    pub fn can_begin_with(&self, symbols: &[Symbol], token: Terminal) -> bool {
        let begins = |symbol: Symbol| self.symbol_first(symbol).contains(token);
        symbols
            .iter()
            .find(|&&symbol| begins(symbol) || !self.all_nullable(&[symbol]))
            .is_some_and(|&symbol| begins(symbol))
    }

    /// Adds FIRST of a string of symbols to `out`.
    pub fn add_first(&self, symbols: &[Symbol], out: &mut TokenSetBuf) {
        self.left_corners(symbols).iter().for_each(|&corner| out.add(self.symbol_first(corner)));
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSetBuf {
        let mut set = TokenSetBuf::default();
        self.add_first(symbols, &mut set);
        set
    }

    /// The tokens on which a parser chooses this production.
    pub fn predict(&self, grammar: &Grammar, production: Production) -> TokenSetBuf {
        let mut set = self.first_of(grammar.body(production));
        if self.all_nullable(grammar.body(production)) {
            set.add(self.follow(grammar.head(production)));
        }
        set
    }

    pub fn predicts(&self, grammar: &Grammar, production: Production, token: Terminal) -> bool {
        let body = grammar.body(production);
        self.can_begin_with(body, token)
            || self.all_nullable(body) && self.follow(grammar.head(production)).contains(token)
    }

    /// A row of the LL(1) table: the cells that are not empty, with `$` last.
    pub fn table_row(&self, grammar: &Grammar, nonterminal: Nonterminal) -> Vec<(Terminal, Vec<Production>)> {
        let mut entries = Vec::new();
        for &production in grammar.alternatives(nonterminal) {
            entries.extend(self.predict(grammar, production).as_set().iter().map(|token| (token, production)));
        }
        entries.sort_by_key(|&(token, _)| (token == Terminal::END, token));
        let cells = entries.chunk_by(|a, b| a.0 == b.0);
        cells.map(|cell| (cell[0].0, cell.iter().map(|&(_, production)| production).collect())).collect()
    }
}
