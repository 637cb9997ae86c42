"""The Telegram transport: updates in, replies out. The only package that imports python-telegram-bot."""
