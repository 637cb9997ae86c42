"""Text into typed quantities and the roles that the words around them give. It knows no question."""
