"""The two bots to beat, on stock python-telegram-bot: `python baselines.py echo` or `matplotlib`."""

import io
import os
import sys

from telegram.ext import Application, MessageHandler, filters


async def echo(update, _context):
    await update.message.reply_text(update.message.text)


async def loan_chart(update, _context):
    _, amount, rate, tenure = update.message.text.split()
    emi, years = amortise(float(amount), float(rate) / 1200, int(tenure.removesuffix("y")))
    interest = sum(year[1] for year in years)
    await update.message.reply_photo(draw(emi, years), f"EMI {emi:,.2f}\nInterest {interest:,.0f}")


def amortise(balance, monthly_rate, tenure_years):
    emi = balance * monthly_rate / (1 - (1 + monthly_rate) ** (-12 * tenure_years))
    years = []
    for _ in range(tenure_years):
        opening = balance
        for _ in range(12):
            balance -= emi - balance * monthly_rate
        years.append((opening - balance, 12 * emi - (opening - balance), abs(balance)))
    return emi, years


def draw(emi, years):
    from matplotlib.figure import Figure  # here, so that the echo bot does not load it

    figure = Figure(figsize=(10.8, 12.8), dpi=100)
    chart, table = figure.subplots(2, height_ratios=(2, 1))
    principal, interest, _ = zip(*years, strict=True)
    numbers = range(1, len(years) + 1)
    chart.bar(numbers, principal, label="Principal")
    chart.bar(numbers, interest, bottom=principal, label="Interest")
    chart.set_title(f"EMI {emi:,.2f}", fontsize=32)
    chart.legend()
    rows = [[str(number), *(f"{value:,.0f}" for value in years[number - 1])] for number in numbers[::4]]
    table.table(rows, colLabels=("Year", "Principal", "Interest", "Balance"), bbox=(0, 0, 1, 1))
    table.axis("off")
    figure.savefig(picture := io.BytesIO(), format="png")
    return picture.getvalue()


if __name__ == "__main__":
    builder = Application.builder().token(os.environ["EMIBOT_TOKEN"]).base_url(f"{os.environ['EMIBOT_API_URL']}/bot")
    application = builder.build()
    application.add_handler(MessageHandler(filters.TEXT, {"echo": echo, "matplotlib": loan_chart}[sys.argv[1]]))
    application.run_polling()
