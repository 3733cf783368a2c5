"""What a notebook shows of a result. The report's pages have every user's text escaped already."""

import html
import re

_SENTENCES = re.compile(r'<div class="answer">.*?</div>|<p class="verdict.*?</p>|(?<=Warnings</h2>\n)<ul>.*?</ul>',
                        re.DOTALL)
_PICTURES = re.compile(r"<figure>\s*(<svg .*?</svg>)", re.DOTALL)


def answer_and_plots(page: str, tables: str) -> str:
    """The parts of a report that need no style sheet, which would restyle the whole notebook."""
    plots = "".join(picture.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
                    for picture in _PICTURES.findall(page))
    return (f"<div>{''.join(_SENTENCES.findall(page))}<div>{plots}</div>"
            f"<details><summary>Tables</summary>{preformatted(tables)}</details></div>")


def preformatted(text: str) -> str:
    """A terminal's text as HTML."""
    return f"<pre>{html.escape(text)}</pre>"


def framed(page: str) -> str:
    """A whole page with its script, kept apart from the notebook's."""
    return (f'<div><iframe sandbox="allow-scripts" srcdoc="{html.escape(page)}" '
            'style="width: 100%; height: 720px; border: 0"></iframe></div>')
