//! The decisions that hold for a whole file.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::chunk::{Chunk, ChunkKind, Head};
use super::evidence::{CLUE_COUNT, Clue};
use super::gluing::{self, Gluing};
use super::{style, terminator};
use crate::{Declaration, Notation, Placed, Problem, Span, TextEdit, line_ending};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub style: Notation,
    /// The mark that ends a rule.
    pub terminator: Option<char>,
    /// Whether a rule without that mark is an error.
    pub(super) terminator_required: bool,
    /// Commas join symbols, as in ISO EBNF.
    pub commas: bool,
    /// `A - B` is an exception, not three symbols.
    pub(super) exceptions: bool,
    /// A hyphen between letters is part of a name.
    pub hyphens: bool,
    /// Words side by side are one name, as in ISO EBNF.
    pub(super) phrases: bool,
    pub(super) angled_heads: bool,
    /// A bare `$` is the end of input.
    pub(super) end_marker: bool,
    /// The file has literals and no bare punctuation.
    pub quotes_terminals: bool,
    pub(super) has_literals: bool,
    /// No directive or setting has named the style.
    pub(super) is_guessed: bool,
    pub(super) has_actions: bool,
    pub(super) gluing: Option<Gluing>,
    /// Empty unless the reading depends on it, so that a new rule does not make the whole file be read again.
    pub(super) rule_names: FxHashSet<SmolStr>,
}

/// The evidence of all the rules together.
pub(super) struct Survey<'a> {
    pub text: &'a str,
    pub chunks: &'a [Placed<Chunk>],
    pub rule_count: usize,
    /// How many rules show each clue.
    counts: [u32; CLUE_COUNT],
    /// How many rules end in `;`, `.` and `,`.
    pub endings: [usize; 3],
    pub declarations: Vec<&'a Declaration>,
}

impl<'a> Survey<'a> {
    fn new(text: &'a str, chunks: &'a [Placed<Chunk>]) -> Self {
        let mut survey =
            Survey { text, chunks, rule_count: 0, counts: [0; CLUE_COUNT], endings: [0; 3], declarations: Vec::new() };
        for chunk in chunks {
            match &chunk.kind {
                ChunkKind::Directive(item) => survey.declarations.extend(&item.declarations),
                ChunkKind::Stray => {}
                ChunkKind::Rule(head) => {
                    survey.rule_count += 1;
                    let mut found = head.evidence.found;
                    while found != 0 {
                        survey.counts[found.trailing_zeros() as usize] += 1;
                        found &= found - 1;
                    }
                    if let Some(ending) = head.evidence.ending.and_then(|(mark, _)| ";.,".find(mark)) {
                        survey.endings[ending] += 1;
                    }
                }
            }
        }
        survey
    }

    pub fn count(&self, clue: Clue) -> usize {
        self.counts[clue as usize] as usize
    }

    pub fn has(&self, clue: Clue) -> bool {
        self.count(clue) > 0
    }

    pub fn heads(&self) -> impl Iterator<Item = (&'a Placed<Chunk>, &'a Head)> + use<'a> {
        self.chunks.iter().filter_map(|chunk| Some((chunk, chunk.value.head()?)))
    }

    /// Where the first of these clues that the file has first shows.
    pub fn place(&self, clues: &[Clue]) -> Option<Span> {
        let clue = *clues.iter().find(|&&clue| self.has(clue))?;
        let (chunk, head) = self.heads().find(|(_, head)| head.evidence.has(clue))?;
        head.evidence.places.iter().find(|(found, _)| *found == clue).map(|(_, span)| span.shifted(chunk.offset))
    }

    pub fn rule_names(&self) -> FxHashSet<SmolStr> {
        self.heads().map(|(_, head)| head.name.key.clone()).collect()
    }

    /// An edit that adds these lines at the top of the file.
    pub fn prepend(&self, lines: &[String]) -> Vec<TextEdit> {
        let top = if self.text.starts_with('\u{feff}') { 3 } else { 0 };
        let ending = line_ending(self.text);
        vec![TextEdit::new(Span::at(top), lines.join(ending) + ending)]
    }

    /// A short quotation of the text.
    pub fn excerpt(&self, span: Span) -> String {
        let words: Vec<&str> = self.text[span].split_whitespace().take(9).collect();
        if words.len() > 8 { format!("{} …", words[..6].join(" ")) } else { words.join(" ") }
    }
}

impl Dialect {
    pub(super) fn decide(text: &str, chunks: &[Placed<Chunk>], asked: Option<Notation>) -> (Dialect, Vec<Problem>) {
        let survey = Survey::new(text, chunks);
        let declared = survey.declarations.iter().find_map(|declaration| match declaration {
            Declaration::Notation(style, _) => Some(*style),
            _ => None,
        });
        let is_style = |notation: &Notation| *notation != Notation::Native;
        let pinned = asked.filter(is_style).or(declared.filter(is_style));
        let mut doubts = Vec::new();
        let (terminator, terminator_required) = terminator::decide(&survey, &mut doubts);
        let habits = style::Habits::of(&survey, terminator);
        let mut style = pinned.unwrap_or_else(|| style::decide(&survey, &habits, &mut doubts));
        let gluing = match (pinned, style) {
            (Some(Notation::Compact), _) => Some(Gluing::of_every_letter(&survey)),
            (None, Notation::Plain) => gluing::decide(&survey, &mut doubts),
            _ => None,
        };
        if gluing.is_some() {
            style = Notation::Compact;
        }
        doubts.extend(pinned.is_none().then(|| style::slash_doubt(&survey)).flatten());
        let commas = style.has_groups() && habits.commas;
        let in_report_form = survey.has(Clue::EqualsArrow) || survey.has(Clue::BnfArrow);
        let needs_names = survey.has(Clue::UnsureBraces) || survey.has(Clue::EmptyWordHead);
        let dialect = Dialect {
            style,
            terminator,
            terminator_required,
            commas,
            exceptions: style == Notation::W3c || commas || style.has_groups() && habits.quotes && in_report_form,
            hyphens: survey.has(Clue::HyphenatedHead),
            phrases: commas && survey.has(Clue::PhraseHead),
            angled_heads: survey.has(Clue::AngledHead),
            end_marker: survey.has(Clue::EndMarker) && !survey.has(Clue::InnerDollar),
            quotes_terminals: habits.quotes,
            has_literals: survey.has(Clue::Literal),
            is_guessed: pinned.is_none(),
            has_actions: survey.has(Clue::Action),
            gluing,
            rule_names: if needs_names { survey.rule_names() } else { FxHashSet::default() },
        };
        (dialect, doubts)
    }

    /// The directives that would keep this reading whatever else the file came to show.
    pub fn pin(&self) -> Vec<String> {
        self.gluing.as_ref().map_or_else(|| vec![format!("%notation {}", self.style.name())], Gluing::pin)
    }
}
