"""The numbers that steer the hall solver. Lengths are in aisles, so that they suit any unit."""

# What a plan may look like.
LONGEST_BLOCK = 18  # Between cross aisles: 54 m beside aisles of 3 m.
SHORTEST_BLOCK = 2  # A shared cross aisle never cuts off less than this.
DEEPEST_IN_ROW = 2.0  # Depth to frontage, for a stand that is turned in a row,
DEEPEST_ACROSS = 3.4  # and for one that is turned to span its band.
SPARE_DEPTH = 0.25  # The share of its place that an ordered stand of odd size may leave empty.
ROW_DEPTHS = 5  # How many depths of row are paired into bands.
PROTRUSION = 0.8  # A column may take this share of what an aisle has beyond the passage.
STEERING_PREMIUM = 0.15  # A higher premium would pay for aisles that only make more corners.
SPARSE = 0.8  # If the stands fill less of their stretches, they are gathered near the entrance,
GATHERED = (1.0, 1.1, 1.25, 1.5)  # on the first of these multiples of their area that holds them
GATHERED_WORTH = 0.8  # and keeps this share of their value.
TIDY_FILL = 0.93  # Premiums alone never thin a plan below this share of its stretches.

# What untidiness costs, as a multiple of the best price of the floor concerned.
VOID_COST = 3.0  # Floor left empty behind or beside a stand.
TURN_COST = 0.002  # A stand that is turned, or faces a cross aisle.
GAP_COST = 0.4  # A cross aisle that serves one band only.
PROTRUSION_COST = 0.15  # A stand whose column juts into the aisle.
SHORTFALL_COST = 10.0  # A missing order, with its aisles.

# Designs.
DIRECTIONS = 3  # Wall directions that are tried for the angle "best", each both ways.
STRAIGHT_SHARE = 0.15  # Walls give a direction only if they make this share of the outline.
VARIATIONS = (0.45, 0.1, 0.25, 0.2)  # How often wall rows, direction, bands and crossings change.
BLOCK_LENGTHS = (1.0, 1.0, 0.8, 0.6)  # Shares of the longest block that a design may aim for.
FIRST_MOVES = 12  # Changes tried to new bands, for each depth on offer,
LATER_MOVES = (1, 8)  # and to those of a varied design: one of these.
FRESH_BANDS = 0.08  # The share of the changes that lay all bands anew.
REMEMBERED_PRICES = 300  # Earlier estimates that serve to rule out changes.
INSISTENCE = 0.25  # Stands that the estimate adds to an order after each plan that lacks it,
MOST_INSISTENCE = 5  # up to this many.
CROSSING_DRAWS = 60  # Sets of cross aisles that are compared.
MOST_POSITIONS = 2500  # Where a band may begin, across one hall.
SAMPLES_ALONG = 160  # Points along a band at which its length is estimated.

# Allotments.
BEAM = 4  # Unfinished pairs of rows that a division keeps, per position and pair of depths.
SCARCE_TYPES = 5  # With so many limited types, the first divisions share out the stock.
FIRST_ROUNDS = 12  # Rounds of new divisions before any stretch is settled,
LATER_ROUNDS = 2  # and after each batch is.
CONVERGED = 0.001  # The rounds end once they promise less than this share more.
SETTLED_AT_ONCE = 0.15  # The share of the open stretches in a batch.
URGENCY = 10  # When room is made for missing orders, they earn this many times their floor more.
PAIRED_EXCHANGES = 250  # Exchanges that are tried in pairs, where no single one meets the mix,
PAIRED_ROWS = 24  # unless there are more limits on it than this.
REOPENED = 7  # Stretches that are divided anew in one attempt to improve a plan,
PRICE_NOISE = 0.04  # at first at prices that are off by about this share.
POLISH_FAILURES = 3  # Attempts in a row that may fail.

# The search.
ESTIMATE_MARGIN = 0.02  # A design is dropped if its estimate is this far below the leader's,
SKETCH_MARGIN = 0.004  # or what it would earn without its columns is this far.
POLISH_EVERY = 4  # The best plan is improved again after so many designs.
MENDS = 5  # Times that a refused plan is laid again without the ground to blame.
EXIT_SURROUNDINGS = 3  # Stands this near are blamed for an exit that cannot be reached.
NO_GAIN = 1e-4  # A smaller gain is rounding. The smallest stand is worth about 1.
PATIENCE = 150  # The search ends after this many designs without a better plan.
