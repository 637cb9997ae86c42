"""What an answer is made of: text, money formats, tables, cards and files."""
