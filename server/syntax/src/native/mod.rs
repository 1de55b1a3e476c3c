//! The native notation: grammars as textbooks, lecture notes and language reports print them.
//!
//! The same characters mean different things in different files, so reading has three stages. The text is cut into
//! chunks, one a rule, with no style assumed (`lexer`, `chunk`). The chunks' evidence decides one [`Dialect`] for
//! the file (`evidence`, `style`, `terminator`, `gluing`). Each chunk is then read in that dialect (`refine`, `rule`,
//! `directive`).

mod braces;
mod chunk;
mod dialect;
mod directive;
mod doubts;
mod evidence;
mod gluing;
mod head;
mod lexer;
mod refine;
mod rule;
mod spelling;
mod style;
mod terminator;

use std::sync::Arc;

use chunk::{Chunk, ChunkKind};
pub use dialect::Dialect;
pub use directive::DIRECTIVES;
pub use spelling::{is_empty_word, is_plain_name, quote};

use crate::incremental::{Reused, read_pieces};
use crate::scanner::Scanner;
use crate::{Item, Notation, Placed, Tree, tree};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    chunks: Vec<Placed<Chunk>>,
    pub dialect: Dialect,
}

pub(crate) fn parse(text: Arc<str>, asked: Option<Notation>, earlier: Option<&Tree>) -> Tree {
    let earlier = earlier.and_then(|tree| match &tree.reading {
        tree::Reading::Native(reading) if reading.dialect.style != Notation::W3c => Some((tree, reading)),
        _ => None,
    });
    let old_chunks = earlier.map(|(tree, reading)| (&*tree.text, &reading.chunks[..]));
    let (mut chunks, mut reused) = read_chunks(&text, old_chunks, false);
    let (mut dialect, mut file_problems) = Dialect::decide(&text, &chunks, asked);
    if dialect.style == Notation::W3c {
        // Only here does the style change where tokens end: `["']` is a class.
        (chunks, reused) = read_chunks(&text, None, true);
        (dialect, file_problems) = Dialect::decide(&text, &chunks, Some(Notation::W3c));
    }
    let old_items = match earlier {
        Some((tree, reading)) if reading.dialect == dialect => &tree.items[..],
        _ => {
            reused = Reused::default();
            &[]
        }
    };
    let items = chunks.iter().enumerate().map(|(index, chunk)| {
        let value = match chunks.len() - index {
            _ if index < reused.front => old_items[index].value.clone(),
            remaining if remaining <= reused.back => old_items[old_items.len() - remaining].value.clone(),
            _ => Arc::new(read_item(chunk::text_of(&text, chunk), chunk, &dialect)),
        };
        Placed { offset: chunk.offset, value }
    });
    let items = items.collect();
    Tree {
        text,
        notation: dialect.style,
        items,
        file_problems,
        reading: tree::Reading::Native(Reading { chunks, dialect }),
    }
}

fn read_chunks(text: &str, earlier: Option<(&str, &[Placed<Chunk>])>, w3c: bool) -> (Vec<Placed<Chunk>>, Reused) {
    let scanner = Scanner::new(text);
    read_pieces(text, earlier, (), |offset, ()| chunk::read(&scanner, offset, w3c))
}

fn read_item(text: &str, chunk: &Chunk, dialect: &Dialect) -> Item {
    match &chunk.kind {
        ChunkKind::Rule(head) => rule::read(text, chunk, head, dialect),
        ChunkKind::Directive(item) => Item::clone(item),
        ChunkKind::Stray => rule::stray(text, chunk),
    }
}
