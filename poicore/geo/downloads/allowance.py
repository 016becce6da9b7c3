"""Keep count of the requests and bytes that a public server allows an app in any 24 hours."""

from collections import deque
from dataclasses import dataclass

HOUR = 3600  # seconds
DAY = 24 * HOUR


@dataclass(frozen=True)
class _Request:
    time: float  # seconds, on any steady clock
    size: int  # bytes on the wire, both ways


class DailyAllowance:
    """What is left of a day's requests and bytes. Each request counts for 24 hours."""

    def __init__(self, max_requests: int, max_bytes: int) -> None:
        self._max_requests = max_requests
        self._max_bytes = max_bytes
        self._requests: deque[_Request] = deque(maxlen=max_requests)  # the oldest first

    def record(self, now: float, size: int) -> None:
        """Count one request, which moved so many bytes."""
        self._requests.append(_Request(now, size))

    def bytes_left(self, now: float) -> int:
        """Return how many more bytes may be moved now."""
        return self._max_bytes - sum(request.size for request in self._counted_at(now))

    def has_requests_left(self, now: float) -> bool:
        """Return whether the day's number of requests has not been reached."""
        return len(self._counted_at(now)) < self._max_requests

    def seconds_until_room(self, now: float, size: int) -> float:
        """Return how long it is until a request of this size is allowed; 0 if it is now."""
        expiries = [request.time + DAY for request in self._counted_at(now)]
        for moment in [now, *expiries]:
            if self.has_requests_left(moment) and self.bytes_left(moment) >= size:
                return moment - now
        return DAY

    def _counted_at(self, now: float) -> list[_Request]:
        return [request for request in self._requests if now < request.time + DAY]
