from calculations.schedule import Row

__all__ = ["Row"]
