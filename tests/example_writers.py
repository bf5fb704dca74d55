"""The story as glossed examples, and as annotation tools export it."""

import csv
import io
import re
from xml.sax.saxutils import escape, quoteattr


def lines_of(words):
    """The words, their morphs, their glosses and their tags."""
    return list(zip(*((w.form, "".join(w.morphs), w.gloss, w.tag) for w in words), strict=True))


def cldf(story, separator="\t", delimiter=","):
    table = [["ID", "Language_ID", "Primary_Text", "Analyzed_Word", "Gloss", "Translated_Text"]]
    table[0].append("Part_Of_Speech")
    for name, words, translation in story:
        forms, *lists = lines_of(words)
        morphs, glosses, tags = map(separator.join, lists)
        table.append([name, "kamu1234", " ".join(forms), morphs, glosses, translation, tags])
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(table)
    return text.getvalue()


def tex(items):
    text = " ".join(items).replace("&", r"\&")
    return re.sub(r"\b\d?[A-Z]{2,}\b", lambda label: rf"\textsc{{{label[0].lower()}}}", text)


def gb4e(story, start=r"\ea", end=r"\z"):
    return "".join(
        f"Some prose.\n{start}\\label{{{name}}} % a remark\n\\gllll "
        + "".join(f"{tex(line)}\\\\\n" for line in lines_of(words))
        + f"\\glt `{tex([translation])}'\n{end}\n"
        for name, words, translation in story
    )


def expex(story):
    text = ""
    for name, words, translation in story:
        lines = zip("abbc", lines_of(words), strict=True)
        text += f"\\ex\\label{{{name}}}\n\\begingl\n"
        text += "".join(f"\\gl{letter} {tex(line)}//\n" for letter, line in lines)
        text += f"\\glft `{tex([translation])}'//\n\\endgl\n\\xe\n\n"
    return text


def printed(story, pad=lambda item: f"{item:32}"):
    return "".join(
        f"({number}) Kamula (Told as {name})\n"
        + "".join(f"    {''.join(map(pad, line))}\n" for line in lines_of(words))
        + f"    ‘{translation}’\n\n"
        for number, (name, words, translation) in enumerate(story, 1)
    )


def sigmorphon(story):
    text = ""
    for name, words, translation in story:
        forms, morphs, glosses, _ = map(" ".join, lines_of(words))
        tags = " ".join("".join(word.tags) for word in words)
        text += (
            f"\\t {forms}\n\\m {morphs}\n\\p {tags}\n\\g {glosses}\n\\l {translation} {name}\n\n"
        )
    return text


def pangloss(story):
    def content(form, gloss):
        return f'<FORM>{escape(form)}</FORM><TRANSL xml:lang="en">{escape(gloss)}</TRANSL>\n'

    text = '<TEXT id="tale"><HEADER><SOUNDFILE href="tale.wav"/></HEADER>\n'
    for number, (name, words, translation) in enumerate(story):
        text += f'<S id={quoteattr(name)} who="Ana"><AUDIO start="{number}" end="{number}.75"/>'
        text += content(" ".join(word.form for word in words), translation)
        for word in words:
            morphs = zip(word.morphs, word.glosses, strict=True)
            inner = "".join(f"<M>{content(*morph)}</M>" for morph in morphs)
            text += f'<W class="{word.tag}">{inner}</W>'
        text += "</S>\n"
    return text + "</TEXT>"


def xigt(story):
    text = "<xigt-corpus>\n"
    for name, words, translation in story:
        tiers = dict.fromkeys(("words", "morphemes", "glosses", "pos"), "")
        for i, word in enumerate(words):
            tiers["words"] += f'<item id="w{i}" segmentation="p1">{escape(word.form)}</item>\n'
            tiers["pos"] += f'<item id="c{i}" alignment="w{i}">{word.tag}</item>'
            for j, (morph, gloss) in enumerate(zip(word.morphs, word.glosses, strict=True)):
                place = f"{i}.{j}"
                tiers["morphemes"] += (
                    f'<item id="m{place}" segmentation="w{i}">{escape(morph)}</item>'
                )
                tiers["glosses"] += (
                    f'<item id="g{place}" alignment="m{place}">{escape(gloss)}</item>'
                )
        tiers["phrases"] = f'<item id="p1">{escape(" ".join(word.form for word in words))}</item>'
        tiers["translations"] = f'<item id="t1" alignment="p1">{escape(translation)}</item>'
        body = "".join(f'<tier type="{kind}">{items}</tier>\n' for kind, items in tiers.items())
        text += f"<igt id={quoteattr(name)}>{body}</igt>\n"
    return text + "</xigt-corpus>"


def toolbox_xml(story):
    def element(marker, text):
        return f"<{marker}>{escape(text)}</{marker}>\n"

    text = "<database><idGroup><id>tale</id>"
    for name, words, translation in story:
        text += f"<refGroup>{element('ref', name)}"
        for word in words:
            text += f"<txGroup>{element('tx', word.form)}"
            for parts in zip(word.morphs, word.glosses, word.tags, strict=True):
                text += "".join(map(element, ("mb", "ge", "ps"), parts))
            text += "</txGroup>"
        text += f"{element('ft', translation)}</refGroup>"
    return text + "</idGroup></database>"


def webanno(story):
    text = "#FORMAT=WebAnno TSV 3.3\n#T_SP=webanno.custom.Gloss|value\n"
    text += "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|PosValue|coarseValue\n\n"
    for number, (name, words, translation) in enumerate(story, 1):
        text += f"\n#Sentence.id={name}\n#Text={translation}\n"
        for position, word in enumerate(words, 1):
            text += f"{number}-{position}\t0-1\t{word.form}\t{word.gloss}\t{word.tag}\t*\t\n"
    return text


def constraint_grammar(story):
    return "".join(
        f"# {name} {translation}\n"
        + "".join(f'"<{w.form}>"\n\t"{w.morphs[0]}" <{w.gloss}> {w.tag} @X\n' for w in words)
        + "\n"
        for name, words, translation in story
    )


GLOSSED = {
    "cldf": cldf,
    "cldf with backslashes": lambda story: cldf(story, "\\t", ";"),
    "cldf with tabs in tabs": lambda story: cldf(story, "\t", "\t"),
    "langsci-gb4e": gb4e,
    "gb4e": lambda story: gb4e(story, "\\begin{exe}\n\\ex", r"\end{exe}"),
    "linguex": lambda story: gb4e(story, r"\ex.", ""),
    "expex": expex,
    "pangloss": pangloss,
    "xigt": xigt,
    "toolbox xml": toolbox_xml,
}
OTHERS = {
    "printed": printed,
    "printed with tabs": lambda story: printed(story, lambda item: f"{item}\t"),
    "sigmorphon": sigmorphon,
    "webanno": webanno,
    "constraint grammar": constraint_grammar,
}
