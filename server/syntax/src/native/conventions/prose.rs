//! Text that is no rule: titles, headings, lists of symbols, notes and samples.
//!
//! What may be a rule with a slip in it is left for the reader to report.

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::guess::Guess;
use super::headings::{HEADINGS, LISTS, Skipped, is_heading, is_setting, named_start};
use super::margins::NAMES_OF_SETS;
use super::scene::{Line, Scene};
use super::words::{is_among, is_grammatical, is_sentence};
use crate::convention::Convention::Prose;
use crate::item::Item;
use crate::native::chunk::{Chunk, ChunkKind, Head};
use crate::native::directive::DIRECTIVES;
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::native::spelling::{arrow, is_strong};
use crate::placed::Placed;
use crate::problem::{Problem, ProblemKind};
use crate::rule::Form;
use crate::scanner::{has_blank_line, is_word, run};
use crate::span::Span;

const APPENDICES: &str = "follow follows predict table tabla tabela estado items closure derivation derivations trace";

const MAX_PREAMBLE_BYTES: u32 = 4000;

const SAMPLES: &str = "example examples exemplo exemplos ejemplo ejemplos exemple exemples sample samples beispiel";

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    let mut skipper = Skipper { scene, skipped: Vec::new(), after_prose: false };
    let mut end = 0;
    // The head of a file may have the shape of plain rules, as `start: S` has.
    let first_chunks = &scene.survey.chunks[..scene.survey.chunks.len().min(4)];
    let is_later = |chunk: &&Placed<Chunk>| first_chunks.last().is_some_and(|last| chunk.offset > last.offset);
    let is_telling = |chunk: &&Placed<Chunk>| {
        chunk.is_remarkable || chunk.head().is_some_and(|head| !scene.is_usual(head) || is_setting(scene, head))
    };
    for chunk in first_chunks.iter().filter(is_telling).chain(scene.remarkable().filter(is_later)) {
        let before = &scene.text[..chunk.offset as usize];
        skipper.after_prose &= chunk.offset == end && !has_blank_line(&before[before.trim_end().len()..]);
        skipper.chunk(chunk);
        end = chunk.offset + chunk.tokens.last().map_or(0, |token| token.span.end);
    }
    skipper.appendix();
    skipper.samples();
    // Any text has a line or two that look like rules. In a grammar they use one another.
    let is_grammar = || {
        let (rules, used) =
            (scene.survey.rule_count, scene.survey.heads().filter(|(_, it)| scene.is_used(&it.name.key)));
        scene.arrow.is_some_and(is_strong) && skipper.skipped.len() <= 3 * rules || used.count() * 3 >= rules.max(1)
    };
    let Some(&first) = skipper.skipped.first().filter(|_| findings.allows(Prose) && is_grammar()) else { return };
    skipper.skipped.iter().for_each(|&span| findings.mark(Prose, span, Mark::Comment));
    findings.taken.start = skipper.skipped.iter().find_map(|&span| named_start(scene, &scene.text[span]));
    let message = match skipper.skipped.len() - 1 {
        0 => "Skipped this line, which is no rule.".to_owned(),
        1 => "Skipped this line and one more, which are no rules.".to_owned(),
        more => format!("Skipped this line and {more} more, which are no rules."),
    };
    let note = Problem::new(ProblemKind::Note, first, message + " An editor colours skipped text as a comment.");
    findings.remark(Guess::Skipping, note);
    if let Some(&span) = skipper.skipped.iter().find(|&&span| has_parameters(scene, &scene.text[span])) {
        let message = "Skipped this rule: leftmost does not read rules with parameters, so each use of it is misread.";
        findings.problems.push(Problem::doubt(span, message));
    }
}

struct Skipper<'s, 'a> {
    scene: &'s Scene<'a>,
    skipped: Vec<Span>,
    /// The line before was skipped.
    after_prose: bool,
}

impl Skipper<'_, '_> {
    fn take(&mut self, line: &Line, is_prose: bool) {
        self.after_prose = is_prose;
        self.skipped.extend(is_prose.then_some(line.span));
    }

    fn skipped_before(&self) -> Skipped {
        Skipped { any_line: !self.skipped.is_empty(), line_above: self.after_prose }
    }

    fn chunk(&mut self, chunk: &Placed<Chunk>) {
        let lines = self.scene.lines(chunk);
        let Some(first) = lines.first() else { return };
        let later = match &chunk.kind {
            ChunkKind::Directive(item) => return self.take(first, self.is_foreign_directive(item, first)),
            ChunkKind::Stray => &lines[..],
            ChunkKind::Rule(head) if is_heading(self.scene, self.skipped_before(), chunk, head, &lines) => {
                self.take(first, true);
                let steps = lines[1..].iter().take_while(|line| arrow(line.text) == Some(head.arrow)).count();
                lines[1..=steps].iter().for_each(|line| self.take(line, true));
                &lines[1 + steps..]
            }
            ChunkKind::Rule(_) => {
                self.after_prose = false;
                let ends = |pair: &[Line]| self.ends_rule(first, &pair[0], &pair[1]);
                &lines[lines.windows(2).position(ends).map_or(lines.len(), |last| last + 1)..]
            }
        };
        // One name alone may be the start of a rule. Several in a row are a list.
        let heads_bars = later.windows(2).any(|pair| pair[0].tokens.len() == 1 && pair[1].first() == Raw::Bar);
        let is_list = later.iter().filter(|line| line.tokens.len() == 1).count() > 2 && !heads_bars;
        for line in later {
            self.take(line, is_list && line.tokens.len() == 1 || !self.is_broken_rule(line));
        }
    }

    /// Rules that are written again under a heading such as `Predict sets` or `State 0` are no more of the grammar.
    fn appendix(&mut self) {
        let scene = self.scene;
        let is_title = |span: &&Span| {
            let words = || scene.text[**span].split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
            words().count() <= 6 && words().any(|word| is_among(word, APPENDICES))
        };
        let Some(&title) = self.skipped.iter().find(is_title) else { return };
        let (before, after): (Vec<_>, Vec<_>) = scene.survey.heads().partition(|(chunk, _)| chunk.offset < title.start);
        let defined = FxHashSet::from_iter(before.iter().map(|(_, head)| head.name.key.trim_end_matches('\'')));
        let repeats = after.iter().filter(|(_, head)| scene.is_usual(head) || is_strong(head.arrow));
        if repeats.clone().all(|(_, head)| defined.contains(head.name.key.trim_end_matches('\''))) {
            self.skip_too(repeats.flat_map(|(chunk, _)| scene.lines(chunk)));
        }
    }

    /// Nothing is grammar under a heading such as `Examples`, if no rule with the file's arrow follows.
    fn samples(&mut self) {
        let scene = self.scene;
        let is_rule = |chunk: &&Placed<Chunk>| chunk.head().is_some_and(|head| scene.is_usual(head));
        let Some(last) = scene.survey.chunks.iter().rfind(is_rule) else { return };
        let lines = || {
            scene
                .remarkable()
                .filter(|chunk| chunk.offset >= last.offset)
                .flat_map(|it| scene.lines(it).into_iter().skip(usize::from(it.offset == last.offset)))
        };
        let is_title = |line: &Line| line.after_gap || line.text.ends_with(':') || line.has(Raw::Arrow);
        let is_short = |line: &Line| line.tokens.len() < 5 || scene.text[line.tokens[1].span] == *":";
        let is_sample = |line: &Line| is_short(line) && is_among(&scene.text[line.tokens[0].span], SAMPLES);
        let samples = lines()
            .skip_while(|line| !(is_title(line) && is_sample(line) && !scene.is_used(&scene.key(line.tokens[0]))));
        self.skip_too(samples);
    }

    fn skip_too<'l>(&mut self, lines: impl Iterator<Item = Line<'l>>) {
        self.skipped.extend(lines.map(|line| line.span));
        self.skipped.sort_unstable_by_key(|span| span.start);
        self.skipped.dedup();
    }

    /// A `%` line of some other tool, and not a slip in one of ours.
    fn is_foreign_directive(&self, item: &Item, line: &Line) -> bool {
        let word = &line.text[..1 + run(&line.text[1..], is_word)];
        let is_near = |(name, _): &(&str, &str)| name.starts_with(word) || strsim::osa_distance(name, word) <= 1;
        let broken = || self.scene.remarkable().filter(|it| matches!(it.kind, ChunkKind::Directive(_))).take(3).count();
        let is_ours = DIRECTIVES.iter().any(|(name, _)| *name == word) && word != "%start";
        let is_slip = DIRECTIVES.iter().any(is_near) || !word.contains(char::is_uppercase) && broken() == 1;
        item.is_broken() && !is_ours && (!is_slip || broken() > 2)
    }

    /// Whether the rule that begins with `first` is over before `line`.
    fn ends_rule(&self, first: &Line, before: &Line, line: &Line) -> bool {
        let scene = self.scene;
        let awaits_more =
            matches!(before.last(), Raw::Bar | Raw::Head | Raw::Arrow | Raw::Punct(',' | '(' | '[' | '{'));
        let is_deeper = line.column > first.column;
        let is_ended = Some(before.last()) == scene.terminator().map(Raw::Punct);
        let is_page_number = !is_deeper && !awaits_more && line.text.parse::<u16>().is_ok_and(|number| number > 1);
        if is_decoration(line.text) && (!awaits_more || line.text.len() > 4)
            || is_page_number
            || !is_deeper && !awaits_more && is_section(line.text)
            || line.after_gap && is_table_row(line)
            || self.closes_list_of_rules(line)
            || (sets_attribute(line) || gives_set(line)) && !awaits_more
        {
            return true;
        }
        if matches!(line.first(), Raw::Bar | Raw::Arrow | Raw::Action)
            || line.text.starts_with([';', '.', ')', ']', '}'])
        {
            return false;
        }
        let is_title = line.text.ends_with([':', '：']) && !is_grammatical(scene, &line.tokens);
        let is_wordy = is_title || is_sentence(scene, &line.tokens);
        match (line.after_gap, is_deeper) {
            _ if is_ended => !is_deeper || line.after_gap || is_wordy,
            (true, false) => !awaits_more || !is_grammatical(scene, &line.tokens),
            (true, true) => !awaits_more && !is_grammatical(scene, &line.tokens),
            (false, false) => is_wordy && !awaits_more,
            (false, true) => {
                let is_words = line.tokens.iter().all(|it| matches!(it.kind, Raw::Word | Raw::Punct(',' | '.' | '-')));
                // A description in words may go on over several lines.
                let is_new = line.text.starts_with(char::is_uppercase)
                    && !before.has(Raw::Punct('<'))
                    && !before.has(Raw::Punct('?'));
                scene.marks_symbols() && is_words && is_new && !awaits_more && is_sentence(scene, &line.tokens)
            }
        }
    }

    /// The `}` of `P = { … }`.
    fn closes_list_of_rules(&self, line: &Line) -> bool {
        let opens = |span: &Span| self.scene.text[*span].ends_with('{');
        line.text.trim_end_matches([';', '.', ',', ')']) == "}" && self.skipped.last().is_some_and(opens)
    }

    fn is_above_rules(&self, line: &Line) -> bool {
        self.scene.survey.heads().next().is_some_and(|(chunk, _)| line.span.start < chunk.offset)
    }

    /// A count or a page number, or the names of the rules above the first of them, as tools of courses ask for.
    fn is_preamble(&self, line: &Line, tokens: &[RawToken]) -> bool {
        let scene = self.scene;
        let is_listed =
            |&token: &RawToken| scene.names_rule(token) || matches!(token.kind, Raw::Punct(',' | ';' | '{' | '}'));
        let is_set_off = || {
            let first_rule = scene.survey.heads().next().map_or(line.span.end, |(chunk, _)| chunk.offset);
            let gap = Span { start: line.span.end, end: first_rule };
            !line.has(Raw::Bar) && gap.len() < MAX_PREAMBLE_BYTES && has_blank_line(&scene.text[gap])
        };
        line.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ')
            || self.is_above_rules(line)
                && (tokens.iter().all(is_listed) || scene.names_rule(tokens[0]) && is_set_off())
    }

    fn is_broken_rule(&self, line: &Line) -> bool {
        let scene = self.scene;
        let tokens = scene.joined(&line.tokens);
        let is_damaged = |token: &RawToken| {
            token.kind == Raw::Control || token.kind == Raw::Unclosed && scene.text[token.span].starts_with(['/', '('])
        };
        let is_ending = tokens.len() == 1 && Some(line.first()) == scene.terminator().map(Raw::Punct);
        if is_damaged(&tokens[0]) || is_ending && !self.after_prose && !line.after_gap && line.column > 0 {
            return true;
        }
        if is_decoration(line.text)
            || is_table_row(line)
            || is_section(line.text)
            || sets_attribute(line)
            || gives_set(line)
            || is_sentence(scene, &tokens)
            || self.is_preamble(line, &tokens)
        {
            return false;
        }
        let has_arrow = scene.arrow.is_some_and(|usual| is_strong(usual) && line.text.contains(usual));
        let is_barred = line.has(Raw::Bar) && is_grammatical(scene, &tokens);
        if self.after_prose {
            return (has_arrow || is_barred && line.first() != Raw::Bar)
                && tokens.iter().any(|&it| scene.names_rule(it));
        }
        let name = scene.key(tokens[0]);
        let is_name = matches!(tokens[0].kind, Raw::Word | Raw::Angled);
        let rest = scene.text[Span { start: tokens[0].span.end, end: line.span.end }].trim();
        let is_short = name.trim_end_matches('\'').chars().count() == 1 && name.starts_with(char::is_uppercase);
        // `A grammar of sums`
        let is_sentence_begun = rest.split(' ').any(|word| word.len() > 3)
            && !is_grammatical(scene, &tokens[1..])
            && self.is_above_rules(line);
        let is_styled = |(_, head): (_, &Head)| {
            head.name.key.starts_with(char::is_uppercase) == name.starts_with(char::is_uppercase)
        };
        let is_title = is_among(&name, HEADINGS) || is_among(&name, LISTS) || !name.is_ascii();
        let first_rule = scene
            .survey
            .heads()
            .next()
            .filter(|&(chunk, head)| chunk.offset < line.span.start && head.name.form == Form::Bare);
        let is_begun = rest.is_empty() && !is_title && first_rule.is_some_and(is_styled)
            || matches!(rest, "-" | "--" | "::" | ">")
            || tokens[0].kind == Raw::Angled
            || is_short && !is_sentence_begun;
        let is_awaited = || {
            !(scene.has_short_heads() && name.len() > 2)
                && scene.is_used(&name)
                && !scene.is_rule(&name)
                && (rest.is_empty() || is_grammatical(scene, &tokens[1..]))
        };
        has_arrow
            || is_barred
            || arrow(line.text).is_some()
            || line.text.starts_with('<') && !line.text.contains('>')
            || is_name && (is_begun || is_awaited() || scene.is_rule(&name) && is_grammatical(scene, &tokens))
    }
}

/// A ruler, a banner, a Markdown fence or its HTML, or the `%` that ends a section.
fn is_decoration(text: &str) -> bool {
    if matches!(text, "</code>" | "</pre>" | "</code></pre>") {
        return true;
    }
    // The top of a box.
    let text = text.strip_prefix('|').filter(|rest| rest.ends_with('|') && rest.len() > 8).unwrap_or(text);
    let Some(first) = text.chars().next().filter(|&c| "-=*_~+`%─━═—".contains(c)) else { return false };
    let count = text.chars().take_while(|&c| c == first).count();
    count > 3 || first == '`' && count == 3 || (count == 3 || first == '%') && count == text.chars().count()
}

/// `[rules]`
fn is_section(text: &str) -> bool {
    let title = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    title.is_some_and(|title| title.len() > 2 && (is_among(title, HEADINGS) || is_among(title, LISTS)))
}

/// A row of a Markdown table.
fn is_table_row(line: &Line) -> bool {
    line.text.starts_with('|') && line.text.ends_with('|') && line.text.matches('|').count() > 2 && line.column == 0
}

/// `list(item) = …`, where other rules use `list(…)`.
fn has_parameters(scene: &Scene, line: &str) -> bool {
    let name = run(line, is_word);
    let Some((_, rest)) = line[name..].strip_prefix(['(', '<', '[']).and_then(|it| it.split_once([')', '>', ']']))
    else {
        return false;
    };
    let has_arrow = rest.trim_start().starts_with(['=', ':', '-', '<', '→']);
    name > 0 && has_arrow && scene.is_used(&line[..name]) && !scene.is_rule(&line[..name])
}

/// `FIRST(E) = { id }`
fn gives_set(line: &Line) -> bool {
    line.text
        .split_once('(')
        .is_some_and(|(name, rest)| is_among(name.trim_end(), NAMES_OF_SETS) && rest.contains(['=', ':']))
}

/// `E.val := T.val`, on a line of its own under the rule.
fn sets_attribute(line: &Line) -> bool {
    let Some((target, _)) = line.text.split_once('=') else { return false };
    let target = target.trim_end_matches(':').trim_end();
    let is_attribute =
        |(symbol, name): (&str, &str)| symbol.starts_with(char::is_alphabetic) && name.starts_with(char::is_alphabetic);
    !target.contains(char::is_whitespace) && target.split_once('.').is_some_and(is_attribute)
}
