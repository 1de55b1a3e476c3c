//! The decisions that hold for a whole file.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::evidence::Clue;
use super::gluing::{self, Gluing};
use super::spec::{COMPACT, EBNF, NATIVE, PLAIN, W3C, style_named};
use super::survey::Survey;
use super::{style, terminator};
use crate::declaration::Declaration;
use crate::problem::Problem;
use crate::spec::Notation;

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
    /// Nearly every rule with a terminal sign quotes it.
    pub(super) quotes_nearly_all: bool,
    /// No directive or setting has named the style.
    pub(super) is_guessed: bool,
    /// `%conventions` has settled the layout.
    pub(super) has_conventions: bool,
    pub(super) has_actions: bool,
    pub(super) gluing: Option<Gluing>,
    /// Empty unless the reading depends on it, so that a new rule does not make the whole file be read again.
    pub(super) rule_names: FxHashSet<SmolStr>,
}

/// What was found of signs that are operators in one place and terminals in another.
pub(super) struct Signs {
    /// The user knows of it, so the style needs no doubt of its own.
    pub are_told: bool,
    pub has_operators: bool,
}

/// The style that a setting or else a directive names.
pub(super) fn pinned_style(survey: &Survey, asked: Option<Notation>) -> Option<Notation> {
    let declared = survey.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Notation(style, _) => style_named(style),
        _ => None,
    });
    let is_style = |notation: &Notation| *notation != NATIVE;
    asked.filter(is_style).or(declared.filter(is_style))
}

impl Dialect {
    pub(super) fn decide(survey: &Survey, pinned: Option<Notation>, signs: Signs) -> (Dialect, Vec<Problem>) {
        let mut doubts = Vec::new();
        let (terminator, terminator_required) = terminator::decide(survey, &mut doubts);
        let habits = style::Habits::of(survey, terminator);
        let mut style_doubts = Vec::new();
        let mut style = pinned.unwrap_or_else(|| style::decide(survey, &habits, &mut style_doubts));
        doubts.extend(style_doubts.into_iter().filter(|_| !signs.are_told));
        if signs.has_operators
            && pinned.is_none()
            && !survey.has(Clue::NothingToRepeat)
            && !survey.has(Clue::Unbalanced)
            && style == PLAIN
        {
            style = EBNF;
        }
        let gluing = match (pinned, style) {
            (Some(pinned), _) if pinned == COMPACT => Some(Gluing::of_every_letter(survey)),
            (None, style) if style == PLAIN => gluing::decide(survey, &mut doubts),
            _ => None,
        };
        if gluing.is_some() {
            style = COMPACT;
        }
        let has_conventions = survey.declarations.iter().any(|it| matches!(it, Declaration::Conventions(_)));
        doubts.extend((pinned.is_none() && !has_conventions).then(|| style::slash_doubt(survey)).flatten());
        let commas = style.has_groups() && habits.commas;
        let in_report_form = survey.has(Clue::EqualsArrow) || survey.has(Clue::BnfArrow);
        let needs_names = survey.has(Clue::UnsureBraces) || survey.has(Clue::EmptyWordHead);
        let dialect = Dialect {
            style,
            terminator,
            terminator_required,
            commas,
            exceptions: style == W3C || commas || style.has_groups() && habits.quotes && in_report_form,
            hyphens: survey.has(Clue::HyphenatedHead),
            phrases: commas && survey.has(Clue::PhraseHead),
            angled_heads: survey.has(Clue::AngledHead),
            end_marker: survey.has(Clue::EndMarker) && !survey.has(Clue::InnerDollar),
            quotes_terminals: habits.quotes,
            has_literals: survey.has(Clue::Literal),
            quotes_nearly_all: survey.count(Clue::Literal) >= 4 * survey.count(Clue::BarePunctuation).max(1),
            is_guessed: pinned.is_none(),
            has_actions: survey.has(Clue::Action),
            has_conventions,
            gluing,
            rule_names: if needs_names { survey.rule_names() } else { FxHashSet::default() },
        };
        (dialect, doubts)
    }

    /// The directives that would keep this reading whatever else the file came to show.
    pub fn pin(&self) -> Vec<String> {
        self.gluing.as_ref().map_or_else(|| vec![format!("%notation {}", self.style.name)], Gluing::pin)
    }
}
