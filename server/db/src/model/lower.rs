//! From the gathered parts of a grammar to its model.

use std::sync::Arc;

use leftmost_grammar::graph::Lists;
use leftmost_syntax::target::Conflicts;
use leftmost_syntax::{Declaration, Target, Tree};

use super::blocks::Blocks;
use super::interner::Interner;
use super::link::Linker;
use super::lowered::Model;
use super::parts::Parts;
use super::start;
use super::symbols::Symbols;
use crate::files::Settings;

/// Each keystroke in a name leaves one behind. Past this many, and as many as are in use, the numbers start afresh.
const MAX_STALE_NAMES: usize = 1000;

/// An `earlier` model only saves time: the result is the same with any, or none.
pub(crate) fn lower(parts: Parts, settings: &Settings, earlier: Option<&Model>) -> Model {
    let (notation, tree) = (parts.notation(), &parts.sources[0].tree);
    let earlier = earlier.filter(|model| {
        let (names, in_use) =
            (model.symbols.names(), model.grammar.rules().len() + 2 * model.grammar.terminals().len());
        names.suits(notation) && names.len() < 2 * in_use + MAX_STALE_NAMES
    });
    let mut names = earlier.map_or_else(|| Interner::new(notation), |model| model.symbols.names().clone());
    let blocks = Blocks::new(&parts, &mut names, earlier.map(|model| (&model.parts, &model.blocks)));
    let Linker { mut symbols, builder, heads, rule_count, .. } = Linker::link(&parts, &blocks, Symbols::new(names));
    symbols.settle();
    let (asked, missing_start) = start::asked(settings, tree.declarations(), &symbols);
    let named_in_prose = tree.taken().and_then(|taken| taken.start.as_deref());
    let mut is_start_guessed = false;
    let grammar = Arc::new(builder.finish(|grammar| {
        let starts;
        (starts, is_start_guessed) = start::choose(grammar, asked, &symbols, notation, named_in_prose);
        starts
    }));
    let declared_target = tree.declarations().find_map(|(_, declaration)| match declaration {
        Declaration::Target(target) => Some(*target),
        _ => None,
    });
    let target = settings.target.or(declared_target).unwrap_or(notation.default_target);
    let mut definitions = Lists::filling(rule_count, heads.iter().map(|head| head.0));
    for (head, &definition) in heads.iter().zip(&parts.definitions) {
        definitions.add(head.0, definition);
    }
    let needs_ll1 = needs_ll1(target, tree);
    Model {
        parts,
        grammar,
        notation,
        target,
        symbols,
        missing_start,
        is_start_guessed,
        needs_ll1,
        definitions: definitions.finish(),
        blocks,
    }
}

fn needs_ll1(target: Target, tree: &Tree) -> bool {
    let mut prelude = tree.items.iter().take_while(|item| item.rule.is_none());
    match target.conflicts {
        Conflicts::Always => true,
        Conflicts::Never => false,
        Conflicts::WhereAsked => {
            tree.declarations().any(|(_, declaration)| *declaration == Declaration::OneTokenOfLookahead)
                && !prelude.any(|item| item.declarations.contains(&Declaration::SettlesConflicts))
        }
    }
}
