//! The same language in another form, in the native notation.
//!
//! The text is first brought into a style that can hold the result, and then rewritten like any other, so its
//! comments, directives and untouched rules stay.

use std::path::Path;

use leftmost_grammar::Nonterminal;
use leftmost_syntax::native::quote;
use leftmost_syntax::{Declaration, Notation, Span, TextEdit, TokenKind, apply_edits, line_ending};

use super::{Outcome, RefusalKind, Refused, Rewrite, native_text, rewrite};
use crate::{Analysis, Database, Settings};

pub struct Converted {
    pub text: String,
    /// Whether actions, or labels and other parts of a foreign notation, had to be left out.
    pub lost_actions: bool,
}

/// Runs `work` on a native text that stands in for the file.
fn with_text<T>(text: &str, settings: &Settings, work: impl FnOnce(Analysis) -> T) -> T {
    let mut db = Database::default();
    let file = db.open(Path::new("converted"), text.into());
    db.configure(file, settings.clone());
    work(db.analysis(file))
}

pub fn convert(analysis: Analysis, form: &Rewrite) -> Result<Converted, Refused> {
    let has_actions = analysis.tree.rules().any(|(offset, rule)| {
        let item = analysis.tree.item_at(offset);
        analysis
            .tree
            .tokens_of(item..item + 1)
            .any(|token| token.kind == TokenKind::Action && rule.span.shifted(offset).contains(token.span))
    });
    let run = |text: &str, lost_actions: bool| {
        with_text(text, &Settings::default(), |analysis| {
            let outcome = rewrite(analysis, std::slice::from_ref(form));
            match outcome.refusals.into_iter().next() {
                Some(refusal) => Err(Refused { span: Span::default(), ..refusal }),
                None => Ok(Converted { text: apply_edits(text, &outcome.edits), lost_actions }),
            }
        })
    };
    if !analysis.model.notation.is_native() {
        let mut converted = run(&native_text::print(analysis), has_actions)?;
        // Every terminal is quoted or a name, so with no groups left the plain style reads it alike.
        if *form != Rewrite::ToEbnf(None) {
            converted.text = converted.text.replacen("%notation ebnf", "%notation plain", 1);
        }
        return Ok(converted);
    }
    let text = with_settings_written_in(analysis);
    // A normal form has no room for an action.
    let keeping = (!has_actions || !matches!(form, Rewrite::Chomsky | Rewrite::Greibach)).then(|| run(&text, false));
    match keeping {
        Some(Err(refusal)) if refusal.kind == RefusalKind::Blocked => {
            run(&with_text(&text, &Settings::default(), bare), has_actions)
        }
        Some(result) => result,
        None => run(&with_text(&text, &Settings::default(), bare), true),
    }
}

/// The text without one kind of directive, and with these lines at its top.
fn redeclared(
    analysis: Analysis,
    lines: &[String],
    replaced: impl Fn(&Declaration) -> bool,
    mut edits: Vec<TextEdit>,
) -> String {
    let tree = analysis.tree;
    let old = tree.items.iter().filter(|item| item.declarations.iter().any(&replaced));
    for item in old {
        let has_comment = item.tokens.iter().any(|token| token.kind == TokenKind::Comment);
        let tokens = item.tokens.iter().take_while(|token| !has_comment || token.kind != TokenKind::Comment);
        edits.extend(tokens.map(|token| TextEdit::new(token.span.shifted(item.offset), "")));
    }
    edits.sort_by_key(|edit| edit.span);
    let text = apply_edits(&tree.text, &edits);
    let lines: String = lines.iter().flat_map(|line| [line, line_ending(&tree.text)]).collect();
    match text.strip_prefix('\u{feff}') {
        Some(text) => format!("\u{feff}{lines}{text}"),
        None => lines + &text,
    }
}

/// The result is a file of its own, so it must say what the flags said.
fn with_settings_written_in(analysis: Analysis) -> String {
    let settings = analysis.file.settings(analysis.db);
    let start = analysis.grammar.start().filter(|_| settings.start.is_some());
    let style = settings.notation.filter(|&notation| notation != Notation::Native);
    let lines = style.map(|style| format!("%notation {}", style.name())).into_iter();
    let lines: Vec<String> =
        lines.chain(start.map(|start| format!("%start {}", analysis.nonterminal_text(start)))).collect();
    let replaced = |declaration: &Declaration| match declaration {
        Declaration::Start(_) => start.is_some(),
        Declaration::Notation(..) => style.is_some(),
        _ => false,
    };
    redeclared(analysis, &lines, replaced, Vec::new())
}

/// The text without its actions and `%prec` marks.
fn bare(analysis: Analysis) -> String {
    let tree = analysis.tree;
    let mut edits = Vec::new();
    for item in tree.items.iter().filter(|item| item.rule.is_some()) {
        let mut after_mark = false;
        for token in item.tokens.iter().filter(|token| !token.kind.is_trivia()) {
            if std::mem::replace(&mut after_mark, token.kind == TokenKind::Keyword)
                || matches!(token.kind, TokenKind::Action | TokenKind::Keyword)
            {
                let span = token.span.shifted(item.offset);
                let has_space = tree.text[..span.start as usize].ends_with(' ');
                edits.push(TextEdit::new(
                    Span { start: span.start - u32::from(has_space), ..span },
                    if has_space { "" } else { " " },
                ));
            }
        }
    }
    let text = apply_edits(&tree.text, &edits);
    let keeps_style = with_text(&text, &Settings::default(), |stripped| stripped.model.notation == tree.notation);
    let pin = tree.dialect().filter(|_| !keeps_style).map(|dialect| dialect.pin());
    pin.map_or(text, |pin| redeclared(analysis, &pin, |_| false, edits))
}

/// Loops need a file in which brackets are operators, so every bare terminal is quoted first.
pub(super) fn plain_to_ebnf(analysis: Analysis, rule: Option<Nonterminal>) -> Outcome {
    let tree = analysis.tree;
    let mut edits = Vec::new();
    for item in tree.items.iter().filter(|item| item.rule.is_some()) {
        let is_symbol =
            |kind| matches!(kind, TokenKind::Name | TokenKind::Literal | TokenKind::Punctuation | TokenKind::Empty);
        for pair in item.tokens.windows(2) {
            let (written, span) = (&tree.text[pair[1].span.shifted(item.offset)], pair[1].span.shifted(item.offset));
            let space = if is_symbol(pair[0].kind) && is_symbol(pair[1].kind) { " " } else { "" };
            if pair[1].kind == TokenKind::Punctuation && written != "$" {
                edits.push(TextEdit::new(span, format!("{space}{}", quote(written))));
            } else if !space.is_empty() {
                edits.push(TextEdit::new(Span::at(span.start), space));
            }
        }
    }
    let restyled = redeclared(
        analysis,
        &["%notation ebnf".to_owned()],
        |declaration| matches!(declaration, Declaration::Notation(..)),
        edits,
    );
    let settings = analysis.file.settings(analysis.db);
    let blocked = |reason: &str| Outcome {
        refusals: vec![Refused { span: Span::default(), reason: reason.to_owned(), kind: RefusalKind::Blocked }],
        ..Outcome::default()
    };
    if settings.notation.is_some_and(|notation| notation != Notation::Native) {
        return blocked("The notation is set to plain BNF, which has no loops.");
    }
    with_text(&restyled, settings, |restyled_analysis| {
        if !restyled_analysis.grammar.has_productions_of(analysis.grammar) {
            return blocked("The text would not read as the same grammar in EBNF, so nothing was changed.");
        }
        let outcome = rewrite(restyled_analysis, &[Rewrite::ToEbnf(rule)]);
        let whole = TextEdit::new(Span::new(0, tree.text.len()), apply_edits(&restyled, &outcome.edits));
        let edits = super::edits::by_line(&tree.text, whole).filter(|_| !outcome.edits.is_empty()).collect();
        let refusals =
            outcome.refusals.into_iter().map(|refusal| Refused { span: Span::default(), ..refusal }).collect();
        Outcome { edits, refusals, ..outcome }
    })
}
