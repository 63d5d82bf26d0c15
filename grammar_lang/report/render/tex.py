"""Any text as LaTeX that pdflatex prints as it stands, given amssymb and T1 fonts."""

import re
import unicodedata
from functools import cache

from grammar_lang.report.render.characters import visible

_TEXT = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    # After `\\`, these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    **{sign: "\\" + sign for sign in "#$%&_{}"},
}
_KNOWN_TO_T1 = "–—‘’“”…«»§°¡¿ßæÆøØåÅœŒłŁđĐðÐþÞı†‡€£"
_MATH_TABLE = r"""
    ε\varepsilon ϵ\epsilon є\varepsilon λ\lambda Λ\Lambda ς\varsigma ϕ\phi φ\varphi
    →\rightarrow ⟶\longrightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⟹\Longrightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ↑\uparrow ↓\downarrow ↳\hookrightarrow ⊢\vdash ⊣\dashv
    ⋖\lessdot ⋗\gtrdot ≐\doteq •\bullet ·\cdot ⋅\cdot ∘\circ ∅\emptyset ∪\cup ∩\cap ∈\in ∉\notin
    ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊈\nsubseteq ∖\setminus ≠\neq ≤\leq ≥\geq ≡\equiv
    ≢\not\equiv ≈\approx ∼\sim ×\times ÷\div ±\pm −- ∗\ast ⋆\star ¬\neg ∧\wedge ∨\vee ∀\forall
    ∃\exists ∞\infty ⊥\bot ⊤\top ⊕\oplus ⊗\otimes ⟨\langle ⟩\rangle ′{}' ″{}'' ✓\checkmark
    ✔\checkmark ✗\times ✘\times □\square ■\blacksquare ▶\blacktriangleright ▷\triangleright
    ◁\triangleleft ○\circ ●\bullet ⋯\cdots ⋮\vdots ∣\mid │\mid ├\vdash └\llcorner ─- ␣\sqcup ⚠!
"""
_MATH = {entry[0]: entry[1:] for entry in _MATH_TABLE.split()}
_GREEK_AS_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307", "`'^~=u.", strict=True))
_ACCENTS |= dict(zip("\u0308\u030a\u030b\u030c\u0327\u0328", '"rHvck', strict=True))


def tex(text: str, *, keep_spaces: bool = False) -> str:
    """A character that these fonts lack is printed as its code point, in a box."""
    escaped = "".join(map(_character, unicodedata.normalize("NFC", visible(text))))
    # Two dashes or commas would be set as one sign.
    escaped = re.sub(r"([-,])(?=\1)", r"\1{}", escaped)
    return re.sub(r"^ | (?= )|(?<= ) ", "~", escaped) if keep_spaces else escaped


def extra_width(text: str) -> int:
    """How many columns more than its length a line may take, as its signs are from other fonts."""
    signs = [_character(character) for character in text if not character.isascii()]
    return sum(3 if "fbox" in sign else "ensuremath" in sign for sign in signs) + 2 * text.count(
        "…"
    )


@cache
def _character(character: str) -> str:
    if character.isascii() or character in _KNOWN_TO_T1:
        return _TEXT.get(character, character)
    if math := _MATH.get(character) or _greek(character):
        return rf"\ensuremath{{{math}}}"
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if kind in ("<sub>", "<super>"):
        return rf"\text{kind[1:-1]}script{{{tex(unicodedata.normalize('NFKC', character))}}}"
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return rf"\{_ACCENTS[accents[0]]}{{{base}}}"
    return rf"{{\fboxsep1pt\fbox{{\tiny {ord(character):04X}}}}}"


def _greek(character: str) -> str | None:
    if character in _GREEK_AS_LATIN:
        return rf"\mathrm{{{_GREEK_AS_LATIN[character]}}}"
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if not found or not "Α" <= character <= "ω":
        return None
    return "\\" + (found[2].lower() if found[1] == "SMALL" else found[2].capitalize())
