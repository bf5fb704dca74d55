"""Which column, tier or marker holds what. A name is a hint, and the content decides."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice

from xling.errors import InputError, XlingError, unknown_choice
from xling.files import StrPath
from xling.treebank.formats.igt.field_names import ROLES, language_of, matching, named, role_of
from xling.treebank.formats.igt.field_values import (
    TAGGED_SHARE,
    are_glosses,
    are_surely_tags,
    filled,
    is_constant,
    tag_share,
)
from xling.treebank.formats.source import Source

# A mapping from roles to names, or `word=tx,tag=ps`.
Fields = Mapping[str, str] | str
# For each name in a file, some of its values. Those at the same index belong together.
Samples = Mapping[str, Sequence[str]]
_NEARLY_EMPTY, _FEW_TAGS = 1 / 3, 0.2
_VALUES_SHOWN, _WIDTH_SHOWN, _FIELDS_SHOWN = 5, 50, 12
_NEXT_PAIR = re.compile(r",(?=[^,]*=)")


class FieldsError(InputError):
    """The content does not say which field has `role`. `candidates` has a sample of each."""

    def __init__(
        self,
        path: StrPath,
        line: int | None,
        cause: str,
        role: str = "word",
        candidates: Mapping[str, list[str]] | None = None,
    ) -> None:
        super().__init__(path, line, cause)
        self.role, self.candidates = role, dict(candidates or {})


def read_fields(fields: Fields | None) -> dict[str, str]:
    """A checked mapping from roles to the names in a file."""
    if isinstance(fields, str):
        pairs = [pair.partition("=") for pair in _NEXT_PAIR.split(fields)]
        if not all(name.strip() for _, _, name in pairs):
            raise XlingError(f"cannot read the fields {fields!r}; write word=tx,tag=ps,gloss=ge")
        fields = {role: name for role, _, name in pairs}
    checked = {role.strip().lower(): str(name).strip() for role, name in (fields or {}).items()}
    for role in checked:
        if role not in ROLES:
            raise unknown_choice("field", role, ROLES)
    return checked


def flag(fields: Mapping[str, str]) -> str:
    """The option that names these fields, fit to be pasted into any shell."""
    pairs = ",".join(f"{role}={name}" for role, name in fields.items())
    # Names are matched without their punctuation, so none that a shell acts on need stay.
    pairs = re.sub(r"""["$`\\!%]""", " ", pairs)
    return f"--fields {pairs}" if re.fullmatch(r"[\w=,.@-]+", pairs) else f'--fields "{pairs}"'


def unsettled(
    source: Source,
    line: int | None,
    problem: str,
    names: Iterable[str],
    role: str = "word",
    candidates: Iterable[str] = (),
) -> FieldsError:
    """The error that shows each candidate with the flag that chooses it.

    `names` may be `Samples`. With no `candidates`, all the names are.
    """
    samples: Samples = names if isinstance(names, Mapping) else dict.fromkeys(names, ())
    shown = {
        name: list(islice(filter(None, samples[name]), _VALUES_SHOWN))
        for name in list(candidates) or samples
    }
    flags = {name: flag({**source.fields, role: name}) for name in islice(shown, _FIELDS_SHOWN)}
    width = max(map(len, flags.values()), default=0)
    lines = [f"{problem}; found: {', '.join(samples)}", "Choose one with its flag:"]
    for name, option in flags.items():
        sample = " ".join(" | ".join(shown[name]).split())
        ellipsis = "…" * (len(sample) > _WIDTH_SHOWN)
        lines.append(f"  {option:{width}}   {sample[:_WIDTH_SHOWN]}{ellipsis}".rstrip())
    return FieldsError(source.name, line, "\n".join(lines), role, shown)


def given_roles(source: Source, names: Collection[str], line: int | None) -> dict[str, str]:
    """The user's `--fields`, with the names as the file spells them."""
    given = {}
    for role, name in source.fields.items():
        if role != "sheet":
            found = matching(name, names) or matching(name.partition("@")[0], names)
            if found is None:
                raise unsettled(source, line, f"there is no field {name!r}", names, role)
            given[role] = found
    return given


def _full(names: Sequence[str], samples: Samples) -> list[str]:
    """Those that are not nearly empty beside the fullest."""
    most = max((filled(samples[name]) for name in names), default=0)
    return [name for name in names if filled(samples[name]) >= _NEARLY_EMPTY * most]


def _completes(first: str, second: str, samples: Samples) -> bool:
    """Whether the second says the same in another language, or is filled where the first is not."""
    both = sum(filled(pair) == 2 for pair in zip(samples[first], samples[second], strict=False))
    is_elsewhere = 2 * both < min(filled(samples[first]), filled(samples[second]))
    return is_elsewhere or language_of(first) != language_of(second)


def completing(
    role: str, found: Mapping[str, str], samples: Samples, short: bool = True
) -> list[str]:
    """The field that has the role, and then those to fall back on where it is empty."""
    if role not in found:
        return []
    others = [name for name in named(role, samples, short) if name not in found.values()]
    return [found[role], *(name for name in others if _completes(found[role], name, samples))]


def _tag_candidates(samples: Samples, source: Source, short: bool) -> list[str]:
    share = {name: tag_share(values, source.lookup) for name, values in samples.items()}
    names = named("tag", samples, short)
    unnamed = [n for n in samples if role_of(n, short) is None and share[n] > TAGGED_SHARE]
    unnamed = [name for name in unnamed if not is_constant(samples[name])] or unnamed
    if not names and named("xpos", samples):
        return []
    misnamed = [n for n in named("gloss", samples) if are_surely_tags(samples[n], source.lookup)]
    full = _full([*names, *unnamed, *misnamed], samples)
    if any(name in full and share[name] >= _FEW_TAGS for name in names):
        return _full(names, samples)
    return [name for name in unnamed + misnamed if name in full] or _full(names, samples)


def _tag_fields(samples: Samples, source: Source, line: int | None, short: bool) -> list[str]:
    """The field of tags, and then any that holds finer ones."""
    names = _tag_candidates(samples, source, short)
    fit = {
        name: (
            round(tag_share(samples[name]), 1),
            round(tag_share(samples[name], source.lookup), 1),
        )
        for name in names
    }
    names.sort(key=lambda name: fit[name], reverse=True)
    names[1:] = [name for name in names[1:] if not _completes(names[0], name, samples)]
    if len(names) > 1:
        first, second = names[:2]
        differ = samples[first] != samples[second] and any(samples[second])
        is_plain = first.lower().startswith(("upos", "cpos"))
        if fit[first] == fit[second] and differ and not is_plain:
            problem = f"{first!r} and {second!r} could both be the tags"
            raise unsettled(source, line, problem, samples, "tag", names)
    return names


def _gloss_fields(samples: Samples, short: bool, spare: Collection[str]) -> list[str]:
    """Those named for glosses, and then those full of them. `spare` were misnamed as tags."""
    unnamed = [name for name in samples if role_of(name, short) is None or name in spare]
    by_content = [name for name in unnamed if are_glosses(samples[name])]
    return _full([*named("gloss", samples, short), *by_content], samples)


def assign(
    samples: Samples,
    roles: Collection[str],
    given: Mapping[str, str],
    source: Source,
    line: int | None,
    short: bool = True,
) -> dict[str, str]:
    """The name for each of `roles` that one has. What the user has `given` is not looked for."""
    found = {role: name for role, name in given.items() if role in roles and name in samples}
    free = {name: values for name, values in samples.items() if name not in given.values()}
    wanted = [role for role in roles if role not in given]
    for role in wanted:
        if role not in ("tag", "gloss") and (names := _full(named(role, free, short), free)):
            found[role] = names[0]
    if "tag" in wanted and (names := _tag_fields(free, source, line, short)):
        found["tag"] = names[0]
        if len(names) > 1 and "xpos" in roles:
            found.setdefault("xpos", names[1])
    free = {name: values for name, values in free.items() if name not in found.values()}
    if "gloss" in wanted and (names := _gloss_fields(free, short, named("tag", free, short))):
        found["gloss"] = names[0]
    return found
