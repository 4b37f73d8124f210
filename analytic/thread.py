"""The released import path of `analytic.joint.thread`."""

from analytic.joint.thread import FLANK_HALF_ANGLE, Thread

__all__ = ["FLANK_HALF_ANGLE", "Thread"]
