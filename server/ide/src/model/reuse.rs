//! What lowering can copy from the model before an edit.

use std::ops::Range;
use std::sync::Arc;

use leftmost_grammar::{Nonterminal, Production, Role, Symbol, Terminal};

use super::imports::Parts;
use super::{Definition, Model, Symbols};

/// One definition in file order, and the productions and helpers that it became.
#[derive(Clone, Debug)]
pub(super) struct Lowered {
    pub definition: Definition,
    pub head: Nonterminal,
    pub productions: Range<u32>,
    /// Counted from the first helper.
    pub helpers: Range<u32>,
}

/// An earlier model with the same rule heads and declarations, in which each name therefore means the same.
pub(super) struct Earlier<'a> {
    pub model: &'a Model,
    /// Terminals are numbered as they first appear, so an edit can renumber them.
    terminals: Vec<Option<Terminal>>,
}

impl<'a> Earlier<'a> {
    pub fn matching(model: &'a Model, parts: &Parts) -> Option<Self> {
        let same_head = |(old, &new): (&Lowered, &Definition)| {
            is_untouched(model, old.definition, &parts.sources, new) || {
                let (old, new) = (model.rule(old.definition).1, new.rule(&parts.sources, &parts.expansions).1);
                (&old.name.key, old.name.form) == (&new.name.key, new.name.form)
            }
        };
        let old_declarations = model.declarations.iter().map(|declared| declared.get(&model.sources).2);
        let declarations = parts.declarations.iter().map(|declared| declared.get(&parts.sources).2);
        let matches = model.notation == parts.sources[0].tree.notation
            && (model.lowered.len(), model.declarations.len()) == (parts.definitions.len(), parts.declarations.len())
            && model.lowered.iter().zip(&parts.definitions).all(same_head)
            && old_declarations.zip(declarations).all(|(old, new)| std::ptr::eq(old, new) || old == new);
        matches.then(|| Earlier { model, terminals: vec![None; model.grammar.terminals().len()] })
    }

    /// Whether a copy would do all that lowering does. It makes no terminal known or intended, and fills no wildcard.
    pub fn can_copy(&mut self, old: &Lowered, symbols: &Symbols) -> bool {
        let grammar = &*self.model.grammar;
        let mut helpers = old.helpers.clone().map(|helper| Nonterminal(grammar.rules().len() as u32 + helper));
        let mut used = old.productions.clone().flat_map(|production| grammar.body(Production(production)));
        helpers.all(|helper| grammar.role(helper) != Role::AnyOf)
            && used.all(|symbol| match *symbol {
                Symbol::Terminal(old) => self.terminals[old.index()].is_some() || self.find(old, symbols),
                Symbol::Nonterminal(_) => true,
            })
    }

    fn find(&mut self, old: Terminal, symbols: &Symbols) -> bool {
        let info = self.model.symbols.terminal(old);
        let Some(Symbol::Terminal(new)) = symbols.resolve(&info.name) else { return false };
        let is_settled = symbols.terminal(new).is_intended || !info.is_intended;
        self.terminals[old.index()] = is_settled.then_some(new);
        is_settled
    }

    pub fn terminal(&self, old: Terminal) -> Terminal {
        self.terminals[old.index()].expect("`can_copy` has found it")
    }
}

/// The reader hands on the very item that an edit has not touched.
pub(super) fn is_untouched(model: &Model, old: Definition, sources: &[super::Source], new: Definition) -> bool {
    let item = &sources[new.source as usize].tree.items[new.item as usize];
    old.expansion.or(new.expansion).is_none() && Arc::ptr_eq(&model.item(old).value, &item.value)
}
