import pytest

from bot.replies.exports import export
from tests.replies.exports.samples import eventful, plain


@pytest.mark.parametrize(
    ("title", "filename"),
    [
        ("Home loan", "Home-loan-schedule.csv"),
        ("Loan schedule", "Loan-schedule.csv"),
        ("=1+1", "1-1-schedule.csv"),
        ("../x", "x-schedule.csv"),
        ('C:\\a"\r\n\u202egpj.exe', "C-a-gpj-exe-schedule.csv"),
        ("मेरा घर", "मेरा-घर-schedule.csv"),
        ("❤️🏠", "loan-schedule.csv"),
        ("a" * 500, "a" * 48 + "-schedule.csv"),
    ],
)
def test_the_file_name_is_safe(title, filename):
    assert export(plain(title=title), "csv").filename == filename


def test_csv_is_a_bare_table_that_excel_opens():
    assert export(plain("1000", "12", 2, title="=1+1"), "csv").build() == (
        b"\xef\xbb\xbfNo.,Payment (INR),Interest (INR),Principal (INR),Balance (INR)\r\n"
        b"1,507.51,10.00,497.51,502.49\r\n"
        b"2,507.51,5.02,502.49,0.00\r\n"
    )


def test_csv_follows_the_minor_unit():
    assert export(plain("1000", "12", 1, code="JPY"), "csv").build().endswith(b"\r\n1,1010,10,1000,0\r\n")


def test_csv_has_dates_and_events_when_there_are_any():
    headings, first, *_ = export(eventful(), "csv").build().decode("utf-8-sig").splitlines()
    assert headings.replace(" (INR)", "") == "No.,Due,Payment,Interest,Principal,Prepaid,Drawn,Charges,Balance"
    assert first == "1,2027-01-11,0.00,10000.00,-10000.00,0.00,0.00,0.00,5010000.00"
