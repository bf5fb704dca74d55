"""The command line. Each subcommand's options are the arguments of its Python function."""

import os
from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Callable
from textwrap import fill

from xling.export.release import QUESTIONS
from xling.methods import methods_help
from xling.version import __version__

_EXIT_CODES = "exit codes: 0 done, 1 bad input, 2 wrong usage, 130 interrupted, 141 pipe closed"
AddCommand = Callable[..., ArgumentParser]


def _at_least(lowest: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not text.isdecimal() or int(text) < lowest:
            raise ArgumentTypeError(f"expected a whole number from {lowest}, not {text!r}")
        return int(text)

    return number


def _share(text: str) -> float:
    try:
        if 0 <= (value := float(text)) <= 1:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number from 0 to 1, not {text!r}")


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _reading_options(command: ArgumentParser, tags: bool = True) -> None:
    note = "for a file that is not Unicode, such as cp1252; utf-8-replace marks stray bytes"
    command.add_argument("--encoding", help=note)
    note = "which tier, marker or column holds what, as in word=tx,tag=ps,gloss=ge"
    command.add_argument("--fields", metavar="ROLE=NAME,...", help=note)
    if tags:
        command.add_argument(
            "--tag-map",
            metavar="MAP",
            help="from your tags to universal ones: a file of pairs, NN=NOUN,VB=VERB, or `prague`",
        )
    command.add_argument("-q", "--quiet", action="store_true", help="only warnings and errors")


def _file_argument(command: ArgumentParser, what: str, name: str = "path") -> None:
    note = f"{what}; - or nothing for standard input"
    command.add_argument(name, nargs="?", default="-", metavar="FILE", help=note)


def _output_option(command: ArgumentParser) -> None:
    note = "write here instead of to standard output"
    command.add_argument("-o", "--output", default="-", metavar="OUT", help=note)


def _gloss_language_option(command: ArgumentParser) -> None:
    note = "the language of the glosses: en, es, fr, pt, ru or id; by default it is recognised"
    command.add_argument("--gloss-language", metavar="CODE", help=note)


def _tagging_options(command: ArgumentParser) -> None:
    note = "words and their tags, as a table or in LIFT; it helps to predict missing tags"
    command.add_argument("--lexicon", metavar="FILE", help=note)
    _gloss_language_option(command)


def _learnt_model_options(command: ArgumentParser) -> None:
    command.add_argument("--model", metavar="FILE", help="a model from `xling learn`")
    _tagging_options(command)


def _threads_option(command: ArgumentParser) -> None:
    cores = min(usable_cores(), 4)
    note = f"default: {cores}"
    command.add_argument("--threads", type=_at_least(1), default=cores, metavar="N", help=note)


def _parse(add: AddCommand) -> None:
    command = add(
        "parse",
        "give text dependency trees, and the tags that it lacks",
        "xling parse tagged.conllu -o trees.conllu --confidence",
        "echo 'Dogs/NOUN bark/VERB ./PUNCT' | xling parse",
        "xling parse story.txt --model mine.npz",
        "xling parse tagged.conllu --method weighted-interpolation --sources parsers",
        more=methods_help(),
    )
    _file_argument(command, "CoNLL-U, FLEx, ELAN, Toolbox, a table or workbook, or word/TAG")
    _output_option(command)
    option = command.add_argument
    option("--confidence", action="store_true", help="add each arc's confidence to MISC")
    option("--keep", action="store_true", help="keep the heads and labels that the file has")
    option("--retag", action="store_true", help="predict anew the tags marked Predicted=")
    option("--method", metavar="NAME", help="one of the methods below")
    option("--sources", metavar="DIR", help="source parsers, from `xling train`")
    option("--model", metavar="FILE", help="one parser, from `xling learn`, `train` or `project`")
    option("--rules", metavar="FILE", help="head rules for udp, in TOML")
    _tagging_options(command)
    _threads_option(command)
    _reading_options(command)


def _edit(add: AddCommand) -> None:
    command = add(
        "edit",
        "correct the trees in your browser, while the parser learns",
        "xling edit story.flextext",
        "xling edit texts.eaf -o treebank.conllu",
        more="It prints the page's address, and runs until you press Ctrl-C.",
    )
    option = command.add_argument
    note = "a text as for `parse`, or a treebank to go on with; or choose it in the page"
    option("path", nargs="?", metavar="FILE", help=note)
    note = "where the work is kept; default: beside FILE, as .conllu"
    option("-o", "--output", metavar="TREEBANK", help=note)
    option("--port", type=_at_least(0), default=0, metavar="N", help="default: any that is free")
    option("--no-browser", dest="browser", action="store_false", help="only print the address")
    _learnt_model_options(command)
    _reading_options(command)


def _suggest(add: AddCommand) -> None:
    command = add(
        "suggest",
        "draft the sentences that are most worth correcting",
        "xling suggest text.conllu -n 20 -o batch1.conllu",
        "xling suggest text.conllu --model mine.npz --done batch1.conllu -o batch2.conllu",
    )
    _file_argument(command, "the text to choose from")
    _output_option(command)
    option = command.add_argument
    note = "how many sentences; default: 20"
    option("-n", "--count", type=_at_least(1), default=20, metavar="N", help=note)
    note = "sentences that are corrected already"
    option("--done", nargs="+", action="extend", default=[], metavar="FILE", help=note)
    _learnt_model_options(command)
    _threads_option(command)
    _reading_options(command)


def _learn(add: AddCommand) -> None:
    command = add(
        "learn",
        "learn a tagger and a parser from corrected sentences",
        "xling learn batch1.conllu batch2.conllu --text text.conllu -o mine.npz",
        "xling parse story.txt --model mine.npz -o trees.conllu",
    )
    option = command.add_argument
    option("corrected", nargs="+", metavar="CORRECTED", help="whole or partial trees")
    option("-o", "--output", required=True, metavar="MODEL", help="the model's file")
    option("--text", metavar="FILE", help="more of the language: tagged, partly tagged or plain")
    _tagging_options(command)
    option("--seed", type=_at_least(0), default=1, metavar="N", help="default: 1")
    _reading_options(command)


def _tags(add: AddCommand) -> None:
    command = add(
        "tags",
        "list a file's tags and the universal tags they are read as",
        "xling tags story.flextext -o tags.tsv",
        "xling parse story.flextext --tag-map tags.tsv",
    )
    _file_argument(command, "tagged text")
    _output_option(command)
    _gloss_language_option(command)
    _reading_options(command)


def _rank(add: AddCommand) -> None:
    command = add("rank", "list the sources, closest first", "xling rank tagged.conllu")
    _file_argument(command, "tagged text", "text")
    command.add_argument("--sources", metavar="DIR", help="rank these, not the built-in ones")
    _reading_options(command)


def _train(add: AddCommand) -> None:
    command = add(
        "train",
        "train source parsers, one a treebank",
        "xling train czech.conllu slovak.conllu -o parsers",
    )
    option = command.add_argument
    option("treebanks", nargs="+", metavar="TREEBANK", help="CoNLL-U or CoNLL-X, with trees")
    option("-o", "--output", required=True, metavar="DIR", help="the folder for the parsers")
    option("--parser", choices=("first-order", "arc-eager"), default="first-order", help="its kind")
    option("--style", choices=("P", "S", "PS"), default="S", help="of the parsers; default: S")
    option("--input-style", choices=("P", "S"), default="S", help="of the treebanks; default: S")
    option("--lexicalized", action="store_true", help="read words too, to parse the same language")
    option("--concatenate", action="store_true", help="also train one parser on all of them")
    option("--epochs", type=_at_least(1), metavar="N", help="default: 3, or 4 for arc-eager")
    option("--seed", type=_at_least(0), default=1, metavar="N", help="arc-eager's sentence order")
    _reading_options(command)


def _eval(add: AddCommand) -> None:
    command = add(
        "eval", "score trees and tags: UAS, LAS and UPOS", "xling eval gold.conllu trees.conllu"
    )
    option = command.add_argument
    option("gold", metavar="GOLD", help="the right trees")
    option("system", metavar="SYSTEM", help="the same text, as parsed; - for standard input")
    option("--skip-punct", action="store_true", help="leave out words whose gold tag is PUNCT")
    option("--metrics", action="store_true", help="list the overall scores, not those by tag")
    _reading_options(command, tags=False)


def _convert(add: AddCommand) -> None:
    command = add("convert", "change the adposition style", "xling convert --to P trees.conllu")
    _file_argument(command, "trees in the other style")
    note = "P (Prague): adpositions head their nouns; S (Stanford, UD): they hang on them"
    command.add_argument("--to", choices=("P", "S"), required=True, help=note)
    _output_option(command)
    _reading_options(command)


def _show(add: AddCommand) -> None:
    command = add("show", "draw trees on an HTML page", "xling show trees.conllu -o trees.html")
    _file_argument(command, "trees, or tagged text to parse first")
    _output_option(command)
    note = "mark arcs with less confidence than this; default: 0.5"
    command.add_argument("--threshold", type=_share, default=0.5, metavar="P", help=note)
    _learnt_model_options(command)
    _reading_options(command)


def _export(add: AddCommand) -> None:
    command = add(
        "export",
        "write a treebank for UD, for ELAN or for a paper",
        "xling export story.conllu --to ud -o release",
        "xling export story.conllu --to elan -o story-trees.eaf",
        "xling export story.conllu --to latex --sentences s1,s7 -o examples.tex",
        "xling export story.conllu --to svg -o pictures",
    )
    _file_argument(command, "the treebank")
    option = command.add_argument
    kinds = ("ud", "conllu", "elan", "latex", "svg")
    option("--to", choices=kinds, required=True, help="the kind of export")
    _output_option(command)
    option("--drafts", action="store_true", help="also the sentences that are not checked")
    note = "only those with these values of sent_id"
    option("--sentences", action="extend", nargs="+", metavar="ID", help=note)
    option("--source", metavar="EAF", help="the ELAN file to copy, if the treebank names none")
    _reading_options(command)
    release = command.add_argument_group("for --to ud; a terminal asks for what is missing")
    for question in QUESTIONS:
        flags = [question.flag, "--license"] if question.name == "licence" else [question.flag]
        note = f'{question.prompt[0].lower()}{question.prompt[1:]}, as in "{question.example}"'
        release.add_argument(*flags, metavar="TEXT", help=note)


def _project(add: AddCommand) -> None:
    command = add(
        "project",
        "train a parser from text with an English translation",
        "xling project english.conllu target.conllu -o target.npz",
        "xling project en.txt de.gz --english-tagged en.conllu --target-tagged de.conllu -o de.npz",
        "xling parse more.conllu --model target.npz",
    )
    option = command.add_argument
    option("english", metavar="ENGLISH", help="English text, tagged or plain")
    option("target", metavar="TARGET", help="its translation, sentence by sentence or line by line")
    option("-o", "--output", required=True, metavar="MODEL", help="the parser's file")
    option("--english-tagged", metavar="FILE", help="tagged text, to tag a plain ENGLISH")
    option("--target-tagged", metavar="FILE", help="tagged text, to tag a plain TARGET")
    option("--alignments", metavar="FILE", help="in Pharaoh format, English first")
    option("--english-trees", action="store_true", help="use the trees in ENGLISH, do not parse it")
    option("--rounds", type=_at_least(1), default=5, metavar="J", help="of seeding; default: 5")
    option("--seed", type=_at_least(0), default=1, metavar="N", help="for the sentence order")
    _reading_options(command)


def _run(add: AddCommand) -> None:
    add(
        "run",
        "run the experiments' workflow in this folder",
        "xling run --config collection=sample",
        "xling run results/ud/targets/cs.tsv --cores 4",
        "xling run --profile slurm",
        more="Every argument goes to Snakemake; see `snakemake --help`. All cores are used unless\n"
        "you say otherwise. The profiles `slurm` and `cluster` come with xling.",
    ).usage = "xling run [TARGET ...] [SNAKEMAKE OPTION ...]"


def build_parser() -> ArgumentParser:
    """The parser of the whole command line."""
    parser = ArgumentParser(
        prog="xling",
        description="Dependency parsing for languages that have no treebank.",
        epilog="examples:\n  xling parse tagged.conllu -o trees.conllu\n"
        f"  xling show trees.conllu -o trees.html\n\n{fill(_EXIT_CODES, 80)}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"xling {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def add(name: str, summary: str, *examples: str, more: str = "") -> ArgumentParser:
        listed = "".join(f"\n  {example}" for example in examples)
        return commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"{more}\n\nexamples:{listed}".strip(),
            formatter_class=RawDescriptionHelpFormatter,
        )

    for_texts = (_parse, _edit, _export, _show, _tags, _learn, _suggest)
    for define in (*for_texts, _rank, _train, _eval, _convert, _project, _run):
        define(add)
    return parser
