"""Where a line may end."""

from functools import lru_cache
import re
import unicodedata

SPACES = " \u2002\u2003\u2009\u200b\u3000"
_NEVER_FIRST = frozenset(
    ",.!?:;%‰°…-\u2013\u2014、。ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョๆฯ،؛؟\u06d4।"
    "\uff01\uff05\uff0c\uff0e\uff1a\uff1b\uff1f"
)
# Thai has no spaces between words. These vowels open or close a syllable.
_THAI_FIRST, _THAI_LAST = frozenset("เแโใไ"), frozenset("ะๆฯ")
_CURRENCY = (
    r"[$¢-¥฿\u20a0-\u20c0]|(?:EUR|USD|GBP|CHF|SEK|NOK|DKK|PLN|CZK|JPY|CAD|AUD|R\$)"
)
_UNIT = (
    r"°[CF]?|[mkMG]?(?:Wh?|VA?|Ah?|Hz|Pa|B|bit|bps|Ω)|[mckµμ]?m[²³]?|[mkµμ]?g|[mcd]?[lL]"
    r"|m?s|h|d|K|hPa|m?bar|psi|inHg|mmHg|pp[mb]|lx|lm|dB[Am]?|mph|kn|rpm|k?cal"
    r"|mi|ft|yd|lbs?|oz|gal|[ap]\.?m|[AP]M|Uhr|kr|zł|Kč|Ft|ct|руб|грн|км|кг|мин|℃|℉"  # noqa: RUF001
    r"|(?i:secs?|mins?|hrs?|(?:second|minute|hour|day)s?)"
)
_AMOUNT = re.compile(
    rf"\d +(?=(?:{_CURRENCY}|{_UNIT})(?![\w']))"
    rf"|(?<!\w)(?<!\d )(?:{_CURRENCY})\.? +(?=[-\u2212]?\d)"
)
_AFTER_SPACES = re.compile(f"(?<=[{SPACES}])(?=[^{SPACES}])|(?<=-)(?=[A-Za-z])")


@lru_cache(4096)
def _stands_alone(character: str) -> bool:
    """Korean is wide too, but has spaces between its words."""
    return unicodedata.east_asian_width(character) in "WF" and not (
        "\uac00" <= character <= "\ud7a3"
    )


@lru_cache(4096)
def _parts_words(before: str, after: str) -> bool:
    """Tell whether one word ends between two characters, and another begins."""
    if after in SPACES or unicodedata.category(after) in {"Mn", "Mc", "Me"}:
        return False
    if before in SPACES:
        return True
    if before.isdecimal() or "\u200d" in (before, after):
        return False
    return (
        (before in "-\u2013\u2014" and after.isalpha())
        or _stands_alone(before)
        or _stands_alone(after)
        or after in _THAI_FIRST
        or before in _THAI_LAST
    )


def _may_start(text: str, at: int) -> bool:
    """Keep punctuation with its words, also across the spaces of French."""
    end = at
    while end and text[end - 1] in SPACES:
        end -= 1
    if not end:
        return False
    # After a space, -5, .5 and a German »quote« open a word.
    opens_word = end < at and text[at + 1 : at + 2].isalnum()
    closes = text[at] in _NEVER_FIRST or unicodedata.category(text[at]) in {"Pe", "Pf"}
    closes_word = end < at and end > 1 and text[end - 2] not in SPACES
    opens = unicodedata.category(text[end - 1]) in {"Ps", "Pi"}
    return (opens_word or not closes) and (closes_word or not opens)


def word_starts(text: str) -> list[int]:
    """Return the places after the first at which a line may begin."""
    if text.isascii():
        places = [found.start() for found in _AFTER_SPACES.finditer(text)]
    else:
        places = [n for n in range(1, len(text)) if _parts_words(text[n - 1], text[n])]
    amounts = {found.end() for found in _AMOUNT.finditer(text)} if places else set()
    return [at for at in places if at not in amounts and _may_start(text, at)]
