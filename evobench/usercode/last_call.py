"""Under njit, give `trial.violation` and its like the shape of the call that came before.

In Python such an attribute is a number after one point, and an array after a matrix. Compiled code
needs one type for each place. So a step of the compiler ties each reading to the last
`trial.evaluate(x)` that is sure to precede it in its function, and the type of that x decides.
"""

from collections.abc import Iterator
from typing import Any

from numba.core import ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions, get_definition, guard
from numba.core.untyped_passes import InlineClosureLikes
from numba.extending import overload

ATTRIBUTES = frozenset({"raw_value", "violation", "constraints"})


def after(owner: Any, points: Any) -> Any:
    """Return what has the attributes of `owner`, after it has evaluated `points`."""
    raise NotImplementedError("for compiled code only")


@overload(after, strict=False)
def _after_by_type(owner: Any, points: Any) -> Any:
    """Ask the trial's type for the implementation. Any other owner stays as it is."""
    if hasattr(owner, "after_evaluating"):
        return owner.after_evaluating(points)
    return lambda owner, points: owner


@register_pass(mutates_CFG=False, analysis_only=False)
class _TieToLastCall(FunctionPass):
    _name = "evobench_tie_to_last_call"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        code = state.func_ir
        code._definitions = build_definitions(code.blocks)
        dominators = compute_cfg_from_blocks(code.blocks).immediate_dominators()
        for label, block in code.blocks.items():
            points = _evaluated_before(code, label, dominators)
            body: list[Any] = []
            for statement in block.body:
                if points is not None and _reads_an_attribute(statement):
                    body += _tied(statement, points, block.scope)
                body.append(statement)
                points = _evaluated_by(code, statement) or points
            block.body = body
        code._definitions = build_definitions(code.blocks)
        return True


def _expression(statement: Any, kind: str) -> Any:
    value = statement.value if isinstance(statement, ir.Assign) else None
    return value if isinstance(value, ir.Expr) and value.op == kind else None


def _reads_an_attribute(statement: Any) -> bool:
    reading = _expression(statement, "getattr")
    return reading is not None and reading.attr in ATTRIBUTES


def _evaluated_by(code: Any, statement: Any) -> Any:
    """Return the variable x, if the statement calls `.evaluate(x)` or `.evaluate_into(x, ...)`."""
    call = _expression(statement, "call")
    method = guard(get_definition, code, call.func) if call else None
    if not isinstance(method, ir.Expr) or method.op != "getattr":
        return None
    if method.attr not in ("evaluate", "evaluate_into"):
        return None
    return call.args[0] if call.args else dict(call.kws).get("x")


def _evaluated_before(code: Any, label: int, dominators: dict[int, int]) -> Any:
    """Return the last variable evaluated in the blocks that always run before this one."""
    while dominators.get(label, label) != label:
        label = dominators[label]
        for statement in reversed(code.blocks[label].body):
            if points := _evaluated_by(code, statement):
                return points
    return None


def _tied(statement: Any, points: Any, scope: Any) -> Iterator[Any]:
    """Turn `owner.name` into `after(owner, points).name`, and yield the statements it needs."""
    reading, place = statement.value, statement.loc
    function, owner = scope.make_temp(place), scope.make_temp(place)
    yield ir.Assign(ir.Global("after", after, place), function, place)
    yield ir.Assign(ir.Expr.call(function, [reading.value, points], (), place), owner, place)
    statement.value = ir.Expr.getattr(owner, reading.attr, place)


class Compiler(CompilerBase):
    """numba's usual compiler, with the step that ties each reading to its `trial.evaluate`."""

    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_TieToLastCall, InlineClosureLikes)
        pipeline.finalize()
        return [pipeline]
