"""Released pickles name these under this module. Nothing else imports it."""

from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import _unpickle_problem

__all__ = ["Box", "_unpickle_problem"]
