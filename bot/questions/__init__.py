"""One module a question: its model, its examples and its answer. `catalog` lists them."""
