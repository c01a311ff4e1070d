"""The translations, read straight from the .po file so that no compiled copy can fall behind."""

import json
import re
from functools import cache

import resources

_FIELD = re.compile(r'^(msgid|msgstr)(?:\[\d\])? ((?:".*"\n)+)', re.MULTILINE)


@cache
def translations(locale: str) -> dict[str, list[str]]:
    """By English text, its one form or its singular and plural.

    Babel's reader of these files takes as long as the window may take to appear.
    """
    found: dict[str, list[str]] = {}
    forms: list[str] = []
    text = (resources.FOLDER / "locale" / f"{locale}.po").read_text(encoding="utf-8")
    for field, quoted in _FIELD.findall(text + "\n"):
        value = json.loads(quoted.replace('"\n"', ""), strict=False)
        if field == "msgid":
            forms = found[value] = []
        else:
            forms.append(value)
    return {english: forms for english, forms in found.items() if english and all(forms)}
