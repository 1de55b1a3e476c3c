//! EBNF in which a sign is an operator in one place and a terminal in the next, as in `F -> ( E ) | id*`.

use super::findings::Findings;
use super::guess::Guess;
use super::scene::Scene;
use crate::convention::Convention::Punctuation;
use crate::native::evidence::Clue::{self, *};
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spec::EBNF;
use crate::native::style;
use crate::problem::Problem;

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let survey = &scene.survey;
    let total = |clues: &[Clue]| clues.iter().map(|&clue| survey.count(clue)).sum::<usize>();
    let clashes = [NothingToRepeat, Infix, WrapsItself, ParenthesisedName, PointlessBrackets, Unbalanced];
    if total(&clashes) + total(&[RepeatedBrackets, BarePunctuation]) == 0
        && !(survey.has(BareSquare) && survey.has(RepeatedGroup))
    {
        return;
    }
    let is_guessed_ebnf = scene.pinned_style.is_none() && style::guess(survey).has_groups();
    let shows_ebnf = total(&[RepeatedGroup, LoopIdiom]) * 2 + total(&[BarInBrackets, Postfix]) > 1
        || survey.has(Postfix) && begins_with_list(scene);
    let may_be_compact = scene.has_short_heads() && !survey.has(SpacedWords);
    let is_mixed = match scene.pinned_style {
        Some(style) => style == EBNF && findings.insists_on(Punctuation),
        None => is_guessed_ebnf || shows_ebnf && !survey.has(Unbalanced) && !may_be_compact,
    };
    if is_mixed {
        let habits = Habits::of(scene, is_guessed_ebnf);
        for (chunk, head) in survey.heads() {
            Body { scene, habits: &habits, tokens: &scene.body(chunk, head) }.mark(findings);
        }
    }
}

/// `program -> statement*`. Further down, `type*` might be a pointer.
fn begins_with_list(scene: &Scene) -> bool {
    scene.survey.heads().next().is_some_and(|(chunk, head)| match scene.body(chunk, head)[..] {
        [item, sign] => matches!(sign.kind, Raw::Punct('*' | '+')) && scene.names_rule(item),
        _ => false,
    })
}

/// Which signs the file needs as terminals.
struct Habits {
    has_bare_terminals: bool,
    has_bare_operators: bool,
    /// The reader itself takes the `+` of `{ + T }` as a terminal.
    needs_no_leading_mark: bool,
    parentheses: bool,
    squares: bool,
    braces: bool,
    /// The file writes `{ x }*` and `{ x }?`, so `{ x }` is no loop.
    braces_group: bool,
    /// Likewise `[ x ]?`, so `[ x ]` is no option.
    squares_group: bool,
}

impl Habits {
    fn of(scene: &Scene, is_guessed_ebnf: bool) -> Habits {
        let survey = &scene.survey;
        let has_postfix = |mark: char| {
            survey.heads().any(|(chunk, _)| {
                chunk.tokens.windows(2).any(|pair| {
                    matches!(pair[0].kind, Raw::Word | Raw::Angled | Raw::Punct(')' | '}'))
                        && pair[1].kind == Raw::Punct(mark)
                        && scene.is_spaced_after(pair[1].span.shifted(chunk.offset))
                })
            })
        };
        let has_sign_after_square = |sign: char| {
            let pairs = || survey.heads().flat_map(|(chunk, _)| chunk.tokens.windows(2));
            pairs().any(|pair| (pair[0].kind, pair[1].kind) == (Raw::Punct(']'), Raw::Punct(sign)))
        };
        let is_square_choice = |&(chunk, head): &(_, _)| {
            let body = scene.body(chunk, head);
            let is_wrapped =
                matches!(body[..], [open, .., close] if (open.kind, close.kind) == (Raw::Punct('['), Raw::Punct(']')));
            is_wrapped && head.evidence.has(BarInBrackets)
        };
        // ISO's commas, with every terminal a name.
        let names_terminals = scene.arrow == Some("=") && survey.count(Comma) * 2 > survey.rule_count;
        let has_bare_terminals =
            survey.has(BarePunctuation) || survey.has(LeadingComma) || !survey.has(Literal) && !names_terminals;
        // A file that writes `\(` for the terminal means a group by `(`.
        let escapes_parentheses = scene.text.contains("\\(") && !scene.marked.contains("\\(") && !survey.has(Class);
        let is_bare = survey.has(BarePunctuation) && !scene.mostly_quotes();
        Habits {
            has_bare_terminals,
            has_bare_operators: has_bare_terminals
                && (survey.has(BarePunctuation) || survey.has(BareMinus) || !survey.has(Literal)),
            needs_no_leading_mark: is_guessed_ebnf && !survey.has(Literal),
            parentheses: has_bare_terminals
                && !survey.has(QuotedParenthesis)
                && !scene.mostly_quotes()
                && !escapes_parentheses,
            // A file that writes `x?` and `x*` needs no brackets for options and loops.
            squares: is_bare && !survey.has(QuotedSquare) && has_postfix('?'),
            braces: is_bare && !survey.has(QuotedBrace) && !survey.has(LoopIdiom) && has_postfix('*'),
            squares_group: has_sign_after_square('*')
                && (survey.count(RepeatedBrackets) > 2 && has_sign_after_square('?')
                    || survey.heads().any(|(chunk, _)| chunk.has(Raw::Punct('?')))
                        && survey.heads().filter(is_square_choice).count() > 1),
            braces_group: survey.count(RepeatedBrackets) > 1 && scene.text.contains("}*") && scene.text.contains("}?"),
        }
    }
}

/// Positions may be out of range, or have wrapped below zero.
struct Body<'a> {
    scene: &'a Scene<'a>,
    habits: &'a Habits,
    tokens: &'a [RawToken],
}

impl Body<'_> {
    fn kind(&self, at: usize) -> Option<Raw> {
        self.tokens.get(at).map(|token| token.kind)
    }

    fn is_one_of(&self, at: usize, signs: &str) -> bool {
        matches!(self.kind(at), Some(Raw::Punct(sign)) if signs.contains(sign))
    }

    fn is_edge(&self, at: usize) -> bool {
        matches!(self.kind(at), None | Some(Raw::Bar))
    }

    fn is_glued(&self, at: usize) -> bool {
        at > 0 && self.tokens.get(at).is_some_and(|token| self.tokens[at - 1].span.end == token.span.start)
    }

    fn begins_operand(&self, at: usize) -> bool {
        self.kind(at).is_some_and(Raw::is_symbol) || self.is_one_of(at, "([{")
    }

    fn follows_operand(&self, at: usize) -> bool {
        let before = at.wrapping_sub(1);
        let is_operand = |at: usize| self.kind(at).is_some_and(Raw::is_symbol) || self.is_one_of(at, ")]}");
        is_operand(before) || self.is_glued(at) && self.is_one_of(before, "*+?") && is_operand(before.wrapping_sub(1))
    }

    fn mark(&self, findings: &mut Findings) {
        let mut doubtful = self.terminal_brackets(findings);
        doubtful.retain(|&at| findings.is_free(self.tokens[at].span));
        for at in (0..self.tokens.len()).filter(|&at| self.is_one_of(at, "*+?")) {
            let is_spaced = !self.is_glued(at) && !self.is_glued(at + 1);
            if self.is_one_of(at + 1, "=") && self.is_glued(at + 1) && !self.is_glued(at) {
                findings.mark(Punctuation, self.tokens[at].span.to(self.tokens[at + 1].span), Mark::Terminal);
            } else if !self.follows_operand(at) && self.is_leading_terminal(at) {
                findings.mark(Punctuation, self.tokens[at].span, Mark::Terminal);
            } else if self.follows_operand(at)
                && is_spaced
                && self.begins_operand(at + 1)
                && self.habits.has_bare_operators
            {
                doubtful.push(at);
            }
        }
        doubtful.iter().for_each(|&at| findings.mark(Punctuation, self.tokens[at].span, Mark::Terminal));
        if let Some(span) = doubtful.first().map(|&at| self.tokens[at].span) {
            let sign = &self.scene.text[span];
            let message = format!("Read this `{sign}` as a terminal, though the file uses EBNF operators elsewhere.");
            findings.has_operators |= findings.allows(Punctuation);
            findings.remark(Guess::MixedSigns, Problem::doubt(span, message));
        }
    }

    /// For a `*`, `+` or `?` with nothing before it to repeat.
    fn is_leading_terminal(&self, at: usize) -> bool {
        let after_bar = self.kind(at.wrapping_sub(1)) == Some(Raw::Bar);
        let is_opening = at == 0 || after_bar || self.is_one_of(at - 1, "([{");
        let is_last = matches!(self.kind(at + 1), None | Some(Raw::Bar)) || self.is_one_of(at + 1, ")]");
        let is_one_choice = is_last && (after_bar || self.kind(at + 1).is_some());
        let is_infix = is_opening && at > 0 && !after_bar && !self.is_glued(at + 1) && self.begins_operand(at + 1);
        (self.habits.has_bare_operators || is_one_choice || is_infix)
            && !(is_opening && self.habits.needs_no_leading_mark)
    }

    /// The whole alternative `( expression )`, beside others. As a group it would need no parentheses.
    fn is_bracketed_expression(&self, open: usize, close: usize) -> bool {
        let name = self.tokens[open + 1];
        close == open + 2
            && self.tokens.len() > 3
            && self.is_edge(open.wrapping_sub(1))
            && self.is_edge(close + 1)
            && self.scene.names_rule(name)
            && self.scene.key(name).to_lowercase().starts_with("exp")
    }

    /// `[ ( a b )? ]`, in a file that never quotes a square bracket. As an option the brackets would add nothing.
    fn encloses_option(&self, open: usize, close: usize) -> bool {
        self.is_one_of(close - 1, "?")
            && self.closer_of(open + 1) == Some(close.wrapping_sub(2))
            && !self.scene.survey.has(QuotedSquare)
    }

    fn closer_of(&self, open: usize) -> Option<usize> {
        // Looking further from each of many brackets would be quadratic.
        const MAX_TOKENS: usize = 200;
        let mut depth = 0;
        (open..self.tokens.len()).take(MAX_TOKENS).find(|&at| {
            depth += i32::from(self.is_one_of(at, "([{")) - i32::from(self.is_one_of(at, ")]}"));
            depth == 0
        })
    }

    /// `id [ expression ]`, in a file that quotes nothing.
    fn is_index(&self, open: usize, close: usize) -> bool {
        let begins_with = |at: usize, starts: &[&str]| {
            let name = self.tokens.get(at).map(|&token| self.scene.key(token).to_lowercase());
            name.is_some_and(|name| starts.iter().any(|start| name.starts_with(start)))
        };
        close == open + 2
            && begins_with(open.wrapping_sub(1), &["id"])
            && begins_with(open + 1, &["exp"])
            && !self.scene.survey.has(Literal)
    }

    /// Also marks the brackets of `[ x ]*`, which only group.
    fn terminal_brackets(&self, findings: &mut Findings) -> Vec<usize> {
        let (habits, mut open, mut terminals) = (self.habits, Vec::<(usize, bool)>::new(), Vec::new());
        let is_lone_sign = |at: usize| {
            self.is_edge(at.wrapping_sub(1)) && self.is_edge(at + 1) && matches!(self.kind(at), Some(Raw::Punct(_)))
        };
        // `RPAREN -> )` or `sign -> + | ( | )`
        let lists_signs = self.tokens.len() == 1 && habits.has_bare_terminals
            || (0..self.tokens.len()).filter(|&at| is_lone_sign(at)).count() > 2;
        for (at, token) in self.tokens.iter().enumerate() {
            if lists_signs && is_lone_sign(at) {
                terminals.extend(self.is_one_of(at, "()[]{}").then_some(at));
                continue;
            }
            let (opener, is_needed) = match token.kind {
                Raw::Punct(')') => ("(", habits.parentheses),
                Raw::Punct(']') => ("[", habits.squares),
                Raw::Punct('}') => ("{", habits.braces),
                kind => {
                    open.last_mut().into_iter().for_each(|(_, has_bar)| *has_bar |= kind == Raw::Bar);
                    open.extend(self.is_one_of(at, "([{").then_some((at, false)));
                    continue;
                }
            };
            let Some((start, has_bar)) = open.pop_if(|(start, _)| self.is_one_of(*start, opener)) else {
                terminals.extend((!self.scene.survey.has(Literal)).then_some(at));
                continue;
            };
            let is_infix = self.begins_operand(at + 2) && (!self.is_glued(at + 1) || self.is_glued(at + 2));
            let is_repeated = self.is_one_of(at + 1, "*+?") && !is_infix;
            let only_groups = opener == "{" && habits.braces_group && (has_bar || !is_needed)
                || opener == "[" && habits.squares_group && !is_repeated;
            if opener == "[" && only_groups {
                let message = "Read these brackets as a group, not as an option, since the file writes `?` for that.";
                let span = self.tokens[start].span.to(token.span);
                findings.remark(Guess::SquareGroup, Problem::doubt(span, message));
            }
            let is_needed = is_needed
                || opener == "(" && self.is_bracketed_expression(start, at)
                || opener == "["
                    && (self.encloses_option(start, at) || habits.has_bare_terminals && self.is_index(start, at))
                || opener != "("
                    && self.is_one_of(start + 1, opener)
                    && self.closer_of(start + 1) == Some(at - 1)
                    && !self.scene.mostly_quotes();
            if is_repeated && opener != "(" || only_groups {
                [start, at].into_iter().for_each(|at| findings.mark(Punctuation, self.tokens[at].span, Mark::Operator));
            } else if !is_repeated && !has_bar && (is_needed || at == start + 1 && habits.has_bare_terminals) {
                terminals.extend([start, at]);
            }
        }
        // `args -> ( rest`, where another rule closes it.
        let is_closed_elsewhere =
            habits.parentheses && !self.scene.survey.has(Literal) && self.scene.survey.count(Unbalanced) > 1;
        terminals.extend(open.iter().map(|&(at, _)| at).filter(|&at| is_closed_elsewhere && self.is_one_of(at, "(")));
        terminals
    }
}
