"""What /metrics reports. No label ever holds a chat, a person or their text."""

from prometheus_client import Counter, Gauge, Histogram

UPDATES = Counter("emibot_updates", "Updates received: stored, repeated, refused or ignored", ["fate"])
QUESTIONS = Counter("emibot_questions", "Events answered, by command or outcome, such as not_understood", ["kind"])
SET_ASIDE = Counter("emibot_set_aside", "Updates dropped because they could not be read or their handler failed")
TELEGRAM_ERRORS = Counter("emibot_telegram_errors", "Bot API calls that failed", ["error"])
BACKLOG = Gauge("emibot_backlog", "Jobs waiting in the inbox, of all replicas together")
LATENCY = Histogram(
    "emibot_answer_seconds",
    "From storing an update to committing its answer",
    buckets=(0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300),
)
