"""What one message means in its chat: dialogues, follow-ups, boards and saved loans."""
