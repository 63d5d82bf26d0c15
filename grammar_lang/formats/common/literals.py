"""Names for the terminals that a file writes as literals."""


def literal_name(text: str, spelling: str, taken: set[str]) -> str:
    """The literal's text; or its spelling with the quotes, if another terminal has that name.

    The name is added to `taken`.
    """
    name = text if text and text not in taken else spelling
    while name in taken:
        name += "'"
    taken.add(name)
    return name
