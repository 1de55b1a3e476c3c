//! The `.tokens` file that ANTLR writes: lines of `NAME=7` and `'literal'=7`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Cursor;
use crate::scanner::Scanner;
use crate::{Declaration, Form, Name, Notation, Placed, TokenDeclaration, TokenKind, Tree, tree};

pub(crate) fn parse(text: Arc<str>) -> Tree {
    let scanner = Scanner::new(&text);
    let mut cursor = Cursor::new(&scanner, 0, Notation::Antlr4);
    let mut spellings: BTreeMap<usize, Vec<Name>> = BTreeMap::new();
    while !cursor.is_done() {
        let Some(name) = (if cursor.at_quote() { cursor.literal() } else { cursor.name() }) else {
            if !cursor.is_done() {
                cursor.skim();
            }
            continue;
        };
        if let Some(number) = cursor.eat("=", TokenKind::Other).and_then(|_| cursor.number()) {
            spellings.entry(number).or_default().push(name);
        }
    }
    for mut names in spellings.into_values() {
        // `T__3` is the name that ANTLR makes up for a literal.
        names.retain(|name| name.form != Form::Bare || !name.key.starts_with("T__"));
        names.sort_by_key(|name| name.form != Form::Bare);
        let mut names = names.into_iter();
        let token = names.next().map(|name| TokenDeclaration { literal: names.next(), ..TokenDeclaration::new(name) });
        cursor.item.declarations.extend(token.map(Declaration::Token));
    }
    let mut item = cursor.finish();
    if (item.span().end as usize) < text.len() {
        item.tokens.push(crate::Token {
            kind: TokenKind::Space,
            span: crate::Span::new(item.span().end as usize, text.len()),
        });
    }
    let items = vec![Placed { offset: 0, value: Arc::new(item) }];
    Tree {
        text: text.clone(),
        notation: Notation::Antlr4,
        items,
        file_problems: Vec::new(),
        reading: tree::Reading::None,
    }
}
