"""What the programs of random_programs.py are made of, in any language.

A program walks an endless chain of nodes, which are made on demand and then stay linked. So one dead pointer to an
early node keeps all later ones. In the texts, `~` stands for a suffix that keeps one program's names from another's.
"""

from dataclasses import dataclass


@dataclass
class Language:
    suffix: str
    # Each defines `supply~`, which gives the items 1, 2, 3 and so on. An item is a number with some ballast.
    supplies: dict[str, str]
    # Each defines `start~`, which gives a first node, `item~`, which gives a node's item, and `next~`.
    chains: dict[str, str]
    # Each defines `walk~` of a node and a count, which adds up the numbers of that many nodes.
    walks: dict[str, str]
    # Each defines OUTER, of a node and a count, as a way to call INNER.
    calls: dict[str, str]
    # Has BALLAST, a number of words, and DEFINITIONS. It prints what OUTER gives, if the input selects SEED.
    program: str
    # Opens a file of programs, and reads a seed and a count.
    opening: str
    # Where definitions must come first, this part of each program follows them all, and then the ending.
    choice: str = ""
    ending: str = ""
