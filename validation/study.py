"""The released import path of `validation.studies.formula_errors`."""

from validation.studies.formula_errors import ARGUMENTS

__all__ = ["ARGUMENTS"]
