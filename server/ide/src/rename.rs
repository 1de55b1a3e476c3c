//! Rename. It refuses a clash, and any name that would make the file read as another grammar.

use std::sync::Arc;

use leftmost_grammar::Symbol;
use leftmost_syntax::native::{is_empty_word, is_plain_name};
use leftmost_syntax::{Form, Notation, Span, TextEdit, TokenKind, apply_edits, is_lark_terminal};

use crate::navigation::references;
use crate::rewrite::prepend;
use crate::{Analysis, File, db};

const ANTLR_KEYWORDS: [&str; 16] = [
    "import", "fragment", "lexer", "parser", "grammar", "returns", "locals", "throws", "catch", "finally", "mode",
    "options", "tokens", "channels", "scope", "EOF",
];

/// The part of the name at the cursor that would be replaced.
pub fn prepare(analysis: Analysis, offset: u32) -> Result<Span, String> {
    let (name, span) = analysis.name_at(offset).ok_or("There is no name here.")?;
    let written = &analysis.tree.text[span];
    let is_imported = analysis.tree.declarations().any(|(start, declaration)| {
        matches!(declaration, leftmost_syntax::Declaration::Import(import) if analysis.home_at(offset).is_some_and(|home| home.file == analysis.file && import.span.shifted(start).contains(home.span)))
    });
    match name.form {
        _ if is_imported => Err(format!("`{written}` is defined in a module that is not here to be changed.")),
        Form::Bare if analysis.model.notation == Notation::Lark && written == "start" => {
            Err("Lark begins at the rule named `start`.".to_owned())
        }
        Form::Bare if analysis.model.notation == Notation::Yacc && written == "error" => {
            Err("`error` is Yacc's own token.".to_owned())
        }
        Form::Bare => Ok(span),
        Form::Angled => Ok(inside_brackets(written, span)),
        _ => Err("Only the name of a rule or a token can be renamed. Changing a literal would change the language."
            .to_owned()),
    }
}

fn inside_brackets(written: &str, span: Span) -> Span {
    let width = |bracket: Option<char>| {
        bracket.filter(|c| "<>⟨⟩〈〉\u{2329}\u{232a}".contains(*c)).map_or(0, char::len_utf8) as u32
    };
    Span { start: span.start + width(written.chars().next()), end: span.end - width(written.chars().next_back()) }
}

/// The edits in each file. `others` are grammars that may import this one.
pub fn rename(
    analysis: Analysis,
    offset: u32,
    new_name: &str,
    others: &[Analysis],
) -> Result<Vec<(File, Vec<TextEdit>)>, String> {
    let old_span = prepare(analysis, offset)?;
    let (name, _) = analysis.name_at(offset).ok_or("There is no name here.")?;
    let (old, new) = (&analysis.tree.text[old_span], new_name.trim().trim_start_matches('<').trim_end_matches('>'));
    if old == new {
        return Ok(Vec::new());
    }
    check_spelling(analysis.model.notation, name.form, old, new)?;
    let found = references(analysis, offset, others);
    let is_affected = |each: &&Analysis| found.iter().any(|reference| reference.location.file == each.file);
    if [&analysis]
        .into_iter()
        .chain(others.iter().filter(is_affected))
        .any(|each| each.model.symbols.is_taken(&new.replace(['′', '’'], "'")))
    {
        return Err(format!("`{new}` is already a symbol of this grammar."));
    }
    let is_aliased = matches!(analysis.model.symbols.resolve(name), Some(Symbol::Terminal(token)) if analysis.model.symbols.terminal(token).literal.is_some());
    if !is_aliased && analysis.model.notation.is_native() && found.iter().any(|reference| !reference.is_name) {
        return Err(format!(
            "`{old}` is also written in quotes, as the same terminal. Renaming it would make two of one."
        ));
    }
    let mut files: Vec<(File, Vec<TextEdit>)> = Vec::new();
    for location in found.iter().filter(|reference| reference.is_name).map(|reference| reference.location) {
        let tree = db::tree(analysis.db, location.file);
        let span = inside_brackets(&tree.text[location.span], location.span);
        // An alias from an import is a name of its own.
        if !tree.notation.is_native() && &tree.text[span] != old {
            continue;
        }
        if files.last().is_none_or(|(file, _)| *file != location.file) {
            files.push((location.file, Vec::new()));
        }
        files.last_mut().into_iter().for_each(|(_, edits)| edits.push(TextEdit::new(span, new)));
    }
    for (file, edits) in &mut files {
        let tree = db::tree(analysis.db, *file);
        let mut items: Vec<usize> = edits.iter().map(|edit| tree.item_at(edit.span.start)).collect();
        items.dedup();
        let actions = items
            .into_iter()
            .filter(|&item| tree.items[item].rule.is_some())
            .flat_map(|item| tree.tokens_of(item..item + 1))
            .filter(|token| token.kind == TokenKind::Action);
        let in_code: Vec<Span> = actions
            .flat_map(|action| {
                uses_in_code(&tree.text[action.span], old, tree.notation)
                    .map(move |span| span.shifted(action.span.start))
            })
            .collect();
        edits.extend(in_code.into_iter().map(|span| TextEdit::new(span, new)));
        edits.sort_by_key(|edit| edit.span);
        if tree.notation.is_native() && *file == analysis.file {
            *edits = keeping_the_reading(analysis, edits, old_span, new)?;
        }
    }
    Ok(files)
}

fn check_spelling(notation: Notation, form: Form, old: &str, new: &str) -> Result<(), String> {
    let is_identifier = |more: &str| {
        new.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && new.chars().all(|c| c.is_alphanumeric() || c == '_' || more.contains(c))
    };
    let (is_valid, rule) = match notation {
        Notation::Yacc => (is_identifier(".-") && new != "error", "letters, digits, `_`, `.` and `-`"),
        Notation::Lark if is_lark_terminal(old) => {
            (is_identifier("") && is_lark_terminal(new) && !new.contains(char::is_lowercase), "capitals, as a terminal")
        }
        Notation::Lark => (is_identifier("") && !new.contains(char::is_uppercase), "lower case, as a rule"),
        _ if notation.is_antlr() => {
            let keeps_case = new.starts_with(char::is_alphabetic)
                && new.starts_with(char::is_uppercase) == old.starts_with(char::is_uppercase);
            (
                is_identifier("") && keeps_case && !ANTLR_KEYWORDS.contains(&new),
                "a first letter of the same case, and no keyword",
            )
        }
        _ => {
            let joints: &[char] = if form == Form::Angled { &[' ', '-'] } else { &['-'] };
            (
                new.replace(['′', '’'], "'").split(joints).all(is_plain_name) && !is_empty_word(new),
                "letters, digits, `_` and primes, and not ε",
            )
        }
    };
    if is_valid { Ok(()) } else { Err(format!("`{new}` cannot be this name. It takes {rule}.")) }
}

/// `$name` in an action, and in the native notation an argument of `print`, outside strings and comments.
fn uses_in_code(code: &str, name: &str, notation: Notation) -> impl Iterator<Item = Span> {
    let prints = notation.is_native() && code.contains("print");
    leftmost_syntax::words_in_code(code).filter(move |&word| {
        let before = &code[..word.start as usize];
        &code[word] == name && (before.ends_with('$') || prints && before.trim_end().ends_with(['(', ',']))
    })
}

/// A name can carry meaning: `S` is the start symbol, and short names make a file compact. Directives then keep it.
fn keeping_the_reading(
    analysis: Analysis,
    edits: &[TextEdit],
    renamed: Span,
    new: &str,
) -> Result<Vec<TextEdit>, String> {
    let tree = analysis.tree;
    let style = tree.dialect().map(|dialect| dialect.pin()).unwrap_or_default();
    let start = analysis.grammar.start().map(|start| analysis.nonterminal_text(start));
    let start: Vec<String> = start
        .map(|start| format!("%start {}", if start == tree.text[renamed] { new } else { &start }))
        .into_iter()
        .collect();
    let attempts = [Vec::new(), style.clone(), start.clone(), [style, start].concat()].into_iter().map(|directives| {
        let mut edits = edits.to_vec();
        prepend(&tree.text, &directives, &mut edits);
        edits
    });
    let reads_alike = |edits: &Vec<TextEdit>| {
        let new_tree = leftmost_syntax::parse(
            apply_edits(&tree.text, edits).into(),
            db::hints(analysis.db, analysis.file),
            Some(tree),
        );
        new_tree.problems().count() <= tree.problems().count()
            && db::model_of(analysis.db, analysis.file, Arc::new(new_tree)).grammar.has_productions_of(analysis.grammar)
    };
    attempts
        .into_iter()
        .find(reads_alike)
        .ok_or_else(|| format!("With the name `{new}`, the file would read as another grammar."))
}
