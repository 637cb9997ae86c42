import json
import logging

import pytest

from bot.logs import JsonFormatter


@pytest.fixture
def logged(caplog):
    return lambda: JsonFormatter(["1:token"]).format(caplog.records[-1])


def test_our_facts_are_kept_and_secrets_are_not(logged):
    logging.getLogger("bot.part").error("It failed", extra={"job": 7, "cause": "at /bot1:token/getMe"})
    line = json.loads(logged())
    assert (line["message"], line["job"], line["cause"]) == ("It failed", 7, "at /bot[secret]/getMe")


def test_a_traceback_says_what_and_where_but_quotes_nothing(logged):
    try:
        try:
            int("my salary")
        except ValueError as error:
            raise ExceptionGroup("1:token", [error]) from None
    except ExceptionGroup:
        logging.getLogger("bot.part").exception("It failed")
    errors = json.loads(logged())["errors"]
    assert [error["type"] for error in errors] == ["ExceptionGroup", "ValueError"]
    assert "quotes_nothing" in errors[1]["frames"][0]
    assert "salary" not in logged()
    assert "1:token" not in logged()


def test_a_library_is_logged_without_its_arguments(logged):
    logging.getLogger("library").error("Cannot load %s\nmy salary", "my salary", extra={"body": "my salary"})
    assert json.loads(logged())["message"] == "Cannot load %s"
    assert "salary" not in logged()
