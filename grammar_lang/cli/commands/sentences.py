"""List the shortest sentences of a grammar, an automaton or a regex, or random ones."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from grammar_lang.cli.inputs import add_object_arguments, load_object
from grammar_lang.ide.running.writing import input_writer
from grammar_lang.ide.sentences import Sentences, sentences_of, show_sentence
from grammar_lang.model.errors import LimitExceededError
from grammar_lang.model.phrases import counted
from grammar_lang.report.render.characters import visible


def configure(parser: ArgumentParser) -> None:
    add_object_arguments(parser)
    parser.add_argument("-n", "--count", type=_natural, default=10, help="how many (default: 10)")
    parser.add_argument("--max-length", type=_natural, metavar="N", help="at most N symbols long")
    parser.add_argument("--seed", type=int, help="random sentences; a seed gives the same again")
    parser.add_argument(
        "--tokens", action="store_true", help="print token names, not text that they match"
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(arguments: Namespace) -> int:
    found, section = load_object(arguments)
    count, seed = arguments.count, arguments.seed
    listed = sentences_of(
        found.document, section, count, seed=seed, max_length=arguments.max_length
    )
    if listed.stopped and not listed.words:
        raise LimitExceededError(f"no sentence was found: {listed.stopped}")
    note = _why_no_more(listed) if len(listed.words) < count else ""
    write = input_writer(found.document, section, seed)
    if arguments.format == "json":
        records = [{"tokens": word, "text": write(word) if word else ""} for word in listed.words]
        print(json.dumps({"sentences": records, "note": note}, ensure_ascii=False))
        return 0
    for word in listed.words:
        print(visible(show_sentence(section, word) if arguments.tokens else write(word)))
    if note:
        print(f"{found.label}: note: {note}", file=sys.stderr)
    return 0


def _why_no_more(listed: Sentences) -> str:
    if listed.stopped:
        return f"whether there are more is {listed.stopped}"
    amount = f"only {counted(len(listed.words), 'sentence')}" if listed.words else "no sentence"
    extent = "" if listed.complete_to is None else f" up to length {listed.complete_to}"
    return f"the language has {amount}{extent}"


def _natural(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise ArgumentTypeError(f"{text} is not a whole number from 0 to 999,999,999")
    return int(text)
