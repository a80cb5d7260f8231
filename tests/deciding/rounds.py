"""Small rounds, each of which shows one thing about offers."""

from tests.results.small_rounds import small_round

# Top gets Lab. Mia, who put Lab first, gets Desk. Low wants Lab and Nia wants Desk.
MOVING_UP = small_round(
    {"Lab": 1, "Desk": 1},
    [
        ("Top", "Lab", 9, 9),
        ("Mia", "Lab", 9, "7.4"),
        ("Mia", "Desk", 6, 8),
        ("Low", "Lab", 9, "5.5"),
        ("Nia", "Desk", 9, 6),
    ],
)
# Top gets Lab, and Leo Desk. Without Top, Eva leaves Books for Lab, and Leo can move up to Books.
MOVING_UP_BEHIND_AN_EMPLOYEE = small_round(
    {"Lab": 1, "Desk": 1},
    [
        ("Top", "Lab", 9, 9),
        ("Eva", "Lab", 9, 8),
        ("Leo", "Books", 9, 8),
        ("Leo", "Desk", 6, 8),
        ("Mara", "Desk", 9, 7),
    ],
    [("Eva", "Books", 5)],
)
# Option 1 takes Ann, who wants it more, and a what-if can take Bo.
ONE_SEAT = small_round({"P1": 1}, [("Ann", "P1", 9, 7), ("Bo", "P1", 7, 7)])
# Inc moves to P2, and Ann takes the seat that he leaves.
SEAT_OFFERED_ON = small_round(
    {"P2": 1},
    [("Inc", "P2", 9, 9), ("Ann", "P1", 8, 9), ("Bo", "P2", 8, 8), ("Cy", "P2", 8, 7)],
    [("Inc", "P1", 5)],
)
