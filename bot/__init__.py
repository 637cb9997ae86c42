"""The loan bot: reading questions, answering them and delivering the replies."""
