"""Validated orbits of planar rational fields. Each check replays evidence, and returns facts or raises FlowError."""

from verify.dynamics.flow.balls import Box, FlowError
from verify.dynamics.flow.census import check_census
from verify.dynamics.flow.curve import Curve
from verify.dynamics.flow.cycles import Cycle, Point, check_cycles
from verify.dynamics.flow.field import Field
from verify.dynamics.flow.loops import Loop, check_loop
from verify.dynamics.flow.no_loop import NoLoop, check_no_loop
from verify.dynamics.flow.saddle import MovingPoint
from verify.dynamics.flow.segments import Segment, check_segment

__all__ = [
    "Box",
    "Curve",
    "Cycle",
    "Field",
    "FlowError",
    "Loop",
    "MovingPoint",
    "NoLoop",
    "Point",
    "Segment",
    "check_census",
    "check_cycles",
    "check_loop",
    "check_no_loop",
    "check_segment",
]
