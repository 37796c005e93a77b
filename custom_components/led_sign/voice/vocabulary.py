"""The words around a sign's name, in each language that has sentences."""

from dataclasses import dataclass
import re
import unicodedata


@dataclass(frozen=True, kw_only=True, slots=True)
class Vocabulary:
    """What the handlers must know of a language's sentences."""

    nouns: tuple[str, ...]
    """What a sign is called, without accents."""
    articles: tuple[str, ...]
    every: tuple[str, ...]
    joints: str
    """A pattern for the words between a message and a sign."""
    courtesy: str
    """A pattern for what the agent drops, even from inside a message."""
    asides: str = "(?!)"
    """A pattern for courtesy that starts a message but is meant for the assistant."""
    name_follows: bool = False
    """The name goes after the noun."""
    links: tuple[str, ...] = ()
    """What a name may gain in a compound word."""

    def letters(self, name: str) -> str:
        """Return a name without its case, accents, spacing and articles."""
        return "".join(word for word in words_of(name) if word not in self.articles)

    def gist(self, name: str) -> str:
        """Return a name's letters without the words for a sign either."""
        fillers = (*self.articles, *self.nouns, "sign", "signs")
        return "".join(word for word in words_of(name) if word not in fillers)


def words_of(text: str) -> list[str]:
    """Return a text's words, without their case and their Latin accents."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    return re.findall(r"[^\W_]+", plain)


_ENGLISH = Vocabulary(
    nouns=("sign", "display", "board"),
    articles=("the", "my", "our", "led"),
    every=("all", "every"),
    joints="(?:on|to)(?: (?:the|my|our))?",
    courtesy="please|(?:can|could|would) you|for me|i'd like(?: to)?|i want",
)
_BY_LANGUAGE = {
    "de": Vocabulary(
        nouns=("anzeigetafel", "anzeige", "laufschrift", "tafel", "schild", "display"),
        articles=("der", "die", "das", "dem", "den", "im", "in", "vom", "led"),
        every=("all", "alle"),
        joints="(?:auf|an|zu)(?: (?:der|die|das|dem))?|aufs",
        courtesy=(
            "bitte|danke|gefälligst|jetzt|sofort|gleich|gerade|momentan|noch|im moment"
            "|derzeit|aktuell|mal|eben|doch|ähm?|du sollst|ich (?:möchte|will|mag)"
            "|(?:kannst du|könntest du|du könntest|würdest du)(?: mir| uns)?"
            "|wir (?:möchten|wollen|mögen)|(?:ich würde|wir würden) gerne"
        ),
        # "Zeige bitte Kaffee ..." asks politely, and "zeige bitte klopfen ..." quotes.
        asides=r"(?:doch|mal|eben|bitte(?! (?:nicht )?(?!ge)[a-zäöüß]+[elr]n\b)) ",
        name_follows=True,
        links=("n", "s", "en", "es"),
    ),
    "es": Vocabulary(
        nouns=("letrero", "cartel", "rotulo", "panel", "pantalla"),
        articles=("el", "la", "los", "las", "de", "del", "mi", "led"),
        every=("all", "todos", "todas"),
        joints="en|a|por",
        courtesy=(
            "por favor|porfa|gracias|(?:me )?(?:podrías?|puedes|podés)"
            "|[tl]e importa(?:ría)?|te anim[aá]s a"
        ),
        name_follows=True,
    ),
    "fr": Vocabulary(
        nouns=("panneau", "afficheur", "enseigne", "tableau", "ecran"),
        articles=("le", "la", "l", "les", "de", "du", "d", "des", "mon", "led"),
        every=("all", "tous"),
        joints="sur|en|à|par",
        courtesy="s['’]il te plaît|stp|please|merci|est[ -]ce que|tu peux|peux[ -]tu",  # noqa: RUF001 - as phones type it
        name_follows=True,
    ),
}


def vocabulary_of(language: str) -> Vocabulary:
    """Return the words of a language such as de-CH. English stands in for others."""
    return _BY_LANGUAGE.get(language.partition("-")[0].lower(), _ENGLISH)
