"""The database: the inbox of updates and the records that conversations keep."""
