"""Cards: the pictures that go with replies. `parts` says what a card holds and `render` draws it."""

from bot.replies.cards.parts import Card

__all__ = ["render"]


def render(card: Card, footer: str) -> bytes:
    """The card as a JPEG, 1080 wide and at most 1280 tall, signed with `footer`. Safe to call from many threads."""
    # Imported on use, so that code which only describes cards never loads Pillow.
    from bot.replies.cards.jpeg import encode
    from bot.replies.cards.page import draw

    return encode(draw(card, footer))
