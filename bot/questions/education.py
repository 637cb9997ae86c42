"""/education: what a moratorium or an EMI holiday adds, beside paying the interest meanwhile."""

from decimal import Decimal

from bot.questions import describe, summary
from bot.questions.base import RUNNING_LOAN, Question, Topic, keyboard
from bot.questions.timeline import check_events_fall_within, pause_events
from bot.replies import wording
from bot.replies.markup import bold, italic, lines, paragraphs, words
from bot.replies.reply import Reply
from bot.replies.tables import figures

_USUAL = {
    "amount": (("5 lakh", "10 lakh", "20 lakh", "40 lakh"), ("10,000", "20,000", "40,000", "80,000")),
    "tenure": (("5 years", "7 years", "10 years", "15 years"),) * 2,
}


class Education(Question):
    command = "education"
    topic = Topic.KINDS
    summary = "A study loan or an EMI holiday"
    examples = ("20L 11 10y moratorium 24m", "20L 11 10y moratorium 24m compound", "30L 8.5 20y holiday 6m after 24m")
    positional = ("amount", "rate", "tenure", "moratorium")
    required = (*RUNNING_LOAN, "moratorium")
    prompts = {"tenure": "How long is the repayment tenure, once EMIs start?"}

    def answer(self) -> Reply:
        money, (pause,) = self.money, pause_events(self)
        check_events_fall_within(
            self,
            self.priced(moratorium=None, moratorium_after=None, compound=False, serviced=False).length,
            strictly=True,
        )
        deferred, serviced = self.priced(serviced=False), self.priced(serviced=True, compound=False)
        chosen, end = serviced if self.serviced else deferred, pause.after + pause.periods
        built_up = sum((row.interest for row in deferred.schedule.rows[pause.after : end]), Decimal(0))
        added = "added once, at the end" if not self.compound else f"added every {wording.PERIOD[self.frequency]}"
        ways = [
            ("Pay nothing meanwhile", ("Interest added", money.whole(built_up)), deferred),
            (
                "Pay the interest meanwhile",
                ("Meanwhile", money.exact(serviced.schedule.rows[pause.after].payment)),
                serviced,
            ),
        ]
        verdict = f"The EMI is {money.exact(summary.emi_after(chosen, end))} after the moratorium"
        text = paragraphs(
            lines(
                bold(f"{verdict}." if self.serviced else f"{verdict}, which adds {money.whole(built_up)} to the loan."),
                describe.loan(chosen),
            ),
            *(
                lines(
                    title,
                    figures(
                        first,
                        ("EMI", money.exact(summary.emi_after(way, end))),
                        ("Ends after", way.duration) if self.emi else None,
                        ("Interest in all", money.whole(way.interest)),
                        (way.apr_label, wording.solved_rate(way.true_rate)) if way.costs.charges else None,
                    ),
                )
                for title, first, way in ways
            ),
            words(
                f"Paying the interest meanwhile saves {money.whole(deferred.interest - serviced.interest)}.",
                italic(f"Unpaid interest is {added}, on the whole loan."),
                describe.conventions(chosen),
            ),
        )
        return Reply(text, keyboard((self.open("Schedule", "schedule"), self.open("Prepay", "prepay"))))

    def usual_answers(self, field: str) -> tuple[str, ...]:
        return _USUAL[field][not self.money.in_lakhs] if field in _USUAL else super().usual_answers(field)
