"""The numbers that tune the annealing of schedules."""

MOST_JOBS = 2000  # The table of set-ups grows with the square.
SPARE_MACHINES = 2000  # Among all containers. Each lengthens the tour, and so slows every trial.
FIRST_ROUND, GROWTH = 4, 1.5  # The steps of the first round, and the factor for each next one.
FRUITLESS_ROUNDS = 12  # In a row, after which another algorithm takes over.
COOLING = 50  # The factor by which the temperature falls during a round.
FOLLOWERS = 8  # The jobs with the shortest set-ups that a move may put after a job.
SCREENED_SHARE = 0.7  # Of the moves. The others are random.
SCREENINGS = 100  # The most trials for one such move.
WORK_PER_STEP, WORK_PER_SCREENING = 1_000_000, 8  # A unit is about the timing of one job.
