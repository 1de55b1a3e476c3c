//! Signs that stand for a bar, and bars that stand for themselves.

use super::findings::Findings;
use super::guess::Guess;
use super::recursion::never_ends;
use super::scene::{Scene, alternatives};
use crate::convention::Convention::{Punctuation, Signs};
use crate::native::chunk::Head;
use crate::native::evidence::Clue::{Bar, BarePunctuation, Literal};
use crate::native::lexer::{Raw, RawToken};
use crate::native::marks::Mark;
use crate::problem::{Problem, Remedy};
use crate::scanner::is_newline;

const LOOK_ALIKES: [&str; 6] = ["¦", "ǀ", "┃", "⎮", "⏐", "丨"];
/// These could be terminals, so a rule must need them in order to end.
const OTHER_SIGNS: [&str; 5] = ["||", "‖", "\\", "OR", "or"];

/// A rule of a file that does not quote its terminals.
struct BareRule<'a> {
    head: &'a Head,
    arrow: RawToken,
    body: Vec<RawToken>,
}

pub(super) fn mark(scene: &Scene, findings: &mut Findings) {
    if scene.survey.has(Bar) {
        lone_bars(scene, findings);
        let rules = scene.remarkable_rules().filter(|_| !scene.mostly_quotes());
        let rules = Vec::from_iter(rules.map(|(chunk, head)| BareRule {
            head,
            arrow: chunk.tokens[head.body - 1].shifted(chunk.offset),
            body: scene.body(chunk, head),
        }));
        for pass in [bars_that_part_nothing, bars_after_arrows, bars_in_operators, bars_of_bitwise_or] {
            rules.iter().for_each(|rule| pass(scene, rule, findings));
        }
    } else {
        other_bars(scene, findings);
    }
}

/// The first bar of `or -> or | and | and` or of `or -> and { | and }`, which as a bar would say nothing.
fn bars_of_bitwise_or(scene: &Scene, BareRule { head, body, .. }: &BareRule, findings: &mut Findings) {
    // An exercise has useless alternatives on purpose.
    if scene.has_short_heads() || !scene.survey.has(BarePunctuation) {
        return;
    }
    let body = scene.joined(body);
    let [first, second, third, fourth, fifth, ref rest @ ..] = body[..] else { return };
    let is_same = |a: RawToken, b: RawToken| {
        scene.names_rule(a) && scene.key(a) != head.name.key && scene.text[a.span] == scene.text[b.span]
    };
    let is_head = |token: RawToken| scene.key(token) == head.name.key;
    let has_two_bars = (second.kind, fourth.kind) == (Raw::Bar, Raw::Bar) && rest.is_empty();
    let bar = if has_two_bars && is_head(first) && is_same(third, fifth) {
        second
    } else if has_two_bars && is_head(third) && is_same(first, fifth) {
        fourth
    } else if matches!(second.kind, Raw::Punct('{' | '('))
        && third.kind == Raw::Bar
        && is_same(first, fourth)
        && rest.len() < 2
    {
        third
    } else {
        return;
    };
    findings.mark(Signs, bar.span, Mark::Terminal);
    let message = "Read this `|` as a terminal, since the rule has the shape of a binary operator.";
    findings.remark(Guess::BarAsOperator, Problem::doubt(bar.span, message));
}

/// The `|=` or `|>` that begins an alternative, where a bar would leave an empty one before it.
fn bars_in_operators(scene: &Scene, BareRule { arrow, body, .. }: &BareRule, findings: &mut Findings) {
    for (at, pair) in body.windows(2).enumerate() {
        let span = pair[0].span.to(pair[1].span);
        let before = if at == 0 { *arrow } else { body[at - 1] };
        let begins =
            matches!(before.kind, Raw::Arrow | Raw::Bar) && !scene.text[before.span.to(span)].contains(is_newline);
        if begins
            && matches!(&scene.text[span], "|=" | "|>")
            && scene.is_spaced_before(span)
            && scene.is_spaced_after(span)
        {
            findings.mark(Signs, span, Mark::Terminal);
        }
    }
}

/// `or -> |`, and `-> | a b` where the arrow is repeated before each alternative.
fn bars_after_arrows(scene: &Scene, BareRule { head, body, .. }: &BareRule, findings: &mut Findings) {
    let is_arrow = |token: &RawToken| token.kind == Raw::Bar && &scene.text[token.span] == head.arrow;
    let is_bar = |token: &RawToken| token.kind == Raw::Bar && &scene.text[token.span] == "|";
    let after_repeat = body.windows(2).find(|pair| is_arrow(&pair[0]) && is_bar(&pair[1])).map(|pair| &pair[1]);
    let only = body.first().filter(|first| body.len() == 1 && is_bar(first) && scene.survey.has(BarePunctuation));
    if let Some(bar) = after_repeat.or(only).filter(|_| body.iter().filter(|it| is_bar(it)).count() == 1) {
        findings.mark(Signs, bar.span, Mark::Terminal);
        let message = "Read this `|` as a terminal, since it follows the arrow and the rule has no other.";
        findings.remark(Guess::BarAsOperator, Problem::doubt(bar.span, message));
    }
}

/// The middle bar of `op -> & | | | ^`, and the first of `E -> E | E | E & E`, among other operators.
fn bars_that_part_nothing(scene: &Scene, BareRule { head, body, .. }: &BareRule, findings: &mut Findings) {
    let is_bar = |at: usize| body.get(at).is_some_and(|token| token.kind == Raw::Bar);
    let is_edge = |at: usize| at >= body.len() || is_bar(at);
    let is_head = |at: usize| body.get(at).is_some_and(|&token| scene.key(token) == head.name.key);
    let is_sign = |token: &RawToken| matches!(token.kind, Raw::Punct(sign) if !"()[]{}".contains(sign));
    let lists_signs = alternatives(body).filter(|each| each.first().is_some_and(is_sign)).count() > 1;
    let has_operator = alternatives(body)
        .any(|each| matches!(each, [left, sign, ..] if scene.key(*left) == head.name.key && is_sign(sign)));
    for at in (1..body.len()).filter(|&at| is_bar(at) && findings.is_free(body[at].span)).collect::<Vec<_>>() {
        let is_between_bars = is_bar(at - 1) && is_edge(at + 1) && !is_bar(at.wrapping_sub(2)) && at > 1;
        let is_on_one_line = !scene.text[body[at - 1].span.to(body[at].span)].contains(is_newline);
        let is_infix = is_head(at - 1) && is_head(at + 1) && is_edge(at.wrapping_sub(2)) && is_edge(at + 2);
        if is_between_bars && is_on_one_line && lists_signs || is_infix && has_operator {
            findings.mark(Punctuation, body[at].span, Mark::Terminal);
            let message = "Read this `|` as a terminal, since it would part two alternatives that are the same.";
            findings.remark(Guess::BarAsTerminal, Problem::doubt(body[at].span, message));
        }
    }
}

fn other_bars(scene: &Scene, findings: &mut Findings) {
    let (mut signs, mut taken) = (Vec::new(), None);
    for (chunk, head) in scene.remarkable_rules() {
        let body = scene.body(chunk, head);
        for &RawToken { span, .. } in body.windows(3).map(|three| &three[1]) {
            let sign = &scene.text[span];
            let is_other = OTHER_SIGNS.contains(&sign) && scene.is_spaced_before(span) && scene.is_spaced_after(span);
            if LOOK_ALIKES.contains(&sign) || is_other {
                signs.push(span);
                let is_first = signs.iter().rev().nth(1).is_none_or(|before| before.start < chunk.offset);
                taken = taken.or_else(|| (!is_other || is_first && never_ends(scene, head, &body)).then_some(span));
            }
        }
    }
    let Some(first) = taken else { return };
    let sign = &scene.text[first];
    signs.retain(|&span| &scene.text[span] == sign);
    // One rule that cannot end may be one that is not finished.
    if signs.len() > 1 || LOOK_ALIKES.contains(&sign) {
        signs.into_iter().for_each(|span| findings.mark(Punctuation, span, Mark::Bar));
        let doubt = Problem::doubt(first, format!("Read `{sign}` as parting alternatives, since the file has no `|`."));
        findings.remark(Guess::SignAsBar, doubt);
    }
}

/// A bar or two, in a file that gives every other alternative a rule of its own, as grammars of regular expressions do.
fn lone_bars(scene: &Scene, findings: &mut Findings) {
    const MIN_REPEATS: usize = 8;
    let survey = &scene.survey;
    if !(1..=2).contains(&survey.count(Bar)) || survey.has(Literal) || !survey.has(BarePunctuation) {
        return;
    }
    let barred = Vec::from_iter(survey.heads().filter(|(_, head)| head.evidence.has(Bar)));
    let is_repeated = |name: &str| survey.heads().filter(|(_, head)| head.name.key == name).count() > 1;
    let (mut bars, mut is_likely) = (Vec::new(), false);
    for (chunk, head) in barred.iter().copied() {
        let body = scene.body(chunk, head);
        let sides = Vec::from_iter(alternatives(&body));
        let encloses = matches!(sides[..], [[], _, []]);
        if sides.len() != 2 && !encloses || !is_repeated(&head.name.key) {
            return;
        }
        // As alternatives, `R | R` would say nothing, and `| x |` would have ε twice.
        let is_itself = |side: &&[RawToken]| matches!(**side, [only] if scene.key(only) == head.name.key);
        is_likely |= encloses || sides.iter().any(is_itself);
        bars.extend(body.iter().filter(|it| it.kind == Raw::Bar && findings.is_free(it.span)).map(|bar| bar.span));
    }
    if is_likely && !bars.is_empty() {
        bars.iter().for_each(|&bar| findings.mark(Punctuation, bar, Mark::Terminal));
        let message = "Read this `|` as a terminal, since the file gives each alternative a rule of its own.";
        findings.remark(Guess::BarAsTerminal, Problem::doubt(bars[0], message));
    } else if bars.len() == 1 && findings.is_guessing() && survey.rule_count >= survey.rule_names().len() + MIN_REPEATS
    {
        let message = "Read this `|` as parting alternatives, though the file gives every other one a rule of its own.";
        let doubt = Problem::doubt(bars[0], message);
        findings.problems.push(doubt.suggest(Remedy::Quote, "Quote `|` as a terminal", bars[0], "'|'"));
    }
}
