"""The widths of a table's columns, estimated from their text."""


def ems(text: str) -> float:
    """Close to the widths of bold Arial, and a little over."""
    return sum(
        0.32 if letter in " .,:;()/ijlftI-‘’" else 0.92 if letter in "mwMW%" else 0.73 if letter.isupper() else 0.59
        for letter in text
    )


def shared(least: list[float], most: list[float], room: float) -> list[float]:
    """As a browser sets them: each column gets what it needs, and the rest goes to those that would wrap most."""
    if sum(most) <= room:
        return [width * room / sum(most) for width in most]
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    share = (room - sum(least)) / (sum(most) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)]
