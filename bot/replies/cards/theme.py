"""The measures and colours that all cards share."""

from bot.replies.cards.parts import Tone

Colour = tuple[int, int, int]

WIDTH = 1080
MAX_HEIGHT = 1280
LEFT = 56
RIGHT = WIDTH - LEFT
SPAN = RIGHT - LEFT

# A phone shows a card at about a third of its size.
SMALLEST_TYPE = 28

PAPER = (255, 255, 255)
PANEL = (243, 246, 251)
RULE = (225, 230, 239)
INK = (16, 26, 54)
MUTED = (86, 99, 125)
NIGHT = (11, 20, 52)
DUSK = (27, 58, 150)
MIST = (196, 210, 242)

# These differ in lightness as well as in hue, so colour-blind readers tell them apart.
TONES: dict[Tone, Colour] = {
    Tone.PRINCIPAL: (47, 104, 240),
    Tone.INTEREST: (250, 173, 45),
    Tone.CHARGES: (122, 16, 48),
    Tone.BEFORE: (160, 172, 194),
    Tone.BETTER: (5, 140, 100),
}


def tint(colour: Colour, strength: float) -> Colour:
    """The colour as a wash on white paper."""
    red, green, blue = (round(255 + (channel - 255) * strength) for channel in colour)
    return red, green, blue
