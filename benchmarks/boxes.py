"""The paper's examples: time to a proof, as given and with the items shuffled and scaled by 0.3."""

import random

import layout_studio as ls
from benchmarks.common import CASES, case_problem, print_table


def disguised(problem: ls.BoxesProblem, factor: float = 0.3) -> ls.BoxesProblem:
    def scaled(values: tuple[float, ...]) -> list[float]:
        return [value * factor for value in values]

    items = [item.replace(size=scaled(item.size)) for item in problem.items]
    random.Random(0).shuffle(items)
    return problem.replace(
        items=items,
        containers=[one.replace(size=scaled(one.size)) for one in problem.containers],
        gaps=[gap.replace(distance=scaled(problem.per_axis(gap.distance))) for gap in problem.gaps],
    )


def outcome(problem: ls.BoxesProblem, method: str) -> str:
    try:
        layout = ls.solve(problem, method, time_limit=10)
    except ls.LayoutStudioError:
        return "none"
    proof = f"proved in {layout.seconds:.2f} s" if layout.status == "optimal" else "not proved"
    return f"{layout.objective:,.10g}, {proof}"


def main() -> None:
    names = sorted(path.name.removesuffix(".layout.json") for path in CASES.glob("boxes-*"))
    problems = {name: p for name in names if isinstance(p := case_problem(name), ls.BoxesProblem)}
    print_table(
        ("case", "`auto`", "`auto`, shuffled and scaled", "`cp-sat`"),
        (
            (name, outcome(p, "auto"), outcome(disguised(p), "auto"), outcome(p, "cp-sat"))
            for name, p in problems.items()
        ),
    )


if __name__ == "__main__":
    main()
