"""Layouts in which a visitor can walk from an entrance to every stand.

`floor` finds where a visitor could walk in the empty hall, and `fronts` keeps stands where their
fronts open onto that floor. `search` tries choices of strips. For each, `passages` cuts `gates`
through the strips until the pieces of floor between them, the `courts`, are joined.
"""

from layout_studio.kinds.fair.methods.strips.access.search import draft, improve

__all__ = ["draft", "improve"]
