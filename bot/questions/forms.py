"""Commands that take a loan's terms in order to store them. The conversation acts on them once they are whole."""

from bot.questions import describe, summary
from bot.questions.base import Question, Topic
from bot.questions.compare import lacks
from bot.questions.draft import Values
from bot.questions.timeline import check_events_fall_within
from bot.replies.markup import lines
from bot.replies.reply import Reply


class Offer(Question):
    command = "offer"
    topic = Topic.COST
    summary = "Add a quote to this chat's board"
    examples = ("Alpha 50L 8.35 20y fee 2%", "Beta 8.4")
    borrows = False

    @classmethod
    def needs(cls, values: Values) -> tuple[str, ...]:
        return tuple(lacks({name: value for name, value in values.items() if value is not None}))

    def answer(self) -> Reply:
        priced = self.priced()
        return Reply(lines(f"{describe.headline(priced)}, {summary.instalment(priced)}."))


class Record(Question):
    command = "record"
    topic = Topic.RUNNING
    summary = "Note a real prepayment or rate change"
    examples = ("Home 2L after 24m", "Home 9.25% in Apr 2027")
    positional = ("extras", "changes")
    required = ("extras|changes", "keep")
    aliases = {"new_rate": "changes", "rate": "changes", "amount": "extras", "emi": "extras"}
    prompts = {
        "extras": "How much did you prepay, and when? For example: 2L after 24m.",
        "changes": "What is the new rate, and from when? For example: 9.25% after 24m.",
    }

    def answer(self) -> Reply:
        check_events_fall_within(self, self.priced(extras=(), changes=()).length, strictly=True)
        return Reply(describe.loan(self.priced()))
