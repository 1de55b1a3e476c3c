//! The notations of other tools. Each reads one item at a time through a [`Cursor`].

mod antlr;
mod cursor;
mod lark;
mod yacc;

use std::sync::Arc;

use cursor::Cursor;
pub use lark::is_terminal_name as is_lark_terminal;

use crate::incremental::{Piece, read_pieces};
use crate::scanner::Scanner;
use crate::{Declaration, Item, Notation, Placed, Tree, tree};

/// The part of a file that an item is in, where that changes how it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Top,
    /// Yacc's rules, or those of ANTLR 2's first parser.
    Rules,
    /// An ANTLR 2 lexer before the parser.
    EarlyLexer,
    /// Yacc's epilogue, or the ANTLR 2 classes after the first parser.
    Rest,
}

#[derive(Debug, PartialEq, Eq)]
struct Step {
    item: Arc<Item>,
    lookahead: usize,
    section: Section,
}

impl Piece for Step {
    type State = Section;

    fn len(&self) -> usize {
        self.item.span().end as usize
    }

    fn lookahead(&self) -> usize {
        self.lookahead
    }

    fn state_after(&self) -> Section {
        self.section
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    notation: Notation,
    steps: Vec<Placed<Step>>,
}

/// Unless `is_certain`, ANTLR 3 and 4 give way to what the file itself shows.
pub(crate) fn parse(text: Arc<str>, notation: Notation, is_certain: bool, earlier: Option<&Tree>) -> Tree {
    let earlier = earlier.and_then(|tree| match &tree.reading {
        tree::Reading::Foreign(reading) if reading.notation == notation => Some((&*tree.text, &reading.steps[..])),
        _ => None,
    });
    let scanner = Scanner::new(&text);
    let (steps, _) = read_pieces(&text, earlier, Section::Top, |offset, section| {
        let mut cursor = Cursor::new(&scanner, offset, notation);
        let section = match notation {
            Notation::Yacc => yacc::item(&mut cursor, section),
            Notation::Lark => lark::item(&mut cursor, section),
            _ => antlr::item(&mut cursor, section),
        };
        Step { item: Arc::new(cursor.finish()), lookahead: scanner.take_seen() - offset, section }
    });
    let items = steps.iter().map(|step| Placed { offset: step.offset, value: step.item.clone() }).collect();
    let mut tree = Tree {
        text: text.clone(),
        notation,
        items,
        file_problems: Vec::new(),
        reading: tree::Reading::Foreign(Reading { notation, steps }),
    };
    if !is_certain {
        let shown = tree.declarations().find_map(|(_, declaration)| match declaration {
            Declaration::Notation(shown, _) => Some(*shown),
            _ => None,
        });
        tree.notation = shown.unwrap_or(notation);
    }
    tree
}

pub(crate) use antlr::vocabulary::parse as parse_vocabulary;
