"""The workbook: a summary with a chart, the schedule, and totals by year."""
