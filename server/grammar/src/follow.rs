//! FOLLOW: the terminals that come after a nonterminal in a sentential form of `start $`.

use crate::graph::{Components, Graph};
use crate::token_set::{SetStore, StoredSet};
use crate::{Grammar, Symbol, Terminal, TokenSetBuf};

pub(crate) fn follow(
    grammar: &Grammar,
    nullable: &[bool],
    reachable: &[bool],
    first: &[StoredSet],
    store: &mut SetStore,
) -> Vec<StoredSet> {
    let mut seeds: Vec<_> = grammar.starts().iter().map(|start| (start.0, StoredSet::single(Terminal::END))).collect();
    let mut inherits = Vec::new();
    let mut scratch = TokenSetBuf::default();
    for production in grammar.productions() {
        let head = grammar.head(production);
        if !reachable[head.index()] {
            continue;
        }
        let mut after = StoredSet::default();
        let mut at_end = true;
        for (position, &symbol) in grammar.body(production).iter().enumerate().rev() {
            let used = match symbol {
                Symbol::Nonterminal(used) => used,
                Symbol::Terminal(terminal) => {
                    (after, at_end) = (StoredSet::single(terminal), false);
                    continue;
                }
            };
            if after != StoredSet::default() {
                seeds.push((used.0, after));
            }
            if at_end && used != head {
                inherits.push((used.0, head.0));
            }
            if !nullable[used.index()] {
                (after, at_end) = (first[used.index()], false);
            } else if position > 0 {
                after = store.union([after, first[used.index()]].into_iter(), &mut scratch);
            }
        }
    }
    let inherits = Graph::grouped(grammar.nonterminals().len(), &inherits);
    store.close(&inherits, &Components::new(&inherits), &seeds)
}
