import re
from html.parser import HTMLParser

from support import conllu_text


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, name):
        return [attributes[name] for _, attributes in self.elements if name in attributes]


def test_show_keeps_text_as_text_and_loads_nothing(command, write):
    word = '<script>alert("&amp;")</script>'
    text = f"# sent_id = {word}\n" + conllu_text(f"{word} {word} 0").replace("dep", f'"{word}')
    page = Page(command("show", write(text, "<i>.conllu")).out)
    assert page.texts.count(word) == 4
    assert not {"script", "i", "link", "img"} & {tag for tag, _ in page.elements}


def test_show_marks_doubt_and_direction(command, write):
    hebrew = conllu_text("ילד NOUN 2", "רץ VERB 0").replace("_\n", "Confidence=0.3\n", 1)
    page = Page(command("show", write(hebrew + conllu_text("go VERB 0"))).out)
    arcs = [name for name in page.values("class") if name.startswith("arc")]
    assert arcs == ["arc backward doubtful", "arc root", "arc root"]
    assert [a["dir"] for _, a in page.elements if a.get("class") == "scroll"] == ["rtl", "ltr"]


def test_show_parses_text_without_trees(command, write):
    page = Page(command("show", write("Dogs/NOUN bark/VERB")).out)
    assert re.fullmatch(r"head [02], \w+, confidence \d+%", page.values("title")[0])


def test_show_prints_glosses_and_the_translation_as_text(command, write):
    record = "\\ref 1\n\\tx tolak wemi\n\\ge <dog>-PL run\n\\ps n v\n\\ft Dogs <b>run</b>.\n"
    page = Page(command("show", write(record)).out)
    assert {"<dog>-PL", "run", "Dogs <b>run</b>."} <= set(page.texts)
