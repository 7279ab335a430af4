"""List the built-in networks, or print one. Any command that takes a FILE takes their names."""

import argparse
import sys
from pathlib import Path

from museum.cli.content_option import add_content_argument
from museum.exhibit.content import Content, copy_content, read_content
from museum.exhibit.figures import false_claims
from qas_core.documentation.files import EXAMPLES, example_names, load
from qas_core.errors import Refusal
from qas_core.names import suggestion

EXAMPLE = "qas examples bank > my-bank.qas"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    job = parser.add_mutually_exclusive_group()
    parser.add_argument("name", nargs="?", metavar="NAME", help="print this example's file")
    job.add_argument("--check", action="store_true", help="check every figure in the gallery against the solver")
    job.add_argument("--copy-content", type=Path, metavar="FOLDER", help="copy the exhibit's words there, to edit")
    add_content_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.copy_content:
        copy_content(arguments.copy_content)
        print(f"Edit the files in {arguments.copy_content}, then: qas kiosk --content {arguments.copy_content}")
    elif arguments.check:
        _check(read_content(arguments.content))
    elif arguments.name:
        _print_example(arguments.name)
    else:
        _list(read_content(arguments.content))
    return 0


def _print_example(name: str) -> None:
    wanted = name.lower().removesuffix(".qas")
    if wanted not in example_names():
        raise Refusal(
            f"there is no example called {name}.{suggestion(name, example_names(), '`qas examples` lists them.')}"
        )
    sys.stdout.write((EXAMPLES / f"{wanted}.qas").read_text(encoding="utf-8"))


def _list(content: Content) -> None:
    stories = {story.network.stem: story for story in content.stories}
    width = max(map(len, [*stories, *example_names()])) + 2
    for name, story in stories.items():
        print(f"{name:{width}}{story.name}{' ' if story.name.endswith('?') else '. '}{story.teaser}")
    for name in example_names():
        if name not in stories:
            print(f"{name:{width}}{load(EXAMPLES / name).description.title}")
    print("\nSolve one with `qas solve NAME`, see it with `qas console NAME`, or read it with `qas examples NAME`.")


def _check(content: Content) -> None:
    if problems := [problem for story in content.stories for problem in false_claims(story)]:
        raise Refusal(*problems, file=str(content.gallery_file))
    claims = sum(len(story.claims) for story in content.stories)
    print(f"All {claims} claims in {len(content.stories)} stories agree with the solver.")
