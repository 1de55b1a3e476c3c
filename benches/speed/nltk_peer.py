"""Builds NLTK's left-corner chart for each sentence. Takes the JSON of `leftmost analyze`, and one sentence a line."""

import json
import sys
from pathlib import Path

from nltk import CFG, LeftCornerChartParser, Nonterminal, Production


def read_grammar(path: Path) -> CFG:
    found = json.loads(path.read_text(encoding="utf-8"))
    rules = {rule["name"] for rule in found["rules"]}

    def symbol(name: str) -> Nonterminal | str:
        if name in rules:
            return Nonterminal(name)
        return name[1:-1] if name[0] in "'\"" else name

    productions = [
        Production(Nonterminal(each["rule"]), [symbol(name) for name in each["symbols"]])
        for each in found["productions"]
    ]
    return CFG(Nonterminal(found["start"]), productions)


def main() -> None:
    parser = LeftCornerChartParser(read_grammar(Path(sys.argv[1])))
    for line in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
        parser.chart_parse(line.split())


main()
