"""The numbers that steer the market."""

ROUNDS = 8  # Times that stalls are laid, when the score keeps refusing some.
STEPS_PER_FRONT = 15  # A blocked stall slides on by a round length, at most this part of a front.
PLACES_AT_ONCE = 128  # Places that are tried together.
CURVE = 2.0  # Pieces of path shorter than so many fronts form a curve, which a stall may straddle,
SHARPEST_CURVE = 35.0  # unless it turns by more degrees than this along the stall.
OVERHANG = 0.05  # How far a straight front may reach past its share of a curve, in fronts.
