//! FIRST: the terminals that begin a sentential form.

use crate::graph::{Components, Graph};
use crate::token_set::{SetStore, StoredSet};
use crate::{Grammar, Symbol};

/// The symbols of a body that can come first: up to and including the first that is not nullable.
pub(crate) fn left_corners<'a>(body: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    let solid = body.iter().position(|symbol| !symbol.nonterminal().is_some_and(|used| nullable[used.index()]));
    solid.map_or(body, |solid| &body[..=solid])
}

pub(crate) struct First {
    pub sets: Vec<StoredSet>,
    /// The cycles of "can begin with", which are the left recursion.
    pub cycles: Vec<Vec<u32>>,
}

pub(crate) fn first(grammar: &Grammar, nullable: &[bool], store: &mut SetStore) -> First {
    let mut begins_with = Graph::default();
    let mut seeds = Vec::new();
    for head in grammar.nonterminals() {
        for &production in grammar.alternatives(head) {
            for &corner in left_corners(grammar.body(production), nullable) {
                match corner {
                    Symbol::Terminal(terminal) => seeds.push((head.0, StoredSet::single(terminal))),
                    Symbol::Nonterminal(nonterminal) => begins_with.push(nonterminal.0),
                }
            }
        }
        begins_with.end_list();
    }
    let components = Components::new(&begins_with);
    First { sets: store.close(&begins_with, &components, &seeds), cycles: components.cyclic(&begins_with).collect() }
}
