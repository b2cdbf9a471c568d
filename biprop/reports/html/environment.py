"""What every page shares. Templates are named from ``templates/`` and extend ``page/base.html``.

In a template, ``t("area.key", name=...)`` is a sentence, and a `Message` prints in the page's language.
The filters are ``number`` (exact, or ``number(2)`` to two places), ``localise`` (for a plain decimal
that is text already) and ``day``.
"""

import base64
import datetime
import hashlib
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from biprop.exact import Exact
from biprop.messages import NUMBER_MARKS, Message, localise, number_text
from biprop.model.days import iso_form
from biprop.reports.typography import isolated, unbroken
from biprop.resources import TEMPLATES
from biprop.version import __version__

# What XML forbids, and the overrides with which a name could reverse the digits after it.
_UNFIT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def render_page(
    template: str,
    language: str,
    /,
    styles: Sequence[str] = (),
    scripts: Sequence[str] = (),
    **context: object,
) -> str:
    """One file that needs nothing else: the shared stylesheet, `styles` and `scripts` are put inside it."""
    page = render_text(
        template,
        language,
        style=Markup(_style(styles)),
        script=Markup(_joined(*scripts)),
        policy=content_policy(styles, scripts),
        **context,
    )
    return typeset(page, language)


def typeset(markup: str, language: str) -> str:
    """With `typography` applied to the text that is there to be read, not to be run, copied or sent."""
    if language != "fr" and isolated(markup) == markup:
        return markup
    return re.sub(
        r"(?s)<(script|style|textarea|option|code|pre)\b.*?</\1>|<[^>]*>|([^<]+)",
        lambda found: isolated(unbroken(found[2], language)) if found[2] else found[0],
        markup,
    )


def render_text(template: str, language: str, /, **context: object) -> str:
    return _UNFIT.sub("\ufffd", environment(language).get_template(template).render(**context))


def content_policy(styles: Sequence[str] = (), scripts: Sequence[str] = ()) -> str:
    """The content security policy that allows a page its own style and script, and nothing else."""
    script = _hash(_joined(*scripts)) if scripts else "'none'"
    return (
        f"default-src 'none'; style-src {_hash(_style(styles))}; script-src {script}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )


@cache
def environment(language: str) -> Environment:
    def translate(key: str, /, **values: object) -> str:
        return Message(key, **values).text(language)

    pages = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value.text(language) if isinstance(value, Message) else value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        optimized=False,  # most templates run once, so folding their constants costs more than it saves
    )
    pages.globals.update(t=translate, language=language, version=__version__)
    pages.filters.update(
        number=lambda number, places=None: page_number(number, language, places),
        localise=partial(page_decimal, language=language),
        day=partial(day_text, language=language),
    )
    return pages


def page_number(number: Exact | int | float, language: str, places: int | None = None) -> str:
    if isinstance(number, int | Fraction) and places is None and number.denominator == 1 and number < 10**99:
        return f"{number.numerator:,}".replace(",", NUMBER_MARKS[language][0])  # quick, for large tables
    return _with_root_sign(number_text(number, language, places))


def page_decimal(plain: str, language: str) -> str:
    return _with_root_sign(localise(plain, language))


def _with_root_sign(text: str) -> str:
    return text.replace("sqrt", "√").replace("/1)", ")")


def day_text(text: str, language: str) -> str:
    """A date in ISO or Swiss form in words; any other text stays as the user wrote it."""
    try:
        day = datetime.datetime.strptime(iso_form(text), "%Y-%m-%d")
    except ValueError:
        return text
    month = Message("page.months").text(language).split()[day.month - 1]
    key = "page.first_day" if day.day == 1 else "page.day"
    return Message(key, day=day.day, month=month, year=str(day.year)).text(language)


def _style(styles: Sequence[str]) -> str:
    return _joined("page/page.css", *styles)


@cache
def _joined(*names: str) -> str:
    return "\n".join((TEMPLATES / name).read_text("utf-8") for name in names)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
