"""The numbers that steer a repair. Lengths are in aisles, so that they suit any unit."""

REACH = 3  # Wide floor so near to a lost stand, or to a zone's old place, is refilled.
LARGEST_GAP = 6.0  # A gap of more than so many times a zone's area was left for another reason.
START_STEPS = 4  # A new row begins within so many of the smallest stands of one in its line.
FILLINGS = 2  # Attempts that refill the freed ground,
ATTEMPTS = 5  # and attempts in all, before the neighbourhood is widened.
SUSPECT = 2  # New stands so near to an old one that is at fault are taken back.
MOST_CONVERSIONS = 40  # Stands for which room is made, to meet the counts, shares and orders.
SHORTLIST = 24  # Places that are compared exactly for each of them.
NAMED_COST = 2.0  # Losing a stand with an exhibitor or a label, where a plain one costs 1,
NEW_COST = 0.1  # and taking back a new one.
LIKE_FOR_LIKE = 20.0  # The extra for a stand that makes way for its like, which gains nothing.
REMOVAL_COST = 0.6  # The extra for a stand that goes without another in its place.
DISTANCE_COST = 0.15  # For each aisle's width between a change and the nearest lost stand.
FIRST_WIDENING = 3  # The first neighbourhood to be laid anew. Each further one is twice as wide.
LITTLE_LEFT = 0.5  # With less of the area left than this, all freed ground is laid anew too.
TIME_SHARE = 0.25  # Of the time that is left, for each neighbourhood but the whole plan,
WIDENING_STEPS = 6  # and the steps for it.
