//! Which nonterminals derive ε (nullable), and which derive any sentence at all (productive).

use crate::graph::Lists;
use crate::{Grammar, Production};

/// For each nonterminal, the productions that use it, once a use.
pub(crate) fn users(grammar: &Grammar) -> Lists<Production> {
    let mut uses = Vec::with_capacity(grammar.productions().len());
    for production in grammar.productions() {
        uses.extend(grammar.uses(production).map(|used| (used.0, production)));
    }
    Lists::grouped(grammar.nonterminals().len(), &uses)
}

pub(crate) fn nullable(grammar: &Grammar, users: &Lists<Production>) -> Vec<bool> {
    // A terminal is counted and never settled, so its production never completes.
    completed(grammar, users, |production| grammar.body(production).len())
}

pub(crate) fn productive(grammar: &Grammar, users: &Lists<Production>) -> Vec<bool> {
    completed(grammar, users, |production| grammar.uses(production).count())
}

/// Marks a head when one of its productions has no symbol left to wait for.
fn completed(grammar: &Grammar, users: &Lists<Production>, awaited: impl Fn(Production) -> usize) -> Vec<bool> {
    let mut waiting: Vec<u32> = grammar.productions().map(|production| awaited(production) as u32).collect();
    let mut ready: Vec<Production> = grammar.productions().filter(|done| waiting[done.index()] == 0).collect();
    let mut marked = vec![false; grammar.nonterminals().len()];
    while let Some(production) = ready.pop() {
        let head = grammar.head(production).index();
        if std::mem::replace(&mut marked[head], true) {
            continue;
        }
        for &user in users.get(head) {
            waiting[user.index()] -= 1;
            if waiting[user.index()] == 0 {
                ready.push(user);
            }
        }
    }
    marked
}
