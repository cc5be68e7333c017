"""What a file in groups/ defines: a list CASES of these. Its docstring is the table's caption."""
from dataclasses import dataclass
from typing import Any, Callable, Sequence

from inputs import Source
from machine import Machine


@dataclass(frozen=True)
class Result:
    seconds: float
    megabytes: float
    count: int  # of roots, terms or the like: it must be the same for every system


@dataclass(frozen=True)
class Peer:
    name: str
    run: Callable[[Machine, str], Result]  # gets the input; may raise the exceptions of machine.py


@dataclass(frozen=True)
class Case:
    name: str
    make: Callable[[Source], str]  # the input, expanded, as every system gets it
    arguments: Sequence[str]  # of the command
    count: Callable[[Any], int]  # of its JSON answer
    peers: Sequence[Peer]
