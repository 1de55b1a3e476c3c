//! Formatting of the native notation: aligned arrows, bars and comments.
//!
//! Symbols that touch stay touching and those apart stay apart, since that is evidence of the file's style.

mod lines;

use leftmost_syntax::{Span, TextEdit, TokenKind, Tree, line_ending};
use lines::{Line, Start};
use unicode_width::UnicodeWidthStr;

use crate::analysis::Analysis;
use crate::text_edits::by_line;

/// A longer name or line does not push its neighbours out.
const MAX_ALIGNED_NAME: usize = 24;
const MAX_ALIGNED_LINE: usize = 72;

/// A rule with an error or a doubt is left as it is.
pub fn format(analysis: Analysis) -> Result<Vec<TextEdit>, String> {
    let tree = analysis.tree;
    if tree.dialect().is_none() {
        return Err("Only the native notation is formatted.".to_owned());
    }
    if tree.taken().is_some_and(|taken| taken.depends_on_layout()) {
        return Err("The layout of this file bears on how it is read, so it is left as it is.".to_owned());
    }
    let bom = if tree.text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    let text = bom.to_owned() + &lay_out(&lines::of(tree), line_ending(&tree.text));
    let new = analysis.model_with_text(&text);
    let new_tree = &new.sources()[0].tree;
    let is_same = solid_tokens(new_tree).eq(solid_tokens(tree))
        && new_tree.notation == tree.notation
        && new_tree.problems().count() <= tree.problems().count();
    if !is_same || *new.grammar != *analysis.grammar {
        return Err("Formatting would change how the file is read, so it is left as it is.".to_owned());
    }
    Ok(by_line(&tree.text, TextEdit::new(Span::new(0, tree.text.len()), text)).collect())
}

/// All but white space and bars, which a comment may change places with.
fn solid_tokens(tree: &Tree) -> impl Iterator<Item = (TokenKind, &str)> {
    let solid =
        tree.tokens().filter(|token| !matches!(token.kind, TokenKind::Space | TokenKind::Newline | TokenKind::Bar));
    solid.map(|token| (token.kind, tree.text[token.span].trim_end()))
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn lay_out(lines: &[Line], newline: &str) -> String {
    let paragraphs = lines.split(|line| line.start == Start::Blank).filter(|paragraph| !paragraph.is_empty());
    paragraphs.map(|paragraph| lay_out_paragraph(paragraph, newline)).collect::<Vec<_>>().join(newline)
}

fn lay_out_paragraph(lines: &[Line], newline: &str) -> String {
    let names =
        lines.iter().filter_map(|line| if let Start::Head(name, _) = line.start { Some(name.width()) } else { None });
    let name_width = names.filter(|&width| width <= MAX_ALIGNED_NAME).max().unwrap_or(0);
    let number_width =
        lines.iter().filter(|line| !line.number.is_empty()).map(|line| line.number.width() + 1).max().unwrap_or(0);
    let mut arrow_end = 0;
    let mut laid: Vec<String> = Vec::new();
    for line in lines {
        let number = padded(line.number, number_width);
        let start = match line.start {
            Start::Head(name, arrow) => {
                let head = format!("{number}{} {arrow}", padded(name, name_width));
                arrow_end = head.width();
                head + " "
            }
            Start::Mark(mark) => format!("{}{mark} ", padded(&number, arrow_end.saturating_sub(mark.width()))),
            Start::Continuation => " ".repeat(arrow_end + 1),
            Start::InnerComment => " ".repeat(arrow_end.saturating_sub(1)),
            Start::Margin | Start::Blank => String::new(),
        };
        laid.push((start + &line.text).trim_end().to_owned());
    }
    let commented =
        laid.iter().zip(lines).filter(|(text, line)| !line.trailer.is_empty() && !text.contains(['\n', '\r']));
    let column = commented.map(|(text, _)| text.width()).filter(|&width| width <= MAX_ALIGNED_LINE).max().unwrap_or(0);
    let finish = |(text, line): (&String, &Line)| match line.trailer.as_str() {
        "" => format!("{text}{newline}"),
        // After an empty alternative, a production number needs a wider gap to be one.
        trailer => format!("{}{}{trailer}{newline}", padded(text, column), if line.ends_bare { "    " } else { "  " }),
    };
    laid.iter().zip(lines).map(finish).collect()
}
