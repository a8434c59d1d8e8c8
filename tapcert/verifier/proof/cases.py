"""The stack of open cases that the steps of a proof work through."""

Case = dict[int, int]  # The value, 0 or 1, of each fixed link, by its position in the scope.


class OpenCases:
    """At first there is one case, which fixes nothing.

    Only the `top` case is written out, with its oldest fixing first. Copying it at each branch
    would take quadratic time. Every case below it is the side x(l) = 1 of an earlier branch, so
    it is the first few fixings of `top`, and then that link at 1.
    """

    def __init__(self) -> None:
        self.count = 1
        self.top: Case = {}
        self._below: list[tuple[int, int]] = []  # How many fixings it shares, and its link.

    def fix_in_top(self, position: int, value: int) -> None:
        self.top[position] = value

    def split_top(self, position: int) -> None:
        """Replace the top case by the one with this free link at 1, and above it the one at 0."""
        self._below.append((len(self.top), position))
        self.fix_in_top(position, 0)
        self.count += 1

    def close_top(self) -> None:
        self.count -= 1
        if self._below:
            shared, position = self._below.pop()
            while len(self.top) > shared:
                self.top.popitem()  # This drops the newest fixing.
            self.fix_in_top(position, 1)
