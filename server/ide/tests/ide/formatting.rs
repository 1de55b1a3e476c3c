use expect_test::{Expect, expect};
use fastrand::Rng;
use leftmost_ide::apply_edits;
use leftmost_ide::format::format;

use crate::random::{RandomGrammar, Style};
use crate::support::Fixture;

/// Also checks that a second run changes nothing.
fn formatted(text: &str) -> String {
    let run = |text: &str| {
        apply_edits(text, &format(Fixture::new(text).analysis()).unwrap_or_else(|reason| panic!("{reason}\n{text}")))
    };
    let once = run(text);
    assert_eq!(run(&once), once, "from\n{text}");
    once
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text));
}

#[test]
fn arrows_bars_and_comments_line_up() {
    check(
        "\n\n  %token   NUM  /[0-9]/\n// Sums.\nexpr->expr '+'   term // add\n|term|/* odd */ NUM   // rest\n\t// more\n |\nt->(x|y)*\n\n\n\nterm\n  : a |\n    b\n      c\n",
        expect![[r#"
        %token NUM /[0-9]/
        // Sums.
        expr -> expr '+' term  // add
              | term
              | /* odd */ NUM  // rest
              // more
              |
        t    -> (x|y)*

        term : a
             | b
               c
    "#]],
    );
}

#[test]
fn terminators_and_production_numbers_stay() {
    check(
        "a:b;b:'x'\n|'y'\n;\n",
        expect![[r#"
        a : b;
        b : 'x'
          | 'y'
          ;
    "#]],
    );
    check(
        "(1) S->aB   (1, 2)\n(10) B → b\n(11)  |     (3)\n",
        expect![[r#"
        (1)  S -> aB  (1, 2)
        (10) B → b
        (11)   |        (3)
    "#]],
    );
}

#[test]
fn a_broken_rule_is_left_alone() {
    check(
        "S->a|B\nB  ->   'x\nC->c",
        expect![[r#"
        S -> a | B
        B  ->   'x
        C -> c
    "#]],
    );
}

#[test]
fn random_layouts_keep_their_grammar_and_comments() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let style = Style::ALL[seed as usize % 5];
        let tidy = RandomGrammar::new(&mut rng, style.has_groups()).write(style, &mut rng);
        let mut respace = |line: &str| match line.starts_with('%') || line.contains(['/', '<']) {
            true => line.to_owned(),
            false => line
                .split(' ')
                .map(|word| {
                    format!("{word}{}", rng.choice([" ", " ", " ", "   ", "\t", " /* inner */ ", "\n   "]).unwrap())
                })
                .collect(),
        };
        let before = Fixture::new(&tidy.lines().map(|line| respace(line) + "\n").collect::<String>());
        let after = Fixture::new(&formatted(before.text()));
        let comments = |text: &str| text.matches("note").count() + text.matches("inner").count();
        assert_eq!(
            (after.reading(), comments(after.text())),
            (before.reading(), comments(before.text())),
            "{}",
            before.text()
        );
    }
}
